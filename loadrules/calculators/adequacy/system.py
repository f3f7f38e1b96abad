"""Loads set against outage tables, for one area or for two with a tie (Manual 20, section 3.3)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from loadrules.calculators.adequacy.numerics import highest_where
from loadrules.calculators.adequacy.outages import OutageTable
from loadrules.core.errors import InputError
from loadrules.core.exact import Floats

_SEARCH_HEADROOM = 10
"""The search for a peak goes up to this many times the capacity."""

_Measure = Callable[[OutageTable, Floats], Floats]
"""Takes a table and some loads in MW, and gives a figure for each load, such as its probability of being lost."""


class World(NamedTuple):
    """A second area, which helps the first with what it can spare. The manual calls PJM's neighbours the World."""

    system: "System"
    """The World's system, with the same periods and as many loads as the first area's.

    Loads in the same position in the two systems occur at the same time.
    """
    peak_mw: float
    tie_mw: float


@dataclass(frozen=True)
class System:
    """An area's capacity and the shape of its load, from which the risk at any peak follows.

    The year is a series of periods, which are weeks or else the whole year as one. Each sequence has an item for each.
    """

    tables: Sequence[OutageTable]
    loads: Sequence[Floats]
    """The period's loads, per unit of the annual peak."""
    weights: Sequence[Floats]
    """The days or hours that each of those loads counts for."""
    zero_is_loss: bool
    """Whether a margin of exactly zero is a loss of load."""
    firm_mw: Floats | float = 0
    """Capacity beside the units' that never fails, in all periods or in each. A derate is negative."""
    world: World | None = None

    @property
    def capacity_mw(self) -> Floats:
        """The units' capacity in each period, without those that are out for maintenance."""
        return np.array([table.capacity_mw for table in self.tables])

    @property
    def firm_mw_by_period(self) -> Floats:
        return np.broadcast_to(self.firm_mw, len(self.tables))

    def with_firm(self, mw: Floats | float) -> "System":
        """The system with more capacity that never fails, such as imports or load management."""
        return replace(self, firm_mw=self.firm_mw + mw)

    def with_world(self, world: World | None) -> "System":
        return replace(self, world=world)

    def expected_losses(self, peak_mw: float) -> list[Floats]:
        """For each period, the days or hours of loss of load that are expected from each of its loads."""
        return self._weighted(peak_mw, lambda table, load_mw: table.loss_probability(load_mw, self.zero_is_loss))

    def lole(self, peak_mw: float) -> float:
        """The loss of load expectation over the year, in days or hours."""
        return float(sum(losses.sum() for losses in self.expected_losses(peak_mw)))

    def unserved_mwh(self, peak_mw: float) -> float:
        """The expected energy not served over the year. The loads must be hourly."""
        return float(sum(unserved.sum() for unserved in self._weighted(peak_mw, OutageTable.unserved_mw)))

    def peak_at(self, lole: float) -> float:
        """The highest annual peak, in MW, whose LOLE is no more than `lole`."""
        most_capacity_mw = self.capacity_mw.max() + float(np.max(self.firm_mw))
        if self.world:
            most_capacity_mw += min(self.world.tie_mw, self.world.system.capacity_mw.max())
        ceiling_mw = _SEARCH_HEADROOM * float(most_capacity_mw)
        peak_mw = highest_where(lambda mw: self.lole(mw) <= lole, 0, ceiling_mw)

        # A search that stops at either end of its range has found no answer.
        is_at_bottom = peak_mw <= 0.001
        is_at_top = peak_mw >= ceiling_mw * 0.999
        if is_at_bottom or is_at_top:
            cause = f"{'No' if is_at_bottom else 'Every'} peak has an LOLE of {lole:g} days or less."
            fix = "Check that they are a whole system's for a whole year, and the target."
            raise InputError.at("the units and load", cause, fix)
        return peak_mw

    def _weighted(self, peak_mw: float, measure: _Measure) -> list[Floats]:
        """For each period, the measure of each of its loads, times the days or hours that the load counts for."""
        by_period = []
        for period, firm_mw in enumerate(self.firm_mw_by_period):
            load_mw = self.loads[period] * peak_mw - firm_mw
            by_period.append(self._measure_after_help(period, load_mw, measure) * self.weights[period])
        return by_period

    def _measure_after_help(self, period: int, load_mw: Floats, measure: _Measure) -> Floats:
        """The measure of each load. With a second area, it is the mean over the amounts of help that may come."""
        table = self.tables[period]
        if not self.world:
            return measure(table, load_mw)
        world_table = self.world.system.tables[period]
        world_load_mw = self.world.system.loads[period] * self.world.peak_mw
        batches = world_table.loads_after_help(load_mw, world_load_mw, self.world.tie_mw)
        means = [(measure(table, net_load_mw) * probabilities).sum(axis=1) for net_load_mw, probabilities in batches]
        return np.concatenate(means)
