"""Reads the rows of one sheet of large-load totals, and says whose figures each holds: an area's, a zone's or a sum."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from loadrules.core.blanks import is_blank_name
from loadrules.core.errors import Fault, Faults, quote
from loadrules.core.figures import listing
from loadrules.core.units import power_unit_spelled
from loadrules.core.values import split_unit
from loadrules.formats.form_reader import cell_name
from loadrules.formats.read_context import ReadContext
from loadrules.formats.totals_layout import TotalsLayout, unit_of_sheet
from loadrules.grid.zones import find_zone_containing

_SUM_WORD = re.compile(r"\b((sub[- ]?)?totals?|sum|all (areas|zones))\b|^all$", re.IGNORECASE)
_FILLER = re.compile(r"\b(of|for|the|zone|zonal|areas?|grand|pjm|rto|[kmg]w)\b|[():*,]|\s[-\u2013]\s", re.IGNORECASE)
_ALL_ZONES = re.compile(r"(pjm[- ]?)?rto|pjm", re.IGNORECASE)
_OF_ALL_ZONES = re.compile(r"\b(grand|pjm|rto|zones)\b", re.IGNORECASE)
_AVERAGE = re.compile(r"(grand |sub-?)?average\b.*", re.IGNORECASE)
_MOST_ROWS_LISTED = 30


class RowKind(Enum):
    FIGURES = auto()
    """An area's figures, or those of a zone that has no area on the row."""
    SUBTOTAL = auto()
    """Labelled as the sum of a zone that it names."""
    TOTAL = auto()
    """Labelled as a sum, with no zone. It may be that of the zone above it, or of all zones."""
    GRAND_TOTAL = auto()
    DOUBTFUL = auto()
    """Perhaps a sum: it has no label at all, or an area such as "Total requests"."""


class YearCell(NamedTuple):
    year: str
    text: str
    """The figure, with its unit unless that is MW."""
    place: str


@dataclass
class TotalsRow:
    """A row that has figures."""

    number: int
    kind: RowKind
    zone_text: str
    """The zone as it was written, on this row or above it."""
    zone_place: str
    area: str
    cells: list[YearCell]
    is_zone_from_above: bool = False

    @property
    def zone(self) -> str:
        """The zone's standard name. A name that is no zone is kept, to be refused with the rest of the submission."""
        return find_zone_containing(self.zone_text) or self.zone_text


def read_rows(layout: TotalsLayout, reader: ReadContext) -> list[TotalsRow]:
    """Each row that has figures. Where a zone is written once for a group of areas, each of them is given it."""
    sheet = layout.sheet
    unit = unit_of_sheet(layout)
    faults = Faults()
    rows: list[TotalsRow] = []
    rows_without_figures = []
    rows_given_a_zone = []
    above: TotalsRow | None = None  # the last row that named a zone, while its group is open

    for number, texts in layout.body.items():
        row = _read_row(layout, number, unit)
        if _AVERAGE.fullmatch(row.zone_text):
            message = "The row was taken for a total, and left out."
            reader.tell("skipped_rows", sheet.place(number), message, "None needed.", "note")
            continue

        zone_elsewhere = any(find_zone_containing(texts[column]) for column in layout.other_columns)
        if row.zone_text:
            above = row
        elif above and row.kind is not RowKind.GRAND_TOTAL and not zone_elsewhere:
            row.zone_text = above.zone_text
            row.zone_place = above.zone_place
            row.is_zone_from_above = True
            if row.kind is RowKind.FIGURES and row.cells:
                rows_given_a_zone.append(row)
        elif row.kind is RowKind.FIGURES and row.cells:
            faults.append(_no_zone(layout, row))

        # A sum under a zone's areas ends their group, but one over them begins it.
        is_under_its_areas = bool(rows) and rows[-1].zone == row.zone
        if row.kind is RowKind.GRAND_TOTAL or (row.kind in (RowKind.SUBTOTAL, RowKind.TOTAL) and is_under_its_areas):
            above = None

        if row.cells:
            rows.append(row)
        elif row.kind is not RowKind.FIGURES or row.area or texts[layout.zone_column]:
            label = next(text for text in (row.area, texts[layout.zone_column], *texts) if text)
            rows_without_figures.append(f"{number} ({quote(label, 30)})")

    if _repeats_zones(layout):  # then a blank is an oversight, and says nothing of the row above
        faults += [_no_zone(layout, row) for row in rows_given_a_zone]
    faults.raise_any()

    _tell_zones_given(layout, rows_given_a_zone, reader)
    _tell_units(layout, rows, reader)
    if rows_without_figures:
        message = f"These rows have no figures: {listing(rows_without_figures, _MOST_ROWS_LISTED)}."
        reader.tell("skipped_rows", sheet.name, message, "None needed.", "note")
    return rows


