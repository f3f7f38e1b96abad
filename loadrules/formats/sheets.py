"""CSV, workbooks and Parquet as one thing: a grid of text, numbered as the user sees it."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from itertools import zip_longest
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from loadrules.core import limits
from loadrules.core.errors import Fault, InputError
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_SAMPLE = 2000
_SMALL_BYTES = 200_000
_UNSAVED_FORMULA = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_ERROR_CELL = re.compile(rb'<c r="(\w+)"[^<>]*t="e"')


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


def is_workbook(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(source: Source, reader: ReadContext) -> list[Sheet]:
    """The sheets of one unpacked file that hold anything."""
    if is_workbook(source):
        sheets = _workbook(source, reader)
    else:
        sheets = [_parquet(source) if source.data.startswith(b"PAR1") else _delimited(source, reader)]
    sheets = [sheet.rows(_filled(sheet)) for sheet in sheets]
    if all(sheet.cells.empty for sheet in sheets):
        raise InputError.at(source.name, "The file is empty.", "Check that it is the right file, and saved.")
    return [sheet for sheet in sheets if not sheet.cells.empty]


def _filled(sheet: Sheet) -> Mask:
    filled = np.zeros(len(sheet.cells), dtype=bool)
    for number in range(sheet.cells.shape[1]):
        if not filled.all():
            filled |= sheet.column(number) != ""
    return filled


def _column(codes: NDArray[Any], distinct: Any) -> pd.Categorical:
    """Trims each cell, and takes off the guards that keep text as text in a spreadsheet: `="0123"` and `'=A1`."""
    text = pd.Series(distinct, dtype="str").str.strip(" \t\r\n\u00a0\u200b\ufeff")
    if text.str.startswith(("=", "'")).any():
        text = text.str.replace(r'^="(.*)"$', r"\1", regex=True).str.replace(r"^'([=+\-@])", r"\1", regex=True)
    renumbered, categories = pd.factorize(text)
    return pd.Categorical.from_codes(renumbered.astype(np.int32)[codes], categories)


def _grid(name: str, rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> pd.DataFrame:
    width = max(map(len, rows), default=0)
    limits.check(name, "columns", width, limits.COLUMNS)
    limits.check(name, "cells", width * len(rows), limits.CELLS)
    columns = (_column(*pd.factorize(np.array(cells, dtype=object))) for cells in zip_longest(*rows, fillvalue=""))
    return pd.DataFrame(dict(enumerate(columns)), index=np.array(numbers, dtype=np.int64))


def _delimited(source: Source, reader: ReadContext) -> Sheet:
    plain = source.data.isascii() and b"\0" not in source.data
    data = source.data if plain else reader.text(source).encode()
    delimiter = _delimiter(data[:65536].decode(errors="ignore"))
    if len(data) > _SMALL_BYTES and (cells := _even_grid(data, delimiter)) is not None:
        return Sheet(source, "", cells, delimiter)
    lines = csv.reader(_lines(data, source.name), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, numbers, last, widest = [], [], 0, 0
    try:
        for row in lines:
            if any(row) and not (last == 0 and row[0].lower().startswith("sep=")):
                rows.append(row)
                numbers.append(last + 1)
                widest = max(widest, len(row))
                limits.check(source.name, "cells", widest * len(rows), limits.CELLS)
            last = lines.line_num
    except csv.Error:
        fix = 'Close the quote, and write a quote inside a value twice ("").'
        raise InputError.at(f"{source.name}, row {last + 1}", "A quoted value does not end properly.", fix) from None
    widths = pd.Series([len(row) for row in rows], index=numbers, dtype="int64")
    return Sheet(source, "", _grid(source.name, rows, numbers), delimiter, widths)


def _lines(data: bytes, name: str) -> Iterator[str]:
    text = io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")
    while line := text.readline(limits.LINE_CHARACTERS + 1):
        limits.check(name, "characters in a line", len(line), limits.LINE_CHARACTERS, "Check that it is a table.")
        yield line


def _delimiter(head: str) -> str:
    """The separator that splits the most lines into the same number of fields."""
    if declared := re.match(r"sep=([,;\t|])", head, re.IGNORECASE):
        return declared[1]
    lines = re.sub(r'"[^"]*"|(?<=[,;])\t', "", head).splitlines()[:200]

    def agreement(delimiter: str) -> int:
        return max(Counter(line.count(delimiter) for line in lines if delimiter in line).values(), default=0)

    return max("\t;|,", key=agreement) if any(map(agreement, "\t;|,")) else ","


def _even_grid(data: bytes, delimiter: str) -> pd.DataFrame | None:
    """The quick way, for a file whose lines all have the same number of fields."""
    from pyarrow import csv as arrow_csv

    width = re.split(rb"[\r\n]", data[:_SMALL_BYTES], maxsplit=1)[0].count(delimiter.encode()) + 1
    if (
        not 1 < width <= limits.COLUMNS
        or width * data.count(b"\n") > len(data)
        or (b'"' in data and data.count(b'"') % 2)
    ):
        return None
    names = [str(number) for number in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=names, block_size=16 * limits.MIB),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))),
        )
    except pa.ArrowException:
        return None
    arrays = (column.combine_chunks() for column in table.unify_dictionaries().columns)
    columns = (_column(array.indices.to_numpy(), array.dictionary) for array in arrays)
    return pd.DataFrame(dict(enumerate(columns)), index=pd.RangeIndex(1, len(table) + 1))


def arrow_column(column: pa.Array | pa.ChunkedArray, heading: str | None = None) -> pd.Categorical:
    """A typed column as text, under its heading if it is given one."""
    array = pa.chunked_array(column if isinstance(column, pa.ChunkedArray) else [column]).dictionary_encode()
    array = array.unify_dictionaries().combine_chunks()
    distinct, kind = array.dictionary, array.type.value_type
    if pa.types.is_floating(kind):
        texts = distinct.cast(pa.string()).to_pandas()
        odd = texts.str.contains("[en]") | (texts.str.len() > 15)
        texts[odd] = [text if kind == pa.float32() and text != "nan" else _text(float(text)) for text in texts[odd]]
    elif pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        texts = distinct.cast(pa.string()).to_pandas()
    else:
        texts = pd.Series(map(_text, distinct.to_pylist()), dtype="str")
    codes = array.indices.cast(pa.int32()).fill_null(len(texts)).to_numpy()
    texts = pd.concat([texts.fillna(""), pd.Series(["", heading or ""], dtype="str")])
    return _column(codes if heading is None else np.concatenate([[len(texts) - 1], codes]), texts)


def _parquet(source: Source) -> Sheet:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(source.data))
        limits.check(source.name, "values", file.metadata.num_rows * file.metadata.num_columns, limits.PARQUET_VALUES)
        table = file.read()
        columns = [arrow_column(column, name) for name, column in zip(table.column_names, table.columns, strict=True)]
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise InputError.at(source.name, "It is not a flat, undamaged Parquet table.", "Export it again.") from None
    return Sheet(source, "", pd.DataFrame(dict(enumerate(columns))))


def _workbook(source: Source, reader: ReadContext) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    sheets = []
    try:
        _inspect(source, reader)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        for about in book.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible:
                message = f"The hidden sheet {about.name} was not read."
                reader.tell("hidden_sheet", source.name, message, "Unhide it if it holds data.", "note")
                continue
            rows = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            cells = _grid(source.name, [[_text(cell) for cell in row] for row in rows], range(1, len(rows) + 1))
            sheets.append(Sheet(source, about.name, cells))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # on a damaged file the library can panic, which is no Exception
        raise InputError.at(
            source.name, "It is damaged, locked with a password, or no workbook.", "Save it again."
        ) from None
    return sheets


def _inspect(source: Source, reader: ReadContext) -> None:
    """Looks in a workbook's XML for what would pass for a blank, and for a far corner that would fill the memory."""
    if not source.data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for name in (name for name in archive.namelist() if "worksheets/" in name):
            xml = archive.read(name)
            rows = max(map(int, set(re.findall(rb"""\sr=["'][A-Z]*(\d{1,9})""", xml))), default=0)
            columns = max(map(_column_number, set(re.findall(rb"""\sr=["']([A-Z]{1,4})""", xml))), default=0)
            limits.check(source.name, "cells", rows * columns, limits.CELLS, "Delete the stray rows and columns.")
            if unsaved := [cell.decode() for cell in _UNSAVED_FORMULA.findall(xml)]:
                place = f"{source.name}, cell {listing(unsaved)}"
                raise InputError.at(
                    place, "It has a formula with no saved value.", "Open the workbook in Excel, and save it."
                )
            if errors := [cell.decode() for cell in _ERROR_CELL.findall(xml)]:
                message = f"Cell {listing(errors)} shows an error such as #N/A, and was read as blank."
                reader.tell("error_cells", source.name, message, "Put the formula right.")


def _column_number(letters: bytes) -> int:
    return sum(26**power * (letter - 64) for power, letter in enumerate(reversed(letters)))


def _text(cell: Any) -> str:
    """A typed cell as a spreadsheet shows it: numbers to 15 digits, so that 0.1 + 0.2 is 0.3."""
    if isinstance(cell, float):
        return "" if cell != cell else f"{cell:.15g}"
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return cell.isoformat() if isinstance(cell, date | time) else "" if cell is None else str(cell)
