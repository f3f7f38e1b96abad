"""Wide layouts: a row for each day, a column for each interval."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core import times
from loadrules.core.errors import BadValueError, InputError
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.formats.meter import intervals
from loadrules.formats.meter.blocks import Block, owners
from loadrules.formats.meter.headings import Slot
from loadrules.formats.meter.long import SKIPPED_TIME_FIX
from loadrules.formats.meter.readings import Readings, joined, numbers, same, unit_in, unit_of
from loadrules.formats.meter.stamps import extra_hour, stamps
from loadrules.formats.read_context import ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR

_UNUSED = -1


class Day(NamedTuple):
    """The columns of an ordinary day, in order, then those for the repeated autumn hour."""

    columns: list[int]
    per_hour: int
    extras_marked: bool
    how: str


def read_wide(block: Block, named_unit: str | None, reader: ReadContext) -> Iterator[Readings]:
    block, location, meter, signs = owners(block, reader)
    header, name, dialect = block.header, block.body.name, block.dialect(reader)
    clock = reader.meter_clock(block.body.source, stated=block.facts.get("zone", ""))
    dates = (
        stamps(block.cells("date"), dialect, lambda n: block.place(n, header.roles["date"])).wall
        // SECONDS_PER_DAY
        * SECONDS_PER_DAY
    )
    begins = intervals.instants(dates, clock.zone)[0]
    hours = (intervals.instants(dates + SECONDS_PER_DAY, clock.zone)[0] - begins) // SECONDS_PER_HOUR
    duquesne = "kwh" if block.facts.get("layout") == "customeridentity" else None
    for channel in dict.fromkeys(slot.channel for slot in header.slots):
        day = _day([slot for slot in header.slots if slot.channel == channel], name)
        unit = unit_of(named_unit or unit_in(header.headings[day.columns[0]]) or duquesne, name, reader)
        cells = (numbers(block.body.column(c), dialect, lambda n, c=c: block.place(n, c)) for c in day.columns)  # type: ignore[misc]
        value = Exact._concat_same_type(list(cells))
        slots = _slots(block, day, hours, value, reader).T.ravel()
        row = np.tile(np.arange(len(dates)), len(day.columns))
        value = value.where((np.broadcast_to(signs, len(dates))[row] > 0) & (channel != "r"), -abs(value))
        seconds = SECONDS_PER_HOUR // day.per_hour
        frame = pd.DataFrame(
            {
                "location": location[row],
                "meter": joined([meter, same("received" * (channel == "r"), len(dates))])[row],
                "start": begins[row] + slots * seconds,
                "seconds": seconds,
                "value": value,
                "row": block.body.cells.index[row],
            }
        )
        layout = f"one row a day; {day.how}; {clock}" + ("; dates with the day first" if dialect.day_first else "")
        yield Readings(name, frame[slots != _UNUSED], unit, layout, clock.why == "assumed")


def _day(slots: list[Slot], name: str) -> Day:
    seen: dict[str, Slot] = {}
    repeats = [slot for slot in slots if slot.is_repeat or seen.setdefault(slot.label, slot) is not slot]
    plain = [slot for slot in slots if slot not in repeats]
    if all(slot.label.isdigit() and slot.label != "0000" for slot in plain):
        plain.sort(key=lambda slot: int(slot.label))
    per_hour, spare = divmod(len(plain), 24)
    columns = [slot.column for slot in plain + repeats]
    counted = [int(slot.label) if slot.label.isdigit() else None for slot in plain]
    if per_hour and 60 % per_hour == 0 and spare in (0, per_hour):
        if counted in (list(range(len(plain))), list(range(1, len(plain) + 1))):
            return Day(columns, per_hour, not spare, "intervals numbered from midnight")
        try:
            clock = [times.time_of_day(s.label.zfill(4) if s.label.isdigit() else s.label)[0] for s in plain]
        except BadValueError:
            clock = []
        step = SECONDS_PER_HOUR // per_hour
        rounded = [-(-second // step) % (24 * per_hour) for second in clock]
        if rounded == list(range(24 * per_hour)) and plain[0].says not in ("he", "ending"):
            return Day(columns, per_hour, True, "headings mark the start")
        if rounded == [*range(1, 24 * per_hour), 0]:
            return Day(columns, per_hour, True, "headings mark the end")
    cause = f"Its {len(plain)} interval columns, {plain[0].label if plain else ''} onward, do not make up one day."
    raise InputError.at(name, cause, "Restore the missing columns, and keep them in order from midnight.")


def _slots(block: Block, day: Day, hours: NDArray[np.int64], value: Exact, reader: ReadContext) -> NDArray[np.int64]:
    """For each row and column, the interval of the day that it holds, counted from midnight."""
    n, shape = day.per_hour, (len(day.columns), len(hours))
    blank, loaded = value.missing.reshape(shape).T, is_true(value != 0).reshape(shape).T
    slots = np.tile(np.where(np.arange(shape[0]) < 24 * n, np.arange(shape[0]), _UNUSED), (len(hours), 1))
    for row in np.flatnonzero(hours != 24).tolist():
        place = block.body.place(block.body.cells.index[row])
        if hours[row] == 23:
            slots[row, : 24 * n] = _short_day(blank[row], loaded[row], n, place)
            continue
        extras = 24 * n + np.flatnonzero(~blank[row, 24 * n :])
        usual = "last" if "interval" in block.header.headings[day.columns[0]].lower() else "in_order"
        if extras.size and not day.extras_marked and extra_hour(place, usual, reader) == "in_order":
            slots[row, : 25 * n] = np.arange(25 * n)
        else:
            slots[row, 2 * n : 24 * n] += n
            slots[row, extras[:n]] = 2 * n + np.arange(len(extras[:n]))
    if (stray := np.argwhere(loaded & (slots == _UNUSED))).size:
        cause = "It has a value for the repeated hour on a day that has none."
        raise InputError.at(
            block.place(stray[0][0], day.columns[stray[0][1]]), cause, "Check the date, or clear the cell."
        )
    return slots


def _short_day(blank: Mask, loaded: Mask, n: int, place: str) -> NDArray[np.int64]:
    """The spring day leaves one hour's columns empty: the third, the last, or the second."""
    for empty in (blank, ~loaded):
        for first in (2 * n, 23 * n, n, 2 * n - 1):
            if empty[first : first + n].all():
                return np.concatenate([np.arange(first), np.full(n, _UNUSED), np.arange(first, 23 * n)])
    raise InputError.at(place, "It has 24 hours of load on the day that has 23.", SKIPPED_TIME_FIX)
