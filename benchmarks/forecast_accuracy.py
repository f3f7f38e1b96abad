"""Backtests on real load beside Hong's vanilla benchmark, and how often summer peaks fell inside the 10-90 band.

Usage: forecast_accuracy.py DATA [YEAR], where DATA has load/, weather/ and stations.csv.
"""

import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast.backtest import SCORES, Backtest, backtest, score
from loadrules.forecast.study import Climate, screened
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import collect
from loadrules.grid import clock
from loadrules.jobs.forecast import ModelOptions, read_forecast_inputs

ZONES = ["COMED", "DLCO", "APS", "DOM", "BGE", "PEPCO"]
FIRST_DAY = date(2018, 10, 1)


def evidence_of(data, zones):
    files = {
        "load": [source for zone in zones for source in collect(f"{data}/load/{zone}.csv.gz")],
        "weather": [source for name in ("ORD", "PIT", "IAD") for source in collect(f"{data}/weather/{name}.csv.gz")],
        "stations": collect(f"{data}/stations.csv"),
        "indexes": [],
    }
    return read_forecast_inputs(files, ModelOptions(), ReadContext())


def vanilla(mw, temperature, year):
    """Hong (2010): a trend, month, weekday by hour, and a cubic in temperature for each month and each hour."""
    starts, t = clock.starts(mw.index), (temperature.reindex(mw.index).to_numpy() - 55) / 30
    month, hour = np.eye(12)[starts.month - 1], np.eye(24)[starts.hour]
    cubics = [kind * t[:, None] ** power for kind in (month, hour) for power in (1, 2, 3)]
    matrix = np.column_stack(
        [np.linspace(0, 1, len(t)), month, np.eye(168)[starts.day_of_week * 24 + starts.hour], *cubics]
    )
    fitted, tested = (starts.year < year) & mw.notna().to_numpy() & np.isfinite(t), starts.year == year
    known = matrix[fitted]
    predicted = matrix[tested] @ np.linalg.lstsq(known.T @ known, known.T @ mw[fitted], rcond=1e-12)[0]
    return mw[tested].to_numpy(), predicted, starts.date[tested]


def main(data, year=2023):
    evidence, rules = evidence_of(Path(data), ZONES), RuleContext(shipped()).rules("forecast", 39)
    climate = Climate(rules, ZONES, evidence.weather, evidence.stations)
    span = pd.Timestamp(FIRST_DAY), pd.Timestamp(year + 1, 1, 1)
    rows = {
        "vanilla": pd.DataFrame(
            score(
                rules,
                *vanilla(screened(rules, evidence.load, zone, *span), climate.weather[zone].means["temp_f"], year),
            )
            for zone in ZONES
        )
    }
    for model in ("pjm", "best", "daily"):
        asked = Backtest(replace(evidence, model=model, history_from=FIRST_DAY), year)
        rows[model] = backtest(RuleContext(shipped()), asked).tables["scores"]
    print(f"{year}, mean over {', '.join(ZONES)}: error over the hours, the ten highest peaks, and all daily peaks")
    for model, scores in rows.items():
        print(f"  {model:8}", *(f"{float(scores[name].mean()):6.2f}%" for name in SCORES[:3]))
    print("Summer peaks inside the 10-90 band, each from a fit on earlier years only")
    early = replace(evidence, load=evidence.load[evidence.load["zone"].isin(ZONES[:4])])
    for model in ("pjm", "best"):
        tests = [(early, y) for y in (*range(2010, 2018), 2019)] + [(evidence, y) for y in range(2020, year + 1)]
        scores = [
            backtest(RuleContext(shipped()), Backtest(replace(own, model=model), y)).tables["scores"]
            for own, y in tests
        ]
        rows = pd.concat(scores).dropna(subset="inside_band")
        above = (rows["summer_peak_mw"] > rows["p90_mw"]).sum()
        print(f"  {model:8}{rows['inside_band'].sum()} of {len(rows)} zone-years; {above} above")


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
