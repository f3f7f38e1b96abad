"""Arithmetic and rounding of exact columns, against Python's own fractions."""

import operator
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadrules.core.exact import Exact
from loadrules.core.figures import decimals

CELL = st.none() | st.fractions() | st.integers(-(2**63), 2**63) | st.decimals(-(10**9), 10**9, places=4).map(Fraction)
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.lt, operator.eq]


def cells(array):
    return [None if value is pd.NA else value for value in array]


def with_fractions(operation, left, right):
    if left is None or right is None or (operation is operator.truediv and right == 0):
        return None
    return operation(Fraction(left), right)


@given(rows=st.lists(st.tuples(CELL, CELL), max_size=6))
def test_operators_agree_with_fractions(rows):
    left_column = Exact.of(left for left, _ in rows)
    right_column = Exact.of(right for _, right in rows)
    for operation in OPERATORS:
        expected = [with_fractions(operation, left, right) for left, right in rows]
        assert cells(operation(left_column, right_column)) == expected, operation


def test_no_row_on_the_boundary_is_misjudged():
    loads = np.random.default_rng(0).integers(1, 10**7, 10_000)
    load = Exact(loads, 1000)
    plc = Exact(loads * 107, 100_000)
    assert not (load * Decimal("1.07") < plc).any()
    assert (load.floats() * 1.07 < plc.floats()).any()


def test_half_rounds_away_from_zero_and_zero_has_no_sign():
    values = Exact.of(["6.0375", "-0.0005", "-0.0004", Fraction(2, 3), None])
    assert decimals(values, 3) == ["6.038", "-0.001", "0.000", "0.667", ""]


def test_floats_come_back_as_written_and_never_slip_in():
    assert cells(Exact.from_floats([0.1 + 0.2, 1234567.891, np.nan], 9)) == [
        Fraction("0.3"),
        Fraction("1234567.891"),
        None,
    ]
    with pytest.raises(TypeError):
        Exact.of([1]) * 1.07


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [("half_up", [13, -13, 12]), ("floor", [12, -13, 12]), ("ceil", [13, -12, 13])],
)
def test_each_way_of_rounding(rounding, expected):
    assert Exact.of(["1.25", "-1.25", "1.21"]).scaled(1, rounding).tolist() == expected


def test_setting_a_cell_changes_no_copy():
    original = Exact.of(["0.5", "1.5"])
    for copied in (original.copy(), pd.array(original, dtype="exact", copy=True), original.astype("exact")):
        copied[0] = Fraction(1, 3)
        assert cells(copied) == [Fraction(1, 3), Fraction(3, 2)]
    assert cells(original) == [Fraction(1, 2), Fraction(3, 2)]
