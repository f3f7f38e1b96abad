"""What a change of rules does to the `worked_drop` fixture, and through which rule."""

from dataclasses import replace

import pandas as pd
import pytest

from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.outputs.impact import impact
from loadrules.runner.rulebooks import rulebook
from tests.support import write

OVERLAY = """
    area: drop
    formulas:
      fsl_kw: {value: cap_kw - load_kw}
      shortfall_kw: {title: Only reworded}
"""
"""Without losses, A drops 1,070 - 400 = 670 kW and then 1,070 - 1,000 = 70 kW, and so delivers 370 kW."""


@pytest.fixture(scope="module")
def without_losses(worked_drop, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    write(folder / "ours.yaml", OVERLAY)
    book = rulebook(folder, [], worked_drop.request.job.areas)
    return impact(worked_drop, replace(worked_drop.request, book=book).determine())


def changes_in(rule_impact, table, column, row_start):
    rows = records(rule_impact.changes)
    return [
        (row["before"], row["after"], row["by"], row["through"])
        for row in rows
        if (row["table"], row["column"]) == (table, column) and row["row"].startswith(row_start)
    ]


def test_a_changed_figure_is_put_down_to_the_rule_that_changed(without_losses):
    assert changes_in(without_losses, "hourly", "drop_kw", "summer/R1") == [
        ("642.000", "670.000", 28, "drop.fsl_kw"),
        ("0.000", "70.000", 70, "drop.fsl_kw"),
    ]


def test_a_total_is_put_down_to_the_rules_in_its_rows(without_losses):
    assert changes_in(without_losses, "compliance", "delivered_kw", "summer/R1") == [
        ("321.000", "370.000", 49, "drop.fsl_kw")
    ]


def test_a_retitled_rule_is_listed_but_no_figure_is_put_down_to_it(without_losses):
    assert without_losses.changed_rule_ids == ["drop.fsl_kw", "drop.shortfall_kw"]
    assert changes_in(without_losses, "compliance", "shortfall_kw", "summer/R1") == [
        ("179.000", "130.000", -49, "drop.fsl_kw")
    ]


def test_the_totals_add_up_only_the_amounts(without_losses):
    columns = ["drop_kw", "drop_kw", "hours", "outcome"]
    changes = pd.DataFrame({"table": "hourly", "column": columns, "by": Exact.of([28, -70, 1, None])})
    totals = replace(without_losses, changes=changes).totals()
    assert list(records(totals)) == [{"table": "hourly", "column": "drop_kw", "rows": 2, "by": -42}]


def test_the_same_rules_change_nothing(worked_drop):
    no_impact = impact(worked_drop, worked_drop.request.determine())
    assert (len(no_impact.changes), no_impact.changed_rule_ids) == (0, [])
