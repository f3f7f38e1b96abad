"""Filing a case, and the steps that it goes through. Nothing is calculated here."""

from datetime import date
from functools import partial

import pytest

from loadrules.core.errors import Fault
from loadrules.service.deadlines import due_date
from loadrules.service.work import WorkerOutput
from tests.service.site import ASSUMPTIONS, DROP, RIVER, cause_of, made_up_output
from tests.support import write

DISCOUNT = {"section": "decisions", "entry.action": "discount", "reason": "Doubts."}


def refused(task):
    return WorkerOutput("refused", faults=[Fault("events.csv", "It is wrong.", "Put it right.")])


def state_of(site, case):
    return site.staff.case(case)["state"]


@pytest.fixture
def case(site):
    """River's official load drop, whose first run is done."""
    case = site.river.submit_drop()
    site.pretend_to_work()
    return case


def test_a_case_from_refusal_to_determination_and_correction(site_on_each_database):
    site = site_on_each_database
    case = site.river.submit_drop()
    assert case["state"] == "submitted"
    assert [queued["id"] for queued in site.staff.get("/queue")] == [case["id"]]
    site.pretend_to_work(refused)
    assert state_of(site, case) == "incomplete"
    assert site.river.latest_run(case)["faults"][0]["place"] == "events.csv"
    site.staff.step(case, "issue", status=409)

    assert site.river.step(case, "resubmit", **DROP)["state"] == "resubmitted"
    site.pretend_to_work()
    assert site.staff.step(case, "review", due_on="2030-01-02")["due_on"] == "2030-01-02"
    site.staff.step(case, "issue")
    assert "being issued" in cause_of(site.river.step(case, "resubmit", status=409, **DROP))
    site.pretend_to_work()
    first_letter = site.river.file(case, "letter.pdf")
    assert state_of(site, case) == "determined"
    assert not site.staff.get("/queue")
    site.river.step(case, "resubmit", status=409, **DROP)
    site.staff.step(case, "review", status=409)
    site.staff.step(case, "issue", status=409)

    site.staff.step(case, "decide", reason="The rate was left out.", charge_rate=1000)
    site.pretend_to_work()
    as_the_submitter_sees_it = site.river.case(case)
    assert [run["number"] for run in as_the_submitter_sees_it["runs"]] == [1, 2, 3]
    assert as_the_submitter_sees_it["decisions"] == []
    site.river.file(case, "result.json", run=4, status=404)

    site.staff.step(case, "issue", status=422)
    site.staff.step(case, "issue", reason="It adds the charge.")
    site.pretend_to_work()
    assert [issued["superseded"] for issued in site.river.case(case)["determinations"]] == [True, False]
    assert site.river.file(case, "letter.pdf", run=3) == first_letter
    assert site.river.file(case, "letter.pdf") != first_letter

    log = site.staff.get("/audit", case=case["id"])
    actions = [(line["who"], line["action"]) for line in log if line["action"] != "downloaded"]
    assert actions[-1] == ("river", "submitted")
    assert actions[:3] == [
        ("staff", "issued the determination"),
        ("staff", "asked to issue"),
        ("staff", "recorded a decision"),
    ]


def test_an_incomplete_result_sends_back_only_the_latest_submission(site):
    incomplete = partial(made_up_output, outcome="incomplete")
    case = site.river.submit_drop()
    site.river.step(case, "resubmit", **DROP)
    first_run = site.workers.claim()
    site.workers.finish(first_run, incomplete(first_run.task))
    assert state_of(site, case) == "resubmitted"
    site.pretend_to_work(incomplete)
    assert state_of(site, case) == "incomplete"


def test_staffs_notice_stays_until_the_case_is_resubmitted(site, case):
    site.staff.step(case, "return", reason="Add the permits.")
    assert site.river.case(case)["notice"] == "Add the permits."
    assert site.river.step(case, "resubmit", **DROP)["notice"] == ""


def test_a_step_on_a_stale_version_changes_nothing(site, case):
    site.colleague.step(case, "review")
    site.staff.step(case, "return", status=409, version=1, reason="Too late.")
    assert state_of(site, case) == "under_review"


def test_staff_take_no_steps_on_a_private_case(site):
    case = site.staff.post("/jobs/drop", **DROP)
    assert "not submitted" in cause_of(site.staff.step(case, "review", status=409))


