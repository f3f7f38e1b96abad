"""Each section of the manuals, with the rules and cases that carry it, or why none can. `rules coverage` prints it."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from loadrules.core import models
from loadrules.core.models import Model
from loadrules.core.tree import parse_yaml
from loadrules.engine.entries import Entry, Fact
from loadrules.engine.rulebook import Rulebook

_CONTENTS_FILE = Path(__file__).with_name("manuals.yaml")


class ManualSection(Model):
    title: str
    cites: str | None = None
    """A regular expression that the citations of its rules fit."""
    left: str = ""
    """The part of it that software cannot decide, and why."""


class ManualContents(Model):
    title: str
    revisions: list[int]
    sections: list[ManualSection]


class _ContentsFile(Model):
    manuals: list[ManualContents]


class SectionCoverage(NamedTuple):
    section: ManualSection
    rules: list[str]
    """The ids of the rules that cite it."""
    cases: int
    """How many rule cases expect something of one of those rules."""


def coverage(book: Rulebook) -> Iterator[tuple[ManualContents, list[SectionCoverage]]]:
    """Each manual, with the coverage of each of its sections."""
    document = parse_yaml(_CONTENTS_FILE.read_text("utf-8"), _CONTENTS_FILE.name)
    for manual in models.validate(_ContentsFile, document, _CONTENTS_FILE.name).manuals:
        rules = _rules_in_force(book, manual.revisions)
        yield manual, [_cover(section, rules, book) for section in manual.sections]


def _rules_in_force(book: Rulebook, revisions: list[int]) -> dict[str, Entry]:
    """The rules of any of these revisions, each as it reads in the last one that has it. Facts cite nothing."""
    entries: dict[str, Entry] = {}
    for revision in revisions:
        entries |= book.at(revision)
    return {rule_id: entry for rule_id, entry in entries.items() if not isinstance(entry, Fact)}


def _cover(section: ManualSection, rules: Mapping[str, Entry], book: Rulebook) -> SectionCoverage:
    if not section.cites:
        return SectionCoverage(section, rules=[], cases=0)
    rule_ids = {rule_id for rule_id, rule in rules.items() if re.search(section.cites, rule.cite)}
    case_count = 0
    for placed in book.cases.values():
        if any(f"{placed.area}.{name}" in rule_ids for name in placed.case.expect):
            case_count += 1
    return SectionCoverage(section, sorted(rule_ids), case_count)
