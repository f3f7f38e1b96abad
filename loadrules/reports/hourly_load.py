"""The chart of the 5CP report."""

from typing import Any

import numpy as np

from loadrules.calculators.result import Result
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line


def illustrate(result: Result) -> dict[str, Any]:
    if (daily := result.exhibits.get("daily")) is None:
        return {}
    mw, chosen = Exact.of(daily).floats(), daily.index.isin(result.tables["peaks"]["date"])
    stacks = {
        "Other days": Line(np.where(chosen, 0, mw), "#8fb8de"),
        "The peaks": Line(np.where(chosen, mw, 0), charts.RED),
    }
    return {"chart": charts.bars([f"{day:%b} {day.day}" for day in daily.index], stacks, "MW")}
