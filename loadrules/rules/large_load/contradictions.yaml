# Parts of a submission that cannot both be true. Each adverse finding here is a gap.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

parameters:
  states_of_zone:
    title: The states in which each zone serves load
    cite: loadrules, the zones' service territories
    kind: record
    value:
      AE: [NJ]
      AEP: [IN, KY, MI, OH, TN, VA, WV]
      APS: [MD, PA, VA, WV]
      ATSI: [OH, PA]
      BGE: [MD]
      COMED: [IL]
      DAYTON: [OH]
      DEOK: [KY, OH]
      DLCO: [PA]
      DOM: [NC, VA]
      DPL: [DE, MD, VA]
      EKPC: [KY]
      JCPL: [NJ]
      METED: [PA]
      OVEC: [IN, KY, OH]
      PECO: [MD, PA]
      PENLC: [PA]
      PEPCO: [DC, MD]
      PL: [PA]
      PS: [NJ]
      RECO: [NJ]
      UGI: [PA]
    reading: >-
      A project that gives no state is in the one that its location ends with, or else in one of its zone's. Its
      submission needs a RERRA record for that state, or for one of those.
  other_markets:
    title: Markets outside PJM that a duplicate's locations may name
    cite: loadrules, a guard against slips
    kind: list of text
    value: [CAISO, ERCOT, ISO-NE, ISONE, MISO, NYISO, SERC, SPP, TVA, WECC]
  solicitation_month:
    title: Month in which PJM asks for the year's submissions
    kind: whole number
    minimum: 1
    maximum: 12
    value: 7

formulas:
  submission_year:
    title: Year in which the submissions for the forecast are made
    value: forecast_year - 1

checks:
  demand_before_online:
    title: Demand comes before the online date
    each: project
    when: not is_reduction and first_demand_year < year(online_date)
    severity: adverse
    message: >-
      Its schedule has demand from {first_demand_year}, and its online_date is {online_date}, at {place}. Nothing counts
      before that date.
    cure: Correct the schedule or the date. For the expansion of a working site, give the date on which the site started.
  demand_over_capacity:
    title: Demand above capacity
    each: project
    when: over_capacity and not is_reduction
    severity: adverse
    message: In some year its demand is above its capacity, at {place}.
    cure: Correct the schedule.
  state_contradicted:
    title: The project's state, location and zone disagree
    each: project
    when: is_state_contradicted
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: Its state, its location and its zone ({zone}) do not point to one state, at {place}.
    cure: Correct the one that is wrong. The state decides which RERRA must be offered a review.
  project_without_rerra:
    title: The project is in a state with no RERRA record
    cite: Manual 19, Attachment B, Relevant Electric Retail Regulatory Authority Review
    each: project
    when: known(unlisted_states)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: By its zone or its location it is in {unlisted_states}, for which there is no RERRA record, at {place}.
    cure: Give the project's state, offer that state's RERRA a review, and add its record.
  too_few_sites:
    title: Fewer sites than the answer on duplicates names
    each: project
    when: is_questioned and (duplicate_answer == 'yes' or has_duplicate_locations) and duplicate_sites < fewest_sites
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: >-
      It gives the number of sites as {duplicate_sites}, and its answer and locations make at least {fewest_sites}, at
      {place}.
    cure: Count every site, this one included.
  nothing_duplicative:
    title: A duplicate with no duplicative MW
    each: project
    when: is_questioned and duplicate_answer == 'yes' and duplicate_mw == 0
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: It answers that it is a duplicate, and yet that none of its MW are duplicative, at {place}.
    cure: Correct the answer or the MW.
  duplicate_contradicted:
    title: The answer on duplicates contradicts its details
    each: project
    when: >-
      not is_contracted and duplicate_answer == 'no'
      and (duplicate_sites > 1 or duplicate_mw > 0 or has_duplicate_locations)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: >-
      It answers that it is no duplicate, and yet gives other sites or duplicative MW, at {place}. For now the answer is
      taken, and nothing is cut.
    cure: Correct the answer or the details.
  date_of_another_year:
    title: The submission's dates disagree with its forecast year
    each: submission
    when: year(submitted_on) != submission_year or year(intent_notified_on) != submission_year
    severity: adverse
    message: >-
      Submissions for the forecast of {forecast_year} are made in {submission_year}, but submitted_on is {submitted_on}
      and intent_notified_on is {intent_notified_on}, at {place}.
    cure: Correct the dates or forecast_year. The figures may then change, since submitted_on chooses the revision.
  early_submission:
    title: The submission is dated before PJM asks for submissions
    revisions: [38]
    each: submission
    when: year(submitted_on) == first(submission_year, year(submitted_on)) and month(submitted_on) < solicitation_month
    severity: warning
    message: It is dated {submitted_on}, before PJM's request, and that date chooses the revision of the manual.
    cure: Staff should confirm the date. A later revision may ask more of the submission.
  stale_rerra_review:
    title: The RERRA's review is of an earlier year
    cite: Manual 19, Attachment B, Relevant Electric Retail Regulatory Authority Review
    each: state
    when: year(provided_on) < submission_year
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: >-
      The RERRA received the adjustment on {provided_on}, though submissions for the forecast of {forecast_year} are
      made in {submission_year}, at {place}.
    cure: Offer the RERRA a review of this year's adjustment, or correct the date.

