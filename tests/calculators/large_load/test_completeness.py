"""Gaps in a submission, from the shipped checks and from a user's own."""

import pytest
import yaml

from loadrules.engine.audit import audit
from loadrules.engine.pack_format import write_pack
from tests.calculators.large_load.docket import FIRM, SUBMISSION, Review, flat, rulebook, submission
from tests.support import write


def test_every_gap_is_listed_at_once_and_the_figures_are_provisional():
    bare = {
        "zone": "AEP",
        "online_date": "2027-06-01",
        "stage": "other",
        "financial_commitment": True,
        "supply_commitment": True,
        "duplicate": {"answer": "no"},
    }
    review = Review(submission(bare | flat(100), states=["OH", "West Virginia"]))
    missing = {finding.message.split()[0] for finding in review.findings("missing_field")}
    # A field that the rules require of every project belongs in this set.
    assert missing == {
        *("owner", "location", "lse", "load_type", "configuration", "site_control", "permitting"),
        *("stage_details", "minimum_demand_pct", "term_years", "exit_fee"),
    }
    assert "/WV" in review.finding("no_rerra_review")
    assert review.outcome == "incomplete"
    assert review.accepted() == [100]


def test_even_an_empty_submission_is_reviewed():
    assert Review({"forecast_year": 2027}).outcome == "incomplete"


def test_a_placeholder_is_a_gap():
    assert "owner is missing" in Review(submission(FIRM | {"owner": "TBD"})).finding("missing_field")


def test_state_law_excuses_only_the_fields_withheld_under_it():
    withheld = FIRM | {"owner": None, "withheld": ["owner"], "withheld_under": "A state statute"}
    review = Review(
        submission(withheld, name="A"),
        submission(withheld | {"withheld_under": None}, name="B"),
        submission(withheld | {"lse": ""}, name="C"),
    )
    assert review.column("submissions", "outcome") == ["accepted", "incomplete", "incomplete"]
    assert [finding.message for finding in review.findings("missing_field")] == [
        "owner is missing, at submission2.json, projects[1].owner.",
        "lse is missing, at submission3.json, projects[1].lse.",
    ]


RERRA = SUBMISSION["rerra"][0]
RERRA_GAPS = {
    "no_rerra_date": {"provided_on": None},
    "late_rerra_review": {"provided_on": "2026-09-05"},
    "no_rerra_meeting_answer": {"meeting_held": None},
    "rerra_unverified": {"verified": False},
    "no_rerra_feedback": {"feedback": None},
    "one_perspective": {"submitter_response": None},
}


@pytest.mark.parametrize(("revision", "outcome"), [(39, "incomplete"), (38, "accepted")])
def test_a_rerra_gap_is_a_gap_under_39_and_advisory_under_38(revision, outcome):
    # Each submitter is named after the one check that it fails.
    submissions = [
        submission(FIRM, name=f"Fails {rule}", rerra=[RERRA | change]) for rule, change in RERRA_GAPS.items()
    ]
    review = Review(*submissions, revision=revision)
    assert set(review.column("submissions", "outcome")) == {outcome}
    for rule in RERRA_GAPS:
        assert [finding.subject for finding in review.findings(rule)] == [f"Fails {rule}/OH"]


def test_totals_are_set_beside_the_sums_of_the_projects():
    totals = [
        {"zone": "AEP", "year": 2027, "capacity_mw": 0, "demand_mw": 0},
        {"zone": "AEP", "year": 2031, "capacity_mw": 1000, "demand_mw": 860, "low_mw": 200, "high_mw": 900},
        {"zone": "AEP", "year": 2040, "capacity_mw": 1000, "demand_mw": 850},
    ]
    review = Review(submission(FIRM, totals=totals))
    assert review.column("totals", "projects_demand_mw") == [0, 850, 850]
    assert review.column("totals", "low_mw") == [None, 200, None]
    assert review.column("totals", "high_mw") == [None, 900, None]
    assert "860.000" in review.finding("totals_deviate")


def test_a_zone_with_projects_and_no_totals_is_a_gap():
    review = Review(submission(FIRM, FIRM | {"zone": "DOM"}))
    assert review.finding("no_zone_totals").startswith("Example Valley Power/DOM ")
    assert review.outcome == "incomplete"


def with_checks(conditions, severity="adverse"):
    """The shipped rules with an overlay that has a check `our_<subject>` for each subject in `conditions`."""
    checks = {}
    for subject, condition in conditions.items():
        checks[f"our_{subject}"] = {
            "title": "Our own check",
            "each": subject,
            "when": condition,
            "severity": severity,
            "message": "Something is amiss.",
            "cure": "Put it right.",
        }
    overlay = {"area": "large_load", "revisions": [39], "cite": "Our policy", "checks": checks}
    return rulebook().overlaid(write("overlay/large_load.yaml", yaml.safe_dump(overlay)).parent)


