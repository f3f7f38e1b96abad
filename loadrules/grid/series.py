"""Hourly values for many locations, stations or zones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Mask
from loadrules.grid.clock import Hours


@dataclass(frozen=True)
class HourlySeries:
    """Holds only the hours that have a value."""

    keys: pd.Index
    positions: Hours
    """Rising: each value's place in `keys`, times 2 ** 32, plus its hour."""
    values: Exact
    assumed_zone: frozenset[str] = frozenset()
    """The keys whose times were taken for Eastern without anyone saying so."""

    @classmethod
    def empty(cls) -> "HourlySeries":
        return cls(pd.Index([], dtype="str"), np.zeros(0, dtype=np.int64), Exact.of([]))

    @classmethod
    def of_means(cls, keys: Any, hours: Any, values: Any) -> "HourlySeries":
        """From observations, of which an hour may have several."""
        known = ~Exact.of(values).missing
        owners = pd.Categorical(np.asarray(keys)[known])
        positions, ids = np.unique(
            (owners.codes.astype(np.int64) << 32) + np.asarray(hours)[known], return_inverse=True
        )
        return cls(owners.categories, positions, Exact.of(values)[known].by_group("mean", ids, len(positions)).shared())

    @classmethod
    def joined(cls, parts: Sequence["HourlySeries"], more_keys: Iterable[str] = ()) -> "HourlySeries":
        """From series that share no key."""
        keys = pd.Index(sorted({key for part in parts for key in part.keys.tolist()}.union(more_keys)), dtype="str")
        parts = [part for part in parts if len(part.keys)] or [cls.empty()]
        moved = [
            part.positions + ((keys.get_indexer(part.keys) - np.arange(len(part.keys))) << 32)[part.positions >> 32]
            for part in parts
        ]
        positions, values = np.concatenate(moved), Exact.concatenated([part.values for part in parts])
        del moved
        if (positions[1:] < positions[:-1]).any():
            order = np.argsort(positions, kind="stable")
            positions, values = positions[order], values[order]
        return cls(keys, positions, values, frozenset().union(*(part.assumed_zone for part in parts)))

    def only(self, keys: Any) -> "HourlySeries":
        """Just what these keys have, to send to another process."""
        codes = np.unique(self.keys.get_indexer(pd.Index(keys)))
        codes = codes[codes >= 0]
        firsts, ends = (np.searchsorted(self.positions, (codes + by) << 32) for by in (0, 1))
        counts = ends - firsts
        rows = np.arange(counts.sum()) + np.repeat(firsts - np.cumsum(counts) + counts, counts)
        positions = (np.repeat(np.arange(len(codes)), counts) << 32) + self.positions[rows] % 2**32
        return HourlySeries(self.keys[codes], positions, self.values[rows])

    def has(self, keys: Any) -> Mask:
        return self.keys.get_indexer(pd.Index(keys)) >= 0

    def at(self, keys: Any, hours: Any) -> Exact:
        """The value for each key at its own hour."""
        return self._find((self.keys.get_indexer(pd.Index(keys)).astype(np.int64) << 32) + np.asarray(hours))

    def across(self, keys: Any, hours: Hours) -> Exact:
        """The values of the first key at every hour, then of the second, and so on."""
        codes = self.keys.get_indexer(pd.Index(keys)).astype(np.int64)
        return self._find(((codes << 32)[:, None] + hours.ravel()).ravel())

    def _find(self, wanted: Hours) -> Exact:
        if not len(self.positions):
            return Exact.full(None, len(wanted))
        found = np.minimum(np.searchsorted(self.positions, wanted), len(self.positions) - 1)
        return self.values.take(np.where(self.positions[found] == wanted, found, -1), allow_fill=True)

    @property
    def hours(self) -> Hours:
        """Those in which any key has a value."""
        return np.unique(self.positions % 2**32)

    def frame(self, keys: Any = None) -> pd.DataFrame:
        """`key`, `hour` and `value`, for `keys` or for all."""
        own = self if keys is None else self.only(keys)
        return pd.DataFrame({"key": own.keys[own.positions >> 32], "hour": own.positions % 2**32, "value": own.values})


class RequiredHours(NamedTuple):
    """The hours that matter for each location."""

    kinds: "pd.Series[int]"
    """Each location's place in `sets`. One that is not listed takes the first."""
    sets: list[Hours | None]
    """`None` is every hour."""

    def kinds_of(self, keys: pd.Index) -> Hours:
        return np.append(self.kinds.to_numpy(dtype=np.int64), 0)[self.kinds.index.get_indexer(keys)]

    def of(self, series: HourlySeries) -> HourlySeries:
        kinds, hours = self.kinds_of(series.keys)[series.positions >> 32], series.positions % 2**32
        kept = np.any([(kinds == n) & (own is None or np.isin(hours, own)) for n, own in enumerate(self.sets)], axis=0)
        return replace(series, positions=series.positions[kept], values=series.values[kept])


@dataclass(frozen=True)
class IntervalSeries:
    """Mean kW in intervals of one length, for data that may be finer than hourly."""

    frame: pd.DataFrame
    """`location`, `start` (seconds from 1970 UTC) and `kw`, for each interval that has a value."""
    seconds: int
