"""Bytes to text, whatever Windows or a spreadsheet saved them as."""

import codecs
import re

from loadrules.core.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{3}|[\xc2\xc3][\x80-\xbf]")
"""A run of high bytes, or damaged UTF-8, which Windows-1252 would turn into nonsense."""


def decode(data: bytes, place: str, encoding: str | None = None) -> tuple[str, bool]:
    """The text, and whether its code page was a guess. `encoding` is for files that are not Unicode."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _bare_utf16(data)
    for name in [marked] if marked else ["utf-8", encoding or "cp1252"]:
        try:
            text = data.decode(name)
        except UnicodeError:
            continue
        guessed = name == "cp1252" and not encoding
        if "\0" not in text and not (guessed and _NOT_WESTERN.search(data)):
            return text.lstrip("\ufeff"), guessed
    raise InputError.at(
        place, "It is not text in a known encoding.", "Save it as UTF-8, or name its code page with --encoding."
    )


def _bare_utf16(data: bytes) -> str | None:
    head = data[:200]
    if head[1::2].count(0) > len(head) // 3:
        return "utf-16-le"
    return "utf-16-be" if head[::2].count(0) > len(head) // 3 else None
