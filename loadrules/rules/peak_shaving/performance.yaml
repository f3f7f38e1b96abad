# When a program must run, what it takes off the load, and how it is rated.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Performance Rating

subjects:
  operation: a program over the weather supplied
  event: a day on which the program had to run
  rating: the program's rolling rating

facts:
  max_thi: {title: The day's highest hourly zonal THI}
  other_max_thi: {title: Highest THI under the other reading of zonal THI}
  thi_trigger: {title: The program's THI threshold}
  participating_mw: {title: Total Participating MW, unit: MW}
  line_losses: {title: "Line losses, as a multiplier"}
  impact_pct: {title: The impact table's entry for the hour and its THI, unit: "%"}
  highest_thi: {title: Highest THI of any day}
  lacking_days: {title: Days of the program's months with no THI}
  first_lacking: {title: The first of them, kind: date}
  thin_days: {title: Days not triggered whose THI covers only some hours}
  disputed_days: {title: Days triggered under one reading of zonal THI alone, kind: text}
  metered_mw: {title: The participants' metered load, unit: MW}
  cbl_mw: {title: Their customer baseline, unit: MW}
  mean_shortfall_mw: {title: The event's mean hourly shortfall, unit: MW}
  hours_without_data: {title: The event's hours with no performance data}
  left_out: {title: Participants with no load or no baseline in some hour, kind: text}
  year: {title: Year}
  last_year: {title: Last year of the data supplied}
  annual_sum: {title: Sum of the annual ratings that count}
  years_rated: {title: Years that count}
  unused_days: {title: Days with performance data and no event, kind: text}
  early_events: {title: Events that count and come before the first year of performance data}

parameters:
  rolling_years:
    title: Years in the rolling rating
    value: 3
    unit: years
    reading: It is the plain mean of the annual ratings among the three years that end with the last year of data supplied. A year with no event has no rating.
  cap_event_rating:
    title: Cap each event's rating at 1
    value: false
    switch: true
    reading: As printed, a shortfall may be negative and a rating may pass 1. The other reading caps each event at 1.
  highest_line_losses: {title: Highest believable line losses, value: 1.5, cite: &slips "loadrules, a guard against slips"}
  lowest_summer_thi: {title: THI that some day of a summer must pass, value: 50, cite: *slips}
  largest_rating: {title: Largest believable event rating, value: 50, cite: *slips}

formulas:
  triggered:
    title: The program must run
    cite: &trigger "Manual 19, section 3.2, Peak Shaving Adjustments"
    value: max_thi >= thi_trigger
    reading: It must run on every day of its months, weekends included, on which the highest hourly zonal THI meets or exceeds its threshold.
  is_disputed:
    title: The readings of zonal THI disagree
    cite: *trigger
    value: triggered != (other_max_thi >= thi_trigger)
  impact_mw:
    title: Impact in the hour
    cite: Manual 19, Attachment D, Program Details
    unit: MW
    value: participating_mw * first(impact_pct, 100) / 100
    reading: An hour takes the table's entry at or below its own THI, or else the lowest. An hour with no THI takes the day's highest, and one with no entry takes 100%.
  has_data:
    title: The hour has performance data
    value: known(metered_mw) and known(cbl_mw)
  shortfall_mw:
    title: Shortfall in the hour
    unit: MW
    value: metered_mw * line_losses - (cbl_mw * line_losses - participating_mw) if has_data else participating_mw
    reading: Line losses are a multiplier. A triggered hour with no data falls short by the whole participating MW.
  printed_rating:
    title: Event performance rating, as printed
    value: 1 - mean_shortfall_mw / participating_mw
  rating:
    title: Event performance rating
    value: 1 if printed_rating > 1 and cap_event_rating else printed_rating
  counts:
    title: The year counts in the rolling rating
    value: year > last_year - rolling_years
  rolling_rating:
    title: Rolling rating
    value: annual_sum / years_rated
  adjustment_mw:
    title: Peak shaving adjustment
    unit: MW
    value: participating_mw * max(rolling_rating, 0)
    reading: A rating may be negative, but an adjustment never raises the forecast.
  outcome_of_rating:
    title: Outcome of the rating
    value: "'not_rated' if not known(rolling_rating) else 'reduced' if rolling_rating < 1 else 'sustained'"

checks:
  line_losses_range:
    title: Line losses out of range
    cite: *slips
    each: operation
    when: line_losses < 1 or line_losses > highest_line_losses
    severity: refusal
    message: Line losses of {line_losses} are not from 1 to {highest_line_losses}.
    cure: "Give line_losses as a multiplier: 5% is 1.05."
  impacts_not_percentages:
    title: The impacts look like fractions
    cite: *slips
    each: operation
    when: highest_impact_pct <= 1
    severity: refusal
    message: No impact is above {highest_impact_pct}%.
    cure: Give pct from 0 to 100.
  celsius:
    title: The temperatures look like Celsius
    cite: *slips
    each: operation
    when: highest_thi < lowest_summer_thi
    severity: warning
    message: No day's THI is above {highest_thi}.
    cure: Check that temp_f is in Fahrenheit.
  implausible_rating:
    title: A rating far from 1
    cite: *slips
    each: event
    when: abs(printed_rating) > largest_rating
    severity: refusal
    message: The event's rating would be {printed_rating}.
    cure: Check that the loads and participating_mw are in MW, or raise largest_rating with --set.
  weather_lacking:
    title: Days with no THI
    cite: *trigger
    each: operation
    when: lacking_days > 0
    severity: warning
    message: "{lacking_days} days of the program's months have no THI, the first on {first_lacking}. They are taken as not triggered."
    cure: Supply temperature and humidity for every day.
  weather_thin:
    title: Days with only some hours of THI
    cite: *trigger
    each: operation
    when: thin_days > 0
    severity: note
    message: On {thin_days} days that were not triggered, some hours have no THI, so their highest may be missing.
    cure: Supply every hour.
  thi_reading_matters:
    title: The result depends on how zonal THI is averaged
    cite: *trigger
    each: operation
    when: known(disputed_days)
    severity: warning
    message: "These days are triggered under only one reading of zonal THI: {disputed_days}."
    cure: To see the other reading, change thi_by_station with --set.
  no_performance_data:
    title: A triggered day with no performance data
    each: event
    when: hours_without_data > 0
    severity: adverse
    message: "{hours_without_data} of its hours have no data, and fall short by the whole {participating_mw} MW."
    cure: Supply the metered load and the baseline for those hours.
  participants_left_out:
    title: Participants with no data
    each: event
    when: known(left_out)
    severity: warning
    message: "In some hour these have no load or no baseline, and earn nothing there: {left_out}."
    cure: Supply their meter data for the event and the weeks before it.
  over_performed:
    title: A rating above 1
    each: event
    when: printed_rating > 1
    severity: warning
    message: As printed, the rating is {printed_rating}. Whether it is capped at 1 is a reading, and cap_event_rating is set to {cap_event_rating}.
    cure: To see the other reading, change cap_event_rating with --set.
  under_performed:
    title: The adjustment is reduced
    each: rating
    when: rolling_rating < 1
    severity: adverse
    message: The rolling rating is {rolling_rating}, so {adjustment_mw} MW of the {participating_mw} MW counts.
    cure: Deliver the whole participating MW in every triggered hour, or commit less.
  performance_unused:
    title: Performance data for days with no event
    each: rating
    when: known(unused_days)
    severity: note
    message: "These days have performance data, but were not triggered and are not rated: {unused_days}."
    cure: If they should have been, check the weather.
  events_before_data:
    title: Events before the program's data begins
    each: rating
    when: early_events > 0
    severity: warning
    message: "{early_events} events come in years before any performance data, and count as failures."
    cure: If the program was not yet running, give its first_summer.

cases:
  - {name: meeting the trigger exactly is enough, given: {max_thi: 80, thi_trigger: 80}, expect: {triggered: true}}
  - {name: less is not, given: {max_thi: 79.999, thi_trigger: 80, other_max_thi: 80}, expect: {triggered: false, is_disputed: true}}
  - {name: 8 MW less load with 5% losses is 1.6 short of 10, given: {metered_mw: 42, cbl_mw: 50, line_losses: 1.05, participating_mw: 10}, expect: {shortfall_mw: 1.6}}
  - {name: no data is short by it all, given: {cbl_mw: 50, line_losses: 1.05, participating_mw: 10}, expect: {shortfall_mw: 10}}
  - {name: an event's rating, given: {mean_shortfall_mw: 2.65, participating_mw: 10}, expect: {rating: 0.735, over_performed: false}}
  - {name: a rating may pass 1, given: {mean_shortfall_mw: -1, participating_mw: 10}, expect: {rating: 1.1, over_performed: true}}
  - {name: unless it is capped, set: {cap_event_rating: true}, given: {mean_shortfall_mw: -1, participating_mw: 10}, expect: {rating: 1}}
  - {name: the third year back counts, given: {year: 2023, last_year: 2025}, expect: {counts: true}}
  - {name: the fourth does not, given: {year: 2022, last_year: 2025}, expect: {counts: false}}
  - {name: two years are averaged, given: {annual_sum: 1.2075, years_rated: 2, participating_mw: 10}, expect: {adjustment_mw: 6.0375, outcome_of_rating: reduced}}
  - {name: a negative rating gives no adjustment, given: {annual_sum: -2, years_rated: 1, participating_mw: 10}, expect: {adjustment_mw: 0}}
  - {name: no year gives no rating, given: {annual_sum: 0, years_rated: 0}, expect: {outcome_of_rating: not_rated}}
  - {name: the impact is a percentage of the total, given: {participating_mw: 10, impact_pct: 85}, expect: {impact_mw: 8.5}}
