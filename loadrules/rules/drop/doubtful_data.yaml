# Warnings that a drop rests on meter data that may not be true. The data is used all the same, and no figure changes.
area: drop
revisions: [20, 22, 38, 39]
cite: loadrules, Load drops

subjects:
  doubtful_use:
    title: One location in one event, and one use of its data in which some readings are doubtful or a day is all zeros
    findings_about: [event_id, location_id]
    includes: [classified_call]
    facts:
      data_use:
        title: What the readings were used for
        # The first three are read in the event's own hours. The last two are made from the load at other times.
        choices: [load, output, supplied, comparison, wpl]
      doubtful_hours: {title: Hours whose readings are marked as doubtful, kind: text}
      marked_as: {title: What those readings are marked as, kind: text}
      zero_days: {title: Days on which the meter reads exactly 0 in every hour used, kind: text}
      resting_drop_kw: {title: Mean drop in the event hours that depend on the readings, unit: kW}

  zero_run:
    title: One location whose meter reads exactly 0 in the first hour of an event
    findings_about: [event_id, location_id]
    includes: [classified_call]
    borrows: [resting_drop_kw]
    facts:
      zeros_from: {title: First hour of the run of zeros, kind: text}
      zero_hours: {title: Length of the run of zeros, unit: hours}
      zero_hours_before: {title: Part of the run of zeros that is before the event, unit: hours}
      zero_hours_during: {title: Part of the run of zeros that is in the event, unit: hours}
      is_zero_all_day: {title: The run of zeros covers the whole day on which the event starts, kind: flag}

parameters:
  long_zero_run_hours:
    title: Shortest run of zeros that may be missing data
    kind: whole number
    minimum: 1
    maximum: 1000
    unit: hours
    value: 8
  early_zero_hours:
    title: Time before an event from which a run of zeros is too early to be a response to it
    kind: whole number
    minimum: 1
    maximum: 1000
    unit: hours
    value: 4

formulas:
  is_measured_by_load:
    title: Whether the location's drop is worked out from its metered load
    value: basis in ['fsl', 'gld', 'prd']

checks:
  doubtful_load:
    title: The load in an event is estimated or questionable
    each: doubtful_use
    when: data_use == 'load' and is_measured_by_load
    severity: warning
    message: >-
      The load is marked as {marked_as} in {doubtful_hours}. The mean drop of {resting_drop_kw} kW in those hours rests
      on it.
    cure: &ask_for_actual_readings Ask the meter's owner for actual readings, and run it again.
  doubtful_output:
    title: A generator's output in an event is estimated or questionable
    each: doubtful_use
    when: data_use == 'output' and basis in ['gld', 'generation_only'] and comparison == 'generation'
    severity: warning
    message: >-
      The generator's output is marked as {marked_as} in {doubtful_hours}. The mean drop of {resting_drop_kw} kW in
      those hours rests on it.
    cure: *ask_for_actual_readings
  doubtful_supplied:
    title: A supplied comparison load is estimated or questionable
    each: doubtful_use
    when: data_use == 'supplied' and basis == 'gld' and comparison == 'supplied'
    severity: warning
    message: >-
      The supplied comparison load is marked as {marked_as} in {doubtful_hours}. The mean drop of {resting_drop_kw} kW
      in those hours rests on it.
    cure: Check the comparison load with whoever supplied it.
  doubtful_comparison:
    title: A comparison load comes from estimated or questionable readings
    each: doubtful_use
    when: data_use == 'comparison' and known(doubtful_hours)
    severity: warning
    message: >-
      The comparison load depends on readings marked as {marked_as} in {doubtful_hours}. The mean drop of
      {resting_drop_kw} kW rests on them.
    cure: *ask_for_actual_readings
  doubtful_wpl:
    title: A computed Winter Peak Load (WPL) comes from estimated or questionable readings
    each: doubtful_use
    when: data_use == 'wpl' and known(doubtful_hours)
    severity: warning
    message: >-
      The Winter Peak Load depends on readings marked as {marked_as} in {doubtful_hours}. The mean drop of
      {resting_drop_kw} kW rests on them.
    cure: *ask_for_actual_readings
  zero_comparison_day:
    title: A comparison load depends on a day of zeros
    each: doubtful_use
    when: data_use == 'comparison' and known(zero_days)
    severity: warning
    message: >-
      The meter reads exactly 0 on {zero_days}, in every hour that was examined for the comparison load. The mean drop
      of {resting_drop_kw} kW depends on those zeros.
    cure: &confirm_the_zeros >-
      Some utilities write zeros for days that they have not posted. Confirm that the site used nothing, or get the
      readings again.
  zero_winter_peak_day:
    title: A computed Winter Peak Load (WPL) depends on a day of zeros
    each: doubtful_use
    when: data_use == 'wpl' and known(zero_days)
    severity: warning
    message: >-
      The meter reads exactly 0 on {zero_days}, in every hour that was examined for the Winter Peak Load. The mean drop
      of {resting_drop_kw} kW depends on those zeros.
    cure: *confirm_the_zeros
  zero_load:
    title: The meter reads zero from well before an event
    each: zero_run
    # An event in the small hours leaves few hours before it on its day, so a whole day of zeros counts as well.
    when: >-
      is_measured_by_load and zero_hours >= long_zero_run_hours
      and (zero_hours_before >= early_zero_hours or (is_zero_all_day and zero_hours > zero_hours_during))
    severity: warning
    message: >-
      The meter reads exactly 0 for {zero_hours} hours from {zeros_from}, {zero_hours_before} of them before the event.
      The mean drop of {resting_drop_kw} kW in those hours of the event rests on them.
    cure: *confirm_the_zeros

