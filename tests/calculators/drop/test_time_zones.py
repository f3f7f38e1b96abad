"""Time zones that belong to one location, file or cell of a load-drop run."""

import pytest

from loadrules.calculators.drop.inputs import DropEvent
from loadrules.calculators.sample.inputs import SampledEvent
from loadrules.core.errors import InputError
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table
from loadrules.grid import clock


def read_event(start, model=DropEvent, **options):
    reader = ReadContext(MeterOptions(**options))
    text = f"event_id,zone,reason,start,end\nE,PECO,emergency,{start},2027-12-31 00:00\n"
    events = read_table([Source("events.csv", text.encode())], model, reader)
    warnings = [finding for finding in reader.findings if finding.rule == "input.zone_out_of_season"]
    return events["start"].iloc[0], warnings


@pytest.mark.parametrize(
    ("start", "utc_hour", "said"),
    [
        ("7/15/2026 3:00 PM EST", 20, "clocks were on EDT. That is an hour later"),
        ("7/15/2026 3:00 PM (Central Standard Time)", 21, "clocks were on CDT. That is an hour later"),
        ("2027-01-20 08:00 EDT", 12, "clocks were on EST. That is an hour earlier"),
        ("2027-01-20 08:00cdt", 13, "clocks were on CST. That is an hour earlier"),
    ],
)
@pytest.mark.parametrize("model", [DropEvent, SampledEvent])
def test_an_event_time_in_the_other_seasons_zone_is_read_as_written_with_a_warning(start, utc_hour, said, model):
    instant, [warning] = read_event(start, model)
    assert instant.hour == utc_hour
    assert (warning.severity, warning.subject) == ("warning", "events.csv, row 2, column start")
    assert said in warning.message


@pytest.mark.parametrize(
    "start",
    [
        "7/15/2026 3:00 PM EDT",
        "7/15/2026 3:00 PM EPT",
        "2026-07-15 15:00-05:00",
        "2027-01-20 08:00 CST",
        "2026-11-01 01:30 EDT",  # Both of these hours exist on the night when the clocks go back.
        "2026-11-01 01:30 EST",
    ],
)
def test_an_event_time_in_its_own_seasons_zone_draws_no_warning(start):
    assert read_event(start)[1] == []


def test_the_season_follows_the_order_of_day_and_month():
    assert read_event("03/07/2026 15:00 EDT", date_order="day_first")[1] == []


def test_a_bad_time_is_refused_whatever_its_zone():
    with pytest.raises(InputError, match="not a real date"):
        read_event("2/30/2026 3:00 PM EDT")


@pytest.mark.parametrize(
    ("name", "is_central"),
    [("central", True), ("America/Chicago", True), ("CST", True), ("eastern", False), ("EST", False), ("UTC", False)],
)
def test_central_time_is_known_by_any_name(name, is_central):
    assert clock.is_central(clock.time_zone(name)) == is_central


def test_only_a_name_that_matched_nothing_is_pointed_out():
    reader = ReadContext(MeterOptions(timezone_of=["chicago=central", "chicgo=central"]))
    reader.meter_clock(Source("meter.csv", b""), "chicago")
    reader.tell_unused_timezone_names()
    [warning] = reader.findings
    assert warning.severity == "warning"
    assert warning.message.startswith("chicgo=central was not applied")
