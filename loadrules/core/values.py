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
    """The zone of times that carry no offset."""
    field: str = ""
    """The field that a lone value is for, whose name gives its unit. Within a model, pydantic knows the field."""


def _number_pattern(decimal_mark: str, thousands_mark: str) -> re.Pattern[str]:
    """A pattern whose groups are a number's sign, its whole part, its decimals and its exponent."""
    separator = rf"[{thousands_mark} '\u2019\u00a0\u202f]"  # or a space or an apostrophe, plain or typographic
    in_threes = rf"[1-9]\d{{0,2}}(?:{separator}\d{{3}}){{1,6}}"
    sign_and_dollar = r"([+-]?)\$?"
    digit_ahead = rf"(?=[{decimal_mark}]?\d)"  # every later part is optional, but not all of them at once
    whole_part = rf"({in_threes}|\d{{0,20}})"
    decimals = rf"(?:[{decimal_mark}](\d{{0,30}}))?"
    exponent = r"(?:[eE]([+-]?\d\d?))?"
    return re.compile(sign_and_dollar + digit_ahead + whole_part + decimals + exponent, re.ASCII)


_NUMBER_PATTERNS = {"point": _number_pattern(".", ","), "comma": _number_pattern(",", ".")}
_FIGURE_AND_UNIT = re.compile(r"([^a-z]{0,60}\d[.)]?) ?([a-z%$/°][^\d]{0,30})", re.IGNORECASE)
_TOO_LARGE = 10**15
_TYPOGRAPHIC_MINUS = "\u2212"
_YES = frozenset({"yes", "y", "true", "t", "1", "x", "\u2713", "\u2714"})  # the last two are ticks
_NO = frozenset({"no", "n", "false", "f", "0"})


def _read_number(text: str, mark: str) -> Fraction | None:
    """The number that `text` is if its decimal mark is `point` or `comma`, or `None` if it is then no number."""
    text = text.replace(_TYPOGRAPHIC_MINUS, "-")
    if text.startswith("(") and text.endswith(")"):  # an accountant's negative
        text = f"-{text[1:-1]}"
    match = _NUMBER_PATTERNS[mark].fullmatch(text)
    if not match:
        return None
    sign, whole_part, decimals, exponent = match.groups("")
    digits = int(sign + re.sub(r"\D", "", whole_part) + decimals)
    power_of_ten = int(exponent or 0) - len(decimals)
    if power_of_ten >= 0:
        return Fraction(digits * 10**power_of_ten)
    return Fraction(digits, 10**-power_of_ten)


@lru_cache(maxsize=2**16)
def number(text: str, decimal: DecimalMark = "point") -> Fraction:
    """Read an exact number. Thousands separators must fall in threes, so `1,05` is never 105.

    If the decimal mark is `unknown`, both are tried, and text that could be two different numbers is refused.
    """
    marks = _NUMBER_PATTERNS if decimal == "unknown" else [decimal]
    attempts = {_read_number(text, mark) for mark in marks}
    meanings = [value for value in attempts if value is not None]
    if len(meanings) > 1:
        cause = f"{quote(text)} could hold a decimal mark or a thousands separator."
        raise BadValueError(cause, "Say which mark is the decimal with --decimal point or --decimal comma.")
    if not meanings:
        if any(_read_number(text, mark) is not None for mark in _NUMBER_PATTERNS):
            cause = f"{quote(text)} is not a number where the decimal mark is a {decimal}."
            raise BadValueError(cause, "Use one decimal mark throughout, or name it with --decimal.")
        raise BadValueError(f"{quote(text)} is not a number.", "Write digits only, such as 1070.5.")
    [value] = meanings
    if abs(value) >= _TOO_LARGE:
        raise BadValueError(f"{quote(text)} is too large to be a real figure.", "Correct it.")
    return value


def split_unit(text: str) -> tuple[str, str]:
    """A figure, and whatever word follows it: `600 kW` gives `600` and `kW`. With no such word, the second is empty."""
    match = None if text[-1:].isdigit() else _FIGURE_AND_UNIT.fullmatch(" ".join(text.split()))
    return (match[1], match[2]) if match else (text, "")


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that makes numbers of more of the cells, or `None` if the two do equally well."""
    read_with_point = 0
    read_with_comma = 0
    for cell in cells:
        if "," in cell or "." in cell:
            figure, _ = split_unit(cell)
            read_with_point += _read_number(figure, "point") is not None
            read_with_comma += _read_number(figure, "comma") is not None
    if read_with_point == read_with_comma:
        return None
    return "point" if read_with_point > read_with_comma else "comma"


def flag(text: str) -> bool:
    """Read a yes or a no. An x, as in a ticked box, is a yes."""
    answer = text.lower()
    if answer not in _YES and answer not in _NO:
        raise BadValueError(f"{quote(text)} is neither yes nor no.", "Write yes or no.")
    return answer in _YES


@lru_cache(maxsize=2**12)
def normalize_word(text: str) -> str:
    """A heading or code with its case, spacing and punctuation made uniform: `PLC (kW)` is `plc_kw`."""
    lower_case = text.casefold().replace("%", " pct")
    return re.sub(r"[\W_]+", "_", lower_case).strip("_")


def squeeze(text: str) -> str:
    """A heading or name without its case, spacing or punctuation: `PLC (kW)` is `plckw`, and `R.E.C.` is `rec`."""
    return normalize_word(text).replace("_", "")
