"""DR Hub's XML, made up from PJM's schema."""

import pytest

from loadrules.grid.series import Doubt
from tests.formats.document_samples import NOON, Document, at, refusal_of, tags

SUMMER = "2026-07-15T00:00:00-04:00"
SPRING = "2026-03-08T00:00:00-05:00"
FALL = "2026-11-01T00:00:00-04:00"


def day(date, hours, **fields):
    """A day's measurements, whose values count up from 1."""
    values = "".join(tags(hourValueMeasurement=tags(hour=hour, value=kw)) for kw, hour in enumerate(hours, 1))
    return tags(measurementInfo=tags(readingDate=date, **fields) + values)


def hub(*infos, kind="daily"):
    data = tags(summaryInfo=tags(locationId=7)) + "".join(infos)
    return f'<!-- <feed> --><h:{kind}DataList xmlns:h="h"><{kind}Data>{data}</{kind}Data></h:{kind}DataList>'


@pytest.mark.parametrize(
    ("date", "hours", "stamp"),
    [
        (SUMMER, range(1, 25), None),
        (SUMMER, range(24), "start"),
        (SUMMER, [*range(1, 24), 0], "end"),
        (SPRING, range(1, 24), None),
        (SPRING, [1, 2, *range(4, 25)], None),
        (SPRING, [0, 1, *range(3, 24)], "start"),
        (SPRING, range(23), "start"),
        (FALL, range(1, 26), None),
        (FALL, [1, 2, *range(2, 25)], None),
        (FALL, [0, 1, *range(1, 24)], "start"),
        (FALL, range(25), "start"),
    ],
)
def test_each_way_to_number_a_day(date, hours, stamp):
    document = Document(hub(day(date, hours)), stamp=stamp)
    assert document.hours_from(at(date)) == list(range(len(hours)))
    assert document.kw() == list(range(1, len(hours) + 1))


def test_hour_25():
    assert "in order of time" in Document(hub(day(FALL, range(1, 26)))).said("warning")
    assert Document(hub(day(FALL, range(1, 26))), extra_hour="last").kw()[:4] == [1, 2, 25, 3]
    assert Document(hub(day(FALL, [24, 25]))).hours_from(at(FALL)) == [23, 24]
    assert "hour 25" in refusal_of(hub(day(SUMMER, [25])))


def test_what_is_refused():
    assert "--stamp" in refusal_of(hub(day(SUMMER, range(24))))
    assert "skips" in refusal_of(hub(day(SPRING, range(1, 25))))
    assert "not the number of an hour" in refusal_of(hub(day(SUMMER, [26])))
    assert "two values" in refusal_of(hub(day(SUMMER, [1, 2]), day(SUMMER, [2])))


def test_the_offset_of_midnight_wins_over_the_runs_time_zone():
    assert Document(hub(day(SUMMER, [13])), timezone="central").hours_from(NOON) == [0]
    assert Document(hub(day("2026-07-15T00:00:00", [13])), timezone="central").hours_from(NOON) == [1]


def test_superseded_and_rejected_measurements():
    document = Document(hub(day(SUMMER, [2, 1], latest=0), day(SUMMER, [1, 2], submissionError="Too high")))
    assert document.kw() == [1, 2]
    assert document.column("doubt") == [Doubt.QUESTIONABLE] * 2
    assert "superseded" in document.said("note")


def test_hourly_load_beside_five_minute_load_counts_once():
    def info(kind, hour, minute):
        return tags(measurementInfo=tags(timestamp=f"2026-07-15T{hour}:{minute:02}:00-04:00", type=kind, value=6))

    fine = [info("FIVE_MINUTE_LOAD", 12, minute) for minute in range(0, 60, 5)]
    text = hub(*fine, info("HOURLY_LOAD", 12, 0), info("HOURLY_LOAD", 13, 0), kind="interval")
    assert Document(text, stamp="start").column("seconds") == [300] * 12 + [3600]
