"""Customers' peak load contributions, from their load at the five peaks."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.drop.inputs import Location, Method, Program
from loadrules.calculators.load import AREA
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.figures import count, show
from loadrules.core.frames import is_true
from loadrules.core.models import Amount, Code, Day, Flag, HourEnding, Model, Moment, Text
from loadrules.engine.rules import RuleContext
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries
from loadrules.grid.zones import Area


class Customer(Location):
    """A row of the registrations, of which only the location, zone and loss factor are needed."""

    registration_id: Text | None = None  # type: ignore[assignment]
    program: Annotated[Program, Code] | None = None  # type: ignore[assignment]
    method: Annotated[Method, Code] | None = None  # type: ignore[assignment]
    committed_kw: Amount | None = None  # type: ignore[assignment]


class Peak(Model):
    date: Day
    hour_ending: HourEnding


class Drop(Model):
    location_id: Text
    interval_end: Moment
    drop_kw: Amount
    required: Flag = True


class ZoneMean(Model):
    zone: Area
    zone_mean_mw: Amount | None = None


@dataclass(frozen=True)
class Customers:
    customers: pd.DataFrame
    peaks: pd.DataFrame
    drops: pd.DataFrame
    zones: pd.DataFrame
    meter: HourlySeries
    normalized_mw: dict[str, Fraction]


def contributions(context: RuleContext, asked: Customers) -> Calculation:
    rules, customers, peaks = current_rules(context, AREA, None), asked.customers, asked.peaks
    faults = Faults(
        [
            *consistency.repeats(customers, ["location_id"]),
            *consistency.repeats(peaks, ["date"]),
            *consistency.repeats(asked.zones, ["zone"]),
        ]
    )
    if len(peaks) != (wanted := rules.count("peak_days")):
        faults.append(
            Fault("--peaks", f"It has {len(peaks)} rows.", f"Give the {wanted} peaks, as `load 5cp` writes them.")
        )
    if len(asked.zones):
        faults += consistency.strangers(customers.drop_duplicates("zone"), "zone", asked.zones["zone"], "--zones")
    faults.raise_any()
    hours = clock.at(peaks["date"] + pd.to_timedelta(peaks["hour_ending"].to_numpy(dtype="int64") - 1, unit="h"))
    drops = asked.drops[is_true(asked.drops["required"])]
    drops = (
        drops.assign(hour=clock.ending_at(drops["interval_end"]))
        .groupby(["location_id", "hour"], as_index=False)[["drop_kw"]]
        .max()
    )
    rows = (
        customers[["location_id", "loss_factor"]]
        .merge(pd.DataFrame({"hour": hours}), how="cross")
        .merge(drops, how="left")
    )
    loads: dict[str, Any] = {
        "load_kw": asked.meter.across(customers["location_id"], hours),
        "addback_kw": rows["drop_kw"].fillna(0),
    }
    rows = rules.apply(rows.assign(**loads, interval_end=clock.ends(rows["hour"])), "peak_kw")
    means = rows.groupby("location_id", as_index=False).agg(
        mean_kw=("peak_kw", "mean"), peaks_metered=("peak_kw", "count")
    )
    own = customers[["location_id", "zone", "loss_factor", "place"]].merge(means)
    adverse = rules.breaches("customer", own, ["location_id"]) > 0
    zones = (
        own.groupby("zone", as_index=False)
        .agg(customers_kw=("mean_kw", "sum"))
        .merge(asked.zones.drop(columns="place"), how="left")
    )
    zones = rules.apply(
        zones.assign(normalized_mw=Exact.of(map(asked.normalized_mw.get, zones["zone"]))), "scaling_factor"
    )
    rules.check("scaling", zones, ["zone"])
    own = rules.apply(own.merge(zones, how="left"), "plc_kw")
    registrations = (
        customers.drop(columns=["place", "comparable_day"])
        .assign(plc_kw=own["plc_kw"].array)
        .dropna(axis="columns", how="all")
    )
    return Calculation(
        "incomplete" if adverse else "calculated",
        f"The PLCs of {count(own['plc_kw'].count(), 'customer')} come to {show(own['plc_kw'].sum(), 'kw')} kW.",
        rules.revision,
        adverse,
        {
            "plc": own[["location_id", "zone", "peaks_metered", "mean_kw", "scaling_factor", "plc_kw"]],
            "peak_loads": rows[["location_id", "interval_end", "load_kw", "addback_kw", "peak_kw"]],
            "next_registrations": registrations,
        },
        workings=[
            Working.of(rules, own, ["location_id"], ["plc_kw"]),
            Working.of(rules, rows, ["location_id", "interval_end"], ["peak_kw"]),
        ],
    )
