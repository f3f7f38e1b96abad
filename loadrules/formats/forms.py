"""A document as a workbook: its single fields down one sheet, and each list as a table on a sheet of its own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple, get_args, get_origin

from pydantic.fields import FieldInfo

from loadrules.core import models
from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.figures import show
from loadrules.core.models import Model
from loadrules.core.tree import Fields
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.tables import squeeze, warn_of_rounded_ids

ADVICE = "Read me"
Path = tuple[str, ...]


class FormEntry(NamedTuple):
    """One cell's field. A nested field's heading joins its path: `duplicate_sites`."""

    path: Path
    field: FieldInfo

    @property
    def heading(self) -> str:
        return "_".join(self.path)

    @property
    def kind(self) -> Any:
        return models.bare_type(self.field.annotation)

    @property
    def is_list(self) -> bool:
        return get_origin(self.kind) is list


class Tab(NamedTuple):
    title: str
    path: Path = ()
    """The list that it holds: none, `("projects",)`, or `("projects", "schedule")` for a list in each project."""
    parent: str = ""
    """For a list within a list, the column that names the row it belongs to, such as `project_id`."""
    key: str = "id"
    """The field of that row which the column gives."""
    only: tuple[str, ...] = ()
    """For single fields spread over several sheets, those on this one."""


@dataclass(frozen=True)
class Form:
    title: str
    model: type[Model]
    tabs: tuple[Tab, ...]
    example: Mapping[str, Any]
    """Made-up content. Each table shows its first row, which the reader skips if it is left as it is."""
    other_sheets: tuple[str, ...] = ()

    def entries(self, tab: Tab) -> list[FormEntry]:
        model = self.model
        for name in tab.path:
            model = get_args(models.bare_type(model.model_fields[name].annotation))[0]
        link = [FormEntry((tab.parent,), FieldInfo(annotation=str, description=f"The {tab.key} that this belongs to."))]
        return link * bool(tab.parent) + [e for e in _entries(model, ()) if not tab.only or e.path[0] in tab.only]

    def example_row(self, tab: Tab) -> list[str]:
        node: Any = self.example
        for name in tab.path:
            node = {**({tab.parent: node[tab.key]} if tab.key in node else {}), **node[name][0]}

        def text(entry: FormEntry) -> str:
            value = node
            for name in entry.path:
                value = (value or {}).get(name)
            return "; ".join(map(str, value)) if isinstance(value, list) else "" if value is None else show(value)

        return [text(entry) for entry in self.entries(tab)]


def _is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Model)


def _entries(model: type[Model], path: Path) -> Iterator[FormEntry]:
    for name, field in model.model_fields.items():
        entry = FormEntry((*path, name), field)
        if _is_model(entry.kind):
            yield from _entries(entry.kind, entry.path)
        elif not (entry.is_list and _is_model(get_args(entry.kind)[0])):
            yield entry


def cell_name(sheet: Sheet, row: int, column: int) -> str:
    from xlsxwriter.utility import xl_rowcol_to_cell

    return f"sheet {sheet.title}, cell {xl_rowcol_to_cell(row - 1, column)}"


def read_form(sheets: list[Sheet], form: Form, reader: ReadContext) -> Fields:
    """The workbook as the tree that its YAML would give, with each value's cell as its place."""
    by_title, tree, faults = {squeeze(sheet.title): sheet for sheet in sheets}, Fields(), Faults()
    for tab in form.tabs:
        sheet = by_title.get(squeeze(tab.title))
        if len(tab.path) == 1:
            tree.places[tab.path[0]] = f"sheet {tab.title}"
        with faults.gathering():
            if sheet and tab.path:
                _attach(tree, tab, sheet, list(_rows(sheet, form, tab, reader)))
            elif sheet:
                _single_fields(tree, sheet, form.entries(tab))
    faults.raise_any()
    known = {squeeze(title) for title in (*(tab.title for tab in form.tabs), ADVICE, *form.other_sheets)}
    for sheet in (sheet for title, sheet in by_title.items() if title not in known):
        reader.tell("unused_sheet", sheet.name, "The sheet was not read.", "If it is the template's, restore its name.")
    return tree


