"""One area, or two with a tie: the loss of load at a peak, and the peak or imports that meet a standard."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import AREA, Fleet
from loadrules.calculators.adequacy.outages import OutageTable
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.engine.rules import RuleContext, Rules

_HALVINGS = 42


def manual_20(context: RuleContext) -> Rules:
    """Its rules. Any of Manual 19's that it needs are then the latest."""
    held = context.book.revisions(AREA)
    if context.revision not in (None, *held):
        raise InputError.at(
            "--revision", f"We hold no revision {context.revision} of Manual 20.", f"Use {listing(held)}."
        )
    revision, context.revision = context.revision or max(held), None
    return context.rules(AREA, revision)


def both_sides(rules: Rules, name: str) -> tuple[Floats, Floats]:
    """A symmetric distribution's points, and their probabilities."""
    half = rules.typed(name, dict[float, float])
    points = sorted({sign * point for point in half for sign in (1, -1)})
    return np.array(points), np.array([half.get(abs(point), 0) for point in points])


@dataclass(frozen=True)
class System:
    """Its periods are weeks, or the whole year as one."""

    tables: Sequence[OutageTable]
    loads: Sequence[Floats]
    """In each period, per unit of the peak."""
    weights: Sequence[Floats]
    """The days or hours that each load counts for."""
    zero_is_loss: bool
    firm_mw: Floats | float = 0
    """Capacity that is always there beside the units', in all periods or in each."""
    world: "System | None" = None
    world_peak: float = 0
    tie_mw: float = 0

    def _each(self, peak: float, measure: Callable[[OutageTable, Floats], Floats]) -> list[Floats]:
        found = []
        for n, (table, firm) in enumerate(
            zip(self.tables, np.broadcast_to(self.firm_mw, len(self.tables)), strict=True)
        ):
            load = self.loads[n] * peak - firm
            if self.world:
                parts = self.world.tables[n].helped(load, self.world.loads[n] * self.world_peak, self.tie_mw)
                found.append(np.concatenate([(measure(table, net) * chances).sum(axis=1) for net, chances in parts]))
            else:
                found.append(measure(table, load))
        return [own * weights for own, weights in zip(found, self.weights, strict=True)]

    def losses(self, peak: float) -> list[Floats]:
        """The expected days or hours of loss from each load of each period."""
        return self._each(peak, lambda table, load: table.loss(load, self.zero_is_loss))

    def lole(self, peak: float) -> float:
        return float(sum(own.sum() for own in self.losses(peak)))

    def unserved(self, peak: float) -> float:
        return float(sum(own.sum() for own in self._each(peak, OutageTable.unserved)))

    def with_firm(self, mw: Floats | float) -> "System":
        return replace(self, firm_mw=self.firm_mw + mw)

    def peak_at(self, lole: float) -> float:
        """The highest that meets the standard."""
        most = max(table.mw for table in self.tables) + float(np.max(self.firm_mw))
        most = 10 * (most + (min(self.tie_mw, max(table.mw for table in self.world.tables)) if self.world else 0))
        peak = highest(lambda mw: self.lole(mw) <= lole, 0, most)
        if not 0.001 < peak < most * 0.999:
            cause = f"{'No' if peak <= 0.001 else 'Every'} peak has an LOLE of {lole:g} days or less."
            raise InputError.at(
                "the units and load", cause, "Check that they are a whole system's for a whole year, and the target."
            )
        return peak


def highest(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The highest value in a range for which something holds that holds for all below it; or else the lowest."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def exact(value: float, places: int = 3) -> Fraction:
    found: Fraction = Exact.from_floats([value], places)[0]
    return found


def significant(values: Floats | Sequence[float], digits: int = 6) -> list[float]:
    """For probabilities, which may be too small for a fixed number of decimals."""
    return [float(f"{value:.{digits}g}") for value in values]


def margins(fleet: Fleet, peak: float, **more: object) -> pd.DataFrame:
    """The facts of the reserve margin, with the IRM and FPR."""
    facts = {
        "subject": "reserves",
        "installed_mw": fleet.installed_mw,
        "peak_mw": exact(peak),
        "pool_eford": fleet.pool_eford,
    }
    return fleet.rules.apply(fleet.rules.facts([facts | more]), "irm", "fpr")


def risk_curve(system: System, fleet: Fleet, irm: float) -> pd.DataFrame:
    """LOLE against the reserve margin, on either side of the IRM."""
    reserves = [r for r in np.round(irm, 2) + np.arange(-8, 9) / 100 if r > -0.9]
    peaks = float(fleet.installed_mw) / (1 + np.array(reserves))
    figures = {"reserve_margin": Exact.from_floats(reserves, 2), "peak_mw": Exact.from_floats(peaks, 3)}
    return pd.DataFrame(figures | {"lole_days": significant([system.lole(peak) for peak in peaks])})
