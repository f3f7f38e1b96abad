"""The workbook, and the pieces that letters are written from."""

import io
from datetime import date

import openpyxl
import pandas as pd
import pytest

from loadrules.outputs.files import documents
from loadrules.reports import filters, workbook
from loadrules.reports.statement import WrittenTable


def sheets_of(content):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))}


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_IN_A_SHEET", 2)
    tables = {"sites": pd.DataFrame({"id": ["A", "B", "=1+1"]}), "empty": pd.DataFrame({"id": []})}
    content = workbook.workbook_bytes(tables, date(2027, 2, 1))
    assert sheets_of(content) == {
        "sites": [("id",), ("A",), ("B",)],
        "sites 2": [("id",), ("=1+1",)],
        "empty": [("id",)],
    }
    assert openpyxl.load_workbook(io.BytesIO(content))["sites 2"]["A2"].data_type == "s"


def test_the_workbook_has_a_summary_and_the_rules_that_were_applied(worked_drop):
    name, content = next(documents(worked_drop, warn=pytest.fail))
    sheets = sheets_of(content)
    assert name == "results.xlsx"
    assert ("Date", "2027-02-01") in sheets["summary"]
    assert {row[0]: row[2] for row in sheets["rules"]}["drop.fsl_kw"] == "cap_kw - load_kw * loss_factor"


def test_a_written_table_holds_text_and_adds_it_exactly():
    table = WrittenTable.from_csv(b"site,zone,drop_kw\n007,PECO,0.100\n'=A1,PECO,0.200\nC,DOM,\n")
    assert table.column("site") == ["007", "=A1", "C"]
    assert table.where(zone="PECO").totals(["zone"], ["drop_kw"]).column("drop_kw") == ["0.300"]
    assert table.largest_first("drop_kw").column("site") == ["=A1", "007", "C"]
    assert table.with_label("name", "zone", "site").column("name") == ["PECO 007", "PECO =A1", "DOM C"]


@pytest.mark.parametrize(
    ("code", "label"),
    [("plc_kw", "PLC kW"), ("kwh", "kWh"), ("location_id", "Location ID"), ("non_firm", "Non-Firm"), ("true", "Yes")],
)
def test_codes_are_put_into_words(code, label):
    assert filters.label(code) == label


def test_cells_are_printed_by_what_their_column_holds():
    table = WrittenTable.from_csv(b"location_id,interval_end,drop_kw\n1234,2026-07-16T00:00-04:00,1234.500\n")
    [row] = filters.cells(table, table.names)
    assert row == (("1234", "text"), ("2026-07-15 HE24", "time"), ("1,234.500", "number"))
