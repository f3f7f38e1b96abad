"""The chart on the letter of the five coincident peaks."""

import numpy as np

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line


def daily_peaks(result: Calculation) -> str:
    """A bar for each summer day's highest unrestricted load, with the five peak days in red."""
    daily_peak_mw = result.exhibits["daily_peak_mw"]
    days = daily_peak_mw.index
    heights_mw = Exact.of(daily_peak_mw).floats()
    is_peak_day = days.isin(result.tables["peaks"]["date"])
    # Each day is zero in one of the two stacks, so its bar has one color.
    stacks = {
        "Other days": Line(np.where(is_peak_day, 0, heights_mw), charts.LIGHT_BLUE),
        "The peaks": Line(np.where(is_peak_day, heights_mw, 0), charts.RED),
    }
    labels = [f"{day:%b} {day.day}" for day in days]
    return charts.bars(labels, stacks, "MW")


CHARTS: charts.Charts = {"daily_peaks": daily_peaks}
