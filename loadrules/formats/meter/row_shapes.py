"""What can be told of rows as they stream by, before they are parsed: which are data, and how they are written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadrules.core import values
from loadrules.core.errors import Fault
from loadrules.core.exact import Mask
from loadrules.formats.cells.batches import Batch, Positions, may_hold, place_in, texts_of
from loadrules.formats.cells.sheet import too_many_fields
from loadrules.formats.meter.headings import Header, is_date
from loadrules.formats.meter.preamble import CUSTOMER_LABEL
from loadrules.formats.meter.readings import MOST_FAULTS
from loadrules.formats.tables import TOTAL

TOTAL_LABEL = re.compile(rf"((daily|day|weekly|week|monthly|month|annual|period) )?({TOTAL})", re.IGNORECASE)

_LINES_AT_ONCE = 256
_FIRST_CELLS_TRIED = 10
_CELLS_TRIED = 100
NUMBER_OR_CLOCK = re.compile(r"\d{1,4}|\d\d?:\d\d.*")
_CUSTOMER = re.compile(CUSTOMER_LABEL, re.IGNORECASE)


class OddRows:
    """Finds the rows of one batch that are not data under a header. They are few, and are read one by one."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._positions_by_roles: dict[tuple[tuple[str, int], ...], Positions] = {}
        self._last_positions = np.arange(len(batch))
        self._cells: dict[int, list[str]] = {}

    def next_from(self, position: int, header: Header | None) -> int:
        """The first such row at or after `position`, or the end of the batch. With no header, no row is data."""
        key = tuple(header.roles.items()) if header else ()
        if key not in self._positions_by_roles:
            is_odd = self._lacks_time(header) if header else np.ones(len(self._batch), dtype=np.bool_)
            self._positions_by_roles[key] = np.flatnonzero(is_odd)
        self._last_positions = positions = self._positions_by_roles[key]
        place = np.searchsorted(positions, position)
        return int(positions[place]) if place < len(positions) else len(self._batch)

    def cells(self, position: int) -> list[str]:
        """The cells of the row that `next_from` has just found."""
        if position not in self._cells:
            first = np.searchsorted(self._last_positions, position)
            positions = self._last_positions[first : first + _LINES_AT_ONCE]
            self._cells = dict(zip(positions.tolist(), self._batch.lines(positions), strict=True))
        return self._cells[position]

    def _lacks_time(self, header: Header) -> Mask:
        leading_role = header.leading_time_role
        column = self._batch.coded(header.roles[leading_role])
        lacks_time = column.rows_where([not _looks_like_time(text, leading_role) for text in column.texts])
        for role in ("start", "end", "time"):
            if header.has(role) and role != leading_role:
                lacks_time |= self._matches(header.roles[role], TOTAL_LABEL)
        if 0 in header.coded_columns:
            lacks_time |= self._matches(0, _CUSTOMER)
        return lacks_time

    def _matches(self, column_number: int, pattern: re.Pattern[str]) -> Mask:
        column = self._batch.coded(column_number)
        return column.rows_where([bool(pattern.fullmatch(text)) for text in column.texts])


def _looks_like_time(cell: str, role: str) -> bool:
    """Whether a cell is meant as a time. One that is badly written is still data, and is refused later."""
    if cell[:1].isdigit():
        # Under a column of dates, a bare number or clock time is a heading of the next table.
        return role != "date" or not NUMBER_OR_CLOCK.fullmatch(cell)
    return is_date(cell) or (role == "period" and is_date(cell.partition(" to ")[0]))


def has_cells(batch: Batch, column_number: int, rows: slice) -> Mask:
    """Whether each of some rows has anything in a column."""
    column = batch.coded(column_number)
    return column.rows_where([bool(text) for text in column.texts])[rows]


@dataclass
class WidthCheck:
    """Finds lines with more fields than their header, whose cells an unquoted comma has shifted.

    Empty fields at the end are allowed if every line has as many, as some programs write them.
    """

    header_width: int
    _shifted_rows: list[tuple[int, int]] = field(default_factory=list)
    """The row and width of lines that have a cell beyond the header."""
    _rows_by_width: dict[int, list[int]] = field(default_factory=dict)

    def add(self, batch: Batch, rows: slice) -> None:
        numbers = batch.rows[rows]
        widths = batch.line_widths[rows]
        for width in [len(batch.columns)] if batch.widths is None else np.unique(widths).tolist():
            listed = self._rows_by_width.setdefault(width, [])
            if width > self.header_width:
                listed += numbers[widths == width][: MOST_FAULTS - len(listed)].tolist()
        for column in range(self.header_width, len(batch.columns)):
            shifted = np.flatnonzero(has_cells(batch, column, rows))[: MOST_FAULTS - len(self._shifted_rows)]
            self._shifted_rows += zip(numbers[shifted].tolist(), widths[shifted].tolist(), strict=True)

    def faults(self, name: str, delimiter: str) -> Iterator[Fault]:
        too_wide = set(self._shifted_rows)
        for width in sorted(self._rows_by_width)[1:]:
            too_wide.update((row, width) for row in self._rows_by_width[width])
        for row, width in sorted(too_wide):
            yield too_many_fields(place_in(name, row), width, self.header_width, delimiter)


@dataclass
class DecimalEvidence:
    """Looks through all of a block's values for one that can only have a decimal point, and one that needs a comma."""

    examples: dict[str, str] = field(default_factory=dict)
    """By `point` or `comma`."""

    def add(self, cells: pa.Array) -> None:
        if cells.type != pa.string():
            return
        for mark, character in (("point", "."), ("comma", ",")):
            if mark not in self.examples and may_hold(cells, character.encode()):
                # The first few cells nearly always settle it.
                self._note_examples(cells[:_FIRST_CELLS_TRIED])
                if mark not in self.examples:
                    self._note_examples(self._telling_cells(cells, character))

    @staticmethod
    def _telling_cells(cells: pa.Array, character: str) -> pa.Array:
        """Some cells that have the character, other than as 1.070 and 1,070 do, which could be read either way."""
        with_character = cells.filter(pc.match_substring(cells, character))
        is_in_doubt = pc.match_substring_regex(with_character, r"^\s*[+-]?[1-9]\d{0,2}[.,]\d{3}\s*$")
        return with_character.filter(pc.invert(is_in_doubt))[:_CELLS_TRIED]

    def _note_examples(self, cells: pa.Array) -> None:
        for text in texts_of(cells):
            mark = values.decimal_mark([text])
            if mark:
                self.examples.setdefault(mark, text)
