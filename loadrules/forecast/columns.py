"""Turns the columns of input tables, which are exact, into the floats and dates that the models work with."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Floats
from loadrules.core.models import Model, Year
from loadrules.grid.zones import Area


class ZoneYear(Model):
    """The keys of an input table that has a row for each zone and year."""

    zone: Area
    year: Year


def to_floats(column: Any) -> Floats:
    """An exact column as floats, with NaN for blanks."""
    return Exact.of(column).floats()


def to_exact(frame: pd.DataFrame, places: int) -> pd.DataFrame:
    """A frame of floats rounded to exact decimals, so that the rules can read it. Its index is dropped."""
    return pd.DataFrame({name: Exact.from_floats(values, places) for name, values in frame.items()})


def month_of_each_row(table: pd.DataFrame) -> pd.PeriodIndex:
    """The columns `year` and `month` as monthly periods."""
    first_days = pd.to_datetime(table[["year", "month"]].assign(day=1))
    return pd.DatetimeIndex(first_days).to_period("M")


def value_in_each_year(rows: pd.DataFrame, column: str, years: Any) -> Floats:
    """One zone's value in each of `years`: zero before its first row, after which each holds until the next.

    `rows` has `year` and `column`. A row in which `column` is blank is passed over.
    """
    rows = rows.dropna(subset=column).sort_values("year")
    rows_so_far = np.searchsorted(rows["year"].to_numpy(int), np.asarray(years), side="right")
    return np.append(0.0, to_floats(rows[column])).take(rows_so_far)


def mw_by_hour(rows: pd.DataFrame) -> "pd.Series[float]":
    """The column `mw` summed for each `hour`, in order of time. Blanks are left out."""
    rows = rows.dropna(subset="mw")
    return pd.Series(to_floats(rows["mw"]), rows["hour"].to_numpy(np.int64)).groupby(level=0).sum()
