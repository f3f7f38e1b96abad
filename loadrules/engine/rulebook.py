"""The rulebook: rule files loaded, overlaid, and packed for a letter."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from loadrules.core import limits, models, values
from loadrules.core.errors import BadValueError, Fault, Faults, InputError, quote, suggest
from loadrules.core.text import decode
from loadrules.core.tree import locate, parse_yaml
from loadrules.engine import kinds
from loadrules.engine.entries import SECTIONS, Case, Check, Entry, Parameter, RuleFile, literal

SHIPPED = Path(__file__).parents[1] / "rules"


class PlacedCase(NamedTuple):
    area: str
    place: str
    case: Case


@dataclass
class Rulebook:
    """Entries by id (`area.name`), with the file and line of each."""

    entries: dict[str, Entry] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    cases: dict[tuple[str, str], PlacedCase] = field(default_factory=dict)
    subjects: dict[str, str] = field(default_factory=dict)

    def copy(self) -> "Rulebook":
        return Rulebook(dict(self.entries), dict(self.places), dict(self.cases), dict(self.subjects))

    def revisions(self, area: str = "") -> list[int]:
        """The revisions for which `area`, or any area, has rules."""
        return sorted({r for id, e in self.entries.items() if area in ("", area_of(id)) for r in e.revisions})

    def at(self, revision: int) -> dict[str, Entry]:
        """The entries that hold under one revision, as they read there."""
        return {id: _variant(entry, revision) for id, entry in self.entries.items() if revision in entry.revisions}

    def find(self, name: str, place: str) -> str:
        """The id that a full or short name stands for."""
        found = [id for id in self.entries if name in (id, id.partition(".")[2])]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError.at(place, f"{quote(name)} names several rules.", suggest(name, found))
        raise InputError.at(
            place, f"There is no rule {quote(name)}.", f"{suggest(name, self.entries)} See `loadrules rules list`."
        )

    def only(self, areas: Iterable[str]) -> "Rulebook":
        wanted = set(areas)
        return replace(self, entries={id: e for id, e in self.entries.items() if area_of(id) in wanted})

    def overlaid(self, folder: Path, paths: Iterable[Path] | None = None) -> "Rulebook":
        """With the rule files in `folder` on top. A field given there replaces that field of the entry."""
        paths = sorted(p for p in paths or folder.rglob("*") if p.suffix.lower() in (".yaml", ".yml") and p.is_file())
        if not paths:
            raise InputError.at(str(folder), "It holds no rule files.", "Make some with `loadrules rules export DIR`.")
        book, faults, seen = self.copy(), Faults(), dict[str, str]()
        for path in paths:
            name = path.relative_to(folder).as_posix()
            with faults.gathering(name):
                limits.check(name, "bytes", path.stat().st_size, limits.DOCUMENT_BYTES)
                book._read(parse_yaml(decode(path.read_bytes(), name)[0], name), name, seen)
        faults.raise_any()
        return book

    def _read(self, tree: Any, name: str, seen: dict[str, str]) -> None:
        file: RuleFile = models.validate(RuleFile, tree, name)
        defaults = file.model_dump(include={"revisions", "cite"}, exclude_none=True)
        faults = Faults()
        for section in SECTIONS:
            for short, fields in getattr(file, section).items():
                id, place = f"{file.area}.{short}", locate(name, tree, [section, short])
                try:
                    if id in seen:
                        raise BadValueError(f"{id} is already defined at {seen[id]}.", "Keep one of them.")
                    seen[id] = self.places[id] = place
                    self._put(id, section, fields, defaults)
                except ValidationError as error:
                    found = models.problems(error, SECTIONS[section])
                    faults.extend(bad.at(locate(name, tree, [section, short, *path])) for path, bad in found)
                except BadValueError as error:
                    faults.append(error.at(place))
        self.subjects |= {f"{file.area}.{subject}": title for subject, title in file.subjects.items()}
        for number, case in enumerate(file.cases):
            self.cases[file.area, case.name] = PlacedCase(file.area, locate(name, tree, ["cases", number]), case)
        faults.raise_any()

    def _put(self, id: str, section: str, fields: Mapping[str, Any], defaults: Mapping[str, Any]) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*", id):
            raise BadValueError(f"{quote(id)} is not a usable name.", "Use lower-case letters, digits and _.")
        old = self.entries.get(id)
        if not old and "title" not in fields and (close := get_close_matches(id, self.entries, n=1, cutoff=0.85)):
            raise BadValueError(f"There is no rule {id}.", f"Did you mean {close[0]}? A new rule needs a title.")
        if old and old.section != section:
            raise BadValueError(f"{id} is one of the {old.section}.", f"Put it under {old.section}.")
        if old:
            stated = defaults.get("revisions", old.revisions)  # another revision keeps what it has of its own
            kept = {
                r: {k: v for k, v in c.items() if k not in fields or r not in stated}
                for r, c in old.by_revision.items()
            }
            defaults = old.model_dump() | {"by_revision": {r: changes for r, changes in kept.items() if changes}}
        entry = SECTIONS[section].model_validate({**defaults, **fields})
        for revision in entry.revisions:
            variant = _variant(entry, revision)
            if isinstance(variant, Parameter):
                _check_value(variant, old if isinstance(old, Parameter) else variant)
        self.entries[id] = entry

    def setting(self, changes: Mapping[str, Any]) -> "Rulebook":
        """With parameters changed, each named in full or in short."""
        book, faults = self.copy(), Faults()
        for name, value in changes.items():
            with faults.gathering(place := f"--set {name}"):
                entry = self.entries[id := self.find(name, place)]
                if not isinstance(entry, Parameter):
                    raise BadValueError(f"{id} is not a parameter.", "Change it in a rule pack, with --rules.")
                if isinstance(value, str) and entry.value in ("true", "false"):
                    value = str(values.flag(value)).lower()
                elif isinstance(value, str) and isinstance(entry.value, list | dict):
                    value = parse_yaml(value if value.startswith(("[", "{")) else f"[{value}]", place)
                book._put(id, entry.section, {"value": value}, {})
                book.places[id] = place
        faults.raise_any()
        return book

    def pack(self) -> bytes:
        """Every entry as JSON, the same bytes for the same rules however their files were laid out."""
        entries = {id: {"section": e.section, **e.model_dump(exclude_defaults=True)} for id, e in self.entries.items()}
        return json.dumps(_in_order({"format_version": 1, "entries": entries}), indent=1).encode()

    def digest(self) -> str:
        return hashlib.sha256(self.pack()).hexdigest()

    def unpacked(self, pack: bytes, place: str) -> "Rulebook":
        """The rules in `pack`. This book supplies any but checks that the release which packed them did not have."""
        book = Rulebook(subjects=self.subjects)
        try:
            for id, fields in json.loads(pack)["entries"].items():
                book._put(id, fields.pop("section"), fields, {})
                book.places[id] = f"{place}, {id}"
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError([Fault(place, "The rule pack is damaged.", "Get an unaltered copy.")]) from None
        held = {area: book.revisions(area) for area in {area_of(id) for id in book.entries}}
        later = {
            id: entry.model_copy(update={"revisions": revisions})
            for id, entry in self.entries.items()
            if id not in book.entries and not isinstance(entry, Check)
            if (revisions := [r for r in entry.revisions if r in held.get(area_of(id), [r])])
        }
        return replace(book, entries=book.entries | later, places=self.places | book.places)

    def latest(self, revision: int | None = None) -> dict[str, Entry]:
        """The entries of one revision, or else of each area's latest."""
        last = {area: revision or max(self.revisions(area), default=0) for area in {area_of(id) for id in self.entries}}
        return {id: e for r in set(last.values()) for id, e in self.at(r).items() if last[area_of(id)] == r}


