"""Every way to reduce an exact column either honours `skipna` and `min_count`, or is refused."""

from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadrules.core.exact import Exact

REDUCTIONS = ["sum", "mean", "min", "max"]
GROUP_REDUCTIONS = [*REDUCTIONS, "first", "last"]
BY_HAND = {
    "sum": sum,
    "mean": lambda values: sum(values) / len(values),
    "min": min,
    "max": max,
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
}

# Blanks, fractions with no useful common denominator, integers that overflow int64 when added, and plain decimals.
CELL = st.one_of(
    st.none(),
    st.fractions(),
    st.integers(-(2**63), 2**63).map(Fraction),
    st.decimals(-1000, 1000, places=2).map(Fraction),
)
KEYED_CELLS = st.lists(st.tuples(st.sampled_from(["a", "b", None]), CELL), max_size=8)
MIN_COUNT = st.integers(0, 3)


def by_hand(how, values, skipna=True, min_count=0):
    """One reduction of a list of fractions, with `None` for a blank."""
    if skipna:
        values = [value for value in values if value is not None]
    elif None in values and how not in ("first", "last"):
        return None
    if len(values) < min_count or (not values and how != "sum"):
        return None
    return BY_HAND[how](values)


def column(values):
    return pd.Series(Exact.of(values))


def plain(results):
    return [None if value is pd.NA else value for value in results]


def series_options(how, skipna, min_count):
    """Outside a groupby, pandas takes `min_count` only for a sum."""
    return {"skipna": skipna, "min_count": min_count} if how == "sum" else {"skipna": skipna}


def group_options(how, skipna, min_count):
    return {"skipna": skipna} if how == "mean" else {"skipna": skipna, "min_count": min_count}


def test_a_blank_is_not_summed_as_zero_when_asked_not_to_skip_it():
    kw = column([700, None, 8])
    assert kw.sum() == 708
    assert kw.sum(skipna=False) is pd.NA
    assert kw.sum(min_count=3) is pd.NA


@given(values=st.lists(CELL, max_size=6), min_count=MIN_COUNT)
def test_a_whole_column(values, min_count):
    series = column(values)
    for how, skipna in product(REDUCTIONS, [True, False]):
        options = series_options(how, skipna, min_count)
        result = getattr(series, how)(**options)
        assert plain([result]) == [by_hand(how, values, **options)], (how, options)


@given(rows=KEYED_CELLS, min_count=MIN_COUNT)
def test_groups(rows, min_count):
    """Group c is always empty, and a row with no key is in no group."""
    keys = pd.Categorical([key for key, _ in rows], categories=["a", "b", "c"])
    groups = column([value for _, value in rows]).groupby(keys, observed=False)
    values_by_group = {group: [] for group in keys.categories}
    for key, value in rows:
        if key is not None:
            values_by_group[key].append(value)

    for how, skipna in product(GROUP_REDUCTIONS, [True, False]):
        options = group_options(how, skipna, min_count)
        expected = [by_hand(how, values, **options) for values in values_by_group.values()]
        assert plain(getattr(groups, how)(**options)) == expected, (how, options)


@pytest.mark.parametrize("min_count", [0, 2, 3])
@pytest.mark.parametrize("skipna", [True, False])
@pytest.mark.parametrize("how", GROUP_REDUCTIONS)
def test_each_route_through_groupby_agrees_with_pandas_own_integers(how, skipna, min_count):
    keys = list("aaabbbccdeee")
    integers = pd.DataFrame({"kw": [None, 2, 4, 3, 9, None, None, None, 5, -3, -6, -9]}, dtype="Int64")
    options = group_options(how, skipna, min_count)

    def routes(frame):
        groups = frame.groupby(keys)
        by_day = frame.set_axis(pd.date_range("2026-07-01", periods=len(frame), freq="8h")).resample("D")
        return [
            plain(getattr(groups, how)(**options)["kw"]),
            plain(groups["kw"].agg(how, **options)),
            plain(groups["kw"].transform(how, **options)),
            plain(by_day["kw"].sum(min_count=min_count)),
        ]

    assert routes(integers.astype("exact")) == routes(integers)


@pytest.mark.parametrize("min_count", [0, 2])
@pytest.mark.parametrize("skipna", [True, False])
@pytest.mark.parametrize("how", REDUCTIONS)
def test_a_frame_down_across_and_as_a_whole(how, skipna, min_count):
    third = Fraction(1, 3)
    columns = {"full": [third, 2 * third, -third], "gappy": [Fraction(5), None, None]}
    frame = pd.DataFrame({name: Exact.of(values) for name, values in columns.items()})
    options = series_options(how, skipna, min_count)
    reduce = getattr(frame, how)
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    assert plain(reduce(axis=0, **options)) == [by_hand(how, values, **options) for values in columns.values()]
    assert plain(reduce(axis=1, **options)) == [by_hand(how, values, **options) for values in rows]
    assert plain([reduce(axis=None, **options)]) == [by_hand(how, columns["full"] + columns["gappy"], **options)]


def test_by_group_holds_a_mean_to_min_count_too():
    means = Exact.of([1, 2, 7]).by_group("mean", np.array([0, 0, 1]), 2, min_count=2)
    assert plain(means) == [Fraction(3, 2), None]


@pytest.mark.parametrize("how", ["idxmin", "idxmax", "argmin", "argmax"])
def test_the_place_of_an_extreme_skips_a_blank_only_if_it_may(how):
    kw = column([None, 5, 3])
    assert getattr(kw, how)() == (2 if how.endswith("min") else 1)
    with pytest.raises(ValueError, match="NA"):
        getattr(kw, how)(skipna=False)


@pytest.mark.parametrize(
    "how", ["prod", "median", "std", "var", "sem", "skew", "any", "all", "cumsum", "cumprod", "cummin", "cummax"]
)
def test_other_reductions_and_running_totals_are_refused(how):
    kw = column([1, None, 3])
    for subject in (kw, kw.to_frame(), kw.groupby([0, 0, 1])):
        with pytest.raises(TypeError, match=f"An exact column has no {how}"):
            getattr(subject, how)(skipna=False)


def test_an_unknown_reduction_or_option_is_refused():
    kw = Exact.of([1, 2])
    ids = np.array([0, 0])
    with pytest.raises(TypeError, match="no median"):
        kw.by_group("median", ids, 1)
    with pytest.raises(TypeError, match="no sum with initial"):
        kw._reduce("sum", initial=5)
    with pytest.raises(TypeError, match="no sum with initial"):
        kw._groupby_op(how="sum", has_dropped_na=False, min_count=0, ngroups=1, ids=ids, initial=5)
