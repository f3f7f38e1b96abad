"""Verifying letters on the service, and signing those that it issues."""

import zipfile
from pathlib import Path

import pytest

from loadrules.reports.signing import PASSPHRASE_VARIABLE, open_key
from loadrules.runner.settings import Settings
from tests.keys import PASSPHRASE, identity
from tests.support import CASES, loadrules, pdf_text, write


def draft_issue_and_correct(site, work):
    """Take a case through to a correction, and save its draft, its first letter and its second."""
    case = site.river.submit_drop()
    work()
    draft = write("draft.pdf", site.river.file(case, "letter.pdf"))
    site.staff.step(case, "issue")
    work()
    first = write("first.pdf", site.river.file(case, "letter.pdf"))
    site.staff.step(case, "decide", reason="The rate was left out.", charge_rate=1000)
    work()
    site.staff.step(case, "issue", reason="It adds the charge.")
    work()
    second = write("second.pdf", site.river.file(case, "letter.pdf"))
    return draft, first, second


def test_the_service_knows_the_letters_that_it_issued_and_which_are_superseded(site_on_each_database):
    site = site_on_each_database
    draft, first, second = draft_issue_and_correct(site, site.pretend_to_work)

    def standing_of(letter):
        verification = site.ridge.run_detail(site.ridge.post("/verify", letter=letter))["verification"]
        return {name for name in ("issued_here", "superseded") if verification[name]}

    assert standing_of(draft) == set()
    assert standing_of(first) == {"issued_here", "superseded"}
    assert standing_of(second) == {"issued_here"}


def test_a_verification_takes_one_letter_and_no_resubmission(site):
    letter = write("letter.pdf", b"Not a PDF")
    site.ridge.post("/verify", status=422, letter=[letter, letter])
    case = site.ridge.post("/verify", letter=letter)
    site.work()
    assert site.ridge.latest_run(case)["status"] == "refused"
    assert "This service did not issue it." in site.browser("ridge").get(f"/cases/{case['id']}").text
    site.ridge.step(case, "resubmit", status=409, letter=letter)


@pytest.mark.slow
def test_drafts_letters_and_corrections_all_verify(site):
    draft, first, second = draft_issue_and_correct(site, site.work_in_processes)
    assert "Provisional" in pdf_text(draft)
    assert "The Made-up Desk" in pdf_text(first)
    cases = [site.ridge.post("/verify", letter=letter) for letter in (draft, first, second)]
    site.work_in_processes()
    runs = [site.ridge.run_detail(case) for case in cases]
    assert [run["outcome"] for run in runs] == ["matches", "matches", "matches"]
    assert [run["verification"]["issued_here"] for run in runs] == [False, True, True]


@pytest.mark.slow
def test_only_an_issued_letter_is_signed_and_the_key_stays_out_of_the_backup(site, monkeypatch):
    monkeypatch.setenv(PASSPHRASE_VARIABLE, PASSPHRASE)
    desk = identity("The Made-up Desk")
    site.workers.signing_key = open_key(desk.save_key())
    site.workers.settings = Settings(trusted_certificates=str(desk.save_certificate().resolve()))
    case = site.river.submit_drop()
    site.work_in_processes()
    draft = write("draft.pdf", site.river.file(case, "letter.pdf"))
    site.staff.step(case, "issue")
    site.work_in_processes()
    issued = write("issued.pdf", site.river.file(case, "letter.pdf"))

    def verification_of(letter):
        verifying_case = site.ridge.post("/verify", letter=letter)
        site.work_in_processes()
        return site.ridge.run_detail(verifying_case)["verification"]

    assert verification_of(draft)["report"]["answers"][-1]["answer"].startswith("Nobody.")
    verification = verification_of(issued)
    who_signed = verification["report"]["answers"][-1]
    assert who_signed["answer"].startswith("Signed by Common Name: The Made-up Desk")
    assert who_signed["tone"] == "good"
    assert verification["issued_here"]

    loadrules("backup", "backup.zip", "--database", site.database)
    with zipfile.ZipFile("backup.zip") as backup:
        everything = b"".join(backup.read(name) for name in backup.namelist())
    assert b"/ByteRange" in everything  # the signed letter is there
    for secret in (PASSPHRASE.encode(), Path("issuer.p12").read_bytes(), b".p12"):
        assert secret not in everything


@pytest.mark.slow
def test_the_page_shows_each_answer_on_a_letter(site):
    altered = site.ridge.post("/verify", letter=CASES / "proof" / "textbox.pdf")
    corrected = site.ridge.post("/verify", letter=CASES / "proof" / "plc-with-comparable-day.pdf")
    site.work()
    assert site.ridge.latest_run(altered)["outcome"] == "differs"
    assert site.ridge.latest_run(corrected)["outcome"] == "corrected"

    page = site.browser("ridge").get(f"/cases/{altered['id']}").text
    in_order = [
        "Recomputed outcome: shortfall",
        "1,460.00",
        "Is it intact?",
        "added annotation",
        "Whose rules",
        "same today",
    ]
    assert sorted(in_order, key=page.index) == in_order
