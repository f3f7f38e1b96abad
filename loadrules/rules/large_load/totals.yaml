# The submitter's own totals for each zone. An adverse finding here makes the submission incomplete.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

subjects:
  total:
    title: A submission's totals for one zone and year. An adverse finding makes the submission incomplete
    findings_about: [subject]
    labels:
      submission: {title: The number of the submission, kind: whole}
      submitter: {title: The submitter's name}
      subject: {title: "The submitter, the zone and the year"}
    # A zone with projects and no totals has one row, with only zone, place and has_totals. No other row has a place.
    # Here capacity_mw and demand_mw are the same as total_capacity_mw and total_demand_mw.
    borrows: [zone, year, place, capacity_mw, demand_mw]
    facts:
      has_totals: {title: The submission gives totals for the zone, kind: flag}
      total_capacity_mw: {title: Total capacity stated, unit: MW}
      total_demand_mw: {title: Total demand stated, unit: MW}
      projects_capacity_mw: {title: Sum of the projects' capacity, unit: MW}
      projects_demand_mw: {title: Sum of the projects' demand, unit: MW}
      low_mw: {title: Demand in the low scenario, unit: MW}
      high_mw: {title: Demand in the high scenario, unit: MW}
      has_explanation: {title: The submitter says why the totals differ from the sums, kind: flag}

checks:
  no_zone_totals:
    title: No totals for a zone
    each: total
    when: not has_totals
    severity: adverse
    message: The zone has projects but no totals of capacity and demand, at {place}.
    cure: Add the zone's totals.
  totals_deviate:
    title: Totals differ from the projects' sums
    each: total
    when: >-
      has_totals
      and (total_capacity_mw != projects_capacity_mw or total_demand_mw != projects_demand_mw)
    severity: note
    message: >-
      The totals are {total_capacity_mw} MW of capacity and {total_demand_mw} MW of demand; the projects sum to
      {projects_capacity_mw} and {projects_demand_mw}. Explained: {has_explanation}.
    cure: They need not agree, but say why they differ in totals_explanation.
  area_unlisted:
    title: The project is in none of its zone's areas
    each: project
    when: is_area_unlisted
    severity: warning
    message: >-
      The totals for {zone} are given by area, and the project names none of those areas, at {place}. It counts in the
      zone, and in no area's subtotal.
    cure: Give its area as the totals spell it.
  scenarios_crossed:
    title: The demand is not between the low and high scenarios
    each: total
    when: low_mw > total_demand_mw or high_mw < total_demand_mw
    severity: warning
    message: The demand of {total_demand_mw} MW is not between the low ({low_mw}) and high ({high_mw}) scenarios.
    cure: Check low_mw and high_mw. Until then, a scenario on the wrong side is taken to be that demand.

cases:
  - name: totals that match the projects and lie within their scenarios
    given: &matching
      has_totals: true
      total_capacity_mw: 120
      projects_capacity_mw: 120
      total_demand_mw: 100
      projects_demand_mw: 100
      low_mw: 100
      high_mw: 100
    expect: {no_zone_totals: false, totals_deviate: false, scenarios_crossed: false}
  - name: a zone with no totals
    given: {has_totals: false}
    expect: {no_zone_totals: true}
  - name: capacity totals that differ
    given: {<<: *matching, projects_capacity_mw: 110}
    expect: {totals_deviate: true}
  - name: demand totals that differ
    given: {<<: *matching, projects_demand_mw: 90}
    expect: {totals_deviate: true}
  - name: a project that is in none of its zone's areas
    given: {is_area_unlisted: true}
    expect: {area_unlisted: true}
  - name: a low scenario above the request
    given: {<<: *matching, low_mw: 101}
    expect: {scenarios_crossed: true}
  - name: a high scenario below the request
    given: {<<: *matching, high_mw: 99}
    expect: {scenarios_crossed: true}
