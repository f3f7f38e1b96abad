"""The grid of hours by days on which the forecast holds load and weather.

Every day has 24 cells, one for each hour ending by the prevailing clock. The hour that spring skips has a cell that
counts for no time, and the hour that autumn repeats has one that counts twice.
"""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.exact import Floats
from loadrules.grid import clock

AREA = "forecast"
HOURS = 24
MONTHS = 12
DAYS_PER_YEAR = 365.25
ONE_DAY = pd.Timedelta(days=1)

_LEAP_YEAR = pd.date_range("2000-01-01", "2000-12-31")
SIMULATED_DAYS = len(_LEAP_YEAR)
"""Every simulated year has 366 columns, so that all years fit in one array."""
LEAP_DAY = 59
"""The column of 29 February. In a common year it repeats 28 February, and counts for no time."""
MONTH_STARTS = np.flatnonzero(_LEAP_YEAR.day == 1)
"""The column of each month's first day."""


class GridCells(NamedTuple):
    """Positions in an array of shape (hours, days). It indexes that array directly: `load[cells]`."""

    rows: clock.Hours
    columns: clock.Hours


def simulated_days(year: int) -> pd.DatetimeIndex:
    """The date of each of a simulated year's 366 columns."""
    days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    if len(days) == SIMULATED_DAYS:
        return days
    return days.insert(LEAP_DAY, days[LEAP_DAY - 1])


def grid_hours(days: pd.DatetimeIndex) -> clock.Hours:
    """The hour that each cell stands for, as `grid.clock` numbers it. Shape (hours, days)."""
    wall_times = days.to_numpy() + np.arange(HOURS)[:, None] * np.timedelta64(1, "h")
    hours = clock.hours_at(wall_times.ravel()).reshape(wall_times.shape)
    # The hour that spring skips borrows the one before it, so that its cell has weather too.
    hours_before = np.roll(hours, 1, axis=0)
    return np.where(hours == clock.NO_HOUR, hours_before, hours)


def grid_cells(hours: clock.Hours, days: pd.DatetimeIndex) -> GridCells:
    """The cell of each hour, in a grid of consecutive `days`."""
    days_since_first = (clock.days(hours) - days[0]).days
    return GridCells(rows=clock.hour_ending(hours) - 1, columns=days_since_first.to_numpy(dtype=np.int64))


def to_grid(by_hour: "pd.Series[float]", days: pd.DatetimeIndex) -> Floats:
    """Lay a series that is indexed by hour on the grid. Shape (hours, days), with NaN where it has no value."""
    hours = grid_hours(days)
    return np.asarray(by_hour.reindex(hours.ravel()), dtype=np.float64).reshape(hours.shape)


def cell_durations(days: pd.DatetimeIndex) -> Floats:
    """How many hours each cell counts for: 0, 1 or 2. Shape (hours, days). Load times this is energy."""
    hours = grid_hours(days)
    next_hours = np.vstack([hours[1:], clock.hours_at(days + ONE_DAY)])
    is_real_day = ~days.duplicated()
    durations: Floats = (next_hours - hours) * is_real_day * 1.0

    # The skipped cell has the same hour as the cell before it, so the subtraction gave the 0 to the wrong one.
    is_skipped = np.roll(durations == 0, 1, axis=0) & is_real_day
    is_before_skipped = np.roll(is_skipped, -1, axis=0)
    durations[is_before_skipped] = 1
    durations[is_skipped] = 0
    return durations


def years_since(origin: date, days: pd.DatetimeIndex) -> Floats:
    """The time from `origin` to each day, in years. It is negative for earlier days. Shape (days,)."""
    return (days - pd.Timestamp(origin)).days.to_numpy(dtype=np.float64) / DAYS_PER_YEAR


def solar_declination(days: pd.DatetimeIndex) -> Floats:
    """The sun's angle north of the equator, in radians, by Cooper's formula. Shape (days,)."""
    return np.asarray(np.radians(23.45) * np.sin(2 * np.pi * (284 + days.day_of_year.to_numpy()) / 365))
