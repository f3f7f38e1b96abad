"""Which working lies behind each table of a settlement, where `revenue_usd` may be a resource's or a site's."""

from loadrules.calculators.settle.tables import LOCATION_COLUMNS
from loadrules.runner.job import TableSource

_ACCOUNTS = TableSource(
    ("customer_id", "registration_id", "location_id"),
    {column: rule_name for rule_name, column in LOCATION_COLUMNS.items()},
)

TABLE_SOURCES = {
    "statement": TableSource(
        ("resource_id",),
        {
            "committed_kw": "most_committed_kw",
            "revenue_rate": "mean_daily_rate",
            "kw_days": "total_kw_days",
            "net_cone": "net_cone",
            "unlimited_charge_usd": "unlimited_charge_usd",
            "stop_loss_ucap_kw": "stop_loss_ucap_kw",
        },
    ),
    "stop_losses": TableSource(("holder_name", "month_name")),
    "intervals": TableSource(("resource_id", "interval_end")),
    "customer_accounts": _ACCOUNTS,
    "registration_accounts": _ACCOUNTS,
    "location_accounts": _ACCOUNTS,
    "performance": TableSource(
        ("registration_id", "interval_end"),
        {"expected_kw": "registration_committed_kw", "cap_kw": "reduction_cap_kw", "actual_kw": "performance_kw"},
    ),
    "tests": TableSource(
        ("zone", "product"), {"revenue_rate": "weighted_rate", "test_charge_usd": "zone_test_charge_usd"}
    ),
    "test_results": TableSource(("registration_id", "date")),
    "hourly": TableSource(("event_id", "registration_id", "location_id", "interval_end")),
}
