"""Reads a form that has been filled in, into the tree that its YAML would give."""

import re
from collections.abc import Mapping
from datetime import date
from fractions import Fraction

from pydantic.fields import FieldInfo

from loadrules.core import models
from loadrules.core.blanks import is_blank, is_blank_name
from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.figures import listing
from loadrules.core.placeholders import validate_document
from loadrules.core.tree import Fields
from loadrules.core.values import squeeze
from loadrules.formats import typed_cells
from loadrules.formats.cells.excel.appearance import cell_reference, column_letters
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import Worksheet
from loadrules.formats.form_example import ExampleRow
from loadrules.formats.forms import ADVICE, Form, FormEntry, Tab
from loadrules.formats.headers import FieldHeader, find_header, likely_field
from loadrules.formats.read_context import ReadContext
from loadrules.formats.tables import PLAIN_TOTAL

_EXAMPLE_HEADING = "madeupexample"
_ADVICE_HEADINGS = ("note", _EXAMPLE_HEADING)
"""The columns of a sheet of single fields that are ours, and hold nothing to read."""


def read_form(sheets: list[Sheet], form: Form, reader: ReadContext) -> Fields:
    """The workbook as a tree of text, with each value's cell as its place. It is empty if no sheet is the form's."""
    return _FormReader(sheets, form, reader).read()


def cell_name(sheet: Sheet, row: int, column: int) -> str:
    """A cell's place within its workbook. Rows count from 1, and columns from 0."""
    return f"sheet {sheet.title}, cell {cell_reference((row - 1, column))}"


