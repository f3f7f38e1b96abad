# What is wrong with an hourly load series. The manual sets no tests, so these are ours.
area: load
revisions: [38, 39]
cite: loadrules, data quality

subjects:
  series: one zone's hourly load

facts:
  read_mw: {title: Load as read, unit: MW}
  run_mw: {title: Lowest load in a run of hours, unit: MW}
  run_high_mw: {title: Highest load in it, unit: MW}
  run_hours: {title: Length of the run, unit: hours}
  before_mw: {title: Load just before the run, unit: MW}
  after_mw: {title: Load just after it, unit: MW}
  usual_mw: {title: Median load of the surrounding weeks, unit: MW}
  same_hours: {title: Hours in a row with this same value, unit: hours}
  missing_hours: {title: Hours with no value, kind: text}
  repeated_hours: {title: Hours given twice with one value, kind: text}
  conflict_hours: {title: Hours given twice with different values, kind: text}
  spike_hours: {title: Spikes, kind: text}
  empty_hours: {title: Hours of zero or negative load, kind: text}
  partial_hours: {title: Hours before one of the zone's areas begins or after it ends, kind: text}
  stuck_hours: {title: Hours stuck at one value, kind: text}
  odd_hours: {title: Hours that stand out and were kept, kind: text}
  fine_hours: {title: Hours finer than the increment, kind: text}

parameters:
  spike_ratio:
    title: How far one hour must stand above both beside it to be a spike
    value: 1.15
    reading: A spike is judged by the jump into it and out of it, never by its height against earlier peaks, so a record that builds hour by hour is kept.
  run_ratio: {title: How far a run of hours must stand above both beside it to be a spike, value: 1.2}
  edge_ratio: {title: How far above its one neighbor an hour at a gap or an end is a spike, value: 1.24}
  usual_ratio: {title: Multiple of the surrounding median that no real load reaches, value: 4}
  odd_ratio: {title: How far an hour must stand above or below both beside it to be pointed out, value: 1.1}
  longest_run_hours:
    title: Longest run that is tested, or repaired
    value: 6
    unit: hours
    reading: A spike, a conflict, a load of zero or less, or a gap is replaced by a straight line between the good hours beside it. A longer one is left blank.
  usual_days: {title: Days over which the surrounding median is taken, value: 29, unit: days}
  stuck_after_hours: {title: Equal hours in a row that count as stuck, value: 6, unit: hours}
  repair_spikes: {title: Replace spikes, value: true}

formulas:
  is_spike:
    title: The run is a spike
    value: >
      run_mw > (spike_ratio if run_hours == 1 else run_ratio) * max(before_mw, after_mw) if known(before_mw) and known(after_mw)
      else run_mw > edge_ratio * first(before_mw, after_mw)
  is_odd:
    title: The hour stands out
    value: run_hours == 1 and (run_mw > odd_ratio * max(before_mw, after_mw) or run_high_mw * odd_ratio < min(before_mw, after_mw))
  is_absurd:
    title: The load is far above the usual
    value: read_mw > usual_ratio * usual_mw
  is_empty:
    title: The load is zero or less
    value: read_mw <= 0
  is_stuck:
    title: The value is stuck
    value: same_hours >= stuck_after_hours
  is_too_fine:
    title: The value is finer than Power Meter accepts
    cite: &specifications "Manual 19, section 2.2, Data Specifications"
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
    title: Hours are repeated
    each: series
    when: known(repeated_hours)
    severity: note
    message: The same value is given again for {repeated_hours}, and counts once.
    cure: None needed.
  conflicts:
    title: Hours have two values
    each: series
    when: known(conflict_hours)
    severity: adverse
    message: Different values are given for {conflict_hours}, and neither is used.
    cure: Keep the right one.
  spikes:
    title: Spikes
    each: series
    when: known(spike_hours)
    severity: adverse
    message: The load jumps and falls back in {spike_hours}. repairs.csv has each hour, as read and as used.
    cure: Correct the data. If it is real, say --set repair_spikes=false.
  no_load:
    title: Load of zero or less
    each: series
    when: known(empty_hours)
    severity: adverse
    message: The load is zero or less in {empty_hours}, and is not used.
    cure: Supply the real load.
  areas_change:
    title: The zone's areas change
    each: series
    when: known(partial_hours)
    severity: warning
    message: Not all of the zone's load areas are given for {partial_hours}, so the load there may be too low.
    cure: Unless an area joined or left the zone, supply every area for the whole period.
  stuck:
    title: Stuck values
    each: series
    when: known(stuck_hours)
    severity: warning
    message: The load does not move in {stuck_hours}. It is used as it stands.
    cure: Check the meter feed.
  stands_out:
    title: Hours that stand out
    each: series
    when: known(odd_hours)
    severity: warning
    message: The load stands out from the hours beside it in {odd_hours}. It is used as it stands.
    cure: Check them.
  too_fine:
    title: Values finer than Power Meter accepts
    cite: *specifications
    each: series
    when: known(fine_hours)
    severity: warning
    message: The load is not a multiple of {increment_mwh} MWh in {fine_hours}.
    cure: Round it before submitting.

cases:
  - {name: a quarter above both neighbors is a spike, given: {run_mw: 125, run_hours: 1, before_mw: 100, after_mw: 99}, expect: {is_spike: true}}
  - {name: a sharp morning peak is only pointed out, given: {run_mw: 111, run_hours: 1, before_mw: 100, after_mw: 99}, expect: {is_spike: false, is_odd: true}}
  - {name: a step up that stays is no spike, given: {run_mw: 150, run_hours: 1, before_mw: 100, after_mw: 149}, expect: {is_spike: false}}
  - {name: a run needs a larger jump, given: {run_mw: 118, run_hours: 3, before_mw: 100, after_mw: 100}, expect: {is_spike: false}}
  - {name: the last hour of a file can be a spike, given: {run_mw: 125, run_hours: 1, before_mw: 100}, expect: {is_spike: true}}
  - {name: a ten-thousandth is too fine, given: {read_mw: 10.0001}, expect: {is_too_fine: true, is_empty: false}}
  - {name: six equal hours are stuck, given: {same_hours: 6, read_mw: 0}, expect: {is_stuck: true, is_empty: true, is_too_fine: false}}
