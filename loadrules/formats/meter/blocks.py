"""Cuts a sheet into blocks, each a header and its rows, and says whose each row is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.errors import InputError, quote
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.core.values import Dialect, normalize_word
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter import headings
from loadrules.formats.meter.headings import Header
from loadrules.formats.meter.readings import joined, same, unit_in
from loadrules.formats.read_context import ReadContext
from loadrules.formats.tables import TOTAL, warn_of_rounded_ids

_CUSTOMER = r"customer ?(identifier|identity):?"
_TIME_ROLES = ("date", "start", "end", "time", "index")
_SEARCHED_COLUMNS = 50
"""At each side of a sheet."""
_MOST_HEADERS = 20_000
_NOT_ELECTRIC = r".*\b(gas|water|steam|therms?|ccf|mcf|gallons?)\b.*"


@dataclass(frozen=True)
class Block:
    header: Header
    body: Sheet
    facts: dict[str, str]
    """What the lines above the header say: `customer`, `meter`, `unit`, `zone`."""

    def cells(self, role: str) -> pd.Categorical:
        return self.body.column(self.header.roles[role])

    def has(self, role: str) -> bool:
        return role in self.header.roles

    @property
    def value_columns(self) -> list[int]:
        received = [] if self.header.received is None else [self.header.received]
        return [slot.column for slot in self.header.slots] + self.header.values + received

    def place(self, position: int, column: int) -> str:
        return self.body.place(self.body.cells.index[position], self.header.headings[column])

    def rows(self, keep: Mask) -> "Block":
        return replace(self, body=self.body.rows(keep))

    def dialect(self, reader: ReadContext) -> Dialect:
        dates = self.body.sample(self.header.roles[role] for role in _TIME_ROLES if self.has(role))
        return reader.dialect(
            self.body.name, self.body.sample(self.value_columns[:100]), dates, self.body.delimiter == ";"
        )


def find_blocks(sheet: Sheet, reader: ReadContext) -> list[Block]:
    """Every block of a sheet that holds rows. A sheet of just times and values needs no header."""
    found = _headers(sheet, headings.named_columns(reader.meter_options))
    first = sheet.row(sheet.cells.index[0])
    if not found and len(first) == 2 and (headings.is_date(first[0]) or re.fullmatch(r"\d{10}", first[0])):
        sheet = replace(sheet, widths=None)
        found = [Header(0, ["1", "2"], {"time": 0}, [1])]
    customers = sheet.cells.index[sheet.matches(0, _CUSTOMER)]
    blocks, facts, after = [], dict[str, str](), 0
    for header, following in zip(found, [*(h.row for h in found[1:]), None], strict=False):
        facts = _facts(sheet.between(after, header.row), facts, header.row)
        end = min([*customers[customers > header.row][:1], *filter(None, [following])], default=None)
        block = _data_rows(Block(header, sheet.between(header.row, end), facts), following is not None, reader)
        after = block.body.cells.index[-1] if len(block.body.cells) else header.row
        if len(block.body.cells):
            block.body.check_widths(header.row)
            blocks.append(block)
    for row in customers:
        if not any(block.facts.get("customer") == _value_in(sheet.row(row)) for block in blocks):
            message = f"Customer {_value_in(sheet.row(row))} has no interval data."
            reader.tell("no_data", sheet.place(row), message, "Ask the utility for it.")
    # A table of monthly bills often stands above the interval data.
    return [block for block in blocks if block.header.slots] or blocks


def _headers(sheet: Sheet, named: dict[str, str]) -> list[Header]:
    pattern = "|".join([headings.TIME_WORDS, *(".*".join(map(re.escape, h.split("_"))) + ".*" for h in named.values())])
    candidate = np.zeros(len(sheet.cells), dtype=bool)
    for column in {*sheet.cells.columns[:_SEARCHED_COLUMNS], *sheet.cells.columns[-_SEARCHED_COLUMNS:]}:
        hits = np.flatnonzero(sheet.matches(column, pattern))
        codes = sheet.column(column).codes[hits]
        # A word on most rows, such as the tariff "Time of Use", is data.
        candidate[hits[np.bincount(codes)[codes] <= min(max(2, len(candidate) // 2), _MOST_HEADERS)]] = True
    found = (headings.read_header(n, cells, named) for n, cells in sheet.rows(candidate).by_row().items())
    return [header for header in found if header]


def _value_in(cells: list[str]) -> str:
    return next((cell for cell in cells[1:] if cell), "")


def _facts(above: Sheet, earlier: dict[str, str], row: int) -> dict[str, str]:
    facts = earlier | ({"meter": f"at row {row}"} if "customer" in earlier else {})
    for cells in above.cells.to_numpy().tolist():
        label, value = normalize_word(cells[0]).replace("_", ""), _value_in(cells)
        if re.fullmatch(_CUSTOMER, cells[0], re.IGNORECASE):
            facts = {"customer": value, "meter": f"at row {row}", "layout": label}
        elif re.fullmatch("meter(id|no|number)", label) and "customer" in facts:
            facts["meter"] = value
        elif label in ("unit", "units", "uom", "unitofmeasure"):
            facts["unit"] = value
        elif label == "timezone":
            facts["zone"] = value
    return facts


def _data_rows(block: Block, more_follows: bool, reader: ReadContext) -> Block:
    """Without totals, titles and footnotes. Any other row that has a value but no time stays, to be refused."""
    body = block.body
    column = next(block.header.roles[role] for role in _TIME_ROLES if block.has(role))
    timeless = ~body.matches(column, r"[0-9].*|[a-z]{3,9}\.?,? ([a-z]{3,9}\.? )?[0-9].*")
    odd = body.rows(timeless)
    for role in ("start", "end", "time"):
        if block.has(role) and (totals := body.matches(block.header.roles[role], TOTAL)).any():
            odd = body.rows(timeless := timeless | totals)
    if not timeless.any():
        return block
    last_data = body.cells.index[~timeless].max() if not timeless.all() else 0
    skipped, told = [], []
    for row, cells in odd.by_row().items():
        has_value = any(re.match(r"[-+.]?\d", cells[number]) for number in block.value_columns)
        is_total = any(re.fullmatch(TOTAL, cell, re.IGNORECASE) for cell in cells)
        if is_total or not has_value or (row > last_data and (more_follows or not cells[column])):
            skipped.append(row)
            told += [row] * has_value
    if told:
        message = f"Row {listing(told)} has no time, and was left out as a total or a title."
        reader.tell("skipped_rows", body.name, message, "None needed.", "note")
    return block.rows(~body.cells.index.isin(skipped))


def by_unit(block: Block, reader: ReadContext) -> Iterator[tuple[Block, str | None]]:
    """The block's electricity rows, split by the unit that a column gives them."""
    if block.has("type"):
        block = _without(block, block.body.matches(block.header.roles["type"], _NOT_ELECTRIC), "type", reader)
    for column in block.value_columns[:1]:
        if re.fullmatch(_NOT_ELECTRIC, heading := block.header.headings[column], re.IGNORECASE):
            raise InputError.at(
                block.body.name, f"{quote(heading)} is not electricity.", "Use the electric meter's file."
            )
    if not block.has("unit"):
        if "unit" in block.facts and not unit_in(block.facts["unit"]):
            cause = f"{quote(block.facts['unit'])} is not a unit of electric load."
            raise InputError.at(block.body.name, cause, "Use the electric meter's file, in kW or kWh.")
        yield block, unit_in(block.facts.get("unit", ""))
        return
    cells = block.cells("unit")
    units = np.array([(unit_in(text) or "other") if text else "" for text in cells.categories])[cells.codes]
    block, units = _without(block, units == "other", "unit", reader), units[units != "other"]
    for unit in np.unique(units):
        yield block.rows(units == unit), str(unit) or None


