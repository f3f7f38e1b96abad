"""Workbooks for users to fill in, with drop-down lists and notes: one for a whole form, or for a single table."""

import io
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from loadrules.core import models
from loadrules.core.models import Model
from loadrules.formats.forms import ADVICE, Form, FormEntry, Tab
from loadrules.formats.typed_cells import field_adapter
from loadrules.grid.zones import RTO, ZONES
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
_COMMENT_SIZE = {"width": 300, "height": 110}
"""In pixels. Excel's own size would cut off the longer notes."""
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_DIGITS_IN_EXCEL = 15
_WIDEST_COLUMN = 60
_NO_TAB = Tab("")
"""For a table that is no part of a form, and so has only the notes and lists of its fields."""


def form_bytes(form: Form, tree: Mapping[str, Any] | None = None) -> bytes:
    """A form's workbook: a sheet of instructions, and then a sheet for each of its tabs.

    It is blank, or filled in from `tree`, which is a file's content as it was typed. Only a flat form can be filled in:
    one with no nested fields, no cells of several values and no lists within lists.
    """
    tree = tree or {}
    buffer = io.BytesIO()
    with new_workbook(buffer, _CREATED) as workbook:
        instructions = workbook.add_worksheet(ADVICE)
        instructions.set_column(0, 0, 120)
        instructions.write_string(0, 0, form.title, workbook.add_format({"bold": True, "font_size": 14}))
        instructions.write_column(2, 0, form.instructions)
        for tab in form.tabs:
            holds_a_list = bool(tab.path)
            if holds_a_list:
                _add_table_sheet(workbook, form, tab, tree.get(tab.path[0], []))
            else:
                _add_fields_sheet(workbook, form, tab, tree)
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


def _add_table_sheet(workbook: Any, form: Form, tab: Tab, records: Sequence[Mapping[str, Any]]) -> None:
    """A column for each field. Under the headings are the records, or a grey example if there are none."""
    sheet = workbook.add_worksheet(tab.title)
    sheet.freeze_panes(1, len(tab.first) or 1)
    for column, (entry, example) in enumerate(zip(form.entries(tab), form.example_row(tab), strict=True)):
        cells = [_cell_value(entry, record.get(entry.heading)) for record in records]
        longest_cell = min(max((len(str(cell)) for cell in cells), default=0), _WIDEST_COLUMN)
        width = max(len(entry.heading), len(example), longest_cell, 8) + 3
        sheet.set_column(column, column, width, workbook.add_format(_cell_style(entry)))
        sheet.write_string(0, column, entry.heading, workbook.add_format(HEADING))
        if not records:
            sheet.write_string(1, column, example, workbook.add_format(_cell_style(entry) | _EXAMPLE_CELL))
        for row, cell in enumerate(cells, start=1):
            _write_cell(sheet, row, column, cell)
        sheet.data_validation(1, column, _LAST_ROW, column, _validation(entry, tab))
        if _note(entry, tab):
            sheet.write_comment(0, column, _note(entry, tab).strip(), _COMMENT_SIZE)
    # The examples are all written as text, and so is an id such as 007.
    sheet.ignore_errors({"number_stored_as_text": f"A2:ZZ{max(len(records), 1) + 1}"})


def _add_fields_sheet(workbook: Any, form: Form, tab: Tab, tree: Mapping[str, Any]) -> None:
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
        sheet.write_row(row, 0, [entry.heading, None, _note(entry, tab).strip(), example])
        style = workbook.add_format(_cell_style(entry) | _CELL_TO_FILL_IN)
        _write_cell(sheet, row, 1, _cell_value(entry, tree.get(entry.heading)), style)
        sheet.data_validation(row, 1, row, 1, _validation(entry, tab))


def _cell_value(entry: FormEntry, typed: str | bool | None) -> str | float:
    """What a field's cell holds. Only a figure that Excel can keep exactly becomes a number."""
    if typed is None:
        return ""
    if isinstance(typed, bool):  # from JSON
        if entry.kind is bool:
            return "yes" if typed else "no"
        return str(typed).lower()
    is_figure = entry.kind in (Fraction, int) and _PLAIN_NUMBER.fullmatch(typed)
    return float(typed) if is_figure and sum(map(str.isdigit, typed)) <= _DIGITS_IN_EXCEL else typed


def _write_cell(sheet: Any, row: int, column: int, value: str | float, style: Any = None) -> None:
    """Text is written as text, whatever it looks like. With no `style`, the cell takes that of its column."""
    if isinstance(value, float):
        sheet.write_number(row, column, value, style)
    elif not value:
        sheet.write_blank(row, column, None, style)
    else:
        # XlsxWriter passes text in <r>...</r> through as markup, so that shape gets a space after it.
        is_markup = value.startswith("<r>") and value.endswith("</r>")
        sheet.write_string(row, column, f"{value} " if is_markup else value, style)


def _cell_style(entry: FormEntry) -> dict[str, Any]:
    """Anything but a number or a date is formatted as text, so that Excel leaves an id's leading zeros alone."""
    return {"num_format": _NUMBER_FORMATS.get(entry.kind, _TEXT_FORMAT), "align": "left"}


def _note(entry: FormEntry, tab: Tab = _NO_TAB) -> str:
    help_on_one_line = " ".join((entry.field.description or "").split())
    note = tab.notes.get(entry.heading, help_on_one_line)
    if entry.is_list:
        note += " Several values: put semicolons between them."
    return note


def _validation(entry: FormEntry, tab: Tab = _NO_TAB) -> dict[str, Any]:
    """XlsxWriter's options for a cell's note and its drop-down list."""
    validation: dict[str, Any] = {
        "validate": "any",
        "input_title": entry.heading[:_LONGEST_NOTE_TITLE],
        "input_message": _note(entry, tab)[:_LONGEST_NOTE],
    }
    allowed_values = _allowed_values(entry)
    suggestions = tab.suggestions[entry.heading]() if entry.heading in tab.suggestions else entry.field.examples
    if allowed_values:
        validation |= {"validate": "list", "source": list(allowed_values), "show_error": True}
    elif suggestions:  # These are offered, but any other text may be typed.
        validation |= {"validate": "list", "source": list(suggestions), "show_error": False}
    return validation


def _allowed_values(entry: FormEntry) -> Sequence[str]:
    """Empty if the field is not limited to a list."""
    if entry.kind is bool:
        return ("yes", "no")
    if entry.path[-1] == "zone":
        return [*ZONES, RTO] if _takes_rto(entry.field) else list(ZONES)
    return models.allowed_codes(entry.field)


def _takes_rto(field: FieldInfo) -> bool:
    try:
        field_adapter(field).validate_python(RTO)
    except ValidationError:
        return False
    return True
