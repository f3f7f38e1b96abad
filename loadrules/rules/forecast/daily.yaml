# The daily model of revisions 20 and 22.
area: forecast
revisions: [20, 22]
cite: Manual 19, revision 22, Exhibit 1

subjects:
  shift: a load adjustment variable

facts:
  night_wwp: {title: Mean WWP in hours ending 1 to 6}
  morning_wwp: {title: Mean WWP in hours ending 7 to 12}
  afternoon_wwp: {title: Mean WWP in hours ending 13 to 18}
  evening_wwp: {title: Mean WWP in hours ending 19 to 24}
  night_thi: {title: Mean THI in hours ending 1 to 6}
  morning_thi: {title: Mean THI in hours ending 7 to 12}
  afternoon_thi: {title: Mean THI in hours ending 13 to 18}
  evening_thi: {title: Mean THI in hours ending 19 to 24}
  mean_wind_mph: {title: The day's mean wind, unit: mph}
  mean_rh_pct: {title: The day's mean humidity, unit: "%"}
  max_thi: {title: The day's highest THI}
  min_wwp: {title: The day's lowest WWP}
  hdd_1: {title: Heating degree days of the day before}
  hdd_2: {title: Heating degree days of two days before}
  cdd_1: {title: Cooling degree days of the day before}
  cdd_2: {title: Cooling degree days of two days before}
  explanation: {title: The occurrence that explains the shift, kind: text}
  expects_rise: {title: The shift is expected to be upward, kind: flag}
  shift_mw: {title: The shift's coefficient in the peak model, unit: MW}
  shift_t: {title: Its t statistic}
  metered_peak_mw: {title: The zone's metered peak, unit: MW}
  error_with_mw: {title: Root mean square error with the variable, unit: MW}
  error_without_mw: {title: Root mean square error without it, unit: MW}
  held_mw: {title: The amount cleared for the year or else in the last auction before it, unit: MW}

parameters:
  daily_history_years: {title: Most years of load that it fits, cite: &ours "loadrules, Forecast", value: 10, unit: years}
  daily_calendar:
    title: Calendar variables of the daily model
    reading: Exhibit 1 gives no values for its fuzzy holidays, so they take the 2026 supplement's. Minutes of daylight are those at 40 degrees north.
    value: [Intercept, Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, MLK, PresDay, GoodFri, MemDay, July4th,
      LaborDay, Thanks, FriAThanks, WkBeforeXMas, XMasEve, XMasDay, XMasWk, NYEve, NYDay, XMasLights,
      Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, daylight_time, MinutesDaylight]
  daily_weather:
    title: Its weather and economic variables, each a product
    value:
      {NightHDD: [night_hdd], MornHDD: [morning_hdd], AfterHDD: [afternoon_hdd], EvenHDD: [evening_hdd],
       NightCDD: [night_cdd], MornCDD: [morning_cdd], AfterCDD: [afternoon_cdd], EvenCDD: [evening_cdd],
       WkEndCDD: [weekend, cdd], WkEndHDD: [weekend, hdd], ColdWind: [cold_wind], HotWind: [hot_wind],
       LagHDD: [not_cooling_months, lag_hdd], LagCDD: [cooling_months, lag_cdd], FuzzyHum: [fuzzy_humidity],
       S_THI: [cooling_months, max_thi], W_WWP: [heating_months, min_wwp], SH_AvgTmp: [shoulder_months, mean_temp_f],
       DailyEconIndex: [economy], Econ_HDD: [economy, hdd], Econ_CDD: [economy, cdd]}
  month_groups:
    title: The months in which each seasonal variable counts
    reading: September is a cooling month, as in Exhibit 1.
    value: {cooling_months: [6, 7, 8, 9], not_cooling_months: [10, 11, 12, 1, 2, 3, 4, 5], heating_months: [12, 1, 2], shoulder_months: [3, 4, 5, 10, 11]}
  christmas:
    title: Christmas variables, as values by day of the year, with straight lines between
    unconfirmed: true
    value: {XMasLights: {1: 0.5, 7: 0, 327: 0, 358: 1, 366: 0.5}, XMasWk: {359: 0, 360: 1, 364: 1, 365: 0}}
  economic_exponents:
    title: Exponents of the economic index, by sector
    reading: Exponents printed as 026 or 047 are 0.26 and 0.47. The base is the first year supplied. With no drivers, the index is the load's own damped trend.
    value:
      residential: {households: 0.47, population: 0.26, income: 0.27}
      commercial: {non_manufacturing_employment: 0.47, gdp: 0.20, gmp: 0.16, population: 0.17}
      industrial: {gdp: 0.47, gmp: 0.53}
  least_t:
    title: Least t statistic of a significant shift
    cite: &shifts "Manual 19, revision 22, section 3.2, Load Adjustments"
    value: 1.96
    reading: The manual gives its five tests no figures. Significance, size and gain in fit are ours.
  least_shift_share: {title: Least shift as a share of the peak, cite: *shifts, value: 0.01}
  least_fit_gain: {title: Least fall in the model's error, cite: *shifts, value: 0.01}

formulas:
  night_hdd: {title: Night heating degree days, value: "max(50 - night_wwp, 0)"}
  morning_hdd: {title: Morning heating degree days, value: "max(55 - morning_wwp, 0)"}
  afternoon_hdd: {title: Afternoon heating degree days, value: "max(62 - afternoon_wwp, 0)"}
  evening_hdd: {title: Evening heating degree days, value: "max(55 - evening_wwp, 0)"}
  night_cdd: {title: Night cooling degree days, value: "max(night_thi - 60, 0)"}
  morning_cdd: {title: Morning cooling degree days, value: "max(morning_thi - 65, 0)"}
  afternoon_cdd: {title: Afternoon cooling degree days, value: "max(afternoon_thi - 72, 0)"}
  evening_cdd: {title: Evening cooling degree days, value: "max(evening_thi - 65, 0)"}
  cold_wind: {title: Wind on cold days, value: "min(max(60 - afternoon_thi, 0) / 20, 1) * mean_wind_mph"}
  hot_wind: {title: Wind on hot days, value: "min(max(afternoon_thi - 60, 0) / 15, 1) * mean_wind_mph"}
  lag_hdd: {title: Lagged heating degree days, value: 0.75 * hdd_1 + 0.25 * hdd_2}
  lag_cdd: {title: Lagged cooling degree days, value: 0.75 * cdd_1 + 0.25 * cdd_2}
  fuzzy_humidity: {title: Humidity on warm days, value: "min(max(mean_temp_f - 60, 0) / 15, 1) * mean_rh_pct"}
  is_explained: {title: An occurrence explains it, cite: *shifts, value: known(explanation)}
  is_significant: {title: It is statistically significant, cite: *shifts, value: "first(abs(shift_t) >= least_t, false)"}
  has_its_sign: {title: Its sign is the expected one, cite: *shifts, value: shift_mw > 0 if expects_rise else shift_mw < 0}
  is_discernible: {title: It is large enough, cite: *shifts, value: abs(shift_mw) >= least_shift_share * metered_peak_mw}
  improves_fit: {title: It improves the fit, cite: *shifts, value: error_with_mw <= (1 - least_fit_gain) * error_without_mw}
  shift_kept: {title: The variable is kept, cite: *shifts, value: is_explained and is_significant and has_its_sign and is_discernible and improves_fit}

checks:
  shift_refused:
    title: A load adjustment fails its tests
    cite: *shifts
    each: shift
    when: not shift_kept
    severity: warning
    message: The shift of {shift_mw} MW is left out of the model.
    cure: shifts.csv shows which of the five tests it fails.

cases:
  - name: a cold day's variables
    revision: 22
    given: {night_wwp: 20, morning_wwp: 24, afternoon_wwp: 40, evening_wwp: 32, afternoon_thi: 45, mean_wind_mph: 12, hdd_1: 20, hdd_2: 8}
    expect: {night_hdd: 30, morning_hdd: 31, afternoon_hdd: 22, evening_hdd: 23, cold_wind: 9, hot_wind: 0, lag_hdd: 17}
  - name: a warm day's variables
    revision: 22
    given: {night_thi: 66, morning_thi: 70, afternoon_thi: 81, evening_thi: 72, mean_wind_mph: 6, mean_temp_f: 72, mean_rh_pct: 50, cdd_1: 12, cdd_2: 4}
    expect: {night_cdd: 6, morning_cdd: 5, afternoon_cdd: 9, evening_cdd: 7, hot_wind: 6, cold_wind: 0, lag_cdd: 10, fuzzy_humidity: 40}
  - {name: wind on a mild day, revision: 22, given: {afternoon_thi: 63, mean_wind_mph: 10}, expect: {hot_wind: 2}}
  - name: a shift that just passes every test
    revision: 22
    given: &shift {explanation: A smelter closed, expects_rise: false, shift_mw: -100, shift_t: -1.96, metered_peak_mw: 10000, error_with_mw: 198, error_without_mw: 200}
    expect: {shift_kept: true, shift_refused: false}
  - {name: one with no explanation, revision: 22, given: {<<: *shift, explanation: blank}, expect: {shift_refused: true}}
  - {name: one that just fails each, revision: 22, given: {<<: *shift, expects_rise: true, shift_mw: -99, shift_t: -1.95, error_with_mw: 199}, expect: {has_its_sign: false, is_discernible: false, is_significant: false, improves_fit: false}}
  - {name: what cleared last is held, revision: 22, given: {held_mw: 700, summer_peak_mw: 1}, expect: {program_mw: 700}}
