"""The low and high scenarios take the steps of the base case."""

import random
from fractions import Fraction
from itertools import product

import pytest

from tests.calculators.large_load.docket import BY_STAFF, DUPLICATE, FIRM, NON_FIRM, VERIFIED, Review, flat, submission


def total(mw, low=None, high=None, year=2031, zone="AEP"):
    return {"zone": zone, "year": year, "capacity_mw": mw, "demand_mw": mw, "low_mw": low, "high_mw": high}


def zone_mw(review, scenario, year=2031, zone="AEP"):
    [row] = review.rows(f"adjustments_{scenario}", zone=zone, year=year)
    return row["firm_mw"], row["non_firm_mw"]


def test_only_the_scenarios_that_are_given_have_tables():
    assert not {"scenarios", "adjustments_low"} & set(Review(submission()).result.tables)
    tables = Review(submission(FIRM | flat(100), totals=[total(100, low=50)])).result.tables
    assert "adjustments_low" in tables
    assert "adjustments_high" not in tables


def test_each_scenario_takes_duplicates_utilization_and_probability():
    content = submission(FIRM | flat(580), DUPLICATE | flat(420), totals=[total(1000, 500, 1500)])
    review = Review(content, utilization=0.7, non_firm_probability=0.5)
    # In the base case Firm is 580 x 0.7 = 406 MW, and the duplicate is 420 / 3 x 0.7 x 0.5 = 49 MW.
    assert zone_mw(review, "low") == (203, Fraction(49, 2))
    # The half that the high scenario adds to the Firm project is Non-Firm.
    assert zone_mw(review, "high") == (406, Fraction(203, 2) + Fraction(49 * 3, 2))
    [high] = review.rows("scenarios", scenario="high")
    assert (high["requested_mw"], high["duplicates_mw"], high["accepted_mw"]) == (1500, -420, 581)


def test_a_high_scenario_adds_nothing_in_an_auction_year():
    review = Review(submission(FIRM | flat(100, year=2029), totals=[total(100, high=300, year=2029)]))
    assert review.column("adjustments_high", "total_mw") == [100, 300]
    assert review.column("adjustments", "total_mw") == [100]


def test_what_a_high_scenario_adds_later_is_ramped_to_its_end():
    project = FIRM | flat(360, year=2030) | {"online_date": "2020-01-01"}
    totals = [total(360, year=2030), total(360, high=720, year=2035)]
    review = Review(submission(project, totals=totals), ramp_months=36)
    added_mw = review.column("adjustments_high", "non_firm_mw")
    assert added_mw == [0] * 5 + [70, 190, 310, 360]
    assert review.column("adjustments_high", "month_1_mw", year=2035) == [370]


def test_monthly_figures_follow_the_scenario():
    monthly = [{"year": 2031, "month": 1, "demand_mw": 40}, {"year": 2031, "month": 7, "demand_mw": 100}]
    review = Review(submission(FIRM | flat(100) | {"monthly": monthly}, totals=[total(100, 50, 200)]))
    assert review.column("adjustments_low", "month_1_mw") == [20]
    assert review.column("adjustments_high", "month_1_mw") == [80]


def test_a_project_follows_its_own_areas_scenario():
    totals = [total(100, 100, 100) | {"area": "A"}, total(100, 0, 900) | {"area": "B"}]
    review = Review(submission(FIRM | flat(100) | {"area": "A"}, totals=totals))
    assert zone_mw(review, "low") == zone_mw(review, "high") == (100, 0)


def test_totals_below_the_projects_move_them_by_only_their_own_mw():
    review = Review(submission(FIRM | flat(1000), totals=[total(100, 50, 300)]))
    assert zone_mw(review, "low") == (950, 0)
    assert zone_mw(review, "high") == (1000, 200)


def test_a_submitter_with_no_scenarios_is_in_both_at_its_base_figures():
    varied = submission(FIRM | flat(100), totals=[total(100, 60, 150)])
    review = Review(varied, submission(FIRM | flat(200), name="Other", totals=[total(200)]))
    assert zone_mw(review, "low") == (260, 0)
    assert zone_mw(review, "high") == (300, 50)


