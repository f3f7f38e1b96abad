# How a program's performance is rated: by hour, by event, by year, and over three years.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Performance Rating

subjects:
  event_hour:
    title: One hour in which a program had to run
    labels:
      interval_end: {title: The end of the hour, kind: time}
    borrows: [participating_mw, line_losses, max_thi]
    facts:
      metered_mw: {title: The participants' metered load, unit: MW}
      cbl_mw: {title: The participants' customer baseline (CBL), unit: MW}
      left_out: {title: Participants with no load or no baseline in some hour of the event, kind: text}
    results: [shortfall_mw, has_data]

  event:
    title: One day on which a program had to run
    findings_about: [date]
    labels:
      date: {title: The day, kind: date}
    borrows: [participating_mw, max_thi, left_out]
    facts:
      mean_shortfall_mw: {title: The event's mean hourly shortfall, unit: MW}
      hours_without_data: {title: The event's hours with no performance data, unit: hours}
    results: [rating]

  rated_year:
    title: One year in which a program had an event
    facts:
      year: {title: The year of the events}
      last_year: {title: Last year of the weather or performance data supplied}
    results: [counts]

  rating:
    title: One program, over the years that count
    findings_about: [subject]
    labels:
      subject: {title: The program's name}
    borrows: [participating_mw]
    facts:
      annual_sum: {title: Sum of the annual ratings that count}
      years_rated: {title: Number of annual ratings that count, unit: years}
      unused_days: {title: Days with performance data and no event, kind: text}
      early_events:
        title: Number of events that count and come before the first year of performance data
        unit: events
    results: [rolling_rating, adjustment_mw, outcome_of_rating]

  rated_program:
    title: One program in the forecast, with a rating that was worked out earlier
    borrows: [participating_mw]
    carries: [rolling_rating]
    results: [adjustment_mw]

parameters:
  rolling_years:
    title: Years in the rolling rating
    value: 3
    unit: years
    kind: number
    minimum: 0
    reading: >-
      It is the plain mean of the annual ratings among the three years that end with the last year of data supplied. A
      year with no event has no rating.
  cap_event_rating:
    title: Cap each event's rating at 1
    value: false
    kind: flag
    switch: true
    reading: >-
      As printed, a shortfall may be negative and a rating may pass 1. The other interpretation caps each event at 1.
  largest_rating:
    title: Largest believable event rating, positive or negative
    cite: loadrules, a guard against slips
    value: 50
    kind: number
    minimum: 0

formulas:
  has_data:
    title: Whether the hour has performance data
    value: known(metered_mw) and known(cbl_mw)
  shortfall_mw:
    title: Shortfall in the hour
    unit: MW
    # The load with losses, less the level that it had to reach: the baseline with losses, less the participating MW.
    value: >-
      metered_mw * line_losses - (cbl_mw * line_losses - participating_mw) if has_data
      else participating_mw
    reading: Line losses are a multiplier. A triggered hour with no data falls short by the whole participating MW.
  printed_rating:
    title: Event performance rating, by the manual's formula and with no cap
    value: 1 - mean_shortfall_mw / participating_mw
  # The rating is tested before the switch, so that a letter cites the switch only where it matters.
  rating:
    title: Event performance rating
    value: 1 if printed_rating > 1 and cap_event_rating else printed_rating
  counts:
    title: Whether the year counts in the rolling rating
    value: year > last_year - rolling_years
  # It is blank if no year counts.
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
    value: >-
      'not_rated' if not known(rolling_rating)
      else 'reduced' if rolling_rating < 1
      else 'sustained'

checks:
  implausible_rating:
    title: An event's rating is too far from 1 to believe
    cite: loadrules, a guard against slips
    each: event
    when: abs(printed_rating) > largest_rating
    severity: refusal
    message: The event's rating would be {printed_rating}.
    cure: Check that the loads and participating_mw are in MW, or raise largest_rating with --set.

  no_performance_data:
    title: An event has hours with no performance data
    each: event
    when: hours_without_data > 0
    severity: adverse
    message: "{hours_without_data} of its hours have no data, and fall short by the whole {participating_mw} MW."
    cure: Supply the metered load and the baseline for those hours.

  participants_left_out:
    title: Some participants have no load or no baseline
    each: event
    when: known(left_out)
    severity: warning
    message: "In some hour these have no load or no baseline, and earn nothing there: {left_out}."
    cure: Supply their meter data for the event and the weeks before it.

  over_performed:
    title: An event's rating is above 1
    each: event
    when: printed_rating > 1
    severity: warning
    message: >-
      As printed, the rating is {printed_rating}. Whether it is capped at 1 is an interpretation, and cap_event_rating
      is set to {cap_event_rating}.
    cure: To see the other interpretation, change cap_event_rating with --set.

  under_performed:
    title: The rolling rating is below 1, so the adjustment is reduced
    each: rating
    when: rolling_rating < 1
    severity: adverse
    message: The rolling rating is {rolling_rating}, so {adjustment_mw} MW of the {participating_mw} MW counts.
    cure: Deliver the whole participating MW in every triggered hour, or commit less.

  performance_unused:
    title: Some performance data is for days with no event
    each: rating
    when: known(unused_days)
    severity: note
    message: "These days have performance data, but were not triggered and are not rated: {unused_days}."
    cure: If they should have been, check the weather.

  events_before_data:
    title: Some events come before the program's performance data begins
    each: rating
    when: early_events > 0
    severity: warning
    message: "{early_events} events come in years before any performance data, and count as failures."
    cure: If the program was not yet running, give its first_summer.

cases:
  - name: 8 MW less load with 5% losses is 1.6 short of 10
    given: {metered_mw: 42, cbl_mw: 50, line_losses: 1.05, participating_mw: 10}
    expect: {shortfall_mw: 1.6}
  - name: an hour with no load falls short by all the participating MW
    given: {cbl_mw: 50, line_losses: 1.05, participating_mw: 10}
    expect: {has_data: false, shortfall_mw: 10}

  - name: an event's rating
    given: {mean_shortfall_mw: 2.65, participating_mw: 10, hours_without_data: 0}
    expect: {rating: 0.735, over_performed: false, no_performance_data: false, participants_left_out: false}
  - name: no shortfall is a rating of 1
    given: {mean_shortfall_mw: 0, participating_mw: 10}
    expect: {rating: 1, over_performed: false}
  - name: a rating may pass 1
    given: {mean_shortfall_mw: -1, participating_mw: 10}
    expect: {rating: 1.1, over_performed: true}
  - name: unless it is capped
    set: {cap_event_rating: true}
    given: {mean_shortfall_mw: -1, participating_mw: 10}
    expect: {rating: 1}
  - name: the cap leaves a lower rating alone
    set: {cap_event_rating: true}
    given: {mean_shortfall_mw: 1, participating_mw: 10}
    expect: {rating: 0.9}
  - name: a rating may be 50
    given: {printed_rating: 50}
    expect: {implausible_rating: false}
  - name: a rating below -50 is a slip in the units
    given: {printed_rating: -50.1}
    expect: {implausible_rating: true}
  - name: an event lacks an hour and a participant
    given: {hours_without_data: 1, left_out: Plant A}
    expect: {no_performance_data: true, participants_left_out: true}

  - name: the third year back counts
    given: {year: 2023, last_year: 2025}
    expect: {counts: true}
  - name: the fourth year back does not
    given: {year: 2022, last_year: 2025}
    expect: {counts: false}
  - name: two years are averaged
    given: {annual_sum: 1.2075, years_rated: 2, participating_mw: 10}
    expect: {adjustment_mw: 6.0375, outcome_of_rating: reduced, under_performed: true}
  - name: a rolling rating of 1 sustains the program
    given: {annual_sum: 3, years_rated: 3, early_events: 0}
    expect: {outcome_of_rating: sustained, under_performed: false, events_before_data: false, performance_unused: false}
  - name: a negative rating gives no adjustment
    given: {annual_sum: -2, years_rated: 1, participating_mw: 10}
    expect: {adjustment_mw: 0}
  - name: no year gives no rating
    given: {annual_sum: 0, years_rated: 0}
    expect: {outcome_of_rating: not_rated}
  - name: an event before the data, and data on a day with no event
    given: {early_events: 1, unused_days: 1 July}
    expect: {events_before_data: true, performance_unused: true}
