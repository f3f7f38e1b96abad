"""Streams a large CSV or Parquet table, keeps the columns and hours that are wanted, and cuts it up by location.

What is kept goes through the same reader as any other file. Rows that are not kept are not checked.
"""

import csv
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from loadrules.core import limits, times
from loadrules.core.errors import BadValueError
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.core.parallel import on_threads
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.formats.cells.parquet import arrow_column
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter import headings, intervals
from loadrules.formats.meter.headings import Header
from loadrules.formats.meter.readings import PLACES
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.grid.clock import SECONDS_PER_HOUR, Hours
from loadrules.grid.series import RequiredHours

ROWS_AT_ONCE = 2**18
_KEEP = -(2**40)
"""In place of an hour: the row is kept, whatever is wanted."""
_TRIMMED = " \t\r\n\u00a0\u200b\ufeff"


class HourFilter:
    def __init__(self, source: Source, header: Header, wanted: RequiredHours, reader: ReadContext) -> None:
        self.source, self.header, self.wanted, self.zone = (
            source,
            header,
            wanted,
            reader.meter_clock(source, stated=header.zone).zone,
        )
        self.has_points = reader.options.decimal != "comma"
        self.columns = sorted({*header.roles.values(), *header.values, *filter(None, [header.received])})
        self.time = next(header.roles[role] for role in ("start", "end", "time") if role in header.roles)
        self.parts: list[list[pa.Table]] = []
        self.part_of: dict[str, int] = {}
        self.present = set[str]()
        """The locations that have any reading, kept or not."""
        self._filled, self._hours = ROWS_AT_ONCE, lru_cache(2)(self._hours_of)

    @classmethod
    def of(cls, source: Source, wanted: RequiredHours, reader: ReadContext) -> "HourFilter | None":
        """The sifted file; or none, unless it is an even table with a header on top, a location and a timestamp."""
        try:
            header = headings.read_header(0, _headings(source), headings.named_columns(reader.meter_options))
            roles = set(header.roles) if header and len(header.values) == 1 and not source.label else set()
            if (
                not header
                or "location" not in roles
                or not roles & {"start", "end", "time"}
                or roles & {"date", "zone"}
            ):
                return None
            sieve = cls(source, header, wanted, reader)
            sieve._read()
        except (pa.ArrowException, csv.Error, ValueError, OSError):
            return None
        return sieve

    def _batches(self) -> Iterator[pa.RecordBatch]:
        from pyarrow import csv as arrow_csv
        from pyarrow import parquet

        with self.source.open() as file:
            if self.source.head(4) == b"PAR1":
                table = parquet.ParquetFile(file, pre_buffer=False, buffer_size=limits.MIB)
                names = [table.schema_arrow.names[number] for number in self.columns]
                yield from (batch.select(names) for batch in table.iter_batches(2 * ROWS_AT_ONCE, columns=names))
                return
            names = [str(number) for number in range(len(self.header.headings))]
            yield from arrow_csv.open_csv(
                file,
                arrow_csv.ReadOptions(column_names=names, skip_rows=1, block_size=8 * limits.MIB),
                arrow_csv.ParseOptions(ignore_empty_lines=False),
                arrow_csv.ConvertOptions(
                    column_types=dict.fromkeys(names, pa.string()), include_columns=[names[n] for n in self.columns]
                ),
            )

    def _read(self) -> None:
        self.wanted.set_numbers_of(pd.Index([""]))  # pandas builds a lookup on first use; threads must not race to
        first = 1 if self.source.head(4) == b"PAR1" else 2
        for size, locations, rows, kept in on_threads(HourFilter._sift, self, self._batches()):
            self._file(locations, rows, kept.append_column("row", pa.array(rows + first)))
            first += size

    def _sift(self, batch: pa.RecordBatch) -> tuple[int, pd.Categorical, Hours, pa.Table]:
        cells = dict(zip(self.columns, batch.columns, strict=True))
        locations = arrow_column(cells[self.header.roles["location"]])
        stamps = pc.dictionary_encode(cells[self.time], null_encoding="encode")
        kinds = self.wanted.set_numbers_of(locations.categories)
        rows = np.flatnonzero(self._kept(stamps.dictionary)[kinds[locations.codes], stamps.indices.to_numpy()])
        self._note_present(locations, cells[self.header.values[0]])
        cells |= {self.time: stamps, self.header.roles["location"]: pa.array(locations)}
        return len(batch), locations, rows, pa.table({str(n): _even(column).take(rows) for n, column in cells.items()})

    def _hours_of(self, texts: tuple[str, ...]) -> Hours:
        """Times that need the whole file to be understood, or that are near a clock change, are all kept."""
        stamps = [_plain_stamp(text) for text in texts]
        walls = np.array([stamp.wall if stamp else 0 for stamp in stamps], dtype=np.int64)
        before, at, after = (
            intervals.instants(walls + by, self.zone)[0] - by for by in (-SECONDS_PER_DAY, 0, SECONDS_PER_DAY)
        )
        offsets = np.array([np.nan if not stamp or stamp.offset is None else stamp.offset for stamp in stamps])
        local = np.isnan(offsets)
        hours = np.where(local, at, walls - np.nan_to_num(offsets)).astype(np.int64) // SECONDS_PER_HOUR
        return np.where((walls == 0) | (local & (before != after)), _KEEP, hours)

    def _kept(self, stamps: pa.Array) -> Mask:
        """By kind of location and by time. An hour either side is kept, since a time may be a start or an end."""
        texts = arrow_column(stamps)
        texts = texts.reorder_categories(texts.categories.sort_values())  # so that most batches ask the same
        hours = self._hours(tuple(texts.categories.tolist()))[texts.codes]
        return np.array(
            [
                np.ones(len(hours), dtype=bool) if own is None else np.isin(hours, [_KEEP, *own, *own + 1, *own - 1])
                for own in self.wanted.hour_sets
            ]
        )

    def _note_present(self, locations: pd.Categorical, values: pa.Array) -> None:
        if pa.types.is_string(values.type) or pa.types.is_large_string(values.type):
            known = pc.ascii_is_decimal(pc.utf8_slice_codeunits(pc.utf8_rtrim(values, _TRIMMED), -1))
        else:
            known = pc.invert(pc.is_null(values, nan_is_null=True))
        counts = np.bincount(
            locations.codes[known.fill_null(False).to_numpy(zero_copy_only=False)], minlength=len(locations.categories)
        )
        self.present.update(locations.categories[counts > 0].tolist())

    def _file(self, locations: pd.Categorical, rows: Hours, kept: pa.Table) -> None:
        """Each location's rows go to one part. A part takes no new locations once it has enough rows."""
        codes, parts = locations.codes[rows], np.zeros(len(locations.categories), dtype=np.int32)
        counts = np.bincount(codes, minlength=len(parts))
        for code, name in zip(np.flatnonzero(counts).tolist(), locations.categories[counts > 0].tolist(), strict=True):
            if name not in self.part_of:
                if self._filled >= ROWS_AT_ONCE:
                    self.parts.append([])
                    self._filled = 0
                self.part_of[name] = len(self.parts) - 1
                self._filled += max(counts[code], 128)  # a file in order of time brings the rest later
            parts[code] = self.part_of[name]
        for part in np.unique(parts[counts > 0]).tolist():
            self.parts[part].append(kept.filter(parts[codes] == part))

    def tables(self) -> Iterator[pa.Table]:
        while self.parts:
            yield pa.concat_tables(self.parts.pop(0))

    def sheet(self, table: pa.Table) -> Sheet:
        columns, figures, rows = dict[int, Any](), {}, table["row"].to_numpy()
        for place, (number, column) in enumerate(zip(self.columns, table.columns, strict=False)):
            heading = self.header.headings[number]
            if number in self.header.values and self.has_points and (floats := _plain_floats(column)) is not None:
                figures[place] = pd.Series(Exact.from_floats(floats, PLACES), rows)
                columns[place] = pd.Categorical.from_codes(np.append(2, np.isnan(floats)), pd.Index(["0", "", heading]))
            else:
                columns[place] = arrow_column(column, heading)
        return Sheet(self.source, "", pd.DataFrame(columns, np.append(0, rows)), ",", figures=figures)


