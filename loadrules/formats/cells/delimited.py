"""CSV and other delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

import pandas as pd
import pyarrow as pa

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.cells.sheet import Sheet, grid_of, text_column
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_SMALL_BYTES = 200_000


def read_delimited(source: Source, reader: ReadContext) -> Sheet:
    plain = source.data.isascii() and b"\0" not in source.data
    data = source.data if plain else reader.text(source).encode()
    delimiter = _delimiter(data[:65536].decode(errors="ignore"))
    if len(data) > _SMALL_BYTES and (cells := _even_grid(data, delimiter)) is not None:
        return Sheet(source, "", cells, delimiter)
    lines = csv.reader(_lines(data, source.name), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, numbers, last, widest = [], [], 0, 0
    try:
        for row in lines:
            if any(row) and not (last == 0 and row[0].lower().startswith("sep=")):
                rows.append(row)
                numbers.append(last + 1)
                widest = max(widest, len(row))
                limits.check(source.name, "cells", widest * len(rows), limits.CELLS)
            last = lines.line_num
    except csv.Error:
        fix = 'Close the quote, and write a quote inside a value twice ("").'
        raise InputError.at(f"{source.name}, row {last + 1}", "A quoted value does not end properly.", fix) from None
    widths = pd.Series([len(row) for row in rows], index=numbers, dtype="int64")
    return Sheet(source, "", grid_of(source.name, rows, numbers), delimiter, widths)


def _lines(data: bytes, name: str) -> Iterator[str]:
    text = io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")
    while line := text.readline(limits.LINE_CHARACTERS + 1):
        limits.check(name, "characters in a line", len(line), limits.LINE_CHARACTERS, "Check that it is a table.")
        yield line


def _delimiter(head: str) -> str:
    """The separator that splits the most lines into the same number of fields."""
    if declared := re.match(r"sep=([,;\t|])", head, re.IGNORECASE):
        return declared[1]
    lines = re.sub(r'"[^"]*"|(?<=[,;])\t', "", head).splitlines()[:200]

    def agreement(delimiter: str) -> int:
        return max(Counter(line.count(delimiter) for line in lines if delimiter in line).values(), default=0)

    return max("\t;|,", key=agreement) if any(map(agreement, "\t;|,")) else ","


def _even_grid(data: bytes, delimiter: str) -> pd.DataFrame | None:
    """The quick way, for a file whose lines all have the same number of fields."""
    from pyarrow import csv as arrow_csv

    width = re.split(rb"[\r\n]", data[:_SMALL_BYTES], maxsplit=1)[0].count(delimiter.encode()) + 1
    if (
        not 1 < width <= limits.COLUMNS
        or width * data.count(b"\n") > len(data)
        or (b'"' in data and data.count(b'"') % 2)
    ):
        return None
    names = [str(number) for number in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=names, block_size=16 * limits.MIB),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))),
        )
    except pa.ArrowException:
        return None
    arrays = (column.combine_chunks() for column in table.unify_dictionaries().columns)
    columns = (text_column(array.indices.to_numpy(), array.dictionary) for array in arrays)
    return pd.DataFrame(dict(enumerate(columns)), index=pd.RangeIndex(1, len(table) + 1))
