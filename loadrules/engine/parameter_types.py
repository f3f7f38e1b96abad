"""The type and range that a rule file states for a parameter, such as a whole number from 1 to 24."""

import re
from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import Annotated, Any

from pydantic import AfterValidator

from loadrules.core import values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.figures import show
from loadrules.core.models import Model, Number
from loadrules.engine.entries import literal

_SINGLE_KINDS = ("number", "whole number", "flag", "date", "text")
_LIST = re.compile(r"list of (?P<item>.+)")
_MAPPING = re.compile(rf"mapping from (?P<key>{'|'.join(_SINGLE_KINDS)}) to (?P<item>.+)")


def _known_kind(kind: str) -> str:
    container = _LIST.fullmatch(kind) or _MAPPING.fullmatch(kind)
    if container:
        _known_kind(container["item"])
    elif kind not in (*_SINGLE_KINDS, "record"):
        fix = f"Use {', '.join(_SINGLE_KINDS)}, record, list of KIND, or mapping from KIND to KIND."
        raise BadValueError(f"{quote(kind)} is not a kind of parameter.", fix)
    return kind


class ParameterType(Model):
    """What a parameter's value may be. It says what the calculators can work with, so it is not stored in packs."""

    kind: Annotated[str, AfterValidator(_known_kind)]
    """A `record` is a value of irregular shape, which the calculator that reads it validates."""
    minimum: Number | None = None
    maximum: Number | None = None
    """The range holds for a number, and for each number among the values of a list or a mapping."""

    def __str__(self) -> str:
        limits = self._range_in_words()
        return f"{self.kind}, {limits}" if limits else self.kind

    @property
    def holds_numbers(self) -> bool:
        return self.kind.endswith("number")

    def check(self, value: Any) -> None:
        """Refuse a value, as written in a rule file, that is not of this kind or is out of range."""
        for item, kind in _single_values(value, self.kind):
            converted = _convert(item, kind)
            if isinstance(converted, Fraction):
                self._check_number(converted, is_whole=kind == "whole number")

    def _check_number(self, number: Fraction, *, is_whole: bool) -> None:
        too_low = self.minimum is not None and number < self.minimum
        too_high = self.maximum is not None and number > self.maximum
        if too_low or too_high or (is_whole and number.denominator != 1):
            wanted = f"{'a whole number' if is_whole else 'a value'} {self._range_in_words()}".strip()
            raise BadValueError(f"{show(number)} is out of range.", f"Give {wanted}.")

    def _range_in_words(self) -> str:
        if self.minimum is not None and self.maximum is not None:
            return f"from {_plain(self.minimum)} to {_plain(self.maximum)}"
        if self.minimum is not None:
            return f"{_plain(self.minimum)} or more"
        if self.maximum is not None:
            return f"{_plain(self.maximum)} or less"
        return ""


def _plain(limit: Fraction) -> str:
    """A limit as the user would type it, with no thousands separator."""
    return f"{float(limit):.15g}"


def _single_values(value: Any, kind: str) -> Iterator[tuple[Any, str]]:
    """Take lists and mappings apart, and yield each value inside with the kind that it should be."""
    list_kind = _LIST.fullmatch(kind)
    mapping_kind = _MAPPING.fullmatch(kind)
    if list_kind:
        if not isinstance(value, list):
            raise BadValueError(f"{quote(value)} is not a list.", "Write it as [first, second].")
        for item in value:
            yield from _single_values(item, list_kind["item"])
    elif mapping_kind:
        if not isinstance(value, dict):
            raise BadValueError(f"{quote(value)} is not a mapping.", "Write it as {name: value}.")
        for key, item in value.items():
            _convert(key, mapping_kind["key"])
            yield from _single_values(item, mapping_kind["item"])
    elif kind != "record":
        yield value, kind


def _convert(text: Any, kind: str) -> Any:
    """One value as the kind that it should be."""
    if not isinstance(text, str):
        raise BadValueError(f"{quote(text)} is not a single value.", f"Give one {kind}.")
    if kind == "text":
        return text
    if kind.endswith("number"):
        return values.number(text)
    converted = literal(text)
    if kind == "flag" and not isinstance(converted, bool):
        raise BadValueError(f"{quote(text)} is not a flag.", "Give true or false.")
    if kind == "date" and not isinstance(converted, date):
        raise BadValueError(f"{quote(text)} is not a date.", "Write it as 2026-06-30.")
    return converted
