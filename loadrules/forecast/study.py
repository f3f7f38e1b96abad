"""Brings load and weather together zone by zone, and fits each zone's model."""

import hashlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
import pandas as pd

from loadrules.calculators.hourly_load import quality
from loadrules.calculators.revision import current_rules
from loadrules.calculators.weather import StationWeight, named_plainly, station_weights
from loadrules.core.errors import all_of, refuse
from loadrules.core.exact import Floats
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules, Run
from loadrules.forecast import best, indexes, pjm
from loadrules.forecast.days import AREA, hours_of, year_of
from loadrules.forecast.model import Kind, SavedModels, Variable, ZoneModel
from loadrules.forecast.regression import Fit, History
from loadrules.forecast.weather import OPTIONAL, Variables, Weather, station_hours
from loadrules.grid import clock
from loadrules.grid.zones import RTO, ZONES, Area

FITS = {"pjm": pjm.fit, "best": best.fit}
_CACHED_WEATHER = 4


class AreaWeight(StationWeight):
    zone: Area


@dataclass(frozen=True)
class Evidence:
    load: pd.DataFrame
    """`zone`, `area`, `hour` and `mw`, as read."""
    weather: pd.DataFrame
    stations: pd.DataFrame
    indexes: pd.DataFrame
    model: Kind = "pjm"
    history_from: date | None = None
    weather_years: Sequence[int] = ()
    saved: SavedModels | None = None
    """In place of load."""


class Climate:
    """The weather of some zones."""

    def __init__(self, rules: Rules, zones: Sequence[str], weather: pd.DataFrame, stations: pd.DataFrame) -> None:
        self.rules, hours = rules, station_hours(named_plainly(weather))
        supplied = list(hours["temp_f"].dropna().index.unique("station"))
        mapping = rules.run.rules("weather", rules.revision)
        mapped = all_of(*(lambda zone=zone: station_weights(mapping, zone, stations, supplied) for zone in zones))
        self.absent = {zone: sorted(weights.keys() - supplied) for zone, weights in zip(zones, mapped, strict=True)}
        self.weights = {
            zone: {station: float(weight) for station, weight in sorted(weights.items()) if station in supplied}
            for zone, weights in zip(zones, mapped, strict=True)
        }
        distinct = {tuple(weights.items()) for weights in self.weights.values()}
        shared = {weights: Weather(rules, hours, dict(weights)) for weights in distinct}
        self.weather = {zone: shared[tuple(weights.items())] for zone, weights in self.weights.items()}
        self._variables = lru_cache(_CACHED_WEATHER)(Variables)
        strays = sorted(set(stations["zone"]) - {*zones, *ZONES, RTO})
        rules.check(
            "layer", rules.facts([{"subject": "stations", "unmatched_zones": listing(strays) or None}]), ["subject"]
        )

    def complete_years(self, among: Iterable[int]) -> list[int]:
        least = self.rules.number("complete_share", 0, 1)
        return [y for y in among if all(w.coverage(year_of(y)) >= least for w in set(self.weather.values()))]

    @property
    def years(self) -> range:
        """From the first year that any zone has to the last."""
        days = [weather.days for weather in self.weather.values()]
        return range(min(own[0].year for own in days), max(own[-1].year for own in days) + 1)

    def variables(self, zone: str, used: Collection[str]) -> Variables:
        """Its variables, made from temperature and `used`, with findings on what is lacking."""
        facts = {
            "subject": zone,
            "lacks_humidity": "rh_pct" not in used,
            "lacking_variables": listing(OPTIONAL[n] for n in OPTIONAL if n != "rh_pct" and n not in used) or None,
            "absent_stations": listing(self.absent[zone]) or None,
        }
        self.rules.check("weather", self.rules.facts([facts]), ["subject"])
        return self._variables(self.weather[zone], tuple(used))


def rules_for(run: Run, evidence: Evidence) -> Rules:
    return current_rules(run, AREA, None)


def zones_of(evidence: Evidence) -> list[str]:
    """Those to be forecast. The RTO is one only if it stands alone."""
    zones = sorted(evidence.saved.zones if evidence.saved else evidence.load["zone"].unique())
    return [zone for zone in zones if zone != RTO] or zones


