"""Names the columns of a block that were not read, with a warning for any that could change the load."""

import re
from collections.abc import Iterable

from loadrules.core.errors import quote
from loadrules.core.figures import count, listing
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.readings import unit_in
from loadrules.formats.meter.value_columns import could_change_the_load
from loadrules.formats.meter.words import Quantity, name_in, series_named_by
from loadrules.formats.read_context import ReadContext

_MOST_COLUMNS_NAMED = 30


def tell_of_unused_columns(block: Block, reader: ReadContext) -> None:
    _tell_of_columns_not_acted_on(block, reader)
    header = block.header
    used = [header.headings[column] for column in header.value_columns]
    unused = sorted(filter(None, (header.headings[column] for column in header.unused_columns)))
    # Among columns that are locations, any that was not read may be one more.
    is_by_location = header.values.is_one_for_each_location
    may_be_by_location = is_by_location or (
        not header.values.is_named and any(_may_be_a_site(header.headings[column]) for column in header.values.channels)
    )
    could_matter = [heading for heading in unused if may_be_by_location or could_change_the_load(heading, used)]
    harmless = [quote(heading) for heading in unused if heading not in could_matter]
    harmless += [f"{column + 1} (no heading)" for column in sorted(block.unheaded_columns)]

    # Where the headings are locations, the finding could name one customer to another.
    name = "unused_location_column" if is_by_location else "unused_meter_column"
    if could_matter:
        message = f"{_not_used(map(quote, could_matter))} That could change the load."
        cure = "To read another column, say --column value=HEADING. To combine columns, do so in the file."
        reader.tell(name, block.name, message, cure)
    if harmless:
        reader.tell(name, block.name, _not_used(harmless), "None needed.", "note")


def _tell_of_columns_not_acted_on(block: Block, reader: ReadContext) -> None:
    """Columns that are looked at, but whose bearing on the load only the user can judge."""
    if block.header.has("multiplier"):
        multipliers = sorted(text for text in block.texts("multiplier") if not re.fullmatch(r"(1(\.0*)?)?", text))
        if multipliers:
            message = f"Its column of meter multipliers ({listing(multipliers)}) was not applied."
            reader.tell(
                "multiplier", block.name, message, "If the values do not include it, multiply them in the file."
            )

    if block.header.has("meter") and block.location_role != "meter":
        # A portfolio has many thousands of meters, nearly all of them known by a number.
        worded = [name for name in block.texts("meter") if re.search(r"(?i)[a-z]{3}|pv", name)]
        generators = sorted(name for name in worded if series_named_by(name) == Quantity.GENERATION)
        if generators and len(generators) < len(block.texts("meter")):
            message = f"The meter {listing(generators)} seems to measure generation, and was added to the others."
            reader.tell("generation_meter", block.name, message, "If it does, give its rows in a file of their own.")


def _may_be_a_site(heading: str) -> bool:
    """As `Energy Center`, which was chosen over its neighbours only for having a word such as energy."""
    return bool(name_in(heading)) and not unit_in(heading)


def _not_used(columns: Iterable[str]) -> str:
    names = list(columns)
    if len(names) == 1:
        return f"The column {names[0]} was not used."
    return f"{count(len(names), 'column')} were not used: {listing(names, _MOST_COLUMNS_NAMED)}."