cases:
  # A project's schedule
  - name: demand in a year before the online year
    given: &early {is_reduction: false, first_demand_year: 2030, online_date: 2031-01-01}
    expect: {demand_before_online: true}
  - name: demand in the online year
    given: {<<: *early, first_demand_year: 2031}
    expect: {demand_before_online: false}
  - name: a closure has no online date to contradict, and needs no capacity
    given: {<<: *early, is_reduction: true, over_capacity: true}
    expect: {demand_before_online: false, demand_over_capacity: false}
  - name: demand above capacity is pointed out
    given: {over_capacity: true, is_reduction: false}
    expect: {demand_over_capacity: true}

  # A project's state
  - name: a state that is not the zone's
    given: {is_state_contradicted: true}
    expect: {state_contradicted: true, project_without_rerra: false}
  - name: a zone whose only state has no record
    given: {is_state_contradicted: false, unlisted_states: IL}
    expect: {state_contradicted: false, project_without_rerra: true}

  # Duplicates
  - name: two sites cannot be this one and two others
    given: &sites
      {is_questioned: true, duplicate_answer: no_response, has_duplicate_locations: true, sites_named: 3,
       duplicate_sites: 2, duplicate_mw: 0}
    expect: {too_few_sites: true, nothing_duplicative: false}
  - name: three sites can
    given: {<<: *sites, duplicate_sites: 3}
    expect: {too_few_sites: false}
  - name: a duplicate has two sites at least, and some duplicative MW
    given: &one_site
      {<<: *sites, duplicate_answer: "yes", has_duplicate_locations: false, sites_named: 1, duplicate_sites: 1}
    expect: {too_few_sites: true, nothing_duplicative: true}
  - name: a project that is not asked contradicts nothing
    given: {<<: *one_site, is_questioned: false}
    expect: {too_few_sites: false, nothing_duplicative: false}
  - name: no duplicate, yet two sites
    given: &denied
      {is_contracted: false, duplicate_answer: "no", duplicate_sites: 2, duplicate_mw: 0,
       has_duplicate_locations: false}
    expect: {duplicate_contradicted: true}
  - name: no duplicate, yet duplicative MW
    given: {<<: *denied, duplicate_sites: 1, duplicate_mw: 0.5}
    expect: {duplicate_contradicted: true}
  - name: no duplicate, yet other locations
    given: {<<: *denied, duplicate_sites: 1, has_duplicate_locations: true}
    expect: {duplicate_contradicted: true}
  - name: no duplicate, one site and no MW agree
    given: {<<: *denied, duplicate_sites: 1}
    expect: {duplicate_contradicted: false}

  # Dates
  - name: the forecast of 2027 is submitted for in 2026
    given: &dated {forecast_year: 2027, submitted_on: 2026-09-04, intent_notified_on: 2026-07-28, provided_on: 2026-01-01}
    expect: {date_of_another_year: false, stale_rerra_review: false}
  - name: last year's date of submission disagrees
    given: {<<: *dated, submitted_on: 2025-09-04}
    expect: {date_of_another_year: true}
  - name: so do last year's notice and last year's RERRA review
    given: {<<: *dated, intent_notified_on: 2025-07-28, provided_on: 2025-12-31}
    expect: {date_of_another_year: true, stale_rerra_review: true}
  - name: a submission of June comes before PJM's request
    revision: 38
    given: {<<: *dated, submitted_on: 2026-06-29}
    expect: {early_submission: true}
  - name: one of July does not
    revision: 38
    given: {submitted_on: 2025-07-01}
    expect: {early_submission: false}
