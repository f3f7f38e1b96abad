# Validating, editing and estimating (VEE) a sample's readings.
# Attachment C refers to the NAESB protocol for this. We do not hold that, so every limit here is unconfirmed.
area: sample
revisions: [38, 39]
cite: NAESB VEE protocol

subjects:
  meter_reading:
    title: One home's reading in one interval
    facts:
      reading_kw: {title: The reading, unit: kW}
    results: [out_of_range]

  meter_day:
    title: One home's readings on one day
    facts:
      highest_kw: {title: The home's highest reading of the day, unit: kW}
      third_highest_kw: {title: The home's third highest reading of the day, unit: kW}
    results: [is_spike]

  meter:
    title: One home's meter, over the whole period of the data
    facts:
      clock_error_minutes: {title: Error of the meter's clock, unit: minutes}
      register_kwh: {title: Energy by the meter's register, unit: kWh}
      total_kwh: {title: Energy by the sum of the meter's intervals, unit: kWh}
    results: [fails_time, fails_sum]

parameters:
  lowest_kw:
    title: Lowest reading that passes the high/low check
    unit: kW
    kind: number
    minimum: -1000000  # below zero, for homes that export
    value: 0
    unconfirmed: true
  highest_allowed_kw:
    title: Highest reading that passes the high/low check
    unit: kW
    kind: number
    minimum: 0
    value: 100
    unconfirmed: true
  spike_ratio:
    title: Most by which a day's highest reading may exceed its third highest, as a multiple of the third
    kind: number
    minimum: 0
    value: 1.8
    unconfirmed: true
  spike_floor_kw:
    title: Load up to which the spike check is not made
    unit: kW
    kind: number
    minimum: 0
    value: 25
    unconfirmed: true
  clock_tolerance_minutes:
    title: Largest clock error that passes the time check
    unit: minutes
    kind: number
    minimum: 0
    value: 3
    unconfirmed: true
  sum_tolerance_kwh:
    title: Largest difference between register and intervals that passes the sum check
    unit: kWh
    kind: number
    minimum: 0
    value: 2
    unconfirmed: true
  interpolated_intervals:
    title: Longest gap that is interpolated
    unit: intervals
    kind: whole number
    minimum: 0
    maximum: 1000
    value: 2
    unconfirmed: true
    reading: A longer gap takes the mean of the same clock time on the nearest like days with no event. Estimates are rounded to a milliwatt.
  like_days:
    title: Like days averaged for a longer gap
    unit: days
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 3
    unconfirmed: true

formulas:
  out_of_range:
    title: Whether the reading fails the high/low check
    value: reading_kw < lowest_kw or reading_kw > highest_allowed_kw
  is_spike:
    title: Whether the day's highest reading fails the spike check
    value: >-
      highest_kw > spike_floor_kw
      and highest_kw - third_highest_kw > spike_ratio * third_highest_kw
  fails_time:
    title: Whether the meter fails the time check
    value: known(clock_error_minutes) and abs(clock_error_minutes) > clock_tolerance_minutes
  fails_sum:
    title: Whether the meter fails the sum check
    value: known(register_kwh) and abs(register_kwh - total_kwh) > sum_tolerance_kwh

cases:
  # The high/low check.
  - name: a reading may be 100 kW
    given: {reading_kw: 100}
    expect: {out_of_range: false}
  - name: a reading may not be above 100 kW
    given: {reading_kw: 100.1}
    expect: {out_of_range: true}
  - name: a reading may be zero
    given: {reading_kw: 0}
    expect: {out_of_range: false}
  - name: a reading may not be negative
    given: {reading_kw: -0.1}
    expect: {out_of_range: true}

  # The spike check.
  - name: a spike stands far above the third highest
    given: {highest_kw: 28.1, third_highest_kw: 10}
    expect: {is_spike: true}
  - name: an excess of just 1.8 times the third highest is no spike
    given: {highest_kw: 28, third_highest_kw: 10}
    expect: {is_spike: false}
  - name: an oven is no spike
    given: {highest_kw: 6, third_highest_kw: 1}
    expect: {is_spike: false}
  - name: 25 kW is no spike however it stands out
    given: {highest_kw: 25, third_highest_kw: 1}
    expect: {is_spike: false}

  # The time check and the sum check.
  - name: a clock and a register just inside their limits
    given: {clock_error_minutes: -3, register_kwh: 102, total_kwh: 100}
    expect: {fails_time: false, fails_sum: false}
  - name: a clock and a register just outside their limits
    given: {clock_error_minutes: -3.1, register_kwh: 97.9, total_kwh: 100}
    expect: {fails_time: true, fails_sum: true}
  - name: a meter with no clock error or register given passes
    given: {total_kwh: 100}
    expect: {fails_time: false, fails_sum: false}
