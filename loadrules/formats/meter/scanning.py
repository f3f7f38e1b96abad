"""Cuts a stream of cells into blocks, each a header and its rows of data, and puts those rows in the spool.

Every row is one of three things. It is data if it has a time where the header above it says that one should be.
Otherwise it is a new header, or else a title, a total or a footnote.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa

from loadrules.core import times
from loadrules.core.errors import BadValueError
from loadrules.core.values import squeeze
from loadrules.formats.cells.batches import Batch, CellStream, Codes, place_in
from loadrules.formats.meter.block import ROW, Block, BlockPart, Vocabulary
from loadrules.formats.meter.headings import NO_HEADINGS, TIME_ROLES, ColumnChoice, Header, is_date, read_header
from loadrules.formats.meter.preamble import Preamble, StatedFact, label_and_value, names_customer, statements_in
from loadrules.formats.meter.readings import MOST_FAULTS, UNITS, unit_in
from loadrules.formats.meter.row_shapes import NUMBER_OR_CLOCK, TOTAL_LABEL, OddRows, WidthCheck, has_cells
from loadrules.formats.meter.spool import LOCATION, Spool

MOST_ROWS_ABOVE_HEADER = 20_000

_MENTIONS_TIME = re.compile(r"(?i)date|time|interval|start|end|hour|day|_dt|from|begin|\b(h[ebr]|to)\b")
_STARTS_AS_NUMBER = re.compile(r"[-+.]?\d")
_NUMBER = re.compile(r"[-+]?[\d.,]+")
_CLOCK_TIME = re.compile(r"\d:\d\d")
_STATISTIC = re.compile(r"(?i)(max(imum)?|min(imum)?|peak|avg|mean|median|count)( (demand|load|usage|[km]wh?))*\W*")
"""In place of a time, it labels a row that sums up the others. In another column, it may be a site or a rate."""
_MOST_UNLABELLED_TOTALS = 3
"""Under a table may stand its sum, mean and peak. More rows than that with nothing for a time are readings."""


class OtherRow(NamedTuple):
    """A row that is not data."""

    row: int
    cells: list[str]


class BlockScanner:
    """Reads one table. Afterwards, its attributes say what was found."""

    def __init__(self, stream: CellStream, choice: ColumnChoice, spool: Spool) -> None:
        self.name = stream.name
        self.is_empty = True
        self.blocks: list[Block] = []
        """Those that have any rows, or any faults."""
        self.empty_blocks: list[Block] = []
        self.skipped_rows: list[int] = []
        """Rows that have a value but no time, and were taken for totals or titles."""
        self.headerless_rows: list[int] = []
        """Rows that look like data, and have no header above them."""
        self.interruptions: list[OtherRow] = []
        """Lines of text between two rows of data, which may mean that the rows after them are something else."""
        self.customers: list[OtherRow] = []
        self.statements: dict[StatedFact, int] = {}
        """All that the lines say, each with the row that first says it."""
        self.footnotes: list[tuple[str, StatedFact]] = []
        """What is said with no header or data after it, and where."""
        self._stream = stream
        self._choice = choice
        self._spool = spool
        self._blocks: dict[tuple[tuple[str, ...], Preamble], Block] = {}
        self._block: Block | None = None
        self._header_row = 0
        self._preamble = Preamble()
        self._lines: list[OtherRow] = []
        """Those since the last row of data or header. What they are depends on what comes next."""
        self._rows_without_header = 0
        self._numbers: dict[Block, Codes] = {}

    def scan(self, batches: Iterator[Batch]) -> None:
        for batch in batches:
            self._scan_batch(batch)
            has_given_up = self._rows_without_header > MOST_ROWS_ABOVE_HEADER and not self._blocks
            if has_given_up or (self._block and len(self._block.faults) >= MOST_FAULTS):
                break
        for row, cells in self._lines:
            self.footnotes += [(place_in(self.name, row), statement) for statement in statements_in(cells)]
        self._settle_lines(next_is="end")
        for block in self._blocks.values():
            (self.blocks if block.row_count or block.faults else self.empty_blocks).append(block)

    def _scan_batch(self, batch: Batch) -> None:
        odd_rows = OddRows(batch)
        position = 0
        while position < len(batch) and self._rows_without_header <= MOST_ROWS_ABOVE_HEADER:
            next_odd = odd_rows.next_from(position, self._block.header if self._block else None)
            if next_odd > position:
                self._take_data(batch, position, next_odd)
                position = next_odd
            else:
                self._take_odd_row(OtherRow(int(batch.rows[position]), odd_rows.cells(position)), batch, position)
                position += 1

    def _take_odd_row(self, line: OtherRow, batch: Batch, position: int) -> None:
        """Deal with a row that is not data under the present header, or that has no header above it."""
        if not any(line.cells):
            return
        is_first_line = self.is_empty
        self.is_empty = False
        width = int(batch.widths[position]) if batch.widths is not None else len(batch.columns)
        if is_first_line and _is_time_and_value(line.cells):
            self._open(NO_HEADINGS, 0, width=max(width, 2))
            self._take_data(batch, position, position + 1)
            return

        header = self._header_in(line) or self._header_with_units(line)
        if header:
            self._open(header, line.row, width)
        elif names_customer(line.cells):
            self._settle_lines(next_is="header")
            self._block = None
            self.customers.append(line)
            self._lines.append(line)
        else:
            self._lines.append(line)
            if not self._blocks and not self.customers:
                self._rows_without_header += 1
            if len(self._lines) > MOST_ROWS_ABOVE_HEADER:  # too many to be titles, and too many to keep
                self._settle_lines(next_is="data")

    def _header_in(self, line: OtherRow) -> Header | None:
        if not self._choice.named and not _MENTIONS_TIME.search(" ".join(line.cells)):
            return None
        labels_above = frozenset(label_and_value(customer.cells)[0] for customer in self.customers[-1:])
        return read_header(line.cells, self._choice, labels_above)

    def _header_with_units(self, line: OtherRow) -> Header | None:
        """The present header with a unit added to its headings, if `line` is a row of units just under it."""
        if self._block is None or line.row != self._header_row + 1:
            return None
        header = self._block.header
        headings = list(header.headings)
        cells = dict(enumerate(line.cells[: len(headings)]))
        units = {column: cell for column, cell in cells.items() if column not in header.coded_columns and cell}
        has_unit = any(squeeze(cell) in UNITS for cell in units.values())
        # `Units, kWh` is a fact about the whole table, wherever its two cells happen to stand.
        is_a_fact = any(statement.label for statement in statements_in(line.cells))
        if not has_unit or is_a_fact or header.slots:
            return None
        for column, unit in units.items():
            if not unit_in(headings[column]):
                headings[column] = f"{headings[column]} ({unit.strip('()[]')})"
        return self._header_in(OtherRow(line.row, headings))

    def _open(self, header: Header, row: int, width: int) -> None:
        self._header_row = row
        self._preamble = self._preamble.after([line.cells for line in self._lines], row)
        line_above = self._lines[-1].cells if self._lines else []
        last_texts = [cell for cell in line_above if cell]
        has_caption = len(last_texts) == 1 and not statements_in(last_texts)
        self._settle_lines(next_is="header")
        self._block = self._block_under(header, row, width)
        if has_caption:
            self._block.captions += last_texts

    def _block_under(self, header: Header, row: int, width: int) -> Block:
        """The block that has this header and the present preamble."""
        key = (header.headings, self._preamble)
        if key not in self._blocks:
            stream = self._stream
            self._blocks[key] = Block(
                source=stream.source,
                title=stream.title,
                name=stream.name,
                delimiter=stream.delimiter,
                header=header,
                header_row=row,
                preamble=self._preamble,
                widths=WidthCheck(width),
                vocabularies={column: Vocabulary() for column in header.coded_columns},
            )
        return self._blocks[key]

    def _settle_lines(self, next_is: Literal["data", "header", "end"]) -> None:
        """Decide about the lines since the last data, now that `data`, a `header` or the `end` has come.

        A line with a value and no time is a fault among the data. After the data it may be a total or a title.
        """
        lines = self._lines
        self._lines = []
        statements = []
        others = []
        for line in lines:
            said = statements_in(line.cells)
            for statement in said:
                self.statements.setdefault(statement, line.row)
            statements += said
            if not said or (self._block and _is_meant_as_reading(line.cells, self._block.header)):
                others.append(line)

        block = self._block
        if block is None:
            self.headerless_rows += [line.row for line in lines if _looks_like_data(line.cells)]
            return
        self._settle_values_without_times(block, others, next_is)
        if next_is == "data":
            if block.row_count:
                self.interruptions += [line for line in lines if _is_text(line.cells)]
            self._preamble = self._preamble.updated(statements)
            if self._preamble != block.preamble:
                self._block = self._block_under(block.header, lines[-1].row, block.widths.header_width)

    def _settle_values_without_times(self, block: Block, lines: list[OtherRow], next_is: str) -> None:
        header = block.header
        time_column = header.roles[header.leading_time_role]
        padded = [OtherRow(row, cells + [""] * len(header.headings)) for row, cells in lines]
        with_values = [line for line in padded if _has_value(line.cells, header, _STARTS_AS_NUMBER.match)]
        unlabelled = {row for row, cells in with_values if not cells[time_column] and not _is_total(cells)}
        for row, cells in with_values:
            if row in unlabelled:
                may_be_left_out = next_is != "data" and len(unlabelled) <= _MOST_UNLABELLED_TOTALS
            else:
                may_be_left_out = next_is == "header"
            is_statistic = _STATISTIC.fullmatch(cells[time_column])
            if _is_total(cells) or is_statistic or (may_be_left_out and not _is_meant_as_reading(cells, header)):
                self.skipped_rows.append(row)
            else:
                place = place_in(block.name, row, header.headings[time_column])
                block.faults.append(_not_a_time(cells[time_column], header.leading_time_role).at(place))

    def _take_data(self, batch: Batch, start: int, stop: int) -> None:
        if self._lines:
            self._settle_lines(next_is="data")
        block = self._block
        assert block
        rows = slice(start, stop)
        block.row_count += stop - start
        if block.delimiter:
            block.widths.add(batch, rows)
        block.unheaded_columns.update(_unheaded_columns(block, batch, rows))

        columns = {ROW: batch.rows[rows].astype(np.int32)}
        for column, vocabulary in block.vocabularies.items():
            columns[str(column)] = vocabulary.encode(batch.coded(column), rows)
        values = {}
        for column in block.header.value_columns:
            values[str(column)] = batch.figures(column)[rows]
            block.decimals.add(values[str(column)])
        self._spool_rows(block, columns, values)

    def _spool_rows(self, block: Block, columns: dict[str, Codes], values: dict[str, pa.Array]) -> None:
        if block.location_role:
            column = block.header.roles[block.location_role]
            columns[LOCATION] = self._location_numbers(block, column).take(columns.pop(str(column)))
            self._spool.add_rows(BlockPart(block), pa.table(columns | values), len(values))
        elif block.has_column_for_each_location:
            for name, cells in values.items():
                table = pa.table(columns | {name: cells})
                self._spool.add_unplaced(BlockPart(block, int(name)), table, len(table), table.nbytes)
        else:
            table = pa.table(columns | values)
            self._spool.add_unplaced(BlockPart(block), table, len(table) * len(values), table.nbytes)

    def _location_numbers(self, block: Block, column: int) -> Codes:
        """The spool's number for each text in the vocabulary of a block's locations."""
        known = self._numbers.get(block, np.zeros(0, dtype=np.int32))
        vocabulary = block.vocabularies[column]
        # The new texts are the last. Counting from the end spares a walk over all the others in every batch.
        newest_first = list(islice(reversed(vocabulary), len(vocabulary) - len(known)))
        new_numbers = [self._spool.number_of(block.id_in(text)) for text in reversed(newest_first)]
        self._numbers[block] = np.append(known, np.array(new_numbers, dtype=np.int32))
        return self._numbers[block]


def _is_time_and_value(cells: list[str]) -> bool:
    is_time = is_date(cells[0]) or bool(re.fullmatch(r"\d{10}", cells[0]))
    return is_time and len(cells) >= 2 and not any(cells[2:])


def _is_total(cells: list[str]) -> bool:
    return any(map(TOTAL_LABEL.fullmatch, cells))


def _is_text(cells: list[str]) -> bool:
    return not _is_total(cells) and any(character.isalpha() for cell in cells for character in cell)


def _has_value(cells: list[str], header: Header, is_value: Callable[[str], object]) -> bool:
    return any(is_value(cells[column]) for column in header.value_columns if column < len(cells))


def _is_meant_as_reading(cells: list[str], header: Header) -> bool:
    """Whether a line has a number for its value and a part of a time, as no title or total has."""
    if not _has_value(cells, header, _NUMBER.fullmatch):
        return False
    cells = cells + [""] * len(header.headings)
    leading, *others = [cells[header.roles[role]] for role in TIME_ROLES if header.has(role)]
    return bool(_CLOCK_TIME.search(leading)) or any(map(NUMBER_OR_CLOCK.fullmatch, others))


def _looks_like_data(cells: list[str]) -> bool:
    """A date or time and a number, with no label before them."""
    numbers = [cell for cell in cells if re.fullmatch(r"-?[\d.,]+", cell)]
    return bool(numbers) and any(map(is_date, cells)) and not re.search(r"(?i)date|period|bill|:$", cells[0])


def _unheaded_columns(block: Block, batch: Batch, rows: slice) -> Iterator[int]:
    headings = block.header.headings
    for number in range(len(batch.columns)):
        is_unheaded = number >= len(headings) or not headings[number]
        if is_unheaded and number not in block.unheaded_columns and has_cells(batch, number, rows).any():
            yield number


def _not_a_time(cell: str, role: str) -> BadValueError:
    """Why a cell is not a date or a time."""
    if cell:
        try:
            times.written_stamp(cell)
        except BadValueError as error:
            return error
    if role == "date":
        return BadValueError("The row has a value, but no date.", "Fill in the date on every row, or delete the row.")
    return BadValueError("The row has a value, but no time.", "Fill in its time, or delete the row.")
