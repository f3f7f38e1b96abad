"""What a worker makes of a run."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

from loadrules.formats.source import Source
from loadrules.service.orders import RunOrder
from loadrules.service.run_files import CHARTS_FILE
from loadrules.service.work import WorkerTask, perform
from tests.service.site import DESK_SETTINGS, DROP, RIDGE, RIVER, cause_of
from tests.support import WORKED_DROP, Output, write


def sources(*paths):
    return [Source(path.name, path.read_bytes()) for path in paths]


def task(job_name, files, purpose="submission", is_official=False):
    order = RunOrder(shared={"date": "2026-12-01"})
    return WorkerTask(job_name, purpose, is_official, order, files, DESK_SETTINGS)


def drop_task(purpose="submission", is_official=False, **other_files):
    files = {name: sources(path) for name, path in (DROP | other_files).items()}
    return task("drop", files, purpose, is_official)


@pytest.mark.parametrize("in_full", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_job_gives_the_same_bytes_as_the_command(site, request, in_full):
    """In full, it runs in a worker process and prints a PDF."""
    case = site.river.post("/jobs/drop", date="2026-12-01", net_cone=300, set="export_as_zero=false", **DROP)
    if in_full:
        site.work_in_processes()
    else:
        request.getfixturevalue("quick_letters")
        site.work()
    Output(*WORKED_DROP, "--date=2026-12-01", "--net-cone=300", "--set=export_as_zero=false", pdf=in_full)

    names = ["result.json", "hourly.csv"]
    if in_full:
        names += ["results.xlsx", "letter.pdf"]
    for name in names:
        assert site.river.file(case, name) == Path("out", name).read_bytes()
    assert site.river.file(case, "inputs/meter/meter.csv") == DROP["meter"].read_bytes()
    [row] = site.river.get(f"/cases/{case['id']}/runs/1/explain", subject="summer/B/HE15/drop_kw")
    assert row["steps"][0]["id"] == "drop.drop_kw"


def test_the_charts_are_the_letters_own(quick_letters):
    outputs = perform(drop_task()).outputs
    charts = json.loads(outputs[CHARTS_FILE])
    letter = unescape(outputs["letter.html"].decode())
    assert len(charts) == letter.count("<figure") == 6  # three locations in two events
    assert charts[1][0] == "Location B, event summer"
    for caption, url in charts:
        assert url == "data:,load_curve"
        assert re.search(f'{re.escape(caption)}</figcaption>\\s*<img src="{re.escape(url)}"', letter)


@pytest.mark.parametrize(
    ("purpose", "is_official", "is_provisional", "has_letterhead"),
    [
        ("submission", False, False, False),
        ("review", True, True, False),
        ("determination", True, False, True),
    ],
)
def test_only_an_issued_letter_has_the_letterhead(quick_letters, purpose, is_official, is_provisional, has_letterhead):
    letter = perform(drop_task(purpose, is_official)).outputs["letter.html"].decode()
    assert ("Provisional" in letter) == is_provisional
    assert ("The Made-up Desk" in letter) == has_letterhead
    assert ("The Secretary" in letter) == has_letterhead


def test_uploaded_rules_are_laid_over_the_shipped_ones(quick_letters):
    rules = write("mine.yaml", "area: drop\nparameters:\n  export_as_zero: {value: false}\n")
    result = json.loads(perform(drop_task(rules=rules)).outputs["result.json"])
    assert result["custom_rules"]


def test_bad_input_is_refused_and_the_next_submission_shows_what_changed(site, quick_letters):
    bad_events = write("events.csv", DROP["events"].read_text().replace("emergency", "emergncy"))
    case = site.river.submit_drop(events=bad_events)
    site.work()
    assert site.river.case(case)["state"] == "incomplete"
    assert site.river.latest_run(case)["faults"][0]["place"] == "events.csv, row 2, column reason"
    assert "no earlier run" in cause_of(site.staff.get(f"/cases/{case['id']}/runs/1/changes", status=409))

    site.river.step(case, "resubmit", **DROP)
    site.work()
    assert b"Provisional" in site.river.file(case, "letter.html")
    changed_lines = site.staff.get(f"/cases/{case['id']}/runs/2/changes")["inputs"]["events"]
    assert any(line.startswith("-") and "emergncy" in line for line in changed_lines)
    assert "emergncy" in site.browser("river").get(f"/cases/{case['id']}/runs/2/changes").text


def test_a_submitter_cannot_give_its_own_approvals():
    days = write("days.csv", "event_id,location_id,comparable_day,approved\nsummer,B,2026-07-14,yes")
    output = perform(drop_task(is_official=True, comparable_days=days))
    assert output.status == "refused"
    assert output.faults[0].place == "days.csv, row 2, column approved"


def test_an_official_case_has_one_submitter():
    output = perform(task("large-load review", {"submissions": sources(RIVER, RIDGE)}, is_official=True))
    assert output.faults[0].cause == "They are from several submitters."
