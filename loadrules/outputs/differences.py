"""What differs between two runs of a job: the outcome, the findings, the tables' cells and the lines of the inputs.

It works on the files that the runs wrote, so it serves `rules diff` and the service's stored runs alike.
"""

import csv
import difflib
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from loadrules.core.figures import fixed_places
from loadrules.outputs import proof

Row = dict[str, str]
"""A row of a CSV file, or a finding of result.json, by the names of its columns."""

_MOST_CELL_CHANGES = 100_000
_MOST_DIFF_LINES = 200
_MOST_BYTES_TO_DIFF = 300_000
"""A longer input is only said to have changed, because difflib's time grows with the square of the length."""
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


@dataclass
class CellChange:
    """One cell of a table that differs between two runs."""

    table: str
    row: str
    """The row's leading cells, such as `summer/R1`."""
    column: str
    before: str
    after: str
    by: str = ""
    """For a figure, the difference, with its sign. A blank cell counts as 0."""


@dataclass
class RunDifferences:
    """All that differs between two runs of a job."""

    outcomes: tuple[str | None, str | None]
    """Before and after. None for a run that was refused."""
    gone: list[Row]
    """Findings that the first run has and the second does not."""
    new: list[Row]
    """Findings that only the second run has."""
    changes: list[CellChange]
    inputs: dict[str, list[str]] = field(default_factory=dict)
    """As `changed_lines` gives them. `compare` leaves this empty."""


class PairedRows(NamedTuple):
    """Two versions of a table. Rows that are about the same thing have the same key in both."""

    before: dict[str, Row]
    after: dict[str, Row]


def compare(before: Mapping[str, bytes], after: Mapping[str, bytes]) -> RunDifferences:
    """Compare two runs, each given as its output files by name. A refused run has no files."""
    result_before = json.loads(before.get(proof.RESULT, b"{}"))
    result_after = json.loads(after.get(proof.RESULT, b"{}"))
    findings_before = _findings_by_identity(result_before)
    findings_after = _findings_by_identity(result_after)

    changes: list[CellChange] = []
    for file_name in _changed_tables(result_before, result_after):
        room_left = _MOST_CELL_CHANGES - len(changes)
        if not room_left:
            break
        rows = pair_rows(before[file_name], after[file_name])
        changes += islice(_cell_changes(file_name.removesuffix(".csv"), rows), room_left)

    return RunDifferences(
        outcomes=(result_before.get("outcome"), result_after.get("outcome")),
        gone=[finding for identity, finding in findings_before.items() if identity not in findings_after],
        new=[finding for identity, finding in findings_after.items() if identity not in findings_before],
        changes=changes,
    )


def _findings_by_identity(result: Mapping[str, Any]) -> dict[tuple[str, str, str], Row]:
    return {finding_identity(finding): finding for finding in result.get("findings", [])}


def finding_identity(finding: Row) -> tuple[str, str, str]:
    """Numbers are left out of a finding's identity, so that a shortfall which merely grows is not gone and new."""
    wording = _NUMBER.sub("", finding["message"])
    return finding["rule"], finding["subject"], wording


def _changed_tables(result_before: Mapping[str, Any], result_after: Mapping[str, Any]) -> Iterator[str]:
    """The CSV files that both runs wrote and whose digests differ. The findings are compared separately."""
    digests_before = result_before.get("tables", {})
    for file_name, digest in result_after.get("tables", {}).items():
        if file_name != proof.FINDINGS and file_name in digests_before and digests_before[file_name] != digest:
            yield file_name


def pair_rows(csv_before: bytes, csv_after: bytes) -> PairedRows:
    """Key the rows of two versions of a table by the fewest leading columns that tell all of them apart.

    Columns of kW, MW and dollars are never part of a key. If no columns will do, rows are paired by their position.
    """
    rows_before = _read_rows(csv_before)
    rows_after = _read_rows(csv_after)
    sample_row = (rows_before or rows_after or [{}])[0]
    label_columns = [name for name in sample_row if not fixed_places(name)]
    for width in range(1, len(label_columns) + 1):
        key_columns = label_columns[:width]
        paired = PairedRows(_by_key(rows_before, key_columns), _by_key(rows_after, key_columns))
        if len(paired.before) == len(rows_before) and len(paired.after) == len(rows_after):
            return paired
    return PairedRows(_by_position(rows_before), _by_position(rows_after))


def _read_rows(content: bytes) -> list[Row]:
    return list(csv.DictReader(io.StringIO(content.decode(), newline="")))


def _by_key(rows: list[Row], key_columns: list[str]) -> dict[str, Row]:
    keyed = {}
    for row in rows:
        key = "/".join(row.get(name, "") for name in key_columns)
        keyed[key] = row
    return keyed


def _by_position(rows: list[Row]) -> dict[str, Row]:
    """Rows are numbered as in a spreadsheet, where the header is row 1."""
    return {f"row {number}": row for number, row in enumerate(rows, start=2)}


def _cell_changes(table: str, rows: PairedRows) -> Iterator[CellChange]:
    for key in rows.before | rows.after:
        row_before = rows.before.get(key, {})
        row_after = rows.after.get(key, {})
        is_in_both = bool(row_before and row_after)
        for column in row_before | row_after:
            before = row_before.get(column, "")
            after = row_after.get(column, "")
            # Of a row that was added or dropped, only the kW, MW and dollars are worth listing.
            if before != after and (is_in_both or fixed_places(column)):
                yield CellChange(table, key, column, before, after, by=_signed_difference(before, after))


def _signed_difference(before: str, after: str) -> str:
    """Such as `+28.000`. It is empty unless both cells are figures or blank."""
    before = before or "0"
    after = after or "0"
    if _NUMBER.fullmatch(before) and _NUMBER.fullmatch(after):
        return f"{Decimal(after) - Decimal(before):+f}"
    return ""


def changed_lines(before: Mapping[str, bytes], after: Mapping[str, bytes]) -> dict[str, list[str]]:
    """For each input file that differs, the lines taken out and put in, or a sentence if they cannot be shown.

    Each run's input files are given by paths of the form INPUT/FILE.
    """
    paths_before = _paths_by_label(before)
    paths_after = _paths_by_label(after)
    lines_by_label = {}
    for label in paths_before | paths_after:
        content_before = before[paths_before[label]] if label in paths_before else b""
        content_after = after[paths_after[label]] if label in paths_after else b""
        if content_before != content_after:
            lines_by_label[label] = _describe_change(content_before, content_after)
    return lines_by_label


def _paths_by_label(files: Iterable[str]) -> dict[str, str]:
    """An input's only file is labelled INPUT alone, so that it is compared even if it was sent under a new name."""
    input_of = {path: path.partition("/")[0] for path in files}
    file_counts = Counter(input_of.values())
    paths = {}
    for path, input_name in input_of.items():
        label = input_name if file_counts[input_name] == 1 else path
        paths[label] = path
    return paths


def _describe_change(before: bytes, after: bytes) -> list[str]:
    if not before:
        return ["It was added."]
    if not after:
        return ["It was left out."]
    is_binary = b"\0" in before or b"\0" in after
    if is_binary or max(len(before), len(after)) >= _MOST_BYTES_TO_DIFF:
        return ["It has changed."]

    lines_before = before.decode(errors="replace").splitlines()
    lines_after = after.decode(errors="replace").splitlines()
    diff = difflib.unified_diff(lines_before, lines_after, n=1, lineterm="")
    lines = list(islice(diff, 2, _MOST_DIFF_LINES))  # The first two lines only name the files.
    return lines or ["It has changed."]  # There are no lines if only the line endings differ.
