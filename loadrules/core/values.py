"""Numbers, answers and words, as people and spreadsheets type them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, tzinfo
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from loadrules.core.errors import BadValueError, quote

DecimalMark = Literal["point", "comma", "unknown"]


@dataclass(frozen=True)
class Dialect:
    """How one file writes its values."""

    decimal: DecimalMark = "point"
    day_first: bool | None = False
    """Whether 01/02/2026 is 1 February; `None` when the file leaves that open."""
    timezone: tzinfo = UTC


def _number_pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group} '\u2019\u00a0\u202f]\d{{3}}){{1,6}}|\d{{0,20}}"
    return re.compile(rf"([+-]?)\$?(?=[{mark}]?\d)({whole})(?:[{mark}](\d{{0,30}}))?(?:[eE]([+-]?\d\d?))?", re.ASCII)


_NUMBERS = {"point": _number_pattern(".", ","), "comma": _number_pattern(",", ".")}
_LARGEST = 10**15
_FLAGS = dict.fromkeys(["yes", "y", "true", "t", "1", "x"], True) | dict.fromkeys(["no", "n", "false", "f", "0"], False)


def _read_number(text: str, mark: str) -> Fraction | None:
    text = text.replace("\u2212", "-")
    match = _NUMBERS[mark].fullmatch(f"-{text[1:-1]}" if text[:1] + text[-1:] == "()" else text)
    if not match:
        return None
    sign, whole, part, exponent = match.groups("")
    digits, shift = int(sign + re.sub(r"\D", "", whole) + part), int(exponent or 0) - len(part)
    return Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift)


@lru_cache(maxsize=2**16)
def number(text: str, decimal: DecimalMark = "point") -> Fraction:
    """An exact number. Thousands separators must fall in threes, so `1,05` is never 105."""
    readings = {_read_number(text, mark) for mark in (_NUMBERS if decimal == "unknown" else [decimal])}
    values = [value for value in readings if value is not None]
    if len(values) > 1:
        cause = f"{quote(text)} could hold a decimal mark or a thousands separator."
        raise BadValueError(cause, "Say which mark is the decimal with --decimal point or --decimal comma.")
    if not values:
        if decimal_mark([text]):
            cause = f"{quote(text)} is not a number where the decimal mark is a {decimal}."
            raise BadValueError(cause, "Use one decimal mark throughout, or name it with --decimal.")
        raise BadValueError(f"{quote(text)} is not a number.", "Write digits only, such as 1070.5, with no unit.")
    if abs(values[0]) >= _LARGEST:
        raise BadValueError(f"{quote(text)} is too large to be a real figure.", "Correct it.")
    return values[0]


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The decimal mark shown by most of the cells that can be read only one way."""
    lead = 0
    for cell in cells:
        if "," in cell or "." in cell:
            lead += (_read_number(cell, "point") is not None) - (_read_number(cell, "comma") is not None)
    return "point" if lead > 0 else "comma" if lead < 0 else None


def flag(text: str) -> bool:
    if text.lower() not in _FLAGS:
        raise BadValueError(f"{quote(text)} is neither yes nor no.", "Write yes or no.")
    return _FLAGS[text.lower()]


@lru_cache(maxsize=2**12)
def word(text: str) -> str:
    """A heading or code with its case, spacing and punctuation made uniform: `PLC (kW)` is `plc_kw`."""
    return re.sub(r"[\W_]+", "_", text.casefold().replace("%", " pct")).strip("_")
