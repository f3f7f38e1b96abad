"""Meter files of any layout, in; each location's intervals, out."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter import blocks, hourly
from loadrules.formats.meter.documents.read import read_document
from loadrules.formats.meter.long import read_long
from loadrules.formats.meter.readings import Readings
from loadrules.formats.meter.wide import read_wide
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.grid.clock import SECONDS_PER_HOUR
from loadrules.grid.series import HourlySeries, IntervalSeries


def read_meter(sources: Sequence[Source], reader: ReadContext, holds: str = "load") -> HourlySeries:
    """Hourly kW by location. `holds` picks among a DR Hub file's types: load, generation or comparison."""
    return hourly.to_hourly(read_intervals(sources, reader, holds), reader) if sources else HourlySeries.empty()


def read_fine(sources: Sequence[Source], reader: ReadContext, *, by_hour: bool = False) -> IntervalSeries:
    """kW at the shortest interval that all the data can give, or else `by_hour`."""
    intervals = read_intervals(sources, reader)
    seconds = SECONDS_PER_HOUR if by_hour else int(np.lcm.reduce(intervals.frame["seconds"].unique()))
    return hourly.to_periods(intervals, seconds, reader)


def read_intervals(sources: Sequence[Source], reader: ReadContext, holds: str = "load") -> hourly.Intervals:
    parts = read_parts(sources, reader, holds)
    if not any(part.frame["value"].notna().any() for part in parts):
        raise InputError.at(
            listing(source.name for source in sources), "It has no readings.", "Check that it is the right file."
        )
    return hourly.merge(parts, reader)


def read_parts(sources: Sequence[Source], reader: ReadContext, holds: str) -> list[Readings]:
    faults, parts = Faults(), list[Readings]()
    for source in sources:
        with faults.gathering(source.name):
            for file in unpack(source):
                with faults.gathering(file.name):
                    found = list(_read_file(file, holds, reader))
                    describe(found, reader)
                    parts += found
    faults.raise_any()
    return parts


def _read_file(source: Source, holds: str, reader: ReadContext) -> Iterator[Readings]:
    document = read_document(source, reader, holds)
    if document is not None:
        yield from document
        return
    found = [(sheet, list(read_sheet(sheet, reader))) for sheet in read_sheets(source, reader)]
    if not any(own for _, own in found):
        cause = "No header with a time column and a value column was found, with rows under it."
        fix = "Head them interval_end and kwh, or name them: --column time=HEADING --column value=HEADING."
        raise InputError.at(source.name, cause, fix)
    for sheet, own in found:
        if not own:
            reader.tell("unused_sheet", sheet.name, "It has no interval data that we can tell.", "None needed.", "note")
        yield from own


def read_sheet(sheet: Sheet, reader: ReadContext) -> Iterator[Readings]:
    for block in blocks.find_blocks(sheet, reader):
        for rows, unit in blocks.by_unit(block, reader):
            yield from (read_wide if block.header.slots else read_long)(rows, unit, reader)


def describe(parts: list[Readings], reader: ReadContext) -> None:
    described: dict[tuple[str, str, str], set[int]] = {}
    for part in parts:
        reader.locations.setdefault(part.name, set()).update(part.frame["location"].unique())
        minutes = np.flatnonzero(np.bincount(part.frame["seconds"].to_numpy() // 60))
        described.setdefault((part.name, part.unit.name, part.layout), set()).update(minutes.tolist())
    for (name, unit, layout), lengths in described.items():
        intervals = " and ".join(f"{length}-minute" for length in sorted(lengths))
        reader.understood.append((name, f"{unit}; {intervals} intervals; {layout}"))
        if len(lengths) > 1:
            cure = "If the longer steps are really gaps, give the one interval with --interval."
            reader.tell("interval_changes", name, f"The file has both {intervals} intervals.", cure)
