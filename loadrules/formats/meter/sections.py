"""What the sections and sheets of one file are to each other: other sites, other directions, or other things."""

import re
from collections.abc import Sequence
from dataclasses import replace

from loadrules.core.errors import BadValueError, quote
from loadrules.core.figures import listing
from loadrules.core.values import normalize_word
from loadrules.formats.cells.batches import place_in
from loadrules.formats.meter import titles
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.block_reader import BlockReader
from loadrules.formats.meter.preamble import StatedFact
from loadrules.formats.meter.readings import Channel, unit_in
from loadrules.formats.meter.words import Quantity, channel_called, has_phrase, wanted_among
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.grid.clock import time_zone


def _titles_of(block: Block) -> list[str]:
    """The nearest to the header first, and the sheet's name last."""
    return [title for title in (*reversed(block.preamble.titles), block.title) if title]


def _place(block: Block) -> str:
    return place_in(block.name, max(block.header_row, 1))


def name_sites_as_accounts(blocks: Sequence[Block]) -> None:
    """Sections for several customers or sites are kept apart, as those for several accounts are."""

    def has_several(fact: str) -> bool:
        return len({normalize_word(getattr(block.preamble, fact)) for block in blocks} - {""}) > 1

    facts = list(filter(has_several, ("holder", "site")))
    # Within one account, a customer is only spelled in two ways, and `Location` may be the basement or the roof.
    is_one_account = all(block.preamble.account for block in blocks)
    if facts and not has_several("account") and not is_one_account:
        for block in blocks:
            name = " ".join(getattr(block.preamble, fact) for fact in facts).strip()
            block.preamble = replace(block.preamble, account=name)


def set_directions(blocks: Sequence[Block], reader: ReadContext) -> None:
    """Give each block the direction that its channel line, its title or its sheet's name says."""
    all_titles = [title for block in blocks for title in _titles_of(block)]
    has_load = any(
        titles.direction_in_title(title) == Channel.DELIVERED or titles.says_load(title) for title in all_titles
    )
    # `Export` is energy sent to the grid only in contrast to a table that is not called that.
    has_contrast = has_load and not all(any(map(titles.may_be_about_the_file, _titles_of(block))) for block in blocks)
    has_several_channels = len({block.preamble.channel for block in blocks}) > 1
    for block in blocks:
        if block.header.values.is_named and len(blocks) == 1:
            continue
        trusts_export = has_contrast and not any(map(titles.says_load, _titles_of(block)))
        telling = [title for title in _titles_of(block) if trusts_export or not titles.may_be_about_the_file(title)]
        directions = [titles.direction_in_title(title) for title in telling]
        channel = block.preamble.channel
        if channel:
            directions.insert(0, channel_called(channel, reader.meter_options.received_channel))
        block.direction = next((direction for direction in directions if direction is not None), None)
        if channel and block.direction is None and has_several_channels and not unit_in(channel):
            message = f"Channel {quote(channel)} does not say its direction, and was read as energy delivered."
            cure = "If it is energy sent to the grid, name it with --received-channel."
            reader.tell("channel_direction", _place(block), message, cure)


def settle_exports(block_readers: Sequence[BlockReader], reader: ReadContext) -> None:
    """`Export` beside `Import` is energy sent to the grid. Beside `Usage`, it may be only an export of more data.

    It is then subtracted if it covers the same days, and read as more load if not. Either way with a warning.
    """
    exports = {own: title for own in block_readers if (title := _export_title(own.block))}
    if not exports:
        return
    others = [own for own in block_readers if own not in exports]
    other_titles = [title for own in others for title in _titles_of(own.block)]
    if any(has_phrase(title, "import(s|ed)?|delivered") for title in other_titles):
        return
    days_of_load = {day for own in others for day in own.days}
    for own, title in exports.items():
        if _one_follows_the_other(set(own.days), days_of_load):
            own.block.direction = None
            message = f"The table called {quote(title)} was read as load, since no other table has its days."
            cure = "If it is energy sent to the grid, call it Received."
        else:
            message = f"The table called {quote(title)} was taken for energy sent to the grid, and was subtracted."
            cure = "If that is right, call it Received. If it is only an export of data, rename or delete it."
        reader.tell("doubtful_title", _place(own.block), message, cure)


def _one_follows_the_other(days: set[int], other_days: set[int]) -> bool:
    """They may share one day, since a table's last midnight is on the first day of the table that continues it."""
    if not days or not other_days or days == other_days:
        return False
    return min(days) >= max(other_days) or max(days) <= min(other_days)


def _export_title(block: Block) -> str:
    """The title by which a block was taken for received energy, if that could be about the file. Otherwise empty."""
    if block.direction != Channel.RECEIVED or block.preamble.channel or not block.header.has_only_delivered_columns:
        return ""
    received = [title for title in _titles_of(block) if titles.direction_in_title(title) == Channel.RECEIVED]
    return received[0] if received and all(map(titles.may_be_about_the_file, received)) else ""


def _quantity_and_title(block: Block) -> tuple[Quantity, str]:
    for title in reversed(block.preamble.titles):
        if titles.quantity_in_title(title) != Quantity.LOAD:
            return titles.quantity_in_title(title), title
    return titles.quantity_in_sheet_name(block.title), block.title


