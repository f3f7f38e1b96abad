"""A customer checks their own meter file against the extract in their letter. In it, site A meters 400 kW in HE15."""

import csv
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from loadrules import InputError
from loadrules.formats.source import collect
from loadrules.verification.answers import report
from loadrules.verification.own_files import check_own_files
from loadrules.verification.verify import verify
from tests.support import CASES, STORED, Output, verdict, write


def readings(location):
    with (CASES / "load-drop/meter.csv").open() as file:
        return [list(row.values())[1:] for row in csv.DictReader(file) if row["location_id"] == location]


def download(location="A", heading="Usage (kWh)", change=lambda kwh: kwh):
    """As a utility might give it: quarter hours, stamped at their start, with no location."""
    rows = [
        {"Interval start": datetime.fromisoformat(end) - timedelta(minutes=minutes), heading: change(float(kwh)) / 4}
        for end, kwh in readings(location)
        for minutes in (60, 45, 30, 15)
    ]
    return write("download.csv", rows)


@pytest.fixture(scope="module")
def letter(issued):
    return issued / "letters/R1.pdf"


@pytest.fixture(scope="module")
def compared_with(letter):
    """A function that says what `verify` would of some files. The letter itself is verified just once."""
    letter_alone = verify(collect(str(letter))[0])

    def compare(file, *, status=0, **options):
        own_files = check_own_files(letter_alone.letter, letter_alone.determination, collect(str(file)), options)
        with_files = replace(letter_alone, own_files=own_files)
        assert with_files.exit_status() == status
        answers = report(with_files).answers
        return " ".join(" ".join([answer.question, answer.answer, *answer.details]) for answer in answers)

    return compare


def test_a_download_in_another_layout_agrees(letter):
    said = verdict(letter, download(heading="Usage"), "--unit=kwh", status=0)
    assert "Do your files agree with the letter? Yes. Hours of meter data compared: 48." in said
    assert "download was taken to be A, the letter's only location" in said


def test_an_hour_that_differs_is_named_and_the_letter_is_still_intact(compared_with):
    said = compared_with(download(change=lambda kwh: 380 if kwh == 400 else kwh), status=1)
    assert "A, 2026-07-15 HE15: the letter has 400.000 kW, your file 380.000 kW." in said
    assert "Is it intact? Yes." in said


def test_a_file_that_names_no_unit_asks_for_one(compared_with):
    with pytest.raises(InputError, match="--unit"):
        compared_with(download(heading="Usage"))
    compared_with("download.csv", unit="kwh", status=0)


def test_the_whole_portfolios_file_is_compared_for_the_letters_sites_alone(compared_with):
    said = compared_with(CASES / "load-drop/meter.csv", status=0)
    assert "Not compared, because the letter is not about them: B, C." in said


def test_hours_that_the_file_lacks_are_said_not_to_be_compared(compared_with):
    file = write("part.csv", [{"interval_end": end, "kwh": kwh} for end, kwh in readings("A")[:10]])
    said = compared_with(file, status=0)
    assert "they lack hours of an event" in said
    assert "Not compared, because your files lack them: 38 hours" in said


def test_a_file_of_other_days_is_refused(compared_with):
    file = write("old.csv", [{"interval_end": f"2025-07-01 0{hour}:00", "kwh": 1} for hour in (1, 2, 3)])
    with pytest.raises(InputError, match="none of the hours in the letter"):
        compared_with(file)


@pytest.mark.slow
def test_an_event_hour_that_the_letter_lacks_disagrees():
    lines = (CASES / "load-drop/meter.csv").read_text().splitlines(keepends=True)
    write("gap.csv", "".join(line for line in lines if not line.rstrip().endswith(",400")))
    files = [f"--{name}={CASES}/load-drop/{name}.csv" for name in ("registrations", "events")]
    Output("drop", *files, "--meter=gap.csv", pdf=True)
    said = verdict("out/letter.pdf", f"A={download()}", status=1)
    assert "A, 2026-07-15 HE15: the letter has no reading, your file 400.000 kW." in said


@pytest.mark.slow
def test_a_copy_of_an_input_that_differs_is_not_blamed_on_the_letter():
    original = (CASES / "load-drop/meter.csv").read_bytes()
    verdict(STORED / "letter-1.pdf", write("meter.csv", original.replace(b"\n", b"\r\n")), status=0)
    said = verdict(STORED / "letter-1.pdf", write("meter.csv", original.replace(b",400", b",40")), status=1)
    assert "Is it intact? Yes." in said
    assert "The input meter.csv is not the one that the letter was made from. - A, 2026-07-15 HE15" in said
    assert "The input events.csv is not the one" in verdict(STORED / "letter-1.pdf", write("events.csv", "x"), status=1)


@pytest.mark.slow
def test_a_letter_of_an_earlier_release_can_be_checked_too():
    verdict(STORED / "letter-1.pdf", f"B={download('B')}", status=0)
    assert "LOCATION=FILE" in verdict(STORED / "letter-1.pdf", "download.csv", status=1)


def test_a_file_that_is_no_input_of_another_jobs_letter_fails():
    assert "download.csv is none of the letter's inputs" in verdict(
        STORED / "0.1.0/sample-dlc.pdf", download(), status=1
    )
