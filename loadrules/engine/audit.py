"""`rules check`: proves a rulebook sound before any data is seen.

Every name must exist, kinds must agree, each rule must cite the manual, no decision table may have a gap or an overlap,
and every rule must have its facts on its subject.
"""

from collections.abc import Collection, Iterable, Iterator

import numpy as np

from loadrules.core.errors import BadValueError, Fault, Faults, quote, suggest
from loadrules.core.exact import Mask
from loadrules.core.values import squeeze
from loadrules.engine import tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.syntax import area_of, name_of, qualify
from loadrules.engine.wiring import subject_faults, wiring_faults


def audit(book: Rulebook) -> list[Fault]:
    """Everything that is wrong with the rulebook, under every revision.

    A stored pack is not held to today's subjects, since it was used before them and must go on loading.
    """
    editions = [Edition(book, revision) for revision in book.revisions()]
    faults = Faults()
    for edition in editions:
        for id, entry in edition.entries.items():
            place = book.places[id]
            with faults.gathering(place):
                faults.extend(problem.at(place) for problem in _entry_problems(edition, id, entry))

    if not book.is_from_pack:
        faults += subject_faults(book)
        if not faults:  # Wiring can be followed only through names that exist.
            for edition in editions:
                faults += wiring_faults(edition)
    return list(dict.fromkeys(faults))


def _entry_problems(edition: Edition, id: str, entry: Entry) -> Iterator[BadValueError]:
    if not entry.cite.strip() and not isinstance(entry, Fact):
        yield BadValueError("It has no citation.", "Add cite: with the manual and section.")
    edition.kind(id)  # This raises if a name is unknown, or if kinds do not agree.
    if isinstance(entry, Fact):
        yield from _name_problems(entry, is_custom=id in edition.book.custom_ids)
    if isinstance(entry, Check):
        yield from _check_problems(edition, area_of(id), entry)
    if isinstance(entry, DecisionTable):
        domains = edition.domains(id, entry)
        row_problems = list(_row_problems(entry, domains))
        yield from row_problems or _coverage_problems(entry, domains)


def _name_problems(fact: Fact, *, is_custom: bool) -> Iterator[BadValueError]:
    """Names that two codes share, and names for a code that the fact does not have."""
    code_by_key = {squeeze(code): code for code in fact.choices}
    for code, names in fact.names.items():
        if code not in fact.choices:
            if not is_custom:  # An overlay that takes a code out still inherits its names.
                yield BadValueError(f"Under names, {quote(code)} is not a choice.", suggest(code, fact.choices))
            continue
        for name in names:
            first_code = code_by_key.setdefault(squeeze(name), code)
            if first_code != code:
                yield BadValueError(f"{quote(name)} is a name of both {first_code} and {code}.", "Keep it for one.")


def _check_problems(edition: Edition, area: str, check: Check) -> Iterator[BadValueError]:
    subjects = edition.book.subjects
    checked = [name_of(id) for id, subject in subjects.items() if area_of(id) == area and subject.findings_about]
    if check.each not in checked and not edition.book.is_from_pack:
        yield BadValueError(f"Nothing is checked for each {quote(check.each)}.", suggest(check.each, checked))
    for name in check.placeholders():
        edition.kind(qualify(name, area))
    for name in check.listed_choices():
        if not edition.kind(qualify(name, area)).choices:
            yield BadValueError(f"{name} has no choices to list.", f"Write {{{name}}} for its value.")


def _row_problems(table: DecisionTable, domains: tables.Domains) -> Iterator[BadValueError]:
    """Repeated row ids, and inputs, codes or outcomes that the table does not have."""
    domain_of = dict(zip(table.inputs, domains, strict=True))
    earlier_ids = set()
    for row in table.rows:
        if row.id in earlier_ids:
            yield BadValueError(f"Two rows are called {row.id}.", "Rename one.")
        earlier_ids.add(row.id)

        yield from _unknown_words(row.id, row.when, table.inputs)
        for input_name, codes in row.when.items():
            if input_name in domain_of:
                yield from _unknown_words(row.id, codes, domain_of[input_name])
        if table.choices:
            yield from _unknown_words(row.id, [row.then], table.choices)


def _unknown_words(row_id: str, words: Iterable[str], known: Collection[str]) -> Iterator[BadValueError]:
    for word in words:
        if word not in known:
            yield BadValueError(f"In row {row_id}, {quote(word)} is unknown.", suggest(word, known))


def _coverage_problems(table: DecisionTable, domains: tables.Domains) -> Iterator[BadValueError]:
    """Gaps, overlaps, and rows that can never decide."""

    def example(cells: Mask) -> str:
        """The first of some combinations of the inputs, in words."""
        first_cell = np.argwhere(cells)[0]
        inputs = zip(table.inputs, domains, first_cell, strict=True)
        return ", ".join(f"{name} = {domain[position]}" for name, domain, position in inputs)

    matches = tables.match(table, domains)
    gaps = matches.sum(axis=0) == 0
    if gaps.any():
        yield BadValueError(f"Gap: no row covers {example(gaps)} ({gaps.sum()} in all).", "Add a row, or widen one.")

    for number, row in enumerate(table.rows):
        if table.hit == "first":
            left_by_earlier_rows = ~matches[:number].any(axis=0)
            if not (matches[number] & left_by_earlier_rows).any():
                yield BadValueError(f"Row {row.id} is never reached.", "Move it up, or remove it.")
            continue
        for earlier_number, earlier_row in enumerate(table.rows[:number]):
            overlap = matches[number] & matches[earlier_number]
            if overlap.any():
                cause = f"Overlap: rows {earlier_row.id} and {row.id} both cover {example(overlap)}."
                yield BadValueError(cause, "Narrow one of them.")
