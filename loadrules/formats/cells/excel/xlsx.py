"""The appearance of an .xlsx or .xlsm workbook, from the XML inside it.

A sheet is searched with patterns, which is several times quicker than parsing it again after calamine.
"""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING

from defusedxml import ElementTree

from loadrules.core import limits
from loadrules.formats.cells.excel.appearance import Position, SheetAppearance, WorkbookAppearance, cell_reference
from loadrules.formats.cells.excel.number_formats import BUILT_IN_FORMATS, NumberFormat, Shows, number_format
from loadrules.formats.source import Source

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_TRUE = ("1", "true")
_LAST_COLUMN = 16_384
_TOP_OF_SHEET_BYTES = 100_000

_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_CELL = rb"""<c(?=\s)(?=[^<>]*?\sr=["']([A-Z]{1,3})(\d{1,9}))"""
"""The start of a cell's tag. Its groups are the column's letters and the row's number."""
_FORMULA = rb"\s*<f(?:[^<>]*/>|[^<>]*>[^<]*</f>)\s*"
_WHOLE_NUMBER = rb"(?:%s)?\s*<v>\d+(?:\.0{7}\d*|\.9{7}\d*|\.0*)?</v>" % _FORMULA
"""A cell's content, with or without a formula, if it is whole but for a rounding error."""
_CELL_TAG = re.compile(_CELL)
_UNSAVED_FORMULA = re.compile(_CELL + rb"""(?![^<>]*\st=["']str)[^<>]*>""" + _FORMULA + rb"(?:<v ?/>|<v></v>)?\s*</c>")
_ZERO_FORMULA = re.compile(_CELL + rb"[^<>]*>" + _FORMULA + rb"<v>0</v>")
_ERROR_CELL = re.compile(_CELL + rb"""[^<>]*\st=["']e["']""")
_HIDDEN_ROW = re.compile(rb"""<row(?=\s)[^<>]*\s(?:hidden=["'](?:1|true)|ht=["']0["'])[^<>]*>""")
_UNUSUAL_CELL = re.compile(rb"<c(?! r=)[\s>/]")
"""A quick first test: Excel gives every cell its name, and gives that first."""
_CELL_WITHOUT_REFERENCE = re.compile(rb"<c(?=[\s>/])(?![^<>]*?\sr=)")


