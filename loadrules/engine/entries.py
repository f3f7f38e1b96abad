"""The five kinds of entry in a rulebook: facts, parameters, formulas, decision tables and checks."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator

from loadrules.core import values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.findings import Severity
from loadrules.core.models import Model

OTHER_CHOICES = ":others"
"""`{name:others}` lists the choices of `name`, apart from the one that the row has."""

PLACEHOLDER = re.compile(rf"\{{([a-z_][\w.]*(?:{OTHER_CHOICES})?)\}}")
"""Finds each `{name}` and `{name:others}` in a check's message or cure."""

Words = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
"""A list of words, where a single word may be written without brackets."""


def literal(text: Any) -> Any:
    """Convert a parameter's value from the text of a rule file to what it looks like.

    That is a `Fraction`, a `bool`, a `date` or text, or else a tuple or dictionary of these. Keys stay text.
    """
    if isinstance(text, list):
        return tuple(literal(item) for item in text)
    if isinstance(text, dict):
        return {key: literal(item) for key, item in text.items()}
    if text is None:
        return None
    if text in ("true", "false"):
        return text == "true"
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        try:
            return date.fromisoformat(text)
        except ValueError:
            raise BadValueError(f"{quote(text)} is not a real date.", "Write it as 2026-06-30.") from None
    if re.fullmatch(r"-?\d*\.?\d+", text):
        return values.number(text)
    return text


class Entry(Model):
    """What every entry has. Its fields are stored in rule packs, so their names cannot change."""

    section: ClassVar[str]
    """The heading under which entries of this kind stand in a rule file."""
    title: str
    revisions: list[int]
    """The revisions of the manual under which the entry holds."""
    cite: str = ""
    unit: str = ""
    reading: str = ""
    """Our interpretation of the manual, where it is misprinted, ambiguous or silent."""
    unconfirmed: bool = False
    """Whether the entry rests on a document that we do not hold."""
    by_revision: dict[int, dict[str, Any]] = {}
    """The fields that differ under a revision."""

    def expressions(self) -> Iterator[str]:
        """The text of every expression that computing the entry may evaluate."""
        return iter(())

    def under(self, revision: int) -> Self:
        """The entry as it reads under one revision."""
        changes = self.by_revision.get(revision)
        if not changes:
            return self
        return self.model_validate(self.model_dump() | changes)


class Fact(Entry):
    """A column that a calculator supplies, and that the rules may read."""

    section = "facts"
    kind: Literal["number", "flag", "date", "text"] = "number"
    choices: list[str] = []
    """Every code that the column can hold. If there are any, the fact is text."""
    names: dict[str, Words] = {}
    """For each code, the other names by which an input may give it, such as the manual's own term."""

    @property
    def value_kind(self) -> str:
        return "text" if self.choices else self.kind


class Parameter(Entry):
    """A constant, such as a threshold. Its type and range are kept apart, in a `ParameterType`."""

    section = "parameters"
    value: Any
    """As written in the rule file: text, or a list or mapping of text. `literal` converts it."""
    choices: list[str] = []
    switch: bool = False
    """Whether this chooses between interpretations of the manual."""


class Formula(Entry):
    """A value computed by one expression."""

    section = "formulas"
    value: str

    def expressions(self) -> Iterator[str]:
        yield self.value


class DecisionRow(Model):
    id: str
    when: dict[str, Words] = {}
    """For each input, the values that match. An input that is not named matches every value."""
    then: str


class DecisionTable(Entry):
    """A value chosen by the row that matches some flags and codes."""

    section = "tables"
    hit: Literal["unique", "first"]
    """Whether exactly one row must match each combination of the inputs, or the first that matches wins."""
    inputs: list[str]
    choices: list[str] = []
    """If given, each row's `then` is one of these codes. If not, it is an expression."""
    rows: list[DecisionRow]

    def outcome(self, row: DecisionRow) -> str:
        """A row's `then`, as an expression."""
        return repr(row.then) if self.choices else row.then

    def expressions(self) -> Iterator[str]:
        yield from self.inputs
        yield from map(self.outcome, self.rows)


class Check(Entry):
    """A condition that gives a finding, or a refusal, for each row on which it is true."""

    section = "checks"
    each: str
    """The subject on whose rows it runs."""
    when: str
    severity: Severity | Literal["refusal"]
    message: str
    cure: str
    field: str = ""
    """The input column or field to look at."""

    def expressions(self) -> Iterator[str]:
        yield self.when

    def placeholders(self) -> list[str]:
        """The names whose values are put into the message and the cure."""
        return [name.removesuffix(OTHER_CHOICES) for name in PLACEHOLDER.findall(self.message + self.cure)]

    def listed_choices(self) -> list[str]:
        """Those of the `placeholders` whose other choices are listed."""
        placeholders = PLACEHOLDER.findall(self.message + self.cure)
        return [name.removesuffix(OTHER_CHOICES) for name in placeholders if name.endswith(OTHER_CHOICES)]


SECTIONS: dict[str, type[Entry]] = {kind.section: kind for kind in (Fact, Parameter, Formula, DecisionTable, Check)}
