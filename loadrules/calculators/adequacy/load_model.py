"""The load model: each week's mean and spread of daily peaks (Manual 20, section 3.2.1).

It comes in two orderings. TREND pools the weeks of different years by the calendar. PLOTS, the Peak Load Ordered Time
Series, pools them by rank, so that each year's hottest week falls together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.history import weekday_peaks
from loadrules.calculators.adequacy.weeks import MONTH_OF_WEEK, WEEKS
from loadrules.calculators.calculation import Working
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import records
from loadrules.engine.rules import Rules

_SHARE_PLACES = 6
_TOTAL_SIGMA_PLACES = 9
_JUNE = 6


class Distribution(NamedTuple):
    """A few points that stand for a normal distribution."""

    sigmas: Floats
    """Each point's distance from the mean, in standard deviations, from the lowest."""
    probabilities: Floats

    @classmethod
    def from_parameter(cls, rules: Rules, name: str) -> "Distribution":
        """From a parameter that gives the mean and one side, as `{sigmas: probability}`."""
        one_side = rules.as_shape(name, dict[float, float])
        sigmas = sorted({*one_side, *(-point for point in one_side)})
        probabilities = [one_side.get(abs(point), 0) for point in sigmas]
        return cls(np.array(sigmas), np.array(probabilities))


class WeeklyLoads(NamedTuple):
    """For each week, an array with a value for each point of the distribution."""

    loads: list[Floats]
    """Per unit of the 50/50 annual peak."""
    days: list[Floats]
    """The days that each load counts for."""


@dataclass(frozen=True)
class LoadModel:
    rules: Rules
    weeks: pd.DataFrame
    """A row for each week: `week` (from 1), and the `mean` and `sigma` of its daily peaks over their year's peak."""
    years: list[int]
    """The delivery years that it was made from."""
    latest_peak_mw: float
    """The peak of the last of those years."""
    error_factor: Fraction
    """The forecast error factor, which widens every week's spread."""
    monthly_shape: Sequence[float] = ()
    """Each month's forecast peak over the summer's, from January. If it is empty, the history's own shape stays."""

    @classmethod
    def of(cls, rules: Rules, hourly_mw: "pd.Series[float]", ordering: str, name: str) -> "LoadModel":
        """Make the model from an area's history. `ordering` is `plots` or `trend`; `name` is the area's."""
        peaks = weekday_peaks(rules, hourly_mw)
        years = sorted(set(peaks["year"].tolist()))
        # The history's other facts are known only once there is a model, and with no year there can be none.
        history = {
            "subject": name,
            "place": name,
            "load_years": len(years),
            "zones_without_load": None,
            "unit_zones_without_load": None,
            "peak_from_history": None,
            "load_rows": None,
        }
        rules.run_checks(rules.table_from_rows("history", [history]))

        peaks = peaks.assign(share=peaks["mw"] / peaks["annual_peak_mw"])
        if ordering == "plots":
            peaks = peaks.assign(week=_weeks_by_rank(rules, peaks))
        shares_by_week = peaks.groupby("week")["share"]
        moments = pd.DataFrame({"mean": shares_by_week.mean(), "sigma": shares_by_week.std()})
        # A week that a gap has left with too few days takes after its neighbours.
        moments = moments.reindex(range(WEEKS)).interpolate(limit_direction="both")
        weeks = pd.DataFrame(
            {
                "week": np.arange(WEEKS) + 1,
                "mean": Exact.from_floats(moments["mean"], _SHARE_PLACES),
                "sigma": Exact.from_floats(moments["sigma"], _SHARE_PLACES),
            }
        )
        latest_peak_mw = peaks["annual_peak_mw"].iloc[-1]
        return cls(rules, weeks, years, latest_peak_mw, error_factor=rules.value("forecast_error_factor"))

    def with_error_factor(self, error_factor: Fraction) -> "LoadModel":
        return replace(self, error_factor=error_factor)

    def with_monthly_shape(self, monthly_shape: Sequence[float]) -> "LoadModel":
        return replace(self, monthly_shape=monthly_shape)

    @cached_property
    def table(self) -> pd.DataFrame:
        """`weeks`, with each one's `total_sigma` and expected weekly maximum (`ewm`), and the year's `highest_ewm`."""
        weeks = self.weeks.assign(error_factor=Exact.full(self.error_factor, WEEKS))
        weeks = self.rules.evaluate(self.rules.table("week", weeks), "total_variance").frame
        total_sigma = np.sqrt(Exact.of(weeks["total_variance"]).floats())  # the rules have no square root
        weeks = weeks.assign(total_sigma=Exact.from_floats(total_sigma, _TOTAL_SIGMA_PLACES))
        weeks = self.rules.evaluate(self.rules.table("week_with_total_sigma", weeks), "ewm").frame
        return weeks.assign(highest_ewm=Exact.full(weeks["ewm"].max(), WEEKS))

    def weekly_maxima(self) -> Floats:
        """Each week's expected maximum, per unit of the 50/50 annual peak."""
        ewm = Exact.of(self.table["ewm"]).floats()
        maxima: Floats = ewm / ewm.max() * self._shape_factors()
        return maxima

    def weekly_loads(self) -> WeeklyLoads:
        """Each week's daily peak at every point of the normal distribution."""
        normal = Distribution.from_parameter(self.rules, "normal_points")
        point_count = len(normal.sigmas)
        points = self.table.iloc[np.arange(WEEKS).repeat(point_count)]
        points = points.assign(sigmas=Exact.from_floats(np.tile(normal.sigmas, WEEKS), _SHARE_PLACES))
        load_points = self.rules.evaluate(self.rules.table("week_point", points), "load_point")["load_point"]
        loads = Exact.of(load_points).floats().reshape(WEEKS, point_count) * self._shape_factors()[:, None]
        days = normal.probabilities * self.rules.as_int("days_a_week")
        return WeeklyLoads(loads=list(loads), days=[days] * WEEKS)

    def working(self) -> Working:
        return Working.of(self.rules, self.table, keys=["week"], figures=["ewm"])

    def _shape_factors(self) -> Floats:
        """What each week's loads are multiplied by, so that its month's highest week has the forecast's peak."""
        if not self.monthly_shape:
            return np.ones(WEEKS)
        ewm = pd.Series(Exact.of(self.table["ewm"]).floats())
        highest_in_month = ewm.groupby(MONTH_OF_WEEK).transform("max").to_numpy()
        forecast_shares = np.array(self.monthly_shape)[MONTH_OF_WEEK - 1]
        factors: Floats = forecast_shares * ewm.max() / highest_in_month
        return factors


