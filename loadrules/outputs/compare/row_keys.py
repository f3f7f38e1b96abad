"""The columns that say what a row is about, for each table of each job. Rows are paired by these alone.

They are declared, because they cannot be told from the cells: columns that happen to tell two rows apart in one run
may be results, and a project's Firm row could then be paired with its Non-Firm one.
"""

from collections.abc import Sequence

_SITE = ("registration_id", "location_id")
_CALL = ("event_id", "location_id")
_ZONE_HOUR = ("zone", "interval_end")
_ZONE_YEAR = ("zone", "year")
_ONE_ROW = ()

_OF_DROP = {
    "addbacks": _ZONE_HOUR,
    "baseline_days": (*_CALL, "date"),
    "comparisons": _CALL,
    "compliance": ("event_id", "registration_id"),
    "compliance_hours": ("event_id", "registration_id", "interval_end"),
    "dispatches": ("event_id", "registration_id"),
    "hourly": ("event_id", *_SITE, "interval_end"),
    "methods": (*_CALL, "comparison", "baseline", "adjustment"),
    "reductions": ("zone", "area", "kind", "interval_end"),
    "regression": (*_CALL, "interval_end"),
    "set_aside": ("registration_id", "place", "cause"),
    "sites": _SITE,
    "winter_peak_load": ("location_id", "delivery_year", "date"),
}
_KEYS: dict[str, dict[str, tuple[str, ...]]] = {
    "drop": _OF_DROP,
    "settle": {
        **_OF_DROP,
        "account": ("customer_id",),
        "customer_accounts": ("customer_id",),
        "deadlines": ("action", "zone", "product", "about"),
        "election_options": ("zone", "product", "date", "events", "lead_time_minutes"),
        "hours": (*_SITE, "interval_end", "assessed_in"),
        "intervals": ("resource_id", "interval_end"),
        "location_accounts": _SITE,
        "pai_runs": ("resource_id", "start"),
        "performance": ("registration_id", "interval_end"),
        "registration_accounts": ("registration_id", "resource_id"),
        "shortfalls": _SITE,
        "statement": ("resource_id",),
        "stop_losses": ("holder_name", "month_name"),
        "test_means": _SITE,
        "test_results": ("registration_id",),
        "tests": ("zone", "product"),
    },
    "large-load": {
        "accuracy": ("submitter", *_ZONE_YEAR, "forecast_year"),
        "adjustments": _ZONE_YEAR,
        "adjustments_high": _ZONE_YEAR,
        "adjustments_low": _ZONE_YEAR,
        "areas": ("submitter", "zone", "area", "year"),
        "beyond_projects": ("submitter", "zone", "area", "year"),
        "claims": ("submitter", "project_id", "claim"),
        "project_summary": ("submitter", "project_id", "category"),
        "projects": ("submitter", "project_id", "year", "category"),
        "reconciliation": _ZONE_YEAR,
        "rerra": ("submitter", "state"),
        "rto_reconciliation": _ZONE_YEAR,
        "scenarios": ("scenario", "submitter", *_ZONE_YEAR),
        "submissions": ("submitter",),
        "totals": ("submitter", *_ZONE_YEAR),
        "verification": ("subject",),
        "waterfall": ("submitter", *_ZONE_YEAR),
    },
    "peak-shaving": {
        "days": ("date",),
        "events": ("date",),
        "hours": _ZONE_HOUR,
        "plans": ("company",),
        "sites": ("company", "zone", "name", "account"),
        "unverified": ("company", "claim", "about"),
        "years": ("year",),
        "zones": ("company", "zone"),
    },
    "sample": {
        "changes": ("location_id",),
        "checks": ("subject",),
        "edits": ("location_id", "interval_start"),
        "event_samples": ("event_id",),
        "faulty_meters": _CALL,
        "intervals": ("interval",),
        "meter": ("location_id", "interval_start"),
        "programs": ("program", "zone"),
        "sample": ("location_id",),
        "strata": ("stratum",),
        "study": _ONE_ROW,
    },
    "load": {
        "cleaned": _ZONE_HOUR,
        "flagged": (*_ZONE_HOUR, "fault"),
        "load": _ZONE_HOUR,
        "next_registrations": (*_SITE, "effective_from"),
        "peak_loads": ("location_id", "interval_end"),
        "peaks": ("rank",),
        "plc": ("location_id",),
        "repairs": _ZONE_HOUR,
        "shares": ("rank", "zone"),
        "unrestricted": _ZONE_HOUR,
        "zones": ("zone",),
    },
    "forecast": {
        "backtest": ("zone",),
        "coefficients": ("zone", "model", "hour_ending", "variable"),
        "demand_response": (*_ZONE_YEAR, "product"),
        "energy": ("area", "year", "month"),
        "fit": ("zone", "model", "hour_ending"),
        "hourly": _ZONE_HOUR,
        "indexes": (*_ZONE_YEAR, "month"),
        "large_loads": _ZONE_YEAR,
        "layers": ("period", *_ZONE_YEAR),
        "lda_peaks": ("lda", *_ZONE_YEAR, "period"),
        "models": ("zone", "model"),
        "normalized": ("area", "year", "period"),
        "normalized_peaks": ("area", "year", "period"),
        "peaks": ("area", "year", "period", "basis"),
        "rpm_peaks": _ZONE_YEAR,
        "rto": ("year",),
        "scenarios": ("scenario", "year"),
        "scores": ("zone",),
        "sectors": (*_ZONE_YEAR, "sector"),
        "shifts": ("zone", "variable"),
    },
    "adequacy": {
        "outages": ("outage_mw",),
        "peak_days": ("date",),
        "penetration": ("dr_share",),
        "reserves": _ONE_ROW,
        "risk": ("day", "hour"),
        "risk_curve": ("reserve_margin",),
        "sensitivities": ("case",),
        "targets": _ONE_ROW,
        "transfer": _ONE_ROW,
        "units": ("unit",),
        "weeks": ("week",),
    },
}
"""By the first word of the job's name, and then by the name of the table, or of a list in result.json."""
_USUAL_KEYS = ("submitter", "company", "zone", "area", "scenario", "category", "year", "month", "date", "interval_end")
"""A table that is not declared is paired by whichever of these it has, and by any column that ends in `_id`."""


def declared_key(job: str, table: str) -> tuple[str, ...] | None:
    """A table need not have all of these columns, since jobs of one group may each write their own form of it."""
    group = job.split()[0]
    return _KEYS[group].get(table)


def key_columns(job: str, table: str, columns: Sequence[str]) -> list[str]:
    """Those of a table's `columns` by which its rows are paired. With none, only a single row can be."""
    declared = declared_key(job, table)
    if declared is None:
        return [name for name in columns if name in _USUAL_KEYS or name.endswith("_id")]
    return [name for name in declared if name in columns]
