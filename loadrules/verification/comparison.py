"""Compares the result that a letter states with a recomputed one: its tables and its other fields.

Tables, columns and fields that a later release adds are noted as additions, and sentences are compared by their
figures, so that neither counts as a difference.
"""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import zip_longest
from typing import Any, NamedTuple

import pandas as pd

from loadrules.core.errors import quote
from loadrules.core.figures import count, fixed_places
from loadrules.reports.statement import Statement
from loadrules.verification.sentences import may_be_a_rewording
from loadrules.verification.tolerance import as_number, is_within_tolerance

REFUSAL = "refusal"
"""The name of the one kind of difference that there is when a letter's inputs are no longer accepted."""
_CHECKED_ELSEWHERE = (
    "format_version",
    "release",
    "reference",
    "headline",
    "findings",
    "tables",
    "rules_sha256",
    "custom_rules",
    "rules_applied",
    "readings",
    "unconfirmed",
    "read_as",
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
    """The figure as the letter states it, or None if the letter lacks it."""
    recomputed: str | None
    """None if the recomputed result lacks it."""

    def in_words(self, recomputed_is: str = "recomputed") -> str:
        """`recomputed_is` says what the second value is to the reader, such as `corrected`."""
        if self.figure == REFUSAL:
            return f"The inputs are now refused: {self.recomputed}"
        first, second = ("nothing" if value is None else quote(value, 200) for value in (self.stated, self.recomputed))
        return f"{self.place}: the letter has {first}, {recomputed_is} {second}."


@dataclass
class ResultComparison:
    """What came of comparing a stated result with a recomputed one."""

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

    fitted: Sequence[str]
    """See `Job.fitted`."""
    worded_columns: Collection[str]
    known_figures: Collection[str]
    """The `figure_names` that the letter's release wrote. A letter that lacks one has had it taken out, and it is not
    something that a later release has added."""


def figure_names(statement: Statement) -> set[str]:
    """The fields of a result, and its columns as `table.column`."""
    names = set(_figure_fields(statement))
    for name, table in statement.tables.items():
        names |= {f"{name}.{column}" for column in table.names}
    return names


def compare_figures(stated: Statement, recomputed: Statement, allowances: Allowances) -> ResultComparison:
    in_tables = _Comparer(allowances)
    for name in {**stated.tables, **recomputed.tables}:
        if name != "findings":
            first, second = (side.tables[name].cells if name in side.tables else None for side in (stated, recomputed))
            in_tables.compare_table(name, first, second)
    in_fields = _Comparer(allowances)
    in_fields.compare_record("", "result.json,", _figure_fields(stated), _figure_fields(recomputed))

    # result.json repeats some tables. A figure that differs in both is told once, as the table's.
    told = {_essence(difference) for difference in in_tables.comparison.differences}
    untold = [difference for difference in in_fields.comparison.differences if _essence(difference) not in told]
    return ResultComparison(
        differences=untold + in_tables.comparison.differences,
        drifted=in_fields.comparison.drifted + in_tables.comparison.drifted,
        reworded=in_tables.comparison.reworded,
        additions=in_fields.comparison.additions + in_tables.comparison.additions,
    )


def _figure_fields(statement: Statement) -> dict[str, Any]:
    return {name: value for name, value in statement.result.items() if name not in _CHECKED_ELSEWHERE}


def _essence(difference: Difference) -> tuple[object, ...]:
    """A difference without its place or its way of writing numbers, so that JSON's 5.0 is a table's 5.000."""
    texts = [difference.stated or "", difference.recomputed or ""]
    return (difference.figure, *(text if as_number(text) is None else as_number(text) for text in texts))


class _Comparer:
    def __init__(self, allowances: Allowances) -> None:
        self.allowances = allowances
        self.comparison = ResultComparison()

    def compare_value(self, figure: str, place: str, stated: str | None, recomputed: str | None) -> None:
        if stated == recomputed:
            return
        if stated is not None and recomputed is not None:
            is_fitted = any(fnmatchcase(figure, pattern) for pattern in self.allowances.fitted)
            if is_fitted and is_within_tolerance(figure, stated, recomputed):
                self.comparison.drifted += 1
                return
            if figure in self.allowances.worded_columns and may_be_a_rewording(stated, recomputed):
                self.comparison.reworded.append(f"{place}, {quote(stated, 200)}")
                return
        self.comparison.differences.append(Difference(figure, place, stated, recomputed))

    def compare_record(
        self, figure_prefix: str, place: str, stated: Mapping[str, Any], recomputed: Mapping[str, Any]
    ) -> None:
        """result.json itself, or one row of a table in it. A later release may give either more fields."""
        for name in {**stated, **recomputed}:
            figure = f"{figure_prefix}{name}"
            if name in stated or figure in self.allowances.known_figures:
                self._compare_field(figure, f"{place} {name}", stated.get(name, _ABSENT), recomputed.get(name, _ABSENT))
            else:
                self.comparison.additions.append(f"the field {figure}")

    def _compare_field(self, figure: str, place: str, stated: Any, recomputed: Any) -> None:
        if isinstance(stated, dict) and isinstance(recomputed, dict):  # a figure for each zone or year
            for key in stated | recomputed:
                self._compare_field(figure, f"{place} {key}", stated.get(key, _ABSENT), recomputed.get(key, _ABSENT))
        elif isinstance(stated, list) and isinstance(recomputed, list):
            self._compare_list(figure, place, stated, recomputed)
        elif stated != recomputed or isinstance(stated, bool) != isinstance(recomputed, bool):  # to Python, 1 is True
            self.compare_value(figure, place, _as_text(stated), _as_text(recomputed))

    def _compare_list(self, figure: str, place: str, stated: list[Any], recomputed: list[Any]) -> None:
        for number, (first, second) in enumerate(zip_longest(stated, recomputed, fillvalue=_ABSENT), 1):
            if first is _ABSENT or second is _ABSENT:
                self.compare_value(f"{figure}.rows", f"{place} {number}", _as_text(first), _as_text(second))
            elif isinstance(first, dict) and isinstance(second, dict):
                self.compare_record(f"{figure}.", f"{place} {number}", first, second)
            else:
                self._compare_field(figure, f"{place} {number}", first, second)

    def compare_table(self, name: str, stated: pd.DataFrame | None, recomputed: pd.DataFrame | None) -> None:
        if stated is not None and recomputed is not None:
            self._compare_rows(name, *self._shared_columns(name, stated, recomputed))
        elif stated is not None:
            self.compare_value(f"{name}.rows", f"{name}.csv", count(len(stated), "row"), None)
        elif recomputed is not None:
            was_known = any(f"{name}.{column}" in self.allowances.known_figures for column in recomputed)
            if was_known and len(recomputed):
                self.compare_value(f"{name}.rows", f"{name}.csv", None, count(len(recomputed), "row"))
            else:
                self.comparison.additions.append(f"the table {name}")

    def _shared_columns(
        self, name: str, stated: pd.DataFrame, recomputed: pd.DataFrame
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Both tables with the columns that they share. Each other column is an addition or a difference."""
        for column in stated.columns.symmetric_difference(recomputed.columns, sort=False):
            figure = f"{name}.{column}"
            if column in stated or figure in self.allowances.known_figures:
                first, second = (f"a column {column}" if column in side else None for side in (stated, recomputed))
                self.compare_value(figure, f"{name}.csv", first, second)
            else:
                self.comparison.additions.append(f"the column {figure}")
        shared = list(stated.columns.intersection(recomputed.columns, sort=False))
        return stated[shared].reset_index(drop=True), recomputed[shared].reset_index(drop=True)

    def _compare_rows(self, name: str, stated: pd.DataFrame, recomputed: pd.DataFrame) -> None:
        if stated.equals(recomputed):
            return
        partners = _partner_rows(stated, recomputed)
        stated_cells = stated.to_numpy()
        recomputed_cells = recomputed.to_numpy()
        label_columns = [
            number for number, heading in enumerate(stated.columns[:_LABEL_COLUMNS]) if not fixed_places(heading)
        ] or [0]
        is_unequal = stated_cells[partners.index] != recomputed_cells[partners.to_numpy()]
        for position, column in zip(*is_unequal.nonzero(), strict=True):
            row = partners.index[position]
            partner = recomputed_cells[partners.iloc[position]]
            heading = stated.columns[column]
            place = f"{name}.csv, row {row + 2} ({', '.join(partner[label_columns])}), {heading}"
            self.compare_value(f"{name}.{heading}", place, stated_cells[row, column], partner[column])
        for row in stated.index.difference(partners.index):
            self.compare_value(f"{name}.rows", f"{name}.csv, row {row + 2}", ", ".join(stated_cells[row]), None)
        for row in recomputed.index.difference(pd.Index(partners)):
            self.compare_value(f"{name}.rows", f"{name}.csv, a row", None, ", ".join(recomputed_cells[row]))


def _as_text(value: Any) -> str | None:
    if value is _ABSENT:
        return None
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value)


def _partner_rows(stated: pd.DataFrame, recomputed: pd.DataFrame) -> "pd.Series[int]":
    """For each stated row that has one, the number of the recomputed row that is about the same thing.

    Rows are told apart by as few leading columns as will do, leaving out kW, MW and dollars. Where that fails, or
    where those columns hold figures that have themselves changed, rows are paired in order.
    """
    in_order = pd.Series(range(min(len(stated), len(recomputed))), dtype="int64")
    labels = [name for name in stated.columns if not fixed_places(name)]
    for width in range(1, len(labels) + 1):
        stated_keys = pd.MultiIndex.from_frame(stated[labels[:width]])
        recomputed_keys = pd.MultiIndex.from_frame(recomputed[labels[:width]])
        if stated_keys.is_unique and recomputed_keys.is_unique:
            partners = pd.Series(recomputed_keys.get_indexer(stated_keys))
            is_paired = partners >= 0
            keys_are_figures = stated[labels[width - 1]].str.fullmatch(r"-?\d+\.\d+").any()
            if len(stated) == len(recomputed) and not is_paired.all() and keys_are_figures:
                return in_order
            return partners[is_paired]
    return in_order
