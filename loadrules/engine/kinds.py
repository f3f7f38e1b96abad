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


NUMBER = Kind("number")
FLAG = Kind("flag")
DATE = Kind("date")
TEXT = Kind("text")
BLANK = Kind("blank")
SINGLE_VALUES = ("number", "flag", "date", "text")

_Signatures = dict[tuple[str, ...], Kind]
"""For each list of arguments that an operator or function accepts, the kind that it gives."""
_ORDERING: _Signatures = {("number", "number"): FLAG, ("date", "date"): FLAG}
_EQUALITY: _Signatures = _ORDERING | {("text", "text"): FLAG, ("flag", "flag"): FLAG}
_ROUNDING: _Signatures = {("number",): NUMBER, ("number", "number"): NUMBER}
_SIGNATURES: dict[str, _Signatures] = {
    "+": {("number", "number"): NUMBER, ("date", "number"): DATE},
    "-": {("number", "number"): NUMBER, ("date", "number"): DATE, ("date", "date"): NUMBER},
    "*": {("number", "number"): NUMBER},
    "/": {("number", "number"): NUMBER},
    "<": _ORDERING,
    "<=": _ORDERING,
    ">": _ORDERING,
    ">=": _ORDERING,
    "==": _EQUALITY,
    "!=": _EQUALITY,
    "in": {(name, f"list of {name}"): FLAG for name in ("number", "text", "date")},
    "not": {("flag",): FLAG},
    "negative": {("number",): NUMBER},
    "abs": {("number",): NUMBER},
    "round": _ROUNDING,
    "floor": _ROUNDING,
    "ceil": _ROUNDING,
    "date": {("number", "number", "number"): DATE},
    "year": {("date",): NUMBER},
    "month": {("date",): NUMBER},
    "known": {(name,): FLAG for name in SINGLE_VALUES},
}
_VARIADIC = {
    "and": ("flag",),
    "or": ("flag",),
    "min": ("number", "date"),
    "max": ("number", "date"),
    "first": SINGLE_VALUES,
}
"""These take two or more arguments that are all of one of the kinds listed, and give that kind."""
_NAMED_FUNCTIONS = ["min", "max", "abs", "round", "floor", "ceil", "known", "first", "date", "year", "month"]
_KIND_OF_TYPE = {bool: FLAG, Fraction: NUMBER, date: DATE, dict: Kind("mapping")}
_MOST_DECIMALS = 12


def of_value(value: Any) -> Kind:
    """The kind of a constant. A piece of text is its own only choice."""
    if isinstance(value, tuple):
        if not value:
            raise BadValueError("The list is empty.", "Give it a value.")
        item_kind = common([of_value(item) for item in value])
        return Kind(f"list of {item_kind.name}", item_kind.choices)
    if isinstance(value, str):
        return Kind("text", (value,))
    return _KIND_OF_TYPE.get(type(value), BLANK)


def common(alternatives: Sequence[Kind]) -> Kind:
    """The kind that several alternatives share. `blank` goes with any kind, and by itself counts as a number."""
    kinds = [kind for kind in alternatives if kind != BLANK] or [NUMBER]
    names = sorted({kind.name for kind in kinds})
    if len(names) > 1:
        raise BadValueError(f"It mixes {' and '.join(names)}.", "Make every alternative the same kind of value.")
    if not all(kind.choices for kind in kinds):
        return Kind(names[0])
    choices = [choice for kind in kinds for choice in kind.choices]
    return Kind(names[0], tuple(dict.fromkeys(choices)))


def of_node(node: Node, kind_of_id: Callable[[str], Kind]) -> Kind:
    """The kind of an expression. `kind_of_id` gives the kind of each entry that it names."""
    if isinstance(node, Constant):
        return of_value(node.value)
    if isinstance(node, Name):
        return kind_of_id(node.id)
    return _of_call(node, [of_node(argument, kind_of_id) for argument in node.arguments])


def _of_call(call: Call, arguments: list[Kind]) -> Kind:
    function = call.function
    names = tuple(kind.name for kind in arguments)
    if function == "if":
        if names[0] == "flag" and common(arguments[1:]).name in SINGLE_VALUES:
            return common(arguments[1:])
    elif function in _VARIADIC:
        if len(names) > 1 and len(set(names)) == 1 and names[0] in _VARIADIC[function]:
            return common(arguments)
    elif function in _SIGNATURES:
        if names in _SIGNATURES[function]:
            _check_decimals(call)
            _check_codes(call, arguments)
            return _SIGNATURES[function][names]
    else:
        raise BadValueError(f"There is no function {quote(function)}.", suggest(function, _NAMED_FUNCTIONS))
    raise BadValueError(f"{quote(function)} cannot take ({', '.join(names)}).", "Check the kind of each value.")


def _check_decimals(call: Call) -> None:
    """A column is rounded as a whole, so the number of decimals must be written out."""
    if _SIGNATURES[call.function] is not _ROUNDING or len(call.arguments) == 1:
        return
    decimals = call.arguments[1]
    if not isinstance(decimals, Constant) or decimals.value not in range(_MOST_DECIMALS + 1):
        cause = f"The number of decimals is not from 0 to {_MOST_DECIMALS}."
        raise BadValueError(cause, f"Write {call.function}(value, 3).")


def _check_codes(call: Call, arguments: list[Kind]) -> None:
    """Catch a misspelled code, as in `program == 'prb'`, which would otherwise just never be true."""
    if call.function not in ("==", "!=", "in"):
        return
    left, right = call.arguments
    possible = arguments[0].choices
    if not (isinstance(left, Name) and isinstance(right, Constant) and possible):
        return
    for code in arguments[1].choices:
        if code not in possible:
            raise BadValueError(f"{quote(code)} is not a possible value.", suggest(code, possible))
