"""Turns the rows on which a check fires into findings or faults."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loadrules.core.errors import Fault
from loadrules.core.figures import show
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true
from loadrules.engine.entries import OTHER_CHOICES, PLACEHOLDER, Check
from loadrules.engine.evaluation import Evaluation
from loadrules.engine.syntax import area_of, qualify


class RowFinding(NamedTuple):
    row: int
    """The row's position in the table that was checked."""
    finding: Finding


class CheckOutcome(NamedTuple):
    """What one check gave: findings, or faults if it is a refusal. Both are empty if it did not fire."""

    findings: list[RowFinding]
    faults: list[Fault]


def run_check(id: str, check: Check, evaluation: Evaluation, rows: list[int], about: Sequence[str]) -> CheckOutcome:
    """Word a check for the `rows` on which it fired. The columns in `about` say whom each finding is about.

    A fault is placed at the row's `place` column, if the table has one.
    """
    hits = evaluation.frame.iloc[rows]
    keys = zip(*(hits[name] for name in about), strict=True)
    subjects = ["/".join(map(show, key)) for key in keys]
    messages = _fill_in(check.message, area_of(id), evaluation, rows)
    cures = _fill_in(check.cure, area_of(id), evaluation, rows)

    if check.severity == "refusal":
        column = f", column {check.field}" if check.field else ""
        places = [f"{place}{column}" for place in hits.get("place", subjects)]
        return CheckOutcome([], list(map(Fault, places, messages, cures)))

    findings = [
        RowFinding(row, Finding(id, check.severity, subject, message, check.cite, cure))
        for row, subject, message, cure in zip(rows, subjects, messages, cures, strict=True)
    ]
    return CheckOutcome(findings, [])


def firing_rows(id: str, evaluation: Evaluation) -> list[int]:
    """The positions of the rows on which a check is true. A blank condition does not fire."""
    rows: list[int] = np.flatnonzero(is_true(evaluation.array(id))).tolist()
    return rows


def _fill_in(template: str, area: str, evaluation: Evaluation, rows: list[int]) -> list[str]:
    """The template for each row, with each `{name}` replaced. What is put in is never itself read as a template."""
    parts = []
    for position, part in enumerate(PLACEHOLDER.split(template)):
        is_name = position % 2 == 1  # Splitting gives plain text and names in turn.
        if is_name:
            parts.append(_placeholder_texts(part, area, evaluation, rows))
        else:
            parts.append([part] * len(rows))
    return ["".join(row_parts) for row_parts in zip(*parts, strict=True)]


def _placeholder_texts(placeholder: str, area: str, evaluation: Evaluation, rows: list[int]) -> list[str]:
    """What one placeholder, given without its braces, stands for in each row."""
    name = placeholder.removesuffix(OTHER_CHOICES)
    id = qualify(name, area)
    texts = [show(cell, name) for cell in evaluation.cells(id, rows)]
    if name == placeholder:
        return texts
    choices = evaluation.edition.kind(id).choices
    return [", ".join(choice for choice in choices if choice != text) for text in texts]
