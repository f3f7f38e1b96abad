import contextlib
import json
import re

import pytest
from pypdf import PdfReader

from tests.calculators.large_load.docket import FIRM, NON_FIRM, SUBMISSION, WORKED, command, flat, submission
from tests.support import Output, attachments, loadrules, pdf_text

SECRETS = ["Zephyr", "Hidden County", "SECRET-1", "Whispered", "Privately", "777", "613"]


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    hidden = NON_FIRM | flat(777) | {"id": "SECRET-1", "owner": "Zephyr", "location": "Hidden County", "lse": None}
    rerra = [SUBMISSION["rerra"][0] | {"feedback": "Whispered doubts"}]
    other = submission(name="Other Co", rerra=rerra, projects=[hidden, FIRM | flat(60) | {"zone": "DOM"}])
    decision = {
        "project_id": "SECRET-1",
        "action": "discount",
        "keep_share": 0.9,
        "by": "Reviewer",
        "reason": "Privately told",
    }
    with contextlib.chdir(folder := tmp_path_factory.mktemp("issued")):
        words = command(
            SUBMISSION, other, decisions=[decision], third_party=[{"zone": "AEP", "year": 2031, "mw": 1613}]
        )
        Output(*words, "--date", "2026-10-01", pdf=True)
    return folder / "out"


def everything_in(path):
    """The pages, attachments and metadata, less the digests, whose digits could spell anything."""
    pdf = PdfReader(path)
    parts = [pdf_text(path), str(pdf.metadata), pdf.xmp_metadata.stream.get_data().decode(), str(pdf.outline)]
    return re.sub(
        r"[0-9a-f-]{12,}", "", " ".join([*parts, *(f"{n} {d.decode()}" for n, d in attachments(path).items())])
    )


def test_a_submitters_letter_shows_and_carries_nothing_of_anothers(issued):
    assert all(secret in everything_in(issued / "letter.pdf") for secret in SECRETS)
    letter = everything_in(issued / "letters/Example_Valley_Power.pdf")
    assert [secret for secret in [*SECRETS, "Other Co"] if secret in letter] == []


def test_it_has_the_figures_of_the_whole_run_and_verifies_as_attested(issued):
    letter = issued / "letters/Example_Valley_Power.pdf"
    whole = [row for row in (issued / "projects.csv").read_text().splitlines() if row.startswith("Example")]
    assert attachments(letter)["projects.csv"].decode().splitlines()[1:] == whole
    factors = json.loads(attachments(letter)["input-assumptions-extract.json"])["attested_factors"]
    assert factors[-1] == {"zone": "AEP", "year": 2031, "factor": "890/1199"}  # (1613 - 990) / (140 + 699.3)
    assert "attested" in loadrules("verify", letter).stdout
    loadrules("verify", issued / "letter.pdf")


def test_only_the_incomplete_submission_gets_a_deficiency_notice(issued):
    [notice] = issued.rglob("*deficiency*")
    assert "lse is missing, at submission2.json, projects[1].lse" in pdf_text(notice)


def test_the_public_summary_holds_no_customer_site_or_feedback_and_flags_thin_zones(issued):
    summary = everything_in(issued / "public-summary.pdf")
    projects = SUBMISSION["projects"]
    private = [
        *SECRETS[:5],
        "later phases",
        "signed agreements",
        *(p[key] for p in projects for key in ("owner", "location")),
    ]
    assert [text for text in private if text in summary] == []
    assert attachments(issued / "public-summary.pdf") == {}
    assert "RERRA review: OH, took place" in summary
    assert "too few customers to hide one: AEP, DOM." in summary


def test_a_single_submissions_letter_is_its_determination():
    Output(*WORKED, pdf=True)
    text = pdf_text("out/letter.pdf")
    assert "880.000 MW of the 1,690.000 MW requested for 2031" in text
    assert "Duplicates -280.000; probability -70.000; reconciliation -30.000." in text
    loadrules("verify", "out/letter.pdf")
