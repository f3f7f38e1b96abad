"""Made-up results, built as the bytes that a run would have written."""

import csv
import hashlib
import io
import json
from collections import defaultdict
from decimal import Decimal

from loadrules.formats.output import csv_bytes
from loadrules.outputs.compare.comparison import compare_results
from loadrules.outputs.compare.written_result import from_files
from tests.support import write

YEARS = range(2028, 2035)
PROJECT_COLUMNS = "submitter,project_id,zone,year,category,duplicate,requested_mw,accepted_mw"


def files_of(job="drop", tables=None, **fields):
    """`tables` gives the text of each CSV file, by the table's name. `fields` go in result.json."""
    files = {f"{name}.csv": text.encode() for name, text in (tables or {}).items()}
    result = {
        "format_version": 1,
        "release": "0.2.0",
        "reference": "0" * 12,
        "job": job,
        "outcome": "accepted",
        "headline": "Made up.",
        "revision": 39,
        "date": "2027-02-01",
        "findings": [],
        "rules_sha256": "0" * 64,
        "rules_applied": [],
        "inputs": [],
        "tables": {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
    }
    return files | {"result.json": json.dumps(result | fields).encode()}


def folder_of(name, files):
    for file_name, content in files.items():
        write(f"{name}/{file_name}", content)
    return name


def compared(files_a, files_b, year=None):
    return compare_results(from_files("first", files_a), from_files("second", files_b), year)


def rows_of(comparison, table, *columns):
    """Some columns of a table, as they are written."""
    rows = csv.DictReader(io.StringIO(csv_bytes(comparison.tables[table]).decode()))
    return [tuple(row[column] for column in columns) for row in rows]


def caveats_of(comparison):
    return [(caveat.rule.removeprefix("compare."), caveat.subject) for caveat in comparison.caveats]


def project(id, requested, accepted=None, *, submitter="Example Power", zone="DOM", category="firm", duplicate="none"):
    """One portion. The schedules are MW by year, each holding until the next. By default all of it is accepted."""
    labels = {"submitter": submitter, "id": id, "zone": zone, "category": category, "duplicate": duplicate}
    return labels | {"requested": requested, "accepted": requested if accepted is None else accepted}


def in_force(schedule, year):
    earlier = [start for start in schedule if start <= year]
    return Decimal(str(schedule[max(earlier)])) if earlier else Decimal(0)


def review(*projects, years=YEARS, beyond=None, off_by="0"):
    """A large-load review. Its totals are the sums of the projects and of `beyond`, plus `off_by`."""
    lines = [PROJECT_COLUMNS]
    totals = defaultdict(Decimal)
    for each in projects:
        for year in years:
            accepted = in_force(each["accepted"], year)
            totals[each["zone"], year] += accepted
            labels = f'"{each["submitter"]}",{each["id"]},{each["zone"]},{year},{each["category"]},{each["duplicate"]}'
            lines.append(f"{labels},{in_force(each['requested'], year):.3f},{accepted:.3f}")
    tables = {"projects": "\n".join(lines) + "\n"}

    if beyond:
        rows = [f"Example Power,DOM,,{year},999.000,999.000,{in_force(beyond, year):.3f}\n" for year in years]
        tables["beyond_projects"] = "submitter,zone,area,year,beyond_mw,admitted_mw,accepted_mw\n" + "".join(rows)
    for year in years:
        totals["DOM", year] += in_force(beyond or {}, year) + Decimal(off_by)
    rows = [f"{zone},{year},{mw:.3f}\n" for (zone, year), mw in totals.items()]
    tables["adjustments"] = "zone,year,total_mw\n" + "".join(rows)

    submitters = dict.fromkeys(each["submitter"] for each in projects)
    return files_of("large-load review", tables, submissions=[{"submitter": name} for name in submitters])
