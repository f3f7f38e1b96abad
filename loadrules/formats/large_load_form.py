"""The layout of our workbook for a large-load submission."""

from loadrules.calculators.large_load.submission import Submission
from loadrules.formats.forms import Form, Tab

_PROJECT = {
    "id": "EXAMPLE",
    "owner": "Made-up Compute",
    "zone": "AEP",
    "state": "OH",
    "location": "Example County",
    "lse": "Made-up Power",
    "load_type": "data_center",
    "data_center_type": "hyperscale",
    "configuration": "network",
    "site_control": "owned",
    "permitting": "complete",
    "online_date": "2028-06-01",
    "stage": "other",
    "stage_details": "Land bought",
    "supply_commitment": "yes",
    "financial_commitment": "yes",
    "financial_terms": {"minimum_demand_pct": 85, "term_years": 12, "exit_fee": "Three years of minimum bills"},
    "duplicate": {"answer": "yes", "sites": 3, "locations": ["DOM", "ERCOT"], "mw": 140},
    "schedule": [{"year": 2029, "capacity_mw": 200, "demand_mw": 140}],
    "monthly": [{"year": 2029, "month": 3, "demand_mw": 90}],
}
_RERRA = {"state": "OH", "provided_on": "2026-08-03", "waived": "no", "meeting_held": "yes", "verified": "yes"}
FORM = Form(
    "Large-load submission",
    Submission,
    (
        Tab("Submission"),
        Tab("Projects", ("projects",)),
        Tab("Schedule", ("projects", "schedule"), "project_id"),
        Tab("Totals", ("totals",)),
        Tab("RERRA", ("rerra",)),
        Tab("Monthly", ("projects", "monthly"), "project_id"),
    ),
    {
        "submitter": {"name": "Made-up Power", "kind": "edc", "contact": "forecasting@example.com"},
        "forecast_year": 2027,
        "submitted_on": "2026-09-04",
        "supplemental_projects": ["none"],
        "states": ["OH", "WV"],
        "projects": [_PROJECT],
        "totals": [{"zone": "AEP", "year": 2029, "capacity_mw": 200, "demand_mw": 140, "note": "Made-up example"}],
        "rerra": [_RERRA | {"feedback": "Made-up example", "submitter_response": "Made-up example"}],
    },
)
