import random

import numpy as np
import pytest

from tests.calculators.drop.portfolio import command, meter
from tests.support import Output, hours


def gld(comparison, **more):
    return [{"method": "gld", "comparison": comparison, **more}]


def by_day(levels, usual=1000, event=400):
    """A flat load but for the event's clock hours, which `levels` gives by day of July."""
    return lambda t: ({15: event} | levels).get(t.day, usual) if t.month == 7 and t.hour in (14, 15) else usual


@pytest.mark.parametrize(
    ("event", "hours_ending"),
    [
        ({"end": "2026-07-15 18:00", "notified_at": "2026-07-15 12:00"}, (11, 12, 20, 21)),
        ({"end": "2026-07-15 17:10", "notified_at": "2026-07-15 12:59"}, (11, 12, 20, 21)),
        ({"reason": "test", "notified_at": "2026-07-15 08:00"}, (12, 13, 18, 19)),
        ({}, (12, 13, 18, 19)),
    ],
)
def test_same_day_is_the_mean_of_four_whole_hours(event, hours_ending):
    out = Output(*command(locations=gld("same_day"), events=[event], meter=meter(lambda t: (t.hour + 1) ** 2)))
    assert out.numbers("hourly", "comparison_kw")[0] == sum(hour**2 for hour in hours_ending) / 4
    assert bool(out.findings("no_notification")) == (not event)


def test_a_comparison_load_that_cannot_be_formed_earns_nothing():
    out = Output(*command(locations=gld("same_day"), meter=meter(lambda t: None if t.hour == 18 else 900 - t.hour)))
    assert out.numbers("hourly", "drop_kw") == [0, 0]
    assert "missing" in out.finding("no_comparison_load")
    assert out.findings("short_day")


def test_a_named_comparable_day_and_its_conditions():
    loads = meter(by_day({4: 1100, 5: 1200}), "2026-07-04", 12)
    tenth = Output(*command(locations=gld("comparable_day", comparable_day="2026-07-05"), meter=loads))
    assert tenth.numbers("hourly", "drop_kw") == [800, 800]
    assert tenth.json["findings"] == []
    eleventh = gld("comparable_day", comparable_day="2026-07-04")
    assert "2026-07-04" in Output(*command(locations=eleventh, meter=loads)).finding("day_needs_approval")
    approved = [{"event_id": "E", "location_id": "A", "comparable_day": "2026-07-04", "approved": "yes"}]
    out = Output(*command(locations=gld("comparable_day"), meter=loads, comparable_days=approved))
    assert (out.numbers("hourly", "drop_kw"), out.json["findings"]) == ([700, 700], [])
    assert "Only 9" in Output(*command(locations=eleventh, meter=loads[:60] + loads[61:])).finding("prior_days_lacking")


def test_the_suggested_day_fits_the_other_hours_best_and_is_no_event_day():
    loads = meter(lambda t: {15: 1000, 13: 1000, 9: 1010}.get(t.day, 1300), "2026-07-05", 11)
    events = [{}, {"event_id": "F", "start": "2026-07-13 14:00", "end": "2026-07-13 15:00"}]
    out = Output(*command(locations=gld("comparable_day"), events=events, meter=loads))
    assert out.numbers("hourly", "comparison_kw", event_id="E") == [1010, 1010]
    assert "We suggest 2026-07-09" in out.findings("day_was_suggested")[0]["message"]


def test_the_baseline_keeps_the_highest_four_of_five_and_adjusts():
    # Back from Wednesday the 15th: 14 had an event, 13 is of low use, 11 and 12 are the weekend.
    levels = by_day({14: 5000, 13: 100, 12: 9000, 11: 9000, 10: 1100, 9: 1200, 8: 900, 7: 1300, 6: 1400, 3: 8000})
    loads = meter(lambda t: 1030 if t.day == 15 and t.hour in (10, 11, 12) else levels(t), "2026-07-01", 15)
    events = [{}, {"event_id": "F", "start": "2026-07-14 10:00", "end": "2026-07-14 11:00"}]
    out = Output(*command(locations=gld("cbl"), events=events, meter=loads))
    assert out.numbers("hourly", "comparison_kw", event_id="E") == [(1100 + 1200 + 1300 + 1400) / 4 + 30] * 2
    basis = "the mean of 2026-07-06, 2026-07-07, 2026-07-09, 2026-07-10, adjusted by 30.000 kW"
    assert out.column("comparisons", "basis", event_id="E") == [basis]


