"""Finds the table on one sheet of large-load totals: its header, its years, its zone and area columns, and its unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from loadrules.core.blanks import is_blank
from loadrules.core.errors import InputError, quote
from loadrules.core.units import power_unit_spelled
from loadrules.core.values import squeeze
from loadrules.formats.cells.excel.appearance import column_letters
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.grid.zones import find_zone, find_zone_containing

YEAR = re.compile(r"(?:19|20|21)\d\d")
_YEAR_HEADING = re.compile(rf"(?P<year>{YEAR.pattern})(\.0+|[\s,(\[]*(?P<unit>[kMG]W)[)\]]?)?", re.IGNORECASE)
_ZONE_HEADING = re.compile(r"(pjm|transmission|tx)?zones?(name|code)?")
_AREA_HEADING = re.compile(r"((load|sub)?areas?|subzones?)(name|code)?")
_PJM_AREA_HEADING = "areaname"

_UNIT = r"(?:[kmg]wh?|[km]va|(?:kilo|mega|giga)watts?)"
_SIZE_OF_SOMETHING = re.compile(rf"(?<![\d.,])(?!{YEAR.pattern}\b)\d[\d.,]*[ -]?{_UNIT}\b", re.IGNORECASE)
"""As in "Loads over 500 kW", which does not give the table's unit."""
_UNIT_MENTIONED = re.compile(rf"\b{_UNIT}\b", re.IGNORECASE)
_UNIT_DECLARED = re.compile(
    rf"(?:^|[(\[,]|\b(?:in|units?|demand|capacity|requests?)\b[\s:=-]*)\s*({_UNIT})\s*(?:$|[)\].,;]|by\b)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class TotalsLayout:
    """Where things are on a sheet. Rows count from 1, and columns from 0."""

    sheet: Sheet
    header_row: int
    headings: list[str]
    body: dict[int, list[str]]
    """The cells of each row under the header. A row that only repeats the header is left out."""
    years: dict[int, str]
    """The year of each column of figures."""
    zone_column: int
    area_column: int | None

    @cached_property
    def unit_column(self) -> int | None:
        """The column that gives each row's unit, if there is one."""
        for column in self.other_columns:
            if all(_is_unit(cells[column]) for cells in self.body.values() if cells[column]):
                return column
        return None

    @cached_property
    def other_columns(self) -> list[int]:
        """The columns that hold something, but not the zones, the areas or a year's figures."""
        used = {self.zone_column, self.area_column, *self.years}
        others = [column for column in range(len(self.headings)) if column not in used]
        return [column for column in others if any(cells[column] for cells in self.body.values())]

    def figures(self, cells: list[str]) -> dict[int, str]:
        """A row's cells under the years, by column, without the blank ones and those that only name a unit."""
        filled = {column: cells[column] for column in self.years if not is_blank(cells[column])}
        return {column: text for column, text in filled.items() if not _is_unit(text)}

    def unit_of_heading(self, column: int) -> str:
        """The unit in a year's heading, as in `2030 (kW)`. Empty if it has none."""
        heading = _YEAR_HEADING.fullmatch(self.headings[column])
        return power_unit_spelled(heading["unit"] or "") if heading else ""


def _is_unit(text: str) -> bool:
    """Whether a cell only names a unit. A lone W is more likely the west."""
    return power_unit_spelled(text.strip("()")) not in ("", "W")


def has_zones_and_years(sheet: Sheet) -> bool:
    """Whether a sheet has a row of years, and a zone somewhere under it."""
    rows = sheet.by_row()
    header_row = _header_row(rows)
    if header_row is None:
        return False
    rows_under = [cells for row, cells in rows.items() if row > header_row]
    return _has_zone_heading(rows[header_row]) or any(map(_names_a_zone, rows_under))


def no_table(sheet: Sheet) -> InputError:
    """The refusal of a sheet of totals that has no table."""
    fix = "Put zones down the first column and years across the top."
    return InputError.at(sheet.name, "No row of years was found.", fix)


def find_layout(sheet: Sheet, reader: ReadContext) -> TotalsLayout:
    """Find a sheet's table, and tell the user what lies outside it."""
    rows = sheet.by_row()
    header_row = _header_row(rows)
    if header_row is None:
        raise no_table(sheet)
    headings = _headings(rows, header_row)
    years = _year_columns(headings)
    body = {row: cells for row, cells in rows.items() if row > header_row and cells != rows[header_row]}

    area_column = _area_column(sheet.place(header_row), headings)
    zone_column = _zone_column(headings, body, first_year_column=min(years))
    has_zones = zone_column is not None and _names_a_zone(cells[zone_column] for cells in body.values())
    may_lack_zones = not has_zones and not _has_zone_heading(headings)
    # Some people head their only column of zones with Area. PJM's own AREANAME never holds zones.
    if area_column is not None and may_lack_zones and squeeze(headings[area_column]) != _PJM_AREA_HEADING:
        message = f"No column is headed as the zone, so the column {quote(headings[area_column])} was read as zones."
        reader.tell("areas_as_zones", sheet.name, message, "If it holds parts of zones, add a column ZONENAME.")
        zone_column = area_column
        area_column = None
    if zone_column is None:
        fix = "Add a column ZONENAME. An area's name does not tell its zone."
        raise InputError.at(sheet.place(header_row), "There is no column of zones.", fix)

    layout = TotalsLayout(sheet, header_row, headings, body, years, zone_column, area_column)
    _refuse_rival_zone_column(layout)
    _tell_unused_columns(layout, reader)
    for row, cells in rows.items():
        if row < header_row and _names_a_zone(cells) and layout.figures(cells):
            message = f"The row is above the years in row {header_row}, and was not read."
            reader.tell("skipped_rows", sheet.place(row), message, "If it should count, move it into the table.")
    return layout


def _names_a_zone(cells: Iterable[str]) -> bool:
    return any(find_zone_containing(text) for text in cells if text[:1].isalpha())


def _has_zone_heading(cells: Iterable[str]) -> bool:
    return any(_ZONE_HEADING.fullmatch(squeeze(text)) for text in cells)


def _header_row(rows: dict[int, list[str]]) -> int | None:
    """A title may hold a year, and 2058 MW looks like one, so the first row with a year need not be the header."""
    rows_with_years = [row for row, cells in rows.items() if any(map(_YEAR_HEADING.fullmatch, cells[1:]))]

    def likeness(row: int) -> tuple[bool, bool, int]:
        cells = rows[row]
        is_headed = _has_zone_heading(cells) and not _names_a_zone(cells)
        has_label_of_data = _names_a_zone(cells) or any("total" in text.lower() for text in cells)
        # The first row with years may be a header whose corner says DOM, or Total demand.
        is_data = has_label_of_data and row != rows_with_years[0]
        return is_headed, not is_data, len(_year_columns(cells))

    return max(rows_with_years, key=likeness, default=None)


def _headings(rows: dict[int, list[str]], header_row: int) -> list[str]:
    """The header's cells. ZONENAME and AREANAME may stand one row above the years, or one below."""
    headings = list(rows[header_row])
    for neighbor in (header_row - 1, header_row + 1):
        for column, text in enumerate(rows.get(neighbor, [])):
            is_heading = _ZONE_HEADING.fullmatch(squeeze(text)) or _AREA_HEADING.fullmatch(squeeze(text))
            if is_heading and not headings[column]:
                headings[column] = text
    return headings


def _year_columns(headings: list[str]) -> dict[int, str]:
    """The columns headed with a year. One such as `2030 (kW)` gives way to a plain 2030."""
    years = {}
    for column, heading in enumerate(headings):
        match = _YEAR_HEADING.fullmatch(heading)
        if match and (heading == match["year"] or match["year"] not in headings):
            years[column] = match["year"]
    return years


def _area_column(place: str, headings: list[str]) -> int | None:
    columns = [column for column, heading in enumerate(headings) if _AREA_HEADING.fullmatch(squeeze(heading))]
    named_as_by_pjm = [column for column in columns if squeeze(headings[column]) == _PJM_AREA_HEADING]
    if len(named_as_by_pjm) > 1:
        raise InputError.at(place, "Two columns are headed AREANAME.", "Keep one.")
    return next(iter(named_as_by_pjm or columns), None)


def _zone_column(headings: list[str], body: dict[int, list[str]], first_year_column: int) -> int | None:
    """The column headed as the zone, or else the one that names the most zones. Never a column of areas."""

    def is_headed_zone(column: int) -> bool:
        return bool(_ZONE_HEADING.fullmatch(squeeze(headings[column])))

    def likeness(column: int) -> tuple[bool, int, int, bool]:
        texts = [cells[column] for cells in body.values()]
        names = sum(bool(find_zone_containing(text)) for text in texts)
        codes = sum(bool(find_zone(text)) for text in texts)  # which outrank a column of utilities' names
        return is_headed_zone(column) and names > 0, names, codes, is_headed_zone(column)

    columns = []
    for column, heading in enumerate(headings):
        is_before_years = column < first_year_column and any(cells[column] for cells in body.values())
        if is_headed_zone(column) or (is_before_years and not _AREA_HEADING.fullmatch(squeeze(heading))):
            columns.append(column)
    is_table_empty = not body
    return max(columns, key=likeness, default=0 if is_table_empty else None)


def _refuse_rival_zone_column(layout: TotalsLayout) -> None:
    """With no heading to go by, APS beside PE could be a zone and its area, or the other way round."""
    if _ZONE_HEADING.fullmatch(squeeze(layout.headings[layout.zone_column])):
        return
    for row, cells in layout.body.items():
        zone = find_zone_containing(cells[layout.zone_column])
        for text in cells[: min(layout.years)]:
            is_area = layout.area_column is not None and text == cells[layout.area_column]
            if zone and not is_area and find_zone(text) not in (None, zone):
                cause = f"Both {quote(cells[layout.zone_column])} and {quote(text)} could be its zone."
                fix = "Head the column of zones ZONENAME, and any column of areas AREANAME."
                raise InputError.at(layout.sheet.place(row), cause, fix)


def _tell_unused_columns(layout: TotalsLayout, reader: ReadContext) -> None:
    for column in layout.other_columns:
        if column == layout.unit_column:
            continue
        heading = layout.headings[column]
        message = f"The column {quote(heading) if heading else column_letters(column)} was not used."
        is_among_years = not heading and min(layout.years) < column < max(layout.years)
        if YEAR.search(heading) or is_among_years:  # such as 2030* or Summer 2030
            reader.tell("unused_column", layout.sheet.name, message, "If it should count, head it with the year alone.")
        else:
            reader.tell("unused_column", layout.sheet.name, message, "None needed.", "note")


def unit_of_sheet(layout: TotalsLayout) -> str:
    """The unit that a sheet's name, titles, headings or footnotes give for its figures. MW if they give none."""
    mentioned: dict[str, str] = {}
    declared: dict[str, str] = {}
    for text in _texts_around_table(layout):
        words = _SIZE_OF_SOMETHING.sub("", text.replace("_", " "))
        declared |= {power_unit_spelled(unit): text for unit in _UNIT_DECLARED.findall(words)}
        mentioned |= {power_unit_spelled(unit): text for unit in _UNIT_MENTIONED.findall(words)}

    # A passing mention of energy cannot be about these figures, but one of kW or GW can.
    units = {unit: text for unit, text in mentioned.items() if unit in ("kW", "MW", "GW")} | declared
    if units.keys() <= {"MW"} or declared.keys() == {"MW"}:
        return "MW"
    if len(units) == 1 and declared.keys() & {"kW", "GW"}:
        return next(iter(declared))
    other_unit = next(unit for unit in units if unit != "MW")
    cause = f"{quote(units[other_unit])} names {other_unit}, so the figures may not be in MW."
    raise InputError.at(layout.sheet.name, cause, "Put their one unit in the title: (MW), (kW) or (GW).")


def _texts_around_table(layout: TotalsLayout) -> list[str]:
    texts = [layout.sheet.title]
    # These headings speak only for their own columns.
    own_columns = {*layout.years, *layout.other_columns}
    for row, cells in layout.sheet.by_row().items():
        if row == layout.header_row:
            texts += [text for column, text in enumerate(cells) if column not in own_columns]
        elif row < layout.header_row or not layout.figures(cells):
            texts += cells
    return [text for text in texts if text]
