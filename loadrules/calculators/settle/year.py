"""The delivery year that is settled, and its days."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators.settle.inputs import Season
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock


@dataclass(frozen=True)
class SettledYear:
    first_year: int
    """The year in which it begins: 2026 for 2026/27."""
    days: pd.DatetimeIndex
    is_summer: Mask
    """For each of `days`, whether it is from May to October."""
    is_averaged: Mask
    """For each of `days`, whether it counts in the Summer Average Commitment."""

    @property
    def name(self) -> str:
        return calendar.delivery_year_name(self.first_year)

    def holds(self, hours: Any) -> Mask:
        """Whether each hour is in this year."""
        first_hour, stop_hour = clock.hours_at([self.days[0], self.days[-1] + pd.Timedelta(days=1)])
        hour_numbers = np.asarray(hours)
        is_held: Mask = (hour_numbers >= first_hour) & (hour_numbers < stop_hour)
        return is_held

    def in_summer(self, hours: Any) -> Mask:
        """Whether each of some hours of this year is from May to October."""
        return np.asarray(clock.days(hours).isin(self.days[self.is_summer]))

    def day_numbers(self, dates: "pd.Series[Any]", blank_as: int) -> NDArray[np.int64]:
        """How many days after 1 June each date is. A date outside the year gives a number outside its days."""
        return np.asarray((dates - self.days[0]).dt.days.fillna(blank_as), dtype=np.int64)


def settled_year(rules: Rules, season: Season, events: pd.DataFrame) -> SettledYear:
    """The year that the user named, or else that of the events and PAIs. It is refused if they leave it in doubt."""
    pai_years = _years_of(season.pai)
    years = sorted({*_years_of(events), *pai_years})
    first_year = season.delivery_year or min(years, default=None)
    other_years = [calendar.delivery_year_name(year) for year in years if year != first_year]
    facts = {
        "subject": "the settlement",
        "place": "--delivery-year",
        "year_named": season.delivery_year is not None,
        "year_count": len(years),
        "years": listing(map(calendar.delivery_year_name, years)) or None,
        "other_years": listing(other_years) or None,
        "year_name": calendar.delivery_year_name(first_year) if first_year else None,
        "pai_rows": pai_years.count(first_year) if first_year else 0,
    }
    rules.run_checks(rules.table_from_rows("settlement", [facts]))
    assert first_year is not None

    two_years = pd.date_range(date(first_year, 1, 1), date(first_year + 1, 12, 31), unit="s")
    days = two_years[calendar.delivery_years(two_years) == first_year]
    months = rules.table("year_day", pd.DataFrame({"month": days.month}))
    seasons = rules.evaluate(months, "is_summer_day", "is_averaged_day", allow_blank=False)
    return SettledYear(first_year, days, is_true(seasons["is_summer_day"]), is_true(seasons["is_averaged_day"]))


def _years_of(periods: pd.DataFrame) -> list[int]:
    """The delivery years of each row, in turn. A row that runs from 31 May into 1 June has two."""

    def years_at(seconds: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.asarray(calendar.delivery_years(clock.days(seconds // clock.SECONDS_PER_HOUR)))

    first_years = years_at(clock.epoch_seconds(periods["start"]))
    last_years = years_at(clock.epoch_seconds(periods["end"]) - 1)
    return [*first_years.tolist(), *last_years[last_years == first_years + 1].tolist()]
