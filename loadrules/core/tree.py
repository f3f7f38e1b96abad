"""YAML and JSON as trees of text that remember where each value stood.

Every scalar stays text, so `no` and `0123` mean what was typed. The field it lands in gives it a type. A field
that is null or empty is left out, as if it had not been given.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from loadrules.core import limits
from loadrules.core.errors import InputError, quote

_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_NO_KEY = object()


class Fields(dict[str, Any]):
    """A mapping whose `places` give each key's line number or cell. The key `None` gives its own."""

    __slots__ = ("places",)

    def __init__(self, place: int | str | None = None) -> None:
        self.places: dict[str | None, int | str | None] = {None: place}


def locate(name: str, tree: Any, path: Sequence[str | int]) -> str:
    """Where `path` leads in the file `name`, or the nearest place to it that exists."""
    place, node = None, tree
    for step in path:
        if isinstance(node, Fields):
            place = node.places.get(str(step)) or node.places[None] or place
        try:
            node = node[step]
        except (LookupError, TypeError):
            break
        if isinstance(step, int) and isinstance(node, Fields):
            place = node.places[None]
    field = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")
    if isinstance(place, str):
        return f"{name}, {place}" + (f" ({path[-1]})" if path and isinstance(path[-1], str) else "")
    return ", ".join(part for part in (name, f"line {place}" if place else "", field) if part)


def parse_json(text: str, name: str) -> Any:
    def fields(pairs: list[tuple[str, Any]]) -> Fields:
        mapping = Fields()
        for key, value in pairs:
            if key in mapping.places:
                raise InputError.at(name, f"{quote(key)} is given twice in one object.", "Keep one of them.")
            mapping.places[key] = None
            if value is not None and not (isinstance(value, str) and not value.strip()):
                mapping[key] = value
        return mapping

    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=fields)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError.at(
            place, f"It is not valid JSON: {error.msg}.", "Check the commas, quotes and brackets."
        ) from None
    except RecursionError:
        raise InputError.at(name, "It is nested too deeply.", "Flatten it.") from None


def parse_yaml(text: str, name: str) -> Any:
    try:
        return _Builder(name).build(iter(getattr(yaml, "CBaseLoader", yaml.BaseLoader)(text).get_event, None))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{name}, line {mark.line + 1}, column {mark.column + 1}" if mark else name
        cause = f"It is not valid YAML: {getattr(error, 'problem', None) or 'it holds a control character'}."
        raise InputError.at(
            place, cause, "Indent with spaces, and quote text that holds a colon or a bracket."
        ) from None


@dataclass(slots=True)
class _Open:
    """A mapping or list whose end has not been reached."""

    node: Any
    anchor: str | None = None
    values_before: int = 0
    key: Any = _NO_KEY


class _Builder:
    """Builds from parser events, without recursion, so that limits apply before memory or the stack runs out."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.stack = [_Open([])]
        self.anchors: dict[str | None, tuple[Any, int]] = {}
        self.values = self.aliased = 0

    def build(self, events: Iterable[Any]) -> Any:
        for event in events:
            kind = type(event)
            self.values += 1
            if kind is yaml.ScalarEvent:
                value = None if event.value in _NULLS and not event.style else event.value.strip() or None
                if event.anchor:
                    self.anchors[event.anchor] = value, 1
                self._add(value, event)
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                limits.check(self.name, "levels of nesting", len(self.stack), limits.NESTING, "Flatten it.")
                node = Fields(event.start_mark.line + 1) if kind is yaml.MappingStartEvent else []
                self.stack.append(_Open(node, event.anchor, self.values))
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                closed = self.stack.pop()
                self.anchors[closed.anchor] = closed.node, self.values - closed.values_before
                self._add(self._merged(closed.node, event), event)
            elif kind is yaml.AliasEvent:
                self._add(self._follow(event), event)
        documents = [document for document in self.stack[0].node if document is not None]
        if len(documents) > 1:
            raise InputError.at(self.name, "It holds several YAML documents.", "Put each in a file of its own.")
        return documents[0] if documents else None

    def _place(self, event: Any) -> str:
        return f"{self.name}, line {event.start_mark.line + 1}"

    def _add(self, value: Any, event: Any) -> None:
        top = self.stack[-1]
        if type(top.node) is list:
            top.node.append(value)
        elif top.key is not _NO_KEY:
            if value is not None:
                top.node[top.key] = value
            top.key = _NO_KEY
        elif not isinstance(value, str):
            raise InputError.at(self._place(event), "A field has no name.", "Quote text that starts with { or [.")
        elif value in top.node.places:
            raise InputError.at(self._place(event), f"{quote(value)} is given twice.", "Keep one of them.")
        else:
            top.key = value
            top.node.places[value] = event.start_mark.line + 1

    def _follow(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise InputError.at(
                self._place(event), f"*{event.anchor} refers to nothing above it.", "Define it first, with &."
            )
        value, size = self.anchors[event.anchor]
        self.values += size
        self.aliased += size
        limits.check(self.name, "values repeated by aliases", self.aliased, limits.ALIASED_VALUES, "Use fewer aliases.")
        return value

    def _merged(self, node: Any, event: Any) -> Any:
        if type(node) is Fields and "<<" in node:
            merged = node.pop("<<")
            for other in merged if isinstance(merged, list) else [merged]:
                if not isinstance(other, Fields):
                    raise InputError.at(self._place(event), "<< is not followed by a mapping.", "Write <<: *name.")
                for key in [key for key in other if key not in node.places]:
                    node[key], node.places[key] = other[key], other.places[key]
        return node
