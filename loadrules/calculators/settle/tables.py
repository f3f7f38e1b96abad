"""The columns of the result tables. Put a new column last, so that earlier letters still verify."""

from collections.abc import Sequence

import pandas as pd

from loadrules.calculators.drop.measurement import MeasuredEvents
from loadrules.calculators.drop.tables import comparisons_table
from loadrules.calculators.settle.spans import Spans
from loadrules.calculators.settle.zone_tests import YearlyTest

_DOLLARS = {
    "location_revenue_usd": "revenue_usd",
    "location_bonus_usd": "bonus_usd",
    "location_performance_usd": "performance_charge_usd",
    "location_test_usd": "test_charge_usd",
    "location_net_usd": "net_usd",
    "customer_usd": "customer_usd",
    "csp_usd": "csp_usd",
}
"""The amounts of a location, with their names in the tables."""
LOCATION_COLUMNS = {"winter_kw": "winter_committed_kw", "daily_rate": "revenue_rate", **_DOLLARS}
"""The name in the tables of each of a location's figures that the rules know by another."""
_OF_A_SITE = ["customer_charge_share", "method", "plc_kw", "loss_factor"]


def statement_table(resources: pd.DataFrame) -> pd.DataFrame:
    """`statement.csv`: one row for each resource."""
    columns = [
        "resource_id",
        "zone",
        "product",
        "ucap_kw",
        "revenue_usd",
        "shortfall_mwh",
        "bonus_mwh",
        "performance_charge_usd",
        "stop_loss_usd",
        "test_charge_usd",
        "bonus_usd",
        "net_usd",
        "lda",
        "most_committed_kw",
        "ucap_factor",
        "mean_daily_rate",
        "season_days",
        "charge_rate",
    ]
    return resources[columns].rename(columns={"most_committed_kw": "committed_kw", "mean_daily_rate": "revenue_rate"})


def stop_losses_table(billing_months: pd.DataFrame) -> pd.DataFrame:
    """`stop_losses.csv`: one row for each resource, or the PRD provider, and each month in which it had a shortfall."""
    columns = [
        "holder_name",
        "month_name",
        "stop_loss_ucap_kw",
        "stop_loss_price",
        "stop_loss_usd",
        "charges_to_date_usd",
        "over_stop_loss_usd",
    ]
    return billing_months[columns]


def intervals_table(netted: pd.DataFrame) -> pd.DataFrame:
    """`intervals.csv`: one row for each PAI and each resource whose zone has it."""
    columns = ["interval_end", "resource_id", "expected_kw", "actual_kw", "shortfall_kw", "bonus_kw"]
    return netted[[*columns, "under_kw", "area_under_kw", "area_over_kw"]]


def performance_table(spans: Spans) -> pd.DataFrame:
    """`performance.csv`: one row for each registration and span of PAIs, before netting."""
    names = {
        "registration_id": "registration_id",
        "interval_end": "interval_end",
        "interval_count": "intervals",
        "profiled_intervals": "profiled_intervals",
        "registration_committed_kw": "expected_kw",
        "reduction_kw": "reduction_kw",
        "reduction_cap_kw": "cap_kw",
        "reserve_kw": "reserve_kw",
        "performance_kw": "actual_kw",
    }
    return spans.registrations[list(names)].rename(columns=names)


def locations_table(accounts: pd.DataFrame) -> pd.DataFrame:
    """`location_accounts.csv`: one row for each row of the registrations that is settled."""
    columns = [
        "customer_id",
        "location_id",
        "site_name",
        "registration_id",
        "resource_id",
        "committed_kw",
        "summer_days",
        "winter_kw",
        "winter_days",
        "daily_rate",
        "customer_share",
        *_DOLLARS,
        *_OF_A_SITE,
    ]
    return accounts[columns].rename(columns=LOCATION_COLUMNS)


def customer_sites_table(sites: pd.DataFrame) -> pd.DataFrame:
    """`sites.csv` of a customer's statement. `own_revenue_usd` is the site's revenue before any cents are shared."""
    columns = [
        "registration_id",
        "location_id",
        "site_name",
        "zone",
        "committed_kw",
        "summer_days",
        "winter_kw",
        "winter_days",
        "ucap_factor",
        "daily_rate",
        "own_revenue_usd",
        "test_status",
        "customer_share",
        *_DOLLARS,
        *_OF_A_SITE,
        "rate_for_tests",
        "scaling_factor",
    ]
    return sites[columns].rename(columns=LOCATION_COLUMNS)


def totals_table(accounts: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """`registration_accounts.csv` or `customer_accounts.csv`: sums over locations. One blank makes a sum blank."""
    sums = accounts.groupby(keys, sort=False)[list(_DOLLARS)].sum(skipna=False)
    return sums.rename(columns=_DOLLARS).reset_index()


def baseline_tables(sources: Sequence[MeasuredEvents]) -> dict[str, pd.DataFrame]:
    """`comparisons.csv` and, if any baseline is made from earlier days, `baseline_days.csv`, as `drop` writes them."""
    tables = {"comparisons": pd.concat([comparisons_table(measured.calls) for measured in sources])}
    days = [part for measured in sources for part in measured.comparisons.statistics.get("baseline_days", [])]
    if days:
        tables["baseline_days"] = pd.concat(days)
    return tables


def tests_table(test: YearlyTest) -> pd.DataFrame:
    """`tests.csv`: one row for each zone and product that needs a test."""
    columns = [
        "zone",
        "product",
        "first_test_on",
        "net_position_kw",
        "net_shortfall_kw",
        "ucap_factor",
        "weighted_rate",
        "test_rate",
        "season_days",
        "zone_test_charge_usd",
        "untested_kw",
        "failed_share",
        "retest_by",
        "retest_deadline",
    ]
    zones = test.zones.loc[test.zones["needs_test"], columns]
    return zones.rename(columns={"weighted_rate": "revenue_rate", "zone_test_charge_usd": "test_charge_usd"})


def results_of_tests_table(test: YearlyTest) -> pd.DataFrame:
    """`test_results.csv`: one row for each registration, with the result that counts."""
    columns = [
        "registration_id",
        "zone",
        "product",
        "status",
        "date",
        "nominated_kw",
        "allotted_average_kw",
        "test_duty_kw",
        "mean_reduction_kw",
        "position_kw",
        "to_test_kw",
    ]
    results = test.registrations[columns]
    # The duty of PRD has nothing to do with a summer average.
    return results.assign(allotted_average_kw=results["allotted_average_kw"].where(results["product"] != "prd"))


def elections_table(test: YearlyTest) -> pd.DataFrame:
    """`election_options.csv`: one row for each event that could be elected in place of the test."""
    columns = [
        "zone",
        "product",
        "date",
        "events",
        "lead_time_minutes",
        "test_charge_usd",
        "elected_charge_usd",
        "saving_usd",
        "elected",
        "elect_by",
    ]
    return test.choices[columns]
