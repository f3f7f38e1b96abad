"""Holds the Non-Performance Charges to the stop-loss, month by month. Manual 18, sections 8.4A and 9.1.10.

A *holder* of a stop-loss is a Demand Resource, or the provider for all its PRD together. A holder has the number of its
first resource, and a month is known by the number of its last day in the year.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.settle import intervals
from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.pais import month_ends, month_names
from loadrules.calculators.settle.sharing import Sharing
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules

_PROVIDER = "PRD provider"
_HOLDER_MONTH = ["holder", "last_day"]
_BASES = {
    "peak_committed_kw_basis": "from 1 June to the end of the month that is billed, or in the whole of a summer season",
    "stop_loss_price_basis": "its LDA's auction price or Net CONE. For PRD, the mean over that day's commitments",
}


class StopLosses(NamedTuple):
    months: pd.DataFrame
    """The subject `billing_month` with its results, for each month in which a holder had a shortfall."""
    resources: pd.DataFrame
    """By resource: `stop_loss_holder`, `waived_usd`, and the facts of its holder's stop-loss in its last such month.

    A holder that had no shortfall has those of the whole year.
    """


def stop_losses(rules: Rules, book: Book, netted: pd.DataFrame, sharing: Sharing) -> StopLosses:
    """Work out each holder's stop-loss, and what it takes off each resource's charge."""
    resources = _with_holders(rules, book.resources)
    shortfalls = _shortfalls_by_month(book, resources, netted)
    billed = shortfalls[_HOLDER_MONTH].drop_duplicates()
    charges = _charges_to_date(rules, resources, shortfalls, billed)

    never_billed = resources.loc[~resources["holder"].isin(billed["holder"]), ["holder"]].drop_duplicates()
    months = pd.concat([billed, never_billed.assign(last_day=len(book.year.days) - 1)])
    months = months.sort_values(_HOLDER_MONTH, ignore_index=True)
    months = months.join(resources[["holder_name", "stops_by_season", "ucap_factor", "season_days"]], on="holder")
    months = months.join(_peak_commitments(book, resources, months), on=_HOLDER_MONTH).assign(**_BASES)
    months = months.join(charges.groupby(_HOLDER_MONTH).sum().rename("charges_to_date_usd"), on=_HOLDER_MONTH)
    months = months.assign(month_name=month_names(book.year.days[months["last_day"].to_numpy()]))
    results = ["stop_loss_ucap_kw", "stop_loss_usd", "over_stop_loss_usd"]
    months = rules.evaluate(rules.table("billing_month", months), *results).frame

    # What one month has taken off stays off, so the year loses the most that the charges were ever over the limit.
    waived_usd = months.groupby("holder")["over_stop_loss_usd"].max().fillna(0)
    year_charges_usd = charges.groupby("resource").last().rename("its charge before the stop-loss")
    parts_usd = sharing.share_out("waived", waived_usd, resources["holder"], resources["resource_id"], year_charges_usd)

    last_months = months.drop_duplicates("holder", keep="last").set_index("holder")
    of_stop_loss = last_months[["peak_committed_kw", "stop_loss_price", *_BASES]]
    by_resource = resources[["holder", "stop_loss_holder"]].join(of_stop_loss, on="holder")
    by_resource = by_resource.assign(
        waived_usd=parts_usd, waived_usd_basis="its part of the most by which any month's charges passed the stop-loss"
    )
    return StopLosses(months[months["charges_to_date_usd"].notna()], by_resource)


def _with_holders(rules: Rules, resources: pd.DataFrame) -> pd.DataFrame:
    """The subject `limited_resource` with its results, and `holder` and `holder_name`."""
    results = ["stop_loss_holder", "stops_by_season", "lda_stop_loss_price"]
    resources = rules.evaluate(rules.table("limited_resource", resources), *results, allow_blank=False).frame
    is_of_provider = is_true(resources["stop_loss_holder"] == "provider")
    first_of_provider = is_of_provider.argmax()
    return resources.assign(
        holder=np.where(is_of_provider, first_of_provider, resources.index),
        holder_name=resources["resource_id"].mask(is_of_provider, _PROVIDER),
    )


def _shortfalls_by_month(book: Book, resources: pd.DataFrame, netted: pd.DataFrame) -> pd.DataFrame:
    """`resource`, `holder`, `last_day` and `shortfall_kw`, summed over the PAIs of each month that has any."""
    short = netted[is_true(netted["shortfall_kw"] > 0)]
    last_dates = month_ends(short["interval"].to_numpy() // intervals.IN_HOUR)
    short = short[["resource", "shortfall_kw"]].assign(last_day=np.asarray((last_dates - book.year.days[0]).days))
    sums = short.groupby(["resource", "last_day"], as_index=False).sum()
    return sums.join(resources["holder"], on="resource")


def _charges_to_date(
    rules: Rules, resources: pd.DataFrame, shortfalls: pd.DataFrame, billed: pd.DataFrame
) -> "pd.Series[Any]":
    """Each resource's charge before the stop-loss, from 1 June to the end of each month billed to its holder.

    The index is `holder`, `last_day` and `resource`, in that order.
    """
    pairs = billed.merge(shortfalls, on="holder", suffixes=("", "_of_shortfall"))
    pairs = pairs[pairs["last_day_of_shortfall"] <= pairs["last_day"]]
    sums = pairs.groupby([*_HOLDER_MONTH, "resource"])["shortfall_kw"].sum()
    facts = resources.loc[sums.index.get_level_values("resource")].assign(summed_shortfall_kw=sums.array)
    table = rules.evaluate(rules.table("resource_to_date", facts), "unlimited_charge_usd", allow_blank=False)
    return table["unlimited_charge_usd"].set_axis(sums.index)


def _peak_commitments(book: Book, resources: pd.DataFrame, months: pd.DataFrame) -> pd.DataFrame:
    """By holder and month: `peak_committed_kw` and its `stop_loss_price`, on the day that gives the highest limit."""
    daily = book.daily_commitments.join(resources[["holder", "lda_stop_loss_price"]], on="resource")
    daily = daily.assign(worth=daily["day_kw"] * daily["lda_stop_loss_price"])
    daily = daily.groupby(["holder", "day"], as_index=False)[["day_kw", "worth"]].sum()

    days = months[[*_HOLDER_MONTH, "stops_by_season"]].merge(daily, on="holder")
    days = days[(days["day"] <= days["last_day"]).to_numpy() | is_true(days["stops_by_season"])]
    # The last row is the day that is worth most, and among equals the one with most kW, as at a price of $0.
    peaks = days.sort_values("day_kw", kind="stable").sort_values("worth", kind="stable")
    peaks = peaks.drop_duplicates(_HOLDER_MONTH, keep="last")

    # A holder that commits nothing has no mean price, and takes that of its first resource.
    mean_price = peaks["worth"] / peaks["day_kw"]
    first_price = peaks.join(resources["lda_stop_loss_price"], on="holder")["lda_stop_loss_price"]
    peaks = peaks.assign(
        peak_committed_kw=peaks["day_kw"], stop_loss_price=mean_price.where(mean_price.notna(), first_price)
    )
    return peaks.set_index(_HOLDER_MONTH)[["peak_committed_kw", "stop_loss_price"]]
