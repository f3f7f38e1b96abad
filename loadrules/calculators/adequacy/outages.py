"""Capacity outage probability tables (Manual 20, section 3.3).

Units are convolved directly, with no transform and no subtraction, and tails are summed from their small end. So a
small probability keeps its relative accuracy.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadrules.core.exact import Floats

_NEGLIGIBLE_PROBABILITY = 1e-40
_UNITS_BETWEEN_TRIMS = 8
"""Cutting off a table's negligible tail keeps it short, but costs a pass over it. So it is done only now and then."""
_STEP_TOLERANCE = 1e-7
"""Within this share of a step, a float is taken to be exactly on it."""
_CELLS_AT_ONCE = 2**21
"""The most pairs of a load and an outage that a two-area calculation holds in memory."""


class OutageState(NamedTuple):
    lost_mw: float
    probability: float


class GeneratingUnit(NamedTuple):
    """A unit as an outage table sees it."""

    mw: float
    outages: Sequence[OutageState]
    """Its states short of full output. It is at full output with whatever probability they leave."""

    @classmethod
    def two_state(cls, mw: float, outage_rate: float) -> "GeneratingUnit":
        """A unit that is either wholly in or wholly out."""
        return cls(mw, [OutageState(mw, outage_rate)])

    def scaled(self, ratio: float) -> "GeneratingUnit":
        """The same unit at another rating, such as its winter one."""
        outages = [OutageState(lost_mw * ratio, probability) for lost_mw, probability in self.outages]
        return GeneratingUnit(self.mw * ratio, outages)


@dataclass(frozen=True)
class OutageTable:
    """The probability of each amount of capacity being on forced outage, in equal steps."""

    step_mw: float
    capacity_mw: float
    """The capacity with nothing out."""
    probabilities: Floats
    """Of an outage of exactly 0, 1, 2 ... steps."""

    @classmethod
    def of(cls, units: Iterable[GeneratingUnit], step_mw: float) -> "OutageTable":
        no_units = cls(step_mw, capacity_mw=0, probabilities=np.ones(1))
        return no_units.plus(units)

    def plus(self, units: Iterable[GeneratingUnit]) -> "OutageTable":
        """This table with more units, whose outages are independent."""
        capacity_mw = self.capacity_mw
        probabilities = self.probabilities
        smallest_first = sorted(units, key=lambda unit: unit.mw)  # which keeps the table short for longest
        for number, unit in enumerate(smallest_first):
            capacity_mw += unit.mw
            outages = _outages_by_steps(unit, self.step_mw)
            if not outages:
                continue
            probabilities = _convolve(probabilities, outages)
            if number % _UNITS_BETWEEN_TRIMS == 0:
                probabilities = _without_negligible_tail(probabilities)
        return OutageTable(self.step_mw, capacity_mw, probabilities)

    @cached_property
    def at_least(self) -> Floats:
        """The probability of an outage of 0, 1, 2 ... steps or more. It ends with a 0, for more than can be out."""
        return np.append(_sums_to_the_end(self.probabilities), 0)

    @cached_property
    def _mean_excess_mw(self) -> Floats:
        """The mean MW by which the outage is more than 0, 1, 2 ... steps. Each further step adds its `at_least`."""
        mean_mw_of_each_step = self.at_least[1:] * self.step_mw
        return np.append(_sums_to_the_end(mean_mw_of_each_step), 0)

    def _fewest_steps_to_lose(self, load_mw: Floats, zero_is_loss: bool) -> NDArray[np.intp]:
        """For each load, the smallest outage that loses some of it, as a position in `at_least`."""
        # The tolerance settles which way a margin of a whole number of steps falls.
        tolerance = -_STEP_TOLERANCE if zero_is_loss else _STEP_TOLERANCE
        steps = np.floor((self.capacity_mw - load_mw) / self.step_mw + tolerance) + 1
        return np.asarray(np.clip(steps, 0, len(self.probabilities)), dtype=np.intp)

    def loss_probability(self, load_mw: Floats, zero_is_loss: bool = False) -> Floats:
        """The probability that each load is above the capacity available, or, with `zero_is_loss`, at or above it."""
        return self.at_least.take(self._fewest_steps_to_lose(load_mw, zero_is_loss))

    def unserved_mw(self, load_mw: Floats) -> Floats:
        """The mean MW of each load that is not served."""
        steps = self._fewest_steps_to_lose(load_mw, zero_is_loss=False)
        # Every outage that loses load loses what the smallest such outage does, and also its own excess over that.
        least_lost_mw = steps * self.step_mw - (self.capacity_mw - load_mw)
        return self._mean_excess_mw.take(steps) + self.at_least.take(steps) * least_lost_mw

    def loads_after_help(
        self, other_load_mw: Floats, own_load_mw: Floats, tie_mw: float
    ) -> Iterator[tuple[Floats, Floats]]:
        """Another area's loads, less the help that this area can spare over a tie after serving its own.

        The two loads are for the same days or hours. It yields them in batches, as net loads and their probabilities.
        Both arrays have a row for each load, and a column for each of this area's outages that gives different help.
        """
        steps_across_tie = int(min(tie_mw / self.step_mw + 2, len(self.probabilities)))
        batch_count = len(other_load_mw) * steps_across_tie // _CELLS_AT_ONCE + 1
        for rows in np.array_split(np.arange(len(other_load_mw)), batch_count):
            spare_mw = (self.capacity_mw - own_load_mw[rows])[:, None]
            steps_that_leave_full_tie = np.floor((spare_mw - tie_mw) / self.step_mw)
            first_steps = np.clip(steps_that_leave_full_tie, 0, len(self.probabilities)).astype(np.intp)
            steps = first_steps + np.arange(steps_across_tie + 1)

            probabilities = np.append(self.probabilities, 0).take(steps, mode="clip")
            # Every smaller outage gives the same help as the first column's, and every larger one gives none, like
            # the last. So those two columns stand for them all.
            probabilities[:, :1] = np.cumsum(self.probabilities).take(first_steps, mode="clip")
            probabilities[:, -1:] = self.at_least.take(steps[:, -1:], mode="clip")

            help_mw = np.clip(spare_mw - steps * self.step_mw, 0, tie_mw)
            yield other_load_mw[rows, None] - help_mw, probabilities


