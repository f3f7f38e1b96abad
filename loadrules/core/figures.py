"""How values are written, the same in every table, message and letter.

The letters of earlier releases are written again with these functions, so what they return must not change.
"""

from collections.abc import Iterable
from datetime import date, datetime
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from loadrules.core.exact import Exact
from loadrules.core.integers import Ints

_PLACES_BY_UNIT = {"kw": 3, "mw": 3, "kwh": 3, "mwh": 3, "gwh": 3, "usd": 2}
_MOST_PLACES = 6
"""The decimals of a figure that has no unit, such as a ratio."""
_INT64_DIGITS = 19
_SHORT_COLUMN = 100
"""Python writes this many numbers sooner than Arrow can be asked to."""


def fixed_places(name: str) -> int | None:
    """The decimals that go with the unit at the end of a name, such as `peak_mw`. `None` if it has no unit."""
    unit = name.rpartition("_")[2]
    return _PLACES_BY_UNIT.get(unit)


def decimals(values: Exact, places: int | None, *, grouped: bool = False) -> list[str]:
    """A column of numbers as text, rounded half up. A missing one is empty.

    With no `places` there are up to six decimals, without trailing zeros. `grouped` puts commas between thousands.
    """
    cells: list[str] = decimal_texts(values, places, grouped=grouped).to_numpy(zero_copy_only=False).tolist()
    return cells


def decimal_texts(values: Exact, places: int | None, *, grouped: bool = False) -> pa.StringArray:
    """As `decimals`, but as an Arrow array, from which a large file is written without a Python object a cell."""
    scaled = values.scaled(places or _MOST_PLACES)
    if len(values) <= _SHORT_COLUMN:
        cells = zip(scaled.tolist(), values.missing.tolist(), strict=True)
        texts = ["" if is_missing else _write_decimal(number, places, grouped) for number, is_missing in cells]
        return pa.array(texts, pa.string())

    # A long column repeats its values, so each distinct one is written once.
    codes, distinct = pd.factorize(scaled)
    if (places or 0) <= _MOST_PLACES and not grouped and distinct.dtype == np.int64:
        distinct_texts = _write_with_arrow(distinct, places)
    else:
        texts = [_write_decimal(number, places, grouped) for number in distinct.tolist()]
        distinct_texts = pa.array(texts, pa.string())
    return distinct_texts.take(pa.array(codes, mask=values.missing)).fill_null("")


def _write_with_arrow(scaled: Ints, places: int | None) -> pa.StringArray:
    """Write what `_write_decimal` would, far more quickly. Beyond six places Arrow would use an exponent."""
    whole_numbers = pa.array(scaled).cast(pa.decimal128(_INT64_DIGITS))
    with_point = whole_numbers.view(pa.decimal128(_INT64_DIGITS, places or _MOST_PLACES))
    texts = with_point.cast(pa.string())
    return texts if places else pc.ascii_rtrim(pc.ascii_rtrim(texts, "0"), ".")


def _write_decimal(scaled: int, places: int | None, grouped: bool) -> str:
    """Write a number that is given in units of its last decimal: 1234 with 3 places is 1.234."""
    width = places or _MOST_PLACES
    units, decimal_part = divmod(abs(scaled), 10**width)
    sign = "-" if scaled < 0 else ""
    separator = "," if grouped else ""
    text = f"{sign}{units:{separator}}.{decimal_part:0{width}}"
    return text if places else text.rstrip("0").rstrip(".")


def show(value: Any, name: str = "") -> str:
    """One value as it is written in a sentence. `name` is its column or rule, whose unit sets the decimals."""
    if isinstance(value, tuple | list):
        return "[" + ", ".join(show(item) for item in value) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {show(item)}" for key, item in sorted(value.items())) + "}"
    if value is None or pd.isna(value):
        return "blank"
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, Fraction):
        return _show_fraction(value, fixed_places(name))
    if isinstance(value, datetime):
        # pandas holds a plain date as a time with no zone.
        return value.isoformat(timespec="minutes") if value.tzinfo else value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return str(value)


def _show_fraction(value: Fraction, places: int | None) -> str:
    """Round half away from zero, as `Exact` does, but without the cost of making a column."""
    scaled_numerator = abs(value.numerator) * 10 ** (places or _MOST_PLACES)
    magnitude = (2 * scaled_numerator + value.denominator) // (2 * value.denominator)
    scaled = -magnitude if value.numerator < 0 else magnitude
    return _write_decimal(scaled, places, grouped=places is not None)


def percent(share: Fraction, places: int = 2) -> str:
    """A share as a percentage. It is taken from the share as a table writes it, so that the two never disagree."""
    share_as_written = Exact.of([share]).rounded(_MOST_PLACES)[0]
    percentage = Exact.of([100 * share_as_written]).rounded(places)[0]
    return f"{float(percentage):.{places}f}%"


def count(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun, such as `1 hour` or `8,760 hours`. Give `plural` if adding an s will not do."""
    if number != 1:
        noun = plural or f"{noun}s"
    return f"{number:,} {noun}"


def listing(items: Iterable[object], most: int = 6) -> str:
    """Some items as `a, b, c`. After `most` of them, it ends with `and 4 more`."""
    words = [str(item) for item in items]
    text = ", ".join(words[:most])
    if len(words) > most:
        text += f" and {len(words) - most:,} more"
    return text