def _weeks_by_rank(rules: Rules, peaks: pd.DataFrame) -> "pd.Series[int]":
    """The week in which PLOTS pools each day. `peaks` has `year`, `week` and `share`.

    Within a season, each year's highest week moves to the week that is highest on average, its second highest to the
    second, and so on.
    """
    pooled_weeks = peaks["week"].copy()
    for months in rules.as_shape("load_seasons", list[list[int]]):
        season = peaks[np.isin(MONTH_OF_WEEK[peaks["week"]], months)]
        weekly_peaks = season.groupby(["year", "week"])["share"].max()
        mean_weekly_peaks = weekly_peaks.groupby("week").mean()
        week_of_rank = mean_weekly_peaks.sort_values(ascending=False, kind="stable").index.to_numpy()
        rank_in_year = weekly_peaks.groupby("year").rank(method="first", ascending=False).astype(int) - 1
        rank_of_day = rank_in_year.reindex(pd.MultiIndex.from_frame(season[["year", "week"]])).to_numpy()
        pooled_weeks[season.index] = week_of_rank[rank_of_day]
    return pooled_weeks


class ForecastShape(NamedTuple):
    summer_peak_mw: Fraction
    monthly_shape: list[float]
    """Each month's peak over the summer's, from January. It is empty if the forecast lacks any month."""


def forecast_shape(forecast: pd.DataFrame, area: str, delivery_year: int) -> ForecastShape:
    """An area's own 50/50 peaks in a delivery year, from rows of `ForecastPeak`."""
    rows = forecast[(forecast["area"] == area) & (forecast["basis"] == "ncp")]
    peaks_mw = {(row["year"], row["period"]): row["p50_mw"] for row in records(rows)}
    summer_peak_mw = peaks_mw.get((delivery_year, "summer"))
    if not summer_peak_mw:
        cause = f"It has no summer peak for {area} in {delivery_year}."
        raise InputError.at("--forecast", cause, "Choose another --delivery-year or --area.")

    monthly_shape = []
    for month in range(1, 13):
        # January to May are in the next calendar year. If the forecast ends before that, this year's stand in.
        calendar_year = delivery_year + 1 if month < _JUNE else delivery_year
        stand_in_mw = peaks_mw.get((delivery_year, str(month)))
        peak_mw = peaks_mw.get((calendar_year, str(month)), stand_in_mw)
        if not peak_mw:
            return ForecastShape(summer_peak_mw, monthly_shape=[])
        monthly_shape.append(float(peak_mw / summer_peak_mw))
    return ForecastShape(summer_peak_mw, monthly_shape)
