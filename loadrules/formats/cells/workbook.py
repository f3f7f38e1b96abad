"""Excel workbooks."""

import io
import re
import zipfile

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.formats.cells.sheet import Sheet, cell_text, grid_of
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_UNSAVED_FORMULA = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_ERROR_CELL = re.compile(rb'<c r="(\w+)"[^<>]*t="e"')


def is_workbook(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(source: Source, reader: ReadContext) -> list[Sheet]:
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
            cells = grid_of(source.name, [[cell_text(cell) for cell in row] for row in rows], range(1, len(rows) + 1))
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
