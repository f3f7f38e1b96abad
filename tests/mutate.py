"""Tests the rule cases: spoils each rule in each small way, and lists the changes that no case notices.

Usage: mutate.py [AREA...]

A mutant that cannot change any value is listed in mutants/AREA.yaml, with the reason. A parameter that no expression
reads is a calculator's constant. No case can reach it, so it is counted apart.
"""

import ast
import copy
import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml

from loadrules.engine.cases import CaseRunner
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, DecisionTable, Formula, Parameter
from loadrules.engine.rulebook import shipped
from loadrules.engine.syntax import area_of, name_of, names_in, qualify

EQUIVALENT_MUTANTS = Path(__file__).parent / "mutants"
SWAPS = {
    # A comparison is negated, and an inequality also has its boundary moved.
    ast.Lt: {">=": ast.GtE, "<=": ast.LtE},
    ast.LtE: {">": ast.Gt, "<": ast.Lt},
    ast.Gt: {"<=": ast.LtE, ">=": ast.GtE},
    ast.GtE: {"<": ast.Lt, ">": ast.Gt},
    ast.Eq: {"!=": ast.NotEq},
    ast.NotEq: {"==": ast.Eq},
    ast.In: {"not in": ast.NotIn},
    ast.NotIn: {"in": ast.In},
    ast.Add: {"-": ast.Sub},
    ast.Sub: {"+": ast.Add},
    ast.Mult: {"/": ast.Div},
    ast.Div: {"*": ast.Mult},
    ast.And: {"or": ast.Or},
    ast.Or: {"and": ast.And},
}
FUNCTION_SWAPS = {"min": "max", "max": "min", "floor": "ceil", "ceil": "floor"}


class Mutant(NamedTuple):
    description: str
    changes: list[dict]
    """New fields for the entry. The mutant is caught if a case notices any one of them."""


def spoiled_nodes(node):
    """Each small change to one node of an expression: the part changed, the new operator, and the new node's fields."""
    if isinstance(node, ast.BinOp | ast.BoolOp):
        for symbol, operator in SWAPS[type(node.op)].items():
            yield node, symbol, {"op": operator()}
    elif isinstance(node, ast.Compare):
        operands = [node.left, *node.comparators]
        for position, old in enumerate(node.ops):
            pair = ast.Compare(operands[position], [old], [operands[position + 1]])
            for symbol, operator in SWAPS[type(old)].items():
                yield pair, symbol, {"ops": [*node.ops[:position], operator(), *node.ops[position + 1 :]]}
    elif isinstance(node, ast.Call) and node.func.id in FUNCTION_SWAPS:
        function = FUNCTION_SWAPS[node.func.id]
        yield node, function, {"func": ast.Name(function)}


def spoiled_expressions(expression):
    """Each small change to an expression, in words and as the new expression."""
    tree = ast.parse(" ".join(expression.split()), mode="eval")
    for position, node in enumerate(ast.walk(tree)):
        for part, symbol, fields in spoiled_nodes(node):
            spoiled = copy.deepcopy(tree)
            vars(list(ast.walk(spoiled))[position]).update(fields)
            yield f"{symbol} in {ast.unparse(part)}", ast.unparse(spoiled)


def shifted_values(value):
    """A parameter moved by one step in each direction."""
    if value in ("true", "false"):
        return ["true" if value == "false" else "false"]
    if isinstance(value, list) and len(value) > 1:
        return [value[:-1], value[1:]]
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        return [str(date.fromisoformat(value) + timedelta(days)) for days in (1, -1)]
    if isinstance(value, str) and re.fullmatch(r"-?\d*\.?\d+", value):
        last_digit = Decimal(1).scaleb(Decimal(value).as_tuple().exponent)
        return [f"{Decimal(value) + sign * last_digit:f}" for sign in (1, -1)]
    return []


def table_mutants(table):
    def with_outcome(row, then):
        return [{"rows": [other.model_copy(update={"then": then}) if other is row else other for other in table.rows]}]

    for row in table.rows:
        other_outcomes = [other.then for other in table.rows if other.then not in (row.then, "blank")]
        if other_outcomes:
            yield Mutant(f"another outcome for row {row.id} than {row.then}", with_outcome(row, other_outcomes[0]))
        for description, then in spoiled_expressions(table.outcome(row)):
            yield Mutant(f"{description}, row {row.id}", with_outcome(row, then))


