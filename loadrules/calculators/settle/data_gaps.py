"""Finds missing meter data behind the figures. A missing hour earns nothing, so it looks like a failure to perform."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from loadrules.calculators.drop.estimate import lacks_data
from loadrules.calculators.settle import intervals
from loadrules.calculators.settle.called_hours import CalledHours
from loadrules.calculators.settle.zone_tests import YearlyTest
from loadrules.core.frames import is_true

_GAP = ["book_row", "called_hour"]


class DataGaps(NamedTuple):
    locations: pd.DataFrame
    """For each assessed hour that a location lacks: its `book_row`, and the `registration` that is credited."""
    charged_registrations: set[int]
    """The registrations that lack data in an hour of PAIs that has a shortfall, or in a test whose zone is charged.

    One counts even if only another is charged, since its reduction would have been netted against that shortfall.
    """
    short_resources: set[int]
    """The resources that have those shortfalls."""
    failed_zone_tests: set[int]
    """The rows of `YearlyTest.zones` that have those charges."""


def data_gaps(called: CalledHours, in_pais: CalledHours, netted: pd.DataFrame, test: YearlyTest) -> DataGaps:
    """Look in the PAIs, and in each test or elected event that counts. `in_pais` has had its substitutes put in."""
    # PRD earns nothing if any hour of the day is missing, whether or not that hour is assessed.
    incomplete_days = called.locations.loc[called.locations["lacks_part_of_day"], _GAP]
    hours = called.registrations[["registration", "hour"]]
    hours = hours.join(test.registrations[["netting_pool", "zone_test"]], on="registration")
    pai_gaps = pd.concat([_without_data(in_pais), incomplete_days]).join(hours, on="called_hour")
    test_gaps = _without_data(_in_results_that_count(called, test)).join(hours, on="called_hour")

    short_hours = _short_hours(netted, test)
    pool_hour = ["netting_pool", "hour"]
    behind_shortfalls = pai_gaps.merge(short_hours[pool_hour].drop_duplicates(), on=pool_hour)
    raised_shortfalls = short_hours.merge(pai_gaps[pool_hour].drop_duplicates(), on=pool_hour)
    behind_failures = test_gaps[is_true(test.zones["zone_test_charge_usd"][test_gaps["zone_test"]] > 0)]
    return DataGaps(
        locations=pd.concat([pai_gaps, test_gaps])[["book_row", "registration"]],
        charged_registrations={*behind_shortfalls["registration"], *behind_failures["registration"]},
        short_resources=set(raised_shortfalls["resource"]),
        failed_zone_tests=set(behind_failures["zone_test"]),
    )


def _short_hours(netted: pd.DataFrame, test: YearlyTest) -> pd.DataFrame:
    """`resource`, `netting_pool` and `hour`, for each hour in which a resource has a shortfall after netting."""
    short = netted[is_true(netted["shortfall_kw"] > 0)]
    hours = short[["resource"]].assign(hour=short["interval"] // intervals.IN_HOUR).drop_duplicates()
    return hours.merge(test.registrations[["resource", "netting_pool"]].drop_duplicates(), on="resource")


def _in_results_that_count(called: CalledHours, test: YearlyTest) -> CalledHours:
    """The hours of each test or elected event that counts, with the locations that have a part in it."""
    measured = called.only(called.registrations["hour_is_measured"])
    return replace(measured, locations=measured.locations[test.counts(measured.locations)])


def _without_data(called: CalledHours) -> pd.DataFrame:
    """`book_row` and `called_hour`, where a location has missing data in one of these hours, and no remedy for it."""
    # A location whose place a substitute has taken adds nothing, with or without its data.
    credited = called.locations[is_true(called.locations["credited_share"] > 0)]
    gaps = [credited[_GAP].head(0)]
    for number, source in enumerate(called.sources):
        rows = credited[credited["source"] == number]
        if len(rows):
            gaps.append(rows.loc[lacks_data(source.rules, source.location_hours.iloc[rows["source_row"]]), _GAP])
    return pd.concat(gaps)
