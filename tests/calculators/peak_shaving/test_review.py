import json
from datetime import date
from pathlib import Path

import pytest
import yaml
from pypdf import PdfReader

from loadrules.commands.demo import EXAMPLES
from loadrules.reports.pdf import to_pdf
from tests.formats.workbooks import fill
from tests.support import Output, attachments, loadrules, pdf_text, refusal, write

PLAN = yaml.load((EXAMPLES / "peak-shaving/plan.yaml").read_text(), yaml.BaseLoader)
MILL, GLASS = PLAN["sites"]
[PROGRAM] = PLAN["programs"]
MANUAL = """
Attachment E: Peak Shaving Officer Certification Form ..... 40
Earlier text that mentions how to certify.
Market Participant Name: ______ ("Participant")
I, ______, a made-up officer, hereby
certify these made-up things:
1. The first made-up
undertaking.
2. The second.
Date: ____ By: ____
Revision History
"""


def command(*plans, job="review"):
    return ["peak-shaving", job, *(write(f"plan{n}.json", json.dumps(PLAN | plan)) for n, plan in enumerate(plans))]


def rival(**site):
    return {"company": "Rival Co", "sites": [MILL | site, GLASS | {"account": "5", "address": "1 Secret Lane"}]}


def test_a_complete_plan_is_approved_by_zone():
    out = Output(*command({}))
    assert (out.json["outcome"], out.json["deadline"], out.json["approved_mw"]) == (
        "accepted",
        "2026-09-16",
        {"COMED": 10},
    )


def test_the_workbook_gives_the_same_result_and_digest():
    loadrules("peak-shaving", "template", "--out", "plan.xlsx")
    impacts = [{"program": PROGRAM["name"]} | impact for impact in PROGRAM["impacts"]]
    tables = {
        "A Zones": "zones",
        "B Segments": "segments",
        "B Sites": "sites",
        "C Programs": "programs",
        "E Schedule": "schedule",
    }
    fill("plan.xlsx", PLAN, {title: PLAN[name] for title, name in tables.items()} | {"C Impacts": impacts})
    from_workbook, from_json = Output("peak-shaving", "review", "plan.xlsx", out="a"), Output(*command({}))
    assert from_workbook.json["plans"] == from_json.json["plans"]
    assert from_workbook.rows("sites") == from_json.rows("sites")


@pytest.mark.parametrize(("day", "outcome", "mw"), [("2026-09-16", "accepted", 10), ("2026-09-17", "rejected", 0)])
def test_the_deadline(day, outcome, mw):
    out = Output(*command({"submitted_on": day}))
    assert (out.json["outcome"], out.json["approved_mw"]) == (outcome, {"COMED": mw})


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"certification": {"signed": "no"}}, "unsigned"),
        ({"certification": {"signed": "yes", "plan_digest": "0" * 64}}, "changed_since_signing"),
        ({"tariff_or_order": "no"}, "no_tariff"),
        ({"tariff_or_order": ""}, "missing_field"),
        ({"contact": PLAN["contact"] | {"phone": None}}, "missing_field"),
        ({"legacy_dlc": {"offered": "yes", "cycling_strategy": "50%", "switch_operability_pct": 90}}, "no_studies"),
        ({"legacy_dlc": {"offered": "yes", "radio_signal": "yes", "uses_deemed_savings": "yes"}}, "missing_field"),
        ({"sites": [MILL | {"expected_plc_kw": 3000}, GLASS]}, "wrong_segment"),
        ({"sites": [MILL | {"shaving_kw": 601}, GLASS]}, "does_not_add_up"),
        ({"sites": [MILL, GLASS | {"account": MILL["account"]}]}, "listed_again"),
        ({"programs": [PROGRAM | {"participating_mw": 9}]}, "programs_disagree"),
        ({"programs": [PROGRAM | {"impacts": PROGRAM["impacts"][1:]}]}, "impact_table_short"),
        ({"programs": [PROGRAM | {"history_file": None}]}, "no_history"),
        ({"programs": [PROGRAM | {"history_from": "2005-01-01"}]}, "history_short"),
        ({"schedule": PLAN["schedule"][:2]}, "unscheduled"),
        ({"schedule": [row | {"summer": 2028} for row in PLAN["schedule"]]}, "schedule_short"),
    ],
)
def test_each_gap_makes_the_plan_incomplete(change, rule):
    out = Output(*command(change))
    assert out.findings(rule)
    assert (out.json["outcome"], out.json["approved_mw"]) == ("incomplete", {"COMED": 0})


def test_a_plan_given_twice_is_refused():
    assert "Give an entity's zone once" in refusal(*command({}, {}))


def test_unknown_accounts_match_nothing():
    assert (
        Output(*command({"sites": [site | {"account": "TBD"} for site in PLAN["sites"]]})).json["outcome"] == "accepted"
    )


