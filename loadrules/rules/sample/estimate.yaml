# From a sample's meters to the population's meter values.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Data Validation and Estimation

subjects:
  event: the sample in one event
  data: the sample's data as a whole

facts:
  reading_kw: {title: A reading, unit: kW}
  highest_kw: {title: A home's highest reading of the day, unit: kW}
  third_highest_kw: {title: Its third highest, unit: kW}
  clock_error_minutes: {title: Error of the meter's clock, unit: minutes}
  register_kwh: {title: Energy by the meter's register, unit: kWh}
  total_kwh: {title: Energy by its intervals, unit: kWh}
  bad_minutes: {title: Time in the event that is missing or faulty, unit: minutes}
  unestimated: {title: Some of that could not be estimated, kind: flag}
  communication: {title: Switch communication, choices: [one_way, two_way]}
  minimum_size: {title: Minimum sample size}
  usable: {title: Meters that may be used}
  faulty: {title: Meters that may not}
  population: {title: Homes in the registration}
  instructed: {title: Switches told to cycle}
  cycled: {title: Switches that cycled}
  reported_kw: {title: Sum of the values reported for the sample, unit: kW}
  reported: {title: Meters reported}
  estimated: {title: Readings estimated}
  strangers: {title: Meters that are not in the sample, kind: text}
  dead_meters: {title: Meters that read zero for a whole event day, kind: text}
  scales: {title: Different counts of homes among the events}

parameters:
  energy_limit_minutes: {title: Missing time in an event that bars an hourly meter, value: 120, unit: minutes}
  reserve_limit_minutes: {title: Missing time that bars a one-minute meter, value: 5, unit: minutes}
  lowest_kw: {title: "High/low check, lowest", value: 0, unit: kW, cite: &vee "NAESB VEE protocol", unconfirmed: true}
  highest_allowed_kw: {title: "High/low check, highest", value: 100, unit: kW, cite: *vee, unconfirmed: true}
  spike_ratio: {title: "Spike check, excess over the day's third highest", value: 1.8, cite: *vee, unconfirmed: true}
  spike_floor_kw: {title: "Spike check, load below which it is not made", value: 25, unit: kW, cite: *vee, unconfirmed: true}
  clock_tolerance_minutes: {title: "Time check, tolerance", value: 3, unit: minutes, cite: *vee, unconfirmed: true}
  sum_tolerance_kwh: {title: "Sum check, tolerance", value: 2, unit: kWh, cite: *vee, unconfirmed: true}
  interpolated_intervals:
    title: Longest gap that is interpolated
    value: 2
    unit: intervals
    cite: *vee
    unconfirmed: true
    reading: A longer gap takes the mean of the same clock time on the nearest like days with no event. Estimates are rounded to a milliwatt.
  like_days: {title: Like days averaged for a longer gap, value: 3, unit: days, cite: *vee, unconfirmed: true}

formulas:
  out_of_range:
    title: The reading fails the high/low check
    cite: *vee
    value: reading_kw < lowest_kw or reading_kw > highest_allowed_kw
  is_spike:
    title: The day's highest reading fails the spike check
    cite: *vee
    value: highest_kw > spike_floor_kw and highest_kw - third_highest_kw > spike_ratio * third_highest_kw
  fails_time:
    title: The meter fails the time check
    cite: *vee
    value: known(clock_error_minutes) and abs(clock_error_minutes) > clock_tolerance_minutes
  fails_sum:
    title: The meter fails the sum check
    cite: *vee
    value: known(register_kwh) and abs(register_kwh - total_kwh) > sum_tolerance_kwh
  is_barred:
    title: The meter may not be used for the event
    value: unestimated or bad_minutes >= (reserve_limit_minutes if market == 'reserve' else energy_limit_minutes)
  at_plc:
    title: Faulty meters reported at their PLC
    value: faulty if communication == 'one_way' else min(max(minimum_size - usable, 0), faulty)
  operability:
    title: Operability factor F
    cite: &operability "Manual 19, Attachment C, Switch Operability"
    value: 1 if communication == 'one_way' else instructed / cycled
    reading: As printed, F is instructed over cycled, so 1 or more. It looks inverted, but it scales a load, and the inverse would reward failed switches.
  cycled_homes:
    title: Population of cycled customers
    cite: *operability
    value: first(instructed, population) if communication == 'one_way' else cycled
  scale:
    title: Homes that the sample's mean stands for
    cite: &converting "Manual 19, Attachment C, Converting sample data to meter data"
    value: operability * cycled_homes
  kw:
    title: The population's meter value
    cite: *converting
    unit: kW
    value: scale * reported_kw / reported
    reading: The printed formula is garbled; we use Y = F x Mc x sum(X) / Ms. A day with no event is scaled as the next event is, so that comparison loads are for the same homes.

checks:
  counts_missing:
    title: Two-way communication with no counts
    cite: *operability
    each: event
    when: communication == 'two_way' and not first(0 < cycled <= instructed, false)
    severity: refusal
    field: cycled
    message: With two-way communication, an event needs the switches instructed ({instructed}) and those that cycled ({cycled}).
    cure: Give both. At least one must have cycled, and no more than were instructed.
  event_uncovered:
    title: No usable data for an event
    each: event
    when: usable == 0
    severity: refusal
    message: No sampled meter has usable data for this event.
    cure: Supply the data for its day, or leave the event out.
  meters_dead:
    title: Meters that read zero all day
    each: data
    when: known(dead_meters)
    severity: warning
    message: "These read zero for a whole event day, which lowers the population's load: {dead_meters}."
    cure: If a meter had failed, blank its readings, so that the rules for faulty meters apply.
  too_many_instructed:
    title: More instructed than registered
    cite: *operability
    each: event
    when: instructed > population
    severity: refusal
    field: instructed
    message: "{instructed} switches were instructed, in a population of {population}."
    cure: Correct one of them.
  partly_instructed:
    title: Only some homes were instructed
    cite: *converting
    each: event
    when: instructed < population
    severity: warning
    message: The values stand for the {instructed} homes instructed, of {population}.
    cure: Measure them against the PLC of those homes alone.
  sample_too_small:
    title: The sample is below its minimum
    each: event
    when: usable + at_plc < minimum_size
    severity: adverse
    message: The sample has {usable} usable meters and {at_plc} at their PLC, and needs {minimum_size}.
    cure: Enlarge it with `loadrules sample recalibrate`.
  meters_barred:
    title: Meters that may not be used
    each: event
    when: faulty > 0
    severity: warning
    message: "Meters with too much missing or faulty data: {faulty}. Of those, reported at their PLC for the whole day: {at_plc}."
    cure: Recover their data. faulty_meters.csv lists them.
  readings_estimated:
    title: Readings were estimated
    each: data
    when: estimated > 0
    severity: note
    message: "{estimated} missing or faulty readings were estimated. edits.csv lists them."
    cure: None needed.
  not_in_sample:
    title: Meters outside the sample
    each: data
    when: known(strangers)
    severity: warning
    message: "These have meter data but are not in the sample, and were not used: {strangers}."
    cure: Check the sample's ids.
  scales_differ:
    title: The events called different numbers of homes
    cite: *converting
    each: data
    when: scales > 1
    severity: warning
    message: The events stand for different numbers of homes, so a comparison load that reaches back past an earlier event mixes them.
    cure: Estimate each event on its own.

cases:
  - name: one-way, 298 good meters and 7 at their PLC
    given: &example {communication: one_way, minimum_size: 300, usable: 298, faulty: 7}
    expect: {at_plc: 7, sample_too_small: false, operability: 1}
  - {name: "two-way, 298 good meters and 2 at their PLC", given: {<<: *example, communication: two_way}, expect: {at_plc: 2, sample_too_small: false}}
  - {name: "two-way, none where enough are good", given: {<<: *example, communication: two_way, usable: 301}, expect: {at_plc: 0}}
  - {name: too few even with the faulty ones, given: {<<: *example, communication: two_way, usable: 292}, expect: {at_plc: 7, sample_too_small: true}}
  - {name: two hours bar a meter, given: {market: economic, bad_minutes: 120, unestimated: false}, expect: {is_barred: true}}
  - {name: one does not, given: {market: economic, bad_minutes: 60, unestimated: false}, expect: {is_barred: false}}
  - {name: five minutes bar a reserve meter, given: {market: reserve, bad_minutes: 5, unestimated: false}, expect: {is_barred: true}}
  - {name: four do not, given: {market: reserve, bad_minutes: 4, unestimated: false}, expect: {is_barred: false}}
  - name: failed switches do not lower the population's load
    given: {communication: two_way, instructed: 1000, cycled: 800, reported_kw: 600, reported: 300}
    expect: {operability: 1.25, kw: 2000, counts_missing: false}
  - {name: a spike stands far above the third highest, given: {highest_kw: 28.1, third_highest_kw: 10}, expect: {is_spike: true}}
  - {name: an oven is no spike, given: {highest_kw: 6, third_highest_kw: 1}, expect: {is_spike: false}}
