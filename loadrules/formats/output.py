"""Tables as CSV and JSON, with figures rounded half up and users' text kept as text."""

import csv
import io
import json
import re
from datetime import date
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact
from loadrules.core.figures import decimals, fixed_places, show
from loadrules.core.frames import records

_EVERY_PLACE = 30
_ROWS_AT_ONCE = 2**16
_QUOTED = re.compile('[,"\r\n]')
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def is_number(column: "pd.Series[Any]") -> bool:
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


def texts(column: "pd.Series[Any]", *, grouped: bool = False) -> list[str]:
    """A column as it is written. What is missing is empty."""
    if isinstance(column.array, Exact):
        places = fixed_places(str(column.name))
        return decimals(column.array, places, grouped=grouped and places is not None)
    codes, distinct = pd.factorize(column)
    written: list[str] = np.array([*map(show, distinct), ""], dtype=object)[codes].tolist()
    return written


def csv_bytes(table: pd.DataFrame, *, unrounded: bool = False) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, which our readers take off again."""

    def written(column: "pd.Series[Any]") -> list[str]:
        if unrounded and isinstance(column.array, Exact):
            return [text.rstrip("0").rstrip(".") for text in decimals(column.array, _EVERY_PLACE)]
        cells = texts(column)
        risky = set() if is_number(column) else {text for text in set(cells) if text.startswith(_FORMULA_STARTS)}
        return [f"'{text}" if text in risky else text for text in cells] if risky else cells

    buffer = io.BytesIO()
    with io.TextIOWrapper(buffer, "utf-8", newline="", write_through=True) as text:
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(table.columns)
        for first in range(0, len(table), _ROWS_AT_ONCE):
            columns = [written(column) for _, column in table.iloc[first : first + _ROWS_AT_ONCE].items()]
            if len(columns) > 1 and not any(_QUOTED.search("".join(cells)) for cells in columns):
                text.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")  # the same, and far quicker
            else:
                writer.writerows(zip(*columns, strict=True))
        return buffer.getvalue()


def plain(value: Any, name: str = "") -> Any:
    """`value` in JSON's types. `name` gives the unit of its figures."""
    if isinstance(value, pd.DataFrame):
        rounded: dict[str, Any] = {
            str(key): [float(text) if text else None for text in texts(column)]
            for key, column in value.items()
            if isinstance(column.array, Exact)
        }
        value = records(value.assign(**rounded))
    if isinstance(value, dict):
        return {str(key): plain(item, name if fixed_places(name) else str(key)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, name) for item in value]
    if isinstance(value, Fraction):
        return float(decimals(Exact.of([value]), fixed_places(name))[0])
    if value is None or pd.isna(value):
        return None
    return show(value) if isinstance(value, date) else value.item() if isinstance(value, np.generic) else value


def json_bytes(value: Any) -> bytes:
    return (json.dumps(plain(value), indent=2, ensure_ascii=False) + "\n").encode()
