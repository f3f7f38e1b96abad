"""What a settlement takes besides the inputs of `drop`. Each model describes one row of a table."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from typing import Annotated, Any

import pandas as pd
from pydantic import BeforeValidator, WithJsonSchema

from loadrules.calculators.drop.inputs import Location, Portfolio
from loadrules.core import times
from loadrules.core.blanks import is_blank
from loadrules.core.errors import quote
from loadrules.core.models import Amount, Day, EventTime, Flag, Model, Remark, Share, Text, Whole, text_validator
from loadrules.core.values import Dialect
from loadrules.engine.choices import OneOf
from loadrules.grid.series import HourlySeries
from loadrules.grid.zone_lists import ZoneList

Lda = Annotated[str, OneOf("settle.lda")]
_LEAD_TIME = re.compile(
    r"(?:(?:quick|short|long)[ _-]?)?(?P<number>\d+(?:\.\d+)?)[ -]?(?:m|mins?|minutes?|(?P<hours>h|hrs?|hours?))?",
    re.IGNORECASE,
)


def _in_minutes(value: Any) -> Any:
    """Read Quick_30 or 2 hours. Anything else is left to be read as a number."""
    match = _LEAD_TIME.fullmatch(value.strip()) if isinstance(value, str) else None
    if not match:
        return value
    return Fraction(match["number"]) * (60 if match["hours"] else 1)


def _read_time_or_day(text: str, dialect: Dialect) -> datetime:
    """A date alone is taken as its noon, which is on the same date throughout PJM."""
    has_time = times.stamp(text, dialect.day_first).has_time
    return times.moment(text if has_time else f"{times.day(text, dialect)} 12:00", dialect)


def _placeholder_for_a_zone(text: str) -> str | None:
    return f"{quote(text)} was read as a blank, which stands for every zone." if text and is_blank(text) else None


PLACEHOLDER_ZONE = Remark("placeholder_zone", _placeholder_for_a_zone, "Name the zones, or write RTO for them all.")
ZonesOrAll = Annotated[ZoneList, PLACEHOLDER_ZONE]
LeadTime = Annotated[Whole, BeforeValidator(_in_minutes)]
TimeOrDay = Annotated[EventTime, text_validator(_read_time_or_day), WithJsonSchema({"type": "string"})]


class SettledLocation(Location):
    """A row of the registrations, with what decides its dollars."""

    resource_id: Text | None = None
    """The Demand Resource that the registration is linked to. If blank, there is one for each zone and product."""
    lda: Lda | None = None
    """The Locational Deliverability Area (LDA). If blank, the smallest one that holds the whole zone."""
    revenue_rate: Amount | None = None
    """What the registration earns, in $/MW-day of UCAP. If blank, the Base Residual Auction price of its LDA."""
    lead_time_minutes: LeadTime | None = None
    """The notice that the registration needs: 30, 60 or 120 minutes. If blank, 30."""
    automation_exception: Flag | None = None
    """For PRD: whether PJM has excepted the registration from responding automatically."""
    customer_id: Text | None = None
    """The customer whose statement shows the location. If blank, the location is a customer of its own."""
    customer_share: Share | None = None
    """The customer's share of the revenue, such as 70%. If blank, that of its other rows, if they agree."""
    customer_charge_share: Share | None = None
    """The customer's share of the charges. If blank, the same as its share of the revenue."""


class PaiPeriod(Model):
    """A run of Performance Assessment Intervals (PAIs), as PJM declared them."""

    start: EventTime
    """When the first interval began."""
    end: EventTime
    """When the last interval ended."""
    zone: ZonesOrAll | None = None
    """The zone or zones of the emergency. If blank, the whole RTO."""


class ReserveAssignment(Model):
    """A registration's real-time assignment of reserve or regulation. Assignments at the same time are added."""

    registration_id: Text
    """The registration that held it."""
    start: EventTime
    """When it began."""
    end: EventTime
    """When it ended."""
    assigned_kw: Amount
    """Its size, in kW."""


class Substitution(Model):
    """One registration that stands in for another on one day. Give a row for each pair."""

    date: Day
    """The day of the PAIs."""
    registration_id: Text
    """The registration that could not respond."""
    substitute_id: Text
    """The registration that responded in its place."""
    named_at: TimeOrDay | None = None
    """When the substitute was named to PJM. The date is enough."""


class Election(Model):
    """An event that was not a PAI, which the CSP elects in place of the test."""

    event_id: Text
    """The event, as in the events."""
    zone: ZonesOrAll | None = None
    """The zone or zones for which it is elected. If blank, all that it called."""
    lead_time_minutes: LeadTime | None = None
    """The lead time of the registrations for which it is elected. If blank, all."""
    product: Annotated[str, OneOf("settle.elected_product")] | None = None
    """The product for which it is elected: capacity_performance or summer_period. If blank, both."""


@dataclass(frozen=True)
class GivenPrices:
    """The market's figures that the user gave, each in place of the rulebook's. Net CONE is in the `Portfolio`."""

    auction_prices: dict[str | None, Fraction] = field(default_factory=dict)
    """In $/MW-day, by LDA. The price under `None` is for every LDA that has none of its own here."""
    zonal_prices: dict[str | None, Fraction] = field(default_factory=dict)
    """For PRD: the Final Zonal Capacity Price in $/MW-day, by zone. `None` is for every other zone."""
    scaling_factors: dict[str | None, Fraction] = field(default_factory=dict)
    """For PRD: the Final Zonal RPM Scaling Factor, in the same way. The rulebook has none."""
    elcc: Fraction | None = None
    fpr: Fraction | None = None
    bonus_rate: Fraction | None = None
    """In $/MWh."""


@dataclass(frozen=True)
class FiveMinuteReadings:
    """kW by location, where a meter records every five minutes or more often.

    These series count five-minute intervals from 1970 where others count hours.
    """

    load: HourlySeries = field(default_factory=HourlySeries.empty)
    output: HourlySeries = field(default_factory=HourlySeries.empty)


@dataclass(frozen=True)
class Season:
    """Everything that one settlement is given.

    Each frame has the columns of its model above, and `place`, which names the row's file and line.
    """

    portfolio: Portfolio
    """Its registrations have the columns of `SettledLocation`."""
    pai: pd.DataFrame
    reserves: pd.DataFrame
    substitutes: pd.DataFrame
    elections: pd.DataFrame
    five_minutes: FiveMinuteReadings = field(default_factory=FiveMinuteReadings)
    prices: GivenPrices = field(default_factory=GivenPrices)
    delivery_year: int | None = None
    """The year in which it begins. If None, it is that of the events and PAIs."""
    customer_share: Fraction | None = None
    """The share of every customer whose rows give none."""
