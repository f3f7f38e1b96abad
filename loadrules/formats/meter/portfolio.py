"""A large portfolio's meter files, read a part at a time, keeping only the hours that are wanted."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pyarrow as pa

from loadrules.core import limits
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.parallel import on_threads
from loadrules.formats.meter import hourly
from loadrules.formats.meter.files import describe, read_parts, read_sheet
from loadrules.formats.meter.readings import Readings
from loadrules.formats.meter.sifting import HourFilter
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.grid.series import HourlySeries, RequiredHours

LARGE_BYTES = 16 * limits.MIB
_WORTH_SIFTING = limits.MIB // 4


class Piece(NamedTuple):
    series: HourlySeries
    reader: ReadContext
    faults: Faults


def is_large(sources: Sequence[Source]) -> bool:
    return sum(source.size for source in sources) > LARGE_BYTES


def read_portfolio(sources: Sequence[Source], reader: ReadContext, wanted: RequiredHours, holds: str) -> HourlySeries:
    """Files are read apart. Any that turn out to share a location are then read again, together."""
    groups, shared = list(_grouped(sources)), (reader.options, wanted, holds)
    pieces = list(reader.execution.map(_read_group, shared, groups, "Reading"))
    counts = Counter(key for piece in pieces for key in piece.series.keys.tolist())
    if shared_locations := [
        n for n, piece in enumerate(pieces) if any(counts[key] > 1 for key in piece.series.keys.tolist())
    ]:
        pieces = [piece for n, piece in enumerate(pieces) if n not in shared_locations]
        pieces.append(_read_group(shared, [source for n in shared_locations for source in groups[n]]))
    piece = _joined(pieces, reader)
    piece.faults.raise_any()
    if not len(piece.series.keys):
        raise InputError.at(
            listing(source.name for source in sources), "It has no readings.", "Check that it is the right file."
        )
    return piece.series


def _grouped(sources: Sequence[Source]) -> Iterator[list[Source]]:
    group, size = [], 0
    for source in sources:
        group.append(source)
        if (size := size + source.size) >= LARGE_BYTES // 4 or source is sources[-1]:
            yield group
            group, size = [], 0


def _read_group(shared: tuple[FileOptions, RequiredHours, str], sources: list[Source]) -> Piece:
    options, wanted, holds = shared
    sieves = [
        HourFilter.of(source, wanted, ReadContext(options)) if source.size > _WORTH_SIFTING else None
        for source in sources
    ]

    def piece(read: Callable[[ReadContext], list[Readings]]) -> Piece:
        reader, faults = ReadContext(options), Faults()
        with faults.gathering(sources[0].name):
            parts = read(reader)
            if any(part.frame["value"].notna().any() for part in parts):
                return Piece(wanted.select_from(hourly.to_hourly(hourly.merge(parts, reader), reader)), reader, faults)
        return Piece(HourlySeries.empty(), reader, faults)

    def sifted(sieve: HourFilter, table: pa.Table, reader: ReadContext) -> list[Readings]:
        parts = [
            replace(p, layout=f"{p.layout}; only the hours needed") for p in read_sheet(sieve.sheet(table), reader)
        ]
        describe(parts, reader)
        return parts

    def together(reader: ReadContext) -> list[Readings]:
        parts = read_parts([source for source, sieve in zip(sources, sieves, strict=True) if not sieve], reader, holds)
        return parts + [
            part for sieve in sieves if sieve for table in sieve.tables() for part in sifted(sieve, table, reader)
        ]

    def alone(sieve: Any, table: pa.Table) -> Piece:
        return piece(lambda reader: sifted(sieve, table, reader))

    pieces = (
        list(on_threads(alone, only, only.tables())) if len(sieves) == 1 and (only := sieves[0]) else [piece(together)]
    )
    whole = _joined(pieces, ReadContext(options))
    present = {location for sieve in sieves if sieve for location in sieve.present}
    return whole._replace(series=HourlySeries.joined([whole.series], present))


def _joined(pieces: list[Piece], reader: ReadContext) -> Piece:
    for piece in pieces:
        reader.findings += piece.reader.findings
        reader.understood += [pair for pair in piece.reader.understood if pair not in reader.understood[-8:]]
        for name, locations in piece.reader.locations.items():
            reader.locations.setdefault(name, set()).update(locations)
    return Piece(HourlySeries.joined([p.series for p in pieces]), reader, Faults(f for p in pieces for f in p.faults))
