"""Submissions laid out as tables: one of submissions, one of projects, and one of every project's years."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.large_load.assumptions import Docket
from loadrules.calculators.large_load.submission import Project, Submission
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true, table_of
from loadrules.core.models import Document
from loadrules.core.values import word

_PROJECTS = {
    **dict.fromkeys(["submission", "position"], "int64"),
    **dict.fromkeys(["submitter", "project_id", "subject", "place", "owner", "zone", "load_type", "stage"], "str"),
    "duplicate_answer": "str",
    "online_date": "datetime64[s]",
    **dict.fromkeys(["firm_capacity_mw", "duplicate_sites", "duplicate_mw"], "exact"),
    **dict.fromkeys(["supply_commitment", "financial_commitment", "substantiated", "behind_the_meter"], "boolean"),
    **dict.fromkeys(["has_duplicate_locations", "has_justification", "has_zone", "own_forecast_adjusted"], "boolean"),
}


@dataclass(frozen=True)
class Intake:
    documents: list[Document[Submission]]
    """In order of submitter, so that the order in which they were given cannot matter."""
    projects: pd.DataFrame
    """`submission` and `position` lead back to the document."""
    steps: pd.DataFrame
    """The schedules' rows as given: `project`, `year`, `capacity_mw`, `demand_mw`."""
    years: range

    @property
    def submitters(self) -> list[str]:
        return [submitter_of(document) for document in self.documents]

    @property
    def models(self) -> list[Project]:
        """The projects as they were read, in the table's order."""
        pairs = zip(self.projects["submission"], self.projects["position"], strict=True)
        return [self.documents[submission].content.projects[position] for submission, position in pairs]

    def by_year(self, at_least_to: int) -> pd.DataFrame:
        """Every project in every year: zero before its first, and each value held until the next."""
        span = max(len(self.years), at_least_to + 1 - self.years.start) if self.years else 0
        grid = np.full((len(self.projects), span), -1)
        grid[self.steps["project"], self.steps["year"] - self.years.start] = np.arange(len(self.steps))
        held = np.maximum.accumulate(grid, axis=1).ravel()
        figures = {
            n: Exact.of(self.steps[n]).take(held, allow_fill=True, fill_value=0) for n in ("capacity_mw", "demand_mw")
        }
        project, year = np.divmod(np.arange(grid.size), max(span, 1))
        return pd.DataFrame({"project": project, "year": year + self.years.start, **figures})


def submitter_of(document: Document[Submission]) -> str:
    return document.content.submitter.name or document.name


def take_in(docket: Docket) -> Intake:
    documents = sorted(docket.submissions, key=lambda document: (submitter_of(document), document.name))
    rows = [row for number, document in enumerate(documents) for row in _project_rows(number, document)]
    schedules = [sorted((s for s in row["schedule"] if s.year), key=lambda step: step.year) for row in rows]
    steps = pd.DataFrame(
        {
            "project": np.repeat(np.arange(len(rows)), [len(own) for own in schedules]),
            "year": np.array([step.year for own in schedules for step in own], dtype=np.int64),
            **{
                n: Exact.of([getattr(step, n) for own in schedules for step in own])
                for n in ("capacity_mw", "demand_mw")
            },
        }
    )
    projects, stated = table_of(rows, _PROJECTS), steps["demand_mw"].fillna(steps["capacity_mw"])
    rising, falling, over = (
        projects.index.isin(steps["project"][is_true(test)])
        for test in (stated > 0, stated < 0, abs(Exact.of(steps["demand_mw"])) > abs(Exact.of(steps["capacity_mw"])))
    )
    same_names = projects.assign(submitter=projects["submitter"].map(word))
    faults = Faults(consistency.repeats(same_names, ["submitter", "project_id"], "Give each project its own id."))
    for place in projects["place"][rising & falling]:
        faults.append(
            Fault(place, "Its schedule both adds and removes load.", "Make the reduction a project of its own.")
        )
    for place in projects["place"][
        rising & ~falling & projects.index.isin(steps["project"][is_true(steps["capacity_mw"] < 0)])
    ]:
        faults.append(
            Fault(place, "Its capacity is negative and its demand is not.", "For a reduction, make demand negative.")
        )
    faults += [fault for document in documents for fault in _contradictions(document)]
    faults.raise_any()
    return Intake(documents, projects.assign(is_reduction=falling, over_capacity=over), steps, _years(docket, steps))


def _project_rows(number: int, document: Document[Submission]) -> list[dict[str, Any]]:
    submitter, rows = submitter_of(document), []
    for position, project in enumerate(document.content.projects):
        id, duplicate = project.id or f"project {position + 1}", project.duplicate
        rows.append(
            vars(project)
            | {"submission": number, "position": position, "submitter": submitter, "project_id": id}
            | {"subject": f"{submitter}/{id}", "place": document.place("projects", position)}
            | {f"duplicate_{name}": getattr(duplicate, name) for name in ("answer", "sites", "mw")}
            | {"has_duplicate_locations": bool(duplicate.locations), "has_justification": bool(duplicate.justification)}
            | {"has_zone": bool(project.zone), "own_forecast_adjusted": document.content.own_forecast_adjusted}
        )
    return sorted(
        rows, key=lambda row: (re.sub(r"\d+", lambda digits: digits[0].zfill(12), row["project_id"]), row["project_id"])
    )


def _contradictions(document: Document[Submission]) -> Iterator[Fault]:
    submission = document.content
    lists: dict[tuple[str | int, ...], list[Any]] = {
        ("rerra",): [record.state for record in submission.rerra],
        ("totals",): [f"{total.zone} in {total.year}" if total.year else None for total in submission.totals],
    }
    for position, project in enumerate(submission.projects):
        lists["projects", position, "schedule"] = [step.year for step in project.schedule]
        lists["projects", position, "monthly"] = [f"{step.year}-{step.month:02}" for step in project.monthly]
        first = min((step.year for step in project.schedule if step.year), default=0)
        for number in (number for number, step in enumerate(project.monthly) if step.year < first):
            place = document.place("projects", position, "monthly", number)
            yield Fault(place, f"It comes before the schedule's first year, {first}.", "Add its year to the schedule.")
    for path, keys in lists.items():
        for key in (key for key, times in Counter(keys).items() if key and times > 1):
            yield Fault(
                document.place(*path, keys.index(key, keys.index(key) + 1)), f"{key} is given twice.", "Keep one."
            )


def _years(docket: Docket, steps: pd.DataFrame) -> range:
    """From the first year that any schedule gives, to the last that anything does."""
    if steps.empty:
        return range(0)
    assumed = docket.assumptions.content
    later = [
        entry.year
        for entries in (assumed.rerra_totals, assumed.third_party, assumed.attested_factors)
        for entry in entries
    ]
    later += [decision.year for decision in assumed.decisions if decision.year]
    return range(steps["year"].min(), max([steps["year"].max(), *later]) + 1)
