# The load drop of one location in one hour.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Contractually Interruptible

subjects:
  hour: one location in one hour of an event
  response: one location in one event
  remedy: a row of the remedies

facts:
  metered_kw: {title: Metered load, unit: kW}
  estimate_kw: {title: Estimate of the load without the event, unit: kW}
  output_kw: {title: Generator output, unit: kW}
  remedy_kw: {title: Load reduction under an approved remedy, unit: kW}
  net_kw: {title: "The registration's credits in this hour, negative ones included", unit: kW}
  gross_kw: {title: The registration's positive credits in this hour, unit: kW}
  missing_hours: {title: Hours with missing meter data and no remedy, kind: text}
  uncompared_hours: {title: Hours with no comparison load, kind: text}
  export_hours: {title: Hours of export, kind: text}
  remedied_hours: {title: Hours valued by a remedy, kind: text}
  backward_hours: {title: Hours of negative generator output, kind: text}
  uncapped_hours: {title: Hours with no cap, kind: text}
  approved: {title: PJM approved the remedy, kind: flag}
  good_utility_practice: {title: Good Utility Practice was followed, kind: flag}
  no_edc_data: {title: The EDC has no interval data, kind: flag}
  action_verified: {title: Records show that the load reduction was carried out, kind: flag}
  malfunction_shown: {title: There is evidence that the meter malfunctioned, kind: flag}
  on_time: {title: The data submission deadline was met, kind: flag}
  comparable_conditions: {title: The other site or the separate test was comparable, kind: flag}
  remedy: {title: Kind of remedy, choices: [engineering_analysis, comparable_site, separate_test]}
  hours_lacking: {title: Hours under the remedy that lack meter data and are open to one}

parameters:
  export_as_zero:
    title: Export counts as no load
    value: true
    switch: true
    reading: Metered load below zero counts as zero. The other reading lets export add to the drop.
  net_within_registration:
    title: Net a registration's locations before the floor at zero
    value: false
    switch: true
    reading: A location's drop in an hour is never below zero, and is then summed. The other reading lets one location's excess load offset another's drop.

formulas:
  load_kw:
    title: Load
    unit: kW
    value: 0 if is_export and export_as_zero else metered_kw
  winter_cap_kw:
    title: Non-summer cap
    unit: kW
    value: wpl_kw * zwwaf * loss_factor
    revisions: [38, 39]
  cap_at_meter_kw:
    title: The cap as a metered load
    unit: kW
    value: cap_kw / loss_factor
  comparison_kw:
    title: Comparison load
    cite: Manual 19, Attachment A, Estimate of Comparison Load
    unit: kW
    value: blank if basis != 'gld' else generation_comparison_kw if comparison == 'generation' else estimate_kw
  generation_comparison_kw:
    title: Comparison load of a site with a generator
    cite: Manual 19, Attachment A, Generation
    unit: kW
    value: metered_kw + output_kw
    reading: With load data, the comparison load is the metered load plus the generator's output, and the cap applies.
  fsl_kw:
    title: Firm Service Level drop
    unit: kW
    value: cap_kw - load_kw * loss_factor
    reading: Load with losses must be strictly below the cap, so load at the cap earns nothing.
  gld_kw:
    title: Guaranteed Load Drop
    unit: kW
    value: min((comparison_kw - load_kw) * loss_factor, cap_kw - load_kw * loss_factor)
  prd_kw:
    title: PRD drop
    cite: Manual 19, Attachment A, Load Drop Estimates for PRD Customers
    unit: kW
    value: plc_kw - load_kw * loss_factor
    reading: Two formulas are printed. From revision 38 the one with the PLC applies, all year.
    by_revision:
      20: {value: blank, reading: ""}
      22: {value: expected_peak_kw - load_kw * loss_factor, reading: ""}
  generator_barred:
    title: The generator would have run anyway
    cite: Manual 19, Attachment A, Generation
    value: basis in ['gld', 'generation_only'] and comparison == 'generation' and not first(generator_otherwise_idle, true)
  is_measured:
    title: The formula has all its values
    value: known(formula_kw)
  data_missing:
    title: Meter data is missing
    cite: &missing "Manual 19, Attachment A, Missing Data"
    value: not known(output_kw) if basis == 'generation_only' else not known(metered_kw) or (basis == 'gld' and comparison == 'generation' and not known(output_kw))
    by_revision:
      20: &early_data_missing
        value: >
          false if basis == 'nominated' else not known(output_kw) if basis == 'generation_only'
          else not known(metered_kw) or (basis == 'gld' and comparison == 'generation' and not known(output_kw))
      22: *early_data_missing
  open_to_remedy:
    title: A remedy may supply the hour
    cite: *missing
    value: data_missing and reason in ['emergency', 'pre_emergency', 'test']
  is_remedied:
    title: A remedy supplies the hour
    cite: *missing
    value: open_to_remedy and known(remedy_kw)
  remedied_kw:
    title: Drop under a remedy
    cite: *missing
    unit: kW
    value: min(remedy_kw * loss_factor, first(cap_kw - first(load_kw, 0) * loss_factor, remedy_kw * loss_factor))
    reading: A remedy gives the reduction at the meter. Losses are added, and it cannot pass the cap, less any load that was metered.
  no_credit_kw:
    title: An hour that cannot be measured
    cite: *missing
    unit: kW
    value: 0
    reading: An hour with any interval missing, or whose comparison load cannot be formed, earns nothing. Nothing is interpolated.
  remedy_allowed:
    title: The remedy meets its conditions
    cite: *missing
    value: >
      approved and good_utility_practice and no_edc_data and action_verified and malfunction_shown and on_time
      and (remedy == 'engineering_analysis' or comparable_conditions)
  netted_kw:
    title: The location's part of the registration's net drop
    cite: Manual 19, Attachment A, General
    unit: kW
    value: credit_kw * max(net_kw, 0) / gross_kw if credit_kw > 0 else 0
    reading: PRD is summed to the registration before the floor at zero. The net is shared among the locations that dropped, pro rata.
  drop_kw:
    title: Recognized load drop
    unit: kW
    value: netted_kw if is_prd or (net_kw < gross_kw and net_within_registration) else max(credit_kw, 0)
    reading: The formula's value is reported as it is, but the recognized drop is never below zero.
  is_export:
    title: The site exported
    value: known(metered_kw) and metered_kw < 0
  is_uncapped:
    title: The cap is needed and not known
    value: not known(cap_kw) and basis != 'generation_only'
    by_revision:
      20: &early_is_uncapped
        value: not known(cap_kw) and basis in ['fsl', 'gld', 'prd']
      22: *early_is_uncapped
  is_uncompared:
    title: The comparison load cannot be formed
    value: basis == 'gld' and not data_missing and not known(comparison_kw)

tables:
  cap_kw:
    title: Cap
    unit: kW
    hit: unique
    inputs: [basis, season]
    rows:
      - {id: summer, when: {basis: [fsl, gld], season: summer}, then: plc_kw}
      - {id: non-summer, when: {basis: [fsl, gld], season: non_summer}, then: winter_cap_kw}
      - {id: prd, when: {basis: prd}, then: plc_kw}
      - {id: generator-alone, when: {basis: generation_only}, then: blank}
    by_revision:
      20:
        inputs: [basis]
        rows:
          - &all_year {id: all-year, when: {basis: [fsl, gld]}, then: plc_kw}
          - &uncapped {id: uncapped, when: {basis: [generation_only, nominated]}, then: blank}
          - {id: prd, when: {basis: prd}, then: plc_kw}
      22: {inputs: [basis], rows: [*all_year, *uncapped, {id: prd, when: {basis: prd}, then: expected_peak_kw}]}
  formula_kw:
    title: The formula's value
    unit: kW
    hit: unique
    inputs: [basis]
    rows:
      - &fsl {id: fsl, when: {basis: fsl}, then: fsl_kw}
      - &gld {id: gld, when: {basis: gld}, then: gld_kw}
      - &prd {id: prd, when: {basis: prd}, then: prd_kw}
      - &generator {id: generator-alone, when: {basis: generation_only}, then: output_kw * loss_factor}
    by_revision:
      20: &early_formula_kw
        rows: [*fsl, *gld, *prd, *generator, {id: nominated, when: {basis: nominated}, then: non_interval_kw}]
      22: *early_formula_kw
  credit_kw:
    title: Credit before the floor at zero
    cite: *missing
    unit: kW
    hit: first
    inputs: [generator_barred, is_measured, is_remedied]
    rows:
      - {id: generator-barred, when: {generator_barred: true}, then: 0}
      - {id: measured, when: {is_measured: true}, then: formula_kw}
      - {id: remedy, when: {is_remedied: true}, then: remedied_kw}
      - {id: unmeasured, then: no_credit_kw}

checks:
  no_wpl:
    title: No Winter Peak Load
    each: hour
    when: is_uncapped and season == 'non_summer' and not known(wpl_kw) and (required or counts_for_compliance)
    severity: refusal
    field: wpl_kw
    message: A non-summer event needs the Winter Peak Load, which is blank and could not be computed.
    cure: Give it, or name the five winter peak days with --winter-peaks and supply whole meter data for them.
    revisions: [38, 39]
  no_zwwaf:
    title: No ZWWAF
    each: hour
    when: is_uncapped and season == 'non_summer' and not known(zwwaf) and (required or counts_for_compliance)
    severity: refusal
    field: zwwaf
    message: A non-summer event needs the Zonal Winter Weather Adjustment Factor, which is blank.
    cure: Give the zone's factor for the delivery year.
    revisions: [38, 39]
  no_cap:
    title: No cap
    each: response
    when: known(uncapped_hours)
    severity: warning
    message: "No drop was worked out for {uncapped_hours}: the PLC, or the WPL or ZWWAF, is blank. No estimate is required there."
    cure: Give them, to see the drop.
  missing_data:
    title: Missing meter data
    cite: *missing
    each: response
    when: known(missing_hours)
    severity: adverse
    message: Load or generator data is missing in {missing_hours}, so no load reduction is recognized there.
    cure: Supply the missing intervals. If the meter malfunctioned, PJM may approve supporting analysis or a separate test; give it with --remedies.
  no_comparison_load:
    title: No comparison load
    cite: Manual 19, Attachment A, Estimate of Comparison Load
    each: response
    when: known(uncompared_hours)
    severity: adverse
    message: "The comparison load cannot be formed for {uncompared_hours}, so no load reduction is recognized there. The method takes {estimate_kw_basis}."
    cure: Supply the data that the method needs, or register another method.
  export:
    title: Export
    each: response
    when: known(export_hours)
    severity: warning
    message: The site exported in {export_hours}. The result depends on whether export counts as zero load, which is set to {export_as_zero}.
    cure: To see the other reading, change export_as_zero with --set.
  negative_output:
    title: Negative generator output
    cite: Manual 19, Attachment A, Generation
    each: response
    when: comparison == 'generation' and known(backward_hours)
    severity: warning
    message: The generator's output is negative in {backward_hours}, so it earns nothing there.
    cure: Give output as a positive number.
  remedied:
    title: A remedy was applied
    cite: *missing
    each: response
    when: known(remedied_hours)
    severity: note
    message: An approved remedy supplies the load reduction in {remedied_hours}.
    cure: None needed.
  remedy_refused:
    title: A remedy does not meet its conditions
    cite: *missing
    each: remedy
    when: not remedy_allowed
    severity: adverse
    message: >-
      The remedy was not applied. A blank counts as false: approved {approved}; good_utility_practice {good_utility_practice};
      no_edc_data {no_edc_data}; action_verified {action_verified}; malfunction_shown {malfunction_shown};
      on_time {on_time}; comparable_conditions {comparable_conditions}.
    cure: Each must be yes. An engineering analysis does not need the last.
  remedy_not_needed:
    title: A remedy for hours that are not missing
    cite: *missing
    each: remedy
    when: hours_lacking == 0
    severity: warning
    message: The remedy was not applied, because it covers no emergency or test hour that lacks meter data.
    cure: Remove it, or correct its event, location or hour.

cases:
  - name: an FSL site earns its PLC less its load with losses
    given: {basis: fsl, season: summer, plc_kw: 1070, metered_kw: 400, loss_factor: 1.07}
    expect: {cap_kw: 1070, formula_kw: 642, cap_at_meter_kw: 1000}
  - name: a site whose load with losses equals its PLC earns nothing
    given: {basis: gld, comparison: cbl, season: summer, plc_kw: 1070, metered_kw: 1000, estimate_kw: 1500, loss_factor: 1.07}
    expect: {formula_kw: 0}
  - name: in winter the cap is WPL times ZWWAF with losses
    given: {basis: fsl, season: non_summer, wpl_kw: 900, zwwaf: 1.02, metered_kw: 400, loss_factor: 1.07}
    expect: {cap_kw: 982.26, formula_kw: 554.26}
  - name: a GLD site earns its comparison load less its load
    given: {basis: gld, comparison: same_day, season: summer, plc_kw: 1200, metered_kw: 600, estimate_kw: 1000, loss_factor: 1.05}
    expect: {formula_kw: 420}
  - name: the cap binds a GLD site
    given: {basis: gld, comparison: same_day, season: non_summer, wpl_kw: 950, zwwaf: 1.02, metered_kw: 660, estimate_kw: 1000, loss_factor: 1.05}
    expect: {formula_kw: 324.45}
  - name: a negative result is reported and earns nothing
    given: {is_prd: false, basis: gld, comparison: same_day, season: summer, plc_kw: 800, metered_kw: 650, estimate_kw: 600, loss_factor: 1.05, net_kw: -52.5, gross_kw: 0}
    expect: {formula_kw: -52.5, drop_kw: 0}
  - {name: export counts as zero, given: {metered_kw: -50}, expect: {load_kw: 0, is_export: true}}
  - {name: or as it stands, set: {export_as_zero: false}, given: {metered_kw: -50}, expect: {load_kw: -50}}
  - name: with load data a generator's output is added to the load
    given: {basis: gld, comparison: generation, season: summer, plc_kw: 900, metered_kw: 600, output_kw: 400, loss_factor: 1.05}
    expect: {comparison_kw: 1000, formula_kw: 270}
  - name: without load data the drop is output with losses
    given: {basis: generation_only, comparison: generation, season: summer, output_kw: 400, loss_factor: 1.05}
    expect: {cap_kw: blank, credit_kw: 420}
  - name: a generator that would have run anyway earns nothing
    given: {basis: generation_only, comparison: generation, generator_otherwise_idle: false, output_kw: 400, loss_factor: 1.05}
    expect: {credit_kw: 0, generator_would_run: true}
  - name: PRD uses the PLC in winter too
    given: {basis: prd, season: non_summer, plc_kw: 1000, metered_kw: 500, loss_factor: 1.1}
    expect: {cap_kw: 1000, formula_kw: 450}
  - {name: PRD is netted within the registration, given: {is_prd: true, credit_kw: 300, net_kw: 200, gross_kw: 400}, expect: {drop_kw: 150}}
  - {name: a net below zero earns nothing, given: {is_prd: true, credit_kw: 300, net_kw: -1, gross_kw: 400}, expect: {drop_kw: 0}}
  - {name: other programs are not netted, given: {is_prd: false, credit_kw: 300, net_kw: 200, gross_kw: 400}, expect: {drop_kw: 300}}
  - name: unless the user takes that reading
    set: {net_within_registration: true}
    given: {is_prd: false, credit_kw: 300, net_kw: 200, gross_kw: 400}
    expect: {drop_kw: 150}
  - name: a missing hour earns nothing
    given: {basis: fsl, reason: emergency, season: summer, plc_kw: 1070, loss_factor: 1.07}
    expect: {formula_kw: blank, credit_kw: 0}
  - name: a remedy supplies a missing hour, with losses
    given: {basis: fsl, reason: test, season: summer, plc_kw: 1070, loss_factor: 1.07, remedy_kw: 500}
    expect: {credit_kw: 535}
  - name: a remedy cannot pass the cap
    given: {basis: fsl, reason: test, season: summer, plc_kw: 1070, loss_factor: 1.07, remedy_kw: 5000}
    expect: {credit_kw: 1070}
  - name: a remedy earns nothing where the metered load is above the cap
    given: {basis: gld, comparison: generation, reason: test, season: summer, plc_kw: 1000, metered_kw: 1200, loss_factor: 1, remedy_kw: 500}
    expect: {credit_kw: -200}
  - name: an economic event has no remedy
    given: {basis: fsl, reason: economic, season: summer, plc_kw: 1070, loss_factor: 1.07, remedy_kw: 500}
    expect: {credit_kw: 0}
  - name: an engineering analysis that meets every condition is allowed
    given: &allowed {remedy: engineering_analysis, approved: true, good_utility_practice: true, no_edc_data: true, action_verified: true, malfunction_shown: true, on_time: true, comparable_conditions: false}
    expect: {remedy_allowed: true}
  - {name: a separate test must be comparable, given: {<<: *allowed, remedy: separate_test}, expect: {remedy_refused: true}}
  - {name: PJM must approve a remedy, given: {<<: *allowed, approved: false}, expect: {remedy_allowed: false}}
  - {name: a remedy is barred where the EDC has data, given: {<<: *allowed, no_edc_data: false}, expect: {remedy_allowed: false}}
