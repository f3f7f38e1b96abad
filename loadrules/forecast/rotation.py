"""The weather rotation: every weather year, moved by some days each way, under every forecast year.

A model is a few terms, each a calendar side times a weather side. So the calendar is worked out once for each forecast
year, the weather once for each weather year, and a scenario costs a few multiplications for each hour.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.days import HOURS, LEAP_DAY, LEAP_YEAR, MONTH_STARTS, calendar_variables, durations, year_of
from loadrules.forecast.model import ZoneModel, separate, total
from loadrules.forecast.weather import Variables

DAYS = len(LEAP_YEAR)
Indices = NDArray[np.intp]


class Layer(NamedTuple):
    """MW added to a zone's load: the product of the two."""

    name: str
    calendar: Floats
    """By hour (or alike for all) and forecast day."""
    weather: Floats | None = None
    """By hour and each day of the zone's weather."""


class Zone(NamedTuple):
    """A zone's model and layers, ready for any scenario."""

    base: Floats
    """Years by hours by days."""
    calendar: list[Floats]
    """For each term: years by hours (or alike for all) by days."""
    weather: list[Floats]
    """For each term: weather years by hours by the 365 days."""


def rotation(shift: int) -> Indices:
    """For each column of a forecast year, the day of the 365 whose weather it gets."""
    days = (np.arange(DAYS - 1) + shift) % (DAYS - 1)
    return np.insert(days, LEAP_DAY, days[LEAP_DAY - 1])


