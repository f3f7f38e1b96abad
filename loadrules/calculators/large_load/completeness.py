"""Finds each submission's gaps: Manual 19, Attachment B, Issue Identification.

Each part of a submission is laid out as a table, and the checks in the rule files run on it. `GapLog` keeps the
findings that make a submission incomplete.

Each row starts from `form_values`, so a subject gets a field of the form just by declaring a fact of the same name.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.answers import AnswerTest
from loadrules.calculators.blanks import blank_fields, is_named
from loadrules.calculators.large_load.form_values import form_values
from loadrules.calculators.large_load.gaps import GapLog
from loadrules.calculators.large_load.intake import Intake, submitter_of
from loadrules.calculators.large_load.submission import Rerra, Submission, Total
from loadrules.calculators.large_load.totals import SUBMITTED_ZONE, project_sums, zone_totals
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.core.frames import is_true, records
from loadrules.core.models import Document
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

FactRow = dict[str, Any]
_NAME_PATH = ("submitter", "name")


class CheckedTables(NamedTuple):
    """The two checked tables that the result repeats."""

    states: pd.DataFrame
    """The subject `state`, with `rerra_review`."""
    totals: pd.DataFrame
    """The subject `total`."""


def check_completeness(
    rules: Rules, intake: Intake, projects: FactTable, scheduled_years: FactTable, gaps: GapLog
) -> CheckedTables:
    """Run the completeness checks, and add to `gaps`. `projects` is the subject `classified_project`."""
    states = rules.table_from_rows("state", _state_rows(intake))
    totals = rules.table_from_rows("total", _total_rows(rules, intake, _zone_sums(projects, scheduled_years)))
    tables = [
        rules.table_from_rows("blank", _blank_rows(rules, intake, projects)),
        rules.table_from_rows("submission", _submission_rows(rules, intake, projects)),
        states,
        totals,
    ]
    # These three can have many thousands of rows, so each is laid out only if some check is written for it.
    if rules.checks("submitted_project"):
        tables.append(rules.table_from_rows("submitted_project", _project_rows(intake, projects)))
    if rules.checks("submitted_year"):
        tables.append(rules.table_from_rows("submitted_year", _step_rows(intake, projects, "schedule")))
    if rules.checks("submitted_month"):
        tables.append(rules.table_from_rows("submitted_month", _step_rows(intake, projects, "monthly")))

    for table in tables:
        gaps.check_as_submitted(table)

    return CheckedTables(rules.evaluate(states, "rerra_review").frame, totals.frame)


def _labels(submission: int, document: Document[Submission], *parts: object) -> FactRow:
    """Whose row it is. A finding calls it by the submitter's name and `parts`, as in "Valley Power/AEP/2031"."""
    submitter = submitter_of(document)
    return {"submission": submission, "submitter": submitter, "subject": "/".join([submitter, *map(str, parts)])}


def _blank_rows(rules: Rules, intake: Intake, projects: FactTable) -> Iterator[FactRow]:
    """One row for each blank field that the rules know of: a submission's own fields, and then its projects'."""
    fields = set(rules.choices("field"))
    # These decide whether a project needs a field.
    traits_of_project = records(projects.frame[["is_reduction", "load_type", "stage", "financial_commitment"]])
    projects_of_submission = defaultdict(list)
    has_blank_in_schedule = _has_blank_in_schedule(intake)
    for filed, traits, has_blank in zip(intake.filed_projects, traits_of_project, has_blank_in_schedule, strict=True):
        projects_of_submission[filed.submission].append((filed, traits, [] if has_blank else ["schedule"]))

    for submission, document in enumerate(intake.documents):
        reductions = [traits["is_reduction"] for _, traits, _ in projects_of_submission[submission]]
        submission_traits = {
            # Totals need no capacity if every project behind them is a reduction.
            "is_reduction": bool(reductions) and all(reductions),
            "load_type": None,
            "stage": None,
            "financial_commitment": None,
        }
        # RERRA records have checks of their own, on the subject `state`.
        blank_paths = list(blank_fields(document.content, fields, skip=["projects", "rerra"]))
        if _has_placeholder_for_name(rules, document.content) and _NAME_PATH not in blank_paths:
            blank_paths.append(_NAME_PATH)
        for path in blank_paths:
            blank = {"field": path[-1], "place": document.place(*path), "withheld_item": None, "state_law": None}
            yield _labels(submission, document) | submission_traits | blank

        for filed, traits, lists_to_skip in projects_of_submission[submission]:
            for path in blank_fields(filed.content, fields, skip=lists_to_skip):
                field = path[-1]
                is_withheld = field in filed.content.withheld
                blank = {
                    "field": field,
                    "place": filed.place(*path),
                    "withheld_item": field if is_withheld else None,
                    "state_law": filed.content.withheld_under if is_withheld else None,
                }
                yield _labels(submission, document, filed.project_id) | traits | blank


def _has_placeholder_for_name(rules: Rules, submission: Submission) -> bool:
    """The intake blanks every other placeholder, but keeps this one to call the submitter by."""
    if rules.is_newer_than_letter("form_words"):
        return False
    return AnswerTest(rules).is_placeholder("name", submission.submitter.name or "")


def _has_blank_in_schedule(intake: Intake) -> Mask:
    """One flag for each project. Schedules are most of a submission, so only those with a blank are searched."""
    has_blank = intake.schedules.isna().any(axis="columns")
    is_listed: Mask = intake.projects.frame.index.isin(intake.schedules["project"][has_blank])
    return is_listed | is_true(intake.projects["has_undated_row"])


