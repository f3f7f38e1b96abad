"""The review as a whole: worked figures, outcomes, and what holds for any input."""

from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadrules.calculators.large_load.amounts import CHANGES
from loadrules.calculators.large_load.outcomes import headline
from loadrules.formats.output import csv_bytes
from tests.calculators.large_load.docket import (
    ASSUMPTIONS,
    BY_STAFF,
    COMMITTED,
    DUPLICATE,
    FIRM,
    NON_FIRM,
    SILENT,
    SUBMISSION,
    VERIFIED,
    Review,
    flat,
    rulebook,
    submission,
)


def test_the_worked_case():
    review = Review(SUBMISSION, **ASSUMPTIONS)
    assert review.column("projects", "category", year=2031) == ["firm", "firm", "non_firm", "non_firm"]
    assert review.column("projects", "duplicate", year=2031) == ["none", "none", "discounted", "removed"]
    assert review.accepted(year=2028) == [350, 140, 0, 0]
    assert review.accepted(year=2031) == [700, 140, 40, 0]
    assert review.column("adjustments", "total_mw") == [490, 490, 560, 880]
    assert review.outcome == "adjusted"
    for rule in ("no_hourly_data", "short_horizon", "no_independent_analysis", "no_methodology"):
        assert review.findings(rule)

    # P3 keeps a third of 420 MW, and half of that. The target of 880 MW then leaves it 40 MW beside 840 MW of Firm.
    [duplicate] = review.rows("project_summary", project_id="P3")
    changes = {name: duplicate[name] for name in CHANGES if duplicate[name]}
    assert changes == {"duplicates_mw": -280, "probability_mw": -70, "reconciliation_mw": -30}


def test_the_2026_practice_gives_1260_mw():
    firm = FIRM | {"schedule": [{"year": 2031, "capacity_mw": 1000}]}
    non_firm = NON_FIRM | {"schedule": [{"year": 2031, "capacity_mw": 1600}]}
    capacity_stands_in = rulebook().setting({"capacity_stands_in": "true"})
    review = Review(submission(firm, non_firm), book=capacity_stands_in, preset="pjm_2026")
    assert review.column("adjustments", "total_mw") == [1260]


def test_without_assumptions_no_industry_figure_is_applied_and_no_auction_year_assumed():
    review = Review(submission(FIRM, NON_FIRM), last_rpm_year=None)
    assert review.accepted(year=2031) == [850, 0]
    assert review.findings("no_auction_year")
    assert Review(submission(FIRM), last_rpm_year=None).outcome == "accepted"


@pytest.mark.parametrize(
    ("outcome", "year", "sentence"),
    [
        ("accepted", 2031, "The request is accepted in full: 850.000 MW for 2031."),
        ("adjusted", 2031, "The request is adjusted: 850.000 MW of the 1,130.000 MW requested for 2031 is accepted."),
        ("rejected", 2031, "The request is rejected, and nothing enters the forecast."),
        (
            "incomplete",
            2031,
            "The submission is incomplete, with 2 gaps; "
            "provisionally, 850.000 MW of the 1,130.000 MW requested for 2031 would be accepted.",
        ),
        ("incomplete", None, "The submission is incomplete, with 2 gaps."),
    ],
)
def test_the_headline_of_one_submission(outcome, year, sentence):
    figures = {"gaps": 2, "requested_mw": Fraction(1130), "accepted_mw": Fraction(850)}
    assert headline(pd.DataFrame([{"outcome": outcome, "year": year, "beyond_year": None} | figures])) == sentence


def test_several_submissions_take_the_gravest_outcome():
    review = Review(submission(FIRM, name="A"), submission(FIRM | {"lse": None}, name="B"), submission(FIRM, name="C"))
    assert review.column("submissions", "outcome") == ["accepted", "incomplete", "accepted"]
    assert review.outcome == "incomplete"
    assert review.result.adverse
    assert review.result.headline == "Of 3 submissions: 2 accepted, 1 incomplete."


