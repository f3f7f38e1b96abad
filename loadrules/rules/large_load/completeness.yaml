# What a submission must hold.
#
# An adverse finding about a submission, or about any part of one, is a gap and makes it incomplete. The only exceptions
# are the `exclusions` below. A warning or a note is only reported.
#
# To check a new field of a project:
#   1. Add the field to `Project`, in calculators/large_load/submission.py. The YAML and the Excel form then take it.
#   2. Below, add a fact of the same name to `submitted_project`, with its kind.
#   3. Add a check with `each: submitted_project`, and a case in which it fires.
# To require a field and no more, blank_fields.yaml is simpler, and its finding names the very cell.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

# A fact that is named like a column of the Excel form is filled from that column, with no change to Python.
# In a field of free text, a placeholder such as TBD is a blank.
subjects:
  submission:
    title: A whole submission. An adverse finding makes it incomplete
    findings_about: [subject]
    labels:
      submission: {title: The number of the submission, kind: whole}
      subject: {title: The submitter's name}
    borrows: [place]  # that of submitted_on
    facts:
      submitter_kind:
        title: Kind of submitter
        choices: [edc, lse]
        names: {edc: Electric Distribution Company, lse: Load Serving Entity}
      submitted_on: {title: Date of the submission, kind: date}
      intent_notified_on: {title: Date on which PJM was told of the intent to submit, kind: date}
      forecast_year: {title: Year of the forecast}
      agreements_allow_sharing: {title: Nondisclosure agreements allow sharing with PJM, kind: flag}
      last_year: {title: Last year for which the submission gives figures}
      has_hourly_data: {title: Hourly history or expected hourly behavior is provided, kind: flag}
      has_independent_analysis: {title: An independent analysis is provided, kind: flag}
      has_methodology: {title: The public methodology document is provided, kind: flag}
      own_revision: {title: Revision in force on the submission's own date}
      applied_revision: {title: Revision applied to the review}
      unverified: {title: Projects whose checklist staff have not completed, kind: text}

  submitted_project:
    title: One project, with every field of the form. An adverse finding makes its submission incomplete
    findings_about: [subject]
    includes: [classified_project]  # in projects.yaml, with stage, online_date, largest_mw, is_firm and so on
    facts:
      owner: {title: Who owns the facility, kind: text}
      state: {title: State, kind: text}
      location: {title: Location of the site, kind: text}
      lse: {title: Load Serving Entity, kind: text}
      data_center_type: {title: Type of data center, kind: text}
      configuration:
        title: Network load or co-located load
        choices: [network, co_located]
        names:
          network: [Network Load]
          co_located: [Co-Located Load, Co-Location]
      site_control: {title: Status of site control, kind: text}
      permitting: {title: Status of permitting, kind: text}
      stage_details: {title: Milestones cleared, kind: text}
      financial_terms_minimum_demand_pct: {title: Capacity billed even if it is not used, unit: "%"}
      financial_terms_term_years: {title: Length of the agreement, unit: years}
      financial_terms_exit_fee: {title: Exit fee, kind: text}
      duplicate_locations: {title: Where the other sites are, kind: text}
      duplicate_justification: {title: Why a possible duplicate should count, kind: text}
      withheld: {title: Fields withheld under state law, kind: text}
      withheld_under: {title: The state law under which they are withheld, kind: text}

  submitted_year:
    title: One row of a project's schedule. An adverse finding makes its submission incomplete
    findings_about: [subject, year]
    includes: [submitted_project]
    borrows: [year, capacity_mw, demand_mw]

  submitted_month:
    title: One of a project's monthly figures. An adverse finding makes its submission incomplete
    findings_about: [subject, year, month]
    includes: [submitted_project]
    borrows: [year, month, demand_mw]

parameters:
  exclusions:
    title: Adverse findings that leave load out of the forecast, but do not make a submission incomplete
    kind: list of text
    value: [below_threshold, model_overlap, duplicate_removed]
  notice_month:
    title: Month by which PJM should hear of the intent to submit
    kind: whole number
    minimum: 0  # 0 is December of the year before.
    maximum: 12
    value: 8
  notice_day:
    title: Day of the month by which PJM should hear of the intent to submit
    kind: whole number
    minimum: 0  # 0 is the last day of the month before.
    maximum: 31
    value: 1
  days_to_answer:
    title: Days from the date of a deficiency notice to the day on which the resubmission is due
    cite: loadrules, the deficiency notice
    kind: whole number
    minimum: 0
    maximum: 366
    value: 14
    unit: days
    reading: The manual sets no time for filling gaps. Two weeks leaves room for a second review by the end of October.
  horizon_years:
    title: Length of the long-term forecast
    cite: Manual 19, section 3.1
    kind: number
    minimum: 0
    value: 20
    unit: years

formulas:
  notice_due:
    title: Date by which PJM should hear of the intent to submit
    # Submissions are made in the year before the forecast's.
    value: date(first(forecast_year - 1, year(submitted_on)), notice_month, notice_day)

checks:
  late_notice:
    title: PJM was not told in time of the intent to submit
    each: submission
    # A submission that gives no date of notice counts as late.
    when: known(notice_due) and first(intent_notified_on > notice_due, true)
    severity: warning
    message: PJM should hear of the intent to submit by {notice_due}. The date given is {intent_notified_on}.
    cure: Give the date in intent_notified_on. Late notice does not change the figures.
  no_hourly_data:
    title: No hourly history or expected behavior
    cite: Manual 19, Attachment B, Adjustment Estimation
    each: submission
    when: not has_hourly_data
    severity: warning
    message: Neither hourly load history nor expected hourly behavior is provided.
    cure: Name the file in hourly_data, or give each project an hourly_shape.
  short_horizon:
    title: The figures end before the forecast's horizon
    cite: Manual 19, Attachment B, Adjustment Estimation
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
    title: Nondisclosure agreements bar sharing with PJM
    each: submission
    when: not agreements_allow_sharing
    severity: warning
    message: The submitter's nondisclosure agreements do not let it share all relevant information with PJM.
    cure: Amend the agreements.
  other_revision:
    title: The revision applied is not the one in force at submission
    cite: Manual 19, Revision History
    each: submission
    when: own_revision != applied_revision
    severity: note
    message: >-
      Revision {own_revision} was in force on {submitted_on}, but this review is under revision {applied_revision}.
    cure: None needed.
  advisory:
    title: RERRA and duplicate findings are advisory
    revisions: [38]
    each: submission
    when: "true"
    severity: note
    message: >-
      Under revision 38, Firm is an ESO or a CC, and the findings on RERRA review and duplicates are advisory; they
      change no figure or outcome.
    cure: None needed.
    reading: >-
      The redline does not mark all that revision 39 added. We take the RERRA review, duplicates and the supply
      commitment to be new in 39.

cases:
  # Notice of intent
  - name: notice on 1 August is in time
    given: {forecast_year: 2027, intent_notified_on: 2026-08-01}
    expect: {notice_due: 2026-08-01, late_notice: false}
  - name: on 2 August it is late
    given: {submitted_on: 2026-09-04, intent_notified_on: 2026-08-02}
    expect: {late_notice: true}
  - name: no date of notice counts as late
    given: {forecast_year: 2027}
    expect: {late_notice: true}
  - name: with no year to go by, nothing is said about notice
    given: {}
    expect: {late_notice: false}

  # The forecast's horizon
  - name: twenty years reach the horizon
    given: {forecast_year: 2027, last_year: 2046}
    expect: {short_horizon: false}
  - name: nineteen do not
    given: {forecast_year: 2027, last_year: 2045}
    expect: {short_horizon: true}

  # Supporting documents
  - name: each missing document is pointed out
    given:
      has_hourly_data: false
      has_independent_analysis: false
      has_methodology: false
      agreements_allow_sharing: false
    expect: {no_hourly_data: true, no_independent_analysis: true, no_methodology: true, sharing_barred: true}
  - name: with every document nothing is pointed out
    given:
      has_hourly_data: true
      has_independent_analysis: true
      has_methodology: true
      agreements_allow_sharing: true
    expect: {no_hourly_data: false, no_independent_analysis: false, no_methodology: false, sharing_barred: false}

  # Revisions
  - name: a revision other than the date's is noted
    given: {own_revision: 38, applied_revision: 39}
    expect: {other_revision: true}
  - name: the date's own revision is not
    given: {own_revision: 39, applied_revision: 39}
    expect: {other_revision: false}
  - name: under revision 38 every submission is told what is only advisory
    revision: 38
    given: {}
    expect: {advisory: true}
