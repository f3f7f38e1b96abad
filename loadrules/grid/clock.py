"""Eastern Prevailing Time (EPT), the clock that PJM keeps.

Calculators hold an hour as an *hour number*: the whole hours from 1970-01-01 00:00 UTC to its start. Hour numbers run
on evenly through the two clock changes, so they can be added, subtracted and compared. A parameter called `hours`
takes an array of them, and the functions here turn them to and from local dates and times.
"""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from typing import Annotated, Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import AfterValidator

from loadrules.core import times
from loadrules.core.errors import BadValueError, quote
from loadrules.core.models import Text

EASTERN = ZoneInfo("America/New_York")
SECONDS_PER_HOUR = 3600
SECONDS_PER_INTERVAL = 300
"""PJM settles in real time by intervals of five minutes."""
INTERVALS_IN_HOUR = SECONDS_PER_HOUR // SECONDS_PER_INTERVAL
NO_HOUR = -1
"""Stands for the hour number of a clock time that the spring change skips."""
Hours = NDArray[np.int64]


def time_zone(name: str) -> tzinfo:
    """The time zone that a user names: `central`, `America/Chicago`, or a fixed offset such as `EST` or `-05:00`."""
    lower_name = times.abbreviate_zone(name.strip().lower())
    if lower_name in times.PREVAILING_ZONES:
        return ZoneInfo(times.PREVAILING_ZONES[lower_name])

    is_fixed_offset = lower_name in times.UTC_OFFSETS or re.fullmatch(r"(utc)?[+-][\d:]+", lower_name)
    try:
        if is_fixed_offset:
            # The parser of clock times knows every way to write an offset, so it is given midnight with this one.
            offset_seconds = times.time_of_day(f"00:00{lower_name}")[1]
            return timezone(timedelta(seconds=offset_seconds or 0))
        return ZoneInfo(name.strip())
    except (LookupError, ValueError, OSError):
        fix = "Use eastern, central, UTC, EST (standard time all year) or a name such as America/Chicago."
        raise BadValueError(f"{quote(name)} is not a time zone.", fix) from None


def _known_time_zone(name: str) -> str:
    time_zone(name)
    return name


TimeZone = Annotated[Text, AfterValidator(_known_time_zone)]
"""The name of a time zone, kept as it is typed."""


def is_central(zone: tzinfo) -> bool:
    """Whether a zone keeps Central time, by whichever name it was given. In winter that is six hours behind UTC."""
    return zone.utcoffset(datetime(2026, 1, 1)) == timedelta(hours=times.UTC_OFFSETS["cst"])


def epoch_seconds(instants: Any) -> Hours:
    """Each instant as the seconds since 1970-01-01 00:00 UTC."""
    return pd.DatetimeIndex(instants).as_unit("s").to_numpy(dtype="datetime64[s]").astype(np.int64)


def hours_ending_at(instants: Any) -> Hours:
    """The hour number of each interval, from its end. Ends of 14:51 and of 15:00 both belong to the hour ending 15."""
    return (epoch_seconds(instants) - 1) // SECONDS_PER_HOUR


def starts(hours: Any) -> pd.DatetimeIndex:
    """The time at which each hour begins, in EPT."""
    utc_starts = (np.asarray(hours, dtype=np.int64) * SECONDS_PER_HOUR).astype("datetime64[s]")
    return pd.DatetimeIndex(utc_starts, tz="UTC").tz_convert(EASTERN)


def ends(hours: Any) -> pd.DatetimeIndex:
    """The time at which each hour ends, in EPT."""
    return starts(np.asarray(hours) + 1)


def days(hours: Any) -> pd.DatetimeIndex:
    """The local date on which each hour begins, so that the hour ending 24 belongs to the day that it closes."""
    return dates(starts(hours))


def dates(times: Any) -> pd.DatetimeIndex:
    """The date of each time in the time zone that it carries, as a midnight with no time zone."""
    return pd.DatetimeIndex(times).tz_localize(None).normalize()


def consecutive_runs(hours: Any) -> list[Hours]:
    """Split hour numbers, or years, that are in order into runs of consecutive ones."""
    run_starts = np.flatnonzero(np.diff(hours) != 1) + 1
    return [run for run in np.split(np.asarray(hours), run_starts) if len(run)]


def hour_ending(hours: Any) -> Hours:
    """Each hour's hour ending (HE), from 1 to 24.

    The day of the autumn clock change has two hours ending 2, and the day of the spring change has no hour ending 3.
    """
    return starts(hours).hour.to_numpy(dtype=np.int64) + 1


def labels(hours: Any) -> list[str]:
    """Each hour as messages name it, such as `2026-07-15 HE15`."""
    return [f"{day:%Y-%m-%d} HE{ending}" for day, ending in zip(days(hours), hour_ending(hours), strict=True)]


def hours_at(clock_times: Any) -> Hours:
    """The number of the hour in which each local clock time falls. The times have no time zone.

    A time that the autumn change repeats is taken as its first occurrence. One that the spring change skips gives
    `NO_HOUR`.
    """
    index = pd.DatetimeIndex(clock_times)
    is_daylight_time = np.ones(len(index), dtype=bool)
    instants = index.tz_localize(EASTERN, ambiguous=is_daylight_time, nonexistent="NaT")
    return np.where(instants.isna(), NO_HOUR, epoch_seconds(instants) // SECONDS_PER_HOUR)


def hours_of_days(first: Any, count: int = 1) -> Hours:
    """The hour numbers of `count` local days, from the day `first`. A day has 23, 24 or 25."""
    first_midnight = pd.Timestamp(first)
    last_midnight = first_midnight + pd.Timedelta(days=count)
    first_hour, hour_after_last = hours_at([first_midnight, last_midnight])
    return np.arange(first_hour, hour_after_last, dtype=np.int64)


def on_earlier_days(hours: Hours, count: int) -> Hours:
    """The hours with the same clock times on each of the `count` days before.

    The shape is (count + 1, len(hours)). Row 0 is `hours`, and row n is n days earlier. A clock time that a day does
    not have gives `NO_HOUR`.
    """
    clock_times = starts(hours).tz_localize(None).to_numpy()
    days_back = np.arange(count + 1)[:, None] * np.timedelta64(1, "D")
    earlier_times = clock_times - days_back
    earlier_hours = hours_at(earlier_times.ravel()).reshape(earlier_times.shape)
    # Going by clock time would turn the second of autumn's two hours ending 2 into the first.
    earlier_hours[0] = hours
    return earlier_hours
