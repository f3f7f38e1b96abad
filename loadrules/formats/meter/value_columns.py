"""Chooses the columns of a long table that hold the readings, and says which of the others could matter."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from loadrules.formats.meter.readings import UNITS, Channel, unit_in
from loadrules.formats.meter.words import Quantity, channel_in, names_a_reading, quantity_of, wanted_among, words_of

_SCALES_THE_READINGS = {"multiplier", "constant", "ratio", "scale", "scaling"}


@dataclass(frozen=True)
class ValueColumns:
    channels: Mapping[int, Channel] = field(default_factory=dict)
    """The direction of each column that is read."""
    is_one_for_each_location: bool = False
    """Whether each heading names a location. Otherwise the columns are the channels of one meter."""
    is_named: bool = False
    """Whether the user chose the column, which overrides what its heading seems to say."""
    unwanted: Quantity | None = None
    """What the columns hold, if that is not what was asked for. The table is then refused or left out."""


def choose_value_columns(headings: Sequence[str], free: list[int], holds: str) -> ValueColumns:
    """Choose among the `free` columns, which have no other role."""
    quantities = {column: quantity_of(headings[column]) for column in free}
    wanted = wanted_among(quantities.values(), holds)
    candidates = _likeliest(headings, [column for column in free if quantities[column] in wanted])

    # A column that looks like readings of the wrong thing says more about a table than one headed `Name` does.
    lookalikes = [column for column in free if column not in candidates and _looks_like_readings(headings[column])]
    if lookalikes and not any(_looks_like_readings(headings[column]) for column in candidates):
        is_among_locations = len(candidates) > 1 and not _has_unit(headings, lookalikes)
        if not is_among_locations:
            column = min(lookalikes, key=lambda column: headings[column])
            return ValueColumns({column: Channel.DELIVERED}, unwanted=quantities[column])
    return _as_channels(headings, candidates)


def _has_unit(headings: Sequence[str], columns: list[int]) -> bool:
    return any(unit_in(headings[column]) for column in columns)


def _looks_like_readings(heading: str) -> bool:
    is_suspect = quantity_of(heading) in (Quantity.FORECAST, Quantity.RUNNING_TOTAL)
    is_money = quantity_of(heading) == Quantity.MONEY
    return not is_money and bool(unit_in(heading) or names_a_reading(heading) or is_suspect)


def _likeliest(headings: Sequence[str], columns: list[int]) -> list[int]:
    """Energy is preferred to demand, which may be an interval's peak and not its mean."""
    units = {column: unit_in(headings[column]) for column in columns}
    in_energy = [column for column, unit in units.items() if unit and UNITS[unit].is_energy]
    with_unit = [column for column, unit in units.items() if unit]
    with_word = [column for column in columns if names_a_reading(headings[column])]
    return in_energy or with_unit or with_word or columns


def _as_channels(headings: Sequence[str], columns: list[int]) -> ValueColumns:
    """The columns as the channels of one meter if they can be that, and otherwise as a location each."""
    by_direction: dict[Channel | None, list[int]] = {direction: [] for direction in (*Channel, None)}
    for column in columns:
        by_direction[channel_in(headings[column])].append(column)
    net = by_direction[Channel.NET]
    received = by_direction[Channel.RECEIVED]
    delivered = by_direction[Channel.DELIVERED]

    if len(net) == 1:
        # The other two stand in where the net figure is blank, but only as a pair.
        has_pair = len(delivered) == len(received) == 1
        pair = {delivered[0]: Channel.DELIVERED, received[0]: Channel.RECEIVED} if has_pair else {}
        return ValueColumns({net[0]: Channel.NET} | pair)
    delivered = delivered or by_direction[None]
    if len(received) == len(delivered) == 1 and not net:
        return ValueColumns({delivered[0]: Channel.DELIVERED, received[0]: Channel.RECEIVED})
    channels = {column: Channel.RECEIVED if column in received else Channel.DELIVERED for column in columns}
    return ValueColumns(channels, is_one_for_each_location=len(columns) > 1)


def location_in(heading: str) -> str:
    """The location that a heading such as `Plant 2 (kW)` names."""
    return re.sub(r"(?i)[ _(]+[km]?wh?\)?$", "", heading)


def could_change_the_load(unused_heading: str, used_headings: Sequence[str]) -> bool:
    """Whether leaving a column out deserves a warning, and not just a note."""
    if words_of(unused_heading) & _SCALES_THE_READINGS:
        return True
    quantity = quantity_of(unused_heading)
    has_net = any(channel_in(heading) == Channel.NET for heading in used_headings)
    if has_net or quantity not in (Quantity.LOAD, Quantity.GENERATION, Quantity.SUMMARY):
        return False
    if quantity == Quantity.GENERATION or channel_in(unused_heading) == Channel.RECEIVED:
        return True

    # Demand beside energy is the same load over again. So is the total of a row.
    unit = unit_in(unused_heading)
    is_plain_demand = unit and words_of(unused_heading) <= {unit, "demand", "load", "average", "avg", "interval"}
    if (unit and is_plain_demand and not UNITS[unit].is_energy) or quantity == Quantity.SUMMARY:
        return False
    return bool(unit or words_of(unused_heading) & {"usage", "consumption", "load", "energy"})
