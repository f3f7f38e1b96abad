"""PLOTS and TREND: each week's mean and spread of daily peaks, from hourly history."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from dateutil.easter import easter

from loadrules.calculators.adequacy.system import both_sides
from loadrules.calculators.load import quality
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.core.models import Amount, Code, Model, Text, Year
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.calendar import delivery_years, is_workday, nerc_holidays
from loadrules.grid.zones import RTO, Area

Ordering = Annotated[Literal["plots", "trend"], Code]
WEEKS = 52
MONTHS = (pd.Timestamp("2001-06-04") + pd.to_timedelta(7 * np.arange(WEEKS), "D")).month.to_numpy()
"""The month of each week's middle day."""
_LEAST_HOURS = 20


class ForecastPeak(Model):
    """Of the forecast's peaks.csv, what a study needs."""

    area: Area
    year: Year
    period: Text
    basis: Text
    p50_mw: Amount


def weeks_of(days: pd.DatetimeIndex) -> clock.Hours:
    """From 0, which begins on 1 June. The year's last day or two join its last week."""
    starts = pd.to_datetime(pd.DataFrame({"year": delivery_years(days), "month": 6, "day": 1}))
    return np.minimum((days - pd.DatetimeIndex(starts)).days.to_numpy(dtype=np.int64) // 7, WEEKS - 1)


def area_load(rules: Rules, rows: pd.DataFrame, area: str, zones: Sequence[str]) -> "pd.Series[float]":
    """MW by hour: the area's own, or else the sum of its zones' in the hours that all of them have."""
    given = list(rows["zone"].unique())
    used = [area] if area in given else [zone for zone in given if zone in zones or (area == RTO)]
    if not used:
        raise InputError.at(
            "--load", f"It has no load for {area}, only {listing(given)}.", "Supply it, or choose another --area."
        )
    by_zone = [quality.load_for_fitting(rules.context, rows[rows["zone"] == zone]) for zone in used]
    return pd.concat(by_zone, axis=1).sum(axis=1, skipna=False).dropna().sort_index()


def whole_days(load: "pd.Series[float]") -> pd.DataFrame:
    """`day` and `mw`, for days that have nearly all their hours."""
    rows = pd.DataFrame({"day": clock.days(load.index), "mw": load.to_numpy()})
    return rows[rows.groupby("day")["mw"].transform("size") >= _LEAST_HOURS]


@dataclass(frozen=True)
class LoadModel:
    rules: Rules
    weeks: pd.DataFrame
    """`week`, `mean`, `sigma` and `error_factor`."""
    years: list[int]
    latest_peak: float
    shape: Sequence[float] = ()
    """Each month's forecast peak over the summer's, from January."""

    @classmethod
    def of(cls, rules: Rules, load: "pd.Series[float]", ordering: str, name: str) -> "LoadModel":
        peaks = whole_days(load).groupby("day")["mw"].max()
        days = pd.DatetimeIndex(peaks.index)
        rows = pd.DataFrame({"year": delivery_years(days), "week": weeks_of(days), "mw": peaks.to_numpy()})
        rows = rows.assign(annual=rows.groupby("year")["mw"].transform("max"))[_is_counted(rules, days)]
        least = rules.number("complete_share", 0, 1)
        years = [
            year
            for year in sorted(set(rows["year"].tolist()))
            if (rows["year"] == year).sum()
            >= least * _is_counted(rules, pd.date_range(f"{year}-06-01", periods=365)).sum()
        ][-rules.count("most_load_years") :]
        rules.check(
            "history", rules.facts([{"subject": name, "place": name, "load_years": len(years)}], "place"), ["subject"]
        )
        rows = rows[rows["year"].isin(years)].assign(share=rows["mw"] / rows["annual"])
        if ordering == "plots":
            rows = rows.assign(week=_by_magnitude(rules, rows))
        shares = rows.groupby("week")["share"]
        weeks = (
            pd.DataFrame({"mean": shares.mean(), "sigma": shares.std()})
            .reindex(range(WEEKS))
            .interpolate(limit_direction="both")
        )
        figures = {name: Exact.from_floats(values, 6) for name, values in weeks.items()}
        table = pd.DataFrame({"week": np.arange(WEEKS) + 1, **figures})
        return cls(rules, table, years, rows["annual"].iloc[-1]).with_error(rules.value("forecast_error_factor"))

    def with_error(self, factor: Fraction) -> "LoadModel":
        return replace(self, weeks=self.weeks.assign(error_factor=Exact.full(factor, WEEKS)))

    def table(self) -> pd.DataFrame:
        """With `total_sigma`, `ewm` and `highest_ewm`, and `scale`, which gives the months the forecast's shape."""
        rows = self.rules.apply(self.weeks, "total_variance")
        rows = self.rules.apply(
            rows.assign(total_sigma=Exact.from_floats(np.sqrt(Exact.of(rows["total_variance"]).floats()), 9)), "ewm"
        )
        ewm = pd.Series(Exact.of(rows["ewm"]).floats())
        scale = (
            np.array(self.shape)[MONTHS - 1] * ewm.max() / ewm.groupby(MONTHS).transform("max") if self.shape else 1.0
        )
        return rows.assign(
            highest_ewm=Exact.full(rows["ewm"].max(), WEEKS), scale=scale, maximum=ewm / ewm.max() * scale
        )

    def points(self) -> tuple[list[Floats], list[Floats]]:
        """Each week's loads per unit of the 50/50 peak, and the days that each counts for."""
        sigmas, chances = both_sides(self.rules, "normal_points")
        rows = self.table().iloc[np.arange(WEEKS).repeat(len(sigmas))]
        rows = self.rules.apply(rows.assign(sigmas=Exact.from_floats(np.tile(sigmas, WEEKS), 6)), "load_point")
        loads = Exact.of(rows["load_point"]).floats() * rows["scale"].to_numpy()
        return list(loads.reshape(WEEKS, -1)), [chances * self.rules.count("days_a_week", 1, 7)] * WEEKS


def _is_counted(rules: Rules, days: pd.DatetimeIndex) -> np.ndarray:
    holidays = pd.DatetimeIndex(nerc_holidays())
    anchors = {
        "easter": pd.DatetimeIndex([easter(year) for year in days.year.unique()]),
        "thanksgiving": holidays[holidays.month == 11],
    }
    steps = rules.typed("left_out_days", dict[Literal["easter", "thanksgiving"], list[int]])
    others = [day for name, own in steps.items() for step in own for day in anchors[name] + pd.Timedelta(days=step)]
    return is_workday(days) & ~days.isin(others)


def _by_magnitude(rules: Rules, rows: pd.DataFrame) -> "pd.Series[int]":
    """The week in which each row is pooled."""
    moved = rows["week"].copy()
    for months in rules.typed("load_seasons", list[list[int]]):
        own = rows[np.isin(MONTHS[rows["week"]], months)]
        highest = own.groupby(["year", "week"])["share"].max()
        places = highest.groupby("week").mean().sort_values(ascending=False, kind="stable").index.to_numpy()
        ranks = highest.groupby("year").rank(method="first", ascending=False).astype(int) - 1
        moved[own.index] = places[ranks.reindex(pd.MultiIndex.from_frame(own[["year", "week"]])).to_numpy()]
    return moved


def forecast_peak(peaks: pd.DataFrame, area: str, year: int) -> tuple[Fraction, list[float]]:
    """An area's 50/50 summer peak, and each month's over it. January to May are next year's, if the forecast has it."""
    own = peaks[(peaks["area"] == area) & (peaks["basis"] == "ncp")]
    found = dict(zip(zip(own["year"], own["period"], strict=True), own["p50_mw"], strict=True))
    if not (summer := found.get((year, "summer"))):
        raise InputError.at(
            "--forecast", f"It has no summer peak for {area} in {year}.", "Choose another --delivery-year or --area."
        )
    months = [found.get((year + (month < 6), str(month)), found.get((year, str(month)))) for month in range(1, 13)]
    return summer, [float(mw / summer) for mw in months if mw] if all(months) else []
