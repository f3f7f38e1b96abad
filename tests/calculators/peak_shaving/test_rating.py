"""A program's performance rating. The program has 10 MW, and runs in the hours ending 16 and 17."""

from fractions import Fraction

import pandas as pd
import pytest

from loadrules.calculators.peak_shaving.performance import PerformanceHour
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.calculators.peak_shaving.rating import RatingInputs, rate_program
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.tree import parse_yaml
from loadrules.formats.documents import as_document
from loadrules.formats.read_context import ReadContext
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries
from tests.calculators.load.builders import findings, numbers
from tests.calculators.peak_shaving.builders import new_context, observed, program_weather
from tests.input_tables import input_table


def shaved(day, mw, of=None):
    loads = {"metered_mw": 50 - mw, "cbl_mw": 50, "participating_mw": of}
    return [{"interval_end": f"{day}T{hour}:00-04:00", **loads} for hour in (16, 17)]


def rate(observations, totals=(), meter=None, settings=None, **program_changes):
    inputs = RatingInputs(
        program_weather=program_weather(observations, **program_changes),
        totals=input_table(PerformanceHour, totals),
        meter=meter or HourlySeries.empty(),
    )
    context = new_context(settings)
    return rate_program(context, inputs), context


def test_three_years_count_and_a_year_with_no_event_has_no_rating():
    weather = [
        observed("2021-07-01"),
        observed("2022-07-01"),
        observed("2023-07-01", temp_f=70),
        observed("2024-07-01"),
        observed("2025-01-05", temp_f=30),  # outside the program's months, so 2024 is still the last year
    ]
    result, _ = rate(weather, shaved("2021-07-01", 1) + shaved("2022-07-01", 6) + shaved("2024-07-01", 8))
    assert result.fields["rolling_rating"] == Fraction("0.7")
    assert result.outcome == "reduced"
    assert result.headline == "The rolling rating is 0.7, so the adjustment is 7.000 MW of 10.000 MW participating."


THREE_SUMMERS = [observed("2024-07-01"), observed("2025-07-01"), observed("2026-07-01")]
GROWTH = shaved("2024-07-01", 2) + shaved("2025-07-01", 5) + shaved("2026-07-01", 10)


def cool_days(first, last):
    return [observed(day.date(), temp_f=70) for day in pd.date_range(first, last)]


@pytest.mark.parametrize(
    ("later_weather", "later_totals", "months", "keeps_2024"),
    [
        (cool_days("2027-01-01", "2027-01-01"), [], [], True),
        (cool_days("2027-06-01", "2027-06-01"), [], [6, 7, 8, 9], True),
        (cool_days("2027-09-30", "2027-10-01"), [], [6, 7, 8, 9], True),
        (cool_days("2027-06-01", "2027-09-29"), [], [6, 7, 8, 9], True),
        ([], shaved("2027-07-01", 10), [6, 7, 8, 9], True),
        (cool_days("2027-06-01", "2027-09-30"), [], [6, 7, 8, 9], False),
        ([observed("2027-06-01")], shaved("2027-06-01", 10), [6, 7, 8, 9], False),
    ],
)
def test_only_an_event_or_a_whole_season_pushes_a_year_out(later_weather, later_totals, months, keeps_2024):
    totals = shaved("2024-07-01", 2) + shaved("2025-07-01", 10) + shaved("2026-07-01", 10)
    result, context = rate(THREE_SUMMERS + later_weather, totals + later_totals, months=months)
    assert result.fields["rolling_rating"] == (Fraction("2.2") / 3 if keeps_2024 else 1)
    assert bool(findings(context, "season_incomplete")) == bool(keeps_2024 and later_weather)


@pytest.mark.parametrize(
    "terms",
    [
        {"participating_mw": {2024: 2, 2025: 5, 2026: 10}},
        {"participating_mw": {2026: 10, 2024: 2, 2025: 5, 2030: 50}},
        {"participating_mw": 10, "mw_by_year": [{"year": 2024, "mw": 2}, {"year": 2025, "mw": 5}]},
    ],
)
def test_a_growing_program_is_rated_against_each_years_mw(terms):
    result, context = rate(THREE_SUMMERS, GROWTH, **terms)
    assert numbers(result.tables["events"]["participating_mw"]) == [2, 5, 10]
    assert (result.fields["rolling_rating"], result.fields["adjustment_mw"]) == (1, 10)
    assert not findings(context, "growth_untested")


@pytest.mark.parametrize("programs_mw", [10, None])
def test_the_performance_file_may_give_the_mw(programs_mw):
    totals = shaved("2026-07-01", 10, of=10) + shaved("2024-07-01", 2, of=2) + shaved("2025-07-01", 4, of=5)
    totals[-1]["participating_mw"] = None  # the event's other hour gives it
    result, _ = rate(THREE_SUMMERS, totals, participating_mw=programs_mw)
    assert numbers(result.tables["events"]["rating"]) == [1, 0.8, 1]
    assert result.fields["adjustment_mw"] == Fraction(28, 3)


@pytest.mark.parametrize("programs_mw", [10, {2026: 10}, {2024: 10}])
def test_staff_are_told_of_a_rating_earned_on_fewer_mw(programs_mw):
    result, context = rate([observed("2026-07-01")], shaved("2026-07-01", 2, of=2), participating_mw=programs_mw)
    assert result.fields["adjustment_mw"] == 10
    assert "more than 2.000 MW" in findings(context, "growth_untested")[0]
    assert "gives 10.000 MW" in findings(context, "participation_disagrees")[0]


