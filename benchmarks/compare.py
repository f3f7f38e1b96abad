"""Times `compare` on two reviews of 5,000 made-up projects over 20 years, in which nearly every project differs."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from large_load import best_seconds, write_inputs


def resubmitted(projects, generator):
    """Of every twenty projects, about one is dropped, one replaced, four delayed and two resized."""
    for project in projects:
        lot = generator.randrange(20)
        schedule = project["schedule"]
        if lot == 0:
            continue
        if lot == 1:
            project["id"] += "-new"
        elif lot < 6:
            project["schedule"] = [step | {"year": step["year"] + 1} for step in schedule]
        elif lot < 8:
            project["schedule"] = [step | {"demand_mw": round(step["demand_mw"] * 0.9, 1)} for step in schedule]
        yield project


def review_command(folder, name):
    options = ["--assumptions", folder / "assumptions.json", "--no-pdf", "--out", folder / name]
    return ["-m", "loadrules", "large-load", "review", folder / "json", *options]


def main():
    with tempfile.TemporaryDirectory() as folder_name:
        folder = Path(folder_name)
        write_inputs(folder)
        subprocess.run([sys.executable, *review_command(folder, "a")], check=True, stdout=subprocess.DEVNULL)

        generator = random.Random(1)
        for path in sorted((folder / "json").iterdir()):
            submission = json.loads(path.read_text())
            submission["projects"] = list(resubmitted(submission["projects"], generator))
            path.write_text(json.dumps(submission))
        assumptions = folder / "assumptions.json"
        assumptions.write_text(json.dumps(json.loads(assumptions.read_text()) | {"utilization": 0.75}))
        review_seconds = best_seconds(*review_command(folder, "b"))
        print(f"the review, with --no-pdf: {review_seconds:.1f} s")

        command = ["-m", "loadrules", "compare", folder / "a", folder / "b", "--out", folder / "out"]
        for label, options in (("--no-pdf", ["--no-pdf"]), ("with the workbook and the report", [])):
            seconds = best_seconds(*command, *options)
            print(f"compare {label}: {seconds:.1f} s, {seconds / review_seconds:.2f} x")


if __name__ == "__main__":
    main()
