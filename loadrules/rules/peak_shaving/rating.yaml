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
      listed_mw: {title: "The participating MW that the program gives for the event's year, if any", unit: MW}
    results: [rating]

  season:
    title: One year's days of a program's months, in the weather supplied
    borrows: [year]
    facts:
      has_event: {title: The year has an event that is rated, kind: flag}
      season_days: {title: Days in the program's months, unit: days}
      days_with_thi: {title: Days of the program's months that have a THI, unit: days}
      is_over: {title: The weather reaches the last day of the program's months, kind: flag}
    results: [may_end_rolling_years]

  rated_year:
    title: One year in which a program had an event
    facts:
      year: {title: The year of the events}
      last_year: {title: Last year of the rolling rating}
    results: [counts]

  rating:
    title: One program, over the years that count
    findings_about: [subject]
    labels:
      subject: {title: The program's name}
    borrows: [participating_mw]
    facts:
      largest_rated_mw: {title: The most MW against which an event that counts was rated, unit: MW}
      years_passed_over: {title: Years with some weather that come after the last that counts, kind: text}
      excused_days: {title: "Triggered days that are not rated, although the program seems to have run", kind: text}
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
      It is the plain mean of the annual ratings among the three years that end with the last year that has an
      event, or whose season is complete in the weather. A year with no event has no rating.
  complete_season_share:
    title: Share of a season's days that must have weather, for it to be complete
    value: 0.95
    kind: number
    minimum: 0
    maximum: 1
    reading: >-
      A season is the program's months of one year. It is complete once the weather reaches its last day, if few of its
      days are missing.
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
    reading: >-
      Each event is rated against the MW participating at that time: those in the performance file, or else the
      program's for that year.
  # The rating is tested before the switch, so that a letter cites the switch only where it matters.
  rating:
    title: Event performance rating
    value: 1 if printed_rating > 1 and cap_event_rating else printed_rating
  may_end_rolling_years:
    title: Whether the rolling rating may end with this year
    value: has_event or (is_over and days_with_thi >= complete_season_share * season_days)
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

  participation_disagrees:
    title: The performance file and the program give different participating MW
    each: event
    when: round(participating_mw, 3) != round(listed_mw, 3)
    severity: warning
    message: >-
      It is rated against the performance file's {participating_mw} MW. The program gives {listed_mw} MW for that
      year.
    cure: Confirm the MW that were registered on the day, because a lower figure raises the rating.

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

  growth_untested:
    title: The rating is applied to more MW than were rated
    each: rating
    when: round(participating_mw, 3) > round(largest_rated_mw, 3)
    severity: warning
    message: >-
      No event that counts was rated against more than {largest_rated_mw} MW, and the rating is applied to
      {participating_mw} MW.
    cure: Staff should confirm both figures against the program's registrations.

  events_excused:
    title: Some triggered days are not rated, on the program's own word
    each: rating
    when: known(excused_days)
    severity: warning
    message: >-
      These triggered days have performance data or follow a rated event, but the program says that it had not begun or
      had no MW, so they are not rated: {excused_days}.
    cure: Staff should confirm first_summer and the participating MW against the program's registrations.

  season_incomplete:
    title: A later year is not yet in the rolling rating
    each: rating
    when: known(years_passed_over) and years_rated > 0
    severity: note
    message: >-
      These years have no event and only part of a season's weather, so they push no earlier year out:
      {years_passed_over}.
    cure: If the season is over, supply all its weather.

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

  - name: the performance file agrees with the program to the nearest kW
    given: {participating_mw: 5.0014, listed_mw: 5.0006}
    expect: {participation_disagrees: false}
  - name: the performance file is a kW lower
    given: {participating_mw: 5.001, listed_mw: 5.002}
    expect: {participation_disagrees: true}
  - name: a program with one figure has nothing to disagree with
    given: {participating_mw: 5}
    expect: {participation_disagrees: false}

  - name: a year with an event may end the rolling years
    given: {has_event: true, is_over: false, season_days: 122, days_with_thi: 1}
    expect: {may_end_rolling_years: true}
  - name: so may a cool season that lacks one day in twenty
    given: &cool {has_event: false, is_over: true, season_days: 120, days_with_thi: 114}
    expect: {may_end_rolling_years: true}
  - name: a season that lacks more may not
    given: {<<: *cool, days_with_thi: 113}
    expect: {may_end_rolling_years: false}
  - name: nor may one that has a day to run
    given: {<<: *cool, is_over: false, days_with_thi: 119}
    expect: {may_end_rolling_years: false}
  - name: a year is passed over
    given: {years_passed_over: "2027", years_rated: 1}
    expect: {season_incomplete: true}
  - name: with no rating there is nothing to push out
    given: {years_passed_over: "2027", years_rated: 0}
    expect: {season_incomplete: false}
  - name: the rating is applied to the MW that were rated
    given: {participating_mw: 10.0014, largest_rated_mw: 10.0006, years_rated: 1}
    expect: {growth_untested: false, events_excused: false, season_incomplete: false}
  - name: the rating is applied to a kW more, and a day is excused
    given: {participating_mw: 10.002, largest_rated_mw: 10.001, excused_days: 1 July}
    expect: {growth_untested: true, events_excused: true}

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
