"""Tables as an Excel workbook. Text is written as text, so no cell is ever a formula."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time
from typing import Any

import pandas as pd

from loadrules.core.figures import fixed_places
from loadrules.formats.output import is_number, texts

ROWS_IN_A_SHEET = 1_048_575
"""Excel's limit, less the row of headings."""
HEADING = {"bold": True, "font_color": "white", "bg_color": "#1f3a56", "valign": "top"}
_WIDEST_COLUMN = 70
"""In characters. Longer text is wrapped."""
_ROWS_MEASURED = 1000
"""A column's width is taken from its first so many cells."""


@contextmanager
def new_workbook(buffer: io.BytesIO, day: date) -> Iterator[Any]:
    """An XlsxWriter workbook that is written to `buffer`. It is dated `day`, so the same content has the same bytes."""
    import xlsxwriter

    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(buffer, options) as workbook:
        workbook.set_properties({"created": datetime.combine(day, time())})
        yield workbook


def workbook_bytes(tables: Mapping[str, pd.DataFrame], day: date) -> bytes:
    """A sheet for each table. One that is too long for a sheet goes on in `NAME 2`, `NAME 3` and so on."""
    buffer = io.BytesIO()
    with new_workbook(buffer, day) as workbook:
        for name, table in tables.items():
            _add_sheet(workbook, name, table.iloc[:ROWS_IN_A_SHEET])
            for part, first_row in enumerate(range(ROWS_IN_A_SHEET, len(table), ROWS_IN_A_SHEET), start=2):
                _add_sheet(workbook, f"{name} {part}", table.iloc[first_row : first_row + ROWS_IN_A_SHEET])
    return buffer.getvalue()


def _add_sheet(workbook: Any, name: str, table: pd.DataFrame) -> None:
    sheet = workbook.add_worksheet(name)
    sheet.write_row(0, 0, list(table.columns), workbook.add_format(HEADING))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    for position, (heading, column) in enumerate(table.items()):
        cells = texts(column)  # Rounded just as in the CSV file.
        _format_column(workbook, sheet, position, str(heading), cells)
        holds_figures = is_number(column)
        for row, text in enumerate(cells, start=1):
            if not text:
                continue
            if holds_figures:
                sheet.write_number(row, position, float(text))
            else:
                # XlsxWriter passes text in <r>...</r> through as markup, so that shape gets a space after it.
                is_markup = text.startswith("<r>") and text.endswith("</r>")
                sheet.write_string(row, position, f"{text} " if is_markup else text)


def _format_column(workbook: Any, sheet: Any, position: int, heading: str, cells: list[str]) -> None:
    heading_width = len(heading) + 2  # With room for the filter's button.
    longest_cell = max(map(len, cells[:_ROWS_MEASURED]), default=0)
    width = max(heading_width, longest_cell) + 2

    style: dict[str, Any] = {"valign": "top"}
    places = fixed_places(heading)
    if places:
        style["num_format"] = "#,##0." + "0" * places
    else:
        style["text_wrap"] = width > _WIDEST_COLUMN
    sheet.set_column(position, position, min(width, _WIDEST_COLUMN), workbook.add_format(style))