def test_a_submission_is_shown_in_the_last_year_of_its_largest_request():
    schedule = [{"year": year, "capacity_mw": 300, "demand_mw": mw} for year, mw in {2028: 300, 2031: 100}.items()]
    review = Review(submission(FIRM | {"schedule": schedule}))
    assert review.column("submissions", "year") == [2030]
    assert review.column("project_summary", "year") == [2030]


def test_rejecting_every_project_rejects_the_submission():
    review = Review(submission(FIRM), decisions=[BY_STAFF | {"action": "reject", "project_id": "P1"}])
    assert review.outcome == "rejected"


def test_the_latest_submission_chooses_the_revision():
    review = Review(submission(FIRM, name="Early", submitted_on="2026-06-01"), submission(FIRM, name="Late"))
    assert review.result.revision == 39
    assert review.finding("other_revision").startswith("Early Revision 38 was in force")


def test_past_accuracy_is_reported_and_changes_nothing():
    past = {"submitter": "Example Valley Power", "zone": "AEP", "year": 2025, "submitted_mw": 400, "actual_mw": 300}
    review = Review(submission(FIRM), past_submissions=[past])
    assert review.column("accuracy", "realized_share") == [Fraction(3, 4)]
    assert review.finding("past_error").startswith("Example Valley Power/AEP/2025")
    assert review.outcome == "accepted"


@st.composite
def any_project(draw):
    sign = draw(st.sampled_from([1, 1, 1, -1]))
    mw_by_year = draw(st.dictionaries(st.integers(2028, 2032), st.integers(1, 900), min_size=1))
    return draw(st.sampled_from([FIRM, COMMITTED, DUPLICATE, SILENT, NON_FIRM])) | {
        "zone": draw(st.sampled_from(["AEP", "DOM"])),
        "firm_capacity_mw": draw(st.none() | st.integers(0, 900)),
        "schedule": [
            {"year": year, "demand_mw": sign * mw, "capacity_mw": sign * (mw + 77)} for year, mw in mw_by_year.items()
        ],
    }


def reconciled_to(target_mw, submissions):
    return Review(
        *submissions,
        preset="pjm_2026",
        verification=[VERIFIED | {"submitter": "A"}],
        rerra_totals=[{"zone": zone, "year": 2031, "mw": target_mw} for zone in ("AEP", "DOM")],
    )


some_projects = st.lists(any_project(), min_size=1, max_size=6)


def test_what_always_holds_for_a_mix_of_projects():
    in_part = FIRM | {"firm_capacity_mw": 600}
    closure = FIRM | flat(-80) | {"zone": "DOM"}
    assert_what_always_holds([in_part, closure, DUPLICATE], [COMMITTED, SILENT, NON_FIRM], target_mw=700)


@pytest.mark.slow
@settings(max_examples=10)
@given(some_projects, some_projects, st.integers(0, 1500))
def test_what_always_holds_for_any_projects(projects_of_a, projects_of_b, target_mw):
    assert_what_always_holds(projects_of_a, projects_of_b, target_mw)


def assert_what_always_holds(projects_of_a, projects_of_b, target_mw):
    submissions = [submission(*projects_of_a, name="A"), submission(*projects_of_b, name="B")]
    review = reconciled_to(target_mw, submissions)
    tables = review.result.tables

    # What is accepted lies between nothing and the request.
    for row in review.rows("projects"):
        assert min(0, row["requested_mw"]) <= row["accepted_mw"] <= max(0, row["requested_mw"])

    # The tables add up, exactly.
    for row in review.rows("waterfall"):
        assert row["requested_mw"] + sum(row[name] for name in CHANGES) == row["accepted_mw"]
    assert tables["waterfall"]["accepted_mw"].sum() == sum(review.accepted())
    assert tables["adjustments"]["total_mw"].sum() == sum(review.accepted())

    # Reconciliation never cuts Firm.
    assert review.accepted(category="firm") == reconciled_to(10**6, submissions).accepted(category="firm")

    # The order of the files and of their projects does not matter.
    backward = [content | {"projects": content["projects"][::-1]} for content in submissions[::-1]]
    backward_tables = reconciled_to(target_mw, backward).result.tables
    for name in ("projects", "adjustments"):
        assert csv_bytes(backward_tables[name]) == csv_bytes(tables[name])
