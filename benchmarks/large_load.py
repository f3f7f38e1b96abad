"""Times a review of 5,000 made-up projects over 20 years, beside PyYAML loading the same files."""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

ZONES = ["AEP", "APS", "ATSI", "BGE", "COMED", "DAYTON", "DOM", "PECO", "PL", "PS"]
YEARS = range(2027, 2047)
TEMPLATE = yaml.safe_load((Path(__file__).parents[1] / "tests/cases/large-load/submission.yaml").read_text())


def submissions(draw):
    """Ten submissions of 500 projects. Each project states all 20 years, and a quarter are declared duplicates."""
    for zone in ZONES:
        projects = []
        for number in range(500):
            size, project = draw.randrange(50, 900), TEMPLATE["projects"][number % 4]
            capacities = [round(size * min(1, (year - 2026) / 8), 1) for year in YEARS]
            schedule = [
                {"year": y, "capacity_mw": mw, "demand_mw": round(mw * 0.8, 1)}
                for y, mw in zip(YEARS, capacities, strict=True)
            ]
            own = {"id": f"P{number}", "owner": f"Owner {draw.randrange(2000)}", "zone": zone, "schedule": schedule}
            if "sites" in project.get("duplicate", {}):
                own["duplicate"] = project["duplicate"] | {"mw": draw.randrange(10, 40), "sites": draw.randrange(2, 6)}
            projects.append(project | own)
        totals = [TEMPLATE["totals"][0] | {"zone": zone}]
        whole = TEMPLATE | {"submitter": {"name": f"{zone} Power"}, "totals": totals, "projects": projects}
        yield zone, json.loads(json.dumps(whole, default=str))


def seconds(*command):
    """The best of three whole processes."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run([sys.executable, *map(str, command)], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def write_inputs(folder):
    for name in ("json", "yaml"):
        (folder / name).mkdir()
    for zone, content in submissions(random.Random(0)):
        (folder / f"json/{zone}.json").write_text(json.dumps(content))
        (folder / f"yaml/{zone}.yaml").write_text(yaml.dump(content, Dumper=yaml.CSafeDumper, default_flow_style=None))
    totals = [{"zone": zone, "year": year, "mw": 100_000} for zone in ZONES for year in YEARS]
    (folder / "assumptions.json").write_text(
        json.dumps({"last_rpm_year": 2029, "preset": "pjm_2026", "rerra_totals": totals})
    )


def main():
    with tempfile.TemporaryDirectory() as name:
        write_inputs(folder := Path(name))
        load = "import sys, yaml; [yaml.load(open(path), yaml.CSafeLoader) for path in sys.argv[1:]]"
        beside = seconds("-c", load, *(folder / "yaml").iterdir())
        print(f"PyYAML loading the files: {beside:.1f} s")
        for kind in ("json", "yaml"):
            options = ["--assumptions", folder / "assumptions.json", "--no-pdf", "--out", folder / "out"]
            taken = seconds("-m", "loadrules", "large-load", "review", folder / kind, *options)
            print(f"large-load review from {kind}: {taken:.1f} s, {taken / beside:.2f} x")


if __name__ == "__main__":
    main()
