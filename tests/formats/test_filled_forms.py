"""Our templates, as people fill them in: with columns and sheets of their own, and with the example left behind."""

import io
from datetime import date
from fractions import Fraction
from functools import cache

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from loadrules import InputError
from loadrules.formats import large_load, peak_shaving
from loadrules.formats.documents import read_tree
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.reports.form_workbook import form_bytes

FORMS = {"submission": large_load.FORM, "plan": peak_shaving.FORM}


@cache
def blank_bytes(name):
    return form_bytes(FORMS[name])


def template(name="submission"):
    return openpyxl.load_workbook(io.BytesIO(blank_bytes(name)))


def type_in(sheet, row, **cells):
    headings = [cell.value for cell in sheet[1]]
    for heading, value in cells.items():
        sheet.cell(row, headings.index(heading) + 1).value = value


def one_project():
    book = template()
    type_in(book["Projects"], 3, id="P1", zone="DOM", stage="other", supply_commitment="yes")
    type_in(book["Schedule"], 3, project_id="P1", year=2030, demand_mw=840)
    return book


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return Source("a.xlsx", buffer.getvalue())


def read(book):
    reader = ReadContext()
    return large_load.read_submission(saved(book), reader).content, reader


def told(reader, name):
    """The severity of each finding of one kind, by its place within the file."""
    findings = [finding for finding in reader.findings if finding.rule == f"input.{name}"]
    return {finding.subject.removeprefix("a.xlsx, sheet "): finding.severity for finding in findings}


def causes(book):
    with pytest.raises(InputError) as error:
        read(book)
    return [fault.cause for fault in error.value.faults]


@pytest.mark.parametrize("name", FORMS)
def test_a_notes_column_on_every_sheet_and_a_notes_sheet_are_named_and_change_nothing(name):
    book = template(name)
    expected_tree = read_tree(saved(book), ReadContext(), FORMS[name])
    for sheet in book.worksheets[1:]:
        sheet.insert_cols(2)
        for row, text in enumerate(["Internal notes", "call Bob", "and Alice"], start=1):
            sheet.cell(row, 2).value = text
    book.create_sheet("Scratch").append(["call Bob"])

    reader = ReadContext()
    assert read_tree(saved(book), reader, FORMS[name]) == expected_tree
    assert told(reader, "unused_column") == {tab.title: "note" for tab in FORMS[name].tabs}
    assert told(reader, "unused_sheet") == {"Scratch": "note"}
    [untouched] = [finding for finding in reader.findings if finding.rule == "input.example_rows"]
    assert untouched.severity == "warning"
    assert all(f"{tab.title} row 2" in untouched.message for tab in FORMS[name].tabs if tab.path)


@pytest.mark.parametrize("name", FORMS)
def test_leftovers_of_the_example_are_a_warning_on_every_table(name):
    book = template(name)
    tables = [tab for tab in FORMS[name].tabs if tab.path]
    for tab in tables:
        book[tab.title]["A2"] = "P1"
    reader = ReadContext()
    read_tree(saved(book), reader, FORMS[name])
    assert told(reader, "example_values") == {f"{tab.title}, row 2": "warning" for tab in tables}


def test_one_overlooked_yes_is_a_warning_but_only_in_the_grey_row():
    book = one_project()
    assert not told(read(book)[1], "example_values")
    for cell in book["Projects"][2]:
        cell.value = cell.value if cell.offset(row=-1).value == "supply_commitment" else None
    type_in(book["Projects"], 2, id="P2")
    [finding] = [finding for finding in read(book)[1].findings if finding.rule == "input.example_values"]
    assert (finding.severity, finding.subject) == ("warning", "a.xlsx, sheet Projects, row 2")
    assert finding.message.endswith(": supply_commitment (yes).")


def test_what_may_be_meant_for_the_form_is_a_warning():
    book = one_project()
    book["Schedule"]["D1"] = "demnad_mw"
    book["Submission"].append(["forcast_year", 2027])
    book["Submission"].append(["Checked by", "Bob"])
    book["Submission"]["D2"] = "Typed over the example"
    book["RERRA"].title = "Regulators"
    book.create_sheet("DEMAND").append(["Zone", 2030, "2031*"])
    book["DEMAND"].append(["DOM", 840, 900])
    _, reader = read(book)
    assert told(reader, "unused_column") == {"Schedule": "warning", "DEMAND": "warning"}
    assert list(told(reader, "unused_field").values()) == ["warning", "note", "warning"]
    assert told(reader, "unused_sheet") == {"Regulators": "warning"}


def test_faults_on_several_sheets_come_together():
    book = one_project()
    type_in(book["Projects"], 3, online_date="soon")
    type_in(book["Schedule"], 4, project_id="P7", year=2030)
    type_in(book["Monthly"], 2, demand_mw=5)
    first, second, third = causes(book)
    assert first == "'P7' is not among the projects."
    assert second.startswith("'EXAMPLE' is left over from the made-up example")
    assert third.startswith("'soon'")


def test_a_lost_key_column_is_one_fault():
    book = one_project()
    book["Projects"]["A1"] = "Project"
    assert causes(book) == ["There is no column id."]


def test_cells_reach_their_fields_as_they_are_shown():
    book = one_project()
    book.epoch = CALENDAR_MAC_1904
    type_in(book["Projects"], 3, financial_terms_minimum_demand_pct=0.8)
    [percent_cell] = [cell for cell in book["Projects"][3] if cell.value == 0.8]
    percent_cell.number_format = "0%"
    [date_cell] = [value for name, value, *_ in book["Submission"] if name.value == "submitted_on"]
    date_cell.value = 44756
    date_cell.number_format = "General"
    submission, _ = read(book)
    assert submission.projects[0].financial_terms.minimum_demand_pct == Fraction(80)
    assert submission.submitted_on == date(2026, 7, 15)
