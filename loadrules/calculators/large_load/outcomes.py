"""Each submission's outcome (accepted, adjusted, incomplete or rejected), and the headline of the review."""

from typing import Any

import pandas as pd

from loadrules.calculators.large_load.intake import Intake, submitter_of
from loadrules.calculators.large_load.scope import StaffRecord
from loadrules.calculators.large_load.steps import Demand
from loadrules.core.figures import count, show
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


def decide_outcomes(
    rules: Rules,
    intake: Intake,
    *,
    projects: FactTable,
    demand: Demand,
    levels: pd.DataFrame,
    gaps: list[list[Finding]],
    staff: StaffRecord,
) -> FactTable:
    """The subject `reviewed_submission`, with `outcome`. `levels` is what `tables.levels_by_submission` gives."""
    portions, areas = demand
    changed_submissions = set(portions["submission"][is_true(portions["accepted_mw"] != portions["requested_mw"])])

    # A project stands unless staff rejected it for every year.
    is_standing = projects.frame.index.isin(portions["project"][is_true(portions["staff_share"] > 0)])
    is_eligible = is_true(projects["meets_threshold"] & ~projects["overlaps_model"]) & is_standing
    eligible_submissions = set(projects["submission"][is_eligible])

    rows = []
    for submission, document in enumerate(intake.documents):
        submitter = submitter_of(document)
        actions = _actions_on_whole_submission(staff, submitter)
        own_areas = areas.frame[areas["submission"] == submission]
        rows.append(
            {
                "submitter": submitter,
                "file": document.name,
                "forecast_year": document.content.forecast_year,
                **_year_of_largest_request(levels[levels["submission"] == submission]),
                **_year_furthest_beyond(own_areas),
                "gaps": len(gaps[submission]),
                "staff_rejected": "reject" in actions,
                "staff_discounted": "discount" in actions,
                "staff_settled": not actions.isdisjoint({"discount", "reject", "override"}),
                "none_eligible": submission not in eligible_submissions,
                "has_admitted_totals": bool(is_true(own_areas["beyond_after_staff_mw"] > 0).any()),
                "is_changed": submission in changed_submissions,
                "cuts_totals": bool(own_areas["is_beyond_cut"].any()),
            }
        )
    return rules.evaluate(rules.table_from_rows("reviewed_submission", rows), "outcome")


def _actions_on_whole_submission(staff: StaffRecord, submitter: str) -> set[str]:
    """The actions of the decisions that cover all of a submitter's projects, in all years."""
    decisions = [scoped.entry for scoped in staff.decisions if scoped.submitter == submitter]
    return {decision.action for decision in decisions if not decision.project_id and not decision.year}


def _year_of_largest_request(levels: pd.DataFrame) -> dict[str, Any]:
    """One submission's `year`, `requested_mw` and `accepted_mw`, over all its zones. Of equal years, the last."""
    years = records(levels.groupby("year", as_index=False)[["requested_mw", "accepted_mw"]].sum())
    if not years:
        return {"year": None, "requested_mw": 0, "accepted_mw": 0}
    latest_first = years[::-1]
    return max(latest_first, key=lambda year: abs(year["requested_mw"]))


def _year_furthest_beyond(areas: pd.DataFrame) -> dict[str, Any]:
    """One submission's `beyond_year`, `beyond_mw` and `beyond_accepted_mw`. Of equal years, the last."""
    beyond = areas[is_true(areas["beyond_mw"] > 0)]
    if beyond.empty:
        return {"beyond_year": None, "beyond_mw": 0, "beyond_accepted_mw": 0}
    years = records(beyond.groupby("year", as_index=False)[["beyond_mw", "beyond_accepted_mw"]].sum())
    furthest = max(reversed(years), key=lambda year: year["beyond_mw"])
    year = furthest.pop("year")
    return {"beyond_year": year, **furthest}


def overall_outcome(rules: Rules, outcomes: FactTable) -> str:
    """The gravest outcome of any submission. The rule lists its choices from the mildest to the gravest."""
    return str(max(outcomes["outcome"], key=rules.choices("outcome").index))


def headline(outcomes: pd.DataFrame) -> str:
    """The review in brief: a count of each outcome, or the figures of the only submission."""
    if len(outcomes) > 1:
        counts = outcomes["outcome"].value_counts(sort=False)
        tally = ", ".join(f"{number} {outcome}" for outcome, number in counts.items() if number)
        return f"Of {len(outcomes)} submissions: {tally}."

    [submission] = records(outcomes)
    if submission["outcome"] == "rejected":
        return "The request is rejected, and nothing enters the forecast."
    if not submission["beyond_year"]:
        return _of_projects(submission)

    beyond_mw = show(submission["beyond_mw"], "mw")
    accepted_mw = f"{show(submission['beyond_accepted_mw'], 'mw')} MW" if submission["beyond_accepted_mw"] else "none"
    is_accepted = "would be accepted" if submission["outcome"] == "incomplete" else "is accepted"
    beyond = f"Its totals for {show(submission['beyond_year'])} go {beyond_mw} MW beyond its listed projects"
    return f"{_of_projects(submission)} {beyond}, and {accepted_mw} of that {is_accepted}."


def _of_projects(submission: dict[str, Any]) -> str:
    """The outcome of a submission that is not rejected, with the figures of its listed projects."""
    year = show(submission["year"])
    accepted_mw = show(submission["accepted_mw"], "mw")
    requested_mw = show(submission["requested_mw"], "mw")
    figures = f"{accepted_mw} MW of the {requested_mw} MW requested for {year}"

    if submission["outcome"] == "incomplete":
        incomplete = f"The submission is incomplete, with {count(int(submission['gaps']), 'gap')}"
        return f"{incomplete}; provisionally, {figures} would be accepted." if submission["year"] else f"{incomplete}."
    if not submission["year"]:
        return f"The request is {submission['outcome']}."
    if submission["beyond_year"] and not submission["is_changed"]:
        return f"The listed projects are accepted as requested: {accepted_mw} MW for {year}."
    if submission["outcome"] == "accepted":
        return f"The request is accepted in full: {accepted_mw} MW for {year}."
    if accepted_mw == requested_mw:
        return f"The request is adjusted: {figures} is accepted, but other figures are changed."
    return f"The request is adjusted: {figures} is accepted."