def test_a_holiday_is_compared_with_sundays():
    loads = meter(lambda t: {21: 700, 28: 800, 14: 600}.get(t.day, 2000) if t.hour == 14 else 500, "2026-06-10", 25)
    event = {"start": "2026-07-04 14:00", "end": "2026-07-04 15:00"}
    assert Output(*command(locations=gld("cbl"), events=[event], meter=loads)).numbers("hourly", "comparison_kw") == [
        750
    ]


def test_the_baseline_needs_as_many_days_as_it_keeps():
    assert Output(*command(locations=gld("cbl"), meter=meter(1000, "2026-07-09", 7))).findings("thin_baseline")
    assert "there are 3" in Output(*command(locations=gld("cbl"), meter=meter(1000, "2026-07-10", 6))).finding(
        "no_comparison_load"
    )


def test_the_baselines_rrmse_is_its_error_on_earlier_days():
    # Every baseline is 1000, since the one low day is never kept. It alone errs, by 400 in each of its hours.
    out = Output(*command(locations=gld("cbl"), meter=meter(by_day({14: 600}), "2026-05-01", 76)))
    assert out.numbers("comparisons", "days_scored") == [30]
    assert out.numbers("comparisons", "rrmse") == [round((400**2 / 30) ** 0.5 / (1000 - 400 / 30), 4)]


def test_the_regression_agrees_with_least_squares_and_wins_on_a_weather_sensitive_site():
    draw = random.Random(1)
    temperature = {t: draw.randrange(700, 950) / 10 for t in hours("2026-06-01", 45)}
    load = {t: round(200 + 12 * degrees + draw.gauss(0, 5), 1) for t, degrees in temperature.items()}
    weather = [{"time": f"{t:%Y-%m-%d %H}:51", "temp_f": degrees} for t, degrees in temperature.items()]
    out = Output(
        *command(
            "--score-methods", locations=gld("regression"), meter=meter(load.get, "2026-06-01", 45), weather=weather
        )
    )
    *earlier, today = (t for t in temperature if t.hour == 14 and t.weekday() < 5)
    x, y = ([values[t] for t in earlier] for values in (temperature, load))
    line = np.polyfit(x, y, 1)
    assert out.numbers("hourly", "comparison_kw")[0] == pytest.approx(np.polyval(line, temperature[today]), abs=0.001)
    assert out.numbers("regression", "kw_per_degree_above")[0] == pytest.approx(line[0], abs=0.0001)
    assert out.numbers("regression", "r_squared")[0] == pytest.approx(np.corrcoef(x, y)[0, 1] ** 2, abs=0.0001)
    assert out.column("methods", "comparison", best="true") == ["regression"]
    assert len(set(out.column("methods", "days_scored"))) == 1


def test_a_regression_without_weather_is_a_finding():
    assert "no station" in Output(*command(locations=gld("regression"))).finding("no_comparison_load")


def test_generation_with_and_without_load_data():
    site = gld("generation", plc_kw=1200, loss_factor=1.05)
    with_load = Output(*command(locations=site, generation=meter(400)))
    assert with_load.numbers("hourly", "drop_kw") == [150, 150]
    assert with_load.findings("generator_undeclared")
    alone = Output(*command(locations=site, generation=meter(400), meter=None))
    assert alone.numbers("hourly", "drop_kw") == [420, 420]
    assert alone.findings("load_data_expected")
    barred = Output(*command(locations=gld("generation", generator_otherwise_idle="no"), generation=meter(400)))
    assert barred.numbers("hourly", "drop_kw") == [0, 0]


def test_a_supplied_comparison_load_may_cover_just_the_event():
    out = Output(*command(locations=gld("supplied"), comparison=meter(lambda t: {14: 1500, 15: 1250}.get(t.hour))))
    assert out.numbers("hourly", "drop_kw") == [500, 250]
