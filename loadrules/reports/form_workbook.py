"""The blank workbook for a form, with drop-down lists, notes and an example row."""

import io
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from loadrules.core import models
from loadrules.core.models import Model
from loadrules.formats.forms import ADVICE, Entry, Form, Tab
from loadrules.grid.zones import ZONES
from loadrules.reports.workbook import HEADING, new_workbook

_ROWS = 100_000
_ADVICE = (
    "Fill in the sheets that follow. Keep their names and headings; columns may be moved.",
    "Select a cell to see its note. Where a cell takes several values, put semicolons between them.",
    "The grey row on each table is a made-up example, and is skipped if unchanged. You may type over all of it.",
    "Leave blank what you do not have. The review lists every gap with its cell.",
)


def form_bytes(form: Form) -> bytes:
    buffer = io.BytesIO()
    with new_workbook(buffer, date(2026, 1, 1)) as book:
        advice = book.add_worksheet(ADVICE)
        advice.set_column(0, 0, 120)
        advice.write_string(0, 0, form.title, book.add_format({"bold": True, "font_size": 14}))
        advice.write_column(2, 0, _ADVICE)
        for tab in form.tabs:
            (_table if tab.path else _single_fields)(book, book.add_worksheet(tab.title), form, tab)
    return buffer.getvalue()


def table_bytes(title: str, row: type[Model]) -> bytes:
    """One sheet with a heading for each field. Those that are needed stand out."""
    buffer = io.BytesIO()
    with new_workbook(buffer, date(2026, 1, 1)) as book:
        sheet, optional = book.add_worksheet(title), {"bg_color": "#eef2f6", "font_color": "#52606d", "bold": False}
        sheet.freeze_panes(1, 1)
        for column, entry in enumerate(Entry((name,), field) for name, field in row.model_fields.items()):
            needed = entry.field.is_required()
            sheet.set_column(column, column, max(len(entry.heading), 15) + 3, book.add_format(_format(entry)))
            sheet.write_string(0, column, entry.heading, book.add_format(HEADING | ({} if needed else optional)))
            sheet.write_comment(0, column, f"{'Needed' if needed else 'Optional'}. {_note(entry)}".strip())
            sheet.data_validation(1, column, _ROWS, column, _validation(entry) | {"show_error": False})
    return buffer.getvalue()


def _format(entry: Entry) -> dict[str, Any]:
    """Text cells are formatted as text, so that Excel leaves an id's leading zeros alone."""
    formats = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", Fraction: "General", int: "0"}
    return {"num_format": formats.get(entry.kind, "@"), "align": "left"}


def _note(entry: Entry) -> str:
    return (entry.field.description or "") + (" Several values: put semicolons between them." if entry.is_list else "")


def _validation(entry: Entry) -> dict[str, Any]:
    fixed = ("yes", "no") if entry.kind is bool else ZONES if entry.path[-1] == "zone" else models.codes(entry.field)
    rule: dict[str, Any] = {"validate": "any", "input_title": entry.heading[:32], "input_message": _note(entry)[:255]}
    if choices := fixed or entry.field.examples:
        rule |= {"validate": "list", "source": list(choices), "show_error": bool(fixed)}
    return rule


def _table(book: Any, sheet: Any, form: Form, tab: Tab) -> None:
    sheet.freeze_panes(1, 1)
    for column, (entry, example) in enumerate(zip(form.entries(tab), form.example_row(tab), strict=True)):
        sheet.set_column(column, column, max(len(entry.heading), len(example), 8) + 3, book.add_format(_format(entry)))
        sheet.write_string(0, column, entry.heading, book.add_format(HEADING))
        sheet.write_string(
            1, column, example, book.add_format(_format(entry) | {"font_color": "#7b8794", "italic": True})
        )
        sheet.data_validation(1, column, _ROWS, column, _validation(entry))
        if _note(entry):
            sheet.write_comment(0, column, _note(entry).strip())
    sheet.ignore_errors({"number_stored_as_text": "A2:ZZ2"})


def _single_fields(book: Any, sheet: Any, form: Form, tab: Tab) -> None:
    quiet = book.add_format({"font_color": "#7b8794", "text_wrap": True, "valign": "top"})
    for column, width in enumerate((34, 44, 70, 30)):
        sheet.set_column(column, column, width, quiet if column > 1 else book.add_format({"valign": "top"}))
    sheet.write_row(0, 0, ["field", "value", "note", "made-up example"], book.add_format(HEADING))
    for row, (entry, example) in enumerate(zip(form.entries(tab), form.example_row(tab), strict=True), 1):
        sheet.write_row(row, 0, [entry.heading, None, _note(entry).strip(), example])
        sheet.write_blank(
            row,
            1,
            None,
            book.add_format(_format(entry) | {"bg_color": "#fff6e0", "border": 1, "border_color": "#d9e0e7"}),
        )
        sheet.data_validation(row, 1, row, 1, _validation(entry))
