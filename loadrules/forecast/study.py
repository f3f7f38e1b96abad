"""Brings load and weather together zone by zone, and fits each zone's model."""

import hashlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.load import quality
from loadrules.calculators.weather import StationWeight, station_weights, with_plain_station_names
from loadrules.core.errors import Faults, InputError, all_of
from loadrules.core.exact import Floats
from loadrules.core.figures import listing
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast import best, daily, indexes, pjm
from loadrules.forecast.days import AREA, calendar_variables, hours_of, year_of
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.model import Kind, Variable, ZoneModel
from loadrules.forecast.regression import Fit, History
from loadrules.forecast.weather import OPTIONAL, Variables, Weather, station_hours
from loadrules.grid import clock
from loadrules.grid.zones import RTO, ZONES, Area

FITS = {"pjm": pjm.fit, "best": best.fit, "daily": daily.fit}
_SPANS = {"pjm": "history_years", "best": "best_history_years", "daily": "daily_history_years"}
_CACHED_WEATHER = 4


class AreaWeight(StationWeight):
    zone: Area


class Climate:
    """The weather of some zones."""

    def __init__(self, rules: Rules, zones: Sequence[str], weather: pd.DataFrame, stations: pd.DataFrame) -> None:
        self.rules, hours = rules, station_hours(with_plain_station_names(weather))
        supplied = list(hours["temp_f"].dropna().index.unique("station"))
        mapping = rules.context.rules("weather", rules.revision)
        mapped = all_of(*(lambda zone=zone: station_weights(mapping, zone, stations, supplied) for zone in zones))
        self.absent = {zone: sorted(weights.keys() - supplied) for zone, weights in zip(zones, mapped, strict=True)}
        self.weights = {
            zone: {station: float(weight) for station, weight in sorted(weights.items()) if station in supplied}
            for zone, weights in zip(zones, mapped, strict=True)
        }
        distinct = {tuple(weights.items()) for weights in self.weights.values()}
        shared = {weights: Weather(rules, hours, dict(weights)) for weights in distinct}
        self.weather = {zone: shared[tuple(weights.items())] for zone, weights in self.weights.items()}
        self._variables = lru_cache(_CACHED_WEATHER)(daily.DailyVariables if rules.has("daily_weather") else Variables)
        self.peak_hours: pd.Series[int] | None = None
        """For the daily model, the row of each day's RTO peak."""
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
            "thi_by_station": len(self.weights[zone]) > 1
            and self.rules.context.rules("weather", self.rules.revision).value("thi_by_station"),
            "absent_stations": listing(self.absent[zone]) or None,
        }
        self.rules.check("weather", self.rules.facts([facts]), ["subject"])
        return self._variables(self.weather[zone], tuple(used))


def settled(context: RuleContext, evidence: ForecastInputs) -> tuple[Rules, ForecastInputs, Kind]:
    """The revision and the model, either of which implies the other, and the evidence with that model named."""
    own = {r: RuleContext(context.book).rules(AREA, r).value("default_model") for r in context.book.revisions(AREA)}
    fitting = [r for r, kind in own.items() if not evidence.model or (kind == "daily") == (evidence.model == "daily")]
    if not fitting or context.revision not in (None, *fitting):
        raise InputError.at(
            "--revision", "The model is not in that revision.", f"Leave it out, or use {listing(fitting)}."
        )
    rules = context.rules(AREA, context.revision or max(fitting))
    kind = evidence.model or rules.value("default_model")
    unused = (
        {"indexes": evidence.indexes} if kind == "daily" else {"economy": evidence.economy, "shifts": evidence.shifts}
    )
    for name in (name for name, table in unused.items() if len(table)):
        raise InputError.at(
            f"--{name}", f"The {kind} model does not take it.", "Leave it out, or choose another --model."
        )
    faults = Faults(consistency.repeats(evidence.shifts, ["zone", "first_day"]))
    faults += consistency.strangers(evidence.shifts, "zone", evidence.load["zone"], "the load")
    faults.raise_any()
    return rules, replace(evidence, model=kind), kind


