"""Outage tables, and the search for a peak."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadrules.calculators.adequacy.numerics import highest_where
from loadrules.calculators.adequacy.outages import GeneratingUnit, OutageTable, weekly_tables

TWO_UNITS = OutageTable.of([GeneratingUnit.two_state(10, 0.1), GeneratingUnit.two_state(20, 0.2)], step_mw=10)


def test_a_table_of_two_units():
    assert TWO_UNITS.probabilities == pytest.approx([0.9 * 0.8, 0.1 * 0.8, 0.9 * 0.2, 0.1 * 0.2])


def test_a_load_equal_to_the_capacity_left_is_lost_only_if_a_zero_margin_is_a_loss():
    loads_mw = np.array([0, 20, 30, 31])
    assert TWO_UNITS.loss_probability(loads_mw) == pytest.approx([0, 0.2, 0.28, 1])
    assert TWO_UNITS.loss_probability(loads_mw, zero_is_loss=True) == pytest.approx([0.02, 0.28, 1, 1])


def test_unserved_load_is_the_mean_shortfall():
    assert TWO_UNITS.unserved_mw(np.array([25])) == pytest.approx([0.08 * 5 + 0.18 * 15 + 0.02 * 25])


def test_an_outage_between_two_steps_is_shared_between_them():
    table = OutageTable.of([GeneratingUnit.two_state(13, 0.1)], step_mw=10)
    assert table.probabilities == pytest.approx([0.9, 0.07, 0.03])


def test_far_tails_are_as_accurate_as_exact_arithmetic():
    table = OutageTable.of([GeneratingUnit.two_state(10, 0.05)] * 2000, step_mw=10)
    for units_out in (100, 160, 200):
        # Each unit is out 1 time in 20, and in 19 times.
        ways = sum(math.comb(2000, out) * 19 ** (2000 - out) for out in range(units_out, 420))
        assert table.at_least[units_out] == pytest.approx(float(Fraction(ways, 20**2000)), rel=1e-11, abs=0)
    assert table.at_least[200] < 1e-18


UNIT = st.builds(
    GeneratingUnit.two_state,
    st.integers(1, 400).map(lambda thirds: thirds / 3),
    st.integers(0, 100).map(lambda percent: percent / 100),
)
SEVEN_WEEKS_OF_RATIOS = st.lists(st.sampled_from([0, 1, 1.1]), min_size=7, max_size=7)


@given(st.lists(st.tuples(UNIT, SEVEN_WEEKS_OF_RATIOS), min_size=1, max_size=9))
def test_weekly_tables_are_those_built_week_by_week(rows):
    units = [unit for unit, _ in rows]
    ratios = np.array([weeks for _, weeks in rows], dtype=float)
    loads_mw = np.linspace(0, 500, 23) + 0.01
    for week, table in enumerate(weekly_tables(units, ratios, step_mw=10)):
        week_units = [unit.scaled(ratio) for unit, ratio in zip(units, ratios[:, week], strict=True)]
        expected = OutageTable.of(week_units, step_mw=10)
        np.testing.assert_allclose(table.loss_probability(loads_mw), expected.loss_probability(loads_mw), atol=1e-12)

        mean_outage_mw = table.probabilities @ np.arange(len(table.probabilities)) * 10
        assert mean_outage_mw == pytest.approx(sum(unit.mw * unit.outages[0].probability for unit in week_units))


def test_the_search_ends_just_inside_the_limit_or_else_at_the_bottom():
    assert 0 <= math.sqrt(2) - highest_where(lambda value: value * value <= 2, low=0, high=10) < 1e-9
    assert highest_where(lambda value: False, low=3, high=10) == 3
