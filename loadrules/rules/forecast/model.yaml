# PJM's hourly load model.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Weather Variables

subjects:
  weather: one zone's weather
  history: one zone's load history

facts:
  temp_f: {title: Dry bulb temperature, unit: °F}
  thi: {title: Temperature-Humidity Index}
  hour_ending: {title: Hour ending}
  wind_mph: {title: Wind speed as a centered mean of three hours, unit: mph, reading: "The daily model takes the same mean, where revision 22 has the hour's own wind."}
  cloud_frac: {title: Cloud cover as a centered mean of three hours}
  lacks_humidity: {title: Humidity is too incomplete to use, kind: flag}
  lacking_variables: {title: Of wind and cloud those too incomplete to use, kind: text}
  absent_stations: {title: The zone's stations that have no data, kind: text}
  thi_by_station: {title: The zone has several stations and THI is to be averaged over them, kind: flag}
  history_days: {title: Days of load that have weather}
  days_without_weather: {title: Days of load that have none}
  repaired_hours: {title: Hours of load that were missing or faulty}

parameters:
  afternoon_hours: {title: Hours with the higher base points, value: [12, 13, 14, 15, 16, 17, 18, 19, 20], unit: hours ending, revisions: [38, 39]}
  cooling_base: {title: Cooling base point, value: 65, revisions: [38, 39]}
  heating_base: {title: Heating base point, value: 55, unit: °F, revisions: [38, 39]}
  afternoon_rise: {title: Rise of both base points in the afternoon, value: 5, revisions: [38, 39]}
  second_step: {title: Second cut point beyond the base, value: 10, revisions: [38, 39]}
  third_step: {title: Third cut point beyond the base, value: 15, revisions: [38, 39]}
  full_effect_degrees: {title: Degrees at which wind and cloud have their full effect, value: 60, revisions: [38, 39]}
  trailing_means:
    title: Lagged variables, as the variable and the hours averaged
    reading: Each is a mean over the hours before the present one. Lag24CD_HD is Lag24CD times HD1, and Lag24HD_CD is Lag24HD times CD1. The weekend and season variables use CD1 and HD1.
    value:
      lag6_cd: [cd1, 6]
      lag24_cd: [cd1, 24]
      ma10_cd: [cd1, 240]
      ma28_cd: [cd1, 672]
      lag6_hd: [hd1, 6]
      lag24_hd: [hd1, 24]
      ma10_hd: [hd1, 240]
      ma28_hd: [hd1, 672]
    revisions: [38, 39]
  calendar_variables:
    title: Variables that multiply the other index
    cite: &equation "2026 Load Forecast Supplement, Equation 17"
    value: [Intercept, Jan, Feb, Mar, MarDST, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, NovDST,
      JanWalk, FebWalk, MarWalk, AprWalk, MayWalk, JunWalk, JulWalk, AugWalk, SepWalk, OctWalk, NovWalk, DecWalk,
      Monday, Tuesday, Wednesday, Thursday, Friday, Saturday,
      MLK, PresDay, GoodFri, MemDay, July4th, LaborDay, Thanks, FriAThanks, WkBeforeXMas, XMasEve, XMasDay, NYEve, NYDay,
      WkAfterNewYear, WkDayBeforeHol, WkDayAfterHol, Phase1, Phase2, Phase3, binary1, binary2, trend1, trend2]
    revisions: [38, 39]
  heating_variables:
    title: Variables that multiply the heat index, each a product
    cite: *equation
    value:
      {HD1: [hd1], HD2: [hd2], HD3: [hd3], Lag6HD: [lag6_hd], Lag24HD: [lag24_hd], Lag24CD_HD: [lag24_cd, hd1],
       WkEndHD: [weekend, hd1], SpringHD: [spring, hd1], FallHD: [fall, hd1], WindHD: [wind_hd], CloudHD: [cloud_hd],
       MA10_HDD: [ma10_hd], MA28_HDD: [ma28_hd]}
    revisions: [38, 39]
  cooling_variables:
    title: Variables that multiply the cool index, each a product
    cite: *equation
    reading: TD1 to TD3 are CD1 to CD3.
    value:
      {TD1: [cd1], TD2: [cd2], TD3: [cd3], Lag6CD: [lag6_cd], Lag24CD: [lag24_cd], Lag24HD_CD: [lag24_hd, cd1],
       WkEndCD: [weekend, cd1], SpringCD: [spring, cd1], FallCD: [fall, cd1], WindCD: [wind_cd], CloudCD: [cloud_cd],
       MA10_CDD: [ma10_cd], MA28_CDD: [ma28_cd]}
    revisions: [38, 39]
  fewest_days:
    title: Fewest days on which a weather variable must count for an hour's model to use it
    cite: &ours loadrules, Forecast
    value: 15
    unit: days
    reading: A slope fitted on a few days would be applied to hotter or colder weather in the simulation, so it is left out.
  history_years: {title: Most years of load fitted, cite: *ours, value: 5, unit: years, revisions: [38, 39]}
  least_history_days: {title: Fewest days of load that can be fitted, cite: *ours, value: 330, unit: days}
  trend_years: {title: Years from which the trend is measured, cite: *ours, value: 3, unit: years}
  trend_damping:
    title: Share of a year's growth that carries into the next
    cite: *ours
    value: 0.7
    reading: With no sector indexes, one index serves for heat, cool and other. It follows the load's level after weather and calendar, and its recent trend then fades by this share each year.
  bridged_hours: {title: Longest gap in weather that is interpolated, cite: *ours, value: 6, unit: hours}
  least_coverage:
    title: Share of hours that humidity, wind or cloud must cover in every year used
    cite: *ours
    value: 0.9
    reading: A variable that falls short in any year of the fit or the simulation is used in none, so that it cannot bias either.
  dew_point_gap:
    title: Dew point below the lowest temperature of the past day, where humidity is lacking
    cite: *ours
    value: 3
    unit: °F

formulas:
  rise: {title: Rise of the base points in the hour, value: afternoon_rise if hour_ending in afternoon_hours else 0, revisions: [38, 39]}
  cd1: {title: Cooling degrees, value: "max(thi - cooling_base - rise, 0)", revisions: [38, 39]}
  cd2:
    title: Cooling degrees past the second cut point
    value: max(cd1 - second_step, 0)
    reading: The brackets of CD2 and CD3 are misprinted. They are THI less the cut point, and never below zero.
    revisions: [38, 39]
  cd3: {title: Cooling degrees past the third cut point, value: "max(cd1 - third_step, 0)", revisions: [38, 39]}
  hd1: {title: Heating degrees, value: "max(heating_base + rise - temp_f, 0)", revisions: [38, 39]}
  hd2: {title: Heating degrees past the second cut point, value: "max(hd1 - second_step, 0)", revisions: [38, 39]}
  hd3: {title: Heating degrees past the third cut point, value: "max(hd1 - third_step, 0)", revisions: [38, 39]}
  wind_hd: {title: Wind when heating, value: "wind_mph * min(hd1 / full_effect_degrees, 1)", revisions: [38, 39]}
  wind_cd: {title: Wind when cooling, value: "wind_mph * min(cd1 / full_effect_degrees, 1)", revisions: [38, 39]}
  cloud_hd: {title: Cloud when heating, value: "cloud_frac * min(hd1 / full_effect_degrees, 1)", revisions: [38, 39]}
  cloud_cd: {title: Cloud when cooling, value: "cloud_frac * min(cd1 / full_effect_degrees, 1)", revisions: [38, 39]}

checks:
  humidity_lacking:
    title: Humidity is estimated
    each: weather
    when: lacks_humidity
    severity: warning
    message: Humidity is absent or covers only some years. For every year it is estimated from the overnight low, so THI is not PJM's own.
    cure: Supply rh_pct for all the years, or narrow them with --weather-years and --history-from.
  weather_lacking:
    title: Wind or cloud is left out
    each: weather
    when: known(lacking_variables)
    severity: note
    message: "The model goes without what is absent or covers only some years: {lacking_variables}."
    cure: Supply it for all the years, or narrow them with --weather-years and --history-from.
  station_lacking:
    title: Some of the zone's stations are absent
    each: weather
    when: known(absent_stations)
    severity: warning
    message: There is no weather for {absent_stations}, so the other stations share the weight.
    cure: Supply every station, or give your own weights with --stations.
  thi_from_means:
    title: THI is not averaged by station
    each: weather
    when: thi_by_station
    severity: warning
    message: The forecast always works THI out from the zone's mean weather, whatever thi_by_station says.
    cure: Expect peak shaving to trigger on slightly other days than in its rating.
  history_short:
    title: Too little history
    cite: *ours
    each: history
    when: history_days < least_history_days
    severity: refusal
    message: Only {history_days} days before the forecast have both load and weather.
    cure: Supply load and weather for the same {least_history_days} days or more.
  history_unmatched:
    title: Load with no weather
    cite: *ours
    each: history
    when: days_without_weather > 7
    severity: warning
    message: "{days_without_weather} days of load have no weather, and were not fitted."
    cure: Supply their weather.
  history_repaired:
    title: Faulty load is left out
    cite: *ours
    each: history
    when: repaired_hours > 0
    severity: note
    message: Hours that are missing, empty or spikes were not fitted.
    cure: See them with loadrules load check. fit.csv counts the days that were.

cases:
  - {name: a hot afternoon, given: {thi: 87, temp_f: 98, hour_ending: 12, wind_mph: 12, cloud_frac: 0.6}, expect: {cd1: 17, cd2: 7, cd3: 2, hd1: 0, wind_cd: 3.4, cloud_cd: 0.17, wind_hd: 0}}
  - {name: the base points fall after hour ending 20, given: {thi: 74, temp_f: 50, hour_ending: 21}, expect: {cd1: 9, cd2: 0, cd3: 0, hd1: 5, hd2: 0, hd3: 0}}
  - {name: a cold morning, given: {thi: 25, temp_f: 25, hour_ending: 11, wind_mph: 10, cloud_frac: 1}, expect: {hd1: 30, hd2: 20, hd3: 15, cd1: 0, wind_hd: 5, cloud_hd: 0.5}}
  - {name: wind has no more than its full effect, given: {temp_f: -20, hour_ending: 20, wind_mph: 10, cloud_frac: 1}, expect: {hd1: 80, wind_hd: 10, cloud_hd: 1}}
  - {name: what the weather lacks, given: {lacks_humidity: true, lacking_variables: wind, absent_stations: RIC, thi_by_station: true}, expect: {thi_from_means: true, humidity_lacking: true, weather_lacking: true, station_lacking: true}}
  - {name: a history just long enough, given: {history_days: 330, days_without_weather: 7, repaired_hours: 0}, expect: {history_short: false, history_unmatched: false, history_repaired: false}}
  - {name: a history with faults, given: {history_days: 329, days_without_weather: 8, repaired_hours: 1}, expect: {history_short: true, history_unmatched: true, history_repaired: true}}
