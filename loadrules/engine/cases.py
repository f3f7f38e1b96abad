"""Runs the cases that stand beside the rules."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, Fault, Faults, quote, suggest
from loadrules.core.figures import show
from loadrules.engine import tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, Fact, Parameter
from loadrules.engine.evaluation import Evaluation
from loadrules.engine.kinds import Kind
from loadrules.engine.rulebook import PlacedCase, Rulebook
from loadrules.engine.syntax import qualify


def failures(book: Rulebook, placed: PlacedCase, matcher: tables.Matcher = tables.match) -> list[Fault]:
    """How a case fails. A fact that it does not give is blank."""
    faults = Faults()
    with faults.gathering(placed.place):
        faults.extend(bad.at(placed.place) for bad in _mismatches(book, placed, matcher))
    return faults


def _mismatches(book: Rulebook, placed: PlacedCase, matcher: tables.Matcher) -> Iterator[BadValueError]:
    area, _, case = placed
    changed = book.setting({qualify(name, area): value for name, value in case.set.items()})
    edition = Edition(changed, case.revision or max(book.revisions(area), default=0), matcher)
    facts: dict[str, Any] = {id: None for id, entry in edition.entries.items() if isinstance(entry, Fact)}
    for name, text in case.given.items():
        if isinstance(edition.entry(id := qualify(name, area)), Parameter):
            raise BadValueError(f"{name} is a parameter.", "Move it from given: to set:.")
        facts[id] = _read(text, edition.kind(id))
    evaluation = Evaluation(edition, area, pd.DataFrame([facts], dtype=object))
    for name, text in case.expect.items():
        id = qualify(name, area)
        expected, [found] = _read(text, edition.kind(id)), evaluation.cells(id, [0])
        if pd.isna(found):
            found = False if isinstance(edition.entry(id), Check) else None
        if found != expected:
            cause = f"{case.name}: {name} is {show(found)}, not {show(expected)}."
            yield BadValueError(cause, "Correct the rule or the case.")


def _read(text: str, kind: Kind) -> Any:
    if text == "blank":
        return None
    if kind.name == "text":
        if kind.choices and text not in kind.choices:
            raise BadValueError(f"{quote(text)} is not a possible value.", suggest(text, kind.choices))
        return text
    if kind.name == "date":
        return pd.Timestamp(times.day(text, values.Dialect()))
    return values.flag(text) if kind.name == "flag" else values.number(text)
