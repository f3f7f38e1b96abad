"""The projects that changed between two reviews, and the waterfall. Every expected figure is worked out by hand."""

import json
import random
from decimal import Decimal

import pytest

from loadrules.core.errors import InputError
from tests.calculators.large_load.docket import BY_STAFF, FIRM, command, flat, submission
from tests.outputs.compare.builders import YEARS, caveats_of, compared, in_force, project, review, rows_of
from tests.support import loadrules

STEPS = ["added", "dropped", "delayed", "resized", "review", "beyond_projects", "rounding"]
TWO_PHASES = {2028: 100, 2030: 300}


def steps_in(comparison, year):
    """The steps of one year that are not zero, in MW."""
    [row] = [
        row for row in rows_of(comparison, "waterfall", "year", *(f"{s}_mw" for s in STEPS)) if row[0] == str(year)
    ]
    return {step: float(mw) for step, mw in zip(STEPS, row[1:], strict=True) if float(mw)}


def changes_of(comparison):
    return dict(rows_of(comparison, "project_changes", "project_id", "change"))


SCHEDULES = {
    "every phase slips": (TWO_PHASES, {2029: 100, 2031: 300}, "delayed"),
    "a later phase slips": (TWO_PHASES, {2028: 100, 2032: 300}, "delayed"),
    "the first phase slips into the second": (TWO_PHASES, {2030: 300}, "delayed"),
    "the ramp is slower": (TWO_PHASES, {2028: 50, 2030: 300}, "delayed"),
    "earlier": (TWO_PHASES, {2028: 100, 2029: 300}, "brought_forward"),
    "one phase later and one earlier": ({2028: 100, 2032: 300}, {2029: 100, 2031: 300}, "delayed, brought_forward"),
    "every phase shrinks": (TWO_PHASES, {2028: 60, 2030: 200}, "resized"),
    "the last phase grows": (TWO_PHASES, {2028: 100, 2030: 400}, "resized"),
    "a phase is added": (TWO_PHASES, TWO_PHASES | {2033: 500}, "resized"),
    "the phases merge and another is added": (TWO_PHASES, {2028: 300, 2033: 500}, "brought_forward, resized"),
    "a phase is cancelled": (TWO_PHASES, {2028: 100}, "resized"),
    "nothing is asked for": (TWO_PHASES, {2028: 0}, "resized"),
    "later and larger": (TWO_PHASES, {2029: 150, 2031: 450}, "delayed, resized"),
    "a reduction slips": ({2028: -80}, {2030: -80}, "delayed"),
    "a reduction deepens": ({2028: -80}, {2028: -90}, "resized"),
    "an addition becomes a reduction": ({2028: 80}, {2030: -80}, "resized"),
    "a load that later falls slips": ({2028: 300, 2031: 200}, {2029: 300, 2032: 200}, "delayed"),
    "only its fall slips": ({2028: 300, 2031: 200}, {2028: 300, 2032: 200}, "delayed"),
    "a load now falls": ({2028: 300}, {2028: 300, 2032: 200}, "resized"),
}


def test_a_change_of_schedule_is_named():
    in_a = review(*(project(name, before) for name, (before, _, _) in SCHEDULES.items()))
    in_b = review(*(project(name, after) for name, (_, after, _) in SCHEDULES.items()))
    assert changes_of(compared(in_a, in_b)) == {name: change for name, (_, _, change) in SCHEDULES.items()}


def test_each_kind_of_change_has_its_step():
    in_a = review(
        project("same", {2028: 500}),
        project("gone", {2028: 70}),
        project("late", {2029: 200}),
        project("larger", {2028: 100}),
        project("moved", {2028: 60}),
        project("firmer", {2028: 80}, {2028: 40}, category="non_firm"),
        project("twice", {2028: 90}),
        project("cut", {2028: 100}),
    )
    in_b = review(
        project("same", {2028: 500}),
        project("new", {2028: 55}),
        project("late", {2031: 200}),
        project("larger", {2028: 130}),
        project("moved", {2028: 60}, zone="AEP"),
        project("firmer", {2028: 80}),
        project("twice", {2028: 90}, {2028: 45}, duplicate="discounted"),
        project("cut", {2028: 100}, {2028: 99}),
    )
    comparison = compared(in_a, in_b)
    assert list(changes_of(comparison).items()) == [
        ("new", "added"),
        ("gone", "dropped"),
        ("late", "delayed"),
        ("larger", "resized"),
        ("moved", "moved"),
        ("firmer", "category"),
        ("twice", "duplicate"),
        ("cut", "treatment"),
    ]
    assert steps_in(comparison, 2030) == {"added": 55, "dropped": -70, "delayed": -200, "resized": 30, "review": -6}
    # The steps are largest in 2029 and 2030, while `late` is missing.
    assert comparison.headline.startswith(
        "The total accepted for 2030 falls from 1,160 MW to 969 MW. 8 projects differ"
    )
    described = rows_of(comparison, "project_changes", "a_first_year", "b_first_year", "a_size_mw", "b_size_mw")
    assert described[:3] == [("", "2028", "", "55.000"), ("2028", "", "70.000", ""), ("2029", "2031", *["200.000"] * 2)]


