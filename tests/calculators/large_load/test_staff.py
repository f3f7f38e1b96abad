"""The reviewer's assumptions: whom each entry is about, what it changes, and which are refused."""

from fractions import Fraction

import pytest

from loadrules.calculators.large_load.assumptions import StaffDecision, ratio_text, read_ratio
from loadrules.core.errors import InputError
from loadrules.core.models import validate
from tests.calculators.large_load.docket import BY_STAFF, FIRM, NON_FIRM, VERIFIED, Review, flat, submission

REJECT = BY_STAFF | {"action": "reject"}
DISCOUNT = BY_STAFF | {"action": "discount", "keep_share": 0.8}
OVERRIDE = BY_STAFF | {"action": "override", "project_id": "P1"}


def test_a_decision_on_the_whole_submission_settles_its_gaps():
    with_gap = submission(FIRM | flat(100) | {"lse": None}, FIRM | flat(100))
    discounted = Review(with_gap, decisions=[DISCOUNT, OVERRIDE | {"project_id": "P2", "mw": 60}])
    assert discounted.outcome == "adjusted"
    assert discounted.accepted() == [80, 48]

    rejected = Review(with_gap, decisions=[REJECT])
    assert rejected.outcome == "rejected"
    assert rejected.accepted() == [0, 0]

    assert Review(with_gap, decisions=[DISCOUNT | {"year": 2031}]).outcome == "incomplete"


def test_overrides_respect_a_portion():
    covered_in_part = submission(FIRM | {"firm_capacity_mw": 400} | flat(1000))
    assert Review(covered_in_part, decisions=[OVERRIDE | {"mw": 450}]).accepted() == [400, 50]
    assert Review(covered_in_part, decisions=[OVERRIDE | {"category": "firm"}]).accepted() == [1000]


def test_discounts_multiply_and_one_years_override_wins_over_every_years():
    decisions = [
        OVERRIDE | {"mw": 200, "year": 2029},
        OVERRIDE | {"mw": 100},
        DISCOUNT,
        DISCOUNT | {"year": 2031, "keep_share": 0.5},
    ]
    assert Review(submission(FIRM), decisions=decisions).accepted() == [80, 160, 80, 40]


def test_a_constraint_on_a_zone_falls_on_every_submitter_there():
    review = Review(
        submission(FIRM | flat(100), FIRM | flat(100) | {"zone": "DOM"}),
        submission(FIRM | flat(200), name="Other"),
        firm_constraints=[{"zone": "AEP", "keep_share": 0.5, "reason": "Transformers."}],
    )
    assert review.accepted() == [50, 100, 100]


def test_a_regions_figure_comes_before_the_general_one_and_that_before_the_presets():
    review = Review(
        submission(FIRM | flat(100), FIRM | flat(100) | {"zone": "DOM"}),
        preset="pjm_2026",
        utilization=0.9,
        regions=[{"zone": "DOM", "utilization": 0.6}],
    )
    assert review.accepted() == [90, 60]
    assert review.result.exhibits["projects"]["ramp_months"].tolist() == [36, 36]


def test_staffs_answer_on_the_submitters_own_forecast_replaces_the_submitters():
    assert not Review(submission(FIRM), verification=[VERIFIED]).findings("failed_verification")
    doubted = VERIFIED | {"own_forecast_adjusted": False}
    assert Review(submission(FIRM), verification=[doubted]).findings("failed_verification")


def test_an_entry_about_an_absent_submitter_is_reported_and_not_applied():
    review = Review(submission(FIRM), decisions=[REJECT | {"submitter": "Elsewhere Power"}])
    assert "Elsewhere Power" in review.finding("absent_submitter")
    assert review.outcome == "accepted"


