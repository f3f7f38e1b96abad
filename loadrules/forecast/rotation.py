"""The weather rotation: every weather year, moved by some days each way, under every forecast year.

This is the supplement's "Simulation". A model is a few terms, each a calendar side times a weather side (see `terms`).
So the calendar is worked out once for each forecast year, the weather once for each weather year, and a scenario costs
only a few multiplications for each hour.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from string import ascii_uppercase
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.days import HOURS, LEAP_DAY, SIMULATED_DAYS, cell_durations, simulated_days
from loadrules.forecast.model import COINCIDENT_PEAK_ROW, ZoneModel
from loadrules.forecast.terms import separate, weighted_sum
from loadrules.forecast.weather_variables import WeatherVariables

WEATHER_DAYS = SIMULATED_DAYS - 1
"""A weather year's 29 February is left out."""
Positions = NDArray[np.intp]


class LoadLayer(NamedTuple):
    """MW that are added to a zone's load: `calendar` times `weather`. A layer that lowers the load is negative."""

    name: str
    """One of `layers.LAYER_NAMES`."""
    calendar: Floats
    """Shape (hours, days), or (days,) if all hours are alike. The days are those that it was made for."""
    weather: Floats | None = None
    """Shape (hours, days), for every day of the zone's weather. None if the weather plays no part."""


class SimulatedZone(NamedTuple):
    """A zone's model and layers, ready for any scenario. Its load is `base`, plus each term's two sides multiplied."""

    base: Floats
    """The load that needs no weather. Shape (years, rows, 366)."""
    calendar_sides: list[Floats]
    """One for each term. Shape (years, rows or 1, 366)."""
    weather_sides: list[Floats]
    """One for each term. Shape (weather years, rows or 1, 365)."""


class LayerContribution(NamedTuple):
    zone: str
    layer_name: str
    mw: Floats
    """The mean over the scenarios. Shape (years,)."""


class _SimulatedLayer(NamedTuple):
    """A layer in the shapes of `SimulatedZone`. It is kept so that its own part of a peak can be reported."""

    zone: str
    name: str
    calendar_side: Floats
    weather_side: Floats | None


def rotated_days(shift: int) -> Positions:
    """For each of a forecast year's 366 columns, which of a weather year's 365 days it gets.

    The weather wraps round within its own year, and 29 February takes the weather of the 28th.
    """
    days = (np.arange(WEATHER_DAYS) + shift) % WEATHER_DAYS
    return np.insert(days, LEAP_DAY, days[LEAP_DAY - 1])


def scenario_loads(zones: Sequence[SimulatedZone], weather_year: int, shift: int) -> Floats:
    """The load in one scenario. Shape (zones, years, rows, 366). `weather_year` is a position, counted from 0."""
    loads = np.stack([zone.base for zone in zones])
    weather_days = rotated_days(shift)
    # A forecast spends most of its time in this loop, so every product is written into the same array.
    term_load = np.empty_like(loads[0])
    for zone_load, zone in zip(loads, zones, strict=True):
        for calendar_side, weather_side in zip(zone.calendar_sides, zone.weather_sides, strict=True):
            np.multiply(calendar_side, weather_side[weather_year].take(weather_days, axis=1), out=term_load)
            zone_load += term_load
    return loads


def coincident_rows(loads: Floats) -> Floats:
    """Of loads of shape (..., rows, days), the rows that may be added across zones.

    Those are all the hours, or the daily model's coincident peak alone.
    """
    if loads.shape[-2] == HOURS:
        return loads
    return loads[..., COINCIDENT_PEAK_ROW : COINCIDENT_PEAK_ROW + 1, :]


