"""Picks out, among the readings that a figure was made from, those that are doubtful or part of a day of zeros."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.drop.schedule import EVENT_LOCATION
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import table_of
from loadrules.grid.clock import Hours
from loadrules.grid.series import Doubts, HourlySeries

SUSPECT_COLUMNS = {"event_id": "str", "location_id": "str", "hour": "int64", "doubt": "uint8", "is_zero_day": "bool"}


class HoursUsed(NamedTuple):
    """The hours of meter data that some sites' figures depend on. Both fields broadcast to (site, day, hour)."""

    hours: Hours
    is_used: Mask | bool = True
    """Which of `hours` each site used, if not all of them."""


def suspect_readings(meter: HourlySeries, sites: pd.DataFrame, used: HoursUsed | None) -> pd.DataFrame:
    """List the suspect readings that some calls used, each call's in order of time. `sites` has a row for each call.

    The columns are `SUSPECT_COLUMNS`. `doubt` is a `Doubt`, and `is_zero_day` says that the meter reads exactly 0 in
    every hour used of that day.
    """
    if used is None or (meter.doubts is None and not is_zero(meter.values).any()):
        return table_of([], SUSPECT_COLUMNS)

    site_rows = np.arange(len(sites))[:, None, None]
    site_rows, hours, is_used = np.broadcast_arrays(site_rows, used.hours, used.is_used)
    site_rows = site_rows[is_used]
    hours = hours[is_used]
    location_ids = sites["location_id"].array.take(site_rows)

    is_zero_or_unused = ~is_used
    is_zero_or_unused[is_used] = is_zero(meter.at(location_ids, hours))
    is_zero_day = np.broadcast_to(is_zero_or_unused.all(axis=2, keepdims=True), is_used.shape)[is_used]
    doubts = doubts_at(meter, location_ids, hours)

    suspects = np.flatnonzero(is_zero_day | (doubts > 0))
    suspects = suspects[np.lexsort([hours[suspects], site_rows[suspects]])]
    calls: pd.DataFrame = sites[EVENT_LOCATION].iloc[site_rows[suspects]].reset_index(drop=True)
    return calls.assign(hour=hours[suspects], doubt=doubts[suspects], is_zero_day=is_zero_day[suspects])


def is_zero(values: Any) -> Mask:
    """Whether each exact value is 0. A blank is not."""
    exact_values = Exact.of(values)
    return np.asarray((exact_values.num == 0) & ~exact_values.missing)


def doubts_at(series: HourlySeries, keys: Any, hours: Any) -> Doubts:
    """As `HourlySeries.at`, but each value's `Doubt`. An hour with no value has none."""
    if series.doubts is None:
        return np.zeros(len(hours), dtype=np.uint8)
    doubts = replace(series, values=Exact(series.doubts.astype(np.int64))).at(keys, hours)
    return np.where(doubts.missing, 0, doubts.num).astype(np.uint8)
