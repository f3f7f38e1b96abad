"""Warns of a column that may name each row's site, in a table whose rows were all read as one location.

Rows of two sites for the same time are refused as a conflict. Otherwise only such a column gives them away.
"""

import re
from collections.abc import Sequence

from loadrules.core.blanks import is_blank
from loadrules.core.errors import quote
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.headings import is_date
from loadrules.formats.meter.words import names_a_place
from loadrules.formats.read_context import ReadContext

_WORD = re.compile(r"[^\W\d_]{2}")


def tell_of_joined_sites(blocks: Sequence[Block], reader: ReadContext) -> None:
    """`blocks` are those of one file. A sheet for each site joins them just as one long table does."""
    cells_by_column: dict[tuple[object, str], set[str]] = {}
    for block in blocks:
        for column in block.possible_site_columns:
            owner_and_heading = (block.preamble.names, block.header.headings[column])
            cells_by_column.setdefault(owner_and_heading, set()).update(block.vocabularies[column])

    headings = {heading for (_, heading), cells in cells_by_column.items() if _has_several_names(heading, cells)}
    for heading in sorted(headings):
        message = f"The column {quote(heading)} may name several sites, but its rows were read as one location."
        cure = f'If it names the site, say --column "location={heading}". If not, say --column "ignore={heading}".'
        reader.tell("sites_joined", blocks[0].source.name, message, cure)


def _has_several_names(heading: str, cells: set[str]) -> bool:
    """Under a heading such as `Store`, a number is a name too. Under any other, it is taken for a measurement."""
    names = [cell for cell in cells if not is_blank(cell)]
    if not names_a_place(heading):
        names = [name for name in names if _WORD.search(name) and not is_date(name)]
    return len({name.casefold() for name in names}) > 1
