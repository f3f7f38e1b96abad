"""A table as a stream of batches of rows, so that a file of any size is read in the same way and in little memory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from loadrules.core.exact import Mask
from loadrules.formats.source import Source

Codes = NDArray[np.int32]
Positions = NDArray[np.int64]

_SPACES = " \t\r\n\u00a0\u200b\ufeff"
_MOST_FLOAT_CHARACTERS = 15


class CodedColumn(NamedTuple):
    """A column as its distinct texts and a code for each row, so that a text is parsed once however often it comes."""

    codes: Codes
    """For each row, the place of its text in `texts`."""
    texts: list[str]
    """Trimmed. Two of them may be the same, and some may be in no row."""

    def rows_where(self, is_wanted: Sequence[bool]) -> Mask:
        """Spread an answer for each text to the rows that hold it."""
        if not any(is_wanted):  # the usual case, for speed
            return np.zeros(len(self.codes), dtype=np.bool_)
        return np.asarray(is_wanted, dtype=np.bool_).take(self.codes)


@dataclass(frozen=True)
class Batch:
    """Some consecutive rows of a table. Nothing that is read from a file may depend on where its batches end."""

    columns: list[pa.Array]
    """The cells as the file has them: untrimmed text, or typed values from Parquet. A null is a blank."""
    rows: NDArray[np.int64]
    """Each row's number, as the user sees it."""
    widths: NDArray[np.int64] | None = None
    """The number of fields in each line of a text file. None if every row is as wide as the batch."""
    _coded: dict[int, CodedColumn] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def line_widths(self) -> NDArray[np.int64]:
        return np.full(len(self), len(self.columns)) if self.widths is None else self.widths

    def coded(self, column: int) -> CodedColumn:
        """One column as codes. A column beyond the batch's width is blank."""
        if column not in self._coded:
            self._coded[column] = code_column(self._column(column))
        return self._coded[column]

    def figures(self, column: int) -> pa.Array:
        """A column of numbers: as float64 if the file stores them so, and otherwise as untrimmed text.

        Such a column has too many distinct cells to be worth coding.
        """
        cells = self._column(column)
        if cells.type in (pa.string(), pa.float64()):
            return cells
        coded = self.coded(column)
        return pa.array(coded.texts, pa.string()).take(coded.codes)

    def lines(self, positions: Positions) -> list[list[str]]:
        """The cells of a few rows, such as titles and headers, a list for each."""
        if not len(positions):
            return []
        by_column = [texts_of(column.take(positions)) for column in self.columns]
        return [list(cells) for cells in zip(*by_column, strict=True)]

    def _column(self, column: int) -> pa.Array:
        if column < len(self.columns):
            return self.columns[column]
        return pa.nulls(len(self), pa.string())


@dataclass(frozen=True)
class CellStream:
    """One table of a file: a sheet of a workbook, or the whole of a CSV or Parquet file."""

    source: Source
    title: str
    """The sheet's name. Empty unless the file is a workbook."""
    batches: Iterator[Batch]
    delimiter: str = ""
    """What separates the fields. Empty unless the file is text."""

    @property
    def name(self) -> str:
        return table_name(self.source, self.title)


def table_name(source: Source, title: str) -> str:
    return f"{source.name}, sheet {title}" if title else source.name


def place_in(name: str, row: int, heading: str = "") -> str:
    """A row or a cell of the table called `name`, for a message."""
    place = f"{name}, row {row}"
    return f"{place}, column {heading}" if heading else place


def code_column(cells: pa.Array) -> CodedColumn:
    """The codes and distinct texts of a column of any type."""
    encoded = cells if pa.types.is_dictionary(cells.type) else pc.dictionary_encode(cells)
    texts = texts_of(encoded.dictionary)
    indices = encoded.indices.cast(pa.int32())
    if indices.null_count:
        indices = indices.fill_null(len(texts))
        texts.append("")
    return CodedColumn(indices.to_numpy(), texts)


def texts_of(cells: pa.Array) -> list[str]:
    """Cells of any type as trimmed text. A null is empty."""
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    kind = cells.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        texts: list[str] = trimmed(cells.cast(pa.string())).to_pylist()
        return texts
    if pa.types.is_floating(kind):
        return [_float_text(text, kind) for text in cells.cast(pa.string()).fill_null("nan").to_pylist()]
    if pa.types.is_timestamp(kind):
        return [_timestamp_text(ticks, kind.unit, kind.tz) for ticks in cells.cast(pa.int64()).to_pylist()]
    return [cell_text(cell).strip(_SPACES) for cell in cells.to_pylist()]


def trimmed(texts: pa.Array) -> pa.Array:
    """Trim each cell, and take off the guards that keep text as text in a spreadsheet: `="0123"` and `'=A1`."""
    texts = pc.utf8_trim(texts.fill_null(""), _SPACES)
    if may_hold(texts, b"=") or may_hold(texts, b"'"):
        texts = pc.replace_substring_regex(texts, r'^="(.*)"$', r"\1")
        texts = pc.replace_substring_regex(texts, r"^'([=+\-@])", r"\1")
    return texts


def may_hold(texts: pa.Array, character: bytes) -> bool:
    """A quick look at all the bytes behind a column of text. False means that no cell has the character."""
    data = texts.buffers()[2]
    return data is not None and character in data.to_pybytes()


def _float_text(shortest: str, kind: pa.DataType) -> str:
    """`shortest` is the fewest digits that give the float back, which for a float32 is what was meant."""
    if shortest == "nan":
        return ""
    is_plain = len(shortest) <= _MOST_FLOAT_CHARACTERS and "e" not in shortest
    return shortest if is_plain or kind == pa.float32() else cell_text(float(shortest))


@lru_cache(maxsize=2**16)  # each batch of a portfolio has much the same times
def _timestamp_text(ticks: int | None, unit: str, zone: str | None) -> str:
    return cell_text(pa.scalar(ticks, pa.timestamp(unit, zone)).as_py())


def cell_text(cell: Any) -> str:
    """A typed cell as a spreadsheet shows it: numbers to 15 digits, so that 0.1 + 0.2 is 0.3."""
    if cell is None:
        return ""
    if isinstance(cell, float):
        is_nan = cell != cell
        return "" if is_nan else f"{cell:.15g}"
    if isinstance(cell, timedelta):
        hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
        return f"{hours}:{minutes:02}"
    if isinstance(cell, date | time):
        return cell.isoformat()
    return str(cell)
