"""What a change of rules or of revision does to a job's result, and through which rule."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from loadrules.calculators.calculation import Working
from loadrules.core.exact import Exact
from loadrules.core.figures import fixed_places
from loadrules.engine.entries import DecisionTable, Formula
from loadrules.engine.rulebook import meaning
from loadrules.engine.rules import RuleContext, Rules
from loadrules.engine.syntax import qualify
from loadrules.engine.trace import TraceStep, trace
from loadrules.formats.output import texts
from loadrules.outputs import differences
from loadrules.outputs.differences import Change
from loadrules.outputs.files import data_files
from loadrules.runner.determination import Determination

_MOST_TRACED = 300
Key = dict[str, str]


@dataclass
class Impact:
    before: Determination
    after: Determination
    found: differences.Comparison
    changes: pd.DataFrame
    """Each changed cell, with the rules that it came `through`."""
    rules: list[str]
    """Those applied in either run that differ."""

    def totals(self) -> pd.DataFrame:
        """For each column of kW or MW, how many rows changed, and by how much in all."""
        rows = self.changes[self.changes["column"].map(fixed_places).notna() & self.changes["by"].notna()]
        return rows.groupby(["table", "column"], as_index=False, sort=False).agg(rows=("by", "size"), by=("by", "sum"))


def impact(before: Determination, after: Determination) -> Impact:
    files = [data_files(own) for own in (before, after)]
    found = differences.compare(*files)
    was, now = (own.request.book.at(own.result.revision) | own.rules for own in (before, after))
    changed = [id for id in sorted(before.rules | after.rules) if meaning(was.get(id)) != meaning(now.get(id))]
    causes = list(_causes(before, after))
    cells = {
        name: differences.paired(*(own[f"{name}.csv"] for own in files)) for name in {c.table for c in found.changes}
    }

    def through(change: Change) -> str:
        row = cells[change.table][1].get(change.row) or cells[change.table][0][change.row]
        fitting = [own for key, own in causes if all(row.get(name, text) == text for name, text in key.items())]
        direct = {id for own in fitting for id in own.get(change.column, [])}
        return ", ".join(sorted(direct or {id for own in fitting for ids in own.values() for id in ids}))

    rows = [
        vars(change) | {"through": through(change) if number < 100 * _MOST_TRACED else ""}
        for number, change in enumerate(found.changes)
    ]
    changes = pd.DataFrame(rows, columns=[*Change.__annotations__, "through"], dtype="str")
    return Impact(before, after, found, changes.assign(by=Exact.of(row["by"] or None for row in rows)), changed)


def _causes(before: Determination, after: Determination) -> Iterator[tuple[Key, dict[str, list[str]]]]:
    """For rows whose figures differ: their keys, and the changed rules on the way to each figure."""
    for first in before.result.workings:
        for second in (w for w in after.result.workings if (w.area, w.keys) == (first.area, first.keys)):
            sides = [
                (RuleContext(d.request.book).rules(w.area, w.revision), w)
                for d, w in ((before, first), (after, second))
            ]
            given = [name for name in first.facts.columns if name in second.facts.columns]
            names = [
                n for n in dict.fromkeys([*first.figures, *given]) if all(_is_figure(rules, n) for rules, _ in sides)
            ]
            old, new = (_figures(rules, working, names) for rules, working in sides)
            for key in [key for key in old if key in new and old[key][1] != new[key][1]][:_MOST_TRACED]:
                was, now = (
                    {s.id: s for s in trace(rules.edition, w.area, w.facts.iloc[[rows[key][0]]], names, whole=True)}
                    for (rules, w), rows in zip(sides, (old, new), strict=True)
                )
                yield (
                    dict(zip(first.keys, key, strict=True)),
                    {n: list(_culprits([qualify(n, first.area)], was, now)) for n in names},
                )


def _is_figure(rules: Rules, name: str) -> bool:
    return isinstance(rules.edition.entries.get(qualify(name, rules.area)), Formula | DecisionTable)


def _figures(rules: Rules, working: Working, names: list[str]) -> dict[tuple[str, ...], tuple[int, tuple[str, ...]]]:
    rows = rules.apply(working.facts, *names)
    keys, figures = (zip(*(texts(rows[name]) for name in own), strict=True) for own in (working.keys, names))
    return dict(zip(keys, enumerate(figures), strict=True))


def _culprits(ids: Iterable[str], before: Mapping[str, TraceStep], after: Mapping[str, TraceStep]) -> Iterator[str]:
    """From some figures down, through only the steps whose values differ."""
    waiting = list(ids)
    for id in waiting:
        if id in before and id in after and before[id].value != after[id].value:
            same_formula = before[id].formula and before[id].formula == after[id].formula
            if meaning(before[id].entry) != meaning(after[id].entry) and not same_formula:
                yield id
            waiting += [used for used in dict.fromkeys(before[id].uses + after[id].uses) if used not in waiting]
