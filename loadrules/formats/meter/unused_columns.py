"""Names the columns of a block that were not read, with a warning for any that could change the load."""

from collections.abc import Iterable

from loadrules.core.errors import quote
from loadrules.core.figures import count, listing
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.value_columns import could_change_the_load
from loadrules.formats.read_context import ReadContext

_MOST_COLUMNS_NAMED = 30


def tell_of_unused_columns(block: Block, reader: ReadContext) -> None:
    header = block.header
    used = [header.headings[column] for column in header.value_columns]
    unused = sorted(filter(None, (header.headings[column] for column in header.unused_columns)))
    could_matter = [heading for heading in unused if could_change_the_load(heading, used)]
    harmless = [quote(heading) for heading in unused if heading not in could_matter]
    harmless += [f"{column + 1} (no heading)" for column in sorted(block.unheaded_columns)]

    # Where the headings are locations, the finding could name one customer to another.
    name = "unused_location_column" if header.values.is_one_for_each_location else "unused_meter_column"
    if could_matter:
        message = f"{_not_used(map(quote, could_matter))} That could change the load."
        cure = "To read another column, say --column value=HEADING. To combine columns, do so in the file."
        reader.tell(name, block.name, message, cure)
    if harmless:
        reader.tell(name, block.name, _not_used(harmless), "None needed.", "note")


def _not_used(columns: Iterable[str]) -> str:
    names = list(columns)
    if len(names) == 1:
        return f"The column {names[0]} was not used."
    return f"{count(len(names), 'column')} were not used: {listing(names, _MOST_COLUMNS_NAMED)}."
