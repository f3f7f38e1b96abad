"""Times a review of 5,000 made-up projects over 20 years, beside PyYAML loading the same files."""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

STATE_OF_ZONE = {
    "AEP": "OH",
    "APS": "WV",
    "ATSI": "OH",
    "BGE": "MD",
    "COMED": "IL",
    "DAYTON": "OH",
    "DOM": "VA",
    "PECO": "PA",
    "PL": "PA",
    "PS": "NJ",
}
YEARS = range(2027, 2047)
PROJECTS_PER_ZONE = 500
YEARS_TO_FULL_SIZE = 8
WORKED_SUBMISSION = yaml.safe_load((Path(__file__).parents[1] / "tests/cases/large-load/submission.yaml").read_text())
LOAD_WITH_PYYAML = "import sys, yaml; [yaml.load(open(path), yaml.CSafeLoader) for path in sys.argv[1:]]"


def made_up_project(number, zone, generator):
    """One of the four worked projects, at a random size and with all 20 years. One in four is a declared duplicate."""
    full_size_mw = generator.randrange(50, 900)
    schedule = []
    for years_built, year in enumerate(YEARS, 1):
        capacity_mw = round(full_size_mw * min(1, years_built / YEARS_TO_FULL_SIZE), 1)
        schedule.append({"year": year, "capacity_mw": capacity_mw, "demand_mw": round(capacity_mw * 0.8, 1)})

    project = WORKED_SUBMISSION["projects"][number % 4] | {
        "id": f"P{number}",
        "owner": f"Owner {generator.randrange(2000)}",
        "zone": zone,
        "state": STATE_OF_ZONE[zone],
        "schedule": schedule,
    }
    if "sites" in project.get("duplicate", {}):
        details = {"mw": generator.randrange(10, 40), "sites": generator.randrange(3, 7)}
        project["duplicate"] = project["duplicate"] | details
    return project


def made_up_submission(zone, generator):
    submission = WORKED_SUBMISSION | {
        "submitter": {"name": f"{zone} Power"},
        "states": [STATE_OF_ZONE[zone]],
        "rerra": [WORKED_SUBMISSION["rerra"][0] | {"state": STATE_OF_ZONE[zone]}],
        "totals": [WORKED_SUBMISSION["totals"][0] | {"zone": zone}],
        "projects": [made_up_project(number, zone, generator) for number in range(PROJECTS_PER_ZONE)],
    }
    # By way of JSON, so that dates become text and the YAML is written out in full, without anchors.
    return json.loads(json.dumps(submission, default=str))


def write_inputs(folder):
    """Write one submission for each zone to `json/` and again to `yaml/`, and the assumptions."""
    (folder / "json").mkdir()
    (folder / "yaml").mkdir()
    generator = random.Random(0)
    rerra_totals = []
    for zone in STATE_OF_ZONE:
        submission = made_up_submission(zone, generator)
        as_yaml = yaml.dump(submission, Dumper=yaml.CSafeDumper, default_flow_style=None)
        (folder / f"json/{zone}.json").write_text(json.dumps(submission))
        (folder / f"yaml/{zone}.yaml").write_text(as_yaml)
        rerra_totals += [{"zone": zone, "year": year, "mw": 100_000} for year in YEARS]
    assumptions = {"last_rpm_year": 2029, "preset": "pjm_2026", "rerra_totals": rerra_totals}
    (folder / "assumptions.json").write_text(json.dumps(assumptions))


def best_seconds(*python_arguments):
    """The shortest wall time of three whole Python processes."""
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run([sys.executable, *map(str, python_arguments)], check=True, stdout=subprocess.DEVNULL)
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def main():
    with tempfile.TemporaryDirectory() as folder_name:
        folder = Path(folder_name)
        write_inputs(folder)
        pyyaml_seconds = best_seconds("-c", LOAD_WITH_PYYAML, *(folder / "yaml").iterdir())
        print(f"PyYAML loading the files: {pyyaml_seconds:.1f} s")

        options = ["--assumptions", folder / "assumptions.json", "--no-pdf", "--out", folder / "out"]
        for file_type in ("json", "yaml"):
            seconds = best_seconds("-m", "loadrules", "large-load", "review", folder / file_type, *options)
            print(f"large-load review from {file_type}: {seconds:.1f} s, {seconds / pyyaml_seconds:.2f} x")


if __name__ == "__main__":
    main()
