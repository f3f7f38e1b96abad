"""Puts a set of hours into words, for findings and error messages."""

import pandas as pd

from loadrules.core.figures import count, listing
from loadrules.grid import clock

_MOST_RUNS_LISTED = 4


def describe_hours(hours: "pd.Series[int]") -> str | None:
    """List hours with each unbroken run as one item, as in "2026-07-01 HE3, 7 hours from 2026-07-02 HE7".

    `hours` are hour numbers (see `grid.clock`) in rising order. No hours give None, which a rule sees as blank.
    """
    runs = clock.consecutive_runs(hours)
    first_hours = clock.labels([run[0] for run in runs])
    phrases = []
    for run, first_hour in zip(runs, first_hours, strict=True):
        if len(run) == 1:
            phrases.append(first_hour)
        else:
            phrases.append(f"{count(len(run), 'hour')} from {first_hour}")
    return listing(phrases, _MOST_RUNS_LISTED) or None
