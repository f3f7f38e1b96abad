"""The chart of a load-drop letter."""

from typing import NamedTuple

from loadrules.calculators.calculation import Calculation
from loadrules.grid import clock
from loadrules.reports import charts
from loadrules.reports.charts import Line


class _LineStyle(NamedTuple):
    label: str
    color: str
    dashes: str


_STYLES = {
    "metered_kw": _LineStyle("Load", charts.INK, "-"),
    "output_kw": _LineStyle("Generator", charts.GREY, "-"),
    "comparison_kw": _LineStyle("Comparison", charts.BLUE, "-"),
    "cap_at_meter_kw": _LineStyle("Cap", charts.RED, "--"),
    "complying_load_kw": _LineStyle("Complying", charts.GREEN, ":"),
}
"""By the name of a line of `LoadCurve`, in the order of the legend."""


def load_curve(result: Calculation, event_id: str, location_id: str) -> str:
    """Draw one location's load around one event, against its comparison load and its cap. Returns SVG."""
    curve = result.exhibits["curves"].of(event_id, location_id)
    lines = {}
    for name, style in _STYLES.items():
        if name in curve.lines:
            lines[style.label] = Line(curve.lines[name], style.color, style.dashes)

    # The axis counts hours from the first one shown. An event may start or end within an hour.
    event_start = curve.start / clock.SECONDS_PER_HOUR - curve.hours[0]
    event_end = curve.end / clock.SECONDS_PER_HOUR - curve.hours[0]
    hours_ending = clock.hour_ending(curve.hours).tolist()
    return charts.steps(hours_ending, lines, "kW", "Hour ending", (event_start, event_end), charts.HALF)


CHARTS: charts.Charts = {"load_curve": load_curve}
