"""The loads of some locations around one event, and at the same clock hours on the days before it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.core import integers
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.core.integers import Ints
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.clock import HOUR, Hours
from loadrules.grid.series import HourlySeries

_HEADROOM = 10**6
"""Sums of loads, times the counts and shares that compare them, stay within this multiple of a load."""


class Cube(NamedTuple):
    """Loads by location, days before the event, and hour, as whole multiples of `1 / den` kW."""

    num: Ints
    known: Mask
    den: int

    def floats(self) -> Floats:
        return np.where(self.known, (self.num / self.den).astype(np.float64), np.nan)


@dataclass(frozen=True)
class Estimate:
    kw: Exact
    """The first location's hours, then the second's, and so on."""
    facts: dict[str, Any] = field(default_factory=dict)
    """What the rules and the letter need to know of it, for each location. Only the event day has any."""
    statistics: pd.DataFrame | None = None

    @classmethod
    def of(cls, num: Ints, den: Ints | int, known: Mask, facts: dict[str, Any] | None = None) -> "Estimate":
        shared = den if isinstance(den, int) else np.broadcast_to(den, num.shape).ravel()
        return cls(Exact(num.ravel(), shared, ~known.ravel()), facts or {})


@dataclass(frozen=True)
class Records:
    """What is known of every location."""

    meter: HourlySeries
    temperature: HourlySeries
    event_hours: HourlySeries
    event_days: HourlySeries
    """Keyed by each day's first hour."""

    @classmethod
    def of(cls, meter: HourlySeries, temperature: HourlySeries, hours: pd.DataFrame) -> "Records":
        ones, keys = Exact.full(1, len(hours)), hours["location_id"]
        midnights = clock.at(clock.days(hours["hour"]))
        return cls(meter, temperature, *(HourlySeries.of_means(keys, h, ones) for h in (hours["hour"], midnights)))

    def only(self, locations: Any) -> "Records":
        return Records(
            self.meter.only(locations),
            self.temperature,
            self.event_hours.only(locations),
            self.event_days.only(locations),
        )


@dataclass(frozen=True)
class History:
    rules: Rules
    records: Records
    sites: pd.DataFrame
    """Responses that share a start, an end and a lead time."""

    @property
    def locations(self) -> "pd.Series[str]":
        return self.sites["location_id"]

    @property
    def start(self) -> int:
        return int(self.sites["start"].iloc[0])

    @cached_property
    def hours(self) -> Hours:
        return np.arange(self.start // HOUR, -(-int(self.sites["end"].iloc[0]) // HOUR))

    @property
    def first_disturbed(self) -> int:
        """The first hour that does not end by notification."""
        return int((self.start - 60 * self.sites["lead_minutes"].iloc[0]) // HOUR)

    @property
    def first_recovered(self) -> int:
        return int(self.hours[-1]) + 1 + self.rules.count("same_day_hours_skipped", least=0)

    def days(self, depth: int) -> pd.DatetimeIndex:
        """The event's day, and `depth` days before it."""
        return pd.DatetimeIndex(clock.days(self.hours)[0] - pd.to_timedelta(np.arange(depth + 1), unit="D"))

    def present(self, series: HourlySeries, hours: Hours) -> Mask:
        return ~series.across(self.locations, hours).missing.reshape(len(self.sites), *hours.shape)

    def event_days(self, depth: int) -> Mask:
        return self.present(self.records.event_days, clock.at(self.days(depth)))

    def whole_days(self, depth: int, series: HourlySeries | None = None) -> Mask:
        """Which days have meter data for every hour."""
        days = self.days(depth)[::-1]
        hours = clock.of_days(days[0], len(days))
        return np.logical_and.reduceat(
            self.present(series or self.records.meter, hours), clock.at(days) - hours[0], axis=1
        )[:, ::-1]

    def as_load(self, metered: Exact) -> Exact:
        return Exact.of(self.rules.apply(pd.DataFrame({"metered_kw": metered}), "load_kw")["load_kw"])

    def cube(self, hours: Hours, depth: int) -> Cube:
        shifted = clock.on_earlier_days(hours, depth)
        loads = self.as_load(self.records.meter.across(self.locations, shifted)).shared(math.inf)
        shape = (len(self.sites), *shifted.shape)
        num = integers.roomy(np.where(loads.missing, 0, loads.num), _HEADROOM)
        return Cube(num.reshape(shape), ~loads.missing.reshape(shape), int(loads.den[0]))
