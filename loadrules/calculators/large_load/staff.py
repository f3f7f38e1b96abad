"""Turns the reviewer's industry figures, checklists, constraints and decisions into facts about each project.

A column `<fact>_basis` says who decided that fact and why, for `explain` to show.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.assumptions import CHECKLIST_POINTS, Assumptions, IndustryFigures, StaffDecision
from loadrules.calculators.large_load.scope import ScopedEntry, StaffRecord
from loadrules.core.errors import InputError, quote, suggest
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import table_of
from loadrules.core.models import Document
from loadrules.core.values import normalize_word
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

RowsCovered = Callable[[ScopedEntry[StaffDecision]], Mask]
"""Tells which rows of some table a decision is about."""


def assess_projects(
    rules: Rules, stated_projects: FactTable, staff: StaffRecord, industry_by_zone: pd.DataFrame
) -> FactTable:
    """Add what the reviewer says of each project for all its years. The result is the subject `assessed_project`.

    `industry_by_zone` is what `industry_figures` gives.
    """
    projects = stated_projects.frame.merge(industry_by_zone, on="zone", how="left")
    assessed = projects.assign(
        **_checklist_columns(projects, staff),
        **_decision_columns(len(projects), staff),
        **probability_columns(projects, staff, lambda scoped: scoped.covers_project),
    )
    return rules.table("assessed_project", assessed)


def _checklist_columns(projects: pd.DataFrame, staff: StaffRecord) -> dict[str, "pd.Series[Any]"]:
    """A column of flags for each point of the checklist, blank where nobody has answered."""
    answers: dict[str, Any] = {point: np.full(len(projects), None) for point in CHECKLIST_POINTS}
    # The submitter answers this point itself, and its answer stands unless staff record another.
    answers["own_forecast_adjusted"] = np.array(projects["own_forecast_adjusted"], dtype=object)
    for checklist in staff.checklists:
        for point in CHECKLIST_POINTS:
            answer = getattr(checklist.entry, point)
            if answer is not None:
                answers[point][checklist.covers_project] = answer
    return {point: pd.Series(column, dtype="boolean") for point, column in answers.items()}


def _decision_columns(project_count: int, staff: StaffRecord) -> dict[str, "pd.Series[Any]"]:
    """Two kinds of decision that always hold for every year: an allocation, and an override of the category."""
    allocated_share = np.full(project_count, None)
    allocation_basis = np.full(project_count, None)
    category = np.full(project_count, None)
    category_basis = np.full(project_count, None)
    for scoped in staff.decisions:
        decision = scoped.entry
        if decision.category:
            category[scoped.covers_project] = decision.category
            category_basis[scoped.covers_project] = decision.description
        elif decision.action == "allocate":
            allocated_share[scoped.covers_project] = decision.keep_share
            allocation_basis[scoped.covers_project] = decision.description
    return {
        "allocated_share": pd.Series(allocated_share, dtype="exact"),
        "allocated_share_basis": pd.Series(allocation_basis, dtype="str"),
        "staff_category": pd.Series(category, dtype="str"),
        "staff_category_basis": pd.Series(category_basis, dtype="str"),
    }


def probability_columns(table: pd.DataFrame, staff: StaffRecord, rows_covered: RowsCovered) -> dict[str, Any]:
    """`non_firm_probability`, which `table` has by zone, with staff's figures for submitters and projects put in."""
    probability = _DecidedColumn(Exact.of(table["non_firm_probability"]))
    for scoped in staff.decisions:
        if scoped.entry.non_firm_probability is not None:
            probability.replace(rows_covered(scoped), scoped.entry.non_firm_probability, scoped.entry.description)
    return {"non_firm_probability": probability.values, "non_firm_probability_basis": probability.basis}


