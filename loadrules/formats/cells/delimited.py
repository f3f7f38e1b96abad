"""CSV and other delimited text, split into cells a chunk at a time.

Python's `csv` module defines how text is split. Arrow is some twenty times as fast, and is given each chunk on which
the two must agree: one whose lines are all as wide, and whose quotes only surround whole fields within a line.
"""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, zip_longest
from typing import IO

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.cells.batches import Batch, CellStream, place_in
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

CHUNK_BYTES = 8 * limits.MIB
FIRST_CHUNK_BYTES = 2**16
"""Small, because titles above the header make the first chunk uneven, and so slow."""

_SAMPLE_BYTES = 2**16
_SAMPLE_LINES = 200
_SHORT_LINE_BYTES = 2**16
"""A line that is under twice this is within every limit on the length of a line or a field."""
_DELIMITERS = "\t;|,"
"""In order of preference, for a file that two of them split equally well."""


def stream_delimited(source: Source, reader: ReadContext) -> CellStream:
    """The cells of a text file, in any encoding and with any usual delimiter."""
    chunks = _utf8_chunks(source, reader)
    first_chunks = []
    sampled_bytes = 0
    for chunk in chunks:
        first_chunks.append(chunk)
        sampled_bytes += len(chunk)
        if sampled_bytes >= _SAMPLE_BYTES:
            break
    delimiter = _delimiter(b"".join(first_chunks)[:_SAMPLE_BYTES].decode(errors="ignore"))
    splitter = _Splitter(source.name, delimiter)
    return CellStream(source, "", splitter.batches(chain(first_chunks, chunks)), delimiter)


def _utf8_chunks(source: Source, reader: ReadContext) -> Iterator[bytes]:
    """The file as UTF-8.

    Finding the encoding takes a pass over the whole file. Plain ASCII needs none, so that waits until other bytes come.
    """
    decoder = None
    with source.open() as file:
        size = FIRST_CHUNK_BYTES
        while chunk := file.read(_size_to_end_of_line(file, size)):
            size = CHUNK_BYTES
            is_plain = chunk.isascii() and b"\0" not in chunk
            if decoder is None and not is_plain:
                decoder = codecs.getincrementaldecoder(reader.encoding_of(source))()
            yield chunk if decoder is None else decoder.decode(chunk).encode()


