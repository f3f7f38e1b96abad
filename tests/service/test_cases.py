import json
import zipfile
from pathlib import Path

import pytest

from loadrules.jobs import catalog, examples
from loadrules.reports.signing import PASSPHRASE_VARIABLE, open_key
from loadrules.runner.settings import Settings
from loadrules.service import desk
from loadrules.service.api import slug
from loadrules.service.cases import Filing
from loadrules.service.orders import job_fields
from tests.keys import PASSPHRASE, identity
from tests.service.site import ASSUMPTIONS, DROP, RIDGE, RIVER
from tests.support import CASES, WORKED_DROP, Output, attachments, loadrules, pdf_text, write


def official(caller, job="drop", **fields):
    return caller.post(f"/jobs/{job}", official="yes", **fields or DROP)


def test_a_job_gives_the_same_bytes_as_the_command(site):
    case = site.river.post("/jobs/drop", date="2026-12-01", net_cone=300, set="export_as_zero=false", **DROP)
    site.work()
    Output(*WORKED_DROP, "--date=2026-12-01", "--net-cone=300", "--set=export_as_zero=false", pdf=True)
    for name in ("result.json", "hourly.csv", "results.xlsx", "letter.pdf"):
        assert site.river.file(case, name) == Path("out", name).read_bytes()
    assert site.river.file(case, "inputs/meter/meter.csv") == DROP["meter"].read_bytes()
    [row] = site.river.get(f"/cases/{case['id']}/runs/1/explain", subject="summer/B/HE15/drop_kw")
    assert row["steps"][0]["id"] == "drop.drop_kw"


def test_every_job_has_a_route_a_form_and_no_field_that_clashes(site):
    paths, (browser, _) = site.client.get("/openapi.json").json()["paths"], site.browser("river")
    for job in map(catalog.job_named, catalog.NAMES):
        schema = paths[f"/api/v1/jobs/{slug(job.name)}"]["post"]["requestBody"]["content"]["multipart/form-data"][
            "schema"
        ]
        page, names = browser.get(f"/jobs/{slug(job.name)}").text, [field.name for field in job_fields(job)]
        assert {i.name for i in job.inputs} <= set(names) <= schema["properties"].keys()
        assert all(f'name="{name}"' in page for name in names)
        names += [*Filing.model_fields, *desk.Deciding.model_fields, "csrf", "key", "job"]
        assert len(names) == len(set(names)), job.name


@pytest.mark.parametrize("job", ["large-load review", "peak-shaving certify", "sample size", "load 5cp"])
def test_an_example_runs_at_one_click_and_every_figure_has_a_page(site, job):
    browser, csrf = site.browser("river")
    url = browser.post(f"/jobs/{slug(job)}/example", data=csrf).headers["location"]
    assert "Waiting for a worker" in browser.get(url).text
    site.work()
    assert examples.of(catalog.job_named(job))
    result = json.loads(site.river.file({"id": url.split("/")[-1]}, "result.json"))
    for table in (name.removesuffix(".csv") for name in result["tables"]):
        page = browser.get(url, params={"table": table})
        assert page.status_code == 200
        for link in [
            part.split('"')[0].replace("&amp;", "&") for part in page.text.split('href="') if "/working?" in part[:90]
        ][:2]:
            assert browser.get(link).status_code == 200


def test_a_case_from_refusal_to_determination_and_correction(stored_site):
    site = stored_site
    bad = write("events.csv", DROP["events"].read_text().replace("emergency", "emergncy"))
    case = official(site.river, **DROP | {"events": bad})
    assert (case["state"], [c["id"] for c in site.staff.get("/queue")]) == ("submitted", [case["id"]])
    site.work()
    seen = site.river.case(case)
    assert (seen["state"], seen["runs"][0]["faults"][0]["place"]) == ("incomplete", "events.csv, row 2, column reason")
    site.staff.step(case, "issue", status=409)
    assert site.river.step(case, "resubmit", **DROP)["state"] == "resubmitted"
    site.work()
    assert "Provisional" in pdf_text(write("draft.pdf", site.river.file(case, "letter.pdf")))
    lines = site.staff.get(f"/cases/{case['id']}/runs/2/changes")["inputs"]["events"]
    assert any(line.startswith("-") and "emergncy" in line for line in lines)
    assert site.staff.step(case, "review", due_on="2030-01-02")["due_on"] == "2030-01-02"
    site.staff.step(case, "issue")
    site.river.step(case, "resubmit", status=409, **DROP)
    site.work()
    first = write("first.pdf", site.river.file(case, "letter.pdf"))
    assert site.river.case(case)["state"] == "determined"
    assert "The Made-up Desk" in pdf_text(first)
    assert not site.staff.get("/queue")
    site.river.step(case, "resubmit", status=409, **DROP)
    site.staff.step(case, "issue", status=409)

    site.staff.step(case, "decide", reason="The rate was left out.", charge_rate=1000)
    site.work()
    assert [run["number"] for run in site.river.case(case)["runs"]] == [1, 2, 3]
    site.river.file(case, "result.json", run=4, status=404)
    site.staff.step(case, "issue", status=422)
    site.staff.step(case, "issue", reason="It adds the charge.")
    site.work()
    assert [own["superseded"] for own in site.river.case(case)["determinations"]] == [True, False]
    assert site.river.file(case, "letter.pdf", run=3) == first.read_bytes()
    second = write("second.pdf", site.river.file(case, "letter.pdf"))
    checks = [site.ridge.post("/verify", letter=letter) for letter in (first, second, Path("draft.pdf"))]
    site.work()
    runs = [site.ridge.get(f"/cases/{check['id']}/runs/1") for check in checks]
    found = [(run["outcome"], run["verification"]["issued_here"], run["verification"]["superseded"]) for run in runs]
    assert found == [("matches", True, True), ("matches", True, False), ("matches", False, False)]
    done = [(e["who"], e["action"]) for e in site.staff.get("/audit", case=case["id"]) if e["action"] != "downloaded"]
    assert done[-1] == ("river", "submitted")
    assert done[:3] == [
        ("staff", "issued the determination"),
        ("staff", "asked to issue"),
        ("staff", "recorded a decision"),
    ]


