# What a project's MW rest on that only its submitter vouches for. These rules change no figure. They make the table
# `claims`, from which staff can see what is most worth checking.
#
# Each formula gives the MW at stake on one claim, and is blank for a project that does not make that claim.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Verification

subjects:
  claiming_project:
    title: One project, with its MW before reconciliation
    includes: [classified_project]
    facts:
      most_counted_mw: {title: Most demand that counts in any year, unit: MW}
      most_firm_mw: {title: Most Firm demand that counts in any year, unit: MW}
      first_year_counted_mw: {title: Demand that counts in the first year that has any scheduled, unit: MW}
      most_industry_cut_mw: {title: Most that the industry's utilization and ramp take in any year, unit: MW}
      most_month_excess_mw: {title: Most by which a monthly figure is above its year's demand, unit: MW}
    results: [stage_claim_mw, commitments_claim_mw, no_duplicate_claim_mw, duplicate_details_claim_mw,
              justification_claim_mw, substantiation_claim_mw, accepted_substantiation_claim_mw, online_date_claim_mw,
              capacity_claim_mw, load_type_claim_mw, state_law_claim_mw, submission_date_claim_mw,
              monthly_claim_mw]

formulas:
  stage_claim_mw:
    title: Demand that rests on an ESO or CC, which makes it Firm and spares it the question on duplicates
    unit: MW
    value: most_counted_mw if is_contracted and not is_reduction else blank
  commitments_claim_mw:
    title: Demand that is Firm by its supply and financial commitments
    unit: MW
    value: >-
      most_firm_mw if is_firm and not (is_contracted or is_reduction or known(staff_category)) else blank
  no_duplicate_claim_mw:
    title: Demand that is kept on the answer that it is no duplicate
    unit: MW
    value: most_counted_mw if not (is_contracted or is_reduction or is_questioned) else blank
  duplicate_details_claim_mw:
    title: Demand that is kept on the number of sites and the duplicative MW
    unit: MW
    value: most_counted_mw if duplicate == 'discounted' else blank
  justification_claim_mw:
    title: Demand that is kept on a justification
    unit: MW
    value: most_counted_mw if duplicate == 'justified' else blank
  substantiation_claim_mw:
    title: Demand that the industry's figures would no longer take, if staff accepted the project's own
    unit: MW
    value: most_industry_cut_mw if substantiated and not keeps_own_figures else blank
  accepted_substantiation_claim_mw:
    title: Demand that rests on the project's own figures, which staff accept
    unit: MW
    value: most_counted_mw if is_substantiated and not is_reduction else blank
  online_date_claim_mw:
    title: Demand in the first year, whose ramp has a head start from an online date in an earlier one
    unit: MW
    value: first_year_counted_mw if is_ramped and year(online_date) < first_demand_year else blank
  capacity_claim_mw:
    title: Most demand that utilization would take, if the capacity were no more than what now counts
    unit: MW
    value: most_counted_mw * (1 - utilization) if not keeps_own_figures else blank
  load_type_claim_mw:
    title: Demand that meets the threshold only together with other projects of its load type
    unit: MW
    value: most_counted_mw if meets_threshold and largest_mw < threshold_mw and not is_reduction else blank
  state_law_claim_mw:
    title: Demand that counts without its online date or capacity, which a state law is said to withhold
    unit: MW
    value: most_counted_mw if withholds_online_date or withholds_capacity else blank
  submission_date_claim_mw:
    title: Demand of a possible duplicate that is not cut, under the revision that the submission's date chooses
    unit: MW
    value: most_counted_mw if is_questioned and not duplicates_apply else blank
  monthly_claim_mw:
    title: Most that a monthly figure asks above its year's demand, which alone is reconciled
    unit: MW
    value: most_month_excess_mw if most_month_excess_mw > 0 and not is_reduction else blank

cases:
  - name: an ESO rests on its stage, and on its capacity
    given: &eso
      is_reduction: false
      stage: eso
      substantiated: false
      withholds_online_date: false
      withholds_capacity: false
      load_type: data_center
      group_mw: 80
      largest_mw: 50
      utilization: 0.7
      ramp_months: 36
      online_date: 2030-01-01
      first_demand_year: 2030
      most_counted_mw: 40
      most_firm_mw: 30
      first_year_counted_mw: 20
      most_industry_cut_mw: 10
    expect:
      stage_claim_mw: 40
      capacity_claim_mw: 12
      commitments_claim_mw: blank
      no_duplicate_claim_mw: blank
      duplicate_details_claim_mw: blank
      justification_claim_mw: blank
      substantiation_claim_mw: blank
      accepted_substantiation_claim_mw: blank
      online_date_claim_mw: blank
      load_type_claim_mw: blank
      state_law_claim_mw: blank
      submission_date_claim_mw: blank
  - name: a committed project rests on its commitments, and on its answer that it is no duplicate
    given: &committed
      {<<: *eso, stage: other, supply_commitment: true, financial_commitment: true, duplicate_answer: "no"}
    expect: {commitments_claim_mw: 30, no_duplicate_claim_mw: 40, stage_claim_mw: blank}
  - name: a category that staff decided is no claim
    given: {<<: *committed, staff_category: firm}
    expect: {commitments_claim_mw: blank}
  - name: a discounted duplicate rests on its details
    given: {<<: *committed, duplicate_answer: "yes", duplicate: discounted}
    expect: {duplicate_details_claim_mw: 40, no_duplicate_claim_mw: blank, submission_date_claim_mw: blank}
  - name: a justified one rests on its justification
    given: {<<: *committed, duplicate: justified}
    expect: {justification_claim_mw: 40}
  - name: under revision 38 a possible duplicate rests on the submission's date
    revision: 38
    given: {<<: *committed, duplicate_answer: "yes"}
    expect: {submission_date_claim_mw: 40}
  - name: a claim that staff have not accepted stands to gain what the industry's figures take
    given: {<<: *eso, substantiated: true}
    expect: {substantiation_claim_mw: 10, accepted_substantiation_claim_mw: blank}
  - name: once they accept it the whole project rests on it, and no longer on its capacity
    given: {<<: *eso, substantiated: true, substantiation_accepted: true}
    expect: {substantiation_claim_mw: blank, accepted_substantiation_claim_mw: 40, capacity_claim_mw: blank}
  - name: an online date in an earlier year gives the ramp a head start
    given: {<<: *eso, online_date: 2029-12-31}
    expect: {online_date_claim_mw: 20}
  - name: a small site rests on its load type
    given: {<<: *eso, largest_mw: 49}
    expect: {load_type_claim_mw: 40}
  - name: a withheld capacity rests on the state law
    given: {<<: *eso, withholds_capacity: true}
    expect: {state_law_claim_mw: 40}
  - name: a month above its year's demand rests on the monthly figures
    given: {<<: *eso, most_month_excess_mw: 0.5}
    expect: {monthly_claim_mw: 0.5}
  - name: months that are within it do not
    given: {<<: *eso, most_month_excess_mw: 0}
    expect: {monthly_claim_mw: blank}
  - name: a closure counts only once staff verify it, so it rests on no claim
    given: {<<: *eso, is_reduction: true, largest_mw: 49}
    expect: {stage_claim_mw: blank, load_type_claim_mw: blank, capacity_claim_mw: blank}
