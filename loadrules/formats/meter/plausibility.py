"""Looks at merged readings for signs that they are not what they seem. No value is changed."""

from typing import Literal

import numpy as np

from loadrules.core.errors import Fault, Faults
from loadrules.core.figures import count, listing
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.formats.meter.merging import Intervals, show_time
from loadrules.formats.meter.readings import Channel, run_starts
from loadrules.formats.meter.remarks import Remarks
from loadrules.grid import clock
from loadrules.grid.series import Doubt, HourlySeries, split_position

_FEWEST_STEPS_OF_A_REGISTER = 8
_STEPS_IN_A_LARGE_TOTAL = 20
"""A register that has run for a while stands at many times what one interval adds to it."""
_HOURS_OF_A_DAY = 24
_HOURS_NAMED = 3
_WORD_FOR_DOUBT = {Doubt.ESTIMATED: "estimated", Doubt.QUESTIONABLE: "questionable"}


def check_for_running_totals(intervals: Intervals, remarks: Remarks) -> None:
    """Find series that never fall. They are refused under a heading such as `Reading`, and otherwise pointed out."""
    firsts = run_starts(intervals.location, intervals.meter, intervals.channel)
    lasts = np.append(firsts[1:], len(intervals)) - 1
    values = intervals.kwh.shared(np.inf).num
    falls = np.append(values[1:] < values[:-1], False)
    falls[lasts] = False
    never_falls = ~np.logical_or.reduceat(falls, firsts) & (values[lasts] > values[firsts])

    faults = Faults()
    for first, last in zip(firsts[never_falls].tolist(), lasts[never_falls].tolist(), strict=True):
        part = intervals.parts[intervals.part[first]]
        steps = np.diff(values[first : last + 1])
        mostly_rises = 2 * np.count_nonzero(steps) >= len(steps)
        is_large = values[first] >= _STEPS_IN_A_LARGE_TOTAL * steps.mean()
        is_long = intervals.start[last] - intervals.start[first] > 2 * SECONDS_PER_DAY
        if not (part.unit.is_energy and mostly_rises and (is_large or is_long)):
            continue
        location = intervals.locations[intervals.location[first]]
        cause = f"The {len(steps) + 1:,} readings of {location} never fall, like the running totals of a register."
        fix = "If that is what they are, subtract each reading from the next."
        if part.may_be_register:
            override = "If not, name the column with --column value=HEADING."
            faults.append(Fault(intervals.place(first), cause, f"{fix} {override}"))
        elif len(steps) >= _FEWEST_STEPS_OF_A_REGISTER:
            remarks.tell("running_totals", location, f"{cause} They were read as the use in each interval.", fix)
    faults.raise_any()


def tell_of_interval_changes(intervals: Intervals, remarks: Remarks) -> None:
    """Point out a meter whose interval changes, since its longer steps may be gaps. Two meters may differ freely."""
    changes = run_starts(intervals.seconds)[1:]
    if not changes.size:
        return
    series = intervals.series()
    minutes_by_location: dict[str, set[int]] = {}
    for position in changes[series[changes] == series[changes - 1]].tolist():
        minutes = minutes_by_location.setdefault(intervals.locations[intervals.location[position]], set())
        minutes.update((intervals.seconds[[position - 1, position]] // 60).tolist())
    for location, minutes in minutes_by_location.items():
        lengths = " and ".join(f"{length}-minute" for length in sorted(minutes))
        cure = "If the longer steps are really gaps, give the one interval with --interval."
        remarks.tell("interval_changes", location, f"It has a meter with both {lengths} intervals.", cure)


def tell_of_exports(intervals: Intervals, remarks: Remarks) -> None:
    """Say where received energy was subtracted, and from when, if that is later than the other readings start."""
    is_received = intervals.channel == Channel.RECEIVED
    if not is_received.any():
        return
    firsts = run_starts(intervals.location)
    never = np.iinfo(np.int64).max
    received_from = np.minimum.reduceat(np.where(is_received, intervals.start, never), firsts)
    others_from = np.minimum.reduceat(np.where(is_received, never, intervals.start), firsts)
    kwh = intervals.kwh.shared(np.inf).num
    cancels_out = (np.add.reduceat(kwh, firsts) == 0) & np.logical_or.reduceat(kwh != 0, firsts)
    for position in np.flatnonzero((received_from < never) & (others_from < never)).tolist():
        message = "The energy received from it was subtracted from the energy delivered."
        if received_from[position] > others_from[position]:
            since = show_time(received_from[position])
            message += f" The received channel begins at {since}, and was taken as 0 before that."
        location = intervals.locations[intervals.location[firsts[position]]]
        if cancels_out[position]:
            message = "The energy received from it equals the energy delivered, so its load comes to 0."
            cure = "If one table or column is only a copy of the other, delete it."
            remarks.tell("received_channel", location, message, cure)
            continue
        remarks.tell("received_channel", location, message, "None needed.", "note")


def tell_of_doubtful_hours(hours: HourlySeries, remarks: Remarks, severity: Literal["warning", "note"]) -> None:
    """Name the hours that the publisher has flagged."""
    if hours.doubts is None:
        return
    doubtful = hours.doubtful()
    for doubt, word in _WORD_FOR_DOUBT.items():
        for location, own_hours in doubtful[doubtful["doubt"] & int(doubt) > 0].groupby("key")["hour"]:
            labels = listing(clock.labels(own_hours), _HOURS_NAMED)
            message = f"The readings of {count(len(own_hours), 'hour')} are marked as {word}: {labels}."
            cure = "Ask the utility for metered values. These are used as they stand."
            remarks.tell("doubtful_readings", str(location), message, cure, severity)


def tell_of_zero_days(hours: HourlySeries, remarks: Remarks, severity: Literal["warning", "note"]) -> None:
    """Some utilities fill the days that they have not yet posted with zeros."""
    zeros = hours.positions[hours.values.num == 0]
    firsts = run_starts(zeros - np.arange(len(zeros)))
    sizes = np.diff(firsts, append=len(zeros))
    is_long = sizes >= _HOURS_OF_A_DAY
    if not is_long.any():
        return
    key_numbers, first_hours = split_position(zeros[firsts[is_long]])
    runs_by_location: dict[str, list[str]] = {}
    for key_number, label, size in zip(key_numbers, clock.labels(first_hours), sizes[is_long], strict=True):
        runs_by_location.setdefault(hours.keys[key_number], []).append(f"{size:,} hours from {label}")
    for location, runs in runs_by_location.items():
        cure = "Check that the site was really off. Some utilities fill days that they have not yet posted with zeros."
        remarks.tell("zero_days", location, f"It reads exactly 0 for {listing(runs, _HOURS_NAMED)}.", cure, severity)
