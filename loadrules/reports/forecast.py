"""The charts and summary tables of the forecast's reports."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.result import Result
from loadrules.core.exact import Exact, Floats
from loadrules.forecast.layers import NAMES
from loadrules.forecast.peaks import BANDS
from loadrules.grid import clock
from loadrules.grid.zones import RTO
from loadrules.reports import charts
from loadrules.reports.charts import Line
from loadrules.reports.pages import in_words

_MOST_CHARTS = 8
_COLORS = (charts.BLUE, charts.RED, "#e0a100", charts.GREEN, charts.GREY)


def _floats(column: "pd.Series[Any]") -> Floats:
    return Exact.of(column).floats()


def _by_year(rows: pd.DataFrame, name: str, years: list[int]) -> pd.DataFrame:
    """A row for each area, and a column for each of the years."""
    columns = {str(year): rows[name][(rows["year"] == year).to_numpy()].array for year in years}
    return pd.DataFrame({"area": rows["area"].unique(), **columns})


def illustrate_run(result: Result) -> dict[str, Any]:
    peaks, layers = result.tables["peaks"], result.tables["layers"]
    years = peaks["year"].unique().tolist()
    shown = sorted({years[round(position)] for position in np.linspace(0, len(years) - 1, 7)})

    def of(period: str, basis: str = "ncp") -> pd.DataFrame:
        return peaks[(peaks["period"] == period) & (peaks["basis"] == basis)]

    def fan(area: str, period: str) -> str:
        own = of(period)[of(period)["area"] == area]
        return charts.fan(years, *(_floats(own[band]) for band in BANDS), unit="MW")

    last = of("summer")[(of("summer")["year"] == years[-1]) & (of("summer")["area"] != RTO)]
    largest = last[last["area"].isin(result.fields["zones"])].sort_values("p50_mw", ascending=False)["area"][:4]
    fans = {f"RTO, {season}": fan(RTO, season) for season in ("summer", "winter")}
    fans |= {f"{zone}, summer": fan(zone, "summer") for zone in largest if len(largest) > 1}
    parts = layers[layers["period"] == "summer"].drop(columns=["zone", "period"]).groupby("year", as_index=False).sum()
    stacks = {
        in_words(name).capitalize(): Line(_floats(parts[f"{name}_mw"]), color)
        for name, color in zip(NAMES, _COLORS, strict=True)
        if _floats(parts[f"{name}_mw"]).any()
    }
    yearly = result.tables["energy"].groupby(["area", "year"], sort=False, as_index=False)[["gwh"]].sum()
    by_area = {
        "Summer 50/50 peak of each area, MW": _by_year(of("summer"), "p50_mw", shown),
        "Summer 50/50 share of the RTO's peak, MW": _by_year(of("summer", "cp"), "p50_mw", shown),
        "Winter 50/50 peak of each area, MW": _by_year(of("winter"), "p50_mw", shown),
        "Net energy, GWh": _by_year(yearly, "gwh", shown),
    }
    if (large := result.tables.get("large_loads")) is not None and len(large):
        by_area["Large loads above embedded, MW"] = _by_year(
            large.assign(area=large["zone"]), "above_embedded_mw", shown
        )
    if (programs := result.tables.get("demand_response")) is not None and len(programs):
        by_area["DR and PRD, MW"] = _by_year(
            programs.assign(area=programs["zone"] + " " + programs["product"]), "mw", shown
        )
    if (rpm := result.tables.get("rpm_peaks")) is not None:
        by_area["Summer peak for RPM, with non-zone load, MW"] = _by_year(
            rpm.assign(area=rpm["zone"]), "rpm_peak_mw", shown
        )
    layered = charts.bars(years, stacks, "MW") if stacks else None
    return {"fans": fans, "layered": layered, "parts": parts[parts["year"].isin(shown)], "by_area": by_area}


def illustrate_backtest(result: Result) -> dict[str, Any]:
    hourly, figures = result.tables["hourly" if "hourly" in result.tables else "daily"], {}
    for zone in hourly["zone"].unique()[:_MOST_CHARTS]:
        own = hourly[hourly["zone"] == zone]
        days = pd.DatetimeIndex(own["date"]) if "date" in own else clock.days(clock.ending_at(own["interval_end"]))
        daily = own[["actual_mw", "predicted_mw"]].groupby(days).max()
        lines = {
            "Actual": Line(_floats(daily["actual_mw"]), charts.GREY),
            "Predicted": Line(_floats(daily["predicted_mw"]), charts.BLUE),
        }
        figures[zone] = charts.lines(pd.DatetimeIndex(daily.index).strftime("%b %d").tolist(), lines, "MW")
    return {"halves": figures}


def illustrate_sectors(result: Result) -> dict[str, Any]:
    yearly, figures = result.tables["indexes"].groupby(["zone", "year"], as_index=False).sum(), {}
    for zone in yearly["zone"].unique()[:_MOST_CHARTS]:
        own = yearly[yearly["zone"] == zone]
        uses = {name: _floats(own[f"{name.lower()}_mwh"]) for name in ("Cool", "Heat", "Other")}
        lines = {
            name: Line(100 * mwh / (mwh[0] or np.nan), color)
            for (name, mwh), color in zip(uses.items(), _COLORS, strict=False)
        }
        figures[zone] = charts.lines(own["year"].tolist(), lines, "% of the first year")
    return {"halves": figures}
