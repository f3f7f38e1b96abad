"""The charts of the peak shaving reports."""

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_MOST_EVENTS = 60


def days_by_year(result: Calculation) -> str:
    years = result.tables["years"]
    days = {"Days triggered": Line(years["days"].to_numpy(dtype=float), charts.BLUE)}
    return charts.bars(years["year"].tolist(), days, "Days")


def ratings(result: Calculation) -> str:
    """The latest events' ratings, each against the rating of its year."""
    events = result.tables["events"].tail(_MOST_EVENTS)
    annual = result.tables["years"].set_index("year")["annual_rating"].reindex(events["date"].dt.year)
    bars = {"Event rating": Line(Exact.of(events["rating"]).floats(), charts.BLUE)}
    marks = {"Annual rating": Line(Exact.of(annual).floats(), charts.RED)}
    return charts.bars(events["date"].dt.strftime("%Y-%m-%d").tolist(), bars, "Rating", marks)


CHARTS: charts.Charts = {"days_by_year": days_by_year, "ratings": ratings}
