"""Applies the reviewer's assumptions, checklist and decisions to the projects that they are about."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.assumptions import (
    Assumptions,
    Constraint,
    Decision,
    Industry,
    Targeted,
    Verification,
)
from loadrules.calculators.large_load.intake import Intake
from loadrules.core.errors import BadValueError, Faults, InputError, quote, suggest
from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import listing
from loadrules.core.frames import table_of
from loadrules.core.models import Document
from loadrules.core.values import word
from loadrules.engine.rules import Rules

T = TypeVar("T", bound=Targeted)
CHECKLIST = [name for name in Verification.model_fields if name not in ("submitter", "project_id", "by")]


class ScopedEntry(NamedTuple, Generic[T]):
    entry: T
    submitter: str | None
    """`None` for a constraint on everyone."""
    projects: Mask

    @property
    def subject(self) -> str:
        return "/".join(filter(None, [self.submitter, self.entry.project_id]))

    def rows(self, years: pd.DataFrame) -> Mask:
        year = getattr(self.entry, "year", None)
        chosen: Mask = self.projects[years["project"]] & (year is None or years["year"].to_numpy() == year)
        return chosen


@dataclass(frozen=True)
class Staff:
    """Each list runs from the general to the particular, so that the particular has the last word."""

    verification: list[ScopedEntry[Verification]]
    decisions: list[ScopedEntry[Decision]]
    constraints: list[ScopedEntry[Constraint]]
    absent: list[str]


def aim(intake: Intake, assumptions: Document[Assumptions]) -> Staff:
    faults, absent = Faults(), set[str]()

    def aimed(field: str, entries: list[T]) -> list[ScopedEntry[T]]:
        found, seen = [], set[tuple[Any, ...]]()
        for number, entry in enumerate(entries):
            with faults.gathering(assumptions.place(field, number)):
                if entry.submitter and word(entry.submitter) not in map(word, intake.submitters):
                    absent.add(entry.submitter)
                    continue
                found.append(one := _aim(entry, intake))
                about = [getattr(entry, name, None) for name in ("project_id", "zone", "year", "action")]
                if (key := (one.submitter, *about, bool(getattr(entry, "category", None)))) in seen:
                    raise BadValueError("An earlier entry is about the same thing.", "Keep one of them.")
                seen.add(key)
        return sorted(found, key=lambda one: (bool(one.entry.project_id), bool(getattr(one.entry, "year", None))))

    given = assumptions.content
    lists = (
        aimed("verification", given.verification),
        aimed("decisions", given.decisions),
        aimed("firm_constraints", given.firm_constraints),
    )
    faults.raise_any()
    return Staff(*lists, sorted(absent))


def _aim(entry: T, intake: Intake) -> ScopedEntry[T]:
    projects = intake.projects
    names = sorted({name for name in intake.submitters if not entry.submitter or word(name) == word(entry.submitter)})
    chosen = projects["submitter"].isin(names)
    if entry.project_id:
        ids, chosen = projects["project_id"][chosen], chosen & (projects["project_id"] == entry.project_id)
        names = projects["submitter"][chosen].tolist()
        if not names:
            raise BadValueError(f"There is no project {quote(entry.project_id)}.", suggest(entry.project_id, ids))
    if (year := getattr(entry, "year", None)) and year not in intake.years and not isinstance(entry, Constraint):
        raise BadValueError(f"No schedule reaches {year}.", "Correct the year.")
    if (mw := getattr(entry, "mw", None)) and (projects["is_reduction"][chosen] != (mw < 0)).any():
        raise BadValueError("Its MW and the project's differ in sign.", "Give a negative figure only for a reduction.")
    if isinstance(entry, Constraint):
        chosen &= (projects["zone"] == entry.zone) | (entry.zone is None)
        if not entry.submitter and not entry.project_id:
            return ScopedEntry(entry, None, chosen.to_numpy())
    if len(names) > 1:
        raise BadValueError(f"It could be about {listing(names)}.", "Name the submitter.")
    return ScopedEntry(entry, names[0], chosen.to_numpy())


def for_projects(
    rules: Rules, projects: pd.DataFrame, staff: Staff, assumptions: Document[Assumptions]
) -> pd.DataFrame:
    """The projects with the checklist, the decisions that hold for every year, and their zone's industry figures."""
    facts: dict[str, Any] = {
        name: np.full(len(projects), None)
        for name in [*CHECKLIST, "allocated_share", "staff_category", "allocated_share_basis", "staff_category_basis"]
    }
    facts["own_forecast_adjusted"] = np.array(projects["own_forecast_adjusted"], dtype=object)
    for entry, _, chosen in staff.verification:
        for name in (name for name in CHECKLIST if getattr(entry, name) is not None):
            facts[name][chosen] = getattr(entry, name)
    for decision, _, chosen in staff.decisions:
        if decision.action == "allocate" or decision.category:
            name = "staff_category" if decision.category else "allocated_share"
            facts[name][chosen], facts[f"{name}_basis"][chosen] = (
                decision.category or decision.keep_share,
                str(decision),
            )
    dtypes = dict.fromkeys(facts, "str") | dict.fromkeys(CHECKLIST, "boolean") | {"allocated_share": "exact"}
    projects = projects.assign(**{name: pd.Series(values, dtype=dtypes[name]) for name, values in facts.items()})
    by_zone = table_of(
        _industry(rules, projects["zone"].unique(), assumptions),
        {"zone": "str"} | dict.fromkeys([*Industry.model_fields, "last_rpm_year"], "exact"),
    )
    return projects.merge(by_zone, on="zone", how="left")


def _industry(rules: Rules, zones: Any, assumptions: Document[Assumptions]) -> Iterator[dict[str, Any]]:
    """A region's figure, or else the general one, or else the preset's."""
    given, preset = assumptions.content, {}
    if given.preset and not (preset := rules.value("presets").get(word(given.preset), {})):
        fix = suggest(given.preset, rules.value("presets"))
        raise InputError.at(assumptions.place("preset"), f"There is no preset {quote(given.preset)}.", fix)
    for zone in zones:
        figures = {"zone": zone, "last_rpm_year": given.last_rpm_year, **preset}
        for source in (given, *(region for region in given.regions if region.zone == zone)):
            figures |= {name: value for name in Industry.model_fields if (value := getattr(source, name)) is not None}
        yield figures


def for_years(years: pd.DataFrame, staff: Staff) -> pd.DataFrame:
    """The rows with the constraints, discounts, rejections and overrides that fall on them, and who made each."""
    figures = {
        n: Exact.full(v, len(years)) for n, v in {"constraint_share": 1, "staff_share": 1, "override_mw": None}.items()
    }
    bases = {name: np.full(len(years), "", dtype=object) for name in figures}

    def record(name: str, rows: Mask, value: Any, basis: str) -> None:
        new = figures[name] * value if name.endswith("share") else Exact.full(value, len(years))
        figures[name], bases[name][rows] = new.where(rows, figures[name]).reduced(), bases[name][rows] + f"{basis} "

    for constraint in staff.constraints:
        record("constraint_share", constraint.rows(years), constraint.entry.keep_share, constraint.entry.reason)
    for aimed in staff.decisions:
        decision = aimed.entry
        if decision.mw is not None:
            record("override_mw", aimed.rows(years), decision.mw, str(decision))
        elif decision.action in ("discount", "reject"):
            record("staff_share", aimed.rows(years), decision.keep_share or 0, str(decision))
    return years.assign(**figures, **{f"{name}_basis": pd.array(texts, dtype="str") for name, texts in bases.items()})
