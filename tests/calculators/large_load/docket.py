"""The worked submission and assumptions, for each test to bend to its point."""

import json

import yaml

from tests.support import CASES, write

WORKED = [
    "large-load",
    "review",
    CASES / "large-load/submission.yaml",
    "--assumptions",
    CASES / "large-load/assumptions.yaml",
]
SUBMISSION = json.loads(json.dumps(yaml.safe_load(WORKED[2].read_text()), default=str))
FIRM, COMMITTED, DUPLICATE, SILENT = SUBMISSION["projects"]
NON_FIRM = DUPLICATE | {"duplicate": {"answer": "no"}}


def flat(mw, capacity=None, year=2031):
    return {"schedule": [{"year": year, "capacity_mw": capacity or mw, "demand_mw": mw}]}


def submission(*projects, name=None, **changes):
    numbered = [project | {"id": f"P{number}"} for number, project in enumerate(projects, 1)]
    own = SUBMISSION | ({"projects": numbered} if projects else {}) | changes
    return own | ({"submitter": own["submitter"] | {"name": name}} if name else {})


def command(*submissions, **assumptions):
    files = [write(f"submission{number}.json", json.dumps(own)) for number, own in enumerate(submissions, 1)]
    return [
        "large-load",
        "review",
        *files,
        "--assumptions",
        write("assumptions.json", json.dumps({"last_rpm_year": 2029} | assumptions)),
    ]
