"""Names the columns of a block that were not read, with a warning for any that could change the load."""

import re
from collections.abc import Iterable

from loadrules.core.errors import quote
from loadrules.core.figures import count, listing
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.readings import unit_in
from loadrules.formats.meter.sections import would_change_values
from loadrules.formats.meter.site_columns import is_yardstick
from loadrules.formats.meter.value_columns import could_change_the_load
from loadrules.formats.meter.words import Quantity, name_in, names_a_reading, quantity_of, series_named_by
from loadrules.formats.read_context import ReadContext

_MOST_COLUMNS_NAMED = 30
_MOST_NUMBERED_CODES = 10
_NEVER_A_SITE = (Quantity.OTHER, Quantity.MONEY)
_IN_THOUSANDS = re.compile(r"(?i)\(\W?000\W?s?\)|\b000'?s\b|\bthousands\b|(?:\bx|[*\u00d7]) ?10[0,]*\b")
"""A heading such as `kWh (000s)` or `kW x 100`, which may be a factor to apply or one that has been applied."""


def tell_of_unused_columns(block: Block, reader: ReadContext) -> None:
    _tell_of_columns_not_acted_on(block, reader)
    header = block.header
    used = [header.headings[column] for column in header.value_columns]
    unused = sorted(filter(None, (header.headings[column] for column in header.unused_columns)))
    ignored = {header.headings[column] for column in header.ignored}
    # Among columns that are locations, any that was not read may be one more.
    is_by_location = header.values.is_one_for_each_location
    may_be_by_location = is_by_location or (
        not header.values.is_named and any(_may_be_a_site(header.headings[column]) for column in header.values.channels)
    )
    used_names = set(map(name_in, used)) if unused else set()
    could_matter = [
        heading
        for heading in unused
        if heading not in ignored
        and (could_change_the_load(heading, used) or (may_be_by_location and _may_be_another_site(heading, used_names)))
    ]
    harmless = [quote(heading) for heading in unused if heading not in could_matter]
    harmless += [f"{column + 1} (no heading)" for column in sorted(block.unheaded_columns)]

    # Where the headings are locations, the finding could name one customer to another.
    name = "unused_location_column" if is_by_location else "unused_meter_column"
    if could_matter:
        message = f"{_not_used(map(quote, could_matter))} That could change the load."
        cure = "To read another column, say --column value=HEADING. To combine columns, do so in the file."
        if is_by_location:  # naming one column as the value would leave out every other location
            cure = "If it is one more location, say --column include=HEADING. If not, say --column ignore=HEADING."
        elif may_be_by_location or not any(map(header.has, ("location", "meter"))):
            cure += " If it is one more location, say --column include=HEADING."
        reader.tell(name, block.name, message, cure)
    if header.values.doubtful:
        doubtful = sorted(quote(header.headings[column]) for column in header.values.doubtful)
        read_as = (
            "a location's load" if block.location_role or not block.source.label else "part of the location's load"
        )
        message = f"Read as {read_as}, though the heading may mean something else: {listing(doubtful)}."
        cure = "To leave a column out, say --column ignore=HEADING. To confirm it, say --column include=HEADING."
        reader.tell(name, block.name, message, cure)
    if is_by_location:
        _tell_of_sites_taken_for_codes(block, reader)
    if harmless:
        reader.tell(name, block.name, _not_used(harmless), "None needed.", "note")


def _tell_of_sites_taken_for_codes(block: Block, reader: ReadContext) -> None:
    """A site called Source or Service is headed as a column of codes is. Its many figures give it away."""
    header = block.header
    columns = {*header.quality_columns, *(header.roles[role] for role in ("service", "channel") if header.has(role))}
    for column in sorted(columns, key=header.headings.__getitem__):
        figures = [text for text in block.vocabularies[column] if re.fullmatch(r"-?\d[\d.,]*", text)]
        if len(figures) > _MOST_NUMBERED_CODES:
            message = f"The column {quote(header.headings[column])} was taken for codes, though it holds figures."
            cure = "If it is one more location, say --column include=HEADING."
            reader.tell("unused_location_column", block.name, message, cure)


def _tell_of_columns_not_acted_on(block: Block, reader: ReadContext) -> None:
    """Columns that are looked at, but whose bearing on the load only the user can judge."""
    for heading in sorted(block.header.headings[column] for column in block.header.value_columns):
        factor = _IN_THOUSANDS.search(heading)
        if factor:
            message = f"A heading gives the factor {quote(factor[0])}, which was not applied."
            reader.tell("multiplier", block.name, message, "If the values need it, multiply them in the file.")

    if block.header.has("multiplier"):
        multipliers = sorted(filter(would_change_values, block.texts("multiplier")))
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
    return not unit_in(heading) and (bool(name_in(heading)) or not names_a_reading(heading))


def _may_be_another_site(unused_heading: str, used_names: set[frozenset[str]]) -> bool:
    """Unlike `Plant A kVAR` beside `Plant A kW`, or a plain `Temperature`."""
    name = name_in(unused_heading)
    is_of_a_known_site = not name or name in used_names
    if is_of_a_known_site and quantity_of(unused_heading, is_name_known=True) in _NEVER_A_SITE:
        return False
    return not is_yardstick(unused_heading, used_names)


def _not_used(columns: Iterable[str]) -> str:
    names = list(columns)
    if len(names) == 1:
        return f"The column {names[0]} was not used."
    return f"{count(len(names), 'column')} were not used: {listing(names, _MOST_COLUMNS_NAMED)}."
