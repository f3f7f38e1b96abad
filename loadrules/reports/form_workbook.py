"""Blank workbooks for users to fill in, with drop-down lists and notes: one for a whole form, or for a single table."""

import io
from collections.abc import Sequence
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from loadrules.core import models
from loadrules.core.models import Model
from loadrules.formats.forms import ADVICE, Form, FormEntry, Tab
from loadrules.grid.zones import ZONES
from loadrules.reports.workbook import HEADING, new_workbook

_CREATED = date(2026, 1, 1)
"""A fixed date, so that a blank workbook always has the same bytes, and one that was filled in can be told from it."""
_LAST_ROW = 100_000
"""How far down a table's drop-down lists and notes reach."""
_LONGEST_NOTE_TITLE = 32
_LONGEST_NOTE = 255
"""Excel's limits on the note that a selected cell shows."""

_GREY_TEXT = "#7b8794"
_OPTIONAL_HEADING = HEADING | {"bg_color": "#eef2f6", "font_color": "#52606d", "bold": False}
_EXAMPLE_CELL = {"font_color": _GREY_TEXT, "italic": True}
_CELL_TO_FILL_IN = {"bg_color": "#fff6e0", "border": 1, "border_color": "#d9e0e7"}
_NUMBER_FORMATS = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", Fraction: "General", int: "0"}
_TEXT_FORMAT = "@"

_INSTRUCTIONS = (
    "Fill in the sheets that follow. Keep their names and headings; columns may be moved.",
    "Select a cell to see its note. Where a cell takes several values, put semicolons between them.",
    "The grey row on each table is a made-up example. Delete the row, or type over all of it.",
    "Leave blank what you do not have. The review lists every gap with its cell.",
)


def form_bytes(form: Form) -> bytes:
    """A form's workbook: a sheet of instructions, and then a sheet for each of its tabs."""
    buffer = io.BytesIO()
    with new_workbook(buffer, _CREATED) as workbook:
        instructions = workbook.add_worksheet(ADVICE)
        instructions.set_column(0, 0, 120)
        instructions.write_string(0, 0, form.title, workbook.add_format({"bold": True, "font_size": 14}))
        instructions.write_column(2, 0, _INSTRUCTIONS)
        for tab in form.tabs:
            holds_a_list = bool(tab.path)
            if holds_a_list:
                _add_table_sheet(workbook, form, tab)
            else:
                _add_fields_sheet(workbook, form, tab)
    return buffer.getvalue()


def table_bytes(title: str, row_model: type[Model]) -> bytes:
    """A workbook of one sheet, with a heading for each field of a row. The required ones stand out."""
    buffer = io.BytesIO()
    with new_workbook(buffer, _CREATED) as workbook:
        sheet = workbook.add_worksheet(title)
        sheet.freeze_panes(1, 1)
        for column, (name, field) in enumerate(row_model.model_fields.items()):
            entry = FormEntry((name,), field)
            width = max(len(entry.heading), 15) + 3
            heading_style = HEADING if field.is_required() else _OPTIONAL_HEADING
            requirement = "Needed" if field.is_required() else "Optional"
            sheet.set_column(column, column, width, workbook.add_format(_cell_style(entry)))
            sheet.write_string(0, column, entry.heading, workbook.add_format(heading_style))
            sheet.write_comment(0, column, f"{requirement}. {_note(entry)}".strip())
            # The lists only suggest, because a table's reader accepts other spellings too.
            sheet.data_validation(1, column, _LAST_ROW, column, _validation(entry) | {"show_error": False})
    return buffer.getvalue()


def _add_table_sheet(workbook: Any, form: Form, tab: Tab) -> None:
    """A column for each field, with a grey example under its heading."""
    sheet = workbook.add_worksheet(tab.title)
    sheet.freeze_panes(1, 1)
    for column, (entry, example) in enumerate(zip(form.entries(tab), form.example_row(tab), strict=True)):
        width = max(len(entry.heading), len(example), 8) + 3
        sheet.set_column(column, column, width, workbook.add_format(_cell_style(entry)))
        sheet.write_string(0, column, entry.heading, workbook.add_format(HEADING))
        sheet.write_string(1, column, example, workbook.add_format(_cell_style(entry) | _EXAMPLE_CELL))
        sheet.data_validation(1, column, _LAST_ROW, column, _validation(entry))
        if _note(entry):
            sheet.write_comment(0, column, _note(entry).strip())
    sheet.ignore_errors({"number_stored_as_text": "A2:ZZ2"})  # The examples are all written as text.


def _add_fields_sheet(workbook: Any, form: Form, tab: Tab) -> None:
    """A row for each field: its name, a cell to fill in, its note and an example."""
    sheet = workbook.add_worksheet(tab.title)
    grey = workbook.add_format({"font_color": _GREY_TEXT, "text_wrap": True, "valign": "top"})
    plain = workbook.add_format({"valign": "top"})
    sheet.set_column("A:A", 34, plain)
    sheet.set_column("B:B", 44, plain)
    sheet.set_column("C:C", 70, grey)
    sheet.set_column("D:D", 30, grey)
    sheet.write_row(0, 0, ["field", "value", "note", "made-up example"], workbook.add_format(HEADING))
    for row, (entry, example) in enumerate(zip(form.entries(tab), form.example_row(tab), strict=True), start=1):
        sheet.write_row(row, 0, [entry.heading, None, _note(entry).strip(), example])
        sheet.write_blank(row, 1, None, workbook.add_format(_cell_style(entry) | _CELL_TO_FILL_IN))
        sheet.data_validation(row, 1, row, 1, _validation(entry))


def _cell_style(entry: FormEntry) -> dict[str, Any]:
    """Anything but a number or a date is formatted as text, so that Excel leaves an id's leading zeros alone."""
    return {"num_format": _NUMBER_FORMATS.get(entry.kind, _TEXT_FORMAT), "align": "left"}


def _note(entry: FormEntry) -> str:
    note = entry.field.description or ""
    if entry.is_list:
        note += " Several values: put semicolons between them."
    return note


def _validation(entry: FormEntry) -> dict[str, Any]:
    """XlsxWriter's options for a cell's note and its drop-down list."""
    validation: dict[str, Any] = {
        "validate": "any",
        "input_title": entry.heading[:_LONGEST_NOTE_TITLE],
        "input_message": _note(entry)[:_LONGEST_NOTE],
    }
    allowed_values = _allowed_values(entry)
    if allowed_values:
        validation |= {"validate": "list", "source": list(allowed_values), "show_error": True}
    elif entry.field.examples:  # These are offered, but any other text may be typed.
        validation |= {"validate": "list", "source": list(entry.field.examples), "show_error": False}
    return validation


def _allowed_values(entry: FormEntry) -> Sequence[str]:
    """Empty if the field is not limited to a list."""
    if entry.kind is bool:
        return ("yes", "no")
    if entry.path[-1] == "zone":
        return list(ZONES)
    return models.allowed_codes(entry.field)
