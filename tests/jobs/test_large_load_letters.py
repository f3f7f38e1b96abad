"""The whole command `large-load review`, and who may see what in its documents."""

import contextlib
import json
import re
from datetime import date

import pytest
from pypdf import PdfReader

from loadrules.formats.forecast import read_adjustments
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source, collect
from loadrules.jobs.large_load import REVIEW
from loadrules.runner.request import Request
from tests.calculators.large_load.docket import (
    BY_STAFF,
    FIRM,
    NON_FIRM,
    SUBMISSION,
    WORKED,
    command,
    flat,
    rulebook,
    submission,
)
from tests.support import Output, attachments, loadrules, pdf_text, refusal

# A second submission, incomplete, and staff's decision on it. None of this may reach the worked submitter.
HIDDEN_PROJECT = NON_FIRM | flat(777) | {"id": "SECRET-1", "owner": "Zephyr", "location": "Hidden County", "lse": None}
OTHER_SUBMISSION = submission(
    name="Other Co",
    rerra=[SUBMISSION["rerra"][0] | {"feedback": "Whispered doubts"}],
    projects=[HIDDEN_PROJECT, FIRM | flat(60) | {"zone": "DOM"}],
)
ASSUMPTIONS = {
    "last_rpm_year": 2029,
    "decisions": [
        BY_STAFF | {"project_id": "SECRET-1", "action": "discount", "keep_share": 0.9, "reason": "Privately told"}
    ],
    "third_party": [{"zone": "AEP", "year": 2031, "mw": 1613}],
}
SECRET_WORDS = ["Zephyr", "Hidden County", "SECRET-1", "Whispered", "Privately"]
SECRETS = [*SECRET_WORDS, "777", "613"]


def as_source(name, content):
    return Source(name, json.dumps(content).encode())


def determine(assumptions, other=OTHER_SUBMISSION):
    files = {
        "submissions": [as_source("valley.json", SUBMISSION), as_source("other.json", other)],
        "assumptions": [as_source("assumptions.json", assumptions)],
    }
    return Request(REVIEW, files, {}, rulebook(), date(2026, 10, 1)).determine()


def test_the_command_writes_the_worked_case_and_explains_a_staff_decision():
    assert Output(*WORKED).numbers("adjustments", "total_mw") == [490, 490, 560, 880]

    override = BY_STAFF | {"action": "override", "project_id": "P2", "mw": 60}
    Output(*command(SUBMISSION, decisions=[override]))
    assert "Reviewer set it to 60.000 MW: Because." in loadrules("explain", "out", "P2/2031").stdout


def test_options_replace_the_assumptions():
    output = Output(*command(submission(NON_FIRM | flat(100))), "--preset", "pjm_2026", "--last-rpm-year", "2031")
    assert output.numbers("projects", "accepted_mw") == [0, 35]


def test_with_strict_an_incomplete_submission_fails_the_command():
    loadrules(*command(submission({"zone": "AEP"})), "--strict", "--no-pdf", "--out", "out", status=1)


def test_the_faults_of_every_file_are_refused_together_each_at_its_place():
    undecided = {"action": "reject", "by": "Reviewer"}
    words = command(submission(FIRM | {"stage": "signed"}), utilization=70, decisions=[undecided])
    message = refusal(*words, "--out", "out")
    assert "projects[1].stage 'signed' is not a known code" in message
    assert "utilization 70 is out of range" in message
    assert "decisions[1].reason It is missing" in message


def test_a_submitters_extract_of_the_assumptions_holds_only_what_concerns_it():
    constraints = [
        {"zone": "AEP", "year": 2028, "keep_share": 0.9, "reason": "Zephyr took the transformers"},
        {"submitter": "", "project_id": None, "year": 2029, "keep_share": 0.9, "reason": "Zephyr again"},
        {"zone": "DOM", "keep_share": 0.9, "reason": "Not its zone"},
        {"project_id": "P2", "year": 2028, "keep_share": 0.5, "reason": "Its own"},
    ]
    review = determine(ASSUMPTIONS | {"firm_constraints": constraints, "regions": [{"zone": "DOM", "utilization": 1}]})
    files = REVIEW.parties(review)["Example Valley Power"].files
    assert [source.name for source in files["submissions"]] == ["valley.json"]

    extract = json.loads(files["assumptions"][0].data)
    reasons = [entry["reason"] for entry in extract["firm_constraints"]]
    assert reasons == ["A general constraint on growth.", "A general constraint on growth.", "Its own"]
    assert extract["decisions"] == []
    assert extract["regions"] == []
    assert "third_party" not in extract
    assert {factor["zone"] for factor in extract["attested_factors"]} == {"AEP"}


def test_a_submitter_with_only_admitted_totals_has_the_same_figures_in_its_own_letter():
    totals = [{"zone": "AEP", "year": 2031, "capacity_mw": 900, "demand_mw": 900, "high_mw": 1000}]
    decisions = [
        BY_STAFF | {"action": "admit", "submitter": "Trend Co", "mw": 800},
        BY_STAFF | {"action": "set_probability", "submitter": "Trend Co", "non_firm_probability": 0.5},
    ]
    assumptions = ASSUMPTIONS | {"decisions": decisions, "third_party": [{"zone": "AEP", "year": 2031, "mw": 1260}]}
    review = determine(assumptions, other=submission(name="Trend Co", projects=[], totals=totals))
    own_review = REVIEW.parties(review)["Trend Co"].determine()
    # The view leaves 1,260 - 990 MW for its 400 MW and the other submitter's 140.
    assert own_review.result.tables["adjustments"]["total_mw"].tolist() == [200]


