"""The reviewer's assumptions as a workbook: reading it, writing it, and reviewing with it. All entries are made up."""

import io
import json
from fractions import Fraction
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from loadrules import InputError
from loadrules.calculators.large_load.assumptions import Assumptions
from loadrules.formats.large_load import read_submission
from loadrules.formats.large_load_assumptions import read_assumptions
from loadrules.formats.large_load_assumptions_form import ASSUMPTIONS_FORM
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.jobs.examples import FOLDER
from loadrules.jobs.large_load import REVIEW
from loadrules.reports.form_workbook import form_bytes
from tests.formats.test_filled_forms import one_project, saved, type_in
from tests.support import Output, attachments, loadrules, pdf_text, refusal, verdict, write

RIVER = FOLDER / "large-load/river.yaml"
RIDGE = FOLDER / "large-load/ridge.yaml"
EXAMPLE = FOLDER / "large-load/assumptions.yaml"
EVERYTHING = """
    last_rpm_year: 2029
    preset: pjm_2026
    utilization: 70%
    ramp_months: 3 years
    non_firm_probability: 0.12345678901234567890
    regions: [{zone: DOM, utilization: 0.8, ramp_months: 48, non_firm_probability: 0}]
    firm_constraints: [{submitter: A, project_id: "007", zone: DOM, year: 2031, keep_share: 0.9, reason: "{=A1}"}]
    rerra_totals: [{zone: RTO, year: 2031, mw: "1,860"}, {zone: DOM, year: 2031, mw: 860}]
    third_party: [{zone: DOM, year: 2031, mw: 880.5, low_mw: -1, high_mw: 1.2 GW}]
    verification:
      - {submitter: A, project_id: "=1+1", by: B, publicly_acknowledged: yes, own_forecast_adjusted: no,
         single_site_or_industry: true, in_economic_drivers: N, btm_process_followed: TBD,
         substantiation_accepted: yes, contribution_confirmed: no}
    decisions:
      - {project_id: 1e3, action: override, mw: 0, year: 2030, by: B, reason: "Two\\nlines, and é"}
      - {project_id: "2026-01-02", action: override, category: firm, by: B, reason: <r>Markup</r>}
      - {submitter: A, action: set_probability, non_firm_probability: 25%, by: B, reason: "https://example.com"}
      - {submitter: A, action: admit, zone: DOM, area: "01", keep_share: 0.5, by: B, reason: C}
    past_submissions: [{submitter: A, zone: DOM, year: 2026, forecast_year: 2024, submitted_mw: 400, actual_mw: 310}]
"""


@cache
def blank_bytes():
    return form_bytes(ASSUMPTIONS_FORM)


def blank():
    return openpyxl.load_workbook(io.BytesIO(blank_bytes()))


def general(book, name):
    [cell] = [value for label, value, *_ in book["General"] if label.value == name]
    return cell


def read(book):
    reader = ReadContext()
    return read_assumptions(saved(book), reader).content, reader.findings


def source_of(path):
    return Source(Path(path).name, Path(path).read_bytes())


def content_of(path):
    return read_assumptions(source_of(path), ReadContext()).content


def written(*words, out="staff.xlsx"):
    loadrules("large-load", "assumptions", *words, "--out", out)
    return out


def checklist_rows(path):
    return [row[:3] for row in openpyxl.load_workbook(path)["Checklist"].iter_rows(min_row=2, values_only=True)]


def test_every_field_but_the_attested_factors_has_a_place_and_a_note():
    general_tab, *tables = ASSUMPTIONS_FORM.tabs
    placed = {entry.heading for entry in ASSUMPTIONS_FORM.entries(general_tab)} | {tab.path[0] for tab in tables}
    assert placed == Assumptions.model_fields.keys() - {"attested_factors"}
    book = blank()
    assert [cell.value for tab in tables for cell in book[tab.title][1] if not cell.comment] == []


def test_an_untouched_workbook_assumes_nothing_and_so_does_its_first_sheet_alone():
    book = blank()
    assert read(book) == (Assumptions(), [])
    for title in book.sheetnames[2:]:
        del book[title]
    assert read(book) == (Assumptions(), [])


