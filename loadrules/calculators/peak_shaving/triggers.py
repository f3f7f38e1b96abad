"""The days and hours in which a program must run, and what it takes off the load in each.

A program must run when the day's highest Temperature-Humidity Index (THI) reaches its trigger: Manual 19, section 3.2.
"""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators import weather
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.peak_shaving import AREA
from loadrules.calculators.peak_shaving.program import ShavingProgram, impact_pct, require_operating_terms
from loadrules.calculators.revision import current_rules
from loadrules.core.exact import Exact
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import is_true
from loadrules.core.models import Document
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock

DAY_COLUMNS = ["date", "max_thi", "hours_with_thi", "triggered"]
"""The columns of days.csv."""


@dataclass(frozen=True)
class ProgramWeather:
    """A program, and the weather on which to run it."""

    program: Document[ShavingProgram]
    observations: pd.DataFrame
    """`station`, `time`, `temp_f` and `rh_pct`."""
    stations: pd.DataFrame
    """The columns of `StationWeight`, and `place`. With no rows, the rules' weights are used."""


class RequiredOperation(NamedTuple):
    """When a program must run."""

    rules: Rules
    """The peak shaving rules that are in force on the last day of the weather."""
    days: pd.DataFrame
    """Each day of the program's months that has a THI: the subject `program_day`, and `DAY_COLUMNS`."""
    hours: pd.DataFrame
    """Each hour that it must run: `zone`, `date`, `hour`, `interval_end`, `thi`, `max_thi` and `participating_mw`."""
    last_day: date
    """The last day of the weather, in any month."""


def list_triggers(context: RuleContext, inputs: ProgramWeather) -> Calculation:
    """List the days and hours in which a program must run, with its impact in each hour."""
    rules, days, hours, _ = required_operation(context, inputs)
    pct = impact_pct(inputs.program.content, clock.hour_ending(hours["hour"]), Exact.of(hours["thi"]))
    hours = hours.assign(impact_pct=pct, participating_mw=_mw_for_history(inputs.program.content, hours))
    hours = rules.evaluate(rules.table("program_hour", hours), "impact_mw").frame

    triggered_days = list(days["date"][is_true(days["triggered"])])
    extent = f"{len(triggered_days):,} of {count(len(days), 'day')} with weather"
    return Calculation(
        outcome="triggered" if triggered_days else "not_triggered",
        headline=f"The program must run on {extent}, for {count(len(hours), 'hour')}.",
        revision=rules.revision,
        tables={
            "years": _yearly_totals(days, hours),
            "days": days[DAY_COLUMNS],
            # The impact is called `mw`, so that `load unrestricted` can read this table as hourly load.
            "hours": hours.rename(columns={"impact_mw": "mw"})[["zone", "interval_end", "thi", "impact_pct", "mw"]],
        },
        fields={"triggered_days": triggered_days},
        workings=[
            Working.of(rules, days, ["date"], ["triggered"]),
            Working.of(rules, hours, ["interval_end"], ["impact_mw"]),
        ],
    )


def _mw_for_history(program: ShavingProgram, hours: pd.DataFrame) -> Exact:
    """Each hour's MW. A history covers years before the program began, so its first figure reaches back."""
    first_year = 0
    if program.participating_mw is None:
        first_year = min(row.year for row in program.mw_by_year if row.mw)
    return Exact.of([program.mw_in(max(year, first_year)) for year in hours["date"].dt.year])


def required_operation(context: RuleContext, inputs: ProgramWeather, *also_required: str) -> RequiredOperation:
    """Work out when a program must run, and check the program and its weather.

    `also_required` names further fields of the program that the caller cannot do without.
    """
    program = require_operating_terms(inputs.program, *also_required)
    last_day = clock.days(clock.hours_ending_at(inputs.observations["time"])).max().date()
    rules = current_rules(context, AREA, last_day)

    weather_rules = context.rules(weather.AREA, rules.revision)
    hourly_thi = weather.zonal_thi(weather_rules, str(program.zone), inputs.observations, inputs.stations)
    hourly_thi = hourly_thi.assign(date=clock.days(hourly_thi["hour"]))

    season = _season(program, hourly_thi["date"])
    days = _test_trigger(rules, program, hourly_thi[hourly_thi["date"].isin(season)])
    _check_operation(rules, inputs.program, season, days)
    hours = _running_hours(program, days[is_true(days["triggered"])], hourly_thi)
    return RequiredOperation(rules, days, hours, last_day)


