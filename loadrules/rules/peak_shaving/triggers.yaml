# When a program must run, by the zone's Temperature-Humidity Index (THI), and what it then takes off the load.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, section 3.2, Peak Shaving Adjustments

subjects:
  # The forecast runs programs on its own weather, for which it has only weather_day and running_hour.
  weather_day:
    title: One day's weather, against a program's trigger
    borrows: [thi_trigger]
    facts:
      max_thi: {title: The day's highest hourly zonal THI}
    results: [triggered]

  running_hour:
    title: One hour in which a program runs
    borrows: [participating_mw]
    facts:
      impact_pct: {title: The impact table's entry for the hour and its THI, unit: "%"}
    results: [impact_mw]

  program_day:
    title: One day of a program's months, in the weather supplied
    labels:
      date: {title: The day, kind: date}
    includes: [weather_day]
    facts:
      other_max_thi: {title: The day's highest THI under the other interpretation of weather.thi_by_station}
    results: [triggered, is_disputed]

  program_hour:
    title: One hour in which a program must run, in the weather supplied
    labels:
      interval_end: {title: The end of the hour, kind: time}
    includes: [running_hour]
    borrows: [max_thi]
    results: [impact_mw]

  operation:
    title: One program, over all the weather supplied
    findings_about: [subject]
    labels:
      subject: {title: The program's name}
    borrows: [place, line_losses, highest_impact_pct]
    facts:
      highest_thi: {title: Highest THI of any day in the program's months}
      lacking_days: {title: Days of the program's months with no THI, unit: days}
      first_lacking: {title: The first day with no THI, kind: date}
      thin_days: {title: Days that were not triggered and have a THI for only some hours, unit: days}
      disputed_days: {title: Days that are triggered under only one interpretation of zonal THI, kind: text}

parameters:
  highest_line_losses:
    title: Highest believable line losses
    cite: loadrules, a guard against slips
    value: 1.5
    kind: number
    minimum: 0
  lowest_summer_thi:
    title: THI that some day of a summer must reach, if its temperatures are in Fahrenheit
    cite: loadrules, a guard against slips
    value: 50
    kind: number
    minimum: -1000000  # In effect, no limit.

formulas:
  triggered:
    title: Whether the program must run
    value: max_thi >= thi_trigger
    reading: >-
      It must run on every day of its months, weekends included, on which the highest hourly zonal THI meets or exceeds
      its threshold.
  is_disputed:
    title: Whether the program must run under only one of the two interpretations of zonal THI
    value: triggered != (other_max_thi >= thi_trigger)
  impact_mw:
    title: Impact in the hour
    cite: Manual 19, Attachment D, Program Details
    unit: MW
    value: participating_mw * first(impact_pct, 100) / 100
    reading: >-
      An hour takes the table's entry at or below its own THI, or else the lowest. An hour with no THI takes the day's
      highest, and one with no entry takes 100%.

checks:
  line_losses_range:
    title: Line losses out of range
    cite: loadrules, a guard against slips
    each: operation
    when: line_losses < 1 or line_losses > highest_line_losses
    severity: refusal
    message: Line losses of {line_losses} are not from 1 to {highest_line_losses}.
    cure: "Give line_losses as a multiplier: 5% is 1.05."

  impacts_not_percentages:
    title: The impacts look like fractions, not percentages
    cite: loadrules, a guard against slips
    each: operation
    when: highest_impact_pct <= 1
    severity: refusal
    message: No impact is above {highest_impact_pct}%.
    cure: Give pct from 0 to 100.

  celsius:
    title: The temperatures look like Celsius
    cite: loadrules, a guard against slips
    each: operation
    when: highest_thi < lowest_summer_thi
    severity: warning
    message: No day's THI is above {highest_thi}.
    cure: Check that temp_f is in Fahrenheit.

  weather_lacking:
    title: Some days have no THI
    each: operation
    when: lacking_days > 0
    severity: warning
    message: >-
      {lacking_days} days of the program's months have no THI, the first on {first_lacking}. They are taken as not
      triggered.
    cure: Supply temperature and humidity for every day.

  weather_thin:
    title: Some days have a THI for only some hours
    each: operation
    when: thin_days > 0
    severity: note
    message: On {thin_days} days that were not triggered, some hours have no THI, so their highest may be missing.
    cure: Supply every hour.

  thi_reading_matters:
    title: The result depends on how zonal THI is averaged
    each: operation
    when: known(disputed_days)
    severity: warning
    message: "These days are triggered under only one interpretation of zonal THI: {disputed_days}."
    cure: To see the other interpretation, change thi_by_station with --set.

cases:
  - name: meeting the trigger exactly is enough
    given: {max_thi: 80, other_max_thi: 80, thi_trigger: 80}
    expect: {triggered: true, is_disputed: false}
  - name: a little less is not, though the other interpretation may reach it
    given: {max_thi: 79.999, other_max_thi: 80, thi_trigger: 80}
    expect: {triggered: false, is_disputed: true}
  - name: the impact is a percentage of the participating MW
    given: {participating_mw: 10, impact_pct: 85}
    expect: {impact_mw: 8.5}
  - name: an hour with no entry takes all of it
    given: {participating_mw: 10}
    expect: {impact_mw: 10}

  - {name: line losses may not be below 1, given: {line_losses: 0.99}, expect: {line_losses_range: true}}
  - {name: line losses may be 1, given: {line_losses: 1}, expect: {line_losses_range: false}}
  - {name: line losses may be 1.5, given: {line_losses: 1.5}, expect: {line_losses_range: false}}
  - {name: line losses may not be above 1.5, given: {line_losses: 1.51}, expect: {line_losses_range: true}}

  - name: a sound program on complete weather
    given: {highest_impact_pct: 1.1, highest_thi: 50, lacking_days: 0, thin_days: 0}
    expect:
      impacts_not_percentages: false
      celsius: false
      weather_lacking: false
      weather_thin: false
      thi_reading_matters: false
  - name: a program's impacts never pass 1
    given: {highest_impact_pct: 1}
    expect: {impacts_not_percentages: true}
  - name: a summer whose THI stays below 50 is in Celsius
    given: {highest_thi: 49.9}
    expect: {celsius: true}
  - name: a day without weather and a day with little
    given: {lacking_days: 1, thin_days: 1}
    expect: {weather_lacking: true, weather_thin: true}
  - name: a day is triggered under one interpretation alone
    given: {disputed_days: 1 July}
    expect: {thi_reading_matters: true}
