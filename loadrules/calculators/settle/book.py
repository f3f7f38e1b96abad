"""The book: the year's locations, the registrations that they make up, and the resources that those are linked to.

Each of the three tables has its rows' numbers as its index, and refers to the others by number, since a large portfolio
is far quicker to group by numbers than by ids.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators import consistency
from loadrules.calculators.settle.contract_shares import with_customers
from loadrules.calculators.settle.inputs import Season
from loadrules.calculators.settle.market import Market
from loadrules.calculators.settle.year import SettledYear
from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Mask
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

_OF_A_REGISTRATION = ["resource_id", "lda", "revenue_rate", "lead_time_minutes", "automation_exception"]
_RATE_OF_DEMAND_RESOURCE = "each registration's revenue_rate, or else its LDA's auction price"
_RATE_OF_PRD = "each registration's revenue_rate, or else its zone's final price times any scaling factor given"


@dataclass(frozen=True)
class Book:
    year: SettledYear
    locations: pd.DataFrame
    """The rows of the registrations that hold capacity in the year. The index is the row's `book_row`.

    It is the subject `registered_location` with its results, and has `registration`, `resource` and those of
    `earning_location`.
    """
    registrations: pd.DataFrame
    """`registration_id`, `resource`, `resource_id`, `zone`, `product`, `lead_time_minutes` and
    `automation_exception`."""
    resources: pd.DataFrame
    """The subject `priced_resource` with its results, and the facts of `resource` that come from the registrations."""
    daily_commitments: pd.DataFrame
    """`resource`, `day` and `day_kw`: what it commits on each day on which any commitment in the book can rise."""

    def summer_commitments_kw(self, level: str, numbers: "pd.Series[int]", dates: "pd.Series[Any]") -> "pd.Series[Any]":
        """The summer commitment of the rows that are in effect on a date, for each `registration` or `resource`.

        `level` says which of the two `numbers` are. The result is 0 where the date is blank.
        """
        wanted = pd.DataFrame({level: numbers, "day": self.year.day_numbers(dates, blank_as=-1)})
        rows = self.locations[[level, "first_day", "stop_day", "committed_kw"]].merge(
            wanted.drop_duplicates(), on=level
        )
        in_effect = rows[(rows["first_day"] <= rows["day"]) & (rows["day"] < rows["stop_day"])]
        sums = in_effect.groupby([level, "day"])["committed_kw"].sum()
        return wanted.join(sums, on=[level, "day"])["committed_kw"].fillna(0)


def open_book(rules: Rules, season: Season, year: SettledYear, registrations: pd.DataFrame) -> Book:
    """Make the book from some rows of the season's registrations, whose index is `book_row`. Raises `InputError`.

    The season's other rows are those that `--skip-faulty` set aside.
    """
    market = Market(rules, season, year)
    set_aside = _set_aside_in_year(rules, year, season.portfolio.registrations.drop(registrations.index))
    locations = _locations_in_year(rules, year, registrations)
    market.check_units(locations)
    locations = _with_shared_columns(rules, locations, market)
    locations = with_customers(rules, locations, set_aside, season.customer_share)
    locations = _with_resources(locations, set_aside, market)
    locations = locations.assign(
        registration=pd.factorize(locations["registration_id"])[0],
        resource=pd.factorize(locations["resource_id"])[0],
    )

    resources = _priced_resources(rules, locations, market)
    market.check_given_prices(resources)
    with_prices = locations.join(resources[["auction_price", "zonal_price", "scaling_factor"]], on="resource")
    locations = rules.evaluate(rules.table("earning_location", with_prices), "daily_rate", "rate_for_tests").frame

    columns = [
        "registration_id",
        "resource",
        "resource_id",
        "zone",
        "product",
        "lead_time_minutes",
        "automation_exception",
    ]
    daily_commitments = _daily_commitments(locations, year)
    return Book(
        year=year,
        locations=locations,
        registrations=locations.drop_duplicates("registration")[columns].reset_index(drop=True),
        resources=_with_commitments(resources, locations, daily_commitments),
        daily_commitments=daily_commitments,
    )


def _with_days(rules: Rules, year: SettledYear, registrations: pd.DataFrame) -> FactTable:
    """Make the subject `registered_location`, by counting each row's days in the year."""
    day_count = len(year.days)
    first_day = np.clip(year.day_numbers(registrations["effective_from"], blank_as=0), 0, day_count)
    stop_day = np.clip(year.day_numbers(registrations["effective_to"], blank_as=day_count) + 1, first_day, day_count)

    def days_among(is_counted: Mask) -> NDArray[np.int64]:
        counted_before = np.concatenate([[0], np.cumsum(is_counted)])
        days: NDArray[np.int64] = counted_before[stop_day] - counted_before[first_day]
        return days

    facts = registrations.rename(columns={"program": "drop.program", "product": "drop.product"}).assign(
        first_day=first_day,
        stop_day=stop_day,
        summer_days=days_among(year.is_summer),
        winter_days=days_among(~year.is_summer),
        averaged_days=days_among(year.is_averaged),
        averaging_days=int(year.is_averaged.sum()),
    )
    return rules.table("registered_location", facts)