@pytest.mark.parametrize(
    ("view", "low_base_high"),
    [
        ({"mw": 1100}, [900, 1000, 1100]),
        # The high scenario is outside the band, and would be cut to 950 MW, below the base case.
        ({"mw": 950, "high_mw": 1050}, [900, 1000, 1000]),
        # The low scenario is inside the band, and would stand above the base case.
        ({"mw": 800, "high_mw": 950}, [800, 800, 800]),
    ],
)
def test_scenarios_are_reconciled_and_never_cross_the_base_case(view, low_base_high):
    content = submission(NON_FIRM | flat(1000), totals=[total(1000, 900, 1400)])
    review = Review(content, third_party=[{"zone": "AEP", "year": 2031} | view])
    tables = ("adjustments_low", "adjustments", "adjustments_high")
    assert [review.column(table, "total_mw", year=2031)[0] for table in tables] == low_base_high


def test_a_scenario_that_outlasts_the_base_case_keeps_the_views_of_its_last_year():
    content = submission(NON_FIRM | flat(1000), totals=[total(1000), total(1000, high=1400, year=2033)])
    review = Review(content, rerra_totals=[{"zone": "RTO", "year": 2031, "mw": 1100}])
    assert review.column("adjustments_high", "total_mw") == [1000, 1000, 1100]


def test_scenarios_repeat_no_finding_and_change_no_base_figure():
    views = {"rerra_totals": [{"zone": "AEP", "year": 2031, "mw": 500}], "ramp_months": 36}
    plain = Review(submission(NON_FIRM | flat(1000), totals=[total(1000)]), **views)
    varied = Review(submission(NON_FIRM | flat(1000), totals=[total(1000, 900, 1400)]), **views)
    assert list(varied.context.findings) == list(plain.context.findings)
    assert varied.rows("adjustments") == plain.rows("adjustments")


def test_admitted_totals_follow_the_scenario_within_staffs_figure():
    content = submission(FIRM | flat(100), totals=[total(500, 250, 1000)])
    review = Review(content, decisions=[BY_STAFF | {"action": "admit", "mw": 600}])
    assert zone_mw(review, "low") == (100, 150)
    assert zone_mw(review, "high") == (100, 100 + 600)


def test_one_zones_high_scenario_does_not_take_an_admission_from_another():
    content = submission(projects=[], totals=[total(200), total(0, high=600, zone="DOM")])
    review = Review(content, decisions=[BY_STAFF | {"action": "admit", "mw": 200}])
    assert zone_mw(review, "high") == (0, 200)
    assert zone_mw(review, "high", zone="DOM") == (0, 150)


def test_totals_alone_have_scenarios_too():
    content = submission(projects=[], totals=[total(500, 250, 1000)])
    review = Review(content, decisions=[BY_STAFF | {"action": "admit", "keep_share": 0.5}])
    assert zone_mw(review, "high") == (0, 500)
    assert not Review(content).rows("adjustments")


def test_one_submitters_letter_stops_before_reconciliation():
    content = submission(NON_FIRM | flat(1000), totals=[total(1000, 900)])
    review = Review(content, attested_factors=[{"zone": "AEP", "year": 2031, "factor": "1/2"}])
    assert review.column("scenarios", "preliminary_mw") == [900]
    assert "accepted_mw" not in review.result.tables["scenarios"]
    assert "adjustments_low" not in review.result.tables


def test_the_base_case_lies_between_the_scenarios_on_random_submissions():
    generator = random.Random(0)

    def random_submission(zone):
        projects = []
        for area in generator.sample(["A", "B", None], 2):
            mw = generator.choice([-60, 80, 300])
            kind = generator.choice([FIRM, NON_FIRM, FIRM | {"firm_capacity_mw": 100}])
            projects.append(kind | flat(mw, 2 * mw, generator.randint(2028, 2032)) | {"zone": zone, "area": area})
        totals = []
        for area, year in product("AB", (2029, 2033)):
            low, mw, high = sorted(generator.choices([0, 50, 300, 900], k=3))
            totals.append(total(mw, low, high, year, zone) | {"area": area})
        return submission(*projects, name=zone, totals=totals)

    zones = ["AEP", "APS", "ATSI", "BGE", "COMED", "DOM", "DPL", "PECO", "PL", "PS"]
    review = Review(
        *map(random_submission, zones),
        preset="pjm_2026",
        verification=[VERIFIED | {"submitter": zone} for zone in zones],
        decisions=[BY_STAFF | {"submitter": zone, "action": "admit", "mw": 250} for zone in zones],
        third_party=[{"zone": "RTO", "year": 2033, "mw": 1500}],
    )
    for base in review.rows("adjustments"):
        low_mw, high_mw = (sum(zone_mw(review, case, base["year"], base["zone"])) for case in ("low", "high"))
        assert low_mw <= base["total_mw"] <= high_mw
