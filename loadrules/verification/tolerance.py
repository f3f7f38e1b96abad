"""How far a fitted or simulated figure may move from one machine to another.

Floating-point sums depend on the processor, the number of threads and the version of numpy. docs/verify.md gives the
drift that was measured.
"""

from decimal import Decimal

from loadrules.reports.statement import NUMBER

_RELATIVE = Decimal("1e-6")
_T_ABSOLUTE = Decimal("0.01")
_T_RELATIVE = Decimal("1e-3")
IN_WORDS = (
    f"one unit in the last decimal or one part in {1 / _RELATIVE:,.0f}, whichever is more. For a t statistic it is "
    f"{_T_ABSOLUTE} or {_T_RELATIVE:.1%}"
)
_NOISE = Decimal("1e-12")
"""A probability smaller than this is only rounding."""


def as_number(written: str) -> Decimal | None:
    """A cell's figure, or None if it holds something else."""
    return Decimal(written) if NUMBER.fullmatch(written) else None


def last_place(number: Decimal) -> Decimal:
    """One unit in a number's last written digit: 0.01 for 785.55."""
    return Decimal(10) ** int(number.as_tuple().exponent)


def tolerance(name: str, stated: Decimal, recomputed: Decimal) -> Decimal:
    """How far two values of a figure may differ. `name` is its `table.column`, or its field."""
    if name.endswith(".t"):
        # It is a coefficient over its standard error. In a close fit both are tiny, so it moves far more than they do.
        return max(_T_ABSOLUTE, _T_RELATIVE * abs(recomputed))
    # Trailing zeros are not written, so 0.5 does not mean that the figure has just one decimal.
    coarsest_place = Decimal("0.01" if name.endswith(("_usd", "_pct")) else "0.001")
    place = min(last_place(stated), last_place(recomputed), coarsest_place)
    return max(place, _RELATIVE * abs(recomputed), _NOISE)


def is_within_tolerance(name: str, stated: str, recomputed: str) -> bool:
    first = as_number(stated)
    second = as_number(recomputed)
    return first is not None and second is not None and abs(first - second) <= tolerance(name, first, second)
