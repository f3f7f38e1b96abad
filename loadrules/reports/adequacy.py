"""The charts of the adequacy reports."""

from typing import Any

import numpy as np

from loadrules.calculators.result import Result
from loadrules.core.exact import Exact
from loadrules.core.figures import percent
from loadrules.reports import charts
from loadrules.reports.charts import Line


def illustrate(result: Result) -> dict[str, Any]:
    tables, drawn = result.tables, {}
    if (weeks := tables.get("weeks")) is not None:
        labels, along = weeks["week"].tolist(), "Week from 1 June"
        risk = {"LOLE": Line(weeks["lole_days"].to_numpy(), charts.RED)}
        drawn["Risk by week"] = charts.steps(labels, risk, "Days", along, size=charts.HALF)
        levels = {
            "Capacity not on maintenance": Line(
                Exact.of(weeks["capacity_mw"] - weeks["derate_mw"]).floats(), charts.GREY
            ),
            "Expected maximum": Line(Exact.of(weeks["ewm_mw"]).floats(), charts.BLUE),
        }
        drawn["Capacity and load by week"] = charts.steps(labels, levels, "MW", along, size=charts.HALF)
    if (curve := tables.get("risk_curve")) is not None and curve["lole_days"].any():
        labels, lole = (
            [percent(share, 0) for share in curve["reserve_margin"]],
            {"LOLE": Line(curve["lole_days"].to_numpy(), charts.RED)},
        )
        drawn["LOLE against the reserve margin"] = charts.lines(labels, lole, "Days a year", "Reserve margin", log=True)
    if (rows := tables.get("risk")) is not None:
        parts = np.array_split(rows["lolp"].to_numpy(), min(len(rows), 52))
        starts = (np.cumsum([0, *map(len, parts[:-1])]) + 1).tolist()
        risk = {"LOLE": Line(np.array([part.sum() for part in parts]), charts.RED)}
        drawn["Risk through the load file"] = charts.steps(
            starts, risk, f"{rows.columns[0].title()}s", rows.columns[0].title(), size=charts.HALF
        )
    if (shares := tables.get("penetration")) is not None:
        labels, along = [percent(share, 1) for share in shares["dr_share"]], "DR as a share of the peak"
        within = {"Scenarios": Line(100 * shares["scenarios_within"].to_numpy(), charts.BLUE)}
        drawn["Scenarios with few enough interruptions"] = charts.lines(labels, within, "%", along)
        drawn["Risk with Extended Summer DR"] = charts.lines(
            labels, {"LOLE": Line(shares["lole_days"].to_numpy(), charts.RED)}, "Days a year", along
        )
    return {"halves": drawn}
