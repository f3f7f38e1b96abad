"""A grid of text cells."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from itertools import zip_longest
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core import limits
from loadrules.core.errors import Fault, InputError
from loadrules.core.exact import Mask
from loadrules.formats.source import Source

_SAMPLE = 2000


@dataclass(frozen=True)
class Sheet:
    """Each column is categorical, so a value is parsed once however often it appears. A blank cell is ''."""

    source: Source
    title: str
    cells: pd.DataFrame
    """Columns from 0, indexed by row number. Blank rows are left out."""
    delimiter: str = ""
    widths: "pd.Series[int] | None" = None
    """The number of fields in each line of a text file, if they differ."""
    figures: Mapping[int, "pd.Series[Any]"] = field(default_factory=dict)
    """Columns of numbers that were never made text, by row number. Their cells hold 0, or are blank."""

    @property
    def name(self) -> str:
        return f"{self.source.name}, sheet {self.title}" if self.title else self.source.name

    def place(self, row: int, column: str = "") -> str:
        return f"{self.name}, row {row}" + (f", column {column}" if column else "")

    def row(self, number: int) -> list[str]:
        position = self.cells.index.get_loc(number)
        return [column.array[position] for _, column in self.cells.items()]

    def by_row(self) -> dict[int, list[str]]:
        """Each row's cells, by its number. For a few rows: a large sheet is quicker by column."""
        return dict(zip(self.cells.index, self.cells.to_numpy().tolist(), strict=True))

    def column(self, number: int) -> pd.Categorical:
        return cast(pd.Categorical, self.cells[number].array)

    def rows(self, keep: Mask) -> "Sheet":
        return self if keep.all() else replace(self, cells=self.cells[keep])

    def between(self, after: int, before: int | None = None) -> "Sheet":
        return replace(self, cells=self.cells.loc[after + 1 : None if before is None else before - 1])

    def matches(self, column: int, pattern: str) -> Mask:
        cells = self.column(column)
        return np.asarray(cells.categories.str.fullmatch(pattern, case=False), dtype=np.bool_).take(cells.codes)

    def sample(self, columns: Iterable[int]) -> list[str]:
        """Some of the distinct cells of these columns, to judge how the file writes its values."""
        return [cell for number in columns for cell in self.cells[number].unique()[:_SAMPLE]]

    def check_widths(self, header: int) -> None:
        """Refuse lines with more fields than the header: an unquoted comma has shifted their cells."""
        if self.widths is None or self.cells.empty:
            return
        width, widths = self.widths[header], self.widths[self.cells.index]
        beyond = np.zeros(len(self.cells), dtype=bool)
        for number in range(width, self.cells.shape[1]):
            beyond |= self.column(number) != ""
        long = widths[(widths > width) & (beyond | (widths > widths.min()) | (len(widths) == 1 and beyond))]
        fix = f"Put quotes around any value that holds {self.delimiter!r}, such as 1,070."
        if len(long):
            raise InputError(
                Fault(self.place(row), f"It has {found} fields, and the header has {width}.", fix)
                for row, found in zip(long.index, long, strict=True)
            )


def text_column(codes: NDArray[Any], distinct: Any) -> pd.Categorical:
    """Trims each cell, and takes off the guards that keep text as text in a spreadsheet: `="0123"` and `'=A1`."""
    text = pd.Series(distinct, dtype="str").str.strip(" \t\r\n\u00a0\u200b\ufeff")
    if text.str.startswith(("=", "'")).any():
        text = text.str.replace(r'^="(.*)"$', r"\1", regex=True).str.replace(r"^'([=+\-@])", r"\1", regex=True)
    renumbered, categories = pd.factorize(text)
    return pd.Categorical.from_codes(renumbered.astype(np.int32)[codes], categories)


def grid_of(name: str, rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> pd.DataFrame:
    width = max(map(len, rows), default=0)
    limits.check(name, "columns", width, limits.COLUMNS)
    limits.check(name, "cells", width * len(rows), limits.CELLS)
    columns = (text_column(*pd.factorize(np.array(cells, dtype=object))) for cells in zip_longest(*rows, fillvalue=""))
    return pd.DataFrame(dict(enumerate(columns)), index=np.array(numbers, dtype=np.int64))


def cell_text(cell: Any) -> str:
    """A typed cell as a spreadsheet shows it: numbers to 15 digits, so that 0.1 + 0.2 is 0.3."""
    if isinstance(cell, float):
        return "" if cell != cell else f"{cell:.15g}"
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return cell.isoformat() if isinstance(cell, date | time) else "" if cell is None else str(cell)
