"""The year's chain, as the demo runs it: each job reads the files that the one before wrote."""

import csv
import json
from statistics import mean

import pytest

from tests.support import Output, write

pytestmark = pytest.mark.slow


def rows(path, **where):
    with path.open(newline="") as file:
        return [row for row in csv.DictReader(file) if where.items() <= row.items()]


def test_a_load_drop_reaches_next_years_registrations(demo):
    peak = "2026-07-15T18:00-04:00"
    drops = {
        row["location_id"]: float(row["drop_kw"]) for row in rows(demo / "load-drop/hourly.csv", interval_end=peak)
    }
    [metered] = rows(demo / "examples/load/PECO.csv", interval_end="2026-07-15 18:00")
    unrestricted = float(metered["mw"]) + sum(drops.values()) / 1000
    assert drops["Foundry"] > 1000
    [hour] = rows(demo / "load/unrestricted/unrestricted.csv", interval_end=peak)
    assert float(hour["mw"]) == pytest.approx(unrestricted, abs=0.001)
    peaks = rows(demo / "load/5cp/peaks.csv")
    assert float(peaks[0]["unrestricted_mw"]) == pytest.approx(unrestricted, abs=0.001)

    # The Foundry's PLC is its mean load at the five peaks, with losses and its drop, scaled to the normalized peak.
    foundry = {
        row["interval_end"]: float(row["kwh"]) for row in rows(demo / "examples/load/meter.csv", location_id="Foundry")
    }
    at_peaks = sum(foundry[f"{row['date']} {row['hour_ending']}:00"] * 1.07 for row in peaks) + drops["Foundry"]
    plc = at_peaks / 5 * 8400 / mean(float(row["unrestricted_mw"]) for row in peaks)

    event = {"event_id": "E", "zone": "PECO", "reason": "test", "start": "2027-07-14 14:00", "end": "2027-07-14 15:00"}
    meter = [{"location_id": "Foundry", "interval_end": f"2027-07-14 {hour}:00", "kw": 500} for hour in (14, 15, 16)]
    meter += [row | {"location_id": "Pumps"} for row in meter]
    next_year = Output(
        "drop",
        f"--registrations={demo}/load/plc/next_registrations.csv",
        f"--events={write('events.csv', [event])}",
        f"--meter={write('meter.csv', meter)}",
        f"--generation={write('generation.csv', meter[3:])}",
        f"--weather={demo}/examples/load-drop/weather.csv",
    )
    assert next_year.numbers("hourly", "drop_kw", location_id="Foundry") == pytest.approx([plc - 500 * 1.07], abs=0.002)


def test_a_review_and_a_rating_reach_the_reserve_study(demo):
    [accepted] = rows(demo / "large-load/adjustments.csv", zone="APS", year="2030")
    layers = {row["zone"]: row for row in rows(demo / "forecast/run/layers.csv", period="summer", year="2030")}
    assert layers["APS"]["large_load_mw"] == accepted["total_mw"] == "-80.000"
    rated = json.loads((demo / "peak-shaving/rating/result.json").read_text())["adjustment_mw"]
    assert 0 < -float(layers["COMED"]["peak_shaving_mw"]) <= rated < 10
    [peak] = rows(demo / "forecast/run/peaks.csv", area="RTO", year="2027", period="summer", basis="cp")
    [reserves] = rows(demo / "adequacy/study/reserves.csv")
    assert reserves["forecast_mw"] == peak["p50_mw"]
