"""Totals that go beyond the listed projects, and the areas of a zone."""

from fractions import Fraction

import pytest

from loadrules.core.errors import InputError
from loadrules.core.frames import records
from tests.calculators.large_load.docket import BY_STAFF, FIRM, NON_FIRM, SILENT, VERIFIED, Review, flat, submission


def total(year, mw, capacity=None, zone="AEP", **fields):
    return {"zone": zone, "year": year, "capacity_mw": capacity or mw, "demand_mw": mw} | fields


def admit(**fields):
    return BY_STAFF | {"action": "admit"} | fields


def trend(name=None, **changes):
    """One Firm project of 140 MW from 2030, and totals that reach 1,400 MW in 2040."""
    fields = {"totals": [total(2030, 140, 200), total(2040, 1400, 2000)], "totals_explanation": "Industry trend"}
    return submission(FIRM | flat(140, 200, 2030), name=name, **fields | changes)


def zone_mw(review, year, zone="AEP"):
    [row] = review.rows("adjustments", zone=zone, year=year)
    return row["firm_mw"], row["non_firm_mw"]


def test_explained_totals_are_shown_apart_and_the_request_is_not_accepted_in_full():
    review = Review(trend())
    assert review.outcome == "adjusted"
    assert review.result.headline == (
        "The listed projects are accepted as requested: 140.000 MW for 2030. "
        "Its totals for 2040 go 1,260.000 MW beyond its listed projects, and none of that is accepted."
    )
    assert review.column("beyond_projects", "beyond_mw") == [0] * 10 + [1260]
    assert review.column("adjustments", "total_mw") == [140]
    assert "1,260.000 MW more" in review.finding("beyond_not_admitted")


@pytest.mark.parametrize("explanation", [None, "TBD"])
def test_unexplained_totals_are_shown_and_leave_the_outcome_alone(explanation):
    review = Review(trend(totals_explanation=explanation))
    assert review.outcome == "accepted"
    assert "in full" not in review.result.headline
    assert review.findings("beyond_unexplained")


def test_staff_can_admit_all_of_the_totals_and_no_more():
    review = Review(trend(), decisions=[admit(mw=5000)])
    assert review.outcome == "accepted"
    assert zone_mw(review, 2039) == (140, 0)
    assert zone_mw(review, 2040) == (140, 1260)
    assert review.column("totals", "accepted_mw") == [140, 1400]
    assert set(review.accepted()) == {140}


def test_admitted_totals_take_the_steps_of_non_firm_demand():
    totals = [total(2029, 1000), total(2030, 1140)]
    discount = BY_STAFF | {"action": "discount", "keep_share": 0.5, "year": 2030}
    review = Review(
        trend(totals=totals), utilization=0.7, non_firm_probability=0.4, decisions=[admit(mw=800), discount]
    )
    assert zone_mw(review, 2029) == (0, 0)
    # The totals go 1,000 MW beyond the project in demand, and 940 MW in capacity.
    assert zone_mw(review, 2030) == (70, 800 * Fraction("0.7") * Fraction("0.94") * Fraction("0.4") / 2)


def test_admitted_totals_are_reconciled_pro_rata_with_a_rivals_non_firm_project():
    rival = submission(NON_FIRM | flat(740, year=2040), name="Rival", totals=[total(2040, 740)])
    views = [{"zone": "AEP", "year": 2040, "mw": 1140}]
    review = Review(trend("Trend"), rival, decisions=[admit(submitter="Trend", keep_share=1)], rerra_totals=views)
    assert zone_mw(review, 2040) == (140, 1000)
    assert review.accepted(submitter="Rival", year=2040) == [370]
    assert review.column("beyond_projects", "accepted_mw", year=2040) == [630]


def test_a_rivals_later_totals_do_not_drop_the_projects_from_those_years():
    rival = submission(FIRM | flat(60), name="Rival", totals=[total(2031, 60), total(2045, 60)])
    review = Review(trend("Trend"), rival, decisions=[admit(submitter="Trend", keep_share=1)])
    assert review.rows("adjustments")[-1]["total_mw"] == 1460


