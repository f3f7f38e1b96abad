"""Leaves the subtotals and grand totals out of a sheet of large-load totals, having checked each against its rows."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from loadrules.core import units, values
from loadrules.core.errors import BadValueError, Fault, Faults, quote
from loadrules.core.figures import show
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.totals_rows import RowKind, TotalsRow
from loadrules.grid.zones import find_zone

_FINEST_PLACES = 6
"""Beyond so many decimals, a difference comes from the spreadsheet's floating point."""


class _RoundedFigure(NamedTuple):
    mw: Fraction
    rounding_mw: Fraction
    """Half of its last decimal place: the most by which rounding can have changed it."""


def without_sums(sheet: Sheet, rows: list[TotalsRow], reader: ReadContext) -> list[TotalsRow]:
    """The rows that count. A row that may or may not be a sum is refused."""
    return _SumChecker(sheet, reader).rows_that_count(rows)


class _SumChecker:
    def __init__(self, sheet: Sheet, reader: ReadContext) -> None:
        self.sheet = sheet
        self.reader = reader
        self.decimal = reader.dialect(sheet.name).decimal
        self.faults = Faults()

    def rows_that_count(self, rows: list[TotalsRow]) -> list[TotalsRow]:
        zones_with_areas = {row.zone for row in rows if row.kind is RowKind.FIGURES and row.area}
        counted = []
        sums = []
        for row in rows:
            if row.kind is not RowKind.FIGURES:
                sums.append(row)
            elif not row.area and row.zone in zones_with_areas:
                sums.append(replace(row, kind=RowKind.DOUBTFUL))
            else:
                counted.append(row)
        self._refuse_unreadable(counted)

        lone_totals = [row for row in sums if self._stands_for_its_zone(row, counted)]
        self._refuse_unreadable(lone_totals)
        for row in lone_totals:
            message = f"The row is labelled as a total, but {row.zone} has no other figures, so it was counted."
            cure = "If it should not count, delete it."
            self.reader.tell("total_counted", self.sheet.place(row.number), message, cure)
            sums.remove(row)
            counted.append(replace(row, area=""))

        for row in sums:
            self._check(row, counted)
        self.faults.raise_any()
        self._warn_of_areas_like_subtotals(counted)
        return sorted(counted, key=lambda row: row.number)

    def _refuse_unreadable(self, rows: list[TotalsRow]) -> None:
        """No sum can be checked against a figure that cannot be read."""
        for row in rows:
            for cell in row.cells:
                with self.faults.gathering(f"{self.sheet.source.name}, {cell.place}"):
                    self._read(cell.text)
        self.faults.raise_any()

    def _stands_for_its_zone(self, row: TotalsRow, counted: list[TotalsRow]) -> bool:
        """Whether a row labelled as a zone's total is all that the zone has, so that leaving it out would lose load."""
        is_labelled = row.kind is RowKind.SUBTOTAL or (row.kind is RowKind.DOUBTFUL and bool(row.area))
        if not is_labelled or not row.zone or any(other.zone == row.zone for other in counted):
            return False
        # A company may share a name with a zone, as FE does with ATSI, and this may be its total over several.
        is_sum_of_others = len(counted) > 1 and not self._difference(row, counted)
        return not is_sum_of_others

    def _check(self, row: TotalsRow, counted: list[TotalsRow]) -> None:
        place = self.sheet.place(row.number)
        rows_of_zone = [part for part in counted if part.zone == row.zone]
        parts_by_meaning = {}
        if rows_of_zone:
            parts_by_meaning[f"the rows of {row.zone}"] = rows_of_zone
        if not rows_of_zone or row.is_zone_from_above:
            parts_by_meaning["all zones"] = counted

        differences = {meaning: self._difference(row, parts) for meaning, parts in parts_by_meaning.items()}
        for meaning, difference in differences.items():
            if not difference:
                message = f"The row is the total of {meaning}, and was left out."
                self.reader.tell("skipped_rows", place, message, "None needed.", "note")
                return

        mismatch = " or of ".join(f"{meaning} ({difference})" for meaning, difference in differences.items())
        if row.kind is not RowKind.DOUBTFUL:
            message = f"The row was taken for a total and left out, but it is not the sum of {mismatch}."
            self.reader.tell("total_differs", place, message, "Correct the total, or the rows that it adds up.")
            return
        label = f"{quote(row.area)} may mean a total" if row.area else "It names no area, as a total would"
        if not row.area and (row.is_zone_from_above or not row.zone):
            label = "It names no zone or area, as a total would"
        fix = "If it is load of its own, give it a zone and an area's name. If it is a total, label it Total."
        self.faults.append(Fault(place, f"{label}, but it is not the sum of {mismatch}.", fix))

    def _difference(self, row: TotalsRow, parts: list[TotalsRow]) -> str:
        """The first year in which a row is not the sum of `parts` within rounding, in words. Empty if none is."""
        stated_texts = {cell.year: cell.text for cell in row.cells}
        figures_by_year: dict[str, list[_RoundedFigure]] = {year: [] for year in stated_texts}
        for part in parts:
            for cell in part.cells:
                figures_by_year.setdefault(cell.year, []).append(self._read(cell.text))

        for year, figures in sorted(figures_by_year.items()):
            # A labelled total may leave a year out. Any other row must show that it is one in every year.
            if year not in stated_texts and row.kind is not RowKind.DOUBTFUL:
                continue
            try:
                stated = self._read(stated_texts.get(year, "0"))
            except BadValueError:
                return f"in {year} it has {quote(stated_texts[year])}"
            sum_mw = sum((figure.mw for figure in figures), Fraction(0))
            # A sheet drops trailing zeros, so 18 beside 955.2 was rounded to one decimal too.
            roundings = [figure.rounding_mw for figure in figures if figure.mw]
            allowed_mw = stated.rounding_mw + len(roundings) * min(roundings, default=0)
            if abs(stated.mw - sum_mw) > allowed_mw:
                return f"in {year} it has {show(stated.mw)} MW, and they come to {show(sum_mw)} MW"
        return ""

    def _warn_of_areas_like_subtotals(self, counted: list[TotalsRow]) -> None:
        """PJM names a zone's main area after the zone, as in DOM and DOM, but a submitter may label a subtotal so."""
        for row in counted:
            if find_zone(row.area) != row.zone:
                continue
            others = [other for other in counted if other.zone == row.zone and other is not row]
            has_load = any(self._read(cell.text).mw for cell in row.cells)
            if len(others) > 1 and has_load and not self._difference(replace(row, kind=RowKind.DOUBTFUL), others):
                message = f"{quote(row.area)} was counted as an area, although it is the sum of the zone's other areas."
                cure = "If it is their subtotal, label it Total, so that it is not counted twice."
                self.reader.tell("area_like_total", self.sheet.place(row.number), message, cure)

    def _read(self, text: str) -> _RoundedFigure:
        mw = units.quantity(text, "MW", self.decimal)
        figure, unit = values.split_unit(text)
        number = values.number(figure, self.decimal)
        places = next((n for n in range(_FINEST_PLACES) if (number * 10**n).denominator == 1), _FINEST_PLACES)
        mw_in_one_unit = units.quantity(f"1 {unit}".strip(), "MW")
        return _RoundedFigure(mw, mw_in_one_unit / 10**places / 2)
