"""The whole review: submissions and assumptions in; each project's MW, each zone's adjustment and the outcomes out."""

from typing import Any

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.large_load import amounts, classification, lookalikes, outcomes, reconciliation, tables
from loadrules.calculators.large_load.adjustments import zone_adjustments
from loadrules.calculators.large_load.amounts import LEVELS, PORTION_YEAR_LABELS, ZONE_YEAR
from loadrules.calculators.large_load.assumptions import Assumptions, Docket
from loadrules.calculators.large_load.claims import claims_table
from loadrules.calculators.large_load.completeness import check_completeness
from loadrules.calculators.large_load.confidentiality import assess_disclosure
from loadrules.calculators.large_load.deficiency import NoticeFacts
from loadrules.calculators.large_load.gaps import GapLog
from loadrules.calculators.large_load.intake import Intake, take_in
from loadrules.calculators.large_load.scope import StaffRecord, scope_entries
from loadrules.calculators.large_load.staff import assess_projects
from loadrules.calculators.revision import current_rules
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules

AREA = "large_load"


def review(context: RuleContext, docket: Docket) -> Calculation:
    """Review the submissions together, under Manual 19, Attachment B.

    The result's exhibits are:

    - `gaps`: for each submission, the findings that make it incomplete;
    - `notice`: the `NoticeFacts`, if some submission is incomplete;
    - `staff`: the `StaffRecord`;
    - `projects`: a frame of the subject `classified_project`;
    - `public`: the `Disclosure`, with the public summary, in a review of all submissions;
    - `attested`: in its place, a note for `verify`, where the review is repeated for one submitter's letter.
    """
    assumptions = docket.assumptions.content
    rules = _rules_in_force(context, docket)
    intake = take_in(rules, docket)
    staff = scope_entries(intake, docket.assumptions)

    # What kind of project each is, and whether its submission is complete.
    projects = assess_projects(rules, intake.projects, staff, docket.assumptions)
    projects = rules.evaluate(projects, "settled_year")
    scheduled_years = _scheduled_years(rules, intake, projects)
    projects = classification.classify(rules, projects, scheduled_years)
    gaps = GapLog(rules, len(intake.documents))
    checked = check_completeness(rules, intake, projects, scheduled_years, gaps)

    # From requested to accepted MW. An incomplete submission gets figures too, which are provisional.
    portions = amounts.preliminary(rules, projects, scheduled_years, staff)
    zone_years, rto_years = reconciliation.reconcile(rules, portions, docket.assumptions)
    portions = amounts.accept(rules, portions, zone_years)

    classification.check_projects(rules, projects, portions, gaps)
    lookalikes.flag_lookalikes(rules, projects)
    _check_assumptions(rules, assumptions, staff, portions)
    project_models = [filed.content for filed in intake.filed_projects]
    adjustments = zone_adjustments(rules, portions, zone_years, project_models, gaps)

    levels = tables.levels_by_submission(portions.frame, intake.submitters)
    submissions = outcomes.decide_outcomes(
        rules, intake, projects=projects, portions=portions, levels=levels, gaps=gaps.by_submission, staff=staff
    )
    outcome = outcomes.overall_outcome(rules, submissions)

    submission_columns = ["submitter", "outcome", "gaps", "year", "requested_mw", "accepted_mw", "file"]
    result_tables = {
        "submissions": submissions.frame[submission_columns],
        "projects": portions.frame[[*PORTION_YEAR_LABELS, "duplicate", "requested_mw", "accepted_mw"]],
        "adjustments": adjustments,
        "project_summary": tables.project_summary(portions.frame),
        "waterfall": amounts.waterfall(levels.drop(columns="submission")),
        "reconciliation": reconciliation.result_table(zone_years),
    }
    optional_tables = {
        "rto_reconciliation": reconciliation.result_table(rto_years),
        "claims": claims_table(rules, projects, portions.frame, intake.filed_projects),
        "verification": tables.verification(staff),
        "totals": tables.totals(checked.totals, levels),
        "rerra": tables.rerra(checked.states),
        "accuracy": tables.accuracy(rules, assumptions.past_submissions),
    }
    result_tables |= {name: table for name, table in optional_tables.items() if len(table)}

    exhibits: dict[str, Any] = {"gaps": gaps.by_submission, "staff": staff, "projects": projects.frame}
    if (submissions["outcome"] == "incomplete").any():
        exhibits["notice"] = _notice_facts(rules, intake, portions, gaps)
    if assumptions.attested_factors:
        exhibits["attested"] = [_attestation_note(zone_years)]
    else:
        exhibits["public"] = assess_disclosure(
            rules,
            documents=intake.documents,
            projects=projects,
            portions=portions,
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
        workings=_workings(rules, submissions, portions, zone_years),
        exhibits=exhibits,
    )


