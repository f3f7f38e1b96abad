"""Readings from every file, merged and brought to hourly kW."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from loadrules.core.errors import Fault, InputError
from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import is_true
from loadrules.formats.meter.readings import Readings, Seconds
from loadrules.formats.read_context import ReadContext
from loadrules.grid.clock import EASTERN, SECONDS_PER_HOUR
from loadrules.grid.series import HourlySeries, IntervalSeries

_MOST_FAULTS = 100


@dataclass(frozen=True)
class Intervals:
    """Every interval that has a value, once, in order of location, meter and time."""

    frame: pd.DataFrame
    """`location` and `meter` (categorical), `start`, `seconds` and `kwh`."""
    assumed_zone: frozenset[str]
    """The locations whose times were taken for Eastern without anyone saying so."""


def merge(parts: Sequence[Readings], reader: ReadContext) -> Intervals:
    frames = [part.frame[~Exact.of(part.frame["value"]).missing] for part in parts]
    keys = {
        name: union_categoricals([pd.Categorical(f[name]) for f in frames], sort_categories=True)
        for name in ("location", "meter")
    }
    frame = pd.concat(
        [
            rows[["start", "seconds", "row"]].assign(kwh=_energy(rows, part), part=np.int32(number))
            for number, (rows, part) in enumerate(zip(frames, parts, strict=True))
        ],
        ignore_index=True,
    ).assign(**keys)
    order = (_series(frame) << 34) + frame["start"].to_numpy()
    if (np.diff(order) < 0).any():
        frame = frame.iloc[np.argsort(order, kind="stable")]
    frame = _without_repeats(frame, parts, reader)
    assumed = {name for part in parts if part.assumed_zone for name in part.frame["location"].unique()}
    return Intervals(frame.drop(columns=["row", "part"]).reset_index(drop=True), frozenset(assumed))


def _energy(rows: pd.DataFrame, part: Readings) -> Exact:
    value: Exact = Exact.of(rows["value"]) * part.unit.kilo
    return value if part.unit.is_energy else value * Exact(rows["seconds"].to_numpy(), SECONDS_PER_HOUR).reduced()


def _series(frame: pd.DataFrame) -> Seconds:
    """A number for each meter of each location, which rises with the location."""
    location, meter = pd.Categorical(frame["location"]), pd.Categorical(frame["meter"])
    series = location.codes.astype(np.int64) * len(meter.categories) + meter.codes
    return series if len(meter.categories) == 1 else np.unique(series, return_inverse=True)[1]


def _without_repeats(frame: pd.DataFrame, parts: Sequence[Readings], reader: ReadContext) -> pd.DataFrame:
    """Drops what overlapping downloads repeat. Two different values for the same time are refused."""
    series, start, seconds = _series(frame), frame["start"].to_numpy(), frame["seconds"].to_numpy()
    later = 1 + np.flatnonzero((series[1:] == series[:-1]) & (start[1:] < start[:-1] + seconds[:-1]))
    if not later.size:
        return frame

    def place(position: int) -> str:
        return f"{parts[frame['part'].iloc[position]].name}, row {frame['row'].iloc[position]}"

    kwh = Exact.of(frame["kwh"])
    same = (
        (start[later] == start[later - 1])
        & (seconds[later] == seconds[later - 1])
        & is_true(kwh[later] == kwh[later - 1])
    )
    if not same.all():
        raise InputError(
            Fault(
                place(n),
                f"Location {frame['location'].iloc[n]} has two values for the interval from {_time(start[n])}: "
                f"{show(kwh[n])} kWh here, and {show(kwh[n - 1])} kWh at {place(n - 1)}.",
                "Keep the right one. If they are two meters, add a meter column.",
            )
            for n in later[~same][:_MOST_FAULTS]
        )
    message = f"{count(later.size, 'reading')} repeated an earlier one exactly, and counted once."
    reader.tell("repeated", place(later[0]), message, "None needed.", "note")
    return frame.iloc[np.setdiff1d(np.arange(len(frame)), later, assume_unique=True)]


def _time(seconds: Any) -> str:
    return show(pd.Timestamp(seconds, unit="s", tz=EASTERN))


def to_hourly(intervals: Intervals, reader: ReadContext) -> HourlySeries:
    locations, positions, kwh = _whole_periods(intervals.frame, SECONDS_PER_HOUR, reader)
    return HourlySeries(locations, positions, kwh.reduced(), intervals.assumed_zone)


def to_periods(intervals: Intervals, seconds: int, reader: ReadContext) -> IntervalSeries:
    locations, positions, kwh = _whole_periods(intervals.frame, seconds, reader)
    location = pd.Categorical.from_codes(positions >> 32, locations)
    frame = pd.DataFrame(
        {
            "location": location,
            "start": positions % 2**32 * seconds,
            "kw": (kwh * (SECONDS_PER_HOUR // seconds)).reduced(),
        }
    )
    return IntervalSeries(frame, seconds)


def _whole_periods(frame: pd.DataFrame, seconds: int, reader: ReadContext) -> tuple[pd.Index, Seconds, Exact]:
    """The energy in each period that every meter of a location covers whole. Nothing is interpolated."""
    location = pd.Categorical(frame["location"]).remove_unused_categories()
    key = (location.codes.astype(np.int64) << 32) + frame["start"].to_numpy() // seconds
    meters = _meters_at_once(frame, location, reader)
    if (np.diff(key) >= 0).all():
        new: Mask = np.diff(key, prepend=-1) != 0
        distinct, ids = key[new], np.cumsum(new) - 1
    else:
        distinct, ids = np.unique(key, return_inverse=True)
    whole = np.bincount(ids, weights=frame["seconds"].to_numpy()) == seconds * meters[distinct >> 32]
    kwh = Exact.of(frame["kwh"])
    kwh = kwh if np.array_equal(distinct, key) else kwh.by_group("sum", ids, len(distinct))
    return location.categories, distinct[whole], kwh[whole]


def _meters_at_once(frame: pd.DataFrame, location: pd.Categorical, reader: ReadContext) -> Seconds:
    """How many meters each location has. One that starts after another has ended replaces it."""
    meters = np.ones(len(location.categories), dtype=np.int64)
    if len(pd.Categorical(frame["meter"]).categories) == 1:
        return meters
    rows = frame.assign(end=frame["start"] + frame["seconds"], code=location.codes)
    spans = rows.groupby(["code", "meter"]).agg(start=("start", "min"), end=("end", "max")).reset_index()
    for code in spans["code"][spans["code"].duplicated()].unique():
        own = spans[spans["code"] == code]
        meters[code] = max(((own["start"] <= start) & (start < own["end"])).sum() for start in own["start"])
        names = listing(meter or "delivered" for meter in own["meter"])
        message = f"Its meters and channels were {'added together' if meters[code] > 1 else 'joined in turn'}: {names}."
        reader.tell("meters_added", location.categories[code], message, "None needed.", "note")
    return meters
