"""A large-load submitter's totals as sheets of capacity and demand, with zones or their areas down and years across.

This module chooses the sheets and joins them. For one sheet, `totals_layout` finds the table, `totals_rows` reads its
rows, and `totals_sums` takes out the subtotals.
"""

import re
from typing import NamedTuple

from loadrules.core.errors import Fault, Faults, InputError, quote
from loadrules.core.figures import listing
from loadrules.core.tree import Fields
from loadrules.core.values import squeeze
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.totals_layout import YEAR, find_layout, has_zones_and_years, no_table
from loadrules.formats.totals_rows import TotalsRow, read_rows
from loadrules.formats.totals_sums import without_sums

_FIELD_OF_WORD = {"capacity": "capacity_mw", "demand": "demand_mw"}
_OTHER_WORDS_OF_A_TITLE = re.compile(
    r"(request(s|ed)?|totals?|large|loads?|adjustments?|pjm|by|zones?|areas?|in|[kmg]w)*"
)
"""Any other word may make it something else, as in Demand notes, Demand history or Firm demand."""


class _ReadSheet(NamedTuple):
    sheet: Sheet
    field: str
    rows: list[TotalsRow]


def has_plain_title(sheet: Sheet) -> bool:
    """Whether a sheet is called just CAPACITY or DEMAND."""
    return squeeze(sheet.title) in _FIELD_OF_WORD


def is_totals_sheet(sheet: Sheet) -> bool:
    """Whether a sheet is called CAPACITY or DEMAND, or has a table under a title such as 2026 DEMAND Requests."""
    return has_plain_title(sheet) or (bool(_field_of(sheet)) and has_zones_and_years(sheet))


def resembles_totals(sheet: Sheet) -> bool:
    """Whether a sheet that is not one of totals may have been meant as one, going by its title and its content."""
    names_a_field = any(word in squeeze(sheet.title) for word in _FIELD_OF_WORD)
    return bool(_field_of(sheet)) or (names_a_field and has_zones_and_years(sheet))


def why_not_totals(sheet: Sheet) -> Fault:
    """Why a sheet that resembles one of totals is not read."""
    if _field_of(sheet):
        return no_table(sheet).faults[0]
    cause = "It has zones and years, but its name does not say that they are the request's totals."
    return Fault(sheet.name, cause, "If they are, call the sheet CAPACITY or DEMAND.")


def tell_not_totals(sheet: Sheet, reader: ReadContext) -> None:
    place, cause, fix = why_not_totals(sheet)
    reader.tell("unused_sheet", place, f"The sheet was not read. {cause}", fix)


def _field_of(sheet: Sheet) -> str | None:
    """The field that a sheet's title says it holds. Numbers, such as a year or that of a copy, do not matter."""
    letters = re.sub(r"\d", "", squeeze(sheet.title))
    for word, field in _FIELD_OF_WORD.items():
        if word in letters and _OTHER_WORDS_OF_A_TITLE.fullmatch(letters.replace(word, "", 1)):
            return field
    return None


def read_totals_workbook(source: Source, reader: ReadContext) -> list[Fields]:
    """As `read_zone_totals`, for a workbook that was given for its totals alone."""
    sheets = read_sheets(source, reader)
    totals_sheets = [sheet for sheet in sheets if is_totals_sheet(sheet)]
    other_sheets = [sheet for sheet in sheets if not is_totals_sheet(sheet)]
    totals = read_zone_totals(totals_sheets, reader)
    if not totals:
        fix = "Name the sheets so, or as in 2026 DEMAND Requests, with zones down and years across."
        no_sheet = Fault(source.name, "It has no CAPACITY or DEMAND sheet with figures.", fix)
        raise InputError([why_not_totals(sheet) for sheet in other_sheets if resembles_totals(sheet)] or [no_sheet])
    for sheet in other_sheets:
        if resembles_totals(sheet):
            tell_not_totals(sheet, reader)
        else:
            reader.tell("unused_sheet", sheet.name, "The sheet was not read for the totals.", "None needed.", "note")
    return totals


def read_zone_totals(sheets: list[Sheet], reader: ReadContext) -> list[Fields]:
    """One record for each zone, area and year, from the sheets for which `is_totals_sheet` holds.

    A record has `zone`, `year`, `area` if there is one, and `capacity_mw` or `demand_mw` or both, all as text.
    """
    faults = Faults()
    read = []
    for field, sheet in _chosen_sheets(sheets, reader):
        with faults.gathering():
            rows = without_sums(sheet, read_rows(find_layout(sheet, reader), reader), reader)
            _warn_of_gaps(sheet, rows, reader)
            read.append(_ReadSheet(sheet, field, rows))
    faults.raise_any()

    if len({one.field for one in read}) == len(read) == 2:
        first, second = read
        _warn_of_different_years(first.sheet, second.sheet, reader)
        _match_areas(first, second, reader)
        _match_areas(second, first, reader)
    return _records(read)