def test_the_results_run_past_the_auctions_for_admitted_totals():
    review = Review(trend(totals=[total(2030, 640)]), last_rpm_year=2032, decisions=[admit(keep_share=1)])
    assert review.column("adjustments", "total_mw") == [140, 140, 140, 640]


def test_a_project_that_is_cut_leaves_no_room_under_the_totals():
    review = Review(submission(FIRM, SILENT, totals=[total(2031, 1130)]), decisions=[admit(keep_share=1)])
    assert zone_mw(review, 2031) == (850, 0)
    assert review.findings("nothing_to_admit")


@pytest.mark.parametrize(
    "blanked",
    [{"zone": None}, {"schedule": []}, {"schedule": [{"year": 2031, "capacity_mw": 400}]}, flat(280, year=None)],
)
def test_blanking_a_removed_project_does_not_pass_its_mw_to_the_totals(blanked):
    content = submission(FIRM, SILENT | blanked, totals=[total(2031, 1130)])
    review = Review(content, decisions=[admit(keep_share=1)])
    assert zone_mw(review, 2031) == (850, 0)
    assert "280.000 MW" in review.finding("beyond_untestable")


def test_a_total_with_no_year_keeps_the_earlier_ones_from_being_admitted():
    review = Review(trend(totals=[total(2030, 1100), total(None, 300)]), decisions=[admit(keep_share=1)])
    assert zone_mw(review, 2030) == (140, 0)


def test_totals_in_a_second_file_do_not_count_the_first_files_projects_again():
    totals = [total(2031, 500)]
    files = [submission(FIRM | flat(500), totals=totals), submission(projects=[], totals=totals)]
    review = Review(*files, decisions=[admit(keep_share=1)])
    assert zone_mw(review, 2031) == (500, 0)
    assert "another file" in review.finding("beyond_untestable")


@pytest.mark.parametrize(("verification", "expected_mw"), [([], (500, 0)), ([VERIFIED], (200, 300))])
def test_a_closure_makes_room_under_the_totals_only_once_it_counts(verification, expected_mw):
    content = submission(FIRM | flat(500), FIRM | flat(-300), totals=[total(2031, 500)])
    assert zone_mw(Review(content, verification=verification, decisions=[admit(keep_share=1)]), 2031) == expected_mw


def test_a_verified_closure_frees_its_capacity_too():
    content = submission(FIRM | flat(140, 200), FIRM | flat(-210, -300), totals=[total(2031, 140, 200)])
    review = Review(content, utilization=0.7, verification=[VERIFIED], decisions=[admit(keep_share=1)])
    assert zone_mw(review, 2031) == (-70, 210)


def test_projects_and_admitted_totals_together_stay_within_the_industrys_utilization():
    content = submission(FIRM | flat(700, 1000), totals=[total(2031, 1100)])
    assert zone_mw(Review(content, utilization=0.7, decisions=[admit(keep_share=1)]), 2031) == (700, 70)


def test_totals_in_a_state_with_no_rerra_record_are_a_gap():
    review = Review(trend(totals=[total(2030, 140), total(2030, 900, zone="COMED")]))
    assert review.outcome == "incomplete"
    assert "The zone is in IL" in review.finding("beyond_without_rerra")


def test_a_notice_names_each_step_that_cuts_admitted_totals():
    content = trend(totals=[total(2029, 600), total(2030, 1140)], states=[])
    notice = Review(content, non_firm_probability=0.25, decisions=[admit(mw=800)]).result.exhibits["notice"]
    assert [(row["step"], row["year"], row["cost_mw"]) for row in records(notice.costs())] == [
        ("admission_mw", 2030, 200),
        ("auction_mw", 2029, 600),
        ("probability_mw", 2030, 600),
    ]


def test_an_admission_does_not_settle_an_incomplete_submission():
    assert Review(trend(states=[]), decisions=[admit(keep_share=1)]).outcome == "incomplete"


