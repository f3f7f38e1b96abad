# The calendar variables of the load models. A saved model keeps a digest of the seasons, holidays and COVID phases,
# and warns if they have changed since it was fitted.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Calendar Variables

parameters:
  seasons:
    title: The months of each season
    cite: 2026 Load Forecast Supplement, Simulation
    reading: A scenario is one calendar year, so a year's winter is its own January, February and December.
    kind: mapping from text to list of whole number
    minimum: 1
    maximum: 12
    value: {summer: [6, 7, 8], fall: [9, 10, 11], winter: [12, 1, 2], spring: [3, 4, 5]}
  moving_holidays:
    title: Holidays that move, with each variable's values by days from the holiday
    kind: record
    value:
      MLK: {month: 1, weekday: Mon, nth: 3, values: {-1: 0.2, 0: 1}}
      PresDay: {month: 2, weekday: Mon, nth: 3, values: {-1: 0.2, 0: 1}}
      GoodFri: {values: {-2: 1}}  # with no month, days count from Easter Sunday
      MemDay: {month: 5, weekday: Mon, nth: -1, values: {-1: 0.2, 0: 1}}
      LaborDay: {month: 9, weekday: Mon, nth: 1, values: {-1: 0.2, 0: 1}}
      Thanks: {month: 11, weekday: Thu, nth: 4, values: {0: 1}}
      FriAThanks: {month: 11, weekday: Thu, nth: 4, values: {1: 1, 2: 0.2}}
  fixed_holidays:
    title: Holidays on fixed dates, with each variable's values by date, from Monday to Sunday
    reading: >-
      WkAfterNewYear, like WkBeforeXMas, counts on weekdays only. WkDayBeforeHol and WkDayAfterHol are the weekdays
      next to a NERC holiday.
    kind: mapping from text to mapping from text to list of number
    minimum: -1000000  # In effect, no limit.
    value:
      July4th:
        07-02: [0.10, 0, 0, 0.15, 0.15, 0.10, 0.15]
        07-03: [0.70, 0.25, 0.15, 0.20, 0.80, 0.20, 0.20]
        07-04: [1, 1, 0.80, 1, 1, 0.40, 0.30]
        07-05: [0.80, 0.15, 0.15, 0.25, 0.70, 0.30, 0.15]
        07-06: [0, 0, 0, 0, 0.10, 0.20, 0]
      XMasEve: {12-24: [1, 1, 0.80, 0.67, 1, 0.50, 0.33]}
      XMasDay: {12-25: [1, 1, 1, 1, 1, 0.50, 0.50]}
      NYEve: {12-31: [0.8, 0.8, 0.8, 0.8, 1, 0.4, 0.4]}
      NYDay: {01-01: [1, 1, 1, 1, 1, 0.5, 0.4]}
  holiday_weeks:
    title: The weeks around Christmas, and their values on a weekday
    kind: mapping from text to mapping from text to number
    minimum: -1000000  # In effect, no limit.
    value:
      WkBeforeXMas: {12-18: 0.14, 12-19: 0.29, 12-20: 0.43, 12-21: 0.57, 12-22: 0.71, 12-23: 0.86, 12-24: 1}
      WkAfterNewYear: {01-01: 1.14, 01-02: 1, 01-03: 0.86, 01-04: 0.71, 01-05: 0.57, 01-06: 0.43,
        01-07: 0.29, 01-08: 0.14}
  covid_phases:
    title: First and last day of each COVID phase
    cite: &binary 2026 Load Forecast Supplement, Binary and Trend Variables
    unconfirmed: true
    kind: mapping from text to list of date
    value:
      Phase1: [2020-03-16, 2020-05-31]
      Phase2: [2020-06-01, 2020-12-31]
      Phase3: [2021-01-01, 2021-04-30]
  # For example: {BGE: {binary1: [2017-03-01, 2017-05-31]}}
  tuning:
    title: Each zone's binary1, binary2, trend1 and trend2, as a first and last day
    cite: *binary
    reading: >-
      The supplement gives no dates. A binary is 1 between its days. A trend rises between its days, and holds its
      last value from then on or from the end of the history. Unless a zone has its own, trend1 spans the whole
      history where sector indexes are used.
    kind: record
    value: {}
    revisions: [38, 39]
