"""Schedules planned maintenance, by the levelized reserves or levelized risk option (Manual 20, section 3.3)."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from loadrules.calculators.adequacy.fleet import Fleet
from loadrules.calculators.adequacy.outages import OutageTable
from loadrules.core.errors import InputError
from loadrules.core.exact import Floats, Mask

# The fleet's tail is measured between the outages of these two probabilities, on a table of about this many steps.
_NEAR_TAIL_PROBABILITY = 1e-2
_FAR_TAIL_PROBABILITY = 1e-5
_FALL_ACROSS_TAIL = 1e3
_TAIL_TABLE_STEPS = 20_000
_FINEST_TAIL_STEP_MW = 0.1


def schedule_maintenance(fleet: Fleet, weekly_peaks_mw: Floats, levelling: str, is_closed: Mask) -> Mask:
    """Which modelled unit is out in which week, as an array of units by weeks.

    Units with a start week of their own are placed first. The others follow, from the most MW-weeks to the fewest,
    each in the run of weeks where the lowest reserve is highest. No unit may be out in a week that `is_closed`.
    """
    week_count = len(weekly_peaks_mw)
    is_out = np.zeros((len(fleet.modelled), week_count), dtype=bool)
    if levelling == "none":
        return is_out

    durations = fleet.floats("planned_weeks").astype(int)
    sizes_mw = _load_carrying_mw(fleet) if levelling == "risk" else fleet.floats("model_mw")
    fixed_starts = fleet.modelled["maintenance_start_week"].to_numpy(dtype=np.int64, na_value=0) - 1
    is_free = fixed_starts < 0
    places = fleet.modelled["place"].tolist()

    # A week's burden is its peak plus the capacity that is out. The higher it is, the lower the reserve.
    burden_mw = np.where(is_closed, np.inf, weekly_peaks_mw)
    for unit in np.lexsort((-sizes_mw * durations, is_free)):  # lexsort's last key comes first
        duration = durations[unit]
        if not duration:
            continue
        start = _best_start(burden_mw, duration, places[unit]) if is_free[unit] else fixed_starts[unit]
        weeks_out = np.arange(start, start + duration) % week_count  # a late start runs on into the first weeks
        if is_closed[weeks_out].any():
            fix = "Move maintenance_start_week. Week 1 begins on 1 June."
            raise InputError.at(places[unit], "Its maintenance falls in summer.", fix)
        is_out[unit, weeks_out] = True
        burden_mw[weeks_out] += sizes_mw[unit]
    return is_out


def _best_start(burden_mw: Floats, duration: int, place: str) -> int:
    """The first week of the run of `duration` weeks whose highest burden is lowest."""
    if duration <= len(burden_mw):
        worst_burden_mw = sliding_window_view(burden_mw, duration).max(axis=1)
        if not np.isinf(worst_burden_mw.min()):
            return int(worst_burden_mw.argmin())
    raise InputError.at(place, f"Its {duration} weeks of maintenance fit nowhere.", "Shorten them, or give more load.")


def _load_carrying_mw(fleet: Fleet) -> Floats:
    """The load that each unit lets the fleet add at the same risk. It is less for a unit that often fails.

    The manual gives no formula. This is Garver's, -m ln(rate + (1 - rate) exp(-MW / m)), in which m is the MW over
    which the fleet's risk falls by a factor of e.
    """
    ratings_mw = fleet.floats("model_mw")
    rates = fleet.floats("model_rate")
    step_mw = max(ratings_mw.sum() / _TAIL_TABLE_STEPS, _FINEST_TAIL_STEP_MW)
    table = OutageTable.of(fleet.generating_units(), step_mw)
    near_step = int(np.argmax(table.at_least < _NEAR_TAIL_PROBABILITY))
    far_step = int(np.argmax(table.at_least < _FAR_TAIL_PROBABILITY))
    slope_mw = max(far_step - near_step, 1) * step_mw / math.log(_FALL_ACROSS_TAIL)

    risk_ratios = rates + (1 - rates) * np.exp(-ratings_mw / slope_mw)
    risk_ratios = np.maximum(risk_ratios, 1e-300)  # a large unit that never fails gives 0, which has no logarithm
    load_carrying_mw: Floats = -slope_mw * np.log(risk_ratios)
    return load_carrying_mw
