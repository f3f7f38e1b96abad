"""The charts of the large-load documents. Each function gives an SVG."""

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.large_load.amounts import CHANGES
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.reports import charts
from loadrules.reports.charts import Line

_STEP_LABELS = {"auction_mw": "Auction years", "constraint_mw": "Firm constraint", "staff_mw": "Staff decision"}
"""Labels for the steps whose column name does not say enough. The others are labelled by that name."""


def _changes_by_year(result: Calculation) -> pd.DataFrame:
    """Indexed by year, over all submitters and zones: `requested_mw`, and the MW that each step changed."""
    return result.tables["waterfall"].groupby("year")[["requested_mw", *CHANGES]].sum()


def waterfall(result: Calculation, year: str) -> str:
    """From the MW requested for one year, through each step that changed it, to the MW accepted.

    The year comes as text, because a template sees the result's tables only as text.
    """
    changes = _changes_by_year(result)
    requested_mw = float(changes["requested_mw"][int(year)])
    change_by_label = {}
    for column in CHANGES:
        change_mw = float(changes[column][int(year)])
        if change_mw:
            label = _STEP_LABELS.get(column, column.removesuffix("_mw").capitalize())
            change_by_label[label] = change_mw
    return charts.waterfall(("Requested", requested_mw), change_by_label, "Accepted", "MW")


def by_year(result: Calculation, with_requested: bool) -> str:
    """Accepted Firm and Non-Firm demand in each year, and perhaps what was requested."""
    requested_mw = _changes_by_year(result)["requested_mw"]
    years = requested_mw.index
    accepted = result.tables["adjustments"].groupby("year")[["firm_mw", "non_firm_mw"]].sum().reindex(years)
    lines = {"Requested": Line(Exact.of(requested_mw).floats(), charts.INK)} if with_requested else {}
    if with_requested and "beyond_projects" in result.tables:
        beyond_mw = result.tables["beyond_projects"].groupby("year")["beyond_mw"].sum().reindex(years)
        with_beyond_mw = requested_mw + beyond_mw.where(is_true(beyond_mw > 0))
        if with_beyond_mw.notna().any():
            lines["With totals beyond the projects"] = Line(Exact.of(with_beyond_mw).floats(), charts.GREY)
    return charts.bars(years.tolist(), _category_stacks(accepted), "MW", lines)


def public_by_year(result: Calculation) -> str:
    """The public summary's totals. A bar can be measured, so a year whose total is withheld is left out."""
    shown = result.exhibits["public"].summary.all_zones.dropna()
    return charts.bars(shown["year"].tolist(), _category_stacks(shown), "MW")


def _category_stacks(accepted: pd.DataFrame) -> dict[str, Line]:
    return {
        "Firm": Line(Exact.of(accepted["firm_mw"]).floats(), charts.BLUE),
        "Non-Firm": Line(Exact.of(accepted["non_firm_mw"]).floats(), charts.LIGHT_BLUE),
    }


CHARTS: charts.Charts = {"waterfall": waterfall, "by_year": by_year, "public_by_year": public_by_year}
