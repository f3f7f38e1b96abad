"""What a rule file may hold."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from loadrules.core import values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.findings import Severity
from loadrules.core.models import Model

PLACEHOLDER = re.compile(r"\{([a-z_][\w.]*)\}")
Words = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]


def literal(text: Any) -> Any:
    """A value in a rule file as what it looks like: a number, `true` or `false`, a date, text, a list or a mapping."""
    if isinstance(text, list):
        return tuple(literal(item) for item in text)
    if isinstance(text, dict):
        return {key: literal(item) for key, item in text.items()}
    if text is None or text in ("true", "false"):
        return text and text == "true"
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        try:
            return date.fromisoformat(text)
        except ValueError:
            raise BadValueError(f"{quote(text)} is not a real date.", "Write it as 2026-06-30.") from None
    return values.number(text) if re.fullmatch(r"-?\d*\.?\d+", text) else text


class Entry(Model):
    section: ClassVar[str]
    title: str
    revisions: list[int]
    cite: str = ""
    unit: str = ""
    reading: str = ""
    """How we read the manual, where it is misprinted, ambiguous or silent."""
    unconfirmed: bool = False
    by_revision: dict[int, dict[str, Any]] = {}
    """The fields that differ under a revision."""

    def expressions(self) -> Iterator[str]:
        return iter(())


class Fact(Entry):
    """Something that a calculator reads or measures, and the rules may use."""

    section = "facts"
    kind: Literal["number", "flag", "date", "text"] = "number"
    choices: list[str] = []


class Parameter(Entry):
    section = "parameters"
    value: Any
    choices: list[str] = []
    switch: bool = False
    """Whether this chooses between readings of the manual."""


class Formula(Entry):
    section = "formulas"
    value: str

    def expressions(self) -> Iterator[str]:
        yield self.value


class Row(Model):
    id: str
    when: dict[str, Words] = {}
    then: str


class DecisionTable(Entry):
    section = "tables"
    hit: Literal["unique", "first"]
    inputs: list[str]
    choices: list[str] = []
    """If given, each row's `then` is one of these words; if not, it is an expression."""
    rows: list[Row]

    def outcome(self, row: Row) -> str:
        return repr(row.then) if self.choices else row.then

    def expressions(self) -> Iterator[str]:
        yield from self.inputs
        yield from map(self.outcome, self.rows)


class Check(Entry):
    """A condition that gives a finding, or a refusal, for each row on which it is true."""

    section = "checks"
    each: str
    when: str
    severity: Severity | Literal["refusal"]
    message: str
    cure: str
    field: str = ""
    """The input column or field to look at."""

    def expressions(self) -> Iterator[str]:
        yield self.when


class Case(Model):
    name: str
    revision: int | None = None
    set: dict[str, Any] = {}
    given: dict[str, str] = {}
    expect: dict[str, str] = Field(min_length=1)


class RuleFile(Model):
    """A file's frame. Its `revisions` and `cite` hold for each new entry that states none."""

    area: str
    revisions: list[int] | None = None
    cite: str | None = None
    subjects: dict[str, str] = {}
    """What a check can be run on: the values of `each`."""
    facts: dict[str, dict[str, Any]] = {}
    parameters: dict[str, dict[str, Any]] = {}
    formulas: dict[str, dict[str, Any]] = {}
    tables: dict[str, dict[str, Any]] = {}
    checks: dict[str, dict[str, Any]] = {}
    cases: list[Case] = []


SECTIONS: dict[str, type[Entry]] = {kind.section: kind for kind in (Fact, Parameter, Formula, DecisionTable, Check)}