cases:
  # Readings in the event's own hours
  - name: a site measured by its load has a doubtful load
    given: {data_use: load, basis: fsl}
    expect: {doubtful_load: true, doubtful_output: false, doubtful_supplied: false}
  - name: a doubtful load does not matter to a site that is not measured by it
    given: {data_use: load, basis: generation_only, comparison: generation}
    expect: {doubtful_load: false, doubtful_output: false}
  - name: a site measured by its generator has a doubtful output
    given: {data_use: output, basis: gld, comparison: generation}
    expect: {doubtful_output: true, doubtful_load: false}
  - name: a doubtful output does not matter to another comparison load
    given: {data_use: output, basis: gld, comparison: supplied}
    expect: {doubtful_output: false, doubtful_supplied: false}
  - name: a doubtful output does not matter to an FSL site
    given: {data_use: output, basis: fsl, comparison: generation}
    expect: {doubtful_output: false}
  - name: a supplied comparison load is doubtful
    given: {data_use: supplied, basis: gld, comparison: supplied}
    expect: {doubtful_supplied: true}
  - name: a supplied comparison load does not matter to another method
    given: {data_use: supplied, basis: gld, comparison: cbl}
    expect: {doubtful_supplied: false}
  - name: a supplied comparison load does not matter to an FSL site
    given: {data_use: supplied, basis: fsl, comparison: supplied}
    expect: {doubtful_supplied: false}

  # Readings from other times
  - name: a comparison load uses a doubtful hour
    given: {data_use: comparison, doubtful_hours: HE15}
    expect: {doubtful_comparison: true, doubtful_wpl: false, zero_comparison_day: false}
  - name: a comparison load uses a day of zeros
    given: {data_use: comparison, zero_days: July 14}
    expect: {zero_comparison_day: true, zero_winter_peak_day: false, doubtful_comparison: false}
  - name: a WPL uses a doubtful hour
    given: {data_use: wpl, doubtful_hours: HE8}
    expect: {doubtful_wpl: true, doubtful_comparison: false, zero_winter_peak_day: false}
  - name: a WPL uses a day of zeros
    given: {data_use: wpl, zero_days: January 20}
    expect: {zero_winter_peak_day: true, zero_comparison_day: false, doubtful_wpl: false}

  # A run of zeros
  - name: a run is just long enough and just early enough
    given: &run {basis: fsl, zero_hours: 8, zero_hours_before: 4, zero_hours_during: 2, is_zero_all_day: false}
    expect: {zero_load: true}
  - name: a shorter run is no finding
    given: {<<: *run, zero_hours: 7}
    expect: {zero_load: false}
  - name: a site that shuts off shortly before the event is no finding
    given: {<<: *run, zero_hours_before: 3}
    expect: {zero_load: false}
  - name: zeros do not matter to a site that is not measured by its load
    given: {<<: *run, basis: generation_only}
    expect: {zero_load: false}
  - name: a day of zeros has an event in the small hours
    given: {<<: *run, zero_hours: 24, zero_hours_before: 2, is_zero_all_day: true}
    expect: {zero_load: true}
  - name: a site shuts off for an event that lasts all day
    given: {<<: *run, zero_hours: 24, zero_hours_before: 0, zero_hours_during: 24, is_zero_all_day: true}
    expect: {zero_load: false}
