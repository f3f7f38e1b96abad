"""The rule language, as docs/rules.md states it, and the trace of a figure."""

from fractions import Fraction

import pandas as pd
import pytest

from loadrules.engine.trace import trace
from tests.engine.orchard import orchard_book, overlaid, rules_of


def value_of(expression, **facts):
    rules = rules_of(overlaid(f'formulas: {{mine: {{title: Mine, value: "{expression}"}}}}'))
    value = rules.replay(pd.DataFrame([facts], dtype=object), "mine")["mine"].iloc[0]
    return None if pd.isna(value) else value


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("0.1 + 0.2 == 0.3", True),
        ("1 / 3 * 3", 1),
        ("1 / 0", None),
        ("round(2.5)", 3),
        ("round(1.005, 2)", Fraction("1.01")),
        ("floor(-0.5)", -1),
        ("ceil(1.21, 1)", Fraction("1.3")),
        ("min(3, 1, 2) + max(3, 5, 4) + abs(-1)", 7),
        ("1 < 2 < 2", False),
        ("2 not in [1, 3]", True),
        ("date(2026, 13, 0)", pd.Timestamp("2026-12-31")),
        ("date(2028, 3, 1) - date(2028, 2, 1)", 29),
        ("month(date(2026, 6, 30) + 1)", 7),
    ],
)
def test_arithmetic_is_exact(expression, expected):
    assert value_of(expression) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("crop_kg + 1", None),
        ("max(crop_kg, 1)", None),
        ("max(1, crop_kg)", None),
        ("crop_kg > 1 and false", False),
        ("crop_kg > 1 and true", None),
        ("crop_kg > 1 or true", True),
        ("1 if crop_kg > 1 else 2", None),
        ("first(crop_kg, 7)", 7),
        ("known(crop_kg)", False),
        ("fruit == 'pear'", None),
        ("fruit in ['pear']", None),
        ("price", None),
    ],
)
def test_a_blank_spreads_only_where_the_answer_depends_on_it(expression, expected):
    assert value_of(expression, crop_kg=None, fruit=None) == expected


def test_a_trace_recomputes_a_stored_figure_and_shows_its_numbers():
    row = pd.DataFrame({"fruit": ["pear"], "crop_kg": [5], "crop_kg_basis": ["weighed"], "income": [15]})
    income, crop, price = trace(rules_of(orchard_book()).edition, "orchard", row, ["income"])
    assert (income.value, income.formula, income.filled) == ("15", "crop_kg * price", "5 * 3")
    assert (crop.depth, crop.basis) == (1, "weighed")
    assert price.basis == "row pear, since fruit is pear"


def test_a_trace_stops_at_a_result_that_was_carried_from_an_earlier_step():
    row = pd.DataFrame({"hectares": [4], "income": [90]})
    steps = trace(rules_of(orchard_book()).edition, "orchard", row, ["income_per_hectare"])
    assert [(step.id, step.filled) for step in steps] == [
        ("orchard.income_per_hectare", "90 / 4"),
        ("orchard.income", ""),
    ]
