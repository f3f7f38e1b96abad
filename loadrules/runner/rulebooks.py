"""The rulebook that a user asks for with `--rules` and `--set`."""

from collections.abc import Iterable
from pathlib import Path

from loadrules.core.errors import Faults, InputError, quote
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.engine.syntax import area_of
from loadrules.runner.older_overlays import for_this_release


def rulebook(
    folder: Path | None, changes: Iterable[str], areas: Iterable[str] = (), *, audited: bool = True
) -> Rulebook:
    """The shipped rules, with the rule files in `folder` laid over them and each NAME=VALUE of `changes` set.

    `areas` limits it to those that a job uses. Unsound rules are refused before they can touch a result, unless
    `audited` is off because the caller reports the faults itself.
    """
    if not folder and not changes:
        return shipped(*areas)
    new_values = _parse_changes(changes)

    book = shipped()
    if folder:
        book = for_this_release(book.overlaid(folder))
        _refuse_unknown_areas(book)
    if areas:
        book = book.only(areas)
    book = book.setting(new_values)
    if audited:
        Faults(audit(book)).raise_any()
    return book


def _parse_changes(changes: Iterable[str]) -> dict[str, str]:
    new_values = {}
    for change in changes:
        if "=" not in change:
            cause = f"{quote(change)} is not NAME=VALUE."
            raise InputError.at("--set", cause, "Write it as --set export_as_zero=false.")
        name, _, value = change.partition("=")
        new_values[name] = value
    return new_values


def _refuse_unknown_areas(book: Rulebook) -> None:
    """A rule in a misspelled area would otherwise be loaded, and never applied."""
    shipped_areas = shipped().areas()
    for rule_id in book.entries:
        if area_of(rule_id) not in shipped_areas:
            fix = "See the areas with `loadrules rules list`."
            raise InputError.at(book.places[rule_id], "No job uses its area.", fix)
