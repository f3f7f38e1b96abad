"""Customer Baseline: the highest of the latest like days, with a symmetric additive adjustment."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from loadrules.calculators.drop.comparison.history import Estimate, History
from loadrules.core import integers
from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import decimals
from loadrules.core.integers import Ints
from loadrules.grid import calendar


def baseline(history: History, depth: int) -> Iterator[Estimate]:
    rules = history.rules
    window, span = rules.count("cbl_window_days"), rules.count("cbl_adjustment_hours")
    adjustment_hours = history.hours[0] - rules.count("cbl_adjustment_gap_hours", least=0) + np.arange(-span, 0)
    cube = history.cube(np.concatenate([adjustment_hours, history.hours]), depth + window)
    morning, event = cube.num[:, :, :span].sum(axis=2), cube.num[:, :, span:]
    use, usable = event.sum(axis=2), cube.known.all(axis=2) & ~history.event_days(depth + window)
    days = history.days(depth + window)
    types = calendar.day_types(days)
    for back in range(depth + 1):
        wanted, kept = (rules.count(name, key=types[back]) for name in ("cbl_days", "cbl_days_kept"))
        like = back + 1 + np.flatnonzero(types[back + 1 : back + window + 1] == types[back])
        candidates = _candidates(use[:, like], usable[:, like], wanted, rules.value("cbl_low_use_share"))
        chosen = _highest(use[:, like], candidates, kept)
        # Everything is scaled by kept * span, so that both means stay whole numbers.
        adjustment = kept * morning[:, back] - (morning[:, like] * chosen).sum(axis=1)
        total = span * (event[:, like] * chosen[:, :, None]).sum(axis=1) + adjustment[:, None]
        enough, adjusted = chosen.sum(axis=1) == kept, cube.known[:, back, :span].sum(axis=1) == span
        den, facts = cube.den * kept * span, {}
        if not back:
            names = days[like].strftime("%Y-%m-%d").to_numpy()
            shifts = decimals(Exact(adjustment, den, ~adjusted), 3)
            facts = {
                "estimate_kw_basis": [
                    f"the mean of {', '.join(names[own][::-1])}, adjusted by "
                    + (f"{shift} kW" if shift else "the hours before the event, which are missing")
                    if formed
                    else f"a baseline of {kept} like days with data and no event, of which there are {own.sum()}"
                    for own, shift, formed in zip(chosen, shifts, enough, strict=True)
                ],
                "days_short": np.where(enough, wanted - candidates.sum(axis=1), 0),
                "touches_event": history.present(history.records.event_hours, adjustment_hours).any(axis=1),
            }
        yield Estimate.of(total, den, np.broadcast_to((enough & adjusted)[:, None], total.shape), facts)


def _candidates(use: Ints, usable: Mask, wanted: int, low_share: Fraction) -> Mask:
    """The latest `wanted` usable days, once each day under `low_share` of their mean has been replaced."""
    share_num, share_den = (integers.of([part]) for part in low_share.as_integer_ratio())
    while True:
        taken: Mask = usable & (usable.cumsum(axis=1) <= wanted)
        count, total = taken.sum(axis=1, keepdims=True), (use * taken).sum(axis=1, keepdims=True)
        low = taken & (integers.multiply(use * count, share_den) < integers.multiply(total, share_num))
        if not low.any():
            return taken
        usable = usable & ~low


def _highest(use: Ints, candidates: Mask, kept: int) -> Mask:
    """Of two days with equal use, the later is kept."""
    order = np.argsort(np.where(candidates, -use, integers.size(use) + 1), axis=1, kind="stable")
    highest: Mask = candidates & (np.argsort(order, axis=1) < kept)
    return highest
