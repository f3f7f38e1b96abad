"""The indexes that carry a model's growth: heat, cool and other for the hourly models, and economy for the daily."""

from datetime import date
from typing import Literal

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Faults, InputError
from loadrules.core.models import Model, Month, Number, Positive, Share, Year
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import month_of_each_row, to_floats
from loadrules.forecast.days import MONTHS
from loadrules.forecast.model import TimeCurve
from loadrules.grid.zones import Area

INDEXES = ("heat", "cool", "other")
_KEYS = ["zone", "year", "month"]
_Sector = Literal["residential", "commercial", "industrial"]
_SHARES = ["residential_share", "commercial_share", "industrial_share"]


class MonthlyUse(Model):
    """A row of the indexes.csv that `forecast sectors` writes: a month's use in normal weather."""

    zone: Area
    year: Year
    month: Month
    heat_mwh: Number
    cool_mwh: Number
    other_mwh: Number


class EconomicDrivers(Model):
    """The drivers of the daily model's economic index. Only their growth counts, so any unit will do."""

    zone: Area
    year: Year
    month: Month = 7
    """The month that the figures are for. Default: July."""
    households: Positive
    population: Positive
    income: Positive
    non_manufacturing_employment: Positive
    gdp: Positive
    """Gross domestic product."""
    gmp: Positive
    """Gross metropolitan product."""
    residential_share: Share
    """The sector's share of the zone's sales. The three shares add up to 1."""
    commercial_share: Share
    industrial_share: Share


def sector_indexes(monthly_use: pd.DataFrame, zone: str, days: pd.DatetimeIndex) -> dict[str, TimeCurve]:
    """A zone's heat, cool and other indexes, from rows of `MonthlyUse` (the supplement's equation 13).

    Other holds for its month, while heat and cool are means over the past twelve months. Each index averages 1 over
    `days`, which are the history's.
    """
    rows = monthly_use[monthly_use["zone"] == zone]
    Faults(consistency.repeated_rows(rows, _KEYS)).raise_any()
    supplied_months = month_of_each_row(rows)
    months = _months_needed(supplied_months, zone, days)

    curves = {}
    for index in INDEXES:
        mwh = pd.Series(to_floats(rows[f"{index}_mwh"]), supplied_months).reindex(months)
        points = _monthly_steps(mwh, months) if index == "other" else _twelve_month_means(mwh, months)
        curves[index] = _scaled_to_average_one(points, days)
    return curves


def _months_needed(supplied: pd.PeriodIndex, zone: str, days: pd.DatetimeIndex) -> pd.PeriodIndex:
    """The unbroken run of months that spans the history and the indexes. A gap in the indexes is refused."""
    history_start = days[0].to_period("M")
    history_end = days[-1].to_period("M")
    first_month = min([*supplied, history_start])
    last_month = max([*supplied, history_end])
    months = pd.period_range(first_month, last_month)
    lacking = months.difference(supplied)
    if len(lacking) or len(months) < MONTHS:
        when = lacking[0] if len(lacking) else "a whole year"
        fix = "Give every month of each zone's history and forecast, or use --history-from."
        raise InputError.at("--indexes", f"There is none for {zone} in {when}.", fix)
    return months


def _monthly_steps(mwh: "pd.Series[float]", months: pd.PeriodIndex) -> dict[date, float]:
    """Each month's value on its first day and on its last, so that the curve is flat between them."""
    on_first_days = dict(zip(months.start_time.date, mwh, strict=True))
    on_last_days = dict(zip(months.end_time.date, mwh, strict=True))
    return on_first_days | on_last_days


def _twelve_month_means(mwh: "pd.Series[float]", months: pd.PeriodIndex) -> dict[date, float]:
    """On each month's last day, the mean of the past year by days. The first eleven months take the twelfth's."""
    days_in_year = pd.Series(months.days_in_month, months).rolling(MONTHS).sum()
    means = (mwh * months.days_in_month).rolling(MONTHS).sum() / days_in_year
    return dict(zip(months.end_time.date, means.bfill(), strict=True))


def _scaled_to_average_one(points: dict[date, float], days: pd.DatetimeIndex) -> TimeCurve:
    # A sector fit that finds no heating or cooling says nothing of its trend, so that index is flat.
    if min(points.values()) <= 0:
        return TimeCurve(points=dict.fromkeys(sorted(points), 1))
    mean = TimeCurve(points=points).on(days).mean()
    return TimeCurve(points={day: round(points[day] / mean, 9) for day in sorted(points)})


def economic_index(rules: Rules, drivers: pd.DataFrame, zone: str, days: pd.DatetimeIndex) -> TimeCurve:
    """A zone's economic index, from rows of `EconomicDrivers` (revision 22, Exhibit 1).

    Each sector's index is a product of powers of its drivers, relative to the first year. The sectors are then
    weighted by their shares. `days` are the history's.
    """
    rows = drivers[drivers["zone"] == zone].sort_values(["year", "month"])
    Faults(consistency.repeated_rows(rows, _KEYS)).raise_any()
    exponents = rules.as_shape("economic_exponents", dict[_Sector, dict[str, float]])
    values = pd.DataFrame({name: to_floats(rows[name]) for name in EconomicDrivers.model_fields if name not in _KEYS})
    if rows.empty or not values[_SHARES].sum(axis=1).between(0.95, 1.01).all():
        cause = f"{zone} has no rows, or its sectors' shares do not add up to 1."
        raise InputError.at("--economy", cause, "Correct them.")
    first_year = rows["year"].min()
    if first_year > days[0].year:
        cause = f"The rows of {zone} begin in {first_year}, after its load does, on {days[0]:%Y-%m-%d}."
        raise InputError.at("--economy", cause, "Give the drivers from the start of the load, or use --history-from.")

    relative = values / values[(rows["year"] == first_year).to_numpy()].mean()
    index = np.zeros(len(rows))
    for sector, sector_exponents in exponents.items():
        # A driver that has no exponent in this sector gives NaN, which the product skips.
        sector_index = (relative ** pd.Series(sector_exponents)).prod(axis=1)
        index += (values[f"{sector}_share"] * sector_index).to_numpy()

    points = dict(zip(month_of_each_row(rows).start_time.date, index.round(9).tolist(), strict=True))
    # The last value holds to the end of its year, so that this year can be forecast.
    last_day = max(points)
    points[last_day.replace(month=12, day=31)] = points[last_day]
    return TimeCurve(points=points)
