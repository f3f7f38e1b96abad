"""Searching in floats, and rounding what is found."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from loadrules.core.exact import Exact, Floats

_HALVINGS = 42
"""Enough to narrow a range of two million MW to under a millionth of a MW."""


def highest_where(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The highest value from `low` to `high` at which a condition holds, or `low` if it holds nowhere.

    The condition must hold at every value below one at which it holds. The search is by halving, since the LOLE rises
    in steps and has no slope to follow.
    """
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
    return low


def to_exact(value: float, places: int = 3) -> Fraction:
    """Round a float, so that a rule can use it. The default places are those of a figure in MW."""
    rounded: Fraction = Exact.from_floats([value], places)[0]
    return rounded


def to_significant(value: float, digits: int = 6) -> float:
    """Round a probability, which may be too small for any fixed number of decimals."""
    return float(f"{value:.{digits}g}")


def each_to_significant(values: Floats | Sequence[float], digits: int = 6) -> list[float]:
    return [to_significant(value, digits) for value in values]
