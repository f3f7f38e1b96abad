"""A large-load submission as a workbook, as CAPACITY and DEMAND sheets, and as the published schema."""

import json
from pathlib import Path

import jsonschema
import openpyxl
import pytest

from loadrules.core.errors import InputError
from loadrules.core.execution import Execution
from loadrules.core.parallel import on_processes
from loadrules.formats import documents
from loadrules.formats.large_load import read_submission
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source
from tests.calculators.large_load.docket import (
    ASSUMPTIONS_FILE,
    SUBMISSION,
    SUBMISSION_FILE,
    WORKED,
    submission,
)
from tests.formats.workbooks import fill
from tests.support import Output, loadrules, refusal, write

PUBLISHED_SCHEMA = Path(__file__).parents[2] / "docs/large-load.schema.json"


def filled_workbook(content=SUBMISSION):
    """Write the template, and fill it in as a submitter would."""
    Path("filled.xlsx").unlink(missing_ok=True)
    loadrules("large-load", "template", "--out", "filled.xlsx")
    schedule = []
    for project in content["projects"]:
        schedule += [{"project_id": project["id"]} | step for step in project["schedule"]]
    tables = {
        "Projects": content["projects"],
        "Schedule": schedule,
        "Totals": content["totals"],
        "RERRA": content["rerra"],
    }
    return fill("filled.xlsx", content, tables)


def review_of(path):
    return ["large-load", "review", path, "--assumptions", ASSUMPTIONS_FILE]


def read(path):
    return read_submission(Source(Path(path).name, Path(path).read_bytes()), ReadContext(FileOptions())).content


def add_zone_sheets(book):
    """Add the worked submission's totals, with zones down and years across."""
    for title, figures in {"CAPACITY": [1700, 2200], "DEMAND": [1190, 1690]}.items():
        sheet = book.create_sheet(title)
        for row in ([f"{title} by zone"], [], ["Zone", 2028, 2031], ["AEP", *figures], ["Total", *figures]):
            sheet.append(row)
    return book


@pytest.fixture(scope="module")
def from_yaml(tmp_path_factory):
    return Output(*WORKED, out=tmp_path_factory.mktemp("yaml") / "out")


def test_the_filled_template_gives_the_same_result_as_yaml(from_yaml):
    from_workbook = Output(*review_of(filled_workbook()))
    for table in ("projects", "adjustments", "findings"):
        assert from_workbook.rows(table) == from_yaml.rows(table)


def test_the_template_has_lists_notes_and_an_example_and_is_never_overwritten():
    loadrules("large-load", "template", "--out", "blank.xlsx")
    sheet = openpyxl.load_workbook("blank.xlsx")["Projects"]
    assert '"eso,cc,other"' in [rule.formula1 for rule in sheet.data_validations.dataValidation]
    assert sheet["A2"].value == "EXAMPLE"
    assert sheet["A1"].comment
    assert "may have been filled in" in refusal("large-load", "template", "--out", filled_workbook())


def test_gaps_and_faults_name_their_cell():
    first, *rest = SUBMISSION["projects"]
    with_gap = filled_workbook(submission(first | {"lse": None}, *rest))
    assert "sheet Projects, cell F3" in Output(*review_of(with_gap)).finding("missing_field")

    with_fault = filled_workbook(submission(first | {"zone": "Ohio"}))
    assert "sheet Projects, cell C3 (zone) 'Ohio' is not a PJM zone" in refusal(*review_of(with_fault))


def test_a_schedule_row_for_no_project_is_refused():
    path = filled_workbook()
    book = openpyxl.load_workbook(path)
    book["Schedule"]["A3"] = "P7"
    book.save(path)
    assert "sheet Schedule, cell A3 'P7' is not among the projects" in refusal(*review_of(path))


def test_capacity_and_demand_sheets_in_the_workbook_are_its_totals():
    path = filled_workbook(submission(totals=[]))
    add_zone_sheets(openpyxl.load_workbook(path)).save(path)
    assert read(path).totals == read(SUBMISSION_FILE).totals


def test_they_may_be_in_a_workbook_beside_the_submission(from_yaml):
    add_zone_sheets(openpyxl.Workbook()).save("totals.xlsx")
    without_totals = write("submission.json", json.dumps(submission(totals=[])))
    beside = Output(*review_of(without_totals), "--totals", "totals.xlsx")
    assert beside.rows("totals") == from_yaml.rows("totals")


@pytest.mark.parametrize("pdf", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_alone_they_are_an_incomplete_submission(pdf):
    add_zone_sheets(openpyxl.Workbook()).save("totals.xlsx")
    alone = Output("large-load", "review", "totals.xlsx", pdf=pdf)
    assert alone.json["outcome"] == "incomplete"
    assert alone.numbers("totals", "total_demand_mw") == [1190, 1690]


def test_the_published_schema_is_current_and_fits_the_worked_case():
    printed = loadrules("large-load", "schema").stdout
    assert PUBLISHED_SCHEMA.read_text() == printed, "run: make docs"
    schema = json.loads(printed)
    jsonschema.validate(SUBMISSION, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(submission(forecast_year="next"), schema)


def test_the_schema_keeps_the_names_that_submitters_may_refer_to():
    names = json.loads(PUBLISHED_SCHEMA.read_text())["$defs"].keys()
    assert names >= {"Duplicate", "MonthlyStep", "Project", "Rerra", "Step", "Submitter", "Terms", "Total"}


def test_files_that_are_parsed_ahead_are_read_and_refused_as_any_others(monkeypatch):
    monkeypatch.setattr(documents, "_MUCH_YAML_BYTES", 0)
    monkeypatch.setattr(documents, "WORKERS", 2)
    reader = ReadContext(FileOptions(), execution=Execution(process_map=on_processes))
    texts = {"a.yaml": "\n\nforecast_year: 2027", "b.json": '{"forecast_year": 2028}', "c.yaml": "a: 1\na: 2"}
    sources = documents.parsed_ahead([Source(name, text.encode()) for name, text in texts.items()], reader)

    first = next(sources)
    assert list(reader.trees_parsed_ahead.values()) == [{"forecast_year": "2027"}]
    assert read_submission(first, reader).place("forecast_year") == "a.yaml, line 3, forecast_year"
    assert read_submission(next(sources), reader).content.forecast_year == 2028
    with pytest.raises(InputError, match=r"c.yaml, line 2: .a. is given twice"):
        read_submission(next(sources), reader)
