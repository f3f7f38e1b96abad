"""What the public summary shows, and which letters staff are warned of."""

import pandas as pd
import pytest

from loadrules.calculators.large_load.customers import CustomerNames
from loadrules.core.frames import records
from tests.calculators.large_load.docket import BY_STAFF, Review, latest_rules, submission
from tests.calculators.large_load.rivals import firm, non_firm, submissions, target, three


def summary_of(review):
    return review.result.exhibits["public"].summary


def named_zones(review):
    return sorted(set(summary_of(review).named_zones["zone"]))


def by_year(table):
    """Each year's Firm, Non-Firm and total MW, with None for a figure that is withheld."""
    return {row["year"]: (row["firm_mw"], row["non_firm_mw"], row["total_mw"]) for row in records(table)}


def warned(review, rule="letter_reveals_rival"):
    return [finding.subject for finding in review.findings(rule)]


WITHHELD = (None, None, None)


# Which zones are named


def test_a_zone_with_three_customers_for_every_reader_is_published():
    review = Review(*submissions(Alpha=three("a"), Beta=three("b")))
    assert by_year(summary_of(review).named_zones) == {2030: (660, 0, 660)}
    assert by_year(summary_of(review).all_zones) == {2030: (660, 0, 660)}
    assert warned(review, "few_customers") == []


THIN_ZONES = {
    "one customer": {"Alpha": [firm("a", 140)]},
    "one customer is left when a submitter subtracts its own": {"Alpha": three("a"), "Beta": [firm("b", 437.1)]},
    "two are left": {"Alpha": [firm("a")], "Beta": [firm("b")], "Gamma": [firm("c")]},
    "one customer has several projects": {"Alpha": [firm("a"), firm("a", 110), firm("b")]},
    "one is spelled two ways": {"Alpha": [firm("Hushco"), firm("Hush Co., LLC"), firm("b")]},
    "one is served by two submitters": {"Alpha": three("a"), "Beta": [firm("b"), firm("c")], "Gamma": [firm("b")]},
    "a project with no owner may be anyone's": {"Alpha": [firm("a"), firm("b"), firm(None), firm("unknown")]},
    "Non-Firm alone is thin": {"Alpha": [*three("a"), non_firm("b")]},
    "Firm alone is thin": {"Alpha": [*three("a", non_firm), firm("b")]},
    "the first year is thin": {"Alpha": [firm("b", year=2028), *three("a")]},
    "one customer is the whole of a year's growth": {"Alpha": [*three("a"), firm("b", year=2031)]},
    "two tiny customers are no cover": {"Alpha": [firm("a", 500), firm("b", 1), firm("c", 1)]},
    "a removed duplicate is no cover": {
        "Alpha": [non_firm("a"), non_firm("b"), non_firm("c") | {"duplicate": {"answer": "yes"}}]
    },
    "one submitter is spelled two ways": {"Alpha": three("a"), "Alpha Inc": three("c"), "Beta": [firm("b")]},
}


@pytest.mark.parametrize("case", THIN_ZONES)
def test_a_thin_zone_is_not_named_and_staff_are_told(case):
    review = Review(*submissions(**THIN_ZONES[case]))
    assert named_zones(review) == []
    assert warned(review, "few_customers") == ["DOM"]


def test_a_rejected_project_is_no_cover():
    review = Review(submission(*three("a")), decisions=[BY_STAFF | {"action": "reject", "project_id": "P1"}])
    assert by_year(summary_of(review).all_zones) == {2030: WITHHELD}


def test_a_constraint_on_everyone_is_no_cover_for_one_newcomer():
    # Alpha's letter states the 0.9, so it could divide 2031 by that and then subtract 2030.
    constraint = {"year": 2031, "keep_share": 0.9, "reason": "Transformers."}
    projects = submissions(Alpha=three("a"), Beta=[*three("b"), firm("c", year=2031)])
    assert named_zones(Review(*projects, firm_constraints=[constraint])) == []


def test_a_zone_with_nothing_accepted_is_left_out():
    review = Review(submission(*three("a"), firm("b", 10, zone="AEP")))
    assert named_zones(review) == ["DOM"]
    assert summary_of(review).pool.empty


@pytest.mark.parametrize(
    ("first", "second", "are_one"),
    [
        ("Hushco", "HUSH CO.", True),
        ("Hushco, L.L.C.", "Hushco Data Centers Ohio II", True),
        ("Birch & Elm", "Birch and Elm Inc", True),
        ("Société Verte", "Societe Verte", True),
        ("Fern Web Services", "Fern Data Services", True),
        ("Owner 1", "Owner 10", False),
        ("North Mill", "North Forge", False),
    ],
)
def test_names_that_may_be_one_customers_count_once(first, second, are_one):
    keys = CustomerNames(latest_rules()).keys(pd.Series([first, second], dtype="str"))
    assert (keys[0] == keys[1]) == are_one


# The pool


def test_thin_zones_are_added_together():
    thin = [firm("p", 70, "AEP"), firm("q", 80, "PL"), firm("r", 90, "PS")]
    summary = summary_of(Review(submission(*three("a"), *thin)))
    assert by_year(summary.pool) == {2030: (240, 0, 240)}
    assert by_year(summary.all_zones) == {2030: (570, 0, 570)}


