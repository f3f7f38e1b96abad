"""Warnings that a drop rests on doubtful readings or on zeros."""

from dataclasses import replace

import numpy as np
import pytest

from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.needed_hours import needed_hours
from loadrules.grid import clock
from loadrules.grid.series import Doubt
from tests.calculators.drop.portfolio import WINTER, Decided, gld, meter, portfolio, rulebook

PEAK_DAYS = [{"date": f"2025-01-{day}"} for day in range(20, 25)]


def marked(inputs, doubts_by_hour, name="meter"):
    """The portfolio with some hours of one series marked. The hours are named as in messages."""
    series = getattr(inputs, name)
    doubts = [doubts_by_hour.get(label, 0) for label in clock.labels(series.frame()["hour"])]
    return replace(inputs, **{name: replace(series, doubts=np.array(doubts, dtype=np.uint8))})


def warnings(decided):
    return {
        finding.rule.removeprefix("drop."): f"{finding.subject} {finding.message}"
        for finding in decided.findings()
        if finding.rule.startswith(("drop.doubtful", "drop.zero"))
    }


def zero_in(hours_beginning, day=15):
    return lambda start: 0 if start.day == day and start.hour in hours_beginning else 1000


def test_a_doubtful_event_hour_is_named_with_its_drop():
    inputs = portfolio(meter=meter(lambda start: 400 if start.hour == 15 else 1000))
    decided = Decided(marked(inputs, {"2026-07-15 HE16": Doubt.ESTIMATED, "2026-07-15 HE3": Doubt.QUESTIONABLE}))
    assert warnings(decided) == {
        "doubtful_load": "E/A The load is marked as estimated in 2026-07-15 HE16. "
        "The mean drop of 1,600.000 kW in those hours rests on it."
    }
    assert decided.numbers("hourly", "drop_kw") == [1000, 1600]


@pytest.mark.parametrize(
    ("name", "comparison", "rule", "drop"),
    [
        ("generation", "generation", "doubtful_output", "1,000.000"),
        ("comparison", "supplied", "doubtful_supplied", "300.000"),
    ],
)
def test_other_interval_data_matters_only_to_the_site_that_uses_it(name, comparison, rule, drop):
    data = {name: meter(1300) + meter(1300, location="B")}
    inputs = portfolio(
        locations=[gld(comparison), {"location_id": "B"}], meter=meter(1000) + meter(1000, location="B"), **data
    )
    doubts = {"2026-07-15 HE15": Doubt.ESTIMATED, "2026-07-15 HE16": Doubt.QUESTIONABLE}
    message = Decided(marked(inputs, doubts, name)).finding(rule)
    assert message.startswith("E/A")
    assert f"estimated or questionable in 2026-07-15 HE15, 2026-07-15 HE16. The mean drop of {drop} kW" in message


def with_history(code, load=1000, **location):
    """Ten weeks of flat load, and 600 kW in the event."""
    history = {"first_day": "2026-05-07", "days": 70}

    def kw(start):
        if (start.month, start.day) == (7, 15) and start.hour in (14, 15):
            return 600
        return load(start) if callable(load) and start.month == 7 else 1000

    return portfolio(
        locations=[gld(code, **location)],
        events=[{"notified_at": "2026-07-15 13:00"}],
        meter=meter(kw, **history),
        temperature=meter(80, location="PHL", **history),
    )


@pytest.mark.parametrize(
    ("code", "used", "unused"),
    [
        ("same_day", "2026-07-15 HE12", "2026-07-15 HE14"),
        ("comparable_day", "2026-07-14 HE15", "2026-07-13 HE15"),
        ("cbl", "2026-07-08 HE15", "2026-07-07 HE15"),  # The five weekdays before the event go back to the 8th.
        ("cbl", "2026-07-15 HE11", "2026-07-15 HE14"),
        ("regression", "2026-07-07 HE16", "2026-07-11 HE16"),  # The 11th is a Saturday.
    ],
)
def test_only_the_hours_behind_a_comparison_load_are_named(code, used, unused):
    inputs = marked(with_history(code), {used: Doubt.QUESTIONABLE, unused: Doubt.ESTIMATED})
    [(rule, message)] = warnings(Decided(inputs)).items()
    assert rule == "doubtful_comparison"
    assert f"marked as questionable in {used}. The mean drop of 400.000 kW" in message


