"""Gaps in a submission, from the shipped checks and from a user's own."""

from pathlib import Path

import pytest

from loadrules.core.errors import InputError
from loadrules.runner import rulebooks
from tests.calculators.large_load.docket import FIRM, SUBMISSION, Review, flat, submission
from tests.support import write


def test_every_gap_is_listed_at_once_and_the_figures_are_provisional():
    bare = {
        "zone": "AEP",
        "stage": "other",
        "financial_commitment": True,
        "supply_commitment": True,
        "duplicate": {"answer": "no"},
    }
    review = Review(submission(bare | flat(100), states=["OH", "West Virginia"]))
    missing = {finding.message.split()[0] for finding in review.findings("missing_field")}
    # A field that the rules require of every project belongs in this set.
    assert missing == {
        *("owner", "location", "lse", "load_type", "configuration", "site_control", "permitting", "online_date"),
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
    assert Review(submission(withheld)).outcome == "accepted"
    assert Review(submission(withheld | {"withheld_under": None})).outcome == "incomplete"
    assert "lse is missing, at submission1.json, projects[1].lse" in Review(submission(withheld | {"lse": ""})).finding(
        "missing_field"
    )


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"provided_on": None}, "no_rerra_date"),
        ({"provided_on": "2026-09-05"}, "late_rerra_review"),
        ({"meeting_held": None}, "no_rerra_meeting_answer"),
        ({"verified": False}, "rerra_unverified"),
        ({"feedback": None}, "no_rerra_feedback"),
        ({"submitter_response": None}, "one_perspective"),
    ],
)
@pytest.mark.parametrize(("revision", "outcome"), [(39, "incomplete"), (38, "accepted")])
def test_a_rerra_gap_is_a_gap_under_39_and_advisory_under_38(change, rule, revision, outcome):
    review = Review(submission(FIRM, rerra=[SUBMISSION["rerra"][0] | change]), revision=revision)
    assert review.outcome == outcome
    assert len(review.findings(rule)) == 1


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


def with_check(each, when, severity="adverse"):
    """The shipped rules with one more check, loaded and audited as `--rules` does it."""
    overlay = f"""
        area: large_load
        checks:
          our_check:
            title: Our own check
            cite: Our policy
            revisions: [38, 39]
            each: {each}
            when: {when}
            severity: {severity}
            message: Something is amiss.
            cure: Put it right.
        """
    write("overlay/large_load.yaml", overlay)
    return rulebooks.rulebook(Path("overlay"), [], ["manual", "large_load"])


LEASED = FIRM | {"site_control": "leased"}
RERRA = SUBMISSION["rerra"][0]


@pytest.mark.parametrize(
    ("each", "when", "faulty", "subject"),
    [
        ("submitted_project", "is_firm and site_control != 'owned'", submission(FIRM, LEASED), "B/P2"),
        ("submitted_year", "demand_mw > 900", submission(FIRM | flat(901)), "B/P1/2031"),
        (
            "submitted_month",
            "demand_mw > 900",
            submission(FIRM | {"monthly": [{"year": 2031, "month": 3, "demand_mw": 901}]}),
            "B/P1/2031/3",
        ),
        ("submission", "forecast_year != 2027", submission(FIRM, forecast_year=2028), "B"),
        ("state", "not meeting_held", submission(FIRM, rerra=[RERRA | {"meeting_held": False}]), "B/OH"),
        ("total", "year > 2031", submission(FIRM, totals=[SUBMISSION["totals"][0] | {"year": 2032}]), "B/AEP/2032"),
        ("blank", "field == 'data_center_type'", submission(FIRM | {"data_center_type": None}), "B/P1"),
    ],
)
def test_an_adverse_finding_on_any_part_of_a_submission_makes_that_one_incomplete(each, when, faulty, subject):
    faulty = faulty | {"submitter": {"name": "B"}}
    review = Review(submission(FIRM, name="A"), faulty, book=with_check(each, when))
    assert review.column("submissions", "outcome") == ["accepted", "incomplete"]
    gaps_of_a, [gap_of_b] = review.result.exhibits["gaps"]
    assert gaps_of_a == []
    assert gap_of_b.rule == "large_load.our_check"
    assert gap_of_b.subject == subject


def test_a_warning_on_a_submitted_project_is_no_gap():
    review = Review(submission(LEASED), book=with_check("submitted_project", "site_control != 'owned'", "warning"))
    assert review.findings("our_check")
    assert review.outcome == "accepted"


def test_an_adverse_finding_on_how_a_project_was_treated_is_no_gap():
    review = Review(submission(FIRM), book=with_check("project", "largest_mw > 800"))
    assert review.findings("our_check")
    assert review.outcome == "accepted"


@pytest.mark.parametrize("each", ["submission", "project"])
def test_a_check_on_a_projects_field_is_refused_on_the_wrong_subject_and_told_the_right_one(each):
    with pytest.raises(InputError, match=f"not known for each {each}") as refused:
        with_check(each, "not known(site_control)")
    assert "submitted_project" in str(refused.value)
