"""The columns of a wide table, which has a row for each day and a column, or slot, for each interval."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from loadrules.core import times
from loadrules.core.errors import BadValueError
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.formats.meter.readings import Channel
from loadrules.grid.clock import SECONDS_PER_HOUR

_SLOT = re.compile(
    r"(?:(?P<channel>[dr]) )?(?:[km]wh? )?"  # D for delivered, R for received, and perhaps a unit
    r"(?P<prefix>he|hb|h|hr|hour|int|interval)? ?(?P<edge>ending|beginning)? ?"
    r"(?P<repeat_before>dst? ?)?"
    r"(?P<label>\d{1,4}|\d\d?(?::\d\d){0,2} ?[ap]m|\d\d?(?::\d\d){1,2})"  # 15, 0015, 1 am or 00:15
    r"(?P<repeat_after> ?(?:\*|x|b|dst?))?(?: [km]?wh?)?"
)
_QUALITY_OF_SLOT = re.compile(r"(?i)(?P<slot>.*?)[ _]?qty")
_FEWEST_SLOTS = 23
_FIX = "Restore the missing columns, so that they run from midnight to midnight."


class Slot(NamedTuple):
    column: int
    label: str
    """Its number or its time of day."""
    marks: str
    """`start` or `end`, if the heading says which of them the label is."""
    channel: Channel
    is_repeat: bool
    """Whether it is marked as belonging to the repeated autumn hour."""
    quality_column: int | None


class SlotDay(NamedTuple):
    """The slots of one channel, put in order."""

    slots: list[Slot]
    """Those of an ordinary day from midnight, and then any for the repeated autumn hour."""
    per_hour: int
    are_extras_marked: bool
    """False if the slots are just numbered past 24 hours, which leaves open where the repeated hour is."""
    how: str
    """How the headings were understood, for the user."""


def find_slots(headings: Sequence[str], free: list[int]) -> tuple[Slot, ...]:
    """The slots among the `free` columns. There are none unless there are enough to make a day."""
    if len(free) < _FEWEST_SLOTS:
        return ()
    quality_columns = _quality_columns(headings, free)
    slots = []
    for column in free:
        match = _SLOT.fullmatch(" ".join(re.sub(r"[_()]", " ", headings[column].lower()).split()))
        if match:
            edge = match["edge"] or match["prefix"] or ""
            slot = Slot(
                column=column,
                label=match["label"],
                marks={"he": "end", "ending": "end", "hb": "start", "beginning": "start"}.get(edge, ""),
                channel=Channel.RECEIVED if match["channel"] == "r" else Channel.DELIVERED,
                is_repeat=bool(match["repeat_before"] or match["repeat_after"]),
                quality_column=quality_columns.get(column),
            )
            slots.append(slot)
    return tuple(slots) if len(slots) >= _FEWEST_SLOTS else ()


def _quality_columns(headings: Sequence[str], free: list[int]) -> dict[int, int]:
    """By a slot's column, its column of quality codes: `14 QTY` goes with `14`, and a bare `QTY` with its left."""
    columns = {}
    for column in free:
        match = _QUALITY_OF_SLOT.fullmatch(headings[column])
        if match:
            is_named = match["slot"] and headings.count(match["slot"]) == 1
            columns[headings.index(match["slot"]) if is_named else column - 1] = column
    return columns


def order_day(slots: list[Slot], stamp: str | None) -> SlotDay:
    """Put one channel's slots in order of time. `stamp` is the user's word on whether a time is a start or an end."""
    ordinary: dict[str, Slot] = {}
    repeats = []
    for slot in slots:
        if slot.is_repeat or slot.label in ordinary:
            repeats.append(slot)
        else:
            ordinary[slot.label] = slot
    day_slots = list(ordinary.values())
    repeats.sort(key=lambda slot: _second_of_day(slot.label) or 0)

    per_hour, spare = divmod(len(day_slots), 24)
    if per_hour and 60 % per_hour == 0 and spare in (0, per_hour):
        if _are_counted(day_slots):
            day_slots.sort(key=lambda slot: int(slot.label))
            return SlotDay(day_slots + repeats, per_hour, not spare, "intervals numbered from midnight")
        timed = _by_time_of_day(day_slots, SECONDS_PER_HOUR // per_hour, stamp)
        if timed:
            in_order, marks = timed
            return SlotDay(in_order + repeats, per_hour, True, f"headings mark the {marks}")
    first_label = day_slots[0].label if day_slots else ""
    raise BadValueError(f"Its {len(day_slots)} interval columns, {first_label} onward, do not make up one day.", _FIX)


def _are_counted(slots: list[Slot]) -> bool:
    """Whether the labels count the intervals, from 0 or from 1."""
    if not all(slot.label.isdigit() for slot in slots):
        return False
    numbers = sorted(int(slot.label) for slot in slots)
    return numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(slots)))


def _second_of_day(label: str) -> int | None:
    try:
        return times.time_of_day(label.zfill(4) if label.isdigit() else label)[0]
    except BadValueError:
        return None


def _by_time_of_day(slots: list[Slot], length: int, stamp: str | None) -> tuple[list[Slot], str] | None:
    """The slots in order, and whether their times are each `start` or `end`. None if they do not make a day."""
    per_day = SECONDS_PER_DAY // length
    seconds = [_second_of_day(slot.label) for slot in slots]
    # Rounding up makes 23:59 the end of the day.
    boundaries = [-(-second // length) for second in seconds if second is not None]
    if len(slots) != per_day or sorted(number % per_day for number in boundaries) != list(range(per_day)):
        return None

    # A day that has 00:00 and no 24:00 could be either, unless the headings say or midnight's place shows it.
    if per_day in boundaries or boundaries == [*range(1, per_day), 0]:
        marks = "end"
    elif slots[0].marks == "end" and boundaries[0] == 0:
        return None  # the first column would belong to the day before
    else:
        marks = slots[0].marks or ("start" if boundaries == list(range(per_day)) else stamp or "")
    if not marks:
        cause = "Its interval columns are out of order, so they do not show whether midnight starts or ends the day."
        raise BadValueError(cause, "Say which with --stamp start or --stamp end.")

    shift = 1 if marks == "end" else 0
    place_in_day = {slot: (number - shift) % per_day for slot, number in zip(slots, boundaries, strict=True)}
    return sorted(slots, key=place_in_day.__getitem__), marks
