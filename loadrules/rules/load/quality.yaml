# What can be wrong with an hourly load series. The manual sets no tests, so these are ours.
area: load
revisions: [38, 39]
cite: loadrules, data quality

subjects:
  hour_as_read:
    title: One hour of one zone's load, before any repair
    labels:
      hour: {title: The hour's number, kind: whole}
    facts:
      read_mw: {title: Load as read, unit: MW}
      usual_mw: {title: Median load of the surrounding weeks, unit: MW}
      same_hours: {title: Hours in a row that have this same value, unit: hours}
    results: [is_empty, is_absurd, is_stuck, is_too_fine]

  run:
    title: One or more hours in a row that are all above, or all below, the hours on either side
    facts:
      run_mw: {title: Lowest load in the run, unit: MW}
      run_high_mw: {title: Highest load in the run, unit: MW}
      run_hours: {title: Length of the run, unit: hours}
      before_mw: {title: Load in the hour before the run, unit: MW}
      after_mw: {title: Load in the hour after the run, unit: MW}
    results: [is_spike, is_odd]

  series:
    title: One zone's hourly load, with the hours that have each fault listed in words
    findings_about: [subject]
    labels:
      subject: {title: The zone}
    facts:
      missing_hours: {title: Hours with no value, kind: text}
      repeated_hours: {title: Hours given twice with one value, kind: text}
      conflict_hours: {title: Hours given twice with different values, kind: text}
      spike_hours: {title: Hours in a spike, kind: text}
      empty_hours: {title: Hours of zero or negative load, kind: text}
      partial_hours: {title: Hours before one of the zone's areas begins or after it ends, kind: text}
      stuck_hours: {title: Hours stuck at one value, kind: text}
      odd_hours: {title: Hours that stand out and were kept, kind: text}
      fine_hours: {title: Hours with more decimals than Power Meter accepts, kind: text}

parameters:
  spike_ratio:
    title: A single hour is a spike above this multiple of the hours on both sides
    value: 1.15
    kind: number
    minimum: 0
    reading: >-
      A spike is judged by the jump into it and out of it, never by its height against earlier peaks, so a record that
      builds hour by hour is kept.
  run_ratio:
    title: A run of several hours is a spike above this multiple of the hours on both sides
    value: 1.2
    kind: number
    minimum: 0
  edge_ratio:
    title: Beside a gap or an end of the data, a run is a spike above this multiple of its one neighbor
    value: 1.24
    kind: number
    minimum: 0
  usual_ratio:
    title: Any hour is a spike above this multiple of the surrounding weeks' median
    value: 4
    kind: number
    minimum: 0
  odd_ratio:
    title: An hour is pointed out if it is above, or below, the hours on both sides by more than this ratio
    value: 1.1
    kind: number
    minimum: 0
  least_jump_mw:
    title: A run is no spike, and does not stand out, unless it is more than this far from the hours beside it
    value: 25
    unit: MW
    kind: number
    minimum: 0
    # In PJM's metered load for November 2019, OVEC runs near 50 MW and moves by up to 18 MW in an hour.
  longest_run_hours:
    title: Longest run of hours that is tested for a spike, or repaired
    value: 6
    unit: hours
    kind: whole number
    minimum: 1
    maximum: 1000
    reading: >-
      A spike, a conflict, a load of zero or less, or a gap is replaced by a straight line between the good hours beside
      it. A longer one is left blank.
  usual_days:
    title: Days over which the surrounding median is taken
    value: 29
    unit: days
    kind: whole number
    minimum: 1
    maximum: 1000
  stuck_after_hours:
    title: Equal hours in a row that count as stuck
    value: 6
    unit: hours
    kind: number
    minimum: 0
  repair_spikes:
    title: Whether spikes are replaced, and not only reported
    value: true
    kind: flag

formulas:
  higher_neighbor_mw:
    title: The higher of the loads beside the run, or the only one
    unit: MW
    value: max(before_mw, after_mw) if known(before_mw) and known(after_mw) else first(before_mw, after_mw)
  spike_threshold_mw:
    title: Threshold above which a run of high hours counts as a spike
    unit: MW
    # - Beside a gap or an end of the data, the run has only one neighbor, and is measured against that.
    # - A single hour is measured against the higher of its two neighbors.
    # - So is a run of several hours, with a ratio of its own.
    value: >-
      (edge_ratio * higher_neighbor_mw) if not (known(before_mw) and known(after_mw))
      else (spike_ratio * higher_neighbor_mw) if run_hours == 1
      else (run_ratio * higher_neighbor_mw)
  is_spike:
    title: Whether the run is a spike
    value: run_mw > spike_threshold_mw and run_mw - higher_neighbor_mw > least_jump_mw
  is_well_above:
    title: Whether the run is well above the higher of its two neighbors
    value: run_mw > odd_ratio * max(before_mw, after_mw) and run_mw - max(before_mw, after_mw) > least_jump_mw
  is_well_below:
    title: Whether the run is well below the lower of its two neighbors
    value: >-
      run_high_mw * odd_ratio < min(before_mw, after_mw)
      and min(before_mw, after_mw) - run_high_mw > least_jump_mw
  is_odd:
    title: Whether the hour stands out, above or below the hours on both sides
    value: run_hours == 1 and (is_well_above or is_well_below)
  is_absurd:
    title: Whether the load is far above the usual
    value: read_mw > usual_ratio * usual_mw
  is_empty:
    title: Whether the load is zero or less
    value: read_mw <= 0
  is_stuck:
    title: Whether the value is stuck
    value: same_hours >= stuck_after_hours
  is_too_fine:
    title: Whether the value has more decimals than Power Meter accepts
    cite: Manual 19, section 2.2, Data Specifications
    value: round(read_mw / increment_mwh) * increment_mwh != read_mw

checks:
  gaps:
    title: Hours are missing
    each: series
    when: known(missing_hours)
    severity: warning
    message: There is no load for {missing_hours}.
    cure: Supply them. repairs.csv lists any that were filled.

  repeats:
    title: Some hours are given twice, with the same value
    each: series
    when: known(repeated_hours)
    severity: note
    message: The same value is given again for {repeated_hours}, and counts once.
    cure: None needed.

  conflicts:
    title: Some hours are given twice, with different values
    each: series
    when: known(conflict_hours)
    severity: adverse
    message: Different values are given for {conflict_hours}, and neither is used.
    cure: Keep the right one.

  spikes:
    title: The load has spikes
    each: series
    when: known(spike_hours)
    severity: adverse
    message: The load jumps and falls back in {spike_hours}. repairs.csv has each hour, as read and as used.
    cure: Correct the data. If it is real, say --set repair_spikes=false.

  no_load:
    title: The load is zero or less in some hours
    each: series
    when: known(empty_hours)
    severity: adverse
    message: The load is zero or less in {empty_hours}, and is not used.
    cure: Supply the real load.

  areas_change:
    title: Some hours lack one of the zone's load areas
    each: series
    when: known(partial_hours)
    severity: warning
    message: Not all of the zone's load areas are given for {partial_hours}, so the load there may be too low.
    cure: Unless an area joined or left the zone, supply every area for the whole period.

  stuck:
    title: The load is stuck at one value
    each: series
    when: known(stuck_hours)
    severity: warning
    message: The load does not move in {stuck_hours}. It is used as it stands.
    cure: Check the meter feed.

  stands_out:
    title: Some hours stand out from those beside them
    each: series
    when: known(odd_hours)
    severity: warning
    message: The load stands out from the hours beside it in {odd_hours}. It is used as it stands.
    cure: Check them.

  too_fine:
    title: Some values have more decimals than Power Meter accepts
    cite: Manual 19, section 2.2, Data Specifications
    each: series
    when: known(fine_hours)
    severity: warning
    message: The load is not a multiple of {increment_mwh} MWh in {fine_hours}.
    cure: Round it before submitting.

cases:
  - name: 15% above the higher neighbor is no spike
    given: {run_hours: 1, run_mw: 1150, before_mw: 1000, after_mw: 900}
    expect: {is_spike: false}
  - name: any more is a spike
    given: {run_hours: 1, run_mw: 1151, before_mw: 900, after_mw: 1000}
    expect: {is_spike: true}
  - name: a step up that stays is no spike
    given: {run_hours: 1, run_mw: 1500, before_mw: 1000, after_mw: 1490}
    expect: {is_spike: false}
  - name: a run of hours may be 20% above the higher neighbor
    given: {run_hours: 2, run_mw: 1200, before_mw: 1000, after_mw: 900}
    expect: {is_spike: false, is_odd: false}
  - name: a higher run is a spike
    given: {run_hours: 3, run_mw: 1201, before_mw: 1000, after_mw: 1000}
    expect: {is_spike: true}
  - name: the first hour of a file may be 24% above the second
    given: {run_hours: 1, run_mw: 1240, after_mw: 1000}
    expect: {is_spike: false}
  - name: the last hour of a file can be a spike
    given: {run_hours: 1, run_mw: 1241, before_mw: 1000}
    expect: {is_spike: true}

  - name: a sharp morning peak is only pointed out
    given: {run_hours: 1, run_mw: 1110, run_high_mw: 1110, before_mw: 1000, after_mw: 990}
    expect: {is_spike: false, is_odd: true}
  - name: 10% above the higher neighbor does not stand out
    given: {run_hours: 1, run_mw: 1100, run_high_mw: 1100, before_mw: 1000, after_mw: 900}
    expect: {is_odd: false}
  - name: nor does a dip with its lower neighbor 10% above it
    given: {run_hours: 1, run_mw: 1000, run_high_mw: 1000, before_mw: 1100, after_mw: 1200}
    expect: {is_odd: false}
  - name: a deeper dip stands out
    given: {run_hours: 1, run_mw: 1000, run_high_mw: 1000, before_mw: 1101, after_mw: 1200}
    expect: {is_odd: true}

  - name: in a small zone, a jump of 25 MW is neither a spike nor odd
    given: {run_hours: 1, run_mw: 75, run_high_mw: 75, before_mw: 50, after_mw: 40}
    expect: {is_spike: false, is_odd: false}
  - name: a larger jump is both
    given: {run_hours: 1, run_mw: 75.1, run_high_mw: 75.1, before_mw: 50, after_mw: 40}
    expect: {is_spike: true, is_odd: true}
  - name: in a small zone, a dip of 25 MW does not stand out
    given: {run_hours: 1, run_mw: 25, run_high_mw: 25, before_mw: 50, after_mw: 60}
    expect: {is_odd: false}
  - name: a dip of more than 25 MW does
    given: {run_hours: 1, run_mw: 24.9, run_high_mw: 24.9, before_mw: 50, after_mw: 60}
    expect: {is_odd: true}

  - name: four times the usual load is not absurd
    given: {read_mw: 400, usual_mw: 100}
    expect: {is_absurd: false}
  - name: more than four times is
    given: {read_mw: 400.1, usual_mw: 100}
    expect: {is_absurd: true}
  - name: a thousandth of a MW is load, and Power Meter accepts it
    given: {read_mw: 0.001}
    expect: {is_empty: false, is_too_fine: false}
  - name: a ten-thousandth is too fine
    given: {read_mw: 10.0001}
    expect: {is_too_fine: true}
  - name: zero is no load
    given: {read_mw: 0}
    expect: {is_empty: true}
  - name: five equal hours are not stuck
    given: {same_hours: 5}
    expect: {is_stuck: false}
  - name: six equal hours are stuck
    given: {same_hours: 6}
    expect: {is_stuck: true}

  - name: a sound series has no finding
    expect:
      gaps: false
      repeats: false
      conflicts: false
      spikes: false
      no_load: false
      areas_change: false
      stuck: false
      stands_out: false
      too_fine: false
  - name: hours that are missing, repeated or in conflict
    given: {missing_hours: HE1, repeated_hours: HE2, conflict_hours: HE3}
    expect: {gaps: true, repeats: true, conflicts: true}
  - name: hours that cannot be the zone's real load
    given: {spike_hours: HE1, empty_hours: HE2, partial_hours: HE3}
    expect: {spikes: true, no_load: true, areas_change: true}
  - name: hours that are in doubt but kept
    given: {stuck_hours: HE1, odd_hours: HE2, fine_hours: HE3}
    expect: {stuck: true, stands_out: true, too_fine: true}
