# From requested to accepted MW, for one portion of a project in one year. Each step starts from the one before it.
#
# Most projects are a single portion. One that its commitments cover only in part has two: the covered portion, which
# is Firm, and the remainder, which is Non-Firm.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  scheduled_year:
    title: What one project's schedule says for one year
    labels:
      project: {title: The number of the project, kind: whole}
    facts:
      year: {title: Year}
      capacity_mw: {title: Capacity stated, unit: MW}
      demand_mw: {title: Demand stated, unit: MW}
      scenario_scale: {title: What a low or high scenario has multiplied the schedule by. Blank in the base case}
    results: [stated_mw]

  project_year:
    title: One project in one year, with staff's constraints and decisions for that year
    includes: [classified_project, scheduled_year]
    carries: [stated_mw]
    facts:
      constraint_share: {title: Share of Firm load that constraints on growth allow}
      staff_share: {title: Share of demand that is left after staff's discounts and rejections}
      override_mw: {title: Demand that staff decided, unit: MW}
      is_remainder: {title: This is the portion that the commitments do not cover, kind: flag}
    results: [covered_share]

  portion_year:
    title: One portion of a project in one year
    includes: [project_year]
    carries: [covered_share]
    results: &steps_before_ramp
      [category, utilized_mw, requested_mw, after_threshold_mw, after_verification_mw, after_duplicates_mw,
       after_utilization_mw, is_ramped, online_mw, phase_start]

  utilized_portion:
    title: One portion in one year, after the step for utilization
    includes: [portion_year]
    carries: *steps_before_ramp
    facts:
      built_mw: {title: "Demand that the industry's ramp has built by the peak month, phase by phase", unit: MW}
      # No shipped rule reads this. The ramp in the letters and rule folders of release 0.1.0 does.
      full_mw: {title: "The portion's largest demand in any year, after utilization", unit: MW}
    results: &steps_from_ramp
      [after_ramp_mw, after_constraint_mw, after_auction_mw, after_probability_mw, after_staff_mw]

  reconciled_portion:
    title: One portion in one year, with its zone's reconciliation factor
    includes: [utilized_portion]
    carries: *steps_from_ramp
    facts:
      factor: {title: Share of Non-Firm that the zone keeps in reconciliation}
    results: [accepted_mw, committed_share, is_untestable]

parameters:
  presets:
    title: Named sets of industry characteristics
    cite: PJM's practice for the 2026 load forecast
    kind: record
    minimum: 0
    value:
      pjm_2026: {utilization: 0.70, ramp_months: 36, non_firm_probability: 0.50}
  capacity_stands_in:
    title: Capacity stands in for a blank demand
    kind: flag
    value: false
    switch: true
    reading: >-
      A blank demand asks for nothing, so that leaving it out cannot gain MW. The other interpretation takes the capacity
      in its place, as PJM did for the 2026 forecast.
  peak_month:
    title: Month of the summer peak, whose demand stands for the year
    kind: whole number
    minimum: 0  # 0 is the start of the year.
    maximum: 12
    value: 7
    reading: >-
      A year's demand is its demand at the summer peak. The month in which a ramp starts is its first step.

formulas:
  # How far the results run
  settled_year:
    title: Year from which only its schedule changes a project's figure
    # The latest of three years, each of which is 0 where it does not apply:
    # - the first summer peak at which the project is online;
    # - the end of the industry's ramp, if the project follows it;
    # - the first year after the auctions, if some of the project may be Non-Firm.
    value: >-
      max((0 if is_reduction else first(first_peak_year, 0)), (ramp_end_year if is_ramped else 0),
      (first(last_rpm_year + 1, 0) if (not is_firm or known(firm_capacity_mw)) else 0))
    reading: >-
      Results run from the first year of any schedule until the last year given, every online date, the end of every
      ramp, and the first year after the auctions. The forecast holds the last year's figures from there on.

  # The request, and its portions
  stated_mw:
    title: Demand as stated
    unit: MW
    value: first(demand_mw, (capacity_mw if capacity_stands_in else 0), 0)
    reading: A schedule is zero before its first year, and each value holds until the next one given.
  committed_share:
    title: Share of the project's capacity within firm_capacity_mw
    # All of it, if firm_capacity_mw is not given or the project has not begun.
    value: first(min(firm_capacity_mw / first(capacity_mw, demand_mw), 1), 1)
  base_share:
    title: Share of the project that is the base request, and not what a high scenario adds
    value: first(min(1 / scenario_scale, 1), 1)
  covered_share:
    title: Share of the project that its commitments cover
    value: 1 if is_reduction or not is_firm else min((1 if known(staff_category) else committed_share), base_share)
    reading: Where commitments cover only some of a project's capacity, the first MW built are the Firm ones.
  portion:
    title: The portion's share of the project
    value: 1 - covered_share if is_remainder else covered_share
  category:
    title: The portion's category, Firm or Non-Firm
    value: "'firm' if is_firm and not is_remainder else 'non_firm'"
  requested_mw:
    title: Demand requested
    unit: MW
    value: stated_mw * portion

  # Threshold, verification and duplicates
  after_threshold_mw:
    title: Demand after the size threshold
    unit: MW
    value: requested_mw if has_zone and meets_threshold else 0
  needs_capacity:
    title: Whether the year's capacity bears on the MW accepted
    value: (known(utilization) and not keeps_own_figures) or known(firm_capacity_mw)
  is_untestable:
    title: Whether a blank field keeps the year's demand from being tested
    value: >-
      not is_reduction
      and (has_undated_row
      or not (known(online_date) or (withholds_online_date and state_law_excuses))
      or (needs_capacity and not (known(capacity_mw) or (withholds_capacity and state_law_excuses))))
    reading: >-
      A blank never gains MW. Demand does not count while its online date, a year of its schedule, or a capacity that
      would limit it is blank. Where state law excuses the blank, the ramp runs from January of the first year, and
      utilization is applied to the demand.
  after_verification_mw:
    title: Demand after staff's verification, and after any that cannot be tested is left out
    unit: MW
    value: 0 if overlaps_model or is_untestable or (is_reduction and not is_verified) else after_threshold_mw
  after_duplicates_mw:
    title: Demand after duplicates are taken out
    unit: MW
    value: after_verification_mw * kept_share

  # The industry's utilization. Its ramp, which gives after_ramp_mw, is in ramp.yaml.
  keeps_own_figures:
    title: Whether industry characteristics do not apply
    value: is_reduction or is_substantiated
  is_substantiated:
    title: Whether staff accept the submitter's claim that data backs the project's own figures
    value: substantiated and first(substantiation_accepted, false)
    reading: >-
      The submitter's `substantiated` is a claim. It lifts the industry's utilization and ramp only once staff record
      that they accept it.
  utilized_mw:
    title: The portion's demand at the industry's utilization
    unit: MW
    value: >-
      requested_mw if keeps_own_figures
      else min(requested_mw, first(utilization * first(capacity_mw, stated_mw) * portion, requested_mw))
    reading: The manual gives no industry figures, so only those in the reviewer's assumptions are applied.
  after_utilization_mw:
    title: Demand after the industry's utilization
    unit: MW
    # utilized_mw is for the whole request, so it takes the cut for duplicates too.
    value: >-
      after_duplicates_mw if is_reduction
      else min(after_duplicates_mw, utilized_mw * kept_share)

  # Firm and Non-Firm
  after_constraint_mw:
    title: Demand after constraints on Firm
    unit: MW
    value: >-
      after_ramp_mw * constraint_share if category == 'firm' and not is_reduction
      else after_ramp_mw
  is_after_auctions:
    title: Whether the year is known to be after the last that an auction covers
    value: first(year > last_rpm_year, false)
  is_countable:
    title: Whether the portion may count, because it is Firm or no auction covers the year
    value: category == 'firm' or is_after_auctions
  after_auction_mw:
    title: Demand after Non-Firm is taken out of the auction years
    unit: MW
    value: after_constraint_mw if is_countable else 0
    reading: The years that an auction covers are an input, never assumed. Non-Firm counts only after them.
  after_probability_mw:
    title: Demand after the Non-Firm probability
    unit: MW
    value: >-
      after_auction_mw if category == 'firm'
      else after_auction_mw * first(non_firm_probability, 1)

  # Staff decisions
  portion_override_mw:
    title: The part of an override that falls to the portion
    unit: MW
    value: max(override_mw - stated_mw * covered_share, 0) if is_remainder else override_mw
  overridden_mw:
    title: Demand under an override
    unit: MW
    # - A reduction takes the override, within the request. Both are negative, so it is max() that keeps it within.
    # - A Non-Firm portion gets nothing in a year that an auction covers.
    # - Any other portion takes its part of the override, up to its request.
    value: >-
      max(override_mw, requested_mw) if is_reduction
      else 0 if not is_countable
      else min(portion_override_mw, requested_mw)
    reading: >-
      An override takes the place of the steps before reconciliation, and fills the Firm portion first. It cannot pass
      the request, or put Non-Firm into an auction year.
  after_staff_mw:
    title: Demand after staff decisions
    unit: MW
    value: (overridden_mw if known(override_mw) else after_probability_mw) * staff_share

  # Reconciliation, whose factor comes from reconciliation.yaml
  accepted_mw:
    title: Demand accepted
    unit: MW
    value: after_staff_mw if category == 'firm' else after_staff_mw * factor
    reading: >-
      The order is threshold and verification, duplicates, utilization and ramp, constraints on Firm, auction years
      and probability, staff decisions, reconciliation.

checks:
  industry_not_applied:
    title: An industry figure could not be applied as usual
    cite: Manual 19, Attachment B, Issue Identification
    each: project
    # The industry's figures apply, and state law excuses the capacity or the online date that they work on.
    when: >-
      not keeps_own_figures and untestable_mw == 0
      and ((known(utilization) and lacks_capacity)
      or (known(ramp_months) and not known(online_date)))
    severity: warning
    message: >-
      Its capacity or online date is blank, so the industry's utilization was applied to its demand, or its ramp from
      January of its first year.
    cure: Give both, or staff may record a discount.
  claim_not_accepted:
    title: Staff have not accepted the claim to the project's own utilization and ramp
    each: project
    when: substantiated and not keeps_own_figures and (known(utilization) or known(ramp_months))
    severity: warning
    message: >-
      It says that its own figures are substantiated. Staff have not recorded that they accept this, so the industry's
      utilization and ramp apply.
    cure: Give staff the data. If they accept it, they record substantiation_accepted in the project's checklist.
  blank_costs_mw:
    title: Demand is left out for a blank field
    cite: Manual 19, Attachment B, Issue Identification
    each: project
    when: untestable_mw > 0
    severity: warning
    message: >-
      Its online date, a capacity or a year of its schedule is blank. The demand that this would test, up to
      {untestable_mw} MW, does not count yet.
    cure: Fill in the blank.

cases:
  # One Firm project, which each later case changes in a point or two
  - name: demand is held to 70% of capacity
    given: &firm
      year: 2031
      capacity_mw: 1000
      demand_mw: 850
      is_firm: true
      is_remainder: false
      is_reduction: false
      has_zone: true
      load_type: data_center
      group_mw: 850
      online_date: 2020-01-01
      has_undated_row: false
      withholds_online_date: false
      withholds_capacity: false
      kept_share: 1
      substantiated: false
      utilization: 0.7
      constraint_share: 1
      staff_share: 1
      factor: 0.5
      last_rpm_year: 2029
      non_firm_probability: 0.5
    expect: {requested_mw: 850, accepted_mw: 700}
  - name: substantiated demand is not held to it
    given: {<<: *firm, substantiated: true, substantiation_accepted: true}
    expect: {accepted_mw: 850, claim_not_accepted: false}
  - name: a claim that staff have not accepted lifts nothing
    given: {<<: *firm, substantiated: true}
    expect: {accepted_mw: 700, claim_not_accepted: true}
  - name: staff's acceptance covers only the projects that make the claim
    given: {<<: *firm, substantiation_accepted: true}
    expect: {accepted_mw: 700, claim_not_accepted: false}
  - name: with no industry figures the claim does not matter
    given: {<<: *firm, substantiated: true, utilization: blank}
    expect: {accepted_mw: 850, claim_not_accepted: false}
  - name: demand below 70% of capacity is not raised
    given: {<<: *firm, demand_mw: 600}
    expect: {utilized_mw: 600, accepted_mw: 600}
  - name: a blank demand asks for nothing
    given: {<<: *firm, demand_mw: blank}
    expect: {requested_mw: 0}
  - name: under the other interpretation capacity stands in for it
    set: {capacity_stands_in: true}
    given: {<<: *firm, demand_mw: blank}
    expect: {requested_mw: 1000}
  - name: a year with neither figure asks for nothing
    set: {capacity_stands_in: true}
    given: {<<: *firm, demand_mw: blank, capacity_mw: blank}
    expect: {requested_mw: 0}

  # Blank fields
  - name: nothing counts with no online date
    given: &undated {<<: *firm, online_date: blank}
    expect: {accepted_mw: 0}
  - name: unless state law excuses it
    given: {<<: *undated, withholds_online_date: true}
    expect: {accepted_mw: 700}
  - name: nothing counts if a row of the schedule has no year
    given: {<<: *firm, has_undated_row: true}
    expect: {accepted_mw: 0}
  - name: nothing counts with no capacity for the industry's utilization
    given: &unsized {<<: *firm, capacity_mw: blank}
    expect: {accepted_mw: 0}
  - name: nor with none for the commitments to cover
    given: {<<: *unsized, utilization: blank, firm_capacity_mw: 400}
    expect: {accepted_mw: 0}
  - name: a blank capacity that would limit nothing costs nothing
    given: {<<: *unsized, utilization: blank}
    expect: {accepted_mw: 850}
  - name: where state law excuses the capacity, utilization is applied to the demand
    given: {<<: *unsized, withholds_capacity: true}
    expect: {accepted_mw: 595}

  # Threshold, verification and duplicates
  - name: nothing below the threshold is accepted
    given: {<<: *firm, group_mw: 49}
    expect: {after_threshold_mw: 0}
  - name: nothing with no zone is accepted
    given: {<<: *firm, has_zone: false}
    expect: {after_threshold_mw: 0}
  - name: load that the model carries is excluded
    given: {<<: *firm, in_economic_drivers: true}
    expect: {accepted_mw: 0}
  - name: a verified closure counts whole
    given: &closure
      {<<: *firm, is_reduction: true, demand_mw: -850, constraint_share: 0.5, is_verified: true, firm_capacity_mw: 400}
    expect: {accepted_mw: -850}
  - name: an unverified closure does not count
    given: {<<: *closure, is_verified: false}
    expect: {accepted_mw: 0}
  - name: a duplicate's capacity is cut along with its demand
    given: {<<: *firm, kept_share: 0.5}
    expect: {after_duplicates_mw: 425, after_utilization_mw: 350}

  # Portions
  - name: the covered portion is Firm
    given: &covered {<<: *firm, firm_capacity_mw: 400}
    expect: {category: firm, requested_mw: 340, accepted_mw: 280}  # 40% of 850, and of 700
  - name: the remainder is Non-Firm
    given: &remainder {<<: *covered, is_remainder: true}
    expect: {category: non_firm, requested_mw: 510, after_staff_mw: 210}  # 60% of 850, and of 700 at even odds
  - name: commitments beyond the capacity cover just the whole
    given: {<<: *firm, firm_capacity_mw: 1200}
    expect: {covered_share: 1}
  - name: a Non-Firm project is not split
    given: {<<: *covered, is_firm: false}
    expect: {covered_share: 1}
  - name: nor is one whose category staff decided
    given: {<<: *covered, staff_category: firm}
    expect: {covered_share: 1}
  - name: what a high scenario adds is not covered
    given: {<<: *firm, scenario_scale: 1.25}
    expect: {covered_share: 0.8}
  - name: all of a low scenario is
    given: {<<: *firm, scenario_scale: 0.5}
    expect: {covered_share: 1}

  # Firm and Non-Firm
  - name: a constraint cuts Firm
    given: {<<: *firm, constraint_share: 0.9}
    expect: {accepted_mw: 630}
  - name: Firm counts in an auction year
    given: {<<: *firm, year: 2029}
    expect: {accepted_mw: 700}
  - name: Non-Firm is weighted and reconciled, but not constrained
    given: &non_firm {<<: *firm, is_firm: false, constraint_share: 0.9}
    expect: {after_staff_mw: 350, accepted_mw: 175}
  - name: with no probability Non-Firm is not weighted
    given: {<<: *non_firm, non_firm_probability: blank}
    expect: {after_staff_mw: 700}
  - name: Non-Firm counts for nothing in an auction year
    given: {<<: *non_firm, year: 2029}
    expect: {accepted_mw: 0}
  - name: nor does it count if nobody gave the auction years
    given: {<<: *non_firm, last_rpm_year: blank}
    expect: {accepted_mw: 0}

  # Staff decisions
  - name: a discount multiplies the figure
    given: {<<: *firm, staff_share: 0.8}
    expect: {accepted_mw: 560}
  - name: an override takes the place of the earlier steps
    given: {<<: *firm, override_mw: 800}
    expect: {accepted_mw: 800}
  - name: an override cannot pass the request
    given: {<<: *firm, override_mw: 900}
    expect: {accepted_mw: 850}
  - name: nor can it pass the request of a closure
    given: {<<: *closure, override_mw: -900}
    expect: {accepted_mw: -850}
  - name: an override cannot put Non-Firm into an auction year
    given: {<<: *non_firm, year: 2029, override_mw: 100}
    expect: {accepted_mw: 0}
  - name: the remainder gets what is left of an override after the Firm 340 MW
    given: {<<: *remainder, override_mw: 400}
    expect: {after_staff_mw: 60}
  - name: the remainder gets nothing of a smaller override
    given: {<<: *remainder, override_mw: 300}
    expect: {after_staff_mw: 0}

  # How far the results run
  - name: a ramped project settles when its ramp is over
    given: {<<: *firm, online_date: 2030-08-01, ramp_months: 36, first_demand_year: 2031, last_increase_year: 2031}
    expect: {settled_year: 2033}
  - name: any other settles at its first summer peak
    given: {<<: *firm, online_date: 2030-08-01}
    expect: {settled_year: 2031}
  - name: a closure does not wait for an online date
    given: {<<: *closure, online_date: 2030-08-01, firm_capacity_mw: blank}
    expect: {settled_year: 0}
  - name: Non-Firm settles in the first year after the auctions
    given: *non_firm
    expect: {settled_year: 2030}
  - name: so does a project that may have a remainder
    given: *covered
    expect: {settled_year: 2030}
  - name: Firm with no ramp has nothing to wait for
    given: *undated
    expect: {settled_year: 0}
  - name: nor has Non-Firm, if nobody gave the auction years
    given: {<<: *non_firm, last_rpm_year: blank, online_date: blank}
    expect: {settled_year: 0}

  # Findings
  - name: utilization cannot be applied without capacity
    given: &no_capacity {is_reduction: false, substantiated: false, utilization: 0.7, lacks_capacity: true,
                         untestable_mw: 0}
    expect: {industry_not_applied: true, blank_costs_mw: false}
  - name: a ramp cannot be applied without an online date
    given: {<<: *no_capacity, lacks_capacity: false, ramp_months: 36}
    expect: {industry_not_applied: true}
  - name: with capacity and an online date both are applied
    given: {<<: *no_capacity, lacks_capacity: false, ramp_months: 36, online_date: 2030-02-15}
    expect: {industry_not_applied: false}
  - name: a substantiated project needs neither
    given: {<<: *no_capacity, substantiated: true, substantiation_accepted: true}
    expect: {industry_not_applied: false}
  - name: demand that is left out for a blank has its own finding
    given: {<<: *no_capacity, untestable_mw: 0.5}
    expect: {blank_costs_mw: true, industry_not_applied: false}
