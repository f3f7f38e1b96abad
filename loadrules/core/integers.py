"""Integer arrays that never overflow.

An array is int64 while its values fit, and holds Python integers (dtype `object`) once they might not. NumPy wraps
around in silence, so each operation here checks for room before it calculates.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
"""An array of int64, or of Python integers."""

_INT64_LIMIT = 2**62
"""Half of int64's range, so that negating a value or taking its magnitude is always safe."""


def largest_magnitude(values: Ints) -> int:
    """The largest magnitude in an array, or 0 if it is empty."""
    if not values.size:
        return 0
    if values.size == 1:  # for speed: most denominators are one value
        return abs(int(values.item()))
    return max(int(values.max()), -int(values.min()))


def narrow(values: Ints) -> Ints:
    """The same values as int64 if they all fit, since that is far quicker than Python integers."""
    if values.dtype == object and largest_magnitude(values) < _INT64_LIMIT:
        return values.astype(np.int64)
    return values


def of(values: Iterable[int]) -> Ints:
    """An array of some Python integers, of any size."""
    numbers = list(values)
    if len(numbers) == 1 and abs(numbers[0]) < _INT64_LIMIT:  # for speed: every constant and denominator is one
        return np.array(numbers, dtype=np.int64)
    return narrow(np.array(numbers, dtype=object))


def with_room_for(values: Ints, factor: int) -> Ints:
    """The same values, in a type that can hold `factor` times the largest of them."""
    if values.dtype != object and largest_magnitude(values) * factor >= _INT64_LIMIT:
        return values.astype(object)
    return values


def add(left: Ints, right: Ints) -> Ints:
    """The sum, row by row. An array of one value stands for that value in every row, here and below."""
    total: Ints = with_room_for(left, 2) + with_room_for(right, 2)
    return total


def multiply(left: Ints, right: Ints) -> Ints:
    """The product, row by row."""
    if right.shape == (1,) and right[0] == 1:
        return left
    if right.dtype != object:
        left = with_room_for(left, largest_magnitude(right))
    product: Ints = left * right
    return product


def gcd(left: Ints, right: Ints) -> Ints:
    """The greatest common divisor, row by row."""
    if object in (left.dtype, right.dtype):
        python_gcd = np.frompyfunc(math.gcd, 2, 1)  # far quicker on long integers than NumPy's
        return np.asarray(python_gcd(left, right))
    return np.asarray(np.gcd(left, right))


def lcm(left: Ints, right: Ints) -> Ints:
    """The least common multiple, row by row."""
    return narrow(multiply(left // gcd(left, right), right))
