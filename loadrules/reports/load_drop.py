"""The charts of a load-drop letter."""

from typing import Any

from loadrules.calculators.result import Result
from loadrules.grid import clock
from loadrules.reports import charts
from loadrules.reports.charts import Line

_LINES = {
    "metered_kw": ("Load", charts.INK, "-"),
    "output_kw": ("Generator", charts.GREY, "-"),
    "comparison_kw": ("Comparison", charts.BLUE, "-"),
    "cap_at_meter_kw": ("Cap", charts.RED, "--"),
    "complying_load_kw": ("Complying", charts.GREEN, ":"),
}


def illustrate(result: Result) -> dict[str, Any]:
    return {"charts": [curve | {"url": _chart(curve)} for curve in result.exhibits["curves"]]}


def _chart(curve: dict[str, Any]) -> str:
    drawn = curve["lines"]
    lines = {label: Line(drawn[name], color, style) for name, (label, color, style) in _LINES.items() if name in drawn}
    start, end = (curve[name] / clock.HOUR - curve["hours"][0] for name in ("start", "end"))
    return charts.steps(
        clock.hour_ending(curve["hours"]).tolist(), lines, "kW", "Hour ending", (start, end), charts.HALF
    )
