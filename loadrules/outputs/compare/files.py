"""The files that a comparison is written to: result.json, the CSV tables, the workbook and the report."""

import hashlib
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

import pandas as pd

from loadrules import __version__
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.formats.output import csv_bytes, json_bytes
from loadrules.outputs import proof
from loadrules.outputs.compare.comparison import STAFF_ONLY, Comparison
from loadrules.outputs.compare.excerpts import excerpts, steps_shown
from loadrules.outputs.compare.large_load import LargeLoadChanges
from loadrules.outputs.compare.written_result import COMPARE_JOB, WrittenResult
from loadrules.reports import charts
from loadrules.reports.filters import plainly
from loadrules.reports.pdf import to_pdf, unprintable_characters, with_placeholders
from loadrules.reports.statement import WrittenTable
from loadrules.reports.workbook import workbook_bytes
from loadrules.runner.determination import FORMAT_VERSION

ROWS_IN_THE_WORKBOOK = 50_000
"""Of each table. A sheet takes about a second for each 10,000 rows, and the CSV file has them all."""
_ROWS_IN_THE_REPORT = 30


def data_files(comparison: Comparison, day: date) -> dict[str, bytes]:
    """result.json and the CSV tables, by name."""
    csv_files = {f"{name}.csv": csv_bytes(table) for name, table in _all_tables(comparison).items()}
    sides = {"a": comparison.a, "b": comparison.b}
    result: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "release": __version__,
        "job": COMPARE_JOB,
        "compared_job": comparison.a.job,
        "outcome": comparison.outcome,
        "headline": comparison.headline,
        # A comparison applies no rules. Each side has its own revision and digest.
        "revision": None,
        "rules_sha256": None,
        "date": day,
        "for_staff_only": comparison.for_staff_only,
        **{side: _described(written) for side, written in sides.items()},
        "going_in": comparison.tables["going_in"],
        "compared_tables": comparison.tables["tables"],
    }
    if comparison.large_loads:
        result["year"] = comparison.large_loads.year
        result["project_counts"] = comparison.large_loads.project_counts
        result["waterfall"] = comparison.large_loads.waterfall
    result |= {
        "findings": [caveat._asdict() for caveat in comparison.caveats],
        "inputs": [{"input": side, "name": written.name, "sha256": written.sha256} for side, written in sides.items()],
        "tables": {name: hashlib.sha256(content).hexdigest() for name, content in csv_files.items()},
    }
    return {proof.RESULT: json_bytes(result), **csv_files}


def _all_tables(comparison: Comparison) -> dict[str, pd.DataFrame]:
    return comparison.tables | {"findings": pd.DataFrame(comparison.caveats, columns=Finding._fields, dtype="str")}


def _described(written: WrittenResult) -> dict[str, Any]:
    stated = {name: written.result[name] for name in ("date", "revision", "rules_sha256", "outcome", "headline")}
    return {"name": written.name, "reference": written.reference, "release": written.release, **stated}


def workbook(comparison: Comparison, day: date, warn: Callable[[str], None]) -> bytes:
    """results.xlsx: a summary, and a sheet for each table. The summary and `warn` are told of any that is cut short."""
    summary = [("Confidential", STAFF_ONLY)] if comparison.for_staff_only else []
    summary += [("Outcome", comparison.headline), ("Job compared", comparison.a.job), ("Date", str(day))]
    for side, written in (("A", comparison.a), ("B", comparison.b)):
        summary += [(f"{side}: {name}", str(value)) for name, value in _described(written).items()]

    sheets = {}
    for name, table in _all_tables(comparison).items():
        sheets[name] = table.head(ROWS_IN_THE_WORKBOOK)
        if len(table) > ROWS_IN_THE_WORKBOOK:
            # The sheet's own name says so too, for a reader who never opens the summary.
            sheets[f"{name} (part)"] = sheets.pop(name)
            message = f"The workbook has the first {ROWS_IN_THE_WORKBOOK:,} of the {len(table):,} rows of {name}.csv."
            summary.append(("Cut short", message))
            warn(message)
    return workbook_bytes({"summary": pd.DataFrame(summary, columns=["item", "value"]), **sheets}, day)


def report_html(comparison: Comparison, day: date, letterhead: Mapping[str, str | None]) -> str:
    """The report as one HTML page, with its chart inside it."""
    from loadrules.reports.pages import LetterChart, render  # Jinja is not needed with --no-pdf

    context: dict[str, Any] = {
        "result": {"date": day.isoformat(), "release": __version__},
        "settings": letterhead,
        "comparison": comparison,
        "staff_only": STAFF_ONLY,
        "sides": {"A": _described(comparison.a), "B": _described(comparison.b)},
        "excerpts": excerpts(comparison, _ROWS_IN_THE_REPORT),
    }
    if comparison.large_loads:
        context["steps"] = steps_shown(comparison.large_loads)
        context["waterfall"] = WrittenTable.from_frame(comparison.large_loads.waterfall)
        context["chart"] = LetterChart(_waterfall_chart(comparison.large_loads))
    return render("compare.html", context)


def report_pdf(html: str, day: date, warn: Callable[[str], None]) -> bytes:
    """A character that no font has is replaced, and `warn` is told."""
    unprintable = unprintable_characters(html)
    if unprintable:
        codes = listing(f"U+{ord(character):04X}" for character in sorted(unprintable))
        warn(f"No font on this machine has {codes}, so letter.pdf shows ? instead. The tables have the text in full.")
    return to_pdf(with_placeholders(html, unprintable), day)


def _waterfall_chart(changes: LargeLoadChanges) -> str:
    in_year = changes.in_year
    steps = {title: float(in_year[column]) for column, title in steps_shown(changes).items()}
    amounts_mw = [in_year[column] for column in ("a_total_mw", *steps_shown(changes), "b_total_mw")]
    # One decimal, rounded half up as in the headline, unless that would show a step as nothing.
    figures = [plainly(mw, 1 if plainly(mw) != "0" else 3) for mw in amounts_mw]
    return charts.waterfall(("Total of A", float(in_year["a_total_mw"])), steps, "Total of B", "MW", figures)