class _FormReader:
    def __init__(self, sheets: list[Sheet], form: Form, reader: ReadContext) -> None:
        self.sheets = sheets
        self.form = form
        self.reader = reader
        self.file_name = sheets[0].source.name
        self.tree = Fields()
        self.faults = Faults()
        self.unreadable_lists: set[str] = set()
        """The lists whose sheet was refused. Rows that belong to them cannot be checked."""
        self.untouched_examples: list[str] = []

    def read(self) -> Fields:
        sheets_read = []
        for tab in self.form.tabs:
            if len(tab.path) == 1:
                self.tree.places[tab.path[0]] = f"sheet {tab.title}"
            sheet = next((sheet for sheet in self.sheets if squeeze(sheet.title) == squeeze(tab.title)), None)
            if not sheet:
                continue
            sheets_read.append(sheet.title)
            if tab.path:
                self._read_list(sheet, tab)
            else:
                self._read_single_fields(sheet, tab)

        if self.faults:
            with self.faults.gathering():  # so that the user hears of the bad values now, and not on the next run
                validate_document(self.form.model, self.tree, self.file_name, self.reader.dialect(self.file_name))
            raise InputError(self.faults)

        self._tell_unused_sheets(sheets_read)
        if self.untouched_examples and not self.form.example_may_stay:
            message = f"The made-up example was left in, and was not read: {listing(self.untouched_examples, 12)}."
            self.reader.tell("example_rows", self.file_name, message, "Delete those rows.")
        return self.tree

    def _tell_unused_sheets(self, sheets_read: list[str]) -> None:
        for sheet in self.sheets:
            if sheet.title in sheets_read or squeeze(sheet.title) == squeeze(ADVICE):
                continue
            tab = self._tab_resembling(sheet)
            if tab:
                message = f"The sheet was not read, although it looks like the template's sheet {tab.title}."
                cure = f"If it should count, put its content on a sheet called {tab.title}."
                self.reader.tell("unused_sheet", sheet.name, message, cure)
            else:
                self.reader.tell("unused_sheet", sheet.name, "The sheet was not read.", "None needed.", "note")

    def _tab_resembling(self, sheet: Sheet) -> Tab | None:
        """The tab of which a sheet may be a renamed copy, going by its title and its headings."""
        top_cells = {squeeze(cell) for cell in sheet.cells.head(50).to_numpy().ravel()}

        def shared_headings(tab: Tab) -> int:
            return sum(squeeze(entry.heading) in top_cells for entry in self.form.entries(tab))

        nearest = max(self.form.tabs, key=shared_headings)
        if shared_headings(nearest) >= 2:
            return nearest
        titled_alike = (tab for tab in self.form.tabs if squeeze(tab.title).rstrip("s") == squeeze(sheet.title))
        return next(titled_alike, None)

    def _read_single_fields(self, sheet: Sheet, tab: Tab) -> None:
        """A sheet with a field's name and its value in each row."""
        entries = {squeeze(entry.heading): entry for entry in self.form.entries(tab)}
        rows = {row: [*cells, ""] for row, cells in sheet.by_row().items()}  # the values' column may be empty
        name_column = max(
            range(sheet.cells.shape[1]),
            key=lambda column: sum(squeeze(cells[column]) in entries for cells in rows.values()),
        )
        header_row = next((row for row, cells in rows.items() if squeeze(cells[name_column]) == "field"), None)
        headings = [squeeze(heading) for heading in rows[header_row]] if header_row else []
        value_column = headings.index("value") if "value" in headings else name_column + 1

        texts: dict[str, str] = {}
        unknown_rows = []
        for row, cells in rows.items():
            entry = entries.get(squeeze(cells[name_column]))
            text = cells[value_column]
            if not entry:
                if text and row != header_row:
                    unknown_rows.append(row)
            elif entry.heading not in texts:
                texts[entry.heading] = text
                self._put(self.tree, entry, text, sheet, (row, value_column))
                place = f"{self.file_name}, {cell_name(sheet, row, value_column)}"
                typed_cells.warn_of_fractions_as_percent([text], entry.heading, place, self.reader)
            elif text:
                place = f"{self.file_name}, {cell_name(sheet, row, name_column)}"
                self.faults.append(Fault(place, f"{entry.heading} is given twice.", "Keep one."))

        unfilled_fields = {entry.heading: entry.field for entry in entries.values() if not texts.get(entry.heading)}
        for row in unknown_rows:
            self._tell_unknown_field(rows[row][name_column], unfilled_fields, sheet.place(row))
        if header_row:
            self._tell_unused_field_columns(sheet, rows[header_row], (name_column, value_column))
        if _EXAMPLE_HEADING in headings:
            example = ExampleRow(self.form, tab)
            for row, cells in rows.items():
                name = cells[name_column]
                text = cells[headings.index(_EXAMPLE_HEADING)]
                if name in unfilled_fields and text and not example.is_untouched({name: text}):
                    message = f"{name} is blank. {quote(text)} is in the column of examples, and was not read."
                    self.reader.tell("unused_field", sheet.place(row), message, "Move it to the column headed value.")

    def _tell_unknown_field(self, name: str, unfilled_fields: Mapping[str, FieldInfo], place: str) -> None:
        message = f"{quote(name)} is not a known field, and was not used."
        if not name:
            message = "The row names no field, and was not used."
        meant_name = likely_field(name, unfilled_fields)
        if meant_name:
            self.reader.tell("unused_field", place, message, f"If it is {meant_name}, put its value under that name.")
        else:
            self.reader.tell("unused_field", place, message, "None needed.", "note")

    def _tell_unused_field_columns(self, sheet: Sheet, headings: list[str], used_columns: tuple[int, int]) -> None:
        for column in range(sheet.cells.shape[1]):
            heading = headings[column]
            is_ours = column in used_columns or squeeze(heading) in _ADVICE_HEADINGS
            if not is_ours and (sheet.column(column) != "").any():
                message = f"The column {quote(heading) if heading else column_letters(column)} was not used."
                self.reader.tell("unused_column", sheet.name, message, "None needed.", "note")

    def _read_list(self, sheet: Sheet, tab: Tab) -> None:
        """A sheet with a header, and one item of a list in each row."""
        example = ExampleRow(self.form, tab)
        header = find_header(sheet, {heading: entry.field for heading, entry in example.entries.items()})
        columns = header.columns
        rows = {}
        for row, cells in header.body.by_row().items():
            texts = {heading: cells[column] for heading, column in columns.items()}
            if _says_nothing(texts, example.entries) or cells == header.headings:
                continue  # a row that holds only a remark or N/A, or a repeated header
            if _awaits_answers(texts, tab):
                continue
            if example.is_untouched(texts):
                self.untouched_examples.append(f"{sheet.title} row {row}")
            elif self._is_total(texts, example.entries, tab):
                message = f"Row {row} was taken for a total, and left out."
                self.reader.tell("skipped_rows", sheet.name, message, "None needed.", "note")
            else:
                rows[row] = texts

        header_faults = self._header_faults(header, tab, has_rows=bool(rows) or not columns)
        if header_faults:
            self.faults.extend(header_faults)
            self.unreadable_lists.add(tab.path[-1])
            return
        header.tell_unused_columns(self.reader)
        self._warn_of_doubtful_cells(sheet, example, rows, header.row)

        items = []
        for row, texts in rows.items():
            item = Fields(f"sheet {sheet.title}, row {row}")
            for heading, text in texts.items():
                self._put(item, example.entries[heading], text, sheet, (row, columns[heading]))
            items.append(item)
        if tab.parent:
            self._attach_to_parents(items, tab, example)
        else:
            self.tree[tab.path[0]] = items

    def _is_total(self, texts: Mapping[str, str], entries: Mapping[str, FormEntry], tab: Tab) -> bool:
        """Whether a row's only text is a label such as Total, which is not the id of a row that it could belong to."""
        filled = [heading for heading, text in texts.items() if text]
        labels = [texts[heading] for heading in filled if entries[heading].kind not in (Fraction, int)]
        if len(labels) != 1 or not re.fullmatch(PLAIN_TOTAL, labels[0], re.IGNORECASE):
            return False
        parents = self.tree.get(tab.path[0], []) if tab.parent else []
        return all(parent.get(tab.key) != labels[0] for parent in parents)

    def _header_faults(self, header: FieldHeader, tab: Tab, has_rows: bool) -> list[Fault]:
        faults = []
        for heading, columns in header.columns_by_field.items():
            if any(map(header.has_values, columns[1:])):
                faults.append(header.repeated_column(heading))
        if tab.answers and header.columns and not header.columns.keys() & set(tab.answers):
            fix = f"Restore their headings: {listing(tab.answers, len(tab.answers))}."
            faults.append(Fault(header.sheet.place(header.row), "It has none of the columns of answers.", fix))
        if has_rows and not header.body.cells.empty:
            # Without its key, no row of another sheet could find the row that it belongs to.
            keys = {child.key for child in self._tabs_with_rows_within(tab)} - header.columns.keys()
            faults += [header.missing_column(name) for name in (*header.missing_fields, *sorted(keys))]
            if not header.columns and not faults:
                fix = f"Restore the header row: {listing(header.fields)}."
                faults.append(Fault(header.sheet.name, "It has none of the template's headings.", fix))
        return faults

    def _tabs_with_rows_within(self, tab: Tab) -> list[Tab]:
        """The tabs whose rows belong to those of `tab`, and that hold more than a header and the example."""
        titles = {squeeze(sheet.title) for sheet in self.sheets if len(sheet.cells) > 2}
        return [child for child in self.form.tabs if child.path[:-1] == tab.path and squeeze(child.title) in titles]

    def _warn_of_doubtful_cells(
        self, sheet: Sheet, example: ExampleRow, rows: Mapping[int, dict[str, str]], header_row: int
    ) -> None:
        grey_rows = sheet.italic_rows if isinstance(sheet, Worksheet) else frozenset()
        for row, texts in rows.items():
            is_first = row == header_row + 1
            example.tell_leftovers(texts, sheet.place(row), self.reader, is_first=is_first, is_grey=row in grey_rows)
        for heading, entry in example.entries.items():
            distinct_texts = list(dict.fromkeys(texts.get(heading, "") for texts in rows.values()))
            place = f"{sheet.name}, column {heading}"
            typed_cells.warn_of_fractions_as_percent(distinct_texts, heading, place, self.reader)
            if entry.kind not in (Fraction, int, date):
                typed_cells.warn_of_rounded_ids(distinct_texts, place, self.reader)

    def _attach_to_parents(self, items: list[Fields], tab: Tab, example: ExampleRow) -> None:
        parent_list, own_list = tab.path
        if parent_list in self.unreadable_lists:
            return
        parents = {parent.get(tab.key): parent for parent in self.tree.get(parent_list, [])}
        for parent in parents.values():
            parent.places[own_list] = f"sheet {tab.title}"
        parent_title = next(other.title for other in self.form.tabs if other.path == (parent_list,))
        keys = [key for key in parents if key]

        for item in items:
            key = item.pop(tab.parent, "")
            if key in parents:
                parents[key].setdefault(own_list, []).append(item)
                continue
            cause = f"{quote(key)} is not among the {parent_list}."
            fix = suggest(key, keys) if keys else f"Give each its row and its {tab.key} on the sheet {parent_title}."
            if not key:
                cause = f"It is blank, so the row belongs to none of the {parent_list}."
            elif key == example.texts[tab.parent]:
                cause = f"{quote(key)} is left over from the made-up example, and is not among the {parent_list}."
            self.faults.append(Fault(f"{self.file_name}, {item.places[tab.parent]}", cause, fix))

    def _put(self, record: Fields, entry: FormEntry, text: str, sheet: Sheet, cell: tuple[int, int]) -> None:
        """Give a record one cell's value and place."""
        place = cell_name(sheet, *cell)
        *outer_names, name = entry.path
        for outer_name in outer_names:
            record = record.setdefault(outer_name, Fields(place))
        record.places[name] = place
        if text and entry.is_list:
            record[name] = _list_items(text)
        elif text:
            record[name] = typed_cells.month_as_shown(sheet, *cell, entry.field) or text


def _says_nothing(texts: Mapping[str, str], entries: Mapping[str, FormEntry]) -> bool:
    """Whether each cell of a row is empty or a placeholder, as when N/A is typed across a sheet that does not apply."""
    return all(
        is_blank_name(text) if models.is_name(entries[heading].field) else is_blank(text)
        for heading, text in texts.items()
    )


def _awaits_answers(texts: Mapping[str, str], tab: Tab) -> bool:
    """Whether a row was written ahead, and nobody has answered on it yet."""
    return bool(tab.answers) and all(is_blank(texts.get(heading)) for heading in tab.answers)


def _list_items(text: str) -> list[str]:
    """The values in one cell. Commas part them only if nothing else does, since a value may hold one."""
    if text.lower() in ("none", "[]"):
        return []
    separator = r"[;\n]" if re.search(r"[;\n]", text) else ","
    return [item.strip() for item in re.split(separator, text) if item.strip()]
