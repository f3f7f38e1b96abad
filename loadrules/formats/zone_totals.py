"""A large-load submitter's totals as CAPACITY and DEMAND sheets, with zones down, years across, and MW in the cells."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from loadrules.core.blanks import is_blank
from loadrules.core.errors import Fault, Faults, InputError, quote
from loadrules.core.tree import Fields
from loadrules.formats.cells.excel.appearance import column_letters
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.form_reader import cell_name
from loadrules.formats.headers import squeeze
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import TOTAL
from loadrules.grid.zones import find_zone, find_zone_containing

_FIELD_OF_SHEET = {"capacity": "capacity_mw", "demand": "demand_mw"}
_YEAR = re.compile(r"(19|20|21)\d\d")
_TOTAL_OF_ZONES = re.compile(f"{TOTAL}|(pjm ?)?rto|pjm", re.IGNORECASE)


class _ZoneYearCell(NamedTuple):
    zone: str
    year: str
    text: str
    place: str


def is_totals_sheet(sheet: Sheet) -> bool:
    """Whether a sheet is called CAPACITY or DEMAND."""
    return squeeze(sheet.title) in _FIELD_OF_SHEET


def read_totals_workbook(source: Source, reader: ReadContext) -> list[Fields]:
    """As `read_zone_totals`, for a workbook that was given for its totals alone."""
    sheets = read_sheets(source, reader)
    totals = read_zone_totals([sheet for sheet in sheets if is_totals_sheet(sheet)], reader)
    if not totals:
        fix = "Name the sheets so, with zones down and years across."
        raise InputError.at(source.name, "It has no CAPACITY or DEMAND sheet.", fix)
    for sheet in sheets:
        if not is_totals_sheet(sheet):
            reader.tell("unused_sheet", sheet.name, "The sheet was not read for the totals.", "None needed.", "note")
    return totals


def read_zone_totals(sheets: list[Sheet], reader: ReadContext) -> list[Fields]:
    """One record for each zone and year, with `zone`, `year`, and `capacity_mw` or `demand_mw` or both, as text."""
    totals: dict[tuple[str, str], Fields] = {}
    faults = Faults()
    for sheet in sheets:
        field = _FIELD_OF_SHEET[squeeze(sheet.title)]
        with faults.gathering():
            for cell in _filled_cells(sheet, reader):
                zone = find_zone_containing(cell.zone) or cell.zone
                total = totals.setdefault((zone, cell.year), Fields(cell.place))
                if field in total:
                    cause = f"{zone} in {cell.year} is given twice."
                    faults.append(Fault(f"{sheet.source.name}, {cell.place}", cause, "Add them into one row."))
                total.update({"zone": cell.zone, "year": cell.year, field: cell.text})
                total.places[field] = cell.place
    faults.raise_any()
    return list(totals.values())


def _zones_named(texts: list[str]) -> tuple[int, int]:
    """How many texts give a zone, and how many do so by its code, which outranks a column of utilities' names."""
    return sum(bool(find_zone_containing(text)) for text in texts), sum(bool(find_zone(text)) for text in texts)


def _filled_cells(sheet: Sheet, reader: ReadContext) -> Iterator[_ZoneYearCell]:
    rows = sheet.by_row()
    header_row = next((row for row, cells in rows.items() if any(map(_YEAR.fullmatch, cells[1:]))), None)
    if header_row is None:
        fix = "Put zones down the first column and years across the top."
        raise InputError.at(sheet.name, "No row of years was found.", fix)
    headings = rows[header_row]
    years = {column: heading for column, heading in enumerate(headings) if _YEAR.fullmatch(heading)}
    body = {row: cells for row, cells in rows.items() if row > header_row}
    columns_before_years = range(min(years) or 1)
    zone_column = max(columns_before_years, key=lambda column: _zones_named([cells[column] for cells in body.values()]))

    for column, heading in enumerate(headings):
        if column != zone_column and column not in years and any(cells[column] for cells in body.values()):
            message = f"The column {quote(heading) if heading else column_letters(column)} was not used."
            if _YEAR.search(heading):  # such as 2030* or Summer 2030
                reader.tell("unused_column", sheet.name, message, "If it should count, head it with the year alone.")
            else:
                reader.tell("unused_column", sheet.name, message, "None needed.", "note")

    for row, cells in body.items():
        if _TOTAL_OF_ZONES.fullmatch(cells[zone_column]):
            message = "The row was taken for a total, and left out."
            reader.tell("skipped_rows", sheet.place(row), message, "None needed.", "note")
            continue
        for column, year in years.items():
            if not is_blank(cells[column]):
                yield _ZoneYearCell(cells[zone_column], year, cells[column], cell_name(sheet, row, column))
