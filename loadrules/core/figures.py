"""How values are written, the same in every table, message and letter."""

from collections.abc import Iterable
from datetime import date, datetime
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from loadrules.core.exact import Exact

_PLACES = {"kw": 3, "mw": 3, "kwh": 3, "mwh": 3, "gwh": 3, "usd": 2}
_MOST_PLACES = 6


def fixed_places(name: str) -> int | None:
    """The decimals that the unit at the end of a name calls for, if it has one."""
    return _PLACES.get(name.rpartition("_")[2])


def decimals(values: Exact, places: int | None, *, grouped: bool = False) -> list[str]:
    """Numbers as text, half up. With no `places`: up to six, without trailing zeros. A missing one is empty."""
    codes, distinct = pd.factorize(values.scaled(places or _MOST_PLACES))
    if places and places <= _MOST_PLACES and not grouped and distinct.dtype == np.int64:  # Arrow is far quicker
        cells = pa.array(distinct).cast(pa.decimal128(19)).view(pa.decimal128(19, places)).cast("string").to_pylist()
    else:
        cells = [_decimal(number, places, grouped) for number in distinct.tolist()]
    texts = np.array([*cells, ""], dtype=object)
    written: list[str] = texts[np.where(values.missing, -1, codes)].tolist()
    return written


def _decimal(scaled: int, places: int | None, grouped: bool) -> str:
    width = places or _MOST_PLACES
    whole, part = divmod(abs(scaled), 10**width)
    text = f"{'-' if scaled < 0 else ''}{whole:{',' if grouped else ''}}.{part:0{width}}"
    return text if places else text.rstrip("0").rstrip(".")


def show(value: Any, name: str = "") -> str:
    """One value in a sentence. `name` is its column or rule, which gives its unit."""
    if isinstance(value, tuple | list):
        return "[" + ", ".join(show(item) for item in value) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {show(item)}" for key, item in sorted(value.items())) + "}"
    if value is None or pd.isna(value):
        return "blank"
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, Fraction):
        places = fixed_places(name)
        scaled = (2 * abs(value.numerator) * 10 ** (places or _MOST_PLACES) + value.denominator) // (
            2 * value.denominator
        )
        return _decimal(-scaled if value.numerator < 0 else scaled, places, places is not None)
    if isinstance(value, datetime):
        return value.isoformat(timespec="minutes") if value.tzinfo else value.date().isoformat()
    return value.isoformat() if isinstance(value, date) else str(value)


def percent(share: Fraction, places: int = 2) -> str:
    """A share as a percentage. It is taken from the share as a table writes it, so that the two never disagree."""
    as_written = Exact.of([share]).rounded(_MOST_PLACES)[0]
    return f"{float(Exact.of([100 * as_written]).rounded(places)[0]):.{places}f}%"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Iterable[object], most: int = 6) -> str:
    """`a, b, c`, cut short with `and 4 more`."""
    words = [str(item) for item in items]
    return ", ".join(words[:most]) + (f" and {len(words) - most:,} more" if len(words) > most else "")
