"""Hourly or finer values for many locations, weather stations or zones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntFlag
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Exact, Mask
from loadrules.grid.clock import Hours

_HOUR_BITS = 32
"""The low bits of a position, which hold its hour number. The bits above them hold its key number."""


def position_of(key_numbers: Any, hours: Any) -> Hours:
    """Pack each key number and hour number into one integer, which sorts by key and then by hour."""
    positions: Hours = (key_numbers.astype(np.int64, copy=False) << _HOUR_BITS) + hours
    return positions


def split_position(positions: Hours) -> tuple[Hours, Hours]:
    """The key numbers and the hour numbers."""
    return _key_number_of(positions), _hour_of(positions)


def _key_number_of(positions: Hours) -> Hours:
    return positions >> _HOUR_BITS


def _hour_of(positions: Hours) -> Hours:
    return positions & ((1 << _HOUR_BITS) - 1)


class Doubt(IntFlag):
    """What a publisher says against one of its own readings. The reading is used, and the user is told."""

    NONE = 0
    ESTIMATED = 1
    """It was estimated, interpolated or entered by hand, and not metered."""
    QUESTIONABLE = 2
    """It failed a check, or is marked as suspect in some other way."""


Doubts = NDArray[np.uint8]


@dataclass(frozen=True)
class HourlySeries:
    """A value for each key and hour, where a key names a location, a weather station or a zone.

    Only the hours that have a value are held. Each value has a *position*, one integer that packs its key and its hour
    number (see `clock`). The positions are sorted, so that a binary search finds any value among millions.
    """

    keys: pd.Index
    """Each key once. A key's place here is its key number."""
    positions: Hours
    """For each value, its key number times 2 ** 32, plus its hour number. In rising order."""
    values: Exact
    assumed_zone: frozenset[str] = frozenset()
    """The keys whose files stated no time zone, and were taken to be in Eastern Prevailing Time."""
    doubts: Doubts | None = None
    """For each value, every `Doubt` of the readings that it was made from. None if no value has any."""
    five_minutes: "HourlySeries | None" = None
    """The same meters' kW by five-minute interval, if `RequiredHours` asked for it and any meter records that often.

    It comes from reading, and is not passed on by `only`."""

    @classmethod
    def empty(cls) -> "HourlySeries":
        return cls(pd.Index([], dtype="str"), np.zeros(0, dtype=np.int64), Exact.of([]))

    @classmethod
    def of_means(cls, keys: Any, hours: Any, values: Any) -> "HourlySeries":
        """Average the observations of each key and hour. The arguments have one item an observation.

        Blank observations are left out.
        """
        observations = Exact.of(values)
        is_known = ~observations.missing
        key_numbers, known_keys = pd.factorize(pd.Index(keys)[is_known], sort=True)
        positions, group_numbers = np.unique(position_of(key_numbers, np.asarray(hours)[is_known]), return_inverse=True)
        means = observations[is_known].by_group("mean", group_numbers, len(positions))
        return cls(known_keys, positions, means.shared())

    @classmethod
    def joined(cls, parts: Sequence["HourlySeries"], more_keys: Iterable[str] = ()) -> "HourlySeries":
        """Join series that share no key. `more_keys` are listed too, though they may have no values."""
        all_keys = set(more_keys)
        for part in parts:
            all_keys.update(part.keys.tolist())
        keys = pd.Index(sorted(all_keys), dtype="str")

        parts = [part for part in parts if len(part.keys)] or [cls.empty()]
        positions = np.concatenate([part._positions_among(keys) for part in parts])
        values = Exact.concatenated([part.values for part in parts])
        assumed_zone = frozenset[str]().union(*(part.assumed_zone for part in parts))
        has_doubts = any(part.doubts is not None for part in parts)
        doubts = np.concatenate([part._every_doubt() for part in parts]) if has_doubts else None
        finer_parts = [part.five_minutes for part in parts if part.five_minutes is not None]
        series = cls(keys, positions, values, assumed_zone, doubts, cls.joined(finer_parts) if finer_parts else None)

        # Sorting copies every value, and parts usually come in order already.
        is_in_order = (positions[1:] >= positions[:-1]).all()
        return series if is_in_order else series._rows(np.argsort(positions, kind="stable"))

    def _rows(self, rows: Any) -> "HourlySeries":
        """The series with the values that a mask or a list of rows picks."""
        doubts = None if self.doubts is None else self.doubts[rows]
        return replace(self, positions=self.positions[rows], values=self.values[rows], doubts=doubts)

    def _every_doubt(self) -> Doubts:
        return np.zeros(len(self.positions), dtype=np.uint8) if self.doubts is None else self.doubts

    def doubtful(self) -> pd.DataFrame:
        """A row for each value that has any doubt, with the columns `key`, `hour` and `doubt`."""
        rows = np.flatnonzero(self.doubts) if self.doubts is not None else np.zeros(0, dtype=np.intp)
        series = self._rows(rows)
        return series.frame().drop(columns="value").assign(doubt=series._every_doubt())

    def _positions_among(self, keys: pd.Index) -> Hours:
        """The positions that the values would have if they were numbered by a longer list of keys."""
        change_of_key_number = keys.get_indexer(self.keys) - np.arange(len(self.keys))
        change_of_position = position_of(change_of_key_number, 0)
        return self.positions + change_of_position[_key_number_of(self.positions)]

    def only(self, keys: Any) -> "HourlySeries":
        """A series with just these keys, such as to send to another process. Unknown keys are ignored."""
        key_numbers = np.unique(self._key_numbers(keys))
        key_numbers = key_numbers[key_numbers >= 0]

        # Each key's values are one block of rows. The blocks that are kept move up to close the gaps between them.
        block_starts = np.searchsorted(self.positions, position_of(key_numbers, 0))
        block_ends = np.searchsorted(self.positions, position_of(key_numbers + 1, 0))
        block_sizes = block_ends - block_starts
        new_block_starts = np.cumsum(block_sizes) - block_sizes
        rows = np.arange(block_sizes.sum()) + np.repeat(block_starts - new_block_starts, block_sizes)

        positions = np.repeat(position_of(np.arange(len(key_numbers)), 0), block_sizes)
        positions += _hour_of(self.positions[rows])
        doubts = None if self.doubts is None else self.doubts[rows]
        return HourlySeries(self.keys[key_numbers], positions, self.values[rows], doubts=doubts)

    def has(self, keys: Any) -> Mask:
        """Whether each of `keys` is listed."""
        return self._key_numbers(keys) >= 0

    def at(self, keys: Any, hours: Any) -> Exact:
        """The value of the first key at the first hour, of the second at the second, and so on. Blank if none."""
        if not len(self.positions):
            return Exact.full(None, len(hours))
        positions = position_of(self._key_numbers(keys), np.asarray(hours))
        return self.values.take(self._rows_of(positions), allow_fill=True)

    def across(self, keys: Any, hours: Hours) -> Exact:
        """The values of the first key at all of `hours`, then of the second key, and so on. Blank if none."""
        key_numbers = self._key_numbers(keys)
        positions = position_of(key_numbers[:, None], hours.ravel())  # (key, hour)
        if not positions.size or not len(self.positions):
            return Exact.full(None, positions.size)

        # Most keys have the same hours, so an hour is usually as far into one key's rows as it is into the first's.
        # Trying those rows is several times as quick as a search, which is left for the values that were not there.
        first_rows = np.searchsorted(self.positions, position_of(key_numbers, 0))
        offsets = np.searchsorted(self.positions, positions[0]) - first_rows[0]
        rows = np.minimum(first_rows[:, None] + offsets, len(self.positions) - 1)
        is_elsewhere = self.positions.take(rows) != positions
        rows[is_elsewhere] = self._rows_of(positions[is_elsewhere])
        return self.values.take(rows.ravel(), allow_fill=True)

    def _key_numbers(self, keys: Any) -> Hours:
        """Each key's number. An unknown key gets -1, which makes a position that no value has."""
        return self.keys.get_indexer(pd.Index(keys))

    def _rows_of(self, positions: Hours) -> Hours:
        """The row that holds each position, or -1, which `take` gives as a blank. The series must have some rows."""
        last_row = len(self.positions) - 1
        rows = np.minimum(np.searchsorted(self.positions, positions), last_row)
        # Where there is no value, the search has stopped at a neighbour.
        rows[self.positions[rows] != positions] = -1
        return rows

    @property
    def hours(self) -> Hours:
        """The hour numbers at which any key has a value, in order."""
        return np.unique(_hour_of(self.positions))

    def frame(self, keys: Any = None) -> pd.DataFrame:
        """A row for each value of `keys`, or of every key, with the columns `key`, `hour` and `value`."""
        series = self if keys is None else self.only(keys)
        return pd.DataFrame(
            {
                "key": series.keys[_key_number_of(series.positions)],
                "hour": _hour_of(series.positions),
                "value": series.values,
            }
        )


