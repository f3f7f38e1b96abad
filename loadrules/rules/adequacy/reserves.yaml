# Manual 20's load model, and the reserves that follow from it.
area: adequacy
revisions: [4]
cite: Manual 20, section 3.2.1

subjects:
  history: an area's load history
  transfer: an area's need for imports

facts:
  mean: {title: The week's mean daily peak over the annual peak}
  sigma: {title: Their standard deviation}
  error_factor: {title: Forecast error factor used}
  total_sigma: {title: Square root of the total variance}
  highest_ewm: {title: The year's highest expected weekly maximum}
  sigmas: {title: Standard deviations from the mean}
  load_years: {title: Complete delivery years of load}
  zones_without_load: {title: The area's zones that have no load, kind: text}
  unit_zones_without_load: {title: Zones that have units and no load, kind: text}
  load_rows: {title: Rows of daily load}
  peak_from_history: {title: No forecast peak is given, kind: flag}
  peak_mw: {title: Peak at which the LOLE meets its standard, unit: MW}
  pool_eford: {title: Pool average EFORd without outages outside management control}
  dr_mw: {title: Load management, unit: MW}
  carried_mw: {title: Peak that it lets one area add at the same LOLE, unit: MW}
  forecast_mw: {title: The 50/50 unrestricted peak, unit: MW}
  ee_mw: {title: Energy efficiency, unit: MW}
  btm_mw: {title: Load behind the meter, unit: MW}
  ceto_mw: {title: Imports at which the area meets its risk, unit: MW}
  cetl_mw: {title: Capacity Emergency Transfer Limit, unit: MW}

parameters:
  lole_standard: {title: Loss of load expectation to be met, cite: "Manual 20, section 1.8", value: 0.1, unit: days a year}
  transfer_lole: {title: Risk from too little import capability, cite: &transfer "Manual 20, section 4.1", value: 0.04, unit: days a year}
  zero_margin_is_loss:
    title: A margin of exactly zero is a loss of load
    cite: &calculations "Manual 20, section 3.3"
    value: false
    switch: true
    reading: The manual says both "exceeding" and "zero margin or less". Load must be strictly above capacity, as in the IEEE test systems.
  days_a_week: {title: Days of risk in a week, cite: *calculations, value: 5, unit: days}
  fewest_load_years: {title: Fewest delivery years of load, value: 7, unit: years}
  most_load_years: {title: Most delivery years of load, value: 10, unit: years}
  complete_share: {title: Share of its weekdays that a delivery year must have, cite: &ours "loadrules, Resource adequacy", value: 0.9}
  left_out_days:
    title: Days left out beside the NERC holidays, as days from Easter and from Thanksgiving
    value: {easter: [-2], thanksgiving: [1]}
  load_seasons:
    title: Seasons within which PLOTS orders weeks
    value: [[6, 7, 8], [9, 10, 11], [12, 1, 2], [3, 4, 5]]
    reading: Weeks count from 1 June. PLOTS ranks each year's weeks by their peak within a season, pools weeks of the same rank, and puts each where the calendar model has that rank.
  order_statistic: {title: Expected highest of five normal values, value: 1.16295}
  forecast_error_factor: {title: Forecast error factor, value: 0.01, unconfirmed: true}
  normal_points:
    title: The 21 points of the normal distribution, each on both sides
    reading: With two areas, both are at the same point at once.
    value: {0: 0.16634, 0.42: 0.15248, 0.84: 0.11749, 1.26: 0.07608, 1.68: 0.0414, 2.1: 0.01894, 2.52: 0.007273, 2.94: 0.002351, 3.36: 0.000638, 3.78: 0.000145, 4.2: 0.000033}
  uncertainty_points:
    title: The seven steps of load uncertainty for plain loads, each on both sides
    cite: IEEE Reliability Test System
    value: {0: 0.382, 1: 0.242, 2: 0.061, 3: 0.006}
  usual_dr_share: {title: Load management as a share of the peak where none is given, cite: *ours, value: 0.05}
  winter_months: {title: Months of the winter weekly reserve target, cite: &winter "Manual 20, section 1.7", value: [12, 1, 2]}
  winter_risk_share:
    title: Share of the LOLE standard that winter may take
    cite: *winter
    value: 0.001
    reading: The manual has 99.9% of the risk in summer. The target is the lowest reserve over each winter week's expected maximum that keeps winter to the rest.
  sensitivity_step: {title: Step in EFORd and in forecast error for the sensitivities, cite: "Manual 20, section 1.4", value: 0.01}

formulas:
  total_variance: {title: Square of the total sigma, value: sigma * sigma + error_factor * error_factor}
  ewm:
    title: Expected weekly maximum
    value: mean + order_statistic * total_sigma
    reading: Daily peaks are per unit of their year's peak, and so is sigma. Both of the manual's formulas use it as printed.
  load_point: {title: Load over the 50/50 peak at one point of the normal, value: mean / highest_ewm * (1 + sigmas * total_sigma)}
  irm: {title: Installed Reserve Margin, cite: *calculations, value: (installed_mw - peak_mw) / peak_mw}
  fpr: {title: Forecast Pool Requirement, cite: "Manual 20, section 1.5", value: (1 + irm) * (1 - pool_eford)}
  dr_factor:
    title: DR Factor
    cite: Manual 20, section 1.6
    value: min(carried_mw / dr_mw, 1)
    reading: It is the peak that load management lets one area add at the same LOLE, for each MW of it.
  dr_unforced_mw: {title: Unforced value of the load management, cite: "Manual 20, section 1.3", unit: MW, value: dr_mw * dr_factor * fpr}
  ee_unforced_mw: {title: Unforced value of the energy efficiency, cite: "Manual 20, section 1.3", unit: MW, value: ee_mw * dr_factor * fpr}
  requirement_mw: {title: Installed capacity that the forecast peak needs, cite: "Manual 20, section 1.2", unit: MW, value: forecast_mw * (1 + irm)}
  net_peak_mw:
    title: Peak that imports must cover
    cite: Manual 20, section 4.3
    unit: MW
    value: forecast_mw - first(dr_mw, 0) - first(ee_mw, 0) + first(btm_mw, 0)
    reading: Load behind the meter is added, as in section 5, since the units that serve it are modelled.
  deliverable: {title: The area passes the deliverability test, cite: *transfer, value: cetl_mw >= ceto_mw}
  import_shortfall_mw: {title: Import capability lacking, cite: *transfer, unit: MW, value: "max(ceto_mw - cetl_mw, 0)"}

checks:
  no_load_year:
    title: No complete delivery year
    each: history
    when: load_years == 0
    severity: refusal
    message: It has no complete delivery year, from 1 June to 31 May.
    cure: Supply {fewest_load_years} to {most_load_years} years of hourly load.
  load_years_few:
    title: A short load history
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
  not_deliverable:
    title: Too little import capability
    cite: *transfer
    each: transfer
    when: not deliverable
    severity: adverse
    message: Its CETL of {cetl_mw} MW is below its CETO of {ceto_mw} MW.
    cure: Add {import_shortfall_mw} MW of import capability, or of firm capacity inside the area.

cases:
  - {name: the expected weekly maximum, given: {mean: 0.9, sigma: 0.03, error_factor: 0.04, total_sigma: 0.05}, expect: {total_variance: 0.0025, ewm: 0.9581475}}
  - {name: a load point, given: {mean: 0.9, highest_ewm: 1.2, total_sigma: 0.05, sigmas: 4.2}, expect: {load_point: 0.9075}}
  - name: reserves and the value of load management
    given: {installed_mw: 115000, peak_mw: 100000, pool_eford: 0.06, dr_mw: 1000, carried_mw: 950, forecast_mw: 90000, ee_mw: 100}
    expect: {ee_unforced_mw: 102.695, irm: 0.15, fpr: 1.081, dr_factor: 0.95, dr_unforced_mw: 1026.95, requirement_mw: 103500}
  - {name: the DR Factor is at most 1, given: {dr_mw: 10, carried_mw: 11}, expect: {dr_factor: 1}}
  - {name: the peak for CETO, given: {forecast_mw: 10000, dr_mw: 500, ee_mw: 100, btm_mw: 30}, expect: {net_peak_mw: 9430}}
  - {name: a CETL equal to the CETO passes, given: {ceto_mw: 4000, cetl_mw: 4000}, expect: {deliverable: true, not_deliverable: false, import_shortfall_mw: 0}}
  - {name: a lower one fails, given: {ceto_mw: 4000, cetl_mw: 3990}, expect: {not_deliverable: true, import_shortfall_mw: 10}}
  - {name: no year of load, given: {load_years: 0, peak_from_history: true}, expect: {no_load_year: true, peak_not_forecast: true}}
  - {name: six years are few, given: {load_years: 6}, expect: {load_years_few: true, no_load_year: false}}
  - {name: seven are enough, given: {load_years: 7}, expect: {load_years_few: false}}
  - {name: what an area's load lacks, given: {zones_without_load: PS, unit_zones_without_load: PS, load_rows: 367}, expect: {area_partial: true, units_without_load: true, more_than_a_year: true}}
  - {name: a leap year is one year, given: {load_rows: 366}, expect: {more_than_a_year: false}}
