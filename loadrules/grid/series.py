"""Hourly values for many locations, stations or zones."""

from dataclasses import dataclass
from typing import Any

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
        rows: Any = slice(None)
        if keys is not None:
            codes = np.flatnonzero(self.keys.isin(keys))
            spans = np.searchsorted(self.positions, np.column_stack([codes, codes + 1]) << 32)
            rows = np.concatenate([np.arange(0), *(np.arange(*span) for span in spans)])
        positions = self.positions[rows]
        return pd.DataFrame({"key": self.keys[positions >> 32], "hour": positions % 2**32, "value": self.values[rows]})


@dataclass(frozen=True)
class IntervalSeries:
    """Mean kW in intervals of one length, for data that may be finer than hourly."""

    frame: pd.DataFrame
    """`location`, `start` (seconds from 1970 UTC) and `kw`, for each interval that has a value."""
    seconds: int
