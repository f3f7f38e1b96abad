"""The days and hours on which a program must run, and what it takes off the load in each."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.peak_shaving import AREA
from loadrules.calculators.peak_shaving.program import ShavingProgram, impact_pct, require_operating_terms
from loadrules.calculators.revision import current_rules
from loadrules.calculators.weather import zonal_thi
from loadrules.core.exact import Exact
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import is_true
from loadrules.core.models import Document
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock


@dataclass(frozen=True)
class Operation:
    program: Document[ShavingProgram]
    weather: pd.DataFrame
    stations: pd.DataFrame


class Calls(NamedTuple):
    rules: Rules
    days: pd.DataFrame
    """Each day of the program's months that has a THI."""
    hours: pd.DataFrame
    """Each hour that it must run."""


def calls(context: RuleContext, operation: Operation, *also_needed: str) -> Calls:
    program, weather = require_operating_terms(operation.program, *also_needed), operation.weather
    rules = current_rules(context, AREA, clock.days(clock.ending_at(weather["time"])).max().date())
    thi = zonal_thi(context.rules("weather", rules.revision), str(program.zone), weather, operation.stations)
    thi = thi.assign(date=clock.days(thi["hour"]))
    span = pd.date_range(thi["date"].min(), thi["date"].max()) if len(thi) else pd.DatetimeIndex([])
    season = span[span.month.isin(program.months or range(1, 13))]
    by_day = thi[thi["date"].isin(season)].groupby("date", as_index=False)
    days = by_day.agg(max_thi=("zonal_thi", "max"), other_max_thi=("other_thi", "max"), hours_with_thi=("hour", "size"))
    days = rules.apply(days.assign(thi_trigger=Exact.full(program.thi_trigger, len(days))), "triggered", "is_disputed")
    lacking, whole = (
        season[~season.isin(days["date"])],
        clock.at(days["date"] + pd.Timedelta(days=1)) - clock.at(days["date"]),
    )
    facts = {
        "subject": program.name or "program",
        "place": operation.program.name,
        "line_losses": program.line_losses,
        "highest_impact_pct": max((impact.pct for impact in program.impacts), default=None),
        "highest_thi": days["max_thi"].max(),
        "lacking_days": len(lacking),
        "first_lacking": lacking.min(),
        "thin_days": int((~is_true(days["triggered"]) & (days["hours_with_thi"] < whole)).sum()),
        "disputed_days": listing(map(show, days["date"][is_true(days["is_disputed"])])) or None,
    }
    rules.check("operation", rules.facts([facts]), ["subject"])
    return Calls(rules, days, _hours(program, days[is_true(days["triggered"])], thi))


def _hours(program: ShavingProgram, days: pd.DataFrame, thi: pd.DataFrame) -> pd.DataFrame:
    hours = np.concatenate([np.arange(0), *(clock.of_days(day) for day in days["date"])])
    hours = hours[np.isin(clock.hour_ending(hours), program.hours_ending)]
    rows = pd.DataFrame(
        {"zone": program.zone, "date": clock.days(hours), "hour": hours, "interval_end": clock.ends(hours)}
    )
    rows = rows.merge(days[["date", "max_thi"]]).merge(thi[["hour", "zonal_thi"]], how="left")
    return rows.assign(
        thi=rows["zonal_thi"].fillna(rows["max_thi"]), participating_mw=Exact.full(program.participating_mw, len(rows))
    )


def triggers(context: RuleContext, operation: Operation) -> Calculation:
    rules, days, hours = calls(context, operation)
    pct = impact_pct(operation.program.content, clock.hour_ending(hours["hour"]), Exact.of(hours["thi"]))
    hours = rules.apply(hours.assign(impact_pct=pct), "impact_mw")
    years = days.groupby(days["date"].dt.year.rename("year")).agg(
        days=("triggered", "sum"), highest_thi=("max_thi", "max")
    )
    ran = hours.groupby(hours["date"].dt.year).agg(hours=("hour", "size"), impact_mwh=("impact_mw", "sum"))
    years = years.join(ran.reindex(years.index, fill_value=0)).reset_index()
    tables = {
        "years": years[["year", "days", "hours", "impact_mwh", "highest_thi"]],
        "days": days[["date", "max_thi", "hours_with_thi", "triggered"]],
        "hours": hours.rename(columns={"impact_mw": "mw"})[["zone", "interval_end", "thi", "impact_pct", "mw"]],
    }
    called = days["date"][is_true(days["triggered"])]
    extent = f"{len(called):,} of {count(len(days), 'day')} with weather"
    headline = f"The program must run on {extent}, for {count(len(hours), 'hour')}."
    workings = [
        Working.of(rules, days, ["date"], ["triggered"]),
        Working.of(rules, hours, ["interval_end"], ["impact_mw"]),
    ]
    outcome = "triggered" if len(called) else "not_triggered"
    return Calculation(outcome, headline, rules.revision, False, tables, {"triggered_days": list(called)}, workings)