def test_only_an_issued_letter_is_signed_and_the_key_stays_out_of_the_backup(site, monkeypatch):
    monkeypatch.setenv(PASSPHRASE_VARIABLE, PASSPHRASE)
    desk = identity("The Made-up Desk")
    site.workers.key = open_key(desk.save_key())
    site.workers.settings = Settings(trusted_certificates=str(desk.save_certificate().resolve()))
    case = official(site.river, "drop", **DROP)
    site.work()
    draft = write("draft.pdf", site.river.file(case, "letter.pdf"))
    site.staff.step(case, "issue")
    site.work()
    issued = write("issued.pdf", site.river.file(case, "letter.pdf"))

    checks = [site.ridge.post("/verify", letter=letter) for letter in (draft, issued)]
    site.work()
    verifications = [site.ridge.get(f"/cases/{check['id']}/runs/1")["verification"] for check in checks]
    unsigned, signed = (verification["report"]["answers"][-1] for verification in verifications)
    assert unsigned["answer"].startswith("Nobody.")
    assert signed["answer"].startswith("Signed by Common Name: The Made-up Desk")
    assert (signed["tone"], verifications[1]["issued_here"]) == ("good", True)

    loadrules("backup", "backup.zip", "--database", site.database)
    with zipfile.ZipFile("backup.zip") as backup:
        everything = b"".join(backup.read(name) for name in backup.namelist())
    assert b"/ByteRange" in everything
    assert not any(secret in everything for secret in (PASSPHRASE.encode(), Path("issuer.p12").read_bytes(), b".p12"))


def test_the_page_shows_each_answer_on_a_letter(site):
    letters = [CASES / "proof" / name for name in ("textbox.pdf", "plc-with-comparable-day.pdf")]
    altered, corrected = (site.ridge.post("/verify", letter=letter) for letter in letters)
    site.work()
    assert [site.ridge.case(case)["runs"][0]["outcome"] for case in (altered, corrected)] == ["differs", "corrected"]
    page = site.browser("ridge")[0].get(f"/cases/{altered['id']}").text
    order = [
        "Recomputed outcome: shortfall",
        "1,460.00",
        "Is it intact?",
        "added annotation",
        "Whose rules",
        "same today",
    ]
    assert sorted(order, key=page.index) == order


def test_a_year_is_reconciled_and_each_submitter_gets_only_its_own(site):
    river, ridge = (
        official(own, "large-load-review", submissions=file) for own, file in ((site.river, RIVER), (site.ridge, RIDGE))
    )
    site.work()
    entry = {"section": "decisions", "entry.action": "discount", "reason": "Secret doubts about River."}
    site.staff.step(river, "decide", status=422, **entry)
    site.staff.step(river, "decide", **entry, **{"entry.keep_share": 0.1})
    site.staff.step(river, "withdraw", decision=1, reason="A slip.")
    site.staff.step(river, "decide", **entry, **{"entry.keep_share": 0.9})
    whole = site.staff.post("/reconciliations", job="large-load review", assumptions=ASSUMPTIONS)
    site.work()
    decision = (
        "  - {submitter: Example River Electric, action: discount, keep_share: 0.9, by: staff, reason: Doubts}\npast_"
    )
    write("same.yaml", ASSUMPTIONS.read_text().replace("past_", decision))
    expected = Output("large-load", "review", RIVER, RIDGE, "--assumptions=same.yaml")
    assert site.staff.file(whole, "projects.csv") == Path("out/projects.csv").read_bytes()
    for case in (river, ridge):
        assert site.staff.case(case)["runs"][-1]["purpose"] == "reconciled"
        site.staff.step(case, "issue")
    site.work()
    mine = json.loads(site.river.file(river, "result.json"))["submissions"]
    assert (
        mine[0]["accepted_mw"] == expected.numbers("submissions", "accepted_mw", submitter="Example River Electric")[0]
    )
    assert "Secret doubts" in pdf_text(write("river.pdf", site.river.file(river, "letter.pdf")))
    for run in site.ridge.case(ridge)["runs"]:
        for file in site.ridge.get(f"/cases/{ridge['id']}/runs/{run['number']}")["files"]:
            data = site.ridge.file(
                ridge, f"inputs/{file['input']}/" * bool(file["input"]) + file["name"], run["number"]
            )
            if file["name"].endswith(".pdf"):
                data = pdf_text(write("own.pdf", data)).encode() + b"".join(attachments("own.pdf").values())
            assert b"River" not in data, file["name"]
    site.ridge.get(f"/cases/{whole['id']}", status=404)


