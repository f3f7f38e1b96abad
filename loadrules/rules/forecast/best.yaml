# The model `best`, which is ours and not PJM's. Its settings were chosen on years before 2023.
area: forecast
revisions: [38, 39]
cite: loadrules, Forecast

parameters:
  best_calendar:
    title: Calendar variables of the best model, each a product
    value: [[Intercept], [Monday], [Tuesday], [Wednesday], [Thursday], [Friday], [Saturday], [daylight_time],
      [sin1], [cos1], [sin2], [cos2], [sin3], [cos3], [sin4], [cos4], [off, sin1], [off, cos1],
      [MLK], [PresDay], [GoodFri], [MemDay], [July4th], [LaborDay], [Thanks], [FriAThanks], [WkBeforeXMas], [XMasEve],
      [XMasDay], [NYEve], [NYDay], [WkAfterNewYear], [WkDayBeforeHol], [WkDayAfterHol], [Phase1], [Phase2], [Phase3],
      [trend], [range_f], [range_f, sin1], [range_f, cos1]]
  best_cooling:
    title: Its cooling variables, where ~ smooths with a half-life in hours, + looks ahead and > takes the excess
    value: [[temp_f>62], [temp_f>70], [temp_f>78], [temp_f~2>62], [temp_f~2>70], [temp_f~2>78],
      [temp_f~8>62], [temp_f~8>70], [temp_f~8>78], [temp_f~36>62], [temp_f~36>70], [temp_f~168>60],
      [thi~2>65], [thi~2>74], [high_f>70], [high_f>84], [low_f>60], [low_f>70], [wind_cd], [cloud_cd],
      [off, temp_f~2>62], [trend, temp_f~2>62],
      [sin1, temp_f~2>62], [cos1, temp_f~2>62], [temp_f+3>62], [temp_f+3>78], [low_f+24>60], [low_f+24>70]]
  best_heating:
    title: Its heating variables, where < takes the shortfall
    value: [[temp_f<58], [temp_f<45], [temp_f<30], [temp_f~2<58], [temp_f~2<45], [temp_f~2<30],
      [temp_f~8<58], [temp_f~8<45], [temp_f~8<30], [temp_f~36<58], [temp_f~36<45], [temp_f~36<30], [temp_f~168<50],
      [high_f<55], [low_f<45], [wind_hd], [cloud_hd],
      [off, temp_f~2<58], [trend, temp_f~2<58],
      [sin1, temp_f~2<58], [cos1, temp_f~2<58], [temp_f+3<58], [low_f+24<45]]
  best_history_years: {title: Most years of load that it fits, value: 8, unit: years}
  best_half_life_years: {title: Age at which a day has half its weight, value: 3, unit: years}
  best_ridge: {title: Penalty on its weather coefficients, value: 0.02}
  best_peak_share: {title: Share of days that count as peak days, value: 0.1}
  best_peak_weight: {title: Weight of a peak day, value: 2}
  best_drift_days: {title: Days over which slow drift is taken out before the second fit, value: 61, unit: days}
  best_outlier_sigmas: {title: Error beyond which an hour loses weight, value: 1.5, unit: standard deviations}
  best_level_days: {title: Half-life of the recent errors that set its starting level, value: 45, unit: days}
