"""The whole review: submissions and assumptions in; each project's MW, each zone's adjustment and the outcomes out."""

from typing import Any

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.large_load import (
    amounts,
    beyond_projects,
    classification,
    lookalikes,
    outcomes,
    reconciliation,
    tables,
)
from loadrules.calculators.large_load.adjustments import zone_adjustments
from loadrules.calculators.large_load.amounts import LEVELS, PORTION_YEAR_LABELS, ZONE_YEAR
from loadrules.calculators.large_load.assumptions import Docket
from loadrules.calculators.large_load.claims import claims_table
from loadrules.calculators.large_load.completeness import check_completeness
from loadrules.calculators.large_load.confidentiality import assess_disclosure
from loadrules.calculators.large_load.deficiency import NoticeFacts
from loadrules.calculators.large_load.gaps import GapLog
from loadrules.calculators.large_load.intake import Intake, take_in
from loadrules.calculators.large_load.letter_leaks import zones_with_factors
from loadrules.calculators.large_load.scenarios import scenario_tables
from loadrules.calculators.large_load.scope import scope_entries
from loadrules.calculators.large_load.staff import assess_projects, industry_figures
from loadrules.calculators.large_load.steps import Demand, ReviewSteps
from loadrules.calculators.large_load.totals import held_totals
from loadrules.calculators.revision import current_rules
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules

AREA = "large_load"
_SUBMISSION_COLUMNS = [
    *("submitter", "outcome", "gaps", "year", "requested_mw", "accepted_mw", "file"),
    *("beyond_year", "beyond_mw", "beyond_accepted_mw", "forecast_year"),
]


def review(context: RuleContext, docket: Docket) -> Calculation:
    """Review the submissions together, under Manual 19, Attachment B.

    The result's exhibits are:

    - `gaps`: for each submission, the findings that make it incomplete;
    - `notice`: the `NoticeFacts`, if some submission is incomplete;
    - `staff`: the `StaffRecord`;
    - `projects`: a frame of the subject `classified_project`;
    - `industry`: the industry's figures by zone, as `industry_figures` gives them;
    - `non_firm_zones`: the `submitter` and `zone` wherever reconciliation could cut that submitter;
    - `public`: the `Disclosure`, with the public summary, in a review of all submissions;
    - `attested`: in its place, a note for `verify`, where the review is repeated for one submitter's letter.
    """
    assumptions = docket.assumptions.content
    rules = _rules_in_force(context, docket)
    intake = take_in(rules, docket)
    staff = scope_entries(intake, docket.assumptions)
    industry_by_zone = industry_figures(rules, intake.zones, docket.assumptions)

    # What kind of project each is, and whether its submission is complete.
    assessed = rules.evaluate(assess_projects(rules, intake.projects, staff, industry_by_zone), "settled_year")
    last_admitted_year = beyond_projects.last_admitted_year(intake, staff, assumptions.last_rpm_year)
    last_year = int(max([intake.years.stop - 1, last_admitted_year, *assessed["settled_year"].unique()]))
    scheduled_years = rules.evaluate(rules.table("scheduled_year", intake.every_year(last_year)), "stated_mw")
    projects = classification.classify(rules, assessed, scheduled_years)
    gaps = GapLog(rules, len(intake.documents))
    checked = check_completeness(rules, intake, projects, scheduled_years, gaps)

    # From requested to accepted MW. An incomplete submission gets figures too, which are provisional.
    steps = ReviewSteps(rules, intake, projects, staff, docket.assumptions, industry_by_zone, last_year)
    totals = held_totals(intake, last_year)
    preliminary = steps.preliminary(scheduled_years, totals)
    reconciled = steps.reconcile(preliminary)
    zone_years = reconciled.zone_years
    demand = steps.accept(preliminary, zone_years)
    portions = demand.portions

    reconciliation.check(rules, reconciled)
    classification.check_projects(rules, projects, portions, gaps)
    beyond_projects.check_zones(rules, intake, demand.areas, gaps)
    lookalikes.flag_lookalikes(rules, projects)
    non_firm_zones = zones_with_factors(portions.frame, beyond_projects.admitted_load(demand.areas))
    _check_assumptions(steps, portions, totals)
    adjustments = zone_adjustments(rules, portions, zone_years, intake, gaps)

    area_levels = tables.levels_by_area(portions.frame)
    levels = tables.levels_by_submission(area_levels, intake.submitters)
    submissions = outcomes.decide_outcomes(
        rules, intake, projects=projects, demand=demand, levels=levels, gaps=gaps.by_submission, staff=staff
    )
    outcome = outcomes.overall_outcome(rules, submissions)

    result_tables = {
        "submissions": submissions.frame[_SUBMISSION_COLUMNS],
        "projects": portions.frame[[*PORTION_YEAR_LABELS, "duplicate", "requested_mw", "accepted_mw"]],
        "adjustments": adjustments,
        "project_summary": tables.project_summary(portions.frame),
        "waterfall": amounts.waterfall(levels.drop(columns="submission")),
        "reconciliation": reconciliation.result_table(zone_years),
    }
    accepted_by_area = tables.accepted_by_area(area_levels, demand.areas.frame)
    optional_tables = {
        "rto_reconciliation": reconciliation.result_table(reconciled.rto_years),
        "claims": claims_table(rules, projects, portions.frame, intake),
        "verification": tables.verification(staff),
        "totals": tables.totals(checked.totals, accepted_by_area),
        "areas": tables.areas(accepted_by_area),
        "beyond_projects": beyond_projects.result_table(demand.areas),
        **scenario_tables(steps, totals, demand, adjustments),
        "rerra": tables.rerra(checked.states),
        "accuracy": tables.accuracy(rules, assumptions.past_submissions),
    }
    result_tables |= {name: table for name, table in optional_tables.items() if len(table)}

    exhibits: dict[str, Any] = {
        "gaps": gaps.by_submission,
        "staff": staff,
        "projects": projects.frame,
        "industry": industry_by_zone,
        "non_firm_zones": non_firm_zones,
    }
    if (submissions["outcome"] == "incomplete").any():
        exhibits["notice"] = _notice_facts(rules, intake, demand, gaps)
    if assumptions.attested_factors:
        exhibits["attested"] = [_attestation_note(zone_years)]
    else:
        exhibits["public"] = assess_disclosure(
            rules,
            documents=intake.documents,
            projects=projects,
            demand=demand,
            zone_years=zone_years,
            adjustments=adjustments,
            states=checked.states,
            staff=staff,
        )

    return Calculation(
        outcome=outcome,
        headline=outcomes.headline(submissions.frame),
        revision=rules.revision,
        adverse=outcome in ("incomplete", "rejected"),
        tables=result_tables,
        fields={"submissions": result_tables["submissions"]},
        workings=_workings(rules, submissions, demand, zone_years),
        exhibits=exhibits,
    )


