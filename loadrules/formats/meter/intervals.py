"""The lengths of intervals: found from the spacing of their times, and checked against the clock hour."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.errors import Fault, InputError
from loadrules.core.exact import Mask
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.formats.meter.readings import Place, Seconds, run_starts
from loadrules.formats.read_context import ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR

NOT_INTERVALS = "Daily, monthly and billing figures cannot show an hour's load: get the interval data."
GIVE_THE_INTERVAL = "If that is wrong, give it with --interval."
TIME_BITS = 35
"""Enough for any time in seconds, so that a series' number and a time can be sorted as one integer."""

_STEADY_STEPS = 6
"""This many equal steps in a row establish an interval. Fewer could be gaps."""
_COARSE_STEPS = 3
"""This many show that readings are hours apart, in a series that has no shorter step."""
_MIDNIGHTS = np.array([0, 4, 5, 6, 7, 8]) * SECONDS_PER_HOUR
"""Seconds into a day in UTC at which it is midnight there, or somewhere in the United States."""
_MOST_LISTED = 10


class Lengths(NamedTuple):
    seconds: Seconds
    is_unsure: Mask
    """Where a series has too few times to show its interval."""


def lengths(times: Seconds, series: Seconds, ends: bool, place: Place, reader: ReadContext) -> Seconds:
    """As `find_lengths`, unless the user gave the interval. The user is told if it is in doubt."""
    if reader.meter_options.interval:
        return np.full(len(times), reader.meter_options.interval * 60)
    seconds, is_unsure = find_lengths(times, series, ends, place)
    if is_unsure.any():
        first = int(is_unsure.argmax())
        reader.tell("interval", place(first), too_few_times(int(seconds[first])), GIVE_THE_INTERVAL)
    return seconds


def too_few_times(seconds: int) -> str:
    return f"The times are too few to show the interval, which was taken as {seconds / 60:g} minutes."


def find_lengths(times: Seconds, series: Seconds, ends: bool, place: Place) -> Lengths:
    """Each reading's length, from the spacing of the times in its series. `ends` says whether they mark ends."""
    keys = (series.astype(np.int64, copy=False) << TIME_BITS) + times
    if (keys[1:] > keys[:-1]).all():
        return _from_spacing(times, series, ends, place)
    _, first_rows, inverse = np.unique(keys, return_index=True, return_inverse=True)
    seconds, is_unsure = _from_spacing(times[first_rows], series[first_rows], ends, lambda n: place(first_rows[n]))
    return Lengths(seconds[inverse], is_unsure[inverse])


def _from_spacing(times: Seconds, series: Seconds, ends: bool, place: Place) -> Lengths:
    """The times are distinct, and in order within each series."""
    # A reading's step is the time since the end before it, or until the next start. It is 0 if there is none.
    steps = np.zeros(len(times), dtype=np.int64)
    between_rows = steps[1:] if ends else steps[:-1]
    np.subtract(times[1:], times[:-1], out=between_rows)
    between_rows[series[1:] != series[:-1]] = 0

    # Rows come in long runs of equal steps, so the rest is worked out for each run.
    starts = run_starts(steps, series)
    sizes = np.diff(starts, append=len(times))
    run_series = series[starts]
    only_step = _only_step(steps[starts], sizes)
    if only_step:
        return Lengths(np.full(len(times), only_step), np.zeros(len(times), dtype=np.bool_))
    step = pd.Series(np.where(steps[starts] > 0, steps[starts], np.nan))
    is_steady = (sizes >= _STEADY_STEPS) & step.notna()
    shortest = step.groupby(run_series).transform("min")

    is_at_midnight = pd.Series(np.isin(times[starts] % SECONDS_PER_DAY, _MIDNIGHTS))
    is_daily = (step % SECONDS_PER_DAY == 0) & is_at_midnight.groupby(run_series).transform("all")
    is_regular = is_steady | ((shortest > SECONDS_PER_HOUR) & ((sizes >= _COARSE_STEPS) | is_daily))
    coarse = np.flatnonzero(is_regular & (step > SECONDS_PER_HOUR))
    if coarse.size:
        cause = f"The readings are {step[coarse[0]] / SECONDS_PER_HOUR:g} hours apart."
        fix = f"{NOT_INTERVALS} If each covers an hour, say --interval 60."
        raise InputError.at(place(starts[coarse[0]]), cause, fix)

    # A step that is not steady may be a gap, so it is no longer than the steady steps on either side of it.
    steady_steps = step.where(is_steady).groupby(run_series)
    nearby = np.fmin(steady_steps.ffill(), steady_steps.bfill())
    # With no steady step, the interval is the longest that divides an hour and that all the times fit.
    divisors = np.full(int(run_series.max()) + 1, SECONDS_PER_HOUR)
    np.gcd.at(divisors, run_series, np.gcd(times[starts], steps[starts]))
    seconds = np.where(np.isnan(nearby), divisors[run_series], np.fmin(nearby, step)).astype(np.int64)
    is_unsure = ~(shortest <= SECONDS_PER_HOUR).to_numpy()
    return Lengths(np.repeat(seconds, sizes), np.repeat(is_unsure, sizes))


def _only_step(steps: Seconds, sizes: Seconds) -> int | None:
    """The usual case: every series is one steady run, of the same step, and the one row that has no step."""
    is_run = steps > 0
    if 2 * is_run.sum() != len(steps) or (is_run[1:] == is_run[:-1]).any():
        return None
    step = int(steps.max())
    is_steady = (steps[is_run] == step).all() and (sizes[is_run] >= _STEADY_STEPS).all()
    return step if is_steady and step <= SECONDS_PER_HOUR else None


def check(starts: Seconds, seconds: Seconds, place: Place) -> None:
    """Refuse intervals that do not divide an hour, or that straddle their boundaries."""
    if not len(seconds) or _are_sound_and_equal(starts, seconds):
        return
    too_long = np.flatnonzero(seconds > SECONDS_PER_HOUR)
    if too_long.size:
        cause = f"The reading covers {seconds[too_long[0]] / SECONDS_PER_HOUR:g} hours."
        raise InputError.at(place(too_long[0]), cause, NOT_INTERVALS)
    backward = np.flatnonzero(seconds <= 0)
    if backward.size:
        raise InputError.at(place(backward[0]), "The interval does not end after it starts.", "Correct its times.")
    misfits = np.flatnonzero((SECONDS_PER_HOUR % seconds != 0) | (starts % seconds != 0) | (seconds % 60 != 0))
    if misfits.size:
        fix = "Correct the time. Intervals must be whole minutes that divide an hour, counted from its start."
        raise InputError(
            Fault(place(n), f"An interval of {seconds[n] / 60:g} minutes here does not fit the clock hour.", fix)
            for n in misfits[:_MOST_LISTED]
        )


def _are_sound_and_equal(starts: Seconds, seconds: Seconds) -> bool:
    """The usual case. NumPy divides by one number far faster than by a column, or than it takes a remainder."""
    length = int(seconds[0])
    is_sound_length = length > 0 and length % 60 == 0 and SECONDS_PER_HOUR % length == 0
    return is_sound_length and bool((seconds == length).all() and (starts // length * length == starts).all())