def test_drop_downs_offer_what_the_model_allows():
    book = blank()

    def offered(title, cell):
        [rule] = [rule for rule in book[title].data_validations.dataValidation if cell in rule.sqref]
        return rule.formula1.strip('"').split(",")

    assert "RTO" in offered("RERRA sums", "A3")
    assert "RTO" in offered("Third party", "A3")
    assert "RTO" not in offered("Regions", "A3")
    assert "pjm_2026" in offered("General", general(book, "preset").coordinate)
    assert offered("Decisions", "C3") == ["discount", "reject", "override", "allocate", "set_probability", "admit"]
    assert offered("Checklist", "D3") == ["yes", "no"]


@pytest.mark.parametrize(("value", "number_format"), [("70%", "General"), (0.7, "General"), (0.7, "0%"), ("0.7", "@")])
def test_a_share_reads_the_same_however_it_is_typed(value, number_format):
    book = blank()
    type_in(book["Regions"], 3, zone="DOM")
    for cell in (general(book, "utilization"), book["Regions"]["B3"]):
        cell.value = value
        cell.number_format = number_format
    content, findings = read(book)
    assert content.utilization == content.regions[0].utilization == Fraction(7, 10)
    assert not findings


def test_a_share_that_excel_took_for_a_percentage_is_a_warning():
    book = blank()
    general(book, "utilization").value = 0.008
    general(book, "utilization").number_format = "0%"
    [finding] = read(book)[1]
    assert (finding.severity, finding.subject) == ("warning", "a.xlsx, sheet General, cell B4 (utilization)")
    assert finding.cure.startswith("If 80% is meant")


def test_faults_name_their_sheet_and_cell():
    book = blank()
    general(book, "utilization").value = 70
    type_in(book["Checklist"], 3, project_id="P1", publicly_acknowledged="yes")
    type_in(book["Decisions"], 3, project_id="P1", action="discount", by="B", reason="C")
    type_in(book["RERRA sums"], 2, mw=900)
    with pytest.raises(InputError) as error:
        read(book)
    assert [(fault.place.removeprefix("a.xlsx, sheet "), fault.cause[:24]) for fault in error.value.faults] == [
        ("General, cell B4 (utilization)", "70 is out of range."),
        ("RERRA sums, cell A2 (zone)", "'EXAMPLE' is not a PJM z"),
        ("Checklist, cell C3 (by)", "It is missing."),
        ("Decisions, row 3", "Its fields do not fit di"),
    ]
    assert "such as 70%" in error.value.faults[0].fix


def test_a_checklist_row_with_no_answers_is_no_entry():
    book = blank()
    type_in(book["Checklist"], 3, submitter="A", project_id="P1")
    type_in(book["Checklist"], 4, submitter="A", project_id="P2", by="B", publicly_acknowledged="TBD")
    type_in(book["Checklist"], 5, submitter="A", project_id="P3", by="B", in_economic_drivers="no")
    content, findings = read(book)
    assert [entry.project_id for entry in content.verification] == ["P3"]
    assert not findings


def test_answers_under_headings_of_ones_own_are_refused():
    book = blank()
    del book["Checklist"]
    book.create_sheet("Checklist").append(["project_id", "by", "Public?"])
    book["Checklist"].append(["P1", "B", "yes"])
    with pytest.raises(InputError, match="It has none of the columns of answers"):
        read(book)


def test_swapped_files_are_refused_with_the_true_cause():
    request_workbook = openpyxl.Workbook()
    request_workbook.active.title = "2026 DEMAND Requests"
    request_workbook.active.append(["Zone", 2030])
    with_own_checklist = one_project()
    with_own_checklist.create_sheet("Checklist").append(["Sent to PJM"])
    for source in (saved(one_project()), saved(request_workbook), saved(with_own_checklist), source_of(RIVER)):
        with pytest.raises(InputError, match="It is a submission, and not a reviewer's assumptions"):
            read_assumptions(source, ReadContext())
    for source in (saved(blank()), source_of(EXAMPLE)):
        with pytest.raises(InputError, match="It holds a reviewer's assumptions") as error:
            read_submission(source, ReadContext())
        assert len(error.value.faults) == 1


