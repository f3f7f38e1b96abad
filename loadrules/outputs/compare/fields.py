"""The fields of result.json that differ between two results."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd

from loadrules.outputs.compare.cells import value_columns, value_pair
from loadrules.outputs.compare.row_keys import key_columns
from loadrules.outputs.compare.submitters import Submitters
from loadrules.outputs.compare.tables import KEY_SEPARATOR
from loadrules.outputs.compare.written_result import WrittenResult

_IDENTIFYING = ("format_version", "job", "reference")
_GOING_IN = ("release", "date", "revision", "inputs", "read_as")
_ABOUT_RULES = ("rules_sha256", "custom_rules", "rules_applied", "readings", "unconfirmed")
_COMPARED_ELSEWHERE = {*_IDENTIFYING, *_GOING_IN, *_ABOUT_RULES, "findings", "tables"}


def field_changes(a: WrittenResult, b: WrittenResult, submitters: Submitters) -> pd.DataFrame:
    """The table `field_changes`: `field`, `change` (`changed`, `only_in_a` or `only_in_b`) and the two values."""
    in_a = dict(_flat_fields(a, submitters))
    in_b = dict(_flat_fields(b, submitters))
    labels = []
    pairs = []
    for path in in_a | in_b:
        pair = value_pair(path, in_a.get(path, ""), in_b.get(path, ""))
        if in_a.get(path) == in_b.get(path) or pair.difference == 0:
            continue
        if path not in in_b:
            change = "only_in_a"
        elif path not in in_a:
            change = "only_in_b"
        else:
            change = "changed"
        labels.append((path, change))
        pairs.append(pair)
    return pd.DataFrame(labels, columns=["field", "change"], dtype="str").join(value_columns(pairs))


def _flat_fields(written: WrittenResult, submitters: Submitters) -> Iterator[tuple[str, str]]:
    """Each value as text, after a path such as `irm`, `approved_mw.DOM` or `compliance[July-heat / R1].outcome`."""
    for name, value in written.result.items():
        if name in _COMPARED_ELSEWHERE:
            continue
        if isinstance(value, dict):
            yield from ((f"{name}.{key}", as_text(item)) for key, item in value.items())
        elif isinstance(value, list) and all(isinstance(item, dict) for item in value):
            rows = [submitters.in_row({key: as_text(cell) for key, cell in item.items()}) for item in value]
            yield from _flat_rows(written.job, name, rows)
        else:
            yield name, as_text(value)


def _flat_rows(job: str, name: str, rows: list[dict[str, str]]) -> Iterator[tuple[str, str]]:
    """The items of a list are named by their keys, as a table's rows are, and never by their position."""
    keys = key_columns(job, name, list(rows[0])) if rows else []
    labels = [KEY_SEPARATOR.join(row.get(key, "") for key in keys) for row in rows]
    uses = Counter(labels)
    for label, row in zip(labels, rows, strict=True):
        if uses[label] > 1:
            # It cannot be told from another, so it is named by all that it holds, and matches only its like.
            yield f"{name}[{KEY_SEPARATOR.join(row.values())}]", "listed"
        else:
            yield from ((f"{name}[{label}].{field}", cell) for field, cell in row.items() if field not in keys)


def as_text(value: Any) -> str:
    """A value of JSON as a cell would hold it."""
    if value is None:
        return ""
    if isinstance(value, list):
        return ", ".join(map(as_text, value))
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
