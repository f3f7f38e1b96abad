"""Each section of the manuals, with the rules and cases that carry it, or why none can."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from loadrules.core import models
from loadrules.core.models import Model
from loadrules.core.tree import parse_yaml
from loadrules.engine.entries import Fact
from loadrules.engine.rulebook import Rulebook


class Section(Model):
    title: str
    cites: str | None = None
    """A pattern that the citations of its rules fit."""
    left: str = ""
    """What of it software cannot decide, and why."""


class Manual(Model):
    title: str
    revisions: list[int]
    sections: list[Section]


class Contents(Model):
    manuals: list[Manual]


class Covered(NamedTuple):
    section: Section
    rules: list[str]
    cases: int


def coverage(book: Rulebook) -> Iterator[tuple[Manual, list[Covered]]]:
    path = Path(__file__).with_name("manuals.yaml")
    for manual in models.validate(Contents, parse_yaml(path.read_text("utf-8"), path.name), path.name).manuals:
        entries = {id: e for r in manual.revisions for id, e in book.at(r).items() if not isinstance(e, Fact)}
        rows = []
        for section in manual.sections:
            rules = sorted(
                id for id, entry in entries.items() if section.cites and re.search(section.cites, entry.cite)
            )
            cases = sum(any(f"{own.area}.{name}" in rules for name in own.case.expect) for own in book.cases.values())
            rows.append(Covered(section, rules, cases))
        yield manual, rows
