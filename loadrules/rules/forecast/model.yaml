# The regressors of PJM's hourly model, and the load history that any of the models needs.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Weather Variables

subjects:
  history:
    title: One zone's load history, over the years that its model fits
    findings_about: [subject]
    labels:
      subject: {title: The zone}
      place: {title: The input that a refusal points to}
    facts:
      history_days: {title: Days that have both load and weather, unit: days}
      days_without_weather: {title: Days that have load but no weather, unit: days}
      repaired_hours: {title: Hours of load that were missing or faulty, unit: hours}

parameters:
  # JanWalk is the day of the month in January, and 0 in other months. MarDST and NovDST are 1 on those months' days of
  # daylight time. The holidays, the COVID phases, binary1 and trend1 are defined in calendar.yaml.
  calendar_variables:
    title: Calendar variables, which multiply the index of use other than heating and cooling
    cite: &equation 2026 Load Forecast Supplement, Equation 17
    kind: list of text
    value: [Intercept, Jan, Feb, Mar, MarDST, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, NovDST,
      JanWalk, FebWalk, MarWalk, AprWalk, MayWalk, JunWalk, JulWalk, AugWalk, SepWalk, OctWalk, NovWalk, DecWalk,
      Monday, Tuesday, Wednesday, Thursday, Friday, Saturday,
      MLK, PresDay, GoodFri, MemDay, July4th, LaborDay, Thanks, FriAThanks,
      WkBeforeXMas, XMasEve, XMasDay, NYEve, NYDay,
      WkAfterNewYear, WkDayBeforeHol, WkDayAfterHol, Phase1, Phase2, Phase3, binary1, binary2, trend1, trend2]
    revisions: [38, 39]
  # In this list and the next, a key is the supplement's name for a regressor, and its value lists the variables that
  # are multiplied to make it. Those of the weather are defined in weather.yaml.
  heating_variables:
    title: Regressors that multiply the heating index, each a product of variables
    cite: *equation
    kind: mapping from text to list of text
    value:
      HD1: [hd1]
      HD2: [hd2]
      HD3: [hd3]
      Lag6HD: [lag6_hd]
      Lag24HD: [lag24_hd]
      Lag24CD_HD: [lag24_cd, hd1]
      WkEndHD: [weekend, hd1]
      SpringHD: [spring, hd1]
      FallHD: [fall, hd1]
      WindHD: [wind_hd]
      CloudHD: [cloud_hd]
      MA10_HDD: [ma10_hd]
      MA28_HDD: [ma28_hd]
    revisions: [38, 39]
  cooling_variables:
    title: Regressors that multiply the cooling index, each a product of variables
    cite: *equation
    reading: TD1 to TD3 are CD1 to CD3.
    kind: mapping from text to list of text
    value:
      TD1: [cd1]
      TD2: [cd2]
      TD3: [cd3]
      Lag6CD: [lag6_cd]
      Lag24CD: [lag24_cd]
      Lag24HD_CD: [lag24_hd, cd1]
      WkEndCD: [weekend, cd1]
      SpringCD: [spring, cd1]
      FallCD: [fall, cd1]
      WindCD: [wind_cd]
      CloudCD: [cloud_cd]
      MA10_CDD: [ma10_cd]
      MA28_CDD: [ma28_cd]
    revisions: [38, 39]
  fewest_days:
    title: Fewest days on which a weather variable must count for an hour's model to use it
    cite: &ours loadrules, Forecast
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 15
    unit: days
    reading: >-
      A slope fitted on a few days would be applied to hotter or colder weather in the simulation, so it is left out.
  history_years:
    title: Most years of load that PJM's hourly model fits
    cite: *ours
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 5
    unit: years
    revisions: [38, 39]
  least_history_days:
    title: Fewest days of load that can be fitted
    cite: *ours
    kind: number
    minimum: 0
    value: 330
    unit: days
  trend_years:
    title: Latest years from which a trend is measured
    cite: *ours
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 3
    unit: years
  trend_damping:
    title: Share of a year's growth that carries into the next
    cite: *ours
    kind: number
    minimum: 0.01
    maximum: 0.99
    value: 0.7
    reading: >-
      With no sector indexes, one index serves for heat, cool and other. It follows the load's level after weather and
      calendar. Its recent trend then fades, since each year keeps only this share of the growth of the year before.

checks:
  history_short:
    title: The load history is too short
    cite: *ours
    each: history
    when: history_days < least_history_days
    severity: refusal
    message: Only {history_days} days before the forecast have both load and weather.
    cure: Supply load and weather for the same {least_history_days} days or more.
  # A few days at the ends of a file are not worth a warning.
  history_unmatched:
    title: Some days of load have no weather
    cite: *ours
    each: history
    when: days_without_weather > 7
    severity: warning
    message: "{days_without_weather} days of load have no weather, and were not fitted."
    cure: Supply their weather.
  history_repaired:
    title: Missing or faulty hours of load are left out of the fit
    cite: *ours
    each: history
    when: repaired_hours > 0
    severity: note
    message: Hours that are missing, empty or spikes were not fitted.
    cure: See them with loadrules load check. fit.csv counts the days that were.

cases:
  - name: a history just long enough
    given: {history_days: 330, days_without_weather: 7, repaired_hours: 0}
    expect: {history_short: false, history_unmatched: false, history_repaired: false}
  - name: a history with faults
    given: {history_days: 329, days_without_weather: 8, repaired_hours: 1}
    expect: {history_short: true, history_unmatched: true, history_repaired: true}