@dataclass
class Simulation:
    rules: Rules
    years: Sequence[pd.DatetimeIndex]
    """The date of each column of each forecast year."""
    weather_years: Sequence[pd.DatetimeIndex]
    """Likewise, for the weather."""
    zones: dict[str, Zone] = field(default_factory=dict)
    layers: dict[tuple[str, int], tuple[str, Floats, Floats | None]] = field(default_factory=dict)

    @classmethod
    def of(cls, rules: Rules, years: Iterable[int], weather_years: Iterable[int]) -> "Simulation":
        return cls(rules, [year_of(year) for year in years], [year_of(year) for year in weather_years])

    @cached_property
    def days(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(np.concatenate(self.years))

    @cached_property
    def calendar(self) -> dict[str, Floats]:
        return calendar_variables(self.rules, self.days)

    @cached_property
    def durations(self) -> Floats:
        return np.stack([durations(days) for days in self.years])

    @cached_property
    def shifts(self) -> list[int]:
        """In the supplement's order, A to M."""
        most = self.rules.count("rotation_days", 0, 12)
        return [*range(most + 1), *range(-1, -most - 1, -1)]

    @property
    def names(self) -> list[str]:
        """Each scenario's, such as A1995."""
        return [f"{chr(ord('A') + n)}{days[0].year}" for days in self.weather_years for n in range(len(self.shifts))]

    def add(self, name: str, model: ZoneModel, weather: Variables, layers: Iterable[Layer] = ()) -> None:
        calendar = model.calendar(self.calendar, self.days)
        past = pd.DatetimeIndex(np.concatenate([days.delete(LEAP_DAY) for days in self.weather_years]))

        def by_year(values: Floats, days: int, count: int) -> Floats:
            whole = np.broadcast_to(values, (len(np.atleast_2d(values)), count * days))
            return np.ascontiguousarray(whole.reshape(-1, count, days).transpose(1, 0, 2))

        def ahead(values: Floats) -> Floats:
            return by_year(values, DAYS, len(self.years))

        def behind(values: Floats) -> Floats:
            return by_year(values, DAYS - 1, len(self.weather_years))

        parts, terms = separate(model, calendar.__contains__)
        base = ahead(total(parts, calendar.__getitem__) + np.zeros((model.rows, 1)))
        sides = [
            (
                ahead(total(term.calendar, calendar.__getitem__)),
                behind(total(term.weather, lambda n: weather.on(n, past))),
            )
            for term in terms
        ]
        for number, layer in enumerate(layers):
            if model.rows != HOURS:
                highest, hours = layer.calendar.max(axis=0), np.hstack(list(self.durations))
                layer = Layer(layer.name, np.stack([highest, highest, (layer.calendar * hours).sum(axis=0)]))
            own = None if layer.weather is None else behind(layer.weather[:, weather.days.get_indexer(past)])
            self.layers[name, number] = (layer.name, ahead(layer.calendar), own)
            if own is None:
                base = base + ahead(layer.calendar)
            else:
                sides.append((ahead(layer.calendar), own))
        self.zones[name] = Zone(base, [side for side, _ in sides], [side for _, side in sides])

    def loads(self, scenario: int) -> Floats:
        """Zones by years by hours by days."""
        year, shift = divmod(scenario, len(self.shifts))
        return scenario_loads(list(self.zones.values()), year, self.shifts[shift])

    def layers_at(self, hours: Indices, days: Indices) -> Iterable[tuple[str, str, Floats]]:
        """Each zone's layers' mean MW in each year, at an hour and day that are given for each scenario and year."""
        scenario, years = np.arange(len(hours))[:, None], np.arange(len(self.years))
        past = np.array([rotation(shift) for shift in self.shifts])[scenario % len(self.shifts), days]
        for (zone, _), (name, calendar, weather) in self.layers.items():
            values = calendar[years, hours % calendar.shape[1], days]
            if weather is not None:
                values = values * weather[scenario // len(self.shifts), hours, past]
            yield zone, name, values.mean(axis=0)


def scenario_loads(zones: Sequence[Zone], weather_year: int, shift: int) -> Floats:
    loads, days = np.stack([zone.base for zone in zones]), rotation(shift)
    part = np.empty_like(loads[0])
    for load, zone in zip(loads, zones, strict=True):
        for calendar, weather in zip(zone.calendar, zone.weather, strict=True):
            load += np.multiply(calendar, weather[weather_year].take(days, axis=1), out=part)
    return loads


def coincident(loads: Floats) -> Floats:
    """The rows that may be added across zones: every hour, or the daily model's coincident peak."""
    return loads if loads.shape[-2] == HOURS else loads[..., 1:2, :]


def summarize(loads: Floats, lengths: Floats, areas: Mapping[str, Sequence[int]]) -> dict[str, Floats]:
    """What is kept of one scenario. Each array's last two axes are year and month.

    `peak` and `mwh` are each zone's. For each area, which lists its zones: `peak`, with its `hour` and `day`; its
    zones' loads at that peak (`share`); and the highest of their loads at its daily peaks (`highest`).
    """
    if loads.shape[2] == HOURS:
        peaks, mwh = loads.max(axis=2), np.einsum("zyhd,yhd->zyd", loads, lengths)
    else:
        peaks, mwh = loads[:, :, 0], loads[:, :, 2] * lengths.any(axis=1)
    kept = {"peak": np.maximum.reduceat(peaks, MONTH_STARTS, axis=2), "mwh": np.add.reduceat(mwh, MONTH_STARTS, axis=2)}
    loads = coincident(loads)
    years = np.arange(loads.shape[1])[:, None]
    for area, members in areas.items():
        whole = loads[members[0]].copy()
        for member in members[1:]:
            whole += loads[member]
        hours = whole.argmax(axis=1)
        cells = ((years * loads.shape[2] + hours) * DAYS + np.arange(DAYS)).ravel()
        daily = np.stack([loads[member].take(cells).reshape(hours.shape) for member in members])
        months = np.split(daily.sum(axis=0), MONTH_STARTS[1:], axis=1)
        days = np.column_stack([month.argmax(axis=1) for month in months]) + MONTH_STARTS
        kept |= {
            f"{area}/peak": daily[:, years, days].sum(axis=0),
            f"{area}/share": daily[:, years, days],
            f"{area}/highest": np.maximum.reduceat(daily, MONTH_STARTS, axis=2),
            f"{area}/hour": hours[years, days],
            f"{area}/day": days,
        }
    return kept


def _weather_year(
    shared: tuple[list[Zone], list[int], Floats, dict[str, list[int]]], weather: list[list[Floats]]
) -> list[dict[str, Floats]]:
    zones, shifts, lengths, areas = shared
    zones = [zone._replace(weather=own) for zone, own in zip(zones, weather, strict=True)]
    return [summarize(scenario_loads(zones, 0, shift), lengths, areas) for shift in shifts]


def simulate(simulation: Simulation, areas: Mapping[str, Sequence[str]], doing: str = "") -> dict[str, Floats]:
    """The arrays of `summarize`, each with the scenario as its first axis."""
    order = list(simulation.zones)
    members = {area: [order.index(zone) for zone in zones] for area, zones in areas.items()}
    zones, years, run = list(simulation.zones.values()), range(len(simulation.weather_years)), simulation.rules.context
    shared = ([zone._replace(weather=[]) for zone in zones], simulation.shifts, simulation.durations, members)
    spread = run.spread(
        _weather_year, shared, ([[side[year : year + 1] for side in zone.weather] for zone in zones] for year in years)
    )
    found = [kept for _, own in zip(run.track(years, doing) if doing else years, spread, strict=True) for kept in own]
    return {name: np.stack([kept.pop(name) for kept in found]) for name in list(found[0])}
