"""The sampling commands from end to end. The other files here test the calculators' figures."""

import gzip

import pytest

from loadrules.jobs.examples import FOLDER as EXAMPLES
from tests.support import Output, hours, loadrules, write

EVENT = {"event_id": "E", "zone": "PECO", "reason": "emergency", "start": "2026-07-15 14:00", "end": "2026-07-15 16:00"}


def test_long_data_at_one_minute_is_for_reserves():
    rows = []
    for minute in range(1, 11):
        rows.append({"location_id": "A", "interval_end": f"2026-07-01 10:{minute:02}", "kw": 1})
        rows.append({"location_id": "B", "interval_end": f"2026-07-01 10:{minute:02}", "kw": 3})
    output = Output("sample", "size", write("long.csv", rows), "--market", "reserve")
    assert output.json["m"] == 67.650625
    assert output.json["intervals"] == 10
    assert "run is 10 minutes, and it needs 20160" in output.finding("too_short")
    assert not output.findings("too_coarse")


@pytest.mark.slow
def test_the_real_homes(data):
    path = data / "meters/residential/homes_hourly.csv.gz"
    all_homes = Output("sample", "size", path).json
    assert round(all_homes["m"], 4) == 525.0937
    assert all_homes["sample_size"] == 526

    with gzip.open(path, "rt") as file:
        first_75_homes = write("first.csv", "\n".join(",".join(line.split(",")[:76]) for line in file))
    assert round(Output("sample", "size", first_75_homes).json["m"], 4) == 399.7612


def test_a_drawn_sample_is_recalibrated_from_data_with_no_unit_or_clock_and_explained():
    write("homes.csv", "location_id,device_size,region\nA,small,north\nB,large,north")
    drawn = Output("sample", "draw", "--population=homes.csv", "--size=2", "--seed=7", out="drawn")
    assert drawn.json["seed"] == 7

    write("study.csv", [{"hour_index": hour, "A": 1, "B": 3} for hour in range(24)])
    output = Output("sample", "recalibrate", "--population=homes.csv", "--sample=drawn/sample.csv", "--meter=study.csv")
    assert output.json["sample_size"] == 68
    assert "quota" in loadrules("explain", "out", "small, north").stdout


@pytest.mark.parametrize(("failed_of_four", "drop_kw"), [(0, 1000), (1, 750), (3, 250)])
def test_the_estimate_feeds_the_load_drop_and_a_failed_switch_never_raises_it(failed_of_four, drop_kw):
    homes = ["H0", "H1", "H2", "H3"]
    readings = []
    for start in hours("2026-07-15"):
        cycled_homes = homes[failed_of_four:] if start.hour in (14, 15) else []
        kw = {f"{home} kW": 1 if home in cycled_homes else 2 for home in homes}
        readings.append({"interval_start": start.isoformat()} | kw)
    write("meter.csv", readings)
    write("sample.csv", [{"location_id": home, "plc_kw": 5} for home in homes])
    write("events.csv", [EVENT | {"instructed": 1000, "cycled": 1000 - 250 * failed_of_four}])
    files = ["--sample=sample.csv", "--meter=meter.csv", "--events=events.csv"]
    options = ["--location=A", "--population=1000", "--minimum-size=3", "--communication=two_way"]
    Output("sample", "estimate", *files, *options, out="sampled")

    write(
        "registrations.csv",
        """
        registration_id,location_id,zone,program,method,comparison,plc_kw,loss_factor,committed_kw
        R,A,PECO,emergency_full,non_interval,same_day,5000,1,500
        """,
    )
    output = Output("drop", "--registrations=registrations.csv", "--events=events.csv", "--meter=sampled/meter.csv")
    assert output.numbers("hourly", "drop_kw") == [drop_kw, drop_kw]


def test_the_example_registration_reports_a_switch_failure_late():
    example = EXAMPLES / "sample"
    output = Output("sample", "check", example / "registration.yaml", "--customers", example / "homes.csv")
    assert output.json["outcome"] == "deficient"
    assert output.column("checks", "subject", breaches="1") == ["failure"]
