# When other registrations may stand in for some that could not respond to a dispatch.
area: settle
revisions: [38, 39]
cite: Manual 18, section 8.6

subjects:
  substitution:
    title: Some registrations that did not perform on one day, with all those that stand in for them
    findings_about: [substitution]
    labels:
      substitution: {title: "Who stands in for whom, and on which day"}
    facts:
      involves_set_aside: {title: One of the registrations was set aside for faulty input, kind: flag}
      involves_prd: {title: One of the registrations is Price Responsive Demand (PRD), kind: flag}
      shares_product: {title: A substitute has the same product as a registration that it covers, kind: flag}
      same_area: {title: Every substitute is in a zone that the same dispatch names, kind: flag}
      same_lead_time: {title: All the registrations have the same lead time, kind: flag}
      was_assessed: {title: The registrations that did not perform were assessed in a PAI that day, kind: flag}
      substitute_assessed: {title: A substitute is itself assessed in one of those hours, kind: flag}
      substitutes_registered: {title: Every substitute is registered on that day, kind: flag}
      lacking_winter_data: {title: "In winter, the substitutes that have no Winter Peak Load or no ZWWAF", kind: text}
      covered_value_kw: {title: Nominated value of the registrations that did not perform, unit: kW}
      substitute_value_kw: {title: Nominated value of the substitutes, unit: kW}
      days_to_name: {title: "Time from the day of the PAI to the day on which the substitutes were named, if given", unit: days}
      lacks_a_time: {title: Some row does not say when its substitute was named, kind: flag}
    results: [substitution_is_allowed]

parameters:
  substitute_tolerance_share:
    title: Share by which the substitutes' nominated value may differ
    kind: number
    minimum: 0
    value: 0.25
  substitute_tolerance_kw:
    title: Amount by which the substitutes' nominated value may differ instead
    kind: number
    minimum: 0
    unit: kW
    value: 500

formulas:
  is_comparable:
    title: Whether the two nominated values are comparable
    value: >-
      abs(substitute_value_kw - covered_value_kw)
      <= max(substitute_tolerance_share * covered_value_kw, substitute_tolerance_kw)
  substitution_bar:
    title: What keeps the substitution from counting, if anything does
    value: >-
      'one of its registrations was set aside for faulty input' if involves_set_aside
      else 'only a Demand Resource may have a substitute, or be one' if involves_prd
      else 'the registrations that it covers were not assessed in a PAI on that day' if not was_assessed
      else 'a substitute must be of another product' if shares_product
      else 'a substitute must be in the area that was dispatched' if not same_area
      else 'a substitute must have the same lead time' if not same_lead_time
      else 'a substitute must be registered on that day' if not substitutes_registered
      else 'in winter a substitute must have winter data' if known(lacking_winter_data)
      else 'a substitute was itself assessed then, and its drop cannot count twice' if substitute_assessed
      else 'the nominated values are too far apart' if not is_comparable
      else 'the substitutes were named after the day of the PAI' if first(days_to_name, 0) > 0
      else blank
  substitution_is_allowed:
    title: Whether the substitution counts
    value: not known(substitution_bar)
    reading: >-
      Substitutes that cover several registrations are shared among them by nominated value. A substitute that is itself
      assessed in the same hours is not accepted. A location that gives no firm level or guaranteed drop is taken to
      nominate its whole PLC, or in winter its whole cap. A Winter Peak Load that is computed counts as winter data.

checks:
  substitution_refused:
    title: A substitution does not count
    each: substitution
    when: not substitution_is_allowed
    severity: warning
    message: It does not count, because {substitution_bar}. Each registration is assessed on its own meter data.
    cure: Correct the input, or take the row out of the substitutes.
  values_too_far_apart:
    title: The nominated values of a substitution are too far apart
    each: substitution
    when: substitution_bar == 'the nominated values are too far apart'
    severity: note
    message: >-
      The substitutes nominate {substitute_value_kw} kW against {covered_value_kw} kW. The two may differ by
      {substitute_tolerance_kw} kW, or by a share of {substitute_tolerance_share} if that is more.
    cure: Name more substitutes, or fewer.
  substitute_lacks_winter_data:
    title: A substitute has no winter data
    each: substitution
    when: known(lacking_winter_data)
    severity: warning
    message: Some site of {lacking_winter_data} has no Winter Peak Load, or no Zonal Winter Weather Adjustment Factor.
    cure: Give each its zwwaf, and either its wpl_kw or --winter-peaks with its meter data for those days.
  substitution_used:
    title: A substitution counts
    each: substitution
    when: substitution_is_allowed
    severity: note
    message: >-
      The substitutes' drops are used in place of the others', which count as 0. The nominated values are
      {substitute_value_kw} kW and {covered_value_kw} kW.
    cure: None needed.
  substitution_time_unknown:
    title: A substitution does not say when it was named
    each: substitution
    when: substitution_is_allowed and lacks_a_time
    severity: warning
    message: It is taken to have been named to PJM by the end of that day, as it must be.
    cure: Put the time in the column named_at.

cases:
  - name: a like substitute that was named on the day counts
    given: &sound
      involves_set_aside: false
      involves_prd: false
      shares_product: false
      same_area: true
      same_lead_time: true
      was_assessed: true
      substitute_assessed: false
      substitutes_registered: true
      covered_value_kw: 4000
      substitute_value_kw: 3000
      days_to_name: 0
      lacks_a_time: false
    expect: {substitution_is_allowed: true, substitution_used: true, substitution_refused: false, substitution_time_unknown: false}
  - name: a substitute that was named the next day does not count
    given: {<<: *sound, days_to_name: 1}
    expect: {substitution_is_allowed: false, substitution_refused: true}
  - name: with no time given it counts, with a warning
    given: {<<: *sound, days_to_name: blank, lacks_a_time: true}
    expect: {substitution_is_allowed: true, substitution_time_unknown: true}
  - name: more than a quarter apart is too far
    given: {<<: *sound, substitute_value_kw: 2999}
    expect: {substitution_is_allowed: false}
  - name: half a MW apart is near enough
    given: {covered_value_kw: 100, substitute_value_kw: 600}
    expect: {is_comparable: true}
  - name: more than half a MW apart is too far for a small registration
    given: {covered_value_kw: 100, substitute_value_kw: 600.5}
    expect: {is_comparable: false}
  - name: a substitute with no winter data does not count, and is told what it lacks
    given: {<<: *sound, lacking_winter_data: S}
    expect: {substitution_bar: in winter a substitute must have winter data, substitute_lacks_winter_data: true}
  - name: values that are too far apart are given
    given: {<<: *sound, covered_value_kw: 100, substitute_value_kw: 1000}
    expect: {values_too_far_apart: true}
  - name: those that are near enough are not
    given: *sound
    expect: {values_too_far_apart: false}
  - name: the same product does not count
    given: {<<: *sound, shares_product: true}
    expect: {substitution_bar: a substitute must be of another product}
  - name: another area does not count
    given: {<<: *sound, same_area: false}
    expect: {substitution_is_allowed: false}
  - name: another lead time does not count
    given: {<<: *sound, same_lead_time: false}
    expect: {substitution_is_allowed: false}
  - name: a substitute cannot count twice
    given: {<<: *sound, substitute_assessed: true}
    expect: {substitution_is_allowed: false}
  - name: a substitute that was set aside does not count, for that reason
    given: {<<: *sound, involves_set_aside: true, substitutes_registered: false}
    expect: {substitution_bar: one of its registrations was set aside for faulty input}
