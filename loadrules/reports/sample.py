"""The charts of the sampling reports."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.result import Result
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_MOST_STEPS = 700


def illustrate(result: Result) -> dict[str, Any]:
    if "intervals" in result.tables:
        rows = result.tables["intervals"]
        m_t = pd.Series(Exact.of(rows["m_t"]).floats()).groupby(np.arange(len(rows)) // -(-len(rows) // _MOST_STEPS))
        lines = {
            "Each interval": Line(m_t.mean(), charts.BLUE),
            "M": Line(np.full(m_t.ngroups, float(result.fields["m"])), charts.RED, "--"),
        }
        labels = rows["interval"].iloc[m_t.head(1).index].tolist()
        return {
            "chart": charts.steps(labels, lines, "Homes needed", "Interval"),
            "caption": "The sample size that each interval needs",
        }
    if len(day := result.exhibits.get("first_day", ())):
        event, starts = result.exhibits["first_event"], day["interval_start"]
        band = ((starts < event["start"]).sum(), (starts < event["end"]).sum())
        lines = {"Population": Line(Exact.of(day["kw"]).floats(), charts.INK)}
        chart = charts.steps(starts.dt.strftime("%H:%M").tolist(), lines, "kW", "Interval beginning", band)
        return {"chart": chart, "caption": f"The day of event {event['event_id']}, which is shaded"}
    return {}
