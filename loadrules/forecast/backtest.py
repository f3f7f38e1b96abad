"""The calculator of `forecast backtest`: fits on the years before one, and predicts that one from its weather alone."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.execution import Execution, no_progress
from loadrules.core.figures import count, show
from loadrules.core.frames import table_of
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast.days import ONE_DAY, grid_cells
from loadrules.forecast.fit_tables import describe_fit, join_fit_tables
from loadrules.forecast.fitting import ZoneFitter, require_indexes_through, screened_load
from loadrules.forecast.inputs import ForecastInputs, choose_model
from loadrules.forecast.model import PEAK_ROW, ZoneModel
from loadrules.forecast.monthly import simulate
from loadrules.forecast.peaks import BANDS, percentile_bands, period_months
from loadrules.forecast.rotation import Simulation
from loadrules.forecast.scores import SCORES, predict_load, score_prediction
from loadrules.forecast.weather_variables import WeatherVariables
from loadrules.grid import clock

_SCORE_COLUMNS = {
    "zone": "str",
    "hours": "int64",
    **dict.fromkeys([*SCORES, "summer_peak_mw", *BANDS], "exact"),
    "inside_band": "boolean",
}


@dataclass(frozen=True)
class Backtest:
    inputs: ForecastInputs
    year: int
    """The year to predict."""


class _ActualAndPredicted(NamedTuple):
    """One zone's values in the test year: one for each hour, or for the daily model one for each day's peak."""

    time_column: str
    times: pd.DatetimeIndex
    dates: pd.DatetimeIndex
    actual_mw: Floats
    predicted_mw: Floats

    def table(self, zone: str) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "zone": zone,
                self.time_column: self.times,
                "actual_mw": Exact.from_floats(self.actual_mw, 3),
                "predicted_mw": Exact.from_floats(self.predicted_mw, 3),
            }
        )


def run_backtest(context: RuleContext, backtest: Backtest, execution: Execution) -> Calculation:
    """Score each zone's prediction, and say whether its summer peak fell inside the band from earlier weather."""
    inputs = backtest.inputs
    year = backtest.year
    rules, model_name = choose_model(context, inputs)
    days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    fitter = ZoneFitter(rules, model_name, inputs, end=days[0])
    climate = fitter.climate
    wanted_years = inputs.weather_years or climate.years
    earlier_years = climate.complete_years(wanted for wanted in wanted_years if wanted < year)
    compare = _compare_daily_peaks if model_name == "daily" else _compare_hours

    fit_tables = []
    comparisons = []
    score_rows = []
    for zone in execution.progress(inputs.zones, "Fitting"):
        if not climate.weather[zone].coverage(days):
            fix = "Supply it, or choose another --test-year."
            raise InputError.at("--weather", f"It has nothing for {zone} in {year}.", fix)
        fit = fitter.fit(fitter.as_model_rows(fitter.hourly_history(zone, [year])))
        fit_tables.append(describe_fit(fit))
        model = fitter.to_model(fit)
        require_indexes_through(model, zone, year)
        weather = fit.history.weather

        actual_mw = _actual_load(fitter, zone, days)
        compared = compare(actual_mw, predict_load(rules, model, weather, days), days)
        comparisons.append(compared.table(zone))
        scores = score_prediction(rules, compared.actual_mw, compared.predicted_mw, compared.dates)
        bands = _summer_bands(rules, model, weather, year, earlier_years, execution)
        score_rows.append({"zone": zone, **scores, **_summer_peak_against(bands, actual_mw, rules)})

    facts = [
        {"subject": row["zone"], "scored_hours": row["hours"], "uses_indexes": len(inputs.indexes) > 0}
        for row in score_rows
    ]
    rules.run_checks(rules.table_from_rows("backtest", facts))
    score_table = table_of(score_rows, _SCORE_COLUMNS)
    mean_scores = {name: Exact.of([score_table[name].mean()]).rounded(2)[0] for name in SCORES}
    return Calculation(
        outcome="tested",
        headline=_headline(model_name, year, score_table, mean_scores),
        revision=rules.revision,
        tables={
            "scores": score_table,
            "daily" if model_name == "daily" else "hourly": pd.concat(comparisons, ignore_index=True),
            **join_fit_tables(fit_tables),
        },
        fields={"model": model_name, "test_year": year, **mean_scores},
    )


