"""Small typed helpers over pandas."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import listing


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Each row as a dictionary, with `None` for what is missing."""
    columns = [
        [None if blank else cell for cell, blank in zip(column.tolist(), column.isna().tolist(), strict=True)]
        for _, column in frame.items()
    ]
    return [dict(zip(frame.columns, row, strict=True)) for row in zip(*columns, strict=True)]


def is_true(flags: Any) -> Mask:
    """Where a column of flags is true. A missing flag is not."""
    return pd.array(flags, dtype="boolean").to_numpy(dtype=np.bool_, na_value=False)


def table_of(rows: Iterable[Mapping[str, Any]], dtypes: Mapping[str, str]) -> pd.DataFrame:
    """A frame with just these columns. What a row lacks is missing."""
    kept = list(rows)
    return pd.DataFrame(
        {name: pd.Series([row.get(name) for row in kept], dtype=dtype) for name, dtype in dtypes.items()}
    )


def stack(frames: Iterable[pd.DataFrame], dtypes: Mapping[str, str]) -> pd.DataFrame:
    """The rows of all the frames, with just these columns. One that a frame lacks is missing there."""
    typed = [frame.reindex(columns=list(dtypes)).astype(dict(dtypes)) for frame in frames]
    return pd.concat(typed, ignore_index=True) if typed else table_of([], dtypes)


def listed(frame: pd.DataFrame, by: list[str], words: Iterable[object], name: str) -> pd.DataFrame:
    """One row for each group of `frame`, with its `words` in a short list."""
    groups: dict[tuple[Any, ...], list[object]] = {}
    for key, word in zip(zip(*(frame[column].tolist() for column in by), strict=True), words, strict=True):
        groups.setdefault(key, []).append(word)
    return frame[by].drop_duplicates().assign(**{name: pd.array([listing(g) for g in groups.values()], dtype="str")})


def apportioned(quotas: Any, groups: Any = 0) -> NDArray[np.int64]:
    """Whole numbers with the same sum in each group: each is rounded down, and the largest remainders go up."""
    whole = Exact.of(quotas).rounded(0, "floor")
    rows = pd.DataFrame({"rest": Exact.of(quotas) - whole, "group": groups})
    rank = rows.sort_values("rest", key=lambda rest: -rest, kind="stable").groupby("group").cumcount().sort_index()
    raised = is_true(rows.groupby("group")["rest"].transform("sum") > rank.to_numpy())
    return np.asarray(whole.scaled(0) + raised, dtype=np.int64)
