"""Which of a registration's tests counts, and who may hold a retest. Manual 18, section 8.7, paragraph 3."""

from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.settle.book import Book
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock

ZONE_PRODUCT = ["zone", "product"]
"""Tests are held, netted and charged for each zone and product."""


class CountedTests(NamedTuple):
    results: pd.DataFrame
    """For each registration that was tested, the occasion that counts. `retests` says how many have counted."""
    rights: pd.DataFrame
    """The subject `retest_right` with its results, for each zone and product."""


def counted_tests(
    rules: Rules, book: Book, registrations: pd.DataFrame, roster_days: "pd.Series[Any]", tests: pd.DataFrame
) -> CountedTests:
    """Take each registration's first test, and then each later one that counts as a retest.

    `registrations` has `zone`, `product` and `netting_pool` for the whole book, and `tests` is
    `Occasions.results`.
    """
    tests = tests.reset_index(names="occasion").set_index("registration", drop=False).rename_axis(None)
    attempts = tests.groupby("registration").cumcount().to_numpy()
    first_tests = tests[attempts == 0]
    _check_timing(rules, first_tests)
    rights = _retest_rights(rules, book, registrations, roster_days, first_tests)

    counted = first_tests.assign(retests=0)
    for attempt in range(1, attempts.max(initial=0) + 1):
        retests = tests[attempts == attempt]
        facts = retests.join(rights.set_index(ZONE_PRODUCT)["retest_by"], on=ZONE_PRODUCT).assign(
            month=retests["date"].dt.month,
            first_test_on=first_tests["date"],
            earlier_retests=counted["retests"],
            failed_before=counted["failed_test"],
        )
        table = rules.table("retest", facts)
        rules.run_checks(table)
        counts = is_true(rules.evaluate(table, "retest_counts")["retest_counts"])
        replacements = retests[counts].assign(retests=facts["earlier_retests"][counts] + 1)
        counted = pd.concat([counted.drop(replacements.index), replacements])
    return CountedTests(counted.sort_index(), rights)


def _check_timing(rules: Rules, first_tests: pd.DataFrame) -> None:
    timings = first_tests.drop_duplicates([*ZONE_PRODUCT, "first_hour", "last_hour", "minutes"])
    facts = timings.assign(
        month=timings["date"].dt.month,
        test_minutes=timings["minutes"],
        first_hour_ending=clock.hour_ending(timings["first_hour"]),
        last_hour_ending=clock.hour_ending(timings["last_hour"]),
        on_workday=calendar.is_workday(timings["date"]),
    )
    rules.run_checks(rules.table("test_timing", facts))


def _retest_rights(
    rules: Rules, book: Book, registrations: pd.DataFrame, roster_days: "pd.Series[Any]", first_tests: pd.DataFrame
) -> pd.DataFrame:
    """The share that failed is of all the zone's Demand Resources, whatever their product, or of all its PRD."""
    failed = registrations.index.isin(first_tests.index[is_true(first_tests["failed_test"])])
    zone_and_pool = [registrations["zone"], registrations["netting_pool"]]
    # A registration that no test bears on counts as it stood when the first of its zone was tested.
    days = roster_days.fillna(roster_days.groupby(zone_and_pool).transform("min"))
    committed_kw = book.summer_commitments_kw("registration", registrations.index.to_series(), days)
    facts = registrations[ZONE_PRODUCT].assign(
        failed_kw=committed_kw.where(failed, 0).groupby(zone_and_pool).transform("sum"),
        zone_committed_kw=committed_kw.groupby(zone_and_pool).transform("sum"),
    )
    # Where the tests were on several days, the time for a retest runs from the first that was failed.
    failures_first = first_tests.sort_values(["failed_test", "date"], ascending=[False, True])
    first_days = failures_first.groupby(ZONE_PRODUCT)["date"].first().rename("first_test_on")
    facts = facts.drop_duplicates(ZONE_PRODUCT).join(first_days, on=ZONE_PRODUCT)
    return rules.evaluate(rules.table("retest_right", facts), "failed_share", "retest_by").frame
