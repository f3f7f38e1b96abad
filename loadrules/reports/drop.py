"""The chart of a load-drop letter."""

from loadrules.calculators.calculation import Calculation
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


def load_curve(result: Calculation, event_id: str, location_id: str) -> str:
    """One location's load around one event, against its comparison load and its cap."""
    curve = result.exhibits["curves"].of(event_id, location_id)
    lines = {
        label: Line(curve.lines[name], color, style)
        for name, (label, color, style) in _LINES.items()
        if name in curve.lines
    }
    shaded = (curve.start / clock.HOUR - curve.hours[0], curve.end / clock.HOUR - curve.hours[0])
    return charts.steps(clock.hour_ending(curve.hours).tolist(), lines, "kW", "Hour ending", shaded, charts.HALF)


CHARTS: charts.Charts = {"load_curve": load_curve}