def screened(rules: Rules, rows: pd.DataFrame, zone: str, first: pd.Timestamp, end: pd.Timestamp) -> "pd.Series[float]":
    """A zone's MW by hour between two days, with NaN for faults. No other hours are looked at."""
    start, stop = clock.at([first, end])
    return quality.sound(rules.run, rows[(rows["zone"] == zone) & (rows["hour"] >= start) & (rows["hour"] < stop)])


def on_grid(values: "pd.Series[float]", days: pd.DatetimeIndex) -> Floats:
    hours = hours_of(days)
    return np.asarray(values.reindex(hours.ravel()), dtype=np.float64).reshape(hours.shape)


def history_of(climate: Climate, evidence: Evidence, zone: str, end: pd.Timestamp, years: Collection[int]) -> History:
    """A zone's load before `end`, with the weather variables that also cover `years`."""
    rules, weather = climate.rules, climate.weather[zone]
    hours = evidence.load["hour"][(evidence.load["zone"] == zone) & (evidence.load["hour"] < clock.at([end])[0])]
    after = clock.days([hours.max()])[0] + pd.Timedelta(days=1) if len(hours) else end
    span = rules.count("best_history_years" if evidence.model == "best" else "history_years")
    first = max(after - pd.DateOffset(years=span), pd.Timestamp(evidence.history_from or "1950"))
    read = screened(rules, evidence.load, zone, first, end)
    days = weather.days[(weather.days >= first) & (weather.days < end)]
    load = np.where(weather.known[:, weather.days.isin(days)], on_grid(read, days), np.nan)
    has_load = np.flatnonzero(np.isfinite(load).any(axis=0))
    facts = {
        "subject": zone,
        "place": f"--load, {zone}",
        "history_days": len(has_load),
        "days_without_weather": clock.days(read.dropna().index).nunique() - len(has_load),
        "repaired_hours": int(read.isna().sum()),
    }
    rules.check("history", rules.facts([facts], "place"), ["subject"])
    days, load = days[has_load], load[:, has_load]
    variables = climate.variables(zone, weather.usable({*years, *days.year}))
    return History(rules, zone, days, load, variables, indexes.curves(evidence.indexes, zone, days))


def model_of(fit: Fit, climate: Climate) -> ZoneModel:
    """Coefficients are rounded as they will be saved, so a saved model gives the same forecast."""
    history = fit.history
    variables = {
        name: Variable(factors=factors, coefficients=[float(f"{value:.10g}") for value in column])
        for (name, factors), column in zip(fit.products.items(), fit.coefficients.T, strict=True)
        if column.any()
    }
    return ZoneModel.model_validate(
        {
            "weather": history.weather.used,
            "stations": climate.weights[history.zone],
            "first_day": history.days[0].date(),
            "last_day": history.days[-1].date(),
            "indexes_end": max(history.indexes["other"].points) if history.indexes else None,
            "curves": fit.curves,
            "variables": variables,
        }
    )


def check_reach(model: ZoneModel, zone: str, year: int) -> None:
    if model.indexes_end and model.indexes_end < date(year, 12, 31):
        cause = f"The indexes of {zone} end on {model.indexes_end}, before the forecast does."
        raise refuse("--indexes", cause, f"Make them with `forecast sectors --last-year {year}`, and fit again.")


def meanings(rules: Rules) -> dict[str, str]:
    """A digest of each formula and parameter behind the variables."""
    behind = ("trailing_means", "dew_point_gap", "moving_holidays", "fixed_holidays", "holiday_weeks", "covid_phases")
    scratch = Run(rules.run.book)
    own = scratch.rules(AREA, rules.revision)
    own.apply(own.facts([{}]), "cd2", "cd3", "hd2", "hd3", "wind_cd", "wind_hd", "cloud_cd", "cloud_hd")
    scratch.rules("weather", rules.revision).one("thi", temp_f=0, rh_pct=0)
    for name in behind:
        own.value(name)
    values = {id: str(getattr(entry, "value", "")) for id, entry in sorted(scratch.applied.items())}
    return {id: hashlib.sha256(value.encode()).hexdigest()[:12] for id, value in values.items()}
