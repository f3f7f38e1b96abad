"""The operators and functions of the rule language, over whole columns.

A number is an `Exact`, a date an `Exact` count of days, a flag a `BooleanArray` and text a `Categorical`. A blank
spreads through arithmetic and comparisons; `and` and `or` give a blank only when the answer depends on it.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.arrays import BooleanArray

from loadrules.core.exact import Exact, Mask, Rounding
from loadrules.core.frames import is_true
from loadrules.engine.kinds import NUMBER, Kind

Column = Any
"""One value for each row of a table, held as described above."""
_EPOCH = date(1970, 1, 1).toordinal()
_FURTHEST_DAY = 100_000
"""A date more than this many days from 1970 can only be a slip, and is taken as blank."""
_MOST_CATEGORIES_REMEMBERED = 30
"""A column of codes has few distinct values, and they recur. One of ids may have thousands, which would fill memory."""


def constant(value: Any, kind: Kind, rows: int) -> Column:
    """A column with the same value in every row. None is a blank. A list or a mapping is left as it is."""
    if isinstance(value, tuple | dict):
        return value
    is_blank = value is None
    if kind.name == "flag":
        return BooleanArray(np.full(rows, bool(value)), np.full(rows, is_blank))
    if kind.name == "text":
        codes = np.full(rows, -1 if is_blank else 0, np.int8)
        return text_column(codes, (value or "",))
    if isinstance(value, date):
        value = value.toordinal() - _EPOCH
    return Exact.full(value, rows)


def text_column(codes: Any, categories: tuple[str, ...]) -> pd.Categorical:
    """A column of text, from each row's place in `categories`. The place -1 is a blank."""
    make_type = _remembered_text_type if len(categories) <= _MOST_CATEGORIES_REMEMBERED else _text_type
    return pd.Categorical.from_codes(codes, dtype=make_type(categories), validate=False)


def _text_type(categories: tuple[str, ...]) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(pd.Index(categories, dtype="str"))


# pandas takes longer to check a list of categories than the rules take to use it, and the same few lists recur.
_remembered_text_type = lru_cache(maxsize=1024)(_text_type)


def _categories(column: pd.Categorical) -> list[Any]:
    categories: list[Any] = column.categories.to_numpy(dtype=object).tolist()
    return categories


def codes_among(column: pd.Categorical, categories: Sequence[str]) -> NDArray[np.int32]:
    """Each row's place in `categories`, or -1 if it is blank or not there. It is far quicker than `set_categories`."""
    return _recoded(column.codes, _categories(column), categories)


def _recoded(codes: Any, old_categories: Iterable[Any], new_categories: Sequence[str]) -> NDArray[np.int32]:
    places = {category: place for place, category in enumerate(new_categories)}
    new_codes = [places.get(category, -1) for category in old_categories]
    # A blank's code is -1, which picks the item that is put at the end.
    recoded: NDArray[np.int32] = np.array([*new_codes, -1], dtype=np.int32)[codes]
    return recoded


def from_series(series: "pd.Series[Any]", kind: Kind) -> Column:
    """A column of a calculator's frame, as the rules hold it."""
    if kind.name == "flag":
        return series.array if isinstance(series.array, BooleanArray) else series.astype("boolean").array
    if kind.name == "text":
        return _as_text_column(series)
    if kind.name == "date":
        days = pd.to_datetime(series).to_numpy().astype("datetime64[D]")
        is_blank = np.isnat(days)
        return Exact(np.where(is_blank, 0, days.astype(np.int64)), 1, is_blank)
    return Exact.of(series)


def _as_text_column(series: "pd.Series[Any]") -> pd.Categorical:
    """What `pd.Categorical` gives, but sooner for a column of codes."""
    if not isinstance(series.dtype, pd.StringDtype):
        return pd.Categorical(series)
    codes, distinct = series.array.factorize()
    texts = distinct.to_numpy(dtype=object)
    categories = tuple(sorted(texts))
    return text_column(_recoded(codes, texts, categories), categories)


def to_array(column: Column, kind: Kind) -> Any:
    """The reverse of `from_series`. Only dates need converting."""
    if kind.name == "date":
        return _as_datetimes(column).astype("datetime64[s]")
    return column


