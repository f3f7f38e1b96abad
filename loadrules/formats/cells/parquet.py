"""Parquet tables."""

import numpy as np
import pandas as pd
import pyarrow as pa

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.cells.sheet import Sheet, cell_text, text_column
from loadrules.formats.source import Source


def arrow_column(column: pa.Array | pa.ChunkedArray, heading: str | None = None) -> pd.Categorical:
    """A typed column as text, under its heading if it is given one."""
    array = pa.chunked_array(column if isinstance(column, pa.ChunkedArray) else [column]).dictionary_encode()
    array = array.unify_dictionaries().combine_chunks()
    distinct, kind = array.dictionary, array.type.value_type
    if pa.types.is_floating(kind):
        texts = distinct.cast(pa.string()).to_pandas()
        odd = texts.str.contains("[en]") | (texts.str.len() > 15)
        texts[odd] = [text if kind == pa.float32() and text != "nan" else cell_text(float(text)) for text in texts[odd]]
    elif pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        texts = distinct.cast(pa.string()).to_pandas()
    else:
        texts = pd.Series(map(cell_text, distinct.to_pylist()), dtype="str")
    codes = array.indices.cast(pa.int32()).fill_null(len(texts)).to_numpy()
    texts = pd.concat([texts.fillna(""), pd.Series(["", heading or ""], dtype="str")])
    return text_column(codes if heading is None else np.concatenate([[len(texts) - 1], codes]), texts)


def read_parquet(source: Source) -> Sheet:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(source.data))
        limits.check(source.name, "values", file.metadata.num_rows * file.metadata.num_columns, limits.PARQUET_VALUES)
        table = file.read()
        columns = [arrow_column(column, name) for name, column in zip(table.column_names, table.columns, strict=True)]
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise InputError.at(source.name, "It is not a flat, undamaged Parquet table.", "Export it again.") from None
    return Sheet(source, "", pd.DataFrame(dict(enumerate(columns))))
