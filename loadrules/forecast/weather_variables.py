"""The variables that the models make from a zone's weather."""

import re
from collections.abc import Callable, Collection
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.engine.entries import Formula
from loadrules.engine.errors import WiringError
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import to_exact, to_floats
from loadrules.forecast.days import AREA, HOURS, grid_cells
from loadrules.forecast.weather import ZoneWeather
from loadrules.grid import clock

_DAILY_STATISTICS: dict[str, Callable[..., Floats]] = {"high_f": np.max, "low_f": np.min, "range_f": np.ptp}
_TRANSFORMED_NAME = re.compile(r"(?P<variable>.+)(?P<operator><|>|~|\+)(?P<amount>[1-9]\d{0,2})")
_QUARTERS_OF_THE_DAY = ("night", "morning", "afternoon", "evening")
_WindowHours = Annotated[int, Field(ge=1, le=9000)]


class WeatherVariables:
    """A zone's hourly weather variables by name (the supplement's equations 14 to 16).

    A name is one of these:

    - A measure, such as `temp_f`, or `thi` or `wwp`.
    - The day's `high_f`, `low_f` or `range_f` of temperature.
    - A formula of the subject `weather_hour`, such as `cd1`, or an entry of the parameter `trailing_means`.
    - Another name followed by `~6` (smoothed with a half-life of 6 hours), `+3` (its value 3 hours later),
      `>70` (its excess over 70) or `<50` (its shortfall from 50).

    Gaps in the weather are filled. A variable that needs a measure which is not in `measures` is all NaN.
    """

    def __init__(self, weather: ZoneWeather, measures: Collection[str]) -> None:
        """`measures` are the optional ones to use beside temperature."""
        self.weather = weather
        self.rules = weather.rules
        self.days = weather.days
        self.measures = list(measures)
        self._hourly_facts = _hourly_facts(self.rules, weather, self.measures)
        self._cache: dict[str, Floats] = {}

    def on(self, name: str, days: pd.DatetimeIndex) -> Floats:
        """A variable on some of the weather's days, in any order. Shape (hours, days)."""
        return self._series(name)[self.weather.positions[:, self.days.get_indexer(days)]]

    def _series(self, name: str) -> Floats:
        """A variable in each of `weather.hours`."""
        if name in self._cache:
            return self._cache[name]
        transformed = _TRANSFORMED_NAME.fullmatch(name)
        if not transformed:
            self._cache[name] = self._untransformed_series(name)
            return self._cache[name]

        values = self._series(transformed["variable"])
        operator = transformed["operator"]
        amount = float(transformed["amount"])
        # Excesses and shortfalls are many, and quick to work out, so they are not worth the memory to keep.
        if operator == ">":
            return np.maximum(values - amount, 0)
        if operator == "<":
            return np.maximum(amount - values, 0)
        if operator == "~":
            self._cache[name] = pd.Series(values).ewm(halflife=amount).mean().to_numpy()
        else:
            self._cache[name] = pd.Series(values).shift(-int(amount)).ffill().to_numpy()
        return self._cache[name]

    def _untransformed_series(self, name: str) -> Floats:
        if name in self._hourly_facts:
            return to_floats(self._hourly_facts[name])
        if name in _DAILY_STATISTICS:
            temperatures = self._series("temp_f")[self.weather.positions]
            by_day = _DAILY_STATISTICS[name](temperatures, axis=0)
            return by_day[grid_cells(self.weather.hours.to_numpy(), self.days).columns]
        if isinstance(self.rules.edition.entries.get(f"{AREA}.{name}"), Formula):
            return evaluate_variable(self.rules, self.rules.table("weather_hour", self._hourly_facts), name)
        return self._trailing_mean(name)

    def _trailing_mean(self, name: str) -> Floats:
        """The mean of another variable over some hours before the present one."""
        trailing_means = self.rules.as_shape("trailing_means", dict[str, tuple[str, _WindowHours]])
        averaged, window_hours = trailing_means.get(name, (None, 0))
        # A mean of a mean is not allowed, since it could lead back to itself.
        if averaged is None or averaged in trailing_means:
            raise _no_such_variable(name)
        means = pd.Series(self._series(averaged)).rolling(window_hours, min_periods=1).mean()
        return means.shift().bfill().to_numpy()


