"""The calculator of `forecast run`: peaks and energy for the zones, LDAs and RTO (Manual 19, section 3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.execution import Execution
from loadrules.core.figures import count
from loadrules.core.frames import table_of
from loadrules.engine.rules import RuleContext
from loadrules.forecast.columns import value_in_each_year
from loadrules.forecast.fit_tables import join_fit_tables
from loadrules.forecast.inputs import ForecastInputs, choose_model
from loadrules.forecast.layers import LAYER_NAMES, LayerInputs
from loadrules.forecast.model import SavedModels
from loadrules.forecast.monthly import MonthlyFigures, simulate
from loadrules.forecast.peaks import (
    BANDS,
    BASE_BAND,
    energy_table,
    in_peak_month,
    peak_tables,
    percentile_bands,
    period_months,
    table_of_cells,
    zones_by_area,
)
from loadrules.forecast.prepare import PreparedForecast, prepare_forecast
from loadrules.forecast.programs import program_tables
from loadrules.forecast.rotation import Simulation
from loadrules.forecast.saved import rule_digests
from loadrules.forecast.scores import SCORES
from loadrules.grid.zones import RTO

_PEAK_SEASONS = ("summer", "winter")
_BACKTEST_COLUMNS = {
    "zone": "str",
    "first_day": "datetime64[s]",
    "last_day": "datetime64[s]",
    "hours": "int64",
    **dict.fromkeys(SCORES, "exact"),
}


@dataclass(frozen=True)
class ForecastRun:
    inputs: ForecastInputs
    layers: LayerInputs
    start_year: int
    year_count: int | None
    """If it is not given, the manual's horizon is used."""
    commitments: pd.DataFrame
    """Rows of `programs.ProgramCommitment`."""
    non_zone: pd.DataFrame
    """Rows of `programs.NonZoneLoad`."""


def run_forecast(context: RuleContext, run: ForecastRun, execution: Execution) -> Calculation:
    """Fit or load each zone's model, simulate every weather scenario, and take the peaks and energy from them."""
    choice = choose_model(context, run.inputs)
    rules = choice.rules
    year_count = run.year_count or rules.as_int("horizon_years")
    years = range(run.start_year, run.start_year + year_count)
    prepared = prepare_forecast(choice, run.inputs, run.layers, years, execution)
    simulation = prepared.simulation
    zones = list(simulation.zones)
    areas = zones_by_area(rules, zones)
    figures = simulate(simulation, areas, execution)

    peaks, lda_peaks, workings = peak_tables(rules, figures, areas, years)
    energy = energy_table(rules, figures.zone_mwh, areas, years)
    tables = {
        "rto": _rto_summary(peaks, energy),
        "peaks": peaks,
        "energy": energy,
        "lda_peaks": lda_peaks,
        "layers": _layers_at_rto_peak(simulation, figures, years),
        "scenarios": _rto_peak_by_scenario(simulation, figures, years),
    }
    if len(run.layers.adjustments) or prepared.embedded_simulation.zones:
        tables["large_loads"] = _large_loads(prepared, figures, run.layers.adjustments, years, execution)
    for program in program_tables(rules, peaks[peaks["area"].isin(zones)], run.commitments, run.non_zone):
        tables[program.name] = program.table
        workings.append(program.working)
    if prepared.fit_tables:
        tables["backtest"] = table_of(prepared.scores, _BACKTEST_COLUMNS)
        tables |= join_fit_tables(prepared.fit_tables)

    saved = run.inputs.saved or SavedModels(
        format_version=1, model=choice.model_name, rules=rule_digests(rules), zones=prepared.models
    )
    has_indexes = any(model.indexes_end for model in prepared.models.values())
    return Calculation(
        outcome="forecast",
        headline=_headline(tables["rto"], len(zones)),
        revision=rules.revision,
        tables=tables,
        fields={
            "model": saved.model,
            "scenarios": len(simulation.scenario_names),
            "weather_years": [days[0].year for days in simulation.weather_years],
            "zones": zones,
            "growth": "indexes" if has_indexes else "damped trend",
        },
        workings=workings,
        exhibits={"saved": saved},
    )


def _headline(rto_summary: pd.DataFrame, zone_count: int) -> str:
    first_and_last = rto_summary.iloc[[0, -1]].drop_duplicates("year")
    peaks = zip(first_and_last["summer_p50_mw"], first_and_last["year"], strict=True)
    phrases = [f"{float(mw):,.0f} MW in {year}" for mw, year in peaks]
    return f"The 50/50 summer peak of {count(zone_count, 'zone')} is {' and '.join(phrases)}."


