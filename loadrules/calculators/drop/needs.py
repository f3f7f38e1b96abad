"""Which hours of meter data a determination can look at, so that a large file's other hours need not be kept."""

import numpy as np
import pandas as pd

from loadrules.calculators.drop.exhibits import HOURS_AROUND
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.clock import HOUR, Hours
from loadrules.grid.series import RequiredHours


def needed_hours(
    editions: list[Rules], registrations: pd.DataFrame, events: pd.DataFrame, winter_days: pd.Series
) -> RequiredHours:
    """Enough for every event under any of some revisions. A Comparable Day may be any day, so it keeps them all."""

    def most(*names: str) -> int:
        return max(sum(rules.count(name, least=0) for name in names) for rules in editions)

    lead = int(60 * max(rules.value("test_lead_minutes") for rules in editions))
    near, baseline, regression = [clock.of_days(day) for day in winter_days.dropna()], list[Hours](), list[Hours]()
    spans = events.dropna(subset=["start", "end"]).assign(notified_at=events["notified_at"].fillna(events["start"]))
    for start, end, notified in set(
        zip(*(clock.seconds(spans[n]) for n in ("start", "end", "notified_at")), strict=True)
    ):
        if not 0 < end - start < 366 * 24 * HOUR:
            continue  # it will be refused
        hours = np.arange(start // HOUR, -(-end // HOUR))
        first = min(min(notified, start - lead) // HOUR - most("same_day_hours_before"), hours[0] - HOURS_AROUND)
        last = hours[-1] + max(most("same_day_hours_skipped", "same_day_hours_after"), HOURS_AROUND)
        near += [np.arange(first, last + 1), clock.of_days(clock.days(hours)[0])]
        adjusted = np.arange(hours[0] - most("cbl_adjustment_gap_hours", "cbl_adjustment_hours"), hours[-1] + 1)
        baseline.append(clock.on_earlier_days(adjusted, most("scoring_days", "cbl_window_days")).ravel())
        regression.append(clock.on_earlier_days(hours, most("scoring_days", "regression_window_days")).ravel())
    sets = [np.unique(np.concatenate([np.arange(0), *near, *more])) for more in ([], baseline, regression)]
    kinds = registrations["comparison"].map({"cbl": 1, "regression": 2, "comparable_day": 3}).fillna(0)
    by_location = kinds.astype("int64").set_axis(registrations["location_id"])
    return RequiredHours(by_location[~by_location.index.duplicated()], [*sets, None])