def zones_of(evidence: ForecastInputs) -> list[str]:
    """Those to be forecast. The RTO is one only if it stands alone."""
    zones = sorted(evidence.saved.zones if evidence.saved else evidence.load["zone"].unique())
    return [zone for zone in zones if zone != RTO] or zones


def screened(rules: Rules, rows: pd.DataFrame, zone: str, first: pd.Timestamp, end: pd.Timestamp) -> "pd.Series[float]":
    """A zone's MW by hour between two days, with NaN for faults. No other hours are looked at."""
    start, stop = clock.at([first, end])
    return quality.load_for_fitting(
        rules.context, rows[(rows["zone"] == zone) & (rows["hour"] >= start) & (rows["hour"] < stop)]
    )


def on_grid(values: "pd.Series[float]", days: pd.DatetimeIndex) -> Floats:
    hours = hours_of(days)
    return np.asarray(values.reindex(hours.ravel()), dtype=np.float64).reshape(hours.shape)


def history_of(
    climate: Climate, evidence: ForecastInputs, zone: str, end: pd.Timestamp, years: Collection[int]
) -> History:
    """A zone's load before `end`, with the weather variables that also cover `years`."""
    rules, weather = climate.rules, climate.weather[zone]
    hours = evidence.load["hour"][(evidence.load["zone"] == zone) & (evidence.load["hour"] < clock.at([end])[0])]
    after = clock.days([hours.max()])[0] + pd.Timedelta(days=1) if len(hours) else end
    span = rules.count(_SPANS[evidence.model or "pjm"])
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
    curves = indexes.curves(evidence.indexes, zone, days) or daily.economic_index(rules, evidence.economy, zone, days)
    return History(rules, zone, days, load, variables, curves, evidence.shifts[evidence.shifts["zone"] == zone])


def as_modelled(history: History, climate: Climate, evidence: ForecastInputs, end: pd.Timestamp) -> History:
    """The daily model is fitted on each day's figures. The RTO's peak hours come from the days that every zone has."""
    if evidence.model != "daily":
        return history
    if climate.peak_hours is None:
        days = pd.date_range(clock.days([evidence.load["hour"].min()])[0], end)[:-1]
        loads = (screened(history.rules, evidence.load, zone, days[0], end) for zone in zones_of(evidence))
        whole = np.sum([on_grid(load, days) for load in loads], axis=0)
        climate.peak_hours = pd.Series(whole.argmax(axis=0), days)[np.isfinite(whole).all(axis=0)]
    if len(climate.peak_hours) < history.rules.value("least_history_days"):
        raise InputError.at(
            "--load", "The zones have too few days in common.", "Supply the same years for all of them."
        )
    history = replace(history, load=daily.by_day(history.load, history.days, climate.peak_hours))
    return history.between(history.days[0], end)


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
            "indexes_end": max((max(curve.points) for curve in history.indexes.values()), default=None),
            "curves": fit.curves,
            "variables": variables,
        }
    )


def check_reach(model: ZoneModel, zone: str, year: int) -> None:
    if model.indexes_end and model.indexes_end < date(year, 12, 31):
        cause = f"The indexes of {zone} end on {model.indexes_end}, before the forecast does."
        fix = f"Extend --economy, or make --indexes with `forecast sectors --last-year {year}`, and fit again."
        raise InputError.at("the indexes", cause, fix)


def meanings(rules: Rules) -> dict[str, str]:
    """A digest of each formula and parameter behind the variables."""
    scratch = RuleContext(rules.context.book)
    own = scratch.rules(AREA, rules.revision)
    if own.has("daily_weather"):
        factors = {name for factors in own.typed("daily_weather", dict[str, list[str]]).values() for name in factors}
    else:
        factors = {"cd2", "cd3", "hd2", "hd3", "wind_cd", "wind_hd", "cloud_cd", "cloud_hd"}
        own.value("trailing_means")
    own.apply(own.facts([{}]), *filter(own.has, factors))
    own.value("dew_point_gap")
    calendar_variables(own, year_of(2000)[:1])
    scratch.rules("weather", rules.revision).one("thi", temp_f=0, rh_pct=0)
    values = {id: str(getattr(entry, "value", "")) for id, entry in sorted(scratch.applied.items())}
    return {id: hashlib.sha256(value.encode()).hexdigest()[:12] for id, value in values.items()}
