"""What a change of rules or of revision does to a job's result, and through which rules. `rules diff` shows it.

The tables say which cells changed. To find out why, the rows of the two runs' workings are paired by their keys, each
pair whose figures differ is traced under both sets of rules, and the two traces are followed down to the rules that
differ.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple

import pandas as pd

from loadrules.calculators.calculation import Working
from loadrules.core.exact import Exact
from loadrules.core.figures import fixed_places
from loadrules.engine.entries import DecisionTable, Formula
from loadrules.engine.rulebook import meaning
from loadrules.engine.rules import RuleContext
from loadrules.engine.syntax import qualify
from loadrules.engine.trace import TraceStep, trace
from loadrules.formats.output import texts
from loadrules.outputs import differences
from loadrules.outputs.differences import CellChange, Row, RunDifferences
from loadrules.outputs.files import data_files
from loadrules.runner.determination import Determination

_MOST_ROWS_TRACED = 300
"""In each working. Tracing is done a row at a time, which is slow."""
_MOST_CELLS_ATTRIBUTED = 30_000
"""Later cells are listed with no rules, because each cell is looked up among all the traced rows."""


@dataclass
class RuleImpact:
    """Two runs of one request, under different rules, and what differs between them."""

    before: Determination
    after: Determination
    run_differences: RunDifferences
    changes: pd.DataFrame
    """A row for each changed cell: `table`, `row`, `column`, `before`, `after`, `by` (an exact number, blank for text)
    and `through` (the ids of the changed rules that it came through, with commas between)."""
    changed_rule_ids: list[str]
    """The rules that either run applied and that differ between the two."""

    def totals(self) -> pd.DataFrame:
        """For each `table` and `column` of kW, MW or dollars: how many `rows` changed, and `by` how much in all."""
        is_amount = self.changes["column"].map(fixed_places).notna()
        amounts = self.changes[is_amount & self.changes["by"].notna()]
        by_column = amounts.groupby(["table", "column"], as_index=False, sort=False)
        return by_column.agg(rows=("by", "size"), by=("by", "sum"))


class _TracedRow(NamedTuple):
    """A row of a working whose figures differ between the two runs."""

    keys: dict[str, str]
    """The text of each key column."""
    rule_ids_by_figure: dict[str, list[str]]
    """The changed rules on the way to each figure."""

    def feeds(self, table_row: Row) -> bool:
        """Whether it agrees with a row of an output table in all the keys that the table has."""
        return all(table_row.get(key, text) == text for key, text in self.keys.items())


class _ReplayedRow(NamedTuple):
    position: int
    figures: tuple[str, ...]
    """As they would be written."""


class _WorkingUnderRules:
    """One run's working, with the rules that the run applied to it."""

    def __init__(self, determination: Determination, working: Working) -> None:
        self.working = working
        # A fresh context, so that what is evaluated here does not count among the rules that the run applied.
        self.rules = RuleContext(determination.request.book).rules(working.area, working.revision)

    def is_calculated(self, name: str) -> bool:
        """Whether a column is a formula or a decision table, and not a fact or a label."""
        entry = self.rules.edition.entries.get(qualify(name, self.rules.area))
        return isinstance(entry, Formula | DecisionTable)

    def replay(self, figure_names: list[str]) -> dict[tuple[str, ...], _ReplayedRow]:
        """The figures of every row, by the texts of its keys."""
        frame = self.rules.replay(self.working.facts, *figure_names)
        keys = _rows_as_text(frame, self.working.keys)
        figures = _rows_as_text(frame, figure_names)
        return {key: _ReplayedRow(position, figures[position]) for position, key in enumerate(keys)}

    def steps(self, position: int, figure_names: list[str]) -> dict[str, TraceStep]:
        """The whole trace of one row, by rule id."""
        facts = self.working.facts.iloc[[position]]
        steps = trace(self.rules.edition, self.working.area, facts, figure_names, whole=True)
        return {step.id: step for step in steps}


