"""What every calculator gives back."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from loadrules.engine.rules import Rules


@dataclass(frozen=True)
class Working:
    """The facts behind some figures, kept so that `explain` can trace any row on demand."""

    area: str
    revision: int
    facts: pd.DataFrame
    keys: list[str]
    """The columns that name a row."""
    figures: list[str]
    """The rules to trace."""

    @classmethod
    def of(cls, rules: Rules, frame: pd.DataFrame, keys: list[str], figures: list[str]) -> "Working":
        def is_wanted(name: str) -> bool:
            return name in keys or f"{rules.area}.{name.removesuffix('_basis')}" in rules.edition.entries

        return cls(
            rules.area, rules.revision, frame[[name for name in frame.columns if is_wanted(name)]], keys, figures
        )


@dataclass(frozen=True)
class Calculation:
    outcome: str
    headline: str
    """The outcome in one sentence."""
    revision: int
    adverse: bool = False
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Each becomes a CSV file and a worksheet."""
    fields: dict[str, Any] = field(default_factory=dict)
    """Further fields of result.json."""
    workings: list[Working] = field(default_factory=list)
    exhibits: dict[str, Any] = field(default_factory=dict)
    """What the letter alone shows."""
