"""Same Day: the mean of the hours before notification and after recovery."""

from collections.abc import Iterator

import numpy as np

from loadrules.calculators.drop.comparison.history import Estimate, History
from loadrules.core.exact import Exact
from loadrules.core.figures import decimals
from loadrules.grid import clock


def same_day(history: History, depth: int) -> Iterator[Estimate]:
    before, after = (history.rules.count(f"same_day_hours_{side}") for side in ("before", "after"))
    hours = np.concatenate(
        [history.first_disturbed + np.arange(-before, 0), history.first_recovered + np.arange(after)]
    )
    cube = history.cube(hours, depth)

    def facts() -> dict[str, object]:
        loads = np.reshape(
            decimals(Exact(cube.num[:, 0].ravel(), cube.den, ~cube.known[:, 0].ravel()), None), (-1, len(hours))
        )
        endings = ", ".join(map(str, clock.hour_ending(hours)))
        return {
            "estimate_kw_basis": [
                f"the mean of hours ending {endings} ({', '.join(kw or 'missing' for kw in row)} kW)" for row in loads
            ],
            "touches_event": history.present(history.records.event_hours, hours).any(axis=1),
        }

    for back in range(depth + 1):
        total, known = cube.num[:, back].sum(axis=1), cube.known[:, back].all(axis=1)
        each_hour = (np.repeat(values, len(history.hours)) for values in (total, known))
        yield Estimate.of(next(each_hour), cube.den * len(hours), next(each_hour), None if back else facts())