def _size_to_end_of_line(file: IO[bytes], size: int) -> int:
    """`size`, or a little more if that reaches the end of a line.

    This is only for speed. A chunk that ends within a line makes the next one be copied, to join the two halves.
    """
    start = file.tell()
    file.seek(start + size)
    rest_of_line = file.readline(size // 1000)
    file.seek(start)
    return size + len(rest_of_line)


def _delimiter(head: str) -> str:
    """The one that the file declares, as Excel allows, or else that splits the most lines into as many fields."""
    declared = re.match(r"\ufeff*sep=([,;\t|])", head, re.IGNORECASE)
    if declared:
        return declared[1]
    # A tab at the start of a field is a trick to keep an id as text, and separates nothing.
    lines = re.sub(r'"[^"]*"|(?<=[,;])\t', "", head).splitlines()[:_SAMPLE_LINES]

    def lines_in_agreement(delimiter: str) -> int:
        lines_by_count = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(lines_by_count.values(), default=0)

    best = max(_DELIMITERS, key=lines_in_agreement)
    return best if lines_in_agreement(best) else ","


class _Splitter:
    """Turns chunks of bytes, which may end anywhere, into batches of whole rows."""

    def __init__(self, name: str, delimiter: str) -> None:
        self._name = name
        self._delimiter = delimiter
        self._lines_done = 0

    def batches(self, chunks: Iterator[bytes]) -> Iterator[Batch]:
        unfinished = b""
        for chunk in chunks:
            data = unfinished + chunk
            end = _end_of_last_line(data)
            self._check_length(len(data) - end)
            if end:
                batch, end = self._split(data, end, is_last=False)
                yield batch
            unfinished = data[end:]
        if unfinished:
            batch, _ = self._split(unfinished, len(unfinished), is_last=True)
            yield batch

    def _split(self, data: bytes, end: int, *, is_last: bool) -> tuple[Batch, int]:
        """The rows in `data[:end]`, and the number of bytes that they take. A row with an open quote is left over."""
        batch = self._split_with_arrow(data, end)
        if batch is None:
            return self._split_with_csv(data[:end], is_last)
        self._lines_done += len(batch)
        return batch, end

    def _split_with_arrow(self, data: bytes, end: int) -> Batch | None:
        """None if Arrow might split these lines otherwise than Python would."""
        is_at_start = self._lines_done == 0
        if (is_at_start and _declares_delimiter(data)) or not _has_short_lines(data, end):
            return None
        if b'"' in data and not _has_plain_quotes(data, end, self._delimiter):
            return None

        first_line = re.split(rb"[\r\n]", data[: 2 * _SHORT_LINE_BYTES], maxsplit=1)[0]
        width = re.sub(rb'"[^"]*"', b"", first_line).count(self._delimiter.encode()) + 1
        # Arrow makes a full row of each empty line, so a wide row above many empty ones would fill the memory.
        if width > limits.COLUMNS or (width * end > limits.CELLS * 8 and width * data.count(b"\n") > end):
            return None
        names = [str(number) for number in range(width)]
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(pa.py_buffer(data).slice(0, end)),
                arrow_csv.ReadOptions(column_names=names, block_size=end + 1, use_threads=False),
                arrow_csv.ParseOptions(delimiter=self._delimiter, ignore_empty_lines=False),
                arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
            )
        except pa.ArrowInvalid:  # the lines are not all as wide
            return None
        columns = [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table.columns]
        first_row = self._lines_done + 1
        return Batch(columns, np.arange(first_row, first_row + len(table)))

    def _split_with_csv(self, data: bytes, is_last: bool) -> tuple[Batch, int]:
        lines = io.StringIO(data.decode(), newline="").readlines()
        self._check_length(max(map(len, lines)))
        records = csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=True)
        rows = []
        numbers = []
        lines_used = 0
        try:
            for cells in records:
                number = self._lines_done + lines_used + 1
                if any(cells) and not (number == 1 and _declares_delimiter(data)):
                    rows.append(cells)
                    numbers.append(number)
                lines_used = records.line_num
        except csv.Error:
            may_close_in_next_chunk = records.line_num == len(lines) and not is_last
            if not may_close_in_next_chunk:
                place = place_in(self._name, self._lines_done + lines_used + 1)
                fix = 'Close the quote, and write a quote inside a value twice ("").'
                raise InputError.at(place, "A quoted value does not end properly.", fix) from None

        self._lines_done += lines_used
        bytes_left_over = len("".join(lines[lines_used:]).encode())
        return self._padded(rows, numbers), len(data) - bytes_left_over

    def _padded(self, rows: list[list[str]], numbers: list[int]) -> Batch:
        """Rows of any widths as a batch, with blanks at the end of the short ones."""
        widths = np.array([len(cells) for cells in rows], dtype=np.int64)
        width = int(widths.max(initial=0))
        limits.check(self._name, "columns", width, limits.COLUMNS)
        limits.check(self._name, "cells", width * len(rows), limits.CELLS)
        columns = [pa.array(cells, pa.string()) for cells in zip_longest(*rows, fillvalue="")]
        return Batch(columns, np.array(numbers, dtype=np.int64), widths)

    def _check_length(self, characters: int) -> None:
        limits.check(
            self._name, "characters in a line", characters, limits.LINE_CHARACTERS, "Check that it is a table."
        )


def _end_of_last_line(data: bytes) -> int:
    """The length of the whole lines in `data`. A carriage return at the very end may yet have a line feed after it."""
    after_line_feed = data.rfind(b"\n") + 1
    after_carriage_return = data.rfind(b"\r", after_line_feed, len(data) - 1) + 1
    return max(after_line_feed, after_carriage_return)


def _declares_delimiter(data: bytes) -> bool:
    return data[:4].lower() == b"sep="


def _has_short_lines(data: bytes, end: int) -> bool:
    for start in range(0, end - _SHORT_LINE_BYTES, _SHORT_LINE_BYTES):
        stop = start + _SHORT_LINE_BYTES
        if data.find(b"\n", start, stop) < 0 and data.find(b"\r", start, stop) < 0:
            return False
    return True


def _has_plain_quotes(data: bytes, end: int, delimiter: str) -> bool:
    """Whether every pair of quotes in `data[:end]` surrounds a whole field, on one line."""
    # With a line feed on each side, every quote has a byte before it and a byte after it.
    text = np.frombuffer(b"\n" + data[:end] + b"\n", dtype=np.uint8)
    quotes = np.flatnonzero(text == ord('"'))
    if len(quotes) % 2:
        return False

    # A quote that is written twice looks like one field's end and the next one's start, so it passes too.
    is_field_edge = np.zeros(256, dtype=np.bool_)
    is_field_edge[list(f'{delimiter}\r\n"'.encode())] = True
    opens_at_edge = is_field_edge[text[quotes[0::2] - 1]].all()
    closes_at_edge = is_field_edge[text[quotes[1::2] + 1]].all()

    line_ends = np.flatnonzero((text == ord("\n")) | (text == ord("\r")))
    quotes_before_line_end = np.searchsorted(quotes, line_ends)
    return bool(opens_at_edge and closes_at_edge and not (quotes_before_line_end % 2).any())
