"""An area's hourly load history, and the daily peaks that a load model takes from it (Manual 20, section 3.2.1)."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd
from dateutil.easter import easter

from loadrules.calculators.adequacy.weeks import week_numbers
from loadrules.calculators.load import quality
from loadrules.core.errors import InputError
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.calendar import delivery_years, is_workday, nerc_holidays
from loadrules.grid.zones import RTO

_FEWEST_HOURS_IN_A_DAY = 20
"""A day with fewer may well lack its peak."""


def area_load(rules: Rules, load: pd.DataFrame, area: str, zones: Sequence[str]) -> "pd.Series[float]":
    """An area's MW, indexed by hour, without the hours that are faulty.

    `load` is as `read_load` gives it. If it has no series for the area itself, those of its zones are summed, in the
    hours that all of them have. For the RTO, that is every series.
    """
    supplied = list(load["zone"].unique())
    if area in supplied:
        parts = [area]
    elif area == RTO:
        parts = supplied
    else:
        parts = [zone for zone in supplied if zone in zones]
    if not parts:
        cause = f"It has no load for {area}, only {listing(supplied)}."
        raise InputError.at("--load", cause, "Supply it, or choose another --area.")
    mw_by_part = [quality.load_for_fitting(rules.context, load[load["zone"] == part]) for part in parts]
    return pd.concat(mw_by_part, axis=1).sum(axis=1, skipna=False).dropna().sort_index()


def hours_of_complete_days(hourly_mw: "pd.Series[float]") -> pd.DataFrame:
    """`day` and `mw` for each hour of the days that have nearly all their hours."""
    hours = pd.DataFrame({"day": clock.days(hourly_mw.index), "mw": hourly_mw.to_numpy()})
    hours_in_day = hours.groupby("day")["mw"].transform("size")
    return hours[hours_in_day >= _FEWEST_HOURS_IN_A_DAY]


def weekday_peaks(rules: Rules, hourly_mw: "pd.Series[float]") -> pd.DataFrame:
    """A row for each ordinary weekday of the latest complete delivery years, in order of date.

    The columns are `year`, `week` (from 0), `mw` (the day's peak) and `annual_peak_mw`.
    """
    daily_peaks_mw = hours_of_complete_days(hourly_mw).groupby("day")["mw"].max()
    days = pd.DatetimeIndex(daily_peaks_mw.index)
    peaks = pd.DataFrame({"year": delivery_years(days), "week": week_numbers(days), "mw": daily_peaks_mw.to_numpy()})
    # A year's peak counts even if it came on a weekend or a holiday.
    peaks["annual_peak_mw"] = peaks.groupby("year")["mw"].transform("max")
    peaks = peaks[is_ordinary_weekday(rules, days)]

    complete_share = rules.as_float("complete_share")
    complete_years = []
    for year in sorted(peaks["year"].unique()):
        days_of_year = pd.date_range(f"{year}-06-01", periods=365)
        weekdays_needed = complete_share * is_ordinary_weekday(rules, days_of_year).sum()
        if (peaks["year"] == year).sum() >= weekdays_needed:
            complete_years.append(year)
    latest_years = complete_years[-rules.as_int("most_load_years") :]
    return peaks[peaks["year"].isin(latest_years)]


def is_ordinary_weekday(rules: Rules, days: pd.DatetimeIndex) -> Mask:
    """Which days are weekdays other than the NERC holidays and the rules' `left_out_days`, such as Good Friday."""
    holidays = pd.DatetimeIndex(nerc_holidays())
    feasts = {
        "easter": pd.DatetimeIndex([easter(year) for year in days.year.unique()]),
        "thanksgiving": holidays[holidays.month == 11],
    }
    offsets_by_feast = rules.as_shape("left_out_days", dict[Literal["easter", "thanksgiving"], list[int]])
    left_out_days: list[pd.Timestamp] = []
    for feast, offsets in offsets_by_feast.items():
        for offset in offsets:
            left_out_days.extend(feasts[feast] + pd.Timedelta(days=offset))
    return is_workday(days) & ~days.isin(left_out_days)
