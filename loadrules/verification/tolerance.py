"""How far a fitted or simulated figure may move from one machine to another.

Floating-point sums depend on the processor, the number of threads and the version of numpy. docs/verify.md states the
tolerance, and the drift that was measured.
"""

import re
from decimal import Decimal

_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d{1,3})?")
_FIGURE_IN_TEXT = re.compile(r"(?:(?<![\w.])-)?\d+(?:,\d{3})*(?:\.\d+)?")
RELATIVE = Decimal("1e-6")
_LEAST_PLACES = 3
_TWO_PLACE_UNITS = ("_usd", "_pct")


def as_number(written: str) -> Decimal | None:
    """A cell's figure, or None if it holds something else."""
    return Decimal(written) if _NUMBER.fullmatch(written) else None


def is_within_tolerance(name: str, stated: str, found: str) -> bool:
    """Whether two values of a column differ by no more than one unit in the last decimal, or one part in a million."""
    first = as_number(stated)
    second = as_number(found)
    if first is None or second is None:
        return False
    # Trailing zeros are not written, so 0.5 does not mean that the figure has just one decimal.
    least_places = 2 if name.endswith(_TWO_PLACE_UNITS) else _LEAST_PLACES
    places = max(_places(first), _places(second), least_places)
    return abs(first - second) <= max(Decimal(10) ** -places, RELATIVE * abs(second))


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