class RequiredHours(NamedTuple):
    """The hours that a calculation needs for each location, so that the rest need not be kept once checked.

    Many locations need the same hours, so each distinct set of hours is held once.
    """

    set_by_location: "pd.Series[int]"
    """By location, the place in `hour_sets` of the hours that it needs. One that is not listed takes the first."""
    hour_sets: list[Hours | None]
    """The distinct sets of hour numbers. `None` stands for every hour."""
    five_minute_hours: Hours | None = None
    """The hours whose five-minute readings are wanted too, if any are."""

    def with_hours(self, hours: Hours) -> "RequiredHours":
        """With some more hours for every location."""
        return self._replace(hour_sets=[None if own is None else np.union1d(own, hours) for own in self.hour_sets])

    def set_numbers_of(self, keys: pd.Index) -> Hours:
        """The place in `hour_sets` for each of these locations."""
        # A location that is not listed is looked up at -1, which is the 0 that is put at the end.
        set_numbers = np.append(self.set_by_location.to_numpy(dtype=np.int64), 0)
        return set_numbers[self.set_by_location.index.get_indexer(keys)]

    def select_from(self, series: HourlySeries) -> HourlySeries:
        """The series with only the values that are needed."""
        if not len(series.positions):
            return series
        key_numbers, hours = split_position(series.positions)
        first_hour = int(hours.min())
        hours_in_span = np.arange(first_hour, hours.max() + 1)
        # A row for each set and a column for each hour, so that each value takes one look-up.
        is_needed = np.ones((len(self.hour_sets), len(hours_in_span)), dtype=np.bool_)
        for set_number, needed_hours in enumerate(self.hour_sets):
            if needed_hours is not None:
                is_needed[set_number] = np.isin(hours_in_span, needed_hours)
        row_offsets = self.set_numbers_of(series.keys) * len(hours_in_span) - first_hour
        return series._rows(np.flatnonzero(is_needed.take(row_offsets.take(key_numbers) + hours)))


@dataclass(frozen=True)
class IntervalSeries:
    """Mean kW in intervals of one length, for meter data that may be finer than hourly."""

    frame: pd.DataFrame
    """A row for each reading: `location`, `start` (in seconds since 1970-01-01 00:00 UTC) and `kw`."""
    seconds: int
    """The length of every interval."""
