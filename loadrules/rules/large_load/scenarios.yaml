# The low and high scenarios. A submitter gives them in its totals, and these rules pass them down to its projects.
#
# The projects then take the steps in determination.yaml and reconciliation.yaml, just as in the base case. Whether a
# project qualifies, is Firm or is a duplicate is settled once, on the base request.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Adjustment Estimation

subjects:
  scenario_area:
    title: One area's totals in one year, under one scenario
    borrows: [year, capacity_mw, demand_mw, low_mw, high_mw]
    facts:
      scenario: {title: Scenario, choices: [low, high]}
    results: [stated_mw, scenario_total_mw, scenario_total_capacity_mw]

  scenario_zone:
    title: One submission's totals for one zone, or one area of it, in one year under one scenario
    carries: [scenario_total_mw]
    facts:
      base_total_mw: {title: Total demand in the base case, unit: MW}
      additions_mw: {title: Demand of the listed additions, unit: MW}
      closures_mw: {title: "Demand of the listed reductions, which is negative", unit: MW}
    results: [addition_scale, reduction_scale]

  scenario_project_year:
    title: One project in one year, with the scales of its area or else of its zone, under one scenario
    borrows: [capacity_mw, demand_mw, is_reduction]
    carries: [addition_scale, reduction_scale]
    results: [project_scale, scenario_capacity_mw, scenario_demand_mw]

  last_scenario_year:
    title: The last year in which a zone's totals are given
    borrows: [year, ramp_months, last_rpm_year]
    results: [scenario_end_year]

  scenario_admitted_area:
    title: One area's admitted totals in one year under one scenario, beside the base case
    borrows: [scenario]
    carries: [beyond_after_staff_mw]
    facts:
      base_beyond_mw: {title: Admitted demand that counts in the base case before reconciliation, unit: MW}
    results: [scenario_beyond_mw]

  scenario_zone_year:
    title: One zone in one year under one scenario, over all submissions
    borrows: [scenario, firm_sum_mw, non_firm_sum_mw]
    carries: [reconciliation_factor]
    facts:
      base_accepted_mw: {title: The zone's accepted demand in the base case, unit: MW}
    results: [scenario_factor]

formulas:
  # From the totals down to the projects
  scenario_total_mw:
    title: Total demand in the scenario
    unit: MW
    # A scenario that is blank, or on the wrong side of the base demand, is that demand.
    value: >-
      min(first(low_mw, stated_mw), stated_mw) if scenario == 'low'
      else max(first(high_mw, stated_mw), stated_mw)
  scenario_total_capacity_mw:
    title: Total capacity in the scenario
    unit: MW
    # Where there is no base demand to scale by, it is at least the scenario's demand.
    value: first(capacity_mw * scenario_total_mw / stated_mw, max(capacity_mw, scenario_total_mw))
  growth_mw:
    title: Added demand in the base totals
    unit: MW
    value: base_total_mw - closures_mw
  scenario_change_mw:
    title: How far the scenario is from the base totals
    unit: MW
    value: scenario_total_mw - base_total_mw
  projects_change_mw:
    title: The part of that change that falls on the listed additions
    unit: MW
    # A rise is shared pro rata with any totals beyond the projects. A fall comes out of those totals first.
    value: >-
      max(scenario_change_mw, 0) * additions_mw / max(growth_mw, additions_mw)
      + min(scenario_change_mw + max(growth_mw - additions_mw, 0), 0)
  addition_scale:
    title: What the scenario multiplies each addition of load by
    value: first(max(1 + projects_change_mw / additions_mw, 0), 1) if growth_mw > 0 else 1
    reading: >-
      A scenario's change is spread pro rata over the projects of its area or zone, in demand and capacity alike. A low one
      first takes away any totals beyond the projects. Commitments cover only the base request, so all that a high one
      adds is Non-Firm.
  reduction_scale:
    title: What the scenario multiplies each reduction by
    # Only where the totals add no load can the scenario be about the reductions.
    value: 1 if growth_mw > 0 else max(first(scenario_total_mw / base_total_mw, 1), 0)
  project_scale:
    title: What the scenario multiplies the project by
    # The scales are blank in a year or a zone with no totals.
    value: first(reduction_scale if is_reduction else addition_scale, 1)
  scenario_capacity_mw:
    title: The project's capacity in the scenario
    unit: MW
    value: capacity_mw * project_scale
  scenario_demand_mw:
    title: The project's demand in the scenario
    unit: MW
    value: demand_mw * project_scale

  # How far the scenarios run
  scenario_end_year:
    title: Year by which a change in the last totals has ramped, and the auctions are over
    value: max(year + first(ceil((ramp_months - peak_month) / 12), 0), first(last_rpm_year + 1, 0))

  scenario_beyond_mw:
    title: Admitted demand that counts in the scenario before reconciliation
    unit: MW
    # Staff's figure in MW is shared among areas, so one area's scenario could otherwise push another's past its base.
    value: >-
      min(beyond_after_staff_mw, base_beyond_mw) if scenario == 'low' else max(beyond_after_staff_mw, base_beyond_mw)

  # Reconciliation
  factor_for_base:
    title: Share of Non-Firm that would bring the scenario to the base case
    value: first(min(max(base_accepted_mw - firm_sum_mw, 0) / non_firm_sum_mw, 1), 1)
  scenario_factor:
    title: Share of Non-Firm that the scenario keeps in reconciliation
    value: >-
      min(reconciliation_factor, factor_for_base) if scenario == 'low'
      else max(reconciliation_factor, factor_for_base)
    reading: >-
      Each scenario is reconciled against the same views as the base case. A total just inside a band stands while one
      just outside is cut well below it, so reconciliation stops where it would take a scenario past the base case.

cases:
  # The totals
  - name: the low scenario takes low_mw, and capacity goes with it
    given: &total {scenario: low, capacity_mw: 2000, demand_mw: 1000, low_mw: 600, high_mw: 1500}
    expect: {scenario_total_mw: 600, scenario_total_capacity_mw: 1200}
  - name: the high scenario takes high_mw
    given: {<<: *total, scenario: high}
    expect: {scenario_total_mw: 1500}
  - name: a blank scenario is the base case
    given: {<<: *total, low_mw: blank}
    expect: {scenario_total_mw: 1000}
  - name: so is a low one that is above it
    given: {<<: *total, low_mw: 1100}
    expect: {scenario_total_mw: 1000}
  - name: and a high one that is below it
    given: {<<: *total, scenario: high, high_mw: 900}
    expect: {scenario_total_mw: 1000}
  - name: with no base demand the capacity is at least the scenario's
    given: {<<: *total, scenario: high, demand_mw: 0, capacity_mw: 0}
    expect: {scenario_total_capacity_mw: 1500}
  - name: a larger one stays
    given: {<<: *total, scenario: high, demand_mw: 0}
    expect: {scenario_total_capacity_mw: 2000}

  # The projects
  - name: an addition takes its share of the change, and a closure beside it takes none
    given: &mixed
      {base_total_mw: 400, additions_mw: 500, closures_mw: -100, scenario_total_mw: 200, is_reduction: false,
       capacity_mw: 200, demand_mw: 100}
    expect: {addition_scale: 0.6, reduction_scale: 1, scenario_capacity_mw: 120, scenario_demand_mw: 60}
  - name: totals that are net of a closure add that much more, here beyond the projects
    given: {<<: *mixed, additions_mw: 400}
    expect: {growth_mw: 500, addition_scale: 0.75}
  - name: even half a MW of growth is scaled
    given: {base_total_mw: 0.5, additions_mw: 0.5, closures_mw: 0, scenario_total_mw: 1}
    expect: {addition_scale: 2, reduction_scale: 1}
  - name: a fall comes first out of the totals beyond the projects
    given: &trend {base_total_mw: 2000, additions_mw: 500, closures_mw: 0, scenario_total_mw: 400}
    expect: {addition_scale: 0.8}
  - name: a rise is shared with them
    given: {<<: *trend, scenario_total_mw: 3000}
    expect: {addition_scale: 1.5}
  - name: totals below the projects change them by only their own MW
    given: {<<: *trend, base_total_mw: 100, scenario_total_mw: 300}
    expect: {addition_scale: 1.4}
  - name: with no additions there is nothing to scale
    given: {<<: *trend, additions_mw: 0}
    expect: {addition_scale: 1}
  - name: an addition never turns into a reduction
    given: {<<: *mixed, scenario_total_mw: -200}
    expect: {scenario_demand_mw: 0}
  - name: where there are only closures the scenario is about them
    given: &closures {base_total_mw: -100, closures_mw: -100, scenario_total_mw: -150, is_reduction: true, demand_mw: -100}
    expect: {addition_scale: 1, scenario_demand_mw: -150}
  - name: a closure never turns into an addition
    given: {<<: *closures, scenario_total_mw: 50}
    expect: {scenario_demand_mw: 0}
  - name: totals of nothing scale nothing
    given: {base_total_mw: 0, additions_mw: 100, closures_mw: 0, scenario_total_mw: 50}
    expect: {addition_scale: 1, reduction_scale: 1}
  - name: nor does a year with no totals
    given: {is_reduction: false, demand_mw: 100}
    expect: {scenario_demand_mw: 100}

  # How far the scenarios run
  - name: a ramp of 36 months from January 2040 is over by the summer of 2043
    given: {year: 2040, ramp_months: 36, last_rpm_year: 2029}
    expect: {scenario_end_year: 2043}
  - name: with no ramp they run past the auctions
    given: {year: 2028, last_rpm_year: 2029}
    expect: {scenario_end_year: 2030}
  - name: with neither they end with the totals
    given: {year: 2028}
    expect: {scenario_end_year: 2028}

  # Admitted totals
  - name: admitted totals are no lower in the high scenario
    given: &admitted {scenario: high, beyond_after_staff_mw: 50, base_beyond_mw: 100}
    expect: {scenario_beyond_mw: 100}
  - name: they may be in the low one
    given: {<<: *admitted, scenario: low}
    expect: {scenario_beyond_mw: 50}

  # Reconciliation
  - name: the high scenario is cut by its own factor
    given: &high {scenario: high, firm_sum_mw: 800, non_firm_sum_mw: 400, reconciliation_factor: 0.5, base_accepted_mw: 900}
    expect: {scenario_factor: 0.5}
  - name: but not to below the base case
    given: {<<: *high, base_accepted_mw: 1100}
    expect: {scenario_factor: 0.75}
  - name: nothing is raised to reach the base case
    given: {<<: *high, base_accepted_mw: 1300}
    expect: {scenario_factor: 1}
  - name: the low scenario is cut down to the base case
    given: &low {<<: *high, scenario: low, reconciliation_factor: 1}
    expect: {scenario_factor: 0.25}
  - name: Firm is never cut to reach the base case
    given: {<<: *low, base_accepted_mw: 700}
    expect: {scenario_factor: 0}
  - name: a scenario with no Non-Firm has nothing to cut
    given: {<<: *low, non_firm_sum_mw: 0}
    expect: {scenario_factor: 1}
