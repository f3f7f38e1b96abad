"""The charts of the forecast's letters. Each function gives one as SVG."""

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.forecast.columns import to_floats
from loadrules.forecast.layers import LAYER_NAMES
from loadrules.forecast.peaks import BANDS
from loadrules.grid import clock
from loadrules.reports import charts
from loadrules.reports.charts import Line
from loadrules.reports.filters import label

_AMBER = "#e0a100"
_LAYER_COLORS = dict(zip(LAYER_NAMES, (charts.BLUE, charts.RED, _AMBER, charts.GREEN, charts.GREY), strict=True))
_USE_COLORS = {"cool": charts.BLUE, "heat": charts.RED, "other": _AMBER}


def peak_bands(result: Calculation, area: str, season: str) -> str:
    """An area's own 50/50 peak in each year, inside the band from its 10th to its 90th percentile."""
    peaks = result.tables["peaks"]
    rows = peaks[(peaks["area"] == area) & (peaks["period"] == season) & (peaks["basis"] == "ncp")]
    low_mw, base_mw, high_mw = (to_floats(rows[band]) for band in BANDS)
    return charts.fan(rows["year"].tolist(), low_mw, base_mw, high_mw, unit="MW")


def layers(result: Calculation) -> str:
    """What each layer adds to the RTO's summer peak in each year. A layer that adds nothing is left out."""
    rows = result.tables["layers"]
    by_year = rows[rows["period"] == "summer"].drop(columns=["zone", "period"]).groupby("year").sum()
    stacks = {}
    for name, color in _LAYER_COLORS.items():
        mw = to_floats(by_year[f"{name}_mw"])
        if mw.any():
            stacks[label(name)] = Line(mw, color)
    return charts.bars(by_year.index.tolist(), stacks, "MW")


def daily_peaks(result: Calculation, zone: str) -> str:
    """A backtest's predicted peak for each day, against the actual one."""
    is_hourly = "hourly" in result.tables
    rows = result.tables["hourly" if is_hourly else "daily"]
    rows = rows[rows["zone"] == zone]
    days = clock.days(clock.hours_ending_at(rows["interval_end"])) if is_hourly else pd.DatetimeIndex(rows["date"])
    peaks = rows[["actual_mw", "predicted_mw"]].groupby(days).max()
    lines = {
        "Actual": Line(to_floats(peaks["actual_mw"]), charts.GREY),
        "Predicted": Line(to_floats(peaks["predicted_mw"]), charts.BLUE),
    }
    return charts.lines(pd.DatetimeIndex(peaks.index).strftime("%b %d").tolist(), lines, "MW")


def uses(result: Calculation, zone: str) -> str:
    """A zone's cooling, heating and other use in each year, as a percentage of the first year's."""
    rows = result.tables["indexes"]
    by_year = rows[rows["zone"] == zone].drop(columns="zone").groupby("year").sum()
    lines = {}
    for name, color in _USE_COLORS.items():
        mwh = to_floats(by_year[f"{name}_mwh"])
        # A use that starts at zero has no percentage, and so no line.
        first_year_mwh = mwh[0] or np.nan
        lines[label(name)] = Line(100 * mwh / first_year_mwh, color)
    return charts.lines(by_year.index.tolist(), lines, "% of the first year")


CHARTS: charts.Charts = {"peak_bands": peak_bands, "layers": layers, "daily_peaks": daily_peaks, "uses": uses}
