"""20 zones by 403 scenarios by 20 years, beside a design matrix for each scenario. Usage: forecast_speed.py DATA."""

import json
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
from forecast_accuracy import evidence_of
from timing import LOADRULES, measured

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast.days import calendar_variables, year_of
from loadrules.forecast.model import SavedModels
from loadrules.forecast.study import Climate

SLICE = 200


def main(data):
    weather = [f"--weather={data}/weather/{name}.csv.gz" for name in ("ORD", "PIT", "IAD")]
    with tempfile.TemporaryDirectory() as out:
        b9 = pd.read_csv(f"{data}/published/b9_2026_above_embedded_mw.csv")
        b9[b9["zone"] != "EKPC"].to_csv(f"{out}/b9.csv", index=False)  # EKPC's row is peak shaving
        words = (
            f"--load={data}/load --stations={data}/stations.csv --weather-years=1994-2024 --adjustments={out}/b9.csv"
        )
        command = [*LOADRULES, "forecast", "run", "--start-year=2026", "--no-pdf", f"--out={out}"]
        seconds, gib = measured([*command, *words.split(), *weather])
        print(json.loads(Path(out, "result.json").read_bytes())["headline"])
        model = SavedModels.model_validate_json(Path(out, "model.json").read_bytes()).zones["COMED"]

    # The yardstick is spared what it could reuse: its calendar and weather variables are worked out beforehand.
    evidence, rules = evidence_of(data, ["COMED"]), RuleContext(shipped()).rules("forecast", 39)
    variables = Climate(rules, ["COMED"], evidence.weather, evidence.stations).variables("COMED", model.weather)
    days, past = year_of(2026), year_of(1995)
    calendar = model.calendar(calendar_variables(rules, days), days)
    model.predict(lambda name: calendar[name] if name in calendar else variables.on(name, past))
    start = time.perf_counter()
    for shift in range(SLICE):
        moved = past + pd.Timedelta(days=shift)
        model.predict(lambda name, moved=moved: calendar[name] if name in calendar else variables.on(name, moved))
    plain = (time.perf_counter() - start) / SLICE * 20 * 403 * 20
    print(
        f"whole process {seconds:.0f} s and {gib:.2f} GiB; by design matrix {plain:.0f} s: {plain / seconds:.0f} times"
    )


if __name__ == "__main__":
    main(sys.argv[1])
