# What a registration and an event state, and what must hold of them.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Contractually Interruptible

subjects:
  location: a row of the registrations
  registration: a registration, with its locations summed
  event: a row of the events
  offer: a PRD registration whose dispatch comes from prices
  portfolio: the whole run

facts:
  zone: {title: Zone, kind: text}
  program:
    title: Program
    choices: [emergency_full, emergency_capacity_only, emergency_energy_only, economic, prd, prd_energy_only, ilr]
  method: {title: Measurement method, choices: [fsl, gld, non_interval]}
  comparison:
    title: Source of the comparison load
    choices: [none, comparable_day, same_day, cbl, regression, generation, supplied]
  product:
    title: Capacity product
    choices: [capacity_performance, summer_period, annual, base, extended_summer, limited]
  plc_kw: {title: Peak load contribution (PLC), unit: kW}
  wpl_kw: {title: Winter Peak Load (WPL), unit: kW}
  zwwaf: {title: Zonal Winter Weather Adjustment Factor}
  loss_factor: {title: Loss factor}
  committed_kw: {title: The location's share of the commitment, unit: kW}
  winter_committed_kw: {title: The location's share of the non-summer commitment, unit: kW}
  firm_level_kw: {title: Firm service level, unit: kW}
  guaranteed_drop_kw: {title: Guaranteed load drop at the meter, unit: kW}
  generator_otherwise_idle: {title: Declared that the generator would not have run anyway, kind: flag}
  non_retail_btmg: {title: Non-retail behind-the-meter generation, kind: flag}
  has_load_data: {title: The location has meter data, kind: flag}
  zone_assumed: {title: The meter's times were taken for Eastern without anyone saying so, kind: flag}
  total_committed_kw: {title: The registration's commitment, unit: kW}
  total_nominated_kw: {title: The registration's nominated value, unit: kW}
  reason:
    title: Reason for the load drop
    choices: [emergency, pre_emergency, test, economic, edc_initiated, csp_initiated, prd_dispatch]
  settled: {title: The economic event was settled, kind: flag}
  bonus_mw: {title: Bonus MW received, unit: MW}
  event_minutes: {title: Length of the event, unit: minutes}
  notice_minutes: {title: Time from notification to the start, unit: minutes}
  registrations_called: {title: Registrations that the event applies to}
  names_registration: {title: The event names one registration, kind: flag}
  prices_unused: {title: There are prices and no PRD registration, kind: flag}
  unpriced_hours: {title: Hours beside a dispatch that have no price, kind: text}
  unregistered: {title: Locations with meter data and no registration, kind: text}
  delivery_years: {title: Delivery years in which the events fall}

parameters:
  highest_loss_factor: {title: Highest believable loss factor, value: 1.5, cite: "loadrules, a guard against slips"}
  lowest_zwwaf: {title: Lowest believable ZWWAF, value: 0.5, cite: "loadrules, a guard against slips"}
  highest_zwwaf: {title: Highest believable ZWWAF, value: 2, cite: "loadrules, a guard against slips"}
  longest_event_hours: {title: Longest believable event, value: 168, unit: hours, cite: "loadrules, a guard against slips"}
  load_data_above_kw: {title: PLC above which load data is expected beside generation data, value: 500, unit: kW}

formulas:
  is_prd:
    title: Price Responsive Demand
    cite: Manual 19, Attachment A, Load Drop Estimates for PRD Customers
    value: program in ['prd', 'prd_energy_only']
  nominated_kw:
    title: Nominated value
    cite: Manual 18, nominated value of a Demand Resource
    unit: kW
    value: >
      min(first(guaranteed_drop_kw * loss_factor, plc_kw), plc_kw) if basis in ['gld', 'generation_only']
      else plc_kw - first(firm_level_kw, 0) * loss_factor
    reading: With no firm level or guaranteed drop given, the commitment is checked against the PLC, the most that can be nominated.
    by_revision:
      20: &early_nominated_kw
        value: >
          first(nominated_load_kw * loss_factor, committed_kw) if basis == 'nominated'
          else min(first(guaranteed_drop_kw * loss_factor, plc_kw), plc_kw) if basis in ['gld', 'generation_only']
          else plc_kw - first(firm_level_kw, 0) * loss_factor
      22: *early_nominated_kw

tables:
  basis:
    title: Which formula measures the location
    hit: first
    inputs: [is_prd, method, comparison, has_load_data]
    choices: [prd, fsl, gld, generation_only]
    reading: A non-interval location's meter data is the population's, from Attachment C. It is measured as GLD if it names a comparison load, and as FSL if not.
    rows:
      - &prd {id: prd, when: {is_prd: true}, then: prd}
      - &fsl {id: fsl, when: {method: fsl}, then: fsl}
      - {id: sampled-fsl, when: {method: non_interval, comparison: none}, then: fsl}
      - &generator {id: generator-alone, when: {comparison: generation, has_load_data: false}, then: generation_only}
      - &gld {id: gld, then: gld}
    by_revision:
      20: &early_basis
        choices: [prd, fsl, gld, generation_only, nominated]
        reading: ""
        rows: [*prd, *fsl, {id: nominated, when: {method: non_interval}, then: nominated}, *generator, *gld]
      22: *early_basis

checks:
  loss_factor_range:
    title: Loss factor out of range
    each: location
    when: loss_factor < 1 or loss_factor > highest_loss_factor
    severity: refusal
    field: loss_factor
    message: A loss factor of {loss_factor} is not from 1 to {highest_loss_factor}.
    cure: "Give it as a multiplier: 7% losses is 1.07."
  zwwaf_range:
    title: ZWWAF out of range
    each: location
    when: zwwaf < lowest_zwwaf or zwwaf > highest_zwwaf
    severity: refusal
    field: zwwaf
    message: A ZWWAF of {zwwaf} is not from {lowest_zwwaf} to {highest_zwwaf}.
    cure: Give it as a multiplier, such as 1.02.
  no_comparison:
    title: GLD without a comparison load
    each: location
    when: basis == 'gld' and comparison == 'none'
    severity: refusal
    field: comparison
    message: A GLD location needs a comparison load.
    cure: "Use one of: comparable_day, same_day, cbl, regression, generation, supplied."
  no_plc:
    title: No PLC
    each: location
    when: not known(plc_kw) and program != 'economic'
    severity: refusal
    field: plc_kw
    message: The PLC is blank.
    cure: Give the peak load contribution for the delivery year, in kW.
    by_revision:
      20: &early_no_plc
        when: not known(plc_kw) and program != 'economic' and basis != 'nominated'
      22: *early_no_plc
  comparison_unused:
    title: Comparison load not used
    each: location
    when: basis in ['fsl', 'prd'] and comparison != 'none'
    severity: note
    message: The comparison load ({comparison}) plays no part, because this location is measured against its cap alone.
    cure: If it is a Guaranteed Load Drop, set its method to gld.
  no_meter_data:
    title: No meter data
    cite: Manual 19, Attachment A, Missing Data
    each: location
    when: not has_load_data and basis != 'generation_only'
    severity: warning
    message: The meter files have no data for this location, so its hours earn nothing.
    cure: Add its data under the same location_id. A file with no location column takes the file's name.
    by_revision:
      20: &early_no_meter_data
        when: not has_load_data and basis in ['fsl', 'gld', 'prd']
      22: *early_no_meter_data
  central_time:
    title: Central time taken for Eastern
    cite: loadrules, Input files
    each: location
    when: zone == 'COMED' and zone_assumed
    severity: warning
    message: ComEd's customers keep Central time, but this meter's times were read as Eastern.
    cure: Say which they are with --meter-timezone central or --meter-timezone eastern.
  load_data_expected:
    title: Generation without load data
    each: location
    when: basis == 'generation_only' and plc_kw > load_data_above_kw
    severity: warning
    message: The drop rests on generator output alone, but load data is expected where the PLC ({plc_kw} kW) is above {load_data_above_kw} kW.
    cure: Supply the location's interval load data.
  generator_undeclared:
    title: No declaration for the generator
    cite: Manual 19, Attachment A, Generation
    each: location
    when: basis in ['gld', 'generation_only'] and comparison == 'generation' and not known(generator_otherwise_idle)
    severity: warning
    message: Nobody has declared that the generator would not have run anyway. The figures are provisional.
    cure: Put yes in the column generator_otherwise_idle, if that is so.
  generator_would_run:
    title: The generator would have run anyway
    cite: Manual 19, Attachment A, Generation
    each: location
    when: generator_barred
    severity: adverse
    message: The generator would have run anyway, so its output earns nothing.
    cure: Register another comparison load.
  ilr_ended:
    title: ILR no longer exists
    cite: Manual 19, Attachment A, Requirements for Production of Load Drop Estimates
    each: location
    when: program == 'ilr'
    severity: warning
    message: This revision has no Interruptible Load for Reliability, so nothing is assessed or added back.
    cure: Give the program in which the location is now registered.
    revisions: [22, 38, 39]
  non_retail:
    title: Non-retail behind-the-meter generation
    cite: Manual 19, Attachment A, General
    each: location
    when: non_retail_btmg
    severity: note
    message: This is non-retail behind-the-meter generation, measured under the same rules as any other location.
    cure: None needed.
  over_committed:
    title: Commitment above the nominated value
    cite: Manual 18, nominated value of a Demand Resource
    each: registration
    when: total_committed_kw > total_nominated_kw
    severity: warning
    message: The commitment of {total_committed_kw} kW is above the nominated value of {total_nominated_kw} kW.
    cure: Lower the commitment to {total_nominated_kw} kW, or add locations.
  winter_over_committed:
    title: Winter commitment above the cap
    cite: Manual 18, nominated value of a Demand Resource
    each: location
    when: not is_prd and winter_committed_kw > winter_cap_kw
    severity: warning
    message: The non-summer commitment of {winter_committed_kw} kW is above the non-summer cap of {winter_cap_kw} kW.
    cure: Lower it, or check the WPL.
    revisions: [38, 39]
  high_firm_level:
    title: Firm level above the PLC
    cite: Manual 18, nominated value of a Demand Resource
    each: location
    when: firm_level_kw * loss_factor > plc_kw
    severity: warning
    message: The firm level of {firm_level_kw} kW, with losses, is above the PLC of {plc_kw} kW.
    cure: Check both.
  zonal_bonus:
    title: Bonus MW for a whole zone
    cite: Manual 19, Attachment A, Requirements for Production of Load Drop Estimates
    each: event
    when: received_bonus and not names_registration and registrations_called > 1
    severity: warning
    message: The event gives Bonus MW and names no registration, so every registration in {zone} is taken to have received some.
    cure: Put bonus_mw on a row of its own for each registration that did.
    revisions: [38, 39]
  unpriced:
    title: Prices are missing beside a dispatch
    cite: Manual 19, Attachment A, General
    each: offer
    when: known(unpriced_hours)
    severity: warning
    message: There is no price for {unpriced_hours}, which is taken as not dispatched.
    cure: Supply the prices for whole days.
  prices_not_used:
    title: Prices with no PRD
    cite: loadrules, a guard against slips
    each: portfolio
    when: prices_unused
    severity: warning
    message: The prices were not used, because no registration is PRD.
    cure: Check the column program.
  backward_event:
    title: An end before its start
    cite: loadrules, a guard against slips
    each: event
    when: event_minutes <= 0
    severity: refusal
    field: end
    message: The event does not end after it starts.
    cure: Correct the times. An event past midnight ends on the next date.
  endless_event:
    title: An event too long to believe
    cite: loadrules, a guard against slips
    each: event
    when: event_minutes > longest_event_hours * 60
    severity: refusal
    field: end
    message: The event lasts more than {longest_event_hours} hours.
    cure: Correct the dates, or raise the limit with --set longest_event_hours=N.
  late_notice:
    title: Notification after the start
    cite: loadrules, a guard against slips
    each: event
    when: notice_minutes < 0
    severity: refusal
    field: notified_at
    message: The notification comes after the start.
    cure: Correct the time, or leave it blank.
  settlement_unknown:
    title: Settlement not stated
    cite: Manual 19, Attachment A, Requirements for Production of Load Drop Estimates
    each: event
    when: reason == 'economic' and not known(settled)
    severity: warning
    message: The economic event does not say whether it was settled. It is taken as not settled, so nothing is added back.
    cure: Put yes or no in the column settled.
  nobody_called:
    title: An event that applies to nobody
    cite: loadrules, a guard against slips
    each: event
    when: registrations_called == 0
    severity: warning
    message: No registration is in {zone}, so the event applies to none.
    cure: Check the zone.
  unregistered_data:
    title: Meter data with no registration
    cite: loadrules, a guard against slips
    each: portfolio
    when: known(unregistered)
    severity: note
    message: "There is meter data for locations with no registration, which was not used: {unregistered}."
    cure: If they should count, register them under the same location_id.
  several_delivery_years:
    title: Events in several delivery years
    each: portfolio
    when: delivery_years > 1
    severity: warning
    message: The events fall in {delivery_years} delivery years, but each location has one PLC and one commitment.
    cure: Run each delivery year with its own registrations.

cases:
  - name: an FSL nominates its PLC less its firm level with losses
    given: {program: emergency_full, method: fsl, plc_kw: 1070, firm_level_kw: 400, loss_factor: 1.07}
    expect: {basis: fsl, nominated_kw: 642, loss_factor_range: false}
  - name: a GLD nominates its guaranteed drop with losses
    given: {program: emergency_full, method: gld, comparison: cbl, plc_kw: 1200, guaranteed_drop_kw: 300, loss_factor: 1.05}
    expect: {basis: gld, nominated_kw: 315, no_comparison: false}
  - name: a GLD cannot nominate more than its PLC
    given: {program: emergency_full, method: gld, comparison: cbl, plc_kw: 300, guaranteed_drop_kw: 300, loss_factor: 1.05}
    expect: {nominated_kw: 300}
  - {name: a loss factor of 7 is refused, given: {loss_factor: 7}, expect: {loss_factor_range: true}}
  - {name: a loss factor of 0.07 is refused, given: {loss_factor: 0.07}, expect: {loss_factor_range: true}}
  - {name: no losses is a loss factor, given: {loss_factor: 1, zwwaf: 1.02}, expect: {loss_factor_range: false, zwwaf_range: false}}
  - {name: a ZWWAF typed as a percentage is refused, given: {zwwaf: 102}, expect: {zwwaf_range: true}}
  - name: a sampled registration with no comparison load is measured as FSL
    given: {program: emergency_full, method: non_interval, comparison: none}
    expect: {basis: fsl}
  - name: a generator alone needs no load data at 500 kW
    given: {program: emergency_full, method: gld, comparison: generation, has_load_data: false, plc_kw: 500}
    expect: {basis: generation_only, load_data_expected: false, no_meter_data: false, generator_undeclared: true}
  - name: load data is expected above 500 kW
    given: {program: emergency_full, method: gld, comparison: generation, has_load_data: false, plc_kw: 500.001}
    expect: {load_data_expected: true}
  - {name: a commitment may equal the nominated value, given: {total_committed_kw: 642, total_nominated_kw: 642}, expect: {over_committed: false}}
  - {name: a commitment may not pass it, given: {total_committed_kw: 643, total_nominated_kw: 642}, expect: {over_committed: true}}
  - {name: an event must have a length, given: {event_minutes: 0, notice_minutes: 0}, expect: {backward_event: true, late_notice: false}}
