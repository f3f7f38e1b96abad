"""The model of revisions 20 and 22: three daily regressions, for the peak, the coincident peak and energy.

Its variables are those of revision 22's Exhibit 1. Section 3.2 of that revision sets the tests of a load adjustment.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import records
from loadrules.core.models import Code, Day, Explanation, Model
from loadrules.forecast.days import cell_durations
from loadrules.forecast.model import ENERGY_ROW, PEAK_ROW, Factors, TimeCurve
from loadrules.forecast.regression import ZoneFit, ZoneHistory, fit_load_trend, ordinary_fit
from loadrules.grid.zones import Area

_SHIFT_TESTS = ("is_explained", "is_significant", "has_its_sign", "is_discernible", "improves_fit", "shift_kept")
_Shifts = Mapping[str, Mapping[str, Any]]
"""Rows of `LoadShift`, by the name of the variable that stands for each."""


class LoadShift(Model):
    """A sudden and lasting change in a zone's load, which the manual calls a load adjustment."""

    zone: Area
    first_day: Day
    """The first day at the new level."""
    direction: Annotated[Literal["up", "down"], Code]
    """Which way the load is expected to have moved."""
    explanation: Explanation | None = None
    """What caused it. A shift with no explanation is left out of the model."""


def daily_load(hourly_load: Floats, days: pd.DatetimeIndex, rto_peak_rows: "pd.Series[int]") -> Floats:
    """The daily model's rows, of shape (3, days), from MW of shape (hours, days).

    `rto_peak_rows` gives by date the row of the RTO's peak hour. A day that it lacks has no coincident peak, and a
    day that lacks an hour of load has no peak and no energy.
    """
    peak_rows = rto_peak_rows.reindex(days).to_numpy(dtype=np.int64, na_value=-1)
    peak_mw = hourly_load.max(axis=0)
    coincident_peak_mw = np.where(peak_rows < 0, np.nan, hourly_load[peak_rows, np.arange(len(days))])
    energy_mwh = (hourly_load * cell_durations(days)).sum(axis=0)
    return np.stack([peak_mw, coincident_peak_mw, energy_mwh])


def fit(history: ZoneHistory) -> ZoneFit:
    """Fit a history whose load is from `daily_load`. Only the shifts that pass all their tests stay in the model."""
    rules = history.rules
    history = history.latest(rules.as_int("daily_history_years"))
    shifts = {f"LA_{shift['first_day']:%Y-%m-%d}": shift for shift in records(history.shifts)}
    with_all_shifts = _fit_with_shifts(history, shifts)
    if not shifts:
        return with_all_shifts

    facts = rules.table_from_rows("shift", [_shift_facts(with_all_shifts, shifts, name) for name in shifts])
    tested = rules.evaluate(facts, *_SHIFT_TESTS)
    rules.run_checks(tested)
    kept_shifts = {name: shifts[name] for name in tested["variable"][tested["shift_kept"]]}
    report = tested.frame[["zone", "variable", "shift_mw", "shift_t", *_SHIFT_TESTS]]
    return _fit_with_shifts(history, kept_shifts)._replace(tables={"shifts": report})


def _fit_with_shifts(history: ZoneHistory, shifts: _Shifts) -> ZoneFit:
    rules = history.rules
    regressors: dict[str, Factors] = {name: (name,) for name in rules.as_shape("daily_calendar", list[str])}
    curves = {}
    for name, shift in shifts.items():
        first_day = shift["first_day"].date()
        regressors[name] = (name,)
        curves[name] = TimeCurve(points={first_day - timedelta(days=1): 0, first_day: 1})
    for name, factors in rules.as_shape("daily_weather", dict[str, list[str]]).items():
        regressors[name] = tuple(factors)

    if history.indexes:
        curves |= history.indexes
    else:
        # With no economic drivers, the trend of the zone's energy stands in for the economic index.
        flat_economy = {"economy": TimeCurve.constant(1, history.days[0].date())}
        energy_history = replace(history, load=history.load[ENERGY_ROW:])
        energy_matrix = history.design_matrix(regressors, curves | flat_economy)[ENERGY_ROW:]
        curves["economy"] = fit_load_trend(energy_history, energy_matrix)
    return ordinary_fit(history, regressors, curves, history.design_matrix(regressors, curves))


def _shift_facts(with_all_shifts: ZoneFit, shifts: _Shifts, name: str) -> dict[str, Any]:
    """A row of the subject `shift`. It compares the peak's regression with and without that one shift."""
    history = with_all_shifts.history
    other_shifts = {other: shift for other, shift in shifts.items() if other != name}
    without_this_shift = _fit_with_shifts(history, other_shifts)
    column = list(with_all_shifts.regressors).index(name)
    shift_mw = with_all_shifts.coefficients[PEAK_ROW, column]
    standard_error_mw = with_all_shifts.standard_errors[PEAK_ROW, column]
    figures = {
        "shift_mw": shift_mw,
        "shift_t": shift_mw / standard_error_mw if standard_error_mw else np.nan,
        "metered_peak_mw": np.nanmax(history.load[PEAK_ROW]),
        "error_with_mw": _root_mean_square(with_all_shifts.residuals[PEAK_ROW]),
        "error_without_mw": _root_mean_square(without_this_shift.residuals[PEAK_ROW]),
    }
    return {
        "zone": history.zone,
        "variable": name,
        "explanation": shifts[name]["explanation"],
        "expects_rise": shifts[name]["direction"] == "up",
        **dict(zip(figures, Exact.from_floats(list(figures.values()), 3), strict=True)),
    }


def _root_mean_square(errors: Floats) -> float:
    return float(np.sqrt(np.nanmean(errors**2)))
