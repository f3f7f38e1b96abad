"""From the input tables to calls and their hours, and what is refused or remarked on along the way."""

import pytest

from loadrules.calculators.drop import intake, schedule
from loadrules.calculators.drop.contradictions import contradictions
from loadrules.core.errors import InputError
from loadrules.engine.rules import RuleContext
from tests.calculators.drop.portfolio import WINTER, as_numbers, gld, meter, portfolio, refused, rulebook


def checked(**inputs):
    """The calls, and the names of the checks that fired on the way to them."""
    context = RuleContext(rulebook())
    calls = intake.checked_calls(context, portfolio(**inputs)).calls
    return calls, {finding.rule.partition(".")[2]: finding for finding in context.findings}


def hours_of(**event):
    inputs = portfolio(events=[event])
    return schedule.by_hour(schedule.event_facts(inputs.events, inputs.registrations))


def test_a_row_that_names_a_registration_overrides_its_zone():
    locations = [{}, {"registration_id": "S", "location_id": "B"}, {"location_id": "C"}]
    calls, _ = checked(locations=locations, events=[{}, {"registration_id": "S", "end": "2026-07-15 15:00"}])
    assert schedule.by_hour(calls)["location_id"].tolist() == ["A", "A", "C", "C", "B"]


def test_an_event_touches_every_hour_that_it_covers_in_part():
    hours = hours_of(start="2026-07-15 14:30", end="2026-07-15 16:20")
    assert hours["hour_ending"].tolist() == [15, 16, 17]
    assert as_numbers(hours["dispatched_minutes"]) == [30, 60, 20]


def test_the_23_hour_day_has_no_hour_ending_3():
    hours = hours_of(start="2027-03-14 01:00", end="2027-03-14 04:00")
    interval_ends = [end.isoformat(timespec="minutes") for end in hours["interval_end"]]
    assert interval_ends == ["2027-03-14T03:00-04:00", "2027-03-14T04:00-04:00"]
    assert hours["hour_ending"].tolist() == [2, 4]


def test_an_hour_takes_the_calendar_of_the_day_on_which_it_begins():
    hours = hours_of(start="2026-05-31 23:00", end="2026-06-01 01:00")  # from a Sunday into a Monday
    assert hours["month"].tolist() == [5, 6]
    assert hours["workday"].tolist() == [False, True]
    assert hours["delivery_year"].tolist() == [2025, 2026]


def test_a_location_takes_the_only_weather_station_but_not_one_of_several():
    philadelphia = meter(80, location="PHL")
    one = intake.location_facts(portfolio(temperature=philadelphia))
    assert (one["station"].tolist(), one["has_weather"].tolist()) == (["PHL"], [True])
    several = intake.location_facts(portfolio(temperature=philadelphia + meter(80, location="BWI")))
    assert (several["stations"].tolist(), several["has_weather"].tolist()) == (["BWI, PHL"], [False])


def test_nothing_about_a_location_is_dropped_in_silence():
    changes_by_check = {
        "no_meter_data": {},
        "ilr_ended": {"program": "ilr"},
        "non_retail": {"non_retail_btmg": "yes"},
        "winter_over_committed": {"wpl_kw": 500, "zwwaf": 1, "winter_committed_kw": 501},
        "no_output_data": gld("generation"),
        "no_weather": gld("regression"),
        "other_methods_data": {},
        "over_committed": {"firm_level_kw": 1950},
    }
    # Each location is named after the check that it should fire.
    locations = [{"registration_id": name, "location_id": name} | changes for name, changes in changes_by_check.items()]
    loads = meter(1000, location="unregistered")
    for name in changes_by_check.keys() - {"no_meter_data"}:
        loads += meter(1000, location=name)

    _, findings = checked(locations=locations, meter=loads, comparison=meter(1200, location="other_methods_data"))
    for name in changes_by_check:
        assert findings[name].subject == name
    assert "nominated value of 50.000 kW" in findings["over_committed"].message
    assert findings["unregistered_data"].message.endswith(": unregistered.")


def test_nothing_about_an_event_is_dropped_in_silence():
    events = [
        {"event_id": "Elsewhere", "zone": "BGE"},
        {"event_id": "Economic", "reason": "economic"},
        {"event_id": "Old", "start": "2020-07-15 14:00", "end": "2020-07-15 15:00"},
    ]
    _, findings = checked(events=events, lmp=[{"interval_end": "2026-07-15 15:00", "lmp": 1}])
    assert findings["nobody_called"].subject == "Elsewhere"
    assert findings["settlement_unknown"].subject == "Economic"
    assert {"stands_in", "several_delivery_years", "prices_not_used"} <= findings.keys()


def test_every_fault_is_refused_at_once_with_its_place_and_fix():
    locations = [{"loss_factor": 7}, {"location_id": "B", "loss_factor": 0.07}, {"location_id": "C", "method": "gld"}]
    events = [{"end": "2026-07-15 13:00"}, {"event_id": "Old", "start": "2011-07-15 14:00", "end": "2011-07-15 15:00"}]
    with pytest.raises(InputError) as caught:
        checked(locations=locations, events=events)
    faults = {fault.place: f"{fault.cause} {fault.fix}" for fault in caught.value.faults}
    assert "A loss factor of 7" in faults["registrations.csv, row 2, column loss_factor"]
    assert "7% losses is 1.07" in faults["registrations.csv, row 3, column loss_factor"]
    assert "needs a comparison load" in faults["registrations.csv, row 4, column comparison"]
    assert "Use one of: comparable_day, same_day, " in faults["registrations.csv, row 4, column comparison"]
    assert "does not end after it starts" in faults["events.csv, row 2, column end"]
    assert "--revision" in faults["events.csv, row 3"]


def test_a_winter_event_is_refused_without_a_wpl():
    assert "registrations.csv, row 2, column wpl_kw" in refused(events=[WINTER])


REMEDY = {"event_id": "E", "location_id": "A", "remedy": "separate_test", "reduction_kw": 1}


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"locations": [{}, {}]}, "is also at registrations.csv, row 2"),
        ({"locations": [{}, {"location_id": "B", "zone": "BGE"}]}, "row 3, column zone"),
        ({"events": [{"registration_id": "Q"}]}, "'Q' is not in the registrations"),
        ({"events": [{"registration_id": "R", "zone": "COMED"}]}, "R is in PECO, not COMED"),
        ({"remedies": [REMEDY | {"event_id": "F"}]}, "'F' is not in the events"),
        ({"remedies": [REMEDY | {"interval_end": "2026-07-15 15:30"}]}, "It is not on the hour"),
    ],
)
def test_rows_that_contradict_each_other_are_found(inputs, said):
    [fault] = contradictions(portfolio(**inputs))
    assert said in str(fault)
