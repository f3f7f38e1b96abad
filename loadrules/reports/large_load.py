"""The charts of the large-load documents, and each project's reason in words."""

from typing import Any

import pandas as pd

from loadrules.calculators.large_load.amounts import CHANGES
from loadrules.calculators.result import Result
from loadrules.core.exact import Exact
from loadrules.core.figures import show
from loadrules.core.frames import records
from loadrules.reports import charts
from loadrules.reports.charts import Line
from loadrules.reports.pages import in_words

_STEPS = {"auction_mw": "auction years", "constraint_mw": "Firm constraint", "staff_mw": "staff decision"}
_MOST_PROJECTS = 60


def _step(name: str) -> str:
    return _STEPS.get(name, name.removesuffix("_mw"))


def illustrate(result: Result) -> dict[str, Any]:
    summary = result.tables["project_summary"]
    reasons = [_reason(row) for row in records(summary.head(_MOST_PROJECTS))]
    exhibits: dict[str, Any] = {
        "reasons": summary.assign(reason=pd.Series(reasons, summary.index[:_MOST_PROJECTS], "str"))
    }
    yearly = result.tables["waterfall"].groupby("year")[["requested_mw", *CHANGES]].sum()
    if len(yearly):
        row = max(records(yearly.reset_index())[::-1], key=lambda row: abs(row["requested_mw"]))
        changes = {_step(name).capitalize(): float(row[name]) for name in CHANGES if row[name]}
        zones = result.tables["adjustments"].groupby("year")[["firm_mw", "non_firm_mw"]].sum().reindex(yearly.index)
        firm, non_firm = (Exact.of(zones[name]).floats() for name in zones)
        stacks = {"Firm": Line(firm, charts.BLUE), "Non-Firm": Line(non_firm, "#8fb8de")}
        requested = {"Requested": Line(Exact.of(yearly["requested_mw"]).floats(), charts.INK)}
        exhibits |= {
            "waterfall_year": row["year"],
            "waterfall": charts.waterfall(("Requested", float(row["requested_mw"])), changes, "Accepted", "MW"),
            "by_year": charts.bars(yearly.index.tolist(), stacks, "MW", requested),
            "accepted_by_year": charts.bars(yearly.index.tolist(), stacks, "MW") if "public" in result.exhibits else "",
        }
    return exhibits


def _reason(row: dict[str, Any]) -> str:
    stage = f"Stage {in_words(row['stage'])}. " if row["stage"] else ""
    changes = "; ".join(
        f"{_step(name)} {'+' * (row[name] > 0)}{show(row[name], 'mw')}" for name in CHANGES if row[name]
    )
    return stage + (f"{changes[0].upper()}{changes[1:]}." if changes else "Accepted as requested.")
