"""From requested to accepted MW, by year, by month and by hour."""

from fractions import Fraction

from loadrules.calculators.large_load.stated_months import monthly_demand
from loadrules.calculators.large_load.submission import Project
from loadrules.core.models import validate
from tests.calculators.large_load.docket import FIRM, NON_FIRM, Review, flat, submission


def months(row, numbers):
    return [row[f"month_{number}_mw"] for number in numbers]


def test_a_portion_beyond_the_commitment_is_non_firm():
    review = Review(submission(FIRM | {"firm_capacity_mw": 600}), non_firm_probability=0.5)
    assert review.accepted(year=2028) == [350, 0]
    assert review.accepted(year=2031) == [510, 170]  # 60% of 850 MW, and half of the other 40%


def test_the_ramp_regions_and_constraints():
    project = FIRM | flat(360, year=2028) | {"online_date": "2028-02-01"}
    review = Review(
        submission(project, project | {"substantiated": True}),
        ramp_months=12,
        verification=[{"by": "Reviewer", "substantiation_accepted": True}],
        regions=[{"zone": "AEP", "ramp_months": 36}],
        firm_constraints=[{"year": 2030, "keep_share": 0.5, "reason": "Transformers."}],
        rerra_totals=[{"zone": "AEP", "year": 2031, "mw": 1}],
    )
    # The region's ramp adds 10 MW a month from February 2028.
    assert review.accepted(project_id="P1") == [60, 180, 150, 360]
    assert review.accepted(project_id="P2") == [360, 360, 180, 360]
    [first_year] = review.rows("adjustments", year=2028)
    assert months(first_year, [1, 7, 12]) == [0, 420, 470]


def test_the_years_run_on_until_the_ramp_and_the_auctions_end():
    review = Review(submission(FIRM | flat(700, 1000, 2028), NON_FIRM | flat(70, 100, 2028)), preset="pjm_2026")
    # From June 2027, July 2028 is the 14th month of 36.
    assert review.column("adjustments", "total_mw") == [Fraction(700 * 14, 36), Fraction(700 * 26, 36), 735]


def test_reconciliation_is_over_all_submissions_together():
    review = Review(
        submission(FIRM | flat(500), NON_FIRM | flat(300)),
        submission(NON_FIRM | flat(100), name="Other"),
        third_party=[{"zone": "AEP", "year": 2031, "mw": 600}],
    )
    assert review.accepted() == [500, 75, 25]


def test_an_attested_factor_stands_for_the_other_submissions():
    attested = [{"zone": "AEP", "year": 2031, "factor": "1/4"}]
    review = Review(submission(NON_FIRM | flat(100)), attested_factors=attested)
    assert review.accepted() == [25]
    assert "(AEP 2031: 0.25)" in review.result.exhibits["attested"][0]
    assert "public" not in review.result.exhibits


def test_a_month_holds_until_the_next_and_january_starts_from_the_last_earlier_figure():
    content = {
        "schedule": [{"year": 2029, "demand_mw": 10}, {"year": 2030, "demand_mw": 30}],
        "monthly": [{"year": 2030, "month": 3, "demand_mw": 20}, {"year": 2031, "month": 12, "demand_mw": 40}],
    }
    demand_mw = [mw for _year, _month, mw in monthly_demand(validate(Project, content, "a project"))]
    assert demand_mw == [10] * 2 + [20] * 21 + [40]


def test_months_and_shapes_pass_through():
    shaped = FIRM | flat(100) | {"hourly_shape": [0.5] * 12 + [1] * 12}
    stated_months = [{"year": 2031, "month": 3, "demand_mw": 50}, {"year": 2031, "month": 6, "demand_mw": 200}]
    monthly = FIRM | flat(200) | {"monthly": stated_months}
    [row] = Review(submission(shaped, monthly), utilization=0.5).rows("adjustments")
    # Utilization halves both projects, to 50 and 100 MW.
    assert months(row, [1, 4, 7]) == [50, 75, 150]
    assert row["he_1_mw"] == 125
    assert row["he_24_mw"] == 150


def test_months_after_a_late_start_follow_the_ramp():
    late = FIRM | flat(360, year=2028) | {"online_date": "2028-09-01"}
    [first_year] = Review(submission(late), ramp_months=12).rows("adjustments", year=2028)
    assert months(first_year, range(8, 13)) == [0, 30, 60, 90, 120]


def test_no_month_passes_capacity():
    review = Review(submission(FIRM | flat(100) | {"monthly": [{"year": 2031, "month": 10, "demand_mw": 5000}]}))
    assert review.column("adjustments", "month_10_mw") == [100]
    assert review.findings("month_disagrees")
