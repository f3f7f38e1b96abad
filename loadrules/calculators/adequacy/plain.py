"""The LOLE and the reserve margin for a plain list of daily peaks or hourly loads, with no dates and no load model."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import Fleet, refuse_unknown_derates
from loadrules.calculators.adequacy.inputs import FleetTables
from loadrules.calculators.adequacy.load_model import Distribution
from loadrules.calculators.adequacy.maintenance import schedule_maintenance
from loadrules.calculators.adequacy.manual import manual_20_rules
from loadrules.calculators.adequacy.numerics import each_to_significant, to_exact, to_significant
from loadrules.calculators.adequacy.outages import OutageTable, weekly_tables
from loadrules.calculators.adequacy.reserves import only_row, reserve_margins, risk_curve
from loadrules.calculators.adequacy.system import System, World
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import percent, show
from loadrules.engine.rules import RuleContext, Rules

_DAYS_IN_A_WEEK = 7
_HOURS_IN_A_WEEK = 168
_MOST_OUTAGE_ROWS = 2000
_SMALLEST_PROBABILITY_SHOWN = 1e-15
_FULL_DIGITS = 12
"""For the figures that users compare with published ones."""


class PlainWorld(NamedTuple):
    """A second area."""

    units: pd.DataFrame
    """Rows of `Generator`. Their classes and derates are in the first area's tables."""
    load: pd.DataFrame
    """Rows of `PlainLoadRow`, for the same days or hours as the first area's."""
    tie_mw: Fraction


@dataclass(frozen=True)
class PlainInputs:
    fleet_tables: FleetTables
    load: pd.DataFrame
    """Rows of `PlainLoadRow`, in order of time."""
    is_hourly: bool = False
    world: PlainWorld | None = None
    uncertainty: Fraction | None = None
    """The standard deviation of each load, as a share of it."""
    levelling: str = "none"
    peak_mw: Fraction | None = None
    """The peak to which the loads are scaled. Default: they stay as they are."""
    target_days: Fraction | None = None
    """For the IRM: the LOLE to meet, in place of the manual's standard."""


class _PlainArea(NamedTuple):
    fleet: Fleet
    system: System
    peak_mw: float


def calculate_lole(context: RuleContext, inputs: PlainInputs) -> Calculation:
    """The days or hours in which load is expected to be lost and, for hourly loads, the energy not served."""
    rules = manual_20_rules(context)
    fleet, system, peak_mw = _build_areas(rules, inputs)
    period = "hour" if inputs.is_hourly else "day"
    losses = np.concatenate(system.expected_losses(peak_mw))
    lole = losses.sum()

    fields: dict[str, Any] = {f"lole_{period}s": to_significant(lole, _FULL_DIGITS)}
    headline = f"Load is expected to be lost in {lole:.6g} of the {len(inputs.load):,} {period}s"
    if inputs.is_hourly:
        fields["eens_mwh"] = to_exact(system.unserved_mwh(peak_mw))
        headline += f", with {show(fields['eens_mwh'], 'mwh')} MWh not served"
    fields["peak_mw"] = to_exact(peak_mw)
    fields["installed_mw"] = fleet.installed_mw
    fields["step_mw"] = to_exact(system.tables[0].step_mw)

    loss_probabilities = losses.reshape(len(inputs.load), -1).sum(axis=1)  # over each load's steps of uncertainty
    risk = {
        period: np.arange(len(inputs.load)) + 1,
        "mw": inputs.load["mw"] * (to_exact(peak_mw) / inputs.load["mw"].max()),
        "lolp": each_to_significant(loss_probabilities),
    }
    tables = {"risk": pd.DataFrame(risk), "units": fleet.units_table()}
    if len(system.tables) == 1:
        tables["outages"] = _outages_table(system.tables[0])
    return Calculation(
        outcome="calculated",
        headline=f"{headline}.",
        revision=rules.revision,
        tables=tables,
        fields=fields,
        workings=[fleet.working()],
    )


def calculate_irm(context: RuleContext, inputs: PlainInputs) -> Calculation:
    """The highest peak at which daily loads of this shape meet the standard, and the IRM and FPR that follow."""
    rules = manual_20_rules(context)
    target_days = float(inputs.target_days or rules.value("lole_standard"))
    # Plain loads have no dates, zones or forecast, so they have none of a history's other facts.
    history = {
        "subject": "--daily",
        "place": "--daily",
        "load_years": None,
        "zones_without_load": None,
        "unit_zones_without_load": None,
        "peak_from_history": None,
        "load_rows": len(inputs.load),
    }
    rules.run_checks(rules.table_from_rows("history", [history]))

    fleet, system, _ = _build_areas(rules, inputs)
    peak_mw = system.peak_at(target_days)
    if inputs.levelling != "none":
        # The maintenance schedule depends on the peak, so it is made again now that the peak is roughly known.
        system = _build_areas(rules, replace(inputs, peak_mw=to_exact(peak_mw))).system
        peak_mw = system.peak_at(target_days)

    reserves = reserve_margins(fleet, peak_mw)
    row = only_row(reserves)
    figures = ["peak_mw", "irm", "fpr", "installed_mw", "pool_eford"]
    irm = percent(row["irm"])
    return Calculation(
        outcome="calculated",
        headline=f"An LOLE of {target_days:g} days a year allows a peak of {peak_mw:,.1f} MW: an IRM of {irm}.",
        revision=rules.revision,
        tables={
            "reserves": reserves.frame[figures],
            "risk_curve": risk_curve(system, fleet, float(row["irm"])),
            "units": fleet.units_table(),
        },
        fields={name: row[name] for name in figures} | {"target_days": target_days},
        workings=[Working.of(rules, reserves.frame, keys=["subject"], figures=["fpr"]), fleet.working()],
    )


