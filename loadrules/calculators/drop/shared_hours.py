"""Divides a clock hour's minutes among the events that call a location in it. See `rules/drop/shared_hours.yaml`.

A meter gives one drop for the whole hour. However the hour was cut into events, each minute is owed once.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid.clock import SECONDS_PER_HOUR

_LOCATION_HOUR = ["registration_id", "location_id", "hour"]

Integers = NDArray[np.int64]


def is_letter_from_before_sharing(rules: Rules) -> bool:
    """Whether these are a stored letter's rules, under which each event had the whole of an hour's drop."""
    return rules.is_newer_than_letter("credited_kw")


def with_minutes(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    """Add the facts of the subject `shared_hour` to the subject `called_hour`."""
    ranked = rules.evaluate(rules.table("called_hour", hours), "is_dispatch", "precedence", allow_blank=False)
    is_dispatch = is_true(ranked["is_dispatch"])

    # These are right for an event that has its hour to itself, which is the usual case.
    minutes = Exact.of(hours["dispatched_minutes"])
    hours = hours.assign(
        is_shared=False,
        own_minutes=minutes,
        hour_event_minutes=minutes,
        hour_dispatch_minutes=minutes.where(is_dispatch, Exact.full(0, len(hours))),
    )
    is_shared = hours[_LOCATION_HOUR].duplicated(keep=False).to_numpy()
    if not is_shared.any() or is_letter_from_before_sharing(rules):
        return hours

    precedence = Exact.of(ranked["precedence"]).floats()
    shared = _divided_minutes(hours[is_shared], is_dispatch[is_shared], precedence[is_shared])
    columns = {name: hours[name].where(~is_shared, shared[name].reindex(hours.index)) for name in shared.columns}
    return hours.assign(is_shared=is_shared, **columns)


def _divided_minutes(hours: pd.DataFrame, is_dispatch: Mask, precedence: NDArray[np.float64]) -> pd.DataFrame:
    """Work out the three kinds of minutes, for rows that share their location and hour with another."""
    groups = np.asarray(hours.groupby(_LOCATION_HOUR, sort=False).ngroup(), dtype=np.int64)
    hour_starts = hours["hour"].to_numpy() * SECONDS_PER_HOUR
    # From here on, times are seconds into the hour.
    starts = np.maximum(hours["start"].to_numpy() - hour_starts, 0)
    ends = np.minimum(hours["end"].to_numpy() - hour_starts, SECONDS_PER_HOUR)
    seconds = ends - starts

    # Each rank takes the time that the ranks before it have left, and its events share that by their own lengths.
    rank_seconds = np.zeros(len(hours), dtype=np.int64)
    taken_seconds = np.zeros(len(hours), dtype=np.int64)
    for rank in np.unique(precedence):
        covered_seconds = _covered_seconds(groups, starts, ends, precedence <= rank)
        rank_seconds = np.where(precedence == rank, covered_seconds - taken_seconds, rank_seconds)
        taken_seconds = covered_seconds
    rank_lengths = pd.Series(seconds).groupby([groups, precedence]).transform("sum").to_numpy()

    minutes = {
        "own_minutes": Exact(rank_seconds * seconds, rank_lengths * 60).reduced(),
        "hour_event_minutes": Exact(taken_seconds, 60).reduced(),
        "hour_dispatch_minutes": Exact(_covered_seconds(groups, starts, ends, is_dispatch), 60).reduced(),
    }
    return pd.DataFrame(minutes, index=hours.index)


def _covered_seconds(groups: Integers, starts: Integers, ends: Integers, is_counted: Mask) -> Integers:
    """For each row, the seconds that at least one counted row of its group covers. Groups are numbered from 0."""
    spans = pd.DataFrame({"group": groups, "start": starts, "end": ends})[is_counted].sort_values("start")
    # Taken in order of their starts, each span adds only what lies beyond the latest end before it.
    latest_end = spans.groupby("group")["end"].cummax()
    earlier_end = latest_end.groupby(spans["group"]).shift(fill_value=0)
    added_seconds = latest_end - np.maximum(spans["start"], earlier_end)
    return added_seconds.groupby(spans["group"]).sum().reindex(groups, fill_value=0).to_numpy(dtype=np.int64)
