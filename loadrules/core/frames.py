"""Helpers for making, reading and grouping pandas frames, whose cells may be missing or exact."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import listing


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Each row as a dictionary of plain Python values, with `None` for what is missing."""
    if not len(frame):  # the usual case where the rows are faults, and taking out each column is slow
        return []
    names = frame.columns.tolist()
    columns = [plain_cells(column) for _, column in frame.items()]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def plain_cells(column: "pd.Series[Any]") -> list[Any]:
    """Each cell as a plain Python value, with `None` for what is missing."""
    if isinstance(column.dtype, pd.StringDtype):  # `tolist` would take the cells from Arrow one at a time
        return list(column.array.to_numpy(dtype=object, na_value=None))
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [None if is_missing else cell for cell, is_missing in cells]


def is_true(flags: Any) -> Mask:
    """Where a column of flags is true. A missing flag is not."""
    if not isinstance(
        flags, pd.arrays.BooleanArray
    ):  # the rules' own flags, of which there are many, need no conversion
        flags = pd.array(flags, dtype="boolean")
    is_set: Mask = flags.to_numpy(dtype=np.bool_, na_value=False, copy=True)
    return is_set


def first_rows(frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The first row for each combination of `keys`. On a wide frame, it is far quicker than `drop_duplicates`."""
    return frame[~frame[keys].duplicated()]


def table_of(rows: Iterable[Mapping[str, Any]], dtypes: Mapping[str, str]) -> pd.DataFrame:
    """A frame of some dictionaries, with just the columns in `dtypes`. What a row lacks is missing."""
    all_rows = list(rows)
    if not all_rows:
        return _empty_table(tuple(dtypes.items())).copy(deep=False)
    columns = {}
    for name, dtype in dtypes.items():
        columns[name] = pd.Series([row.get(name) for row in all_rows], dtype=dtype)
    return pd.DataFrame(columns)


@lru_cache(maxsize=256)
def _empty_table(dtypes: tuple[tuple[str, str], ...]) -> pd.DataFrame:
    """Each optional input that is not given is an empty table, so a run needs many of these."""
    return pd.DataFrame({name: _empty_column(dtype) for name, dtype in dtypes})


@cache
def _empty_column(dtype: str) -> Any:
    return pd.Series([], dtype=dtype).array


def stack(frames: Iterable[pd.DataFrame], dtypes: Mapping[str, str]) -> pd.DataFrame:
    """The rows of all the frames, with just the columns in `dtypes`. A column that a frame lacks is missing there."""
    conformed = [_conformed(frame, dtypes) for frame in frames]
    if not conformed:
        return table_of([], dtypes)
    return pd.concat(conformed, ignore_index=True)


def _conformed(frame: pd.DataFrame, dtypes: Mapping[str, Any]) -> pd.DataFrame:
    columns = {}
    for name, dtype in dtypes.items():
        # A missing column is made in its own type. Reindexing would make floats, and convert them cell by cell.
        columns[name] = frame[name].astype(dtype) if name in frame else pd.Series(np.nan, frame.index, dtype)
    return pd.DataFrame(columns, copy=False)


def list_by_group(frame: pd.DataFrame, by: list[str], words: Iterable[object], name: str) -> pd.DataFrame:
    """One row for each group of `frame`, with the columns `by` and a column `name` that lists the group's words.

    `words` has one item for each row of `frame`. A long list is cut short, as `listing` does.
    """
    keys = zip(*(frame[column].tolist() for column in by), strict=True)
    words_by_group: dict[tuple[Any, ...], list[object]] = {}
    for key, word in zip(keys, words, strict=True):
        words_by_group.setdefault(key, []).append(word)
    listings = pd.array([listing(group_words) for group_words in words_by_group.values()], dtype="str")
    # Both the dictionary and drop_duplicates keep the groups in the order in which they first appear.
    return frame[by].drop_duplicates().assign(**{name: listings})


def apportion(quotas: Any, groups: Any = 0) -> NDArray[np.int64]:
    """Round exact quotas to whole numbers that keep each group's total, by the method of largest remainders.

    Each quota is rounded down, and then those that lost most go up by one. In a tie, the earlier row goes up. `groups`
    labels each row's group; by default they are all in one.
    """
    exact_quotas = Exact.of(quotas)
    rounded_down = exact_quotas.rounded(0, "floor")
    rows = pd.DataFrame({"remainder": exact_quotas - rounded_down, "group": groups})
    largest_first = rows.sort_values("remainder", key=lambda remainder: -remainder, kind="stable")
    rank_in_group = largest_first.groupby("group").cumcount().sort_index()
    left_to_share = rows.groupby("group")["remainder"].transform("sum")
    goes_up = is_true(left_to_share > rank_in_group.to_numpy())
    return np.asarray(rounded_down.scaled(0) + goes_up, dtype=np.int64)
