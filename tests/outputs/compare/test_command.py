"""`loadrules compare` as a user runs it."""

import io
import json
import shutil
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from loadrules.jobs.examples import FOLDER
from loadrules.outputs.compare import files
from tests.outputs.compare.builders import compared, folder_of, project, review
from tests.support import DATED_DROP, STORED, Output, attachments, loadrules, one_line, pdf_text, refusal, write
from tests.verification.forgery import with_attachments

OLD_DROP = STORED / "0.1.0/drop.pdf"
OLD_REVIEW = STORED / "0.1.0/large-load-review.pdf"
NO_LETTERHEAD = {"organization": None, "address": None}
DAY = date(2027, 2, 1)


@pytest.fixture
def two_reviews():
    return folder_of("a", review(project("P", {2028: 100}))), folder_of("b", review(project("P", {2030: 100})))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def altered_letter(letter, name, without):
    """A copy of a letter that lacks one attachment."""
    carried = attachments(letter)
    del carried[without]
    return with_attachments(letter, carried).rename(name)


def test_two_runs_of_a_real_job(worked_output):
    Output(*DATED_DROP, "--net-cone=300", "--set=export_as_zero=false", out="second")
    output = Output("compare", worked_output.folder / "result.json", "second")
    assert output.rows("going_in", kind="option") == [{"kind": "option", "name": "net_cone", "a": "", "b": "300"}]
    assert output.column("rule_changes", "rule") == ["drop.export_as_zero"]
    assert set(output.column("cell_changes", "column")) == {"exposure_usd", "rate_per_mwh_usd"}
    assert (output.json["outcome"], output.json["findings"]) == ("different", [])


def test_a_letter_of_the_first_release_against_a_folder_of_today(worked_output):
    output = Output("compare", OLD_DROP, worked_output.folder)
    assert output.column("going_in", "a", kind="release") == ["0.1.0"]
    assert output.column("row_changes", "change", row="summer / R1") == ["added"]
    assert "Only B has 1 column, which could not be compared: credited_kw." in one_line(output.summary)


def test_a_table_that_a_letter_carries_only_as_a_digest_is_said():
    said = one_line(loadrules("compare", OLD_DROP, altered_letter(OLD_DROP, "large.pdf", "hourly.csv")).stdout)
    assert "hourly.csv of B: The letter carries it only as a digest" in said


def test_the_summary_shows_the_chosen_year(two_reviews):
    said = one_line(loadrules("compare", *two_reviews, "--year=2028").stdout)
    assert said.startswith("The total accepted for 2028 falls from 100 MW to 0 MW. 1 project differs: 1 delayed.")
    assert "Delayed (net) -100.000" in said
    assert "staff" not in said
    assert sorted(path.name for path in Path().iterdir()) == ["a", "b"]


def test_json_prints_the_result_alone(two_reviews):
    printed = json.loads(loadrules("compare", *two_reviews, "--json", "--date=2027-02-01").stdout)
    assert printed == Output("compare", *two_reviews, "--date=2027-02-01").json
    assert (printed["year"], printed["waterfall"][1]["delayed_mw"]) == (2029, -100)


def test_both_sides_are_refused_at_once():
    Path("empty").mkdir()
    said = refusal("compare", "nowhere", "empty", "--out=out", "--date=soon")
    assert "3 to put right" in said
    assert "nowhere It cannot be opened" in said
    assert "empty The folder has no result.json." in said


def test_what_is_no_result_is_refused(two_reviews):
    notice = altered_letter(OLD_DROP, "notice.pdf", "request.json")
    assert "notice.pdf It carries no proof" in refusal("compare", "a", notice)
    assert "neither a PDF nor the result.json" in refusal("compare", "a", "b/projects.csv")
    assert "neither a PDF nor the result.json" in refusal("compare", "a", write("list.json", "[]"))
    assert "not a readable PDF" in refusal("compare", "a", write("empty.pdf", ""))
    assert "A of `large-load review`, and B of `drop`" in refusal("compare", "a", OLD_DROP)
    assert "--year It picks the year" in refusal("compare", OLD_DROP, OLD_DROP, "--year=2030")
    Output("compare", *two_reviews)
    assert "It is itself a comparison." in refusal("compare", "a", "out")


