"""YAML and JSON as trees of text that remember where each value stood.

Every scalar stays text, so `no` and `0123` mean what was typed. The field it lands in gives it a type. A field
that is null or empty is left out, as if it had not been given.
"""

import json
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from loadrules.core import limits
from loadrules.core.errors import InputError, quote

_YAML_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_YAML_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # the one in C is far quicker, but not always installed
_MERGE_KEY = "<<"


class Fields(dict[str, Any]):
    """A mapping that knows where its keys stood in the file.

    `places` gives each key's line number, or its cell in a workbook, or `None` if that is not known. It also has the
    keys that were left out for being empty. `places[None]` is the place of the mapping itself.
    """

    __slots__ = ("places",)

    def __init__(self, place: int | str | None = None) -> None:
        self.places: dict[str | None, int | str | None] = {None: place}


def locate(name: str, tree: Any, path: Sequence[str | int]) -> str:
    """Say where `path` leads in the file `name`, such as `plan.yaml, line 7, projects[2].zone`.

    A path is the keys and list positions that lead down from the top. If it leads to nothing, the line or cell is that
    of the nearest thing that exists.
    """
    place = _nearest_place(tree, path)
    if isinstance(place, str):  # a workbook's cell, which needs no path beside it
        if path and isinstance(path[-1], str):
            return f"{name}, {place} ({path[-1]})"
        return f"{name}, {place}"

    line = f"line {place}" if place else ""
    steps = [f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in path]  # people count from 1
    field = "".join(steps).lstrip(".")
    return ", ".join(part for part in (name, line, field) if part)


def _nearest_place(tree: Any, path: Sequence[str | int]) -> int | str | None:
    place = None
    node = tree
    for step in path:
        if isinstance(node, Fields):
            place = node.places.get(str(step)) or node.places[None] or place
        try:
            node = node[step]
        except (LookupError, TypeError):
            break
        if isinstance(step, int) and isinstance(node, Fields):  # a list keeps no places, but its item may
            place = node.places[None]
    return place


def parse_json(text: str, name: str) -> Any:
    """The tree of a JSON file, whose `name` is for messages. Numbers stay as text, and lines are not known."""

    def to_fields(pairs: list[tuple[str, Any]]) -> Fields:
        fields = Fields()
        for key, value in pairs:
            if key in fields.places:
                raise InputError.at(name, f"{quote(key)} is given twice in one object.", "Keep one of them.")
            fields.places[key] = None
            is_empty = value is None or (isinstance(value, str) and not value.strip())
            if not is_empty:
                fields[key] = value
        return fields

    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=to_fields)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        cause = f"It is not valid JSON: {error.msg}."
        raise InputError.at(place, cause, "Check the commas, quotes and brackets.") from None
    except RecursionError:
        raise InputError.at(name, "It is nested too deeply.", "Flatten it.") from None


def parse_yaml(text: str, name: str) -> Any:
    """The tree of a YAML file, whose `name` is for messages. An empty file gives `None`."""
    try:
        events = iter(_YAML_LOADER(text).get_event, None)
        return _YamlTreeBuilder(name).build(events)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{name}, line {mark.line + 1}, column {mark.column + 1}" if mark else name
        problem = getattr(error, "problem", None) or "it holds a control character"
        fix = "Indent with spaces, and quote text that holds a colon or a bracket."
        raise InputError.at(place, f"It is not valid YAML: {problem}.", fix) from None


def parse_yaml_if_sound(_: None, text: str) -> Any:
    """As `parse_yaml`, in the form that a `ParallelMap` calls. It gives `None` for a text with a fault."""
    try:
        return parse_yaml(text, "")
    except InputError:
        return None


@dataclass(slots=True)
class _OpenCollection:
    """A mapping or list whose end has not been reached."""

    node: Any
    anchor: str | None = None
    """The name that `&name` gives it, by which an alias, `*name`, can repeat it later."""
    values_before: int = 0
    """How many values the file had up to its start."""
    pending_key: str | None = None
    """In a mapping, the key whose value comes next."""