class Simulation:
    """Some zones' models and layers, under some forecast years and weather years.

    Scenarios are numbered from 0: all the shifts of the first weather year, then those of the next, and so on.
    """

    def __init__(
        self, rules: Rules, forecast_years: Sequence[pd.DatetimeIndex], weather_years: Sequence[pd.DatetimeIndex]
    ) -> None:
        """Each year is given as the dates of its 366 columns."""
        self.rules = rules
        self.forecast_years = forecast_years
        self.weather_years = weather_years
        self.zones: dict[str, SimulatedZone] = {}
        self._layers: list[_SimulatedLayer] = []

    @classmethod
    def of_calendar_years(cls, rules: Rules, forecast_years: Iterable[int], weather_years: Iterable[int]) -> Self:
        forecast_days = [simulated_days(year) for year in forecast_years]
        weather_days = [simulated_days(year) for year in weather_years]
        return cls(rules, forecast_days, weather_days)

    @cached_property
    def days(self) -> pd.DatetimeIndex:
        """The dates of all the forecast years' columns, end to end."""
        return pd.DatetimeIndex(np.concatenate(self.forecast_years))

    @cached_property
    def durations(self) -> Floats:
        """How many hours each cell counts for. Shape (years, hours, 366)."""
        return np.stack([cell_durations(days) for days in self.forecast_years])

    @cached_property
    def shifts(self) -> list[int]:
        """The days by which the weather is moved, in the order of the supplement's scenarios A to M."""
        most_days = self.rules.as_int("rotation_days")
        forward = range(1, most_days + 1)
        return [0, *forward, *(-days for days in forward)]

    @property
    def scenario_names(self) -> list[str]:
        """The shift's letter and the weather year, such as A1995."""
        names = []
        for days in self.weather_years:
            names += [f"{letter}{days[0].year}" for letter in ascii_uppercase[: len(self.shifts)]]
        return names

    def add_zone(
        self, zone: str, model: ZoneModel, weather: WeatherVariables, layers: Iterable[LoadLayer] = ()
    ) -> None:
        """Work out both sides of each of a zone's terms. The layers must have been made for `self.days`."""
        calendar = model.with_curves(self._calendar, self.days)
        separated = separate(model, calendar)
        every_row = np.zeros((model.row_count, 1))
        base = self._by_forecast_year(weighted_sum(separated.calendar_only, calendar.__getitem__) + every_row)
        calendar_sides = []
        weather_sides = []
        for term in separated.terms:
            calendar_side = weighted_sum(term.calendar, calendar.__getitem__)
            weather_side = weighted_sum(term.weather, lambda name: weather.on(name, self._weather_days))
            calendar_sides.append(self._by_forecast_year(calendar_side))
            weather_sides.append(self._by_weather_year(weather_side))

        for layer in layers:
            simulated = self._simulated_layer(zone, layer, model, weather)
            self._layers.append(simulated)
            if simulated.weather_side is None:
                base = base + simulated.calendar_side
            else:
                calendar_sides.append(simulated.calendar_side)
                weather_sides.append(simulated.weather_side)
        self.zones[zone] = SimulatedZone(base, calendar_sides, weather_sides)

    def loads(self, scenario: int) -> Floats:
        """The load in one scenario. Shape (zones, years, rows, 366)."""
        weather_year, shift_number = divmod(scenario, len(self.shifts))
        return scenario_loads(list(self.zones.values()), weather_year, self.shifts[shift_number])

    def layer_contributions(self, rows: Positions, columns: Positions) -> Iterator[LayerContribution]:
        """Each layer's MW in one chosen cell of each scenario and year. Both arrays have shape (scenarios, years)."""
        scenarios = np.arange(len(rows))[:, None]
        weather_years, shift_numbers = np.divmod(scenarios, len(self.shifts))
        weather_days = np.array([rotated_days(shift) for shift in self.shifts])[shift_numbers, columns]
        years = np.arange(len(self.forecast_years))
        for layer in self._layers:
            # A calendar side that is alike in all hours has only row 0, which the remainder picks.
            mw = layer.calendar_side[years, rows % layer.calendar_side.shape[1], columns]
            if layer.weather_side is not None:
                mw = mw * layer.weather_side[weather_years, rows, weather_days]
            yield LayerContribution(layer.zone, layer.name, mw.mean(axis=0))

    @cached_property
    def _calendar(self) -> dict[str, Floats]:
        return calendar_variables(self.rules, self.days)

    @cached_property
    def _weather_days(self) -> pd.DatetimeIndex:
        """The dates of all the weather years, end to end, 365 for each."""
        return pd.DatetimeIndex(np.concatenate([days.delete(LEAP_DAY) for days in self.weather_years]))

    def _simulated_layer(
        self, zone: str, layer: LoadLayer, model: ZoneModel, weather: WeatherVariables
    ) -> _SimulatedLayer:
        calendar = layer.calendar
        if model.row_count != HOURS:
            # The daily model has no hours. The layer's highest hour is added to both peaks, and its MWh to energy.
            highest_mw = calendar.max(axis=0)
            mwh = (calendar * np.hstack(list(self.durations))).sum(axis=0)
            calendar = np.stack([highest_mw, highest_mw, mwh])
        weather_side = None
        if layer.weather is not None:
            weather_side = self._by_weather_year(layer.weather[:, weather.days.get_indexer(self._weather_days)])
        return _SimulatedLayer(zone, layer.name, self._by_forecast_year(calendar), weather_side)

    def _by_forecast_year(self, values: Floats) -> Floats:
        return _split_into_years(values, len(self.forecast_years), SIMULATED_DAYS)

    def _by_weather_year(self, values: Floats) -> Floats:
        return _split_into_years(values, len(self.weather_years), WEATHER_DAYS)


def _split_into_years(values: Floats, year_count: int, days_per_year: int) -> Floats:
    """From values for the years end to end, to shape (years, rows or 1, days), with each year together in memory."""
    row_count = len(np.atleast_2d(values))
    end_to_end = np.broadcast_to(values, (row_count, year_count * days_per_year))
    return np.ascontiguousarray(end_to_end.reshape(row_count, year_count, days_per_year).transpose(1, 0, 2))
