# Each submission's outcome, and what the review tells staff: of their own decisions and assumptions, and of past
# submissions.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  reviewed_submission:
    title: One submission, with its figures in the year of its largest request
    labels:
      submitter: {title: The submitter's name}
      file: {title: The name of the submission's file}
    borrows: [year, forecast_year]
    carries: [requested_mw, accepted_mw, beyond_mw, beyond_accepted_mw]
    facts:
      gaps: {title: Number of adverse findings from the completeness checks}
      staff_rejected: {title: Staff rejected the whole submission, kind: flag}
      staff_discounted: {title: Staff discounted the whole submission, kind: flag}
      # No shipped rule reads this. The outcome in the letters and rule folders of release 0.1.0 does.
      staff_settled: {title: "Staff discounted, rejected or overrode the whole submission", kind: flag}
      none_eligible: {title: "Every project is below the threshold, already in the model, or rejected", kind: flag}
      has_admitted_totals: {title: Staff admitted some totals beyond the projects, kind: flag}
      cuts_totals: {title: Totals beyond the projects are part of the request and not accepted in full, kind: flag}
      beyond_year: {title: Year in which the totals go furthest beyond the projects}
      is_changed: {title: Some accepted figure differs from the request, kind: flag}
    results: [outcome]

  decision:
    title: One staff decision
    findings_about: [subject]
    labels:
      subject: {title: "The submitter, and the project's id if the decision names one"}
    facts:
      description: {title: "Who decided what, and why", kind: text}

  review:
    title: A whole review of large-load submissions
    findings_about: [subject]
    labels:
      subject: {title: Always the word assumptions}
    borrows: [last_rpm_year]
    facts:
      has_non_firm: {title: Some demand is Non-Firm, kind: flag}
      has_high_scenario: {title: Some submitter gives a high scenario, kind: flag}
      absent_submitters: {title: Submitters that the assumptions name and the review lacks, kind: text}

  history:
    title: A past submission for one zone and year, beside the load that came
    findings_about: [submitter, zone, year]
    labels:
      submitter: {title: The submitter's name}
    borrows: [zone, year, forecast_year]
    facts:
      submitted_mw: {title: Demand submitted in the past, unit: MW}
      actual_mw: {title: Actual demand, unit: MW}
    results: [error_mw, realized_share]

parameters:
  accuracy_tolerance:
    title: Share by which a past submission may miss before that is pointed out
    kind: number
    minimum: 0
    value: 0.1

formulas:
  has_gaps:
    title: Whether the submission has gaps
    value: gaps > 0
  error_mw:
    title: Error of a past submission
    unit: MW
    value: submitted_mw - actual_mw
  realized_share:
    title: Actual demand as a share of a past submission
    value: actual_mw / submitted_mw

tables:
  outcome:
    title: Outcome of a submission
    hit: first
    inputs: [staff_rejected, has_gaps, staff_discounted, none_eligible, has_admitted_totals, is_changed, cuts_totals]
    # From the mildest to the gravest. A review of several submissions takes the gravest that any has.
    choices: [accepted, adjusted, incomplete, rejected]
    reading: >-
      An incomplete submission may be rejected or discounted, so it gets provisional figures until staff do one
      or the other, with a reason.
    rows:
      - {id: staff-rejected, when: {staff_rejected: true}, then: rejected}
      - {id: incomplete, when: {has_gaps: true, staff_discounted: false}, then: incomplete}
      - {id: none-eligible, when: {none_eligible: true, has_admitted_totals: false}, then: rejected}
      - {id: adjusted, when: {is_changed: true}, then: adjusted}
      - {id: totals-cut, when: {cuts_totals: true}, then: adjusted}
      - {id: accepted, then: accepted}

checks:
  staff_decision:
    title: Staff decision
    each: decision
    when: "true"
    severity: note
    message: "{description}"
    cure: None needed.
  past_error:
    title: A past submission differed from the actual load
    cite: Manual 19, Attachment B, accuracy of past submissions
    each: history
    when: abs(error_mw) > accuracy_tolerance * abs(submitted_mw)
    severity: note
    message: "{submitted_mw} MW was submitted and {actual_mw} MW came. This changes no figure by itself."
    cure: Staff may record a discount.
  no_auction_year:
    title: The years that RPM auctions cover are not given
    each: review
    when: has_non_firm and not known(last_rpm_year)
    severity: warning
    message: Nobody said which years an RPM auction covers, so no Non-Firm demand is counted.
    cure: Give last_rpm_year in the assumptions.
  no_auction_year_for_scenario:
    title: The high scenario needs the years that RPM auctions cover
    each: review
    when: has_high_scenario and not has_non_firm and not known(last_rpm_year)
    severity: warning
    message: All that a high scenario adds is Non-Firm. Nobody said which years an RPM auction covers, so it adds nothing.
    cure: Give last_rpm_year in the assumptions.
  absent_submitter:
    title: The assumptions name a submitter that is not in the review
    cite: loadrules, a guard against slips
    each: review
    when: known(absent_submitters)
    severity: warning
    message: >-
      What the assumptions record about these was not applied, since they have no submission in this run:
      {absent_submitters}.
    cure: Check the spelling, or add their submissions.

cases:
  # The outcome
  - name: nothing changed is an acceptance
    given: &sound
      {gaps: 0, staff_rejected: false, staff_discounted: false, none_eligible: false, has_admitted_totals: false,
       is_changed: false, cuts_totals: false}
    expect: {outcome: accepted}
  - name: a changed figure is an adjustment
    given: {<<: *sound, is_changed: true}
    expect: {outcome: adjusted}
  - name: nothing eligible is a rejection
    given: {<<: *sound, none_eligible: true}
    expect: {outcome: rejected}
  - name: unless staff admitted some of its totals
    given: {<<: *sound, none_eligible: true, has_admitted_totals: true}
    expect: {outcome: accepted}
  - name: totals that are not accepted in full are an adjustment
    given: {<<: *sound, cuts_totals: true}
    expect: {outcome: adjusted}
  - name: a gap makes it incomplete
    given: &gap {<<: *sound, gaps: 1, is_changed: true}
    expect: {outcome: incomplete}
  - name: a staff discount settles an incomplete submission
    given: {<<: *gap, staff_discounted: true}
    expect: {outcome: adjusted}
  - name: only staff reject an incomplete submission
    given: {<<: *gap, staff_rejected: true}
    expect: {outcome: rejected}

  # Decisions and assumptions
  - name: every staff decision is noted
    given: {description: A reviewer rejected it.}
    expect: {staff_decision: true}
  - name: Non-Firm load needs the auction years
    given: {has_non_firm: true}
    expect: {no_auction_year: true}
  - name: the auction years are given
    given: {has_non_firm: true, last_rpm_year: 2029}
    expect: {no_auction_year: false, absent_submitter: false}
  - name: Firm load alone needs no auction years
    given: {has_non_firm: false}
    expect: {no_auction_year: false}
  - name: unless it has a high scenario
    given: &scenario {has_non_firm: false, has_high_scenario: true}
    expect: {no_auction_year_for_scenario: true}
  - name: a high scenario with the auction years needs no word
    given: {<<: *scenario, last_rpm_year: 2029}
    expect: {no_auction_year_for_scenario: false}
  - name: with Non-Firm load too, one finding says it for both
    given: {<<: *scenario, has_non_firm: true}
    expect: {no_auction_year: true, no_auction_year_for_scenario: false}
  - name: with neither there is no finding
    given: {<<: *scenario, has_high_scenario: false}
    expect: {no_auction_year_for_scenario: false}
  - name: a submitter that the review lacks is pointed out
    given: {absent_submitters: Example Power}
    expect: {absent_submitter: true}

  # Past submissions
  - name: a past submission that was a tenth too high is let pass
    given: {submitted_mw: 200, actual_mw: 180}
    expect: {error_mw: 20, realized_share: 0.9, past_error: false}
  - name: one that was further out, either way, is noted
    given: {submitted_mw: 200, actual_mw: 221}
    expect: {past_error: true}
  - name: a past closure has the same tolerance
    given: {submitted_mw: -200, actual_mw: -180}
    expect: {past_error: false}
