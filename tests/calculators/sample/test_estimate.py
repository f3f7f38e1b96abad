import pytest

from tests.calculators.drop import portfolio
from tests.support import Output, hours, refusal, write


def cycling(home, t):
    return 1 if t.day == 15 and t.hour in (14, 15) else 2


def command(reading=cycling, homes=4, minimum=3, communication="one_way", event=(), days=1, sample=()):
    times = hours(f"2026-07-{16 - days:02}", days)
    tables = {
        "sample": [{"location_id": f"H{n}", "plc_kw": 5} | (dict(sample) if n == 0 else {}) for n in range(homes)],
        "meter": [{"interval_start": t.isoformat()} | {f"H{n} kW": reading(n, t) for n in range(homes)} for t in times],
        "events": [portfolio.EVENT | dict(event)],
    }
    files = [f"--{name}={write(f'sample-{name}.csv', rows)}" for name, rows in tables.items()]
    return [
        "sample",
        "estimate",
        *files,
        "--location=A",
        "--population=1000",
        f"--minimum-size={minimum}",
        f"--communication={communication}",
    ]


def at(out, hour):
    return out.numbers("meter", "kw", interval_start=f"2026-07-15T{hour:02}:00-04:00")[0]


def seven_faulty(home, t):
    return "" if home < 7 and t.hour in (14, 15) else cycling(home, t)


def test_one_way_reports_298_meters_and_7_at_their_plc_all_day():
    out = Output(*command(seven_faulty, homes=305, minimum=300))
    assert (at(out, 14), at(out, 3)) == (round(1000 * (298 + 7 * 5) / 305, 3), round(1000 * (298 * 2 + 7 * 5) / 305, 3))


def test_two_way_reports_298_meters_and_2_picked_by_the_seed():
    words = command(
        seven_faulty, homes=305, minimum=300, communication="two_way", event={"instructed": 1000, "cycled": 1000}
    )
    out = Output(*words)
    assert at(out, 14) == round(1000 * (298 + 2 * 5) / 300, 3)
    picked = out.column("faulty_meters", "location_id", reported_at_plc="true")
    assert len(picked) == 2
    assert Output(*words, "--seed", "2").column("faulty_meters", "location_id", reported_at_plc="true") != picked


def drop_from(words):
    Output(*words, out="sampled")
    location = {"method": "non_interval", "plc_kw": 5000, "comparison": "same_day"}
    return Output(*portfolio.command("--meter", "sampled/meter.csv", locations=[location], meter=None)).numbers(
        "hourly", "drop_kw"
    )


def test_the_result_feeds_the_load_drop_and_a_failed_switch_never_raises_it():
    def with_failures(failed):
        counts = {"instructed": 1000, "cycled": 1000 - 250 * failed}
        return command(lambda home, t: 2 if home < failed else cycling(home, t), communication="two_way", event=counts)

    assert [drop_from(with_failures(failed)) for failed in (0, 1, 3)] == [[1000, 1000], [750, 750], [250, 250]]


def test_one_missing_hour_is_interpolated_and_a_long_gap_comes_from_like_days():
    def reading(home, t):
        if t.day == 15 and ((home, t.hour) == (0, 14) or (home == 1 and 2 <= t.hour <= 4)):
            return ""
        return {14: 3, 13: 6, 10: 9, 12: 20, 11: 20}.get(t.day, 2) if home == 1 else cycling(home, t)

    out = Output(*command(reading, days=7))
    assert out.numbers("edits", "estimate_kw", location_id="H0", method="interpolated") == [1.5]
    assert out.numbers("edits", "estimate_kw", location_id="H1", method="like_days") == [6, 6, 6]
    assert out.numbers("event_samples", "faulty") == [0]


@pytest.mark.parametrize(
    ("value", "sample", "fault", "count"),
    [
        (-1, {}, "high_low", 1),
        (101, {}, "high_low", 1),
        (40, {}, "spike", 1),
        (2, {"clock_error_minutes": 4}, "time", 24),
        (2, {"register_kwh": 49}, "sum", 24),
    ],
)
def test_each_validation_check(value, sample, fault, count):
    out = Output(*command(lambda home, t: value if (home, t.hour) == (0, 5) else cycling(home, t), sample=sample))
    assert out.column("edits", "fault") == [fault] * count


@pytest.mark.parametrize(("missing", "faulty"), [(4, 0), (5, 1)])
def test_five_missing_minutes_bar_a_reserve_meter(missing, faulty):
    words = command(event={"end": "2026-07-15 14:20"})
    gaps = range(1, 2 * missing, 2)
    rows = [
        {"interval_start": f"2026-07-15 14:{m:02}"} | {f"H{n} kW": "" if n == 0 and m in gaps else 1 for n in range(4)}
        for m in range(30)
    ]
    write("sample-meter.csv", rows)
    assert Output(*words, "--market", "reserve").numbers("event_samples", "faulty") == [faulty]


def test_each_event_of_a_day_has_its_own_scale():
    words = command(lambda home, t: 1, communication="two_way")
    morning = {
        "event_id": "M",
        "start": "2026-07-15 10:00",
        "end": "2026-07-15 12:00",
        "instructed": 500,
        "cycled": 500,
    }
    write("sample-events.csv", [morning, portfolio.EVENT | {"instructed": 1000, "cycled": 900}])
    out = Output(*words)
    assert [at(out, hour) for hour in (9, 11, 12, 14, 20)] == [500, 500, 1000, 1000, 1000]


def test_a_dead_meter_is_a_finding_and_an_event_with_no_data_is_refused():
    assert "H0" in Output(*command(lambda home, t: home)).finding("meters_dead")
    assert "No sampled meter" in refusal(*command(event={"start": "2026-08-15 14:00", "end": "2026-08-15 16:00"}))


def test_a_sample_below_its_minimum_is_adverse_and_bad_counts_are_refused():
    assert Output(*command(minimum=5)).json["outcome"] == "insufficient"
    assert "column cycled" in refusal(*command(communication="two_way", event={"instructed": 10, "cycled": 11}))
    assert "needs 1-minute intervals" in refusal(*command(), "--market", "reserve")
