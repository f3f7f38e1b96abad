"""The charts of the peak shaving reports."""

from typing import Any

from loadrules.calculators.result import Result
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_MOST_EVENTS = 60


def illustrate_triggers(result: Result) -> dict[str, Any]:
    years = result.tables["years"]
    days = {"Days triggered": Line(years["days"].to_numpy(dtype=float), charts.BLUE)}
    return {"chart": charts.bars(years["year"].tolist(), days, "Days")}


def illustrate_rating(result: Result) -> dict[str, Any]:
    events = result.tables["events"].tail(_MOST_EVENTS)
    annual = result.tables["years"].set_index("year")["annual_rating"].reindex(events["date"].dt.year)
    ratings = {"Event rating": Line(Exact.of(events["rating"]).floats(), charts.BLUE)}
    marks = {"Annual rating": Line(Exact.of(annual).floats(), charts.RED)}
    return {"chart": charts.bars(events["date"].dt.strftime("%Y-%m-%d").tolist(), ratings, "Rating", marks)}