def _actual_load(fitter: ZoneFitter, zone: str, days: pd.DatetimeIndex) -> "pd.Series[float]":
    """A zone's MW in each hour of the test year that can be predicted, with NaN where it is missing or faulty.

    In a complete weather year that is every hour, since the few gaps are filled. Otherwise it is those with weather.
    """
    hours = clock.hours_of_days(days[0], len(days))
    if not fitter.climate.complete_years([days[0].year]):
        weather = fitter.climate.weather[zone]
        hours = hours[weather.has_temperature[grid_cells(hours, weather.days)]]
    return screened_load(fitter.rules, fitter.inputs.load, zone, days[0], days[-1] + ONE_DAY).reindex(hours)


def _compare_hours(actual_mw: "pd.Series[float]", predicted: Floats, days: pd.DatetimeIndex) -> _ActualAndPredicted:
    """`actual_mw` is by hour, and `predicted` has shape (hours, days)."""
    hours = actual_mw.index.to_numpy()
    return _ActualAndPredicted(
        time_column="interval_end",
        times=clock.ends(hours),
        dates=clock.days(hours),
        actual_mw=np.asarray(actual_mw),
        predicted_mw=predicted[grid_cells(hours, days)],
    )


def _compare_daily_peaks(
    actual_mw: "pd.Series[float]", predicted: Floats, days: pd.DatetimeIndex
) -> _ActualAndPredicted:
    """`actual_mw` is by hour, and `predicted` has shape (3, days). A day with a faulty hour has no actual peak."""
    actual_peaks = actual_mw.groupby(clock.days(actual_mw.index)).max(skipna=False)
    dates = pd.DatetimeIndex(actual_peaks.index)
    return _ActualAndPredicted(
        time_column="date",
        times=dates,
        dates=dates,
        actual_mw=np.asarray(actual_peaks),
        predicted_mw=predicted[PEAK_ROW, days.isin(dates)],
    )


def _summer_bands(
    rules: Rules, model: ZoneModel, weather: WeatherVariables, year: int, earlier_years: list[int], execution: Execution
) -> Floats | None:
    """The summer peak that would have been forecast, in MW. Shape (bands,), or None if no earlier weather will do."""
    weather_years = [
        earlier for earlier in earlier_years if set(model.weather) <= set(weather.weather.usable_measures([earlier]))
    ]
    if not weather_years:
        return None
    simulation = Simulation.of_calendar_years(rules, [year], weather_years)
    simulation.add_zone("tested", model, weather)
    # The progress of the zones is being shown already.
    figures = simulate(simulation, {}, replace(execution, progress=no_progress))
    monthly_peak_mw = figures.zone_peak_mw[:, 0, 0]  # (scenarios, months), of the one zone and year
    return percentile_bands(rules, monthly_peak_mw[:, period_months(rules)["summer"]].max(axis=-1))


def _summer_peak_against(bands: Floats | None, actual_mw: "pd.Series[float]", rules: Rules) -> dict[str, Any]:
    """The columns `summer_peak_mw`, the bands and `inside_band`. With no bands, they are all left blank."""
    if bands is None:
        return {}
    is_summer = (clock.days(actual_mw.index).month - 1).isin(period_months(rules)["summer"])
    peak_mw = actual_mw[is_summer].max()
    low_mw, _, high_mw = bands
    figures = dict(zip(["summer_peak_mw", *BANDS], Exact.from_floats([peak_mw, *bands], 3), strict=True))
    return {**figures, "inside_band": None if np.isnan(peak_mw) else low_mw <= peak_mw <= high_mw}


def _headline(model_name: str, year: int, score_table: pd.DataFrame, mean_scores: dict[str, Any]) -> str:
    if not score_table["hours"].any():
        return f"The {model_name} model's prediction of {year} has no load to be scored against."
    return (
        f"For {count(len(score_table), 'zone')} in {year}, the {model_name} model is off by "
        f"{show(mean_scores['mape_pct'])}% on average, "
        f"and by {show(mean_scores['peak_mape_pct'])}% at the highest peaks."
    )
