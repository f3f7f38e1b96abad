"""Finds rules that can be evaluated, but almost surely do not say what was meant.

`rules check` reports these, and no job refuses them, since release 0.1.0 accepted them in a user's folder.
"""

from collections.abc import Iterator

from loadrules.core.errors import BadValueError, Fault, quote, suggest
from loadrules.engine import kinds
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.subjects import column_name, columns_of
from loadrules.engine.syntax import Call, Constant, Name, Node, area_of, calls_in, name_of, qualify

_MEASURES = {
    *("kW", "MW", "kWh", "MWh", "kW²", "MW²"),
    *("$", "$/MWh", "$/MW-day", "%", "°F", "mph"),
    *("minutes", "hours", "days", "weeks", "months", "years"),
}
"""The units that may not be mixed. Counts of things are left out, since homes may rightly be compared with meters."""
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_KEEP_THE_UNIT = ("+", "-", "min", "max", "first", "if", "abs", "negative")
_ROUNDINGS = ("round", "floor", "ceil")


def likely_slips(book: Rulebook) -> list[Fault]:
    """The likely slips under every revision. The rulebook must already have passed `audit`."""
    faults = []
    for revision in book.revisions():
        edition = Edition(book, revision)
        for id in edition.entries:
            faults += [problem.at(book.places[id]) for problem in _entry_slips(edition, id)]
    return list(dict.fromkeys(faults))


def _entry_slips(edition: Edition, id: str) -> Iterator[BadValueError]:
    entry = edition.entry(id)
    for expression in entry.expressions():
        for call in calls_in(edition.tree(id, expression)):
            yield from _unknown_fallbacks(edition, call)
            yield from _mixed_units(edition, call)
    if isinstance(entry, Check) and entry.field:
        yield from _foreign_field(edition, area_of(id), entry)


def _unknown_fallbacks(edition: Edition, call: Call) -> Iterator[BadValueError]:
    """A misspelled code in `first(fuel, 'nnoe')`. It would become a possible value, so no comparison would show it."""
    if call.function != "first":
        return
    preferred, *fallbacks = call.arguments
    choices = kinds.of_node(preferred, edition.kind).choices
    for fallback in fallbacks:
        if choices and isinstance(fallback, Constant) and fallback.value not in choices:
            cause = (
                f"The fallback {quote(fallback.value)} is not one of the choices of the value that it stands in for."
            )
            yield BadValueError(cause, f"{suggest(fallback.value, choices)} To test for a blank, use known().")


def _mixed_units(edition: Edition, call: Call) -> Iterator[BadValueError]:
    """Two units in one comparison, sum or choice, as in `committed_kw > curtailable_mw`."""
    if call.function not in (*_COMPARISONS, *_KEEP_THE_UNIT):
        return
    name_by_unit = {edition.entry(id).unit: name_of(id) for id in _measured_ids(edition, *call.arguments)}
    if len(name_by_unit) > 1:
        mixed = " with ".join(f"{name} ({unit})" for unit, name in name_by_unit.items())
        yield BadValueError(
            f"It mixes {mixed}.", "Convert one of them by multiplying or dividing, or correct its unit."
        )


def _measured_ids(edition: Edition, *nodes: Node) -> Iterator[str]:
    """For each node whose unit is known, an entry that has that unit. A product or a quotient has no known unit."""
    for node in nodes:
        if isinstance(node, Name) and edition.entry(node.id).unit in _MEASURES:
            yield node.id
        elif isinstance(node, Call) and node.function in (*_KEEP_THE_UNIT, *_ROUNDINGS):
            # If the arguments' units differ, that is reported for this inner call.
            yield from list(_measured_ids(edition, *node.arguments))[:1]


def _foreign_field(edition: Edition, area: str, check: Check) -> Iterator[BadValueError]:
    """A `field` that would send the user to a column which the checked rows do not have."""
    columns = columns_of(qualify(check.each, area), edition.book.subjects)
    names = [*columns.labels, *(column_name(id, area) for id in columns.entry_ids)]
    if check.field not in names:
        cause = f"Its field {quote(check.field)} is not a column of the subject {check.each}."
        yield BadValueError(
            cause, f"{suggest(check.field, names)} Name the input column to correct, or leave field out."
        )
