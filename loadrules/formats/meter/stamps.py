"""The time columns of a long layout, read into intervals."""

import re
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np
import pandas as pd

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, InputError
from loadrules.core.exact import Mask
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.core.values import Dialect
from loadrules.formats.meter import intervals
from loadrules.formats.meter.blocks import Block
from loadrules.formats.meter.readings import Place, Seconds, parse_cells
from loadrules.formats.read_context import Clock, ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR

_LOCAL = -SECONDS_PER_DAY
"""In place of an offset: the time carries none."""


@dataclass(frozen=True)
class Times:
    wall: Seconds
    offset: Seconds
    marks_end: bool = False
    """Whether only an interval's end would be written so, as 24:00 and 00:59 are."""

    @property
    def is_local(self) -> Mask:
        local: Mask = self.offset == _LOCAL
        return local

    @property
    def plain(self) -> Seconds:
        """UTC where the offset is known, and the clock's time elsewhere."""
        return np.where(self.is_local, self.wall, self.wall - self.offset)


@dataclass(frozen=True)
class Placed:
    start: Seconds
    seconds: Seconds
    skipped: Mask
    """Where the time does not exist on the clock."""
    how: str
    assumed_zone: bool


def place_intervals(block: Block, series: Seconds, dialect: Dialect, reader: ReadContext) -> Placed:
    if not any(map(block.has, ("date", "start", "end", "time"))):
        return _numbered(block, dialect, reader)
    clock, offsets = _clock(block, reader)
    roles = [role for role in ("start", "end") if block.has(role)] or ["time" if block.has("time") else "date"]
    columns = [_times(block, role, dialect, clock.zone, reader) for role in roles]
    if offsets is not None:
        columns = [replace(column, offset=np.where(column.is_local, offsets, column.offset)) for column in columns]
    first, place = columns[0], _place(block, roles[0])
    stated = {"start": False, "end": True}.get(roles[0], first.marks_end or None)
    ends = reader.meter_options.stamp == "end" if stated is None else stated
    if len(columns) == 2:
        seconds = _between(first, columns[1], block.has("date"), clock.zone)
    else:
        seconds = intervals.lengths(first.plain, series, ends, place, reader)
    if stated is None and not reader.meter_options.stamp:
        cause = "The file does not say whether a time marks the start or the end of its interval."
        raise InputError.at(block.body.name, cause, "Say which with --stamp start or --stamp end.")
    start, skipped, local = first.plain - seconds * ends, np.zeros(len(series), dtype=bool), first.is_local
    if local.any() and ends:
        start[local], skipped[local] = intervals.starts_from_ends(
            first.wall[local], seconds[local], series[local], clock.zone
        )
    elif local.any():
        start[local], skipped[local] = intervals.in_utc(first.wall[local], series[local], clock.zone)
    intervals.check(start, seconds, place)
    assumed = bool(local.any()) and clock.why == "assumed"
    how = f"times mark the {'end' if ends else 'start'}; {clock if local.any() else 'times carry their own offset'}"
    return Placed(start, seconds, skipped, how, assumed)


def _place(block: Block, role: str) -> Place:
    return lambda position: block.place(position, block.header.roles[role])


def _clock(block: Block, reader: ReadContext) -> tuple[Clock, Seconds | None]:
    """The block's time zone, or each row's offset if a column says EST or EDT row by row."""
    stated = block.header.zone or block.facts.get("zone", "")
    if block.has("zone"):
        cells = block.cells("zone").remove_unused_categories()
        names = [name.lower() for name in cells.categories]
        if set(names) <= times.UTC_OFFSETS.keys():
            return reader.meter_clock(block.body.source), np.array(
                [times.UTC_OFFSETS[name] * SECONDS_PER_HOUR for name in names]
            )[cells.codes]
        if len(names) > 1:
            raise InputError.at(
                block.body.name, "Its rows are in several time zones.", "Put each in a file of its own."
            )
        stated = cells.categories[0]
    try:
        return reader.meter_clock(block.body.source, stated=stated), None
    except BadValueError as error:
        raise InputError.at(block.body.name, error.cause, error.fix) from None


