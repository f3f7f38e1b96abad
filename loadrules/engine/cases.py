"""`rules test`: runs the cases that stand beside the rules."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, Fault, Faults, quote, suggest
from loadrules.core.figures import show
from loadrules.engine import tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, Parameter
from loadrules.engine.evaluation import Evaluation
from loadrules.engine.kinds import Kind
from loadrules.engine.rulebook import PlacedCase, Rulebook
from loadrules.engine.syntax import qualify


class CaseRunner:
    """Runs cases against one rulebook. Cases that change no parameter share an edition."""

    def __init__(self, book: Rulebook, matcher: tables.Matcher = tables.match) -> None:
        self.book = book
        self.matcher = matcher
        self._latest_revisions: dict[str, int] = {}
        self._editions: dict[int, Edition] = {}

    def failures(self, placed: PlacedCase) -> list[Fault]:
        """How a case fails. The list is empty if it passes."""
        faults = Faults()
        with faults.gathering(placed.place):
            faults.extend(problem.at(placed.place) for problem in _mismatches(self._edition(placed), placed))
        return faults

    def revision_of(self, placed: PlacedCase) -> int:
        """The revision that a case names, or else the latest of its area."""
        if placed.area not in self._latest_revisions:
            self._latest_revisions[placed.area] = max(self.book.revisions(placed.area), default=0)
        return placed.case.revision or self._latest_revisions[placed.area]

    def _edition(self, placed: PlacedCase) -> Edition:
        revision = self.revision_of(placed)
        if placed.case.set:
            changes = {qualify(name, placed.area): value for name, value in placed.case.set.items()}
            return Edition(self.book.setting(changes), revision, self.matcher)
        if revision not in self._editions:
            self._editions[revision] = Edition(self.book, revision, self.matcher)
        return self._editions[revision]


def _mismatches(edition: Edition, placed: PlacedCase) -> Iterator[BadValueError]:
    given = {}
    for name, text in placed.case.given.items():
        id = qualify(name, placed.area)
        if isinstance(edition.entry(id), Parameter):
            raise BadValueError(f"{name} is a parameter.", "Move it from given: to set:.")
        given[id] = _read_value(text, edition.kind(id))
    evaluation = Evaluation(edition, placed.area, pd.DataFrame([given], dtype=object), absent_facts_are_blank=True)

    for name, text in placed.case.expect.items():
        id = qualify(name, placed.area)
        expected = _read_value(text, edition.kind(id))
        [actual] = evaluation.cells(id, [0])
        if pd.isna(actual):
            is_check = isinstance(edition.entry(id), Check)
            actual = False if is_check else None  # A check whose condition is blank does not fire.
        if actual != expected:
            cause = f"{placed.case.name}: {name} is {show(actual)}, not {show(expected)}."
            yield BadValueError(cause, "Correct the rule or the case.")


def _read_value(text: str, kind: Kind) -> Any:
    if text == "blank":
        return None
    if kind.name == "text":
        if kind.choices and text not in kind.choices:
            raise BadValueError(f"{quote(text)} is not a possible value.", suggest(text, kind.choices))
        return text
    if kind.name == "date":
        return pd.Timestamp(times.day(text, values.Dialect()))
    if kind.name == "flag":
        return values.flag(text)
    return values.number(text)
