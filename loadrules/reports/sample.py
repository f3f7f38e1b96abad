"""The charts of the sampling reports."""

import math

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_MOST_STEPS = 700


def size_by_interval(result: Calculation) -> str:
    """The sample size that each interval needs, beside their mean, M. A long study's intervals are averaged."""
    rows = result.tables["intervals"]
    step_of_row = np.arange(len(rows)) // math.ceil(len(rows) / _MOST_STEPS)
    sizes = pd.Series(Exact.of(rows["m_t"]).floats()).groupby(step_of_row)
    lines = {
        "Each interval": Line(sizes.mean(), charts.BLUE),
        "M": Line(np.full(sizes.ngroups, float(result.fields["m"])), charts.RED, "--"),
    }
    labels = rows["interval"].iloc[sizes.head(1).index].tolist()
    return charts.steps(labels, lines, "Homes needed", "Interval")


def first_event_day(result: Calculation) -> str:
    """The population's load through the day of the first event."""
    day = result.exhibits["first_day"]
    event = result.exhibits["first_event"]
    starts = day["interval_start"]
    shaded = ((starts < event["start"]).sum(), (starts < event["end"]).sum())
    lines = {"Population": Line(Exact.of(day["kw"]).floats(), charts.INK)}
    return charts.steps(starts.dt.strftime("%H:%M").tolist(), lines, "kW", "Interval beginning", shaded)


CHARTS: charts.Charts = {"size_by_interval": size_by_interval, "first_event_day": first_event_day}
