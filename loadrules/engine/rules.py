"""What a calculator asks of the rules: figures, parameters and findings."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from pydantic import TypeAdapter, ValidationError

from loadrules.core.errors import BadValueError, Fault, Faults
from loadrules.core.execution import Execution
from loadrules.core.figures import show
from loadrules.core.findings import Finding, FindingLog
from loadrules.core.frames import is_true, table_of
from loadrules.engine import tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import PLACEHOLDER, Check, DecisionTable, Entry, Fact, Formula, Parameter
from loadrules.engine.evaluation import Evaluation
from loadrules.engine.rulebook import Rulebook, area_of
from loadrules.engine.syntax import qualify

_DTYPES = {"number": "exact", "flag": "boolean", "date": "datetime64[s]", "text": "str"}


class RuleContext:
    """One determination's use of a rulebook. It keeps the entries applied and the findings made."""

    def __init__(
        self,
        book: Rulebook,
        revision: int | None = None,
        matcher: tables.Matcher = tables.match,
        execution: Execution = Execution(),  # noqa: B008
    ) -> None:
        self.book, self.matcher, self.track, self.spread = book, matcher, execution.progress, execution.parallel_map
        self.revision = revision
        """The revision that the user named, if any."""
        self.applied: dict[str, Entry] = {}
        self.findings = FindingLog()
        self._editions: dict[int, Edition] = {}

    @property
    def revisions(self) -> list[int]:
        """Those that were consulted."""
        return sorted(self._editions)

    def rules(self, area: str, revision: int) -> "Rules":
        if revision not in self._editions:
            self._editions[revision] = Edition(self.book, revision, self.matcher)
        return Rules(self, self._editions[revision], area)


