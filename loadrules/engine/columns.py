"""The operators and functions of the rule language, over whole columns.

A number is an `Exact`, a date an `Exact` count of days, a flag a `BooleanArray` and text a `Categorical`. A blank
spreads through arithmetic and comparisons; `and` and `or` give a blank only when the answer depends on it.
"""

import operator
from collections.abc import Callable
from datetime import date
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.arrays import BooleanArray

from loadrules.core.exact import Exact, Mask, Rounding
from loadrules.core.frames import is_true
from loadrules.engine.kinds import Kind

Column = Any
_EPOCH = date(1970, 1, 1).toordinal()


def constant(value: Any, kind: Kind, rows: int) -> Column:
    if isinstance(value, tuple | dict):
        return value
    if kind.name == "flag":
        return BooleanArray(np.full(rows, bool(value)), np.full(rows, value is None))
    if kind.name == "text":
        return pd.Categorical.from_codes(np.full(rows, -(value is None), np.int8), pd.Index([value or ""]))
    return Exact.full(value.toordinal() - _EPOCH if isinstance(value, date) else value, rows)


def from_series(series: "pd.Series[Any]", kind: Kind) -> Column:
    if kind.name == "flag":
        return series.astype("boolean").array
    if kind.name == "text":
        return pd.Categorical(series)
    if kind.name == "date":
        days = pd.to_datetime(series).to_numpy().astype("datetime64[D]")
        return Exact(np.where(np.isnat(days), 0, days.astype(np.int64)), 1, np.isnat(days))
    return Exact.of(series)


def to_array(column: Column, kind: Kind) -> Any:
    return _days(column).astype("datetime64[s]") if kind.name == "date" else column


def _days(column: Exact) -> Any:
    days = column.scaled(0, "floor")
    blank = column.missing | (np.abs(days) > 100_000)
    return np.where(blank, np.datetime64("NaT", "D"), np.where(blank, 0, days).astype(np.int64).astype("datetime64[D]"))


def where(keep: Mask, a: Column, b: Column) -> Column:
    if isinstance(a, Exact):
        return a.where(keep, b)
    if isinstance(a, BooleanArray):
        return BooleanArray((keep & is_true(a)) | (~keep & is_true(b)), (keep & a.isna()) | (~keep & b.isna()))
    categories = a.categories.astype("str").union(b.categories.astype("str"))
    codes = np.where(keep, a.set_categories(categories).codes, b.set_categories(categories).codes)
    return pd.Categorical.from_codes(codes, categories)


def _equal(a: Column, b: Column) -> Column:
    if isinstance(a, pd.Categorical):
        return BooleanArray(a.codes == b.set_categories(a.categories).codes, a.isna() | b.isna())
    return a == b


def _within(a: Column, items: tuple[Any, ...]) -> Column:
    if isinstance(a, pd.Categorical):
        return BooleanArray(a.isin(items), a.isna())
    return reduce(operator.or_, (a == constant(item, Kind("number"), len(a)) for item in items))


def _extreme(better: Callable[[Exact, Exact], Any], *columns: Exact) -> Exact:
    return reduce(lambda a, b: a.where(a.missing | is_true(better(a, b)), b), columns)


def _round(rounding: Rounding, column: Exact, places: Exact | None = None) -> Exact:
    return column.rounded(int(places[0]) if places is not None and len(places) else 0, rounding)


def _date(*parts: Exact) -> Exact:
    year, month, day = (np.clip(part.scaled(0, "floor"), -9999, 9999).astype(np.int64) for part in parts)
    first = ((year - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    return Exact(first + day - 1, 1, reduce(operator.or_, (part.missing for part in parts)))


def _date_part(part: str, column: Exact) -> Exact:
    return Exact.of(pd.array(getattr(pd.DatetimeIndex(_days(column)), part), dtype="Int64"))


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
    "!=": lambda a, b: ~_equal(a, b),
    "in": _within,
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
    "known": lambda a: BooleanArray(~a.isna(), np.zeros(len(a), dtype=bool)),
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
