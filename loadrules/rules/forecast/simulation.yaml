# The weather rotation, and backtests.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Simulation

subjects:
  simulation:
    title: A forecast's simulation as a whole. In a normalization, only the count of weather years is known
    findings_about: [subject]
    labels:
      subject: {title: "forecast, or normalization"}
      place: {title: The input that a refusal points to}
    facts:
      weather_year_count: {title: Number of weather years used, unit: years}
      unused_years: {title: Years asked for or supplied that are not complete for every zone, kind: text}
      rto_dropped: {title: The load has the RTO as well as zones, kind: flag}
      later_load: {title: There is load from the first forecast year on, kind: flag}
      changed_rules: {title: Rules that differ from those the saved model was fitted under, kind: text}

  backtest:
    title: One zone's backtest
    findings_about: [subject]
    labels:
      subject: {title: The zone}
    facts:
      scored_hours: {title: "Hours of the test year that have load or, for the daily model, days", unit: hours}
      uses_indexes: {title: Sector indexes were supplied, kind: flag}

parameters:
  horizon_years:
    title: Number of years forecast
    cite: "Manual 19, section 3.1"
    kind: whole number
    minimum: 1
    maximum: 50
    value: 20
    unit: years
    by_revision: {20: {value: 15}, 22: {value: 15}}
  default_model:
    title: The model that is used unless another is asked for
    cite: "Manual 19, section 3.1"
    kind: text
    value: pjm
    # Each revision's value is the model that it prescribes. best is our own model, which a user may
    # choose here or with --model, since that option takes these choices.
    choices: [pjm, best, daily]
    by_revision: {20: {value: daily}, 22: {value: daily}}
  rotation_days:
    title: Days by which weather is moved each way
    kind: whole number
    minimum: 0
    maximum: 12
    value: 6
    unit: days
    reading: >-
      Weather wraps round within its own year. A weather year's 29 February is left out, and a forecast year's takes
      the weather of its 28 February.
  complete_share:
    title: Share of its hours that a weather year must have
    cite: &ours loadrules, Forecast
    kind: number
    minimum: 0
    maximum: 1
    value: 0.98
    reading: Every supplied year that has this share for every zone is used, with its gaps filled.
  few_weather_years:
    title: Fewest weather years for a sound 90/10
    cite: *ours
    kind: number
    minimum: 0
    value: 10
    unit: years
  scored_peaks:
    title: Number of highest daily peaks that a backtest scores
    cite: *ours
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 10
    unit: days

checks:
  no_weather_year:
    title: No complete weather year
    each: simulation
    when: weather_year_count == 0
    severity: refusal
    message: No calendar year of those asked for has {complete_share} of its hours of temperature for every zone.
    cure: Supply a whole year of weather for each zone's stations, or widen --weather-years.
  weather_years_few:
    title: Few weather years
    cite: *ours
    each: simulation
    when: weather_year_count < few_weather_years
    severity: warning
    message: "The 10-90 band is too narrow to rely on. Weather years used: {weather_year_count}."
    cure: Supply {few_weather_years} years or more. PJM uses 31.
  weather_years_unused:
    title: Incomplete weather years
    cite: *ours
    each: simulation
    when: known(unused_years)
    severity: note
    message: "These years are not complete for every zone, and were not used: {unused_years}."
    cure: Fill their gaps to have them used.
  rto_not_fitted:
    title: The RTO is the sum of the zones
    cite: 2026 Load Forecast Supplement, Coincident Peaks
    each: simulation
    when: rto_dropped
    severity: note
    message: The RTO's own load was not used, because zones were given.
    cure: Supply it alone to forecast it directly.
  load_after_start:
    title: Load from the forecast's own years was left out of the fit
    cite: *ours
    each: simulation
    when: later_load
    severity: note
    message: Load from the first forecast year on was not fitted.
    cure: Choose a later --start-year to have it fitted.
  model_rules_changed:
    title: The saved model was fitted under other rules
    cite: *ours
    each: simulation
    when: known(changed_rules)
    severity: warning
    message: "Its coefficients may not suit these rules, which have changed: {changed_rules}."
    cure: Fit it again with --load, or use the rules it was fitted under.
  nothing_to_score:
    title: No load in the test year
    cite: *ours
    each: backtest
    when: scored_hours == 0
    severity: warning
    message: The test year has no load, so its prediction has no score.
    cure: Supply that year's load.
  indexes_may_leak:
    title: Sector indexes may understate a backtest's error
    cite: *ours
    each: backtest
    when: uses_indexes
    severity: note
    message: If the indexes were fitted on the test year's sales, the error is understated.
    cure: Make them from earlier sales only.

cases:
  - name: no weather year is refused
    given: {weather_year_count: 0}
    expect: {no_weather_year: true}
  - name: nine weather years are few
    given: {weather_year_count: 9}
    expect: {weather_years_few: true, no_weather_year: false}
  - name: ten weather years are enough
    given: {weather_year_count: 10}
    expect: {weather_years_few: false}
  - name: what a simulation leaves out
    given: {unused_years: "2026", rto_dropped: true, later_load: true, changed_rules: cd1}
    expect: {weather_years_unused: true, rto_not_fitted: true, load_after_start: true, model_rules_changed: true}

  - name: a backtest with nothing to score
    given: {scored_hours: 0, uses_indexes: true}
    expect: {nothing_to_score: true, indexes_may_leak: true}
  - name: a backtest with one hour to score
    given: {scored_hours: 1, uses_indexes: false}
    expect: {nothing_to_score: false, indexes_may_leak: false}
