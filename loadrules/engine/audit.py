"""Proves a rulebook sound: names, kinds, citations, and tables with no gap and no overlap."""

from collections.abc import Iterable, Iterator

import numpy as np

from loadrules.core.errors import BadValueError, Fault, Faults, quote, suggest
from loadrules.core.exact import Mask
from loadrules.engine import tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import PLACEHOLDER, Check, DecisionTable, Entry, Fact
from loadrules.engine.rulebook import Rulebook, area_of
from loadrules.engine.syntax import qualify


def audit(book: Rulebook) -> list[Fault]:
    """Everything wrong with the rulebook, under every revision."""
    faults = Faults()
    for revision in book.revisions():
        edition = Edition(book, revision)
        for id, entry in edition.entries.items():
            with faults.gathering(book.places[id]):
                faults.extend(bad.at(book.places[id]) for bad in _entry(edition, id, entry))
    return list(dict.fromkeys(faults))


def _entry(edition: Edition, id: str, entry: Entry) -> Iterator[BadValueError]:
    if not entry.cite.strip() and not isinstance(entry, Fact):
        yield BadValueError("It has no citation.", "Add cite: with the manual and section.")
    edition.kind(id)
    if isinstance(entry, Check):
        subjects = [name.partition(".")[2] for name in edition.book.subjects if area_of(name) == area_of(id)]
        if entry.each not in subjects:
            yield BadValueError(f"Nothing is checked for each {quote(entry.each)}.", suggest(entry.each, subjects))
        for name in PLACEHOLDER.findall(entry.message + entry.cure):
            edition.kind(qualify(name, area_of(id)))
    if isinstance(entry, DecisionTable):
        domains = edition.domains(id, entry)
        yield from list(_rows(entry, domains)) or _coverage(entry, domains)


def _rows(table: DecisionTable, domains: tables.Domains) -> Iterator[BadValueError]:
    allowed = dict(zip(table.inputs, domains, strict=True))
    for number, row in enumerate(table.rows):
        if any(row.id == other.id for other in table.rows[:number]):
            yield BadValueError(f"Two rows are called {row.id}.", "Rename one.")
        yield from _unknown(row.id, row.when, table.inputs)
        for name, words in row.when.items():
            yield from _unknown(row.id, words, allowed.get(name, words))
        yield from _unknown(row.id, [row.then], table.choices or [row.then])


def _unknown(row: str, words: Iterable[str], known: Iterable[str]) -> Iterator[BadValueError]:
    for word in words:
        if word not in known:
            yield BadValueError(f"In row {row}, {quote(word)} is unknown.", suggest(word, known))


def _coverage(table: DecisionTable, domains: tables.Domains) -> Iterator[BadValueError]:
    def example(cells: Mask) -> str:
        values = zip(table.inputs, domains, np.argwhere(cells)[0], strict=True)
        return ", ".join(f"{name} = {domain[index]}" for name, domain, index in values)

    matches = tables.match(table, domains)
    if (gaps := matches.sum(axis=0) == 0).any():
        yield BadValueError(f"Gap: no row covers {example(gaps)} ({gaps.sum()} in all).", "Add a row, or widen one.")
    for number, row in enumerate(table.rows):
        if table.hit == "first" and not (matches[number] & ~matches[:number].any(axis=0)).any():
            yield BadValueError(f"Row {row.id} is never reached.", "Move it up, or remove it.")
        for earlier in range(number if table.hit == "unique" else 0):
            if (both := matches[number] & matches[earlier]).any():
                cause = f"Overlap: rows {table.rows[earlier].id} and {row.id} both cover {example(both)}."
                yield BadValueError(cause, "Narrow one of them.")