@pytest.mark.parametrize("code", METHODS)
def test_every_method_says_which_hours_it_used(code):
    inputs = with_history(code)
    all_estimated = replace(inputs.meter, doubts=np.ones(len(inputs.meter.positions), dtype=np.uint8))
    decided = Decided(replace(inputs, meter=all_estimated))
    assert "doubtful_comparison" in warnings(decided), "Give the event day's estimate its hours_used."


@pytest.mark.parametrize("code", ["comparable_day", "cbl", "regression"])
def test_a_day_of_zeros_behind_a_comparison_load(code):
    inputs = with_history(code, zero_in(range(24), day=14), comparable_day="2026-07-14")
    [(rule, message)] = warnings(Decided(inputs)).items()
    assert rule == "zero_comparison_day"
    assert "exactly 0 on 2026-07-14, in every hour" in message


def test_the_days_behind_a_computed_wpl():
    readings = meter(zero_in(range(24), day=22), "2025-01-20", days=5) + meter(400, "2027-01-20")
    inputs = portfolio(locations=[{"zwwaf": 1}], events=[WINTER], meter=readings, winter_peaks=PEAK_DAYS)
    found = warnings(Decided(marked(inputs, {"2025-01-21 HE8": Doubt.ESTIMATED, "2025-01-21 HE2": Doubt.ESTIMATED})))
    assert "estimated in 2025-01-21 HE8. The mean drop of 600.000 kW" in found["doubtful_wpl"]
    assert "exactly 0 on 2025-01-22, in every hour" in found["zero_winter_peak_day"]


def test_an_event_day_of_zeros_complies_with_a_warning():
    decided = Decided(locations=[{"plc_kw": 1000}], meter=meter(0))
    assert decided.outcome == "compliant"
    assert warnings(decided) == {
        "zero_load": "E/A The meter reads exactly 0 for 24 hours from 2026-07-15 HE1, 14 of them before the event. "
        "The mean drop of 1,000.000 kW in those hours of the event rests on them."
    }


def test_a_run_of_zeros_that_ends_in_the_event_carries_only_its_own_hours():
    message = Decided(meter=meter(zero_in(range(7, 15)))).finding("zero_load")
    assert "8 hours from 2026-07-15 HE8, 7 of them before the event. The mean drop of 2,000.000 kW" in message


@pytest.mark.parametrize("hours_beginning", [range(14, 16), range(12, 24), range(14), range(15, 24)])
def test_zeros_that_do_not_lead_far_into_the_event_draw_no_warning(hours_beginning):
    assert warnings(Decided(meter=meter(zero_in(hours_beginning)))) == {}


def test_an_idle_generator_draws_no_warning():
    assert warnings(Decided(locations=[gld("generation")], generation=meter(0))) == {}


def test_the_thresholds_are_parameters():
    parameters = {"long_zero_run_hours": "4", "early_zero_hours": "2"}
    assert "zero_load" in warnings(Decided(meter=meter(zero_in(range(12, 16))), parameters=parameters))


def test_a_run_of_zeros_is_the_same_with_only_the_needed_hours():
    night = {"start": "2026-07-15 01:00", "end": "2026-07-15 03:00"}
    inputs = portfolio(events=[night], meter=meter(0, "2026-07-13", days=4))
    needed = needed_hours(rulebook(), inputs.registrations, inputs.events, inputs.winter_peaks)
    with_fewer_hours = replace(inputs, meter=needed.select_from(inputs.meter))
    assert warnings(Decided(with_fewer_hours)) == warnings(Decided(inputs)) != {}