class _YamlTreeBuilder:
    """Builds a tree from the parser's events.

    It uses no recursion, so that the limits refuse a runaway file before memory or Python's stack runs out.
    """

    def __init__(self, file_name: str) -> None:
        self.file_name = file_name
        self.documents: list[Any] = []
        self.open_collections = [_OpenCollection(self.documents)]
        """From the outermost to the innermost."""
        self.anchors: dict[str, tuple[Any, int]] = {}
        """Each anchor's value, and how many values are inside that."""
        self.value_count = 0
        """The values so far, as if every alias were written out."""
        self.aliased_value_count = 0

    def build(self, events: Iterable[Any]) -> Any:
        for event in events:
            kind = type(event)
            self.value_count += 1
            if kind is yaml.ScalarEvent:
                is_null = event.value in _YAML_NULLS and not event.style  # in quotes, "null" is a word
                value = None if is_null else event.value.strip() or None
                if event.anchor:
                    self.anchors[event.anchor] = (value, 1)
                self._add(value, event)
            elif kind is yaml.MappingStartEvent:
                self._open(Fields(event.start_mark.line + 1), event)
            elif kind is yaml.SequenceStartEvent:
                self._open([], event)
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                self._close(event)
            elif kind is yaml.AliasEvent:
                self._add(self._follow_alias(event), event)

        documents = [document for document in self.documents if document is not None]
        if len(documents) > 1:
            raise InputError.at(self.file_name, "It holds several YAML documents.", "Put each in a file of its own.")
        return documents[0] if documents else None

    def _place(self, event: Any) -> str:
        return f"{self.file_name}, line {event.start_mark.line + 1}"

    def _open(self, node: Fields | list[Any], event: Any) -> None:
        limits.check(self.file_name, "levels of nesting", len(self.open_collections), limits.NESTING, "Flatten it.")
        self.open_collections.append(_OpenCollection(node, event.anchor, self.value_count))

    def _close(self, event: Any) -> None:
        closed = self.open_collections.pop()
        if closed.anchor:
            self.anchors[closed.anchor] = (closed.node, self.value_count - closed.values_before)
        if type(closed.node) is Fields and _MERGE_KEY in closed.node:
            self._merge(closed.node, event)
        self._add(closed.node, event)

    def _add(self, value: Any, event: Any) -> None:
        """Put a finished value in the innermost collection. In a mapping, keys and their values take turns."""
        parent = self.open_collections[-1]
        if type(parent.node) is list:
            parent.node.append(value)
        elif parent.pending_key is not None:
            if value is not None:
                parent.node[parent.pending_key] = value
            parent.pending_key = None
        elif not isinstance(value, str):
            raise InputError.at(self._place(event), "A field has no name.", "Quote text that starts with { or [.")
        elif value in parent.node.places:
            raise InputError.at(self._place(event), f"{quote(value)} is given twice.", "Keep one of them.")
        else:
            parent.pending_key = sys.intern(value)  # A long file has the same few keys over and over.
            parent.node.places[parent.pending_key] = event.start_mark.line + 1

    def _follow_alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            cause = f"*{event.anchor} refers to nothing above it."
            raise InputError.at(self._place(event), cause, "Define it first, with &.")
        value, values_inside = self.anchors[event.anchor]
        self.value_count += values_inside
        self.aliased_value_count += values_inside
        what = "values repeated by aliases"
        limits.check(self.file_name, what, self.aliased_value_count, limits.ALIASED_VALUES, "Use fewer aliases.")
        return value

    def _merge(self, fields: Fields, event: Any) -> None:
        """Apply `<<: *name`, which brings in each field of another mapping that this one does not give itself."""
        merged = fields.pop(_MERGE_KEY)
        sources = merged if isinstance(merged, list) else [merged]
        for source in sources:
            if not isinstance(source, Fields):
                raise InputError.at(self._place(event), "<< is not followed by a mapping.", "Write <<: *name.")
            for key, value in source.items():
                if key not in fields.places:
                    fields[key] = value
                    fields.places[key] = source.places[key]
