"""The facts behind a run's figures, stored as Parquet with their exact values."""

import io
import json

import numpy as np
import pandas as pd
import pyarrow as pa

from loadrules.calculators.calculation import Working
from loadrules.core import integers
from loadrules.core.exact import Exact

_DENOMINATOR = " per"


def working_bytes(working: Working) -> bytes:
    from pyarrow import parquet

    columns = {}
    for name, column in working.facts.items():
        if isinstance(exact := column.array, Exact):
            for key, part in ((name, exact.num), (f"{name}{_DENOMINATOR}", np.broadcast_to(exact.den, len(exact)))):
                columns[key] = pa.array(
                    [hex(number) for number in part] if part.dtype == object else part, mask=exact.missing
                )
        else:
            columns[name] = pa.array(column)
    about = {"area": working.area, "revision": working.revision, "keys": working.keys, "figures": working.figures}
    buffer = io.BytesIO()
    parquet.write_table(pa.table(columns, metadata={"loadrules": json.dumps(about)}), buffer)
    return buffer.getvalue()


def read_working(data: bytes) -> Working:
    from pyarrow import parquet

    table = parquet.ParquetFile(pa.BufferReader(data)).read()
    facts = {}
    for name in table.column_names:
        if f"{name}{_DENOMINATOR}" in table.column_names:
            num, den = (
                integers.of(int(v, 16) if isinstance(v, str) else v or blank for v in table[key].to_pylist())
                for key, blank in ((name, 0), (name + _DENOMINATOR, 1))
            )
            facts[name] = pd.Series(Exact(num, den, table[name].is_null().to_numpy()))
        elif not name.endswith(_DENOMINATOR):
            facts[name] = table[name].to_pandas(integer_object_nulls=True)
    return Working(facts=pd.DataFrame(facts), **json.loads(table.schema.metadata[b"loadrules"]))
