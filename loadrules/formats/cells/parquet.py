"""Parquet tables, a batch of rows at a time."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.cells.batches import Batch, CellStream
from loadrules.formats.source import Source

CELLS_AT_ONCE = 2**20


def is_parquet(source: Source) -> bool:
    return source.head(4) == b"PAR1"


def stream_parquet(source: Source) -> CellStream:
    """The names of the columns are row 0, and the rows of data are numbered from 1."""
    return CellStream(source, "", _batches(source))


def _batches(source: Source) -> Iterator[Batch]:
    from pyarrow import parquet  # slow to import, and most runs never need it

    damaged = InputError.at(source.name, "It is not a flat, undamaged Parquet table.", "Export it again.")
    try:
        with source.open() as file:
            schema = parquet.read_schema(file)
            if not len(schema) or any(pa.types.is_nested(kind) for kind in schema.types):
                raise damaged
            # Parquet stores text as codes already, which is how we want it.
            text_columns = [column.name for column in schema if column.type in (pa.string(), pa.large_string())]
            table = parquet.ParquetFile(file, read_dictionary=text_columns, pre_buffer=False, buffer_size=limits.MIB)
            limits.check(source.name, "columns", len(schema), limits.COLUMNS)
            limits.check(source.name, "values", table.metadata.num_rows * len(schema), limits.PARQUET_VALUES)

            yield Batch([pa.array([name]) for name in schema.names], np.zeros(1, dtype=np.int64))
            first_row = 1
            for rows in table.iter_batches(max(CELLS_AT_ONCE // len(schema), 1), use_threads=False):
                batch = Batch(rows.columns, np.arange(first_row, first_row + len(rows)))
                _check_cells(batch)
                yield batch
                first_row += len(rows)
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise damaged from None


def _check_cells(batch: Batch) -> None:
    """Meet any damage here, such as text that is not UTF-8 or a year past 9999, where it can be called what it is."""
    for number, column in enumerate(batch.columns):
        if column.type != pa.float64():
            column.validate(full=True)
            batch.coded(number)
