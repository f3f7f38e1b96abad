"""From times as written to intervals in UTC: their lengths, and the hours that clock changes skip or repeat."""

from datetime import tzinfo

import numpy as np
import pandas as pd

from loadrules.core.errors import Fault, InputError
from loadrules.core.exact import Mask
from loadrules.formats.meter.readings import Place, Seconds
from loadrules.formats.read_context import ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR

NOT_INTERVALS = "Daily, monthly and billing figures cannot show an hour's load: get the interval data."
_RUN = 6
"""This many equal steps in a row establish an interval. Fewer could be gaps."""


def instants(walls: Seconds, zone: tzinfo) -> tuple[Seconds, Seconds, Mask]:
    """The earlier and later instants that each clock time can mean, and whether the clock skips it."""
    codes, distinct = pd.factorize(walls)
    index = pd.DatetimeIndex(distinct.astype("datetime64[s]"))

    def localized(first: bool, skipped: "pd.Timedelta | str") -> Seconds:
        local = index.tz_localize(zone, ambiguous=np.full(len(index), first), nonexistent=skipped)  # type: ignore[arg-type]
        return local.as_unit("s").to_numpy(dtype="datetime64[s]").astype(np.int64)

    early, late = localized(True, pd.Timedelta(hours=1)), localized(False, pd.Timedelta(hours=1))
    return early[codes], late[codes], (localized(True, "NaT") != early)[codes]


def in_utc(walls: Seconds, series: Seconds, zone: tzinfo) -> tuple[Seconds, Mask]:
    """Clock times as instants, and which the clock skips. A repeated time is told apart by its order in the file."""
    early, late, skipped = instants(walls, zone)
    twice = np.flatnonzero(early != late)
    if not twice.size:
        return early, skipped
    near = np.flatnonzero(
        np.isin(walls, np.unique(walls[twice])[:, None] + np.array([-SECONDS_PER_HOUR, 0, SECONDS_PER_HOUR]))
    )
    rows = pd.DataFrame({"series": series[near], "wall": walls[near]}, index=near)
    copies = rows.groupby(["series", "wall"]).size()

    def count(shift: int) -> Seconds:
        beside = pd.MultiIndex.from_arrays([series[twice], walls[twice] + shift])
        return np.asarray(copies.reindex(beside, fill_value=0), dtype=np.int64)

    # Where the hours beside it appear as often, the file repeats itself, and the hour is given only once.
    both = count(0) > np.maximum(np.minimum(count(-SECONDS_PER_HOUR), count(SECONDS_PER_HOUR)), 1)
    second = rows.groupby(["series", "wall"]).cumcount()[twice].to_numpy() % 2 == 1
    steps = np.diff(walls)[series[1:] == series[:-1]]
    newest_first = (steps < 0).sum() > (steps > 0).sum()
    early[twice] = np.where(both & (second != newest_first), late[twice], early[twice])
    return early, skipped


def starts_from_ends(walls: Seconds, seconds: Seconds, series: Seconds, zone: tzinfo) -> tuple[Seconds, Mask]:
    """An end is either the clock's time at that instant (01:00, 01:00, 02:00 in autumn) or the start's plus the
    interval (01:00, 02:00, 02:00). Takes whichever leaves fewer times skipped or doubled."""
    ends, skipped = in_utc(walls, series, zone)
    readings = [(ends - seconds, skipped), in_utc(walls - seconds, series, zone)]
    differ = (readings[0][0] != readings[1][0]) | readings[0][1] | readings[1][1]
    near = np.isin(walls // (24 * SECONDS_PER_HOUR), walls[differ] // (24 * SECONDS_PER_HOUR))

    def trouble(reading: tuple[Seconds, Mask]) -> int:
        doubled = pd.DataFrame({"series": series[near], "start": reading[0][near]}).duplicated()
        return int(doubled.sum() + reading[1].sum())

    return min(readings, key=trouble)


def lengths(times: Seconds, series: Seconds, ends: bool, place: Place, reader: ReadContext) -> Seconds:
    """Each reading's length in seconds, from the spacing of its series."""
    if reader.meter_options.interval:
        return np.full(len(times), reader.meter_options.interval * 60)
    key = (series << 34) + (times if ends else 2**34 - 1 - times)
    distinct, first, inverse = np.unique(key, return_index=True, return_inverse=True)
    owner, step = series[first], np.diff(distinct, prepend=0)
    step[np.diff(owner, prepend=-1) != 0] = 0
    run = np.cumsum(np.diff(step, prepend=-1) != 0)
    steady = (np.bincount(run)[run] >= _RUN) & (step > 0)
    steps = pd.Series(np.where(step > 0, step, np.nan))
    shortest = steps.groupby(owner).transform("min").to_numpy()
    regular = (shortest > SECONDS_PER_HOUR) & (
        (np.bincount(run)[run] >= 3) | (step % (24 * SECONDS_PER_HOUR) == 0) & _at_midnight(times)
    )
    if (coarse := np.flatnonzero((steady | regular) & (step > SECONDS_PER_HOUR))).size:
        cause = f"The readings are {step[coarse[0]] / SECONDS_PER_HOUR:g} hours apart."
        raise InputError.at(
            place(first[coarse[0]]), cause, f"{NOT_INTERVALS} If each covers an hour, say --interval 60."
        )
    known = steps.where(steady).groupby(owner)
    nearby = np.fmin(known.ffill().to_numpy(), known.bfill().to_numpy())
    divisor = np.full(int(owner.max()) + 1, SECONDS_PER_HOUR)
    np.gcd.at(divisor, owner, times[first] % SECONDS_PER_HOUR)
    found = np.where(np.isnan(nearby), divisor[owner], np.fmin(nearby, steps.to_numpy()))
    if (unsure := np.flatnonzero(~(shortest <= SECONDS_PER_HOUR))).size:
        message = f"The times are too few to show the interval, which was taken as {found[unsure[0]] / 60:g} minutes."
        reader.tell("interval", place(first[unsure[0]]), message, "If that is wrong, give it with --interval.")
    result: Seconds = found.astype(np.int64)[inverse]
    return result


def _at_midnight(times: Seconds) -> bool:
    """On the file's own clock or, for times in UTC, somewhere in the United States."""
    return bool(np.isin(times % (24 * SECONDS_PER_HOUR), np.array([0, 4, 5, 6, 7, 8]) * SECONDS_PER_HOUR).all())


def check(starts: Seconds, seconds: Seconds, place: Place) -> None:
    """Refuse intervals that do not divide an hour, or that straddle their boundaries."""
    if (long := np.flatnonzero(seconds > SECONDS_PER_HOUR)).size:
        raise InputError.at(
            place(long[0]), f"The reading covers {seconds[long[0]] / SECONDS_PER_HOUR:g} hours.", NOT_INTERVALS
        )
    if (backward := np.flatnonzero(seconds <= 0)).size:
        raise InputError.at(place(backward[0]), "The interval does not end after it starts.", "Correct its times.")
    odd = np.flatnonzero((SECONDS_PER_HOUR % seconds != 0) | (starts % seconds != 0) | (seconds % 60 != 0))
    if odd.size:
        fix = "Correct the time. Intervals must be whole minutes that divide an hour, counted from its start."
        raise InputError(
            Fault(place(n), f"An interval of {seconds[n] / 60:g} minutes here does not fit the clock hour.", fix)
            for n in odd[:10]
        )
