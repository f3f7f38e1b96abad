"""The Limited and Extended Summer DR Reliability Targets (Manual 20, section 5)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.adequacy.fleet import check_derates
from loadrules.calculators.adequacy.load_model import WEEKS, weeks_of, whole_days
from loadrules.calculators.adequacy.study import Case, Territory
from loadrules.calculators.adequacy.system import System, exact, highest, margins, significant
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing, percent
from loadrules.core.frames import is_true, records
from loadrules.core.models import Amount, Day, Model, Year
from loadrules.engine.rules import Rules
from loadrules.grid.zones import RTO


class Summer(Model):
    year: Year
    normalized_mw: Amount | None = None
    forecast_mw: Amount | None = None


class CalledDay(Model):
    date: Day


class Scenarios(NamedTuple):
    """What the forecast gives for an area in a delivery year."""

    days: pd.DatetimeIndex
    peaks: Floats
    """Scenarios by days."""
    ncp_mw: Fraction
    cp_mw: Fraction


@dataclass(frozen=True)
class Targets:
    own: Territory
    summers: pd.DataFrame
    called: pd.DataFrame
    amounts: dict[str, Fraction | None]
    """`approved_irm`, `cetl_mw` and `btm_mw`."""


def targets(rules: Rules, asked: Targets, scenarios: Scenarios) -> Calculation:
    area, is_rto = asked.own.area, asked.own.area == RTO
    check_derates(asked.own.supply)
    units = asked.own.supply.units  # an LDA's case has its energy-only units, and those behind the meter
    supply = replace(asked.own.supply, units=units.assign(agreed=units["agreed"] | (not is_rto)))
    case = Case.of(rules, replace(asked.own, supply=supply, peak_mw=scenarios.ncp_mw))
    case = case.derated() if is_rto else case
    days, lacking = _durations(rules, case.history, asked)
    given = asked.amounts | {
        "subject": area,
        "place": "--area",
        "is_rto": is_rto,
        "installed_mw": case.fleet.installed_mw,
    }
    if is_rto and given["approved_irm"] is None:
        given["approved_irm"] = margins(case.fleet, case.solved()[1])["irm"].iloc[0]
    given |= {
        "ncp_mw": scenarios.ncp_mw,
        "cp_mw": scenarios.cp_mw,
        "years_without_peaks": lacking,
        "duration_days": len(days),
    }
    rules.check("targets", facts := rules.facts([given], "place"), ["subject"])
    [base] = records(rules.apply(facts, "base_peak_mw", "import_mw", "operating_reserve_mw"))
    peak, loads = float(base["base_peak_mw"]), scenarios.peaks / float(scenarios.ncp_mw)
    system = case.system(peak).with_firm(float(base["import_mw"]))
    week = int(np.argmax(case.load.table()["maximum"]))
    hottest = -np.sort(-loads[:, scenarios.days.month.isin(rules.typed("limited_months", list[int]))], axis=1)
    margin = float(base["operating_reserve_mw"]) - np.broadcast_to(system.firm_mw, WEEKS)[week]

    def few_enough(share: float) -> float:
        """The share of scenarios that expect no more interruptions than are allowed."""
        calls = system.tables[week].loss((hottest[:, : rules.count("peak_days", 1, 100)] + share) * peak + margin)
        return float(np.mean(calls.sum(axis=1) <= rules.number("most_interruptions")))

    def lole(share: float) -> float:
        return _by_weekday(rules, system, scenarios.days, loads, share).lole(peak)

    allowed = lole(0) * (1 + rules.number("risk_increase"))
    shares = {
        "interruption_share": highest(lambda share: few_enough(share) >= rules.number("interruption_confidence"), 0, 1),
        "extended_share": highest(lambda share: lole(share) <= allowed, 0, 1),
    }
    given |= {name: exact(share, 6) for name, share in shares.items()} | {"duration_share": days["day_share"].mean()}
    names = ["limited_target", "limited_mw", "extended_target", "extended_mw", "interruption_target", "duration_target"]
    facts = rules.apply(rules.facts([given], "place"), *names)
    [row] = records(summary := facts[[*names, "ncp_mw", "cp_mw", "approved_irm"]])
    steps = np.arange(0, min(1, max(0.1, 1.5 * max(shares.values()))), 0.005)
    curve = {
        "scenarios_within": significant([few_enough(s) for s in steps]),
        "lole_days": significant([lole(s) for s in steps]),
    }
    tables = {
        "targets": summary,
        "penetration": pd.DataFrame({"dr_share": Exact.from_floats(steps, 3), **curve}),
        "peak_days": days[["date", "day_peak_mw", "after_hours_mw", "summer_peak_mw", "day_share"]],
        "units": case.fleet.table(),
    }
    headline = (
        f"{area} can rely on Limited DR for {percent(row['limited_target'])} of its peak, "
        f"and on Extended Summer DR for {percent(row['extended_target'])}."
    )
    workings = [
        Working.of(rules, facts, ["subject"], ["limited_mw", "extended_mw"]),
        Working.of(rules, days, ["date"], ["day_share"]),
    ]
    fields = row | {"area": area, "scenarios": len(loads), "delivery_year": asked.own.delivery_year}
    return Calculation("calculated", headline, rules.revision, False, tables, fields, workings)


def _by_weekday(rules: Rules, system: System, days: pd.DatetimeIndex, loads: Floats, share: float) -> System:
    """DR takes the place of firm capacity all year, and is there only in its own months."""
    loads = loads + share * ~days.month.isin(rules.typed("extended_months", list[int]))
    weeks = np.where(days.day_of_week < 5, weeks_of(days), -1)
    by_week = [loads[:, weeks == week].ravel() for week in range(WEEKS)]
    return replace(system, loads=by_week, weights=[np.full(len(own), 1 / len(loads)) for own in by_week])


def _durations(rules: Rules, load: "pd.Series[float]", asked: Targets) -> tuple[pd.DataFrame, str | None]:
    """The past days that qualify, and the years that lack a 50/50 peak. A year counts once its summer is over."""
    Faults(consistency.repeats(asked.summers, ["year"])).raise_any()
    hours = whole_days(load).sort_values("mw", ascending=False)
    by_day, months = hours.groupby("day")["mw"], rules.typed("limited_months", list[int])
    after = hours[by_day.cumcount() == rules.count("interruption_hours", 1, 19)].set_index("day")["mw"].sort_index()
    dates = pd.DatetimeIndex(after.index)
    years = [year for year in dates.year.unique() if set(months) <= set(dates[dates.year == year].month)]
    years = [year for year in years if year < (asked.own.delivery_year or 9999)][-rules.count("duration_years") :]
    rows = pd.DataFrame({"date": dates, "year": dates.year, "was_called": dates.isin(asked.called["date"])}).assign(
        day_peak_mw=Exact.from_floats(by_day.max(), 3), after_hours_mw=Exact.from_floats(after, 3)
    )[dates.year.isin(years)]
    summers = asked.summers.rename(columns={"forecast_mw": "summer_forecast_mw"}).astype({"year": "int32"})
    rows = rows.merge(rows.groupby("year", as_index=False).agg(year_peak_mw=("day_peak_mw", "max"))).merge(
        summers, how="left"
    )
    lacking = rows["year"][rows["normalized_mw"].isna()].unique()
    rows = rules.apply(rows, "qualifies", "summer_peak_mw", "day_share")
    return rows[is_true(rows["qualifies"])], listing(lacking) or None
