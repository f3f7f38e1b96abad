"""Dates that a workbook stores as bare numbers, under headings that only the meter reader knows for times."""

import re
from collections.abc import Sequence

from loadrules.formats.cells.workbook import is_workbook, stored_appearance
from loadrules.formats.meter.block import Block, Vocabulary
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_DAYS_FROM_1900_TO_1904 = 1462
_SERIAL = re.compile(r"([2-9]\d{4})(\.\d+)?")
_ROLES_WITH_DATES = ("date", "end_date", "start", "end", "time")


def count_serials_from_1900(file: Source, blocks: Sequence[Block], reader: ReadContext) -> None:
    """In a workbook that counts its days from 1904, renumber them from 1900, as the parser of times expects."""
    if not is_workbook(file):
        return
    columns = [
        (block, role)
        for block in blocks
        for role in filter(block.header.has, _ROLES_WITH_DATES)
        if any(map(_SERIAL.fullmatch, block.texts(role)))
    ]
    if not columns or not _counts_from_1904(file):
        return
    for block, role in columns:
        renumbered = {_from_1900(text): code for code, text in enumerate(block.texts(role))}
        block.vocabularies[block.header.roles[role]] = Vocabulary(renumbered)
        heading = block.header.heading_of(role)
        message = f"The numbers under {heading} were read as dates counted from 1904, as the workbook is set."
        reader.tell("dates_from_1904", block.name, message, "Format them as dates to see that they are right.", "note")


def _counts_from_1904(file: Source) -> bool:
    appearance = stored_appearance(file)
    return appearance is not None and appearance.counts_from_1904


def _from_1900(text: str) -> str:
    serial = _SERIAL.fullmatch(text)
    return f"{int(serial[1]) + _DAYS_FROM_1900_TO_1904}{serial[2] or ''}" if serial else text
