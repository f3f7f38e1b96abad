# Customers' peak load contributions (PLCs), from their load at the five coincident peaks.
area: load
revisions: [38, 39]
cite: Manual 19, section 4.3, Peak Load Allocation (5CP)

subjects:
  customer_at_peak:
    title: One customer in the hour of one peak
    labels:
      location_id: {title: The customer's location}
      interval_end: {title: The end of the hour, kind: time}
    facts:
      load_kw: {title: The customer's metered load, unit: kW}
      loss_factor: {title: "Loss factor, as a multiplier"}
      addback_kw: {title: "The customer's load drop, which includes losses", unit: kW}
    results: [peak_kw]

  customer:
    title: One customer, over all the peaks
    findings_about: [location_id]
    labels:
      location_id: {title: The customer's location}
      place: {title: Where the customer's row stands in its file}
    borrows: [zone, loss_factor]
    facts:
      mean_kw: {title: The customer's mean unrestricted load at the peaks, unit: kW}
      peaks_metered: {title: Number of peaks at which the customer has meter data, unit: peaks}

  scaling:
    title: One zone, whose customers' loads are scaled to its weather-normalized peak
    findings_about: [zone]
    borrows: [zone]
    facts:
      normalized_mw: {title: The zone's weather-normalized peak, unit: MW}
      zone_mean_mw: {title: The zone's mean unrestricted load at the peaks, unit: MW}
      customers_kw: {title: Sum of the customers' mean loads, unit: kW}
    results: [scaling_factor]

  scaled_customer:
    title: One customer, with the scaling of its zone
    includes: [customer, scaling]
    carries: [scaling_factor]
    results: [plc_kw]

parameters:
  lowest_scaling:
    title: Lowest believable scaling factor
    cite: loadrules, a guard against slips
    value: 0.5
    kind: number
    minimum: 0
  highest_scaling:
    title: Highest believable scaling factor
    cite: loadrules, a guard against slips
    value: 2
    kind: number
    minimum: 0
  highest_loss_factor:
    title: Highest believable loss factor
    cite: loadrules, a guard against slips
    value: 1.5
    kind: number
    minimum: 0

formulas:
  # An hour in which the customer exports counts as no load.
  peak_kw:
    title: The customer's unrestricted load at one peak
    unit: kW
    value: max(load_kw, 0) * loss_factor + addback_kw
  # If the zone's mean is not given, the customers are taken to be the whole zone.
  scaling_factor:
    title: Scaling to the weather-normalized peak
    value: normalized_mw / first(zone_mean_mw, customers_kw / 1000)
  plc_kw:
    title: Peak load contribution
    unit: kW
    value: mean_kw * scaling_factor
    reading: >-
      The manual leaves the method to each EDC. Ours is the mean, over the peaks with data, of load with losses plus
      addbacks, scaled by the zone's weather-normalized peak over its mean at those peaks. Replace peak_kw,
      scaling_factor or plc_kw with your EDC's.

checks:
  loss_factor_range:
    title: Loss factor out of range
    cite: loadrules, a guard against slips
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
    cite: loadrules, a guard against slips
    each: scaling
    when: not lowest_scaling <= scaling_factor <= highest_scaling
    severity: refusal
    message: The PLCs would be scaled by {scaling_factor}.
    cure: >-
      If the customers are only part of the zone, give zones.csv from `load 5cp` with --zones. If not, check the peak's
      unit.

cases:
  - name: losses apply to the load and not to the addback
    given: {load_kw: 400, loss_factor: 1.07, addback_kw: 642}
    expect: {peak_kw: 1070}
  - name: an export is no load
    given: {load_kw: -400, loss_factor: 1.07, addback_kw: 642}
    expect: {peak_kw: 642}
  - name: a PLC is scaled as its zone is
    given: {mean_kw: 1000, normalized_mw: 8400, zone_mean_mw: 8000, customers_kw: 1000}
    expect: {plc_kw: 1050, no_normalized_peak: false}
  - name: a whole zone's PLCs add up to its peak
    given: {mean_kw: 500, normalized_mw: 2.2, customers_kw: 2000}
    expect: {plc_kw: 550}
  - name: a zone has no weather-normalized peak
    given: {customers_kw: 2000}
    expect: {no_normalized_peak: true}

  - {name: a loss factor may not be below 1, given: {loss_factor: 0.99}, expect: {loss_factor_range: true}}
  - {name: a loss factor may be 1, given: {loss_factor: 1}, expect: {loss_factor_range: false}}
  - {name: a loss factor may be 1.5, given: {loss_factor: 1.5}, expect: {loss_factor_range: false}}
  - {name: a loss factor may not be above 1.5, given: {loss_factor: 1.51}, expect: {loss_factor_range: true}}

  - {name: scaling may not be below 0.5, given: {scaling_factor: 0.49}, expect: {implausible_scaling: true}}
  - {name: scaling may be 0.5, given: {scaling_factor: 0.5}, expect: {implausible_scaling: false}}
  - {name: scaling may be 2, given: {scaling_factor: 2}, expect: {implausible_scaling: false}}
  - {name: scaling may not be above 2, given: {scaling_factor: 2.01}, expect: {implausible_scaling: true}}

  - {name: no peak was metered, given: {peaks_metered: 0}, expect: {no_peak_data: true, some_peak_data: false}}
  - {name: one peak was metered, given: {peaks_metered: 1}, expect: {no_peak_data: false, some_peak_data: true}}
  - {name: four peaks were metered, given: {peaks_metered: 4}, expect: {some_peak_data: true}}
  - {name: all five were metered, given: {peaks_metered: 5}, expect: {some_peak_data: false}}
