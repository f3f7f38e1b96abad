# From requested to accepted MW, for one portion of a project in one year. Each step takes the one before it.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  zone_year: one zone in one year, over all submissions
  month: a monthly figure of a project
  zone: one zone in the public summary
  decision: a staff decision
  history: a past submission against its actual load
  review: the whole run

facts:
  year: {title: Year}
  month: {title: Month}
  capacity_mw: {title: The project's capacity in the year, unit: MW}
  demand_mw: {title: The project's demand in the year, unit: MW}
  month_demand_mw: {title: The project's demand in the month, unit: MW}
  firm_capacity_mw: {title: Capacity that the commitments cover, unit: MW}
  is_remainder: {title: This is the portion that the commitments do not cover, kind: flag}
  substantiated: {title: The project's own figures are substantiated, kind: flag}
  online_date: {title: Online date, kind: date}
  full_mw: {title: "The portion's largest demand, after utilization", unit: MW}
  utilization: {title: Utilization factor}
  ramp_months: {title: Shortest ramp to full demand, unit: months}
  non_firm_probability: {title: Probability of Non-Firm load}
  last_rpm_year: {title: Last year that an RPM auction covers}
  constraint_share: {title: Share of Firm load that constraints allow}
  staff_share: {title: Share that staff decisions keep}
  override_mw: {title: Demand that staff decided, unit: MW}
  factor: {title: Reconciliation factor}
  attested_factor: {title: Reconciliation factor as the reviewer attests it}
  firm_sum_mw: {title: The zone's preliminary Firm demand, unit: MW}
  non_firm_sum_mw: {title: The zone's preliminary Non-Firm demand, unit: MW}
  rerra_mw: {title: The sum that takes in RERRA feedback, unit: MW}
  third_party_mw: {title: The third party's figure, unit: MW}
  third_party_high_mw: {title: The third party's upper band, unit: MW}
  gaps: {title: Gaps in the submission}
  staff_rejected: {title: Staff rejected the whole submission, kind: flag}
  staff_settled: {title: Staff discounted or overrode the whole submission, kind: flag}
  none_eligible: {title: Every project fails the threshold or the overlap test or is rejected, kind: flag}
  is_changed: {title: Some accepted figure differs from the request, kind: flag}
  customers: {title: Fewest customers behind any of the zone's figures}
  description: {title: The decision, kind: text}
  submitted_mw: {title: Demand submitted in the past, unit: MW}
  actual_mw: {title: Actual demand, unit: MW}
  has_non_firm: {title: Some project is Non-Firm, kind: flag}
  absent_submitters: {title: Submitters that the assumptions name and the run lacks, kind: text}

parameters:
  presets:
    title: Industry characteristics of the 2026 forecast
    cite: PJM's practice for the 2026 load forecast
    value: {pjm_2026: {utilization: 0.70, ramp_months: 36, non_firm_probability: 0.50}}
  peak_month:
    title: Month that stands for the year
    value: 7
    reading: A year's demand is its demand at the summer peak. A ramp runs in equal steps from the online month, which is its first.
  fewest_customers: {title: Fewest customers among whom one is hidden, value: 3, cite: &confidential "Manual 19, Attachment B, confidentiality"}
  accuracy_tolerance: {title: Error in a past submission that is pointed out, value: 0.1}

formulas:
  settled_year:
    title: Year from which only its schedule changes a project's figure
    value: >
      max(year(online_date) + ceil((ramp_months + month(online_date) - peak_month - 1) / 12) if is_ramped else 0,
      first(last_rpm_year + 1, 0) if not is_firm or known(firm_capacity_mw) else 0)
    reading: Results run from the first year of any schedule until the last year given, the end of every ramp, and the first year after the auctions. The forecast holds the last year's figures from there on.
  committed_share:
    title: Share of the project's capacity within firm_capacity_mw
    value: first(min(firm_capacity_mw / first(capacity_mw, demand_mw), 1), 1)
  stated_mw:
    title: Demand as stated
    unit: MW
    value: first(demand_mw, capacity_mw, 0)
    reading: A schedule is zero before its first year, and each value holds until the next one given. Where demand is blank, capacity stands in.
  covered_share:
    title: Share of the project that its commitments cover
    value: 1 if is_reduction or not is_firm or known(staff_category) else committed_share
    reading: Where commitments cover only some of a project's capacity, the first MW built are the Firm ones.
  portion:
    title: This portion's share of the project
    value: 1 - covered_share if is_remainder else covered_share
  category:
    title: Category
    value: "'firm' if is_firm and not is_remainder else 'non_firm'"
  requested_mw:
    title: Requested
    unit: MW
    value: stated_mw * portion
  after_threshold_mw:
    title: After the threshold
    unit: MW
    value: requested_mw if has_zone and meets_threshold else 0
  after_verification_mw:
    title: After verification
    unit: MW
    value: 0 if overlaps_model or (is_reduction and not is_verified) else after_threshold_mw
  after_duplicates_mw:
    title: After duplicates
    unit: MW
    value: after_verification_mw * kept_share
  keeps_own_figures:
    title: Industry characteristics do not apply
    value: is_reduction or substantiated
  utilized_mw:
    title: The portion's demand at the industry's utilization
    unit: MW
    value: requested_mw if keeps_own_figures else min(requested_mw, first(utilization * capacity_mw * portion, requested_mw))
    reading: The manual gives no industry figures, so only those in the reviewer's assumptions are applied.
  after_utilization_mw:
    title: After utilization
    unit: MW
    value: after_duplicates_mw if is_reduction else min(after_duplicates_mw, utilized_mw * kept_share)
  is_ramped:
    title: The industry's ramp applies
    value: known(ramp_months) and known(online_date) and not keeps_own_figures
  ramp_limit_mw:
    title: Most that the ramp allows at the peak
    unit: MW
    value: full_mw * max((year - year(online_date)) * 12 + peak_month - month(online_date) + 1, 0) / ramp_months
  after_ramp_mw:
    title: After the ramp
    unit: MW
    value: min(after_utilization_mw, ramp_limit_mw) if is_ramped else after_utilization_mw
  after_constraint_mw:
    title: After constraints on Firm
    unit: MW
    value: after_ramp_mw * constraint_share if category == 'firm' and not is_reduction else after_ramp_mw
  is_countable:
    title: It is Firm, or no auction covers the year
    value: category == 'firm' or first(year > last_rpm_year, false)
  after_auction_mw:
    title: After the auction years
    unit: MW
    value: after_constraint_mw if is_countable else 0
    reading: The years that an auction covers are an input, never assumed. Non-Firm counts only after them.
  after_probability_mw:
    title: After the Non-Firm probability
    unit: MW
    value: after_auction_mw if category == 'firm' else after_auction_mw * first(non_firm_probability, 1)
  overridden_mw:
    title: Demand under an override
    unit: MW
    value: >
      max(override_mw, requested_mw) if is_reduction else 0 if not is_countable
      else min(max(override_mw - stated_mw * covered_share, 0) if is_remainder else override_mw, requested_mw)
    reading: An override takes the place of the steps before reconciliation, and fills the Firm portion first. It cannot pass the request, or put Non-Firm into an auction year.
  after_staff_mw:
    title: After staff decisions
    unit: MW
    value: (overridden_mw if known(override_mw) else after_probability_mw) * staff_share
  accepted_mw:
    title: Accepted
    unit: MW
    value: after_staff_mw if category == 'firm' else after_staff_mw * factor
    reading: The order is threshold and verification, duplicates, utilization and ramp, constraints on Firm, auction years and probability, staff decisions, reconciliation.
  varies_by_month:
    title: The ramp is under way in the year
    value: is_ramped and year >= year(online_date) and (year - year(online_date)) * 12 - month(online_date) + 2 < ramp_months
  month_limit_mw:
    title: Most that a month may have
    unit: MW
    value: capacity_mw * portion * kept_share * (1 if substantiated else first(utilization, 1))
  month_scaled_mw:
    title: A month's demand, cut as the year's was
    unit: MW
    value: after_utilization_mw * first(month_demand_mw / stated_mw, 1)
  month_before_ramp_mw:
    title: A month's demand, within its limit
    unit: MW
    value: month_scaled_mw if is_reduction else min(month_scaled_mw, max(first(month_limit_mw, month_scaled_mw), after_utilization_mw))
  month_after_ramp_mw:
    title: A month's demand after the ramp
    unit: MW
    value: >
      min(month_before_ramp_mw, full_mw * max((year - year(online_date)) * 12 + month - month(online_date) + 1, 0) / ramp_months)
      if is_ramped else month_before_ramp_mw
    reading: A month is cut in the same proportion as its year, held to capacity, utilization and the ramp, and then takes the year's later steps.
  preliminary_mw:
    title: Preliminary total
    unit: MW
    value: firm_sum_mw + non_firm_sum_mw
  target_mw:
    title: Reconciliation target
    unit: MW
    value: first(max(rerra_mw, third_party_mw), rerra_mw, third_party_mw)
  is_inconsistent:
    title: The total is above the target and the band
    value: first(preliminary_mw > target_mw, false) and first(preliminary_mw > third_party_high_mw, true)
  reconciliation_factor:
    title: Share of Non-Firm kept in reconciliation
    value: >
      attested_factor if known(attested_factor)
      else first(max(target_mw - firm_sum_mw, 0) / non_firm_sum_mw, 1) if is_inconsistent else 1
    reading: >-
      For each zone and year, over all submissions, the target is the greater of the RERRA sum and the third party's figure.
      A total above it, and above the third party's upper band, loses Non-Firm pro rata. Firm is never cut and nothing is raised.
  has_gaps:
    title: The submission has gaps
    value: gaps > 0
  is_identifiable:
    title: Too few customers to hide one
    cite: *confidential
    value: 0 < customers < fewest_customers
  error_mw:
    title: Error of a past submission
    unit: MW
    value: submitted_mw - actual_mw
  realized_share:
    title: Share of a past submission that came
    value: actual_mw / submitted_mw

tables:
  outcome:
    title: Outcome
    hit: first
    inputs: [staff_rejected, has_gaps, staff_settled, none_eligible, is_changed]
    choices: [accepted, adjusted, incomplete, rejected]
    reading: An incomplete submission may be rejected or discounted, so it gets provisional figures until staff record a decision on it, with a reason.
    rows:
      - {id: staff-rejected, when: {staff_rejected: true}, then: rejected}
      - {id: incomplete, when: {has_gaps: true, staff_settled: false}, then: incomplete}
      - {id: none-eligible, when: {none_eligible: true}, then: rejected}
      - {id: adjusted, when: {is_changed: true}, then: adjusted}
      - {id: accepted, then: accepted}

checks:
  month_disagrees:
    title: A monthly figure does not fit the schedule
    each: month
    when: abs(month_demand_mw) > abs(capacity_mw) or (month == peak_month and month_demand_mw != stated_mw)
    severity: warning
    message: Month {month} has {month_demand_mw} MW. The schedule has {stated_mw} MW at the summer peak, and a capacity of {capacity_mw} MW.
    cure: Make them agree. The schedule decides the year, and no month passes the capacity.
  reconciled:
    title: Non-Firm was discounted in reconciliation
    each: zone_year
    when: reconciliation_factor < 1
    severity: warning
    message: The zone's preliminary total is above the RERRA sum and the third party's figure, so {reconciliation_factor} of its Non-Firm demand is kept.
    cure: Only Non-Firm is cut here, so a project that becomes Firm is spared.
  firm_above_target:
    title: Firm alone is above the target
    each: zone_year
    when: is_inconsistent and firm_sum_mw > target_mw
    severity: warning
    message: Firm demand of {firm_sum_mw} MW is above the target of {target_mw} MW, and reconciliation does not cut it.
    cure: If growth is constrained, record that under firm_constraints.
  few_customers:
    title: The public summary may reveal a customer
    cite: *confidential
    each: zone
    when: is_identifiable
    severity: warning
    message: It takes {fewest_customers} customers with accepted load to hide one, and one of the zone's figures has {customers}.
    cure: Get consent, or combine the zone with another, before releasing the public summary.
  staff_decision:
    title: Staff decision
    each: decision
    when: "true"
    severity: note
    message: "{description}"
    cure: None needed.
  past_error:
    title: A past submission missed
    cite: Manual 19, Attachment B, accuracy of past submissions
    each: history
    when: abs(error_mw) > accuracy_tolerance * abs(submitted_mw)
    severity: note
    message: "{submitted_mw} MW was submitted and {actual_mw} MW came. This changes no figure by itself."
    cure: Staff may record a discount.
  no_auction_year:
    title: The auction years are not given
    each: review
    when: has_non_firm and not known(last_rpm_year)
    severity: warning
    message: Nobody said which years an RPM auction covers, so no Non-Firm demand is counted.
    cure: Give last_rpm_year in the assumptions.
  absent_submitter:
    title: The assumptions name another submitter
    cite: loadrules, a guard against slips
    each: review
    when: known(absent_submitters)
    severity: warning
    message: "What the assumptions record about these was not applied, since they have no submission in this run: {absent_submitters}."
    cure: Check the spelling, or add their submissions.

cases:
  - name: demand is held to 70% of capacity
    given: &firm
      {year: 2031, capacity_mw: 1000, demand_mw: 850, is_firm: true, is_remainder: false, is_reduction: false, has_zone: true,
       group_mw: 850, kept_share: 1, substantiated: false, utilization: 0.7, constraint_share: 1, staff_share: 1, factor: 0.5,
       last_rpm_year: 2029, non_firm_probability: 0.5}
    expect: {requested_mw: 850, accepted_mw: 700}
  - {name: unless it is substantiated, given: {<<: *firm, substantiated: true}, expect: {accepted_mw: 850}}
  - {name: Non-Firm is weighted and reconciled, given: {<<: *firm, is_firm: false}, expect: {after_staff_mw: 350, accepted_mw: 175}}
  - {name: Non-Firm counts for nothing in an auction year, given: {<<: *firm, is_firm: false, year: 2029}, expect: {accepted_mw: 0}}
  - {name: the covered portion is Firm, given: {<<: *firm, firm_capacity_mw: 400}, expect: {category: firm, requested_mw: 340, accepted_mw: 280}}
  - {name: the rest is not, given: {<<: *firm, firm_capacity_mw: 400, is_remainder: true}, expect: {category: non_firm, after_staff_mw: 210}}
  - name: 18 months into a ramp of 36 allows half
    given: {<<: *firm, online_date: 2030-02-15, ramp_months: 36, full_mw: 700, month: 1}
    expect: {accepted_mw: 350, varies_by_month: true}
  - {name: a month is held to the ramp, given: {<<: *firm, online_date: 2030-02-15, ramp_months: 36, full_mw: 720, month: 1}, expect: {month_after_ramp_mw: 240, settled_year: 2033}}
  - {name: a constraint cuts Firm, given: {<<: *firm, constraint_share: 0.9}, expect: {accepted_mw: 630}}
  - {name: an override cannot pass the request, given: {<<: *firm, override_mw: 900}, expect: {accepted_mw: 850}}
  - {name: load that the model carries is excluded, given: {<<: *firm, in_economic_drivers: true}, expect: {accepted_mw: 0}}
  - name: a verified closure counts whole
    given: {<<: *firm, is_reduction: true, demand_mw: -850, constraint_share: 0.5, is_verified: true}
    expect: {accepted_mw: -850}
  - name: the target is the greater figure
    given: &zone {firm_sum_mw: 840, non_firm_sum_mw: 80, rerra_mw: 860, third_party_mw: 880}
    expect: {target_mw: 880, reconciliation_factor: 0.5}
  - {name: a total within the band stands, given: {<<: *zone, third_party_high_mw: 920}, expect: {reconciliation_factor: 1}}
  - {name: one above it goes down to the target, given: {<<: *zone, third_party_high_mw: 919}, expect: {reconciliation_factor: 0.5}}
  - {name: nothing is raised, given: {<<: *zone, rerra_mw: 2000}, expect: {reconciliation_factor: 1}}
  - {name: Firm is never cut, given: {<<: *zone, firm_sum_mw: 900}, expect: {reconciliation_factor: 0, firm_above_target: true}}
  - {name: with no figure to compare nothing is cut, given: {firm_sum_mw: 900, non_firm_sum_mw: 80}, expect: {reconciliation_factor: 1}}
  - name: a gap makes it incomplete
    given: &gap {gaps: 1, staff_rejected: false, staff_settled: false, none_eligible: false, is_changed: true}
    expect: {outcome: incomplete}
  - {name: a staff discount settles it, given: {<<: *gap, staff_settled: true}, expect: {outcome: adjusted}}
  - {name: only staff reject it, given: {<<: *gap, staff_rejected: true}, expect: {outcome: rejected}}
  - {name: two customers cannot hide one, given: {customers: 2}, expect: {few_customers: true}}
  - {name: three can, given: {customers: 3}, expect: {few_customers: false}}
