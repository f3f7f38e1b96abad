"""Rules in words, for the terminal and for a page: one rule, or the differences between two rulebooks."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import listing, show
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact, Formula, Parameter, literal
from loadrules.engine.rulebook import Rulebook, meaning
from loadrules.engine.syntax import qualify


def searched(entries: Mapping[str, Entry], word: str) -> dict[str, Entry]:
    """The rules that have `word` in their id, title or citation."""
    return {
        id: entry
        for id, entry in sorted(entries.items())
        if not isinstance(entry, Fact) and word.lower() in f"{id} {entry.title} {entry.cite}".lower()
    }


def describe(book: Rulebook, id: str, revision: int | None = None) -> dict[str, str]:
    """Everything about one rule as labelled lines, under a revision or else under its latest."""
    revisions = book.entries[id].revisions
    revision = revision or max(revisions, default=0)
    if revision not in revisions:
        cause = f"{id} does not hold under revision {revision}."
        raise InputError.at("--revision", cause, f"Use one of: {listing(revisions)}.")
    entry = book.entries[id].under(revision)

    exceptions = f"; reads otherwise under {listing(entry.by_revision)}" if entry.by_revision else ""
    lines = {
        "Title": entry.title,
        **body(entry),
        "Type": str(book.parameter_types.get(id, "")),
        "Unit": entry.unit,
        "Source": entry.cite,
        "Revisions": listing(revisions) + exceptions,
        "Status": "unconfirmed: taken from a document that we do not hold" if entry.unconfirmed else "",
        "Interpretation": entry.reading,
        "Defined at": book.places[id],
    }
    for number, name in enumerate(_cases_that_expect(book, id), 1):
        lines[f"Case {number}"] = name
    return {label: text for label, text in lines.items() if text}


def _cases_that_expect(book: Rulebook, id: str) -> list[str]:
    return [
        placed.case.name
        for placed in book.cases.values()
        if any(qualify(name, placed.area) == id for name in placed.case.expect)
    ]


def body(entry: Entry) -> dict[str, str]:
    """What a rule does, as labelled lines."""
    match entry:
        case Parameter():
            return {"Value": show(literal(entry.value)), "Switch": "change it with --set" if entry.switch else ""}
        case Formula():
            return {"Formula": entry.value}
        case DecisionTable():
            return _table_lines(entry)
        case Check():
            return {
                f"For each {entry.each}, when": entry.when,
                entry.severity.title(): entry.message,
                "Cure": entry.cure,
            }
    assert isinstance(entry, Fact)
    lines = {"Fact": listing(entry.choices, 30) or entry.kind}
    for code, names in entry.names.items():
        lines[f"Names for {code}"] = "; ".join(names)
    return lines


def _table_lines(table: DecisionTable) -> dict[str, str]:
    lines: dict[str, str] = {"Hit policy": table.hit}
    for row in table.rows:
        conditions = [f"{name} is {' or '.join(codes)}" for name, codes in row.when.items()]
        lines[f"Row {row.id}"] = f"{'; '.join(conditions) or 'otherwise'} -> {row.then}"
    return lines


def redline(first: tuple[Rulebook, int | None], second: tuple[Rulebook, int | None]) -> pd.DataFrame:
    """The differences between two rulebooks, each with the revision to read it under. Columns: rule, title, change.

    A side with no revision takes the other's. If neither has one, each area is taken at its latest.
    """
    first_book, first_revision = first
    second_book, second_revision = second
    before = first_book.latest(first_revision or second_revision)
    after = second_book.latest(second_revision or first_revision)

    rows = []
    for id, entry in sorted((before | after).items()):
        if isinstance(entry, Fact) or meaning(before.get(id)) == meaning(after.get(id)):
            continue
        if id in before and id in after:
            changes = _changes_in_words(before[id], after[id])
        else:
            lines = "; ".join(f"{label}: {text}" for label, text in body(entry).items() if text)
            changes = [f"{'New' if id in after else 'Gone'}. {entry.cite}. {lines}"]
        rows += [(id, entry.title, change) for change in changes]
    return pd.DataFrame(rows, columns=["rule", "title", "change"], dtype="str")


def _changes_in_words(old: Entry, new: Entry) -> list[str]:
    was = _wording(old)
    now = _wording(new)
    changes = []
    for label in was | now:
        if label not in was:
            changes.append(f"{label} is new: {now[label]}")
        elif label not in now:
            changes.append(f"{label} is gone: {was[label]}")
        elif was[label] != now[label]:
            changes.append(f"{label} was: {was[label]}  It is now: {now[label]}")
    return changes or ["Its rows are in another order."]


class RuleChange(NamedTuple):
    """One part of one rule, before and after. `before` is empty for a new rule, and `after` for a removed one."""

    rule: str
    title: str
    part: str
    """Such as Value, Formula or a row of a table."""
    before: str
    after: str


def rule_changes(before: Rulebook, after: Rulebook, revisions: Iterable[int]) -> list[RuleChange]:
    """Every way in which two rulebooks differ under some revisions, in the order of the rules' ids."""
    if before is after:
        return []
    changes: list[RuleChange] = []
    for revision in sorted(revisions):
        old_rules = before.at(revision)
        new_rules = after.at(revision)
        for id, entry in (old_rules | new_rules).items():
            if meaning(old_rules.get(id)) == meaning(new_rules.get(id)):
                continue
            was = _parts(old_rules.get(id))
            now = _parts(new_rules.get(id))
            parts = [part for part in was | now if was.get(part) != now.get(part)]
            changes += [RuleChange(id, entry.title, part, was.get(part, ""), now.get(part, "")) for part in parts]
            if not parts:
                changes.append(RuleChange(id, entry.title, "Layout or order", "as shipped", "changed"))
    return sorted(dict.fromkeys(changes), key=lambda change: change.rule)


def changed_rule_ids(changes: Iterable[RuleChange]) -> list[str]:
    return sorted({change.rule for change in changes})


def _parts(entry: Entry | None) -> dict[str, str]:
    if entry is None:
        return {}
    parts = _wording(entry)
    if entry.unconfirmed:
        parts["Status"] = "unconfirmed"
    return parts


def _wording(entry: Entry) -> dict[str, str]:
    lines = {
        "Title": entry.title,
        **body(entry),
        "Source": entry.cite,
        "Interpretation": entry.reading,
        "Unit": entry.unit,
    }
    return {label: " ".join(text.split()) for label, text in lines.items() if text}
