# Errata: peak shaving.
# docs/verify.md describes the fields. Add entries; never remove one.
- id: rolling-rating-dropped-a-year
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    One day of weather or performance data in a new year pushed the oldest year out of the rolling rating. The three
    years now end with the last year that has an event, or whose season is complete in the weather.
  figures:
    - outcome
    - rolling_rating
    - adjustment_mw
    - years.counts
    - findings.peak_shaving.under_performed
    - findings.peak_shaving.events_before_data
  signs: ["differs: years.counts"]
- id: rated-against-todays-mw
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    Every event was rated against the program's one participating MW, and a column participating_mw in the performance
    file was not used. Each event is now rated against the MW participating at that time. If the program grew and its
    files do not say so, give its MW by year and run the job again.
  figures:
    - outcome
    - rolling_rating
    - adjustment_mw
    - annual
    - years.annual_rating
    - events.mean_shortfall_mw
    - events.rating
    - hours.shortfall_mw
    - findings.peak_shaving.under_performed
    - findings.peak_shaving.over_performed
    - refusal
  signs:
    - ["differs: hours.shortfall_mw", "dropped: input.unused_column"]
    - "refusal: participating_mw is 0 in an hour *"
- id: participants-not-named
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    If no participant had a load and a baseline in an event, the warning that names those left out was not given. The
    event's rating of 0 was right.
  figures: [findings.peak_shaving.participants_left_out]
- id: excused-day-called-untriggered
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    A triggered day with performance data from before the program's first summer was said not to have been triggered.
    It now gets a warning of its own. No figure changes.
  figures: [findings.peak_shaving.performance_unused]
  signs: ["dropped: peak_shaving.performance_unused"]
- id: certification-without-officer
  releases: [0.1.0]
  jobs: [peak-shaving review]
  corrected_in: rules
  wrong: >-
    A plan that said it was signed was approved with no officer's name, title or date. Each is now a gap, so nothing is
    approved until it is given.
  figures:
    - outcome
    - approved_mw
    - plans.outcome
    - plans.gaps
    - zones.approved_mw
    - findings.peak_shaving.missing_field
    - findings.peak_shaving.advised_field
  signs: [["dropped: peak_shaving.advised_field", "differs: findings.peak_shaving.missing_field"]]
- id: plan-contradicted-itself
  releases: [0.1.0]
  jobs: [peak-shaving review]
  corrected_in: rules
  wrong: >-
    Some contradictions in a plan were not gaps: dates that disagree with each other or with the forecast's year, a
    schedule that disagrees with the segments and sites, a customer that shaves more than its PLC, a program that cannot
    run that summer, and legacy load control that is described but not declared. Run the review again to see whether
    this plan has any.
  figures:
    - outcome
    - approved_mw
    - plans.outcome
    - plans.gaps
    - zones.approved_mw
    - findings.peak_shaving.shaves_too_much
    - findings.peak_shaving.segment_behind
  signs: ["differs: plans.gaps"]
- id: placeholder-in-a-plan
  releases: [0.1.0]
  jobs: [peak-shaving review, peak-shaving certify]
  corrected_in: rules
  wrong: >-
    In a plan, "none" and "nil" were taken for answers, and any placeholder for a load research study, a name or a
    digest. So were phrases such as "TBD - to follow". Each is now a blank, so a plan that was approved may be incomplete. A plan with a placeholder for its
    company goes by its file's name.
  figures:
    - outcome
    - approved_mw
    - plans.company
    - plans.outcome
    - plans.gaps
    - plans.rows
    - zones.approved_mw
    - zones.rows
    - sites.name
    - sites.account
    - sites.address
    - sites.rows
    - findings.peak_shaving.*
  signs:
    - "placeholder: plan*.company: *"
    - "placeholder: plan*.name: *"
    - "placeholder: plan*.account: *"
    - "placeholder: plan*.address: *"
    - "placeholder: plan*.studies: *"
    - "placeholder: plan*.plan_digest: *"
    - "placeholder: plan*.value: *"
    - "placeholder: plan*: none"
    - "placeholder: plan*: nil"
    - "placeholder: plan*: pending"
- id: sell-offer-not-identified
  releases: [0.1.0]
  jobs: [peak-shaving review]
  corrected_in: code
  wrong: >-
    A sell offer's site with only placeholders, such as "unknown", for its account and address was accepted, and could
    contest nothing. It is now refused, as a blank one was. Identify the site, and run the review again.
  figures: [refusal]
  signs: [["refusal: It has neither an account nor an address.", "placeholder: sell_offers.*: *"]]
- id: site-overlap-missed
  releases: [0.1.0]
  jobs: [peak-shaving review]
  corrected_in: rules
  wrong: >-
    Two claims to one site were not matched if one address added the county, left out a word such as Street, or wrote a
    numbered route another way. The site's MW were then approved twice. Two sites were also taken for one though they were
    in different states, or one was in a town named like a state, and their MW were withheld. An entity's own letter does not carry its
    rivals' addresses, so only the staff report can show this: run the joint review again.
  figures:
    - outcome
    - approved_mw
    - plans.outcome
    - plans.gaps
    - zones.withheld_mw
    - zones.supported_mw
    - zones.approved_mw
    - sites.also_claimed_by
    - sites.rival_letter_on
    - sites.site_status
    - sites.site_withheld_mw
    - findings.peak_shaving.site_unsupported
    - findings.peak_shaving.site_two_letters
    - findings.peak_shaving.site_supported
    - findings.peak_shaving.listed_again
  signs:
    - "differs: sites.also_claimed_by"
    - "differs: sites.rival_letter_on"
    - "differs: findings.peak_shaving.listed_again"
- id: form-ready-despite-gaps
  releases: [0.1.0]
  jobs: [peak-shaving certify]
  corrected_in: rules
  wrong: >-
    The certification form for a plan with gaps did not say so, and could be called ready to sign. It is now not ready,
    and lists the gaps, among which are a plan's contradictions. Correct the plan, and certify it again.
  figures:
    - outcome
    - findings.peak_shaving.shaves_too_much
    - findings.peak_shaving.segment_behind
    - findings.peak_shaving.listed_again
  signs: ["differs: outcome"]
- id: form-asked-for-filing-date
  releases: [0.1.0]
  jobs: [peak-shaving certify]
  corrected_in: rules
  wrong: A blank submitted_on was counted as a gap, although a plan is certified before it is submitted.
  figures: [findings.peak_shaving.missing_field]
  signs: ["dropped: peak_shaving.missing_field"]
