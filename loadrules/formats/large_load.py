"""Large-load submissions: our workbook's layout, and the zone-by-year CAPACITY and DEMAND sheets."""

import re
from collections.abc import Iterator

from loadrules.calculators.large_load.submission import Submission
from loadrules.core.blanks import is_blank
from loadrules.core.errors import InputError
from loadrules.core.models import Document
from loadrules.core.tree import Fields
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.documents import as_document, only_file, read_tree
from loadrules.formats.forms import Form, Tab, cell_name, read_form
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import TOTAL, squeeze
from loadrules.grid.zones import find_zone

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
_ZONE_SHEETS = {"capacity": "capacity_mw", "demand": "demand_mw"}
_YEAR = r"(19|20|21)\d\d"


def read_submission(source: Source, reader: ReadContext, totals: Source | None = None) -> Document[Submission]:
    """`totals` is a separate workbook with the CAPACITY and DEMAND sheets."""
    sheets = read_sheets(file, reader) if is_workbook(file := only_file(source)) else []
    by_zone = _zone_totals(read_sheets(only_file(totals), reader) if totals else sheets, reader)
    if totals and not by_zone:
        raise InputError.at(
            totals.name, "It has no CAPACITY or DEMAND sheet.", "Name the sheets so, with zones down and years across."
        )
    tree = read_form(sheets, FORM, reader) if sheets and by_zone else read_tree(source, reader, FORM)
    if by_zone and isinstance(tree, Fields):
        if tree.get("totals"):
            raise InputError.at(
                source.name, "Its totals are given twice: in it, and as CAPACITY and DEMAND.", "Keep one set."
            )
        tree["totals"] = by_zone
    return as_document(tree, source.name, Submission, reader)


def _zone_totals(sheets: list[Sheet], reader: ReadContext) -> list[Fields]:
    totals: dict[tuple[str, str], Fields] = {}
    for sheet in sheets:
        if field := _ZONE_SHEETS.get(squeeze(sheet.title)):
            for zone, year, text, place in _cells(sheet, reader):
                total = totals.setdefault((find_zone(zone) or zone, year), Fields(place))
                if field in total:
                    raise InputError.at(
                        f"{sheet.source.name}, {place}", f"{zone} in {year} is given twice.", "Add them into one row."
                    )
                total.update({"zone": zone, "year": year, field: text})
                total.places[field] = place
    return list(totals.values())


def _cells(sheet: Sheet, reader: ReadContext) -> Iterator[tuple[str, str, str, str]]:
    """Each figure's zone, year, text and place."""
    rows = sheet.by_row()
    header = next((row for row, cells in rows.items() if any(re.fullmatch(_YEAR, cell) for cell in cells[1:])), None)
    if header is None:
        raise InputError.at(
            sheet.name, "No row of years was found.", "Put zones down the first column and years across the top."
        )
    years = {column: cell for column, cell in enumerate(rows[header]) if re.fullmatch(_YEAR, cell)}
    names = max(range(min(years) or 1), key=lambda n: sum(bool(find_zone(cells[n])) for cells in rows.values()))
    for row, cells in rows.items():
        if row > header and re.fullmatch(f"{TOTAL}|(pjm ?)?rto|pjm", cells[names], re.IGNORECASE):
            reader.tell(
                "skipped_rows", sheet.place(row), "The row was taken for a total, and left out.", "None needed.", "note"
            )
        elif row > header:
            for column, year in years.items():
                if not is_blank(cells[column]):
                    yield cells[names], year, cells[column], cell_name(sheet, row, column)