def _outages_by_steps(unit: GeneratingUnit, step_mw: float) -> dict[int, float]:
    """The probability that a unit loses each number of steps, from 1.

    An outage that lies between two steps is shared between them, so as to keep its mean.
    """
    outages: dict[int, float] = {}
    for lost_mw, probability in unit.outages:
        steps_lost = lost_mw / step_mw
        step_below = int(steps_lost + _STEP_TOLERANCE)
        share_above = steps_lost - step_below
        if share_above <= _STEP_TOLERANCE:
            share_above = 0
        for steps, share in ((step_below, 1 - share_above), (step_below + 1, share_above)):
            if steps > 0 and share * probability != 0:
                outages[steps] = outages.get(steps, 0) + share * probability
    return outages


def _convolve(probabilities: Floats, outages: dict[int, float]) -> Floats:
    """Add one unit to a table: each of its states moves the whole table along by the steps that it loses."""
    size = len(probabilities)
    combined = np.zeros(size + max(outages))
    full_output_probability = max(1 - sum(outages.values()), 0)
    np.multiply(probabilities, full_output_probability, out=combined[:size])
    for steps, probability in outages.items():
        combined[steps : steps + size] += probability * probabilities
    return combined


def _sums_to_the_end(values: Floats) -> Floats:
    """Each value plus all those after it. Adding from the far end keeps the precision of the tiny values there."""
    last_first = values[::-1]
    return np.cumsum(last_first)[::-1]


def _without_negligible_tail(probabilities: Floats) -> Floats:
    tail_length = int(np.argmax(probabilities[::-1] > _NEGLIGIBLE_PROBABILITY))
    return probabilities[: len(probabilities) - tail_length]


def weekly_tables(units: Sequence[GeneratingUnit], ratios: Floats, step_mw: float) -> list[OutageTable]:
    """An outage table for each week.

    `ratios` is units by weeks: each unit's rating in that week over its `mw`, or 0 while it is out for maintenance.

    Most units are the same from one week to the next. So the year is halved again and again, and a unit is added just
    once to any span of weeks over which it does not change.
    """

    def tables_for(table: OutageTable, units_to_add: NDArray[np.intp], start: int, end: int) -> list[OutageTable]:
        """The tables of the weeks from `start` to before `end`. `table` has all but the units at `units_to_add`."""
        span_ratios = ratios[units_to_add, start:end]
        is_steady = (span_ratios == span_ratios[:, :1]).all(axis=1)
        is_in_service = span_ratios[:, 0] != 0
        steady_units = units_to_add[is_steady & is_in_service].tolist()
        table = table.plus(units[number].scaled(ratios[number, start]) for number in steady_units)
        if is_steady.all():
            return [table] * (end - start)
        changing_units = units_to_add[~is_steady]
        middle = (start + end) // 2
        return tables_for(table, changing_units, start, middle) + tables_for(table, changing_units, middle, end)

    week_count = ratios.shape[1]
    return tables_for(OutageTable.of([], step_mw), np.arange(len(units)), 0, week_count)