def mutants(entry):
    if isinstance(entry, Parameter):
        changes = [{"value": value} for value in shifted_values(entry.value)]
        if changes:
            yield Mutant(f"shift {entry.value}", changes)
    elif isinstance(entry, Formula | Check):
        field = "value" if isinstance(entry, Formula) else "when"
        for description, expression in spoiled_expressions(getattr(entry, field)):
            yield Mutant(description, [{field: expression}])
    elif isinstance(entry, DecisionTable):
        yield from table_mutants(entry)


@cache
def edition(revision):
    return Edition(shipped(), revision)


@cache
def book_under(revision):
    """The rules of one revision alone, which are quick to load again for each mutant."""
    entries = {id: entry.model_copy(update={"by_revision": {}}) for id, entry in edition(revision).entries.items()}
    return replace(shipped(), entries=entries)


@cache
def reach(id, revision):
    """A rule, and all the entries that its value depends on."""
    entry = edition(revision).entries.get(id)
    if entry is None:
        return frozenset()
    read = (name for text in entry.expressions() for name in names_in(edition(revision).tree(id, text)))
    return frozenset([id]).union(*(reach(name, revision) for name in read))


@cache
def cases_by_rule():
    """The cases that reach each rule, by its id and their revision."""
    runner = CaseRunner(shipped())
    cases = {}
    for placed in shipped().cases.values():
        revision = runner.revision_of(placed)
        pinned = placed._replace(case=placed.case.model_copy(update={"revision": revision}))
        reached = set().union(*(reach(qualify(name, placed.area), revision) for name in placed.case.expect))
        for id in reached:
            cases.setdefault((id, revision), []).append(pinned)
    return cases


def is_caught(id, revision, mutant):
    book = book_under(revision)
    # The cases that expect the rule itself are the likeliest to notice, so they go first.
    cases = sorted(cases_by_rule().get((id, revision), []), key=lambda placed: name_of(id) not in placed.case.expect)
    for change in mutant.changes:
        runner = CaseRunner(replace(book, entries=book.entries | {id: book.entries[id].model_copy(update=change)}))
        if any(runner.failures(placed) for placed in cases):
            return True
    return False


def try_rule(id):
    """Whether each mutant of a rule is caught, by its label. One that revisions share need be caught under only one."""
    caught = {}
    for revision in reversed(shipped().entries[id].revisions):
        times_seen = Counter()
        for mutant in mutants(book_under(revision).entries[id]):
            times_seen[mutant.description] += 1
            repeat = times_seen[mutant.description]
            label = f"{id} - {mutant.description}" + (f" ({repeat})" if repeat > 1 else "")
            caught[label] = caught.get(label) or is_caught(id, revision, mutant)
    return caught


def calculator_constants():
    """The parameters that no expression reads."""
    book = shipped()
    read = set()
    for id, entry in book.entries.items():
        for revision in entry.revisions:
            read |= reach(id, revision) - {id}
    return {id for id, entry in book.entries.items() if isinstance(entry, Parameter) and id not in read}


def equivalent_mutants(areas):
    labels = set()
    for path in EQUIVALENT_MUTANTS.glob("*.yaml"):
        if path.stem in areas:
            labels |= set(yaml.safe_load(path.read_text(encoding="utf-8")))
    return labels


def main(areas):
    unknown = set(areas) - shipped().areas()
    if unknown:
        return f"There is no area {min(unknown)}. Use any of: {', '.join(sorted(shipped().areas()))}."
    areas = areas or shipped().areas()
    ids = {id for id in shipped().entries if area_of(id) in areas}
    constants = ids & calculator_constants()
    caught = {}
    with ProcessPoolExecutor() as pool:
        for outcomes in pool.map(try_rule, sorted(ids - constants), chunksize=20):
            caught |= outcomes

    missed = {label for label in caught if not caught[label]}
    equivalent = equivalent_mutants(areas)
    for label in sorted(missed - equivalent):
        print(f"Survived: {label}")
    for label in sorted(equivalent - missed):
        print(f"Listed as equivalent, but caught or gone: {label}")
    print(
        f"{len(caught) - len(missed)} of {len(caught)} mutants caught, {len(missed & equivalent)} equivalent, "
        f"{len(missed - equivalent)} survived. {len(constants)} constants were not tried."
    )
    return missed != equivalent


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
