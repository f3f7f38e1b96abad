"""Wide layouts, which have a row for each day and a column for each interval."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.core.values import Dialect
from loadrules.formats.cells.batches import place_in
from loadrules.formats.meter.block_rows import BlockRows
from loadrules.formats.meter.clock_changes import day_starts_and_hours
from loadrules.formats.meter.placing import SKIPPED_TIME_FIX, extra_hour
from loadrules.formats.meter.readings import Seconds, Unit, meter_values
from loadrules.formats.meter.remarks import Remarks
from loadrules.formats.meter.slots import SlotDay
from loadrules.formats.meter.stamps import TimeTexts
from loadrules.formats.read_context import Clock, MeterOptions
from loadrules.grid.clock import SECONDS_PER_HOUR

_UNUSED = -1


class WideCells(NamedTuple):
    """The cells of some rows that stand for an interval, row by row and from midnight."""

    row_positions: NDArray[np.int64]
    slot_positions: NDArray[np.int64]
    """The place of each cell's column in the `SlotDay`."""
    starts: Seconds
    values: Exact


def read_wide(
    rows: BlockRows,
    day: SlotDay,
    dates: TimeTexts,
    dialect: Dialect,
    unit: Unit,
    clock: Clock,
    options: MeterOptions,
    remarks: Remarks,
) -> WideCells:
    """Read the columns of one channel."""
    row_count = len(rows)
    columns = [slot.column for slot in day.slots]

    def place(position: int) -> str:
        column, row = divmod(position, row_count)
        return rows.place(columns[column])(row)

    # Column after column. Parquet may store some of them as floats and some as whole numbers.
    figures = [rows.figures(column) for column in columns]
    if len({cells.type for cells in figures}) > 1:
        figures = [cells.cast(pa.string()) for cells in figures]
    values = meter_values(pa.concat_arrays(figures), dialect, place, unit.name)
    shape = (len(columns), row_count)
    is_blank = values.missing.reshape(shape).T
    has_load = is_true(values != 0).reshape(shape).T

    midnights = dates.at(rows.codes_of("date"), rows.place_of("date")).wall // SECONDS_PER_DAY * SECONDS_PER_DAY
    day_starts, day_hours = day_starts_and_hours(midnights, clock.zone)

    # For each row and column, the interval of the day that it holds, counted from midnight.
    ordinary_day = np.where(np.arange(len(columns)) < 24 * day.per_hour, np.arange(len(columns)), _UNUSED)
    intervals = np.tile(ordinary_day, (row_count, 1))
    row_numbers = rows.numbers
    for row in np.flatnonzero(day_hours == 23).tolist():
        row_place = place_in(rows.block.name, row_numbers[row])
        intervals[row, : 24 * day.per_hour] = _short_day(is_blank[row], has_load[row], day.per_hour, row_place)
    for row in np.flatnonzero(day_hours == 25).tolist():
        extras = 24 * day.per_hour + np.flatnonzero(~is_blank[row, 24 * day.per_hour :])
        order = "last"
        if extras.size and not day.are_extras_marked:
            usual = rows.block.header.layout.extra_hour
            order = extra_hour(rows.block.name, row_numbers[[row]], usual, options, remarks)
        _lengthen(intervals[row], extras, day.per_hour, order)

    strays = np.argwhere(has_load & (intervals == _UNUSED))
    if strays.size:
        row, column = strays[0]
        cause = "It has a value for the repeated hour on a day that has none."
        raise InputError.at(rows.place(columns[column])(row), cause, "Check the date, or clear the cell.")

    row_positions, slot_positions = np.nonzero(intervals != _UNUSED)
    starts = day_starts[row_positions] + intervals[row_positions, slot_positions] * (SECONDS_PER_HOUR // day.per_hour)
    return WideCells(row_positions, slot_positions, starts, values[slot_positions * row_count + row_positions])


def _short_day(is_blank: Mask, has_load: Mask, per_hour: int, place: str) -> NDArray[np.int64]:
    """The spring day leaves one hour's columns blank, or else zero.

    That is the third hour, the last, the second, or the one that ends where the clock jumps.
    """
    for is_empty in (is_blank, ~has_load):
        for first in (2 * per_hour, 23 * per_hour, per_hour, 2 * per_hour - 1):
            if is_empty[first : first + per_hour].all():
                return np.concatenate([np.arange(first), np.full(per_hour, _UNUSED), np.arange(first, 23 * per_hour)])
    raise InputError.at(place, "It has 24 hours of load on the day that has 23.", SKIPPED_TIME_FIX)


def _lengthen(intervals: NDArray[np.int64], extras: NDArray[np.int64], per_hour: int, order: str) -> None:
    """Change one row's `intervals` to those of the autumn day. `extras` are its filled columns past 24 hours."""
    if order == "in_order":
        intervals[: 25 * per_hour] = np.arange(25 * per_hour)
        return
    intervals[2 * per_hour : 24 * per_hour] += per_hour
    repeated_hour = extras[:per_hour]
    intervals[repeated_hour] = 2 * per_hour + np.arange(len(repeated_hour))
