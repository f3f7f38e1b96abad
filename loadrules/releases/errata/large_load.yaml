# Errata: large loads.
# docs/verify.md describes the fields. Add entries; never remove one.
- id: project-check-was-no-gap
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    An adverse finding from a custom check on a project or on a month did not make its submission incomplete. No letter
    under the shipped rules is affected. To have such a finding count as a gap, run the review again.
  figures: []
- id: ramp-not-by-phase
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    One ramp ran from the online date to a project's largest demand. So an expansion of a working site was not ramped,
    and a distant phase lifted the ramp from the early years. With no ramp, demand counted before the online date. Each
    increase now ramps by itself, the results run on until it has, and nothing counts before the online date.
  figures: &accepted_mw
    - outcome
    - submissions.outcome
    - submissions.year
    - submissions.accepted_mw
    - projects.accepted_mw
    - projects.rows
    - adjustments.*
    - project_summary.*
    - waterfall.*
    - reconciliation.*
    - totals.accepted_mw
    - findings.large_load.reconciled
    - findings.large_load.firm_above_target
    - findings.large_load.few_customers
  signs:
    - "differs: waterfall.ramp_mw"
    - "differs: adjustments.month_*"
- id: band-overrode-rerra-sum
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A zone's total stood if it was within the third party's band, even though it was above the RERRA sum. It must be
    consistent with both, or else Non-Firm is cut to the greater of the RERRA sum and the third party's figure. Only
    the staff report can show this, since a submitter's letter takes its factors as attested.
  figures:
    - outcome
    - submissions.outcome
    - submissions.accepted_mw
    - projects.accepted_mw
    - adjustments.non_firm_mw
    - adjustments.total_mw
    - adjustments.month_*
    - adjustments.he_*
    - project_summary.reconciliation_mw
    - project_summary.accepted_mw
    - waterfall.reconciliation_mw
    - waterfall.accepted_mw
    - reconciliation.reconciliation_factor
    - totals.accepted_mw
    - findings.large_load.reconciled
    - findings.large_load.firm_above_target
  signs:
    - ["differs: reconciliation.reconciliation_factor", "differs: findings.large_load.reconciled"]
    - "differs: findings.large_load.firm_above_target"
- id: substantiated-on-own-word
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A submitter's own `substantiated: yes` lifted the industry's utilization and ramp. It now does so only once staff
    record that they accept it. Where it lifted only the ramp, the difference is shown under ramp-not-by-phase.
  figures: *accepted_mw
  signs: ["differs: waterfall.utilization_mw"]
- id: contradiction-was-no-gap
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    Some incomplete submissions were found complete. These are now gaps: demand before the online date or above
    capacity; a project in a state with no RERRA record, or in a state that its zone does not serve; an answer on
    duplicates that its own details contradict; dates that disagree with the forecast year; and a phrase such as "None
    received" in place of an answer.
  figures:
    - outcome
    - submissions.outcome
    - submissions.gaps
    - rerra.rerra_review
    - findings.large_load.missing_field
    - findings.large_load.advised_field
    - findings.large_load.withheld_field
    - findings.large_load.no_rerra_feedback
    - findings.large_load.one_perspective
    - findings.large_load.demand_over_capacity
    - findings.large_load.duplicate_contradicted
  signs: ["differs: submissions.gaps"]
- id: duplicate-kept-on-no-answer
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A duplicate was kept on a justification such as "See above", on locations such as TBD, or at one over fewer sites than
    it named. The first two are now no answer, and the sites are never fewer than those named.
  figures: &project_mw
    - outcome
    - submissions.outcome
    - submissions.year
    - submissions.requested_mw
    - submissions.accepted_mw
    - projects.*
    - adjustments.*
    - project_summary.*
    - waterfall.*
    - reconciliation.*
    - totals.accepted_mw
    - findings.large_load.duplicate_*
    - findings.large_load.below_threshold
    - findings.large_load.industry_not_applied
    - findings.large_load.reconciled
    - findings.large_load.firm_above_target
    - findings.large_load.few_customers
  signs:
    - "dropped: large_load.duplicate_justified"
    - ["dropped: large_load.duplicate_discounted", "differs: waterfall.duplicates_mw"]
- id: blank-gained-mw
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A blank could gain MW. With no online date or capacity, the industry's ramp or utilization was skipped. Capacity stood
    in for a blank demand, and projects with no load type counted together toward the threshold. Such demand no longer
    counts until the blank is filled.
  figures: *project_mw
  signs:
    - "dropped: large_load.industry_not_applied"
    - "differs: waterfall.verification_mw"
    - "differs: waterfall.threshold_mw"
    - "differs: waterfall.requested_mw"
- id: false-reason-for-a-project
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A project that staff made Non-Firm could be told that it lacked a commitment. A project could also be told that all of
    it was taken as duplicative, where no such cut was made. No figure was wrong.
  figures:
    - findings.large_load.needs_financial
    - findings.large_load.needs_supply
    - findings.large_load.needs_commitments
    - findings.large_load.firm_reading_matters
    - findings.large_load.duplicate_too_large
- id: totals-beyond-projects-ignored
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A request was called accepted in full though its totals, with an explanation, went beyond its listed projects and
    that demand was left out. It is now adjusted, the demand is shown apart, and staff may admit it as Non-Firm. No MW
    changes unless they do.
  figures: [outcome, submissions.outcome]
  signs: ["made: large_load.beyond_not_admitted: *"]
- id: totals-sheet-misread
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: code
  wrong: >-
    On a CAPACITY or DEMAND sheet, figures that the sheet gave in kW or GW were read as MW, and a zone's only row was left
    out if it was labelled as a total. A column of areas before the zones could be taken for them, which leaves no sign.
    The totals were wrong or missing. No project's MW were affected.
  figures:
    - outcome
    - submissions.outcome
    - submissions.gaps
    - totals.*
    - findings.large_load.totals_deviate
    - findings.large_load.no_zone_totals
    - findings.large_load.missing_field
  signs:
    - "input.converted_units: *"
    - "input.total_counted: *"
- id: summer-month-above-schedule
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    A monthly figure for a summer month could be far above the schedule, and passed to the forecast without being
    reconciled. It is now held to the demand of its year or of those on either side, and is a gap.
  figures: [outcome, submissions.outcome, submissions.gaps, adjustments.month_*]
  signs: ["made: large_load.summer_above_schedule: *"]
- id: override-settled-gaps
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    An override of the category of all a submitter's projects settled an incomplete submission, which could then be called
    accepted. Only a discount or a rejection does so.
  figures: [outcome, submissions.outcome]
  signs: [["differs: submissions.outcome", "made: large_load.staff_decision: * set it to *firm: *"]]
