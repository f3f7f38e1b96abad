"""A value in A beside the same value in B, with the difference if both are figures."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

import pandas as pd

from loadrules.reports.statement import NUMBER

VALUE_COLUMNS = {"a": "float64", "b": "float64", "difference": "float64", "a_text": "str", "b_text": "str"}
"""Figures and text have columns of their own, so that a spreadsheet can add up the one and never runs the other."""
_NAMES_OF_TEXT = ("_id", "_digest", "account", "name", "stated", "seed")
"""A column or field whose name ends like this holds text, even if that is all digits: account 007 is not account 7."""


class ValuePair(NamedTuple):
    """The `VALUE_COLUMNS`."""

    a: float | None = None
    b: float | None = None
    difference: float | None = None
    """B less A. A blank is not zero, so there is no difference unless both are figures."""
    a_text: str = ""
    b_text: str = ""


def value_pair(name: str, in_a: str, in_b: str) -> ValuePair:
    """Two cells of the column or field `name`, as they were written."""
    are_figures = not name.endswith(_NAMES_OF_TEXT) and all(NUMBER.fullmatch(cell) for cell in (in_a, in_b) if cell)
    if not are_figures:
        return ValuePair(a_text=in_a, b_text=in_b)
    # The subtraction is in decimals. A float only carries the answer, and is written with the same digits.
    difference = float(Decimal(in_b) - Decimal(in_a)) if in_a and in_b else None
    figure_in_a = float(in_a) if in_a else None
    figure_in_b = float(in_b) if in_b else None
    return ValuePair(figure_in_a, figure_in_b, difference)


def value_columns(pairs: Iterable[ValuePair]) -> pd.DataFrame:
    return pd.DataFrame(list(pairs), columns=list(VALUE_COLUMNS)).astype(VALUE_COLUMNS)
