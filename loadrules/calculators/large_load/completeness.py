"""Lays before the rules what each submission gives and leaves out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.blanks import blank_fields, is_blank, is_named
from loadrules.calculators.large_load.intake import Intake, submitter_of
from loadrules.calculators.large_load.submission import Rerra, Submission
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true, records
from loadrules.core.models import Document
from loadrules.engine.rules import Rules

Row = dict[str, Any]
_TRAITS = ["subject", "is_reduction", "load_type", "stage", "financial_commitment"]


class Completeness(NamedTuple):
    gaps: list[list[Finding]]
    """For each submission."""
    states: pd.DataFrame
    totals: pd.DataFrame


def check_completeness(rules: Rules, intake: Intake, projects: pd.DataFrame, sums: pd.DataFrame) -> Completeness:
    """`sums` has the projects' capacity and demand by submission, zone and year."""
    rows: dict[str, list[Row]] = {"blank": [], "submission": [], "state": [], "total": []}
    for number, document in enumerate(intake.documents):
        own = projects[projects["submission"] == number]
        found = {
            "blank": _blanks(document, own, set(rules.choices("field"))),
            "submission": [_submission(rules, document.content, own)],
            "state": _states(document),
            "total": _totals(document, sums[sums["submission"] == number]),
        }
        whose = {"submission": number, "submitter": submitter_of(document), "subject": submitter_of(document)}
        for each, made in found.items():
            rows[each] += [whose | row for row in made]
    tables = {
        each: rules.facts(made, "submission", "submitter", "zone", "state").astype({"submission": "int64"})
        for each, made in rows.items()
    }
    gaps: list[list[Finding]] = [[] for _ in intake.documents]
    for each, table in tables.items():
        for row, finding in rules.check(each, table, ["subject"]):
            gaps[table["submission"].iloc[row]] += [finding] * (finding.severity == "adverse")
    return Completeness(gaps, rules.apply(tables["state"], "rerra_review"), tables["total"])


def _blanks(document: Document[Submission], projects: pd.DataFrame, wanted: set[str]) -> Iterator[Row]:
    overall = dict.fromkeys(_TRAITS[1:]) | {"is_reduction": bool(len(projects) and projects["is_reduction"].all())}
    for path in blank_fields(document.content, wanted, skip=["projects", "rerra"]):
        yield overall | {"field": path[-1], "place": document.place(*path), "state_law": None}
    for traits in records(projects[[*_TRAITS, "position"]]):
        project = document.content.projects[traits["position"]]
        for path in blank_fields(project, wanted, ("projects", traits["position"])):
            law = project.withheld_under if path[-1] in project.withheld else None
            yield traits | {"field": path[-1], "place": document.place(*path), "state_law": law}


def _submission(rules: Rules, submission: Submission, projects: pd.DataFrame) -> Row:
    years = [step.year for project in submission.projects for step in project.schedule]
    shaped = bool(submission.projects) and all(project.hourly_shape for project in submission.projects)
    day = submission.submitted_on
    stated = ("submitted_on", "intent_notified_on", "forecast_year", "agreements_allow_sharing")
    return {name: getattr(submission, name) for name in stated} | {
        "last_year": max(filter(None, years or [total.year for total in submission.totals]), default=None),
        "has_hourly_data": is_named(submission.hourly_data) or shaped,
        "has_independent_analysis": is_named(submission.independent_analysis),
        "has_methodology": is_named(submission.methodology_document),
        "own_revision": rules.context.rules("manual", rules.revision).one("current_revision", day=day) if day else None,
        "applied_revision": rules.revision,
        "unverified": listing(projects["project_id"][is_true(projects["checklist_open"])]) or None,
    }


def _states(document: Document[Submission]) -> Iterator[Row]:
    submission = document.content
    recorded = {record.state: number for number, record in enumerate(submission.rerra)}
    for state in sorted({*submission.states, *recorded, *(p.state for p in submission.projects if p.state)}):
        record = submission.rerra[recorded[state]] if state in recorded else Rerra(state=state)
        yield vars(record) | {
            "subject": f"{submitter_of(document)}/{state}",
            "place": document.place("rerra", *([recorded[state]] if state in recorded else [])),
            "submitted_on": submission.submitted_on,
            "has_record": state in recorded,
            "has_feedback": not is_blank(record.feedback),
            "has_response": not is_blank(record.submitter_response),
        }


def _totals(document: Document[Submission], sums: pd.DataFrame) -> Iterator[Row]:
    submission, name = document.content, submitter_of(document)
    summed = {(row["zone"], row["year"]): row for row in records(sums)}
    stated = sorted((total for total in submission.totals if total.year), key=lambda total: (total.zone, total.year))
    for total in stated:
        earlier = [year for zone, year in summed if zone == total.zone and year <= total.year]
        projects = summed[total.zone, max(earlier)] if earlier else {"capacity_mw": 0, "demand_mw": 0}
        yield vars(total) | {
            "subject": f"{name}/{total.zone}/{total.year}",
            "has_totals": True,
            "has_explanation": bool(submission.totals_explanation or total.note),
            **{f"total_{figure}": getattr(total, figure) for figure in ("capacity_mw", "demand_mw")},
            **{f"projects_{figure}": projects[figure] if summed else None for figure in ("capacity_mw", "demand_mw")},
        }
    for zone in sorted({zone for zone, _ in summed} - {total.zone for total in stated}) if stated else ():
        yield {"subject": f"{name}/{zone}", "zone": zone, "has_totals": False, "place": document.place("totals")}