class DailyWeatherVariables(WeatherVariables):
    """The daily model's variables (revision 22, Exhibit 1). A name is a fact or a formula of `weather_day`."""

    def on(self, name: str, days: pd.DatetimeIndex) -> Floats:
        """A variable on some of the weather's days. Shape (1, days), since it is the same for every row."""
        if name in self._daily_facts:
            values = to_floats(self._daily_facts[name])
        else:
            values = evaluate_variable(self.rules, self.rules.table("weather_day", self._daily_facts), name)
        return values[None, self.days.get_indexer(days)]

    @cached_property
    def _daily_facts(self) -> pd.DataFrame:
        """The columns of the subject `weather_day`, with `hdd` and `cdd`, for each of the weather's days."""
        thi = super().on("thi", self.days)
        wwp = super().on("wwp", self.days)
        facts = {"max_thi": thi.max(axis=0), "min_wwp": wwp.min(axis=0)}
        for measure in ("temp_f", "rh_pct", "wind_mph"):
            facts[f"mean_{measure}"] = super().on(measure, self.days).mean(axis=0)
        for name, values in (("thi", thi), ("wwp", wwp)):
            for quarter, six_hours in zip(_QUARTERS_OF_THE_DAY, np.split(values, 4), strict=True):
                facts[f"{quarter}_{name}"] = six_hours.mean(axis=0)

        temperatures = self.rules.table("day_temperature", to_exact(pd.DataFrame(facts), places=3))
        days = self.rules.evaluate(temperatures, "hdd", "cdd").frame
        lagged = {}
        for lag in (1, 2):
            # The first day stands in for the days before the weather begins.
            earlier_rows = np.maximum(np.arange(len(days)) - lag, 0)
            lagged[f"hdd_{lag}"] = days["hdd"].array[earlier_rows]
            lagged[f"cdd_{lag}"] = days["cdd"].array[earlier_rows]
        return days.assign(**lagged)


def evaluate_variable(rules: Rules, weather: FactTable, name: str) -> Floats:
    """The values of a formula that a model's list of regressors names, for each row of `weather`."""
    try:
        return to_floats(rules.evaluate(weather, name)[name])
    except WiringError:
        # Users can change those lists, so a formula that is not about the weather is a mistake in the input.
        raise _no_such_variable(name) from None


def _no_such_variable(name: str) -> InputError:
    fix = "Name a calendar variable, a formula, or a trailing mean of a formula."
    return InputError.at("the forecast's rules", f"There is no variable {name}.", fix)


def _hourly_facts(rules: Rules, weather: ZoneWeather, measures: list[str]) -> pd.DataFrame:
    """The columns of the subject `weather_hour`, with `rh_pct` and `wwp`, for each of `weather.hours`."""
    filled = weather.means[["temp_f", *measures]].apply(_fill_long_gaps).reindex(columns=weather.means.columns)
    if "rh_pct" not in measures:
        filled["rh_pct"] = _estimate_humidity(filled["temp_f"], rules.as_float("dew_point_gap"))
    elif filled["rh_pct"].max() <= 1:
        cause = "No humidity is above 1, so it looks like a fraction."
        raise InputError.at("--weather", cause, "Give it from 0 to 100.")
    smoothed = ["wind_mph", "cloud_frac"]
    filled[smoothed] = filled[smoothed].rolling(rules.as_int("smoothing_hours"), center=True, min_periods=1).mean()

    weather_rules = rules.context.rules("weather", rules.revision)
    observations = weather_rules.table("observation_with_wind", to_exact(filled, places=2))
    facts = weather_rules.evaluate(observations, "thi", "wwp").frame
    return facts.assign(thi=Exact.of(facts["thi"]).rounded(3), hour_ending=clock.hour_ending(weather.hours))


def _fill_long_gaps(values: "pd.Series[float]") -> "pd.Series[float]":
    """Interpolate between the same hour of the days on either side, which keeps the shape of a day."""
    by_day = pd.DataFrame(values.to_numpy().reshape(-1, HOURS)).interpolate(limit_direction="both")
    # An hour that is missing on every day is still blank, and takes the hours on either side.
    return pd.Series(by_day.to_numpy().ravel(), values.index).interpolate(limit_direction="both")


def _estimate_humidity(temp_f: "pd.Series[float]", dew_point_gap_f: float) -> "pd.Series[float]":
    """Relative humidity in percent, from temperature alone.

    Air cools to about its dew point overnight (FAO Irrigation and Drainage Paper 56, equations 11 and 48).
    """
    dew_point_f = temp_f.rolling(HOURS, min_periods=1).min() - dew_point_gap_f
    return 100 * _relative_vapor_pressure(dew_point_f) / _relative_vapor_pressure(temp_f)


def _relative_vapor_pressure(fahrenheit: "pd.Series[float]") -> "pd.Series[float]":
    """The vapor pressure of saturated air, over its value at freezing."""
    celsius = (fahrenheit - 32) / 1.8
    return pd.Series(np.exp(17.27 * celsius / (celsius + 237.3)), fahrenheit.index)