def _even(column: pa.Array) -> pa.Array:
    """Codes of one width, so that batches can be joined."""
    is_coded = pa.types.is_dictionary(column.type)
    return column.cast(pa.dictionary(pa.int32(), column.type.value_type)) if is_coded else column


def _plain_floats(column: pa.ChunkedArray) -> Floats | None:
    """The values, if each is blank or a decimal short enough to come back from a float as it was written."""
    if pa.types.is_string(column.type):
        try:
            column = pc.if_else(pc.equal(column, ""), None, column).cast(pa.float64())
        except pa.ArrowInvalid:
            return None
    if column.type != pa.float64():
        return None
    floats: Floats = column.to_numpy()
    return None if (abs(floats) > 1e9).any() or not np.array_equal(floats.round(6), floats, equal_nan=True) else floats


def _headings(source: Source) -> list[str]:
    from pyarrow import parquet

    if source.head(4) != b"PAR1":
        line = source.head(limits.LINE_CHARACTERS).splitlines()[0].decode("utf-8-sig")
        return [cell.strip(_TRIMMED) for cell in next(csv.reader([line], strict=True), [])]
    with source.open() as file:
        return list(parquet.read_schema(file).names)


def _plain_stamp(text: str) -> times.Stamp | None:
    try:
        return times.stamp(text) if re.fullmatch(r"\d{4}-\d\d-\d\d[T ].*|\d{10}", text) else None
    except BadValueError:
        return None
