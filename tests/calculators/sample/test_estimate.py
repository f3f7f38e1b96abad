from dataclasses import replace
from fractions import Fraction

import pandas as pd
import pytest

from loadrules.calculators.sample.estimate import estimate_population_load
from loadrules.calculators.sample.inputs import SampledEvent, SampledHome
from loadrules.calculators.sample.survey import Survey
from loadrules.core.errors import InputError
from loadrules.grid.clock import EASTERN
from tests.calculators.sample.building import determine, meter
from tests.input_tables import input_table

EVENT = {"event_id": "E", "start": "2026-07-15 14:00-04:00", "end": "2026-07-15 16:00-04:00"}
MORNING_EVENT = {"event_id": "M", "start": "2026-07-15 10:00-04:00", "end": "2026-07-15 12:00-04:00"}
ALL_CYCLED = {"instructed": 1000, "cycled": 1000}


def cycling(_home, start):
    """2 kW, and 1 kW during the event."""
    return 1 if start.day == 15 and start.hour in (14, 15) else 2


def seven_faulty(home, start):
    return None if home < 7 and start.hour in (14, 15) else cycling(home, start)


def survey(reading=cycling, homes=4, events=(EVENT,), days=1, first_home=None, **changes):
    """Homes with a PLC of 5 kW that stand for 1,000, with hourly data for the `days` up to 15 July."""
    sample = [{"location_id": f"H{number}", "plc_kw": 5} for number in range(homes)]
    sample[0] |= first_home or {}
    one_way = Survey(
        sample=input_table(SampledHome, sample),
        events=input_table(SampledEvent, events),
        meter=meter(reading, homes, 24 * days, start=f"2026-07-{16 - days:02}"),
        location="A",
        population=1000,
        minimum_size=3,
        communication="one_way",
        market="load_management",
        seed=1,
    )
    return replace(one_way, **changes)


def estimate(*arguments, **changes):
    return determine(estimate_population_load, survey(*arguments, **changes))


def population_kw(estimated, hour, day=15):
    start = pd.Timestamp(2026, 7, day, hour, tz=EASTERN)
    [kw] = estimated.column("meter", "kw", interval_start=start)
    return kw


def test_one_way_reports_298_meters_and_7_at_their_plc_all_day():
    estimated = estimate(seven_faulty, homes=305, minimum_size=300)
    assert population_kw(estimated, hour=14) == Fraction(1000 * (298 * 1 + 7 * 5), 305)
    assert population_kw(estimated, hour=3) == Fraction(1000 * (298 * 2 + 7 * 5), 305)


def test_two_way_reports_298_meters_and_2_picked_by_the_seed():
    two_way = survey(seven_faulty, homes=305, minimum_size=300, communication="two_way", events=[EVENT | ALL_CYCLED])
    estimated = determine(estimate_population_load, two_way)
    assert population_kw(estimated, hour=14) == Fraction(1000 * (298 * 1 + 2 * 5), 300)

    picked = estimated.column("faulty_meters", "location_id", reported_at_plc=True)
    assert len(picked) == 2
    reseeded = determine(estimate_population_load, replace(two_way, seed=2))
    assert reseeded.column("faulty_meters", "location_id", reported_at_plc=True) != picked


def test_a_barred_meter_is_at_its_plc_on_the_event_day_only_and_its_estimates_are_withdrawn():
    def reading(home, start):
        return None if (home, start.day) == (0, 15) and start.hour in (14, 15) else 2

    estimated = estimate(reading, days=2)
    assert population_kw(estimated, hour=23, day=14) == 2000
    assert population_kw(estimated, hour=0) == 1000 * (3 * 2 + 5) / 4
    assert estimated.column("edits", "method") == ["meter_barred", "meter_barred"]
    assert estimated.column("edits", "estimate_kw") == [None, None]


def test_one_missing_hour_is_interpolated_and_a_long_gap_comes_from_like_days():
    # 15 July is a Wednesday. Its nearest like days are the 14th, 13th and 10th, and not the weekend between them.
    second_homes_kw_by_day = {10: 9, 11: 20, 12: 20, 13: 6, 14: 3}

    def reading(home, start):
        if start.day == 15 and (home, start.hour) in [(0, 14), (1, 2), (1, 3), (1, 4)]:
            return None
        return second_homes_kw_by_day.get(start.day, 2) if home == 1 else cycling(home, start)

    estimated = estimate(reading, days=7)
    assert estimated.column("edits", "estimate_kw", location_id="H0", method="interpolated") == [1.5]
    assert estimated.column("edits", "estimate_kw", location_id="H1", method="like_days") == [6, 6, 6]
    assert estimated.column("event_samples", "faulty") == [0]


