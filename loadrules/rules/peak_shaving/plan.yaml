# A Peak Shaving Adjustment Plan as a whole: its deadline, its required fields, its certification and its outcome.
# An adverse finding on a plan, blank, customer, zone, program or milestone is a gap, and makes the plan incomplete.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Adjustment Plan

subjects:
  cycle:
    title: The dates that place a plan in one year's review
    facts:
      submitted_on: {title: Date of the submission, kind: date}
      first_summer: {title: First summer of the plan or program}
    results: [cycle_year, notice_due]

  plan:
    title: A whole plan
    findings_about: [subject]
    labels:
      subject: {title: The company}
      company: {title: The company}
    includes: [cycle]
    borrows: [plan_summer]
    facts:
      deadline: {title: Last day to submit, kind: date}
      tariff_denied: {title: The plan says that there is no tariff or order, kind: flag}
      signed: {title: The officer's certification is signed, kind: flag}
      signed_on: {title: Date of the signature, kind: date}
      # A digest is a fingerprint (SHA-256) of the plan's contents. It is printed on the certification form.
      digest_matches: {title: The digest on the certification is this plan's, kind: flag}
      is_legacy_dlc: {title: The plan offers Legacy Direct Load Control, kind: flag}
      has_legacy_details: {title: The plan gives details that only Legacy Direct Load Control has, kind: flag}
      has_studies: {title: Load research studies are listed, kind: flag}
      studies_provided: {title: Copies of the studies are provided, kind: flag}
      radio_signal: {title: The program uses a radio signal, kind: flag}
      uses_deemed_savings: {title: The program takes its impacts from the deemed savings report, kind: flag}

  blank:
    title: One field that a plan leaves blank
    findings_about: [subject]
    labels:
      subject: {title: The company}
    borrows: [is_legacy_dlc, signed]
    facts:
      place: {title: Where it stands in the file, kind: text}
      # These are names of fields in calculators/peak_shaving/plan.py and program.py.
      # A field that is not listed here may be left blank without a finding.
      field:
        title: Name of the blank field
        choices: [
          company, name, phone, email, submitted_on, tariff_or_order, zones, zone,
          methods, equipment, customer_acquisition, customer_types, market_support, regulatory_assumptions,
          cycling_strategy, switch_operability_pct,
          segment, customers, average_plc_kw, average_shaving_kw,
          account, address, plc_kw, expected_plc_kw, shaving_kw,
          programs, description, thi_trigger, hours_ending, participating_mw, impacts,
          schedule, summer, mw,
          officer, title, signed_on]

  reviewed_plan:
    title: A whole plan, once all its sections have been checked
    includes: [plan]
    facts:
      gaps: {title: Number of gaps in the plan}
      has_withheld: {title: Some site's MW is not approved, kind: flag}
    results: [outcome]

  form:
    title: The officer's certification form for a plan
    borrows: [gaps]
    facts:
      has_wording: {title: The form is in PJM's own words, kind: flag}
    results: [form_outcome]

parameters:
  deadline_business_days:
    title: Business days before 30 September by which a plan is due
    value: 10
    unit: business days
    kind: whole number
    minimum: 0
    maximum: 1000
    reading: >-
      They are counted back from 30 September, that day not included, in the year before the plan's first summer.

formulas:
  cycle_year:
    title: Year in which the plan is reviewed
    value: first(first_summer - 1, year(submitted_on))
  # The plan's own deadline is counted back from this day too.
  notice_due:
    title: Day by which PJM gives notice of a site claimed twice
    value: date(cycle_year, 9, 30)
  letters_due:
    title: Last day for a letter of support
    value: date(cycle_year, 10, 15)
  # A plan with no date is not late. The blank date is a gap.
  is_late:
    title: Whether the plan is late
    value: first(submitted_on > deadline, false)
  has_gaps:
    title: Whether the plan has gaps
    value: gaps > 0

tables:
  need:
    title: Whether a field must be given
    hit: first
    inputs: [field, is_legacy_dlc, signed]
    choices: [required, advised, not_needed]
    rows:
      - id: no-legacy-control
        when: {field: [cycling_strategy, switch_operability_pct], is_legacy_dlc: false}
        then: not_needed
      # A plan that is not signed has that one gap. Once it is, Attachment E needs a name, a title and a date.
      - id: not-yet-signed
        when: {field: [officer, title, signed_on], signed: false}
        then: advised
      - id: if-any
        when: {field: [account, equipment, regulatory_assumptions]}
        then: advised
      - id: otherwise
        then: required

  outcome:
    title: Outcome of the review
    hit: first
    inputs: [is_late, has_gaps, has_withheld]
    # From best to worst. A review of several plans takes the worst.
    choices: [accepted, adjusted, incomplete, rejected]
    rows:
      - {id: late, when: {is_late: true}, then: rejected}
      - {id: incomplete, when: {has_gaps: true}, then: incomplete}
      - {id: sites-withheld, when: {has_withheld: true}, then: adjusted}
      - {id: accepted, then: accepted}

  form_outcome:
    title: Whether the certification form may be signed
    cite: Manual 19, Attachment D, Officer Certification Form
    hit: first
    inputs: [has_gaps, has_wording]
    choices: [ready, draft, not_ready]
    rows:
      - {id: gaps, when: {has_gaps: true}, then: not_ready}
      - {id: our-words, when: {has_wording: false}, then: draft}
      - {id: ready, then: ready}

checks:
  missing_field:
    title: Required information is missing
    each: blank
    when: need == 'required'
    severity: adverse
    message: "{field} is missing, at {place}."
    cure: Fill it in.

  advised_field:
    title: Expected information is missing
    each: blank
    when: need == 'advised'
    severity: note
    message: "{field} is not given, at {place}."
    cure: Give it if it is known or applies.

  late:
    title: The plan is late
    each: plan
    when: is_late
    severity: adverse
    message: It was submitted on {submitted_on}, after the deadline of {deadline}.
    cure: Submit it for the following year's forecast.

  summer_from_schedule:
    title: The plan does not say which summer it is for
    each: plan
    when: not known(cycle_year) and known(plan_summer)
    severity: warning
    message: >-
      It gives neither first_summer nor submitted_on, so it is taken to be for {plan_summer}, its schedule's first summer.
      Filed for any later summer, it may have gaps that cannot be seen now.
    cure: Give first_summer before the plan is certified.

  no_tariff:
    title: No approved tariff or order
    each: plan
    when: tariff_denied
    severity: adverse
    message: The plan says that it has no approved tariff or order.
    cure: Name it in tariff_or_order once the RERRA has approved it.

  unsigned:
    title: No signed certification
    cite: Manual 19, Attachment D, Officer Certification Form
    each: plan
    when: not first(signed, false)
    severity: adverse
    message: The plan has no signed officer certification.
    cure: >-
      Make the form with `loadrules peak-shaving certify`, have an officer sign it, and record that under certification.

  signed_later:
    title: The certification is dated after the plan was submitted
    cite: Manual 19, Attachment D, Officer Certification Form
    each: plan
    when: signed_on > submitted_on
    severity: adverse
    message: The certification is dated {signed_on}, so it cannot have come with the plan on {submitted_on}.
    cure: Correct the date, or give the day on which both were in hand as submitted_on.

  changed_since_signing:
    title: The plan has changed since it was certified
    cite: Manual 19, Attachment D, Officer Certification Form
    each: plan
    when: not digest_matches
    severity: adverse
    message: The digest on the certification is not this plan's, so the plan has changed since.
    cure: Certify the plan again.

  unbound:
    title: The certification is not tied to this version of the plan
    cite: Manual 19, Attachment D, Officer Certification Form
    each: plan
    when: signed and not known(digest_matches)
    severity: note
    message: Nothing shows that the plan is unchanged since it was certified.
    cure: Copy the form's plan digest to plan_digest.

  no_studies:
    title: Legacy direct load control has no supporting studies
    cite: Manual 19, Attachment D, Description and Key Assumptions
    each: plan
    # It needs either studies that are provided, or a radio signal together with deemed savings.
    when: >-
      is_legacy_dlc
      and not first(has_studies and studies_provided, false)
      and not first(radio_signal and uses_deemed_savings, false)
    severity: adverse
    message: Nothing supports the impact for each customer.
    cure: >-
      List the load research studies with their dates and provide copies. A program that uses a radio signal may take
      the deemed savings report in their place.

cases:
  - name: a plan is reviewed in the year before its first summer
    given: {first_summer: 2028, submitted_on: 2026-09-16}
    expect: {cycle_year: 2027, notice_due: 2027-09-30, letters_due: 2027-10-15}
  - name: or else in the year in which it is submitted
    given: {submitted_on: 2026-09-16}
    expect: {notice_due: 2026-09-30}

  - name: the deadline itself is on time
    given: &on_time {submitted_on: 2026-09-16, deadline: 2026-09-16, gaps: 0, has_withheld: false}
    expect: {outcome: accepted, late: false}
  - name: the day after is late, whatever else is wrong
    given: {<<: *on_time, submitted_on: 2026-09-17, gaps: 1}
    expect: {outcome: rejected, late: true}
  - name: a plan with no date is not late
    expect: {is_late: false}
  - name: one gap makes a plan incomplete
    given: {<<: *on_time, gaps: 1, has_withheld: true}
    expect: {outcome: incomplete}
  - name: a withheld site adjusts a plan
    given: {<<: *on_time, has_withheld: true}
    expect: {outcome: adjusted}

  - name: a phone number is required
    given: {field: phone, is_legacy_dlc: false}
    expect: {missing_field: true, advised_field: false}
  - name: an account is advised
    given: {field: account}
    expect: {need: advised, missing_field: false, advised_field: true}
  - name: a signed certification must name its officer
    given: {field: officer, signed: true}
    expect: {missing_field: true}
  - name: an unsigned one need not yet
    given: {field: officer, signed: false}
    expect: {need: advised}
  - name: legacy control needs a cycling strategy
    given: {field: cycling_strategy, is_legacy_dlc: true}
    expect: {missing_field: true}
  - name: no other program needs one
    given: {field: cycling_strategy, is_legacy_dlc: false}
    expect: {need: not_needed}
  - name: a plan says that it has no tariff
    given: {tariff_denied: true}
    expect: {no_tariff: true}

  - name: a plan is certified on the day that it is submitted
    given: &certified {signed: true, signed_on: 2026-09-01, submitted_on: 2026-09-01, digest_matches: true}
    expect: {unsigned: false, signed_later: false, changed_since_signing: false, unbound: false}
  - name: a plan that says nothing of its certification is unsigned
    expect: {unsigned: true, unbound: false}
  - name: signed after it was submitted
    given: {<<: *certified, signed_on: 2026-09-02}
    expect: {signed_later: true}
  - name: changed after it was signed
    given: {<<: *certified, digest_matches: false}
    expect: {changed_since_signing: true, unbound: false}
  - name: signed, with no digest
    given: {signed: true}
    expect: {unbound: true, changed_since_signing: false}

  - name: a form is not ready while its plan has a gap
    given: {gaps: 1, has_wording: true}
    expect: {form_outcome: not_ready}
  - name: a form in our words is a draft
    given: {gaps: 0, has_wording: false}
    expect: {form_outcome: draft}
  - name: a form in PJM's words for a complete plan is ready
    given: {gaps: 0, has_wording: true}
    expect: {form_outcome: ready}

  - name: only legacy control needs studies
    given: {is_legacy_dlc: false}
    expect: {no_studies: false}
  - name: legacy control with nothing to support it
    given: {is_legacy_dlc: true}
    expect: {no_studies: true}
  - name: studies that are listed and provided
    given: {is_legacy_dlc: true, has_studies: true, studies_provided: true}
    expect: {no_studies: false}
  - name: studies that are listed but not provided
    given: {is_legacy_dlc: true, has_studies: true, studies_provided: false}
    expect: {no_studies: true}
  - name: a radio program may take deemed savings
    given: {is_legacy_dlc: true, radio_signal: true, uses_deemed_savings: true}
    expect: {no_studies: false}
  - name: another program may not
    given: {is_legacy_dlc: true, radio_signal: false, uses_deemed_savings: true}
    expect: {no_studies: true}

  - name: a plan with no dates goes by its schedule, and is told so
    given: {plan_summer: 2020}
    expect: {summer_from_schedule: true}
  - name: one that gives its first summer is not
    given: {plan_summer: 2027, first_summer: 2027}
    expect: {summer_from_schedule: false}