def test_one_organization_cannot_get_anothers_letter_by_taking_its_name(site):
    impostor = write("mine.yaml", RIDGE.read_text().replace("Example Ridge Cooperative", "Example River Electric"))
    official(site.river, "large-load-review", submissions=RIVER)
    case = official(site.ridge, "large-load-review", submissions=impostor)
    whole = site.staff.post("/reconciliations", job="large-load review")
    site.work()
    assert site.staff.case(whole)["runs"][0]["status"] == "refused"
    assert len(site.staff.case(case)["runs"]) == 1


def test_a_reconciliation_gives_way_to_a_change_made_meanwhile(site):
    case = official(site.river, "large-load-review", submissions=RIVER)
    whole = site.staff.post("/reconciliations", job="large-load review")
    site.colleague.step(case, "return", reason="Add the permits.")
    site.work()
    assert "changed while it ran" in site.staff.case(whole)["runs"][0]["faults"][0]["cause"]
    assert site.river.case(case)["notice"] == "Add the permits."


@pytest.mark.parametrize(
    "extra",
    [
        {"assumptions": ASSUMPTIONS},
        {"rules": RIVER},
        {"set": "threshold_mw=1"},
        {"revision": 38},
        {"date": "2020-01-01"},
        {"preset": "pjm_2026"},
    ],
)
def test_a_submitter_supplies_no_rules_or_assumptions_for_a_determination(site, extra):
    official(site.river, "large-load-review", status=403, submissions=RIVER, **extra)
    assert not site.river.get("/cases")
    site.river.step(
        official(site.river, "large-load-review", submissions=RIVER), "resubmit", status=403, submissions=RIVER, **extra
    )
    site.river.post("/jobs/large-load-review", submissions=RIVER, **extra)


def test_nor_its_own_approvals(site):
    days = write("days.csv", "event_id,location_id,comparable_day,approved\nsummer,B,2026-07-14,yes")
    case = official(site.river, **DROP, comparable_days=days)
    site.work()
    assert site.river.case(case)["runs"][0]["faults"][0]["place"] == "days.csv, row 2, column approved"
    assert "not a field" in official(site.river, status=422, **DROP, original="{}")["faults"][0]["cause"]
    site.river.post("/jobs/drop", status=403, official="yes", organization="Ridge", **DROP)


def test_a_run_can_be_cancelled_or_run_out_of_time(site):
    case = site.river.post("/jobs/drop", **DROP)
    id, attempt, _ = site.workers.claim()
    site.river.post(f"/cases/{case['id']}/cancel")
    assert site.workers._watch(id, attempt, _) is None
    assert site.river.case(case)["runs"][0]["status"] == "cancelled"
    site.workers.time_limit = 1e-9
    site.river.step(case, "resubmit", **DROP)
    site.work()
    assert "longer than" in site.river.case(case)["runs"][1]["faults"][0]["cause"]


def test_users_text_stays_text(site):
    hostile = "<script>alert(1)</script>{{ 7*7 }}"
    files = {name: write(f"<b>{name}.csv", path.read_text().replace("summer", hostile)) for name, path in DROP.items()}
    case = site.river.post("/jobs/drop", title=hostile, **files)
    site.work()
    browser, _ = site.browser("river")
    url = f"/cases/{case['id']}"
    for path in (
        "/",
        url,
        f"{url}/runs/1/working?table=compliance&row=0&column=delivered_kw",
        f"/rules?word={hostile}",
    ):
        text = browser.get(path).text
        assert "&lt;script&gt;" in text
        assert "<script>alert" not in text
    response = browser.get(f"{url}/runs/1/files/inputs/meter/_b_meter.csv")
    assert response.headers["content-disposition"] == "attachment; filename*=UTF-8''_b_meter.csv"
