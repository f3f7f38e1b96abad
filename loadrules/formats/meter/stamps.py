"""Columns of dates and times, parsed once for each distinct cell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.exact import Mask
from loadrules.core.times import SECONDS_PER_DAY, Stamp
from loadrules.core.values import Dialect
from loadrules.formats.meter.readings import Place, Seconds, refuse_cells
from loadrules.grid.clock import SECONDS_PER_HOUR

LOCAL = -SECONDS_PER_DAY
"""In place of an offset: the time carries none."""

_HOUR_NUMBER = re.compile(r"(?i)(he ?)?([01]?\d|2[0-5])( ?[x*])?")
_WHOLE_DATE = re.compile(r"\d[-/.]\d+[-/.]\d|\d{9}|\d{5}[.,]\d|(?i:[a-z]{3}\w*\.?[ -]\d)")
_BETWEEN_START_AND_END = re.compile(r"\s+(?:to|-|\u2013)\s+")
_NAMED_SECONDS = {"hour": 3600, "hourly": 3600, "half_hour": 1800, "quarter_hour": 900, "minute": 60}
_MOST_INTERVALS = 10**6
_SECONDS_IN_UNIT = {"s": 1, "m": 60, "h": 3600, "d": SECONDS_PER_DAY}


@dataclass(frozen=True)
class Times:
    """Times as they were written."""

    wall: Seconds
    """Seconds from 1970, or from midnight for a time of day, on the writer's clock."""
    offset: Seconds
    """Seconds ahead of UTC, or `LOCAL`."""

    @property
    def is_local(self) -> Mask:
        is_local: Mask = self.offset == LOCAL
        return is_local

    @property
    def plain(self) -> Seconds:
        """UTC where the offset is known, and the clock's time elsewhere."""
        return np.where(self.is_local, self.wall, self.wall - self.offset)


@dataclass(frozen=True)
class TimeTexts:
    """The distinct cells of a column of times, in order of their codes, and what each means."""

    times: Times
    errors: dict[int, BadValueError]
    zones: dict[int, str] = field(default_factory=dict)
    """The prevailing time zone of each cell that names one, as `14:00 EPT` does."""
    marks_end: bool = False
    """Whether only an interval's end would be written so, as 24:00 and 00:59 are."""

    @classmethod
    def parsed(cls, texts: Sequence[str], parse: Callable[[str], Stamp]) -> "TimeTexts":
        walls = np.zeros(len(texts), dtype=np.int64)
        offsets = np.full(len(texts), LOCAL, dtype=np.int64)
        errors = {}
        zones = {}
        for code, text in enumerate(texts):
            try:
                stamp = parse(text)
            except BadValueError as error:
                errors[code] = error if text else BadValueError("It is blank.", "Fill it in, or delete the row.")
                continue
            walls[code] = stamp.wall
            if stamp.offset is not None:
                offsets[code] = stamp.offset
            elif stamp.zone:
                zones[code] = stamp.zone
        return cls(Times(walls, offsets), errors, zones)

    @property
    def sound_walls(self) -> Seconds:
        """Those of the cells that could be read."""
        return np.delete(self.times.wall, list(self.errors))

    def at(self, codes: NDArray[Any], place: Place) -> Times:
        """The times of the rows that have these codes. Rows whose cell could not be read are refused."""
        refuse_cells(codes, self.errors, place)
        positions = codes.astype(np.intp)
        return Times(self.times.wall.take(positions), self.times.offset.take(positions))

    def as_ends(self) -> "TimeTexts":
        """Move an end that is written as the interval's last second or minute, such as 00:59, to its true end."""
        walls = self.sound_walls
        if (walls % 60 == 59).all():
            return self._moved(1, marks_end=True)
        if (walls % 300 == 240).all():
            return self._moved(60, marks_end=True)
        return self.with_last_minute_as_midnight()

    def with_last_minute_as_midnight(self) -> "TimeTexts":
        """23:59 stands for 24:00, except in one-minute data."""
        if (self.sound_walls % SECONDS_PER_DAY == SECONDS_PER_DAY - 120).any():
            return self
        is_last_minute = self.times.wall % SECONDS_PER_DAY == SECONDS_PER_DAY - 60
        return self._moved(60 * is_last_minute, self.marks_end)

    def _moved(self, seconds: Any, marks_end: bool) -> "TimeTexts":
        return replace(self, times=Times(self.times.wall + seconds, self.times.offset), marks_end=marks_end)


def stamps(cells: pd.Categorical, dialect: Dialect, place: Place) -> Times:
    """A sheet's column of dates, with or without times. One in a prevailing zone, such as EPT, is given its offset."""
    parsed = TimeTexts.parsed(cells.categories.tolist(), lambda text: _stamp(text, dialect, times.stamp))
    return parsed.at(cells.codes, place)


