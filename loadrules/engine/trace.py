"""The working behind one figure: its formula with the numbers put in, and so on down to the facts."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import show
from loadrules.engine.edition import Edition
from loadrules.engine.entries import DecisionTable, Entry, Fact, Parameter
from loadrules.engine.errors import WiringError
from loadrules.engine.evaluation import Evaluation
from loadrules.engine.kinds import NUMBER
from loadrules.engine.rulebook import area_of
from loadrules.engine.syntax import NAME, names_in, qualify


@dataclass(frozen=True)
class Step:
    id: str
    entry: Entry
    depth: int
    value: str
    formula: str = ""
    filled: str = ""
    """The formula with its numbers put in."""
    basis: str = ""
    """The table row that matched, or where a measured fact came from."""
    uses: tuple[str, ...] = ()


def trace(edition: Edition, area: str, row: pd.DataFrame, figures: list[str], *, whole: bool = False) -> list[Step]:
    """The steps to `figures` for one row of facts, each before the steps it rests on.

    Only the branch taken and the arithmetic are followed, unless `whole`. A column `<fact>_basis` says where that
    fact came from.
    """
    evaluation, seen = _from_facts(edition, area, row), set[str]()

    def visit(id: str, depth: int) -> Iterator[Step]:
        if id in seen:
            return
        seen.add(id)
        step = replace(_step(evaluation, id, depth, whole), uses=tuple(evaluation.reads.get(id, [])))
        if whole or not depth or step.basis or not isinstance(step.entry, Fact):
            yield step
        in_formula = list(names_in(edition.tree(id, step.formula))) if step.formula else []
        for used in evaluation.reads.get(id, []):
            if whole or (used in in_formula and (edition.kind(used) == NUMBER or edition.kind(id) != NUMBER)):
                yield from visit(used, depth + 1)

    return [step for figure in figures for step in visit(qualify(figure, area), 0)]


def _from_facts(edition: Edition, area: str, row: pd.DataFrame) -> Evaluation:
    """An evaluation that recomputes every figure of `row` whose facts are there too."""
    for name in list(row.columns):
        entry = edition.entries.get(id := qualify(name, area))
        if entry and not isinstance(entry, Fact | Parameter):
            try:
                Evaluation(edition, area, row.drop(columns=name)).array(id)
                row = row.drop(columns=name)
            except (InputError, WiringError):
                continue
    return Evaluation(edition, area, row)


def _step(evaluation: Evaluation, id: str, depth: int, whole: bool) -> Step:
    def value(of: str) -> str:
        return show(evaluation.cells(of, [0])[0])

    def put_in(match: re.Match[str]) -> str:
        used = qualify(match[1] or "", area_of(id))
        if used not in evaluation.reads[id]:
            return match[0]
        return f"({value(used)})" if value(used).startswith("-") else value(used)

    entry, result = evaluation.edition.entry(id), value(id)
    if id not in evaluation.reads:
        source = evaluation.frame.get(f"{id.partition('.')[2]}_basis")
        return Step(id, entry, depth, result, basis="" if source is None or pd.isna(source.iloc[0]) else source.iloc[0])
    formula, basis = next(entry.expressions()), ""
    if isinstance(entry, DecisionTable):
        if (number := evaluation.deciding_rows[id][0]) < 0:
            return Step(id, entry, depth, result, basis="no row: an input is blank")
        row = entry.rows[number]
        inputs = ", ".join(f"{name} is {value(qualify(name, area_of(id)))}" for name in row.when or entry.inputs)
        formula, basis = "" if entry.choices else row.then, f"row {row.id}, since {inputs}"
    formula = " ".join(formula.split())
    if formula and not whole:
        formula = ast.unparse(_BranchTaken(evaluation, id).visit(ast.parse(formula, mode="eval")))
    return Step(id, entry, depth, result, formula, NAME.sub(put_in, formula), basis)


class _BranchTaken(ast.NodeTransformer):
    def __init__(self, evaluation: Evaluation, id: str) -> None:
        self.evaluation, self.id = evaluation, id

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        test = self.evaluation.node(self.evaluation.edition.tree(self.id, ast.unparse(node.test)))[0]
        taken: ast.AST = node if pd.isna(test) else self.visit(node.body if test else node.orelse)
        return taken