LEASED = FIRM | {"site_control": "leased"}


def test_an_adverse_finding_on_any_part_of_a_submission_makes_that_one_incomplete():
    book = with_checks(
        {
            "submitted_project": "is_firm and site_control != 'owned'",
            "submitted_year": "demand_mw > 900",
            "submitted_month": "demand_mw > 900",
            "submission": "submitter_kind != 'edc'",
            "state": "not meeting_held",
            "total": "year > 2031",
            "blank": "field == 'data_center_type'",
        }
    )
    assert audit(book) == []

    review = Review(
        submission(FIRM, name="A"),
        submission(FIRM, LEASED, name="B"),
        submission(FIRM | flat(901), name="C"),
        submission(FIRM | {"monthly": [{"year": 2031, "month": 12, "demand_mw": 901}]}, name="D"),
        submission(FIRM, submitter={"name": "E", "kind": "lse"}),
        submission(FIRM, name="F", rerra=[RERRA | {"meeting_held": False}]),
        submission(FIRM, name="G", totals=[SUBMISSION["totals"][0] | {"year": 2032}]),
        submission(FIRM | {"data_center_type": None}, name="H"),
        book=book,
    )
    assert review.column("submissions", "outcome") == ["accepted"] + ["incomplete"] * 7
    gaps_of_a, *gaps_of_others = review.result.exhibits["gaps"]
    assert gaps_of_a == []
    assert [(gap.rule, gap.subject) for [gap] in gaps_of_others] == [
        ("large_load.our_submitted_project", "B/P2"),
        ("large_load.our_submitted_year", "C/P1/2031"),
        ("large_load.our_submitted_month", "D/P1/2031/12"),
        ("large_load.our_submission", "E"),
        ("large_load.our_state", "F/OH"),
        ("large_load.our_total", "G/AEP/2032"),
        ("large_load.our_blank", "H/P1"),
    ]


def test_a_warning_on_a_submitted_project_is_no_gap():
    review = Review(submission(LEASED), book=with_checks({"submitted_project": "site_control != 'owned'"}, "warning"))
    assert review.findings("our_submitted_project")
    assert review.outcome == "accepted"


OVER_900_MW = {"project": "largest_mw > 900", "month": "month_demand_mw > 900"}
WITH_A_MONTH_OF_901_MW = FIRM | flat(901) | {"monthly": [{"year": 2031, "month": 12, "demand_mw": 901}]}


def test_an_adverse_finding_on_the_reviews_figures_is_a_gap_too():
    review = Review(
        submission(FIRM, name="A"), submission(WITH_A_MONTH_OF_901_MW, name="B"), book=with_checks(OVER_900_MW)
    )
    assert review.column("submissions", "outcome") == ["accepted", "incomplete"]
    gaps_of_a, gaps_of_b = review.result.exhibits["gaps"]
    assert gaps_of_a == []
    assert [gap.rule for gap in gaps_of_b] == ["large_load.our_project", "large_load.our_month"]


def test_a_check_that_is_listed_among_the_exclusions_gives_no_gap():
    book = with_checks({"project": "largest_mw > 800"}).setting({"exclusions": "our_project"})
    review = Review(submission(FIRM), book=book)
    assert review.findings("our_project")
    assert review.outcome == "accepted"


@pytest.mark.parametrize(("has_exclusions", "outcome"), [(True, "incomplete"), (False, "accepted")])
def test_a_stored_letter_keeps_the_gaps_of_its_own_release(has_exclusions, outcome):
    """Release 0.1.0 had no `exclusions`, and took no finding on these two subjects for a gap."""
    entries = dict(with_checks(OVER_900_MW).entries)
    if not has_exclusions:
        del entries["large_load.exclusions"]
    stored = rulebook().unpacked(write_pack(entries), "a letter")
    review = Review(submission(WITH_A_MONTH_OF_901_MW), book=stored)
    assert review.findings("our_project")
    assert review.outcome == outcome


@pytest.mark.parametrize("subject", ["submission", "project"])
def test_a_check_on_a_projects_field_is_refused_on_the_wrong_subject_and_told_the_right_one(subject):
    [fault] = audit(with_checks({subject: "not known(site_control)"}))
    assert f"not known for each {subject}" in fault.cause
    assert "submitted_project" in fault.fix
