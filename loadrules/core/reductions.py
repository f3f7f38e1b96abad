"""Sums and extremes of fractions by group, on the bare arrays inside an `Exact` column.

Each row has a group id from 0 to `group_count - 1`. Each result has one value for each group.
"""

import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core import integers
from loadrules.core.integers import Ints

GroupIds = NDArray[np.intp]


def combine_fractions(how: str, num: Ints, den: Ints, ids: GroupIds, group_count: int) -> tuple[Ints, Ints]:
    """The `sum`, `min` or `max` of each group's fractions, as numerators and denominators. An empty group gives 0.

    `den` holds either one denominator for all the rows, or one for each.
    """
    if len(den) == 1:
        return _combine_integers(how, num, ids, group_count), integers.narrow(den)

    # Putting every row over its group's common denominator would need long integers for each row. So the rows that
    # share a group and a denominator are first combined into one "part", which is cheap.
    den_codes, distinct_dens = pd.factorize(den)
    part_of_row, part_keys = pd.factorize(ids * len(distinct_dens) + den_codes)
    part_num = _combine_integers(how, num, part_of_row, len(part_keys))
    part_den = distinct_dens[part_keys % len(distinct_dens)]
    group_of_part = part_keys // len(distinct_dens)

    group_den = _common_denominators(part_den, group_of_part, group_count)
    part_num = integers.multiply(part_num, integers.narrow(group_den[group_of_part] // part_den))
    return _combine_integers(how, part_num, group_of_part, group_count), group_den


def _common_denominators(den: Ints, ids: GroupIds, group_count: int) -> Ints:
    """The least common multiple of each group's denominators, or 1 for an empty group."""
    common = np.ones(group_count, dtype=den.dtype)
    common[ids] = den  # Each group starts from one of its own, and many have no other.
    is_other = common[ids] != den
    if is_other.any():
        common = common.astype(object)
        np.frompyfunc(math.lcm, 2, 1).at(common, ids[is_other], den[is_other].astype(object))
    return integers.narrow(common)


def _combine_integers(how: str, values: Ints, ids: GroupIds, group_count: int) -> Ints:
    if how == "sum":
        largest_group = int(np.bincount(ids).max(initial=1))
        values = integers.with_room_for(values, largest_group)
        totals = np.zeros(group_count, dtype=values.dtype)
        np.add.at(totals, ids, values)
        return integers.narrow(totals)

    values = integers.with_room_for(values, 1)
    extremes = np.zeros(group_count, dtype=values.dtype)
    extremes[ids] = values  # each group starts from one of its own values, since 0 might beat them all
    better = np.minimum if how == "min" else np.maximum
    better.at(extremes, ids, values)
    return integers.narrow(extremes)


def end_rows(how: str, rows: NDArray[np.intp], ids: GroupIds, group_count: int) -> NDArray[np.intp]:
    """The `first` or `last` of some row numbers in each group, or -1 for a group with none. `ids` are those rows'."""
    chosen = np.full(group_count, -1, dtype=np.intp)
    chosen[ids] = rows
    better = np.minimum if how == "first" else np.maximum
    better.at(chosen, ids, rows)
    return chosen
