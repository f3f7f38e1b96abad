"""The charts of the large-load documents."""

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.large_load.amounts import CHANGES
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_STEPS = {"auction_mw": "Auction years", "constraint_mw": "Firm constraint", "staff_mw": "Staff decision"}


def _yearly(result: Calculation) -> pd.DataFrame:
    """The MW requested in each year, and the MW that each step of the review changes."""
    return result.tables["waterfall"].groupby("year")[["requested_mw", *CHANGES]].sum()


def waterfall(result: Calculation, year: str) -> str:
    """From the MW requested for one year, through each step of the review, to the MW accepted."""
    totals = {name: float(column[int(year)]) for name, column in _yearly(result).items()}
    changes = {
        _STEPS.get(name, name.removesuffix("_mw").capitalize()): totals[name] for name in CHANGES if totals[name]
    }
    return charts.waterfall(("Requested", totals["requested_mw"]), changes, "Accepted", "MW")


def by_year(result: Calculation, with_requested: bool) -> str:
    """Accepted Firm and Non-Firm demand in each year. The public summary leaves out what was requested."""
    yearly = _yearly(result)
    accepted = result.tables["adjustments"].groupby("year")[["firm_mw", "non_firm_mw"]].sum().reindex(yearly.index)
    stacks = {
        "Firm": Line(Exact.of(accepted["firm_mw"]).floats(), charts.BLUE),
        "Non-Firm": Line(Exact.of(accepted["non_firm_mw"]).floats(), "#8fb8de"),
    }
    requested = {"Requested": Line(Exact.of(yearly["requested_mw"]).floats(), charts.INK)}
    return charts.bars(yearly.index.tolist(), stacks, "MW", requested if with_requested else None)


CHARTS: charts.Charts = {"waterfall": waterfall, "by_year": by_year}
