"""Comparable Day: the same clock hours on a day that the CSP names, or that fits best."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadrules.calculators.drop.comparison.history import Estimate, History
from loadrules.core.exact import Exact
from loadrules.grid import clock


def comparable_day(history: History, depth: int) -> Iterator[Estimate]:
    prior = history.rules.count("prior_days")
    day_hours = clock.of_days(history.days(0)[0])
    undisturbed = day_hours[(day_hours < history.first_disturbed) | (day_hours >= history.first_recovered)]
    shape = history.cube(undisturbed, depth + prior).floats()
    usable = history.cube(history.hours, depth + prior).known.all(axis=2) & ~history.event_days(depth + prior)
    named = (history.days(0)[0] - history.sites["comparable_day"]).dt.days.to_numpy(dtype=np.float64)
    for back in range(depth + 1):
        earlier = slice(back + 1, back + prior + 1)
        errors = (shape[:, earlier] - shape[:, back, None]) ** 2
        shared_hours = (~np.isnan(errors)).sum(axis=2)
        misfit = np.where(
            shared_hours > 0, np.nansum(errors, axis=2) / np.maximum(shared_hours, 1), np.finfo(float).max
        )
        best = np.where(usable[:, earlier], misfit, np.inf).argmin(axis=1) + 1.0
        best[~usable[:, earlier].any(axis=1)] = np.nan
        days_before = best + back if back else np.where(np.isnan(named), best, named)
        found, offset = ~np.isnan(days_before), pd.to_timedelta(np.nan_to_num(days_before), unit="D")
        walls = clock.starts(history.hours).tz_localize(None).to_numpy() - offset.to_numpy()[:, None]
        hours = np.where(np.repeat(found, walls.shape[1]), clock.at(walls.ravel()), clock.NO_HOUR)
        kw = history.as_load(history.records.meter.at(history.locations.repeat(walls.shape[1]), hours))
        if back:
            yield Estimate(kw)
            continue
        days = pd.DatetimeIndex(history.days(0)[0] - offset)
        yield Estimate(
            kw,
            {
                "estimate_kw_basis": np.where(
                    found, "the same clock hours on " + days.strftime("%Y-%m-%d"), "a prior day with data and no event"
                ),
                "chosen_day": days.where(found),
                "days_before": Exact.from_floats(days_before, 0),
                "day_suggested": np.isnan(named),
                "prior_days_whole": history.whole_days(prior)[:, 1:].sum(axis=1),
                "touches_event": found & ~history.records.event_days.at(history.locations, clock.at(days)).missing,
            },
        )
