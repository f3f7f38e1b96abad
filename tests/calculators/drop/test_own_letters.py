"""Time zones and doubtful readings, from the files through to each registration's own letter."""

import pytest

from tests.calculators.drop.portfolio import command, meter
from tests.support import Output, attachments, loadrules, one_line, pdf_text, refusal, write

CHICAGO = {"registration_id": "C", "location_id": "chicago", "zone": "COMED", "plc_kw": 1000, "committed_kw": 700}
PHILLY = {"registration_id": "P", "location_id": "philly", "zone": "PECO", "plc_kw": 1000, "committed_kw": 700}


def local_meter(location, first_event_hour, day="2026-07-15"):
    """A day on the site's own clock, with no offsets: 600 kW, and 200 kW for the two hours of the event."""
    rows = meter(lambda start: 200 if start.hour - first_event_hour in (0, 1) else 600, day, location=location)
    return [row | {"interval_start": row["interval_start"][:16], "quality": ""} for row in rows]


def two_cities(*options, chicago=None, readings=None):
    readings = readings or local_meter("chicago", 13) + local_meter("philly", 14)
    return command(*options, locations=[CHICAGO | (chicago or {}), PHILLY], events=[{"zone": "RTO"}], meter=readings)


def rules_of(output):
    return {finding["rule"] for finding in output.json["findings"] if finding["severity"] != "note"}


@pytest.mark.parametrize(
    ("column", "options"),
    [("central", []), ("", ["--timezone-of=chicago=central"]), ("UTC", ["--timezone-of=chicago=central"])],
)
def test_each_site_keeps_its_own_clock(column, options):
    output = Output(*two_cities(*options, chicago={"meter_timezone": column}))
    assert output.numbers("compliance", "delivered_kw") == [800, 800]
    assert rules_of(output) == set()


def test_central_for_the_whole_run_warns_of_the_eastern_site():
    output = Output(*two_cities("--meter-timezone=central", "--timezone-of=phily=eastern"))
    assert output.numbers("compliance", "delivered_kw") == [800, 600]
    assert output.finding("eastern_time").startswith("philly Most customers in PECO keep Eastern time")
    assert "phily=eastern was not applied" in output.finding("timezone_not_applied")


@pytest.mark.parametrize("words", [["read"], ["dr-hub", "--out=hub.xml"]])
def test_the_meter_commands_point_out_a_name_that_matches_nothing(words):
    path = write("meter.csv", local_meter("chicago", 13))
    printed = loadrules("meter", *words, path, "--timezone-of=chicago=CPT", "--timezone-of=chicgo=CPT").output
    assert "chicgo=CPT was not applied" in one_line(printed)
    assert "chicago=CPT was not applied" not in one_line(printed)


def test_an_unknown_meter_timezone_is_refused():
    message = refusal(*two_cities(chicago={"meter_timezone": "midwest"}), "--out", "out")
    assert "row 2, column meter_timezone 'midwest' is not a time zone" in message


@pytest.mark.slow
def test_a_registrations_own_letter_has_its_own_warnings_and_verifies():
    readings = local_meter("chicago", 13) + local_meter("philly", 14)
    readings += [row | {"quality": "estimated"} for row in local_meter("philly", 14, day="2026-07-01")]
    readings[24 + 14]["quality"] = "estimated"
    readings[24 + 13]["quality"] = "estimated questionable"
    options = ["--letter-per-registration", "--meter-timezone=central", "--timezone-of=chicago=central"]
    output = Output(*two_cities(*options, chicago={"meter_timezone": "central"}, readings=readings), pdf=True)

    philly = pdf_text("out/letters/P.pdf")
    assert output.findings("doubtful_load")[0]["message"] in philly
    assert philly.count("hours are marked as estimated") == 1
    assert "keep Eastern time" in philly
    assert "chicago" not in philly
    chicago = pdf_text("out/letters/C.pdf")
    for unsaid in ("estimated", "keep Eastern time", "keep Central time", "was not applied"):
        assert unsaid not in chicago
    for name, has_quality in (("P", True), ("C", False)):
        files = attachments(f"out/letters/{name}.pdf")
        [extract] = [data for file_name, data in files.items() if file_name.endswith("meter-extract.csv")]
        assert (b"quality" in extract) == has_quality
        loadrules("verify", f"out/letters/{name}.pdf")


@pytest.mark.slow
def test_a_time_out_of_season_is_on_the_letter_of_the_registration_that_it_calls():
    events = [{"start": "2026-07-15 14:00 EST"}, {"zone": "COMED"}]
    readings = meter(1000, location="chicago") + meter(1000, location="philly")
    Output(*command("--letter-per-registration", locations=[CHICAGO, PHILLY], events=events, meter=readings), pdf=True)
    assert "the clocks were on EDT" in pdf_text("out/letters/P.pdf")
    assert "the clocks were on EDT" not in pdf_text("out/letters/C.pdf")
    loadrules("verify", "out/letters/P.pdf")
