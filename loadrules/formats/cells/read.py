"""Reads a file of any kind of table."""

import numpy as np

from loadrules.core.errors import InputError
from loadrules.core.exact import Mask
from loadrules.formats.cells.delimited import read_delimited
from loadrules.formats.cells.parquet import read_parquet
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook, read_workbook
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source


def read_sheets(source: Source, reader: ReadContext) -> list[Sheet]:
    """The sheets of one unpacked file that hold anything."""
    if is_workbook(source):
        sheets = read_workbook(source, reader)
    else:
        sheets = [read_parquet(source) if source.data.startswith(b"PAR1") else read_delimited(source, reader)]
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
