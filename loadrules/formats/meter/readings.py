"""What every layout is read into, and the steps that layouts share."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core import values
from loadrules.core.blanks import is_blank
from loadrules.core.errors import BadValueError, Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.values import Dialect
from loadrules.formats.read_context import ReadContext

Seconds = NDArray[np.int64]
Place = Callable[[int], str]
"""Names the place of a value from its position."""
PLACES = 9
"""Meter values are kept to this many decimals."""
_MOST_FAULTS = 1000


class Unit(NamedTuple):
    name: str
    kilo: Fraction
    is_energy: bool


UNITS = {
    (prefix + base).lower(): Unit(prefix + base, kilo, base == "Wh")
    for prefix, kilo in {"": Fraction(1, 1000), "k": Fraction(1), "M": Fraction(1000)}.items()
    for base in ("W", "Wh")
}


class Channel(IntEnum):
    """The direction of the energy that a reading measures."""

    DELIVERED = 0
    """From the grid to the site."""
    RECEIVED = 1
    """From the site to the grid. It is subtracted, whichever sign the file gives it."""
    NET = 2
    """Delivered less received. Where a meter has it, its other channels are not needed."""


@dataclass(frozen=True)
class Readings:
    """Interval values in one unit, from one file or one block of it."""

    name: str
    frame: pd.DataFrame
    """`location` and `meter` (categorical), `start` (seconds from 1970 UTC), `seconds`, `value` and `row`.

    Two more columns may be left out: `channel` (a `Channel`, as int8) and `doubt` (a `Doubt`, as uint8).
    """
    unit: Unit
    layout: str
    assumed_zone: bool = False
    """Whether the times carried no offset and nobody named their zone."""


def unit_in(text: str) -> str | None:
    """The unit that a heading or cell names: `kwh` in `USAGE (kWh)`."""
    words = values.normalize_word(re.sub(r"(?i)\b([km]w)[ -]?h(ou)?r?s?\b", r"\1h", text)).split("_")
    return "kwh" if words == ["kh"] else next((word for word in words if word in UNITS), None)


def unit_of(named: str | None, place: str, reader: ReadContext) -> Unit:
    if not (unit := named or reader.meter_options.unit):
        raise InputError.at(
            place, "The file does not name its unit.", "Give it with --unit, such as --unit kwh or --unit kw."
        )
    return UNITS[unit]


def parse_cells(cells: pd.Categorical, parse: Callable[[str], Any], place: Place, skip: Any = None) -> list[Any]:
    """What `parse` makes of each category in use, leaving out those in `skip`. Any that it refuses is raised."""
    wanted = np.bincount(cells.codes, minlength=len(cells.categories)) > 0
    codes = np.flatnonzero(wanted if skip is None else wanted & ~skip)
    parsed: list[Any] = [None] * len(wanted)
    errors: dict[int, BadValueError] = {}
    for code, text in zip(codes.tolist(), cells.categories[codes].tolist(), strict=True):
        try:
            parsed[code] = parse(text)
        except BadValueError as error:
            errors[code] = error
    if errors:
        positions = np.flatnonzero(np.isin(cells.codes, list(errors)))[:_MOST_FAULTS]
        Faults(errors[cells.codes[position]].at(place(position)) for position in positions).raise_any()
    return parsed


def numbers(cells: pd.Categorical, dialect: Dialect, place: Place) -> Exact:
    """A column of meter values. A blank is missing, never zero."""
    text = cells.categories
    plain = np.asarray(text.str.fullmatch(r"-?[0-9]{1,12}" + (r"(\.[0-9]+)?" if dialect.decimal == "point" else "")))

    def parse(cell: str) -> float | None:
        return None if is_blank(cell) else float(values.number(cell, dialect.decimal))

    floats = np.array(parse_cells(cells, parse, place, plain), dtype=np.float64)
    floats[plain] = text[plain].astype("float64[pyarrow]").to_numpy(dtype=np.float64)
    result: Exact = Exact.from_floats(floats, PLACES)[cells.codes]
    return result


def same(text: str, rows: int) -> pd.Categorical:
    return pd.Categorical.from_codes(np.zeros(rows, dtype=np.int8), pd.Index([text], dtype="str"))


def joined(parts: Sequence[pd.Categorical]) -> pd.Categorical:
    """The parts of each row as one key."""
    result = parts[0]
    for part in parts[1:]:
        codes, pairs = pd.factorize(result.codes.astype(np.int64) * len(part.categories) + part.codes)
        left, right = np.divmod(pairs, len(part.categories))
        names = pd.Categorical((result.categories[left] + " " + part.categories[right]).str.strip())
        result = pd.Categorical.from_codes(names.codes[codes], names.categories)
    return result
