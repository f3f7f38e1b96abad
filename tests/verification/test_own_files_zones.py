"""A customer's own file is read in the time zone that the letter has for their site. The load is made up."""

from datetime import date
from types import SimpleNamespace

import pytest

from loadrules.engine.rulebook import shipped
from loadrules.formats.source import Source
from loadrules.jobs.drop.job import DROP
from loadrules.runner.request import Request
from loadrules.verification.own_files import check_own_files

REGISTRATIONS = """\
registration_id,location_id,zone,program,method,plc_kw,loss_factor,committed_kw,meter_timezone
R1,A,COMED,emergency_full,fsl,1000,1,100,{zone}
R2,B,COMED,emergency_full,fsl,1000,1,100,eastern
"""
EVENTS = "event_id,zone,reason,start,end\nE,COMED,emergency,2026-07-15T14:00-04:00,2026-07-15T16:00-04:00"


def load(*locations, hours_ahead=0):
    """In Central time, each hour's kWh are its hour ending."""
    rows = [f"{name},2026-07-15 {hour + hours_ahead}:00,{hour}" for name in locations for hour in range(10, 18)]
    return "\n".join(["location_id,interval_end,kwh", *rows])


def letters(zone="", **options):
    """The determinations behind the portfolio's letter and site A's own."""
    texts = {"registrations": REGISTRATIONS.format(zone=zone), "events": EVENTS, "meter": load("A", "B")}
    files = {name: [Source(f"{name}.csv", text.encode())] for name, text in texts.items()}
    options["letter_per_registration"] = "true"
    determination = Request(DROP, files, options, shipped(*DROP.areas), date(2026, 8, 1)).determine()
    whole, own, _ = DROP.letters(determination)
    return whole.determination, own.determination


def disagreements(determination, text, **typed):
    letter = SimpleNamespace(job=DROP, request_json=SimpleNamespace(files=[], is_extract=True))
    check = check_own_files(letter, determination, [Source("download.csv", text.encode())], typed)
    assert check.hours_compared >= 7
    return check.disagreements


@pytest.fixture(scope="module")
def central_letters():
    return letters("central")


@pytest.mark.parametrize("name_in_file", ["A", "account 123"])
def test_the_sites_meter_timezone_applies_whatever_the_file_calls_the_site(central_letters, name_in_file):
    _, own = central_letters
    assert disagreements(own, load(name_in_file)) == []
    assert disagreements(own, load(name_in_file, hours_ahead=1))


def test_each_site_of_a_portfolio_keeps_its_own_zone(central_letters):
    whole, _ = central_letters
    assert disagreements(whole, load("A", "B")) == []


@pytest.mark.parametrize("typed", [{"timezone": "utc"}, {"meter_timezone": "utc"}, {"timezone_of": ["download=utc"]}])
def test_a_zone_that_the_customer_types_wins(central_letters, typed):
    _, own = central_letters
    assert disagreements(own, load("A", hours_ahead=5), **typed) == []


def test_a_site_that_was_read_as_central_by_the_runs_option_is_so_again():
    whole, own = letters(meter_timezone="central")
    assert disagreements(own, load("account 123")) == []
    assert disagreements(whole, load("A", hours_ahead=5), timezone="utc") == []


def test_a_zone_that_was_given_for_a_location_is_used_again():
    whole, _ = letters(timezone_of=["A=central"])
    assert disagreements(whole, load("A", "B")) == []
