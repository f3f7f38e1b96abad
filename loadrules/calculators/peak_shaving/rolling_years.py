"""Finds the year with which a program's rolling rating ends: Manual 19, Attachment D.

A few days of a new year must not push an old year's rating out, so the rules ask for an event or a whole season.
"""

from typing import NamedTuple

import pandas as pd

from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.calculators.peak_shaving.triggers import RequiredOperation
from loadrules.core.frames import is_true


class LastYear(NamedTuple):
    year: int
    """The last of the years that count, or 0 if there is none."""
    passed_over: list[int]
    """The later years that have some weather in the program's months."""


def find_last_year(
    program: ShavingProgram, operation: RequiredOperation, event_days: "pd.Series[pd.Timestamp]"
) -> LastYear:
    """The last year that has one of `event_days`, or whose season is complete in the weather."""
    years_with_an_event = set(event_days.dt.year)
    rows = []
    for year, days_with_thi in sorted(operation.days["date"].dt.year.value_counts().to_dict().items()):
        whole_year = pd.date_range(f"{year}-01-01", f"{year}-12-31")
        season = whole_year[whole_year.month.isin(program.operating_months)]
        rows.append(
            {
                "year": year,
                "has_event": year in years_with_an_event,
                "season_days": len(season),
                "days_with_thi": days_with_thi,
                "is_over": season.max().date() <= operation.last_day,
            }
        )
    rules = operation.rules
    seasons = rules.evaluate(rules.table_from_rows("season", rows), "may_end_rolling_years")

    years = [int(year) for year in seasons["year"]]
    may_end = is_true(seasons["may_end_rolling_years"])
    last_year = max((year for year, ends in zip(years, may_end, strict=True) if ends), default=0)
    return LastYear(year=last_year, passed_over=[year for year in years if year > last_year])
