# The review that each state's Relevant Electric Retail Regulatory Authority (RERRA) must be offered.
# An adverse finding here makes the submission incomplete. Under revision 38 the same findings are only warnings.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Relevant Electric Retail Regulatory Authority Review

subjects:
  state:
    title: One submission's RERRA review in one state. An adverse finding makes the submission incomplete
    findings_about: [subject]
    labels:
      submission: {title: The number of the submission, kind: whole}
      submitter: {title: The submitter's name}
      subject: {title: The submitter and the state}
    borrows: [state, place, submitted_on, forecast_year]
    # A fact that is named like a column of the form's RERRA sheet is filled from that column.
    facts:
      has_record: {title: The submission has a RERRA record for the state, kind: flag}
      provided_on: {title: Date on which the RERRA was given the adjustment, kind: date}
      waived: {title: The RERRA waived its review, kind: flag}
      meeting_held: {title: A meeting took place, kind: flag}
      has_feedback: {title: The RERRA's feedback is given, kind: flag}
      has_response: {title: The submitter's view of that feedback is given, kind: flag}
      verified: {title: The RERRA verified the submitter's account, kind: flag}
    results: [rerra_review]

formulas:
  rerra_review:
    title: Whether a RERRA review took place
    cite: Manual 19, Attachment B, Issue Identification
    value: >-
      'waived' if first(waived, false)
      else 'held' if has_feedback or first(meeting_held, false)
      else 'none'

checks:
  no_rerra_review:
    title: No RERRA review
    each: state
    when: not has_record
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: There is no RERRA record for this state, at {place}.
    cure: Offer the state's RERRA a review, and add its record.
  no_rerra_date:
    title: No date for the RERRA review
    each: state
    when: has_record and not known(provided_on)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: provided_on is missing, at {place}.
    cure: Give the date on which the RERRA received the adjustment.
  late_rerra_review:
    title: The RERRA received the adjustment after it was submitted
    each: state
    when: provided_on > submitted_on
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: The RERRA received the adjustment on {provided_on}, after the submission of {submitted_on}, at {place}.
    cure: Let the RERRA review it, then submit again.
  no_rerra_meeting_answer:
    title: The record does not say whether a RERRA meeting was held
    each: state
    when: has_record and not known(meeting_held)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: meeting_held is missing, at {place}.
    cure: Say whether a meeting took place.
  rerra_unverified:
    title: The RERRA has not verified the submitter's account
    each: state
    when: has_record and not first(verified, false)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: verified is not yes, at {place}.
    cure: Have the RERRA verify that the account is accurate.
  no_rerra_feedback:
    title: The record has neither the RERRA's feedback nor its waiver
    each: state
    when: has_record and not first(waived, false) and not has_feedback
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: The RERRA did not waive its review, and feedback is missing, at {place}.
    cure: Give its feedback, or record its waiver.
  one_perspective:
    title: The submitter's response to the RERRA's feedback is missing
    each: state
    when: has_feedback and not has_response and not first(waived, false)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: The RERRA's feedback is given, and submitter_response is missing, at {place}.
    cure: Give the submitter's view. It need not agree with the RERRA's.

cases:
  - name: a full RERRA record has no gap
    given: &full
      has_record: true
      provided_on: 2026-08-03
      submitted_on: 2026-09-04
      meeting_held: false
      has_feedback: true
      has_response: true
      verified: true
    expect:
      rerra_review: held
      no_rerra_review: false
      no_rerra_date: false
      late_rerra_review: false
      no_rerra_meeting_answer: false
      rerra_unverified: false
      no_rerra_feedback: false
      one_perspective: false
  - name: a state with no record has that one gap
    given: {has_record: false, has_feedback: false, has_response: false}
    expect:
      rerra_review: none
      no_rerra_review: true
      no_rerra_date: false
      no_rerra_meeting_answer: false
      rerra_unverified: false
      no_rerra_feedback: false
      one_perspective: false
  - name: the RERRA may get it on the day of submission
    given: {<<: *full, provided_on: 2026-09-04}
    expect: {late_rerra_review: false}
  - name: the day after is too late
    given: {<<: *full, provided_on: 2026-09-05}
    expect: {late_rerra_review: true}
  - name: a waiver stands for feedback, but for nothing else
    given: {has_record: true, waived: true, has_feedback: false}
    expect:
      rerra_review: waived
      no_rerra_feedback: false
      rerra_unverified: true
      no_rerra_date: true
      no_rerra_meeting_answer: true
  - name: without a waiver feedback is needed
    given: {<<: *full, has_feedback: false}
    expect: {no_rerra_feedback: true, rerra_review: none}
  - name: a meeting is a review, even with no feedback
    given: {<<: *full, has_feedback: false, meeting_held: true}
    expect: {rerra_review: held}
  - name: feedback needs the submitter's view
    given: {<<: *full, has_response: false}
    expect: {one_perspective: true}
  - name: feedback that comes with a waiver does not
    given: {<<: *full, has_response: false, waived: true}
    expect: {one_perspective: false}
