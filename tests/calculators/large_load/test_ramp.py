"""The online date, the industry's ramp phase by phase, and the claim that lifts it."""

import random
from fractions import Fraction

import pytest

from tests.calculators.large_load.docket import FIRM, NON_FIRM, VERIFIED, Review, flat, submission


def phased(online_date, mw_by_year, project=FIRM):
    schedule = [{"year": year, "capacity_mw": mw, "demand_mw": mw} for year, mw in mw_by_year.items()]
    return project | {"online_date": online_date, "schedule": schedule}


def test_an_expansion_ramps_from_january_of_its_year():
    review = Review(submission(phased("2024-01-01", {2027: 70, 2029: 770})), ramp_months=36)
    assert review.accepted() == [70, 70, *(70 + Fraction(700 * months, 36) for months in (7, 19, 31)), 770]
    assert review.column("adjustments", "month_12_mw", year=2029) == [70 + Fraction(700 * 12, 36)]


def test_a_distant_expansion_does_not_speed_the_first_ramp():
    review = Review(submission(phased("2028-01-01", {2028: 252, 2040: 2520})), ramp_months=36)
    assert review.accepted()[:4] == [49, 133, 217, 252]  # 7 MW a month


def test_a_decrease_takes_effect_at_once_and_what_comes_back_ramps_again():
    review = Review(submission(phased("2020-01-01", {2028: 100, 2029: 52, 2030: 100})), ramp_months=24)
    assert review.accepted() == [100, 52, 52 + 2 * 7, 52 + 2 * 19, 100]


def test_the_remainder_of_a_later_phase_ramps_from_that_phase():
    project = phased("2020-01-01", {2028: 100, 2031: 220}) | {"firm_capacity_mw": 100}
    review = Review(submission(project), ramp_months=12)
    assert review.accepted(year=2031) == [100, 70]


def test_monthly_figures_cannot_skip_the_ramp():
    august = {"year": 2031, "month": 8, "demand_mw": 770}
    review = Review(submission(FIRM | flat(70, 1100) | {"monthly": [august]}), ramp_months=36)
    assert review.column("adjustments", "month_8_mw") == [70]


def test_nothing_counts_before_the_online_date_even_with_no_ramp():
    review = Review(submission(phased("2031-07-01", {2028: 700})))
    assert review.accepted() == [0, 0, 0, 700]
    [online_year] = review.rows("adjustments", year=2031)
    assert (online_year["month_6_mw"], online_year["month_7_mw"]) == (0, 700)


def test_a_start_after_the_summer_peak_counts_from_the_next_year():
    review = Review(submission(phased("2028-09-01", {2028: 700})))
    assert review.accepted() == [0, 700]
    assert "nothing counts at the peak of 2028" in review.finding("online_after_peak")


def test_a_claim_lifts_the_industry_figures_only_once_staff_accept_it():
    claim = FIRM | flat(1000, year=2028) | {"online_date": "2028-07-01", "substantiated": True}
    accepts_second = {"by": "Reviewer", "project_id": "P2", "substantiation_accepted": True}
    earlier_checklist = VERIFIED | {"project_id": "P2"}
    review = Review(submission(claim, claim), preset="pjm_2026", verification=[earlier_checklist, accepts_second])
    assert review.accepted(year=2028) == [Fraction(700, 36), 1000]
    assert review.finding("claim_not_accepted").startswith("Example Valley Power/P1")


def rising_schedule(generator):
    years = sorted(generator.sample(range(2028, 2035), generator.randint(1, 4)))
    return dict(zip(years, sorted(generator.sample(range(50, 900), len(years))), strict=True))


def test_each_month_is_the_sum_of_the_phases_ramped_one_by_one():
    generator = random.Random(1)
    starts = [(generator.randint(2025, 2031), generator.randint(1, 12)) for _ in range(20)]
    schedules = [rising_schedule(generator) for _ in starts]
    projects = [phased(f"{year}-{month:02}-15", mw) for (year, month), mw in zip(starts, schedules, strict=True)]

    def expected_mw(year, month):
        total_mw = 0
        for online, mw_by_year in zip(starts, schedules, strict=True):
            before_mw = 0
            for phase_year, mw in mw_by_year.items():
                start_year, start_month = max(online, (phase_year, 1)) if before_mw else online
                steps = (year - start_year) * 12 + month - start_month + 1
                if phase_year <= year:
                    total_mw += (mw - before_mw) * Fraction(min(max(steps, 0), 30), 30)
                before_mw = mw
        return total_mw

    for row in Review(submission(*projects), ramp_months=30).rows("adjustments"):
        assert row["total_mw"] == expected_mw(row["year"], 7)
        for month in range(1, 13):
            assert row[f"month_{month}_mw"] == expected_mw(row["year"], month)


@pytest.mark.slow
def test_a_later_phase_never_changes_an_earlier_year():
    generator = random.Random(2)
    without_phase = []
    with_phase = []
    for _ in range(60):
        mw_by_year = {year: generator.randint(50, 900) for year in generator.sample(range(2028, 2034), 3)}
        online_date = f"{generator.randint(2024, 2033)}-{generator.randint(1, 12):02}-01"
        project = generator.choice([FIRM, NON_FIRM, FIRM | {"firm_capacity_mw": generator.randint(1, 49)}])
        without_phase.append(phased(online_date, mw_by_year, project))
        with_phase.append(phased(online_date, mw_by_year | {2034: generator.randint(0, 9000)}, project))

    def earlier_years(projects):
        review = Review(submission(*projects), preset="pjm_2026")
        return [row for table in ("projects", "adjustments") for row in review.rows(table) if row["year"] < 2034]

    assert earlier_years(with_phase) == earlier_years(without_phase)
