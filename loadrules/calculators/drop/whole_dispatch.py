"""Joins events that run into one another, so that the pieces of a dispatch have the comparison load of the whole.

Otherwise a later piece would take its "normal" load from hours in which the site was already down.
"""

import pandas as pd

from loadrules.calculators.drop.shared_hours import is_letter_from_before_sharing
from loadrules.core.exact import Exact
from loadrules.engine.rules import Rules
from loadrules.grid.clock import SECONDS_PER_HOUR

_FROM_FIRST_PIECE = ["start", "notice_minutes"]


def with_times_of_whole_dispatch(rules: Rules, calls: pd.DataFrame) -> pd.DataFrame:
    """Give each GLD call the `start`, `end` and `notice_minutes` of the run of events that it is part of.

    `calls` is the subject `classified_call`. A location's events are one run if they have the same `precedence`, and
    touch, overlap or share a clock hour.
    """
    is_gld = calls["basis"] == "gld"
    if calls["location_id"][is_gld].is_unique or is_letter_from_before_sharing(rules):
        return calls

    gld_calls = calls[is_gld]
    precedence = Exact.of(rules.evaluate(rules.table("ranked_call", gld_calls), "precedence")["precedence"]).floats()
    series = gld_calls.groupby(["registration_id", "location_id", precedence], sort=False).ngroup()
    pieces = gld_calls[[*_FROM_FIRST_PIECE, "end"]].assign(series=series)
    pieces = pieces.sort_values(["series", "start"], kind="stable")

    earlier_end = pieces.groupby("series")["end"].cummax().groupby(pieces["series"]).shift(fill_value=0)
    start_of_first_hour = pieces["start"] // SECONDS_PER_HOUR * SECONDS_PER_HOUR
    begins_run = (pieces["start"] > earlier_end) & (start_of_first_hour >= earlier_end)
    if begins_run.all():  # the usual case
        return calls

    by_run = pieces.groupby(begins_run.cumsum())
    whole = by_run[_FROM_FIRST_PIECE].transform("first", skipna=False).assign(end=by_run["end"].transform("max"))
    times = pd.concat([whole, calls.loc[~is_gld, whole.columns]])
    return calls.assign(**{name: times[name] for name in times.columns})
