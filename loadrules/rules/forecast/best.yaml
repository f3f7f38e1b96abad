# The model `best`, which is ours and not PJM's. It was tuned on years before 2023.
area: forecast
revisions: [38, 39]
cite: loadrules, Forecast

parameters:
  # `off` is a weekend or a NERC holiday. sin1 to cos4 are waves of one to four cycles a year.
  best_calendar:
    title: Calendar regressors of the best model, each a product of variables
    kind: list of list of text
    value: [[Intercept], [Monday], [Tuesday], [Wednesday], [Thursday], [Friday], [Saturday], [daylight_time],
      [sin1], [cos1], [sin2], [cos2], [sin3], [cos3], [sin4], [cos4], [off, sin1], [off, cos1],
      [MLK], [PresDay], [GoodFri], [MemDay], [July4th], [LaborDay], [Thanks], [FriAThanks], [WkBeforeXMas], [XMasEve],
      [XMasDay], [NYEve], [NYDay], [WkAfterNewYear], [WkDayBeforeHol], [WkDayAfterHol], [Phase1], [Phase2], [Phase3],
      [trend], [range_f], [range_f, sin1], [range_f, cos1]]
  # ~2 smooths with a half-life of 2 hours, +3 looks 3 hours ahead, and >62 takes the excess over 62.
  best_cooling:
    title: Cooling regressors of the best model, each a product of variables
    kind: list of list of text
    value: [[temp_f>62], [temp_f>70], [temp_f>78], [temp_f~2>62], [temp_f~2>70], [temp_f~2>78],
      [temp_f~8>62], [temp_f~8>70], [temp_f~8>78], [temp_f~36>62], [temp_f~36>70], [temp_f~168>60],
      [thi~2>65], [thi~2>74], [high_f>70], [high_f>84], [low_f>60], [low_f>70], [wind_cd], [cloud_cd],
      [off, temp_f~2>62], [trend, temp_f~2>62],
      [sin1, temp_f~2>62], [cos1, temp_f~2>62], [temp_f+3>62], [temp_f+3>78], [low_f+24>60], [low_f+24>70]]
  # <58 takes the shortfall from 58.
  best_heating:
    title: Heating regressors of the best model, each a product of variables
    kind: list of list of text
    value: [[temp_f<58], [temp_f<45], [temp_f<30], [temp_f~2<58], [temp_f~2<45], [temp_f~2<30],
      [temp_f~8<58], [temp_f~8<45], [temp_f~8<30], [temp_f~36<58], [temp_f~36<45], [temp_f~36<30], [temp_f~168<50],
      [high_f<55], [low_f<45], [wind_hd], [cloud_hd],
      [off, temp_f~2<58], [trend, temp_f~2<58],
      [sin1, temp_f~2<58], [cos1, temp_f~2<58], [temp_f+3<58], [low_f+24<45]]
  best_history_years:
    title: Most years of load that the best model fits
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 8
    unit: years
  best_half_life_years:
    title: Age at which a day has half its weight in the best model
    kind: number
    minimum: 0.1
    value: 3
    unit: years
  best_ridge:
    title: Ridge penalty on the best model's weather coefficients
    kind: number
    minimum: 0
    value: 0.02
  best_peak_share:
    title: Share of days that the best model counts as peak days
    kind: number
    minimum: 0
    maximum: 1
    value: 0.1
  best_peak_weight:
    title: Weight of a peak day in the best model, where any other day has 1
    kind: number
    minimum: 0
    value: 2
  best_drift_days:
    title: Days over which the best model's slow drift is averaged, and taken out before its second fit
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 61
    unit: days
  best_outlier_sigmas:
    title: Error beyond which an hour loses weight in the best model
    kind: number
    minimum: 0.1
    value: 1.5
    unit: standard deviations
  best_level_days:
    title: Half-life of the recent errors that set the best model's starting level
    kind: number
    minimum: 1
    value: 45
    unit: days
