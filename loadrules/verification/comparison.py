"""Compares the result that a letter states with a recomputed one: its tables and its other fields.

Only what the letter states is compared. Tables, columns and fields that a later release adds are noted as additions,
and sentences are compared by their figures, so that neither counts as a difference.
"""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import zip_longest
from typing import Any, NamedTuple

import pandas as pd

from loadrules.core.errors import quote
from loadrules.core.figures import fixed_places
from loadrules.reports.statement import Statement, WrittenTable
from loadrules.verification.tolerance import as_number, have_same_figures, is_within_tolerance

REFUSAL = "refusal"
"""The name of the one difference that there is when a letter's inputs are no longer accepted."""
_CHECKED_ELSEWHERE = (
    *("format_version", "release", "reference", "headline", "findings", "tables"),
    *("rules_sha256", "custom_rules", "rules_applied", "readings", "unconfirmed", "read_as"),
)
"""The fields of result.json that are not figures."""
_LABEL_COLUMNS = 3
_ABSENT = object()


class Difference(NamedTuple):
    figure: str
    """What differs, as errata name it: `table.column`, `table.rows`, a field of result.json, `findings.RULE` or
    `refusal`."""
    place: str
    stated: str | None
    """None if the letter lacks it."""
    found: str | None
    """None if the recomputed result lacks it."""

    def in_words(self, other: str = "recomputed") -> str:
        if self.figure == REFUSAL:
            return f"The inputs are now refused: {self.found}"
        stated, found = ("nothing" if value is None else quote(value, 200) for value in (self.stated, self.found))
        return f"{self.place}: the letter has {stated}, {other} {found}."


@dataclass
class Comparison:
    differences: list[Difference] = field(default_factory=list)
    drifted: int = 0
    """How many fitted figures differ within the tolerance."""
    reworded: list[str] = field(default_factory=list)
    """The places whose figures agree, but whose words could not be compared."""
    additions: list[str] = field(default_factory=list)
    """What only the recomputed result has."""


@dataclass(frozen=True)
class Allowances:
    """What may differ between two results without being a difference."""

    fitted: Sequence[str] = ()
    """See `Job.fitted`."""
    worded_columns: Collection[str] = ()


def compare_figures(stated: Statement, found: Statement, allowances: Allowances) -> Comparison:
    comparer = _Comparer(allowances)
    comparer.fields(stated.result, found.result)
    comparer.tables(stated.tables, found.tables)
    return comparer.without_repeats()


