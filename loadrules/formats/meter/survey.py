"""A look at meter data before anything is computed from it: its span, total, gaps and spikes."""

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import records
from loadrules.formats.meter.hourly import Intervals
from loadrules.formats.read_context import ReadContext
from loadrules.grid import clock

_SPIKE_RATIO = 3
"""An hour is pointed out when it is this many times both of the hours beside it, and the site's usual high."""


def survey(intervals: Intervals, hourly: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """One row for each location. Gaps and spikes are told to the reader, and nothing is changed."""
    frame = intervals.frame.assign(end=intervals.frame["start"] + intervals.frame["seconds"])
    previous = frame.groupby(["location", "meter"])["end"].shift(fill_value=2**62)
    gaps = pd.DataFrame({"location": frame["location"], "start": previous, "end": frame["start"]})[
        frame["start"] > previous
    ]
    for location, own in gaps.groupby("location"):
        spans = (
            f"{(row['end'] - row['start']) // 60:,} minutes from {show(_time(row['start']))}" for row in records(own)
        )
        message = f"{count(len(own), 'gap')}: {listing(spans, 3)}."
        reader.tell("gaps", str(location), message, "Get the missing intervals. An hour with a gap earns nothing.")
    for location, own in hourly[_spikes(hourly)].groupby("key"):
        hours = (
            f"{label} ({show(kw, 'kw')} kW)" for label, kw in zip(clock.labels(own["hour"]), own["value"], strict=True)
        )
        message = f"{count(len(own), 'spike')}: {listing(hours, 3)}."
        reader.tell("spikes", str(location), message, "Check them with the utility. They are used as they stand.")
    totals = frame.groupby("location").agg(
        readings=("kwh", "size"), start=("start", "min"), end=("end", "max"), total_kwh=("kwh", "sum")
    )
    times = {name: [_time(seconds) for seconds in totals[name]] for name in ("start", "end")}
    return totals.assign(**times).rename_axis("location_id").reset_index()


def _time(seconds: int) -> pd.Timestamp:
    return pd.Timestamp(seconds, unit="s", tz=clock.EASTERN)


def _spikes(hourly: pd.DataFrame) -> "pd.Series[bool]":
    kw = pd.Series(np.abs(Exact.of(hourly["value"]).floats()), index=hourly.index)
    own = kw.groupby(hourly["key"])
    beside = pd.concat(
        [own.shift(1), own.shift(-1), own.transform("quantile", 0.95, interpolation="lower")], axis=1
    ).max(axis=1)
    return (kw > _SPIKE_RATIO * beside) & (beside > 0)