def test_everything_is_carried_over_from_yaml_and_again_from_the_workbook():
    path = write("all.yaml", EVERYTHING)
    first = written("--from", path)
    second = written("--from", first, out="second.xlsx")
    assert content_of(first) == content_of(second) == content_of(path)

    book = openpyxl.load_workbook(second)
    assert (book["Checklist"]["B2"].value, book["Constraints"]["B2"].value) == ("=1+1", "007")
    assert book["Third party"]["C2"].value == 880.5
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_json_and_empty_sections_are_carried_over():
    entries = {"regions": "none", "verification": [{"project_id": 7, "by": "B", "in_economic_drivers": False}]}
    content = content_of(written("--from", write("a.json", json.dumps(entries))))
    assert [(entry.project_id, entry.in_economic_drivers) for entry in content.verification] == [("7", False)]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"attested_factors": [{"zone": "DOM", "year": 2030, "factor": "1/2"}]}, "the workbook has no place for them"),
        ({"decisions": [{"action": "reject", "by": "B", "reason": "x" * 40_000}]}, "would not read the same"),
    ],
)
def test_what_cannot_be_carried_over_is_refused(entries, words):
    path = write("a.json", json.dumps(entries))
    assert words in refusal("large-load", "assumptions", "--from", path, "--out", "staff.xlsx")


def test_each_project_gets_one_row_and_a_late_submission_needs_no_retyping():
    early = write("early.yaml", '{submitter: {name: Early}, projects: [{id: "007"}, {id: "=1+1"}, {owner: No id}]}')
    late = write("late.yaml", '{submitter: {name: Late}, projects: [{id: "007"}]}')
    first = written(early)
    assert content_of(first) == Assumptions()

    book = openpyxl.load_workbook(first)
    type_in(book["Checklist"], 3, by="B", publicly_acknowledged="yes")
    book["Checklist"]["M1"] = "My remarks"
    book.save(first)
    assert "may have been filled in" in refusal("large-load", "assumptions", late, "--from", first, "--out", first)

    said = loadrules("large-load", "assumptions", late, early, "--from", first, "--out", "second.xlsx").stdout
    assert "a new row for 1 project" in said
    assert "'My remarks' was not used" in said
    assert checklist_rows("second.xlsx") == [
        ("Early", "007", None),
        ("Early", "=1+1", "B"),
        ("Early", "project 3", None),
        ("Late", "007", None),
    ]
    assert content_of("second.xlsx") == content_of(first)


def test_the_template_command_writes_the_workbook_and_the_yaml_example():
    loadrules("template", "large-load", "review", "--out", "blank")
    assert content_of("blank/assumptions.xlsx") == Assumptions()
    assert Path("blank/assumptions.yaml").read_bytes() == EXAMPLE.read_bytes()


def test_the_workbook_gives_the_same_tables_as_yaml():
    review = ["large-load", "review", RIVER, RIDGE, "--date", "2026-10-01", "--assumptions"]
    from_yaml = Output(*review, EXAMPLE, out="yaml")
    from_workbook = Output(*review, written(RIVER, RIDGE, "--from", EXAMPLE), out="workbook")
    tables = {path.stem for path in from_yaml.folder.glob("*.csv")}
    assert tables >= {"projects", "verification", "findings", "accuracy"}
    for table in tables:
        assert from_workbook.rows(table) == from_yaml.rows(table), table


def test_decisions_recorded_in_the_service_are_added_to_a_workbook():
    files = {"submissions": [source_of(RIVER)], "assumptions": [source_of(written(RIVER, "--from", EXAMPLE))]}
    amended = REVIEW.amend(files, [("decisions", {"action": "reject", "by": "B", "reason": "C"})])
    content = read_assumptions(amended["assumptions"][0], ReadContext()).content
    assert [decision.action for decision in content.decisions] == ["allocate", "reject"]
    assert content.model_copy(update={"decisions": content.decisions[:1]}) == content_of(EXAMPLE)


@pytest.mark.slow
def test_each_letter_from_a_workbook_verifies_and_tells_nothing_of_the_other_submitter():
    workbook = written(RIVER, RIDGE, "--from", EXAMPLE)
    review = Output("large-load", "review", RIVER, RIDGE, "--assumptions", workbook, pdf=True)
    verdict(review.folder / "letter.pdf", status=0)
    for own, other in (("River_Electric", "Ridge"), ("Ridge_Cooperative", "River")):
        letter = review.folder / f"letters/Example_{own}.pdf"
        verdict(letter, status=0)
        carried = attachments(letter)
        assert not [name for name in carried if name.endswith(".xlsx")]
        assert other not in pdf_text(letter)
        assert other.encode() not in b"".join(carried.values())