class Rules:
    """The rules of one area under one revision."""

    def __init__(self, context: RuleContext, edition: Edition, area: str) -> None:
        self.context, self.edition, self.area, self.revision = context, edition, area, edition.revision

    def value(self, name: str) -> Any:
        """A parameter's value."""
        self._record([id := qualify(name, self.area)])
        return self.edition.value(id)

    def count(self, name: str, least: int = 1, most: int = 1000, key: str = "") -> int:
        """A parameter that counts days, hours or things. `key` picks from one that is a mapping."""
        value = self.value(name).get(key) if key else self.value(name)
        if not isinstance(value, Fraction) or value.denominator != 1 or not least <= value <= most:
            bad = BadValueError(f"{show(value)} is out of range.", f"Give a whole number from {least} to {most}.")
            raise self.edition.error(qualify(name, self.area), bad)
        return int(value)

    def has(self, name: str) -> bool:
        """Whether a rule holds under this revision."""
        return qualify(name, self.area) in self.edition.entries

    def typed(self, name: str, shape: Any) -> Any:
        """A parameter that is a list or a mapping, held to a type. Its numbers come as that type says."""
        self.value(name)
        entry = self.edition.entry(id := qualify(name, self.area))
        assert isinstance(entry, Parameter), id
        try:
            return TypeAdapter(shape).validate_python(entry.value)
        except ValidationError as error:
            first = error.errors()[0]
            cause = f"{'/'.join([name, *map(str, first['loc'])])}: {first['msg']}."
            raise self.edition.error(
                id, BadValueError(cause, f"See its form with `loadrules rules show {id}`.")
            ) from None

    def number(self, name: str, least: float = 0, most: float = math.inf) -> float:
        """A parameter for a calculation in floats."""
        if not least <= (value := float(self.value(name))) <= most:
            allowed = f"{least} or more" if most == math.inf else f"from {least} to {most}"
            bad = BadValueError(f"{value:g} is out of range.", f"Give a value {allowed}.")
            raise self.edition.error(qualify(name, self.area), bad)
        return value

    def choices(self, name: str) -> tuple[str, ...]:
        return self.edition.kind(qualify(name, self.area)).choices

    def facts(self, rows: Iterable[Mapping[str, Any]], *labels: str) -> pd.DataFrame:
        """A frame of every fact of the area, blank where a row lacks it, and of `subject` and the other `labels`.

        A row may also give the value of a rule, or where a fact came from as `<fact>_basis`.
        """
        kept = list(rows)
        given = {name for row in kept for name in row}
        dtypes = {}
        for id, entry in self.edition.entries.items():
            area, _, name = id.partition(".")
            if area == self.area and (isinstance(entry, Fact) or (name in given and isinstance(entry, Formula))):
                dtypes[name] = _DTYPES[self.edition.kind(id).name]
        for label in ("subject", *labels, *sorted(name for name in given if name.endswith("_basis"))):
            dtypes[label] = "int64" if kept and isinstance(kept[0].get(label), int) else dtypes.get(label, "str")
        used = {name: dtype for name, dtype in dtypes.items() if name in given}
        blanks = {
            name: pd.Series([None], dtype=dtype).array.repeat(len(kept))
            for name, dtype in dtypes.items()
            if name not in used
        }
        return pd.DataFrame({**table_of(kept, used), **blanks}, index=range(len(kept)))

    def apply(self, frame: pd.DataFrame, *names: str) -> pd.DataFrame:
        """`frame` with a column for each rule named, and for a table also `<name>_rule`: the row that decided."""
        evaluation = Evaluation(self.edition, self.area, frame)
        added: dict[str, Any] = {}
        for name in names:
            entry = self.edition.entry(id := qualify(name, self.area))
            added[name] = evaluation.array(id)
            if isinstance(entry, DecisionTable) and id in evaluation.matched:
                rows = pd.Index([f"{id}:{row.id}" for row in entry.rows])
                added[f"{name}_rule"] = pd.Categorical.from_codes(evaluation.matched[id], rows)
        if len(frame):
            self._record(evaluation.used(qualify(name, self.area) for name in names))
        return frame.assign(**added)

    def decide(self, frame: pd.DataFrame, *names: str) -> pd.DataFrame:
        """As `apply`, for rules whose blank would otherwise pass for a zero."""
        frame = self.apply(frame, *names)
        for name in (name for name in names if frame[name].isna().any()):
            bad = BadValueError(f"{name} is blank for some rows.", "Make it, and the rules it uses, cover every case.")
            raise self.edition.error(qualify(name, self.area), bad)
        return frame

    def one(self, name: str, **facts: Any) -> Any:
        """One rule's value for one set of facts."""
        return self.apply(pd.DataFrame([facts], dtype=object), name)[name].iloc[0]

    def check(self, each: str, frame: pd.DataFrame, subject: Sequence[str]) -> list[tuple[int, Finding]]:
        """Run the checks written for `each`, add their findings to the run, and return each with its row.

        The columns in `subject` say whom a finding is about. A refusal is raised, and names the column `place`.
        """
        evaluation = Evaluation(self.edition, self.area, frame)
        findings, faults = list[tuple[int, Finding]](), Faults()
        for id, check in sorted(self.checks(each).items()) if len(frame) else ():
            rows = np.flatnonzero(is_true(evaluation.array(id))).tolist()
            if not rows:
                continue
            self._record(evaluation.used([id]))
            hits = frame.iloc[rows]
            subjects = ["/".join(map(show, key)) for key in zip(*(hits[name] for name in subject), strict=True)]
            messages, cures = (_fill(text, evaluation, self.area, rows) for text in (check.message, check.cure))
            if check.severity == "refusal":
                column = f", column {check.field}" if check.field else ""
                faults += map(Fault, (f"{place}{column}" for place in hits.get("place", subjects)), messages, cures)
            else:
                made = zip(rows, subjects, messages, cures, strict=True)
                findings += [
                    (n, Finding(id, check.severity, who, what, check.cite, cure)) for n, who, what, cure in made
                ]
        faults.raise_any()
        self.context.findings.add(*(finding for _, finding in findings))
        return findings

    def breaches(self, each: str, frame: pd.DataFrame, subject: Sequence[str]) -> int:
        """As `check`, and how many of the findings are adverse."""
        return sum(finding.severity == "adverse" for _, finding in self.check(each, frame, subject))

    def checks(self, each: str) -> dict[str, Check]:
        entries = self.edition.entries.items()
        return {id: e for id, e in entries if isinstance(e, Check) and e.each == each and area_of(id) == self.area}

    def _record(self, ids: Iterable[str]) -> None:
        self.context.applied |= {id: entry for id in ids if not isinstance(entry := self.edition.entry(id), Fact)}


def _fill(template: str, evaluation: Evaluation, area: str, rows: list[int]) -> list[str]:
    """The template for each row, with each `{name}` replaced. What is put in is never read as a template."""
    parts = [
        [show(cell, part) for cell in evaluation.cells(qualify(part, area), rows)] if number % 2 else [part] * len(rows)
        for number, part in enumerate(PLACEHOLDER.split(template))
    ]
    return ["".join(pieces) for pieces in zip(*parts, strict=True)]
