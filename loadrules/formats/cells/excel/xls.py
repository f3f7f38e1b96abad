"""The appearance of an Excel 97-2003 workbook (.xls).

The file is a compound file, a small file system that Microsoft's [MS-CFB] describes. Its stream `Workbook` is a run of
records, which [MS-XLS] describes: first those of the whole workbook, and then those of each sheet.
"""

import struct
from collections.abc import Iterator, Sequence

from loadrules.formats.cells.excel.appearance import SheetAppearance, WorkbookAppearance
from loadrules.formats.cells.excel.number_formats import BUILT_IN_FORMATS, NumberFormat, number_format
from loadrules.formats.source import Source

# The types of record, by their names in [MS-XLS].
_BOF = 0x0809
_EOF = 0x000A
_DATE_1904 = 0x0022
_FORMAT = 0x041E
_XF = 0x00E0
_BOUND_SHEET = 0x0085
_ROW = 0x0208
_COL_INFO = 0x007D
_NUMBER = 0x0203
_RK = 0x027E
_MUL_RK = 0x00BD
_FORMULA = 0x0006
_BOOL_ERR = 0x0205

_EXCEL_97 = b"\x00\x06"
"""The version in the first record. Excel 95 and earlier lay their records out differently."""
_COLUMNS = 256
_FIRST_SPECIAL_SECTOR = 0xFFFFFFFA
"""Sector numbers from here up mark the end of a chain, or a sector that is in none."""
_DIRECTORY_ENTRY_BYTES = 128
_MINI_SECTOR_BYTES = 64
_SMALLEST_ORDINARY_STREAM = 4096


def xls_appearance(source: Source) -> WorkbookAppearance | None:
    """How an .xls workbook is shown. `None` if it is older than Excel 97."""
    stream = _workbook_stream(source.data)
    if stream[4:6] != _EXCEL_97:
        return None

    codes = dict(BUILT_IN_FORMATS)
    format_id_of_style = []
    sheet_starts = {}
    counts_from_1904 = False
    for record_type, record in _records(stream, 0):
        if record_type == _DATE_1904:
            counts_from_1904 = bool(record[0])
        elif record_type == _FORMAT:
            format_id, length = struct.unpack_from("<HH", record)
            codes[format_id] = _text(record[4:], length)
        elif record_type == _XF:
            format_id_of_style.append(struct.unpack_from("<H", record, 2)[0])
        elif record_type == _BOUND_SHEET:
            title = _text(record[7:], length=record[6])
            sheet_starts[title] = struct.unpack_from("<I", record)[0]

    formats = {style: number_format(codes.get(format_id, "")) for style, format_id in enumerate(format_id_of_style)}
    sheets = {title: _sheet_appearance(stream, start, formats) for title, start in sheet_starts.items()}
    return WorkbookAppearance(sheets, counts_from_1904)


def _sheet_appearance(stream: bytes, start: int, formats: dict[int, NumberFormat | None]) -> SheetAppearance:
    appearance = SheetAppearance()
    for record_type, record in _records(stream, start):
        if record_type == _ROW:
            row, flags = struct.unpack_from("<H10xH", record)
            if flags & 0x20:
                appearance.hidden_rows.add(row)
        elif record_type == _COL_INFO:
            first_column, last_column, flags = struct.unpack_from("<HH4xH", record)
            if flags & 0x01:
                appearance.hidden_columns.update(range(first_column, min(last_column + 1, _COLUMNS)))
        elif record_type in (_NUMBER, _RK, _MUL_RK, _FORMULA, _BOOL_ERR):
            row, first_column = struct.unpack_from("<HH", record)
            if _is_error(record_type, record):
                appearance.error_cells.append((row, first_column))
            # MulRk holds a run of cells, in six bytes each. A cell's first two bytes are its style.
            style_offsets = range(4, len(record) - 2, 6) if record_type == _MUL_RK else [4]
            for column, offset in enumerate(style_offsets, start=first_column):
                cell_format = formats.get(struct.unpack_from("<H", record, offset)[0])
                if cell_format:
                    appearance.formatted_cells[cell_format].append((row, column))
    return appearance


def _is_error(record_type: int, record: bytes) -> bool:
    if record_type == _FORMULA:  # a result that is no number ends in FFFF, and starts with its type
        return record[12:14] == b"\xff\xff" and record[6] == 2
    return record_type == _BOOL_ERR and record[7] == 1


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The type and content of each record of one part. A part within it, such as a chart, is passed over."""
    depth = 0
    while start + 4 <= len(stream):
        record_type, length = struct.unpack_from("<HH", stream, start)
        content_start = start + 4
        start = content_start + length
        if record_type == _BOF:
            depth += 1
        elif record_type == _EOF:
            depth -= 1
        elif depth == 1:
            yield record_type, stream[content_start:start]
        if depth <= 0:
            return


def _text(flagged_text: bytes, length: int) -> str:
    """Text of `length` characters, after a byte that says whether each takes one byte or two."""
    if flagged_text[0] & 0x01:
        return flagged_text[1 : 1 + 2 * length].decode("utf-16-le", "replace")
    return flagged_text[1 : 1 + length].decode("latin-1")


def _workbook_stream(data: bytes) -> bytes:
    """The stream called Workbook in a compound file, or no bytes if there is none."""
    sector_bytes = 2 ** struct.unpack_from("<H", data, 30)[0]
    directory_start, mini_table_start, extra_index_start = struct.unpack_from("<I8xI4xI", data, 48)
    sectors = _cut(data[sector_bytes:], sector_bytes)

    # An allocation table gives the sector that follows each. The header lists the first sectors of the table itself,
    # and a chain of index sectors lists the rest.
    table_sectors = _sector_numbers(data[76:512])
    while extra_index_start < len(sectors) and len(table_sectors) < len(sectors):
        *more_sectors, extra_index_start = _sector_numbers(sectors[extra_index_start])
        table_sectors += more_sectors
    table = _sector_numbers(b"".join(sectors[number] for number in table_sectors if number < len(sectors)))

    directory = _cut(_chain(sectors, table, directory_start), _DIRECTORY_ENTRY_BYTES)
    entries = {entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower(): entry for entry in directory}
    entry = entries.get("workbook") or entries.get("book")  # the second is Excel 95's name, which some programs kept
    if entry:
        start, size = struct.unpack_from("<II", entry, 116)
        if size >= _SMALLEST_ORDINARY_STREAM:
            return _chain(sectors, table, start)[:size]
        # Short streams are packed into the stream of the first entry, with an allocation table of their own.
        packed_streams = _chain(sectors, table, struct.unpack_from("<I", directory[0], 116)[0])
        mini_table = _sector_numbers(_chain(sectors, table, mini_table_start))
        return _chain(_cut(packed_streams, _MINI_SECTOR_BYTES), mini_table, start)[:size]
    return b""


def _chain(sectors: Sequence[bytes], table: Sequence[int], sector: int) -> bytes:
    """The bytes of the stream that starts at `sector`."""
    pieces: list[bytes] = []
    while sector < _FIRST_SPECIAL_SECTOR and len(pieces) < len(sectors):  # a damaged chain may be a loop
        pieces.append(sectors[sector])
        sector = table[sector]
    return b"".join(pieces)


def _cut(data: bytes, size: int) -> list[bytes]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _sector_numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))