def test_the_forecast_reads_the_tables_of_both_scenarios():
    totals = [{"zone": "AEP", "year": 2031, "capacity_mw": 100, "demand_mw": 100, "low_mw": 60, "high_mw": 150}]
    Output(*command(submission(FIRM | flat(100), totals=totals)))
    for scenario, mw in (("low", 60), ("high", 150)):
        adjustments = read_adjustments(collect(f"out/adjustments_{scenario}.csv"), ReadContext(FileOptions()))
        assert adjustments[["zone", "year", "total_mw"]].to_numpy().tolist() == [["AEP", 2031, mw]]


def test_who_gets_which_document():
    assert [letter.name for letter in REVIEW.letters(determine(ASSUMPTIONS))] == [
        "letter",
        "letters/Example_Valley_Power",
        "letters/Other_Co",
        "letters/Other_Co.deficiency",
        "public-summary",
    ]


def test_an_entry_from_the_service_is_about_the_submission_with_its_digest():
    other = as_source("other.json", OTHER_SUBMISSION)
    files = {"submissions": [as_source("valley.json", SUBMISSION), other]}
    rejection = BY_STAFF | {"action": "reject"}
    amended = REVIEW.amend(files, [("decisions", rejection | {"of": other.digest}), ("decisions", rejection)])
    assert json.loads(amended["assumptions"][0].data)["decisions"] == [
        rejection | {"submitter": "Other Co"},
        rejection | {"submitter": "Example Valley Power"},
    ]


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    """The folder of documents from a review of both submissions."""
    folder = tmp_path_factory.mktemp("issued")
    with contextlib.chdir(folder):
        Output(*command(SUBMISSION, OTHER_SUBMISSION, **ASSUMPTIONS), "--date", "2026-10-01", pdf=True)
    return folder / "out"


def everything_in(path):
    """The pages, attachments and metadata, less the digests, whose digits could spell anything."""
    pdf = PdfReader(path)
    parts = [pdf_text(path), str(pdf.metadata), pdf.xmp_metadata.stream.get_data().decode(), str(pdf.outline)]
    parts += [f"{name} {content.decode()}" for name, content in attachments(path).items()]
    return re.sub(r"[0-9a-f-]{12,}", "", " ".join(parts))


@pytest.mark.slow
def test_a_submitters_letter_shows_and_carries_nothing_of_anothers(issued):
    staff_report = everything_in(issued / "letter.pdf")
    assert all(secret in staff_report for secret in SECRETS)
    letter = everything_in(issued / "letters/Example_Valley_Power.pdf")
    assert [secret for secret in [*SECRETS, "Other Co"] if secret in letter] == []


@pytest.mark.slow
def test_it_has_the_figures_of_the_whole_review_and_verifies_as_attested(issued):
    letter = issued / "letters/Example_Valley_Power.pdf"
    its_rows = [row for row in (issued / "projects.csv").read_text().splitlines() if row.startswith("Example")]
    assert attachments(letter)["projects.csv"].decode().splitlines()[1:] == its_rows
    factors = json.loads(attachments(letter)["input-assumptions-extract.json"])["attested_factors"]
    assert factors[-1] == {"zone": "AEP", "year": 2031, "factor": "890/1199"}  # (1613 - 990) / (140 + 699.3)
    assert "attested" in loadrules("verify", letter).stdout
    loadrules("verify", issued / "letter.pdf")


@pytest.mark.slow
def test_only_the_incomplete_submission_gets_a_deficiency_notice(issued):
    [notice] = issued.rglob("*deficiency*")
    text = pdf_text(notice)
    assert "lse is missing, at submission2.json, projects[1].lse" in text
    assert "Please resubmit by" in text
    assert "A decision of staff 2031 77.700" in text  # a tenth of 777 MW
    assert "Privately told" in text


@pytest.mark.slow
def test_the_public_summary_holds_no_customer_site_or_feedback_and_no_thin_zone(issued):
    summary = everything_in(issued / "public-summary.pdf")
    private = [*SECRET_WORDS, "later phases", "signed agreements"]
    for project in SUBMISSION["projects"]:
        private += [project["owner"], project["location"]]
    assert [text for text in private if text in summary] == []
    assert attachments(issued / "public-summary.pdf") == {}
    assert "RERRA review: OH, took place" in summary
    assert "withheld" in summary
    assert not re.search(r"\b(AEP|DOM)\b", summary)


@pytest.mark.slow
def test_a_single_submissions_letter_is_its_determination():
    Output(*WORKED, pdf=True)
    text = pdf_text("out/letter.pdf")
    assert "880.000 MW of the 1,690.000 MW requested for 2031" in text
    assert "Duplicates -280.000; probability -70.000; reconciliation -30.000." in text
    loadrules("verify", "out/letter.pdf")


@pytest.mark.slow
def test_even_an_empty_submission_gets_its_letters():
    assert Output(*command({"forecast_year": 2027}), pdf=True).json["outcome"] == "incomplete"
