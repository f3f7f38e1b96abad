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
    - "differs: adjustments.month_1_mw"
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
