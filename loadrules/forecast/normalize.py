"""Weather-normalized seasonal peaks (Manual 19, section 4.2)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import count
from loadrules.engine.rules import RuleContext
from loadrules.forecast.days import seasons, year_of
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.peaks import areas_of, peak_tables
from loadrules.forecast.regression import describe, fit_tables
from loadrules.forecast.rotation import Simulation, simulate
from loadrules.forecast.study import (
    FITS,
    Climate,
    as_modelled,
    check_reach,
    history_of,
    model_of,
    settled,
    zones_of,
)
from loadrules.grid.zones import RTO


@dataclass(frozen=True)
class Normalization:
    evidence: ForecastInputs
    year: int
    """The year in which the season ends."""
    season: str


def normalize(context: RuleContext, asked: Normalization) -> Calculation:
    (rules, evidence, kind), year = settled(context, asked.evidence), asked.year
    zones, months = zones_of(evidence), seasons(rules)[asked.season]
    end = pd.Timestamp(year, months[-1], 1) + pd.DateOffset(months=1)
    # The twelve months that end with the season: this year's up to then, and last year's for the rest.
    days = year_of(year).where(year_of(year) < end, year_of(year - 1))
    season = days[days.month.isin(months)].unique()
    climate = Climate(rules, zones, evidence.weather, evidence.stations)
    wanted = evidence.weather_years or climate.years
    weather_years = [year_of(y) for y in climate.complete_years(y for y in wanted if y < year)]
    if year in wanted and all(w.coverage(days) >= rules.number("complete_share") for w in climate.weather.values()):
        weather_years.append(days)
    facts = {"subject": "normalization", "place": "--weather", "weather_year_count": len(weather_years)}
    rules.check("simulation", rules.facts([facts], "place"), ["subject"])
    simulation, fits, loads = Simulation(rules, [days], weather_years), [], {}
    for zone in context.track(zones, "Fitting"):
        history = history_of(climate, evidence, zone, end, [own[0].year for own in weather_years])
        if len(lacking := season.difference(history.days)) > len(season) / 2:
            cause = f"It lacks load or weather for {count(len(lacking), 'day')} of the {asked.season} of {year}."
            raise InputError.at(f"--load, {zone}", cause, "Supply the season, or choose another --year.")
        fits.append(describe(fit := FITS[kind](as_modelled(history, climate, evidence, end))))
        check_reach(model := model_of(fit, climate), zone, year)
        simulation.add(zone, model, history.weather)
        loads[zone] = pd.DataFrame(history.load.T, history.days).reindex(season).to_numpy()
    areas = areas_of(rules, zones)
    peaks, _, workings = peak_tables(
        rules, simulate(simulation, areas, "Simulating"), areas, [year], rules.number("normal_percentile", 0, 100)
    )
    loads |= {area: np.sum([loads[zone] for zone in members], axis=0) for area, members in areas.items()}
    own, shared = (peaks[(peaks["period"] == asked.season) & (peaks["basis"] == basis)] for basis in ("ncp", "cp"))
    actual = Exact.from_floats([np.fmax.reduce(loads[area].ravel()) for area in own["area"]], 3)
    table = own[["area", "year", "period"]].assign(actual_mw=actual, ncp_mw=own["p50_mw"], cp_mw=shared["p50_mw"].array)
    whole = float(table["ncp_mw"][table["area"] == RTO].iloc[0])
    headline = (
        f"The weather-normalized {asked.season} peak of {count(len(zones), 'zone')} in {year} is {whole:,.0f} MW."
    )
    fields = {"model": kind, "scenarios": len(simulation.names), "normalized_peaks": table}
    return Calculation(
        "normalized", headline, rules.revision, False, {"normalized": table, **fit_tables(fits)}, fields, workings
    )
