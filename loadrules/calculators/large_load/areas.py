"""The areas of a zone, such as the territories of its several utilities, as one submission names them."""

from collections import defaultdict
from dataclasses import replace

from loadrules.calculators.large_load.submission import Project, Submission, Total
from loadrules.core.models import Document
from loadrules.core.values import squeeze


def area_key(area: str | None) -> str:
    """An area's name without case, spaces or punctuation, so that R.E.C. is REC."""
    return squeeze(area or "")


def areas_by_zone(submission: Submission) -> dict[str, list[str]]:
    """The areas that each zone's totals name. A zone whose totals name none is left out."""
    areas: dict[str, list[str]] = defaultdict(list)
    for total in submission.totals:
        if total.area and total.area not in areas[total.zone]:
            areas[total.zone].append(total.area)
    return dict(areas)


def with_areas_matched(document: Document[Submission]) -> Document[Submission]:
    """Give each area the spelling that it first has, and put a project with none in its zone's only area."""
    submission = document.content
    rows: list[Total | Project] = [*submission.totals, *submission.projects]
    if not any(row.area for row in rows):
        return document

    first_spelling: dict[tuple[str | None, str], str] = {}

    def spelling(row: Total | Project) -> str | None:
        return first_spelling.setdefault((row.zone, area_key(row.area)), row.area) if row.area else None

    totals = [total.model_copy(update={"area": spelling(total)}) for total in submission.totals]
    submission = submission.model_copy(update={"totals": totals})

    only_area = {zone: areas[0] for zone, areas in areas_by_zone(submission).items() if len(areas) == 1}
    projects = []
    for project in submission.projects:
        area = spelling(project) or only_area.get(project.zone or "")
        projects.append(project.model_copy(update={"area": area}))
    return replace(document, content=submission.model_copy(update={"projects": projects}))
