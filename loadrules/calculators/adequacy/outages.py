"""Capacity outage probability tables.

Units are convolved directly, with no transform and no subtraction, and tails are summed from their small end. So a
small probability keeps its relative accuracy.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadrules.core.exact import Floats

_NEGLIGIBLE = 1e-40
_ON_A_STEP = 1e-7
"""Within this share of a step, a float is taken to be exactly on it."""
_CELLS_AT_ONCE = 2**21


class Unit(NamedTuple):
    mw: float
    outages: Sequence[tuple[float, float]]
    """The MW lost in each state short of full output, and its probability."""

    def scaled(self, ratio: float) -> "Unit":
        return Unit(self.mw * ratio, [(lost * ratio, chance) for lost, chance in self.outages])


@dataclass(frozen=True)
class OutageTable:
    step: float
    mw: float
    """The capacity with nothing out."""
    chances: Floats
    """Of an outage of 0, 1, 2 ... steps."""

    @classmethod
    def of(cls, units: Iterable[Unit], step: float) -> "OutageTable":
        return cls(step, 0, np.ones(1)).plus(units)

    def plus(self, units: Iterable[Unit]) -> "OutageTable":
        mw, chances = self.mw, self.chances
        for number, unit in enumerate(sorted(units, key=lambda unit: unit.mw)):
            mw += unit.mw
            if shifts := _on_steps(unit, self.step):
                wider = np.zeros(len(chances) + max(shifts))
                np.multiply(chances, max(1 - sum(shifts.values()), 0), out=wider[: len(chances)])
                for shift, chance in shifts.items():
                    wider[shift : shift + len(chances)] += chance * chances
                chances = wider if number % 8 else wider[: len(wider) - int(np.argmax(wider[::-1] > _NEGLIGIBLE))]
        return OutageTable(self.step, mw, chances)

    @cached_property
    def at_least(self) -> Floats:
        """The probability of an outage of each number of steps or more, with a last 0."""
        return np.append(np.cumsum(self.chances[::-1])[::-1], 0)

    @cached_property
    def _beyond(self) -> Floats:
        """The mean MW by which the outage is more than each number of steps."""
        return np.append(np.cumsum(self.at_least[:0:-1] * self.step)[::-1], 0)

    def _first_short(self, load: Floats, zero_is_loss: bool) -> NDArray[np.intp]:
        steps = np.floor((self.mw - load) / self.step + (-_ON_A_STEP if zero_is_loss else _ON_A_STEP)) + 1
        return np.asarray(np.clip(steps, 0, len(self.chances)), dtype=np.intp)

    def loss(self, load: Floats, zero_is_loss: bool = False) -> Floats:
        """The probability that each load is more than the capacity available."""
        return self.at_least.take(self._first_short(load, zero_is_loss))

    def unserved(self, load: Floats) -> Floats:
        """The mean MW of each load that is not served."""
        first = self._first_short(load, False)
        return self._beyond.take(first) + self.at_least.take(first) * (first * self.step - (self.mw - load))

    def helped(self, load: Floats, own_load: Floats, tie: float) -> Iterable[tuple[Floats, Floats]]:
        """Another area's loads less the help that this one can spare: for each, rows of net loads and their chances."""
        width = int(min(tie / self.step + 2, len(self.chances)))
        for rows in np.array_split(np.arange(len(load)), len(load) * width // _CELLS_AT_ONCE + 1):
            spare = (self.mw - own_load[rows])[:, None]
            first = np.clip(np.floor((spare - tie) / self.step), 0, len(self.chances)).astype(np.intp)
            states = first + np.arange(width + 1)
            chances = np.append(self.chances, 0).take(states, mode="clip")
            # Every smaller outage leaves a whole tie to spare, like the first; every larger leaves none, like the last.
            chances[:, :1] = np.cumsum(self.chances).take(first, mode="clip")
            chances[:, -1:] = self.at_least.take(states[:, -1:], mode="clip")
            yield load[rows, None] - np.clip(spare - states * self.step, 0, tie), chances


def _on_steps(unit: Unit, step: float) -> dict[int, float]:
    """An outage between two steps is shared between them so as to keep its mean."""
    shifts: dict[int, float] = {}
    for lost, chance in unit.outages:
        below = int(lost / step + _ON_A_STEP)
        part = lost / step - below if lost / step - below > _ON_A_STEP else 0
        for shift, share in ((below, 1 - part), (below + 1, part)):
            if shift and share * chance:
                shifts[shift] = shifts.get(shift, 0) + share * chance
    return shifts


def weekly_tables(units: Sequence[Unit], ratios: Floats, step: float) -> list[OutageTable]:
    """`ratios` has each unit's rating in each week over its own, and 0 while it is out for maintenance.

    The year is halved again and again, and a unit is added once to any span over which it does not change.
    """

    def within(table: OutageTable, left: NDArray[np.intp], first: int, end: int) -> list[OutageTable]:
        steady = (ratios[left, first:end] == ratios[left, first : first + 1]).all(axis=1)
        table = table.plus(units[n].scaled(ratios[n, first]) for n in left[steady].tolist() if ratios[n, first])
        if steady.all():
            return [table] * (end - first)
        middle = (first + end) // 2
        return within(table, left[~steady], first, middle) + within(table, left[~steady], middle, end)

    return within(OutageTable.of([], step), np.arange(len(units)), 0, ratios.shape[1])
