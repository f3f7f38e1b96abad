"""Calculation and Working: what every calculator returns."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from loadrules.engine.rules import Rules


@dataclass(frozen=True)
class Working:
    """The facts behind some figures, kept so that `loadrules explain` can trace any row on demand."""

    area: str
    """The area of the rulebook that the figures come from, such as `drop`."""
    revision: int
    facts: pd.DataFrame
    """The `keys`, and each column that is named after a fact or a rule of the area."""
    keys: list[str]
    """The columns that name a row."""
    figures: list[str]
    """The rules to trace when the user names none."""

    @classmethod
    def of(cls, rules: Rules, frame: pd.DataFrame, keys: list[str], figures: list[str]) -> "Working":
        """Keep the columns of `frame` that a trace can use, and leave out the rest.

        A column `<fact>_basis` says in words where that fact came from, so it is kept along with the fact.
        """

        def is_traceable(column: str) -> bool:
            rule_id = f"{rules.area}.{column.removesuffix('_basis')}"
            return rule_id in rules.edition.entries

        columns = [column for column in frame.columns if column in keys or is_traceable(column)]
        return cls(area=rules.area, revision=rules.revision, facts=frame[columns], keys=keys, figures=figures)


@dataclass(frozen=True)
class Calculation:
    """A calculator's result. Its findings are not here: the `RuleContext` gathers those."""

    outcome: str
    """The outcome as a code, such as `compliant` or `incomplete`."""
    headline: str
    """The outcome in one sentence."""
    revision: int
    """The revision of the manual that was applied."""
    adverse: bool = False
    """Whether the outcome goes against the party concerned."""
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """By name. Each becomes a CSV file and a worksheet."""
    fields: dict[str, Any] = field(default_factory=dict)
    """Further fields of result.json."""
    workings: list[Working] = field(default_factory=list)
    """What `loadrules explain` needs to trace the figures."""
    exhibits: dict[str, Any] = field(default_factory=dict)
    """Data that only the letter uses, such as for a chart. It is not written to any file of results."""