@pytest.mark.parametrize("thin", [[firm("p", 70, "AEP")], [firm("p", 70, "AEP"), firm("q", 80, "PL")]])
def test_a_thin_pool_is_withheld_and_so_is_the_total_that_would_give_it_back(thin):
    summary = summary_of(Review(submission(*three("a"), *thin)))
    assert by_year(summary.named_zones) == {2030: (330, 0, 330)}
    assert by_year(summary.pool) == by_year(summary.all_zones) == {2030: WITHHELD}


def test_a_thin_category_of_the_pool_is_withheld_with_its_total():
    summary = summary_of(Review(submission(*three("a"), non_firm("b"))))
    assert by_year(summary.pool) == {2030: (330, None, None)}


def test_of_two_years_that_differ_by_one_customer_the_later_is_shown():
    summary = summary_of(Review(submission(*three("a"), firm("b", 70, year=2031))))
    assert by_year(summary.pool) == {2030: (None, 0, None), 2031: (400, 0, 400)}


def test_the_pool_is_withheld_where_a_letter_tells_the_rest_of_it():
    # DOM is pooled for Alpha's lone Non-Firm customer. Alpha's factor tells it DOM's sums, which would leave AEP.
    projects = submissions(Alpha=[*three("a"), non_firm("n")], Beta=[*three("b"), firm("p", 70, "AEP")])
    assert by_year(summary_of(Review(*projects)).pool) == {2030: (730, None, None)}
    assert by_year(summary_of(Review(*projects, third_party=[target(700)])).pool) == {2030: WITHHELD}


# Letters


def test_staff_are_warned_of_a_factor_that_gives_a_rivals_one_customer():
    projects = submissions(Alpha=[firm("a", 500), non_firm("n", 200)], Beta=[non_firm("Hushco", 437.113)])
    review = Review(*projects, third_party=[target(800)])
    assert warned(review) == ["Alpha/DOM", "Beta/DOM"]
    assert "factor for 2030" in review.findings("letter_reveals_rival")[0].message


@pytest.mark.parametrize(
    ("betas_projects", "target_mw", "letters"),
    [
        (three("b", non_firm), 500, []),
        ([non_firm("b")], 400, ["Alpha/DOM"]),
        ([firm("b")], 400, ["Alpha/DOM"]),
        ([non_firm("b")], 430, []),  # Nothing is cut.
        ([firm("b")], 100, []),  # Everything is cut, which gives only a bound.
    ],
)
def test_only_a_partial_cut_beside_a_thin_rival_is_warned_of(betas_projects, target_mw, letters):
    review = Review(*submissions(Alpha=three("a", non_firm), Beta=betas_projects), third_party=[target(target_mw)])
    assert warned(review) == letters


@pytest.mark.parametrize(
    ("elsewhere", "letters"),
    [
        # Alpha's factor gives the RTO's Firm sum, which is this customer's MW.
        ([firm("b", 70, "AEP")], ["Alpha/RTO"]),
        ([firm("b", 70, "AEP"), firm("c", 80, "PL"), firm("d", 90, "PS")], []),
        # A zone that is published is no cover, since Alpha can subtract it.
        ([firm("b", 70, "AEP"), *three("c", zone="PL")], ["Alpha/RTO"]),
    ],
)
def test_the_rtos_factor_tells_the_sums_of_the_pool(elsewhere, letters):
    total_mw = 330 + sum(project["schedule"][0]["demand_mw"] for project in elsewhere)
    projects = submissions(Alpha=three("a", non_firm), Beta=elsewhere)
    assert warned(Review(*projects, third_party=[target(total_mw - 50, "RTO")])) == letters


def test_the_rtos_factor_does_not_tell_one_zones_sums():
    thinly_spread = [non_firm("b"), non_firm("c", zone="PL"), non_firm("d", zone="PS")]
    projects = submissions(Alpha=three("a", non_firm), Beta=thinly_spread)
    assert warned(Review(*projects, third_party=[target(500, "RTO")])) == []


def test_two_years_factors_give_away_a_rivals_newcomer():
    projects = submissions(Alpha=three("a", non_firm), Beta=[*three("b", non_firm), non_firm("c", year=2031)])
    review = Review(*projects, third_party=[target(500), target(500, year=2031)])
    assert warned(review) == ["Alpha/DOM"]
    assert "2030" in review.finding("letter_reveals_rival")


@pytest.mark.parametrize(
    ("reason", "is_warned"),
    [
        ("The same campus as HUSH CO's.", True),
        ("Beta Coop has the permits.", True),
        ("Shareco has no permits, says Alpha.", False),
    ],
)
def test_staff_are_warned_of_a_reason_that_names_a_rival(reason, is_warned):
    projects = submissions(**{"Alpha": [firm("Shareco")], "Beta Coop": [firm("Hushco, LLC"), firm("Shareco")]})
    decision = BY_STAFF | {"submitter": "Alpha", "action": "discount", "keep_share": 0.5, "reason": reason}
    assert warned(Review(*projects, decisions=[decision]), "reason_names_rival") == (["Alpha"] if is_warned else [])


def test_staff_are_warned_of_one_letter_to_two_submitters_who_gave_the_same_placeholder():
    second = submission(name="TBD", projects=[firm("b") | {"id": "B1"}])
    review = Review(submission(firm("a"), name="TBD"), second)
    assert len(warned(review, "letter_is_shared")) == 1