def industry_figures(rules: Rules, zones: Iterable[str | None], assumptions: Document[Assumptions]) -> pd.DataFrame:
    """One row for each zone: `zone`, the fields of `IndustryFigures`, and `last_rpm_year`.

    Each figure is the region's, or else the general one, or else the preset's, or else blank.
    """
    assumed = assumptions.content
    general = {"last_rpm_year": assumed.last_rpm_year} | _preset(rules, assumptions) | _figures_given(assumed)
    rows = []
    for zone in zones:
        row = {"zone": zone} | general
        for region in assumed.regions:
            if region.zone == zone:
                row |= _figures_given(region)
        rows.append(row)
    figure_types = dict.fromkeys([*IndustryFigures.model_fields, "last_rpm_year"], "exact")
    return table_of(rows, {"zone": "str"} | figure_types)


def _preset(rules: Rules, assumptions: Document[Assumptions]) -> dict[str, Any]:
    name = assumptions.content.preset
    if not name:
        return {}
    presets = rules.value("presets")
    if not presets.get(normalize_word(name)):
        raise InputError.at(assumptions.place("preset"), f"There is no preset {quote(name)}.", suggest(name, presets))
    return dict(presets[normalize_word(name)])


def _figures_given(source: IndustryFigures) -> dict[str, Any]:
    figures = {name: getattr(source, name) for name in IndustryFigures.model_fields}
    return {name: figure for name, figure in figures.items() if figure is not None}


class _DecidedColumn:
    """A number for each row, which staff's entries change in turn, with the reasons that they gave."""

    def __init__(self, start: Exact) -> None:
        self.values = start
        self._reasons = np.full(len(start), "", dtype=object)

    def multiply(self, rows: Mask, share: Fraction | int, reason: str) -> None:
        self._change(rows, self.values * share)
        self._reasons[rows] += f"{reason} "

    def replace(self, rows: Mask, value: Fraction, reason: str) -> None:
        self._change(rows, Exact.full(value, len(rows)))
        self._reasons[rows] = f"{reason} "

    def _change(self, rows: Mask, new_values: Exact) -> None:
        # Reducing keeps the shared denominator from growing with every entry.
        self.values = new_values.where(rows, self.values).reduced()

    @property
    def basis(self) -> Any:
        return pd.array(self._reasons, dtype="str")


def assess_years(project_years: pd.DataFrame, staff: StaffRecord) -> pd.DataFrame:
    """Add `constraint_share`, `staff_share` and `override_mw` to a table with the columns `project` and `year`.

    Shares that fall on the same row multiply. A later override replaces an earlier.
    """
    row_count = len(project_years)
    constraint_share = _DecidedColumn(Exact.full(1, row_count))
    for constraint in staff.constraints:
        rows = constraint.covers(project_years)
        constraint_share.multiply(rows, constraint.entry.keep_share, constraint.entry.reason)

    override_mw = _DecidedColumn(Exact.full(None, row_count))
    for scoped in staff.decisions:
        decision = scoped.entry
        if decision.action == "override" and decision.mw is not None:
            override_mw.replace(scoped.covers(project_years), decision.mw, decision.description)

    return project_years.assign(
        constraint_share=constraint_share.values,
        constraint_share_basis=constraint_share.basis,
        override_mw=override_mw.values,
        override_mw_basis=override_mw.basis,
        **staff_share_columns(row_count, staff, lambda scoped: scoped.covers(project_years)),
    )


def staff_share_columns(row_count: int, staff: StaffRecord, rows_covered: RowsCovered) -> dict[str, Any]:
    """`staff_share`: what the discounts on each row leave when multiplied together. A rejection leaves nothing."""
    staff_share = _DecidedColumn(Exact.full(1, row_count))
    for scoped in staff.decisions:
        decision = scoped.entry
        if decision.action in ("discount", "reject"):
            staff_share.multiply(rows_covered(scoped), decision.keep_share or 0, decision.description)
    return {"staff_share": staff_share.values, "staff_share_basis": staff_share.basis}