def _rules_in_force(context: RuleContext, docket: Docket) -> Rules:
    """One revision governs the whole review: the one in force on the date of its latest submission."""
    dates = [document.content.submitted_on for document in docket.submissions if document.content.submitted_on]
    return current_rules(context, AREA, max(dates, default=None))


def _check_assumptions(steps: ReviewSteps, portions: FactTable, totals: pd.DataFrame) -> None:
    """Make a finding of each staff decision, and of anything that the assumptions leave out or misname."""
    rules = steps.rules
    staff = steps.staff
    decisions = [{"subject": scoped.subject, "description": scoped.entry.description} for scoped in staff.decisions]
    rules.run_checks(rules.table_from_rows("decision", decisions))

    whole_review = {
        "subject": "assumptions",
        "has_non_firm": bool((portions["category"] != "firm").any() or staff.admissions),
        "has_high_scenario": bool(totals["high_mw"].notna().any()),
        "last_rpm_year": steps.assumptions.content.last_rpm_year,
        "absent_submitters": listing(staff.absent_submitters) or None,
    }
    rules.run_checks(rules.table_from_rows("review", [whole_review]))


def _notice_facts(rules: Rules, intake: Intake, demand: Demand, gaps: GapLog) -> NoticeFacts:
    checks = rules.checks("project") | rules.checks("zone_beyond") | rules.checks("decision")
    every_gap = {gap for submission_gaps in gaps.by_submission for gap in submission_gaps}
    treatments = [finding for finding in rules.context.findings if finding.rule in checks and finding not in every_gap]
    return NoticeFacts(demand, intake, treatments, rules.as_int("days_to_answer"))


def _attestation_note(zone_years: FactTable) -> str:
    """Say which factors one submitter's letter takes on trust, since they rest on other submitters' data."""
    discounted = zone_years.frame[is_true(zone_years["attested_factor"] < 1)]
    descriptions = []
    for row in records(discounted):
        factor = show(row["attested_factor"])
        descriptions.append(f"{row['zone']} {row['year']}: {factor}")
    factors = listing(descriptions) or "all are 1"
    return f"The reconciliation factors are attested by the reviewer, not recomputed ({factors})."


def _workings(rules: Rules, submissions: FactTable, demand: Demand, zone_years: FactTable) -> list[Working]:
    # `explain` works these figures out again from the facts, so storing them would only take space.
    portion_facts = demand.portions.frame.drop(columns=[*LEVELS, "utilized_mw"])
    workings = [
        Working.of(rules, submissions.frame, ["submitter"], ["outcome"]),
        Working.of(rules, portion_facts, PORTION_YEAR_LABELS, ["accepted_mw", "is_firm", "duplicate"]),
        Working.of(rules, zone_years.frame, ZONE_YEAR, ["reconciliation_factor"]),
    ]
    beyond = demand.areas.frame[is_true(demand.areas["beyond_mw"] > 0)]
    if len(beyond):
        workings.append(Working.of(rules, beyond, ["submitter", "zone", "area", "year"], ["beyond_accepted_mw"]))
    return workings
