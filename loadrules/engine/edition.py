"""The rulebook as it stands under one revision of the manual."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from loadrules.core.errors import BadValueError, InputError, quote, suggest
from loadrules.engine import kinds, tables
from loadrules.engine.entries import Check, DecisionTable, Entry, Fact, Parameter, literal
from loadrules.engine.kinds import Kind
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.syntax import Node, area_of, name_of, names_in, parse, qualify

# Limits that keep a faulty overlay from exhausting the stack or the memory.
_LONGEST_CHAIN = 30
_MOST_GRID_CELLS = 1_000_000


class Edition:
    """The entries of one revision. It works out each entry's kind and each decision table's grid once, on demand."""

    def __init__(self, book: Rulebook, revision: int, matcher: tables.Matcher = tables.match) -> None:
        self.book = book
        self.revision = revision
        self.matcher = matcher
        self.entries = book.at(revision)
        self._kinds: dict[str, Kind] = {}
        self._grids: dict[str, NDArray[np.int16]] = {}
        self._chain: list[str] = []
        """The entries whose kinds are being worked out, each of which reads the next."""

    def entry(self, id: str) -> Entry:
        if id in self.entries:
            return self.entries[id]
        if id in self.book.entries:
            raise BadValueError(f"{id} does not hold under revision {self.revision}.", "Check its revisions.")
        names = [name_of(other) for other in self.entries if area_of(other) == area_of(id)]
        fix = f"{suggest(name_of(id), names)} If it is new, define it: a fact goes under its subject."
        raise BadValueError(f"The name {quote(id)} is unknown.", fix)

    def error(self, id: str, problem: BadValueError) -> InputError:
        """The error for a problem with an entry, placed at its file and line."""
        return InputError([problem.at(self.book.places[id])])

    def tree(self, id: str, expression: str) -> Node:
        """Parse one of the expressions of the entry `id`."""
        return parse(expression, area_of(id))

    def parameter(self, id: str) -> Parameter:
        entry = self.entry(id)
        assert isinstance(entry, Parameter), id
        return entry

    def value(self, id: str) -> Any:
        return literal(self.parameter(id).value)

    def ids_read_by(self, id: str) -> list[str]:
        """The entries that an entry names: in any branch of its expressions and, for a check, in its wording."""
        entry = self.entry(id)
        ids = [read for expression in entry.expressions() for read in names_in(self.tree(id, expression))]
        if isinstance(entry, Check):
            ids += [qualify(name, area_of(id)) for name in entry.placeholders()]
        return list(dict.fromkeys(ids))

    def kind(self, id: str) -> Kind:
        """The kind of value that an entry gives. Finding it proves that the entry's names exist and its kinds agree."""
        if id in self._kinds:
            return self._kinds[id]
        entry = self.entry(id)
        if id in self._chain or len(self._chain) > _LONGEST_CHAIN:
            chain = " > ".join([*self._chain, id][-6:])
            raise BadValueError(f"The rules go round in a circle, or too deep: {chain}.", "Break the chain.")
        self._chain.append(id)
        try:
            self._kinds[id] = self._find_kind(id, entry)
        except BadValueError as problem:
            raise self.error(id, problem) from None
        finally:
            self._chain.pop()
        return self._kinds[id]

    def _find_kind(self, id: str, entry: Entry) -> Kind:
        if isinstance(entry, Fact | Parameter) and entry.choices:
            return Kind("text", tuple(entry.choices))
        if isinstance(entry, Fact):
            return Kind(entry.kind)
        if isinstance(entry, Parameter):
            return kinds.of_value(self.value(id))

        outcome_kinds = [kinds.of_node(self.tree(id, expression), self.kind) for expression in entry.expressions()]
        if isinstance(entry, DecisionTable):
            del outcome_kinds[: len(entry.inputs)]  # A table's first expressions are its inputs.
        kind = kinds.common(outcome_kinds)
        allowed = ("flag",) if isinstance(entry, Check) else kinds.SINGLE_VALUES
        if kind.name not in allowed:
            raise BadValueError(f"It gives a {kind.name}.", "A check must give true or false; any other, one value.")
        if isinstance(entry, DecisionTable) and entry.choices:
            return Kind("text", tuple(entry.choices))
        return kind

    def domains(self, id: str, table: DecisionTable) -> tables.Domains:
        """For each input of a decision table, every value that it can take."""
        domains = [self._domain(name, area_of(id)) for name in table.inputs]
        cells_per_row = np.prod([len(domain) + 1.0 for domain in domains])
        if not domains or not table.rows or cells_per_row * len(table.rows) > _MOST_GRID_CELLS:
            raise BadValueError("The table has no inputs or rows, or too many.", "Give it some, or split it.")
        return domains

    def _domain(self, input_name: str, area: str) -> tuple[str, ...]:
        is_a_name = input_name.replace(".", "").isidentifier()
        kind = self.kind(qualify(input_name, area)) if is_a_name else kinds.TEXT
        if kind == kinds.FLAG:
            return ("false", "true")
        if kind.name == "text" and kind.choices:
            return kind.choices
        fix = "Name a flag or a choice; put a comparison in a formula of its own."
        raise BadValueError(f"The input {quote(input_name)} has no fixed set of values.", fix)

    def grid(self, id: str, table: DecisionTable) -> NDArray[np.int16]:
        """The number of the row that decides each combination of a table's inputs. See `tables.decisions`."""
        if id not in self._grids:
            matches = self.matcher(table, self.domains(id, table))
            self._grids[id] = tables.decisions(matches)
        return self._grids[id]
