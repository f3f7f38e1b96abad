"""Estimates the readings that a sampled meter lacks (Manual 19, Attachment C, Data Validation and Estimation).

Every frame here is a grid of kW in floats, with a row for each interval, indexed by its local start, and a column for
each home. NaN is a gap.
"""

import numpy as np
import pandas as pd

from loadrules.core.exact import Floats
from loadrules.grid import calendar, clock

ESTIMATE_PLACES = 6
"""The decimal places to which an estimate is rounded, which in kW is a milliwatt."""


def interpolate_short_gaps(good_kw: pd.DataFrame, interval_seconds: int, longest_gap: int) -> pd.DataFrame:
    """Draw a straight line across each gap of up to `longest_gap` intervals. Other gaps stay."""
    # The grid leaves out days that have no data, so distances are measured by the clock and not in rows.
    interval_numbers = clock.epoch_seconds(good_kw.index) // interval_seconds
    this_interval = np.broadcast_to(interval_numbers[:, None], good_kw.shape)
    good_intervals = pd.DataFrame(this_interval, good_kw.index, good_kw.columns).where(good_kw.notna())
    interval_before = good_intervals.ffill()
    interval_after = good_intervals.bfill()
    is_short_gap = interval_after - interval_before - 1 <= longest_gap

    # The rise across the gap, then the part of it reached by this interval, then the reading before the gap plus that.
    # The steps share one name so that each frees the last, since a grid of one-minute data is large.
    line_kw = good_kw.bfill() - good_kw.ffill()
    line_kw = line_kw * (this_interval - interval_before) / (interval_after - interval_before)
    line_kw = (good_kw.ffill() + line_kw).round(ESTIMATE_PLACES)
    return good_kw.fillna(line_kw.where(is_short_gap))


def fill_from_like_days(
    gappy_kw: pd.DataFrame, good_kw: pd.DataFrame, event_days: pd.DatetimeIndex, like_days: int
) -> pd.DataFrame:
    """Fill each gap of `gappy_kw` with the mean of the home's good readings at that clock time on like days.

    A like day is of the same type (weekday, Saturday, or Sunday and holiday) and has no event. The nearest `like_days`
    of them with a reading in `good_kw` are used, so that no estimate rests on another. With none, the gap stays.
    """
    days = clock.dates(good_kw.index)
    times_of_day = pd.DatetimeIndex(good_kw.index).tz_localize(None) - days
    # Intervals get the same number when they have the same clock time and the same type of day.
    slot_numbers, _ = pd.MultiIndex.from_arrays([times_of_day, calendar.day_types(days)]).factorize()
    has_no_event = ~days.isin(event_days)

    good_values = good_kw.to_numpy()
    filled = gappy_kw.to_numpy(copy=True)
    for row in np.flatnonzero(np.isnan(filled).any(axis=1)).tolist():
        like_rows = np.flatnonzero((slot_numbers == slot_numbers[row]) & has_no_event)
        nearest_first = like_rows[np.argsort(np.abs(like_rows - row), kind="stable")]
        estimates = _mean_of_first_readings(good_values[nearest_first], like_days).round(ESTIMATE_PLACES)
        filled[row] = np.where(np.isnan(filled[row]), estimates, filled[row])
    return pd.DataFrame(filled, good_kw.index, good_kw.columns)


def _mean_of_first_readings(kw: Floats, how_many: int) -> Floats:
    """For each column of a (days, homes) array, the mean of its first `how_many` readings. NaN if it has none."""
    has_reading = ~np.isnan(kw)
    is_used = has_reading & (has_reading.cumsum(axis=0) <= how_many)
    with np.errstate(invalid="ignore"):
        means: Floats = np.where(is_used, kw, 0).sum(axis=0) / is_used.sum(axis=0)
    return means
