"""The charts of the forecast's reports."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact, Floats
from loadrules.forecast.layers import NAMES
from loadrules.forecast.peaks import BANDS
from loadrules.grid import clock
from loadrules.reports import charts
from loadrules.reports.charts import Line
from loadrules.reports.filters import label

_COLORS = (charts.BLUE, charts.RED, "#e0a100", charts.GREEN, charts.GREY)


def _floats(column: "pd.Series[Any]") -> Floats:
    return Exact.of(column).floats()


def peak_bands(result: Calculation, area: str, season: str) -> str:
    """An area's own 50/50 peak in each year, inside the band from its 10th to its 90th percentile."""
    peaks = result.tables["peaks"]
    rows = peaks[(peaks["area"] == area) & (peaks["period"] == season) & (peaks["basis"] == "ncp")]
    return charts.fan(rows["year"].tolist(), *(_floats(rows[band]) for band in BANDS), unit="MW")


def layers(result: Calculation) -> str:
    """What each layer adds to the RTO's summer peak in each year."""
    rows = result.tables["layers"]
    yearly = rows[rows["period"] == "summer"].drop(columns=["zone", "period"]).groupby("year").sum()
    stacks = {}
    for name, color in zip(NAMES, _COLORS, strict=True):
        mw = _floats(yearly[f"{name}_mw"])
        if mw.any():
            stacks[label(name)] = Line(mw, color)
    return charts.bars(yearly.index.tolist(), stacks, "MW")


def daily_peaks(result: Calculation, zone: str) -> str:
    """A backtest's predicted peak for each day, against the actual one."""
    rows = result.tables["hourly" if "hourly" in result.tables else "daily"]
    rows = rows[rows["zone"] == zone]
    days = pd.DatetimeIndex(rows["date"]) if "date" in rows else clock.days(clock.ending_at(rows["interval_end"]))
    daily = rows[["actual_mw", "predicted_mw"]].groupby(days).max()
    lines = {
        "Actual": Line(_floats(daily["actual_mw"]), charts.GREY),
        "Predicted": Line(_floats(daily["predicted_mw"]), charts.BLUE),
    }
    return charts.lines(pd.DatetimeIndex(daily.index).strftime("%b %d").tolist(), lines, "MW")


def uses(result: Calculation, zone: str) -> str:
    """A zone's cooling, heating and other use in each year, as a percentage of the first year's."""
    rows = result.tables["indexes"]
    yearly = rows[rows["zone"] == zone].drop(columns="zone").groupby("year").sum()
    lines = {}
    for name, color in zip(("cool", "heat", "other"), _COLORS, strict=False):
        mwh = _floats(yearly[f"{name}_mwh"])
        lines[label(name)] = Line(100 * mwh / (mwh[0] or np.nan), color)
    return charts.lines(yearly.index.tolist(), lines, "% of the first year")


CHARTS: charts.Charts = {"peak_bands": peak_bands, "layers": layers, "daily_peaks": daily_peaks, "uses": uses}
