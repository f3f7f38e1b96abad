"""The rows of the adequacy jobs' input tables, and the choices that those jobs share."""

from dataclasses import dataclass
from typing import Annotated, Literal

import pandas as pd

from loadrules.core.models import Amount, Code, Day, Flag, Model, Share, Text, Whole, Year, within
from loadrules.engine.choices import OneOf
from loadrules.grid.zones import Area

Levelling = Annotated[Literal["reserves", "risk", "none"], Code]
"""What planned maintenance is scheduled to level from week to week. With `none`, no unit is taken out."""
Ordering = Annotated[Literal["plots", "trend"], Code]
"""How the load model lines up the weeks of different years: by the size of their peaks, or by the calendar."""

_MaintenanceWeeks = Annotated[Amount, within(0, 39)]  # the year without its summer
_RatingMw = Annotated[Amount, within(0, 1_000_000)]


class Generator(Model):
    unit: Text
    """The unit's name or id."""
    capacity_mw: _RatingMw
    """Its summer rating. For wind, solar and batteries, its nameplate."""
    forced_outage_rate: Share | None = None
    """Its equivalent demand forced outage rate (EFORd), such as 0.05. Default: its class's."""
    winter_mw: _RatingMw | None = None
    """Its winter rating. Default: its summer rating."""
    eford_without_omc: Share | None = None
    """Its EFORd without the outages that were outside management control."""
    emof: Share | None = None
    """Its equivalent maintenance outage factor."""
    variance: Amount | None = None
    """The variance of its available capacity, in MW squared."""
    years_of_data: Amount | None = None
    """The years of outage history behind its rates. A short history is blended with its class's."""
    plant_type: Text | None = None
    """Such as Coal Steam. It picks the unit's class, and marks wind, solar and batteries."""
    capacity_credit: Share | None = None
    """For wind, solar and batteries: the share of the nameplate that counts as always available."""
    maintenance_weeks: _MaintenanceWeeks | None = None
    """Its weeks of planned maintenance in a year."""
    maintenance_start_week: Annotated[Whole, within(1, 52)] | None = None
    """When that starts. Week 1 begins on 1 June. Default: it is scheduled for you."""
    zone: Area | None = None
    """The zone that it is in."""
    region: Text | None = None
    """Any name for where it is, by which --region can choose it."""
    state: Text | None = None
    """Not used."""
    status: Annotated[str, OneOf("adequacy.status")] = "existing"
    """Default: existing."""
    online_year: Annotated[Whole, within(1800, 2199)] | None = None
    """The year in which it enters service."""
    retirement_year: Year | None = None
    """The year in which it retires."""
    has_isa: Flag = False
    """Whether a planned unit has an executed Interconnection Service Agreement."""
    has_rmr: Flag = False
    """Whether a retiring unit has a Reliability Must Run contract."""
    committed: Flag = False
    """Whether a mothballed unit is committed to serve load."""
    agreed: Flag = False
    """Whether PJM and the transmission owner agree to model an energy-only or behind-the-meter unit."""
    on_500kv: Flag = False
    """Whether it connects directly to the 500 kV system."""


class ClassAverage(Model):
    unit_type: Text
    """The kind of plant, such as FOSSIL Coal Primary."""
    min_mw: Amount | None = None
    """The smallest unit in the class. Default: no limit."""
    max_mw: Amount | None = None
    """The largest unit in the class. Default: no limit."""
    eford: Share
    """The class's equivalent demand forced outage rate."""
    emof: Share | None = None
    """Its equivalent maintenance outage factor."""
    variance: Amount | None = None
    """The variance of a unit's available capacity, in MW squared."""
    maintenance_weeks: _MaintenanceWeeks | None = None
    """A unit's weeks of planned maintenance in a year."""


class Derate(Model):
    unit: Text
    """The unit, as the table of units names it."""
    outage_mw: Amount
    """The MW lost in this state."""
    probability: Share
    """The probability of this state."""


class PlainLoadRow(Model):
    mw: Annotated[Amount, within(0, 10_000_000)]
    """One day's peak, or one hour's load."""


class ForecastPeak(Model):
    """The columns of the forecast's peaks.csv that a study uses."""

    area: Area
    year: Year
    period: Text
    basis: Text
    p50_mw: Amount


class PastSummer(Model):
    year: Year
    normalized_mw: Amount | None = None
    """The summer's weather-normalized peak."""
    forecast_mw: Amount | None = None
    """The 50/50 peak that was forecast for it."""


class CalledDay(Model):
    date: Day
    """A day on which load management was called."""


@dataclass(frozen=True)
class FleetTables:
    """The tables that describe an area's generation, as they were read. Each also has the column `place`."""

    units: pd.DataFrame
    """Rows of `Generator`."""
    classes: pd.DataFrame
    """Rows of `ClassAverage`."""
    derates: pd.DataFrame
    """Rows of `Derate`."""
