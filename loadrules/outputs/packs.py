"""Opens the rule pack (rules.json) that a letter or a result folder carries."""

from dataclasses import replace

from loadrules.core.errors import Faults
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.engine.syntax import area_of
from loadrules.formats.source import Source
from loadrules.outputs import proof


def rulebook_in(source: Source) -> Rulebook:
    """The rules in a letter or a rules.json. Unsound rules are refused.

    A pack holds only the areas that its job used, so the shipped rules stand in for all the others.
    """
    is_letter = source.data.startswith(b"%PDF")
    pack = proof.open_letter(source).attachments[proof.RULES] if is_letter else source.data

    packed_book = shipped().unpacked(pack, source.name)
    packed_areas = {area_of(rule_id) for rule_id in packed_book.custom_ids}
    other_entries = {
        rule_id: entry for rule_id, entry in shipped().entries.items() if area_of(rule_id) not in packed_areas
    }
    book = replace(packed_book, entries=other_entries | packed_book.entries)
    Faults(audit(book)).raise_any()
    return book
