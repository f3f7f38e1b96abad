# What kind of project it is: verified or not, Firm or Non-Firm, duplicate or not.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

subjects:
  project: one project, with its figures
  pair: two projects of one owner

facts:
  load_type: {title: Load type, kind: text}
  stage: {title: Stage, choices: [eso, cc, other]}
  supply_commitment: {title: Long-term supply commitment, kind: flag}
  financial_commitment: {title: Financial commitment, kind: flag}
  is_reduction: {title: The load is falling, kind: flag}
  behind_the_meter: {title: The adjustment involves behind-the-meter generation, kind: flag}
  has_zone: {title: The project names its zone, kind: flag}
  group_mw: {title: "Demand of the submission's projects of this zone and load type, in their largest year", unit: MW}
  largest_mw: {title: The project's largest demand, unit: MW}
  lacks_capacity: {title: In some year capacity is blank, kind: flag}
  over_capacity: {title: In some year demand is above capacity, kind: flag}
  duplicate_answer: {title: Answer on duplicates, choices: ["yes", "no", no_response]}
  duplicate_sites: {title: "Sites requested, this one included"}
  duplicate_mw: {title: Duplicative demand, unit: MW}
  has_duplicate_locations: {title: The other locations are named, kind: flag}
  has_justification: {title: A justification is given, kind: flag}
  allocated_share: {title: Share of the duplicative demand that staff allocate here}
  staff_category: {title: Category that staff decided, choices: [firm, non_firm]}
  publicly_acknowledged: {title: The change is publicly acknowledged or proven, kind: flag}
  own_forecast_adjusted: {title: The submitter adjusts its own forecast, kind: flag}
  single_site_or_industry: {title: The change is confined to related sites or one industry, kind: flag}
  in_economic_drivers: {title: The model's economic drivers already carry the load, kind: flag}
  btm_process_followed: {title: PJM's behind-the-meter process was followed, kind: flag}
  unverified: {title: Projects whose checklist staff have not completed, kind: text}
  if_contracted_mw: {title: Most demand that an ESO or CC would make Firm, unit: MW}
  if_committed_mw: {title: Most demand that commitments would make Firm, unit: MW}
  uncovered_mw: {title: Most demand beyond what the commitments cover, unit: MW}
  other_project: {title: The other project, kind: text}
  other_mw: {title: Its largest demand, unit: MW}
  days_apart: {title: Days between the two online dates}

parameters:
  threshold_mw:
    title: Smallest load shift considered
    value: 50
    unit: MW
    reading: >-
      It is tested for each submission, zone and load type, on the sum of the projects' absolute demand in their largest
      year, so small sites of one industry count together. Below it nothing is accepted.
  financial_needed_with_all:
    title: A financial commitment is needed with an ESO or CC too
    value: false
    switch: true
    reading: Firm is an ESO, or a CC, or a long-term supply commitment together with a financial commitment. The other reading needs the financial commitment with all three.
  alike_share: {title: Difference in size within which two projects look alike, value: 0.1, cite: &ours "loadrules, a screen for undeclared duplicates"}
  alike_days: {title: Difference in online date within which they do, value: 366, unit: days, cite: *ours}
  company_words:
    title: Words ignored in comparing owners
    value: [the, inc, incorporated, llc, lp, llp, ltd, limited, co, company, corp, corporation, holdings, group]
    cite: *ours

formulas:
  meets_threshold:
    title: The shift is large enough
    value: group_mw >= threshold_mw
    by_revision: {38: {value: group_mw > threshold_mw}}
  overlaps_model:
    title: The forecast model already carries the load
    cite: &verification "Manual 19, Attachment B, Issue Verification"
    value: first(in_economic_drivers, false)
  is_verified:
    title: Staff have verified the change
    cite: *verification
    value: first(publicly_acknowledged and own_forecast_adjusted and single_site_or_industry, false)
  checklist_open:
    title: The checklist is not complete
    cite: *verification
    value: not (known(publicly_acknowledged) and known(own_forecast_adjusted) and known(single_site_or_industry) and known(in_economic_drivers))
  is_contracted:
    title: There is an ESO or a CC
    value: first(stage in ['eso', 'cc'], false)
  has_supply:
    title: There is a long-term supply commitment
    value: first(supply_commitment, false)
  has_financial:
    title: There is a financial commitment
    value: first(financial_commitment, false)
  is_firm:
    title: The project is Firm
    value: staff_category == 'firm' if known(staff_category) else firm_by_rule
  is_questioned:
    title: The project may be a duplicate
    value: not is_reduction and not is_contracted and first(duplicate_answer, 'no_response') != 'no'
  has_duplicate_details:
    title: Sites, locations and MW are given
    value: known(duplicate_sites) and has_duplicate_locations and known(duplicate_mw)
  duplicates_apply:
    title: Duplicates change the figures
    value: is_questioned
    by_revision: {38: {value: "false"}}
  is_allocated:
    title: Staff allocated the duplicative demand
    cite: *verification
    value: known(allocated_share)
  duplicative_share:
    title: Share of the project that is duplicative
    cite: *verification
    value: first(min(duplicate_mw / largest_mw, 1), 1)
  kept_share:
    title: Share kept after duplicates
    cite: *verification
    value: >
      0 if duplicate == 'removed'
      else 1 - duplicative_share * (1 - first(allocated_share, 1 / duplicate_sites)) if duplicate == 'discounted' else 1
    reading: The duplicative MW, as a share of the project's largest demand, is kept at one over the number of sites. Every year's capacity and demand are cut in that proportion.

tables:
  firm_by_rule:
    title: Firm by its commitments
    hit: first
    inputs: [is_reduction, is_contracted, has_supply, has_financial, financial_needed_with_all]
    reading: A closure has no ESO or CC to show. Once verified it counts whole, as Firm, in every year, and skips the duplicate and industry steps.
    rows:
      - {id: reduction, when: {is_reduction: true}, then: true}
      - {id: eso-or-cc, when: {is_contracted: true, financial_needed_with_all: false}, then: true}
      - {id: eso-or-cc-and-financial, when: {is_contracted: true, has_financial: true}, then: true}
      - {id: supply-and-financial, when: {has_supply: true, has_financial: true}, then: true}
      - {id: otherwise, then: false}
    by_revision:
      38:
        inputs: [is_reduction, is_contracted]
        rows:
          - {id: reduction, when: {is_reduction: true}, then: true}
          - {id: eso-or-cc, when: {is_contracted: true}, then: true}
          - {id: otherwise, then: false}
  duplicate:
    title: Treatment as a duplicate
    hit: first
    inputs: [duplicates_apply, is_allocated, has_duplicate_details, has_justification]
    choices: [none, discounted, removed, justified]
    reading: Only projects with neither an ESO nor a CC are asked. One that answers yes, or does not answer, without sites, locations and MW is removed, unless it gives a justification.
    rows:
      - {id: not-in-question, when: {duplicates_apply: false}, then: none}
      - {id: allocated, when: {is_allocated: true}, then: discounted}
      - {id: details, when: {has_duplicate_details: true}, then: discounted}
      - {id: justified, when: {has_justification: true}, then: justified}
      - {id: no-details, then: removed}

checks:
  below_threshold:
    title: Below the threshold
    each: project
    when: has_zone and largest_mw > 0 and not meets_threshold
    severity: adverse
    message: The submission's projects of its zone and load type ({load_type}) come to {group_mw} MW at most, which does not qualify against the threshold of {threshold_mw} MW. Nothing is accepted.
    cure: Sites of one zone count together when one submission gives them the same load_type.
  model_overlap:
    title: Already in the forecast model
    cite: *verification
    each: project
    when: overlaps_model
    severity: adverse
    message: Staff found that the model's economic drivers already carry this load, so it is excluded.
    cure: Show that the economic forecast does not reflect it.
  failed_verification:
    title: A point of verification is not met
    cite: *verification
    each: project
    when: not (publicly_acknowledged and own_forecast_adjusted and single_site_or_industry)
    severity: warning
    message: "Publicly acknowledged: {publicly_acknowledged}. In the submitter's own forecast: {own_forecast_adjusted}. A single site or industry: {single_site_or_industry}."
    cure: Give staff evidence on each point that is false. They may otherwise discount or reject the project.
  btm_unverified:
    title: The behind-the-meter process is not verified
    cite: *verification
    each: project
    when: (behind_the_meter and not known(btm_process_followed)) or not btm_process_followed
    severity: warning
    message: Staff have not verified that the adjustment followed PJM's behind-the-meter process.
    cure: Complete that process, and have staff record it.
  unverified_reduction:
    title: A reduction is not yet verified
    cite: *verification
    each: project
    when: is_reduction and not is_verified
    severity: warning
    message: A reduction counts only once staff verify it, so it does not count yet.
    cure: Verification that it is publicly acknowledged, in the submitter's own forecast, and confined to one site or industry would make {largest_mw} MW count as Firm.
  checklist_pending:
    title: Verification is not recorded
    cite: *verification
    each: submission
    when: known(unverified)
    severity: note
    message: Staff have not completed the verification checklist for {unverified}.
    cure: Staff record it under verification, in the assumptions.
  needs_financial:
    title: Non-Firm for want of a financial commitment
    revisions: [39]
    each: project
    when: not is_firm and not has_financial and (has_supply or is_contracted)
    severity: warning
    message: It has no financial commitment, so it is Non-Firm.
    cure: A financial commitment would make {if_committed_mw} MW Firm.
  needs_supply:
    title: Non-Firm for want of a supply commitment
    revisions: [39]
    each: project
    when: not is_firm and has_financial and not has_supply and not is_contracted
    severity: warning
    message: It has a financial commitment, but no ESO, CC or long-term supply commitment, so it is Non-Firm.
    cure: A long-term supply commitment would make {if_committed_mw} MW Firm, and an ESO or CC {if_contracted_mw} MW.
  needs_commitments:
    title: Non-Firm for want of commitments
    each: project
    when: not is_firm and not has_financial and not has_supply and not is_contracted
    severity: warning
    message: It has no ESO, CC, supply commitment or financial commitment, so it is Non-Firm.
    cure: An ESO or CC would make {if_contracted_mw} MW Firm. A long-term supply commitment with a financial commitment would make Firm what is left after duplicates, now {if_committed_mw} MW.
    by_revision:
      38:
        when: not is_firm and not is_contracted
        message: It has no ESO or CC, so it is Non-Firm.
        cure: An ESO or CC would make {if_contracted_mw} MW Firm.
  partly_firm:
    title: A portion is Non-Firm
    each: project
    when: is_firm and uncovered_mw > 0
    severity: note
    message: Its commitments cover only part of its capacity. The rest, up to {uncovered_mw} MW of demand, is Non-Firm.
    cure: Extending them to the whole project would make that portion Firm.
  firm_reading_matters:
    title: The two readings of Firm differ
    revisions: [39]
    each: project
    when: is_contracted and not has_financial and not is_reduction
    severity: warning
    message: It has an ESO or CC and no financial commitment, so it is Firm under one reading and not the other. financial_needed_with_all is set to {financial_needed_with_all}.
    cure: A financial commitment would make it Firm under both.
  duplicate_discounted:
    title: Discounted as a duplicate
    cite: *verification
    each: project
    when: duplicate == 'discounted'
    severity: warning
    message: The request is duplicative, so {kept_share} of it is kept.
    cure: Withdrawing the other requests, or an ESO or CC, would restore it. So may staff, if this site has cleared hurdles that the others have not.
  duplicate_removed:
    title: Removed as a duplicate
    each: project
    when: duplicate == 'removed'
    severity: adverse
    message: The customer has not said that it is no duplicate, and sites, locations and MW are not all given. Its {largest_mw} MW is removed.
    cure: Get the customer's answer; or give the number of sites, the other locations and the duplicative MW; or give a justification.
  duplicate_justified:
    title: A possible duplicate is kept on its justification
    each: project
    when: duplicate == 'justified'
    severity: warning
    message: It may be a duplicate, and is kept whole on the submitter's justification.
    cure: Staff should weigh the justification, and record a decision if they do not accept it.
  possible_duplicate:
    title: A possible duplicate
    revisions: [38]
    each: project
    when: is_questioned
    severity: warning
    message: It may be a duplicate. Under revision 38 that is advisory, and nothing is cut.
    cure: Staff may record a discount.
  duplicate_contradicted:
    title: The answer on duplicates contradicts its details
    each: project
    when: not is_contracted and duplicate_answer == 'no' and (duplicate_sites > 1 or duplicate_mw > 0)
    severity: warning
    message: It answers that it is no duplicate, and yet gives other sites or duplicative MW. The answer is taken, and nothing is cut.
    cure: Correct the answer or the details.
  allocation_unused:
    title: An allocation has nothing to apply to
    each: project
    when: is_allocated and not duplicates_apply
    severity: warning
    message: Staff allocated its duplicative demand, but it is not treated as a duplicate, so nothing changes.
    cure: Record a discount in its place.
  industry_not_applied:
    title: An industry figure could not be applied
    each: project
    when: not keeps_own_figures and ((known(utilization) and lacks_capacity) or (known(ramp_months) and not known(online_date)))
    severity: warning
    message: Its capacity or online date is blank, so the industry's utilization or ramp was not applied.
    cure: Give both, or staff may record a discount.
  duplicate_too_large:
    title: More is duplicative than is requested
    each: project
    when: is_questioned and duplicate_mw > largest_mw
    severity: warning
    message: The duplicative {duplicate_mw} MW is more than the project's largest demand of {largest_mw} MW, so all of it is taken as duplicative.
    cure: Give the duplicative demand of this project alone.
  demand_over_capacity:
    title: Demand above capacity
    each: project
    when: over_capacity
    severity: warning
    message: In some year its demand is above its capacity.
    cure: Check the schedule.
  looks_alike:
    title: Two projects look like one
    cite: *ours
    each: pair
    when: abs(largest_mw - other_mw) <= alike_share * max(largest_mw, other_mw) and days_apart <= alike_days
    severity: warning
    message: It has the same owner as {other_project}, a like size ({largest_mw} and {other_mw} MW) and a like online date, and neither is declared a duplicate. Nothing is cut.
    cure: Ask the submitters whether they are one project.

cases:
  - {name: 50 MW qualifies, given: {group_mw: 50}, expect: {meets_threshold: true}}
  - {name: less does not, given: {group_mw: 49.999, largest_mw: 49.999, has_zone: true}, expect: {below_threshold: true}}
  - {name: under revision 38 it must be more than 50, revision: 38, given: {group_mw: 50}, expect: {meets_threshold: false}}
  - {name: an ESO alone is Firm, given: {is_reduction: false, stage: eso}, expect: {is_firm: true, firm_reading_matters: true}}
  - name: but not under the other reading
    set: {financial_needed_with_all: true}
    given: {is_reduction: false, stage: cc}
    expect: {is_firm: false, needs_financial: true}
  - name: with a financial commitment it is Firm under both
    set: {financial_needed_with_all: true}
    given: {is_reduction: false, stage: cc, financial_commitment: true}
    expect: {is_firm: true, firm_reading_matters: false}
  - name: a supply commitment with a financial one is Firm
    given: &committed {is_reduction: false, stage: other, supply_commitment: true, financial_commitment: true}
    expect: {is_firm: true}
  - {name: but not under revision 38, revision: 38, given: *committed, expect: {is_firm: false, needs_commitments: true}}
  - {name: a financial commitment alone is not, given: {<<: *committed, supply_commitment: false}, expect: {is_firm: false, needs_supply: true}}
  - {name: staff may decide the category, given: {<<: *committed, staff_category: non_firm}, expect: {is_firm: false}}
  - {name: a closure is Firm and never a duplicate, given: {is_reduction: true}, expect: {is_firm: true, duplicate: none, unverified_reduction: true}}
  - {name: an ESO is not asked about duplicates, given: {is_reduction: false, stage: eso, duplicate_answer: "yes"}, expect: {duplicate: none}}
  - name: one of three sites keeps a third of what is duplicative
    given: &declared {is_reduction: false, stage: other, duplicate_answer: "yes", duplicate_sites: 3, has_duplicate_locations: true, duplicate_mw: 300, largest_mw: 400, has_justification: false}
    expect: {duplicate: discounted, kept_share: 0.5}
  - {name: staff may allocate it otherwise, given: {<<: *declared, allocated_share: 0.8}, expect: {kept_share: 0.85}}
  - {name: without locations it is removed, given: {<<: *declared, has_duplicate_locations: false}, expect: {duplicate: removed, kept_share: 0}}
  - {name: no answer counts as a duplicate, given: {is_reduction: false, has_duplicate_locations: false, has_justification: false}, expect: {duplicate: removed}}
  - {name: a justification keeps it whole, given: {is_reduction: false, has_duplicate_locations: false, has_justification: true}, expect: {duplicate: justified, kept_share: 1}}
  - {name: under revision 38 nothing is cut, revision: 38, given: *declared, expect: {kept_share: 1, possible_duplicate: true}}
  - {name: within a tenth and a year looks alike, given: {largest_mw: 300, other_mw: 270, days_apart: 366}, expect: {looks_alike: true}}
  - {name: a larger difference does not, given: {largest_mw: 300, other_mw: 269, days_apart: 0}, expect: {looks_alike: false}}
