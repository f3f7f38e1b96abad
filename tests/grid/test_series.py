from dataclasses import replace

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from loadrules.grid.series import HourlySeries, RequiredHours


def series_of(*observations):
    """A series from (key, hour, value) triples."""
    keys, hours, values = zip(*observations, strict=True)
    return HourlySeries.of_means(keys, hours, values)


def triples(series):
    return list(series.frame().itertuples(index=False, name=None))


def values(column):
    return [None if pd.isna(value) else value for value in column]


THREE_KEYS = series_of(("A", 1, 10), ("A", 2, 20), ("B", 2, 30), ("C", 1, 40), ("C", 5, 50))


def test_observations_of_one_hour_are_averaged_and_blanks_left_out():
    series = series_of(("B", 7, 1), ("A", 7, 4), ("B", 7, 2), ("B", 7, None), ("C", 7, None))
    assert triples(series) == [("A", 7, 4), ("B", 7, 1.5)]


def test_a_value_is_blank_for_an_unknown_key_or_hour():
    assert values(THREE_KEYS.at(["A", "B", "C", "Z"], [2, 1, 6, 1])) == [20, None, None, None]
    assert values(HourlySeries.empty().at(["A"], [1])) == [None]
    assert THREE_KEYS.has(["B", "Z"]).tolist() == [True, False]


def test_across_gives_every_hour_of_each_key_in_turn():
    assert values(THREE_KEYS.across(["C", "A"], np.array([1, 2]))) == [40, None, 10, 20]


@given(
    held=st.sets(st.tuples(st.sampled_from("ABC"), st.integers(0, 5)), min_size=1),
    keys=st.lists(st.sampled_from("ABCD"), max_size=5),
    hours=st.lists(st.integers(-1, 6), max_size=5),
)
def test_across_finds_every_value_though_the_keys_have_different_hours(held, keys, hours):
    value_by_pair = {pair: number for number, pair in enumerate(sorted(held))}
    series = series_of(*((key, hour, value) for (key, hour), value in value_by_pair.items()))
    found = series.across(keys, np.array(hours, dtype=np.int64))
    assert values(found) == [value_by_pair.get((key, hour)) for key in keys for hour in hours]


def test_hours_are_those_of_any_key():
    assert THREE_KEYS.hours.tolist() == [1, 2, 5]


def test_only_keeps_the_keys_named():
    assert triples(THREE_KEYS.only(["C", "Z", "A", "C"])) == [("A", 1, 10), ("A", 2, 20), ("C", 1, 40), ("C", 5, 50)]


def test_joining_sorts_interleaved_keys_and_keeps_what_was_assumed():
    middle = replace(THREE_KEYS.only(["B"]), assumed_zone=frozenset({"B"}))
    joined = HourlySeries.joined([THREE_KEYS.only(["A", "C"]), middle], more_keys=["AA"])
    assert joined.keys.tolist() == ["A", "AA", "B", "C"]
    assert triples(joined) == triples(THREE_KEYS)
    assert joined.assumed_zone == {"B"}


def test_joining_nothing_gives_an_empty_series():
    assert triples(HourlySeries.joined([])) == []


def test_each_location_keeps_the_hours_that_it_needs():
    # A is not listed, so it takes the first set. C needs every hour.
    required = RequiredHours(pd.Series({"B": 1, "C": 2}), [np.array([2]), np.array([1]), None])
    assert triples(required.select_from(THREE_KEYS)) == [("A", 2, 20), ("C", 1, 40), ("C", 5, 50)]
