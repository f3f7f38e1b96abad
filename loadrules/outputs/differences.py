"""What differs between two runs of a job: outcome, findings, figures and input lines."""

import csv
import difflib
import io
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice

from loadrules.core.figures import fixed_places
from loadrules.outputs import proof

Row = dict[str, str]
_MOST_LINES, _LONGEST_TEXT, _MOST_CHANGES = 200, 300_000, 100_000
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


@dataclass
class Change:
    table: str
    row: str
    column: str
    before: str
    after: str
    by: str = ""
    """For a figure, the difference."""


@dataclass
class Comparison:
    outcomes: tuple[str | None, str | None]
    gone: list[Row]
    """Findings that the first run has and the second does not."""
    new: list[Row]
    changes: list[Change]
    inputs: dict[str, list[str]] = field(default_factory=dict)


def compare(before: Mapping[str, bytes], after: Mapping[str, bytes]) -> Comparison:
    """Each has a run's files by name. A refused run has none."""
    results = [json.loads(files.get(proof.RESULT, b"{}")) for files in (before, after)]
    first, second = (
        {(f["rule"], f["subject"], _NUMBER.sub("", f["message"])): f for f in result.get("findings", [])}
        for result in results
    )
    tables = [
        name for name in results[1].get("tables", {}) if name != "findings.csv" and name in results[0].get("tables", {})
    ]
    changes = (
        change
        for name in tables
        if results[0]["tables"][name] != results[1]["tables"][name]
        for change in _changes(name.removesuffix(".csv"), *paired(before[name], after[name]))
    )
    return Comparison(
        (results[0].get("outcome"), results[1].get("outcome")),
        [finding for key, finding in first.items() if key not in second],
        [finding for key, finding in second.items() if key not in first],
        list(islice(changes, _MOST_CHANGES)),
    )


def paired(before: bytes, after: bytes) -> tuple[dict[str, Row], dict[str, Row]]:
    """Two versions of a table, each row under the fewest leading columns that tell it from the others."""
    tables = [list(csv.DictReader(io.StringIO(data.decode(), newline=""))) for data in (before, after)]
    names = [name for name in (tables[0] or tables[1] or [{}])[0] if not fixed_places(name)]
    for width in range(1, len(names) + 1):
        first, second = (
            {"/".join(row.get(name, "") for name in names[:width]): row for row in rows} for rows in tables
        )
        if (len(first), len(second)) == (len(tables[0]), len(tables[1])):
            return first, second
    first, second = ({f"row {number}": row for number, row in enumerate(rows, 2)} for rows in tables)
    return first, second


def _changes(table: str, before: dict[str, Row], after: dict[str, Row]) -> Iterator[Change]:
    for key in before | after:
        old, new = before.get(key, {}), after.get(key, {})
        for name in old | new:
            was, now = old.get(name, ""), new.get(name, "")
            if was != now and ((old and new) or fixed_places(name)):
                is_figure = all(_NUMBER.fullmatch(text or "0") for text in (was, now))
                yield Change(
                    table, key, name, was, now, f"{Decimal(now or 0) - Decimal(was or 0):+f}" if is_figure else ""
                )


def changed_lines(before: Mapping[str, bytes], after: Mapping[str, bytes]) -> dict[str, list[str]]:
    """For each input that differs, the lines taken out and put in. Each is named INPUT/FILE."""

    def by_input(files: Mapping[str, bytes]) -> dict[str, str]:
        """An input's only file is compared whatever it is called."""
        inputs = [name.partition("/")[0] for name in files]
        return {own if inputs.count(own) == 1 else name: name for own, name in zip(inputs, files, strict=True)}

    found, first, second = {}, by_input(before), by_input(after)
    for key in first | second:
        old, new = before.get(first.get(key, ""), b""), after.get(second.get(key, ""), b"")
        if old == new:
            continue
        found[key] = ["It was added." if not old else "It was left out." if not new else "It has changed."]
        if old and new and b"\0" not in old + new and max(len(old), len(new)) < _LONGEST_TEXT:
            was, now = (data.decode(errors="replace").splitlines() for data in (old, new))
            lines = difflib.unified_diff(was, now, n=1, lineterm="")
            found[key] = list(islice(lines, 2, _MOST_LINES)) or found[key]
    return found
