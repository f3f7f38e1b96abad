import csv
import gzip
import json
from collections import defaultdict
from datetime import datetime, timedelta
from fractions import Fraction

import pytest

from tests.calculators.drop.portfolio import meter
from tests.support import CASES, EASTERN, Output, loadrules, pdf_text, refusal, write

WORKED = [
    f"--{name.partition('.')[0]}={CASES}/peak-shaving/{name}"
    for name in ("program.yaml", "weather.csv", "performance.csv")
]
PROGRAM = {
    "zone": "COMED",
    "thi_trigger": 80,
    "months": [6, 7, 8, 9],
    "hours_ending": [16, 17],
    "participating_mw": 10,
    "line_losses": 1,
}


def hot(day, station="ORD", temp_f=85, rh_pct=100, hour=15):
    return {"station": station, "time": f"{day} {hour}:00", "temp_f": temp_f, "rh_pct": rh_pct}


def shaved(day, mw):
    return [{"interval_end": f"{day} {hour}:00", "metered_mw": 50 - mw, "cbl_mw": 50} for hour in (16, 17)]


def command(job, program=(), **tables):
    files = {"program": write("program.json", json.dumps(PROGRAM | dict(program)))} | {
        n: write(f"{n}.csv", t) for n, t in tables.items()
    }
    return ["peak-shaving", job, *(f"--{name}={path}" for name, path in files.items())]


def test_the_worked_case():
    out = Output("peak-shaving", "rate", *WORKED, pdf=True)
    assert out.json["events"] == [
        {"date": d, "rating": r} for d, r in [("2024-07-15", 0.735), ("2025-06-23", 0.945), ("2025-07-29", 0)]
    ]
    assert out.json["annual"] == {"2024": 0.735, "2025": 0.4725}
    assert (out.json["rolling_rating"], out.json["adjustment_mw"]) == (0.60375, 6.038)
    assert out.numbers("days", "max_thi") == [82.96, 77.575, 80, 84.825]
    assert out.numbers("hours", "shortfall_mw")[:2] == [1.6, 3.7]
    assert out.findings("weather_lacking")
    assert "6.038 MW" in pdf_text("out/letter.pdf")
    loadrules("verify", "out/letter.pdf")


def test_three_years_count_and_a_year_with_no_event_has_no_rating():
    weather = [
        hot("2021-07-01"),
        hot("2022-07-01"),
        hot("2023-07-01", temp_f=70),
        hot("2024-07-01"),
        hot("2025-01-05", temp_f=30),
    ]
    performance = shaved("2021-07-01", 1) + shaved("2022-07-01", 6) + shaved("2024-07-01", 8)
    assert Output(*command("rate", weather=weather, performance=performance)).json["rolling_rating"] == 0.7


def test_years_before_the_first_summer_are_not_rated():
    tables = {"weather": [hot("2023-07-01"), hot("2024-07-01")], "performance": shaved("2024-07-01", 8)}
    unsaid = Output(*command("rate", **tables))
    assert (unsaid.json["rolling_rating"], len(unsaid.findings("events_before_data"))) == (0.4, 1)
    assert Output(*command("rate", {"first_summer": 2024}, **tables)).json["rolling_rating"] == 0.8


def test_over_performance_is_a_finding_and_a_switch():
    words = command("rate", weather=[hot("2024-07-01")], performance=shaved("2024-07-01", 12))
    assert Output(*words).json["adjustment_mw"] == 12
    capped = Output(*words, "--set", "cap_event_rating=true")
    assert (capped.json["adjustment_mw"], len(capped.findings("over_performed"))) == (10, 1)


def test_with_no_event_there_is_no_rating():
    out = Output(
        *command("rate", weather=[hot("2024-07-01", temp_f=70)], performance=shaved("2024-07-01", 5)), pdf=True
    )
    assert (out.json["outcome"], out.json["rolling_rating"], out.json["events"]) == ("not_rated", None, [])
    assert "2024-07-01" in out.finding("performance_unused")


def test_participants_meters_are_rated_against_their_baselines():
    def load(usual, during):
        return lambda t: during if t.day in (14, 15) and t.hour in (15, 16) else usual

    loads = (
        meter(load(9000, 4000), "2026-07-01", 15)
        + meter(load(5000, 2000), "2026-07-01", 15, "B")
        + meter(700, location="C")
    )
    out = Output(*command("rate", weather=[hot("2026-07-14"), hot("2026-07-15")], meter=loads))
    assert out.numbers("hours", "cbl_mw") == [14] * 4
    assert out.json["rolling_rating"] == 0.8
    assert "C" in out.findings("participants_left_out")[1]["message"]


def test_zonal_thi_takes_the_supplements_weights():
    weather = [hot("2024-07-01", "KIAD", 100, 20), hot("2024-07-01", "PIT", 80, 90), hot("2024-07-01", "ORD", 120)]
    words = command("triggers", {"zone": "AP", "thi_trigger": 81}, weather=weather)
    out = Output(*words)
    assert out.numbers("days", "max_thi") == [81.226]  # 86 degrees at 69%
    assert out.findings("thi_reading_matters")
    assert Output(*words, "--set", "thi_by_station=yes").numbers("days", "max_thi") == [
        79.609
    ]  # 0.3 x 81.52 + 0.7 x 78.79
    own = write("stations.csv", "zone,station,weight\nAPS,ORD,1")
    assert Output(*words, "--stations", own).numbers("days", "max_thi") == [120]


def test_the_impact_comes_from_the_hour_by_thi_table():
    impacts = [
        {"hour_ending": h, "thi": t, "pct": p} for h, t, p in [(16, 80, 50), (16, 84, 90), (17, 80, 40), (17, 84, 70)]
    ]
    weather = [hot("2030-07-01", temp_f=84, hour=16), hot("2030-07-01", temp_f=79, hour=17), hot("2030-10-01")]
    out = Output(*command("triggers", {"impacts": impacts}, weather=weather))
    assert out.numbers("hours", "mw") == [9, 4]
    assert out.json["triggered_days"] == ["2030-07-01"]


@pytest.mark.parametrize(
    ("program", "weather", "said"),
    [
        ({}, hot("2024-07-01", rh_pct=""), "has no humidity"),
        ({}, hot("2024-07-01", rh_pct=0.6), "looks like a fraction"),
        ({}, hot("2024-07-01", "LEX"), "none of the stations of COMED (ORD)"),
        ({"line_losses": 0.05}, hot("2024-07-01"), "5% is 1.05"),
        ({"participating_mw": 0}, hot("2024-07-01"), "participating_mw It is missing or zero"),
    ],
)
def test_bad_input_is_refused(program, weather, said):
    assert said in refusal(*command("triggers", program, weather=[weather]))


def test_triggers_on_the_real_weather_at_lex(data):
    path, hourly = data / "weather/LEX.csv.gz", defaultdict(list)
    with gzip.open(path, "rt") as file:
        for row in csv.DictReader(file):
            day = (datetime.fromisoformat(row["time"]) - timedelta(seconds=1)).astimezone(EASTERN).date()
            if 6 <= day.month <= 9 and row["temp_f"] and row["rh_pct"]:
                t, h = Fraction(row["temp_f"]), Fraction(row["rh_pct"]) / 100
                hourly[str(day)].append(t - Fraction("0.55") * (1 - h) * max(t - 58, 0))
    out = Output(*command("triggers", {"zone": "EKPC", "thi_trigger": 82}), "--weather", path)
    assert out.json["triggered_days"] == [day for day, values in sorted(hourly.items()) if max(values) >= 82] != []
    assert "CVG, SDF" in out.finding("stations_absent")
