"""A pandas column of exact rational numbers.

In float64, `load * loss_factor < plc` is wrong for a fifth of the rows that sit on the boundary. Here a column is
integer numerators over one shared denominator, which costs little more than floats. Dividing by a column gives each
row a denominator of its own. A cell is a `Fraction`, or `pd.NA` where it is missing or was divided by zero.

A column has `sum`, `mean`, `min` and `max`, and under `groupby` also `first` and `last`. They take `skipna` and
`min_count` as pandas does. Any other reduction, and any running total, raises `TypeError`: use `floats()` for those.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray, ExtensionDtype, register_extension_dtype, take

from loadrules.core import integers, reductions
from loadrules.core.integers import Ints, add, lcm, multiply, narrow
from loadrules.core.reductions import GroupIds

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Rounding = Literal["half_up", "floor", "ceil"]

_LARGEST_SHARED_DENOMINATOR = 10**12
"""Above this the numerators would soon outgrow int64, so each row keeps a denominator of its own."""
_LARGEST_SHARED_DIVISOR = 10**4
"""The largest shared denominator for the reciprocal of a divisor. It is lower because a multiplication follows."""
_LARGEST_EXACT_FLOAT = 2**53
"""A float64 holds every whole number below this."""
_FLOATS_SAMPLED = 64

_REDUCTIONS = ("sum", "mean", "min", "max")
_GROUP_ENDS = ("first", "last")


@register_extension_dtype
class ExactDtype(ExtensionDtype):
    """Lets pandas make an `Exact` column from `dtype="exact"`."""

    name = "exact"
    type = Fraction
    na_value = pd.NA
    _is_numeric = True

    @classmethod
    def construct_array_type(cls) -> Any:
        return Exact


def _operator(method: Callable[[Exact, Exact], Any], *, reflected: bool = False) -> Callable[[Exact, Any], Any]:
    """Make an operator from a method on two columns, so that the other side may also be a list or one number."""

    def apply(self: Exact, other: Any) -> Any:
        if isinstance(other, pd.Series | pd.DataFrame):
            return NotImplemented  # pandas takes out the array, and calls again
        column = _as_column(other, len(self))
        return method(column, self) if reflected else method(self, column)

    return apply


def _comparison(compare: Callable[[Ints, Ints], Mask]) -> Callable[[Exact, Any], Any]:
    """Make a comparison operator. Its answer is missing where either side is."""

    def apply(left: Exact, right: Exact) -> pd.arrays.BooleanArray:
        left_num, right_num, _ = left._over_common_denominator(right)
        return pd.arrays.BooleanArray(compare(left_num, right_num), left.missing | right.missing)

    return _operator(apply)


class Exact(ExtensionArray):
    """A column of the numbers `num / den`.

    `num` and `missing` have one value for each row. `den` is positive, and has either one value for the whole column
    or one for each row. Where a row is `missing`, its numerator means nothing. These three arrays are never changed
    in place, so columns may share them.
    """

    __array_priority__ = 1000  # so that `numpy_array * exact` is worked out here, and not by NumPy
    dtype = ExactDtype()

    def __init__(self, num: Ints, den: Ints | int = 1, missing: Mask | None = None) -> None:
        self.num = num
        self.den = den if isinstance(den, np.ndarray) else integers.of([int(den)])
        self.missing = np.zeros(len(num), dtype=bool) if missing is None else missing

    # Making a column.

    @classmethod
    def of(cls, values: Iterable[Any]) -> Exact:
        """A column of integers, fractions, decimals or their text. Floats are refused: use `from_floats`."""
        if isinstance(values, pd.Series | pd.Index):
            values = values.array
        if isinstance(values, Exact):
            return values
        if isinstance(values, np.ndarray | ExtensionArray) and values.dtype.kind in "iub":  # integers or flags
            whole_numbers = pd.Series(values, dtype="Int64", copy=False)
            return cls(whole_numbers.to_numpy(dtype=np.int64, na_value=0), 1, whole_numbers.isna().to_numpy())

        cells = [value if type(value) is Fraction else _as_fraction(value) for value in values]
        ratios = [(0, 1) if cell is None else cell.as_integer_ratio() for cell in cells]
        num = integers.of(numerator for numerator, _ in ratios)
        den = integers.of(denominator for _, denominator in ratios)
        missing = np.array([cell is None for cell in cells], dtype=bool)
        return cls(num, den, missing).shared()

    @classmethod
    def full(cls, value: Any, rows: int) -> Exact:
        """A column with the same value in every row. With `None`, every row is missing."""
        cell = _as_fraction(value)
        numerator, denominator = (cell or 0).as_integer_ratio()
        return cls(np.repeat(integers.of([numerator]), rows), denominator, np.full(rows, cell is None))

    @classmethod
    def from_floats(cls, values: Any, places: int) -> Exact:
        """Round floats to `places` decimals. NaN and infinity become missing.

        A decimal of up to 15 digits comes back as it was written.
        """
        floats = np.asarray(values, dtype=np.float64)
        missing = ~np.isfinite(floats)
        floats = np.where(missing, 0, floats)

        # Use the fewest decimals that lose nothing, which keeps the numerators small.
        # The first few values nearly always show how many that is, which saves trying fewer on all of them.
        decimals, _ = _fewest_decimals(floats[:_FLOATS_SAMPLED], 0, places)
        decimals, scaled = _fewest_decimals(floats, decimals, places)

        if not scaled.size or np.abs(scaled).max() < _LARGEST_EXACT_FLOAT:
            num = scaled.astype(np.int64)
        else:
            num = integers.of(round(Fraction(str(value)) * 10**decimals) for value in floats)
        return cls(num, 10**decimals, missing)

    @classmethod
    def concatenated(cls, parts: Sequence[Exact]) -> Exact:
        """The rows of several columns, one after another."""
        missing = np.concatenate([part.missing for part in parts])
        if all(part._has_one_denominator for part in parts):
            denominators = [int(part.den[0]) for part in parts]
            common = math.lcm(*denominators)
            if common <= max(_LARGEST_SHARED_DENOMINATOR, *denominators):
                nums = [multiply(part.num, integers.of([common // int(part.den[0])])) for part in parts]
                return cls(np.concatenate(nums), common, missing)
        num = np.concatenate([part.num for part in parts])
        den = np.concatenate([np.broadcast_to(part.den, len(part)) for part in parts])
        return cls(num, den, missing).shared()

    # The same values in another form.

    @property
    def _has_one_denominator(self) -> bool:
        return len(self.den) == 1

    def _over_common_denominator(self, other: Exact) -> tuple[Ints, Ints, Ints]:
        """This column's numerators, the other's, and the denominator that they now have in common."""
        if np.array_equal(self.den, other.den):
            return self.num, other.num, self.den
        den = lcm(self.den, other.den)
        return multiply(self.num, den // self.den), multiply(other.num, den // other.den), den

    def reduced(self) -> Exact:
        """The same values in the smallest integers."""
        if self._has_one_denominator:
            numerators_divisor = int(np.gcd.reduce(self.num, initial=0))
            divisor = integers.of([math.gcd(numerators_divisor, int(self.den[0]))])
        else:
            divisor = integers.gcd(self.num, self.den)
        return Exact(narrow(self.num // divisor), narrow(self.den // divisor), self.missing)

    def shared(self, limit: float = _LARGEST_SHARED_DENOMINATOR) -> Exact:
        """The same values over one denominator, if there is one up to `limit`. Otherwise the column as it is."""
        if self._has_one_denominator:
            return self
        common = 1
        for denominator in pd.unique(self.den):
            common = math.lcm(common, int(denominator))
            if common > limit:
                return self
        return Exact(multiply(self.num, integers.of([common]) // self.den), common, self.missing)

    def scaled(self, places: int, rounding: Rounding = "half_up") -> Ints:
        """The values as whole numbers of `10 ** -places`. Half up means away from zero, as in a spreadsheet."""
        num = multiply(self.num, integers.of([10**places]))
        if rounding == "floor":
            return narrow(num // self.den)
        if rounding == "ceil":
            return narrow(-(-num // self.den))
        magnitude = add(np.abs(num), self.den // 2) // self.den
        return narrow(np.where(num < 0, -magnitude, magnitude))

    def rounded(self, places: int, rounding: Rounding = "half_up") -> Exact:
        """The values rounded to `places` decimals."""
        return Exact(self.scaled(places, rounding), 10**places, self.missing)

    def floats(self) -> Floats:
        """The values as float64, with NaN where they are missing."""
        return np.where(self.missing, np.nan, (self.num / self.den).astype(np.float64))

    # Arithmetic, row by row.

    def where(self, keep: Mask, other: Exact) -> Exact:
        """This column's value where `keep` is true, and the other's elsewhere."""
        num, other_num, den = self._over_common_denominator(other)
        return Exact(np.where(keep, num, other_num), den, np.where(keep, self.missing, other.missing))

    def _add(self, other: Exact) -> Exact:
        num, other_num, den = self._over_common_denominator(other)
        return Exact(add(num, other_num), den, self.missing | other.missing)

    def _subtract(self, other: Exact) -> Exact:
        return self._add(-other)

    def _multiply(self, other: Exact) -> Exact:
        product = Exact(multiply(self.num, other.num), multiply(self.den, other.den), self.missing | other.missing)
        has_outgrown_int64 = object in (product.num.dtype, product.den.dtype)
        return product.reduced() if has_outgrown_int64 else product

    def _divide(self, other: Exact) -> Exact:
        is_zero = other.num == 0
        reciprocal = Exact(
            num=np.where(other.num < 0, -other.den, other.den),  # the sign moves up, as a denominator is positive
            den=np.where(is_zero, 1, np.abs(other.num)),
            missing=other.missing | is_zero,
        )
        return self._multiply(reciprocal.shared(_LARGEST_SHARED_DIVISOR))

    __add__ = __radd__ = _operator(_add)
    __mul__ = __rmul__ = _operator(_multiply)
    __sub__ = _operator(_subtract)
    __rsub__ = _operator(_subtract, reflected=True)
    __truediv__ = _operator(_divide)
    __rtruediv__ = _operator(_divide, reflected=True)
    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __neg__(self) -> Exact:
        return Exact(-self.num, self.den, self.missing)

    def __abs__(self) -> Exact:
        return Exact(np.abs(self.num), self.den, self.missing)

    # Reductions.

    def by_group(self, how: str, ids: GroupIds, groups: int, min_count: int = 0, *, skipna: bool = True) -> Exact:
        """The `sum`, `mean`, `min`, `max`, `first` or `last` of each group: a column of `groups` rows.

        `ids` gives each row's group, from 0. A row whose id is -1 is in no group.

        A group with fewer than `min_count` values gives a missing result. So does one with none, except that its sum
        is 0. Missing rows are passed over. With `skipna=False` one of them makes its group's result missing, or, for
        `first` and `last`, counts as a value like any other.
        """
        if how in _GROUP_ENDS:
            return self._end_of_group(how, ids, groups, min_count, skipna)
        if how not in _REDUCTIONS:
            _refuse(how)

        is_grouped = ids >= 0
        known_rows = np.flatnonzero(is_grouped & ~self.missing)
        known_ids = ids[known_rows]
        known = self[known_rows]
        if not self._has_one_denominator:
            known = known.reduced()

        counts = np.bincount(known_ids, minlength=groups)
        fewest_values = min_count if how == "sum" else max(min_count, 1)
        missing = counts < fewest_values
        if not skipna:
            missing[ids[is_grouped & self.missing]] = True

        operation = "sum" if how == "mean" else how
        num, den = reductions.combine_fractions(operation, known.num, known.den, known_ids, groups)
        combined = Exact(num, den, missing)
        return combined._divide(Exact(counts)) if how == "mean" else combined

    def _end_of_group(self, how: str, ids: GroupIds, groups: int, min_count: int, skipna: bool) -> Exact:
        is_candidate = ids >= 0
        if skipna:
            is_candidate &= ~self.missing
        rows = np.flatnonzero(is_candidate)
        chosen_rows = reductions.end_rows(how, rows, ids[rows], groups)
        chosen_rows[np.bincount(ids[rows], minlength=groups) < min_count] = -1
        return self.take(chosen_rows, allow_fill=True)

    # The rest is what pandas asks of an extension array. Its documentation of `ExtensionArray` explains each.

    def _reduce(
        self, name: str, *, skipna: bool = True, keepdims: bool = False, min_count: int = 0, **options: Any
    ) -> Any:
        if name not in _REDUCTIONS or options:
            _refuse(name, options)
        one_group = np.zeros(len(self), dtype=np.intp)
        result = self.by_group(name, one_group, 1, min_count, skipna=skipna)
        return result if keepdims else result[0]

    def _groupby_op(
        self,
        *,
        how: str,
        has_dropped_na: bool,  # whether any id is -1, which `by_group` sees for itself
        min_count: int,
        ngroups: int,
        ids: GroupIds,
        skipna: bool = True,
        **options: Any,
    ) -> Exact:
        if options:
            _refuse(how, options)
        return self.by_group(how, ids, ngroups, min_count, skipna=skipna)

    def _accumulate(self, name: str, *, skipna: bool = True, **options: Any) -> NoReturn:
        _refuse(name)

    @classmethod
    def _from_sequence(cls, scalars: Iterable[Any], *, dtype: Any = None, copy: bool = False) -> Exact:
        column = cls.of(scalars)
        return column.copy() if copy else column

    @classmethod
    def _from_factorized(cls, values: Iterable[Any], original: Exact) -> Exact:
        return cls.of(values)

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[Exact]) -> Exact:
        return cls.concatenated(to_concat)

    def _values_for_argsort(self) -> Ints:
        return self.shared(math.inf).num

    def __len__(self) -> int:
        return len(self.num)

    def __iter__(self) -> Iterator[Any]:
        denominators = np.broadcast_to(self.den, len(self))
        cells = zip(self.num.tolist(), denominators.tolist(), self.missing, strict=True)
        return (pd.NA if missing else Fraction(num, den) for num, den, missing in cells)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, int | np.integer):
            [cell] = self[np.array([key])]
            return cell
        if not isinstance(key, slice):  # pandas slices every column whenever it adds one to a frame
            key = pd.api.indexers.check_array_indexer(self, key)
        den = self.den if self._has_one_denominator else self.den[key]
        return Exact(self.num[key], den, self.missing[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        # The new values may need another denominator, or longer integers. So they are added at the end of the
        # column, which sees to both, and then picked in place of the old ones.
        source_rows = np.arange(len(self))
        changed_rows = np.atleast_1d(source_rows[pd.api.indexers.check_array_indexer(self, key)])
        source_rows[changed_rows] = len(self) + np.arange(len(changed_rows))
        changed = self.concatenated([self, _as_column(value, len(changed_rows))])[source_rows]
        self.num = changed.num
        self.den = changed.den
        self.missing = changed.missing

    def take(self, indexer: Any, *, allow_fill: bool = False, fill_value: Any = None) -> Exact:
        rows = np.asarray(indexer, dtype=np.intp)
        # pandas allows filling whenever it filters a frame, and its way of taking is then slow for a short column.
        has_rows_to_fill = allow_fill and rows.min(initial=0) < 0

        def pick(values: Ints, filler: Any) -> Any:
            return take(values, rows, allow_fill=True, fill_value=filler) if has_rows_to_fill else values.take(rows)

        den = self.den if self._has_one_denominator else pick(self.den, 1)
        taken = Exact(pick(self.num, 0), den, pick(self.missing, True))
        if has_rows_to_fill and _as_fraction(fill_value) is not None:
            taken[rows == -1] = fill_value
        return taken

    def isna(self) -> Mask:
        return self.missing.copy()

    def copy(self) -> Exact:
        return Exact(self.num, self.den, self.missing)

    @property
    def nbytes(self) -> int:
        return self.num.nbytes + self.den.nbytes + self.missing.nbytes


def _fewest_decimals(floats: Floats, least: int, most: int) -> tuple[int, Floats]:
    """The fewest decimals within a range that lose nothing, or else the most. Also the floats scaled up by them."""
    for decimals in range(least, most + 1):
        scaled = np.rint(floats * 10**decimals)
        if np.array_equal(scaled / 10**decimals, floats):
            break
    return decimals, scaled


def _refuse(operation: str, options: Iterable[str] = ()) -> NoReturn:
    """Refuse an operation, or an option of one, that an exact column does not have.

    It must not be `NotImplementedError`. pandas answers that with a method of its own, which drops some arguments.
    """
    if operation in _REDUCTIONS + _GROUP_ENDS and options:
        operation += f" with {', '.join(options)}"
    raise TypeError(f"An exact column has no {operation}. Use its floats() if rounding does no harm.")


def _as_column(value: Any, rows: int) -> Exact:
    """A list as a column, or one value repeated for `rows` rows."""
    return Exact.of(value) if pd.api.types.is_list_like(value) else Exact.full(value, rows)


def _as_fraction(value: Any) -> Fraction | None:
    """One cell's value, or `None` if it is missing."""
    if isinstance(value, Fraction):
        return value
    if value is None or pd.isna(value):
        return None
    if isinstance(value, float):
        raise TypeError(f"{value} is a float, which is not exact")
    if isinstance(value, np.integer):
        return Fraction(int(value))  # Fraction would keep the NumPy integer, which can overflow
    return Fraction(value)
