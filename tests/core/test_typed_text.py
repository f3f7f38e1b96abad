"""Numbers, dates, times and encodings, as people and spreadsheets write them."""

from datetime import UTC, date, datetime
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, InputError
from loadrules.core.text import decode
from loadrules.core.values import Dialect

EASTERN = Dialect(timezone=ZoneInfo("America/New_York"))


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [
        ("1,070.5", "point", "1070.5"),
        ("1.070,5", "comma", "1070.5"),
        ("1 070,5", "unknown", "1070.5"),
        ("($12.50)", "point", "-12.5"),
        ("\u22121.5E+3", "point", "-1500"),
        (".5", "point", "0.5"),
    ],
)
def test_numbers(text, mark, expected):
    assert values.number(text, mark) == Fraction(expected)


@pytest.mark.parametrize(
    ("text", "mark", "cause"),
    [
        ("1,05", "point", "where the decimal mark is a point"),
        ("1,050", "unknown", "a decimal mark or a thousands separator"),
        ("12 kW", "point", "is not a number"),
        ("1e15", "point", "too large"),
    ],
)
def test_doubtful_numbers_are_refused(text, mark, cause):
    with pytest.raises(BadValueError, match=cause):
        values.number(text, mark)


def test_a_file_shows_its_decimal_mark_and_its_date_order():
    assert values.decimal_mark(["1,050", "2,5"]) == "comma"
    assert values.decimal_mark(["1,050", "7"]) is None
    assert times.date_order(["01/02/2026", "15/02/2026"]) is True
    assert times.date_order(["01/02/2026", "02/15/2026"]) is False
    assert times.date_order(["01/02/2026", "15.02.2026"]) is None
    assert times.first_ambiguous_date(["01/01/2026", "01/02/2026 14:00"]) == "01/02/2026"


@pytest.mark.parametrize(
    "text", ["2026-07-15", "20260715", "7/15/26", "15.07.2026", "Wed, July 15th, 2026", "15-Jul-26", "46218"]
)
def test_dates(text):
    assert times.day(text, Dialect()) == date(2026, 7, 15)


@pytest.mark.parametrize(
    "text",
    [
        "2026-07-15T18:00:00Z",
        "2026-07-15 14:00",
        "202607151400",
        "7/15/2026 2:00 PM",
        "July 15, 2026 at 1 p.m. EST",
        "2026-07-15 23:30 +05:30",
        "46218.583333",
        "1784138400000",
    ],
)
def test_instants(text):
    assert times.moment(text, EASTERN) == datetime(2026, 7, 15, 18, tzinfo=UTC)


def test_both_ends_of_a_day():
    assert times.time_of_day("12:00 AM") == (0, None)
    assert times.time_of_day("24:00") == (times.SECONDS_PER_DAY, None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2026-03-08 02:30", "does not exist"),
        ("2026-11-01 01:30", "comes twice"),
        ("2026-07-15", "no time of day"),
        ("2026-02-30 14:00", "not a real date"),
        ("1949-07-15 14:00", "not a real date"),
        ("2026-07-15 24:01", "not a time"),
        ("2026-07-15 13:00 PM", "not a time"),
        ("2026-07-15 14:00 CET", "not a time"),
        ("soon", "not a date"),
    ],
)
def test_doubtful_instants_are_refused(text, cause):
    with pytest.raises(BadValueError, match=cause):
        times.moment(text, EASTERN)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_only_a_windows_code_page_is_a_guess(encoding):
    assert decode("Café,12".encode(encoding), "sites.csv") == ("Café,12", encoding == "cp1252")


def test_another_code_page_must_be_named():
    data = "Счетчик".encode("cp1251")
    assert decode(data, "sites.csv", "cp1251") == ("Счетчик", False)
    with pytest.raises(InputError, match="--encoding"):
        decode(data, "sites.csv")
