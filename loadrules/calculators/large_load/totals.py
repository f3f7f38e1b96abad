"""A submitter's own totals, and the sums of its projects that they are set beside.

Totals follow the same convention as a schedule: zero before the first year given, and then each row holds until the
next. In the tables here, the `area` of a row that names none is the empty text.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

import pandas as pd

from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.submission import Submission, Total
from loadrules.core.frames import table_of

SUBMITTED_ZONE = ["submission", "zone"]
SUBMITTED_AREA = [*SUBMITTED_ZONE, "area"]
AREA_YEAR = [*SUBMITTED_AREA, "year"]
_HELD_COLUMNS = {
    "submission": "int64",
    "zone": "str",
    "area": "str",
    "year": "int64",
    "stated_year": "int64",
    **dict.fromkeys(["capacity_mw", "demand_mw", "low_mw", "high_mw"], "exact"),
    "has_explanation": "boolean",
}


def held_totals(intake: Intake, at_least_to: int) -> pd.DataFrame:
    """Each area's totals in every year from its first to the last that any total names, or to `at_least_to`.

    The columns are `AREA_YEAR`, the figures of `Total`, `has_explanation`, and `stated_year`: the year for which the
    figures were given.
    """
    stated_years = intake.years_of_totals
    last_year = max([at_least_to, *stated_years])

    rows = []
    for submission, document in enumerate(intake.documents):
        content = document.content
        for year in range(min(stated_years, default=last_year), last_year + 1):
            for total in _in_force(content.totals, year):
                labels = {"submission": submission, "area": total.area or "", "year": year, "stated_year": total.year}
                rows.append(vars(total) | labels | {"has_explanation": bool(content.totals_explanation or total.note)})
    return table_of(rows, _HELD_COLUMNS)


def zone_totals(submission: Submission) -> Iterator[Total]:
    """A zone's totals, with its areas added up, for each year that any of them gives. By zone and then by year."""
    totals_of_zone = defaultdict(list)
    for total in submission.totals:
        totals_of_zone[total.zone].append(total)

    for zone in sorted(totals_of_zone):
        stated_years = {total.year for total in totals_of_zone[zone] if total.year}
        for year in sorted(stated_years):
            areas = _in_force(totals_of_zone[zone], year)
            sums = {
                "capacity_mw": _sum_of_given(area.capacity_mw for area in areas),
                "demand_mw": _sum_of_given(area.demand_mw for area in areas),
                "low_mw": _scenario_sum(areas, "low_mw"),
                "high_mw": _scenario_sum(areas, "high_mw"),
            }
            note = next((area.note for area in areas if area.note), None)
            yield areas[0].model_copy(update=sums | {"year": year, "area": None, "note": note})


def project_sums(projects: pd.DataFrame, project_years: pd.DataFrame, figures: list[str]) -> pd.DataFrame:
    """Some columns of a table by `project` and `year`, summed by `AREA_YEAR`. A project with no zone is left out."""
    areas = projects[SUBMITTED_AREA].fillna({"area": ""}).groupby(SUBMITTED_AREA)
    area_of_row = areas.ngroup().to_numpy()[project_years["project"]]
    sums = project_years[["year", *figures]].assign(area_number=area_of_row)
    sums = sums.groupby(["area_number", "year"], as_index=False).sum()
    labels = areas.size().index.to_frame(index=False)
    return labels.join(sums.astype({"area_number": "int64"}).set_index("area_number"), how="inner")


def _in_force(totals: list[Total], year: int) -> list[Total]:
    """For each zone and area, the latest of its rows that is not after `year`."""
    so_far = sorted((total for total in totals if total.year and total.year <= year), key=lambda total: total.year or 0)
    return list({(total.zone, total.area): total for total in so_far}.values())


def _sum_of_given(figures: Iterable[Fraction | None]) -> Fraction | None:
    given = [figure for figure in figures if figure is not None]
    return sum(given, Fraction(0)) if given else None


def _scenario_sum(areas: list[Total], field: str) -> Fraction | None:
    """Blank if no area gives the scenario. Otherwise those that do not are counted at their demand."""
    figures = [getattr(area, field) for area in areas]
    if all(figure is None for figure in figures):
        return None
    pairs = zip(areas, figures, strict=True)
    return _sum_of_given(area.demand_mw if figure is None else figure for area, figure in pairs)
