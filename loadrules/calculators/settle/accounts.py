"""The dollars of each resource, and how they are shared among its registrations and their locations."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from loadrules.calculators.settle import netting
from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.inputs import Season
from loadrules.calculators.settle.sharing import Sharing
from loadrules.calculators.settle.spans import Spans
from loadrules.calculators.settle.stop_loss import stop_losses
from loadrules.calculators.settle.zone_tests import YearlyTest
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules

_RESULTS = [
    "ucap_kw",
    "revenue_usd",
    "shortfall_mwh",
    "bonus_mwh",
    "charge_rate",
    "stop_loss_usd",
    "performance_charge_usd",
]


@dataclass(frozen=True)
class Accounts:
    resources: pd.DataFrame
    """The subject `resource` with its results."""
    locations: pd.DataFrame
    """`Book.locations`, as the subject `account` with its results."""
    billing_months: pd.DataFrame
    """As `StopLosses.months`."""
    shares: list[pd.DataFrame]
    """As in `Sharing`."""


def draw_up(rules: Rules, season: Season, book: Book, spans: Spans, netted: pd.DataFrame, test: YearlyTest) -> Accounts:
    """Price each resource's year, and share every amount out. `spans` and `netted` are those of the PAIs."""
    sharing = Sharing(rules)
    registrations = book.registrations
    locations = book.locations
    commitments = locations["committed_kw_days"].rename("its commitment, summed over the days")

    def among_registrations(amount: str, wholes_usd: Any, groups: Any, weights: Any) -> "pd.Series[Any]":
        return sharing.share_out(amount, wholes_usd, groups, registrations["registration_id"], weights)

    def among_locations(amount: str, wholes_usd: Any, group: str, *weights: Any) -> "pd.Series[Any]":
        return sharing.share_out(amount, wholes_usd, locations[group], locations["location_id"], *weights, commitments)

    # A test is charged to a zone, so it reaches the resources by way of their registrations.
    positions_kw = test.registrations["position_kw"]
    test_shortfalls = positions_kw.where(is_true(positions_kw > 0), 0).rename("its own shortfall in the test, in kW")
    zone_charges_usd = test.zones["zone_test_charge_usd"]
    test_usd = among_registrations("test_charge", zone_charges_usd, test.registrations["zone_test"], test_shortfalls)
    limits = stop_losses(rules, book, netted, sharing)
    resource_test_usd = test_usd.groupby(registrations["resource"]).sum()
    resources = _priced_resources(rules, season, book.resources.join(limits.resources), netted, resource_test_usd)

    weights = _performance_weights(spans, netted, book)
    resource = registrations["resource"]
    charge_usd = among_registrations(
        "performance_charge", resources["performance_charge_usd"], resource, weights.charged
    )
    bonus_usd = among_registrations("bonus", resources["bonus_usd"], resource, weights.surplus)

    earnings = (commitments * locations["daily_rate"]).rename("its commitment times its rate, summed over the days")
    test_short_kw = test.locations["location_test_short_kw"].rename("its commitment less its mean in the test, in kW")
    # Where no location fell short of its own commitment, only those that were in the test share the charge.
    in_test_kw = test.locations["tested_commitment_kw"].rename("its commitment in the test, in kW")
    locations = locations.assign(
        location_revenue_usd=among_locations("revenue", resources["revenue_usd"], "resource", earnings),
        location_bonus_usd=among_locations("bonus", bonus_usd, "registration", weights.location_surplus),
        location_performance_usd=among_locations(
            "performance_charge", charge_usd, "registration", weights.location_short
        ),
        location_test_usd=among_locations("test_charge", test_usd, "registration", test_short_kw, in_test_kw),
    )
    locations = rules.evaluate(rules.table("account", locations), "location_net_usd", "customer_usd", "csp_usd").frame
    return Accounts(resources, locations, limits.months, sharing.shares)


def _priced_resources(
    rules: Rules, season: Season, resources: pd.DataFrame, netted: pd.DataFrame, test_charges_usd: "pd.Series[Any]"
) -> pd.DataFrame:
    numbers = resources.index
    by_resource = netted.groupby("resource")
    facts = resources.assign(
        summed_shortfall_kw=by_resource["shortfall_kw"].sum().reindex(numbers).fillna(0),
        summed_bonus_kw=by_resource["bonus_kw"].sum().reindex(numbers).fillna(0),
        pai_count=by_resource.size().reindex(numbers, fill_value=0),
        assessed_count=by_resource["is_assessed"].sum().reindex(numbers, fill_value=0),
        bonus_rate=Exact.full(season.prices.bonus_rate, len(numbers)),
        test_charge_usd=test_charges_usd,
        test_charge_usd_basis="the sum of its registrations' parts of the zone's Test Failure Charge",
    )
    table = rules.table("resource", facts)
    rules.run_checks(table)
    table = rules.evaluate(table, *_RESULTS, "net_usd", allow_blank=False)
    return rules.evaluate(table, "bonus_usd").frame


@dataclass(frozen=True)
class _PerformanceWeights:
    """What a charge or a bonus is shared by. The first two are by registration, and the others by `book_row`."""

    charged: "pd.Series[Any]"
    surplus: "pd.Series[Any]"
    location_short: "pd.Series[Any]"
    location_surplus: "pd.Series[Any]"


def _performance_weights(spans: Spans, netted: pd.DataFrame, book: Book) -> _PerformanceWeights:
    of_registrations = spans.registrations
    registration = of_registrations["registration"]
    charged_kw = of_registrations["registration_short_kw"] * netting.charged_intervals(netted, of_registrations)
    surplus_kw = of_registrations["registration_surplus_kw"] * Exact.of(of_registrations["interval_count"])

    # A substitute's locations perform for another registration, and have no part in its dollars.
    of_locations = spans.locations
    own_registration = book.locations["registration"][of_locations["book_row"]].to_numpy()
    of_locations = of_locations[own_registration == registration.to_numpy()[of_locations["span"]]]

    def summed_where(is_counted: Any, column: str) -> "pd.Series[Any]":
        rows: pd.DataFrame = of_locations[is_counted[of_locations["span"]]]
        return (rows[column] * Exact.of(rows["interval_count"])).groupby(rows["book_row"]).sum()

    over_pais = "in kW summed over the PAIs"
    location_short = summed_where(is_true(charged_kw > 0), "location_short_kw")
    location_surplus = summed_where(is_true(surplus_kw > 0), "location_surplus_kw")
    return _PerformanceWeights(
        charged=charged_kw.groupby(registration).sum().rename(f"its part of the resource's shortfall, {over_pais}"),
        surplus=surplus_kw.groupby(registration).sum().rename(f"its own surplus, {over_pais}"),
        location_short=location_short.rename(f"its own shortfall, {over_pais} for which its registration is charged"),
        location_surplus=location_surplus.rename(f"its own surplus, {over_pais} in which its registration had one"),
    )