def _season(program: ShavingProgram, days_with_thi: "pd.Series[pd.Timestamp]") -> pd.DatetimeIndex:
    """Every day of the program's months, from the first day with a THI to the last."""
    if days_with_thi.empty:
        return pd.DatetimeIndex([])
    days = pd.date_range(days_with_thi.min(), days_with_thi.max())
    return days[days.month.isin(program.operating_months)]


def _test_trigger(rules: Rules, program: ShavingProgram, hourly_thi: pd.DataFrame) -> pd.DataFrame:
    """A row for each day, with its highest THI and whether that triggers the program."""
    days = hourly_thi.groupby("date", as_index=False).agg(
        max_thi=("zonal_thi", "max"),
        other_max_thi=("other_thi", "max"),
        hours_with_thi=("hour", "size"),
    )
    days = days.assign(thi_trigger=Exact.full(program.thi_trigger, len(days)))
    return rules.evaluate(rules.table("program_day", days), "triggered", "is_disputed").frame


def _check_operation(
    rules: Rules, document: Document[ShavingProgram], season: pd.DatetimeIndex, days: pd.DataFrame
) -> None:
    """Run the checks on the program's terms, and on how well the weather covers its season."""
    program = document.content
    days_without_thi = season[~season.isin(days["date"])]
    hours_in_day = clock.hours_at(days["date"] + pd.Timedelta(days=1)) - clock.hours_at(days["date"])  # 23, 24 or 25
    # A missing hour cannot undo a trigger, so it matters only on a day that was not triggered.
    may_hide_a_trigger = ~is_true(days["triggered"]) & (days["hours_with_thi"] < hours_in_day)
    disputed_days = days["date"][is_true(days["is_disputed"])]
    operation = {
        "subject": program.name or "program",
        "place": document.name,
        "line_losses": program.line_losses,
        "highest_impact_pct": program.highest_impact_pct,
        "highest_thi": days["max_thi"].max(),
        "lacking_days": len(days_without_thi),
        "first_lacking": days_without_thi.min(),
        "thin_days": int(may_hide_a_trigger.sum()),
        "disputed_days": listing(map(show, disputed_days)) or None,
    }
    rules.run_checks(rules.table_from_rows("operation", [operation]))


def _running_hours(program: ShavingProgram, triggered_days: pd.DataFrame, hourly_thi: pd.DataFrame) -> pd.DataFrame:
    """The program's hours on the triggered days. An hour with no THI of its own takes the day's highest."""
    hours_by_day = [clock.hours_of_days(day) for day in triggered_days["date"]]
    all_hours = np.concatenate(hours_by_day) if hours_by_day else np.zeros(0, dtype=np.int64)
    hours = all_hours[np.isin(clock.hour_ending(all_hours), program.hours_ending)]

    running = pd.DataFrame(
        {"zone": program.zone, "date": clock.days(hours), "hour": hours, "interval_end": clock.ends(hours)}
    )
    running = running.merge(triggered_days[["date", "max_thi"]], on="date")
    running = running.merge(hourly_thi[["hour", "zonal_thi"]], on="hour", how="left")
    return running.assign(
        thi=running["zonal_thi"].fillna(running["max_thi"]),
        participating_mw=Exact.of([program.mw_in(year) for year in running["date"].dt.year]),
    )


def _yearly_totals(days: pd.DataFrame, hours: pd.DataFrame) -> pd.DataFrame:
    """The table years.csv. A year that has weather and no trigger has a row of zeros."""
    year_of_day = days["date"].dt.year.rename("year")
    daily = days.groupby(year_of_day).agg(days=("triggered", "sum"), highest_thi=("max_thi", "max"))
    hourly = hours.groupby(hours["date"].dt.year).agg(hours=("hour", "size"), impact_mwh=("impact_mw", "sum"))
    years = daily.join(hourly.reindex(daily.index, fill_value=0)).reset_index()
    return years[["year", "days", "hours", "impact_mwh", "highest_thi"]]