@pytest.mark.parametrize(
    ("decision", "description"),
    [
        (REJECT | {"year": 2030}, "Reviewer rejected it for 2030: Because."),
        (DISCOUNT, "Reviewer discounted it to 0.8 of its figure: Because."),
        (OVERRIDE | {"mw": 60}, "Reviewer set it to 60.000 MW: Because."),
        (OVERRIDE | {"category": "Non-Firm"}, "Reviewer set it to non_firm: Because."),
        (
            OVERRIDE | {"action": "allocate", "keep_share": 0.4},
            "Reviewer allocated 0.4 of the duplicative demand to it: Because.",
        ),
    ],
)
def test_a_decision_in_words(decision, description):
    assert validate(StaffDecision, decision, "a decision").description == description


def test_a_factor_of_any_length_is_written_and_read_exactly():
    assert ratio_text(Fraction(4, 7)) == "4/7"
    long_factor = Fraction(10**5000 - 1, 10**5000)
    assert read_ratio(ratio_text(long_factor)) == long_factor


@pytest.mark.parametrize(
    ("assumptions", "refusal"),
    [
        ({"utilization": 70}, "70 is out of range"),
        ({"preset": "pjm_2062"}, "Did you mean pjm_2026?"),
        ({"decisions": [{"action": "reject", "by": "Reviewer"}]}, "It is missing"),
        ({"decisions": [BY_STAFF | {"action": "discount"}]}, "Give keep_share"),
        ({"decisions": [REJECT | {"mw": 1}]}, "Give no figure"),
        ({"decisions": [OVERRIDE | {"mw": 1, "category": "firm"}]}, "Give mw or category"),
        ({"decisions": [BY_STAFF | {"action": "override", "mw": 1}]}, "Give project_id"),
        ({"decisions": [OVERRIDE | {"category": "firm", "year": 2030}]}, "Remove year"),
        ({"decisions": [REJECT | {"project_id": "P9"}]}, "There is no project 'P9'"),
        ({"decisions": [REJECT | {"year": 2027}]}, "No schedule reaches 2027"),
        ({"decisions": [OVERRIDE | {"mw": -1}]}, "differ in sign"),
        ({"decisions": [REJECT, REJECT]}, "An earlier entry is about the same thing"),
        ({"rerra_totals": [{"zone": "AEP", "year": 2031, "mw": 1}] * 2}, "is also at"),
        ({"third_party": [{"zone": "AEP", "year": 2031, "mw": 1, "low_mw": 2}]}, "not between low_mw and high_mw"),
    ],
)
def test_bad_assumptions_are_refused(assumptions, refusal):
    with pytest.raises(InputError) as refused:
        Review(submission(FIRM), **assumptions)
    assert refusal in str(refused.value)


def test_an_entry_that_could_be_about_two_submitters_is_refused():
    with pytest.raises(InputError, match="Name the submitter"):
        Review(submission(FIRM), submission(FIRM, name="Other"), decisions=[REJECT | {"project_id": "P1"}])


def test_a_projects_probability_wins_over_its_submitters_which_wins_over_the_zones():
    def probability(share, **about):
        return BY_STAFF | {"action": "set_probability", "non_firm_probability": share} | about

    site = NON_FIRM | flat(100)
    review = Review(
        submission(site, site, FIRM | flat(100), name="First"),
        submission(site, name="Second"),
        non_firm_probability=0.9,
        regions=[{"zone": "AEP", "non_firm_probability": 0.5}],
        decisions=[probability(0.8, submitter="First", project_id="P2"), probability(0, submitter="First")],
    )
    assert review.accepted(year=2031) == [0, 80, 100, 50]


def test_a_probability_does_not_settle_an_incomplete_submission():
    decision = BY_STAFF | {"action": "set_probability", "non_firm_probability": 0.3}
    assert Review(submission(NON_FIRM | {"lse": None}), decisions=[decision]).outcome == "incomplete"


def test_an_override_of_the_category_does_not_settle_an_incomplete_submission():
    decision = BY_STAFF | {"action": "override", "category": "non_firm"}
    assert Review(submission(NON_FIRM | {"lse": None}), decisions=[decision]).outcome == "incomplete"
