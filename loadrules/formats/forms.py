"""The layout of a document as a workbook: its single fields down one sheet, and each list on a sheet of its own.

`reports/form_workbook.py` writes a form, and `form_reader.py` reads one that has been filled in.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args, get_origin

from pydantic.fields import FieldInfo

from loadrules.core import models
from loadrules.core.figures import show
from loadrules.core.models import Model
from loadrules.core.values import squeeze
from loadrules.formats.cells.sheet import Sheet

ADVICE = "Read me"
"""The title of the sheet of instructions."""

_INSTRUCTIONS = (
    "Fill in the sheets that follow. Keep their names and headings; columns may be moved.",
    "Select a cell to see its note. Where a cell takes several values, put semicolons between them.",
    "The grey row on each table is a made-up example. Delete the row, or type over all of it.",
    "Leave blank what you do not have. The review lists every gap with its cell.",
)

FieldPath = tuple[str, ...]


class FormEntry(NamedTuple):
    """One cell's field. A nested field's heading joins its path: `duplicate_sites`."""

    path: FieldPath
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
    """One sheet of a form."""

    title: str
    path: FieldPath = ()
    """The list that it holds: none, `("projects",)`, or `("projects", "schedule")` for a list in each project."""
    parent: str = ""
    """For a list within a list, the column that names the row it belongs to, such as `project_id`."""
    key: str = "id"
    """The field of that row which the column gives."""
    only: tuple[str, ...] = ()
    """For single fields spread over several sheets, those on this one."""
    first: tuple[str, ...] = ()
    """The fields that come before the rest, and stay in view as the sheet is scrolled."""
    answers: tuple[str, ...] = ()
    """For a list whose rows may be written ahead, the fields to fill in. A row that has none of them is not read."""
    notes: Mapping[str, str] = {}
    """The note of a field, by its heading, in place of the field's own help."""
    suggestions: Mapping[str, Callable[[], Sequence[str]]] = {}
    """For a field of free text, by its heading, a function that gives the values to offer in its drop-down list."""


@dataclass(frozen=True)
class Form:
    """A workbook that stands for one model."""

    title: str
    model: type[Model]
    tabs: tuple[Tab, ...]
    """A list comes before the lists within it."""
    example: Mapping[str, Any]
    """Made-up content. Each table shows its first row, which the reader skips if it is left as it is."""
    instructions: tuple[str, ...] = _INSTRUCTIONS
    """The lines of its first sheet."""
    example_may_stay: bool = False
    """Whether an untouched example row goes without a warning, as it should if most sheets are usually left unused."""

    def tabs_among(self, sheets: Iterable[Sheet]) -> list[Tab]:
        """The tabs for which a workbook has a sheet."""
        titles = {squeeze(sheet.title) for sheet in sheets}
        return [tab for tab in self.tabs if squeeze(tab.title) in titles]

    def entries(self, tab: Tab) -> list[FormEntry]:
        """A tab's fields, in order."""
        model = self.model
        for name in tab.path:
            [model] = get_args(models.bare_type(model.model_fields[name].annotation))
        entries = [entry for entry in _cell_entries(model, ()) if not tab.only or entry.path[0] in tab.only]
        entry_by_heading = {entry.heading: entry for entry in entries}
        leading = [entry_by_heading[heading] for heading in tab.first]
        entries = leading + [entry for entry in entries if entry.heading not in tab.first]
        if tab.parent:
            link = FieldInfo(annotation=str, description=f"The {tab.key} that this belongs to.")
            entries.insert(0, FormEntry((tab.parent,), link))
        return entries

    def example_row(self, tab: Tab) -> list[str]:
        """The made-up text for each of a tab's fields."""
        record = self.example
        for name in tab.path:
            link = {tab.parent: record[tab.key]} if tab.key in record else {}
            record = link | record[name][0]
        return [_example_text(record, entry.path) for entry in self.entries(tab)]


def _example_text(record: Mapping[str, Any], path: FieldPath) -> str:
    value: Any = record
    for name in path:
        value = value.get(name)
        if value is None:
            return ""
    return "; ".join(map(str, value)) if isinstance(value, list) else show(value)


def _cell_entries(model: type[Model], path: FieldPath) -> Iterator[FormEntry]:
    """The fields that fit in a cell. A nested model gives its own, and a list of models has a tab to itself."""
    for name, field in model.model_fields.items():
        entry = FormEntry((*path, name), field)
        if models.is_model(entry.kind):
            yield from _cell_entries(entry.kind, entry.path)
        elif not (entry.is_list and models.is_model(get_args(entry.kind)[0])):
            yield entry