def _as_datetimes(dates: Exact) -> Any:
    days = dates.scaled(0, "floor")
    is_blank = dates.missing | (np.abs(days) > _FURTHEST_DAY)
    datetimes = np.where(is_blank, 0, days).astype(np.int64).astype("datetime64[D]")
    return np.where(is_blank, np.datetime64("NaT", "D"), datetimes)


def where(mask: Mask, chosen: Column, other: Column) -> Column:
    """`chosen` in the rows where `mask` is true, and `other` in the rest."""
    if isinstance(chosen, Exact):
        return chosen.copy() if mask.all() else chosen.where(mask, other)  # all rows often take one branch
    if isinstance(chosen, BooleanArray):
        flags = (mask & is_true(chosen)) | (~mask & is_true(other))
        is_blank = (mask & chosen.isna()) | (~mask & other.isna())
        return BooleanArray(flags, is_blank)
    categories = tuple(sorted({str(category) for category in _categories(chosen) + _categories(other)}))
    codes = np.where(mask, codes_among(chosen, categories), codes_among(other, categories))
    return text_column(codes, categories)


def _equal(left: Column, right: Column) -> Column:
    if isinstance(left, pd.Categorical):
        is_same = left.codes == codes_among(right, _categories(left))
        return BooleanArray(is_same, left.isna() | right.isna())
    return left == right


def _is_in(column: Column, items: tuple[Any, ...]) -> Column:
    if isinstance(column, pd.Categorical):
        return BooleanArray(codes_among(column, items) >= 0, column.isna())
    return reduce(operator.or_, (column == constant(item, NUMBER, len(column)) for item in items))


def _known(column: Column) -> Column:
    return BooleanArray(~column.isna(), np.zeros(len(column), dtype=bool))


def _extreme(is_better: Callable[[Exact, Exact], Any], first: Exact, *others: Exact) -> Exact:
    """The least or the greatest in each row. It is blank if any of the columns is."""
    best = first
    for other in others:
        best = best.where(best.missing | is_true(is_better(best, other)), other)
    return best


def _round(rounding: Rounding, column: Exact, decimals: Exact | None = None) -> Exact:
    """`decimals` is a constant, so its first row speaks for all."""
    places = int(decimals[0]) if decimals is not None and len(decimals) else 0
    return column.rounded(places, rounding)


def _date(year: Exact, month: Exact, day: Exact) -> Exact:
    """As Excel's DATE: month 13 is January of the next year, and day 0 is the last of the month before."""

    def whole(part: Exact) -> Any:
        return np.clip(part.scaled(0, "floor"), -9999, 9999).astype(np.int64)

    months_since_1970 = (whole(year) - 1970) * 12 + whole(month) - 1
    first_of_month = months_since_1970.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    return Exact(first_of_month + whole(day) - 1, 1, year.missing | month.missing | day.missing)


def _date_part(part: str, dates: Exact) -> Exact:
    """`part` is "year" or "month"."""
    numbers = getattr(pd.DatetimeIndex(_as_datetimes(dates)), part)
    return Exact.of(pd.array(numbers, dtype="Int64"))


FUNCTIONS: dict[str, Callable[..., Column]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": _equal,
    "!=": lambda left, right: ~_equal(left, right),
    "in": _is_in,
    "not": operator.invert,
    "negative": operator.neg,
    "abs": abs,
    "min": partial(_extreme, operator.le),
    "max": partial(_extreme, operator.ge),
    "round": partial(_round, "half_up"),
    "floor": partial(_round, "floor"),
    "ceil": partial(_round, "ceil"),
    "date": _date,
    "year": partial(_date_part, "year"),
    "month": partial(_date_part, "month"),
    "known": _known,
}


class ShortCircuit(NamedTuple):
    """An operation that takes its arguments from left to right, and may not need them all."""

    is_settled: Callable[[Column], Mask]
    """The rows whose result so far no further argument can change."""
    combine: Callable[[Column, Column], Column]
    """Takes the result so far and the next argument."""


SHORT_CIRCUITS = {
    "and": ShortCircuit(lambda so_far: is_true(~so_far), operator.and_),
    "or": ShortCircuit(is_true, operator.or_),
    "first": ShortCircuit(lambda so_far: ~so_far.isna(), lambda so_far, other: where(~so_far.isna(), so_far, other)),
}
