"""A rule in words, for the terminal and for a page."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import listing, show
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact, Formula, Parameter, literal
from loadrules.engine.rulebook import Rulebook, meaning


def searched(entries: Mapping[str, Entry], word: str) -> dict[str, Entry]:
    """The rules that have `word` in their id, title or citation."""
    return {
        id: entry
        for id, entry in sorted(entries.items())
        if not isinstance(entry, Fact) and word.lower() in f"{id} {entry.title} {entry.cite}".lower()
    }


def describe(book: Rulebook, id: str, revision: int | None = None) -> dict[str, str]:
    """Labelled lines, as the rule reads under a revision, or the latest."""
    held = book.entries[id].revisions
    if (revision := revision or max(held, default=0)) not in held:
        raise InputError.at(
            "--revision", f"{id} does not hold under revision {revision}.", f"Use one of: {listing(held)}."
        )
    entry = book.at(revision)[id]
    cases = [own.case.name for own in book.cases.values() if id in (f"{own.area}.{name}" for name in own.case.expect)]
    lines = {
        "Title": entry.title,
        **body(entry),
        "Unit": entry.unit,
        "Source": entry.cite,
        "Revisions": listing(held)
        + (f"; reads otherwise under {listing(entry.by_revision)}" if entry.by_revision else ""),
        "Status": "unconfirmed: taken from a document that we do not hold" if entry.unconfirmed else "",
        "Reading": entry.reading,
        "Defined at": book.places[id],
        **{f"Case {number}": name for number, name in enumerate(cases, 1)},
    }
    return {label: text for label, text in lines.items() if text}


def body(entry: Entry) -> dict[str, str]:
    match entry:
        case Parameter():
            return {"Value": show(literal(entry.value)), "Switch": "change it with --set" if entry.switch else ""}
        case Formula():
            return {"Formula": entry.value}
        case DecisionTable():
            conditions = ("; ".join(f"{k} is {' or '.join(v)}" for k, v in row.when.items()) for row in entry.rows)
            rows = {
                f"Row {r.id}": f"{c or 'otherwise'} -> {r.then}" for r, c in zip(entry.rows, conditions, strict=True)
            }
            return {"Hit policy": entry.hit, **rows}
        case Check():
            return {
                f"For each {entry.each}, when": entry.when,
                entry.severity.title(): entry.message,
                "Cure": entry.cure,
            }
    return {"Fact": listing(getattr(entry, "choices", []), 30) or getattr(entry, "kind", "")}


def redline(first: tuple[Rulebook, int | None], second: tuple[Rulebook, int | None]) -> pd.DataFrame:
    """`rule`, `title` and each `change` in words. With no revision named, each area is taken at its latest."""
    before, after = (book.latest(revision or first[1] or second[1]) for book, revision in (first, second))
    rows = []
    for id in sorted(before | after):
        old, new = before.get(id), after.get(id)
        entry = new or old
        if meaning(old) == meaning(new) or entry is None or isinstance(entry, Fact):
            continue
        was, now = (_wording(own) if own else {} for own in (old, new))
        changes = [
            _change(label, was.get(label), now.get(label)) for label in was | now if was.get(label) != now.get(label)
        ]
        if not (old and new):
            changes = [
                f"{'New' if new else 'Gone'}. {entry.cite}. "
                + "; ".join(f"{k}: {v}" for k, v in body(entry).items() if v)
            ]
        rows += [(id, entry.title, change) for change in changes or ["Its rows are in another order."]]
    return pd.DataFrame(rows, columns=["rule", "title", "change"], dtype="str")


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
    lines = {"Title": entry.title, **body(entry), "Source": entry.cite, "Reading": entry.reading, "Unit": entry.unit}
    return {label: " ".join(text.split()) for label, text in lines.items() if text}


def _change(label: str, was: str | None, now: str | None) -> str:
    return (
        f"{label} was: {was}  It is now: {now}"
        if was and now
        else f"{label} is {'new' if now else 'gone'}: {now or was}"
    )
