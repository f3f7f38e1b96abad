"""Makes one price for each node and time out of feeds that may overlap, or correct one another."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from loadrules.calculators.load.wording import describe_hours
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.formats.meter.readings import MOST_FAULTS
from loadrules.formats.prices.feeds import NODE_KEYS
from loadrules.formats.read_context import ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR, SECONDS_PER_INTERVAL

_PRICE_DECIMALS = 6  # as Data Miner gives them


def combine_feeds(published: Sequence[pd.DataFrame], reader: ReadContext, *, by_interval: bool) -> pd.DataFrame:
    """`zone`, `pnode`, `interval_end`, `lmp` and `place`, from what `PriceFeed.read` gave for each sheet.

    Five-minute prices become a mean for each hour, unless they are asked for `by_interval`.
    """
    rows = _latest_versions(pd.concat(published, ignore_index=True))
    rows = rows.sort_values("start", kind="stable").assign(hour=rows["start"] // SECONDS_PER_HOUR)
    if by_interval:
        prices = _finest_prices(rows)
    else:
        hours = _best_of_each_hour(_hourly_means(rows))
        prices = hours.assign(end=(hours["hour"] + 1) * SECONDS_PER_HOUR)
        _tell_of_averaging(hours, reader)
    _tell_of_unpriced_hours(prices, reader)
    prices = prices.assign(interval_end=pd.to_datetime(prices["end"], unit="s", utc=True))
    prices[NODE_KEYS] = prices[NODE_KEYS].where(prices[NODE_KEYS] != "")
    return prices


def _latest_versions(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each interval of each feed. An earlier download may call current a price that was later corrected."""
    interval = [*NODE_KEYS, "start", "seconds", "is_verified"]
    rows = rows.assign(version=rows["version"].fillna(0))
    rows = rows[rows["version"] == rows.groupby(interval)["version"].transform("max")]
    rows = rows.drop_duplicates([*interval, "lmp"])
    cause = "Another row gives a different price for this node and time."
    places = rows["place"][rows.duplicated(interval)].head(MOST_FAULTS)
    Faults(Fault(place, cause, "Keep the right one.") for place in places).raise_any()
    return rows


def _hourly_means(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each node and hour of each feed."""
    hours = rows.groupby([*NODE_KEYS, "hour", "seconds", "is_verified"], as_index=False).agg(
        lmp=("lmp", "mean"),
        prices=("lmp", "size"),
        place=("place", "first"),
    )
    hours["lmp"] = Exact.of(hours["lmp"]).rounded(_PRICE_DECIMALS)
    return hours.assign(is_complete=hours["prices"] * hours["seconds"] == SECONDS_PER_HOUR)


def _finest_prices(rows: pd.DataFrame) -> pd.DataFrame:
    """The prices as they were published, with the `end` of each in seconds from 1970 UTC.

    A node with any five-minute price has one for each interval: its own, verified if possible, or else its hour's.
    """
    rows = rows.assign(end=rows["start"] + rows["seconds"])
    has_finer_prices = rows.groupby(NODE_KEYS)["seconds"].transform("min") < rows["seconds"]
    earlier_ends = [
        rows[has_finer_prices].assign(end=rows["start"][has_finer_prices] + seconds)
        for seconds in range(SECONDS_PER_INTERVAL, SECONDS_PER_HOUR, SECONDS_PER_INTERVAL)
    ]
    best_first = pd.concat([rows, *earlier_ends]).sort_values(["seconds", "is_verified"], ascending=[True, False])
    return best_first.drop_duplicates([*NODE_KEYS, "end"]).sort_values([*NODE_KEYS, "end"], ignore_index=True)


def _tell_of_averaging(hours: pd.DataFrame, reader: ReadContext) -> None:
    for node, node_hours in hours.groupby(hours["zone"] + hours["pnode"]):
        if (node_hours["seconds"] < SECONDS_PER_HOUR).any():
            message = "Five-minute prices were averaged over each hour, and the mean is compared with the offer."
            reader.tell("hourly_prices", str(node), message, "None needed.", "note")
        short_hours = describe_hours(node_hours["hour"][~node_hours["is_complete"]])
        if short_hours:
            message = f"Some five-minute prices are missing in {short_hours}. The mean is of those that are given."
            reader.tell("incomplete_prices", str(node), message, "Download the whole of each hour.")


def _tell_of_unpriced_hours(hours: pd.DataFrame, reader: ReadContext) -> None:
    for node, node_hours in hours.groupby(hours["zone"] + hours["pnode"]):
        hours_spanned = np.arange(node_hours["hour"].min(), node_hours["hour"].max())
        unpriced_hours = describe_hours(pd.Series(np.setdiff1d(hours_spanned, node_hours["hour"])))
        if unpriced_hours:
            message = f"There is no current price for {unpriced_hours}, so no dispatch can be found there."
            reader.tell("incomplete_prices", str(node), message, "Download those hours, if they matter.")


def _best_of_each_hour(hours: pd.DataFrame) -> pd.DataFrame:
    """Where feeds overlap, a complete hour wins, then a verified price, and then PJM's own hourly figure."""
    best_first = hours.sort_values(["is_complete", "is_verified", "seconds"], ascending=False, kind="stable")
    return best_first.drop_duplicates([*NODE_KEYS, "hour"]).sort_index()
