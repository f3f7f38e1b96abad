"""Brings load and weather together zone by zone, and fits each zone's model."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.load import quality
from loadrules.core.errors import InputError
from loadrules.engine.rules import Rules
from loadrules.forecast import best, daily, pjm
from loadrules.forecast.climate import Climate
from loadrules.forecast.days import ONE_DAY, to_grid
from loadrules.forecast.indexes import economic_index, sector_indexes
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.model import ModelName, Regressor, TimeCurve, ZoneModel
from loadrules.forecast.regression import ZoneFit, ZoneHistory
from loadrules.grid import clock

_EARLIEST_DAY = date(1950, 1, 1)


class _FitMethod(NamedTuple):
    fit: Callable[[ZoneHistory], ZoneFit]
    years_parameter: str
    """The parameter that says how many years of load it fits."""


_METHODS = {
    "pjm": _FitMethod(pjm.fit, "history_years"),
    "best": _FitMethod(best.fit, "best_history_years"),
    "daily": _FitMethod(daily.fit, "daily_history_years"),
}


def screened_load(
    rules: Rules, load: pd.DataFrame, zone: str, first_day: pd.Timestamp, end: pd.Timestamp
) -> "pd.Series[float]":
    """A zone's MW by hour, from `first_day` up to but not including `end`, with NaN for faulty hours.

    No other hours are looked at, so that a backtest's own year cannot sway the screening of its history.
    """
    first_hour, end_hour = clock.hours_at([first_day, end])
    rows = load[(load["zone"] == zone) & (load["hour"] >= first_hour) & (load["hour"] < end_hour)]
    return quality.load_for_fitting(rules.context, rows)


class ZoneFitter:
    """Fits one kind of model to each zone's load before the day `end`.

    Take a zone's `hourly_history`, pass it through `as_model_rows`, `fit` that, and keep the result's `to_model`.
    """

    def __init__(self, rules: Rules, model_name: ModelName, inputs: ForecastInputs, end: pd.Timestamp) -> None:
        self.rules = rules
        self.model_name = model_name
        self.inputs = inputs
        self.end = end
        self.climate = Climate(rules, inputs.zones, inputs.weather, inputs.stations)

    def hourly_history(self, zone: str, weather_years: Collection[int]) -> ZoneHistory:
        """A zone's sound load in the hours that have weather, with findings on the rest.

        Its variables use only the measures that also cover `weather_years`, on which the model is to be run.
        """
        weather = self.climate.weather[zone]
        first_day = self._first_day(zone)
        load_by_hour = screened_load(self.rules, self.inputs.load, zone, first_day, self.end)
        is_in_span = (weather.days >= first_day) & (weather.days < self.end)
        days = weather.days[is_in_span]
        load = np.where(weather.has_temperature[:, is_in_span], to_grid(load_by_hour, days), np.nan)
        usable_columns = np.flatnonzero(np.isfinite(load).any(axis=0))
        days = days[usable_columns]

        days_with_load = clock.days(load_by_hour.dropna().index).nunique()
        facts = {
            "subject": zone,
            "place": f"--load, {zone}",
            "history_days": len(days),
            "days_without_weather": days_with_load - len(days),
            "repaired_hours": int(load_by_hour.isna().sum()),
        }
        self.rules.run_checks(self.rules.table_from_rows("history", [facts]))

        return ZoneHistory(
            rules=self.rules,
            zone=zone,
            days=days,
            load=load[:, usable_columns],
            weather=self.climate.variables(zone, weather.usable_measures({*weather_years, *days.year})),
            indexes=self._indexes(zone, days),
            shifts=self.inputs.shifts[self.inputs.shifts["zone"] == zone],
        )

    def as_model_rows(self, history: ZoneHistory) -> ZoneHistory:
        """An hourly history with the rows that the model fits. Only the daily model needs any change."""
        if self.model_name != "daily":
            return history
        if len(self._rto_peak_rows) < self.rules.value("least_history_days"):
            cause = "The zones have too few days in common."
            raise InputError.at("--load", cause, "Supply the same years for all of them.")
        history = replace(history, load=daily.daily_load(history.load, history.days, self._rto_peak_rows))
        # This drops the days that are left with none of the three figures.
        return history.between(history.days[0], self.end)

    def fit(self, history: ZoneHistory) -> ZoneFit:
        return _METHODS[self.model_name].fit(history)

    def to_model(self, fit: ZoneFit) -> ZoneModel:
        """What is kept of a fit. A regressor that was left out of every row is dropped."""
        history = fit.history
        regressors = {}
        for (name, factors), coefficients in zip(fit.regressors.items(), fit.coefficients.T, strict=True):
            if coefficients.any():
                # They are rounded as they will be saved, so that the saved model gives the very same forecast.
                rounded = [float(f"{coefficient:.10g}") for coefficient in coefficients]
                regressors[name] = Regressor(factors=factors, coefficients=rounded)
        return ZoneModel.model_validate(
            {
                "weather": history.weather.measures,
                "stations": self.climate.weights[history.zone],
                "first_day": history.days[0].date(),
                "last_day": history.days[-1].date(),
                "indexes_end": max((max(curve.points) for curve in history.indexes.values()), default=None),
                "curves": fit.curves,
                "variables": regressors,
            }
        )

    def _first_day(self, zone: str) -> pd.Timestamp:
        """The first day to fit: the model's span of years before the zone's load ends, but not before the user says."""
        load = self.inputs.load
        [end_hour] = clock.hours_at([self.end])
        hours = load["hour"][(load["zone"] == zone) & (load["hour"] < end_hour)]
        load_end = clock.days([hours.max()])[0] + ONE_DAY if len(hours) else self.end
        span = pd.DateOffset(years=self.rules.as_int(_METHODS[self.model_name].years_parameter))
        return max(load_end - span, pd.Timestamp(self.inputs.history_from or _EARLIEST_DAY))

    def _indexes(self, zone: str, days: pd.DatetimeIndex) -> dict[str, TimeCurve]:
        if len(self.inputs.indexes):
            return sector_indexes(self.inputs.indexes, zone, days)
        if len(self.inputs.economy):
            return {"economy": economic_index(self.rules, self.inputs.economy, zone, days)}
        return {}

    @cached_property
    def _rto_peak_rows(self) -> "pd.Series[int]":
        """By date, the row of the hour in which the zones' sum peaks. Only days that every zone has whole count."""
        load = self.inputs.load
        first_day = clock.days([load["hour"].min()])[0]
        days = pd.date_range(first_day, self.end)[:-1]
        zone_loads = [
            to_grid(screened_load(self.rules, load, zone, days[0], self.end), days) for zone in self.inputs.zones
        ]
        rto_load = np.sum(zone_loads, axis=0)
        is_whole = np.isfinite(rto_load).all(axis=0)
        peak_rows: pd.Series[int] = pd.Series(rto_load.argmax(axis=0), days)[is_whole]
        return peak_rows


def require_indexes_through(model: ZoneModel, zone: str, last_year: int) -> None:
    """Refuse to run a model beyond the end of its indexes."""
    if model.indexes_end and model.indexes_end < date(last_year, 12, 31):
        cause = f"The indexes of {zone} end on {model.indexes_end}, before the forecast does."
        fix = f"Extend --economy, or make --indexes with `forecast sectors --last-year {last_year}`, and fit again."
        raise InputError.at("the indexes", cause, fix)
