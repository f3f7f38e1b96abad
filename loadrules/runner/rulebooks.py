"""The rulebook that a user asks for."""

from collections.abc import Iterable
from pathlib import Path

from loadrules.core.errors import Faults, InputError, quote
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook, shipped


def rulebook(
    folder: Path | None, changes: Iterable[str], areas: Iterable[str] = (), *, audited: bool = True
) -> Rulebook:
    """The shipped rules with the user's changes. Unsound rules are refused before they can touch a result."""
    if not folder and not changes:
        return shipped(*areas)
    for change in changes:
        if "=" not in change:
            raise InputError.at(
                "--set", f"{quote(change)} is not NAME=VALUE.", "Write it as --set export_as_zero=false."
            )
    book = shipped().overlaid(folder) if folder else shipped()
    for id in book.entries:
        if id.partition(".")[0] not in {known.partition(".")[0] for known in shipped().entries}:
            raise InputError.at(book.places[id], "No job uses its area.", "See the areas with `loadrules rules list`.")
    book = (book.only(areas) if areas else book).setting(dict(change.split("=", 1) for change in changes))
    Faults(audit(book) if audited else []).raise_any()
    return book
