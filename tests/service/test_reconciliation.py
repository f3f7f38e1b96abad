"""Running a year's submissions together, without showing one submitter another's data."""

import json
from pathlib import Path

import pytest

from loadrules.service.work import WorkerOutput
from tests.calculators.large_load.rivals import non_firm, submissions, target, three
from tests.service.site import ASSUMPTIONS, RIDGE, RIVER, cause_of, made_up_output
from tests.support import Output, attachments, pdf_text, write


def reconcile(site, **fields):
    return site.staff.post("/reconciliations", **{"job": "large-load review"} | fields)


def discount(site, case, keep_share):
    entry = {"entry.action": "discount", "entry.keep_share": keep_share}
    site.staff.step(case, "decide", section="decisions", reason="Secret doubts about River.", **entry)


def readable(name, data):
    """A file's bytes, or for a PDF its text and what it carries."""
    if not name.endswith(".pdf"):
        return data
    path = write("readable.pdf", data)
    return pdf_text(path).encode() + b"".join(attachments(path).values())


def files_naming_river(client, case, run_number):
    names = []
    for file in client.run_detail(case, run_number)["files"]:
        name = f"inputs/{file['input']}/{file['name']}" if file["input"] else file["name"]
        if b"River" in readable(name, client.file(case, name, run_number)):
            names.append(name)
    return names


def test_each_case_gets_a_draft_with_only_its_own_data(site, quick_letters):
    river_case = site.river.submit_large_load(RIVER)
    ridge_case = site.ridge.submit_large_load(RIDGE)
    discount(site, river_case, keep_share=0.9)
    site.pretend_to_work()
    # The preset's ramp names no submitter, and working out its months would take most of this test's time.
    without_preset = write("assumptions.yaml", ASSUMPTIONS.read_text().replace("preset: pjm_2026", ""))
    reconcile(site, assumptions=without_preset)
    site.work()

    draft = site.staff.latest_run(ridge_case)
    assert (draft["purpose"], draft["status"]) == ("reconciled", "done")
    assert site.staff.case(ridge_case)["state"] == "under_review"
    assert files_naming_river(site.staff, ridge_case, draft["number"]) == []
    assert "letter.html" in files_naming_river(site.staff, river_case, site.staff.latest_run(river_case)["number"])
    assert b"Secret doubts" in site.staff.file(river_case, "letter.html")


@pytest.mark.slow
def test_a_year_is_reconciled_and_issued_and_each_submitter_gets_only_its_own(site):
    river_case = site.river.submit_large_load(RIVER)
    discount(site, river_case, keep_share=0.1)
    site.staff.step(river_case, "withdraw", decision=1, reason="A slip.")
    discount(site, river_case, keep_share=0.9)
    site.pretend_to_work()  # these runs play no part in what follows
    ridge_case = site.ridge.submit_large_load(RIDGE)
    reconciliation = reconcile(site, assumptions=ASSUMPTIONS)
    site.work_in_processes()

    # The command gives the same, when the standing decision is typed into the assumptions.
    decision = "  - {submitter: Example River Electric, action: discount, keep_share: 0.9, by: staff, reason: Doubts}"
    write("same.yaml", ASSUMPTIONS.read_text().replace("\npast_", f"\n{decision}\npast_"))
    expected = Output("large-load", "review", RIVER, RIDGE, "--assumptions=same.yaml")
    assert site.staff.file(reconciliation, "projects.csv") == Path("out/projects.csv").read_bytes()

    for case in (river_case, ridge_case):
        assert site.staff.latest_run(case)["purpose"] == "reconciled"
        site.staff.step(case, "issue")
    site.work_in_processes()
    [rivers_result] = json.loads(site.river.file(river_case, "result.json"))["submissions"]
    [expected_mw] = expected.numbers("submissions", "accepted_mw", submitter="Example River Electric")
    assert rivers_result["accepted_mw"] == expected_mw
    assert "Secret doubts" in pdf_text(write("river.pdf", site.river.file(river_case, "letter.pdf")))

    for run in site.ridge.case(ridge_case)["runs"]:
        assert files_naming_river(site.ridge, ridge_case, run["number"]) == []
    site.ridge.get(f"/cases/{reconciliation['id']}", status=404)


