"""Excel workbooks, read as they are shown."""

import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from loadrules.core import limits
from loadrules.core.errors import BadValueError, Fault, Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.values import normalize_word
from loadrules.formats.cells.excel.appearance import (
    Position,
    SheetAppearance,
    WorkbookAppearance,
    cell_reference,
    column_letters,
)
from loadrules.formats.cells.excel.merged import merged_ranges, spread_merged_cells
from loadrules.formats.cells.excel.number_formats import Shows
from loadrules.formats.cells.excel.shown import ShownSheet
from loadrules.formats.cells.sheet import Sheet, grid_of
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_ZIP_SIGNATURE = b"PK\x03\x04"
_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_TIME_ROLES = ("date", "time", "start", "end")


@dataclass(frozen=True)
class Worksheet(Sheet):
    """A sheet of a workbook."""

    why_blank: Mapping[tuple[int, int], BadValueError] = field(default_factory=dict)
    """For cells that are read as blank but do not look it, the reason. By row number, and column from 0."""
    italic_rows: frozenset[int] = frozenset()
    """The numbers of the rows at the top that are in italics, as the example in a template is."""
    months: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """For dates that show only their month, that month, such as 2028-07. By row number, and column from 0."""


@dataclass(frozen=True)
class _StoredSheet:
    """What calamine reads of a sheet."""

    title: str
    values: list[list[Any]]
    merged_corners: list[tuple[Position, Position]]


def is_workbook(source: Source) -> bool:
    """Whether a file that has been unpacked is a workbook. Any zip file that is left by then is one."""
    return source.head(4) in (_ZIP_SIGNATURE, _COMPOUND_FILE_SIGNATURE)


def read_workbook(source: Source, reader: ReadContext) -> list[Sheet]:
    """The visible sheets of a workbook. Wherever what is read differs from what is seen, the user is told."""
    try:
        appearance = _appearance(source, reader)  # first, because it refuses a sheet too large to load
        stored_sheets = _stored_sheets(source, reader)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # on a damaged file calamine can panic, which is no Exception
        cause = "It is damaged, locked with a password, or no workbook."
        raise InputError.at(source.name, cause, "Save it again.") from None

    _refuse_unsaved_formulas(source, appearance)
    return [_as_shown(source, stored, appearance, reader) for stored in stored_sheets]


def stored_appearance(source: Source) -> WorkbookAppearance | None:
    """How a workbook shows its cells. None for a kind of workbook whose formats cannot be read."""
    # These are slow to import, and most files are no workbook.
    from loadrules.formats.cells.excel.xls import xls_appearance
    from loadrules.formats.cells.excel.xlsx import xlsx_appearance

    return xlsx_appearance(source) if source.head(4) == _ZIP_SIGNATURE else xls_appearance(source)


def _appearance(source: Source, reader: ReadContext) -> WorkbookAppearance:
    appearance = stored_appearance(source)
    if appearance:
        return appearance
    message = (
        "Only the stored values of this kind of workbook can be read. "
        "A cell that shows 80% is read as 0.8, an id loses the zeros that pad it, and errors are read as blanks."
    )
    reader.tell("formats_not_read", source.name, message, "Save it as .xlsx.")
    return WorkbookAppearance({}, counts_from_1904=False)


