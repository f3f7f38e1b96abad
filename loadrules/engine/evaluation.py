"""One pass of the rules over one table of facts."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.errors import BadValueError
from loadrules.core.frames import is_true
from loadrules.engine import columns, kinds
from loadrules.engine.columns import Column
from loadrules.engine.edition import Edition
from loadrules.engine.entries import DecisionTable, Fact, Parameter
from loadrules.engine.errors import WiringError
from loadrules.engine.kinds import Kind
from loadrules.engine.supplied import require_kind, require_known_codes
from loadrules.engine.syntax import Call, Constant, Name, Node, area_of, qualify


class Evaluation:
    """Computes each entry once, for all rows together, and only if some row needs it."""

    def __init__(
        self,
        edition: Edition,
        area: str,
        frame: pd.DataFrame,
        *,
        visible: Iterable[str] | None = None,
        absent_facts_are_blank: bool = False,
    ) -> None:
        """A column of `frame` that is named after a fact or a rule of `area` supplies its value.

        If `visible` is given, the rules see only those columns. A fact with no column is an error, unless
        `absent_facts_are_blank`.
        """
        self.edition = edition
        self.frame = frame
        self.deciding_rows: dict[str, NDArray[np.int16]] = {}
        """For each decision table computed: the number of its row that decided each row of the frame, or -1."""
        self.reads: dict[str, list[str]] = {}
        """For each entry computed: the entries that it read."""
        self._row_count = len(frame)
        self._supplied = {qualify(str(name), area): name for name in (frame.columns if visible is None else visible)}
        self._absent_facts_are_blank = absent_facts_are_blank
        self._columns: dict[str, Column] = {}
        self._chain: list[str] = []
        """The entries that are being computed, each of which reads the next."""

    def array(self, id: str) -> Any:
        """An entry's value for every row, as pandas holds it."""
        return columns.to_array(self._column(id), self.edition.kind(id))

    def cells(self, id: str, rows: Iterable[int]) -> list[Any]:
        """An entry's value for some rows, by position."""
        if isinstance(self.edition.entry(id), Parameter):
            return [self.edition.value(id) for _ in rows]
        return list(pd.Series(self.array(id)).iloc[list(rows)])

    def used(self, ids: Iterable[str]) -> set[str]:
        """`ids`, and every entry that was read in computing them."""
        used: set[str] = set()
        waiting = list(ids)
        while waiting:
            id = waiting.pop()
            if id not in used:
                used.add(id)
                waiting += self.reads.get(id, [])
        return used

    def _column(self, id: str) -> Column:
        if self._chain:
            reader = self._chain[-1]
            if id not in self.reads[reader]:
                self.reads[reader].append(id)
        if id not in self._columns:
            self._columns[id] = self._compute(id)
        return self._columns[id]

    def _compute(self, id: str) -> Column:
        entry = self.edition.entry(id)
        kind = self.edition.kind(id)
        if isinstance(entry, Parameter):
            return columns.constant(self.edition.value(id), kind, self._row_count)
        if id in self._supplied:
            return self._supplied_column(id, kind)
        if isinstance(entry, Fact):
            return self._absent_fact(id, kind)

        self._chain.append(id)
        self.reads[id] = []
        try:
            if isinstance(entry, DecisionTable):
                return self._decide(id, entry, kind)
            [expression] = entry.expressions()
            return self.node(self.edition.tree(id, expression), kind)
        finally:
            self._chain.pop()

    def _supplied_column(self, id: str, kind: Kind) -> Column:
        series = self.frame[self._supplied[id]]
        require_kind(self.edition, id, series)
        column = columns.from_series(series, kind)
        if kind.choices:
            require_known_codes(self.edition, id, column)
        return column

    def _absent_fact(self, id: str, kind: Kind) -> Column:
        if self._absent_facts_are_blank:
            return columns.constant(None, kind, self._row_count)
        for reader in reversed(self._chain):
            if reader in self.edition.book.custom_ids:
                cause = f"The fact {id} is not known at this step."
                raise self.edition.error(reader, BadValueError(cause, "Use the facts that the rules beside it use."))
        raise WiringError(f"The table has no column for a fact that is needed: {' > '.join([*self._chain, id])}.")

    def _decide(self, id: str, table: DecisionTable, kind: Kind) -> Column:
        deciding_rows = self.edition.grid(id, table).ravel()[self._grid_positions(id, table)]
        self.deciding_rows[id] = deciding_rows

        outcomes = [table.outcome(row) for row in table.rows]
        result = columns.constant(None, kind, self._row_count)
        for outcome in dict.fromkeys(outcomes):
            # The last item stands for "undecided", which is row -1.
            gives_outcome = np.array([other == outcome for other in outcomes] + [False])
            chosen = gives_outcome[deciding_rows]
            if chosen.any():
                result = columns.where(chosen, self.node(self.edition.tree(id, outcome), kind), result)
        return result

    def _grid_positions(self, id: str, table: DecisionTable) -> NDArray[np.int32]:
        """For each row of the frame, the position of its inputs in the table's flattened grid."""
        positions = np.zeros(self._row_count, dtype=np.int32)
        for name, domain in zip(table.inputs, self.edition.domains(id, table), strict=True):
            column = self._column(qualify(name, area_of(id)))
            is_text = isinstance(column, pd.Categorical)
            codes = columns.codes_among(column, domain) if is_text else is_true(column)
            blank_code = np.int32(len(domain))  # Each axis has one more place, for a blank.
            positions = positions * (blank_code + 1) + np.where(column.isna(), blank_code, codes)
        return positions

    def node(self, node: Node, kind_of_blank: Kind = kinds.NUMBER) -> Column:
        """Evaluate an expression. `kind_of_blank` is the kind that the word `blank` takes if it stands alone."""
        if isinstance(node, Constant):
            kind = kind_of_blank if node.value is None else kinds.of_value(node.value)
            return columns.constant(node.value, kind, self._row_count)
        if isinstance(node, Name):
            return self._column(node.id)
        if node.function == "if":
            return self._if_else(node)
        if node.function in columns.SHORT_CIRCUITS:
            return self._short_circuit(node)
        return columns.FUNCTIONS[node.function](*map(self.node, node.arguments))

    def _if_else(self, node: Call) -> Column:
        """A branch that no row takes is not evaluated. A row whose condition is blank takes neither, and is blank."""
        condition_node, if_true, if_false = node.arguments
        kind = kinds.of_node(node, self.edition.kind)
        condition = self.node(condition_node, kinds.FLAG)
        result = columns.constant(None, kind, self._row_count)
        for chosen, branch in ((is_true(condition), if_true), (is_true(~condition), if_false)):
            if chosen.any():
                result = columns.where(chosen, self.node(branch, kind), result)
        return result

    def _short_circuit(self, node: Call) -> Column:
        """Go from left to right, and stop once the remaining arguments cannot change any row."""
        operation = columns.SHORT_CIRCUITS[node.function]
        result = self.node(node.arguments[0])
        for argument in node.arguments[1:]:
            if operation.is_settled(result).all():
                break
            result = operation.combine(result, self.node(argument))
        return result
