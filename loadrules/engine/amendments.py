"""Builds an entry from the fields in a rule file: a new entry, or an earlier one with some fields replaced."""

import re
from collections.abc import Mapping
from typing import Any

from loadrules.core import spelling
from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.engine import kinds
from loadrules.engine.entries import SECTIONS, Entry, Parameter, literal

_ID = re.compile(r"[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*")


def build_entry(
    id: str, section: str, fields: Mapping[str, Any], file_defaults: Mapping[str, Any], entries: Mapping[str, Entry]
) -> Entry:
    """The entry `id` as `fields` define it, or amend it if it is already one of `entries`."""
    if not _ID.fullmatch(id):
        raise BadValueError(f"{quote(id)} is not a usable name.", "Use lower-case letters, digits and _.")

    earlier = entries.get(id)
    if earlier is None:
        _refuse_misspelled_amendment(id, fields, entries)
        inherited = file_defaults
    elif earlier.section == section:
        inherited = _fields_kept(earlier, fields, file_defaults.get("revisions", earlier.revisions))
    else:
        raise BadValueError(
            f"{id} is one of the {earlier.section}.", f"Put it under {earlier.section}, or rename yours."
        )

    entry = SECTIONS[section].model_validate({**inherited, **fields})
    for revision in entry.revisions:
        variant = entry.under(revision)  # This also validates the fields under `by_revision`.
        if isinstance(variant, Parameter):
            _check_value(variant, earlier if isinstance(earlier, Parameter) else variant)
    return entry


def _refuse_misspelled_amendment(id: str, fields: Mapping[str, Any], entries: Mapping[str, Entry]) -> None:
    """An entry with no title, and nearly another's name, was surely meant to amend that one."""
    if "title" in fields:
        return
    close = spelling.intended(id, entries)
    if close:
        raise BadValueError(f"There is no rule {id}.", f"Did you mean {close[0]}? A new rule needs a title.")


def _fields_kept(earlier: Entry, new_fields: Mapping[str, Any], amended_revisions: list[int]) -> dict[str, Any]:
    """The earlier entry's fields, without any `by_revision` exception that would hide one of the new fields.

    A revision that the amendment is not for keeps its exceptions.
    """
    by_revision = {}
    for revision, exceptions in earlier.by_revision.items():
        if revision in amended_revisions:
            exceptions = {name: value for name, value in exceptions.items() if name not in new_fields}
        if exceptions:
            by_revision[revision] = exceptions
    return earlier.model_dump() | {"by_revision": by_revision}


def _check_value(parameter: Parameter, earlier: Parameter) -> None:
    """A new value must be of the same kind as the one that it replaces, and one of the choices if there are any."""
    kind = kinds.of_value(literal(parameter.value)).name
    earlier_kind = kinds.of_value(literal(earlier.value)).name
    if kind != earlier_kind:
        raise BadValueError(f"{quote(parameter.value)} is not a {earlier_kind}.", f"Give a value like {earlier.value}.")
    if parameter.choices and parameter.value not in parameter.choices:
        fix = suggest(str(parameter.value), parameter.choices)
        raise BadValueError(f"{quote(parameter.value)} is not a possible value.", fix)