def _rules_in_force(context: RuleContext, docket: Docket) -> Rules:
    """One revision governs the whole review: the one in force on the date of its latest submission."""
    dates = [document.content.submitted_on for document in docket.submissions if document.content.submitted_on]
    return current_rules(context, AREA, max(dates, default=None))


def _scheduled_years(rules: Rules, intake: Intake, projects: FactTable) -> FactTable:
    """The subject `scheduled_year`, with `stated_mw`. It runs on until every ramp and auction has ended."""
    last_settled_year = int(max(projects["settled_year"], default=0))
    scheduled_years = rules.table("scheduled_year", intake.every_year(at_least_to=last_settled_year))
    return rules.evaluate(scheduled_years, "stated_mw")


def _check_assumptions(rules: Rules, assumptions: Assumptions, staff: StaffRecord, portions: FactTable) -> None:
    """Make a finding of each staff decision, and of anything that the assumptions leave out or misname."""
    decisions = [{"subject": scoped.subject, "description": scoped.entry.description} for scoped in staff.decisions]
    rules.run_checks(rules.table_from_rows("decision", decisions))

    whole_review = {
        "subject": "assumptions",
        "has_non_firm": bool((portions["category"] != "firm").any()),
        "last_rpm_year": assumptions.last_rpm_year,
        "absent_submitters": listing(staff.absent_submitters) or None,
    }
    rules.run_checks(rules.table_from_rows("review", [whole_review]))


def _notice_facts(rules: Rules, intake: Intake, portions: FactTable, gaps: GapLog) -> NoticeFacts:
    checks = rules.checks("project") | rules.checks("decision")
    every_gap = {gap for submission_gaps in gaps.by_submission for gap in submission_gaps}
    treatments = [finding for finding in rules.context.findings if finding.rule in checks and finding not in every_gap]
    return NoticeFacts(portions.frame, intake.filed_projects, treatments, rules.as_int("days_to_answer"))


def _attestation_note(zone_years: FactTable) -> str:
    """Say which factors one submitter's letter takes on trust, since they rest on other submitters' data."""
    discounted = zone_years.frame[is_true(zone_years["attested_factor"] < 1)]
    descriptions = []
    for row in records(discounted):
        factor = show(row["attested_factor"])
        descriptions.append(f"{row['zone']} {row['year']}: {factor}")
    factors = listing(descriptions) or "all are 1"
    return f"The reconciliation factors are attested by the reviewer, not recomputed ({factors})."


def _workings(rules: Rules, submissions: FactTable, portions: FactTable, zone_years: FactTable) -> list[Working]:
    # `explain` works these figures out again from the facts, so storing them would only take space.
    portion_facts = portions.frame.drop(columns=[*LEVELS, "utilized_mw"])
    return [
        Working.of(rules, submissions.frame, ["submitter"], ["outcome"]),
        Working.of(rules, portion_facts, PORTION_YEAR_LABELS, ["accepted_mw", "is_firm", "duplicate"]),
        Working.of(rules, zone_years.frame, ZONE_YEAR, ["reconciliation_factor"]),
    ]
