"""Rule expressions: Python's syntax cut down to a short allow-list, parsed and never executed."""

import ast
import re
import warnings
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from loadrules.core import values
from loadrules.core.errors import BadValueError, quote

# Limits that keep a faulty overlay from exhausting the parser.
_MOST_CHARACTERS = 2000
_DEEPEST_NESTING = 40

_WORDS = {"true": True, "false": False, "blank": None}
_OPERATORS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.In: "in",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
    ast.USub: "negative",
}
NAME = re.compile(r"""'[^']*'|"[^"]*"|(?<![\w.])([a-z_]\w*(?:\.[a-z_]\w*)?)(?![\w(])""")
"""Finds the names in an expression's text, as group 1, stepping over quoted text."""


class Constant(NamedTuple):
    """A number, text, flag or list that is written out. None is `blank`."""

    value: Any


class Name(NamedTuple):
    """Another entry, by its full id."""

    id: str


class Call(NamedTuple):
    """An operator or a function with its arguments. `a if test else b` is the function `if` of test, a and b."""

    function: str
    arguments: tuple["Node", ...]


Node = Constant | Name | Call


def qualify(name: str, area: str) -> str:
    """The id for a name that is used in `area`: `plc_kw` in `drop` is `drop.plc_kw`. A full id stays as it is."""
    return name if "." in name else f"{area}.{name}"


def area_of(id: str) -> str:
    return id.partition(".")[0]


def name_of(id: str) -> str:
    """An id without its area."""
    return id.partition(".")[2]


@lru_cache(maxsize=4096)
def parse(text: str, area: str) -> Node:
    """The tree of an expression, in which a name without a dot belongs to `area`."""
    text = " ".join(text.split())
    if len(text) > _MOST_CHARACTERS or not text.isascii():
        raise BadValueError("The expression is too long, or not plain ASCII.", "Split it into several formulas.")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise BadValueError(f"{quote(text)} is not an expression.", "Check its brackets and operators.") from None
    return _convert(tree, text, area, 0)


def _convert(node: ast.expr, text: str, area: str, depth: int) -> Node:
    """Convert Python's tree to ours. Any syntax that is not matched here falls to `_literal`, which refuses it."""
    if depth > _DEEPEST_NESTING:
        raise BadValueError("The expression is nested too deeply.", "Split it into several formulas.")

    def call(function: str, *parts: ast.expr) -> Call:
        return Call(function, tuple(_convert(part, text, area, depth + 1) for part in parts))

    def compare(left: ast.expr, op: ast.cmpop, right: ast.expr) -> Call:
        if isinstance(op, ast.NotIn):
            return Call("not", (call("in", left, right),))
        return call(_OPERATORS[type(op)], left, right)

    match node:
        case ast.Name(name):
            return Constant(_WORDS[name]) if name in _WORDS else Name(qualify(name, area))
        case ast.Attribute(ast.Name(other_area), name):
            return Name(f"{other_area}.{name}")
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return call(_OPERATORS[type(op)], left, right)
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return call(_OPERATORS[type(op)], operand)
        case ast.BoolOp(op, parts):
            return call(_OPERATORS[type(op)], *parts)
        case ast.Compare(left, ops, rest) if not any(isinstance(op, ast.Is | ast.IsNot) for op in ops):
            # As in Python, `a < b < c` means `a < b and b < c`.
            pairs = tuple(map(compare, [left, *rest], ops, rest))
            return pairs[0] if len(pairs) == 1 else Call("and", pairs)
        case ast.IfExp(test, then, otherwise):
            return call("if", test, then, otherwise)
        case ast.Call(ast.Name(function), arguments, []):
            return call(function, *arguments)
        case ast.List(items):
            return Constant(tuple(_literal(item, text) for item in items))
    return Constant(_literal(node, text))


def _literal(node: ast.expr, text: str) -> Fraction | str | bool:
    source = text[node.col_offset : node.end_col_offset]
    match node:
        case ast.Constant(str() | bool() as value):
            return value
        case ast.Constant(int() | float()):
            return values.number(source)  # From the text, since Python has already rounded it to a float.
    fix = "Use names, numbers, 'text', + - * /, comparisons, and, or, not, in, if-else and the listed functions."
    raise BadValueError(f"{quote(source)} is not allowed in a rule.", fix)


def names_in(node: Node) -> Iterator[str]:
    """The id of every name in an expression, from left to right."""
    if isinstance(node, Name):
        yield node.id
    elif isinstance(node, Call):
        for argument in node.arguments:
            yield from names_in(argument)


def calls_in(node: Node) -> Iterator[Call]:
    """Every operator and function in an expression, the outermost first."""
    if isinstance(node, Call):
        yield node
        for argument in node.arguments:
            yield from calls_in(argument)
