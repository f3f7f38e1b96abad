# From a sample's validated readings to the population's meter values.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Data Validation and Estimation

subjects:
  meter_in_event:
    title: One sampled home's meter during one event
    includes: [market]
    facts:
      bad_minutes: {title: Time in the event for which readings are missing or faulty, unit: minutes}
      unestimated: {title: Some of those readings could not be estimated, kind: flag}
    results: [is_barred]

  switches:
    title: The population's switches in one event
    facts:
      communication:
        title: Switch communication
        choices: [one_way, two_way]
        names:
          one_way: [One-Way Communication, One-Way Switch Communication, 1-Way]
          two_way: [Two-Way Communication, Two-Way Switch Communication, 2-Way]
      population: {title: Homes in the registration, unit: homes}
      instructed: {title: Switches told to cycle, unit: switches}
      cycled: {title: Switches that confirmed that they cycled, unit: switches}

  event:
    title: The sample in one event
    findings_about: [event_id]
    labels:
      event_id: {title: The event's id}
      place: {title: Where the event stands in its file}
    includes: [switches]
    facts:
      minimum_size: {title: Minimum sample size, unit: homes}
      usable: {title: Meters that may be used for the event, unit: meters}
      faulty: {title: Meters that may not be used for the event, unit: meters}
    results: [at_plc, operability, scale]

  population_interval:
    title: The population in one interval, with the switches of the event that scales it
    labels:
      interval_end: {title: End of the interval, kind: time}
    includes: [switches]
    facts:
      reported_kw: {title: Sum of the values reported for the sample, unit: kW}
      reported: {title: Meters that are reported in the interval, unit: meters}
    results: [kw]

  data:
    title: The sample's data as a whole
    findings_about: [subject]
    labels:
      subject: {title: The population's location id}
    facts:
      estimated: {title: Readings that were estimated, unit: readings}
      strangers: {title: Meters that have data but are not in the sample, kind: text}
      dead_meters: {title: Meters that read zero for a whole event day, kind: text}
      scales: {title: Number of different multipliers from sample to population among the events}

parameters:
  energy_limit_minutes:
    title: Missing time in an event that bars an hourly meter
    unit: minutes
    kind: number
    minimum: 0
    value: 120
  reserve_limit_minutes:
    title: Missing time in an event that bars a one-minute meter
    unit: minutes
    kind: number
    minimum: 0
    value: 5

formulas:
  barring_minutes:
    title: Missing or faulty time in an event that bars a meter
    unit: minutes
    value: reserve_limit_minutes if market == 'reserve' else energy_limit_minutes
  is_barred:
    title: Whether the meter may not be used for the event
    value: unestimated or bad_minutes >= barring_minutes
  at_plc:
    title: Number of faulty meters that are reported at their PLC
    # With one-way switches, all of them. With two-way switches, only enough to bring the sample up to its minimum.
    value: >-
      faulty if communication == 'one_way'
      else min(max(minimum_size - usable, 0), faulty)
  operability:
    title: Operability factor F
    cite: &operability "Manual 19, Attachment C, Switch Operability"
    value: 1 if communication == 'one_way' else instructed / cycled
    reading: As printed, F is instructed over cycled, so 1 or more. It looks inverted, but it scales a load, and the inverse would reward failed switches.
  cycled_homes:
    title: Population of cycled customers
    cite: *operability
    # One-way switches cannot confirm, so all that were instructed count. Any failures show in the sample's readings.
    value: first(instructed, population) if communication == 'one_way' else cycled
  scale:
    title: Number of homes that the sample's mean stands for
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
    title: The counts of two-way switches are missing or impossible
    cite: *operability
    each: event
    when: communication == 'two_way' and not first(0 < cycled <= instructed, false)
    severity: refusal
    field: cycled
    message: With two-way communication, an event needs the switches instructed ({instructed}) and those that cycled ({cycled}).
    cure: Give both. At least one must have cycled, and no more than were instructed.
  too_many_instructed:
    title: More switches were instructed than there are homes
    cite: *operability
    each: event
    when: instructed > population
    severity: refusal
    field: instructed
    message: "{instructed} switches were instructed, in a population of {population}."
    cure: Correct one of them.
  event_uncovered:
    title: No usable data for an event
    each: event
    when: usable == 0
    severity: refusal
    message: No sampled meter has usable data for this event.
    cure: Supply the data for its day, or leave the event out.
  sample_too_small:
    title: The sample is below its minimum size
    each: event
    when: usable + at_plc < minimum_size
    severity: adverse
    message: The sample has {usable} usable meters and {at_plc} at their PLC, and needs {minimum_size}.
    cure: Enlarge it with `loadrules sample recalibrate`.
  partly_instructed:
    title: Only some homes were instructed to cycle
    cite: *converting
    each: event
    when: instructed < population
    severity: warning
    message: The values stand for the {instructed} homes instructed, of {population}.
    cure: Measure them against the PLC of those homes alone.
  meters_barred:
    title: Some meters have too much missing or faulty data to be used
    each: event
    when: faulty > 0
    severity: warning
    message: "Meters with too much missing or faulty data: {faulty}. Of those, reported at their PLC for the whole day: {at_plc}."
    cure: Recover their data. faulty_meters.csv lists them.
  meters_dead:
    title: Some meters read zero for a whole event day
    each: data
    when: known(dead_meters)
    severity: warning
    message: "These read zero for a whole event day, which lowers the population's load: {dead_meters}."
    cure: If a meter had failed, blank its readings, so that the rules for faulty meters apply.
  readings_estimated:
    title: Readings were estimated
    each: data
    when: estimated > 0
    severity: note
    message: "{estimated} missing or faulty readings were estimated. edits.csv lists them."
    cure: None needed.
  not_in_sample:
    title: Some meter data is for homes outside the sample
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
  # Barring a meter.
  - name: two bad hours bar a meter
    given: {market: economic, bad_minutes: 120, unestimated: false}
    expect: {is_barred: true}
  - name: one bad hour does not
    given: {market: economic, bad_minutes: 60, unestimated: false}
    expect: {is_barred: false}
  - name: one bad hour that cannot be estimated does
    given: {market: economic, bad_minutes: 60, unestimated: true}
    expect: {is_barred: true}
  - name: five bad minutes bar a reserve meter
    given: {market: reserve, bad_minutes: 5, unestimated: false}
    expect: {is_barred: true}
  - name: four bad minutes do not
    given: {market: reserve, bad_minutes: 4, unestimated: false}
    expect: {is_barred: false}

  # Faulty meters. The first two are the manual's examples.
  - name: one-way, 298 good meters and 7 at their PLC
    given: {communication: one_way, minimum_size: 300, usable: 298, faulty: 7}
    expect: {at_plc: 7, sample_too_small: false, operability: 1}
  - name: two-way, 298 good meters and 2 at their PLC
    given: {communication: two_way, minimum_size: 300, usable: 298, faulty: 7}
    expect: {at_plc: 2, sample_too_small: false}
  - name: two-way, none at their PLC where enough are good
    given: {communication: two_way, minimum_size: 300, usable: 301, faulty: 7}
    expect: {at_plc: 0}
  - name: too few even with the faulty ones
    given: {communication: two_way, minimum_size: 300, usable: 292, faulty: 7}
    expect: {at_plc: 7, sample_too_small: true}
  - name: one faulty meter is reported
    given: {usable: 1, faulty: 1}
    expect: {meters_barred: true, event_uncovered: false}
  - name: an event with no faulty meter
    given: {faulty: 0}
    expect: {meters_barred: false}
  - name: an event with no usable meter
    given: {usable: 0}
    expect: {event_uncovered: true}

  # Scaling to the population.
  - name: failed switches do not lower the population's load
    given: {communication: two_way, instructed: 1000, cycled: 800, reported_kw: 600, reported: 300}
    expect: {operability: 1.25, cycled_homes: 800, kw: 2000, counts_missing: false}
  - name: one-way switches stand for the whole population
    given: {communication: one_way, population: 1000, reported_kw: 600, reported: 300}
    expect: {kw: 2000, counts_missing: false}
  - name: one-way switches stand for those instructed, if that is given
    given: {communication: one_way, population: 100, instructed: 99}
    expect: {scale: 99, partly_instructed: true, too_many_instructed: false}

  # The counts of switches.
  - name: two-way switches need their counts
    given: {communication: two_way}
    expect: {counts_missing: true}
  - name: at least one switch must have cycled
    given: {communication: two_way, instructed: 100, cycled: 0}
    expect: {counts_missing: true}
  - name: one switch instructed and cycled is enough
    given: {communication: two_way, instructed: 1, cycled: 1}
    expect: {counts_missing: false}
  - name: no more can cycle than were instructed
    given: {communication: two_way, instructed: 100, cycled: 101}
    expect: {counts_missing: true}
  - name: the whole population was instructed
    given: {instructed: 100, population: 100}
    expect: {partly_instructed: false, too_many_instructed: false}
  - name: more were instructed than are registered
    given: {instructed: 101, population: 100}
    expect: {too_many_instructed: true}

  # The data as a whole.
  - name: clean data on one scale
    given: {estimated: 0, scales: 1}
    expect: {readings_estimated: false, scales_differ: false, meters_dead: false, not_in_sample: false}
  - name: an estimate, a dead meter, a stray meter and two scales
    given: {estimated: 1, dead_meters: H1, strangers: H9, scales: 2}
    expect: {readings_estimated: true, scales_differ: true, meters_dead: true, not_in_sample: true}
