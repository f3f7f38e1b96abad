"""How far a fitted or simulated figure may move from one machine to another.

Floating-point sums depend on the processor, the number of threads and the version of numpy. docs/verify.md states the
tolerance, and the drift that was measured.
"""

import re
from decimal import Decimal

_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d{1,3})?")
_FIGURE_IN_TEXT = re.compile(r"(?:(?<![\w.])-)?\d+(?:,\d{3})*(?:\.\d+)?")
_RELATIVE = Decimal("1e-6")
_LEAST_PLACES = 3
_MOST_PLACES = 12
"""A probability smaller than this is rounding noise."""
_TWO_PLACE_UNITS = ("_usd", "_pct")
_T_STATISTIC = ".t"
_T_ABSOLUTE = Decimal("0.01")
_T_RELATIVE = Decimal("1e-3")


def as_number(written: str) -> Decimal | None:
    """A cell's figure, or None if it holds something else."""
    return Decimal(written) if _NUMBER.fullmatch(written) else None


def tolerance(name: str, first: Decimal, second: Decimal) -> Decimal:
    """How far two values of a figure may differ: one unit in the last decimal, or one part in a million."""
    if name.endswith(_T_STATISTIC):
        # It is a coefficient over its standard error. In a close fit both are tiny, so it moves far more than they do.
        return max(_T_ABSOLUTE, _T_RELATIVE * abs(second))
    # Trailing zeros are not written, so 0.5 does not mean that the figure has just one decimal.
    least_places = 2 if name.endswith(_TWO_PLACE_UNITS) else _LEAST_PLACES
    places = min(max(_places(first), _places(second), least_places), _MOST_PLACES)
    return max(Decimal(10) ** -places, _RELATIVE * abs(second))


def is_within_tolerance(name: str, stated: str, found: str) -> bool:
    first = as_number(stated)
    second = as_number(found)
    return first is not None and second is not None and abs(first - second) <= tolerance(name, first, second)


def figures_in(text: str) -> list[Decimal]:
    """The numbers in a sentence, in order."""
    return [Decimal(figure.replace(",", "")) for figure in _FIGURE_IN_TEXT.findall(text)]


def without_figures(text: str) -> str:
    return _FIGURE_IN_TEXT.sub("#", text)


def have_same_figures(stated: str, found: str, *, fitted: bool = False) -> bool:
    """Whether two sentences give the same numbers in the same order. If `fitted`, each last digit may differ by one."""
    firsts = figures_in(stated)
    seconds = figures_in(found)
    if not fitted or len(firsts) != len(seconds):
        return firsts == seconds
    return all(
        abs(first - second) <= Decimal(10) ** -max(_places(first), _places(second))
        for first, second in zip(firsts, seconds, strict=True)
    )


def _places(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)