def _numbered(block: Block, dialect: Dialect, reader: ReadContext) -> Placed:
    options, cells = reader.meter_options, block.cells("index")
    if not options.start:
        cause = "The file numbers its intervals and gives no times."
        raise InputError.at(block.body.name, cause, 'Say when the first begins, as in --start "2026-07-01 00:00".')
    try:
        origin = int(
            times.moment(
                options.start, replace(dialect, timezone=reader.meter_clock(block.body.source).zone)
            ).timestamp()
        )
    except BadValueError as error:
        raise InputError.at("--start", error.cause, error.fix) from None
    parsed = parse_cells(cells, lambda text: int(values.number(text)) % 10**6, _place(block, "index"))
    number, seconds = np.array([n or 0 for n in parsed])[cells.codes], (options.interval or 60) * 60
    start, lengths = origin + (number - number.min()) * seconds, np.full(len(number), seconds)
    intervals.check(start, lengths, _place(block, "index"))
    return Placed(start, lengths, np.zeros(len(number), dtype=bool), f"numbered from {options.start}", False)


def stamps(cells: pd.Categorical, dialect: Dialect, place: Place) -> Times:
    """A column of dates, with or without times."""
    unix = np.asarray(cells.categories.str.fullmatch(r"1[0-9]{9}"))
    parsed = parse_cells(cells, lambda text: times.stamp(text, dialect.day_first), place, unix)
    wall = np.array([stamp.wall if stamp else 0 for stamp in parsed])
    offset = np.array([_LOCAL if not stamp or stamp.offset is None else stamp.offset for stamp in parsed])
    wall[unix], offset[unix] = cells.categories[unix].astype("int64[pyarrow]").to_numpy(dtype=np.int64), 0
    return Times(wall[cells.codes], offset[cells.codes], bool(cells.categories.str.contains("[ T]24:00").any()))


def _times(block: Block, role: str, dialect: Dialect, zone: tzinfo, reader: ReadContext) -> Times:
    cells, place = block.cells(role), _place(block, role)
    if role == "date" or not block.has("date") or re.search(r"\d[-/.]\d+[-/.]\d|\d{9}", str(cells[0])):
        found = stamps(cells, dialect, place)
    else:
        dates = "end_date" if role == "end" and block.has("end_date") else "date"
        midnight = stamps(block.cells(dates), dialect, _place(block, dates)).wall // SECONDS_PER_DAY * SECONDS_PER_DAY
        found = _on_days(midnight, cells, place, role, zone, reader)
    if role == "date" and len(np.unique(found.wall % SECONDS_PER_DAY)) == 1:
        raise InputError.at(block.body.name, "It has dates but no times of day.", intervals.NOT_INTERVALS)
    for last in (1, 60):  # an inclusive end: 00:59:59 or 00:59
        if role != "start" and (found.wall % (60 if last == 1 else 300) == (59 if last == 1 else 240)).all():
            return Times(found.wall + last, found.offset, True)
    return replace(
        found, wall=np.where(found.wall % SECONDS_PER_DAY == SECONDS_PER_DAY - 60, _day_end(found.wall), found.wall)
    )


def _day_end(wall: Seconds) -> Seconds:
    """23:59 stands for 24:00, except in one-minute data."""
    return wall if (wall % SECONDS_PER_DAY == SECONDS_PER_DAY - 120).any() else wall + 60


