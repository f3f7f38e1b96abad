"""Every row of a result as a workbook. Text is written as text, so no cell is ever a formula."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time
from typing import Any

import pandas as pd

from loadrules.core.figures import fixed_places
from loadrules.formats.output import is_number, texts

ROWS_IN_A_SHEET = 1_048_575
HEADING = {"bold": True, "font_color": "white", "bg_color": "#1f3a56", "valign": "top"}


@contextmanager
def new_workbook(buffer: io.BytesIO, day: date) -> Iterator[Any]:
    import xlsxwriter

    with xlsxwriter.Workbook(
        buffer, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        book.set_properties({"created": datetime.combine(day, time())})
        yield book


def workbook_bytes(tables: Mapping[str, pd.DataFrame], day: date) -> bytes:
    buffer = io.BytesIO()
    with new_workbook(buffer, day) as book:
        for name, table in tables.items():
            for part, first in enumerate(range(0, max(len(table), 1), ROWS_IN_A_SHEET), 1):
                _write(book, name if part == 1 else f"{name} {part}", table.iloc[first : first + ROWS_IN_A_SHEET])
    return buffer.getvalue()


def _write(book: Any, name: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(name)
    sheet.write_row(0, 0, list(table.columns), book.add_format(HEADING))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    for number, (heading, column) in enumerate(table.items()):
        cells, places, numeric = texts(column), fixed_places(str(heading)), is_number(column)
        width = max(len(str(heading)) + 2, *map(len, cells[:1000]), 0) + 2
        style = {"num_format": "#,##0." + "0" * places} if places else {"text_wrap": width > 70}
        sheet.set_column(number, number, min(width, 70), book.add_format(style | {"valign": "top"}))
        for row, text in enumerate(cells, 1):
            if text and numeric:
                sheet.write_number(row, number, float(text))
            elif text:
                # XlsxWriter passes text in <r>...</r> through as markup, so that shape gets a space after it.
                is_markup = text.startswith("<r>") and text.endswith("</r>")
                sheet.write_string(row, number, f"{text} " if is_markup else text)