class _Comparer:
    def __init__(self, allowances: Allowances) -> None:
        self.allowances = allowances
        self.outcome = Comparison()

    def without_repeats(self) -> Comparison:
        """result.json repeats some tables. A figure that differs in both is told once, as the table's."""
        in_tables = {
            (found.figure, _plain(found.stated), _plain(found.found))
            for found in self.outcome.differences
            if not found.place.startswith("result.json")
        }
        self.outcome.differences = [
            found
            for found in self.outcome.differences
            if not found.place.startswith("result.json")
            or (found.figure, _plain(found.stated), _plain(found.found)) not in in_tables
        ]
        return self.outcome

    def value(self, figure: str, place: str, stated: str | None, found: str | None) -> None:
        if stated == found:
            return
        if stated is not None and found is not None:
            is_fitted = any(fnmatchcase(figure, pattern) for pattern in self.allowances.fitted)
            if is_fitted and is_within_tolerance(figure, stated, found):
                self.outcome.drifted += 1
                return
            if figure in self.allowances.worded_columns and have_same_figures(stated, found):
                self.outcome.reworded.append(place)
                return
        self.outcome.differences.append(Difference(figure, place, stated, found))

    def fields(self, stated: Mapping[str, Any], found: Mapping[str, Any]) -> None:
        def figures(result: Mapping[str, Any]) -> dict[str, Any]:
            return {name: value for name, value in result.items() if name not in _CHECKED_ELSEWHERE}

        self._record("", "result.json,", figures(stated), figures(found))

    def _record(self, figure_prefix: str, place: str, stated: Mapping[str, Any], found: Mapping[str, Any]) -> None:
        """result.json itself, or one row of a table in it. A later release may give either more fields."""
        self.outcome.additions += [f"the field {figure_prefix}{name}" for name in found if name not in stated]
        for name, value in stated.items():
            self._field(f"{figure_prefix}{name}", f"{place} {name}", value, found.get(name, _ABSENT))

    def _field(self, figure: str, place: str, stated: Any, found: Any) -> None:
        if isinstance(stated, dict) and isinstance(found, dict):  # a figure for each zone or year
            for key in stated | found:
                self._field(figure, f"{place} {key}", stated.get(key, _ABSENT), found.get(key, _ABSENT))
        elif isinstance(stated, list) and isinstance(found, list):
            for number, (first, second) in enumerate(zip_longest(stated, found, fillvalue=_ABSENT), 1):
                if first is _ABSENT or second is _ABSENT:
                    self.value(f"{figure}.rows", f"{place} {number}", _as_text(first), _as_text(second))
                elif isinstance(first, dict) and isinstance(second, dict):
                    self._record(f"{figure}.", f"{place} {number}", first, second)
                else:
                    self._field(figure, f"{place} {number}", first, second)
        elif stated != found or isinstance(stated, bool) != isinstance(found, bool):  # to Python, 1 equals True
            self.value(figure, place, _as_text(stated), _as_text(found))

    def tables(self, stated: Mapping[str, WrittenTable], found: Mapping[str, WrittenTable]) -> None:
        self.outcome.additions += [f"the table {name}" for name in found if name not in stated]
        for name, table in stated.items():
            if name == "findings":
                continue
            if name in found:
                self._table(name, table.cells, found[name].cells)
            else:
                self.value(f"{name}.rows", f"{name}.csv", f"{len(table):,} rows", None)

    def _table(self, name: str, stated: pd.DataFrame, found: pd.DataFrame) -> None:
        self.outcome.additions += [f"the column {name}.{column}" for column in found if column not in stated]
        for column in stated.columns.difference(found.columns, sort=False):
            self.value(f"{name}.{column}", f"{name}.csv, column {column}", "that column", None)
        shared = list(stated.columns.intersection(found.columns, sort=False))
        stated = stated[shared].reset_index(drop=True)
        found = found[shared].reset_index(drop=True)
        if stated.equals(found):
            return

        partners = _partner_rows(stated, found)
        paired = stated.loc[partners.index]
        their_partners = found.loc[partners.to_numpy()].set_axis(partners.index)
        stated_cells, found_cells = stated.to_numpy(), found.to_numpy()
        for position, column in zip(*(paired != their_partners).to_numpy().nonzero(), strict=True):
            row = partners.index[position]
            partner = found_cells[partners.iloc[position]]
            place = f"{name}.csv, row {row + 2} ({', '.join(partner[:_LABEL_COLUMNS])}), {shared[column]}"
            self.value(f"{name}.{shared[column]}", place, stated_cells[row, column], partner[column])
        for row in stated.index.difference(partners.index):
            self.value(f"{name}.rows", f"{name}.csv, row {row + 2}", ", ".join(stated_cells[row]), None)
        for row in found.index.difference(pd.Index(partners)):
            self.value(f"{name}.rows", f"{name}.csv, a row", None, ", ".join(found_cells[row]))


def _plain(written: str | None) -> object:
    """A value without the way in which it was written, so that JSON's 5.0 is a table's 5.000."""
    number = as_number(written or "")
    return written or "" if number is None else number


def _as_text(value: Any) -> str | None:
    if value is _ABSENT:
        return None
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value)


def _partner_rows(stated: pd.DataFrame, found: pd.DataFrame) -> "pd.Series[int]":
    """For each stated row that has one, the number of the recomputed row that is about the same thing.

    Rows are told apart by as few leading columns as will do, leaving out kW, MW and dollars. Where that fails, or
    where those columns hold figures that have themselves changed, rows are paired in order.
    """
    in_order = pd.Series(range(min(len(stated), len(found))), dtype="int64")
    labels = [name for name in stated.columns if not fixed_places(name)]
    for width in range(1, len(labels) + 1):
        stated_keys = pd.MultiIndex.from_frame(stated[labels[:width]])
        found_keys = pd.MultiIndex.from_frame(found[labels[:width]])
        if stated_keys.is_unique and found_keys.is_unique:
            partners = pd.Series(found_keys.get_indexer(stated_keys))
            is_paired = partners >= 0
            keys_are_figures = stated[labels[:width]].iloc[:, -1].str.fullmatch(r"-?\d+\.\d+").any()
            if len(stated) == len(found) and not is_paired.all() and keys_are_figures:
                return in_order
            return partners[is_paired]
    return in_order