def test_the_reconciliation_itself_is_hidden_from_the_desks_own_submitters(site):
    site.river.submit_large_load(RIVER)
    reconciliation = reconcile(site)
    site.admin.post(f"/users/{site.colleague.get('/me')['id']}", role="submitter")
    site.colleague.get(f"/cases/{reconciliation['id']}", status=404)
    site.river.get(f"/cases/{reconciliation['id']}", status=404)


def test_one_organization_cannot_get_anothers_letter_by_taking_its_name(site, quick_letters):
    impostor = write("mine.yaml", RIDGE.read_text().replace("Example Ridge Cooperative", "Example River Electric"))
    site.river.submit_large_load(RIVER)
    impostors_case = site.ridge.submit_large_load(impostor)
    site.pretend_to_work()
    reconciliation = reconcile(site)
    site.work()
    assert site.staff.latest_run(reconciliation)["status"] == "refused"
    assert len(site.staff.case(impostors_case)["runs"]) == 1


def test_a_reconciliation_gives_way_to_a_change_made_meanwhile(site):
    case = site.river.submit_large_load(RIVER)
    site.pretend_to_work()
    reconciliation = reconcile(site)
    site.colleague.step(case, "return", reason="Add the permits.")
    site.pretend_to_work(lambda task: WorkerOutput("done", parts={case["id"]: made_up_output(task)}))
    assert "changed while it ran" in cause_of(site.staff.latest_run(reconciliation))
    assert site.river.case(case)["notice"] == "Add the permits."


def test_it_takes_the_official_cases_of_one_year(site):
    member = site.river.submit_large_load(RIVER, cycle=2030)
    site.ridge.submit_large_load(RIDGE, cycle=2031)
    site.ridge.post("/jobs/large-load-review", submissions=RIDGE, cycle=2030)  # private
    reconcile(site, cycle=2030)
    assert list(site.pretend_to_work()[-1].order.members) == [member["id"]]
    assert "no readable submission for 2029" in cause_of(reconcile(site, status=422, cycle=2029))
    assert "not reconciled" in cause_of(reconcile(site, status=422, job="drop"))


def test_it_needs_the_options_that_the_submissions_were_read_with(site):
    site.river.submit_large_load(RIVER, decimal="comma")
    assert "read with options" in cause_of(reconcile(site, status=422))
    reconcile(site, decimal="comma")


@pytest.mark.slow
def test_staff_are_warned_where_they_issue_a_letter_that_reveals_a_rival(site, quick_letters):
    alpha, beta = submissions(Alpha=three("a", non_firm), Beta=[non_firm("b")])
    alphas_case = site.river.submit_large_load(write("alpha.json", json.dumps(alpha)))
    betas_case = site.ridge.submit_large_load(write("beta.json", json.dumps(beta)))
    site.pretend_to_work()
    assumptions = {"last_rpm_year": 2029, "third_party": [target(400)]}
    reconcile(site, assumptions=write("assumptions.json", json.dumps(assumptions)))
    site.work()

    warning = "it can work out the other submitters"
    staff = site.browser("staff")
    assert warning in staff.get(f"/cases/{alphas_case['id']}").text
    assert warning not in staff.get(f"/cases/{betas_case['id']}").text

    site.river.file(alphas_case, "warnings-for-staff.json", run=2, status=404)
    site.staff.step(alphas_case, "issue")
    site.work()
    assert site.river.latest_run(alphas_case)["purpose"] == "determination"
    site.river.file(alphas_case, "warnings-for-staff.json", status=404)
    assert warning not in site.river.file(alphas_case, "result.json").decode()


@pytest.mark.slow
def test_staff_can_record_that_they_accept_a_projects_own_figures(site, quick_letters):
    claim = write(
        "claim.yaml", RIVER.read_text().replace("    stage: eso\n", "    stage: eso\n    substantiated: yes\n")
    )
    case = site.river.submit_large_load(claim)
    entry = {"entry.project_id": "South", "entry.substantiation_accepted": "yes"}
    site.staff.step(case, "decide", section="verification", reason="Its meter data bears them out.", **entry)
    site.pretend_to_work()
    reconciliation = reconcile(site, assumptions=write("assumptions.yaml", "{last_rpm_year: 2029, utilization: 0.5}"))
    site.work()

    # Every project makes the claim. South keeps its 210 MW, and West is held to half of 250 MW, at one of two sites.
    projects = site.staff.file(reconciliation, "projects.csv").decode()
    assert "South,DOM,2030,non_firm,none,210.000,210.000" in projects
    assert "West,DOM,2030,non_firm,discounted,175.000,62.500" in projects