def wrongly_titled(blocks: Sequence[Block], holds: str) -> dict[Block, BadValueError]:
    """The blocks whose title or sheet says that they hold something else, such as `Forecast`."""
    claims = {block: _quantity_and_title(block) for block in blocks}
    if all(titles.may_be_about_the_file(title) for _, title in claims.values()):
        return {}
    quantities = {quantity for quantity, _ in claims.values()}
    wanted = wanted_among(quantities, holds)
    problems = {}
    for block, (quantity, title) in claims.items():
        is_overruled = block.header.values.is_named and len(quantities) == 1
        is_subtracted = block.is_sheet_of_exports and holds != "generation"
        if quantity in wanted or is_overruled or is_subtracted:
            continue
        if title in block.preamble.titles:
            cause = f"Its title, {quote(title)}, says that it holds {quantity.value}."
            problems[block] = BadValueError(cause, "If it holds the readings that are wanted, delete the title.")
        else:
            cause = f"The name of the sheet says that it holds {quantity.value}."
            problems[block] = BadValueError(cause, "If it holds the readings that are wanted, rename it.")
    return problems


def tell_of_doubtful_titles(blocks: Sequence[Block], holds: str, reader: ReadContext) -> None:
    """Warn of titles that mention something other than load, among words that leave it in doubt."""
    if holds != "load":
        return
    tell_of_doubtful_file_name(blocks[0].source, reader)
    for block in blocks:
        if block.is_sheet_of_exports or block.header.values.is_named:
            continue
        for title in _titles_of(block):
            hint = titles.hint_in(title)
            if hint:
                message = f"The table was read as load, though {quote(title)} has the word {quote(hint)}."
                reader.tell("doubtful_title", _place(block), message, "Check that it holds the metered load.")


def tell_of_doubtful_file_name(file: Source, reader: ReadContext) -> None:
    """For a file that was read as load. It is not refused, since the history for a forecast may well be so named."""
    quantity = titles.quantity_in_file_name(file.stem)
    if quantity != Quantity.LOAD:
        message = f"It was read as metered load, though its name suggests that it holds {quantity.value}."
        reader.tell("doubtful_file_name", file.name, message, "If it is metered load, rename the file.")


def tell_of_joined_tables(blocks: Sequence[Block], reader: ReadContext) -> None:
    """Warn where sheets or sections with names of their own, and not just months, are read as one meter."""
    blocks_by_meter: dict[object, list[Block]] = {}
    for block in blocks:
        names_its_rows = any(map(block.header.has, ("location", "meter", "service")))
        if not names_its_rows and not block.header.values.is_one_for_each_location and not block.is_sheet_of_exports:
            blocks_by_meter.setdefault((block.preamble.names, block.direction or Channel.DELIVERED), []).append(block)
    for joined in blocks_by_meter.values():
        sheets = [block.title for block in joined]
        sections = [caption for block in joined for caption in block.captions]
        for kind, names in (("sheets", sheets), ("sections", sections)):
            title_by_name = {titles.proper_name_in(title): title for title in names}
            title_by_name.pop("", None)
            if len(title_by_name) > 1:
                message = f"These {kind} were read as one meter: {listing(map(quote, title_by_name.values()))}."
                cure = "If they are not, name each one's site or meter in a column headed location or meter."
                reader.tell("tables_joined", joined[0].source.name, message, cure)


def apply_footnotes(blocks: Sequence[Block], footnotes: Sequence[tuple[str, StatedFact]], reader: ReadContext) -> None:
    """Act on what is said below the rows or on a sheet of notes. Each footnote comes with its place."""
    zones = {statement.value: place for place, statement in footnotes if statement.fact == "zone"}
    zones_above = {block.preamble.zone for block in blocks} - {""}
    without_zone = [block for block in blocks if not (block.stated_zone or block.header.has("zone"))]
    for zone, place in zones.items():
        if len(zones) == 1 and not zones_above and without_zone and _is_time_zone(zone):
            for block in without_zone:
                block.preamble = replace(block.preamble, zone=zone)
            message = f"The time zone that is given here, {quote(zone)}, was applied to the file's readings."
            reader.tell("time_zone", place, message, "None needed.", "note")
        elif without_zone or (zones_above and zone not in zones_above):
            message = f"The time zone that is given here, {quote(zone)}, was not applied."
            reader.tell("time_zone", place, message, "If it is that of the readings, put it above their header.")

    if zones_above:
        for block in without_zone:
            message = (
                f"This table names no time zone. Another's, {listing(sorted(zones_above))}, was not applied to it."
            )
            reader.tell("time_zone", _place(block), message, "Check its zone, and state it above its header.")

    for place, statement in footnotes:
        if statement.fact == "multiplier":
            tell_of_multiplier(statement.value, place, reader)


def would_change_values(multiplier: str) -> bool:
    """Whether a meter multiplier, as a file writes it, is anything but 1 or blank."""
    return not re.fullmatch(r"(1(\.0*)?)?", multiplier)


def tell_of_multiplier(multiplier: str, place: str, reader: ReadContext) -> None:
    if would_change_values(multiplier):
        message = f"It gives a meter multiplier of {quote(multiplier)}, which was not applied."
        reader.tell("multiplier", place, message, "If the values do not include it, multiply them in the file.")


def _is_time_zone(name: str) -> bool:
    try:
        time_zone(name)
    except BadValueError:
        return False
    return True