def test_a_rejection_takes_the_admitted_totals_too():
    review = Review(trend(), decisions=[admit(keep_share=1), BY_STAFF | {"action": "reject"}])
    assert zone_mw(review, 2040) == (0, 0)


def test_totals_alone_can_be_admitted():
    content = submission(projects=[], totals=[total(2030, 300), total(2032, 500)])
    review = Review(content, decisions=[admit(keep_share=0.5)])
    assert review.column("adjustments", "non_firm_mw") == [150, 150, 250]
    assert review.result.headline.endswith("and 250.000 MW of that would be accepted.")


def test_admitted_totals_alone_in_a_zone_are_not_published():
    content = submission(projects=[], totals=[total(2030, 300)])
    summary = Review(content, decisions=[admit(keep_share=1)]).result.exhibits["public"].summary
    assert summary.named_zones.empty
    assert summary.all_zones["total_mw"].isna().all()


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"zone": "DOM"}, "no totals for its zone"),
        ({"zone": "AEP", "area": "Elsewhere"}, "no totals for its zone"),
        ({"year": 2029}, "no totals for its zone"),
        ({"area": "Ohio"}, "not its zone"),
        ({"project_id": "P1"}, "about none"),
        ({"mw": -5}, "Only added load"),
        ({"keep_share": 1}, "do not fit admit"),
    ],
)
def test_an_admission_that_fits_nothing_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        Review(trend(), decisions=[admit(mw=100) | fields])


# Areas

BY_AREA = [total(2031, 500, area="Ohio"), total(2031, 300, area="I&M"), total(2033, 900, area="ohio")]


def test_areas_are_added_up_by_zone_and_each_holds_until_its_next_year():
    review = Review(submission(FIRM | flat(100) | {"area": "Ohio"}, totals=BY_AREA))
    assert review.column("totals", "total_demand_mw") == [800, 1200]
    assert review.column("areas", "total_demand_mw", area="Ohio") == [500, 500, 900]
    assert review.column("areas", "total_demand_mw", area="I&M") == [300, 300, 300]


def test_each_areas_accepted_mw_add_up_to_the_zones():
    projects = [FIRM | flat(400) | {"area": "O.H.I.O."}, NON_FIRM | flat(100) | {"area": "I&M"}]
    decisions = [admit(mw=60), admit(zone="AEP", area="ohio", keep_share=0.25)]
    review = Review(submission(*projects, totals=BY_AREA), non_firm_probability=0.5, decisions=decisions)
    accepted_mw = {row["area"]: row["accepted_mw"] for row in review.rows("areas", year=2031)}
    assert accepted_mw == {"Ohio": 400 + Fraction(100, 8), "I&M": 50 + 30}
    assert sum(zone_mw(review, 2031)) == sum(accepted_mw.values())


def test_a_project_in_no_area_is_not_counted_again_under_the_totals():
    review = Review(submission(FIRM | flat(400), totals=BY_AREA[:2]), decisions=[admit(keep_share=1)])
    assert zone_mw(review, 2031) == (400, 400)
    assert {row["area"]: row["accepted_mw"] for row in review.rows("areas")} == {"": 400, "Ohio": 250, "I&M": 150}
    assert review.findings("area_unlisted")


def test_a_project_is_in_its_zones_only_area():
    review = Review(submission(FIRM | flat(500), totals=BY_AREA[:1]))
    assert [(row["area"], row["accepted_mw"]) for row in review.rows("areas")] == [("Ohio", 500)]
    assert not review.findings("area_unlisted")


@pytest.mark.parametrize(
    ("row", "cause"), [(total(2031, 800), "It has no area"), (total(2031, 1, area="OHIO"), "AEP/Ohio in 2031 is given")]
)
def test_totals_that_could_count_twice_are_refused(row, cause):
    with pytest.raises(InputError, match=cause):
        Review(submission(FIRM, totals=[*BY_AREA, row]))