def parse_stamps(texts: Sequence[str], dialect: Dialect) -> TimeTexts:
    """Dates, with or without times."""
    parsed = TimeTexts.parsed(texts, lambda text: _stamp(text, dialect, times.written_stamp))
    return replace(parsed, marks_end=has_hour_24(texts))


def has_hour_24(texts: Sequence[str]) -> bool:
    return any(" 24:00" in text or "T24:00" in text for text in texts)


def _stamp(text: str, dialect: Dialect, parse: Callable[[str, bool | None], Stamp]) -> Stamp:
    if len(text) == 10 and text[0] == "1" and text.isascii() and text.isdigit():  # Unix time, the quick way
        return Stamp(int(text), offset=0)
    return parse(text, dialect.day_first)


def parse_periods(texts: Sequence[str], dialect: Dialect) -> tuple[TimeTexts, TimeTexts]:
    """The starts and the ends of cells that hold both, as `2026-07-15 14:00 to 2026-07-15 15:00`."""
    halves = [[*_BETWEEN_START_AND_END.split(text, maxsplit=1), ""] for text in texts]
    return parse_stamps([half[0] for half in halves], dialect), parse_stamps([half[1] for half in halves], dialect)


def has_dates(texts: Sequence[str]) -> bool:
    """Whether most cells of a column of times have a date of their own."""
    return 2 * sum(bool(_WHOLE_DATE.search(text)) for text in texts) > len(texts)


def are_hour_numbers(texts: Sequence[str]) -> bool:
    """Whether a column of times of day numbers the hours, as 14 or HE14. Otherwise 15 would be 00:15."""
    with_digits = [text for text in texts if re.search(r"\d", text)]
    return all(map(_HOUR_NUMBER.fullmatch, with_digits))


def parse_times_of_day(texts: Sequence[str]) -> TimeTexts:
    """Times without dates: 14:00, 1400, an hour's number, or a spreadsheet's fraction of a day."""
    is_numbered = are_hour_numbers(texts)

    def parse(text: str) -> Stamp:
        if is_numbered and _HOUR_NUMBER.fullmatch(text):
            return Stamp(int(re.sub(r"\D", "", text)) * SECONDS_PER_HOUR)
        if re.fullmatch(r"0?[.,]\d+", text):
            return Stamp(round(float(text.replace(",", ".")) * 1440) * 60)
        time = times.written_time_of_day(text.zfill(4) if text.isdigit() else text)
        return Stamp(time.seconds, time.offset, zone=time.zone)

    parsed = TimeTexts.parsed(texts, parse)
    return replace(parsed, marks_end=bool((parsed.sound_walls >= SECONDS_PER_DAY).any()))


def parse_durations(texts: Sequence[str], heading: str) -> TimeTexts:
    """Lengths of intervals, as each `wall`: `Hour`, `15 min`, `00:15`, or a number of minutes or seconds."""
    is_in_seconds = bool(re.search(r"_(s|secs?|seconds)$", values.normalize_word(heading)))

    def parse(text: str) -> Stamp:
        word = values.normalize_word(text)
        if word in _NAMED_SECONDS:
            return Stamp(_NAMED_SECONDS[word])
        if re.fullmatch(r"\d\d?:\d\d(:00)?", text):
            return Stamp(times.time_of_day(text)[0])
        match = re.fullmatch(r"(?:pt)?(\d{1,5})_?(?:(s|m|h|d)[a-z]*)?", word)
        if not match:
            raise BadValueError(f"{quote(text)} is not a length of time.", "Write it in minutes, such as 15.")
        number = int(match[1])
        if match[2]:
            return Stamp(number * _SECONDS_IN_UNIT[match[2]])
        # No interval is over 60 minutes, so 900 must be seconds. A day's 1,440 minutes are not.
        is_seconds = is_in_seconds or (number > 60 and SECONDS_PER_HOUR % number == 0)
        return Stamp(number if is_seconds else number * 60)

    return TimeTexts.parsed(texts, parse)


def parse_indexes(texts: Sequence[str]) -> TimeTexts:
    """The numbers of a table that counts its intervals, as each `wall`."""

    def parse(text: str) -> Stamp:
        number = values.number(text)
        if number.denominator != 1 or not 0 <= number < _MOST_INTERVALS:
            raise BadValueError(f"{quote(text)} is not the number of an interval.", "Count them from 0 or from 1.")
        return Stamp(int(number))

    return TimeTexts.parsed(texts, parse)