@pytest.mark.parametrize(
    ("terms", "totals", "excused"),
    [
        ({"first_summer": 2025}, GROWTH, "2024-07-01"),
        ({"participating_mw": {2025: 5, 2026: 10}}, GROWTH, "2024-07-01"),
        ({"participating_mw": {2024: 2, 2025: 0, 2026: 10}}, GROWTH[:2] + GROWTH[4:], "2025-07-01"),
    ],
)
def test_staff_are_told_of_an_event_that_the_program_excuses_itself_from(terms, totals, excused):
    result, context = rate(THREE_SUMMERS, totals, **terms)
    assert len(result.tables["events"]) == 2
    assert findings(context, "events_excused")[0].endswith(f"{excused}.")
    assert not findings(context, "performance_unused")


def test_an_hour_with_no_data_earns_nothing():
    result, context = rate([observed("2024-07-01")], shaved("2024-07-01", 10)[:1])
    assert numbers(result.tables["hours"]["shortfall_mw"]) == [0, 10]
    assert result.fields["rolling_rating"] == Fraction("0.5")
    assert findings(context, "no_performance_data")


def test_years_before_the_data_are_failures_unless_they_are_before_the_first_summer():
    weather = [observed("2023-07-01"), observed("2024-07-01")]

    result, context = rate(weather, shaved("2024-07-01", 8))
    assert result.fields["rolling_rating"] == Fraction("0.4")
    assert len(findings(context, "events_before_data")) == 1

    result, _ = rate(weather, shaved("2024-07-01", 8), first_summer=2024)
    assert result.fields["rolling_rating"] == Fraction("0.8")


@pytest.mark.parametrize(("is_capped", "adjustment_mw"), [("false", 12), ("true", 10)])
def test_over_performance_is_a_finding_and_a_switch(is_capped, adjustment_mw):
    settings = {"peak_shaving.cap_event_rating": is_capped}
    result, context = rate([observed("2024-07-01")], shaved("2024-07-01", 12), settings=settings)
    assert result.fields["adjustment_mw"] == adjustment_mw
    assert len(findings(context, "over_performed")) == 1


def test_with_no_event_there_is_no_rating():
    result, context = rate([observed("2024-07-01", temp_f=70)], shaved("2024-07-01", 5))
    assert result.outcome == "not_rated"
    assert result.fields["rolling_rating"] is None
    assert result.fields["events"].empty
    [unused] = findings(context, "performance_unused")
    assert "2024-07-01" in unused


def participant(name, usual_kw, event_kw, first_day="2026-07-01", days=15):
    """Flat load, but for the program's hours on 14 and 15 July."""
    hours = clock.hours_of_days(first_day, days)
    load_kw = [
        event_kw if day in (14, 15) and ending in (16, 17) else usual_kw
        for day, ending in zip(clock.days(hours).day, clock.hour_ending(hours), strict=True)
    ]
    return HourlySeries.of_means([name] * len(hours), hours, Exact.of(load_kw))


def test_participants_meters_are_rated_against_their_baselines():
    has_no_history = participant("C", 700, 700, first_day="2026-07-15", days=1)
    meter = HourlySeries.joined([participant("A", 9000, 4000), participant("B", 5000, 2000), has_no_history])

    result, context = rate([observed("2026-07-14"), observed("2026-07-15")], meter=meter)

    assert numbers(result.tables["hours"]["cbl_mw"]) == [14] * 4
    assert result.fields["rolling_rating"] == Fraction("0.8")
    assert findings(context, "participants_left_out")[1].endswith("earn nothing there: C.")


def test_participants_are_named_when_none_has_data():
    meter = HourlySeries.joined([participant(name, 700, 700, first_day="2026-07-01", days=2) for name in "AB"])
    result, context = rate([observed("2026-07-15")], meter=meter)
    assert result.fields["rolling_rating"] == 0
    assert findings(context, "participants_left_out")[0].endswith("earn nothing there: A, B.")


@pytest.mark.parametrize(
    ("totals", "changes", "said"),
    [
        (shaved("2024-07-01", 1, of=0), {}, "row 1: participating_mw is 0 in an hour"),
        ([], {"participating_mw": {2024: "TBD"}}, "In participating_mw for '2024'"),
        (shaved("2024-07-02", 1, of=0), {"participating_mw": None}, "row 2: participating_mw is 0. It is the latest"),
        ([], {"participating_mw": {"soon": 5}}, "In participating_mw for 'soon'"),
        ([], {"participating_mw": {2024: 0}}, "participating_mw: It is missing or zero"),
        ([], {"mw_by_year": [{"year": 2024, "mw": 1}] * 2}, "twice for one year"),
        ([], {"participating_mw": {2024: 1}, "mw_by_year": [{"year": 2025, "mw": 1}]}, "Both participating_mw"),
        (shaved("2024-07-01", 5) * 2, {}, "is also at row 1"),
        ([{"interval_end": "2024-07-01 15:30"}], {}, "not on the hour"),
        (shaved("2024-07-01", 5), {"line_losses": None}, "line_losses: It is missing or zero"),
    ],
)
def test_bad_input_is_refused(totals, changes, said):
    with pytest.raises(InputError, match=said):
        rate([observed("2024-07-01")], totals, **changes)


def test_a_year_whose_mw_are_left_empty_is_refused():
    tree = parse_yaml("participating_mw: {2024: 2, 2025: , 2026: 10}", "program.yaml")
    with pytest.raises(InputError, match="participating_mw for '2025': It is blank"):
        as_document(tree, "program.yaml", ShavingProgram, ReadContext())
