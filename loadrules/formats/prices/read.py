"""Reads files of prices, whether they are our own table or published feeds, into one table."""

from collections.abc import Sequence

import pandas as pd

from loadrules.calculators.drop.inputs import Price
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.frames import stack
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.prices.combining import combine_feeds
from loadrules.formats.prices.feeds import recognize_feed
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import empty_table, read_table


def read_prices(
    sources: Sequence[Source], registrations: pd.DataFrame, reader: ReadContext, *, by_interval: bool = False
) -> pd.DataFrame:
    """The columns of `Price`, and `place`. `registrations` says which `zone` and `pnode` each location has."""
    faults = Faults()
    plain_files = []
    published = []
    for source in sources:
        for file in unpack(source):
            with faults.gathering(file.name):
                # `read_table` reads a plain file again, and makes the findings on it then.
                sheets = read_sheets(file, ReadContext(reader.options))
                feeds = [recognize_feed(sheet, reader) for sheet in sheets]
                if not any(feeds):
                    plain_files.append(file)
                    continue
                for sheet, feed in zip(sheets, feeds, strict=True):
                    if feed:
                        published.append(feed.read(registrations))
                    else:
                        reader.tell("unused_sheet", sheet.name, "It has no published prices.", "None needed.", "note")
    faults.raise_any()

    plain = read_table(plain_files, Price, reader, "lmp")
    if not published:
        return plain
    published = [rows for rows in published if len(rows)]
    if not published:
        if len(plain) or registrations.empty:  # what is wrong with the registrations is told elsewhere
            return plain
        cause = "It has no current price for any registration's pnode or zone."
        fix = "Download the prices of those nodes, or put a node's name or id in the registrations' column pnode."
        raise InputError.at(listing(source.name for source in sources), cause, fix)

    prices = combine_feeds(published, reader, by_interval=by_interval)
    return stack([plain, prices], {str(name): str(dtype) for name, dtype in empty_table(Price).dtypes.items()})
