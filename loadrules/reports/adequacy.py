"""The charts of the adequacy letters. Each function draws one from a result's tables, as SVG."""

import numpy as np

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.core.figures import percent
from loadrules.reports import charts
from loadrules.reports.charts import Line

_WEEKS_AXIS = "Week from 1 June"
_SHARE_AXIS = "DR as a share of the peak"
_MOST_STRETCHES = 52


def risk_by_week(result: Calculation) -> str:
    """Each week's loss of load expectation (LOLE)."""
    weeks = result.tables["weeks"]
    risk = {"LOLE": Line(weeks["lole_days"].to_numpy(), charts.RED)}
    return charts.steps(weeks["week"].tolist(), risk, "Days", _WEEKS_AXIS, size=charts.HALF)


def capacity_by_week(result: Calculation) -> str:
    """Each week's capacity, after maintenance and any derate, against its expected maximum load."""
    weeks = result.tables["weeks"]
    levels = {
        "Capacity not on maintenance": Line(Exact.of(weeks["capacity_mw"] - weeks["derate_mw"]).floats(), charts.GREY),
        "Expected maximum": Line(Exact.of(weeks["ewm_mw"]).floats(), charts.BLUE),
    }
    return charts.steps(weeks["week"].tolist(), levels, "MW", _WEEKS_AXIS, size=charts.HALF)


def risk_by_margin(result: Calculation) -> str:
    """The year's LOLE against the reserve margin, on a logarithmic scale."""
    curve = result.tables["risk_curve"]
    margins = [percent(share, 0) for share in curve["reserve_margin"]]
    risk = {"LOLE": Line(curve["lole_days"].to_numpy(), charts.RED)}
    return charts.lines(margins, risk, "Days a year", "Reserve margin", log=True)


def risk_through_file(result: Calculation) -> str:
    """The risk in each of up to 52 equal stretches of the load file's days or hours."""
    rows = result.tables["risk"]
    period = rows.columns[0].title()  # Day or Hour
    stretches = np.array_split(rows["lolp"].to_numpy(), min(len(rows), _MOST_STRETCHES))
    lengths = np.array([len(stretch) for stretch in stretches])
    first_rows = (np.cumsum(lengths) - lengths + 1).tolist()
    risk = {"LOLE": Line(np.array([stretch.sum() for stretch in stretches]), charts.RED)}
    return charts.steps(first_rows, risk, f"{period}s", period, size=charts.HALF)


def interruptions_by_share(result: Calculation) -> str:
    """The percentage of weather scenarios that need few enough interruptions, at each share of Limited DR."""
    within = 100 * result.tables["penetration"]["scenarios_within"].to_numpy()
    return charts.lines(_dr_shares(result), {"Scenarios": Line(within, charts.BLUE)}, "%", _SHARE_AXIS)


def risk_by_share(result: Calculation) -> str:
    """The year's LOLE at each share of Extended Summer DR."""
    lole = result.tables["penetration"]["lole_days"].to_numpy()
    return charts.lines(_dr_shares(result), {"LOLE": Line(lole, charts.RED)}, "Days a year", _SHARE_AXIS)


def _dr_shares(result: Calculation) -> list[str]:
    return [percent(share, 1) for share in result.tables["penetration"]["dr_share"]]


CHARTS: charts.Charts = {
    "risk_by_week": risk_by_week,
    "capacity_by_week": capacity_by_week,
    "risk_by_margin": risk_by_margin,
    "risk_through_file": risk_through_file,
    "interruptions_by_share": interruptions_by_share,
    "risk_by_share": risk_by_share,
}
