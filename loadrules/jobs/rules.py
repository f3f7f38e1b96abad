"""The rulebook that a user asks for."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from loadrules.core.errors import Faults, quote, refuse
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook, area_of, shipped
from loadrules.formats.source import Source
from loadrules.jobs.proof import RULES, open_letter


def rulebook(
    folder: Path | None, changes: Iterable[str], areas: Iterable[str] = (), *, audited: bool = True
) -> Rulebook:
    """The shipped rules with the user's changes. Unsound rules are refused before they can touch a result."""
    if not folder and not changes:
        return shipped(*areas)
    for change in changes:
        if "=" not in change:
            raise refuse("--set", f"{quote(change)} is not NAME=VALUE.", "Write it as --set export_as_zero=false.")
    book = shipped().overlaid(folder) if folder else shipped()
    for id in book.entries:
        if id.partition(".")[0] not in {known.partition(".")[0] for known in shipped().entries}:
            raise refuse(book.places[id], "No job uses its area.", "See the areas with `loadrules rules list`.")
    book = (book.only(areas) if areas else book).setting(dict(change.split("=", 1) for change in changes))
    Faults(audit(book) if audited else []).raise_any()
    return book


def packed(source: Source) -> Rulebook:
    """The rules in a letter or a rules.json, with the shipped ones for any area that it lacks."""
    pack = open_letter(source).attachments[RULES] if source.data.startswith(b"%PDF") else source.data
    areas = {area_of(id) for id in Rulebook().unpacked(pack, source.name).entries}
    book = shipped().unpacked(pack, source.name)
    book = replace(
        book, entries={id: e for id, e in shipped().entries.items() if area_of(id) not in areas} | book.entries
    )
    Faults(audit(book)).raise_any()
    return book