def meaning(entry: Entry | None) -> dict[str, Any] | None:
    """An entry as it reads under one revision, for comparing."""
    return entry.model_dump(exclude={"revisions", "by_revision"}) if entry else None


def area_of(id: str) -> str:
    return id.partition(".")[0]


def _in_order(node: Any) -> Any:
    """With keys sorted, except within a parameter's value, whose order may be that of a table's rows."""
    if isinstance(node, dict):
        return {key: node[key] if key == "value" else _in_order(node[key]) for key in sorted(node)}
    return [_in_order(item) for item in node] if isinstance(node, list) else node


def _variant(entry: Entry, revision: int) -> Entry:
    changes = entry.by_revision.get(revision)
    return type(entry).model_validate(entry.model_dump() | changes) if changes else entry


def _check_value(new: Parameter, old: Parameter) -> None:
    kind, wanted = (kinds.of_value(literal(parameter.value)).name for parameter in (new, old))
    if kind != wanted:
        raise BadValueError(f"{quote(new.value)} is not a {wanted}.", f"Give a value like {old.value}.")
    if new.choices and new.value not in new.choices:
        raise BadValueError(f"{quote(new.value)} is not a possible value.", suggest(str(new.value), new.choices))


@cache
def shipped(*areas: str) -> Rulebook:
    """The rules that come with loadrules: those of `areas`, or all. Each area is a folder."""
    return Rulebook().overlaid(SHIPPED, [path for area in areas for path in (SHIPPED / area).iterdir()])