def test_a_draft_is_the_latest_submission_under_the_standing_decisions(site, case):
    other_meter = write("other.csv", "location_id,start,kw")
    site.staff.step(case, "decide", reason="One.", charge_rate=1, net_cone=300, set="a=1")
    site.staff.step(case, "decide", reason="Two.", charge_rate=2, set="b=2", meter=other_meter)
    draft = site.pretend_to_work()[-1]
    assert draft.purpose == "review"
    assert draft.order.options == {"charge_rate": "2", "net_cone": "300"}
    assert draft.order.shared["set"] == ["a=1", "b=2"]
    assert [source.name for source in draft.files["meter"]] == ["other.csv"]
    assert [source.name for source in draft.files["events"]] == ["events.csv"]

    decisions = site.staff.step(case, "withdraw", decision=2, reason="A slip.")["decisions"]
    assert [decision["stands"] for decision in decisions] == [True, False, False]
    assert decisions[1]["supplies"] == {"meter": "other.csv", "charge_rate": "2", "set": ["b=2"]}
    [draft] = site.pretend_to_work()
    assert draft.order.options == {"charge_rate": "1", "net_cone": "300"}
    assert [source.name for source in draft.files["meter"]] == ["meter.csv"]
    site.staff.step(case, "withdraw", status=404, decision=2, reason="Again.")


def test_a_resubmission_is_run_under_the_decisions_before_it_is_issued(site, case):
    site.staff.step(case, "decide", reason="The rate.", charge_rate=10)
    site.river.step(case, "resubmit", **DROP)
    site.pretend_to_work()
    assert "not been run under the decisions" in cause_of(site.staff.step(case, "issue", status=409))
    site.staff.step(case, "rerun")
    site.pretend_to_work()
    site.staff.step(case, "issue")


def test_an_issued_letter_is_dated_the_day_of_issue_and_alone_gets_the_key(site, case, monkeypatch):
    monkeypatch.setattr("loadrules.service.steps.today", lambda: date(2027, 2, 1))
    site.workers.signing_key = "the key"
    site.staff.step(case, "decide", reason="A date.", date="2020-01-01")
    [draft] = site.pretend_to_work()
    site.staff.step(case, "issue")
    [issued] = site.pretend_to_work()
    assert (draft.order.shared["date"], draft.signing_key) == ("2020-01-01", None)
    assert (issued.order.shared["date"], issued.signing_key) == ("2027-02-01", "the key")


def test_a_cancelled_issue_can_be_tried_again(site, case):
    site.staff.step(case, "issue")
    site.river.post(f"/cases/{case['id']}/cancel", status=409)  # it cannot see staff's run
    site.staff.post(f"/cases/{case['id']}/cancel")
    site.staff.step(case, "issue")
    site.pretend_to_work()
    assert [issued["run"] for issued in site.river.case(case)["determinations"]] == [3]


def test_an_entry_is_checked_and_says_who_made_it_and_why(site):
    case = site.river.submit_large_load(RIVER)
    site.staff.step(case, "decide", status=422, **DISCOUNT)  # a discount needs its share
    site.staff.step(case, "decide", status=422, section="opinions", reason="No such section.")
    site.staff.step(case, "decide", **DISCOUNT, **{"entry.keep_share": 0.9})
    [entry] = site.pretend_to_work()[-1].order.entries
    assert entry.section == "decisions"
    assert entry.fields == {"action": "discount", "keep_share": "0.9", "by": "staff", "reason": "Doubts."}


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
    ids=lambda extra: next(iter(extra)),
)
def test_a_submitter_supplies_no_rules_or_assumptions_for_a_determination(site, extra):
    site.river.submit_large_load(RIVER, status=403, **extra)
    assert not site.river.get("/cases")
    case = site.river.submit_large_load(RIVER)
    site.river.step(case, "resubmit", status=403, submissions=RIVER, **extra)
    site.river.post("/jobs/large-load-review", submissions=RIVER, **extra)  # but it may for a private run


def test_an_internal_option_is_not_a_field(site):
    assert "not a field" in cause_of(site.river.submit_drop(status=422, original="{}"))


def test_only_staff_file_for_another_organization(site):
    site.river.submit_drop(status=403, organization="Ridge")
    site.staff.submit_drop(status=422, organization="Nobody")
    site.staff.post("/jobs/drop", status=422, organization="Ridge", **DROP)  # not official
    case = site.staff.submit_drop(organization="ridge")
    assert site.ridge.case(case)["organization"] == "Ridge"


def test_the_queue_is_soonest_due_first_and_the_list_newest_first(site):
    first, second, third = (site.river.submit_drop() for _ in range(3))
    site.staff.step(second, "review", due_on="2020-01-01")
    site.staff.step(third, "review", due_on="2020-01-02")

    def ids(path, **query):
        return [case["id"] for case in site.staff.get(path, **query)]

    assert ids("/queue") == [second["id"], third["id"], first["id"]]
    assert ids("/cases") == [third["id"], second["id"], first["id"]]
    assert ids("/cases", offset=2) == [first["id"]]
    assert ids("/cases", state="submitted") == [first["id"]]


def test_a_deadline_comes_from_the_rules():
    assert due_date("drop", filed_on=date(2026, 10, 15)) == date(2026, 11, 14)
    assert due_date("large-load review", filed_on=date(2026, 10, 15)) == date(2026, 10, 31)
