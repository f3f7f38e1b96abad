"""Runs every scenario of a simulation, and keeps only each month's peaks and energy.

All the hours of all the scenarios would not fit in memory, so each scenario is reduced as soon as it is worked out.
"""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadrules.core.exact import Floats
from loadrules.core.execution import Execution
from loadrules.forecast.days import HOURS, MONTH_STARTS, SIMULATED_DAYS
from loadrules.forecast.model import ENERGY_ROW, PEAK_ROW
from loadrules.forecast.rotation import Positions, SimulatedZone, Simulation, coincident_rows, scenario_loads


class MonthlyAreaPeaks(NamedTuple):
    """The peaks of the sum of some zones, such as the RTO or an LDA. Here `zones` are the area's own."""

    peak_mw: Floats
    """Shape (years, months)."""
    zone_mw_at_peak: Floats
    """Each zone's load in the hour of that peak. Shape (zones, years, months)."""
    zone_highest_mw_at_daily_peaks: Floats
    """The highest of each zone's loads at the area's daily peaks. Shape (zones, years, months)."""
    peak_row: Positions
    """The hour of the peak, counted from 0. Shape (years, months)."""
    peak_column: Positions
    """The day of the peak, among the year's 366. Shape (years, months)."""


class MonthlyFigures(NamedTuple):
    """What is kept of one scenario. From `simulate`, every array has the scenarios as a further, first axis."""

    zone_peak_mw: Floats
    """Each zone's non-coincident peak (NCP). Shape (zones, years, months)."""
    zone_mwh: Floats
    """Shape (zones, years, months)."""
    areas: dict[str, MonthlyAreaPeaks]

    def arrays(self) -> list[NDArray[Any]]:
        return [self.zone_peak_mw, self.zone_mwh, *chain.from_iterable(self.areas.values())]


class _SharedByWeatherYears(NamedTuple):
    """What a worker needs for any weather year. On a cluster it is sent only once."""

    zones: list[SimulatedZone]
    """The zones, with `weather_sides` left empty. Those arrays are large, so each task brings only its own year's."""
    shifts: list[int]
    durations: Floats
    area_members: dict[str, list[int]]


def simulate(
    simulation: Simulation, areas: Mapping[str, Sequence[str]], execution: Execution, label: str = "Simulating"
) -> MonthlyFigures:
    """The monthly figures of every scenario. `areas` gives the zones of each area whose peaks are wanted."""
    zone_names = list(simulation.zones)
    zones = list(simulation.zones.values())
    area_members = {}
    for area, members in areas.items():
        area_members[area] = [zone_names.index(zone) for zone in members]
    shared = _SharedByWeatherYears(
        zones=[zone._replace(weather_sides=[]) for zone in zones],
        shifts=simulation.shifts,
        durations=simulation.durations,
        area_members=area_members,
    )
    tasks = []
    for weather_year in range(len(simulation.weather_years)):
        tasks.append([_weather_sides_in(zone, weather_year) for zone in zones])

    scenarios = chain.from_iterable(execution.map(_simulate_weather_year, shared, tasks, label))
    first_scenario = next(scenarios)
    # Each scenario is copied into place as it comes. Stacking them at the end would take twice the memory.
    figures = _room_for(len(simulation.scenario_names), like=first_scenario)
    for number, scenario in enumerate(chain([first_scenario], scenarios)):
        for all_scenarios, one_scenario in zip(figures.arrays(), scenario.arrays(), strict=True):
            all_scenarios[number] = one_scenario
    return figures


def _weather_sides_in(zone: SimulatedZone, weather_year: int) -> list[Floats]:
    return [side[weather_year : weather_year + 1] for side in zone.weather_sides]


def _room_for(scenario_count: int, like: MonthlyFigures) -> MonthlyFigures:
    """Unfilled arrays for that many scenarios."""

    def unfilled(array: NDArray[Any]) -> NDArray[Any]:
        return np.empty((scenario_count, *array.shape), array.dtype)

    areas = {area: MonthlyAreaPeaks._make(map(unfilled, peaks)) for area, peaks in like.areas.items()}
    return MonthlyFigures(unfilled(like.zone_peak_mw), unfilled(like.zone_mwh), areas)


def _simulate_weather_year(shared: _SharedByWeatherYears, weather_sides: list[list[Floats]]) -> list[MonthlyFigures]:
    """One worker's task: all the shifts of one weather year, whose sides are given for each zone."""
    zones = [zone._replace(weather_sides=sides) for zone, sides in zip(shared.zones, weather_sides, strict=True)]
    return [
        monthly_figures(scenario_loads(zones, weather_year=0, shift=shift), shared.durations, shared.area_members)
        for shift in shared.shifts
    ]


def monthly_figures(loads: Floats, durations: Floats, area_members: Mapping[str, Sequence[int]]) -> MonthlyFigures:
    """Reduce one scenario's loads, of shape (zones, years, rows, 366).

    `durations` has shape (years, hours, 366), and `area_members` gives the positions of each area's zones.
    """
    if loads.shape[2] == HOURS:
        daily_peak_mw = loads.max(axis=2)
        daily_mwh = np.einsum("zyhd,yhd->zyd", loads, durations)
    else:
        is_real_day = durations.any(axis=1)
        daily_peak_mw = loads[:, :, PEAK_ROW]
        daily_mwh = loads[:, :, ENERGY_ROW] * is_real_day
    return MonthlyFigures(
        zone_peak_mw=np.maximum.reduceat(daily_peak_mw, MONTH_STARTS, axis=2),
        zone_mwh=np.add.reduceat(daily_mwh, MONTH_STARTS, axis=2),
        areas={area: _area_peaks(coincident_rows(loads), members) for area, members in area_members.items()},
    )


def _area_peaks(loads: Floats, members: Sequence[int]) -> MonthlyAreaPeaks:
    """`loads` has shape (zones, years, rows, 366). Zones are taken one at a time, to spare copying them all."""
    _, year_count, row_count, _ = loads.shape
    years = np.arange(year_count)[:, None]
    area_load = loads[members[0]].copy()
    for member in members[1:]:
        area_load += loads[member]
    daily_peak_rows = area_load.argmax(axis=1)  # (years, 366)

    # Positions in a zone's flattened load are much quicker to take from than three arrays of indices.
    peak_cells = ((years * row_count + daily_peak_rows) * SIMULATED_DAYS + np.arange(SIMULATED_DAYS)).ravel()
    zone_mw_at_daily_peaks = np.stack(
        [loads[member].take(peak_cells).reshape(daily_peak_rows.shape) for member in members]
    )  # (zones, years, 366)

    daily_peaks_by_month = np.split(zone_mw_at_daily_peaks.sum(axis=0), MONTH_STARTS[1:], axis=1)
    peak_columns = np.column_stack([month.argmax(axis=1) for month in daily_peaks_by_month]) + MONTH_STARTS
    zone_mw_at_peak = zone_mw_at_daily_peaks[:, years, peak_columns]
    return MonthlyAreaPeaks(
        peak_mw=zone_mw_at_peak.sum(axis=0),
        zone_mw_at_peak=zone_mw_at_peak,
        zone_highest_mw_at_daily_peaks=np.maximum.reduceat(zone_mw_at_daily_peaks, MONTH_STARTS, axis=2),
        peak_row=daily_peak_rows[years, peak_columns],
        peak_column=peak_columns,
    )
