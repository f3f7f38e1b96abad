"""Tables as CSV and JSON, with figures rounded half up and users' text kept as text."""

import io
import json
import re
from datetime import date
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from loadrules.core.exact import Exact
from loadrules.core.figures import decimal_texts, decimals, fixed_places, show
from loadrules.core.frames import plain_cells

_EVERY_PLACE = 30
_ROWS_AT_ONCE = 2**16
"""A long table is written in parts, which bounds the memory that its cells take as text."""
_NEEDS_QUOTES = re.compile('[,"\r\n]')
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def is_number(column: "pd.Series[Any]") -> bool:
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


def texts(column: "pd.Series[Any]", *, grouped: bool = False) -> list[str]:
    """A column as it is written. What is missing is empty."""
    if isinstance(column.array, Exact):
        places = fixed_places(str(column.name))
        return decimals(column.array, places, grouped=grouped and places is not None)
    codes, distinct_texts = _distinct_texts(column)
    cells: list[str] = np.array(distinct_texts, dtype=object)[codes].tolist()
    return cells


def _distinct_texts(column: "pd.Series[Any]") -> tuple[Any, list[str]]:
    """Write each distinct value once. Returns each row's place in the list, and the list, which ends with a blank."""
    codes, distinct = column.array.factorize()
    distinct_texts = np.asarray(distinct, dtype=object).tolist()
    if not isinstance(column.dtype, pd.StringDtype):  # text needs no writing, and there may be much of it
        distinct_texts = [show(value) for value in distinct_texts]
    return np.where(codes < 0, len(distinct_texts), codes), [*distinct_texts, ""]


def csv_bytes(table: pd.DataFrame, *, unrounded: bool = False) -> bytes:
    """A table as a CSV file in UTF-8. With `unrounded`, exact figures keep all their decimals.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, which our readers take off again.
    """
    headings = _quoted([str(name) for name in table.columns])
    file = io.BytesIO()
    file.write(",".join(headings).encode() + b"\n")
    for first_row in range(0, len(table), _ROWS_AT_ONCE):
        rows = table.iloc[first_row : first_row + _ROWS_AT_ONCE]
        file.write(_lines([_csv_cells(column, unrounded) for _, column in rows.items()]))
        file.write(b"\n")
    return file.getvalue()


def _csv_cells(column: "pd.Series[Any]", unrounded: bool) -> pa.StringArray:
    """A column's cells as they stand in the file. Arrow holds them, and lets other threads run while it works."""
    if isinstance(column.array, Exact):
        if unrounded:
            return pc.ascii_rtrim(pc.ascii_rtrim(decimal_texts(column.array, _EVERY_PLACE), "0"), ".")
        return decimal_texts(column.array, fixed_places(str(column.name)))

    codes, cells = _distinct_texts(column)
    if not is_number(column):
        cells = [f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell for cell in cells]
    return pa.array(_quoted(cells), pa.string()).take(codes)


def _quoted(cells: list[str]) -> list[str]:
    """Put quotes around the cells that need them, and double any quote inside, as RFC 4180 says."""
    return ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]


def _lines(columns: list[pa.StringArray]) -> pa.Buffer:
    """Join the cells with commas, and the rows with line breaks."""
    lines = pc.binary_join_element_wise(*columns, ",")
    if len(columns) == 1:  # a reader would pass over an empty line, and lose the row
        lines = pc.if_else(pc.equal(lines, ""), '""', lines)
    all_lines = pa.ListArray.from_arrays([0, len(lines)], lines)
    return pc.binary_join(all_lines, "\n")[0].as_buffer()


def plain(value: Any, name: str = "") -> Any:
    """`value` in JSON's types. `name` gives the unit of its figures."""
    if value is None or type(value) in (str, int, bool):  # first, since a large table has little else
        return value
    if isinstance(value, pd.DataFrame):
        return _plain_rows(value, name)
    if isinstance(value, dict):
        # The figures in a mapping such as `peak_mw` have its unit, whatever their keys are.
        has_unit = fixed_places(name) is not None
        return {str(key): plain(item, name if has_unit else str(key)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, name) for item in value]
    if isinstance(value, Fraction):
        return float(decimals(Exact.of([value]), fixed_places(name))[0])
    if pd.isna(value):
        return None
    if isinstance(value, date):
        return show(value)
    return value.item() if isinstance(value, np.generic) else value


def _plain_rows(table: pd.DataFrame, name: str) -> list[dict[str, Any]]:
    """A dictionary for each row. Exact figures become floats, rounded as the CSV file has them."""
    has_unit = fixed_places(name) is not None
    columns: dict[str, list[Any]] = {}
    for heading, column in table.items():
        if isinstance(column.array, Exact):
            cells = [float(text) if text else None for text in texts(column)]
        else:
            cells = [plain(cell, name if has_unit else str(heading)) for cell in plain_cells(column)]
        columns[str(heading)] = cells
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def json_bytes(value: Any) -> bytes:
    return (json.dumps(plain(value), indent=2, ensure_ascii=False) + "\n").encode()
