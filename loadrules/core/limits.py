"""Limits on input, set well above real use, so that a runaway file is refused quickly."""

from loadrules.core.errors import InputError

MIB = 2**20

# Files and archives.
FILE_BYTES = 4096 * MIB
UNPACKED_BYTES = 1024 * MIB
UNPACKED_RATIO = 200
"""An archive may grow to this many times its size, or to `DOCUMENT_BYTES` if that is more."""
ARCHIVE_FILES = 100_000
ARCHIVE_DEPTH = 3
"""Archives inside archives."""

# YAML, JSON, XML and EDI.
DOCUMENT_BYTES = 64 * MIB
XML_BYTES = 256 * MIB
EDI_BYTES = 256 * MIB
XML_ELEMENTS = 5_000_000
NESTING = 40
"""Levels of lists and mappings inside one another."""
ALIASED_VALUES = 2_000_000
"""Values that YAML aliases repeat. A few lines of aliases to aliases can stand for billions."""

# Tables.
LINE_CHARACTERS = MIB
COLUMNS = 20_000
CELLS = 50_000_000
"""Of a worksheet or a ragged text file, counting the empty cells between its corners."""
PARQUET_VALUES = 500_000_000

# Letters.
PDF_PAGES = 1_000
PDF_PAGE_POINTS = 2_000
"""The side of a page, in points of 1/72 inch."""


def check(place: str, what: str, amount: int, limit: int, fix: str = "Split it into smaller files.") -> None:
    """Refuse the input at `place` if `amount` is over `limit`. `what` names the thing counted, such as "columns"."""
    if amount > limit:
        raise InputError.at(place, f"It is over the limit of {limit:,} {what}.", fix)
