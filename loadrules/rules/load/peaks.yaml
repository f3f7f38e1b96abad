# Unrestricted load, the five coincident peaks, and peak load contributions.
area: load
revisions: [38, 39]
cite: Manual 19, section 4.3, Peak Load Allocation (5CP)

subjects:
  layer: one of the amounts added to metered load
  summer: the summer's load
  peak: one of the five peaks
  customer: one customer's PLC
  scaling: one zone's scaling of PLCs

facts:
  metered_mw: {title: Metered load, unit: MW}
  addback_mw: {title: Load drop estimates, unit: MW}
  peak_shaving_mw: {title: Peak shaving, unit: MW}
  solar_mw: {title: Distributed solar output, unit: MW}
  storage_mw: {title: Battery discharge less charging, unit: MW}
  adjustment_mw: {title: Load adjustments, unit: MW}
  unmatched_hours: {title: Hours of the layer that have no metered load, kind: text}
  month: {title: Month}
  workday: {title: A weekday that is no NERC holiday, kind: flag}
  summer_hours_missing: {title: Summer hours with no load as read}
  first_missing: {title: The first of them, kind: text}
  zones_summed: {title: Zones added up to stand for the RTO}
  peak_faults: {title: What was wrong with the hour's data, kind: text}
  rto_mw: {title: The RTO's unrestricted load, unit: MW}
  load_kw: {title: The customer's metered load, unit: kW}
  loss_factor: {title: Loss factor}
  addback_kw: {title: "The customer's load drop, which includes losses", unit: kW}
  mean_kw: {title: The customer's mean unrestricted load at the peaks, unit: kW}
  peaks_metered: {title: Peaks at which the customer has meter data}
  normalized_mw: {title: The zone's weather-normalized peak, unit: MW}
  zone_mean_mw: {title: The zone's mean unrestricted load at the peaks, unit: MW}
  customers_kw: {title: Sum of the customers' mean loads, unit: kW}

parameters:
  peak_months: {title: Months of the 5CP, value: [6, 7, 8, 9]}
  peak_days:
    title: Peak days
    value: 5
    reading: They are five different days, June to September, not weekends or NERC holidays, on unrestricted load. Of equal hours or days, the earlier wins.
  lowest_scaling: {title: Lowest believable scaling factor, value: 0.5, cite: &slips "loadrules, a guard against slips"}
  highest_scaling: {title: Highest believable scaling factor, value: 2, cite: *slips}
  highest_loss_factor: {title: Highest believable loss factor, value: 1.5, cite: *slips}

formulas:
  unrestricted_mw:
    title: Unrestricted load
    cite: Manual 19, section 3.2, Dependent Variable
    unit: MW
    value: metered_mw + addback_mw + peak_shaving_mw + solar_mw + storage_mw + adjustment_mw
  is_eligible:
    title: The hour can be one of the peaks
    value: month in peak_months and workday
  share:
    title: The zone's share of the peak
    value: unrestricted_mw / rto_mw
  peak_kw:
    title: The customer's unrestricted load at one peak
    unit: kW
    value: max(load_kw, 0) * loss_factor + addback_kw
  scaling_factor:
    title: Scaling to the weather-normalized peak
    value: normalized_mw / first(zone_mean_mw, customers_kw / 1000)
  plc_kw:
    title: Peak load contribution
    unit: kW
    value: mean_kw * scaling_factor
    reading: >-
      The manual leaves the method to each EDC. Ours is the mean, over the peaks with data, of load with losses plus addbacks,
      scaled by the zone's weather-normalized peak over its mean at those peaks. Replace peak_kw, scaling_factor or plc_kw with your EDC's.

checks:
  layer_unmatched:
    title: Amounts with no metered load
    cite: *slips
    each: layer
    when: known(unmatched_hours)
    severity: warning
    message: There is no metered load for {unmatched_hours}, so the amounts there were not used.
    cure: Supply the load, or check the zone and times.
  summer_incomplete:
    title: Summer hours are missing
    each: summer
    when: summer_hours_missing > 0
    severity: warning
    message: "{summer_hours_missing} hours from June to September have no load, the first being {first_missing}. A peak may be among them."
    cure: Supply every hour, for every zone.
  zones_stand_in:
    title: The zones stand for the RTO
    each: summer
    when: zones_summed > 0
    severity: note
    message: There is no RTO load, so the peaks are those of the sum of the zones given, which number {zones_summed}.
    cure: For PJM's own peaks, supply the RTO's load or every zone's.
  peak_in_doubt:
    title: A peak rests on doubtful data
    each: peak
    when: known(peak_faults)
    severity: warning
    message: "This peak's hour has: {peak_faults}."
    cure: Check it against the source.
  loss_factor_range:
    title: Loss factor out of range
    cite: *slips
    each: customer
    when: loss_factor < 1 or loss_factor > highest_loss_factor
    severity: refusal
    field: loss_factor
    message: A loss factor of {loss_factor} is not from 1 to {highest_loss_factor}.
    cure: "Give it as a multiplier: 7% losses is 1.07."
  no_peak_data:
    title: No meter data at the peaks
    each: customer
    when: peaks_metered == 0
    severity: adverse
    message: It has no meter data at any peak, so it has no PLC.
    cure: Supply its data, or take the EDC's default for its class.
  some_peak_data:
    title: Meter data at only some peaks
    each: customer
    when: 0 < peaks_metered < peak_days
    severity: warning
    message: Its PLC rests on {peaks_metered} of the {peak_days} peaks.
    cure: Supply the other hours.
  no_normalized_peak:
    title: No weather-normalized peak
    each: scaling
    when: not known(normalized_mw)
    severity: refusal
    message: The zone has no weather-normalized peak.
    cure: Give it with --normalized-peak {zone}=MW.
  implausible_scaling:
    title: The scaling factor is far from 1
    cite: *slips
    each: scaling
    when: not lowest_scaling <= scaling_factor <= highest_scaling
    severity: refusal
    message: The PLCs would be scaled by {scaling_factor}.
    cure: If the customers are only part of the zone, give zones.csv from `load 5cp` with --zones. If not, check the peak's unit.

cases:
  - name: every layer is added
    given: {metered_mw: 1000, addback_mw: 1, peak_shaving_mw: 2, solar_mw: 4, storage_mw: -8, adjustment_mw: 16, rto_mw: 10150}
    expect: {unrestricted_mw: 1015, share: 0.1}
  - {name: a September workday is eligible, given: {month: 9, workday: true}, expect: {is_eligible: true}}
  - {name: a holiday is not, given: {month: 7, workday: false}, expect: {is_eligible: false}}
  - {name: nor is May, given: {month: 5, workday: true}, expect: {is_eligible: false}}
  - {name: losses apply to the load and not to the addback, given: {load_kw: 400, loss_factor: 1.07, addback_kw: 642}, expect: {peak_kw: 1070}}
  - {name: a PLC is scaled as its zone is, given: {mean_kw: 1000, normalized_mw: 8400, zone_mean_mw: 8000, customers_kw: 1000}, expect: {plc_kw: 1050}}
  - {name: a whole zone's PLCs add up to its peak, given: {mean_kw: 500, normalized_mw: 2.2, customers_kw: 2000}, expect: {plc_kw: 550, implausible_scaling: false}}
