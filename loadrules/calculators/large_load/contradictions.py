"""Refusals for a submission that contradicts itself, and so cannot be reviewed whatever the rules say."""

from collections import Counter
from collections.abc import Iterator, Sequence

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.blanks import FieldPath
from loadrules.calculators.large_load.areas import areas_by_zone
from loadrules.calculators.large_load.submission import Submission
from loadrules.core.errors import Fault
from loadrules.core.exact import Mask
from loadrules.core.models import Document
from loadrules.core.values import normalize_word


def repeated_project_ids(projects: pd.DataFrame) -> Iterator[Fault]:
    """Projects that share an id within one submitter, however its name is capitalized or punctuated."""
    by_plain_name = projects.assign(submitter=projects["submitter"].map(normalize_word))
    return consistency.repeated_rows(by_plain_name, ["submitter", "project_id"], "Give each project its own id.")


def mixed_signs(
    places: "pd.Series[str]", adds_load: Mask, removes_load: Mask, has_negative_capacity: Mask
) -> Iterator[Fault]:
    """Projects that are neither plainly an addition nor plainly a reduction. Each argument has a value a project."""
    for place in places[adds_load & removes_load]:
        yield Fault(place, "Its schedule both adds and removes load.", "Make the reduction a project of its own.")
    for place in places[adds_load & ~removes_load & has_negative_capacity]:
        yield Fault(place, "Its capacity is negative and its demand is not.", "For a reduction, make demand negative.")


def early_months(document: Document[Submission]) -> Iterator[Fault]:
    """Monthly figures for a year before the project's schedule begins."""
    for position, project in enumerate(document.content.projects):
        first_year = min((step.year for step in project.schedule if step.year), default=0)
        for row, step in enumerate(project.monthly):
            if step.year < first_year:
                yield Fault(
                    document.place("projects", position, "monthly", row),
                    f"It comes before the schedule's first year, {first_year}.",
                    "Add its year to the schedule.",
                )


def totals_without_area(document: Document[Submission]) -> Iterator[Fault]:
    """A total with no area among others that have one. It could be their subtotal, or the rest of the zone."""
    zones_with_areas = set(areas_by_zone(document.content))
    for position, total in enumerate(document.content.totals):
        if total.zone in zones_with_areas and not total.area:
            zones_with_areas.remove(total.zone)  # One fault for a zone is enough.
            yield Fault(
                document.place("totals", position),
                f"It has no area, though other totals for {total.zone} have.",
                "Give every row of the zone its area. If this is a subtotal, remove it: the areas are added up.",
            )


def repeated_rows(document: Document[Submission]) -> Iterator[Fault]:
    """A state's RERRA record, an area's totals for a year, or a project's year or month, that is given twice."""
    submission = document.content
    yield from _repeats(document, ("rerra",), [record.state for record in submission.rerra])

    zone_years = [f"{total.where} in {total.year}" if total.year else None for total in submission.totals]
    yield from _repeats(document, ("totals",), zone_years)

    for position, project in enumerate(submission.projects):
        years = [step.year for step in project.schedule]
        yield from _repeats(document, ("projects", position, "schedule"), years)
        months = [f"{step.year}-{step.month:02}" for step in project.monthly]
        yield from _repeats(document, ("projects", position, "monthly"), months)


def _repeats(document: Document[Submission], path: FieldPath, keys: Sequence[str | int | None]) -> Iterator[Fault]:
    """One fault for each repeated key of the list at `path`, placed at its second row. Blank keys are passed over."""
    for key, times in Counter(keys).items():
        if key and times > 1:
            second_row = keys.index(key, keys.index(key) + 1)
            yield Fault(document.place(*path, second_row), f"{key} is given twice.", "Keep one.")
