"""What the cells of a letter's inputs show, for the errata whose faults leave no finding when the inputs are read."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from loadrules.core.blanks import is_blank
from loadrules.core.errors import InputError
from loadrules.core.values import normalize_word
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.workbook import is_workbook, stored_appearance
from loadrules.formats.documents import read_tree
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import TOTAL
from loadrules.formats.xml import is_xml
from loadrules.grid.zones import find_whole_zone, find_zone

_DOCUMENT_NAME = re.compile(r"(?i).*\.(ya?ml|json)(\.gz)?")


def evidence_of_cells(input_name: str, source: Source) -> set[str]:
    """The lines for one input file. One that cannot be read gives none, and the recomputation says why."""
    lines: set[str] = set()
    with suppress(InputError):
        for file in unpack(source):
            for field, text in _texts_in(file):
                lines.update(f"{kind}: {input_name}.{field}: {text}" for kind in _kinds_of(field, text))
            lines.update(f"number_format: {input_name}: {shows}" for shows in _number_formats_in(file))
    return lines


def _kinds_of(field: str, text: str) -> Iterator[str]:
    if text and is_blank(text):
        yield "placeholder"
    if re.fullmatch(TOTAL, text, re.IGNORECASE):
        yield "total"
    if field in ("zone", "area") and find_whole_zone(text) and not find_zone(text):
        yield "utility"


def _texts_in(file: Source) -> Iterator[tuple[str, str]]:
    """Each text of a file, with its field: its key in a document, or its heading in a table."""
    if _DOCUMENT_NAME.fullmatch(file.name):
        yield from _texts_in_tree("", read_tree(file, ReadContext()))
    elif not is_xml(file):
        for sheet in read_sheets(file, ReadContext()):
            is_table_row = (sheet.cells != "").sum(axis="columns") > 1  # a row with one cell is a title
            header_row = sheet.cells.index[int(is_table_row.argmax())]
            for column, heading in enumerate(sheet.row(header_row)):
                field = normalize_word(heading)
                yield from ((field, text) for text in sheet.column(column).categories if text != heading)


def _texts_in_tree(field: str, tree: Any) -> Iterator[tuple[str, str]]:
    if isinstance(tree, dict):
        for name, branch in tree.items():
            yield from _texts_in_tree(name, branch)
    elif isinstance(tree, list):
        for branch in tree:
            yield from _texts_in_tree(field, branch)
    elif isinstance(tree, str):
        yield field, tree


def _number_formats_in(file: Source) -> set[str]:
    """What a workbook's formats make of its numbers, such as `percent`."""
    if not is_workbook(file):
        return set()
    appearance = stored_appearance(file)
    sheets = appearance.sheets.values() if appearance else []
    return {cell_format.shows.name.lower() for sheet in sheets for cell_format in sheet.formatted_cells}
