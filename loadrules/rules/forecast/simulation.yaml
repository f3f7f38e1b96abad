# The weather rotation, and the peaks that are read from it.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Simulation

subjects:
  simulation: the whole simulation
  lda: a locational deliverability area
  backtest: one zone's backtest

facts:
  weather_year_count: {title: Weather years used}
  unused_years: {title: Years asked for or supplied that are not complete for every zone, kind: text}
  rto_dropped: {title: The load has the RTO as well as zones, kind: flag}
  later_load: {title: There is load from the first forecast year on, kind: flag}
  changed_rules: {title: Rules that differ from those the saved model was fitted under, kind: text}
  absent_zones: {title: The area's zones that have no load, kind: text}
  own_mw: {title: The period's percentile over the scenarios, unit: MW}
  season_mw: {title: The season's percentile, unit: MW}
  highest_month_mw: {title: The highest percentile among the season's months, unit: MW}
  area_peak_mw: {title: The whole area's peak, unit: MW}
  mean_mw: {title: The zone's mean load at the area's peak, unit: MW}
  mean_sum_mw: {title: The sum of those over the area's zones, unit: MW}
  median_mw: {title: The median of the zone's highest load at the area's daily peaks, unit: MW}
  median_sum_mw: {title: The sum of those over the area's zones, unit: MW}
  scored_hours: {title: Hours of the test year that have load}
  uses_indexes: {title: Sector indexes were supplied, kind: flag}

parameters:
  horizon_years: {title: Years forecast, cite: "Manual 19, section 3.1", value: 20, unit: years, by_revision: {20: {value: 15}, 22: {value: 15}}}
  default_model: {title: The revision's own model, cite: "Manual 19, section 3.1", value: pjm, choices: [pjm, daily], by_revision: {20: {value: daily}, 22: {value: daily}}}
  normal_percentile: {title: Percentile of the scenarios that is the normalized peak, cite: "Manual 19, section 4.2", value: 50}
  rotation_days:
    title: Days by which weather is moved each way
    value: 6
    unit: days
    reading: Weather wraps round within its own year. A weather year's 29 February is left out, and a forecast year's takes the weather of its 28 February.
  complete_share:
    title: Share of its hours that a weather year must have
    cite: &ours loadrules, Forecast
    value: 0.98
    reading: Every supplied year that has this share for every zone is used, with its gaps filled.
  percentiles:
    title: Low, base and high percentiles
    value: [10, 50, 90]
    reading: Percentiles are interpolated between scenarios. A zone's net energy is the median for each month, and an area's is the sum of its zones'.
  few_weather_years: {title: Fewest weather years for a sound 90/10, cite: *ours, value: 10, unit: years}
  scored_peaks: {title: Highest days that a backtest scores, cite: *ours, value: 10, unit: days}
  ldas:
    title: The zones of each locational deliverability area
    cite: &coincident "2026 Load Forecast Supplement, Coincident Peaks"
    value:
      EMAAC: [AE, DPL, JCPL, PECO, PS, RECO]
      SWMAAC: [BGE, PEPCO]
      WMAAC: [METED, PENLC, PL, UGI]
      MAAC: [AE, DPL, JCPL, PECO, PS, RECO, BGE, PEPCO, METED, PENLC, PL, UGI]
  apportion_by:
    title: How an area's peak is shared among its zones
    cite: *coincident
    value: mean
    choices: [mean, median]
    switch: true
    reading: The supplement shares it by each zone's mean contribution, and Manual 19 by medians. We follow the supplement. Either way the zones add up to the area.
    by_revision: {20: {value: median, reading: ""}, 22: {value: median, reading: ""}}

formulas:
  peak_mw:
    title: Peak, with months shaped so that the highest is the season's
    unit: MW
    value: own_mw * season_mw / highest_month_mw if highest_month_mw != 0 else own_mw
  coincident_mw:
    title: The zone's share of the area's peak
    cite: *coincident
    unit: MW
    value: area_peak_mw * (mean_mw / mean_sum_mw if apportion_by == 'mean' else median_mw / median_sum_mw)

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
    cite: *coincident
    each: simulation
    when: rto_dropped
    severity: note
    message: The RTO's own load was not used, because zones were given.
    cure: Supply it alone to forecast it directly.
  load_after_start:
    title: Load inside the forecast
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
  lda_partial:
    title: An area lacks zones
    cite: *coincident
    each: lda
    when: known(absent_zones)
    severity: warning
    message: Its figures leave out {absent_zones}, for which there is no load.
    cure: Supply their load, unless it is inside another zone's, as UGI's may be in PL's.
  nothing_to_score:
    title: No load in the test year
    cite: *ours
    each: backtest
    when: scored_hours == 0
    severity: warning
    message: The test year has no load, so its prediction has no score.
    cure: Supply that year's load.
  indexes_may_leak:
    title: Sector indexes in a backtest
    cite: *ours
    each: backtest
    when: uses_indexes
    severity: note
    message: If the indexes were fitted on the test year's sales, the error is understated.
    cure: Make them from earlier sales only.

cases:
  - {name: a month is scaled by its season's peak over its highest month, given: {own_mw: 900, season_mw: 1050, highest_month_mw: 1000}, expect: {peak_mw: 945}}
  - {name: a zone takes its mean share, given: &shares {area_peak_mw: 1000, mean_mw: 300, mean_sum_mw: 1200, median_mw: 330, median_sum_mw: 1100}, expect: {coincident_mw: 250}}
  - {name: or its median share, set: {apportion_by: median}, given: *shares, expect: {coincident_mw: 300}}
  - {name: no weather year is refused, given: {weather_year_count: 0}, expect: {no_weather_year: true}}
  - {name: nine weather years are few, given: {weather_year_count: 9}, expect: {weather_years_few: true, no_weather_year: false}}
  - {name: ten are enough, given: {weather_year_count: 10}, expect: {weather_years_few: false}}
  - name: what a simulation leaves out
    given: {unused_years: "2026", rto_dropped: true, later_load: true, changed_rules: cd1, absent_zones: UGI}
    expect: {weather_years_unused: true, rto_not_fitted: true, load_after_start: true, model_rules_changed: true, lda_partial: true}
  - {name: a backtest with nothing to score, given: {scored_hours: 0, uses_indexes: true}, expect: {nothing_to_score: true, indexes_may_leak: true}}
