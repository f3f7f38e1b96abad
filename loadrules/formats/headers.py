"""Matches the columns of a sheet with the fields of a table or a form, and names the columns that are left over."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise

from pydantic.fields import FieldInfo

from loadrules.core.errors import Fault, quote
from loadrules.core.units import unit_of_field
from loadrules.core.values import normalize_word, squeeze
from loadrules.formats.cells.excel.appearance import column_letters
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext

_HEADER_WITHIN = 50
_LEAST_LIKENESS = 0.65
"""Of a misspelling to its word, from 0 to 1. At 0.6, `status` would pass for `station`."""
_REMARK_WORDS = frozenset({"note", "notes", "comment", "comments", "remark", "remarks", "memo"})
_NEGATIONS = ("non", "not", "no", "un")
_UNIT_WORDS = frozenset({"kw", "mw", "kwh", "mwh", "pct"})


@dataclass(frozen=True)
class FieldHeader:
    """A sheet's header row, matched with some fields."""

    sheet: Sheet
    fields: Mapping[str, FieldInfo]
    row: int
    headings: list[str]
    """As they were typed."""
    columns_by_field: dict[str, list[int]]
    """For each field that is there, all the columns that are headed with its name."""

    @property
    def columns(self) -> dict[str, int]:
        """The column of each field that is there."""
        return {name: columns[0] for name, columns in self.columns_by_field.items()}

    @property
    def body(self) -> Sheet:
        return self.sheet.between(self.row)

    @property
    def other_columns(self) -> list[int]:
        """The columns that are no field's."""
        matched = {column for columns in self.columns_by_field.values() for column in columns}
        return [column for column in range(len(self.headings)) if column not in matched]

    @property
    def missing_fields(self) -> list[str]:
        """The required fields that have no column."""
        return [name for name, field in self.fields.items() if field.is_required() and name not in self.columns]

    def has_values(self, column: int) -> bool:
        return bool((self.body.column(column) != "").any())

    def missing_column(self, name: str) -> Fault:
        """The fault that a field has no column, with the heading that may have been meant for it."""
        fix = "Add it to the header row."
        for column in self.other_columns:
            if likely_field(self.headings[column], self._absent_fields()) == name:
                fix = f"Add it, or rename {normalize_word(self.headings[column])} if that is it."
                fix += _unit_caution(self.headings[column], name)
                break
        return Fault(self.sheet.place(self.row), f"There is no column {name}.", fix)

    def repeated_column(self, name: str) -> Fault:
        """The fault that a field has more than one column."""
        return Fault(self.sheet.place(self.row), f"Two columns are headed {name}.", "Keep one.")

    def tell_unused_columns(self, reader: ReadContext, also_used: Collection[int] = ()) -> None:
        """Name each column that is not read. It is a warning if the column may be meant for a field that has none."""
        unused_columns = [column for column in self.other_columns if column not in also_used]
        if not unused_columns:
            return
        # In a template every field has a column, and a user may fill in one of their own beside an empty one.
        empty_fields = {name: self.fields[name] for name, column in self.columns.items() if not self.has_values(column)}
        unfilled_fields = self._absent_fields() | empty_fields
        for column in unused_columns:
            heading = self.headings[column]
            if heading:
                message = f"The column {quote(heading)} was not used."
                name = likely_field(heading, unfilled_fields)
                if name in empty_fields:
                    cure = f"If it is {name}, move its values there.{_unit_caution(heading, name)}"
                    reader.tell("unused_column", self.sheet.name, message, cure)
                elif name:
                    cure = f"If it is {name}, give it that heading.{_unit_caution(heading, name)}"
                    reader.tell("unused_column", self.sheet.name, message, cure)
                else:
                    reader.tell("unused_column", self.sheet.name, message, "None needed.", "note")
            elif self.has_values(column):
                message = f"Column {column_letters(column)} has no heading, and was not used."
                reader.tell("unused_column", self.sheet.name, message, "If it should count, head it.", "note")

    def _absent_fields(self) -> dict[str, FieldInfo]:
        return {name: field for name, field in self.fields.items() if name not in self.columns_by_field}


def find_header(sheet: Sheet, fields: Mapping[str, FieldInfo]) -> FieldHeader:
    """The row near the top of a sheet that names most of the fields."""
    name_of = {squeeze(name): name for name in fields}
    top_cells = sheet.cells.head(_HEADER_WITHIN)
    top_rows = dict(zip(top_cells.index, top_cells.to_numpy().tolist(), strict=True))
    header_row = max(top_rows, key=lambda row: len(name_of.keys() & map(squeeze, top_rows[row])))

    headings = top_rows[header_row]
    columns_by_field: dict[str, list[int]] = {}
    for column, heading in enumerate(headings):
        if squeeze(heading) in name_of:
            columns_by_field.setdefault(name_of[squeeze(heading)], []).append(column)
    return FieldHeader(sheet, fields, header_row, headings, columns_by_field)


def _unit_caution(heading: str, name: str) -> str:
    """A further sentence if a heading has another unit than the field, since renaming alone would change the figure."""
    heading_unit = unit_of_field(normalize_word(heading))
    field_unit = unit_of_field(name)
    if heading_unit and field_unit and heading_unit != field_unit:
        return f" Its figures must then be in {field_unit}, and not in {heading_unit}."
    return ""


def _is_opposite(words: list[str], other_words: list[str]) -> bool:
    """Whether one name negates a word of the other, as non_firm_mw does firm_mw, and unsettled does settled."""

    def negates(first: list[str], second: list[str]) -> bool:
        joined_pairs = {left + right for left, right in pairwise(first)}
        plain_words = [word for word in second if word not in _NEGATIONS]
        negated = {negation + word for negation in _NEGATIONS for word in plain_words}
        negated_in_first = negated & {*first, *joined_pairs}
        return any(word not in "".join(second) for word in negated_in_first)

    return negates(words, other_words) or negates(other_words, words)


def likely_field(heading: str, fields: Mapping[str, FieldInfo]) -> str | None:
    """The field that a heading may be meant for: misspelled, with words added or left out, or spelled out in full."""
    plain_heading = normalize_word(heading[:100])
    words = [word for word in plain_heading.split("_") if word and word not in _UNIT_WORDS]
    if not words:
        return None
    if _REMARK_WORDS.intersection(words):
        return "note" if len(words) == 1 and "note" in fields else None

    fields = {name: field for name, field in fields.items() if not _is_opposite(words, name.split("_"))}
    misspelled = get_close_matches(plain_heading, fields, n=1, cutoff=_LEAST_LIKENESS)
    if misspelled:
        return misspelled[0]
    for name in fields:
        name_words = set(name.split("_")) - _UNIT_WORDS
        if name_words and (name_words <= set(words) or set(words) <= name_words):
            return name
    for name, field in fields.items():
        # "Winter Peak Load" is how the help of wpl_kw begins.
        if len(words) > 1 and re.match(f"(the_)?{'_'.join(words)}", normalize_word(field.description or "")):
            return name
    return None
