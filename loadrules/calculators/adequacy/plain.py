"""LOLE and the reserve margin for a plain list of daily peaks or hourly loads."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated, Any

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import Fleet, Supply, check_derates
from loadrules.calculators.adequacy.outages import weekly_tables
from loadrules.calculators.adequacy.system import System, both_sides, exact, manual_20, margins, risk_curve, significant
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import percent, show
from loadrules.core.frames import records
from loadrules.core.models import Amount, Model, within
from loadrules.engine.rules import RuleContext, Rules

_MOST_TABLE_ROWS = 2000


class Demand(Model):
    mw: Annotated[Amount, within(0, 10_000_000)]


@dataclass(frozen=True)
class Plain:
    supply: Supply
    load: pd.DataFrame
    is_hourly: bool
    world_units: pd.DataFrame
    world_load: pd.DataFrame
    tie_mw: Fraction | None
    peak_mw: Fraction | None
    uncertainty: Fraction | None
    levelling: str
    target: Fraction | None = None


def _area(rules: Rules, asked: Plain, fleet: Fleet, load: pd.DataFrame, peak: Fraction | None) -> tuple[System, float]:
    mw = Exact.of(load["mw"]).floats()
    if not mw.max():
        raise InputError.at(load["place"].iloc[0], "Every load is zero.", "Give MW in a column headed mw.")
    shape, top = mw / mw.max(), float(peak or mw.max())
    points, chances = both_sides(rules, "uncertainty_points") if asked.uncertainty else (np.zeros(1), np.ones(1))
    size = 168 if asked.is_hourly else 7
    weeks = np.split(shape, np.arange(size, len(shape) - size + 1, size)) if asked.levelling != "none" else [shape]
    out = fleet.schedule(
        np.array([week.max() * top for week in weeks]), asked.levelling, np.zeros(len(weeks), dtype=bool)
    )
    loads = [np.outer(week, 1 + points * float(asked.uncertainty or 0)).ravel() for week in weeks]
    step = max(fleet.exact_step(), 1 if len(weeks) > 1 or len(asked.world_units) else 0)
    tables = weekly_tables(fleet.units(), np.where(out, 0.0, 1.0), step)
    return System(
        tables, loads, [np.tile(chances, len(week)) for week in weeks], rules.value("zero_margin_is_loss")
    ), top


def _system(rules: Rules, asked: Plain) -> tuple[Fleet, System, float]:
    check_derates(asked.supply, asked.world_units)
    fleet, units = Fleet.of(rules, asked.supply, "the units"), asked.supply.units
    unused = units["winter_mw"].notna().any() or (
        asked.levelling == "none" and units["maintenance_weeks"].notna().any()
    )
    rules.check("fleet", rules.facts([{"subject": "the units", "unscheduled": bool(unused)}]), ["subject"])
    system, peak = _area(rules, asked, fleet, asked.load, asked.peak_mw)
    if len(asked.world_units):
        if len(asked.world_load) != len(asked.load):
            cause = f"It has {len(asked.world_load):,} rows, and the area's own load has {len(asked.load):,}."
            raise InputError.at("--world-load", cause, "Give the same days or hours for both.")
        theirs = Fleet.of(rules, replace(asked.supply, units=asked.world_units), "the world's units")
        world, world_peak = _area(rules, asked, theirs, asked.world_load, None)
        system = replace(system, world=world, world_peak=world_peak, tie_mw=float(asked.tie_mw or 0))
    return fleet, system, peak


def unit_working(fleet: Fleet) -> Working:
    return Working.of(fleet.rules, fleet.listed, ["unit"], ["modelled", "eeford", "model_mw"])


def _outage_table(system: System) -> pd.DataFrame:
    table = system.tables[0]
    steps = np.flatnonzero((table.chances > 0) & (table.at_least[:-1] > 1e-15))
    steps = steps[:: len(steps) // _MOST_TABLE_ROWS + 1]
    return pd.DataFrame(
        {"outage_mw": Exact.from_floats(steps * table.step, 3), "at_least": significant(table.at_least[steps], 12)}
    )


def lole(context: RuleContext, asked: Plain) -> Calculation:
    fleet, system, peak = _system(rules := manual_20(context), asked)
    unit, risks = "hours" if asked.is_hourly else "days", np.concatenate(system.losses(peak))
    fields: dict[str, Any] = {f"lole_{unit}": significant([risks.sum()], 12)[0]}
    if asked.is_hourly:
        fields["eens_mwh"] = exact(system.unserved(peak))
    fields |= {"peak_mw": exact(peak), "installed_mw": fleet.installed_mw, "step_mw": exact(system.tables[0].step)}
    by_row = {
        unit[:-1]: np.arange(len(asked.load)) + 1,
        "mw": asked.load["mw"] * (exact(peak) / asked.load["mw"].max()),
        "lolp": significant(risks.reshape(len(asked.load), -1).sum(axis=1)),
    }
    tables = {"risk": pd.DataFrame(by_row), "units": fleet.table()}
    tables |= {"outages": _outage_table(system)} if len(system.tables) == 1 else {}
    headline = f"Load is expected to be lost in {risks.sum():.6g} of the {len(asked.load):,} {unit}"
    headline += f", with {show(fields['eens_mwh'], 'mwh')} MWh not served." if asked.is_hourly else "."
    return Calculation("calculated", headline, rules.revision, False, tables, fields, [unit_working(fleet)])


def irm(context: RuleContext, asked: Plain) -> Calculation:
    rules = manual_20(context)
    target = float(asked.target or rules.value("lole_standard"))
    rules.check("history", rules.facts([{"subject": "--daily", "load_rows": len(asked.load)}]), ["subject"])
    fleet, system, _ = _system(rules, asked)
    peak = system.peak_at(target)
    if asked.levelling != "none":
        system = _system(rules, replace(asked, peak_mw=exact(peak)))[1]
        peak = system.peak_at(target)
    [row] = records(facts := margins(fleet, peak))
    fields = {name: row[name] for name in ("peak_mw", "irm", "fpr", "installed_mw", "pool_eford")}
    tables = {
        "reserves": facts[list(fields)],
        "risk_curve": risk_curve(system, fleet, float(row["irm"])),
        "units": fleet.table(),
    }
    headline = f"An LOLE of {target:g} days a year allows a peak of {peak:,.1f} MW: an IRM of {percent(row['irm'])}."
    workings = [Working.of(rules, facts, ["subject"], ["fpr"]), unit_working(fleet)]
    return Calculation(
        "calculated", headline, rules.revision, False, tables, fields | {"target_days": target}, workings
    )
