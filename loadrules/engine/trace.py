"""The working behind one figure: its formula with the numbers put in, and so on down to the facts."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import show
from loadrules.engine import kinds
from loadrules.engine.edition import Edition
from loadrules.engine.entries import DecisionTable, Entry, Fact, Parameter
from loadrules.engine.errors import WiringError
from loadrules.engine.evaluation import Evaluation
from loadrules.engine.fact_tables import BASIS_SUFFIX
from loadrules.engine.syntax import NAME, area_of, name_of, names_in, qualify
from loadrules.engine.tables import UNDECIDED


@dataclass(frozen=True)
class TraceStep:
    """One entry's part in the working. Its value and formulas are text, ready to be shown."""

    id: str
    entry: Entry
    depth: int
    """0 for the figure that was asked for, 1 for what that rests on, and so on."""
    value: str
    formula: str = ""
    filled: str = ""
    """The formula with its numbers put in."""
    basis: str = ""
    """The table row that matched, or where a measured fact came from."""
    uses: tuple[str, ...] = ()
    """The ids of the entries that were read to compute it."""


def trace(
    edition: Edition, area: str, row: pd.DataFrame, figures: list[str], *, whole: bool = False
) -> list[TraceStep]:
    """The steps to `figures` for one row of facts. Each step comes before the steps that it rests on, and only once.

    Unless `whole`, the trace is kept short: it follows only the branches taken and the arithmetic, and leaves out a
    fact unless a column `<fact>_basis` says where it came from.
    """
    tracer = _Tracer(Evaluation(edition, area, _without_recomputable_columns(edition, area, row)), whole=whole)
    return [step for figure in figures for step in tracer.steps(qualify(figure, area), depth=0)]


def _without_recomputable_columns(edition: Edition, area: str, row: pd.DataFrame) -> pd.DataFrame:
    """Drop each stored result whose facts are in the row too, so that it is computed again and can be traced."""
    for name in list(row.columns):
        id = qualify(name, area)
        entry = edition.entries.get(id)
        if entry is None or isinstance(entry, Fact | Parameter):
            continue
        without_it = row.drop(columns=name)
        try:
            Evaluation(edition, area, without_it).array(id)
        except (InputError, WiringError):
            continue  # It was carried from an earlier step, whose facts are not here.
        row = without_it
    return row


class _Tracer:
    """Describes the entries of an evaluation that has one row."""

    def __init__(self, evaluation: Evaluation, *, whole: bool) -> None:
        self.evaluation = evaluation
        self.edition = evaluation.edition
        self.whole = whole
        self._seen: set[str] = set()

    def steps(self, id: str, depth: int) -> Iterator[TraceStep]:
        if id in self._seen:
            return
        self._seen.add(id)

        step = self._step(id, depth)
        is_bare_fact = isinstance(step.entry, Fact) and depth > 0 and not step.basis
        if self.whole or not is_bare_fact:
            yield step
        for used_id in step.uses:
            if self.whole or self._is_worth_following(step, used_id):
                yield from self.steps(used_id, depth + 1)

    def _is_worth_following(self, step: TraceStep, used_id: str) -> bool:
        """Follow what the shown formula names; but from a number, follow only numbers."""
        if not step.formula or used_id not in names_in(self.edition.tree(step.id, step.formula)):
            return False
        return self.edition.kind(used_id) == kinds.NUMBER or self.edition.kind(step.id) != kinds.NUMBER

    def _step(self, id: str, depth: int) -> TraceStep:
        entry = self.edition.entry(id)
        step = TraceStep(id, entry, depth, self._shown(id))
        was_computed = id in self.evaluation.reads
        if not was_computed:
            return replace(step, basis=self._source_of(id))

        if isinstance(entry, DecisionTable):
            formula, basis = self._deciding_row(id, entry)
        else:
            [formula] = entry.expressions()
            basis = ""
        formula = " ".join(formula.split())
        if formula and not self.whole:
            formula = ast.unparse(_BranchTaken(self.evaluation, id).visit(ast.parse(formula, mode="eval")))
        uses = tuple(self.evaluation.reads[id])
        return replace(step, formula=formula, filled=self._filled_in(id, formula), basis=basis, uses=uses)

    def _shown(self, id: str) -> str:
        [cell] = self.evaluation.cells(id, [0])
        return show(cell)

    def _source_of(self, id: str) -> str:
        """Where the calculator says that a supplied value came from, if it says."""
        column = self.evaluation.frame.get(f"{name_of(id)}{BASIS_SUFFIX}")
        if column is None or pd.isna(column.iloc[0]):
            return ""
        return str(column.iloc[0])

    def _deciding_row(self, id: str, table: DecisionTable) -> tuple[str, str]:
        """The expression of the row that decided, and in words why that row did."""
        number = self.evaluation.deciding_rows[id][0]
        if number == UNDECIDED:
            return "", "no row: an input is blank"
        row = table.rows[number]
        inputs = [f"{name} is {self._shown(qualify(name, area_of(id)))}" for name in row.when or table.inputs]
        expression = "" if table.choices else row.then
        return expression, f"row {row.id}, since {', '.join(inputs)}"

    def _filled_in(self, id: str, formula: str) -> str:
        """The formula with a value in place of each name that was read. A negative number goes in brackets."""

        def value_or_name(match: re.Match[str]) -> str:
            used_id = qualify(match[1] or "", area_of(id))
            if used_id not in self.evaluation.reads[id]:
                return match[0]
            value = self._shown(used_id)
            return f"({value})" if value.startswith("-") else value

        return NAME.sub(value_or_name, formula)


class _BranchTaken(ast.NodeTransformer):
    """Replaces each `a if test else b` with the branch that the row took. One whose test is blank stays whole."""

    def __init__(self, evaluation: Evaluation, id: str) -> None:
        self.evaluation = evaluation
        self.id = id

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        test = self.evaluation.edition.tree(self.id, ast.unparse(node.test))
        answer = self.evaluation.node(test)[0]
        if pd.isna(answer):
            return node
        branch: ast.AST = self.visit(node.body if answer else node.orelse)
        return branch
