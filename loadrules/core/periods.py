"""A year, half, quarter or month that is typed where a date is wanted, such as Q3 2028."""

import calendar
import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

PLAUSIBLE_YEARS = range(1950, 2200)
_MONTH_NAMES = "january february march april may june july august september october november december".split()  # noqa: SIM905
_SHORTEST_MONTH_NAME = 3

_EXCEL_EPOCHS = (date(1899, 12, 30), date(1904, 1, 1))
_EARLY_DATE = re.compile(r"(190\d)-(\d\d)-(\d\d)(?:[T ]00:00(?::00)?)?", re.ASCII)

# These patterns are for text in lower case, with single spaces.
_YEAR = r"(?P<year>\d{4})"
_SHORT_YEAR = r"'?(?P<year>\d{4}|\d\d)"
_BETWEEN = r"(?:,? of |[ ,/-]{0,3})"
_ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}
_PERIODS = [
    (name, months, re.compile(pattern, re.ASCII))
    for name, months, pattern in (
        ("year", 12, _YEAR),
        ("half", 6, rf"h(?P<number>[12]){_BETWEEN}{_SHORT_YEAR}"),
        ("half", 6, rf"(?P<number>[12])(?:h|(?:st|nd)? half){_BETWEEN}{_SHORT_YEAR}"),
        ("half", 6, rf"{_YEAR}{_BETWEEN}h(?P<number>[12])"),
        ("quarter", 3, rf"q(?P<number>[1-4]){_BETWEEN}{_SHORT_YEAR}"),
        ("quarter", 3, rf"(?P<number>[1-4])(?:q|(?:st|nd|rd|th)? (?:quarter|qtr)){_BETWEEN}{_SHORT_YEAR}"),
        ("quarter", 3, rf"{_YEAR}{_BETWEEN}q(?P<number>[1-4])"),
        # A month needs its year in full, since "July 28" could be a day.
        ("month", 1, rf"(?P<number>[a-z]+)\.?{_BETWEEN}{_YEAR}"),
        ("month", 1, rf"(?P<number>\d\d?)[/-]{_YEAR}"),
        ("month", 1, rf"{_YEAR}[/-](?P<number>0\d|1[0-2])"),
    )
]


class Period(NamedTuple):
    name: str
    """What it is: a year, a half, a quarter or a month."""
    last_day: date


def month_number(month: str) -> int:
    """The number of a month that is written in digits or by the start of its name. 0 if there is no such name."""
    if month.isascii() and month.isdigit():
        return int(month)
    for number, name in enumerate(_MONTH_NAMES, start=1):
        if len(month) >= _SHORTEST_MONTH_NAME and name.startswith(month.lower()):
            return number
    return 0


def as_typed(text: str) -> str:
    """Undo what Excel does to a year in a date's cell. It takes 2028 for a count of days, and gives 1905-07-20."""
    match = _EARLY_DATE.fullmatch(text)
    if match:
        year, month, day = map(int, match.groups())
        if 1 <= month <= 12:
            shown = date(year, month, 1) + timedelta(days=day - 1)
            for epoch in _EXCEL_EPOCHS:
                if (shown - epoch).days in PLAUSIBLE_YEARS:
                    return str((shown - epoch).days)
    return text


@lru_cache(maxsize=2**12)
def find_period(text: str) -> Period | None:
    """The period that a text names, or None if it names none."""
    plain = " ".join(_ORDINALS.get(word, word) for word in as_typed(text).lower().split())
    for name, months, pattern in _PERIODS:
        match = pattern.fullmatch(plain)
        if not match:
            continue
        year = int(match["year"]) + (2000 if len(match["year"]) == 2 else 0)
        last_month = months * month_number(match.groupdict().get("number", "1"))
        if year in PLAUSIBLE_YEARS and 1 <= last_month <= 12:
            _, days_in_month = calendar.monthrange(year, last_month)
            return Period(name, date(year, last_month, days_in_month))
    return None