def test_a_nearly_empty_plan_is_reviewed():
    assert Output("peak-shaving", "review", write("plan.yaml", "company: X"), pdf=True).json["outcome"] == "incomplete"


@pytest.mark.parametrize(
    ("account", "address", "same"),
    [
        ("12-345-678", "Somewhere else", True),
        ("", "12 N. EXAMPLE ST.", True),
        ("9", "12 north example street exampleton illinois 60000-1234", True),
        ("", "12 North Example Street, Otherville", False),
        ("", "Example Castings, 12 North Example Street, Exampleton, IL 60000", True),
        ("", "12 North Example Street, East Exampleton, IL", False),
        ("", "12 South Example Street, Exampleton", False),
        ("", "121 North Example Street", False),
    ],
)
def test_a_site_claimed_twice_is_approved_for_neither(account, address, same):
    out = Output(*command({}, rival(account=account, address=address)))
    assert out.numbers("zones", "approved_mw") == ([9.4, 9.4] if same else [10, 10])


@pytest.mark.parametrize(
    ("ours", "theirs", "approved"),
    [
        ("2026-10-15", None, [10, 9.4]),
        ("2026-10-16", None, [9.4, 9.4]),
        ("2026-10-01", "2026-10-15", [9.4, 9.4]),
        ("2026-10-01", "2026-10-16", [10, 9.4]),
    ],
)
def test_letters_of_support(ours, theirs, approved):
    out = Output(*command({"sites": [MILL | {"letter_on": ours}, GLASS]}, rival(letter_on=theirs)))
    assert out.numbers("zones", "approved_mw") == approved


def test_each_entitys_letter_has_the_whole_runs_figures_and_nothing_of_its_rivals():
    offers = write(
        "offers.csv", [{"entity": "Hidden CSP", "zone": "CE", "account": GLASS["account"], "letter_on": "10/2/2026"}]
    )
    Output(*command({}, rival()), "--sell-offers", offers, pdf=True)
    letter = "out/letters/Example_Lakeside_Power.pdf"
    assert "8.000 MW in COMED" in pdf_text(letter)
    everything = pdf_text(letter) + b"".join(attachments(letter).values()).decode()
    assert not any(secret in everything for secret in ("Rival Co", "Hidden CSP", "Secret Lane"))
    loadrules("verify", letter)


def test_the_form_is_a_draft_with_blank_fields_and_is_bound_to_the_plan():
    digest = Output(*command({"certification": {}}, job="certify"), pdf=True).json["plan_digest"]
    text = pdf_text("out/letter.pdf")
    assert all(said in text for said in ("Draft, not for filing", PLAN["company"], digest, "10.000"))
    fields = PdfReader("out/letter.pdf").get_fields()
    assert {name: field.get("/V", "") for name, field in fields.items()} == {"name": "", "title": "", "date": ""}
    loadrules("verify", "out/letter.pdf")
    signed = {"certification": {"signed": "yes", "plan_digest": digest}, "submitted_on": "2026-09-11"}
    assert Output(*command(signed)).json["outcome"] == "accepted"
    assert Output(*command(signed | {"methods": "Something else"})).findings("changed_since_signing")


@pytest.mark.parametrize("kind", ["pasted", "text", "pdf"])
def test_the_users_wording_is_found_and_remembered(kind):
    pasted = MANUAL[MANUAL.index("I, ") : MANUAL.index("Date:")]
    content = {"pasted": pasted, "text": MANUAL}.get(kind) or to_pdf(f"<pre>{MANUAL}</pre>", date(2026, 1, 1))
    assert Output(*command({}, job="certify"), "--wording", write("wording", content)).json["outcome"] == "ready"
    Output(*command({}, job="certify"), pdf=True)
    text = pdf_text("out/letter.pdf")
    assert (
        "a made-up officer, hereby certify these made-up things: 1. The first made-up undertaking. 2. The second."
        in text
    )
    assert not any(unwanted in text for unwanted in ("Draft", "Earlier text", "Revision History"))
    assert "officer" in PdfReader("out/letter.pdf").get_fields()


def test_wording_that_is_not_there_is_refused_and_not_remembered():
    assert "Attachment E was not found" in refusal(
        *command({}, job="certify"), "--wording", write("other.txt", "Manual 20")
    )
    assert not Path("user-settings.yaml").exists()


def test_attachment_e_is_found_in_the_real_manual(data):
    Output(*command({}, job="certify"), "--wording", data.parent / "manuals/manual-19-rev38-39.txt")
    paragraphs = yaml.safe_load(Path("user-settings.yaml").read_text(encoding="utf-8"))["wording"].split("\n\n")
    assert [paragraph[:2] for paragraph in paragraphs] == ["I,", "1.", "2.", "3."]
