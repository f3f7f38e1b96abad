"""The calculator of `forecast normalize`: a past season's weather-normalized peaks (Manual 19, section 4.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.execution import Execution
from loadrules.core.figures import count
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast.calendar_variables import season_months
from loadrules.forecast.climate import Climate
from loadrules.forecast.days import simulated_days
from loadrules.forecast.fit_tables import describe_fit, join_fit_tables
from loadrules.forecast.fitting import ZoneFitter, require_indexes_through
from loadrules.forecast.inputs import ForecastInputs, choose_model
from loadrules.forecast.monthly import simulate
from loadrules.forecast.peaks import AreaZones, peak_tables, zones_by_area
from loadrules.forecast.rotation import Simulation
from loadrules.grid.zones import RTO


@dataclass(frozen=True)
class Normalization:
    inputs: ForecastInputs
    year: int
    """The year in which the season ends."""
    season: str


def normalize_peaks(context: RuleContext, normalization: Normalization, execution: Execution) -> Calculation:
    """Fit each zone through the end of the season, and run the weather rotation over the season's own calendar."""
    inputs = normalization.inputs
    year = normalization.year
    season = normalization.season
    rules, model_name = choose_model(context, inputs)
    months = season_months(rules)[season]
    season_end = pd.Timestamp(year, months[-1], 1) + pd.DateOffset(months=1)
    # The twelve months that end with the season, in calendar order: this year's up to then, and last year's after.
    days = simulated_days(year).where(simulated_days(year) < season_end, simulated_days(year - 1))
    season_days = days[days.month.isin(months)].unique()

    fitter = ZoneFitter(rules, model_name, inputs, end=season_end)
    weather_years = _weather_years(rules, fitter.climate, inputs.weather_years, year, days)
    simulation = Simulation(rules, [days], weather_years)
    fit_tables = []
    season_loads = {}
    for zone in execution.progress(inputs.zones, "Fitting"):
        history = fitter.hourly_history(zone, [weather_days[0].year for weather_days in weather_years])
        lacking_days = season_days.difference(history.days)
        if len(lacking_days) > len(season_days) / 2:
            cause = f"It lacks load or weather for {count(len(lacking_days), 'day')} of the {season} of {year}."
            raise InputError.at(f"--load, {zone}", cause, "Supply the season, or choose another --year.")
        fit = fitter.fit(fitter.as_model_rows(history))
        fit_tables.append(describe_fit(fit))
        model = fitter.to_model(fit)
        require_indexes_through(model, zone, year)
        simulation.add_zone(zone, model, history.weather)
        season_loads[zone] = pd.DataFrame(history.load.T, history.days).reindex(season_days).to_numpy()

    areas = zones_by_area(rules, inputs.zones)
    figures = simulate(simulation, areas, execution)
    peaks, _, workings = peak_tables(rules, figures, areas, [year], rules.as_float("normal_percentile"))
    table = _normalized_table(peaks[peaks["period"] == season], season_loads, areas)
    rto_mw = float(table["ncp_mw"][table["area"] == RTO].iloc[0])
    zone_count = count(len(areas[RTO]), "zone")
    return Calculation(
        outcome="normalized",
        headline=f"The weather-normalized {season} peak of {zone_count} in {year} is {rto_mw:,.0f} MW.",
        revision=rules.revision,
        tables={"normalized": table, **join_fit_tables(fit_tables)},
        fields={"model": model_name, "scenarios": len(simulation.scenario_names), "normalized_peaks": table},
        workings=workings,
    )


def _weather_years(
    rules: Rules, climate: Climate, named_years: Sequence[int], year: int, latest_days: pd.DatetimeIndex
) -> list[pd.DatetimeIndex]:
    """The dates of each weather year: the complete years before `year`, and the twelve months of `latest_days`."""
    wanted_years = named_years or climate.years
    earlier_years = climate.complete_years(wanted for wanted in wanted_years if wanted < year)
    weather_years = [simulated_days(earlier) for earlier in earlier_years]
    if year in wanted_years and climate.covers(latest_days):
        weather_years.append(latest_days)

    # The simulation's other facts are about a forecast, and are blank here.
    facts = {
        "subject": "normalization",
        "place": "--weather",
        "weather_year_count": len(weather_years),
        "unused_years": None,
        "rto_dropped": None,
        "later_load": None,
        "changed_rules": None,
    }
    rules.run_checks(rules.table_from_rows("simulation", [facts]))
    return weather_years


def _normalized_table(season_peaks: pd.DataFrame, zone_loads: Mapping[str, Floats], areas: AreaZones) -> pd.DataFrame:
    """`area`, `year`, `period`, `actual_mw`, and the normalized `ncp_mw` and `cp_mw`.

    `zone_loads` has each zone's actual MW in the season, of shape (days, hours), with NaN where it is lacking.
    """
    loads = dict(zone_loads)
    for area, zones in areas.items():
        loads[area] = np.sum([zone_loads[zone] for zone in zones], axis=0)
    ncp = season_peaks[season_peaks["basis"] == "ncp"]
    cp = season_peaks[season_peaks["basis"] == "cp"]
    # Unlike max, fmax passes over NaN.
    actual_peak_mw = [np.fmax.reduce(loads[area].ravel()) for area in ncp["area"]]
    return ncp[["area", "year", "period"]].assign(
        actual_mw=Exact.from_floats(actual_peak_mw, 3), ncp_mw=ncp["p50_mw"], cp_mw=cp["p50_mw"].array
    )
