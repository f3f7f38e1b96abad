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
from loadrules.engine.kinds import FLAG, Kind
from loadrules.engine.rulebook import area_of
from loadrules.engine.syntax import Call, Constant, Name, Node, qualify


class Evaluation:
    """Computes each entry once, for all rows, and only if some row needs it.

    A column of `frame` that is named after a fact or rule of `area` stands for it.
    """

    def __init__(self, edition: Edition, area: str, frame: pd.DataFrame) -> None:
        self.edition, self.frame, self.rows = edition, frame, len(frame)
        self.given = {qualify(str(name), area): name for name in frame.columns}
        self.matched: dict[str, NDArray[np.int16]] = {}
        """For each table computed, the row that decided each row of facts."""
        self.reads: dict[str, list[str]] = {}
        """For each entry computed, the entries it used."""
        self._values: dict[str, Column] = {}
        self._open: list[str] = []

    def array(self, id: str) -> Any:
        """An entry's value for every row, as pandas holds it."""
        return columns.to_array(self._column(id), self.edition.kind(id))

    def cells(self, id: str, rows: Iterable[int]) -> list[Any]:
        if isinstance(self.edition.entry(id), Parameter):
            return [self.edition.value(id) for _ in rows]
        return list(pd.Series(self.array(id)).iloc[list(rows)])

    def used(self, ids: Iterable[str]) -> set[str]:
        """`ids` and everything that computing them used."""
        found, waiting = set[str](), list(ids)
        while waiting:
            if (id := waiting.pop()) not in found:
                found.add(id)
                waiting += self.reads.get(id, [])
        return found

    def _column(self, id: str) -> Column:
        if self._open and id not in self.reads[self._open[-1]]:
            self.reads[self._open[-1]].append(id)
        if id not in self._values:
            self._values[id] = self._compute(id)
        return self._values[id]

    def _compute(self, id: str) -> Column:
        entry, kind = self.edition.entry(id), self.edition.kind(id)
        if isinstance(entry, Parameter):
            return columns.constant(self.edition.value(id), kind, self.rows)
        if id in self.given:
            return columns.from_series(self.frame[self.given[id]], kind)
        if isinstance(entry, Fact):
            bad = BadValueError(
                f"The fact {id} is not known at this step.", "Use the facts that the rules beside it use."
            )
            raise self.edition.error(self._open[0] if self._open else id, bad)
        self._open.append(id)
        self.reads[id] = []
        try:
            if isinstance(entry, DecisionTable):
                return self._decide(id, entry, kind)
            return self.node(self.edition.tree(id, next(entry.expressions())), kind)
        finally:
            self._open.pop()

    def _decide(self, id: str, table: DecisionTable, kind: Kind) -> Column:
        grid = self.edition.grid(id, table)
        cell = np.zeros(self.rows, dtype=np.int32)
        for name, domain in zip(table.inputs, self.edition.domains(id, table), strict=True):
            column = self._column(qualify(name, area_of(id)))
            codes = column.set_categories(list(domain)).codes if isinstance(column, pd.Categorical) else is_true(column)
            cell = cell * (len(domain) + 1) + np.where(column.isna(), np.int32(len(domain)), codes)
        matched = self.matched[id] = grid.ravel()[cell]
        outcomes = [table.outcome(row) for row in table.rows]
        result = columns.constant(None, kind, self.rows)
        for outcome in dict.fromkeys(outcomes):
            chosen = np.array([other == outcome for other in outcomes] + [False])[matched]
            if chosen.any():
                result = columns.where(chosen, self.node(self.edition.tree(id, outcome), kind), result)
        return result

    def node(self, node: Node, blank: Kind = kinds.NUMBER) -> Column:
        """`blank` is the kind that the word blank takes here."""
        if isinstance(node, Constant):
            return columns.constant(node.value, blank if node.value is None else kinds.of_value(node.value), self.rows)
        if isinstance(node, Name):
            return self._column(node.id)
        if node.function == "if":
            return self._choose(node)
        if node.function in ("and", "or", "first"):
            return self._until_settled(node)
        return columns.FUNCTIONS[node.function](*map(self.node, node.arguments))

    def _choose(self, node: Call) -> Column:
        kind = kinds.of_node(node, self.edition.kind)
        test = self.node(node.arguments[0], FLAG)
        result = columns.constant(None, kind, self.rows)
        for chosen, branch in zip((is_true(test), is_true(~test)), node.arguments[1:], strict=True):
            if chosen.any():
                result = columns.where(chosen, self.node(branch, kind), result)
        return result

    def _until_settled(self, node: Call) -> Column:
        """Go from left to right, and stop once the rest cannot change any row."""
        settled, combine = columns.SHORT_CIRCUITS[node.function]
        result = self.node(node.arguments[0])
        for argument in node.arguments[1:]:
            if settled(result).all():
                break
            result = combine(result, self.node(argument))
        return result
