"""The rulebook as it stands under one revision, with each entry's kind and each table's grid."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from loadrules.core.errors import BadValueError, InputError, quote, suggest
from loadrules.engine import kinds, tables
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact, Parameter, literal
from loadrules.engine.kinds import FLAG, Kind
from loadrules.engine.rulebook import Rulebook, area_of
from loadrules.engine.syntax import Node, parse, qualify

_LONGEST_CHAIN = 30
_MOST_CELLS = 1_000_000


class Edition:
    def __init__(self, book: Rulebook, revision: int, matcher: tables.Matcher = tables.match) -> None:
        self.book, self.revision, self.matcher = book, revision, matcher
        self.entries = book.at(revision)
        self._kinds: dict[str, Kind] = {}
        self._grids: dict[str, NDArray[np.int16]] = {}
        self._open: list[str] = []

    def entry(self, id: str) -> Entry:
        if id not in self.entries:
            if id in self.book.entries:
                raise BadValueError(f"{id} does not hold under revision {self.revision}.", "Check its revisions.")
            nearby = [other.partition(".")[2] for other in self.entries if area_of(other) == area_of(id)]
            raise BadValueError(f"The name {quote(id)} is unknown.", suggest(id.partition(".")[2], nearby))
        return self.entries[id]

    def error(self, id: str, bad: BadValueError) -> InputError:
        return InputError([bad.at(self.book.places[id])])

    def tree(self, id: str, expression: str) -> Node:
        return parse(expression, area_of(id))

    def value(self, id: str) -> Any:
        entry = self.entry(id)
        assert isinstance(entry, Parameter), id
        return literal(entry.value)

    def kind(self, id: str) -> Kind:
        """The kind of value an entry gives. Finding it proves the entry's names and kinds sound."""
        if id not in self._kinds:
            entry = self.entry(id)
            if id in self._open or len(self._open) > _LONGEST_CHAIN:
                chain = " > ".join([*self._open, id][-6:])
                raise BadValueError(f"The rules go round in a circle, or too deep: {chain}.", "Break the chain.")
            self._open.append(id)
            try:
                self._kinds[id] = self._find_kind(id, entry)
            except BadValueError as bad:
                raise self.error(id, bad) from None
            finally:
                self._open.pop()
        return self._kinds[id]

    def _find_kind(self, id: str, entry: Entry) -> Kind:
        if isinstance(entry, Fact | Parameter) and entry.choices:
            return Kind("text", tuple(entry.choices))
        if isinstance(entry, Fact):
            return Kind(entry.kind)
        if isinstance(entry, Parameter):
            return kinds.of_value(self.value(id))
        found = [kinds.of_node(self.tree(id, text), self.kind) for text in entry.expressions()]
        kind = kinds.common(found[len(entry.inputs) :] if isinstance(entry, DecisionTable) else found)
        if kind.name not in (("flag",) if isinstance(entry, Check) else ("number", "flag", "date", "text")):
            raise BadValueError(f"It gives a {kind.name}.", "A check must give true or false; any other, one value.")
        return Kind("text", tuple(entry.choices)) if isinstance(entry, DecisionTable) and entry.choices else kind

    def domains(self, id: str, table: DecisionTable) -> tables.Domains:
        """Every value that each input of a table can take."""
        domains = []
        for name in table.inputs:
            kind = self.kind(qualify(name, area_of(id))) if name.replace(".", "").isidentifier() else kinds.TEXT
            if kind != FLAG and not (kind.name == "text" and kind.choices):
                fix = "Name a flag or a choice; put a comparison in a formula of its own."
                raise BadValueError(f"The input {quote(name)} has no fixed set of values.", fix)
            domains.append(kind.choices or ("false", "true"))
        if not domains or not table.rows or np.prod([len(d) + 1.0 for d in domains]) * len(table.rows) > _MOST_CELLS:
            raise BadValueError("The table has no inputs or rows, or too many.", "Give it some, or split it.")
        return domains

    def grid(self, id: str, table: DecisionTable) -> NDArray[np.int16]:
        if id not in self._grids:
            self._grids[id] = tables.decisions(self.matcher(table, self.domains(id, table)))
        return self._grids[id]
