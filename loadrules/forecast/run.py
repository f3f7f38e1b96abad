"""The forecast: fit or load each zone's model, lay the layers over it, simulate, and read off the peaks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError
from loadrules.core.exact import Floats
from loadrules.core.figures import count, listing
from loadrules.core.frames import table_of
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast import layers
from loadrules.forecast.backtest import SCORES, predict, score
from loadrules.forecast.days import HOURS
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.model import SavedModels, ZoneModel
from loadrules.forecast.peaks import areas_of, at_peak, energy_table, grid, peak_tables, percentiles, periods
from loadrules.forecast.programs import programs
from loadrules.forecast.regression import History, describe, fit_tables
from loadrules.forecast.rotation import Simulation, simulate
from loadrules.forecast.study import (
    FITS,
    Climate,
    as_modelled,
    check_reach,
    history_of,
    meanings,
    model_of,
    settled,
    zones_of,
)
from loadrules.forecast.weather import Variables
from loadrules.grid import clock
from loadrules.grid.zones import RTO

_PEAK_SEASONS = ("summer", "winter")


@dataclass(frozen=True)
class Forecast:
    evidence: ForecastInputs
    outlook: layers.LayerInputs
    start_year: int
    years: int | None
    commitments: pd.DataFrame
    non_zone: pd.DataFrame


@dataclass
class Prepared:
    simulation: Simulation
    embedded: Simulation
    """The zones that have a large-load history, with that left in and no adjustment."""
    models: dict[str, ZoneModel] = field(default_factory=dict)
    fits: list[dict[str, pd.DataFrame]] = field(default_factory=list)
    scores: list[dict[str, Any]] = field(default_factory=list)


def prepare(rules: Rules, evidence: ForecastInputs, outlook: layers.LayerInputs, years: Sequence[int]) -> Prepared:
    zones, start = zones_of(evidence), pd.Timestamp(years[0], 1, 1)
    outlook.check(rules, zones)
    if (kind := evidence.model or "pjm") == "daily" and (outlook.programs or len(outlook.resources)):
        cause = "The daily model has no hours to lay peak shaving, solar, batteries or vehicles over."
        raise InputError.at("--model", cause, "Leave those out, or use an hourly model.")
    climate = Climate(rules, zones, evidence.weather, evidence.stations)
    weather_years = climate.complete_years(asked := evidence.weather_years or climate.years)
    saved = evidence.saved
    facts = {
        "subject": "forecast",
        "place": "--weather",
        "weather_year_count": len(weather_years),
        "unused_years": listing(year for year in asked if year not in weather_years) or None,
        "rto_dropped": RTO not in zones and RTO in evidence.load["zone"].unique(),
        "later_load": bool((evidence.load["hour"] >= clock.at([start])[0]).any()),
        "changed_rules": (
            saved and listing(id for id, now in meanings(rules).items() if saved.rules.get(id, now) != now)
        )
        or None,
    }
    rules.check("simulation", rules.facts([facts], "place"), ["subject"])
    ready = Prepared(Simulation.of(rules, years, weather_years), Simulation.of(rules, years, weather_years))
    days = ready.simulation.days
    for zone in rules.context.track(zones, "Fitting"):
        unadjusted = None
        if saved:
            model = saved.zones[zone]
            weather = _weather_for(model, zone, climate, weather_years)
        else:
            history, without = outlook.taken_out(rules, history_of(climate, evidence, zone, start, weather_years))
            weather = history.weather
            if (embedded := outlook.embedded(rules, zone, history.days)) is not None:
                unadjusted = model_of(FITS[kind](as_modelled(history, climate, evidence, start)), climate)
                history, without = replace(history, load=history.load - embedded), [*without, "large_load"]
                if (history.load <= 0).any():
                    raise InputError.at(
                        f"--large-load-history, {zone}", "It is as large as the zone's load.", "Check its unit."
                    )
            history = as_modelled(history, climate, evidence, start)
            ready.fits.append(describe(fit := FITS[kind](history)))
            ready.scores += _hindcast(history, kind, climate)
            model = model_of(fit, climate).model_copy(update={"without": without})
        check_reach(model, zone, years[-1])
        ready.models[zone] = model
        laid = [*outlook.planned(rules, zone, weather, days), *outlook.installed(rules, zone, weather, days)]
        if saved and (lacking := set(model.without) - {layer.name for layer in laid}):
            cause = f"The model of {zone} was fitted with these taken out of its load: {listing(sorted(lacking))}."
            raise InputError.at("--fitted", cause, "Give the zone its --adjustments and --resources again.")
        ready.simulation.add(zone, model, weather, laid)
        if unadjusted:
            ready.embedded.add(zone, unadjusted, weather, [layer for layer in laid if layer.name != "large_load"])
    return ready


def _weather_for(model: ZoneModel, zone: str, climate: Climate, years: Iterable[int]) -> Variables:
    shares = [
        {name: round(w / sum(own.values()), 6) for name, w in own.items()}
        for own in (model.stations, climate.weights[zone])
    ]
    if shares[0] != shares[1]:
        own = listing(f"{station} {share:g}" for station, share in shares[0].items())
        cause = f"The model of {zone} was fitted on other stations or weights: {own}."
        raise InputError.at("--fitted", cause, "Supply the same --weather and --stations, or fit it again.")
    if lacking := set(model.weather) - set(climate.weather[zone].usable(list(years))):
        cause = f"The model of {zone} uses {listing(sorted(lacking))}, which some weather years lack."
        raise InputError.at("--fitted", cause, "Narrow --weather-years, or fit it again.")
    return climate.variables(zone, model.weather)


def _hindcast(history: History, kind: str, climate: Climate) -> list[dict[str, Any]]:
    """The error on the last year of the history, of a model fitted without it. None if too little is left."""
    end = history.days[-1] + pd.Timedelta(days=1)
    split = end - pd.DateOffset(years=1)
    earlier, later = history.between(history.days[0], split), history.between(split, end)
    if len(earlier.days) < history.rules.value("least_history_days"):
        return []
    quiet = RuleContext(history.rules.context.book).rules(
        history.rules.area, history.rules.revision
    )  # its findings are no news
    predicted = predict(
        quiet, model_of(FITS[kind](replace(earlier, rules=quiet)), climate), history.weather, later.days
    )
    rows = HOURS if len(predicted) == HOURS else 1
    scores = score(history.rules, later.load[:rows].ravel(), predicted[:rows].ravel(), np.tile(later.days, rows))
    return [{"zone": history.zone, "first_day": later.days[0], "last_day": later.days[-1], **scores}]


def forecast(context: RuleContext, asked: Forecast) -> Calculation:
    rules, evidence, kind = settled(context, asked.evidence)
    years = range(asked.start_year, asked.start_year + (asked.years or rules.count("horizon_years", 1, 50)))
    ready = prepare(rules, evidence, asked.outlook, years)
    simulation, areas = ready.simulation, areas_of(rules, list(ready.models))
    kept = simulate(simulation, areas, "Simulating")
    peaks, in_ldas, workings = peak_tables(rules, kept, areas, years)
    energy, spans = energy_table(rules, kept["mwh"], areas, years), periods(rules)
    seasonal = {f"{season}_mw": kept[f"{RTO}/peak"][..., spans[season]].max(axis=-1) for season in _PEAK_SEASONS}
    tables = {
        "rto": (summary := _summary(peaks, energy)),
        "peaks": peaks,
        "energy": energy,
        "lda_peaks": in_ldas,
        "layers": _contributions(simulation, kept, years),
        "scenarios": grid({"scenario": simulation.names, "year": years}, **seasonal),
    }
    if len(asked.outlook.adjustments) or ready.embedded.zones:
        tables["large_loads"] = _above_embedded(ready, kept, asked.outlook.adjustments, years)
    for name, table, working in programs(
        rules, peaks[peaks["area"].isin(areas[RTO])], asked.commitments, asked.non_zone
    ):
        tables[name] = table
        workings.append(working)
    if ready.fits:
        dates = dict.fromkeys(["first_day", "last_day"], "datetime64[s]")
        tables["backtest"] = table_of(
            ready.scores, {"zone": "str", **dates, "hours": "int64", **dict.fromkeys(SCORES, "exact")}
        )
        tables |= fit_tables(ready.fits)
    ends = [f"{float(summary['summer_p50_mw'].iloc[n]):,.0f} MW in {years[n]}" for n in sorted({0, len(years) - 1})]
    headline = f"The 50/50 summer peak of {count(len(areas[RTO]), 'zone')} is {' and '.join(ends)}."
    saved = evidence.saved or SavedModels(format_version=1, model=kind, rules=meanings(rules), zones=ready.models)
    fields = {
        "model": saved.model,
        "scenarios": len(simulation.names),
        "weather_years": [days[0].year for days in simulation.weather_years],
        "zones": areas[RTO],
        "growth": "indexes" if any(model.indexes_end for model in ready.models.values()) else "damped trend",
    }
    return Calculation("forecast", headline, rules.revision, False, tables, fields, workings, {"saved": saved})


def _summary(peaks: pd.DataFrame, energy: pd.DataFrame) -> pd.DataFrame:
    table = energy[energy["area"] == RTO].groupby("year", as_index=False).agg(energy_gwh=("gwh", "sum"))
    for season in _PEAK_SEASONS:
        own = peaks[(peaks["area"] == RTO) & (peaks["basis"] == "ncp") & (peaks["period"] == season)]
        table = table.assign(**{f"{season}_{band}": own[band].array for band in own.columns[-3:]})
    return table[[*table.columns.drop("energy_gwh"), "energy_gwh"]]


def _contributions(simulation: Simulation, kept: dict[str, Floats], years: Sequence[int]) -> pd.DataFrame:
    """Each zone's load at the RTO's peak, as a mean over the scenarios, and the part that each layer is of it."""
    zones, spans, tables = list(simulation.zones), periods(simulation.rules), []
    for season in _PEAK_SEASONS:
        peak, months = kept[f"{RTO}/peak"], spans[season]
        hours, days = (at_peak(kept[f"{RTO}/{name}"], peak, months).astype(np.intp) for name in ("hour", "day"))
        parts = {f"{name}_mw": np.zeros((len(zones), len(years))) for name in layers.NAMES}
        for zone, name, mw in simulation.layers_at(hours, days):
            parts[f"{name}_mw"][zones.index(zone)] += mw
        whole = at_peak(kept[f"{RTO}/share"], peak[:, None], months).mean(axis=0).round(3)
        parts = {name: mw.round(3) for name, mw in parts.items()}
        axes = {"period": [season], "zone": zones, "year": years}
        tables.append(grid(axes, model_mw=whole - sum(parts.values()), **parts, total_mw=whole))
    return pd.concat(tables, ignore_index=True)


def _above_embedded(
    ready: Prepared, kept: dict[str, Floats], adjustments: pd.DataFrame, years: Sequence[int]
) -> pd.DataFrame:
    """A zone with no large-load history has nothing embedded, so the whole of its adjustment is above that."""
    rules, order = ready.simulation.rules, list(ready.simulation.zones)
    zones = [zone for zone in order if zone in ready.embedded.zones or zone in set(adjustments["zone"])]
    whole = np.array([layers.held(adjustments[adjustments["zone"] == zone], "total_mw", years) for zone in zones])
    above, summer = whole.copy(), periods(rules)["summer"]
    if ready.embedded.zones:
        left_in = simulate(ready.embedded, {}, "Simulating with large loads embedded")["peak"]
        with_them, without = (
            percentiles(rules, peaks[..., summer].max(axis=-1))[1] for peaks in (kept["peak"], left_in)
        )
        for zone, peak in zip(ready.embedded.zones, without, strict=True):
            above[zones.index(zone)] = with_them[order.index(zone)] - peak
    shape = (len(zones), len(years))
    return grid({"zone": zones, "year": years}, total_mw=whole.reshape(shape), above_embedded_mw=above.reshape(shape))