def _put(node: Fields, entry: FormEntry, text: str, place: str) -> None:
    for name in entry.path[:-1]:
        node = node.setdefault(name, Fields(place))
    node.places[entry.path[-1]] = place
    if text and entry.is_list:
        items = [] if text.lower() in ("none", "[]") else re.split(r"[;\n]" if re.search("[;\n]", text) else ",", text)
        node[entry.path[-1]] = [item.strip() for item in items if item.strip()]
    elif text:
        node[entry.path[-1]] = text


def _single_fields(tree: Fields, sheet: Sheet, entries: list[FormEntry]) -> None:
    known, faults, seen = {squeeze(entry.heading): entry for entry in entries}, Faults(), set[str]()
    rows = [(row, cells + [""] * 2) for row, cells in sheet.by_row().items()]
    column = max(range(sheet.cells.shape[1]), key=lambda n: sum(squeeze(cells[n]) in known for _, cells in rows))
    for row, cells in rows:
        name, value = squeeze(cells[column]), cells[column + 1]
        if name in known and name not in seen:
            _put(tree, known[name], value, cell_name(sheet, row, column + 1))
            seen.add(name)
        elif value and name != "field":
            place, fix = (
                f"{sheet.source.name}, {cell_name(sheet, row, column)}",
                suggest(name, (e.heading for e in entries)),
            )
            faults.append(Fault(place, f"{quote(cells[column])} is not a known field, or is given twice.", fix))
    faults.raise_any()


def _rows(sheet: Sheet, form: Form, tab: Tab, reader: ReadContext) -> Iterator[Fields]:
    entries = form.entries(tab)
    known = {squeeze(entry.heading): entry for entry in entries}
    rows = sheet.by_row()
    header = max(list(rows)[:50], key=lambda row: sum(squeeze(cell) in known for cell in rows[row]))
    headings = [squeeze(cell) for cell in rows[header]]
    for column, heading in enumerate(headings):
        used = any(cells[column] for row, cells in rows.items() if row > header)
        if used and (heading not in known or heading in headings[:column]):
            fix = suggest(rows[header][column], (entry.heading for entry in entries))
            place = f"{sheet.source.name}, {cell_name(sheet, header, column)}"
            raise InputError.at(place, f"{quote(rows[header][column])} is not a known column, or is given twice.", fix)
    columns = {known[heading]: headings.index(heading) for heading in headings if heading in known}
    example = dict(zip(entries, form.example_row(tab), strict=True))
    for entry, column in columns.items():
        if entry.kind not in (Fraction, int, date):
            warn_of_rounded_ids(sheet.column(column).categories, f"{sheet.name}, column {entry.heading}", reader)
    for row, cells in rows.items():
        if row > header and cells != rows[header] and any(cells[n] != example[e] for e, n in columns.items()):
            node = Fields(f"sheet {sheet.title}, row {row}")
            for entry, column in columns.items():
                _put(node, entry, cells[column], cell_name(sheet, row, column))
            yield node


def _attach(tree: Fields, tab: Tab, sheet: Sheet, rows: list[Fields]) -> None:
    if not tab.parent:
        tree[tab.path[0]] = rows
        return
    parents, faults = {parent.get(tab.key): parent for parent in tree.get(tab.path[0], [])}, Faults()
    for parent in parents.values():
        parent.places[tab.path[1]] = f"sheet {tab.title}"
    for row in rows:
        if (id := row.pop(tab.parent, "")) in parents:
            parents[id].setdefault(tab.path[1], []).append(row)
        else:
            place = f"{sheet.source.name}, {row.places.get(tab.parent, row.places[None])}"
            faults.append(
                Fault(place, f"{quote(id)} is not among the {tab.path[0]}.", suggest(id, filter(None, parents)))
            )
    faults.raise_any()
