"""Long layouts: a row for each interval."""

import re
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
import pandas as pd

from loadrules.core.errors import BadValueError, InputError, quote
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.core.values import Dialect
from loadrules.formats.meter.blocks import Block, owners
from loadrules.formats.meter.readings import Readings, joined, numbers, parse_cells, same, unit_in, unit_of
from loadrules.formats.meter.stamps import Placed, place_intervals
from loadrules.formats.read_context import ReadContext

EXACT_KW = "exact_kw"
"""A heading under which a value may be a fraction, such as 1000/3. Letters carry their meter data so."""
SKIPPED_TIME_FIX = "If the file keeps standard time all year, say --timezone EST (or CST); if not, correct the row."


def read_long(block: Block, named_unit: str | None, reader: ReadContext) -> Iterator[Readings]:
    block, location, meter, signs = owners(block, reader)
    header, name, dialect = block.header, block.body.name, block.dialect(reader)
    placed = place_intervals(block, joined([location, meter]).codes.astype(np.int64), dialect, reader)
    for column in header.values:
        heading = header.headings[column]
        unit = unit_of(named_unit or unit_in(heading), name, reader)
        value, layout = _values(block, column, dialect), f"one row an interval; values from {heading}"
        if header.received is not None:
            value -= abs(_values(block, header.received, dialect))
            layout += f" less {header.headings[header.received]}"
        if (signs < 0).any():
            value = value.where(signs > 0, -abs(value))
        owner, part = location, meter
        if len(header.values) > 1:
            if block.has("location") or block.has("meter"):
                names = ", ".join(header.headings[n] for n in header.values[:8])
                raise InputError.at(
                    name, f"Several columns could be the load: {names}.", "Name one: --column value=HEADING."
                )
            own = same(re.sub(r"(?i)[ _(]+[km]?wh?\)?$", "", heading), len(value))
            owner, part = (location, own) if block.body.source.label else (own, meter)
            layout = "one row an interval, one column a location"
        frame = {"location": owner, "meter": part, "start": placed.start, "seconds": placed.seconds, "value": value}
        rows = _without_skipped(pd.DataFrame(frame | {"row": block.body.cells.index}), placed, name, reader)
        layout += "; dates with the day first" if dialect.day_first else ""
        yield Readings(name, rows, unit, f"{layout}; {placed.how}", placed.assumed_zone)


def _values(block: Block, column: int, dialect: Dialect) -> Exact:
    if column in block.body.figures:
        return Exact.of(block.body.figures[column].loc[block.body.cells.index])
    cells = block.body.column(column)
    if block.header.headings[column] != EXACT_KW:
        return numbers(cells, dialect, lambda position: block.place(position, column))
    exact: Exact = Exact.of(parse_cells(cells, _fraction, lambda position: block.place(position, column)))[cells.codes]
    return exact


def _fraction(text: str) -> Fraction:
    if not re.fullmatch(r"-?[0-9]{1,30}(/[1-9][0-9]{0,15})?", text):
        raise BadValueError(f"{quote(text)} is not a whole number or a fraction.", "Write it as 1000/3.")
    return Fraction(text)


def _without_skipped(frame: pd.DataFrame, placed: Placed, name: str, reader: ReadContext) -> pd.DataFrame:
    """A row at a time that the spring change skips stands for the next hour if that has none, or else must be empty."""
    if not placed.skipped.any():
        return frame
    doubled = placed.skipped & frame.duplicated(["location", "meter", "start"], keep=False).to_numpy()
    if (loaded := frame["row"][doubled & is_true(frame["value"] != 0)]).size:
        cause = "It has load at a time that the spring clock change skips."
        raise InputError.at(f"{name}, row {loaded.iloc[0]}", cause, SKIPPED_TIME_FIX)
    done = "held nothing and was left out" if doubled.any() else "was taken as the hour after, which had no row"
    place = f"{name}, row {frame['row'][placed.skipped].iloc[0]}"
    reader.tell("skipped_time", place, f"A time that the spring clock change skips {done}.", "None needed.", "note")
    return frame[~doubled]