def test_a_project_that_is_delayed_and_resized_is_delayed_at_its_old_size():
    # Half of each request is accepted.
    in_a = review(project("P", TWO_PHASES, {2028: 50, 2030: 150}))
    in_b = review(project("P", {2029: 150, 2031: 450}, {2029: 75, 2031: 225}))
    comparison = compared(in_a, in_b)
    assert steps_in(comparison, 2028) == {"delayed": -50}
    assert steps_in(comparison, 2030) == {"delayed": -100, "resized": 25}
    assert steps_in(comparison, 2031) == {"resized": 75}
    assert rows_of(comparison, "project_changes", "a_schedule", "b_schedule", "a_full_year", "b_full_year") == [
        ("2028: 100; 2030: 300", "2029: 150; 2031: 450", "2030", "2031")
    ]


def test_a_delay_goes_on_while_the_ramp_catches_up_and_no_longer():
    in_a = review(project("P", {2028: 300}, {2028: 100, 2029: 200, 2030: 300}))
    in_b = review(project("P", {2029: 300}, {2029: 100, 2030: 200, 2031: 300, 2033: 280, 2034: 300}))
    comparison = compared(in_a, in_b)
    assert steps_in(comparison, 2030) == {"delayed": -100}
    assert steps_in(comparison, 2031) == {}
    assert steps_in(comparison, 2033) == {"review": -20}


def test_a_delay_outlasts_years_in_which_nothing_is_accepted():
    # Non-Firm demand counts only from 2031, when the later ramp is still a year behind.
    in_a = review(project("P", {2028: 400}, {2031: 200}))
    in_b = review(project("P", {2029: 400}, {2031: 150, 2032: 200}))
    assert steps_in(compared(in_a, in_b), 2031) == {"delayed": -50}


def test_a_change_of_assumptions_is_not_hidden_in_a_resizing():
    # The request doubles, which at A's half would add 50 MW. B accepts only a quarter.
    comparison = compared(review(project("P", {2028: 100}, {2028: 50})), review(project("P", {2028: 200}, {2028: 50})))
    assert steps_in(comparison, 2030) == {"resized": 50, "review": -50}


@pytest.mark.parametrize(
    ("accepted_in_a", "accepted_in_b", "steps"),
    [(50, 0, {"resized": -15, "review": -35}), (0, 35, {"review": 35})],
)
def test_a_resized_project_of_which_one_review_accepts_nothing(accepted_in_a, accepted_in_b, steps):
    in_a = review(project("P", {2028: 100}, {2028: accepted_in_a}))
    in_b = review(project("P", {2028: 70}, {2028: accepted_in_b}))
    assert steps_in(compared(in_a, in_b), 2030) == steps


def test_a_cut_in_one_year_is_the_reviews_in_that_year_alone():
    in_a = review(project("P", {2028: 140}, {2028: 70}))
    comparison = compared(in_a, review(project("P", {2028: 280}, {2028: 140, 2034: 70})))
    assert steps_in(comparison, 2030) == {"resized": 70}
    assert steps_in(comparison, 2034) == {"resized": 70, "review": -70}


def test_a_project_that_ends_at_nothing_is_still_resized_and_cut():
    in_a = review(project("P", {2028: 140, 2033: 0}))
    in_b = review(project("P", {2028: 280, 2033: 0}, {2028: 140, 2033: 0}))
    assert steps_in(compared(in_a, in_b), 2030) == {"resized": 140, "review": -140}


def test_next_years_review_need_not_list_the_year_that_has_passed():
    for forecast_year in (2027, 2028):
        schedule = [{"year": year, "capacity_mw": 70, "demand_mw": 70} for year in range(forecast_year, 2031)]
        content = submission(FIRM | {"schedule": schedule}, forecast_year=forecast_year)
        loadrules(*command(content), "--no-pdf", "--out", forecast_year)
    result = json.loads(loadrules("compare", 2027, 2028, "--json").stdout)
    assert [(row["year"], row["difference_mw"]) for row in result["waterfall"]] == [(2028, 0), (2029, 0), (2030, 0)]
    assert not any(result["project_counts"].values())


def test_portions_that_were_rounded_apart_are_no_resizing():
    # 100.001 MW in two halves is written as 50.001 twice.
    halves = [project("P", {2028: "50.001"}, category=category) for category in ("firm", "non_firm")]
    comparison = compared(review(project("P", {2028: "100.001"})), review(*halves, off_by="-0.001"))
    assert rows_of(comparison, "project_changes", "change", "b_category") == [("category", "firm and non_firm")]
    assert steps_in(comparison, 2030) == {"review": 0.001, "rounding": -0.001}
    assert comparison.caveats == []


def test_a_gap_too_large_for_rounding_is_warned_of():
    comparison = compared(review(project("P", {2028: 100})), review(project("P", {2028: 100}), off_by="0.003"))
    assert caveats_of(comparison) == [("does_not_add_up", "Large loads")]


