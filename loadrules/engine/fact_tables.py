"""A calculator's frame, held to the declaration of its subject."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from loadrules.core.errors import BadValueError
from loadrules.core.frames import table_of
from loadrules.engine.edition import Edition
from loadrules.engine.errors import WiringError
from loadrules.engine.subjects import column_name, columns_of
from loadrules.engine.syntax import area_of

BASIS_SUFFIX = "_basis"
"""A column `<fact>_basis` says in words where that fact came from, for `explain`."""

_FACT_DTYPES = {"number": "exact", "flag": "boolean", "date": "datetime64[s]", "text": "str"}
_LABEL_DTYPES = {"text": "str", "whole": "int64", "date": "datetime64[s]", "time": "datetime64[s, UTC]"}


@dataclass(frozen=True)
class FactTable:
    """A frame that has every column of its subject. Make one with `Rules.table` or `Rules.table_from_rows`."""

    subject_id: str
    frame: pd.DataFrame
    """It may have further columns, which ride along."""
    visible_columns: tuple[str, ...]
    """What the rules can see: the subject's facts, the rules that it carries, and any results evaluated so far."""

    def __len__(self) -> int:
        return len(self.frame)

    def __getitem__(self, column: str) -> "pd.Series[Any]":
        return self.frame[column]

    def rows(self, mask: Any) -> "FactTable":
        """The rows on which `mask` is true."""
        return replace(self, frame=self.frame[mask])


class TableLayout:
    """The columns that a subject has under one revision, with their pandas types."""

    def __init__(self, edition: Edition, subject_id: str) -> None:
        try:
            declared = columns_of(subject_id, edition.book.subjects)
        except BadValueError as problem:
            raise WiringError(f"{problem.cause} {problem.fix}") from None
        self.subject_id = subject_id
        self._declared_at = edition.book.subject_places[subject_id]

        area = area_of(subject_id)
        entry_dtypes = {
            column_name(id, area): _FACT_DTYPES[edition.kind(id).name]
            for id in declared.entry_ids
            if id in edition.entries
        }
        self.visible_columns = tuple(entry_dtypes)
        self.label_dtypes = {name: _LABEL_DTYPES[label.kind] for name, label in declared.labels.items()}
        self.dtypes = self.label_dtypes | entry_dtypes

    def from_frame(self, frame: pd.DataFrame) -> FactTable:
        self.require(self.dtypes, frame.columns)
        return FactTable(self.subject_id, frame, self.visible_columns)

    def from_rows(self, rows: Iterable[Mapping[str, Any]]) -> FactTable:
        """Keys that are neither declared nor a `<fact>_basis` are left out."""
        rows = list(rows)
        basis_dtypes: dict[str, str] = {}
        for keys in dict.fromkeys(tuple(row) for row in rows):
            self.require(self.dtypes, keys)
            basis_dtypes |= {key: "str" for key in keys if key.endswith(BASIS_SUFFIX) and key not in self.dtypes}
        return FactTable(self.subject_id, table_of(rows, self.dtypes | basis_dtypes), self.visible_columns)

    def require(self, required: Iterable[str], supplied: Iterable[str]) -> None:
        present = set(supplied)
        missing = [name for name in required if name not in present]
        if missing:
            raise WiringError(
                f"The calculator's table for {self.subject_id} has no column {', '.join(missing)}. "
                f"Supply it where the table is built, or take it out of the subject at {self._declared_at}."
            )
