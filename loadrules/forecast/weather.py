"""A zone's weather on the forecast's grid, and the variables made from it."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.engine.entries import Formula
from loadrules.engine.rules import Rules
from loadrules.forecast.days import AREA, HOURS, cells_of, hours_of
from loadrules.grid import clock

OPTIONAL = {"rh_pct": "humidity", "wind_mph": "wind", "cloud_frac": "cloud"}
_DAILY: dict[str, Callable[..., Floats]] = {"high_f": np.max, "low_f": np.min, "range_f": np.ptp}
_DERIVED = re.compile(r"(?P<of>.+)(?P<how>[<>~+])(?P<by>[1-9]\d{0,2})")


def station_hours(observations: pd.DataFrame) -> pd.DataFrame:
    """Each station's mean in each hour, as floats."""
    floats = {name: Exact.of(observations[name]).floats() for name in ("temp_f", *OPTIONAL)}
    rows = pd.DataFrame(floats).assign(
        station=observations["station"].array, hour=clock.ending_at(observations["time"])
    )
    return rows.groupby(["station", "hour"]).mean()


class Weather:
    """The weighted mean of some stations, for every hour of the calendar years that they touch."""

    def __init__(self, rules: Rules, stations: pd.DataFrame, weights: Mapping[str, float]) -> None:
        self.rules = rules
        seen = stations.loc[list(weights), "temp_f"].dropna().index.get_level_values("hour")
        first, last = clock.days([seen.min(), seen.max()]).year
        self.days = pd.date_range(f"{first}-01-01", f"{last}-12-31")
        self.hours = pd.Index(clock.of_days(self.days[0], len(self.days)))
        self.cells = hours_of(self.days) - self.hours[0]
        own = [(stations.xs(name).reindex(self.hours), weight) for name, weight in weights.items()]
        self.read = pd.concat([frame.notna() for frame, _ in own]).groupby(level=0).any()
        """Whether any station has each variable in each hour."""
        bridged = [(frame.apply(_bridged, longest=rules.count("bridged_hours", 0)), weight) for frame, weight in own]
        total = pd.concat([frame * weight for frame, weight in bridged]).groupby(level=0).sum()
        self.means = total / pd.concat([frame.notna() * weight for frame, weight in bridged]).groupby(level=0).sum()
        self.known: Mask = self.means["temp_f"].notna().to_numpy()[self.cells]

    def coverage(self, days: pd.DatetimeIndex) -> float:
        """The share of those days' hours in which a temperature was read."""
        return float(self.read["temp_f"].reindex(hours_of(days).ravel(), fill_value=False).mean())

    def usable(self, years: Collection[int]) -> list[str]:
        """Of humidity, wind and cloud, those that keep up with temperature in each of the years."""
        known = self.means.notna().groupby(clock.days(self.hours).year.to_numpy()).sum()
        known = known[known.index.isin(years) & (known["temp_f"] > 0)]
        least = float(self.rules.value("least_coverage"))
        return [name for name in OPTIONAL if len(known) and (known[name] >= least * known["temp_f"]).all()]


class Variables:
    """A zone's weather variables by name, each worked out once. One that needs what the weather lacks is all NaN.

    A name is a column of the weather, `thi`, the day's `high_f`, `low_f` or `range_f`, a formula or trailing
    mean in the rules, or another name followed by
    `~6` (smoothed with a half-life of 6 hours), `+3` (3 hours later),
    `>70` (the excess over 70) or `<50` (the shortfall from 50).
    """

    def __init__(self, weather: Weather, used: Collection[str]) -> None:
        self.weather, self.rules, self.days, self.used = weather, weather.rules, weather.days, list(used)
        filled = weather.means[["temp_f", *used]].apply(_filled).reindex(columns=weather.means.columns)
        if "rh_pct" not in used:
            filled["rh_pct"] = _humidity(filled["temp_f"], float(self.rules.value("dew_point_gap")))
        elif filled["rh_pct"].max() <= 1:
            raise InputError.at(
                "--weather", "No humidity is above 1, so it looks like a fraction.", "Give it from 0 to 100."
            )
        centered = ["wind_mph", "cloud_frac"]
        filled[centered] = filled[centered].rolling(3, center=True, min_periods=1).mean()
        facts = pd.DataFrame({name: Exact.from_floats(values, 2) for name, values in filled.items()})
        facts = self.rules.context.rules("weather", self.rules.revision).apply(facts, "thi", "wwp")
        self._facts = facts.assign(thi=Exact.of(facts["thi"]).rounded(3), hour_ending=clock.hour_ending(weather.hours))
        self._series: dict[str, Floats] = {}

    def on(self, name: str, days: pd.DatetimeIndex) -> Floats:
        """By hour and day."""
        return self._hourly(name)[self.weather.cells[:, self.days.get_indexer(days)]]

    def _hourly(self, name: str) -> Floats:
        if match := _DERIVED.fullmatch(name):
            values, how, by = self._hourly(match["of"]), match["how"], float(match["by"])
            if how in "<>":
                return np.maximum(values - by if how == ">" else by - values, 0)
            if name not in self._series:
                own = pd.Series(values)
                self._series[name] = (
                    own.ewm(halflife=by).mean() if how == "~" else own.shift(-int(by)).ffill()
                ).to_numpy()
        elif name not in self._series:
            self._series[name] = self._plain(name)
        return self._series[name]

    def _plain(self, name: str) -> Floats:
        if name in self._facts:
            return Exact.of(self._facts[name]).floats()
        if name in _DAILY:
            temperatures = self._hourly("temp_f")[self.weather.cells]
            return _DAILY[name](temperatures, axis=0)[cells_of(self.weather.hours.to_numpy(), self.days)[1]]
        if isinstance(self.rules.edition.entries.get(f"{AREA}.{name}"), Formula):
            return Exact.of(self.rules.apply(self._facts, name)[name]).floats()
        trailing = self.rules.typed("trailing_means", dict[str, tuple[str, Annotated[int, Field(ge=1, le=9000)]]])
        of, hours = trailing.get(name, (name, 0))
        if of == name or of in trailing:
            fix = "Name a calendar variable, a formula, or a trailing mean of a formula."
            raise InputError.at("the forecast's rules", f"There is no variable {name}.", fix)
        return pd.Series(self._hourly(of)).rolling(hours, min_periods=1).mean().shift().bfill().to_numpy()


def _bridged(values: "pd.Series[float]", longest: int) -> "pd.Series[float]":
    lengths = values.isna().groupby(values.notna().cumsum()).transform("sum")
    return values.fillna(values.interpolate(limit_area="inside").where(lengths <= longest))


def _filled(values: "pd.Series[float]") -> "pd.Series[float]":
    """A long gap takes the same hour of the days on either side."""
    by_day = pd.DataFrame(values.to_numpy().reshape(-1, HOURS)).interpolate(limit_direction="both")
    return pd.Series(by_day.to_numpy().ravel(), values.index).interpolate(limit_direction="both")


def _humidity(temp_f: "pd.Series[float]", gap_f: float) -> "pd.Series[float]":
    """Air cools to about its dew point overnight (FAO Irrigation and Drainage Paper 56, equations 11 and 48)."""

    def vapor_pressure(fahrenheit: "pd.Series[float]") -> "pd.Series[float]":
        celsius = (fahrenheit - 32) / 1.8
        return pd.Series(np.exp(17.27 * celsius / (celsius + 237.3)), fahrenheit.index)

    return 100 * vapor_pressure(temp_f.rolling(HOURS, min_periods=1).min() - gap_f) / vapor_pressure(temp_f)
