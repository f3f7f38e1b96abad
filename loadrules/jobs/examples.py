"""The made-up examples, and the command that runs each."""

from pathlib import Path
from typing import Any, NamedTuple

from loadrules.formats.source import Source, collect
from loadrules.runner.job import Files, Job

FOLDER = Path(__file__).parents[1] / "examples"
RUNS = {
    "load-drop": "drop --registrations @registrations.csv --events @events.csv --meter @meter.csv "
    "--generation @generation.csv --weather @weather.csv --net-cone 300 --score-methods",
    "large-load": "large-load review @river.yaml @ridge.yaml --assumptions @assumptions.yaml",
    "peak-shaving/review": "peak-shaving review @plan.yaml --sell-offers @sell-offers.csv",
    "peak-shaving/certification": "peak-shaving certify @plan.yaml",
    "peak-shaving/triggers": "peak-shaving triggers --program @plan.yaml --weather @ORD.csv",
    "peak-shaving/rating": "peak-shaving rate --program @plan.yaml --weather @ORD.csv --performance @performance.csv",
    "sample/size": "sample size @meter.csv",
    "sample/draw": "sample draw --population @homes.csv --size 80",
    "sample/estimate": "sample estimate --sample sample/draw/sample.csv --meter @meter.csv --events @events.csv "
    "--location Example-Homes --population 400 --minimum-size 75 --communication one_way --unit kwh",
    "sample/check": "sample check @registration.yaml --customers @homes.csv",
    "load/check": "load check --load @PECO.csv",
    "load/unrestricted": "load unrestricted --load @PECO.csv --addbacks load-drop/addbacks.csv",
    "load/5cp": "load 5cp --load @PECO.csv --addbacks load-drop/addbacks.csv --year 2026",
    "load/plc": "load plc --customers examples/load-drop/registrations.csv --meter @meter.csv "
    "--peaks load/5cp/peaks.csv --zones load/5cp/zones.csv --drops load-drop/hourly.csv --normalized-peak PECO=8400",
    "forecast/run": "forecast run --load @load --weather @weather --stations @stations.csv --start-year 2027 "
    "--years 10 --adjustments large-load/adjustments.csv --peak-shaving examples/peak-shaving/plan.yaml "
    "--ratings peak-shaving/rating/result.json --resources @resources.csv",
    "forecast/backtest": "forecast backtest --load @load --weather @weather --stations @stations.csv --test-year 2026 "
    "--model best",
    "adequacy/study": "adequacy study --units @units.csv --load examples/forecast/load "
    "--forecast forecast/run/peaks.csv",
    "adequacy/ceto": "adequacy ceto --units @units.csv --load examples/forecast/load --forecast forecast/run/peaks.csv "
    "--area DOM --cetl 6000",
    "adequacy/dr-targets": "adequacy dr-targets --units @units.csv --load examples/forecast/load "
    "--weather examples/forecast/weather --stations examples/forecast/stations.csv --delivery-year 2027/28",
}
"""Each result folder and its command, in which @ stands for the folder of that name's examples."""


def words_of(name: str) -> list[str]:
    return RUNS[name].replace("@", f"examples/{name.partition('/')[0]}/").split()


class Example(NamedTuple):
    files: Files
    options: dict[str, Any]


def of(job: Job) -> Example | None:
    """A job's example, without any inputs that come from another's results."""
    for name in (name for name, run in RUNS.items() if run.startswith(f"{job.name} ")):
        files, options, inputs = dict[str, list[Source]](), dict[str, Any](), {i.name for i in job.inputs}
        key = job.inputs[0].name
        for word in words_of(name)[len(job.name.split()) :]:
            if word.startswith("--"):
                key = word.removeprefix("--").replace("-", "_")
                options |= {} if key in inputs else {key: True}
            elif key not in inputs:
                options[key] = word
            elif word.startswith("examples/"):
                files.setdefault(key, []).extend(collect(str(FOLDER.parent / word)))
        if all(i.name in files for i in job.inputs if i.required):
            return Example(files, options)
    return None
