"""What kind of value an expression gives, worked out before any data is seen."""

from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.engine.syntax import Call, Constant, Name, Node


class Kind(NamedTuple):
    name: str
    """number, flag, date, text, blank, mapping, or `list of` one of the first four."""
    choices: tuple[str, ...] = ()
    """Every value that text of this kind can take, where that is known."""


NUMBER, FLAG, DATE, TEXT, BLANK = map(Kind, ("number", "flag", "date", "text", "blank"))
SINGLE_VALUES = ("number", "flag", "date", "text")
_ORDERED: dict[tuple[str, ...], Kind] = {("number", "number"): FLAG, ("date", "date"): FLAG}
_EQUAL: dict[tuple[str, ...], Kind] = _ORDERED | {("text", "text"): FLAG, ("flag", "flag"): FLAG}
_SIGNATURES: dict[str, dict[tuple[str, ...], Kind]] = {
    "+": {("number", "number"): NUMBER, ("date", "number"): DATE},
    "-": {("number", "number"): NUMBER, ("date", "number"): DATE, ("date", "date"): NUMBER},
    "*": {("number", "number"): NUMBER},
    "/": {("number", "number"): NUMBER},
    "<": _ORDERED,
    "<=": _ORDERED,
    ">": _ORDERED,
    ">=": _ORDERED,
    "==": _EQUAL,
    "!=": _EQUAL,
    "in": {(name, f"list of {name}"): FLAG for name in ("number", "text", "date")},
    "not": {("flag",): FLAG},
    **{name: {("number",): NUMBER} for name in ("negative", "abs")},
    **{name: {("number",): NUMBER, ("number", "number"): NUMBER} for name in ("round", "floor", "ceil")},
    "date": {("number", "number", "number"): DATE},
    **{name: {("date",): NUMBER} for name in ("year", "month")},
    "known": {(name,): FLAG for name in ("number", "flag", "date", "text")},
}
_OF_ONE_KIND = {
    "and": ("flag",),
    "or": ("flag",),
    "min": ("number", "date"),
    "max": ("number", "date"),
    "first": ("number", "flag", "date", "text"),
}


def of_value(value: Any) -> Kind:
    if isinstance(value, tuple):
        kinds = [of_value(item) for item in value]
        if not kinds:
            raise BadValueError("The list is empty.", "Give it a value.")
        item = common(kinds)
        return Kind(f"list of {item.name}", item.choices)
    if isinstance(value, str):
        return Kind("text", (value,))
    return {bool: FLAG, Fraction: NUMBER, date: DATE, dict: Kind("mapping")}.get(type(value), BLANK)


def common(kinds: Sequence[Kind]) -> Kind:
    """The kind that several alternatives share."""
    real = [kind for kind in kinds if kind != BLANK] or [NUMBER]
    names = sorted({kind.name for kind in real})
    if len(names) > 1:
        raise BadValueError(f"It mixes {' and '.join(names)}.", "Make every alternative the same kind of value.")
    closed = all(kind.choices for kind in real)
    return Kind(names[0], tuple(dict.fromkeys(c for kind in real for c in kind.choices)) if closed else ())


def of_node(node: Node, kind_of_name: Callable[[str], Kind]) -> Kind:
    if isinstance(node, Constant):
        return of_value(node.value)
    if isinstance(node, Name):
        return kind_of_name(node.id)
    return _of_call(node, [of_node(argument, kind_of_name) for argument in node.arguments])


def _of_call(call: Call, kinds: list[Kind]) -> Kind:
    function, given = call.function, tuple(kind.name for kind in kinds)
    if function == "if" and given[0] == "flag" and common(kinds[1:]).name in _OF_ONE_KIND["first"]:
        return common(kinds[1:])
    if len(kinds) > 1 and len(set(given)) == 1 and given[0] in _OF_ONE_KIND.get(function, ()):
        return common(kinds)
    if given in _SIGNATURES.get(function, {}):
        _check_arguments(call, kinds)
        return _SIGNATURES[function][given]
    if function not in (*_SIGNATURES, *_OF_ONE_KIND, "if"):
        functions = ["min", "max", "abs", "round", "floor", "ceil", "known", "first", "date", "year", "month"]
        raise BadValueError(f"There is no function {quote(function)}.", suggest(function, functions))
    raise BadValueError(f"{quote(function)} cannot take ({', '.join(given)}).", "Check the kind of each value.")


def _check_arguments(call: Call, kinds: list[Kind]) -> None:
    last = call.arguments[-1]
    rounds = call.function in ("round", "floor", "ceil") and len(kinds) == 2
    if rounds and not (isinstance(last, Constant) and last.value in range(13)):
        raise BadValueError("The number of decimals is not from 0 to 12.", f"Write {call.function}(value, 3).")
    if call.function in ("==", "!=", "in") and isinstance(last, Constant) and isinstance(call.arguments[0], Name):
        for choice in kinds[1].choices if kinds[0].choices else ():
            if choice not in kinds[0].choices:
                raise BadValueError(f"{quote(choice)} is not a possible value.", suggest(choice, kinds[0].choices))
