"""Large-load submissions: the layout of our workbook, and reading one with its totals."""

from loadrules.calculators.large_load.submission import Submission
from loadrules.core.errors import Fault, Faults
from loadrules.core.models import Document
from loadrules.core.tree import Fields
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.documents import as_document, form_tree, only_file, read_tree
from loadrules.formats.form_reader import read_form
from loadrules.formats.forms import Form, Tab
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.zone_totals import is_totals_sheet, read_totals_workbook, read_zone_totals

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
    ("CAPACITY", "DEMAND"),
)


def read_submission(source: Source, reader: ReadContext, totals: Source | None = None) -> Document[Submission]:
    """Read a submission from a workbook, YAML or JSON.

    Its totals may be on CAPACITY and DEMAND sheets, in the same workbook or in the separate one `totals`. A workbook
    with only those sheets is a submission too, though an incomplete one.
    """
    file = only_file(source)
    sheets = read_sheets(file, reader) if is_workbook(file) else []
    totals_sheets = [sheet for sheet in sheets if is_totals_sheet(sheet)]
    faults = Faults()

    zone_totals: list[Fields] = []
    with faults.gathering():
        if totals:
            zone_totals = read_totals_workbook(only_file(totals), reader)
        else:
            zone_totals = read_zone_totals(totals_sheets, reader)
    if totals and totals.digest != source.digest:
        for sheet in totals_sheets:
            message = f"The sheet was not read, because the totals were taken from {totals.name}."
            reader.tell("unused_sheet", sheet.name, message, "To use the sheet, leave out --totals.")

    with faults.gathering():
        if not sheets:
            tree = read_tree(file, reader)
        elif zone_totals or faults:
            tree = read_form(sheets, FORM, reader)
        else:
            tree = form_tree(sheets, FORM, reader)
        if zone_totals and isinstance(tree, Fields):
            if tree.get("totals"):
                cause = "Its totals are given twice: in it, and as CAPACITY and DEMAND."
                faults.append(Fault(source.name, cause, "Keep one set."))
            tree["totals"] = zone_totals
        if tree or not faults:  # if the only sheets were refused, it would be false to add that the file is empty
            submission = as_document(tree, source.name, Submission, reader)
    faults.raise_any()
    return submission
