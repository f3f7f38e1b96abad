"""Subjects: the tables that calculators hand to the rules, such as one row for each location or each hour.

A subject is the contract between a calculator and its rules. `Rules.table` holds the calculator to it, and
`wiring.py` holds the rules to it. It describes what this release's Python supplies, so no overlay can change it, and
it is not stored in rule packs.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.core.models import Model
from loadrules.engine.entries import Entry, Fact
from loadrules.engine.syntax import area_of, name_of, qualify

_FACT_KIND_OF_LABEL = {"text": "text", "whole": "number", "date": "date"}


class Label(Model):
    """A column that names or places a row. A rule can read it only if a fact of its name and kind is declared."""

    title: str
    kind: Literal["text", "whole", "date", "time"] = "text"


class Subject(Model):
    """A subject as a rule file declares it. A name without a dot belongs to the file's area."""

    title: str
    """What one row is."""
    findings_about: list[str] = []
    """The columns that name a row in a finding. Checks run only on a subject that has some."""
    labels: dict[str, Label] = {}
    facts: dict[str, dict[str, Any]] = {}
    """The facts that are defined here."""
    includes: list[str] = []
    """Other subjects, all of whose columns this one has too."""
    borrows: list[str] = []
    """Single facts that are defined on other subjects."""
    carries: list[str] = []
    """Formulas and decision tables whose values the calculator brings along from an earlier step."""
    results: list[str] = []
    """The rules that the calculator evaluates on this table."""
    any_result: bool = False
    """Whether the calculator may also evaluate rules that a parameter names, such as a model's variables."""


class SubjectColumns(NamedTuple):
    """All of a subject's columns, with those of the subjects that it includes."""

    labels: dict[str, Label]
    entry_ids: list[str]
    """The facts and the carried rules."""


def columns_of(subject_id: str, subjects: Mapping[str, Subject], included_by: tuple[str, ...] = ()) -> SubjectColumns:
    """Gather the columns of a subject. `included_by` is the chain of subjects that led to it."""
    area = area_of(subject_id)
    if subject_id not in subjects:
        names = [name_of(other) for other in subjects if area_of(other) == area]
        raise BadValueError(f"There is no subject {quote(subject_id)}.", suggest(name_of(subject_id), names))
    if subject_id in included_by:
        raise BadValueError(f"{subject_id} includes itself.", "Break the chain of includes.")

    subject = subjects[subject_id]
    labels: dict[str, Label] = {}
    entry_ids: list[str] = []
    for name in subject.includes:
        included = columns_of(qualify(name, area), subjects, (*included_by, subject_id))
        labels |= included.labels
        entry_ids += included.entry_ids
    labels |= subject.labels
    entry_ids += [qualify(name, area) for name in (*subject.facts, *subject.borrows, *subject.carries)]
    return SubjectColumns(labels, list(dict.fromkeys(entry_ids)))


def readable_ids(subject_id: str, subjects: Mapping[str, Subject], entries: Mapping[str, Entry]) -> list[str]:
    """Those of `entries` that a subject's table supplies.

    They include any label that is also a fact, which is how an overlay writes a rule for one location or project.
    """
    columns = columns_of(subject_id, subjects)
    ids = [id for id in columns.entry_ids if id in entries]
    for name, label in columns.labels.items():
        id = qualify(name, area_of(subject_id))
        fact = entries.get(id)
        if isinstance(fact, Fact) and id not in ids and fact.value_kind == _FACT_KIND_OF_LABEL.get(label.kind):
            ids.append(id)
    return ids


def column_name(entry_id: str, area: str) -> str:
    """What a table of `area` calls an entry's column: its short name, or its full id if it is another area's."""
    return name_of(entry_id) if area_of(entry_id) == area else entry_id
