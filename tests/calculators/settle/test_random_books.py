"""Seeded random books, against the slow reference in `by_hand`, and for what must hold of any settlement."""

import random
from collections import defaultdict
from dataclasses import replace
from datetime import UTC
from fractions import Fraction
from functools import cache

import pytest

from tests.calculators.settle import by_hand
from tests.calculators.settle.by_hand import FIVE_MINUTES
from tests.calculators.settle.random_books import random_book, settle

QUICK_SEED = 14
"""A book of 2027/28 with PRD, netting, a bonus, a stop-loss that is reached, a failed test and PAIs on 29 February."""
SEEDS = [QUICK_SEED, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12))]
"""Each book takes a second or two, so the other delivery years are among the slow tests."""
AMOUNTS = ["revenue_usd", "bonus_usd", "performance_charge_usd", "test_charge_usd", "net_usd"]


@cache
def tables_of(seed):
    return settle(random_book(seed)).result.tables


def to_the_cent(dollars):
    return Fraction(int(dollars * 100 + Fraction(1, 2)), 100)


def sums(table, key, column):
    totals = defaultdict(Fraction)
    for name, value in zip(table[key], table[column], strict=True):
        totals[name] += value
    return totals


@pytest.mark.parametrize("seed", SEEDS)
def test_the_calculator_agrees_with_the_reference(seed):
    book = random_book(seed)
    tables = tables_of(seed)
    intervals, assessed = by_hand.assess(book)

    calculated = {}
    for row in tables["intervals"].itertuples():
        interval = by_hand.Interval(row.expected_kw, row.actual_kw, row.shortfall_kw, row.bonus_kw)
        if interval != by_hand.Interval():
            calculated[row.resource_id, row.interval_end.to_pydatetime().astimezone(UTC) - FIVE_MINUTES] = interval
    assert calculated == intervals

    resources = book.grouped_by("resource_id")
    assert set(tables["statement"]["resource_id"]) == set(resources)
    for row in tables["statement"].itertuples():
        resource = resources[row.resource_id]
        assert row.revenue_usd == to_the_cent(by_hand.revenue(book, resource))

    for locations in by_hand.limited_together(book):
        rows = tables["statement"].set_index("resource_id").loc[sorted({each["resource_id"] for each in locations})]
        charge, stop_loss = by_hand.performance_charge(book, locations, intervals)
        assert set(rows["stop_loss_usd"]) == {to_the_cent(stop_loss)}
        # The reference never rounds, and a bill is in whole cents for each resource and month.
        is_rounded_once = len(rows) == 1 and sum(rows["unlimited_charge_usd"]) == sum(rows["performance_charge_usd"])
        margin = 0 if is_rounded_once else Fraction(len(rows) + 1, 100)
        assert abs(sum(rows["performance_charge_usd"]) - to_the_cent(charge)) <= margin

    shortfalls = by_hand.net_positions(book, assessed)
    for key, rows in tables["statement"].groupby(["zone", "product"]):
        charge = by_hand.charge_for_test(book, key, shortfalls.get(key, 0))
        assert sum(rows["test_charge_usd"]) == to_the_cent(charge)


def split(rows, draw):
    """Cut each row in two at any whole minute. The halves of an event are two events."""
    halves = []
    for row in rows:
        minute = FIVE_MINUTES / 5
        cut = row["start"] + draw.randrange(1, (row["end"] - row["start"]) // minute) * minute
        new_id = {"event_id": f"{row['event_id']} again"} if "event_id" in row else {}
        halves += [row | {"end": cut}, row | {"start": cut} | new_id]
    return halves


@pytest.mark.parametrize("seed", SEEDS[:5])
def test_splitting_every_event_test_and_run_of_pais_changes_no_total(seed):
    book = random_book(seed)
    draw = random.Random(seed)
    tables = settle(replace(book, events=split(book.events, draw), pai=split(book.pai, draw))).result.tables

    for name in ["statement", "intervals", "location_accounts", "test_results"]:
        assert tables[name].to_csv() == tables_of(seed)[name].to_csv()


@pytest.mark.parametrize("seed", SEEDS)
def test_netting_never_raises_a_charge(seed):
    tables = tables_of(seed)
    for row in tables["intervals"].itertuples():
        assert 0 <= row.shortfall_kw <= max(row.expected_kw - row.actual_kw, 0)

    results = tables["test_results"].dropna(subset="position_kw")
    for key, rows in results.groupby(["zone", "product"]):
        net_shortfall_kw = tables["tests"].set_index(["zone", "product"])["net_shortfall_kw"][key]
        assert 0 <= net_shortfall_kw <= sum(max(kw, 0) for kw in rows["position_kw"])


@pytest.mark.parametrize("seed", SEEDS)
def test_no_charge_passes_the_stop_loss(seed):
    rows = list(tables_of(seed)["statement"].itertuples())
    prd_usd = sum(row.performance_charge_usd for row in rows if row.product == "prd")

    assert all(0 <= row.performance_charge_usd <= min(row.stop_loss_usd, row.unlimited_charge_usd) for row in rows)
    assert all(prd_usd <= row.stop_loss_usd for row in rows if row.product == "prd")
    assert seed != QUICK_SEED or any(row.shortfall_mwh * row.charge_rate > row.stop_loss_usd for row in rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_shares_sum_to_the_whole_in_cents(seed):
    tables = tables_of(seed)
    locations = tables["location_accounts"]
    registrations = tables["registration_accounts"]
    customers = tables["customer_accounts"]

    for amount in AMOUNTS:
        assert all(dollars * 100 % 1 == 0 for dollars in locations[amount])
        assert sums(locations, "registration_id", amount) == sums(registrations, "registration_id", amount)
        assert sums(registrations, "resource_id", amount) == sums(tables["statement"], "resource_id", amount)
        assert sums(locations, "customer_id", amount) == sums(customers, "customer_id", amount)
    assert sum(customers["customer_usd"]) + sum(customers["csp_usd"]) == sum(tables["statement"]["net_usd"])