def test_totals_beyond_the_projects_have_a_step_of_their_own():
    plain = project("P", {2028: 100})
    comparison = compared(review(plain), review(plain, beyond={2030: 40.5}))
    assert steps_in(comparison, 2029) == {}
    assert steps_in(comparison, 2030) == {"beyond_projects": 40.5}
    assert caveats_of(comparison) == [("table_on_one_side", "beyond_projects.csv")]
    assert comparison.headline == "The total accepted for 2034 rises from 100 MW to 140.5 MW."


def test_a_real_review_holds_its_projects_in_the_years_that_only_its_totals_reach():
    totals = [{"zone": "AEP", "year": year, "demand_mw": mw} for year, mw in ((2031, 100), (2040, 900))]
    content = submission(FIRM | flat(100), totals=totals)
    loadrules(*command(content), "--no-pdf", "--out", "a")
    loadrules(*command(content, decisions=[BY_STAFF | {"action": "admit", "mw": 300}]), "--no-pdf", "--out", "b")
    waterfall = json.loads(loadrules("compare", "a", "b", "--json").stdout)["waterfall"]
    assert [waterfall[-1][name] for name in ("a_total_mw", "review_mw", "beyond_projects_mw")] == [100, 0, 300]


def test_a_figure_is_zero_before_a_review_and_holds_after_it():
    in_a = review(project("P", {2028: 100}), years=range(2028, 2031), beyond={2028: 5})
    in_b = review(project("P", {2029: 100, 2033: 120}), years=range(2029, 2034), beyond={2029: 5})
    comparison = compared(in_a, in_b)
    totals = rows_of(comparison, "waterfall", "year", "a_total_mw", "b_total_mw")
    assert (totals[0], totals[-1]) == (("2028", "105.000", "0.000"), ("2033", "105.000", "125.000"))
    assert steps_in(comparison, 2033) == {"resized": 20}
    assert caveats_of(comparison) == [("years_differ", "Large loads")]


def test_every_year_adds_up_on_random_reviews():
    generator = random.Random(0)

    def random_projects():
        projects = []
        for number in generator.sample(range(80), 70):
            years = generator.sample(YEARS, generator.randint(1, 3))
            requested = {year: Decimal(generator.randrange(9_000_000)) / 1000 for year in years}
            accepted = {year: Decimal(generator.choice([0, generator.randrange(9_000_000)])) / 1000 for year in years}
            projects.append(project(f"P{number}", requested, accepted))
        return projects

    in_a = random_projects()
    in_b = random_projects()
    comparison = compared(review(*in_a), review(*in_b), year=2031)
    for year, *steps in rows_of(comparison, "waterfall", "year", *(f"{step}_mw" for step in STEPS)):
        total_of_a = sum(in_force(each["accepted"], int(year)) for each in in_a)
        total_of_b = sum(in_force(each["accepted"], int(year)) for each in in_b)
        assert total_of_a + sum(map(Decimal, steps)) == total_of_b
        assert steps[-1] == "0.000"
    for step in STEPS[:5]:
        of_projects = sum(Decimal(mw) for (mw,) in rows_of(comparison, "project_changes", f"{step}_mw"))
        assert float(of_projects) == steps_in(comparison, 2031)[step]


def test_a_submitter_is_the_same_however_it_is_punctuated():
    in_a = review(project("P", {2028: 100}, submitter="Example Power, L.L.C."))
    in_b = review(project("P", {2028: 100}, submitter="EXAMPLE POWER LLC"))
    comparison = compared(in_a, in_b)
    assert (comparison.outcome, comparison.for_staff_only) == ("same", False)
    assert caveats_of(comparison) == [("same_submitter", "EXAMPLE POWER LLC")]


def test_submitters_that_one_review_keeps_apart_stay_apart():
    first = project("P", {2028: 100}, submitter="AB Power")
    second = project("P", {2028: 200}, submitter="A.B. Power")
    comparison = compared(review(first), review(first, second))
    assert rows_of(comparison, "project_changes", "submitter", "change") == [("A.B. Power", "added")]
    assert comparison.for_staff_only


def test_a_review_with_no_projects():
    assert changes_of(compared(review(years=[]), review(project("P", {2028: 100})))) == {"P": "added"}
    assert caveats_of(compared(review(years=[]), review(years=[]))) == [("no_waterfall", "Large loads")]


@pytest.mark.parametrize("file_name", ["projects.csv", "adjustments.csv", "beyond_projects.csv"])
def test_there_is_no_waterfall_without_its_tables(file_name):
    in_b = review(project("P", {2028: 120}), beyond={2028: 5})
    del in_b[file_name]
    comparison = compared(review(project("P", {2028: 100})), in_b)
    assert "waterfall" not in comparison.tables
    assert caveats_of(comparison)[:2] == [("table_missing", f"{file_name} of B"), ("no_waterfall", "Large loads")]


def test_a_year_that_neither_covers_is_refused():
    files = review(project("P", {2028: 100}))
    with pytest.raises(InputError, match=r"Neither review covers 2040\. Give a year from 2028 to 2034"):
        compared(files, files, year=2040)
