"""An EDC's hourly load: its interchange, its internal generation, and its share of the 500 kV losses.

Manual 19 defines the sum in section 2.1, and the sharing of the Mid-Atlantic region's losses in section 2.2.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.load import AREA
from loadrules.calculators.load.wording import describe_hours
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.figures import count, show
from loadrules.core.frames import apportion, is_true
from loadrules.core.models import Count, Flag, Model, Moment, Number
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.zones import Area

_ZONE_ATTRIBUTES = ("zone_id", "mid_atlantic")
"""Columns that describe the zone and not the hour. It is enough to give them on one of its rows."""


class MeteredHour(Model):
    """One EDC's metered flows in one hour."""

    zone: Area
    interval_end: Moment
    interchange_mw: Number
    """Net metered interchange over the ties. Positive into the zone."""
    generation_mw: Number
    """Total internal generation."""
    zone_id: Count | None = None
    """The zone's id in Power Meter. Required for the XML file."""
    mid_atlantic: Flag | None = None
    """Whether the EDC shares the Mid-Atlantic 500 kV losses. Leave blank to go by its zone."""


class SystemLosses(Model):
    """The Mid-Atlantic 500 kV system in one hour."""

    interval_end: Moment
    losses_mw: Number | None = None
    """The 500 kV losses. If blank, they are injections_mw less withdrawals_mw."""
    injections_mw: Number | None = None
    withdrawals_mw: Number | None = None


@dataclass(frozen=True)
class MeteredFlows:
    metered: pd.DataFrame
    """The columns of `MeteredHour`, and `place`."""
    losses: pd.DataFrame
    """The columns of `SystemLosses`, and `place`."""


def calculate_load(context: RuleContext, flows: MeteredFlows) -> Calculation:
    """Calculate each EDC's load in each hour, and say whether Power Meter would take it."""
    rules = current_rules(context, AREA, None)
    _refuse_contradictions(flows)

    hours = _allocate_losses(rules, _join_flows(flows))
    hours = rules.evaluate(rules.table("allocated_hour", hours), "mw", "is_rejected").frame
    adverse = _check_companies(rules, hours) > 0

    zones = hours.groupby("zone", as_index=False).agg(
        zone_id=("zone_id", "first"),
        hours=("hour", "size"),
        losses_mwh=("allocated_mw", "sum"),
        load_mwh=("mw", "sum"),
        peak_mw=("mw", "max"),
    )
    extent = f"{count(len(zones), 'zone')} over {count(hours['hour'].nunique(), 'hour')}"
    return Calculation(
        outcome="failed" if adverse else "calculated",
        headline=f"The load of {extent} is {show(zones['load_mwh'].sum(), 'mwh')} MWh.",
        revision=rules.revision,
        adverse=adverse,
        tables={
            "zones": zones,
            "load": hours[["zone", "interval_end", "interchange_mw", "generation_mw", "allocated_mw", "mw"]],
        },
        workings=[Working.of(rules, hours, ["zone", "interval_end"], ["mw", "loss_share_mw"])],
    )


def _refuse_contradictions(flows: MeteredFlows) -> None:
    faults = Faults()
    faults += consistency.repeated_rows(flows.metered, ["zone", "interval_end"])
    faults += consistency.repeated_rows(flows.losses, ["interval_end"])
    faults += consistency.off_the_hour(flows.metered)
    faults += consistency.off_the_hour(flows.losses)
    for attribute in _ZONE_ATTRIBUTES:
        faults += consistency.conflicting_values(flows.metered, "zone", attribute)
    faults.raise_any()


def _join_flows(flows: MeteredFlows) -> pd.DataFrame:
    """A row for each zone and hour, in that order, with the hour's 500 kV figures beside the zone's own."""
    hours = flows.metered.assign(hour=clock.hours_ending_at(flows.metered["interval_end"]))
    hours = hours.sort_values(["zone", "hour"])
    for attribute in _ZONE_ATTRIBUTES:
        hours[attribute] = hours.groupby("zone")[attribute].transform("first")
    hours = hours.merge(flows.losses.drop(columns="place"), on="interval_end", how="left")
    return hours.assign(interval_end=clock.ends(hours["hour"]))  # the same instants, in Eastern Prevailing Time


def _allocate_losses(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    """Add `allocated_mw`: each EDC's share of the hour's 500 kV losses, in proportion to its load."""
    hours = rules.evaluate(rules.table("metered_hour", hours), "shares_losses", "own_mw").frame
    shares_losses = is_true(hours["shares_losses"])
    region_mw = hours["own_mw"].where(shares_losses, 0).groupby(hours["hour"]).transform("sum")
    hours = rules.evaluate(rules.table("regional_hour", hours.assign(region_mw=region_mw)), "loss_share_mw").frame
    _refuse_gaps(hours[shares_losses])

    # Power Meter takes whole increments. Rounding each share alone would not add up to the hour's losses, so all are
    # rounded down, and the increments left over go to the largest remainders.
    increment_mwh = rules.value("increment_mwh")
    increments = apportion(hours["loss_share_mw"] / increment_mwh, hours["hour"].to_numpy())
    return hours.assign(allocated_mw=Exact.of(Exact(increments) * increment_mwh))


def _refuse_gaps(sharing: pd.DataFrame) -> None:
    """Refuse any hour that lacks the losses, or lacks one of the EDCs that share them."""
    faults = Faults()
    all_hours = pd.Series(np.unique(sharing["hour"]))
    for zone, zone_hours in sharing.groupby("zone"):
        absent = describe_hours(all_hours[~all_hours.isin(zone_hours["hour"])])
        if absent:
            cause = f"It has no row for {absent}, so the others' shares would be wrong."
            faults.append(Fault(str(zone), cause, "Add the rows."))

    hours_with_no_share = sharing["hour"][sharing["loss_share_mw"].isna()]
    unshared = describe_hours(all_hours[all_hours.isin(hours_with_no_share)])
    if unshared:
        fix = "Give losses_mw, or injections_mw and withdrawals_mw, for each hour that has load."
        faults.append(Fault("--losses", f"The 500 kV losses cannot be shared for {unshared}.", fix))
    faults.raise_any()


def _check_companies(rules: Rules, hours: pd.DataFrame) -> int:
    """Run the checks on each EDC, and count the adverse findings."""
    companies = [
        {
            "subject": zone,
            "has_zone_id": zone_hours["zone_id"].notna().all(),
            "rejected_hours": describe_hours(zone_hours["hour"][is_true(zone_hours["is_rejected"])]),
        }
        for zone, zone_hours in hours.groupby("zone")
    ]
    return rules.count_adverse(rules.table_from_rows("company", companies))
