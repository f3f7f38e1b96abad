"""The facts behind a run's figures, stored as Parquet with their exact values.

An exact column is stored as two: its numerators under its own name, and its denominators under that name and " per".
Integers too large for int64 are stored as hexadecimal text.
"""

import io
import json
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from loadrules.calculators.calculation import Working
from loadrules.core import integers
from loadrules.core.exact import Exact, Mask
from loadrules.core.integers import Ints

_DENOMINATOR = " per"
_ROWS_AT_ONCE = 2**16
"""A long table is written in parts, so that there is never a second copy of the whole in memory."""


def working_bytes(working: Working) -> bytes:
    from pyarrow import parquet

    columns = {str(name): _storable(column) for name, column in working.facts.items()}
    about = {"area": working.area, "revision": working.revision, "keys": working.keys, "figures": working.figures}
    metadata = {"loadrules": json.dumps(about)}
    schema = _part(columns, slice(0, 0)).schema.with_metadata(metadata)

    buffer = io.BytesIO()
    with parquet.ParquetWriter(buffer, schema, write_statistics=False) as writer:
        for first_row in range(0, len(working.facts), _ROWS_AT_ONCE):
            writer.write_table(_part(columns, slice(first_row, first_row + _ROWS_AT_ONCE)))
    return buffer.getvalue()


def _storable(column: "pd.Series[Any]") -> Exact | pa.Array:
    """Any column but an exact one is converted whole, so that all its parts have the same type."""
    return column.array if isinstance(column.array, Exact) else pa.array(column)


def _part(columns: dict[str, Exact | pa.Array], rows: slice) -> pa.Table:
    stored = {}
    for name, column in columns.items():
        cells = column[rows]
        if isinstance(cells, Exact):
            stored[name] = _integer_column(cells.num, cells.missing)
            stored[name + _DENOMINATOR] = _integer_column(np.broadcast_to(cells.den, len(cells)), cells.missing)
        else:
            stored[name] = cells
    return pa.table(stored)


def _integer_column(numbers: Ints, missing: Mask) -> pa.Array:
    if numbers.dtype == object:
        return pa.array([hex(number) for number in numbers], pa.string(), mask=missing)
    return pa.array(numbers, mask=missing if missing.any() else None)


def read_working(data: bytes) -> Working:
    from pyarrow import parquet

    table = parquet.ParquetFile(pa.BufferReader(data)).read()
    facts = {}
    for name in table.column_names:
        if name + _DENOMINATOR in table.column_names:
            numerators = _read_integers(table[name], if_missing=0)
            denominators = _read_integers(table[name + _DENOMINATOR], if_missing=1)
            facts[name] = pd.Series(Exact(numerators, denominators, table[name].is_null().to_numpy()))
        elif not name.endswith(_DENOMINATOR):
            facts[name] = table[name].to_pandas(integer_object_nulls=True)
    return Working(facts=pd.DataFrame(facts), **json.loads(table.schema.metadata[b"loadrules"]))


def _read_integers(column: pa.ChunkedArray, if_missing: int) -> Ints:
    cells = [int(cell, 16) if isinstance(cell, str) else cell for cell in column.to_pylist()]
    return integers.of(if_missing if cell is None else cell for cell in cells)
