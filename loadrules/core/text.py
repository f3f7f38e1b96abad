"""Bytes to text, whatever Windows or a spreadsheet saved them as."""

import codecs
import io
import re
from typing import IO

from loadrules.core.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it must be tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_WESTERN = "cp1252"
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{3}|[\xc2\xc3][\x80-\xbf]")
"""A run of high bytes, or damaged UTF-8, which Windows-1252 would turn into nonsense."""
_SAMPLE_BYTES = 200
_CHUNK_BYTES = 2**22


def decode(data: bytes, place: str, encoding: str | None = None) -> tuple[str, bool]:
    """A file's text, and whether its code page was a guess. `encoding` is used only if the file is not Unicode."""
    found_encoding, is_guess = find_encoding(io.BytesIO(data), place, encoding)
    return data.decode(found_encoding).lstrip("\ufeff"), is_guess


def find_encoding(file: IO[bytes], place: str, encoding: str | None = None) -> tuple[str, bool]:
    """The encoding in which the whole of a file is text, and whether that was a guess."""
    head = file.read(_SAMPLE_BYTES)
    evident_encoding = _marked_encoding(head) or _unmarked_utf16(head)
    candidates = [evident_encoding] if evident_encoding else ["utf-8", encoding or _WINDOWS_WESTERN]
    for candidate in candidates:
        is_guess = candidate == _WINDOWS_WESTERN and not encoding
        if _is_text_in(file, candidate, is_guess):
            return candidate, is_guess
    raise InputError.at(
        place, "It is not text in a known encoding.", "Save it as UTF-8, or name its code page with --encoding."
    )


def _is_text_in(file: IO[bytes], encoding: str, is_guess: bool) -> bool:
    file.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)()
    last_bytes = b""
    try:
        while chunk := file.read(_CHUNK_BYTES):
            if "\0" in decoder.decode(chunk):  # a binary file
                return False
            if is_guess and not chunk.isascii() and _NOT_WESTERN.search(last_bytes + chunk):
                return False
            last_bytes = chunk[-2:]
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 that has no byte order mark. In Latin text, every other byte of it is zero."""
    sample = data[:_SAMPLE_BYTES]
    many_zeros = len(sample) // 3
    if sample[1::2].count(0) > many_zeros:
        return "utf-16-le"
    if sample[::2].count(0) > many_zeros:
        return "utf-16-be"
    return None
