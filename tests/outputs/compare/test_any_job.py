"""What is compared for every job: tables, fields, findings and what went in."""

import json

import pytest

from loadrules.outputs.compare.opening import open_result
from loadrules.outputs.compare.row_keys import declared_key, key_columns
from tests.outputs.compare.builders import PROJECT_COLUMNS, caveats_of, compared, files_of, rows_of
from tests.support import STORED

CELL = ("row", "column", "a", "b", "difference")


def compared_tables(name, text_in_a, text_in_b, job="drop"):
    fields = {"submissions": []} if job == "large-load review" else {}
    return compared(files_of(job, {name: text_in_a}, **fields), files_of(job, {name: text_in_b}, **fields))


def test_rows_are_paired_by_what_they_are_about_and_not_by_position():
    comparison = compared_tables(
        "compliance",
        "event_id,registration_id,delivered_kw,outcome\nE1,R1,0.100,shortfall\nE1,R2,5.000,compliant\n",
        "event_id,registration_id,delivered_kw,outcome\nE1,R3,7.000,compliant\nE1,R1,0.300,compliant\n",
    )
    assert rows_of(comparison, "cell_changes", *CELL, "a_text", "b_text") == [
        ("E1 / R1", "delivered_kw", "0.1", "0.3", "0.2", "", ""),
        ("E1 / R1", "outcome", "", "", "", "shortfall", "compliant"),
    ]
    assert rows_of(comparison, "row_changes", "row", "change", "cells") == [
        ("E1 / R2", "dropped", "delivered_kw: 5.000; outcome: compliant"),
        ("E1 / R3", "added", "delivered_kw: 7.000; outcome: compliant"),
    ]
    assert rows_of(comparison, "tables", "rows_added", "rows_dropped", "rows_changed", "cells_changed") == [
        ("1", "1", "1", "2")
    ]


def test_a_firm_row_is_never_paired_with_a_non_firm_one():
    comparison = compared_tables(
        "projects",
        f"{PROJECT_COLUMNS}\nS,P,DOM,2030,non_firm,none,100.000,50.000\n",
        f"{PROJECT_COLUMNS}\nS,P,DOM,2030,firm,none,60.000,60.000\nS,P,DOM,2030,non_firm,none,100.000,20.000\n",
        job="large-load review",
    )
    assert rows_of(comparison, "cell_changes", *CELL) == [
        ("S / P / 2030 / non_firm", "accepted_mw", "50.0", "20.0", "-30.0")
    ]
    assert rows_of(comparison, "row_changes", "row", "change") == [("S / P / 2030 / firm", "added")]


def test_rows_that_share_a_key_are_not_guessed_at():
    head = "registration_id,location_id,committed_kw\n"
    comparison = compared_tables(
        "location_accounts", f"{head}R,L,1.000\nR,L,2.000\n", f"{head}R,L,3.000\nR,L,1.000\n", job="settle"
    )
    assert rows_of(comparison, "cell_changes", *CELL) == []
    assert rows_of(comparison, "row_changes", "change", "cells") == [
        ("dropped", "committed_kw: 2.000"),
        ("added", "committed_kw: 3.000"),
    ]
    assert caveats_of(comparison) == [("rows_not_paired", "location_accounts.csv")]


def test_a_table_that_is_not_declared_is_paired_by_the_usual_columns():
    head = "zone,area,scenario,year,total_mw\n"
    comparison = compared_tables(
        "novel", f"{head}DOM,,low,2030,1.000\nDOM,,high,2030,9.000\n", f"{head}DOM,,high,2030,8.000\n"
    )
    assert rows_of(comparison, "cell_changes", "row", "difference") == [("DOM /  / high / 2030", "-1.0")]


def test_figures_keep_their_digits_a_blank_is_not_zero_and_an_account_is_text():
    head = "lolp,same,cetl_mw,account\n"
    comparison = compared_tables(
        "reserves", f"{head}1e-09,1.50,,007\n", f"{head}3.5e-09,1.5,5.000,7\n", job="adequacy irm"
    )
    assert rows_of(comparison, "cell_changes", "column", "difference", "a_text") == [
        ("lolp", "2.5e-09", ""),
        ("cetl_mw", "", ""),
        ("account", "", "007"),
    ]