def _holding_capacity(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[(rows["stop_day"] > rows["first_day"]).to_numpy() & ~is_true(rows["settled_as"] == "none")]


def _set_aside_in_year(rules: Rules, year: SettledYear, set_aside: pd.DataFrame) -> pd.DataFrame:
    """The rows that would be in the book but for their faults, as far as their sound cells show."""
    if set_aside.empty:
        return set_aside
    return _holding_capacity(rules.evaluate(_with_days(rules, year, set_aside), "settled_as").frame)


def _locations_in_year(rules: Rules, year: SettledYear, registrations: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows that hold capacity on any day of the year."""
    table = _with_days(rules, year, registrations)
    rules.run_checks(table)
    locations = rules.evaluate(table, "settled_as", "winter_kw", "committed_kw_days", "summer_average_kw").frame
    locations = _holding_capacity(locations)
    if locations.empty:
        cause = f"No registration holds capacity in {year.name}."
        raise InputError.at("--registrations", cause, "Check their programs and their dates, and the delivery year.")
    return locations.assign(product=locations["settled_as"].astype("str"))


def _with_shared_columns(rules: Rules, locations: pd.DataFrame, market: Market) -> pd.DataFrame:
    """Fill in what only one of a registration's rows need state. Rows that disagree are refused."""
    key = "registration_id"
    faults = Faults(market.misplaced(locations))
    for column in _OF_A_REGISTRATION:
        if locations[column].notna().any():
            faults += consistency.conflicting_values(locations[[key, column, "place"]], key, column)
            locations = locations.assign(**{column: locations.groupby(key)[column].transform("first")})
    faults.raise_any()
    return locations.assign(lead_time_minutes=locations["lead_time_minutes"].fillna(rules.as_int("usual_lead_minutes")))


def _with_resources(locations: pd.DataFrame, set_aside: pd.DataFrame, market: Market) -> pd.DataFrame:
    """Give each row its `resource_id`, and the `lda` in which that resource is priced."""
    # A part of a zone has its own price, so it cannot be in the zone's resource.
    area = locations["lda"].where(market.is_part_of_a_zone(locations["lda"]), locations["zone"])
    locations = locations.assign(resource_id=locations["resource_id"].fillna(area + "-" + locations["product"]))

    faults = Faults()
    for column in ("zone", "product", "lda"):
        faults += consistency.conflicting_values(locations[["resource_id", column, "place"]], "resource_id", column)
    faults.raise_any()

    # The one row that names a resource's LDA may have been set aside.
    columns = ["resource_id", "zone", "lda"]
    stated = set_aside[columns].dropna()
    is_sound = [row["lda"] in market.possible_ldas(row["zone"]) for row in records(stated)]
    every_row = pd.concat([locations[columns], stated.loc[is_sound]])
    named_ldas = every_row.groupby(["resource_id", "zone"])["lda"].transform("first")
    named = locations[["zone"]].assign(lda=named_ldas)
    distinct = named.drop_duplicates()
    pricing_ldas = [market.pricing_lda(row["zone"], row["lda"]) for row in records(distinct)]
    return locations.assign(lda=named.merge(distinct.assign(priced_in=pricing_ldas), how="left")["priced_in"].array)


def _priced_resources(rules: Rules, locations: pd.DataFrame, market: Market) -> pd.DataFrame:
    """One row for each resource. A figure that the year needs, and that nobody has given, is refused."""
    resources = locations.drop_duplicates("resource")[["resource_id", "zone", "product", "lda"]]
    rows = []
    for kind in records(resources.drop_duplicates(["zone", "product", "lda"])):
        facts = market.facts(kind["zone"], kind["lda"], kind["product"])
        rows.append(kind | facts | {"place": f"The delivery year {market.year.name}", "has_own_rate": None})
    # The facts of each resource by itself are filled in below.
    kinds = rules.table_from_rows("priced_resource", rows).frame.drop(columns=["resource_id", "has_own_rate"])

    resources = resources.merge(kinds, on=["zone", "product", "lda"], how="left")
    has_own_rate = locations["revenue_rate"].notna().groupby(locations["resource"]).all()
    table = rules.table("priced_resource", resources.assign(has_own_rate=has_own_rate))
    rules.run_checks(table)
    return rules.evaluate(table, "ucap_factor", "season_days", allow_blank=False).frame


def _with_commitments(resources: pd.DataFrame, locations: pd.DataFrame, daily: pd.DataFrame) -> pd.DataFrame:
    by_resource = locations["resource"].to_numpy()
    return resources.assign(
        most_committed_kw=daily.groupby("resource")["day_kw"].max(),
        total_kw_days=locations["committed_kw_days"].groupby(by_resource).sum(),
        mean_daily_rate=mean_by_commitment(locations, "daily_rate", by_resource),
        mean_daily_rate_basis=np.where(resources["product"] == "prd", _RATE_OF_PRD, _RATE_OF_DEMAND_RESOURCE),
    )


def mean_by_commitment(locations: pd.DataFrame, column: str, groups: NDArray[np.int64]) -> "pd.Series[Any]":
    """The mean of a price in each group of the book's locations, weighted by their commitments over the year.

    A group that commits nothing takes its first location's price.
    """
    weights = locations["committed_kw_days"]
    means = (locations[column] * weights).groupby(groups).sum() / weights.groupby(groups).sum()
    return means.where(means.notna(), locations[column].groupby(groups).first())


def _daily_commitments(locations: pd.DataFrame, year: SettledYear) -> pd.DataFrame:
    """`Book.daily_commitments`. A resource has no row for a day on which it has no location."""
    periods = locations.groupby(["resource", "first_day", "stop_day"], as_index=False)[
        ["committed_kw", "winter_kw"]
    ].sum()
    # A resource's commitment can rise only on a day when a location joins or the season changes.
    season_changes = np.flatnonzero(np.diff(year.is_summer)) + 1
    days = pd.DataFrame({"day": np.union1d(periods["first_day"], season_changes)})
    daily = periods.merge(days, how="cross")
    daily = daily[(daily["day"] >= daily["first_day"]) & (daily["day"] < daily["stop_day"])]
    day_kw = daily["committed_kw"].where(year.is_summer[daily["day"]], daily["winter_kw"])
    return day_kw.groupby([daily["resource"], daily["day"]]).sum().reset_index(name="day_kw")
