"""Dates and times, as people, utilities and spreadsheets write them."""

import contextlib
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from loadrules.core.errors import BadValueError, quote
from loadrules.core.values import Dialect

DAY = 86_400
_EPOCH = date(1970, 1, 1)
_EXCEL_EPOCH = (date(1899, 12, 30) - _EPOCH).days
_YEARS = range(1950, 2200)
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
UTC_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
UTC_OFFSETS |= {"pst": -8, "pdt": -7}

_ISO = re.compile(r"(199|20\d)\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?(Z|[+-]0\d:00)?", re.ASCII)
"""The commonest spelling, which has a quicker way."""
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NUMERIC = re.compile(rf"{_WEEKDAY}(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark){_YEAR}(?!\d)", re.ASCII)
_SPELLINGS = [
    re.compile(_WEEKDAY + pattern + r"(?!\d)", re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>(?:19|20|21)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<month>[a-z]{{3,9}})\.?[ -](?P<day>\d\d?)(?:st|nd|rd|th)?,?[ -]{_YEAR}",
        rf"(?P<day>\d\d?)(?:st|nd|rd|th)?[ -]?(?P<month>[a-z]{{3,9}})\.?,?[ -]?{_YEAR}",
    )
]
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?::?(?P<minute>[0-5]\d)(?::?(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?)? ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<zone>[a-z]{1,3})? ?(?:(?P<sign>[+-])(?P<hours>0?\d|1[0-4]):?(?P<minutes>[0-5]\d)?)?",
    re.ASCII,
)


class Stamp(NamedTuple):
    """A time as written."""

    wall: int
    """Seconds from 1970 on the writer's clock."""
    offset: int | None = None
    """Seconds ahead of UTC, if the text says."""
    has_time: bool = True


@lru_cache(maxsize=2**18)  # thirty years of hours, which each zone's file repeats
def stamp(text: str, day_first: bool | None = False) -> Stamp:
    """ISO 8601, US and spelled-out dates, Excel serial dates, Unix seconds or milliseconds, and `24:00`."""
    if _ISO.fullmatch(text):
        with contextlib.suppress(ValueError):
            when = datetime.fromisoformat(text)
            ahead = when.utcoffset()
            wall = (when.toordinal() - _EPOCH.toordinal()) * DAY + when.hour * 3600 + when.minute * 60 + when.second
            return Stamp(wall, None if ahead is None else int(ahead.total_seconds()))
    plain = " ".join(text.lower().split())
    if re.fullmatch(r"[1-3]\d{9}(000)?|9\d{8}", plain, re.ASCII):
        return Stamp(int(plain[:10]), 0)
    if re.fullmatch(r"[2-9]\d{4}([.,]\d{1,20})?", plain, re.ASCII):
        minutes = round((float(plain.replace(",", ".")) + _EXCEL_EPOCH) * 1440)
        return Stamp(minutes * 60)
    if re.fullmatch(r"(19|20)\d{10}(\d\d)?", plain, re.ASCII):
        plain = f"{plain[:8]} {plain[8:]}"
    day, rest = _date(plain, day_first, text)
    midnight = (day - _EPOCH).days * DAY
    if not rest:
        return Stamp(midnight, None, has_time=False)
    seconds, offset = clock(re.sub(r"^(t|,? (at |- )?)", "", rest), text)
    return Stamp(midnight + seconds, offset)


def _date(plain: str, day_first: bool | None, text: str) -> tuple[date, str]:
    fix = "Write it as 2026-07-15, or with a time as 2026-07-15 14:00."
    if match := _NUMERIC.match(plain):
        month, day = int(match["first"]), int(match["second"])
        if day_first is None and match["mark"] != "." and month != day:
            raise BadValueError(f"{quote(text)} could start with the day or the month.", "Say which with --date-order.")
        if day_first or match["mark"] == ".":
            month, day = day, month
    elif match := next(filter(None, (pattern.match(plain) for pattern in _SPELLINGS)), None):
        name, day = match["month"], int(match["day"])
        month = int(name) if name.isdigit() else next((n for n, m in enumerate(_MONTHS, 1) if m.startswith(name)), 0)
    else:
        raise BadValueError(f"{quote(text)} is not a date.", fix)
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 2000 if year < 70 else 1900
    try:
        found = date(year if year in _YEARS else 0, month, day)
    except ValueError:
        raise BadValueError(f"{quote(text)} is not a real date.", fix) from None
    return found, plain[match.end() :]


def clock(plain: str, text: str = "") -> tuple[int, int | None]:
    """A time of day as seconds from midnight, and its offset from UTC if it has one."""
    match = _CLOCK.fullmatch(plain.lower())
    bad = BadValueError(f"{quote(text or plain)} is not a time.", "Write it as 14:00, 2:00 PM or 14:00-04:00.")
    if not match or (match["zone"] or "z") not in UTC_OFFSETS:
        raise bad
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "p") if 1 <= hour <= 12 else 99
    seconds = hour * 3600 + int(match["minute"] or 0) * 60 + round(float((match["second"] or "0").replace(",", ".")))
    if seconds > DAY:
        raise bad
    if match["sign"]:
        return seconds, int(f"{match['sign']}1") * (int(match["hours"]) * 3600 + int(match["minutes"] or 0) * 60)
    return seconds, UTC_OFFSETS[match["zone"]] * 3600 if match["zone"] else None


def date_order(cells: Iterable[str]) -> bool | None:
    """Whether dates such as 15/07/2026 show that the day comes first; `None` if no cell tells."""
    lead = 0
    for cell in cells:
        if (match := _NUMERIC.match(cell.lower())) and match["mark"] != ".":
            lead += (int(match["first"]) > 12) - (int(match["second"]) > 12)
    return lead > 0 if lead else None


def two_way_date(cells: Iterable[str]) -> str | None:
    """A date that would be another day if read the other way round."""
    matches = (_NUMERIC.match(cell.lower()) for cell in cells)
    return next((m[0] for m in matches if m and m["mark"] != "." and int(m["first"]) != int(m["second"])), None)


def day(text: str, dialect: Dialect) -> date:
    return _EPOCH + timedelta(days=stamp(text, dialect.day_first).wall // DAY)


def moment(text: str, dialect: Dialect) -> datetime:
    """An instant in UTC. A time that the clock skips or repeats must carry its offset."""
    wall, offset, has_time = stamp(text, dialect.day_first)
    if not has_time:
        raise BadValueError(f"{quote(text)} has no time of day.", "Write it as 2026-07-15 14:00.")
    if offset is not None:
        return datetime.fromtimestamp(wall - offset, UTC)
    local = (datetime(1970, 1, 1) + timedelta(seconds=wall)).replace(tzinfo=dialect.timezone)
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        if local.astimezone(UTC) > local.replace(fold=1).astimezone(UTC):
            raise BadValueError(f"{quote(text)} does not exist: the spring clock change skips it.", "Correct the time.")
        cause = f"{quote(text)} comes twice, because the clocks go back."
        raise BadValueError(cause, "Add its offset, such as -04:00 for EDT or -05:00 for EST.")
    return local.astimezone(UTC)
