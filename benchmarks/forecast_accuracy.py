"""Backtests on real load beside Hong's vanilla benchmark, and how often summer peaks fell inside the 10-90 band.

Usage: forecast_accuracy.py DATA [YEAR], where DATA has load/, weather/ and stations.csv.
"""

import sys
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from loadrules.core.execution import Execution
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast.backtest import Backtest, run_backtest
from loadrules.forecast.climate import Climate
from loadrules.forecast.fitting import screened_load
from loadrules.forecast.scores import score_prediction
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import collect
from loadrules.grid import clock
from loadrules.jobs.forecast import BACKTEST, ModelOptions, read_forecast_inputs

ZONES = ["COMED", "DLCO", "APS", "DOM", "BGE", "PEPCO"]
ZONES_WITH_EARLY_LOAD = ZONES[:4]
STATIONS = ["ORD", "PIT", "IAD"]
FIRST_DAY = date(2018, 10, 1)


def read_inputs(data, zones):
    files = {declared.name: [] for declared in BACKTEST.inputs}
    for zone in zones:
        files["load"] += collect(f"{data}/load/{zone}.csv.gz")
    for station in STATIONS:
        files["weather"] += collect(f"{data}/weather/{station}.csv.gz")
    files["stations"] = collect(f"{data}/stations.csv")
    return read_forecast_inputs(files, ModelOptions(), ReadContext())


def vanilla_scores(rules, mw, temp_f, year):
    """Hong (2010): a trend, month, weekday by hour, and a cubic in temperature for each month and each hour.

    `mw` and `temp_f` are indexed by hour. The years before `year` are fitted, and that one is scored.
    """
    starts = clock.starts(mw.index)
    # Scaled to about -1 to 1, so that its cube does not swamp the other columns.
    temperature = (temp_f.reindex(mw.index).to_numpy() - 55) / 30
    months = np.eye(12)[starts.month - 1]
    hours = np.eye(24)[starts.hour]
    hours_of_week = np.eye(168)[starts.day_of_week * 24 + starts.hour]
    columns = [np.linspace(0, 1, len(mw)), months, hours_of_week]
    for indicators in (months, hours):
        columns += [indicators * temperature[:, None] ** power for power in (1, 2, 3)]
    matrix = np.column_stack(columns)

    is_fitted = (starts.year < year) & mw.notna().to_numpy() & np.isfinite(temperature)
    is_tested = starts.year == year
    history = matrix[is_fitted]
    coefficients, *_ = np.linalg.lstsq(history.T @ history, history.T @ mw[is_fitted], rcond=1e-12)
    return score_prediction(rules, mw[is_tested].to_numpy(), matrix[is_tested] @ coefficients, starts.date[is_tested])


def backtest_scores(inputs, year):
    return run_backtest(RuleContext(shipped()), Backtest(inputs, year), Execution()).tables["scores"]


def print_errors(inputs, year):
    rules = RuleContext(shipped()).rules("forecast", 39)
    climate = Climate(rules, ZONES, inputs.weather, inputs.stations)
    vanilla = []
    for zone in ZONES:
        mw = screened_load(rules, inputs.load, zone, pd.Timestamp(FIRST_DAY), pd.Timestamp(year + 1, 1, 1))
        vanilla.append(vanilla_scores(rules, mw, climate.weather[zone].means["temp_f"], year))
    scores_by_model = {"vanilla": pd.DataFrame(vanilla)}
    for model in ("pjm", "best", "daily"):
        scores_by_model[model] = backtest_scores(replace(inputs, model=model, history_from=FIRST_DAY), year)

    print(f"{year}, mean over {', '.join(ZONES)}: error over the hours, the ten highest peaks, and all daily peaks")
    for model, scores in scores_by_model.items():
        means = [float(scores[name].mean()) for name in ("mape_pct", "peak_mape_pct", "daily_mape_pct")]
        print(f"  {model:8}", *(f"{mean:6.2f}%" for mean in means))


def print_band_coverage(inputs, last_year):
    print("Summer peaks inside the 10-90 band, each from a fit on earlier years only")
    early_inputs = replace(inputs, load=inputs.load[inputs.load["zone"].isin(ZONES_WITH_EARLY_LOAD)])
    inputs_by_year = dict.fromkeys([*range(2010, 2018), 2019], early_inputs)
    inputs_by_year |= dict.fromkeys(range(2020, last_year + 1), inputs)
    for model in ("pjm", "best"):
        scores = [backtest_scores(replace(tested, model=model), year) for year, tested in inputs_by_year.items()]
        rows = pd.concat(scores).dropna(subset="inside_band")
        above = (rows["summer_peak_mw"] > rows["p90_mw"]).sum()
        print(f"  {model:8}{rows['inside_band'].sum()} of {len(rows)} zone-years; {above} above")


def main(data, year=2023):
    inputs = read_inputs(data, ZONES)
    print_errors(inputs, year)
    print_band_coverage(inputs, year)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
