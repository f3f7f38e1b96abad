"""Proves that the rules fit the calculators: that every rule has its facts on the subject where it is evaluated.

The proof follows every branch of every expression, so it does not depend on which branches some data would take.
"""

from collections.abc import Iterator

from loadrules.core.errors import BadValueError, Fault, Faults, quote, suggest
from loadrules.core.figures import listing
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact, Formula
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.subjects import Subject, column_name, columns_of, readable_ids
from loadrules.engine.syntax import area_of, name_of, qualify

Chain = tuple[str, ...]
"""The ids that lead from a rule to a fact, each of which reads the next."""


def subject_faults(book: Rulebook) -> list[Fault]:
    """What is wrong with the declarations of the subjects themselves."""
    faults = Faults()
    for id, subject in book.subjects.items():
        place = book.subject_places[id]
        with faults.gathering(place):
            faults.extend(problem.at(place) for problem in _declaration_problems(book, id, subject))
    return faults


def _declaration_problems(book: Rulebook, subject_id: str, subject: Subject) -> Iterator[BadValueError]:
    area = area_of(subject_id)
    lists: list[tuple[str, list[str], tuple[type[Entry], ...], str]] = [
        ("borrows", subject.borrows, (Fact,), "a fact"),
        ("carries", subject.carries, (Formula, DecisionTable), "a formula or a table"),
        ("results", subject.results, (Entry,), "a rule"),
    ]
    for heading, names, entry_types, description in lists:
        for name in names:
            if not isinstance(book.entries.get(qualify(name, area)), entry_types):
                possible = [
                    column_name(id, area) for id, entry in book.entries.items() if isinstance(entry, entry_types)
                ]
                yield BadValueError(f"Under {heading}, {quote(name)} is not {description}.", suggest(name, possible))

    columns = columns_of(subject_id, book.subjects)
    column_names = [*columns.labels, *(column_name(id, area) for id in columns.entry_ids)]
    for name in subject.findings_about:
        if name not in column_names:
            yield BadValueError(f"Under findings_about, {quote(name)} is not a column.", suggest(name, column_names))


class _SubjectWiring:
    """Finds the facts that a rule needs and one subject lacks."""

    def __init__(self, edition: Edition, subject_id: str) -> None:
        self.edition = edition
        self.supplied = set(readable_ids(subject_id, edition.book.subjects, edition.entries))
        self.unwired_by_rule: dict[str, dict[str, Chain]] = {}
        """The answers so far. Its keys are the entries that would be computed on this subject."""

    def unwired_facts(self, id: str) -> dict[str, Chain]:
        """Each fact that `id` needs and the subject lacks, with one chain that leads to it."""
        if id in self.supplied:
            return {}
        if id not in self.unwired_by_rule:
            self.unwired_by_rule[id] = {}  # A check's message may name the check itself.
            self.unwired_by_rule[id] = self._search(id)
        return self.unwired_by_rule[id]

    def _search(self, id: str) -> dict[str, Chain]:
        if isinstance(self.edition.entry(id), Fact):
            return {id: (id,)}
        unwired: dict[str, Chain] = {}
        for read_id in self.edition.ids_read_by(id):
            for fact_id, chain in self.unwired_facts(read_id).items():
                unwired.setdefault(fact_id, (id, *chain))
        return unwired


def wiring_faults(edition: Edition) -> list[Fault]:
    """The rules of one revision that lack a fact. Their names and kinds must already have been found sound."""
    book = edition.book
    wirings = {id: _SubjectWiring(edition, id) for id in book.subjects}
    faults = []
    for subject_id, wiring in wirings.items():
        for id in _evaluated_on(edition, subject_id):
            faults += [_unwired_fault(book, subject_id, chain, wirings) for chain in wiring.unwired_facts(id).values()]

    # A formula that nothing uses yet must still be one that could be used.
    used_ids = {id for wiring in wirings.values() for id in wiring.unwired_by_rule}
    for id, entry in edition.entries.items():
        if id in used_ids or not isinstance(entry, Formula | DecisionTable):
            continue
        if not any(id not in wiring.supplied and not wiring.unwired_facts(id) for wiring in wirings.values()):
            cause = f"No subject has all the facts that {id} needs."
            faults.append(
                Fault(book.places[id], cause, "Use one subject's facts. `loadrules rules subjects` lists them.")
            )
    return faults


def _evaluated_on(edition: Edition, subject_id: str) -> Iterator[str]:
    """The results and the checks of one subject."""
    area = area_of(subject_id)
    for name in edition.book.subjects[subject_id].results:
        if qualify(name, area) in edition.entries:
            yield qualify(name, area)
    for id, entry in edition.entries.items():
        if isinstance(entry, Check) and qualify(entry.each, area_of(id)) == subject_id:
            yield id


def _unwired_fault(book: Rulebook, subject_id: str, chain: Chain, wirings: dict[str, _SubjectWiring]) -> Fault:
    *rule_ids, fact_id = chain
    cause = f"The fact {fact_id} is not known for each {name_of(subject_id)}."
    if len(rule_ids) > 1:
        cause += f" It is needed by way of {' > '.join(map(name_of, rule_ids))}."

    holder_ids = [id for id, wiring in wirings.items() if fact_id in wiring.supplied]
    # The list may be cut short, so the subject that defines the fact goes first, and then those that have checks.
    holder_ids.sort(
        key=lambda id: (name_of(fact_id) not in book.subjects[id].facts, not book.subjects[id].findings_about)
    )
    holders = [name_of(id) for id in holder_ids]
    where = f"It is known for each {listing(holders)}." if holders else "No subject declares it."
    fix = f"{where} Use the facts that `loadrules rules subjects {subject_id}` lists."

    checked_holders = [name_of(id) for id in holder_ids if book.subjects[id].findings_about]
    if isinstance(book.entries[chain[0]], Check) and checked_holders:
        # A check can be moved to another subject, but only to one on which checks are run.
        fix = (
            f"It is known for each {listing(checked_holders)}. Put one of those under each:, "
            f"or use the facts that `loadrules rules subjects {subject_id}` lists."
        )

    # The shipped rules fit together, so the user's own rule is the one to look at, if there is one in the chain.
    custom_ids = [id for id in rule_ids if id in book.custom_ids]
    blamed_id = custom_ids[-1] if custom_ids else chain[0]
    return Fault(book.places[blamed_id], cause, fix)
