"""Chooses the columns of a long table that hold the readings, and says which of the others could matter."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from loadrules.formats.meter.readings import UNITS, Channel, unit_in
from loadrules.formats.meter.site_columns import among_sites, doubtful_sites, is_yardstick, without_yardsticks
from loadrules.formats.meter.words import (
    Quantity,
    channel_in,
    has_phrase,
    has_proper_name,
    may_be_a_register,
    name_in,
    names_a_reading,
    quantity_of,
    wanted_among,
)

_SCALES_THE_READINGS = "multiplier|constant|ratio|scale|scaling"


@dataclass(frozen=True)
class ValueColumns:
    channels: Mapping[int, Channel] = field(default_factory=dict)
    """The direction of each column that is read."""
    owners: Mapping[int, str] = field(default_factory=dict)
    """The location or meter that each heading names. Empty if the columns are the channels of one meter."""
    is_named: bool = False
    """Whether the user chose the column, which overrides what its heading seems to say."""
    unwanted: Quantity | None = None
    """What the columns hold, if that is not what was asked for. The table is then refused or left out."""
    doubtful: tuple[int, ...] = ()
    """The columns that are read as load, though their headings could mean something else."""

    @property
    def is_one_for_each_location(self) -> bool:
        return bool(self.owners)


def choose_value_columns(headings: Sequence[str], free: list[int], holds: str, included: list[int]) -> ValueColumns:
    """Choose among the `free` columns, which have no other role. The `included` are locations, the user says."""
    values = _by_headings(headings, free, holds)
    if included:
        values = _as_locations(headings, [] if values.unwanted else list(values.channels))

    # Columns that share an owner have been recognized as its channels, and are in no doubt.
    column_counts = Counter(values.owners.values())
    alone = [column for column, owner in values.owners.items() if column_counts[owner] == 1]
    yardsticks = [column for column in values.channels if is_yardstick(headings[column], set())]
    doubtful = sorted({*doubtful_sites(headings, alone), *yardsticks})
    return replace(
        values,
        channels={**values.channels, **dict.fromkeys(included, Channel.DELIVERED)},
        owners={**values.owners, **{column: _without_unit(headings[column]) for column in included}},
        doubtful=tuple(doubtful) if holds == "load" else (),
    )


def registered_sites(headings: Sequence[str], free: list[int], ids: frozenset[str]) -> list[int]:
    """The columns that are headed by a location's id, if any of them would be taken for something else by its words.

    `Forecast Center` is then a site. A heading with no name in it, such as `Forecast`, means what it says all the same.
    """
    sites = [column for column in free if _without_unit(headings[column]) in ids]
    named = [column for column in sites if has_proper_name(headings[column])]
    return named if any(quantity_of(headings[column]) != Quantity.LOAD for column in named) else []


def _by_headings(headings: Sequence[str], free: list[int], holds: str) -> ValueColumns:
    # `Plant 2 kW` shows that in `Plant 2 Peak kW` the word is not part of a name.
    plain_names = {name_in(headings[n]) for n in free if quantity_of(headings[n], is_name_known=True) == Quantity.LOAD}
    quantities = {n: quantity_of(headings[n], is_name_known=name_in(headings[n]) in plain_names) for n in free}
    wanted = wanted_among(quantities.values(), holds)
    candidates = [column for column in free if quantities[column] in wanted]
    candidates = _likeliest(headings, without_yardsticks(headings, candidates))
    if wanted == {Quantity.LOAD}:
        others = {column: quantity for column, quantity in quantities.items() if quantity not in wanted}
        candidates = among_sites(headings, candidates, others)
    # A total is the load if nothing else is. Beside one other column it is too, as that cannot be all of its parts.
    totals = [column for column in free if quantities[column] == Quantity.SUMMARY and _is_plain_total(headings[column])]
    parts = [n for n in candidates if _looks_like_readings(headings[n]) and channel_in(headings[n]) != Channel.RECEIVED]
    if totals and Quantity.LOAD in wanted and len(parts) <= 1 and all(name_in(headings[n]) for n in parts):
        candidates = _likeliest(headings, totals + [n for n in candidates if n not in parts])
    if any(_looks_like_readings(headings[column]) for column in candidates):
        return _as_channels(headings, candidates)

    # A column that looks like readings of the wrong thing says more about a table than one headed `Name` does.
    unwanted = [column for column in free if column not in candidates and quantities[column] not in wanted]
    lookalikes = [column for column in unwanted if _looks_like_readings(headings[column])]
    is_among_locations = len(candidates) > 1 and not any(unit_in(headings[column]) for column in lookalikes)
    if not lookalikes or is_among_locations:
        return _as_channels(headings, candidates)
    column = min(lookalikes, key=lambda column: headings[column])
    return ValueColumns({column: Channel.DELIVERED}, unwanted=quantities[column])


def _is_plain_total(heading: str) -> bool:
    """As `Total kWh`, and unlike `Total Cost` or `Running Total`."""
    is_total = has_phrase(heading, "total") and _looks_like_readings(heading)
    return is_total and quantity_of(re.sub("(?i)total", "", heading)) == Quantity.LOAD


def _looks_like_readings(heading: str) -> bool:
    quantity = quantity_of(heading)
    is_suspect = quantity in (Quantity.FORECAST, Quantity.RUNNING_TOTAL)
    return quantity != Quantity.MONEY and bool(unit_in(heading) or names_a_reading(heading) or is_suspect)


def _likeliest(headings: Sequence[str], columns: list[int]) -> list[int]:
    """Narrow the columns down by what their headings have to recommend them."""

    def preferring(is_better: Callable[[str], object]) -> list[int]:
        return [column for column in columns if is_better(headings[column])] or columns

    if any(unit_in(headings[column]) for column in columns):
        columns = preferring(unit_in)
    else:
        columns = preferring(names_a_reading)
    if not any(name_in(headings[n]) or channel_in(headings[n]) is not None for n in columns):
        columns = preferring(lambda heading: not may_be_a_register(heading))

    # Beside a column that is just `kW`, one such as `Contract kW` is no second site.
    if any(_is_plainly_the_load(headings[column]) for column in columns):
        columns = preferring(lambda heading: not name_in(heading) or channel_in(heading) == Channel.RECEIVED)

    # Energy is preferred to demand, which may be an interval's peak and not its mean.
    series_in_energy = {_series_of(headings[column]) for column in columns if _is_energy(headings[column])}
    return preferring(lambda heading: _is_energy(heading) or _series_of(heading) not in series_in_energy)


def _is_plainly_the_load(heading: str) -> bool:
    """`Reading` is not enough, being also a town in Pennsylvania."""
    is_only_reading = _without_unit(heading).lower() == "reading"
    return not name_in(heading) and channel_in(heading) != Channel.RECEIVED and not is_only_reading


def _is_energy(heading: str) -> bool:
    unit = unit_in(heading)
    return bool(unit and UNITS[unit].is_energy)


def _series_of(heading: str) -> tuple[frozenset[str], bool]:
    """Whose a column is, and whether it is of received energy."""
    return name_in(heading), channel_in(heading, is_name_known=True) == Channel.RECEIVED


def _as_channels(headings: Sequence[str], columns: list[int]) -> ValueColumns:
    """The columns as the channels of one meter if they can be that, and otherwise as a location or meter each."""
    names = {name_in(headings[column]) for column in columns}
    if len(names) == 1 or frozenset() in names:
        channels = _channels_of_one_meter(headings, columns)
        if channels:
            return ValueColumns(channels)
    return _as_locations(headings, columns)


def _as_locations(headings: Sequence[str], columns: list[int]) -> ValueColumns:
    """A location for each column, or for each set of columns that share a name and differ in direction."""
    by_name: dict[frozenset[str], list[int]] = {}
    for column in columns:
        by_name.setdefault(name_in(headings[column]), []).append(column)
    channels = {}
    owners = {}
    for named_columns in by_name.values():
        own_channels = _channels_of_one_meter(headings, named_columns) if len(named_columns) > 1 else None
        for column in own_channels or named_columns:
            heading = headings[column]
            channels[column] = own_channels[column] if own_channels else channel_in(heading) or Channel.DELIVERED
            owners[column] = _name_as_written(heading) if own_channels else _without_unit(heading)
    return ValueColumns(channels, owners)


def _channels_of_one_meter(headings: Sequence[str], columns: list[int]) -> dict[int, Channel] | None:
    """None if two of the columns would be the same channel, with nothing to choose between them."""
    by_direction: dict[Channel | None, list[int]] = {direction: [] for direction in (*Channel, None)}
    for column in columns:
        by_direction[channel_in(headings[column], is_name_known=len(columns) > 1)].append(column)
    net = by_direction[Channel.NET]
    received = by_direction[Channel.RECEIVED]
    delivered = by_direction[Channel.DELIVERED]

    # `Student Center` and `Student Rec Center` share a name, but are two sites.
    is_plain = [channel_in(headings[n]) is not None or has_phrase(headings[n], "exports?") for n in net + received]
    if len(columns) > 1 and not delivered and not all(is_plain) and by_direction[None]:
        return None
    if len(net) == 1:
        # The other two stand in where the net figure is blank, but only as a pair.
        has_pair = len(delivered) == len(received) == 1
        pair = {delivered[0]: Channel.DELIVERED, received[0]: Channel.RECEIVED} if has_pair else {}
        return {net[0]: Channel.NET} | pair
    if not received or not delivered:
        delivered = delivered + by_direction[None]
    if net or len(received) > 1 or len(delivered) > 1:
        return None
    return dict.fromkeys(delivered, Channel.DELIVERED) | dict.fromkeys(received, Channel.RECEIVED)


def _without_unit(heading: str) -> str:
    """`Plant 2` from `Plant 2 (kW)`."""
    if not unit_in(heading):  # as in `Tower W`
        return heading
    return re.sub(r"(?i)[ _(]+(k[ _]?|m)?wh?\)?$", "", heading)


def _name_as_written(heading: str) -> str:
    """`Meter 2` from `Meter 2 Delivered (kWh)`."""
    words = re.split(r"[\s_()]+", _without_unit(heading))
    return " ".join(word for word in words if word and channel_in(word) is None)


def could_change_the_load(unused_heading: str, used_headings: Sequence[str]) -> bool:
    """Whether leaving a column out deserves a warning, and not just a note."""
    if has_phrase(unused_heading, _SCALES_THE_READINGS):
        return True
    used_names = set(map(name_in, used_headings))
    if is_yardstick(unused_heading, used_names):
        return False
    is_of_a_used_series = name_in(unused_heading) in {frozenset(), *used_names}
    quantity = quantity_of(unused_heading, is_name_known=is_of_a_used_series)
    if quantity == Quantity.NOT_ELECTRICITY:
        return bool(unit_in(unused_heading))
    if quantity in (Quantity.MONEY, Quantity.FORECAST, Quantity.OTHER):
        return False
    if not (unit_in(unused_heading) or names_a_reading(unused_heading)):
        return False
    if not is_of_a_used_series:
        has_direction = channel_in(unused_heading) is not None
        return bool(unit_in(unused_heading)) or quantity == Quantity.GENERATION or has_direction

    # A net figure has its parts in it. Demand, a total or a register beside the readings is the same load again.
    has_net = any(channel_in(heading) == Channel.NET for heading in used_headings)
    is_demand = unit_in(unused_heading) and not _is_energy(unused_heading) and all(map(_is_energy, used_headings))
    is_again = is_demand or quantity in (Quantity.SUMMARY, Quantity.RUNNING_TOTAL) or may_be_a_register(unused_heading)
    is_other_direction = quantity == Quantity.GENERATION or channel_in(unused_heading) == Channel.RECEIVED
    return not has_net and (is_other_direction or not is_again)
