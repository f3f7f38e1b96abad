# The load model: each week's mean and spread of daily peaks, and the history that they come from.
# Loads here are per unit: 1 is the annual peak.
area: adequacy
revisions: [4]
cite: Manual 20, section 3.2.1

subjects:
  # The checks on a history run at three stages. A fact that is not listed for a stage is blank there.
  #   Hourly load, before the load model is made: load_years.
  #   Hourly load, after it is made: load_years and peak_from_history. Where the area's load is the sum of its zones',
  #     also zones_without_load and unit_zones_without_load.
  #   Plain daily loads, when an IRM is sought: load_rows.
  history:
    title: The load that is given for one area
    findings_about: [subject]
    labels:
      subject: {title: The area}
      place: {title: What a refusal names}
    facts:
      load_years: {title: Complete delivery years of hourly load, unit: years}
      zones_without_load: {title: The area's zones that have no load, kind: text}
      unit_zones_without_load: {title: Zones that have units and no load, kind: text}
      peak_from_history: {title: No forecast peak is given, kind: flag}
      load_rows: {title: Rows of plain daily load, unit: days}
  week:
    title: One of the load model's 52 weeks
    labels:
      week: {title: The week's number. Week 1 begins on 1 June, kind: whole}
    facts:
      mean: {title: "Mean of the week's daily peaks, as a share of the annual peak"}
      sigma: {title: "Standard deviation of the week's daily peaks, as a share of the annual peak"}
      error_factor: {title: Forecast error factor in this study or sensitivity}
    results: [total_variance]
  week_with_total_sigma:
    title: A week, once the calculator has taken the square root of its total variance
    includes: [week]
    carries: [total_variance]
    facts:
      total_sigma: {title: "Total sigma, the square root of the total variance"}
    results: [ewm]
  week_point:
    title: A week at one point of the normal distribution
    includes: [week_with_total_sigma]
    carries: [ewm]
    facts:
      highest_ewm: {title: The year's highest expected weekly maximum}
      sigmas: {title: The point's distance from the mean in standard deviations}
    results: [load_point]

parameters:
  fewest_load_years: {title: Fewest delivery years of load, kind: number, minimum: 0, value: 7, unit: years}
  most_load_years:
    title: Most delivery years of load
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 10
    unit: years
  complete_share:
    title: Share of its weekdays that a delivery year must have
    cite: loadrules, Resource adequacy
    kind: number
    minimum: 0
    maximum: 1
    value: 0.9
  left_out_days:
    title: Days left out beside the NERC holidays, as days from Easter and from Thanksgiving
    kind: mapping from text to list of whole number
    minimum: -366
    maximum: 366
    # Good Friday, and the Friday after Thanksgiving.
    value: {easter: [-2], thanksgiving: [1]}
  load_seasons:
    title: Months of each season within which the PLOTS load model orders weeks
    kind: list of list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [[6, 7, 8], [9, 10, 11], [12, 1, 2], [3, 4, 5]]
    reading: >-
      Weeks count from 1 June. PLOTS ranks each year's weeks by their peak within a season, pools weeks of the same
      rank, and puts each where the calendar model has that rank.
  days_a_week:
    title: Days of risk in a week
    cite: Manual 20, section 3.3
    kind: whole number
    minimum: 1
    maximum: 7
    value: 5
    unit: days
  order_statistic:
    title: Standard deviations by which the highest of five daily peaks is expected to exceed their mean
    kind: number
    minimum: 0
    value: 1.16295
  forecast_error_factor: {title: Forecast error factor, kind: number, minimum: 0, value: 0.01, unconfirmed: true}
  # In both distributions a key is a distance from the mean, in standard deviations, and its value is the probability
  # of that point. Every point but 0 is used twice, above the mean and below it.
  normal_points:
    title: The 21 points of the normal distribution, each on both sides
    kind: mapping from number to number
    minimum: 0
    maximum: 1
    reading: With two areas, both are at the same point at once.
    value:
      0: 0.16634
      0.42: 0.15248
      0.84: 0.11749
      1.26: 0.07608
      1.68: 0.0414
      2.1: 0.01894
      2.52: 0.007273
      2.94: 0.002351
      3.36: 0.000638
      3.78: 0.000145
      4.2: 0.000033
  uncertainty_points:
    title: The seven steps of load uncertainty for plain loads, each on both sides
    cite: IEEE Reliability Test System
    kind: mapping from number to number
    minimum: 0
    maximum: 1
    value: {0: 0.382, 1: 0.242, 2: 0.061, 3: 0.006}

formulas:
  total_variance:
    title: Total variance, from the week's own spread and the forecast error
    value: sigma * sigma + error_factor * error_factor
  ewm:
    title: Expected weekly maximum
    value: mean + order_statistic * total_sigma
    reading: >-
      Daily peaks are per unit of their year's peak, and so is sigma. Both of the manual's formulas use it as printed.
  load_point:
    title: Daily peak over the 50/50 annual peak, at one point of the normal distribution
    value: mean / highest_ewm * (1 + sigmas * total_sigma)

checks:
  no_load_year:
    title: No complete delivery year
    each: history
    when: load_years == 0
    severity: refusal
    message: It has no complete delivery year, from 1 June to 31 May.
    cure: Supply {fewest_load_years} to {most_load_years} years of hourly load.
  load_years_few:
    title: The load history has too few complete years
    each: history
    when: load_years < fewest_load_years
    severity: warning
    message: "Complete delivery years of load: {load_years}."
    cure: Supply {fewest_load_years} to {most_load_years}.
  peak_not_forecast:
    title: No forecast peak
    each: history
    when: peak_from_history
    severity: note
    message: The latest year's peak stands in for the forecast.
    cure: Give --peak, or peaks.csv from the forecast with --forecast.
  units_without_load:
    title: Units in a zone that has no load
    each: history
    when: known(unit_zones_without_load)
    severity: refusal
    message: There are units in {unit_zones_without_load}, and no load there.
    cure: Supply that load, or the whole area's as one.
  area_partial:
    title: An area lacks zones
    each: history
    when: known(zones_without_load)
    severity: warning
    message: Its load leaves out {zones_without_load}.
    cure: Supply their load, unless it is inside another zone's.
  more_than_a_year:
    title: More than a year of load
    each: history
    when: load_rows > 366
    severity: warning
    message: The {load_rows} days are taken as one year, so the standard is met over all of them together.
    cure: Give one year, or multiply --target by the number of years.

cases:
  - name: the expected weekly maximum
    given: {mean: 0.9, sigma: 0.03, error_factor: 0.04, total_sigma: 0.05}
    expect: {total_variance: 0.0025, ewm: 0.9581475}
  - name: a load point
    given: {mean: 0.9, highest_ewm: 1.2, total_sigma: 0.05, sigmas: 4.2}
    expect: {load_point: 0.9075}
  - name: no year of load and no forecast
    given: {load_years: 0, peak_from_history: true}
    expect: {no_load_year: true, peak_not_forecast: true}
  - name: six years of load are few
    given: {load_years: 6}
    expect: {load_years_few: true, no_load_year: false}
  - name: seven years of load are enough
    given: {load_years: 7, peak_from_history: false}
    expect: {load_years_few: false, peak_not_forecast: false, area_partial: false, units_without_load: false}
  - name: a zone with units has no load
    given: {zones_without_load: PS, unit_zones_without_load: PS}
    expect: {area_partial: true, units_without_load: true}
  - name: a leap year is one year
    given: {load_rows: 366}
    expect: {more_than_a_year: false}
  - name: a day more than a leap year
    given: {load_rows: 367}
    expect: {more_than_a_year: true}
