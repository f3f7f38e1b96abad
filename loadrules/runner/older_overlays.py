"""Keeps an overlay that was written for an earlier release meaning what it meant then."""

import gzip
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from loadrules.core.errors import BadValueError, Fault, Faults
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact, Formula, Parameter
from loadrules.engine.pack_format import read_pack
from loadrules.engine.rulebook import Rulebook, meaning, shipped
from loadrules.engine.syntax import area_of, parse

RELEASES = Path(__file__).parents[1] / "releases"
RELEASED_RULES = "rules.json.gz"
"""The file, in each release's folder, that holds all the rules which it shipped."""

_FIELDS_WITH_EXPRESSIONS: dict[type[Entry], set[str]] = {Formula: {"value"}, Check: {"when"}}


def for_this_release(book: Rulebook) -> Rulebook:
    """Sort out an overlay's entries that differ from today's only because the shipped rules have moved on.

    An unedited copy of a rule that has since been reworded gives way to today's, so that letters list only the user's
    real changes. A rule of the user's own whose name a later release has taken is refused, since it would otherwise
    replace the shipped one.
    """
    today = shipped().entries
    entries = dict(book.entries)
    faults = Faults()
    for id in sorted(book.custom_ids & today.keys()):
        if entries[id] == today[id]:
            continue
        if _has_taken_a_newer_name(id, entries[id]):
            cause = f"{id} is now the name of a shipped rule: {today[id].title}."
            fix = "If yours is another rule, rename it. If you mean to change the shipped one, leave out the title."
            faults.append(Fault(book.places[id], cause, fix))
        elif _differs_only_by_old_wording(id, entries[id]):
            entries[id] = today[id]
    faults.raise_any()
    return replace(book, entries=entries)


@cache
def _released_rules() -> list[dict[str, Entry]]:
    """The entries of each release."""
    paths = sorted(RELEASES.glob(f"*/{RELEASED_RULES}"))
    return [read_pack(gzip.decompress(path.read_bytes()), str(path)) for path in paths]


def _shipped_versions(id: str) -> list[Entry]:
    """An entry as it is today, and as it was in each release that had it."""
    return [shipped().entries[id], *(release[id] for release in _released_rules() if id in release)]


def _has_taken_a_newer_name(id: str, entry: Entry) -> bool:
    """A title that we never gave it marks the user's own rule. Two facts of one name are the same column."""
    has_own_title = entry.title not in {version.title for version in _shipped_versions(id)}
    is_newer = any(id not in release for release in _released_rules())
    return has_own_title and is_newer and not isinstance(entry, Fact)


def _differs_only_by_old_wording(id: str, entry: Entry) -> bool:
    today = shipped().entries[id]
    if entry.revisions != today.revisions:
        return False
    for revision in entry.revisions:
        variant = entry.under(revision)
        versions = [version.under(revision) for version in _shipped_versions(id)]
        for field in _wording_fields(entry):
            if getattr(variant, field) not in [getattr(version, field) for version in versions]:
                return False
        try:
            if _logic(id, variant) != _logic(id, today.under(revision)):
                return False
        except BadValueError:
            return False  # Its expression does not parse, which the audit will report.
    return True


def _wording_fields(entry: Entry) -> list[str]:
    """The fields that describe an entry, and never change a figure or whether a check fires."""
    fields = ["title", "unit", "reading"]
    if isinstance(entry, Fact):
        fields += ["names", "cite"]  # A rule's citation does reach a result, in its findings.
    if isinstance(entry, Fact | Parameter):
        fields.append("choices")  # An old list would only shut out the codes that have been added since.
    if isinstance(entry, Check):
        fields += ["message", "cure"]
    return fields


def _logic(id: str, entry: Entry) -> dict[str, Any]:
    """What an entry does: its other fields, with each expression parsed so that its layout does not count."""
    fields = meaning(entry) or {}
    for name in (*_wording_fields(entry), *_FIELDS_WITH_EXPRESSIONS.get(type(entry), ())):
        del fields[name]
    if isinstance(entry, DecisionTable):
        fields["rows"] = [(row.id, row.when) for row in entry.rows]
    fields["expressions"] = [repr(parse(expression, area_of(id))) for expression in entry.expressions()]
    return fields