def impact(before: Determination, after: Determination) -> RuleImpact:
    """Compare two determinations that were made from the same inputs, under different rules or revisions."""
    files_before = data_files(before)
    files_after = data_files(after)
    run_differences = differences.compare(files_before, files_after)
    traced_rows = list(_trace_changed_rows(before, after))

    paired_tables = {}
    for table in {change.table for change in run_differences.changes}:
        paired_tables[table] = differences.pair_rows(files_before[f"{table}.csv"], files_after[f"{table}.csv"])

    rows = []
    for number, change in enumerate(run_differences.changes):
        rule_ids = []
        if number < _MOST_CELLS_ATTRIBUTED:
            paired = paired_tables[change.table]
            table_row = paired.after.get(change.row) or paired.before[change.row]
            rule_ids = _rules_behind_cell(table_row, change.column, traced_rows)
        rows.append(vars(change) | {"through": ", ".join(rule_ids)})

    columns = [field.name for field in fields(CellChange)]
    changes = pd.DataFrame(rows, columns=[*columns, "through"], dtype="str")
    changes["by"] = Exact.of(change.by or None for change in run_differences.changes)
    return RuleImpact(before, after, run_differences, changes, _changed_rule_ids(before, after))


def _changed_rule_ids(before: Determination, after: Determination) -> list[str]:
    # Events years apart fall under different revisions, so a rule as it was applied overrides the result's revision.
    entries_before = before.request.book.at(before.result.revision) | before.rules
    entries_after = after.request.book.at(after.result.revision) | after.rules
    return [
        rule_id
        for rule_id in sorted(before.rules | after.rules)
        if meaning(entries_before.get(rule_id)) != meaning(entries_after.get(rule_id))
    ]


def _rules_behind_cell(table_row: Row, column: str, traced_rows: list[_TracedRow]) -> list[str]:
    """The changed rules on the way to a cell.

    A cell that is not itself a traced figure, such as a total, is put down to every changed rule in its rows.
    """
    feeding_rows = [traced for traced in traced_rows if traced.feeds(table_row)]
    rule_ids: set[str] = set()
    for traced in feeding_rows:
        rule_ids.update(traced.rule_ids_by_figure.get(column, []))
    if not rule_ids:
        for traced in feeding_rows:
            rule_ids.update(*traced.rule_ids_by_figure.values())
    return sorted(rule_ids)


def _trace_changed_rows(before: Determination, after: Determination) -> Iterator[_TracedRow]:
    """A run has several workings with the same keys if it used several revisions, so every pair is tried."""
    for working_before in before.result.workings:
        for working_after in after.result.workings:
            if working_before.area == working_after.area and working_before.keys == working_after.keys:
                yield from _trace_pair(
                    _WorkingUnderRules(before, working_before), _WorkingUnderRules(after, working_after)
                )


def _trace_pair(before: _WorkingUnderRules, after: _WorkingUnderRules) -> Iterator[_TracedRow]:
    working = before.working
    shared_columns = [name for name in working.facts.columns if name in after.working.facts.columns]
    candidates = dict.fromkeys([*working.figures, *shared_columns])
    figure_names = [name for name in candidates if before.is_calculated(name) and after.is_calculated(name)]
    if not figure_names:
        return

    rows_before = before.replay(figure_names)
    rows_after = after.replay(figure_names)
    changed_keys = [
        key for key, row in rows_before.items() if key in rows_after and row.figures != rows_after[key].figures
    ]
    for key in changed_keys[:_MOST_ROWS_TRACED]:
        steps_before = before.steps(rows_before[key].position, figure_names)
        steps_after = after.steps(rows_after[key].position, figure_names)
        rule_ids_by_figure = {
            name: _changed_rules_under(qualify(name, working.area), steps_before, steps_after) for name in figure_names
        }
        yield _TracedRow(dict(zip(working.keys, key, strict=True)), rule_ids_by_figure)


def _changed_rules_under(
    figure_id: str, steps_before: Mapping[str, TraceStep], steps_after: Mapping[str, TraceStep]
) -> list[str]:
    """Walk down from a figure, through only the steps whose values differ, and collect those whose rule changed."""
    changed_rule_ids = []
    to_visit = [figure_id]
    for rule_id in to_visit:  # The list grows during the loop.
        before = steps_before.get(rule_id)
        after = steps_after.get(rule_id)
        if before is None or after is None or before.value == after.value:
            continue
        # A decision table may have changed only in rows other than the one that was used.
        used_same_formula = bool(before.formula) and before.formula == after.formula
        if meaning(before.entry) != meaning(after.entry) and not used_same_formula:
            changed_rule_ids.append(rule_id)
        for used_id in before.uses + after.uses:
            if used_id not in to_visit:
                to_visit.append(used_id)
    return changed_rule_ids


def _rows_as_text(frame: pd.DataFrame, names: list[str]) -> list[tuple[str, ...]]:
    columns = [texts(frame[name]) for name in names]
    return list(zip(*columns, strict=True))
