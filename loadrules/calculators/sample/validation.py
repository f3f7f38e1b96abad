"""Validation, editing and estimation (VEE) of a sample's readings.

Manual 19, Attachment C, Data Validation and Estimation, calls for the NAESB VEE protocol. Its checks are formulas in
`rules/sample/validation.yaml`.

A *grid* here is a frame or array with a row for each interval and a column for each sampled home, in the order of the
sample. A frame is indexed by the intervals' local starts. Its kW are floats, with NaN where there is no reading.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.sample.gaps import ESTIMATE_PLACES, fill_from_like_days, interpolate_short_gaps
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.series import IntervalSeries

_READING_PLACES = 9


class ValidatedReadings(NamedTuple):
    kw: pd.DataFrame
    """A grid of the good readings, with an estimate in place of each bad one wherever one could be made."""
    is_bad: pd.DataFrame
    """A grid of whether each reading was missing or failed a check."""
    edits: pd.DataFrame
    """A row for each reading that was rejected or estimated: `location_id`, `interval_start`, `fault`, `read_kw`,
    `method` and `estimate_kw`. The column `fault` names the check that the reading failed."""


def exact_kw(kw: Any) -> Exact:
    """A grid's floats as one exact column, row after row. Rounding to nine places takes out the floats' noise."""
    return Exact.from_floats(np.ravel(np.asarray(kw)), _READING_PLACES)


def validate_readings(
    rules: Rules, meter: IntervalSeries, sample: pd.DataFrame, event_days: pd.DatetimeIndex
) -> ValidatedReadings:
    """Find the sample's bad readings and estimate them, in every interval of each day that has data or an event.

    `sample` has a row for each home, with the columns of `SampledHome`.
    """
    read_kw = _as_grid(meter, pd.Index(sample["location_id"]), event_days)
    failures = _find_failures(rules, read_kw, sample, meter.seconds)
    is_bad = np.logical_or.reduce(list(failures.values()))
    good_kw = read_kw.mask(is_bad)

    if is_bad.any():
        interpolated_kw = interpolate_short_gaps(good_kw, meter.seconds, rules.as_int("interpolated_intervals"))
        filled_kw = fill_from_like_days(interpolated_kw, good_kw, event_days, rules.as_int("like_days"))
    else:
        interpolated_kw = good_kw
        filled_kw = good_kw

    return ValidatedReadings(
        kw=filled_kw,
        is_bad=pd.DataFrame(is_bad, read_kw.index, read_kw.columns),
        edits=_list_edits(failures, is_bad, read_kw, interpolated_kw, filled_kw),
    )


def _as_grid(meter: IntervalSeries, homes: pd.Index, event_days: pd.DatetimeIndex) -> pd.DataFrame:
    """The homes' readings as a grid of whole days."""
    readings = meter.frame[meter.frame["location"].isin(homes)]
    days_with_data = clock.days(np.unique(readings["start"] // clock.SECONDS_PER_HOUR))
    days = days_with_data.union(event_days).unique().sort_values()
    hours = np.concatenate([clock.hours_of_days(day) for day in days])
    seconds_into_hour = np.arange(0, clock.SECONDS_PER_HOUR, meter.seconds)
    start_seconds = (hours[:, None] * clock.SECONDS_PER_HOUR + seconds_into_hour).ravel()

    kw = np.full((len(start_seconds), len(homes)), np.nan)
    rows = np.searchsorted(start_seconds, readings["start"])
    columns = homes.get_indexer(pd.Index(readings["location"]))
    kw[rows, columns] = Exact.of(readings["kw"]).floats()

    starts = pd.to_datetime(start_seconds, unit="s", utc=True).tz_convert(clock.EASTERN)
    return pd.DataFrame(kw, index=starts, columns=homes, copy=False)


def _find_failures(rules: Rules, read_kw: pd.DataFrame, sample: pd.DataFrame, interval_seconds: int) -> dict[str, Mask]:
    """For each check, a grid of the readings that fail it. A reading that fails several is listed under the first."""
    total_kwh = Exact.from_floats(read_kw.sum() * interval_seconds / clock.SECONDS_PER_HOUR, ESTIMATE_PLACES)
    meters = rules.evaluate(rules.table("meter", sample.assign(total_kwh=total_kwh)), "fails_time", "fails_sum")
    is_spike = _find_spikes(rules, read_kw)
    return {
        "missing": read_kw.isna().to_numpy(),
        # A meter that fails the time check or the sum check loses all its readings.
        "time": np.broadcast_to(is_true(meters["fails_time"]), read_kw.shape),
        "sum": np.broadcast_to(is_true(meters["fails_sum"]), read_kw.shape),
        "high_low": _find_out_of_range(rules, read_kw),
        "spike": is_spike,
    }


def _find_out_of_range(rules: Rules, read_kw: pd.DataFrame) -> Mask:
    """A grid of the readings that fail the high/low check."""
    readings = rules.table("meter_reading", pd.DataFrame({"reading_kw": exact_kw(read_kw)}))
    return is_true(rules.evaluate(readings, "out_of_range")["out_of_range"]).reshape(read_kw.shape)


def _find_spikes(rules: Rules, read_kw: pd.DataFrame) -> Mask:
    """A grid of the readings that fail the spike check. Only a home's highest reading of a day can."""
    days = clock.dates(read_kw.index)
    rank_in_day = read_kw.groupby(days).rank(method="first", ascending=False)
    # These two have a row for each day, and a column for each home.
    highest_kw = read_kw.where(rank_in_day == 1).groupby(days).max()
    third_highest_kw = read_kw.where(rank_in_day == 3).groupby(days).max()

    facts = pd.DataFrame({"highest_kw": exact_kw(highest_kw), "third_highest_kw": exact_kw(third_highest_kw)})
    meter_days = rules.evaluate(rules.table("meter_day", facts), "is_spike")
    day_has_spike = is_true(meter_days["is_spike"]).reshape(highest_kw.shape)

    day_of_interval = highest_kw.index.get_indexer(days)
    is_highest_of_day: Mask = (rank_in_day == 1).to_numpy()
    return is_highest_of_day & day_has_spike[day_of_interval]


def _list_edits(
    failures: dict[str, Mask],
    is_bad: Mask,
    read_kw: pd.DataFrame,
    interpolated_kw: pd.DataFrame,
    filled_kw: pd.DataFrame,
) -> pd.DataFrame:
    """The table `ValidatedReadings.edits`. A missing reading that could not be estimated is no edit."""
    was_read = read_kw.notna().to_numpy()
    was_interpolated = interpolated_kw.notna().to_numpy()
    was_filled = filled_kw.notna().to_numpy()
    rows, columns = np.nonzero(is_bad & (was_read | was_filled))

    fails_check = [grid[rows, columns] for grid in failures.values()]
    used_method = [was_interpolated[rows, columns], was_filled[rows, columns]]
    return pd.DataFrame(
        {
            "location_id": read_kw.columns[columns],
            "interval_start": read_kw.index[rows],
            "fault": np.select(fails_check, list(failures), default=""),
            "read_kw": exact_kw(read_kw.to_numpy()[rows, columns]),
            "method": np.select(used_method, ["interpolated", "like_days"], default="none"),
            "estimate_kw": exact_kw(filled_kw.to_numpy()[rows, columns]),
        }
    )