def test_a_table_or_column_on_one_side_is_said():
    in_a = files_of(tables={"sites": "location_id\nL\n", "addbacks": "zone,interval_end,old\n"})
    in_b = files_of(tables={"addbacks": "zone,interval_end,new\n"})
    comparison = compared(in_a, in_b)
    assert [caveat.message for caveat in comparison.caveats] == [
        "Only A has this table. Its rows are listed as dropped.",
        "Only A has 1 column, which could not be compared: old.",
        "Only B has 1 column, which could not be compared: new.",
    ]
    assert comparison.headline == "The results differ in 2 tables."


def test_an_edited_table_is_not_taken_for_the_result():
    files = files_of(tables={"sites": "location_id\nL\n"})
    comparison = compared(files, files | {"sites.csv": b"location_id\nM\n"})
    assert caveats_of(comparison) == [("table_altered", "sites.csv of B")]
    assert comparison.outcome == "incomplete"
    assert comparison.headline.endswith("Not everything could be compared.")


def test_the_items_of_a_list_are_paired_as_rows_are():
    def result(*ratings, **fields):
        events = [{"date": date, "rating": rating} for date, rating in ratings]
        return files_of("peak-shaving rate", events=events, **fields)

    in_a = result(("2026-07-01", 0.9), ("2026-07-02", 0.8), annual={"2026": 0.85})
    in_b = result(("2026-07-02", 0.7), annual={"2026": 0.7}, filed_on="2026-09-01")
    assert rows_of(compared(in_a, in_b), "field_changes", "field", "change", "difference") == [
        ("events[2026-07-01].rating", "only_in_a", ""),
        ("events[2026-07-02].rating", "changed", "-0.1"),
        ("annual.2026", "changed", "-0.15"),
        ("filed_on", "only_in_b", ""),
    ]


def test_findings_that_differ_only_in_a_figure_are_each_accounted_for():
    def result(*messages):
        shared = {"rule": "drop.x", "severity": "warning", "subject": "R1", "cite": "", "cure": ""}
        return files_of(findings=[shared | {"message": message} for message in messages])

    in_a = result("Short by 5 kW.", "No data for 2028.", "No data for 2029.", "Late.")
    in_b = result("Short by 7 kW.", "No data for 2029.", "Unsigned.")
    assert rows_of(compared(in_a, in_b), "finding_changes", "change", "a_message", "b_message") == [
        ("new", "", "Unsigned."),
        ("gone", "No data for 2028.", ""),
        ("gone", "Late.", ""),
        ("changed", "Short by 5 kW.", "Short by 7 kW."),
    ]


def test_what_went_in_does_not_make_the_results_differ():
    def result(files, options, **fields):
        inputs = [{"input": kind, "name": name, "sha256": digest} for kind, name, digest in files]
        recorded = json.dumps({"reference": "0" * 12, "options": options}).encode()
        return files_of(inputs=inputs, **fields) | {"working/options.json": recorded}

    in_a = result([("events", "old.csv", "aa"), ("meter", "26/L1.csv", "bb"), ("meter", "26/L2.csv", "cc")], {})
    in_b = result([("events", "new.csv", "dd"), ("meter", "27/L1.csv", "bb")], {"net_cone": "300"}, revision=38)
    comparison = compared(in_a, in_b)
    assert rows_of(comparison, "going_in", "kind", "a", "b") == [
        ("revision", "39", "38"),
        ("input", "old.csv (aa)", "new.csv (dd)"),
        ("input", "L2.csv (cc)", ""),
        ("option", "", "300"),
    ]
    assert caveats_of(comparison) == [("rules_unknown", "A"), ("rules_unknown", "B")]
    assert comparison.outcome == "incomplete"


def assert_every_row_has_its_own_key(path):
    written = open_result(path).written
    for file_name in written.digests:
        name = file_name.removesuffix(".csv")
        cells = written.table(file_name).cells
        keys = key_columns(written.job, name, list(cells.columns))
        assert keys or declared_key(written.job, name) == (), f"{path}: declare the key of {name} in row_keys.py"
        assert not cells.duplicated(keys).any() if keys else len(cells) == 1, f"{path}: {name} repeats {keys}"


@pytest.mark.slow
def test_the_keys_tell_apart_the_rows_of_every_stored_letter():
    for path in STORED.rglob("*.pdf"):
        assert_every_row_has_its_own_key(path)


def test_the_keys_tell_apart_the_rows_of_every_result_of_the_demo(demo):
    for path in [*demo.rglob("result.json"), *demo.glob("settlement/statements/*.pdf")]:
        assert_every_row_has_its_own_key(path)