def _chosen_sheets(sheets: list[Sheet], reader: ReadContext) -> list[tuple[str, Sheet]]:
    """The sheets to read, each with its field. A plain title wins, and any other pair for one field is refused."""
    faults = Faults()
    chosen = []
    for sheet in sheets:
        field = _field_of(sheet)
        assert field
        rivals = [other for other in sheets if _field_of(other) == field]
        winner = next(filter(has_plain_title, rivals), None)
        if has_plain_title(sheet) or len(rivals) == 1:
            chosen.append((field, sheet))
        elif winner:
            message = f"The sheet was not read, because the figures were taken from the sheet {winner.title}."
            reader.tell("unused_sheet", sheet.name, message, f"To use it, delete or rename the sheet {winner.title}.")
        else:
            word = field.removesuffix("_mw")
            cause = f"Several sheets give its {word}: {listing(rival.title for rival in rivals)}."
            faults.append(Fault(sheet.source.name, cause, f"Keep one, or call the one that counts {word.upper()}."))
    faults.raise_any()
    return chosen


def _warn_of_different_years(first: Sheet, second: Sheet, reader: ReadContext) -> None:
    first_years = YEAR.findall(first.title)
    second_years = YEAR.findall(second.title)
    if first_years and second_years and first_years != second_years:
        message = f"The sheets {first.title} and {second.title} were read together, but are named for different years."
        reader.tell("sheets_of_two_years", first.source.name, message, "Check that both are of this request.")


def _warn_of_gaps(sheet: Sheet, rows: list[TotalsRow], reader: ReadContext) -> None:
    """A blank before an area's load starts is usual. A later one is easy to miss in its zone's sum."""
    years_by_zone: dict[str, set[str]] = {}
    for row in rows:
        years_by_zone.setdefault(row.zone, set()).update(cell.year for cell in row.cells)
    for row in rows:
        own_years = {cell.year for cell in row.cells}
        missing_years = sorted(year for year in years_by_zone[row.zone] - own_years if year > min(own_years))
        if row.area and missing_years:
            message = f"{quote(row.area)} has no figure for {listing(missing_years)}, though it has an earlier one."
            reader.tell("blank_figures", sheet.place(row.number), message, "Fill in each year, with 0 for no load.")


def _areas_by_zone(rows: list[TotalsRow]) -> dict[str, dict[str, str]]:
    """Each zone's areas as they are spelled, by their squeezed names. A row with no area gives an empty one."""
    areas: dict[str, dict[str, str]] = {}
    for row in rows:
        areas.setdefault(row.zone, {})[squeeze(row.area)] = row.area
    return areas


def _match_areas(own: _ReadSheet, other: _ReadSheet, reader: ReadContext) -> None:
    """Hold the areas of one sheet against those of the other. A zone's only area is also given to its bare row."""
    faults = Faults()
    own_areas_by_zone = _areas_by_zone(own.rows)
    other_areas_by_zone = _areas_by_zone(other.rows)
    for row in own.rows:
        other_areas = other_areas_by_zone.get(row.zone, {})
        place = own.sheet.place(row.number)
        if not row.area and len(other_areas) > 1:
            cause = f"{row.zone} has no areas here, but has several on the sheet {other.sheet.title}."
            faults.append(Fault(place, cause, "Give it the same areas on both sheets."))
        elif not row.area and other_areas:
            [row.area] = other_areas.values()
        elif row.area and squeeze(row.area) not in other_areas and "" not in other_areas:
            message = f"The area {quote(row.area)} of {row.zone} has no figures on the sheet {other.sheet.title}."
            unmatched = [quote(area) for key, area in other_areas.items() if key not in own_areas_by_zone[row.zone]]
            cure = f"If it is {listing(unmatched)} there, spell both alike." if unmatched else "Add them there."
            reader.tell("area_on_one_sheet", place, message, cure)
    faults.raise_any()


def _records(sheets: list[_ReadSheet]) -> list[Fields]:
    """Areas that differ only in case, spacing or punctuation are one, and take the first spelling."""
    totals: dict[tuple[str, str, str], Fields] = {}
    spellings: dict[tuple[str, str], str] = {}
    faults = Faults()
    for sheet, field, rows in sheets:
        for row in rows:
            area = spellings.setdefault((row.zone, squeeze(row.area)), row.area)
            for cell in row.cells:
                total = totals.setdefault((row.zone, area, cell.year), Fields(cell.place))
                if field in total:
                    faults.append(_given_twice(sheet, row, cell.year, cell.place, total.places[field]))
                    break
                total.update({"zone": row.zone_text, "year": cell.year, field: cell.text})
                total.places.update({"zone": row.zone_place, field: cell.place})
                if area:
                    total["area"] = area
    faults.raise_any()
    return list(totals.values())


def _given_twice(sheet: Sheet, row: TotalsRow, year: str, place: str, first_place: object) -> Fault:
    whose = f"The area {quote(row.area)} of {row.zone}" if row.area else row.zone
    fix = "Keep one, or add them together."
    if not row.area:
        fix += " If they are parts of the zone, name each in a column headed AREANAME."
    return Fault(f"{sheet.source.name}, {place}", f"{whose} in {year} is given twice: also in {first_place}.", fix)
