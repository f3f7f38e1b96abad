"""A pandas column of exact rational numbers.

In float64, `load * loss_factor < plc` is wrong for a fifth of the rows that sit on the boundary. Here a column is
integer numerators over one shared denominator, which costs little more than floats. Dividing by a column gives each
row a denominator of its own. A cell is a `Fraction`, or `pd.NA` where it is missing or was divided by zero.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray, ExtensionDtype, register_extension_dtype, take

from loadrules.core import integers
from loadrules.core.integers import Ints, add, lcm, multiply, narrow

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Rounding = Literal["half_up", "floor", "ceil"]
_LARGEST_SHARED_DENOMINATOR = 10**12


@register_extension_dtype
class ExactDtype(ExtensionDtype):
    name = "exact"
    type = Fraction
    na_value = pd.NA
    _is_numeric = True

    @classmethod
    def construct_array_type(cls) -> Any:
        return Exact


def _operator(method: Callable[[Exact, Exact], Any], *, reflected: bool = False) -> Callable[[Exact, Any], Any]:
    def apply(self: Exact, other: Any) -> Any:
        if isinstance(other, pd.Series | pd.DataFrame):
            return NotImplemented
        other = Exact.of(other) if pd.api.types.is_list_like(other) else Exact.full(other, len(self))
        return method(other, self) if reflected else method(self, other)

    return apply


def _comparison(compare: Callable[[Ints, Ints], Mask]) -> Callable[[Exact, Any], Any]:
    def apply(a: Exact, b: Exact) -> pd.arrays.BooleanArray:
        left, right, _ = a.aligned(b)
        return pd.arrays.BooleanArray(compare(left, right), a.missing | b.missing)

    return _operator(apply)


class Exact(ExtensionArray):
    """`num / den`, where `den` is positive and holds either one value or one for each row."""

    __array_priority__ = 1000
    dtype = ExactDtype()

    def __init__(self, num: Ints, den: Ints | int = 1, missing: Mask | None = None) -> None:
        self.num = num
        self.den = den if isinstance(den, np.ndarray) else integers.of([int(den)])
        self.missing = np.zeros(len(num), dtype=bool) if missing is None else missing

    @classmethod
    def of(cls, values: Iterable[Any]) -> Exact:
        """From integers, fractions, decimals or their text. Floats go through `from_floats`, which rounds openly."""
        values = values.array if isinstance(values, pd.Series | pd.Index) else values
        if isinstance(values, Exact):
            return values
        if isinstance(values, np.ndarray | ExtensionArray) and values.dtype.kind in "iub":
            numbers = pd.Series(values, dtype="Int64", copy=False)
            return cls(numbers.to_numpy(dtype=np.int64, na_value=0), 1, numbers.isna().to_numpy())
        cells = [_fraction(value) for value in values]
        ratios = [(0, 1) if cell is None else cell.as_integer_ratio() for cell in cells]
        missing = np.array([cell is None for cell in cells], dtype=bool)
        return cls(integers.of(n for n, _ in ratios), integers.of(d for _, d in ratios), missing).shared()

    @classmethod
    def full(cls, value: Any, rows: int) -> Exact:
        cell = _fraction(value)
        num, den = (cell or 0).as_integer_ratio()
        return cls(np.repeat(integers.of([num]), rows), den, np.full(rows, cell is None))

    @classmethod
    def from_floats(cls, values: Any, places: int) -> Exact:
        """Round floats to `places` decimals. A decimal of up to 15 digits comes back as it was written."""
        floats = np.asarray(values, dtype=np.float64)
        missing = ~np.isfinite(floats)
        floats = np.where(missing, 0, floats)
        for used in range(places + 1):
            scaled = np.rint(floats * 10**used)
            if np.array_equal(scaled / 10**used, floats):
                break
        fits = not scaled.size or np.abs(scaled).max() < 2**53
        num = scaled.astype(np.int64) if fits else integers.of(round(Fraction(str(x)) * 10**used) for x in floats)
        return cls(num, 10**used, missing)

    @classmethod
    def concatenated(cls, parts: Sequence[Exact]) -> Exact:
        missing = np.concatenate([part.missing for part in parts])
        if all(len(part.den) == 1 for part in parts):
            common = math.lcm(*(int(part.den[0]) for part in parts))
            if common <= max(_LARGEST_SHARED_DENOMINATOR, *(int(part.den[0]) for part in parts)):
                scaled = [multiply(part.num, integers.of([common // int(part.den[0])])) for part in parts]
                return cls(np.concatenate(scaled), common, missing)
        dens = np.concatenate([np.broadcast_to(part.den, len(part)) for part in parts])
        return cls(np.concatenate([part.num for part in parts]), dens, missing).shared()

    def aligned(self, other: Exact) -> tuple[Ints, Ints, Ints]:
        """Both numerators, and the denominator they have in common."""
        if np.array_equal(self.den, other.den):
            return self.num, other.num, self.den
        den = lcm(self.den, other.den)
        return multiply(self.num, den // self.den), multiply(other.num, den // other.den), den

    def reduced(self) -> Exact:
        """The same values in the smallest integers."""
        if len(self.den) == 1:
            divisor = integers.of([math.gcd(int(np.gcd.reduce(self.num, initial=0)), int(self.den[0]))])
        else:
            divisor = integers.gcd(self.num, self.den)
        return Exact(narrow(self.num // divisor), narrow(self.den // divisor), self.missing)

    def shared(self, limit: float = _LARGEST_SHARED_DENOMINATOR) -> Exact:
        """The same values over one denominator, if there is one up to `limit`."""
        if len(self.den) == 1:
            return self
        common = 1
        for den in pd.unique(self.den):
            common = math.lcm(common, int(den))
            if common > limit:
                return self
        return Exact(multiply(self.num, integers.of([common]) // self.den), common, self.missing)

    def where(self, keep: Mask, other: Exact) -> Exact:
        left, right, den = self.aligned(other)
        return Exact(np.where(keep, left, right), den, np.where(keep, self.missing, other.missing))

    def scaled(self, places: int, rounding: Rounding = "half_up") -> Ints:
        """The values in units of `10 ** -places`. Half up means away from zero, as in a spreadsheet."""
        num = multiply(self.num, integers.of([10**places]))
        if rounding == "floor":
            return narrow(num // self.den)
        if rounding == "ceil":
            return narrow(-(-num // self.den))
        magnitude = add(np.abs(num), self.den // 2) // self.den
        return narrow(np.where(num < 0, -magnitude, magnitude))

    def rounded(self, places: int, rounding: Rounding = "half_up") -> Exact:
        return Exact(self.scaled(places, rounding), 10**places, self.missing)

    def floats(self) -> Floats:
        return np.where(self.missing, np.nan, (self.num / self.den).astype(np.float64))

    def _add(self, other: Exact) -> Exact:
        left, right, den = self.aligned(other)
        return Exact(add(left, right), den, self.missing | other.missing)

    def _subtract(self, other: Exact) -> Exact:
        return self._add(-other)

    def _multiply(self, other: Exact) -> Exact:
        product = Exact(multiply(self.num, other.num), multiply(self.den, other.den), self.missing | other.missing)
        return product.reduced() if object in (product.num.dtype, product.den.dtype) else product

    def _divide(self, other: Exact) -> Exact:
        zero = other.num == 0
        num, den = np.where(other.num < 0, -other.den, other.den), np.where(zero, 1, np.abs(other.num))
        return self._multiply(Exact(num, den, other.missing | zero).shared(10**4))

    __add__ = __radd__ = _operator(_add)
    __mul__ = __rmul__ = _operator(_multiply)
    __sub__, __rsub__ = _operator(_subtract), _operator(_subtract, reflected=True)
    __truediv__, __rtruediv__ = _operator(_divide), _operator(_divide, reflected=True)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self) -> Exact:
        return Exact(-self.num, self.den, self.missing)

    def __abs__(self) -> Exact:
        return Exact(np.abs(self.num), self.den, self.missing)

    def by_group(self, how: str, ids: NDArray[np.intp], groups: int, min_count: int = 0) -> Exact:
        """The `sum`, `mean`, `min` or `max` of each group's known values. An id of -1 is in no group."""
        rows = np.flatnonzero(~self.missing & (ids >= 0))
        values, ids = (self[rows] if len(self.den) == 1 else self[rows].reduced()), ids[rows]
        counts = np.bincount(ids, minlength=groups)
        num, den = values.num, values.den
        if len(den) != 1:
            # Rows that share a group and a denominator are combined first, which is cheap.
            codes, distinct = pd.factorize(den)
            inner, pairs = pd.factorize(ids * len(distinct) + codes)
            num, ids, own = (
                _combine(how, num, inner, len(pairs)),
                pairs // len(distinct),
                distinct[pairs % len(distinct)],
            )
            den = np.ones(groups, dtype=object)
            np.frompyfunc(math.lcm, 2, 1).at(den, ids, own.astype(object))
            num = multiply(num, narrow(den[ids] // own))
        total = Exact(_combine(how, num, ids, groups), narrow(den), counts < (min_count if how == "sum" else 1))
        return total._divide(Exact(counts)) if how == "mean" else total

    # What pandas asks of an extension array.

    @classmethod
    def _from_sequence(cls, scalars: Iterable[Any], *, dtype: Any = None, copy: bool = False) -> Exact:
        return cls.of(scalars)

    @classmethod
    def _from_factorized(cls, values: Iterable[Any], original: Exact) -> Exact:
        return cls.of(values)

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[Exact]) -> Exact:
        return cls.concatenated(to_concat)

    def _groupby_op(self, *, how: str, min_count: int, ngroups: int, ids: NDArray[np.intp], **_: Any) -> Exact:
        if how == "first":
            rows, first = np.flatnonzero(~self.missing & (ids >= 0)), np.full(ngroups, len(self))
            np.minimum.at(first, ids[rows], rows)
            return self.take(np.where(first < len(self), first, -1), allow_fill=True)
        if how not in ("sum", "mean", "min", "max"):
            raise NotImplementedError(how)  # pandas then applies it group by group
        return self.by_group(how, ids, ngroups, min_count)

    def _reduce(self, name: str, *, skipna: bool = True, keepdims: bool = False, **options: Any) -> Any:
        ids = np.zeros(len(self), dtype=np.intp)
        result = self._groupby_op(how=name, min_count=options.get("min_count", 0), ngroups=1, ids=ids)
        return result if keepdims else result[0]

    def _values_for_argsort(self) -> Ints:
        return self.shared(math.inf).num

    def __len__(self) -> int:
        return len(self.num)

    def __iter__(self) -> Iterator[Any]:
        cells = zip(self.num.tolist(), np.broadcast_to(self.den, len(self)).tolist(), self.missing, strict=True)
        return (pd.NA if missing else Fraction(num, den) for num, den, missing in cells)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, int | np.integer):
            return next(iter(self[np.array([key])]))
        key = pd.api.indexers.check_array_indexer(self, key)
        return Exact(self.num[key], self.den if len(self.den) == 1 else self.den[key], self.missing[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        rows = np.arange(len(self))
        chosen = np.atleast_1d(rows[pd.api.indexers.check_array_indexer(self, key)])
        rows[chosen] = len(self) + np.arange(len(chosen))
        values = Exact.of(value) if pd.api.types.is_list_like(value) else Exact.full(value, len(chosen))
        result = self._concat_same_type([self, values])[rows]
        self.num, self.den, self.missing = result.num, result.den, result.missing

    def take(self, indexer: Any, *, allow_fill: bool = False, fill_value: Any = None) -> Exact:
        def pick(values: Ints, blank: Any) -> Any:
            return take(values, indexer, allow_fill=allow_fill, fill_value=blank)

        den = self.den if len(self.den) == 1 else pick(self.den, 1)
        result = Exact(pick(self.num, 0), den, pick(self.missing, True))
        if allow_fill and _fraction(fill_value) is not None:
            result[np.asarray(indexer) == -1] = fill_value
        return result

    def isna(self) -> Mask:
        return self.missing.copy()

    def copy(self) -> Exact:
        return Exact(self.num, self.den, self.missing)  # the arrays inside are never changed in place

    @property
    def nbytes(self) -> int:
        return self.num.nbytes + self.den.nbytes + self.missing.nbytes


def _combine(how: str, num: Ints, ids: NDArray[np.intp], groups: int) -> Ints:
    num = integers.roomy(num, 1 if how in ("min", "max") else int(np.bincount(ids).max(initial=1)))
    result = np.zeros(groups, dtype=num.dtype)
    if how in ("min", "max"):
        result[ids] = num
    {"min": np.minimum, "max": np.maximum}.get(how, np.add).at(result, ids, num)
    return narrow(result)


def _fraction(value: Any) -> Fraction | None:
    if isinstance(value, Fraction):
        return value
    if value is None or pd.isna(value):
        return None
    if isinstance(value, float):
        raise TypeError(f"{value} is a float, which is not exact")
    return Fraction(int(value) if isinstance(value, np.integer) else value)