def _build_areas(rules: Rules, inputs: PlainInputs) -> _PlainArea:
    """The first area, with the help of the second if there is one."""
    world = inputs.world
    refuse_unknown_derates(inputs.fleet_tables, world.units if world else None)
    fleet = Fleet.of(rules, inputs.fleet_tables, "the units")
    rules.run_checks(fleet.totals(unscheduled=_has_unused_columns(inputs)))
    area = _build_area(rules, inputs, fleet, inputs.load, inputs.peak_mw)
    if not world:
        return area

    if len(world.load) != len(inputs.load):
        cause = f"It has {len(world.load):,} rows, and the area's own load has {len(inputs.load):,}."
        raise InputError.at("--world-load", cause, "Give the same days or hours for both.")
    world_fleet = Fleet.of(rules, replace(inputs.fleet_tables, units=world.units), "the world's units")
    world_area = _build_area(rules, inputs, world_fleet, world.load, peak_mw=None)
    helper = World(world_area.system, world_area.peak_mw, float(world.tie_mw))
    return area._replace(system=area.system.with_world(helper))


def _has_unused_columns(inputs: PlainInputs) -> bool:
    """Whether the units give winter ratings, which need dates, or maintenance that is not to be scheduled."""
    units = inputs.fleet_tables.units
    has_unused_maintenance = inputs.levelling == "none" and units["maintenance_weeks"].notna().any()
    return bool(units["winter_mw"].notna().any() or has_unused_maintenance)


def _build_area(
    rules: Rules, inputs: PlainInputs, fleet: Fleet, load: pd.DataFrame, peak_mw: Fraction | None
) -> _PlainArea:
    """One area by itself. Its periods are weeks if maintenance is scheduled, and otherwise the whole year as one."""
    load_mw = Exact.of(load["mw"]).floats()
    if not load_mw.max():
        raise InputError.at(load["place"].iloc[0], "Every load is zero.", "Give MW in a column headed mw.")
    annual_peak_mw = float(peak_mw or load_mw.max())
    per_unit_loads = load_mw / load_mw.max()
    periods = [per_unit_loads] if inputs.levelling == "none" else _split_into_weeks(per_unit_loads, inputs.is_hourly)

    if inputs.uncertainty:
        spread = Distribution.from_parameter(rules, "uncertainty_points")
    else:
        spread = Distribution(sigmas=np.zeros(1), probabilities=np.ones(1))
    load_factors = 1 + spread.sigmas * float(inputs.uncertainty or 0)

    period_peaks_mw = np.array([loads.max() * annual_peak_mw for loads in periods])
    is_out = schedule_maintenance(fleet, period_peaks_mw, inputs.levelling, np.zeros(len(periods), dtype=bool))
    step_mw = fleet.exact_step_mw()
    if len(periods) > 1 or inputs.world:
        step_mw = max(step_mw, 1)  # a table for each week, or a second area, would be slow on a finer step

    system = System(
        tables=weekly_tables(fleet.generating_units(), np.where(is_out, 0.0, 1.0), step_mw),
        loads=[np.outer(loads, load_factors).ravel() for loads in periods],
        weights=[np.tile(spread.probabilities, len(loads)) for loads in periods],
        zero_is_loss=rules.value("zero_margin_is_loss"),
    )
    return _PlainArea(fleet, system, annual_peak_mw)


def _split_into_weeks(loads: Floats, is_hourly: bool) -> list[Floats]:
    """Whole weeks from the first load. Any loads that are left over join the last week."""
    week_length = _HOURS_IN_A_WEEK if is_hourly else _DAYS_IN_A_WEEK
    later_week_starts = week_length * np.arange(1, len(loads) // week_length)
    return np.split(loads, later_week_starts)


def _outages_table(table: OutageTable) -> pd.DataFrame:
    """outages.csv: the probability of an outage of each size or more. A long table is thinned out evenly."""
    is_shown = (table.probabilities > 0) & (table.at_least[:-1] > _SMALLEST_PROBABILITY_SHOWN)
    steps = np.flatnonzero(is_shown)
    stride = len(steps) // _MOST_OUTAGE_ROWS + 1
    steps = steps[::stride]
    return pd.DataFrame(
        {
            "outage_mw": Exact.from_floats(steps * table.step_mw, 3),
            "at_least": each_to_significant(table.at_least[steps], _FULL_DIGITS),
        }
    )