def _read_row(layout: TotalsLayout, number: int, unit_of_table: str) -> TotalsRow:
    """A row by itself. Its zone is empty if it names none."""
    texts = layout.body[number]
    other_texts = [texts[column] for column in layout.other_columns]
    zone_text = texts[layout.zone_column]
    area = _area(layout, texts)
    if not zone_text and not area:  # Total may be written in the margin
        zone_text = next(filter(_SUM_WORD.search, other_texts), "")
    kind, zone_text = _kind_and_zone(zone_text, area)

    unit_of_row = "" if layout.unit_column is None else power_unit_spelled(texts[layout.unit_column].strip("()"))
    cells = []
    for column, text in layout.figures(texts).items():
        unit = layout.unit_of_heading(column) or unit_of_row or unit_of_table
        _, typed_unit = split_unit(text)
        with_unit = text if typed_unit or unit == "MW" else f"{text} {unit}"
        cells.append(YearCell(layout.years[column], with_unit, cell_name(layout.sheet, number, column)))
    return TotalsRow(number, kind, zone_text, cell_name(layout.sheet, number, layout.zone_column), area, cells)


def _area(layout: TotalsLayout, texts: list[str]) -> str:
    area = "" if layout.area_column is None else texts[layout.area_column]
    return "" if is_blank_name(area) else area


def _kind_and_zone(zone_text: str, area: str) -> tuple[RowKind, str]:
    """What a row's two labels make it, and the zone that they name, if any."""
    if _ALL_ZONES.fullmatch(zone_text):
        # With an area of its own it is no sum, and its zone will be refused.
        return (RowKind.FIGURES, zone_text) if area and not _is_sum_label(area) else (RowKind.GRAND_TOTAL, "")

    if _SUM_WORD.search(zone_text):
        zone_in_label = _without_sum_words(zone_text) or _without_sum_words(area)
        if find_zone_containing(zone_in_label):
            return RowKind.SUBTOTAL, zone_in_label
        return (RowKind.GRAND_TOTAL if _OF_ALL_ZONES.search(zone_text) else RowKind.TOTAL), ""

    # Beside a zone, RTO may be the name of its region.
    if _is_sum_label(area) and not (zone_text and _ALL_ZONES.fullmatch(area)):
        rest = _without_sum_words(area)
        if _OF_ALL_ZONES.search(area) and not rest:
            return RowKind.GRAND_TOTAL, ""
        if not rest:
            return (RowKind.SUBTOTAL if zone_text else RowKind.TOTAL), zone_text
        zone_named = find_zone_containing(rest)
        if zone_named and zone_text and zone_named == find_zone_containing(zone_text):
            return RowKind.SUBTOTAL, zone_text
        # With the zone's cell blank, "PE Total" could be that of PECO, or of the area PE in the zone above.
        return (RowKind.TOTAL if zone_named and not zone_text else RowKind.DOUBTFUL), zone_text

    # PJM names a zone's main area after the zone, but "DOM Zone" speaks of the whole.
    if re.search(r"(?i)\bzon(e|al)\b", area) and find_zone_containing(zone_text):
        rest = _without_sum_words(area)
        if not rest or find_zone_containing(rest) == find_zone_containing(zone_text):
            return RowKind.DOUBTFUL, zone_text

    return (RowKind.FIGURES if zone_text or area else RowKind.DOUBTFUL), zone_text


def _is_sum_label(text: str) -> bool:
    return bool(_SUM_WORD.search(text) or _ALL_ZONES.fullmatch(text))


def _without_sum_words(label: str) -> str:
    """What is left of a label such as "Total for the DOM zone": DOM."""
    return _FILLER.sub(" ", _SUM_WORD.sub(" ", label)).strip(" -")


def _repeats_zones(layout: TotalsLayout) -> bool:
    """Whether the sheet anywhere writes a zone again for its next area."""
    labels = [(texts[layout.zone_column], _area(layout, texts)) for texts in layout.body.values()]
    zones_of_areas = [zone for zone, area in labels if area and not _is_sum_label(area)]
    return any(zone and zone == next_zone for zone, next_zone in pairwise(zones_of_areas))


def _no_zone(layout: TotalsLayout, row: TotalsRow) -> Fault:
    place = f"{layout.sheet.source.name}, {cell_name(layout.sheet, row.number, layout.zone_column)}"
    return Fault(
        place, f"The area {quote(row.area)} has no zone.", "Fill it in. An area's name does not tell its zone."
    )


def _tell_zones_given(layout: TotalsLayout, rows: list[TotalsRow], reader: ReadContext) -> None:
    if not rows:
        return
    areas = listing((f"{row.area} in {row.zone} (row {row.number})" for row in rows), _MOST_ROWS_LISTED)
    message = f"An area with no zone beside it was put in the zone above it: {areas}."
    may_be_another_zone = any(find_zone_containing(row.area) not in (None, row.zone) for row in rows)
    cure = "If one is in another zone, write that beside it."
    reader.tell("zone_from_above", layout.sheet.name, message, cure, "warning" if may_be_another_zone else "note")


def _tell_units(layout: TotalsLayout, rows: list[TotalsRow], reader: ReadContext) -> None:
    units = {power_unit_spelled(split_unit(cell.text)[1]) for row in rows for cell in row.cells} & {"kW", "GW"}
    if units:
        message = f"Figures that the sheet gives in {' and '.join(sorted(units))} were converted to MW."
        reader.tell("converted_units", layout.sheet.name, message, "If they are in MW already, correct the unit.")
