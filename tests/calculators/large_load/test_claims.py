"""What staff are shown of each claim, and what a deficiency notice shows of each cut."""

from datetime import date
from fractions import Fraction

from loadrules.core.frames import records
from tests.calculators.large_load.docket import BY_STAFF, COMMITTED, FIRM, NON_FIRM, SILENT, Review, flat, submission


def test_each_claim_is_listed_with_its_mw_and_the_largest_comes_first():
    justified = SILENT | flat(300) | {"duplicate": {"justification": "The other request was withdrawn."}}
    in_part = COMMITTED | flat(500) | {"firm_capacity_mw": 100}
    review = Review(submission(FIRM, justified, in_part, FIRM | flat(-80)), non_firm_probability=0.5)
    assert [(row["project_id"], row["claim"], row["stated"], row["at_stake_mw"]) for row in review.rows("claims")] == [
        ("P1", "stage", "ESO", 850),
        ("P3", "no_duplicate", "Not requested elsewhere", 100 + 400 / 2),
        ("P2", "justification", "The other request was withdrawn.", 150),
        ("P3", "commitments", "Supply and financial", 100),
    ]


def test_a_claim_to_be_substantiated_shows_what_accepting_it_would_add():
    claim = FIRM | flat(1000, year=2028) | {"online_date": "2028-07-01", "substantiated": True}
    review = Review(submission(claim), preset="pjm_2026")
    assert review.column("claims", "at_stake_mw", claim="substantiation") == [1000 - Fraction(700, 36)]


def test_an_early_online_date_shows_the_mw_of_its_head_start():
    review = Review(submission(FIRM | flat(360) | {"online_date": "2030-01-01"}), ramp_months=36)
    assert review.column("claims", "at_stake_mw", claim="online_date") == [190]


def test_a_notice_has_each_step_that_costs_mw_in_the_year_in_which_it_costs_most():
    unanswered = NON_FIRM | flat(300) | {"duplicate": {}}
    discount = BY_STAFF | {"project_id": "P1", "action": "discount", "keep_share": 0.9, "year": 2029}
    content = submission(FIRM | {"lse": None}, unanswered, FIRM | flat(-80), COMMITTED)
    notice = Review(content, utilization=0.7, decisions=[discount]).result.exhibits["notice"]
    assert [(row["step"], row["year"], row["cost_mw"], row["place"]) for row in records(notice.costs())] == [
        ("utilization_mw", 2031, 150, "submission1.json, projects[1].schedule"),
        ("staff_mw", 2029, 35, None),
        ("duplicates_mw", 2031, 300, "submission1.json, projects[2].duplicate"),
        ("verification_mw", 2031, 80, "submission1.json, projects[3]"),
        # The totals are 1,190 MW until 2031, and the projects then come to 350 + 140 MW.
        ("admission_mw", 2028, 700, "submission1.json, totals[1]"),
    ]
    assert "large_load.duplicate_removed" in [finding.rule for finding in notice.treatments]
    assert notice.due_on(date(2026, 9, 20)) == date(2026, 10, 4)