def _stored_sheets(source: Source, reader: ReadContext) -> list[_StoredSheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            message = f"The hidden sheet {about.name} was not read."
            reader.tell("hidden_sheet", source.name, message, "Unhide it if it holds data.", "note")
        elif about.typ != SheetTypeEnum.ChartSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            values = sheet.to_python(skip_empty_area=False)
            sheets.append(_StoredSheet(about.name, values, sheet.merged_cell_ranges or []))
    return sheets


def _refuse_unsaved_formulas(source: Source, appearance: WorkbookAppearance) -> None:
    faults = Faults()
    for title, sheet in appearance.sheets.items():
        if sheet.unsaved_formulas:
            place = f"{source.name}, sheet {title}, cell {_cell_list(sheet.unsaved_formulas)}"
            fix = "Open the workbook in Excel, and save it."
            faults.append(Fault(place, "It has a formula with no saved value.", fix))
    faults.raise_any()


def _as_shown(source: Source, stored: _StoredSheet, workbook: WorkbookAppearance, reader: ReadContext) -> Worksheet:
    place = f"{source.name}, sheet {stored.title}"
    appearance = workbook.sheets.get(stored.title, SheetAppearance())
    shown = ShownSheet(stored.values, workbook.counts_from_1904)
    shown.apply_formats(appearance)
    if workbook.counts_from_1904:
        _show_serials(shown, place, reader)
    _warn_of_hidden_cells(shown, appearance, place, reader)
    _warn_of_misleading_cells(shown, appearance, place, reader)

    blanks = _spread_merged_cells(shown, stored, place, reader)
    error = BadValueError("It shows an error such as #N/A.", "Put the formula right.")
    blanks.update(dict.fromkeys(appearance.error_cells, error))
    why_blank = {(row + 1, column): reason for (row, column), reason in blanks.items()}
    cells = grid_of(source.name, shown.texts, range(1, shown.height + 1))
    italic_rows = frozenset(row + 1 for row in appearance.italic_rows)
    months = {(row + 1, column): month for (row, column), month in shown.months(appearance).items()}
    return Worksheet(source, stored.title, cells, why_blank=why_blank, italic_rows=italic_rows, months=months)


def _show_serials(shown: ShownSheet, place: str, reader: ReadContext) -> None:
    named_columns = (option.partition("=") for option in getattr(reader.options, "column", []))
    date_headings = {normalize_word(heading) for role, _, heading in named_columns if role in _TIME_ROLES}
    serials = shown.show_serials_from_1904(date_headings)
    if serials:
        message = f"The numbers in {_cell_list(serials)} were read as dates counted from 1904, as the workbook is set."
        reader.tell("dates_from_1904", place, message, "Format them as dates to see that they are right.", "note")


def _spread_merged_cells(
    shown: ShownSheet, stored: _StoredSheet, place: str, reader: ReadContext
) -> dict[Position, BadValueError]:
    """Returns the cells that are left blank under a merged amount."""
    ranges = merged_ranges(shown, stored.merged_corners)
    merged_cell_count = sum(len(merged.rows) * len(merged.columns) for merged in ranges)
    limits.check(place, "merged cells", merged_cell_count, limits.CELLS, "Unmerge them.")
    amounts = spread_merged_cells(shown, ranges)

    fix = "Unmerge the cells, and give each its own figure."
    if amounts:
        message = f"The number merged over {listing(amounts)} was read once, for the first of those cells."
        reader.tell("merged_number", place, message, fix)
    blanks: dict[Position, BadValueError] = {}
    for merged, cells in amounts.items():
        reason = BadValueError(f"It is part of the merged cells {merged}, whose number counts only once.", fix)
        blanks.update(dict.fromkeys(cells, reason))
    return blanks


def _warn_of_hidden_cells(shown: ShownSheet, appearance: SheetAppearance, place: str, reader: ReadContext) -> None:
    """Hidden cells are read, because a filter that was left on would otherwise drop data."""
    rows = [row + 1 for row in sorted(appearance.hidden_rows) if row < shown.height and any(shown.texts[row])]
    if rows:
        message = f"Rows that are hidden or filtered out were read like the others: {listing(rows)}."
        reader.tell("hidden_rows", place, message, "Delete any that should not count.")

    columns = []
    for column in sorted(appearance.hidden_columns):
        filled_cells = sum(bool(row[column]) for row in shown.texts) if column < shown.width else 0
        if filled_cells > 1:  # more than its heading
            columns.append(column_letters(column))
    if columns:
        message = f"Columns that are hidden were read like the others: {listing(columns)}."
        reader.tell("hidden_columns", place, message, "Delete any that should not count.")


def _warn_of_misleading_cells(shown: ShownSheet, appearance: SheetAppearance, place: str, reader: ReadContext) -> None:
    if appearance.error_cells:
        message = f"Cell {_cell_list(appearance.error_cells)} shows an error such as #N/A, and was read as blank."
        reader.tell("error_cells", place, message, "Put the formula right.")
    if appearance.zero_formulas:
        cells = _cell_list(appearance.zero_formulas)
        message = f"The formula in {cells} was read as 0, which is its saved value. It may never have been calculated."
        reader.tell("uncalculated_formulas", place, message, "Open the workbook in Excel, and save it.")
    for cell_format, positions in appearance.formatted_cells.items():
        if cell_format.shows is not Shows.THOUSANDS:
            continue
        inside = [(row, column) for row, column in positions if row < shown.height and column < shown.width]
        numbers = [(row, column) for row, column in inside if isinstance(shown.values[row][column], int | float)]
        if numbers:
            message = f"Cell {_cell_list(numbers)} is shown in thousands or millions, and was read at its full value."
            reader.tell("scaled_cells", place, message, "Check that the full value is in the unit of its heading.")


def _cell_list(positions: Iterable[Position]) -> str:
    return listing(map(cell_reference, positions))
