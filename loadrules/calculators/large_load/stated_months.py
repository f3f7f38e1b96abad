"""The monthly figures that projects give, filled out to whole years."""

from collections.abc import Iterator
from fractions import Fraction

import pandas as pd

from loadrules.calculators.large_load.submission import Project
from loadrules.core.frames import table_of

MONTHS = range(1, 13)
_COLUMNS = {
    **dict.fromkeys(["project", "year", "month"], "int64"),
    **dict.fromkeys(["month_demand_mw", "last_year_demand_mw", "year_demand_mw", "next_year_demand_mw"], "exact"),
}


def stated_months(projects: list[Project]) -> pd.DataFrame:
    """Every project's `monthly_demand`, beside what its schedule has for the years around it. See `_COLUMNS`."""
    rows = []
    for number, project in enumerate(projects):
        if not project.monthly:
            continue
        for year, month, mw in monthly_demand(project):
            yearly = {
                "last_year_demand_mw": _scheduled_demand(project, year - 1),
                "year_demand_mw": _scheduled_demand(project, year),
                "next_year_demand_mw": _scheduled_demand(project, year + 1),
            }
            rows.append({"project": number, "year": year, "month": month, "month_demand_mw": mw} | yearly)
    return table_of(rows, _COLUMNS)


def _scheduled_demand(project: Project, year: int) -> Fraction | None:
    demand_from = {step.year: step.demand_mw for step in project.schedule if step.year and step.year <= year}
    return demand_from[max(demand_from)] if demand_from else None


def monthly_demand(project: Project) -> Iterator[tuple[int, int, Fraction | int | None]]:
    """Yield the year, month and MW of all twelve months, for each year in which the project gives any month.

    A figure holds until the next month given. January starts from the last figure of an earlier year, whether that is
    monthly or yearly, or else from zero.
    """
    monthly_mw = {(step.year, step.month): step.demand_mw for step in project.monthly}
    # As month 0, a year's own figure sorts before its months, so it is the last figure only of a year with no months.
    yearly_mw = {(step.year, 0): step.demand_mw for step in project.schedule if step.year}
    every_mw = yearly_mw | monthly_mw

    for year in sorted({step.year for step in project.monthly}):
        earlier = [year_and_month for year_and_month in every_mw if year_and_month[0] < year]
        mw = every_mw[max(earlier)] if earlier else 0
        for month in MONTHS:
            mw = monthly_mw.get((year, month), mw)
            yield year, month, mw
