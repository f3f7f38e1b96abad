"""A distribution company's load: interchange, internal generation, and its share of the 500 kV losses."""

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
from loadrules.core.frames import apportioned, is_true
from loadrules.core.models import Count, Flag, Model, Moment, Number
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.zones import Area


class Metered(Model):
    zone: Area
    interval_end: Moment
    interchange_mw: Number
    generation_mw: Number
    zone_id: Count | None = None
    mid_atlantic: Flag | None = None


class Losses(Model):
    interval_end: Moment
    losses_mw: Number | None = None
    injections_mw: Number | None = None
    withdrawals_mw: Number | None = None


@dataclass(frozen=True)
class Flows:
    metered: pd.DataFrame
    losses: pd.DataFrame


def calculate(context: RuleContext, flows: Flows) -> Calculation:
    rules = current_rules(context, AREA, None)
    faults = Faults(
        [
            *consistency.repeats(flows.metered, ["zone", "interval_end"]),
            *consistency.repeats(flows.losses, ["interval_end"]),
        ]
    )
    faults += [*consistency.off_the_hour(flows.metered), *consistency.off_the_hour(flows.losses)]
    faults += [
        fault
        for name in ("zone_id", "mid_atlantic")
        for fault in consistency.disagreements(flows.metered, "zone", name)
    ]
    faults.raise_any()
    rows = flows.metered.assign(hour=clock.ending_at(flows.metered["interval_end"])).sort_values(["zone", "hour"])
    rows = rows.assign(**{name: rows.groupby("zone")[name].transform("first") for name in ("zone_id", "mid_atlantic")})
    rows = rows.merge(flows.losses.drop(columns="place"), on="interval_end", how="left")
    rows = rules.apply(rows.assign(interval_end=clock.ends(rows["hour"])), "shares_losses", "own_mw")
    sharing = is_true(rows["shares_losses"])
    rows = rules.apply(
        rows.assign(region_mw=rows["own_mw"].where(sharing, 0).groupby(rows["hour"]).transform("sum")), "loss_share_mw"
    )
    _refuse_gaps(rows[sharing])
    rows = rules.apply(rows.assign(allocated_mw=_to_increments(rules, rows)), "mw", "is_rejected")
    companies = [
        {
            "subject": zone,
            "has_zone_id": own["zone_id"].notna().all(),
            "rejected_hours": describe_hours(own["hour"][is_true(own["is_rejected"])]),
        }
        for zone, own in rows.groupby("zone")
    ]
    adverse = rules.breaches("company", rules.facts(companies), ["subject"]) > 0
    zones = rows.groupby("zone", as_index=False).agg(
        zone_id=("zone_id", "first"),
        hours=("hour", "size"),
        losses_mwh=("allocated_mw", "sum"),
        load_mwh=("mw", "sum"),
        peak_mw=("mw", "max"),
    )
    extent = f"{count(len(zones), 'zone')} over {count(rows['hour'].nunique(), 'hour')}"
    return Calculation(
        "failed" if adverse else "calculated",
        f"The load of {extent} is {show(zones['load_mwh'].sum(), 'mwh')} MWh.",
        rules.revision,
        adverse,
        {
            "zones": zones,
            "load": rows[["zone", "interval_end", "interchange_mw", "generation_mw", "allocated_mw", "mw"]],
        },
        workings=[Working.of(rules, rows, ["zone", "interval_end"], ["mw", "loss_share_mw"])],
    )


def _refuse_gaps(sharing: pd.DataFrame) -> None:
    faults, hours = Faults(), pd.Series(np.unique(sharing["hour"]))
    for zone, own in sharing.groupby("zone"):
        if lacking := describe_hours(hours[~hours.isin(own["hour"])]):
            faults.append(
                Fault(str(zone), f"It has no row for {lacking}, so the others' shares would be wrong.", "Add the rows.")
            )
    if lacking := describe_hours(hours[hours.isin(sharing["hour"][sharing["loss_share_mw"].isna()])]):
        fix = "Give losses_mw, or injections_mw and withdrawals_mw, for each hour that has load."
        faults.append(Fault("--losses", f"The 500 kV losses cannot be shared for {lacking}.", fix))
    faults.raise_any()


def _to_increments(rules: Rules, rows: pd.DataFrame) -> Exact:
    """Each share rounded down, and each hour's spare increments given to the largest remainders."""
    increment = rules.value("increment_mwh")
    return Exact.of(Exact(apportioned(rows["loss_share_mw"] / increment, rows["hour"].to_numpy())) * increment)
