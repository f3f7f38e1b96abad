# A zone's hourly weather, and the variables that the hourly models make from it. A saved model keeps a digest of these
# formulas as they are written, and warns if one has been so much as reworded since it was fitted.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Weather Variables

subjects:
  weather_hour:
    title: One hour of a zone's weather, with its gaps filled
    facts:
      temp_f: {title: Dry bulb temperature, unit: °F}
      thi: {title: Temperature-Humidity Index (THI)}
      hour_ending: {title: "Hour ending, from 1 to 24"}
      wind_mph:
        title: Wind speed, as a centered mean over smoothing_hours
        unit: mph
        reading: The daily model takes the same mean, where revision 22 has the hour's own wind.
      cloud_frac: {title: "Share of the sky under cloud, as a centered mean over smoothing_hours"}
    results: [cd1, cd2, cd3, hd1, hd2, hd3, wind_cd, wind_hd, cloud_cd, cloud_hd]
    any_result: true  # a model's list of regressors may name any formula of these facts

  weather:
    title: What one zone's weather lacks
    findings_about: [subject]
    labels:
      subject: {title: The zone}
    facts:
      lacks_humidity: {title: Humidity is too incomplete to use, kind: flag}
      lacking_variables: {title: Which of wind and cloud are too incomplete to use, kind: text}
      absent_stations: {title: The zone's stations that have no data, kind: text}
      thi_by_station: {title: The zone has several stations and THI is to be averaged over them, kind: flag}

parameters:
  afternoon_hours:
    title: Afternoon hours, in which the base points are higher
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 24
    value: [12, 13, 14, 15, 16, 17, 18, 19, 20]
    unit: hours ending
    revisions: [38, 39]
  cooling_base:
    title: "Base point of cooling: the THI above which cooling degrees count"
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 65
    revisions: [38, 39]
  heating_base:
    title: "Base point of heating: the temperature below which heating degrees count"
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 55
    unit: °F
    revisions: [38, 39]
  afternoon_rise:
    title: Rise of both base points in the afternoon
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 5
    unit: degrees
    revisions: [38, 39]
  second_step:
    title: Degrees from the base point to the second cut point
    kind: number
    minimum: 0
    value: 10
    unit: degrees
    revisions: [38, 39]
  third_step:
    title: Degrees from the base point to the third cut point
    kind: number
    minimum: 0
    value: 15
    unit: degrees
    revisions: [38, 39]
  full_effect_degrees:
    title: Degrees at which wind and cloud have their full effect
    kind: number
    minimum: 0
    value: 60
    unit: degrees
    revisions: [38, 39]
  trailing_means:
    title: Lagged variables, each as the variable averaged and the number of hours
    reading: >-
      Each is a mean over the hours before the present one. Lag24CD_HD is Lag24CD times HD1, and Lag24HD_CD is Lag24HD
      times CD1. The weekend and season variables use CD1 and HD1.
    kind: record
    # ma10 and ma28 are moving averages over 10 and 28 days.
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
  bridged_hours:
    title: Longest gap in weather that is interpolated
    cite: &ours loadrules, Forecast
    kind: whole number
    minimum: 0
    maximum: 1000
    value: 6
    unit: hours
  least_coverage:
    title: Share of hours that humidity, wind or cloud must cover in every year used
    cite: *ours
    kind: number
    minimum: 0
    value: 0.9
    reading: >-
      A variable that falls short in any year of the fit or the simulation is used in none, so that it cannot bias
      either.
  smoothing_hours:
    title: Hours in the centered moving average of wind and of cloud
    kind: whole number
    minimum: 1
    maximum: 24
    value: 3
    unit: hours
  dew_point_gap:
    title: Degrees by which the dew point is taken to lie below the past day's low, where humidity is lacking
    cite: *ours
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 3
    unit: °F

formulas:
  rise:
    title: Rise of the base points in this hour
    value: afternoon_rise if hour_ending in afternoon_hours else 0
    revisions: [38, 39]
  cd1:
    title: Cooling degrees (CD1)
    value: max(thi - cooling_base - rise, 0)
    revisions: [38, 39]
  cd2:
    title: Cooling degrees past the second cut point (CD2)
    value: max(cd1 - second_step, 0)
    reading: The brackets of CD2 and CD3 are misprinted. They are THI less the cut point, and never below zero.
    revisions: [38, 39]
  cd3:
    title: Cooling degrees past the third cut point (CD3)
    value: max(cd1 - third_step, 0)
    revisions: [38, 39]
  hd1:
    title: Heating degrees (HD1)
    value: max(heating_base + rise - temp_f, 0)
    revisions: [38, 39]
  hd2:
    title: Heating degrees past the second cut point (HD2)
    value: max(hd1 - second_step, 0)
    revisions: [38, 39]
  hd3:
    title: Heating degrees past the third cut point (HD3)
    value: max(hd1 - third_step, 0)
    revisions: [38, 39]
  wind_hd:
    title: Wind speed, weighted by heating degrees
    value: wind_mph * min(hd1 / full_effect_degrees, 1)
    revisions: [38, 39]
  wind_cd:
    title: Wind speed, weighted by cooling degrees
    value: wind_mph * min(cd1 / full_effect_degrees, 1)
    revisions: [38, 39]
  cloud_hd:
    title: Cloud cover, weighted by heating degrees
    value: cloud_frac * min(hd1 / full_effect_degrees, 1)
    revisions: [38, 39]
  cloud_cd:
    title: Cloud cover, weighted by cooling degrees
    value: cloud_frac * min(cd1 / full_effect_degrees, 1)
    revisions: [38, 39]

checks:
  humidity_lacking:
    title: Humidity is estimated
    each: weather
    when: lacks_humidity
    severity: warning
    message: >-
      Humidity is absent or covers only some years. For every year it is estimated from the overnight low, so THI is
      not PJM's own.
    cure: Supply rh_pct for all the years, or narrow them with --weather-years and --history-from.
  weather_lacking:
    title: Wind or cloud data is incomplete, and is left out
    each: weather
    when: known(lacking_variables)
    severity: note
    message: "The model goes without what is absent or covers only some years: {lacking_variables}."
    cure: Supply it for all the years, or narrow them with --weather-years and --history-from.
  station_lacking:
    title: Some of the zone's weather stations have no data
    each: weather
    when: known(absent_stations)
    severity: warning
    message: There is no weather for {absent_stations}, so the other stations share the weight.
    cure: Supply every station, or give your own weights with --stations.
  thi_from_means:
    title: The forecast does not average THI by station
    each: weather
    when: thi_by_station
    severity: warning
    message: The forecast always works THI out from the zone's mean weather, whatever thi_by_station says.
    cure: Expect peak shaving to trigger on slightly other days than in its rating.

cases:
  - name: a hot afternoon
    given: {thi: 87, temp_f: 98, hour_ending: 12, wind_mph: 12, cloud_frac: 0.6}
    expect: {cd1: 17, cd2: 7, cd3: 2, hd1: 0, wind_cd: 3.4, cloud_cd: 0.17, wind_hd: 0}
  - name: the base points fall after hour ending 20
    given: {thi: 74, temp_f: 50, hour_ending: 21}
    expect: {cd1: 9, cd2: 0, cd3: 0, hd1: 5, hd2: 0, hd3: 0}
  - name: a cold morning
    given: {thi: 25, temp_f: 25, hour_ending: 11, wind_mph: 10, cloud_frac: 1}
    expect: {hd1: 30, hd2: 20, hd3: 15, cd1: 0, wind_hd: 5, cloud_hd: 0.5}
  - name: wind has no more than its full effect
    given: {temp_f: -20, hour_ending: 20, wind_mph: 10, cloud_frac: 1}
    expect: {hd1: 80, wind_hd: 10, cloud_hd: 1}

  - name: weather that lacks everything
    given: {lacks_humidity: true, lacking_variables: wind, absent_stations: RIC, thi_by_station: true}
    expect: {thi_from_means: true, humidity_lacking: true, weather_lacking: true, station_lacking: true}
  - name: weather that lacks nothing
    given: {lacks_humidity: false, thi_by_station: false}
    expect: {thi_from_means: false, humidity_lacking: false, weather_lacking: false, station_lacking: false}
