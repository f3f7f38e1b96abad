"""The rule pack: a rulebook's entries as JSON, which every letter carries as rules.json."""

import json
from collections.abc import Mapping
from typing import Any

from loadrules.core.errors import InputError
from loadrules.engine.amendments import build_entry
from loadrules.engine.entries import Entry

FORMAT_VERSION = 1


def write_pack(entries: Mapping[str, Entry]) -> bytes:
    """The same rules give the same bytes, however their files were laid out."""
    dumped = {
        id: {"section": entry.section, **entry.model_dump(exclude_defaults=True)} for id, entry in entries.items()
    }
    return json.dumps(_with_sorted_keys({"format_version": FORMAT_VERSION, "entries": dumped}), indent=1).encode()


def read_pack(pack: bytes, place: str) -> dict[str, Entry]:
    """The entries of a pack, by id. `place` is what a message calls the pack."""
    entries: dict[str, Entry] = {}
    try:
        for id, fields in json.loads(pack)["entries"].items():
            section = fields.pop("section")
            entries[id] = build_entry(id, section, fields, {}, entries)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError.at(place, "The rule pack is damaged.", "Get an unaltered copy.") from None
    return entries


def _with_sorted_keys(node: Any) -> Any:
    """A parameter's value is left as it is, since the order of its keys may be that of a table's rows."""
    if isinstance(node, dict):
        return {key: node[key] if key == "value" else _with_sorted_keys(node[key]) for key in sorted(node)}
    if isinstance(node, list):
        return [_with_sorted_keys(item) for item in node]
    return node
