"""The first pass over a meter file: find its blocks, choose those that hold readings, and say what was left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from loadrules.core.errors import BadValueError, Faults, InputError, quote
from loadrules.core.figures import listing
from loadrules.core.findings import Severity
from loadrules.core.parallel import read_ahead
from loadrules.core.values import normalize_word
from loadrules.formats.cells.batches import CellStream, place_in
from loadrules.formats.cells.read import empty_file, stream_tables
from loadrules.formats.meter.block import Block, BlockPart
from loadrules.formats.meter.block_reader import BlockReader
from loadrules.formats.meter.documents import edi_867
from loadrules.formats.meter.documents.read import read_document
from loadrules.formats.meter.headings import NO_HEADINGS, ColumnChoice, named_columns
from loadrules.formats.meter.intervals import NOT_INTERVALS
from loadrules.formats.meter.preamble import label_and_value
from loadrules.formats.meter.readings import Readings, unit_in
from loadrules.formats.meter.scanning import BlockScanner
from loadrules.formats.meter.spool import Spool
from loadrules.formats.meter.unused_columns import tell_of_unused_columns
from loadrules.formats.meter.words import Quantity, series_named_by, wanted_among, words_of
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import warn_of_rounded_ids

_MOST_WORDS_IN_A_TELLING_TITLE = 3
_USE_INTERVAL_DATA = "Use the electric meter's interval data, in kW or kWh."
_FIX_BY_QUANTITY = {
    Quantity.GENERATION: "Give it as generation, with --generation or --holds generation.",
    Quantity.RUNNING_TOTAL: "Get the use in each interval, or subtract each reading from the next.",
}


class Unusable(NamedTuple):
    """Why a block is not read. That is a refusal if its file has nothing else, and otherwise a finding."""

    problem: BadValueError
    severity: Severity = "warning"


@dataclass
class Intake:
    """Takes files into a spool."""

    spool: Spool
    holds: str
    block_readers: dict[Block, BlockReader] = field(default_factory=dict)
    faults: Faults = field(default_factory=Faults)
    edi_files: list[Source] = field(default_factory=list)
    """These wait to be read together, because a later one may cancel an earlier."""

    def take_source(self, source: Source, reader: ReadContext) -> None:
        """Take in a file or an archive. What is wrong with it goes to `faults`."""
        with self.faults.gathering(source.name):
            for file in unpack(source):
                with self.faults.gathering(file.name):
                    self._take_file(file, reader)

    def _take_file(self, file: Source, reader: ReadContext) -> None:
        if edi_867.recognizes(file):
            self.edi_files.append(file)
            return
        document = read_document(file, reader, self.holds)
        if document is not None:
            for readings in document:
                self._take_readings(readings, reader)
        elif not self.take_tables(file, stream_tables(file, reader), reader):
            cause = "No header with a time column and a value column was found, with rows under it."
            fix = "Head them interval_end and kwh, or name them: --column time=HEADING --column value=HEADING."
            raise InputError.at(file.name, cause, fix)

    def take_edi_files(self, reader: ReadContext) -> None:
        """Call it after the last source."""
        with self.faults.gathering():
            for readings in edi_867.read_together(self.edi_files, reader):
                self._take_readings(readings, reader)

    def _take_readings(self, readings: Readings, reader: ReadContext) -> None:
        locations = reader.locations.setdefault(readings.name, set())
        for location, frame in readings.frame.groupby("location", observed=True):
            owner = object()
            size = int(frame.memory_usage().sum())
            self.spool.add_unplaced(owner, replace(readings, frame=frame), len(frame), size)
            self.spool.place(owner, str(location))
            locations.add(str(location))

    def take_tables(self, file: Source, streams: Sequence[CellStream], reader: ReadContext) -> bool:
        """Take in the tables of one file. Returns whether any of them has a header with rows under it."""
        choice = ColumnChoice(named_columns(reader.meter_options), self.holds)
        scanners = [BlockScanner(stream, choice, self.spool) for stream in streams]
        found = [scanner.scan(read_ahead(stream.batches)) for scanner, stream in zip(scanners, streams, strict=True)]
        if all(scanner.is_empty for scanner in scanners):
            raise empty_file(file)
        if not any(found):
            return False

        for stream, scanner, blocks in zip(streams, scanners, found, strict=True):
            _tell_of_other_rows(stream.name, scanner, blocks, reader)
        usable = self._usable([block for blocks in found for block in blocks], reader)
        self._name_locations([block_reader.block for block_reader in usable], reader)
        for block_reader in usable:
            tell_of_unused_columns(block_reader.block, reader)
            _tell_of_doubts(block_reader, reader)
            self.block_readers[block_reader.block] = block_reader
        return True

    def _usable(self, blocks: list[Block], reader: ReadContext) -> list[BlockReader]:
        """A reader for each block that holds the readings that are wanted."""
        usable = []
        left_out = []
        for block in blocks:
            # What is said about a block's dates matters only if it is read.
            own_reader = replace(reader, findings=[])
            block_reader = BlockReader(block, own_reader, self.holds)
            unusable = self._why_unusable(block_reader, blocks)
            if unusable:
                left_out.append((block, unusable))
            else:
                usable.append(block_reader)
                reader.findings += own_reader.findings
        if not usable:
            raise InputError(unusable.problem.at(block.name) for block, unusable in left_out)
        for block, (problem, severity) in left_out:
            place = place_in(block.name, max(block.header_row, 1))
            message = f"The table that starts here was left out. {problem.cause}"
            reader.tell("unused_table", place, message, "None needed, unless it holds the load.", severity)
        return usable

    def _why_unusable(self, block_reader: BlockReader, blocks_of_file: list[Block]) -> Unusable | None:
        block = block_reader.block
        header = block.header
        has_other_blocks = len(blocks_of_file) > 1
        if header is NO_HEADINGS and any(other.name == block.name and other is not block for other in blocks_of_file):
            return Unusable(BadValueError("It has no header.", "Add one."))

        long_times = block_reader.long_times
        # Times that are all at midnight might be one hour of each day, unless the file has other readings too.
        if long_times and long_times.has_only_dates and (has_other_blocks or long_times.leading_role == "date"):
            return Unusable(BadValueError("It has dates but no times of day.", NOT_INTERVALS), "note")

        problem = block_reader.filters.why_no_row_is_wanted() or _wrong_heading(block) or _wrong_preamble(block)
        problem = problem or self._wrong_sheet(block_reader, blocks_of_file)
        return Unusable(problem) if problem else None

    def _wrong_sheet(self, block_reader: BlockReader, blocks_of_file: list[Block]) -> BadValueError | None:
        """A sheet whose name says that it holds something else, such as `Forecast`."""
        block = block_reader.block
        if block_reader.is_received_sheet and self.holds != "generation":
            return None
        quantity = _quantity_of_sheet(block.title)
        wanted = wanted_among([_quantity_of_sheet(other.title) for other in blocks_of_file], self.holds)
        if quantity in wanted or (block.header.values.is_named and len(blocks_of_file) == 1):
            return None
        cause = f"The name of the sheet says that it holds {quantity.value}."
        return BadValueError(cause, "If it holds the readings that are wanted, rename it.")

    def _name_locations(self, blocks: list[Block], reader: ReadContext) -> None:
        """Tell the spool whose rows it has, where no column of theirs says."""
        # A download is known by its file's name, unless it turns out to hold several accounts.
        has_several_accounts = len({block.preamble.account for block in blocks} - {""}) > 1
        for block in blocks:
            locations = reader.locations.setdefault(block.name, set())
            if block.location_role:
                locations.update(map(block.id_in, block.texts(block.location_role)))
            elif block.has_column_for_each_location:
                for column in block.header.value_columns:
                    location = block.header.values.owners[column]
                    self.spool.place(BlockPart(block, column), location)
                    locations.add(location)
            else:
                account = block.preamble.account if has_several_accounts else ""
                location = block.source.label or block.preamble.customer or account or block.source.stem
                self.spool.place(BlockPart(block), location)
                locations.add(location)
            for role in filter(block.header.has, ("location", "meter")):
                warn_of_rounded_ids(sorted(block.texts(role)), block.name, reader)


def _quantity_of_sheet(title: str) -> Quantity:
    quantity = series_named_by(title)
    is_telling = quantity != Quantity.NOT_ELECTRICITY or words_of(title) <= {"natural", "gas", "water", "usage"}
    return quantity if is_telling and len(words_of(title)) <= _MOST_WORDS_IN_A_TELLING_TITLE else Quantity.LOAD


def _wrong_heading(block: Block) -> BadValueError | None:
    quantity = block.header.values.unwanted
    if quantity is None:
        return None
    heading = block.header.headings[block.header.value_columns[0]]
    if quantity == Quantity.NOT_ELECTRICITY:
        return BadValueError(f"{quote(heading)} is not electricity.", "Use the electric meter's file.")
    fix = _FIX_BY_QUANTITY.get(quantity, _USE_INTERVAL_DATA)
    override = f'If it is the reading for each interval after all, say --column "value={heading}".'
    return BadValueError(f"No header names the load: {quote(heading)} holds {quantity.value}.", f"{fix} {override}")


def _wrong_preamble(block: Block) -> BadValueError | None:
    preamble = block.preamble
    header = block.header
    if header.has("unit") or any(unit_in(header.headings[column]) for column in header.value_columns):
        return None
    fix = "Use the electric meter's file, in kW or kWh."
    if preamble.unit and not unit_in(preamble.unit):
        return BadValueError(f"{quote(preamble.unit)} is not a unit of electric load.", fix)
    is_other_commodity = series_named_by(preamble.commodity) == Quantity.NOT_ELECTRICITY
    if is_other_commodity and "electric" not in normalize_word(preamble.commodity):
        return BadValueError(f"Its service is {quote(preamble.commodity)}, which is not electricity.", fix)
    return None


def _tell_of_other_rows(name: str, scanner: BlockScanner, blocks: list[Block], reader: ReadContext) -> None:
    if not blocks:
        reader.tell("unused_sheet", name, "It has no interval data that we can tell.", "None needed.", "note")
        return
    if scanner.skipped_rows:
        message = f"Row {listing(scanner.skipped_rows)} has no time, and was left out as a total or a title."
        reader.tell("skipped_rows", name, message, "None needed.", "note")
    if scanner.headerless_rows:
        message = f"Row {listing(scanner.headerless_rows)} has a date and a number but no header, and was left out."
        reader.tell("headerless_rows", name, message, "If it is a reading, move it under the header.")
    customers_with_data = {block.preamble.customer for block in blocks}
    for row, cells in scanner.customers:
        _, customer = label_and_value(cells)
        if customer not in customers_with_data:
            message = f"Customer {customer} has no interval data."
            reader.tell("no_data", place_in(name, row), message, "Ask the utility for it.")


def _tell_of_doubts(block_reader: BlockReader, reader: ReadContext) -> None:
    """Things in a block that could change its readings, and were not acted on."""
    block = block_reader.block
    preamble = block.preamble
    unknown_codes = sorted(set(block_reader.filters.codes_not_understood()))
    if unknown_codes:
        message = f"These quality codes were not understood, and their readings were used: {listing(unknown_codes)}."
        reader.tell("quality_codes", block.name, message, "Ask the utility whether those readings were metered.")
    if preamble.multiplier and not re.fullmatch(r"1(\.0*)?", preamble.multiplier):
        message = f"It gives a meter multiplier of {quote(preamble.multiplier)}, which was not applied."
        reader.tell("multiplier", block.name, message, "If the values do not include it, multiply them in the file.")

    unit_above = unit_in(preamble.unit)
    unit_of_heading = unit_in(block.header.headings[block.header.value_columns[0]])
    if unit_above and unit_of_heading and unit_above != unit_of_heading:
        message = f"A line above the header gives the unit as {preamble.unit}. The heading's own unit was used."
        reader.tell("two_units", block.name, message, "Correct whichever is wrong.")
