"""Says in words how a letter's result, tables and pages differ from the recomputed ones."""

import csv
import io
import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from html import unescape
from itertools import zip_longest
from typing import Any

from loadrules.core.errors import quote

_FIGURE = re.compile(r"\d[\d,]*\.\d{3}(?!\d)")
_FOOTER = re.compile(r"(Reference\s+[0-9a-f]{12}\s*)?Page\s+\d+\s+of\s+\d+(\s*Reference\s+[0-9a-f]{12})?\s*$")


def fields(stated: Any, found: Any, path: str) -> Iterator[str]:
    """Only what the letter states is compared, since a later release may add fields."""
    if isinstance(stated, dict) and isinstance(found, dict):
        for key, value in stated.items():
            yield from fields(value, found.get(key), f"{path} {key}")
    elif isinstance(stated, list) and isinstance(found, list):
        for number, pair in enumerate(zip_longest(stated, found), 1):
            yield from fields(*pair, f"{path} {number}")
    elif stated != found:
        yield f"{path}: the letter has {quote(stated)}, recomputed {quote(found)}."


def table(name: str, stated: bytes, found: bytes) -> Iterator[str]:
    try:
        theirs, ours = (list(csv.DictReader(io.StringIO(data.decode(errors="replace")))) for data in (stated, found))
    except csv.Error:
        yield f"{name} in the letter is not a table."
        return
    if len(theirs) != len(ours):
        yield f"{name}: the letter has {len(theirs)} rows, recomputed {len(ours)}."
    for number, (row, recomputed) in enumerate(zip(theirs, ours, strict=False), 2):
        if row != recomputed:
            yield from fields(row, recomputed, f"{name}, row {number} ({', '.join(list(recomputed.values())[:3])}),")


def _words(html: str) -> list[str]:
    body = html[html.index("<body>") :]
    return unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</?(b|i|span|strong)\b[^>]*>", "", body))).split()


def wording(pages: list[str], html: str) -> Iterator[str]:
    """Line breaks, page footers and table headings that repeat depend on the machine's fonts, and are let pass."""
    printed, expected = " ".join(_FOOTER.sub("", page) for page in pages).split(), _words(html)
    headings = "|".join(
        re.escape("".join(_words(f"<body>{head}"))) for head in re.findall(r"<thead>(.*?)</thead>", html)
    )

    def essence(words: list[str]) -> str:
        return re.sub(headings, "", "".join(words))

    if essence(printed) == essence(expected):
        return
    changes = [
        (" ".join(printed[a:b]), " ".join(expected[c:d]))
        for tag, a, b, c, d in SequenceMatcher(None, printed, expected, autojunk=False).get_opcodes()
        if tag != "equal" and essence(printed[a:b]) != essence(expected[c:d])
    ]
    for seen, wanted in changes:
        yield f"The pages read {quote(seen)} where the recomputed letter reads {quote(wanted)}."


def figures(pages: list[str], sources: list[str]) -> Iterator[str]:
    """Every kW and MW figure on the pages must be one of the recomputed ones."""
    known = {figure.replace(",", "") for text in sources for figure in _FIGURE.findall(text)}
    known |= {cell.lstrip("-") for text in sources for cell in re.split(r"[,\n]", text)}
    for number, page in enumerate(pages, 1):
        for figure in dict.fromkeys(_FIGURE.findall(page)):
            if figure.replace(",", "") not in known:
                yield f"Page {number} shows {figure}, which is not among the recomputed figures."