@pytest.mark.parametrize(
    ("kw_at_5", "first_home", "fault", "readings_rejected"),
    [
        (-1, {}, "high_low", 1),
        (101, {}, "high_low", 1),
        (40, {}, "spike", 1),
        (2, {"clock_error_minutes": 4}, "time", 24),
        (2, {"register_kwh": 49}, "sum", 24),  # its intervals add up to 46 kWh
    ],
)
def test_each_validation_check(kw_at_5, first_home, fault, readings_rejected):
    def reading(home, start):
        return kw_at_5 if (home, start.hour) == (0, 5) else cycling(home, start)

    assert estimate(reading, first_home=first_home).column("edits", "fault") == [fault] * readings_rejected


@pytest.mark.parametrize(("minutes_missing", "faulty"), [(4, 0), (5, 1)])
def test_five_missing_minutes_bar_a_reserve_meter(minutes_missing, faulty):
    gaps = [1, 3, 5, 7, 9][:minutes_missing]

    def reading(home, start):
        return None if home == 0 and start.minute in gaps else 1

    by_minute = meter(reading, homes=4, intervals=30, start="2026-07-15 14:00", seconds=60)
    estimated = estimate(events=[EVENT | {"end": "2026-07-15 14:20-04:00"}], meter=by_minute, market="reserve")
    assert estimated.column("event_samples", "faulty") == [faulty]


def test_each_event_of_a_day_has_its_own_scale_and_an_earlier_day_takes_the_first():
    events = [EVENT | {"instructed": 1000, "cycled": 900}, MORNING_EVENT | {"instructed": 500, "cycled": 500}]
    estimated = estimate(lambda home, start: 1, events=events, days=2, communication="two_way")
    assert [population_kw(estimated, hour) for hour in (9, 11, 12, 14, 20)] == [500, 500, 1000, 1000, 1000]
    assert population_kw(estimated, hour=20, day=14) == 500
    assert "scales_differ" in estimated.checks_fired()


def test_a_dead_meter_and_one_outside_the_sample_are_named():
    estimated = estimate(meter=meter(lambda home, start: home, homes=5, intervals=24))
    assert estimated.message("meters_dead").endswith(": H0.")
    assert estimated.message("not_in_sample").endswith(": H4.")
    assert population_kw(estimated, hour=14) == 1000 * (0 + 1 + 2 + 3) / 4


def test_a_sample_below_its_minimum_is_adverse():
    assert estimate(minimum_size=4).result.outcome == "estimated"
    assert estimate(minimum_size=5).result.outcome == "insufficient"


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        (
            {"events": [EVENT | {"start": "2026-08-15 14:00-04:00", "end": "2026-08-15 16:00-04:00"}]},
            "No sampled meter",
        ),
        ({"events": [EVENT | {"instructed": 10, "cycled": 11}], "communication": "two_way"}, "row 1, column cycled"),
        ({"events": [EVENT | {"end": EVENT["start"]}]}, "not shortly after the start"),
        ({"events": [EVENT | {"end": "2027-07-15 16:00-04:00"}]}, "not shortly after the start"),
        ({"events": [EVENT, EVENT]}, "event_id E is also at row 1"),
        ({"events": [EVENT | {"zone": "PS"}, MORNING_EVENT | {"zone": "PL"}]}, "several zones"),
        (
            {"events": [EVENT | ALL_CYCLED, MORNING_EVENT | {"end": "2026-07-15 14:10-04:00", "instructed": 500}]},
            "row 1: It shares an hour",
        ),
        ({"market": "reserve"}, "needs 1-minute intervals"),
        ({"population": 3}, "smaller than the sample of 4"),
        ({"homes": 1, "first_home": {"location_id": "X"}}, "no data for any home in the sample"),
    ],
)
def test_refusals(changes, fault):
    with pytest.raises(InputError, match=fault):
        estimate(**changes)