def _on_days(
    midnight: Seconds, cells: pd.Categorical, place: Place, role: str, zone: tzinfo, reader: ReadContext
) -> Times:
    """Times of day (14:00, 1400, hour 14, or a spreadsheet's fraction of a day) on their dates."""
    used = cells.remove_unused_categories().categories
    numbered = bool(used.str.fullmatch(r"(?i)(he ?)?([01]?\d|2[0-5])( ?[x*])?").all())

    def parse(text: str) -> tuple[int, int | None]:
        if numbered:
            return int(re.sub(r"\D", "", text)) * SECONDS_PER_HOUR, None
        if re.fullmatch(r"0?[.,]\d+", text):
            return round(float(text.replace(",", ".")) * 1440) * 60, None
        return times.time_of_day(text.zfill(4) if text.isdigit() else text)

    parsed = [pair or (0, None) for pair in parse_cells(cells, parse, place)]
    seconds = np.array([second for second, _ in parsed])[cells.codes]
    offset = np.array([_LOCAL if shift is None else shift for _, shift in parsed])[cells.codes]
    if role != "start":
        # 00:00 beside 23:45 of the same date closes that date.
        late = (seconds >= 23 * SECONDS_PER_HOUR) & (seconds < SECONDS_PER_DAY)
        beside = [np.roll(late, by) & (np.roll(midnight, by) == midnight) for by in (1, -1)]
        beside[0][0] = beside[1][-1] = False
        early = [
            np.roll((seconds > 0) & (seconds <= SECONDS_PER_HOUR), by) & (np.roll(midnight, by) == midnight)
            for by in (1, -1)
        ]
        early[0][0] = early[1][-1] = False
        opens = (early[0] | early[1])[seconds == 0].mean() > 0.5 if (seconds == 0).any() else True
        if not opens and ((beside[0] | beside[1]) & (seconds == 0)).any():
            seconds = np.where(seconds == 0, SECONDS_PER_DAY, seconds)
    found = Times(midnight + seconds, offset, bool((seconds >= SECONDS_PER_DAY).any()))
    return (
        _in_order(found, midnight, seconds // SECONDS_PER_HOUR, place, zone, reader)
        if numbered and role != "start"
        else found
    )


def _in_order(found: Times, midnight: Seconds, hour: Seconds, place: Place, zone: tzinfo, reader: ReadContext) -> Times:
    """On a clock-change day numbered 1 to 25, or 1 to 23, the numbers count hours from midnight."""
    begins = intervals.instants(midnight, zone)[0]
    length = (intervals.instants(midnight + SECONDS_PER_DAY, zone)[0] - begins) // SECONDS_PER_HOUR
    if (stray := np.flatnonzero((hour == 25) & (length != 25))).size:
        raise InputError.at(place(stray[0]), "Only the day the clocks go back has an hour 25.", "Remove the row.")
    wall, offset = found.wall.copy(), found.offset.copy()
    for day in np.unique(midnight[length != 24]):
        rows = np.flatnonzero(midnight == day)
        numbers = hour[rows]
        if numbers.max() == length[rows[0]] and numbers.min() > 0 and {2, 3} <= set(numbers):
            if numbers.max() == 25 and extra_hour(place(rows[0]), "in_order", reader) == "last":
                numbers = np.where(numbers == 25, 3, numbers + (numbers > 2))
            wall[rows], offset[rows] = begins[rows] + numbers * SECONDS_PER_HOUR, 0
    return Times(wall, offset, found.marks_end)


def extra_hour(place: str, usual: str, reader: ReadContext) -> str:
    """Where a day numbered past 24 hours puts the repeated hour: what the user said, or else `usual`, said aloud."""
    if not reader.meter_options.extra_hour:
        taken = {"in_order": "in order of time", "last": "with the repeated hour last"}[usual]
        other = "last" if usual == "in_order" else "in_order"
        message = f"The 25 hours of the day the clocks go back were taken {taken}; the file does not say."
        reader.tell("extra_hour", place, message, f"If that is wrong, say --extra-hour {other}.")
    return reader.meter_options.extra_hour or usual


def _between(start: Times, end: Times, same_date: bool, zone: tzinfo) -> Seconds:
    seconds = end.plain - start.plain
    if same_date:
        seconds = np.where(
            seconds < -SECONDS_PER_HOUR,
            seconds + SECONDS_PER_DAY,
            np.where(seconds > SECONDS_PER_DAY, seconds - SECONDS_PER_DAY, seconds),
        )
    odd = np.flatnonzero(start.is_local & ((seconds <= 0) | (seconds > SECONDS_PER_HOUR)))
    before, after = (
        intervals.instants(start.wall[odd] + by, zone)[0] - by for by in (-2 * SECONDS_PER_HOUR, 3 * SECONDS_PER_HOUR)
    )
    seconds[odd] += after - before  # the clock changed between the two
    return seconds
