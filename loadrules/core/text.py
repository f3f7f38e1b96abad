"""Bytes to text, whatever Windows or a spreadsheet saved them as."""

import codecs
import re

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


def decode(data: bytes, place: str, encoding: str | None = None) -> tuple[str, bool]:
    """A file's text, and whether its code page was a guess. `encoding` is used only if the file is not Unicode."""
    evident_encoding = _marked_encoding(data) or _unmarked_utf16(data)
    candidates = [evident_encoding] if evident_encoding else ["utf-8", encoding or _WINDOWS_WESTERN]
    for candidate in candidates:
        try:
            text = data.decode(candidate)
        except UnicodeError:
            continue
        if "\0" in text:  # a binary file
            continue
        is_guess = candidate == _WINDOWS_WESTERN and not encoding
        if is_guess and _NOT_WESTERN.search(data):
            continue
        return text.lstrip("\ufeff"), is_guess
    raise InputError.at(
        place, "It is not text in a known encoding.", "Save it as UTF-8, or name its code page with --encoding."
    )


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
