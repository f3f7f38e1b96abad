"""The charts on the letters of a peak shaving program's triggers and rating."""

from loadrules.calculators.calculation import Calculation
from loadrules.core.exact import Exact
from loadrules.reports import charts
from loadrules.reports.charts import Line

_MOST_EVENTS = 60


def days_by_year(result: Calculation) -> str:
    """A bar for each year, showing on how many days the program must run."""
    years = result.tables["years"]
    bars = {"Days triggered": Line(years["days"].to_numpy(dtype=float), charts.BLUE)}
    return charts.bars(years["year"].tolist(), bars, "Days")


def ratings(result: Calculation) -> str:
    """A bar for the rating of each of the latest events, with the rating of its year drawn across it."""
    events = result.tables["events"].tail(_MOST_EVENTS)
    rating_by_year = result.tables["years"].set_index("year")["annual_rating"]
    annual_ratings = rating_by_year.reindex(events["date"].dt.year)
    bars = {"Event rating": Line(Exact.of(events["rating"]).floats(), charts.BLUE)}
    marks = {"Annual rating": Line(Exact.of(annual_ratings).floats(), charts.RED)}
    labels = events["date"].dt.strftime("%Y-%m-%d").tolist()
    return charts.bars(labels, bars, "Rating", marks)


CHARTS: charts.Charts = {"days_by_year": days_by_year, "ratings": ratings}