def _rto_summary(peaks: pd.DataFrame, energy: pd.DataFrame) -> pd.DataFrame:
    """A row for each `year`, with each season's bands, such as `summer_p50_mw`, and `energy_gwh`."""
    yearly_energy = energy[energy["area"] == RTO].groupby("year", as_index=False).agg(energy_gwh=("gwh", "sum"))
    rto_peaks = peaks[(peaks["area"] == RTO) & (peaks["basis"] == "ncp")]
    columns = {"year": yearly_energy["year"].array}
    for season in _PEAK_SEASONS:
        season_peaks = rto_peaks[rto_peaks["period"] == season]
        for band in BANDS:
            columns[f"{season}_{band}"] = season_peaks[band].array
    columns["energy_gwh"] = yearly_energy["energy_gwh"].array
    return pd.DataFrame(columns)


def _rto_peak_by_scenario(simulation: Simulation, figures: MonthlyFigures, years: Sequence[int]) -> pd.DataFrame:
    """`scenario`, `year`, `summer_mw` and `winter_mw`."""
    periods = period_months(simulation.rules)
    monthly_mw = figures.areas[RTO].peak_mw
    columns = {f"{season}_mw": monthly_mw[..., periods[season]].max(axis=-1) for season in _PEAK_SEASONS}
    return table_of_cells({"scenario": simulation.scenario_names, "year": years}, **columns)


def _layers_at_rto_peak(simulation: Simulation, figures: MonthlyFigures, years: Sequence[int]) -> pd.DataFrame:
    """Each zone's load at the RTO's peak, as a mean over the scenarios, split between its model and its layers.

    The columns are `period`, `zone`, `year`, `model_mw`, one for each layer, and `total_mw`.
    """
    zones = list(simulation.zones)
    periods = period_months(simulation.rules)
    rto = figures.areas[RTO]
    tables = []
    for season in _PEAK_SEASONS:
        months = periods[season]
        peak_rows = in_peak_month(rto.peak_row, rto.peak_mw, months)
        peak_columns = in_peak_month(rto.peak_column, rto.peak_mw, months)
        layer_mw = {f"{name}_mw": np.zeros((len(zones), len(years))) for name in LAYER_NAMES}
        for contribution in simulation.layer_contributions(peak_rows, peak_columns):
            layer_mw[f"{contribution.layer_name}_mw"][zones.index(contribution.zone)] += contribution.mw

        # The model's part is what is left after rounding, so that the columns add up to the total.
        layer_mw = {column: mw.round(3) for column, mw in layer_mw.items()}
        total_mw = in_peak_month(rto.zone_mw_at_peak, rto.peak_mw[:, None], months).mean(axis=0).round(3)
        model_mw = total_mw - sum(layer_mw.values())
        axes = {"period": [season], "zone": zones, "year": years}
        tables.append(table_of_cells(axes, model_mw=model_mw, **layer_mw, total_mw=total_mw))
    return pd.concat(tables, ignore_index=True)


def _large_loads(
    prepared: PreparedForecast,
    figures: MonthlyFigures,
    adjustments: pd.DataFrame,
    years: Sequence[int],
    execution: Execution,
) -> pd.DataFrame:
    """`zone`, `year`, the adjustment's `total_mw`, and `above_embedded_mw`.

    The amount above embedded is how much higher the 50/50 summer peak is than if the existing large loads had simply
    been left in the history. A zone with no such history has nothing embedded, so all its adjustment is above it.
    """
    rules = prepared.simulation.rules
    all_zones = list(prepared.simulation.zones)
    embedded_zones = list(prepared.embedded_simulation.zones)
    zones = [zone for zone in all_zones if zone in embedded_zones or zone in set(adjustments["zone"])]
    total_mw = np.zeros((len(zones), len(years)))
    for row, zone in enumerate(zones):
        total_mw[row] = value_in_each_year(adjustments[adjustments["zone"] == zone], "total_mw", years)

    above_embedded_mw = total_mw.copy()
    if embedded_zones:
        summer = period_months(rules)["summer"]
        embedded = simulate(prepared.embedded_simulation, {}, execution, "Simulating with large loads embedded")
        adjusted_peak_mw = percentile_bands(rules, figures.zone_peak_mw[..., summer].max(axis=-1))[BASE_BAND]
        embedded_peak_mw = percentile_bands(rules, embedded.zone_peak_mw[..., summer].max(axis=-1))[BASE_BAND]
        for zone, peak_mw in zip(embedded_zones, embedded_peak_mw, strict=True):
            above_embedded_mw[zones.index(zone)] = adjusted_peak_mw[all_zones.index(zone)] - peak_mw
    return table_of_cells({"zone": zones, "year": years}, total_mw=total_mw, above_embedded_mw=above_embedded_mw)
