"""A whole table of text cells in memory, for the readers that need to look at all of it at once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from loadrules.core import limits
from loadrules.core.errors import Fault, InputError
from loadrules.core.exact import Mask
from loadrules.formats.cells.batches import Batch, CellStream, CodedColumn, place_in, table_name, texts_of
from loadrules.formats.source import Source

_SAMPLED_CELLS = 2000


@dataclass(frozen=True)
class Sheet:
    """A grid of trimmed text, in which a blank cell is ''.

    Each column is categorical, so that a value is parsed once however often it appears.
    """

    source: Source
    title: str
    """The sheet's name. Empty unless the file is a workbook."""
    cells: pd.DataFrame
    """Columns from 0, indexed by row number. Blank rows are left out."""
    delimiter: str = ""
    """What separates the fields. Empty unless the file is text."""
    widths: "pd.Series[int] | None" = None
    """The number of fields in each line of a text file, by row number."""

    @classmethod
    def gathered(cls, stream: CellStream) -> "Sheet":
        """All the batches of a stream as one sheet."""
        batches = [batch for batch in stream.batches if len(batch)]
        if not batches:
            return cls(stream.source, stream.title, pd.DataFrame(), stream.delimiter)
        rows = np.concatenate([batch.rows for batch in batches])
        widths = np.concatenate([batch.line_widths for batch in batches])
        width = int(widths.max())
        if widths.min() < width:
            limits.check(stream.name, "cells", width * len(rows), limits.CELLS)

        columns = {number: _categorical([batch.coded(number) for batch in batches]) for number in range(width)}
        line_widths = pd.Series(widths, index=rows) if stream.delimiter else None
        return cls(stream.source, stream.title, pd.DataFrame(columns, index=rows), stream.delimiter, line_widths)

    def stream(self) -> CellStream:
        """The sheet as a stream of one batch."""
        return CellStream(self.source, self.title, self._batches(), self.delimiter)

    def _batches(self) -> Iterator[Batch]:
        columns = []
        for number in range(self.cells.shape[1]):
            cells = self.column(number)
            texts = pa.array(cells.categories.tolist(), pa.string())
            columns.append(pa.DictionaryArray.from_arrays(cells.codes.astype(np.int32), texts))
        widths = None if self.widths is None else np.asarray(self.widths[self.cells.index], dtype=np.int64)
        yield Batch(columns, self.cells.index.to_numpy(dtype=np.int64), widths)

    @property
    def name(self) -> str:
        return table_name(self.source, self.title)

    def place(self, row: int, column: str = "") -> str:
        return place_in(self.name, row, column)

    def row(self, number: int) -> list[str]:
        position = self.cells.index.get_loc(number)
        return [column.array[position] for _, column in self.cells.items()]

    def by_row(self) -> dict[int, list[str]]:
        """Each row's cells, by its number. For a few rows: a large sheet is quicker by column."""
        return dict(zip(self.cells.index, self.cells.to_numpy().tolist(), strict=True))

    def column(self, number: int) -> pd.Categorical:
        return cast(pd.Categorical, self.cells[number].array)

    def rows(self, keep: Mask) -> "Sheet":
        """The sheet with only some of its rows."""
        return self if keep.all() else replace(self, cells=self.cells[keep])

    def between(self, after: int, before: int | None = None) -> "Sheet":
        """The rows between two row numbers, or from one to the end. Neither is included."""
        last = None if before is None else before - 1
        return replace(self, cells=self.cells.loc[after + 1 : last])

    def matches(self, column: int, pattern: str) -> Mask:
        """Whether each cell of a column matches the whole of a pattern, in any case."""
        cells = self.column(column)
        text_matches = cells.categories.str.fullmatch(pattern, case=False)
        return np.asarray(text_matches, dtype=np.bool_).take(cells.codes)

    def sample(self, columns: Iterable[int]) -> list[str]:
        """Some of the distinct cells of these columns, to judge how the file writes its values."""
        return [cell for number in columns for cell in self.cells[number].unique()[:_SAMPLED_CELLS]]

    def check_widths(self, header_row: int) -> None:
        """Refuse lines with more fields than the header: an unquoted comma has shifted their cells.

        Empty fields at the end are allowed if every line has as many, as some programs write them.
        """
        if self.widths is None or self.cells.empty:
            return
        header_width = self.widths[header_row]
        widths = self.widths[self.cells.index]
        has_cell_beyond = np.zeros(len(self.cells), dtype=bool)
        for number in range(header_width, self.cells.shape[1]):
            has_cell_beyond |= self.column(number) != ""
        too_wide = widths[(widths > header_width) & (has_cell_beyond | (widths > widths.min()))]
        if len(too_wide):
            raise InputError(
                too_many_fields(self.place(row), width, header_width, self.delimiter)
                for row, width in zip(too_wide.index, too_wide, strict=True)
            )


def too_many_fields(place: str, width: int, header_width: int, delimiter: str) -> Fault:
    cause = f"It has {width} fields, and the header has {header_width}."
    return Fault(place, cause, f"Put quotes around any value that holds {delimiter!r}, such as 1,070.")


def _categorical(parts: Sequence[CodedColumn]) -> pd.Categorical:
    """Pieces of a column, one under another."""
    code_of_text: dict[str, int] = {}
    codes = []
    for part in parts:
        new_codes = [code_of_text.setdefault(text, len(code_of_text)) for text in part.texts]
        codes.append(np.array(new_codes, dtype=np.int32)[part.codes])
    return pd.Categorical.from_codes(np.concatenate(codes), pd.Index(list(code_of_text), dtype="str"))


def text_column(codes: NDArray[Any], distinct: Any) -> pd.Categorical:
    """A column from untrimmed texts, and the place among them of each row's."""
    texts = texts_of(pa.array(list(distinct), pa.string(), from_pandas=True))
    return _categorical([CodedColumn(codes, texts)])


def grid_of(name: str, rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> pd.DataFrame:
    """The `cells` of a sheet, from rows of any widths and their numbers. `name` is the file's, for messages."""
    width = max(map(len, rows), default=0)
    limits.check(name, "columns", width, limits.COLUMNS)
    limits.check(name, "cells", width * len(rows), limits.CELLS)
    columns = {}
    for number, cells in enumerate(zip_longest(*rows, fillvalue="")):
        codes, distinct = pd.factorize(np.array(cells, dtype=object))
        columns[number] = text_column(codes, distinct)
    return pd.DataFrame(columns, index=np.array(numbers, dtype=np.int64))