@pytest.mark.parametrize(
    ("first", "out"), [("a", "a"), ("a", "b/../b"), ("a/result.json", "a"), ("a/letters/own.pdf", "a")]
)
def test_out_never_overwrites_a_or_b(two_reviews, first, out):
    write("a/letters/own.pdf", OLD_REVIEW.read_bytes())
    before = contents(".")
    assert "would be overwritten" in refusal("compare", first, "b", "--no-pdf", "--out", out)
    assert contents(".") == before


def test_a_comparison_may_be_written_again_beside_its_results(two_reviews):
    for _ in range(2):
        Output("compare", *two_reviews, out=".")


def test_users_text_stays_text():
    names = ["=1+1", "<b>Example</b>"]
    comparison = compared(*(review(project("@P", {2028: 100}, submitter=name)) for name in names))
    assert b"'=1+1,'@P,dropped" in files.data_files(comparison, DAY)["project_changes.csv"]
    book = openpyxl.load_workbook(io.BytesIO(files.workbook(comparison, DAY, warn=pytest.fail)))
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}
    assert book["summary"]["B2"].value.startswith("For staff only.")
    html = files.report_html(comparison, DAY, NO_LETTERHEAD)
    assert "&lt;b&gt;Example" in html
    assert "<b>Example" not in html
    assert "For staff only." in html


def test_every_cap_is_said(monkeypatch):
    in_a = review(project("P", {2028: 100}))
    in_b = review(*(project(f"P{number}", {2028: 100}) for number in range(11)))
    said = loadrules("compare", folder_of("a", in_a), folder_of("b", in_b)).stdout
    assert "These are 10 of 12. All are in project_changes.csv." in said

    monkeypatch.setattr(files, "ROWS_IN_THE_WORKBOOK", 50)
    warnings = []
    book = openpyxl.load_workbook(io.BytesIO(files.workbook(compared(in_a, in_b), DAY, warnings.append)))
    # 12 projects in 7 years.
    assert warnings == ["The workbook has the first 50 of the 84 rows of row_changes.csv."]
    assert book["row_changes (part)"].max_row == 51
    assert ("Cut short", warnings[0]) in book["summary"].values


@pytest.mark.slow
def test_a_folder_is_completed_from_its_own_letter(issued):
    shutil.copytree(issued, "copy")
    write("copy/hourly.csv", "Saved from a spreadsheet.")
    Path("copy/working/options.json").unlink()
    output = Output("compare", "copy", OLD_DROP)
    assert "The copy in the letter beside it was used" in output.finding("table_altered")
    assert {row["table"]: row["status"] for row in output.rows("tables")}["hourly"] == "different"
    assert output.findings("options_unknown") == []
    assert Output("compare", issued, issued / "letter.pdf").json["outcome"] == "same"


@pytest.mark.slow
def test_a_resubmission_gives_a_report_with_the_same_bytes_each_time():
    for name in ("river", "river-revised"):
        submission = FOLDER / f"large-load/{name}.yaml"
        Output("large-load", "review", submission, "--preset=pjm_2026", "--last-rpm-year=2029", out=name)
    words = ["compare", "river", "river-revised", "--year=2037", "--date=2027-02-01"]
    output = Output(*words, pdf=True)
    Output(*words, out="again", pdf=True)
    assert contents("out") == contents("again")
    # Each is Non-Firm, at half: East's 140 MW, West's 350 (halved again as a duplicate), and South's 70 more.
    [row] = output.rows("waterfall", year="2037")
    assert [row[f"{step}_mw"] for step in ("added", "dropped", "resized")] == ["70.000", "-87.500", "35.000"]
    assert "North delayed 2028 2032 to 2034 940" in pdf_text("out/letter.pdf")