def _submission_rows(rules: Rules, intake: Intake, projects: FactTable) -> Iterator[FactRow]:
    """One row for each submission."""
    unverified = projects.frame.loc[is_true(projects["checklist_open"]), ["submission", "project_id"]]
    submission_of_step = projects["submission"].to_numpy()[intake.schedules["project"]]
    last_scheduled_years = intake.schedules["year"].groupby(submission_of_step).max().to_dict()
    for submission, document in enumerate(intake.documents):
        content = document.content
        last_year_of_totals = max((total.year for total in content.totals if total.year), default=None)
        has_hourly_shapes = bool(content.projects) and all(project.hourly_shape for project in content.projects)
        yield {
            **form_values(content),
            **_labels(submission, document),
            "place": document.place("submitted_on"),
            "last_year": last_scheduled_years.get(submission, last_year_of_totals),
            "has_hourly_data": is_named(content.hourly_data) or has_hourly_shapes,
            "has_independent_analysis": is_named(content.independent_analysis),
            "has_methodology": is_named(content.methodology_document),
            "own_revision": _revision_on_its_date(rules, content),
            "applied_revision": rules.revision,
            "unverified": listing(unverified["project_id"][unverified["submission"] == submission]) or None,
        }


def _revision_on_its_date(rules: Rules, submission: Submission) -> Any:
    if not submission.submitted_on:
        return None
    manual = rules.context.rules("manual", rules.revision)
    return manual.evaluate_scalar("day", "current_revision", day=submission.submitted_on)


def _project_rows(intake: Intake, projects: FactTable) -> Iterator[FactRow]:
    """One row for each project: its fields on the form, and how it was classified."""
    for filed, classified in zip(intake.filed_projects, records(projects.frame), strict=True):
        yield form_values(filed.content) | classified


def _step_rows(intake: Intake, projects: FactTable, list_name: str) -> Iterator[FactRow]:
    """One row for each step in the projects' `schedule` or `monthly` lists, with the facts of its project."""
    for filed, project_row in zip(intake.filed_projects, _project_rows(intake, projects), strict=True):
        for position, step in enumerate(getattr(filed.content, list_name)):
            yield project_row | form_values(step) | {"place": filed.place(list_name, position)}


def _state_rows(intake: Intake) -> Iterator[FactRow]:
    """One row for each state that a submission names: as a state served, in a RERRA record, or for a project."""
    for submission, document in enumerate(intake.documents):
        content = document.content
        position_of_record = {record.state: position for position, record in enumerate(content.rerra)}
        project_states = {project.state for project in content.projects if project.state}
        for state in sorted({*content.states, *position_of_record, *project_states}):
            has_record = state in position_of_record
            if has_record:
                record = form_values(content.rerra[position_of_record[state]])
                place = document.place("rerra", position_of_record[state])
            else:
                record = form_values(Rerra(state=state))
                place = document.place("rerra")
            yield {
                **record,
                **_labels(submission, document, state),
                "place": place,
                "submitted_on": content.submitted_on,
                "forecast_year": content.forecast_year,
                "has_record": has_record,
                "has_feedback": record["feedback"] is not None,
                "has_response": record["submitter_response"] is not None,
            }


def _zone_sums(projects: FactTable, scheduled_years: FactTable) -> pd.DataFrame:
    """The projects' `capacity_mw` and `demand_mw`, summed by `submission`, `zone` and `year`."""
    figures = ["capacity_mw", "demand_mw"]
    by_area = project_sums(projects.frame, scheduled_years.frame, figures)
    return by_area.groupby([*SUBMITTED_ZONE, "year"], as_index=False)[figures].sum()


def _total_rows(rules: Rules, intake: Intake, zone_sums: pd.DataFrame) -> Iterator[FactRow]:
    """One row for each zone and year that has totals, and one for each zone that has projects and no total."""
    for submission, document in enumerate(intake.documents):
        sums = records(zone_sums[zone_sums["submission"] == submission])
        totals = list(zone_totals(document.content))
        for total in totals:
            yield {
                **form_values(total),
                **_labels(submission, document, total.zone, total.year),
                **_sums_beside(total, sums),
                "place": None,
                "has_totals": True,
                "has_explanation": bool(document.content.totals_explanation or total.note),
                "total_capacity_mw": total.capacity_mw,
                "total_demand_mw": total.demand_mw,
            }

        # A submission with no totals at all has one gap for that blank field, and not one more for each zone.
        if not totals:
            continue
        zones_without_totals = {row["zone"] for row in sums} - {total.zone for total in totals}
        for zone in sorted(zones_without_totals):
            yield {
                **rules.blank_row("total"),
                **_labels(submission, document, zone),
                "zone": zone,
                "place": document.place("totals"),
                "has_totals": False,
            }


def _sums_beside(total: Total, sums: list[FactRow]) -> FactRow:
    """What the submission's projects come to in the total's zone and year. `sums` is in order of year."""
    if not sums:
        # With no project in any zone there is nothing to compare, which is not the same as a sum of zero.
        return {"projects_capacity_mw": None, "projects_demand_mw": None}
    # A total may be for a year after the last of the schedules, whose figures then still hold.
    so_far = [row for row in sums if row["zone"] == total.zone and row["year"] <= total.year]
    if not so_far:
        return {"projects_capacity_mw": 0, "projects_demand_mw": 0}
    return {"projects_capacity_mw": so_far[-1]["capacity_mw"], "projects_demand_mw": so_far[-1]["demand_mw"]}