def xlsx_appearance(source: Source) -> WorkbookAppearance | None:
    """How a zipped workbook is shown. `None` if its parts are not XML, as in an .xlsb file."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "xl/workbook.xml" not in parts:
            return None

        def parse(part: str) -> "Element":
            root: Element = ElementTree.fromstring(archive.read(parts[part]) if part in parts else "<absent/>")
            return root

        workbook = parse("xl/workbook.xml")
        styles = parse("xl/styles.xml")
        formats = _formats_by_style(styles)
        italic_styles = _italic_styles(styles)
        targets = {link.get("Id"): link.get("Target", "") for link in parse("xl/_rels/workbook.xml.rels")}
        awaits_calculation = _is_set(workbook, "calcPr", "fullCalcOnLoad")
        sheets = {}
        for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
            if sheet.get("state", "visible") != "visible":
                continue
            link_id = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
            target = targets[link_id].lower().lstrip("/").removeprefix("xl/")
            xml = _in_usual_form(archive.read(parts[f"xl/{target}"]))
            _check_size(xml, source.name)
            appearance = _sheet_appearance(xml, formats, awaits_calculation)
            italic_cells = _styled_cells(xml[:_TOP_OF_SHEET_BYTES], italic_styles)
            appearance.italic_rows = {row for (row, _), _ in italic_cells}
            sheets[sheet.attrib["name"]] = appearance
    return WorkbookAppearance(sheets, counts_from_1904=_is_set(workbook, "workbookPr", "date1904"))


def _is_set(workbook: "Element", tag: str, attribute: str) -> bool:
    return any(element.get(attribute) in _TRUE for element in workbook.iterfind("{*}" + tag))


def _formats_by_style(styles: "Element") -> dict[bytes, NumberFormat]:
    """The number format of each style that has one of note. A cell names its style by number."""
    codes = dict(BUILT_IN_FORMATS)
    for custom_format in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(custom_format.attrib["numFmtId"])] = custom_format.get("formatCode", "")
    formats = {}
    for style_number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        style_format = number_format(codes.get(int(style.get("numFmtId", 0)), ""))
        if style_format:
            formats[b"%d" % style_number] = style_format
    return formats


def _italic_styles(styles: "Element") -> list[bytes]:
    italic_fonts = set()
    for font_number, font in enumerate(styles.iterfind("{*}fonts/{*}font")):
        if any(mark.get("val", "1") in _TRUE for mark in font.iterfind("{*}i")):
            italic_fonts.add(str(font_number))
    numbered_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return [b"%d" % number for number, style in numbered_styles if style.get("fontId") in italic_fonts]


def _styled_cells(xml: bytes, styles: Collection[bytes], content: bytes = b"") -> Iterator[tuple[Position, bytes]]:
    """The position and style of each cell that has one of `styles`, and whose content starts as that pattern."""
    if not styles:
        return
    # A search that starts with the style skips the other cells far more quickly than one that starts with the tag.
    for match in re.finditer(rb"""s=["'](%s)["'][^<>]*>%s""" % (b"|".join(styles), content), xml):
        tag_start = xml.rfind(b"<", 0, match.start())
        cell = _CELL_TAG.match(xml, tag_start)
        if cell:  # rows have styles too
            yield (int(cell[2]) - 1, _column_number(cell[1])), match[1]


def _in_usual_form(xml: bytes) -> bytes:
    """A sheet as Excel writes it. Other programs may prefix the tags (`<x:c>`), or leave the cells' names out."""
    if b"<worksheet" not in xml[:1000]:
        xml = re.sub(rb"<(/?)\w+:", rb"<\1", xml)
    if not _UNUSUAL_CELL.search(xml) or not _CELL_WITHOUT_REFERENCE.search(xml):
        return xml

    row = -1
    column = -1

    def with_reference(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        reference = dict(_ATTRIBUTE.findall(tag[0])).get(b"r")
        if tag[1] == b"row":
            row = int(reference) - 1 if reference else row + 1
            column = -1
            return b'<row r="%d"%s' % (row + 1, tag[2])
        column = _column_number(reference.rstrip(b"0123456789")) if reference else column + 1
        return b'<c r="%s"%s' % (cell_reference((row, column)).encode(), tag[2])

    return re.sub(rb"<(row|c)((?:[\s/][^<>]*)?>)", with_reference, xml)


def _check_size(xml: bytes, name: str) -> None:
    """One stray cell in a far corner would make calamine fill the memory with blanks."""
    column_names = set(re.findall(rb"""r=["']([A-Z]{1,4})\d""", xml))
    width = max(map(_column_number, column_names), default=0) + 1
    # A row's number can be too high only if it has at least as many digits as the highest that is allowed.
    digits = len(str(limits.CELLS // width))
    high_rows = re.findall(rb"""r=["'][A-Z]*(\d{%d,12})\d*["']""" % digits, xml)
    height = max(map(int, high_rows), default=0)
    limits.check(name, "cells", height * width, limits.CELLS, "Delete the stray rows and columns.")


def _sheet_appearance(xml: bytes, formats: dict[bytes, NumberFormat], awaits_calculation: bool) -> SheetAppearance:
    appearance = SheetAppearance(hidden_columns=set(_hidden_columns(xml)))
    # A format with a date and a time matters only at midnight, which is a whole number.
    dated_styles = {style for style in formats if formats[style].shows is Shows.DATE_AND_TIME}
    midnights = _styled_cells(xml, dated_styles, _WHOLE_NUMBER)
    other_cells = _styled_cells(xml, formats.keys() - dated_styles)
    for position, style in chain(midnights, other_cells):
        appearance.formatted_cells[formats[style]].append(position)

    # Each of these searches is made only if a far quicker one shows that it may find something.
    if b"hidden=" in xml or b'ht="0"' in xml:
        row_numbers = (dict(_ATTRIBUTE.findall(tag)).get(b"r") for tag in _HIDDEN_ROW.findall(xml))
        appearance.hidden_rows = {int(row_number) - 1 for row_number in row_numbers if row_number}
    if b'"e"' in xml or b"'e'" in xml:
        appearance.error_cells = _positions(_ERROR_CELL, xml)
    formula_count = len(re.findall(rb"<f[\s>]", xml))
    if formula_count:
        appearance.unsaved_formulas = _positions(_UNSAVED_FORMULA, xml)
        zero_formulas = _positions(_ZERO_FORMULA, xml) if awaits_calculation else []
        if len(zero_formulas) == formula_count:
            appearance.zero_formulas = zero_formulas
    return appearance


def _hidden_columns(xml: bytes) -> Iterator[int]:
    for tag in re.findall(rb"<col\s[^<>]*>", xml[: xml.find(b"<sheetData")])[:_LAST_COLUMN]:
        attributes = dict(_ATTRIBUTE.findall(tag))
        if attributes.get(b"hidden", b"").decode() in _TRUE or attributes.get(b"width") == b"0":
            yield from range(max(int(attributes[b"min"]) - 1, 0), min(int(attributes[b"max"]), _LAST_COLUMN))


def _positions(cell_pattern: re.Pattern[bytes], xml: bytes) -> list[Position]:
    return [(int(row_number) - 1, _column_number(letters)) for letters, row_number in cell_pattern.findall(xml)]


@cache
def _column_number(letters: bytes) -> int:
    """A is 0, and AA is 26."""
    return sum(26**power * (letter - ord("A") + 1) for power, letter in enumerate(reversed(letters))) - 1