def _without(block: Block, unwanted: Mask, role: str, reader: ReadContext) -> Block:
    names = listing(block.cells(role)[unwanted].unique())
    if unwanted.all():
        cause = f"It holds no electric load that we can tell: its {role} is {names}."
        raise InputError.at(block.body.name, cause, "Use the electric meter's interval data, in kW or kWh.")
    if unwanted.any():
        cure = "If that is energy sent to the grid, name it with --received-channel."
        message = f"{unwanted.sum():,} rows whose {role} is {names} were left out."
        reader.tell("other_rows", block.body.name, message, cure if role == "channel" else "None needed.")
    return block.rows(~unwanted)


def owners(block: Block, reader: ReadContext) -> tuple[Block, pd.Categorical, pd.Categorical, NDArray[np.int64]]:
    """The block without unknown channels, and each row's location, meter, and sign."""
    signs = np.ones(1, dtype=np.int64)
    if block.has("channel"):
        cells = block.cells("channel")
        known = [headings.channel_sign(name, reader.meter_options.received_channel) for name in cells.categories]
        signs = np.array(known, dtype=np.int64)[cells.codes]
        block, signs = _without(block, signs == 0, "channel", reader), signs[signs != 0]
    rows, source = len(block.body.cells), block.body.source
    keys = [same(name, rows) for name in (source.label, block.facts.get("customer")) if name]
    for role in filter(block.has, ("location", "meter")):
        keys.append(block.cells(role))
        warn_of_rounded_ids(keys[-1].categories, block.body.name, reader)
    location = keys[0] if keys else same(source.stem, rows)
    if (blank := np.flatnonzero(location == "")).size:
        place = block.body.place(block.body.cells.index[blank[0]])
        raise InputError.at(place, f"The location is blank here, and on {blank.size:,} rows in all.", "Fill it in.")
    parts: list[pd.Categorical[Any]] = [same(block.facts.get("meter", ""), rows), *keys[1:]]
    if block.has("channel"):
        parts.append(pd.Categorical(np.where(signs < 0, "received", "")))
    return block, location, joined(parts), signs
