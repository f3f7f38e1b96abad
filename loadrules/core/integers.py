"""Integer arrays that never overflow: int64 while the result fits, Python integers beyond."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
_LIMIT = 2**62


def size(a: Ints) -> int:
    """The largest magnitude in `a`."""
    return max(int(a.max()), -int(a.min())) if a.size else 0


def narrow(a: Ints) -> Ints:
    return a.astype(np.int64) if a.dtype == object and size(a) < _LIMIT else a


def of(values: Iterable[int]) -> Ints:
    return narrow(np.array(list(values), dtype=object))


def roomy(a: Ints, factor: int) -> Ints:
    """`a`, in a type that can hold `factor` times its largest value."""
    return a.astype(object) if a.dtype != object and size(a) * factor >= _LIMIT else a


def add(a: Ints, b: Ints) -> Ints:
    total: Ints = roomy(a, 2) + roomy(b, 2)
    return total


def multiply(a: Ints, b: Ints) -> Ints:
    if b.shape == (1,) and b[0] == 1:
        return a
    product: Ints = (a if b.dtype == object else roomy(a, size(b))) * b
    return product


def gcd(a: Ints, b: Ints) -> Ints:
    return np.asarray((np.frompyfunc(math.gcd, 2, 1) if object in (a.dtype, b.dtype) else np.gcd)(a, b))


def lcm(a: Ints, b: Ints) -> Ints:
    return narrow(multiply(a // gcd(a, b), b))
