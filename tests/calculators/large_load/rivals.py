"""Made-up submitters who share zones, for the tests of confidentiality."""

import json
from datetime import date

from loadrules.formats.source import Source
from loadrules.jobs.large_load import REVIEW
from loadrules.runner.request import Request
from tests.calculators.large_load.docket import FIRM, NON_FIRM, flat, rulebook, submission


def firm(owner, mw=100, zone="DOM", year=2030):
    """A project that has been online for years, so that no ramp or month changes its MW."""
    return FIRM | flat(mw, year=year) | {"owner": owner, "zone": zone, "online_date": "2020-01-01"}


def non_firm(owner, mw=100, zone="DOM", year=2030):
    return NON_FIRM | flat(mw, year=year) | {"owner": owner, "zone": zone, "online_date": "2020-01-01"}


def three(stem, kind=firm, **fields):
    """Three customers of 100, 110 and 120 MW, which is 330 MW."""
    return [kind(f"{stem}{letter}", mw, **fields) for letter, mw in zip("xyz", (100, 110, 120), strict=True)]


def submissions(**projects_by_submitter):
    return [submission(*projects, name=name) for name, projects in projects_by_submitter.items()]


def target(mw, zone="DOM", year=2030):
    return {"zone": zone, "year": year, "mw": mw}


def determine(filed, **assumptions):
    """The whole job's determination, from which the letters are written."""
    files = {
        "submissions": [Source(f"{number}.json", json.dumps(content).encode()) for number, content in enumerate(filed)],
        "assumptions": [Source("assumptions.json", json.dumps({"last_rpm_year": 2029} | assumptions).encode())],
    }
    return Request(REVIEW, files, {}, rulebook(), date(2026, 10, 1)).determine()
