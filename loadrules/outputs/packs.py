"""Opens the rule pack that a letter or a result folder carries."""

from dataclasses import replace

from loadrules.core.errors import Faults
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook, area_of, shipped
from loadrules.formats.source import Source
from loadrules.outputs.proof import RULES, open_letter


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
