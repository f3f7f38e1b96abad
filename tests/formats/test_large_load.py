import json
from pathlib import Path

import jsonschema
import openpyxl
import pytest

from tests.calculators.large_load.docket import SUBMISSION, WORKED, command, submission
from tests.formats.workbooks import fill
from tests.support import Output, loadrules, refusal


def workbook(content=SUBMISSION):
    Path("filled.xlsx").unlink(missing_ok=True)
    loadrules("large-load", "template", "--out", "filled.xlsx")
    schedule = [{"project_id": p["id"]} | step for p in content["projects"] for step in p["schedule"]]
    tables = {
        "Projects": content["projects"],
        "Schedule": schedule,
        "Totals": content["totals"],
        "RERRA": content["rerra"],
    }
    return ["large-load", "review", fill("filled.xlsx", content, tables), *WORKED[3:]]


def add_zone_sheets(book):
    for title, figures in {"CAPACITY": [1700, 2200], "DEMAND": [1190, 1690]}.items():
        sheet = book.create_sheet(title)
        for row in ([f"{title} by zone"], [], ["Zone", 2028, 2031], ["AEP", *figures], ["Total", *figures]):
            sheet.append(row)
    return book


def test_the_filled_template_gives_the_same_result_as_yaml():
    from_yaml, from_workbook = Output(*WORKED, out="yaml"), Output(*workbook())
    for table in ("projects", "adjustments", "findings"):
        assert from_workbook.rows(table) == from_yaml.rows(table)


def test_the_template_has_lists_notes_and_an_example_and_is_never_overwritten():
    workbook()
    sheet = openpyxl.load_workbook("filled.xlsx")["Projects"]
    assert '"eso,cc,other"' in [rule.formula1 for rule in sheet.data_validations.dataValidation]
    assert (sheet["A2"].value, bool(sheet["A1"].comment)) == ("EXAMPLE", True)
    assert "may have been filled in" in refusal("large-load", "template", "--out", "filled.xlsx")


def test_gaps_and_faults_name_their_cell():
    first, *rest = SUBMISSION["projects"]
    assert "sheet Projects, cell F3" in Output(*workbook(submission(first | {"lse": None}, *rest))).finding(
        "missing_field"
    )
    assert "sheet Projects, cell C3 (zone) 'Ohio' is not a PJM zone" in refusal(
        *workbook(submission(first | {"zone": "Ohio"}))
    )


def test_a_schedule_row_for_no_project_is_refused():
    words = workbook()
    book = openpyxl.load_workbook("filled.xlsx")
    book["Schedule"]["A3"] = "P7"
    book.save("filled.xlsx")
    assert "sheet Schedule, cell A3 'P7' is not among the projects" in refusal(*words)


def test_capacity_and_demand_sheets_are_totals_in_the_workbook_beside_it_or_alone():
    expected = Output(*WORKED, out="yaml").rows("totals")
    words = workbook(submission(totals=[]))
    add_zone_sheets(openpyxl.load_workbook("filled.xlsx")).save("filled.xlsx")
    assert Output(*words).rows("totals") == expected
    add_zone_sheets(openpyxl.Workbook()).save("totals.xlsx")
    beside = Output(*command(submission(totals=[]))[:3], *WORKED[3:], "--totals", "totals.xlsx")
    assert beside.rows("totals") == expected
    alone = Output("large-load", "review", "totals.xlsx", pdf=True)
    assert (alone.json["outcome"], alone.numbers("totals", "total_demand_mw")) == ("incomplete", [1190, 1690])


def test_the_published_schema_is_current_and_fits_the_worked_case():
    printed = loadrules("large-load", "schema").stdout
    assert (Path(__file__).parents[2] / "docs/large-load.schema.json").read_text() == printed, "run: make docs"
    jsonschema.validate(SUBMISSION, json.loads(printed))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(submission(forecast_year="next"), json.loads(printed))
