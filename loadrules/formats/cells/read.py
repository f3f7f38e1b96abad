"""Opens a file of any kind of table: as streams of batches, or as whole sheets."""

import numpy as np

from loadrules.core.errors import InputError
from loadrules.formats.cells.batches import CellStream
from loadrules.formats.cells.delimited import stream_delimited
from loadrules.formats.cells.parquet import is_parquet, stream_parquet
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook, read_workbook
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source


def stream_tables(source: Source, reader: ReadContext) -> list[CellStream]:
    """The tables of one unpacked file. Text and Parquet are read only as their batches are taken."""
    if is_workbook(source):
        return [sheet.stream() for sheet in read_sheets(source, reader)]
    return [stream_parquet(source) if is_parquet(source) else stream_delimited(source, reader)]


def read_sheets(source: Source, reader: ReadContext) -> list[Sheet]:
    """The sheets of one unpacked file that hold anything, without their blank rows."""
    if is_workbook(source):
        sheets = read_workbook(source, reader)
    else:
        sheets = [Sheet.gathered(stream) for stream in stream_tables(source, reader)]
    sheets = [_without_blank_rows(sheet) for sheet in sheets]
    sheets = [sheet for sheet in sheets if not sheet.cells.empty]
    if not sheets:
        raise empty_file(source)
    return sheets


def empty_file(source: Source) -> InputError:
    return InputError.at(source.name, "The file is empty.", "Check that it is the right file, and saved.")


def _without_blank_rows(sheet: Sheet) -> Sheet:
    is_filled = np.zeros(len(sheet.cells), dtype=bool)
    for number in range(sheet.cells.shape[1]):
        is_filled |= sheet.column(number) != ""
        if is_filled.all():
            break
    return sheet.rows(is_filled)
