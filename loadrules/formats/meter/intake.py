"""The first pass over a meter file: find its blocks, choose those that hold readings, and say what was left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from loadrules.core import times
from loadrules.core.errors import BadValueError, Faults, InputError, quote
from loadrules.core.figures import listing
from loadrules.core.findings import Severity
from loadrules.core.parallel import read_ahead
from loadrules.core.values import normalize_word
from loadrules.formats.cells.batches import CellStream, place_in
from loadrules.formats.cells.read import empty_file, stream_tables
from loadrules.formats.meter import sections
from loadrules.formats.meter.block import Block, BlockPart
from loadrules.formats.meter.block_reader import BlockReader
from loadrules.formats.meter.documents import x12
from loadrules.formats.meter.documents.read import read_document
from loadrules.formats.meter.headings import NO_HEADINGS, column_choice
from loadrules.formats.meter.intervals import NOT_INTERVALS
from loadrules.formats.meter.omissions import tell_of_omissions
from loadrules.formats.meter.readings import UNITS, Readings, unit_in
from loadrules.formats.meter.scanning import BlockScanner
from loadrules.formats.meter.serial_dates import count_serials_from_1900
from loadrules.formats.meter.site_names import tell_of_joined_sites
from loadrules.formats.meter.spool import Spool
from loadrules.formats.meter.unused_columns import tell_of_unused_columns
from loadrules.formats.meter.words import Quantity, has_proper_name, quantity_of, series_named_by
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import warn_of_rounded_ids
from loadrules.grid.clock import time_zone

_OTHER_UNIT = re.compile(r"(?i)m3|m³|cubic .*|dth|(mm)?btu|[mg]j|gal|lit(er|re)s?")
"""Units of other things than electricity, beyond those that would be known in a heading."""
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
class MeterIntake:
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
        if x12.is_x12(file):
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
        if not self.edi_files:
            return
        from loadrules.formats.meter.documents import edi_867  # here, so that a run without EDI starts sooner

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
        choice = column_choice(reader.meter_options, self.holds)
        if not file.label:  # with one, every column that is read would be added to that location
            choice = choice._replace(registered=reader.registered_locations)
        scanners = [BlockScanner(stream, choice, self.spool) for stream in streams]
        for scanner, stream in zip(scanners, streams, strict=True):
            scanner.scan(read_ahead(stream.batches))
        if all(scanner.is_empty for scanner in scanners):
            raise empty_file(file)
        blocks = [block for scanner in scanners for block in scanner.blocks]
        if not blocks:
            return False

        count_serials_from_1900(file, blocks, reader)
        tell_of_omissions(scanners, reader)
        sections.set_directions(blocks, reader)
        usable = self._usable(blocks, reader)
        blocks = [block_reader.block for block_reader in usable]
        sections.settle_exports(usable, reader)
        sections.apply_footnotes(blocks, [footnote for scanner in scanners for footnote in scanner.footnotes], reader)
        sections.name_sites_as_accounts(blocks)
        sections.tell_of_doubtful_titles(blocks, self.holds, reader)
        sections.tell_of_joined_tables(blocks, reader)
        tell_of_joined_sites(blocks, reader)
        self._name_locations(blocks, reader)
        for block_reader in usable:
            tell_of_unused_columns(block_reader.block, reader)
            _tell_of_doubts(block_reader, reader)
            self.block_readers[block_reader.block] = block_reader
        return True

    def _usable(self, blocks: list[Block], reader: ReadContext) -> list[BlockReader]:
        """A reader for each block that holds the readings that are wanted."""
        usable = []
        left_out = []
        wrongly_titled = sections.wrongly_titled(blocks, self.holds)
        for block in blocks:
            # What is said about a block's dates matters only if it is read.
            own_reader = replace(reader, findings=[])
            block_reader = BlockReader(block, own_reader, self.holds)
            unusable = self._why_unusable(block_reader, blocks)
            if not unusable and block in wrongly_titled:
                unusable = Unusable(wrongly_titled[block])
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
        headed = (other for other in blocks_of_file if other.header is not NO_HEADINGS)
        if header is NO_HEADINGS and any(other.name == block.name for other in headed):
            # One such row is a date that serves as a title.
            return Unusable(
                BadValueError("It has no header.", "Add one."), "warning" if block.row_count > 1 else "note"
            )

        long_times = block_reader.long_times
        # Times that are all at midnight might be one hour of each day, unless the file has other readings too.
        if long_times and long_times.has_only_dates and (has_other_blocks or long_times.leading_role == "date"):
            return Unusable(BadValueError("It has dates but no times of day.", NOT_INTERVALS), "note")

        problem = block_reader.filters.why_no_row_is_wanted() or _wrong_heading(block) or _wrong_preamble(block)
        return Unusable(problem) if problem else None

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


def _wrong_heading(block: Block) -> BadValueError | None:
    quantity = block.header.values.unwanted
    if quantity is None:
        return None
    heading = block.header.headings[block.header.value_columns[0]]
    if quantity == Quantity.NOT_ELECTRICITY:
        return BadValueError(f"{quote(heading)} is not electricity.", "Use the electric meter's file.")
    fix = _FIX_BY_QUANTITY.get(quantity, _USE_INTERVAL_DATA)
    override = f'If it is the reading for each interval after all, say --column "value={heading}".'
    if has_proper_name(heading):
        override += f' If it is a location, say --column "include={heading}".'
    return BadValueError(f"No header names the load: {quote(heading)} holds {quantity.value}.", f"{fix} {override}")


def _names_its_unit(block: Block) -> bool:
    header = block.header
    return header.has("unit") or any(unit_in(header.headings[column]) for column in header.value_columns)


def _wrong_preamble(block: Block) -> BadValueError | None:
    preamble = block.preamble
    if _names_its_unit(block):
        return None
    fix = "Use the electric meter's file, in kW or kWh."
    # A line such as `Unit: 4B` is about an apartment, so only a unit that is known to be of something else is refused.
    is_other_unit = quantity_of(preamble.unit) != Quantity.LOAD or _OTHER_UNIT.fullmatch(preamble.unit)
    if is_other_unit and not unit_in(preamble.unit):
        return BadValueError(f"{quote(preamble.unit)} is not a unit of electric load.", fix)
    is_other_commodity = series_named_by(preamble.commodity) == Quantity.NOT_ELECTRICITY
    if is_other_commodity and "electric" not in normalize_word(preamble.commodity):
        return BadValueError(f"Its service is {quote(preamble.commodity)}, which is not electricity.", fix)
    return None


def _tell_of_doubts(block_reader: BlockReader, reader: ReadContext) -> None:
    """Things in a block that could change its readings, and were not acted on."""
    block = block_reader.block
    preamble = block.preamble
    unknown_codes = sorted(set(block_reader.filters.codes_not_understood()))
    if unknown_codes:
        message = f"These quality codes were not understood, and their readings were used: {listing(unknown_codes)}."
        reader.tell("quality_codes", block.name, message, "Ask the utility whether those readings were metered.")
    sections.tell_of_multiplier(preamble.multiplier, block.name, reader)
    _tell_of_zone_out_of_season(block_reader, reader)

    unit_above = unit_in(preamble.unit)
    units_of_headings = {unit_in(block.header.headings[column]) for column in block.header.value_columns}
    if unit_above and units_of_headings - {unit_above, None}:
        message = f"A line above the header gives the unit as {preamble.unit}. The heading's own unit was used."
        reader.tell("two_units", block.name, message, "Correct whichever is wrong.")
    given_unit = reader.meter_options.unit
    if given_unit and not unit_above and not _names_its_unit(block):
        for unit in sorted({unit_in(title) or given_unit for title in (*preamble.titles, block.title)} - {given_unit}):
            message = f"Its title says {UNITS[unit].name}. It was read as {UNITS[given_unit].name}, from --unit."
            reader.tell("unit_in_title", block.name, message, "Correct whichever is wrong.")
    if preamble.unit and not unit_above and not _names_its_unit(block):
        message = f"A line above the header gives the unit as {quote(preamble.unit)}, which was not understood."
        reader.tell("unknown_unit", block.name, message, "Check that the values are in the unit given with --unit.")


def _tell_of_zone_out_of_season(block_reader: BlockReader, reader: ReadContext) -> None:
    """People write `Eastern Standard Time` for a clock that changes, as well as for one that does not."""
    block = block_reader.block
    label = times.abbreviate_zone(block.stated_zone.strip().lower())
    if not re.fullmatch("[ecmp][sd]t", label):
        return
    prevailing = time_zone(f"{label[0]}pt")
    offset = timedelta(hours=times.UTC_OFFSETS[label])
    noons = (datetime(1970, 1, 1, 12) + timedelta(days=day) for day in block_reader.days)
    out_of_season = next((noon for noon in noons if prevailing.utcoffset(noon) != offset), None)
    if out_of_season:
        message = (
            f"Its times were read as {label.upper()} all year, as it says. "
            f"On {out_of_season:%Y-%m-%d} that is an hour away from the local clock."
        )
        cure = f"If its times follow the local clock, change the zone in the file to {label[0].upper()}PT."
        reader.tell("zone_out_of_season", block.name, message, cure)
