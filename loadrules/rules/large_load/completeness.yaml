# What a submission must hold. An adverse finding from this file makes it incomplete.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

subjects:
  blank: a field that a submission leaves blank
  submission: a whole submission
  state: the RERRA review of one state
  total: a submission's totals for one zone and year

facts:
  place: {title: Where it stands in the file, kind: text}
  field:
    title: Field
    choices: [
      name, kind, contact, forecast_year, submitted_on, states, totals, projects, supplemental_projects,
      id, owner, zone, location, lse, load_type, data_center_type, configuration, site_control, permitting, online_date,
      stage, stage_details, supply_commitment, financial_commitment, minimum_demand_pct, term_years, exit_fee,
      schedule, year, capacity_mw, demand_mw]
  state_law: {title: The state law under which the field is withheld, kind: text}
  submitted_on: {title: Date of the submission, kind: date}
  intent_notified_on: {title: Date on which PJM was told of the intent to submit, kind: date}
  forecast_year: {title: Year of the forecast}
  last_year: {title: Last year that the submission gives}
  has_hourly_data: {title: Hourly history or expected hourly behavior is provided, kind: flag}
  has_independent_analysis: {title: An independent analysis is provided, kind: flag}
  has_methodology: {title: The public methodology document is provided, kind: flag}
  agreements_allow_sharing: {title: Nondisclosure agreements allow sharing with PJM, kind: flag}
  own_revision: {title: Revision in force on the submission's own date}
  applied_revision: {title: Revision applied to the run}
  has_record: {title: The submission has a RERRA record for the state, kind: flag}
  provided_on: {title: Date on which the RERRA was given the adjustment, kind: date}
  waived: {title: The RERRA waived its review, kind: flag}
  meeting_held: {title: A meeting took place, kind: flag}
  has_feedback: {title: The RERRA's feedback is given, kind: flag}
  has_response: {title: The submitter's view of it is given, kind: flag}
  verified: {title: The RERRA verified the account, kind: flag}
  has_totals: {title: The submission gives totals for the zone, kind: flag}
  total_capacity_mw: {title: Total capacity stated, unit: MW}
  total_demand_mw: {title: Total demand stated, unit: MW}
  projects_capacity_mw: {title: Sum of the projects' capacity, unit: MW}
  projects_demand_mw: {title: Sum of the projects' demand, unit: MW}
  low_mw: {title: Low scenario, unit: MW}
  high_mw: {title: High scenario, unit: MW}
  has_explanation: {title: The deviation is explained, kind: flag}

parameters:
  state_law_excuses:
    title: State law excuses a withheld field
    value: true
    switch: true
    reading: A field withheld under a state law that the submitter names is no gap. The manual's "notwithstanding" can also be read to mean that it still is.
  notice_month: {title: Month by which intent should be notified, value: 8}
  notice_day: {title: Day by which intent should be notified, value: 1}
  horizon_years: {title: Length of the long-term forecast, value: 20, unit: years, cite: "Manual 19, section 3.1"}

formulas:
  is_data_center:
    title: The load is a data center
    value: first(load_type == 'data_center', false)
  is_other_stage:
    title: The stage is Other
    value: first(stage == 'other', false)
  has_terms:
    title: There is an agreement with financial terms
    value: first(financial_commitment, false) or first(stage == 'eso', false)
  is_excused:
    title: State law excuses the field
    value: known(state_law) and state_law_excuses
  notice_due:
    title: Date by which intent should be notified
    value: date(first(forecast_year - 1, year(submitted_on)), notice_month, notice_day)
  rerra_review:
    title: Whether a RERRA review took place
    value: "'waived' if first(waived, false) else 'held' if has_feedback or first(meeting_held, false) else 'none'"

tables:
  need:
    title: Whether a field must be given
    hit: first
    inputs: [field, is_reduction, is_data_center, is_other_stage, has_terms]
    choices: [required, advised, not_needed]
    reading: A reduction has no site, stage or terms to show. Financial terms are needed where there is an ESO or a financial commitment.
    rows:
      - id: always
        when: {field: [name, submitted_on, states, totals, projects, id, owner, zone, location, lse, load_type, schedule, year, demand_mw]}
        then: required
      - {id: submission-advised, when: {field: [kind, contact, forecast_year, supplemental_projects]}, then: advised}
      - {id: reduction, when: {is_reduction: true}, then: not_needed}
      - id: additions
        when: {field: [configuration, site_control, permitting, online_date, stage, financial_commitment, capacity_mw]}
        then: required
      - {id: other-stage, when: {field: stage_details, is_other_stage: true}, then: required}
      - {id: terms, when: {field: [minimum_demand_pct, term_years, exit_fee], has_terms: true}, then: required}
      - {id: supply, when: {field: supply_commitment, is_other_stage: true}, then: advised}
      - {id: if-known, when: {field: data_center_type, is_data_center: true}, then: advised}
      - {id: otherwise, then: not_needed}

checks:
  missing_field:
    title: Required information is missing
    each: blank
    when: need == 'required' and not is_excused
    severity: adverse
    message: "{field} is missing, at {place}."
    cure: Fill it in. If state law forbids sharing a project's field, list it in withheld and cite the law in withheld_under.
  withheld_field:
    title: Information withheld under state law
    each: blank
    when: need == 'required' and known(state_law)
    severity: note
    message: "{field} is withheld under {state_law}. Whether that excuses it is the reading state_law_excuses, which is set to {state_law_excuses}."
    cure: Staff should confirm that the law applies.
  advised_field:
    title: Expected information is missing
    each: blank
    when: need == 'advised'
    severity: warning
    message: "{field} is not given, at {place}."
    cure: Give it if it is known. For a list with nothing in it, write [] or, in the workbook, none.
  late_notice:
    title: Intent was not notified in time
    each: submission
    when: known(notice_due) and first(intent_notified_on > notice_due, true)
    severity: warning
    message: PJM should hear of the intent to submit by {notice_due}. The date given is {intent_notified_on}.
    cure: Give the date in intent_notified_on. Late notice does not change the figures.
  no_hourly_data:
    title: No hourly history or expected behavior
    cite: &estimation "Manual 19, Attachment B, Adjustment Estimation"
    each: submission
    when: not has_hourly_data
    severity: warning
    message: Neither hourly load history nor expected hourly behavior is provided.
    cure: Name the file in hourly_data, or give each project an hourly_shape.
  short_horizon:
    title: The forecast stops short
    cite: *estimation
    each: submission
    when: last_year < forecast_year + horizon_years - 1
    severity: warning
    message: The figures end in {last_year}, short of the {horizon_years} years that the forecast covers.
    cure: Extend the schedules. Until then, each last value holds.
  no_independent_analysis:
    title: No independent analysis
    each: submission
    when: not has_independent_analysis
    severity: warning
    message: No independent analysis of the load change is provided.
    cure: If one exists, name it in independent_analysis.
  no_methodology:
    title: No public methodology document
    cite: Manual 19, Attachment B, Adjustment Review
    each: submission
    when: not has_methodology
    severity: warning
    message: There is no document on the submitter's process and methodology for PJM to post.
    cure: Name it in methodology_document.
  sharing_barred:
    title: Agreements bar sharing
    each: submission
    when: not agreements_allow_sharing
    severity: warning
    message: The submitter's nondisclosure agreements do not let it share all relevant information with PJM.
    cure: Amend the agreements.
  other_revision:
    title: The run is under another revision
    cite: Manual 19, Revision History
    each: submission
    when: own_revision != applied_revision
    severity: note
    message: Revision {own_revision} was in force on {submitted_on}, but this review is under revision {applied_revision}.
    cure: None needed.
  advisory:
    title: RERRA and duplicate findings are advisory
    revisions: [38]
    each: submission
    when: "true"
    severity: note
    message: Under revision 38, Firm is an ESO or a CC, and the findings on RERRA review and duplicates are advisory; they change no figure or outcome.
    cure: None needed.
    reading: The redline does not mark all that revision 39 added. We take the RERRA review, duplicates and the supply commitment to be new in 39.
  no_rerra_review:
    title: No RERRA review
    cite: &rerra "Manual 19, Attachment B, Relevant Electric Retail Regulatory Authority Review"
    each: state
    when: not has_record
    severity: adverse
    by_revision: &advisory {38: {severity: warning}}
    message: There is no RERRA record for this state, at {place}.
    cure: Offer the state's RERRA a review, and add its record.
  no_rerra_date:
    title: No date for the RERRA review
    cite: *rerra
    each: state
    when: has_record and not known(provided_on)
    severity: adverse
    by_revision: *advisory
    message: provided_on is missing, at {place}.
    cure: Give the date on which the RERRA received the adjustment.
  late_rerra_review:
    title: The RERRA came after the submission
    cite: *rerra
    each: state
    when: provided_on > submitted_on
    severity: adverse
    by_revision: *advisory
    message: The RERRA received the adjustment on {provided_on}, after the submission of {submitted_on}, at {place}.
    cure: Let the RERRA review it, then submit again.
  no_rerra_meeting_answer:
    title: No word of a meeting
    cite: *rerra
    each: state
    when: has_record and not known(meeting_held)
    severity: adverse
    by_revision: *advisory
    message: meeting_held is missing, at {place}.
    cure: Say whether a meeting took place.
  rerra_unverified:
    title: The RERRA has not verified the account
    cite: *rerra
    each: state
    when: has_record and not first(verified, false)
    severity: adverse
    by_revision: *advisory
    message: verified is not yes, at {place}.
    cure: Have the RERRA verify that the account is accurate.
  no_rerra_feedback:
    title: Neither a waiver nor feedback
    cite: *rerra
    each: state
    when: has_record and not first(waived, false) and not has_feedback
    severity: adverse
    by_revision: *advisory
    message: The RERRA did not waive its review, and feedback is missing, at {place}.
    cure: Give its feedback, or record its waiver.
  one_perspective:
    title: Only one perspective
    cite: *rerra
    each: state
    when: has_feedback and not has_response and not first(waived, false)
    severity: adverse
    by_revision: *advisory
    message: The RERRA's feedback is given, and submitter_response is missing, at {place}.
    cure: Give the submitter's view. It need not agree with the RERRA's.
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
    when: has_totals and (total_capacity_mw != projects_capacity_mw or total_demand_mw != projects_demand_mw)
    severity: note
    message: >-
      The totals are {total_capacity_mw} MW of capacity and {total_demand_mw} MW of demand; the projects sum to
      {projects_capacity_mw} and {projects_demand_mw}. The determination rests on the projects. Explained: {has_explanation}.
    cure: They need not agree, but say why they differ in totals_explanation.
  scenarios_crossed:
    title: The scenarios do not bracket the request
    each: total
    when: low_mw > total_demand_mw or high_mw < total_demand_mw
    severity: warning
    message: The demand of {total_demand_mw} MW is not between the low ({low_mw}) and high ({high_mw}) scenarios.
    cure: Check low_mw and high_mw.

cases:
  - {name: the LSE is always required, given: {field: lse, is_reduction: true}, expect: {missing_field: true}}
  - {name: an addition must show its site control, given: {field: site_control, is_reduction: false}, expect: {need: required}}
  - {name: a closure need not, given: {field: site_control, is_reduction: true}, expect: {need: not_needed}}
  - {name: stage Other needs its details, given: {field: stage_details, is_reduction: false, stage: other}, expect: {need: required}}
  - {name: an ESO needs none, given: {field: stage_details, is_reduction: false, stage: eso}, expect: {need: not_needed}}
  - {name: an ESO has financial terms, given: {field: exit_fee, is_reduction: false, stage: eso}, expect: {need: required}}
  - {name: the type of data center is only expected, given: {field: data_center_type, is_reduction: false, load_type: data_center}, expect: {advised_field: true}}
  - {name: state law excuses a field, given: {field: owner, state_law: A statute}, expect: {missing_field: false, withheld_field: true}}
  - {name: but not under the other reading, set: {state_law_excuses: false}, given: {field: owner, state_law: A statute}, expect: {missing_field: true}}
  - {name: notice on 1 August is in time, given: {forecast_year: 2027, intent_notified_on: 2026-08-01}, expect: {late_notice: false}}
  - {name: on 2 August it is late, given: {submitted_on: 2026-09-04, intent_notified_on: 2026-08-02}, expect: {late_notice: true}}
  - {name: twenty years reach the horizon, given: {forecast_year: 2027, last_year: 2046}, expect: {short_horizon: false}}
  - {name: nineteen do not, given: {forecast_year: 2027, last_year: 2045}, expect: {short_horizon: true}}
  - {name: the RERRA may get it on the day of submission, given: {provided_on: 2026-09-04, submitted_on: 2026-09-04}, expect: {late_rerra_review: false}}
  - {name: but not after, given: {provided_on: 2026-09-05, submitted_on: 2026-09-04}, expect: {late_rerra_review: true}}
  - name: a waiver stands for feedback, but not for verification
    given: {has_record: true, waived: true, has_feedback: false}
    expect: {no_rerra_feedback: false, rerra_unverified: true, no_rerra_date: true, no_rerra_meeting_answer: true, rerra_review: waived}
  - {name: without a waiver feedback is needed, given: {has_record: true, has_feedback: false}, expect: {no_rerra_feedback: true, rerra_review: none}}
  - {name: feedback needs the submitter's view, given: {has_feedback: true, has_response: false}, expect: {one_perspective: true, rerra_review: held}}
