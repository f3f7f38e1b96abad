# A day's degree days, which the daily model and the sector models share.
area: forecast
revisions: [20, 22, 38, 39]
cite: Manual 19, revision 22, Exhibit 1

subjects:
  day_temperature:
    title: One day's temperature in a zone
    facts:
      mean_temp_f: {title: The day's mean temperature, unit: °F}
    results: [hdd, cdd]

parameters:
  hdd_base:
    title: Base of heating degree days
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 60
    unit: °F
  cdd_base:
    title: Base of cooling degree days
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 65
    unit: °F

formulas:
  hdd:
    title: Heating degree days
    unit: degree days
    value: max(hdd_base - mean_temp_f, 0)
  cdd:
    title: Cooling degree days
    unit: degree days
    value: max(mean_temp_f - cdd_base, 0)

cases:
  - name: a cold day
    given: {mean_temp_f: 41.5}
    expect: {hdd: 18.5, cdd: 0}
  - name: a hot day
    given: {mean_temp_f: 80}
    expect: {hdd: 0, cdd: 15}
