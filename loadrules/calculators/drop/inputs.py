"""The tables that a load-drop determination takes."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Literal

import pandas as pd

from loadrules.core.errors import Fault
from loadrules.core.models import Amount, Code, Day, Flag, HourEnding, Model, Moment, Number, Percent, Positive, Text
from loadrules.grid.calendar import DeliveryYear
from loadrules.grid.series import HourlySeries
from loadrules.grid.zones import Zone

Program = Literal[
    "emergency_full", "emergency_capacity_only", "emergency_energy_only", "economic", "prd", "prd_energy_only", "ilr"
]
Method = Literal["fsl", "gld", "non_interval"]
Comparison = Literal["none", "comparable_day", "same_day", "cbl", "regression", "generation", "supplied"]
Product = Literal["capacity_performance", "summer_period", "annual", "base", "extended_summer", "limited"]
Reason = Literal["emergency", "pre_emergency", "test", "economic", "edc_initiated", "csp_initiated", "prd_dispatch"]


class Location(Model):
    registration_id: Text
    location_id: Text
    zone: Zone
    program: Annotated[Program, Code]
    method: Annotated[Method, Code]
    plc_kw: Amount | None = None
    loss_factor: Number
    committed_kw: Amount
    comparison: Annotated[Comparison, Code] = "none"
    comparable_day: Day | None = None
    wpl_kw: Amount | None = None
    zwwaf: Number | None = None
    product: Annotated[Product, Code] = "capacity_performance"
    winter_committed_kw: Amount | None = None
    firm_level_kw: Amount | None = None
    guaranteed_drop_kw: Amount | None = None
    generator_otherwise_idle: Flag | None = None
    non_retail_btmg: Flag = False
    station: Text | None = None
    offer_price: Number | None = None
    pnode: Text | None = None
    nominated_load_kw: Amount | None = None
    zonal_forecast_mw: Positive | None = None
    zonal_normalized_mw: Positive | None = None


class Event(Model):
    event_id: Text
    zone: Zone
    reason: Annotated[Reason, Code]
    start: Moment
    end: Moment
    notified_at: Moment | None = None
    registration_id: Text | None = None
    settled: Flag | None = None
    bonus_mw: Amount | None = None
    settled_mw: Amount | None = None
    max_emergency: Flag | None = None
    five_cp: Flag | None = None


class ComparableDay(Model):
    event_id: Text
    location_id: Text
    comparable_day: Day
    approved: Flag = False


class Remedy(Model):
    event_id: Text
    location_id: Text
    interval_end: Moment | None = None
    remedy: Annotated[Literal["engineering_analysis", "comparable_site", "separate_test"], Code]
    reduction_kw: Amount
    approved: Flag = False
    good_utility_practice: Flag = False
    no_edc_data: Flag = False
    action_verified: Flag = False
    malfunction_shown: Flag = False
    on_time: Flag = False
    comparable_conditions: Flag = False


class WinterPeak(Model):
    date: Day
    hour_ending: HourEnding | None = None
    delivery_year: DeliveryYear | None = None


class Price(Model):
    interval_end: Moment
    lmp: Number
    zone: Zone | None = None
    pnode: Text | None = None


class Reduction(Model):
    zone: Zone
    kind: Annotated[Literal["voltage_reduction", "loss_of_load"], Code]
    interval_end: Moment
    area: Text | None = None
    affected_load_mw: Amount | None = None
    voltage_pct: Percent | None = None
    estimate_mw: Amount | None = None
    explanation: Text | None = None


@dataclass(frozen=True)
class Portfolio:
    """Each table has the columns of its model above, and `place`."""

    registrations: pd.DataFrame
    events: pd.DataFrame
    comparable_days: pd.DataFrame
    remedies: pd.DataFrame
    winter_peaks: pd.DataFrame
    lmp: pd.DataFrame
    reductions: pd.DataFrame
    meter: HourlySeries
    generation: HourlySeries
    comparison: HourlySeries
    temperature: HourlySeries
    charge_rate: Fraction | None = None
    net_cone: Fraction | None = None
    score_methods: bool = False
    unread: tuple[Fault, ...] = ()
    """What could not be read. With any, the rest is only looked over, so that every fault is told at once."""
