"""The charts of the sampling letters. Each is returned as an SVG picture in a data URL."""

import math

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_MOST_STEPS = 700
"""Enough to draw each of the 672 hours of a four-week study."""


def size_by_interval(result: Calculation) -> str:
    """The sample size that each interval needs, beside their mean, M. In a long study, a step averages several."""
    intervals = result.tables["intervals"]
    intervals_per_step = math.ceil(len(intervals) / _MOST_STEPS)
    step_of_interval = np.arange(len(intervals)) // intervals_per_step
    size_of_step = pd.Series(Exact.of(intervals["m_t"]).floats()).groupby(step_of_interval).mean()

    lines = {
        "Each interval": Line(size_of_step, charts.BLUE),
        "M": Line(np.full(len(size_of_step), float(result.fields["m"])), charts.RED, "--"),
    }
    first_interval_of_step = intervals["interval"].iloc[::intervals_per_step].tolist()
    return charts.steps(first_interval_of_step, lines, "Homes needed", "Interval")


def first_event_day(result: Calculation) -> str:
    """The population's load through the day of the first event, with the event shaded."""
    intervals = result.exhibits["first_day"]
    event = result.exhibits["first_event"]
    starts = intervals["interval_start"]
    steps_before_event = (starts < event["start"]).sum()
    steps_to_end_of_event = (starts < event["end"]).sum()

    lines = {"Population": Line(Exact.of(intervals["kw"]).floats(), charts.INK)}
    clock_times = starts.dt.strftime("%H:%M").tolist()
    return charts.steps(clock_times, lines, "kW", "Interval beginning", (steps_before_event, steps_to_end_of_event))


CHARTS: charts.Charts = {"size_by_interval": size_by_interval, "first_event_day": first_event_day}
