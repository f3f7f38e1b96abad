"""How figures and findings are written, and the helpers for frames."""

from fractions import Fraction

import pandas as pd
import pytest

from loadrules.core.exact import Exact
from loadrules.core.figures import count, decimals, listing, percent, show
from loadrules.core.findings import Finding, by_rule
from loadrules.core.frames import apportion, list_by_group, records, stack


@pytest.mark.parametrize(
    ("value", "name", "expected"),
    [
        (Fraction("1234.5675"), "peak_mw", "1,234.568"),
        (Fraction("-0.005"), "charge_usd", "-0.01"),
        (Fraction("1234.5"), "ratio", "1234.5"),
        (Fraction(2, 3), "", "0.666667"),
        ({"b": [True, None], "a": Fraction(1)}, "", "{a: 1, b: [true, blank]}"),
        (pd.Timestamp("2026-07-15"), "", "2026-07-15"),
        (pd.Timestamp("2026-07-15 14:00-04:00"), "", "2026-07-15T14:00-04:00"),
    ],
)
def test_a_value_in_a_sentence(value, name, expected):
    assert show(value, name) == expected


def test_a_column_of_figures():
    values = Exact.of(["1234.5", None])
    assert decimals(values, 3) == ["1234.500", ""]
    assert decimals(values, 3, grouped=True) == ["1,234.500", ""]
    assert decimals(values, None) == ["1234.5", ""]


@pytest.mark.parametrize("copies", [1, 200], ids=["a short column", "a long one, which Arrow writes"])
@pytest.mark.parametrize("largest", ["5", "1" + "0" * 20], ids=["within int64", "beyond it"])
def test_figures_are_written_alike_however_many_there_are(copies, largest):
    values = Exact.of(["6.0375", "-0.0005", "-0.0004", Fraction(2, 3), "1200", None, largest] * copies)
    assert decimals(values, 3) == ["6.038", "-0.001", "0.000", "0.667", "1200.000", "", f"{largest}.000"] * copies
    assert decimals(values, None) == ["6.0375", "-0.0005", "-0.0004", "0.666667", "1200", "", largest] * copies
    assert decimals(values, 2, grouped=True)[3:6] == ["0.67", "1,200.00", ""]


def test_a_percentage_agrees_with_the_share_that_a_table_shows():
    assert percent(Fraction("0.1234496")) == "12.35%"  # the table has 0.12345


def test_counts_and_lists():
    assert [count(1, "hour"), count(8760, "hour"), count(0, "entry", "entries")] == [
        "1 hour",
        "8,760 hours",
        "0 entries",
    ]
    assert listing("abcd", most=4) == "a, b, c, d"
    assert listing("abcd", most=2) == "a, b and 2 more"


def test_findings_are_grouped_by_rule_with_the_gravest_first():
    note = Finding("load.gap", "note", "BGE", "A gap.", "", "")
    other_note = note._replace(message="Two gaps.")
    adverse = Finding("load.late", "adverse", "PS", "Late.", "", "")
    assert by_rule([note, other_note, adverse, note._replace(subject="PECO")]) == [
        [adverse],
        [note._replace(subject="BGE, PECO"), other_note],
    ]


def test_apportioning_keeps_each_total_and_breaks_a_tie_by_order():
    quotas = ["1.2", "2.7", "3.1", "0.5", "0.5"]
    assert apportion(quotas, groups=["a", "a", "a", "b", "b"]).tolist() == [1, 3, 3, 1, 0]


def test_stacking_fills_a_lacking_column_with_blanks():
    frames = [pd.DataFrame({"zone": ["PS"], "mw": [5], "other": [1]}), pd.DataFrame({"zone": ["BGE"]})]
    stacked = stack(frames, {"zone": "str", "mw": "exact"})
    assert records(stacked) == [{"zone": "PS", "mw": 5}, {"zone": "BGE", "mw": None}]


def test_listing_the_words_of_each_group():
    rows = list_by_group(pd.DataFrame({"zone": ["PS", "BGE", "PS"]}), ["zone"], [1, 2, 3], "hours")
    assert records(rows) == [{"zone": "PS", "hours": "1, 3"}, {"zone": "BGE", "hours": "2"}]
