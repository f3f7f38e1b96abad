"""The chart of the 5CP report."""

import numpy as np

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line


def daily_peaks(result: Calculation) -> str:
    """Each day's highest load, with the five peak days picked out."""
    daily = result.exhibits["daily"]
    mw = Exact.of(daily).floats()
    is_peak = daily.index.isin(result.tables["peaks"]["date"])
    stacks = {
        "Other days": Line(np.where(is_peak, 0, mw), "#8fb8de"),
        "The peaks": Line(np.where(is_peak, mw, 0), charts.RED),
    }
    return charts.bars([f"{day:%b} {day.day}" for day in daily.index], stacks, "MW")


CHARTS: charts.Charts = {"daily_peaks": daily_peaks}
