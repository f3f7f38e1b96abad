"""Comparing the files of two runs."""

import hashlib
import json

import pytest

from loadrules.outputs.differences import CellChange, changed_lines, compare, pair_rows

HOURLY = "site,hour,outcome,drop_kw\nA,15,met,642.000\nA,16,met,0.000\n"


def run_files(hourly=HOURLY, outcome="compliant", messages=()):
    result = {
        "outcome": outcome,
        "findings": [{"rule": "drop.short", "subject": "A", "message": message} for message in messages],
        "tables": {"hourly.csv": hashlib.sha256(hourly.encode()).hexdigest()},
    }
    return {"result.json": json.dumps(result).encode(), "hourly.csv": hourly.encode()}


def test_a_figure_is_given_with_its_difference_and_a_word_without():
    after = run_files(HOURLY.replace("met,642.000", "short,600.500"), outcome="shortfall")
    differences = compare(run_files(), after)
    assert differences.outcomes == ("compliant", "shortfall")
    assert differences.changes == [
        CellChange("hourly", "A/15", "outcome", "met", "short", by=""),
        CellChange("hourly", "A/15", "drop_kw", "642.000", "600.500", by="-41.500"),
    ]


def test_of_a_new_row_only_the_amounts_are_listed():
    differences = compare(run_files(), run_files(HOURLY + "B,15,met,7.000\n"))
    assert differences.changes == [CellChange("hourly", "B/15", "drop_kw", "", "7.000", by="+7.000")]


def test_a_finding_whose_figures_change_is_neither_gone_nor_new():
    before = run_files(messages=["It fell 179.5 kW short.", "It was late."])
    after = run_files(messages=["It fell 20 kW short.", "It was early."])
    differences = compare(before, after)
    assert [finding["message"] for finding in differences.gone] == ["It was late."]
    assert [finding["message"] for finding in differences.new] == ["It was early."]


def test_a_refused_run_has_no_outcome():
    differences = compare({}, run_files())
    assert (differences.outcomes, differences.changes) == ((None, "compliant"), [])


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("site,hour\nA,15\nB,15\n", ["A", "B"]),
        ("site,hour\nA,15\nA,16\n", ["A/15", "A/16"]),
        ("drop_kw,site\n1,A\n2,B\n", ["A", "B"]),
        ("site,drop_kw\nA,1\nA,2\n", ["row 2", "row 3"]),
    ],
)
def test_rows_are_keyed_by_the_fewest_leading_labels(table, keys):
    assert list(pair_rows(table.encode(), table.encode()).after) == keys


def test_an_inputs_only_file_is_compared_whatever_it_is_called():
    lines = changed_lines({"meter/may.csv": b"kw\n1\n"}, {"meter/may-corrected.csv": b"kw\n2\n"})
    assert lines == {"meter": ["@@ -1,2 +1,2 @@", " kw", "-1", "+2"]}


def test_an_inputs_several_files_are_compared_by_name():
    before = {"meter/same.csv": b"1", "meter/gone.csv": b"1", "meter/book.xlsx": b"\0a", "meter/ends.csv": b"1\n"}
    after = {"meter/same.csv": b"1", "meter/new.csv": b"1", "meter/book.xlsx": b"\0b", "meter/ends.csv": b"1\r\n"}
    assert changed_lines(before, after) == {
        "meter/gone.csv": ["It was left out."],
        "meter/new.csv": ["It was added."],
        "meter/book.xlsx": ["It has changed."],
        "meter/ends.csv": ["It has changed."],
    }
