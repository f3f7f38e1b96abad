"""Holds the values that a calculator supplies to their fact's kind and choices."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from pandas.api.types import infer_dtype

from loadrules.core.errors import BadValueError, quote
from loadrules.core.exact import Exact
from loadrules.engine.edition import Edition
from loadrules.engine.errors import WiringError

_KIND_OF_PANDAS_TYPE = {
    "boolean": "flag",
    "date": "date",
    "datetime": "date",
    "datetime64": "date",
    "integer": "number",
    "floating": "number",
}
_CONVERSIONS = {("number", "text"), ("number", "flag")}
"""A number may stand for text, as a year does in a message. As a flag, pandas takes only 0 and 1."""


def require_kind(edition: Edition, id: str, values: "pd.Series[Any] | Sequence[Any]") -> None:
    """Refuse flags, dates or numbers for an entry of another kind, to which pandas would convert them in silence."""
    if isinstance(values, pd.Series) and isinstance(values.array, Exact):
        supplied_kind: str | None = "number"
    else:
        supplied_kind = _KIND_OF_PANDAS_TYPE.get(infer_dtype(values, skipna=True))
    kind = edition.kind(id).name
    if supplied_kind in (None, kind) or (supplied_kind, kind) in _CONVERSIONS:
        return
    if pd.Series(values).notna().any():  # A column of blanks may have any type.
        raise _misfit(
            edition, id, f"{id} is of kind {kind}, but its column holds a {supplied_kind}.", "Correct its kind."
        )


def require_known_codes(edition: Edition, id: str, column: pd.Categorical) -> None:
    """A code outside the choices would fall in the wrong cell of a decision table, so it must not get that far."""
    choices = edition.kind(id).choices
    for code in column.categories.to_numpy(dtype=object):
        if code not in choices and (column == code).any():
            cause = f"The code {quote(code)} is not one of the choices of {id}."
            raise _misfit(edition, id, cause, "Add it to the choices, or keep it out of the input.")


def _misfit(edition: Edition, id: str, cause: str, fix: str) -> Exception:
    """Bad input if the user defined the entry, and otherwise a bug."""
    if id in edition.book.custom_ids:
        return edition.error(id, BadValueError(cause, fix))
    return WiringError(f"{edition.book.places[id]}: {cause} {fix}")
