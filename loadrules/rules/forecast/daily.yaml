# The daily model of revisions 20 and 22. THI is the Temperature-Humidity Index, and WWP, the Winter Weather Parameter,
# is temperature adjusted for wind. A saved model keeps a digest of these formulas as they are written.
area: forecast
revisions: [20, 22]
cite: Manual 19, revision 22, Exhibit 1

subjects:
  weather_day:
    title: One day of a zone's weather, for the daily model
    includes: [day_temperature]
    facts:
      night_wwp: {title: Mean WWP in hours ending 1 to 6, unit: °F}
      morning_wwp: {title: Mean WWP in hours ending 7 to 12, unit: °F}
      afternoon_wwp: {title: Mean WWP in hours ending 13 to 18, unit: °F}
      evening_wwp: {title: Mean WWP in hours ending 19 to 24, unit: °F}
      night_thi: {title: Mean THI in hours ending 1 to 6}
      morning_thi: {title: Mean THI in hours ending 7 to 12}
      afternoon_thi: {title: Mean THI in hours ending 13 to 18}
      evening_thi: {title: Mean THI in hours ending 19 to 24}
      mean_wind_mph: {title: The day's mean wind speed, unit: mph}
      mean_rh_pct: {title: The day's mean relative humidity, unit: "%"}
      max_thi: {title: The day's highest THI}
      min_wwp: {title: The day's lowest WWP, unit: °F}
      hdd_1: {title: Heating degree days of the day before, unit: degree days}
      hdd_2: {title: Heating degree days of two days before, unit: degree days}
      cdd_1: {title: Cooling degree days of the day before, unit: degree days}
      cdd_2: {title: Cooling degree days of two days before, unit: degree days}
    results: [night_hdd, morning_hdd, afternoon_hdd, evening_hdd, night_cdd, morning_cdd, afternoon_cdd, evening_cdd,
      cold_wind, hot_wind, lag_hdd, lag_cdd, fuzzy_humidity]
    any_result: true  # daily_weather may name any formula of these facts

parameters:
  daily_history_years:
    title: Most years of load that the daily model fits
    cite: loadrules, Forecast
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 10
    unit: years
  daily_calendar:
    title: Calendar variables of the daily model
    reading: >-
      Exhibit 1 gives no values for its fuzzy holidays, so they take the 2026 supplement's. Minutes of daylight are
      those at 40 degrees north.
    kind: list of text
    value: [Intercept, Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, MLK, PresDay, GoodFri, MemDay, July4th,
      LaborDay, Thanks, FriAThanks, WkBeforeXMas, XMasEve, XMasDay, XMasWk, NYEve, NYDay, XMasLights,
      Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, daylight_time, MinutesDaylight]
  daily_weather:
    title: Weather and economic regressors of the daily model, each a product of variables
    kind: mapping from text to list of text
    value:
      NightHDD: [night_hdd]
      MornHDD: [morning_hdd]
      AfterHDD: [afternoon_hdd]
      EvenHDD: [evening_hdd]
      NightCDD: [night_cdd]
      MornCDD: [morning_cdd]
      AfterCDD: [afternoon_cdd]
      EvenCDD: [evening_cdd]
      WkEndCDD: [weekend, cdd]
      WkEndHDD: [weekend, hdd]
      ColdWind: [cold_wind]
      HotWind: [hot_wind]
      LagHDD: [not_cooling_months, lag_hdd]
      LagCDD: [cooling_months, lag_cdd]
      FuzzyHum: [fuzzy_humidity]
      S_THI: [cooling_months, max_thi]
      W_WWP: [heating_months, min_wwp]
      SH_AvgTmp: [shoulder_months, mean_temp_f]
      DailyEconIndex: [economy]
      Econ_HDD: [economy, hdd]
      Econ_CDD: [economy, cdd]
  month_groups:
    title: The months in which each seasonal variable counts
    reading: September is a cooling month, as in Exhibit 1.
    kind: mapping from text to list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value:
      cooling_months: [6, 7, 8, 9]
      not_cooling_months: [10, 11, 12, 1, 2, 3, 4, 5]
      heating_months: [12, 1, 2]
      shoulder_months: [3, 4, 5, 10, 11]
  # Days are numbered as in a year of 365 days, so Christmas is always day 359.
  christmas:
    title: Christmas variables, as values by day of the year, with straight lines between
    unconfirmed: true
    kind: mapping from text to mapping from whole number to number
    minimum: -1000000  # In effect, no limit.
    value: {XMasLights: {1: 0.5, 7: 0, 327: 0, 358: 1, 366: 0.5}, XMasWk: {359: 0, 360: 1, 364: 1, 365: 0}}
  economic_exponents:
    title: Exponents of the economic index, by sector
    reading: >-
      Exponents printed as 026 or 047 are 0.26 and 0.47. The base is the first year supplied. With no drivers, the
      index is the load's own damped trend.
    kind: mapping from text to mapping from text to number
    minimum: -1000000  # In effect, no limit.
    value:
      residential: {households: 0.47, population: 0.26, income: 0.27}
      commercial: {non_manufacturing_employment: 0.47, gdp: 0.20, gmp: 0.16, population: 0.17}
      industrial: {gdp: 0.47, gmp: 0.53}

formulas:
  night_hdd:
    title: Night heating degree days
    value: max(50 - night_wwp, 0)
  morning_hdd:
    title: Morning heating degree days
    value: max(55 - morning_wwp, 0)
  afternoon_hdd:
    title: Afternoon heating degree days
    value: max(62 - afternoon_wwp, 0)
  evening_hdd:
    title: Evening heating degree days
    value: max(55 - evening_wwp, 0)
  night_cdd:
    title: Night cooling degree days
    value: max(night_thi - 60, 0)
  morning_cdd:
    title: Morning cooling degree days
    value: max(morning_thi - 65, 0)
  afternoon_cdd:
    title: Afternoon cooling degree days
    value: max(afternoon_thi - 72, 0)
  evening_cdd:
    title: Evening cooling degree days
    value: max(evening_thi - 65, 0)
  cold_wind:
    title: Wind speed, weighted by how cold the afternoon is
    value: min(max(60 - afternoon_thi, 0) / 20, 1) * mean_wind_mph
  hot_wind:
    title: Wind speed, weighted by how hot the afternoon is
    value: min(max(afternoon_thi - 60, 0) / 15, 1) * mean_wind_mph
  lag_hdd:
    title: Heating degree days of the two days before, weighted
    value: 0.75 * hdd_1 + 0.25 * hdd_2
  lag_cdd:
    title: Cooling degree days of the two days before, weighted
    value: 0.75 * cdd_1 + 0.25 * cdd_2
  fuzzy_humidity:
    title: Humidity, weighted by how warm the day is
    value: min(max(mean_temp_f - 60, 0) / 15, 1) * mean_rh_pct

cases:
  - name: a cold day's variables
    revision: 22
    given: {night_wwp: 20, morning_wwp: 24, afternoon_wwp: 40, evening_wwp: 32, afternoon_thi: 45, mean_wind_mph: 12,
      hdd_1: 20, hdd_2: 8}
    expect: {night_hdd: 30, morning_hdd: 31, afternoon_hdd: 22, evening_hdd: 23, cold_wind: 9, hot_wind: 0, lag_hdd: 17}
  - name: a warm day's variables
    revision: 22
    given: {night_thi: 66, morning_thi: 70, afternoon_thi: 81, evening_thi: 72, mean_wind_mph: 6, mean_temp_f: 72,
      mean_rh_pct: 50, cdd_1: 12, cdd_2: 4}
    expect: {night_cdd: 6, morning_cdd: 5, afternoon_cdd: 9, evening_cdd: 7, hot_wind: 6, cold_wind: 0, lag_cdd: 10,
      fuzzy_humidity: 40}
  - name: wind on a mild day
    revision: 22
    given: {afternoon_thi: 63, mean_wind_mph: 10}
    expect: {hot_wind: 2}
