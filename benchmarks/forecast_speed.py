"""20 zones by 403 scenarios by 20 years, beside a design matrix for each scenario. Usage: forecast_speed.py DATA."""

import json
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
from forecast_accuracy import STATIONS, read_inputs
from timing import LOADRULES, measured

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.climate import Climate
from loadrules.forecast.days import simulated_days
from loadrules.forecast.model import SavedModels
from loadrules.forecast.regression import actual_weather_lookup

ZONE_YEARS = 20 * 403 * 20
"""How many times the whole forecast works out a year of one zone's load."""
ZONE_YEARS_TIMED = 200


def forecast_command(data, out):
    adjustments = pd.read_csv(f"{data}/published/b9_2026_above_embedded_mw.csv")
    adjustments[adjustments["zone"] != "EKPC"].to_csv(f"{out}/b9.csv", index=False)  # EKPC's row is peak shaving
    return [
        *LOADRULES,
        *("forecast", "run", "--start-year=2026", "--weather-years=1994-2024", "--no-pdf", f"--out={out}"),
        f"--load={data}/load",
        f"--stations={data}/stations.csv",
        f"--adjustments={out}/b9.csv",
        *(f"--weather={data}/weather/{station}.csv.gz" for station in STATIONS),
    ]


def seconds_by_design_matrix(data, model):
    """The time that the whole forecast would take the plain way, scaled up from some of COMED's scenarios."""
    inputs = read_inputs(data, ["COMED"])
    rules = RuleContext(shipped()).rules("forecast", 39)
    weather = Climate(rules, ["COMED"], inputs.weather, inputs.stations).variables("COMED", model.weather)
    days = simulated_days(2026)
    weather_days = simulated_days(1995)
    # The plain way is spared what it could reuse: its calendar and weather variables are worked out beforehand.
    calendar = model.with_curves(calendar_variables(rules, days), days)
    model.predict(actual_weather_lookup(calendar, weather, weather_days))

    start = time.perf_counter()
    for shift in range(ZONE_YEARS_TIMED):
        model.predict(actual_weather_lookup(calendar, weather, weather_days + pd.Timedelta(days=shift)))
    return (time.perf_counter() - start) / ZONE_YEARS_TIMED * ZONE_YEARS


def main(data):
    with tempfile.TemporaryDirectory() as out:
        seconds, gib = measured(forecast_command(data, out))
        print(json.loads(Path(out, "result.json").read_bytes())["headline"])
        model = SavedModels.model_validate_json(Path(out, "model.json").read_bytes()).zones["COMED"]
    plain_seconds = seconds_by_design_matrix(data, model)
    print(
        f"whole process {seconds:.0f} s and {gib:.2f} GiB; "
        f"by design matrix {plain_seconds:.0f} s: {plain_seconds / seconds:.0f} times"
    )


if __name__ == "__main__":
    main(sys.argv[1])
