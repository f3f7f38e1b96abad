"""The customer's contribution behind a Construction Commitment: Manual 19, Attachment B, footnote 3."""

import pytest

from tests.calculators.large_load.docket import FIRM, Review, flat, submission

CC = FIRM | flat(300, year=2029) | {"stage": "cc", "duplicate": {"answer": "no"}}
SHOWN = {"status": "Capital project plan", "contribution_made": "yes", "contribution_usd": "$2,500,000"}


def test_a_cc_with_its_contribution_is_firm_and_staff_see_the_amount():
    review = Review(submission(CC | {"construction": SHOWN}))
    assert review.accepted(year=2029) == [300]
    assert review.column("claims", "stated", claim="stage") == ["CC, with a contribution of $2,500,000.00"]
    assert not review.findings("cc_not_shown")


def test_a_cc_that_says_nothing_of_it_is_firm_with_a_warning():
    review = Review(submission(CC))
    assert review.accepted(year=2029) == [300]
    assert "300.000 MW rest on its stage alone" in review.finding("cc_not_shown")


@pytest.mark.parametrize(
    "answer",
    [{"contribution_made": "no"}, {"contribution_made": "None"}, {"contribution_usd": 0}, {"status": "not planned"}],
)
def test_a_cc_that_its_own_answers_rule_out_is_a_gap_and_non_firm(answer):
    review = Review(submission(CC | {"construction": SHOWN | answer}))
    assert review.outcome == "incomplete"
    assert review.accepted(year=2029) == [0]


def test_staff_may_find_that_there_was_no_contribution():
    checklist = {"project_id": "P1", "by": "Reviewer", "contribution_confirmed": "no"}
    review = Review(submission(CC | {"construction": SHOWN}), verification=[checklist])
    assert review.outcome == "adjusted"
    assert review.column("projects", "category", year=2029) == ["non_firm"]
