"""Eastern Prevailing Time. An hour is numbered by its start, in whole hours from 1970 UTC."""

import re
from datetime import timedelta, timezone, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core import times
from loadrules.core.errors import BadValueError, quote

EASTERN = ZoneInfo("America/New_York")
HOUR = 3600
NO_HOUR = -1
Hours = NDArray[np.int64]

_CITIES = {"eastern": "New_York", "central": "Chicago", "mountain": "Denver", "pacific": "Los_Angeles"}
_PREVAILING = {alias: city for name, city in _CITIES.items() for alias in (name, f"{name[0]}t", f"{name[0]}pt")}


def time_zone(name: str) -> tzinfo:
    """`central`, `America/Chicago`, or a fixed offset such as `EST`, `UTC` or `-05:00`."""
    plain = name.strip().lower()
    if plain in _PREVAILING:
        return ZoneInfo(f"America/{_PREVAILING[plain]}")
    try:
        if plain in times.UTC_OFFSETS or re.fullmatch(r"(utc)?[+-][\d:]+", plain):
            return timezone(timedelta(seconds=times.clock(f"00:00{plain}")[1] or 0))
        return ZoneInfo(name.strip())
    except (LookupError, ValueError, OSError):
        fix = "Use eastern, central, UTC, EST (standard time all year) or a name such as America/Chicago."
        raise BadValueError(f"{quote(name)} is not a time zone.", fix) from None


def seconds(instants: Any) -> Hours:
    """Instants as seconds from 1970 UTC."""
    return pd.DatetimeIndex(instants).as_unit("s").to_numpy(dtype="datetime64[s]").astype(np.int64)


def ending_at(instants: Any) -> Hours:
    """The hour in which each interval ends, so that 14:51 and 15:00 both belong to the hour ending 15."""
    return (seconds(instants) - 1) // HOUR


def starts(hours: Any) -> pd.DatetimeIndex:
    instants = (np.asarray(hours, dtype=np.int64) * HOUR).astype("datetime64[s]")
    return pd.DatetimeIndex(instants, tz="UTC").tz_convert(EASTERN)


def ends(hours: Any) -> pd.DatetimeIndex:
    return starts(np.asarray(hours) + 1)


def days(hours: Any) -> pd.DatetimeIndex:
    """The local date on which each hour begins."""
    return dates(starts(hours))


def dates(times: Any) -> pd.DatetimeIndex:
    """The date of each time, on its own clock."""
    return pd.DatetimeIndex(times).tz_localize(None).normalize()


def runs(hours: Any) -> list[Hours]:
    """Rising hours, split wherever one does not follow the last."""
    return [run for run in np.split(np.asarray(hours), np.flatnonzero(np.diff(hours) != 1) + 1) if len(run)]


def hour_ending(hours: Any) -> Hours:
    """From 1 to 24. The autumn day has two hours ending 2, and the spring day no hour ending 3."""
    return starts(hours).hour.to_numpy(dtype=np.int64) + 1


def labels(hours: Any) -> list[str]:
    return [f"{day:%Y-%m-%d} HE{ending}" for day, ending in zip(days(hours), hour_ending(hours), strict=True)]


def at(walls: Any) -> Hours:
    """The hours that begin at local clock times: the first where the clock repeats, `NO_HOUR` where it skips."""
    index = pd.DatetimeIndex(walls)
    local = index.tz_localize(EASTERN, ambiguous=np.ones(len(index), dtype=bool), nonexistent="NaT")
    return np.where(local.isna(), NO_HOUR, seconds(local) // HOUR)


def of_days(first: Any, count: int = 1) -> Hours:
    """Every hour of `count` local days."""
    start, end = at([pd.Timestamp(first), pd.Timestamp(first) + pd.Timedelta(days=count)])
    return np.arange(start, end, dtype=np.int64)


def on_earlier_days(hours: Hours, count: int) -> Hours:
    """The same clock hours 0, 1, ... `count` days earlier, one row a day."""
    walls = starts(hours).tz_localize(None).to_numpy() - np.arange(count + 1)[:, None] * np.timedelta64(1, "D")
    shifted = at(walls.ravel()).reshape(walls.shape)
    shifted[0] = hours
    return shifted
