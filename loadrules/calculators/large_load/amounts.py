"""From requested to accepted MW: the steps of the final determination in Manual 19, Attachment B.

The tables here have one row for each portion of a project in each year. Most projects are a single portion. One that
its commitments cover only in part has two: the covered portion, which is Firm, and the remainder, which is not.
"""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators.large_load import ramp, staff
from loadrules.calculators.large_load.scope import StaffRecord
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

ZONE_YEAR = ["zone", "year"]
PORTION = ["project", "is_remainder"]
"""The columns that tell one portion from another."""
PORTION_YEAR_LABELS = ["submitter", "project_id", "zone", "year", "category"]
"""The columns that name a portion's year to the user."""

# A level is the MW left after a step. Each is a formula of that name, which starts from the level before it.
_LEVELS_BEFORE_RAMP = [
    "requested_mw",
    "after_threshold_mw",
    "after_verification_mw",
    "after_duplicates_mw",
    "after_utilization_mw",
]
_INPUTS_OF_RAMP = ["kept_share", "after_utilization_mw", "online_mw"]
_LEVELS_FROM_RAMP = [
    "after_ramp_mw",
    "after_constraint_mw",
    "after_auction_mw",
    "after_probability_mw",
    "after_staff_mw",
]
LEVELS = [*_LEVELS_BEFORE_RAMP, *_LEVELS_FROM_RAMP, "accepted_mw"]
CHANGES = [*(level.removeprefix("after_") for level in LEVELS[1:-1]), "reconciliation_mw"]
"""The waterfall's column for the change from each level to the next: `threshold_mw`, `verification_mw` and so on."""


def preliminary(rules: Rules, projects: FactTable, scheduled_years: FactTable, staff_record: StaffRecord) -> FactTable:
    """Take every step before reconciliation. The result is the subject `utilized_portion`, up to `after_staff_mw`."""
    portions = _split_into_portions(rules, projects, scheduled_years, staff_record)
    for_ramp = ["is_ramped", "online_mw", "phase_start"]
    utilized = rules.evaluate(portions, "category", "utilized_mw", *_LEVELS_BEFORE_RAMP, *for_ramp).frame

    # In their lowest terms these stay within int64 through the ramp and its twelve months, which is far quicker.
    utilized = utilized.assign(**{name: _in_lowest_terms(utilized[name]) for name in _INPUTS_OF_RAMP})

    # A ramp depends on the portion's other years, which a rule cannot see from one year's row.
    utilized = utilized.assign(row_of_year_before=ramp.rows_of_year_before(utilized, PORTION))
    built_mw = ramp.Ramps(rules, utilized, np.arange(len(utilized))).built_mw(rules.as_int("peak_month"))
    full_mw = utilized.groupby(PORTION)["after_utilization_mw"].transform("max")
    portions = rules.table("utilized_portion", utilized.assign(built_mw=built_mw, full_mw=full_mw))
    return rules.evaluate(portions, *_LEVELS_FROM_RAMP)


def _in_lowest_terms(column: "pd.Series[Any]") -> Exact:
    return Exact.of(column).reduced().shared()


def _split_into_portions(
    rules: Rules, projects: FactTable, scheduled_years: FactTable, staff_record: StaffRecord
) -> FactTable:
    # A project's facts are repeated for each of its years, and text takes far less memory as categories.
    text_columns: list[str] = list(projects.frame.select_dtypes("str").columns)
    compact_projects = projects.frame.astype(dict.fromkeys(text_columns, "category"))
    years = staff.assess_years(scheduled_years.frame, staff_record).join(compact_projects, on="project")
    project_years = rules.table("project_year", years.assign(is_remainder=False))
    rows = rules.evaluate(project_years, "covered_share").frame

    # A project that outgrows its commitments in any year has a remainder in all of them, if only of zero MW.
    partly_covered_projects = rows["project"][is_true(rows["covered_share"] < 1)]
    if len(partly_covered_projects):
        remainders = rows[rows["project"].isin(partly_covered_projects)].assign(is_remainder=True)
        # A remainder keeps the index of the row that it copies, so the stable sort puts it just after that row.
        rows = pd.concat([rows, remainders]).sort_index(kind="stable", ignore_index=True)
    return rules.table("portion_year", rows)


def accept(rules: Rules, portions: FactTable, zone_years: FactTable) -> FactTable:
    """Apply each zone's reconciliation factor. The result is the subject `reconciled_portion`, with `accepted_mw`."""
    is_reconciled = is_true(portions["category"] != "firm") & portions["zone"].notna().to_numpy()
    factor = zone_factors(portions.frame, zone_years, is_reconciled)
    reconciled = rules.table("reconciled_portion", portions.frame.assign(factor=factor))
    return rules.evaluate(reconciled, "accepted_mw", allow_blank=False)


def zone_factors(rows: pd.DataFrame, zone_years: FactTable, is_reconciled: Mask) -> Exact:
    """The reconciliation factor of each row's `zone` and `year`.

    Rows that are not reconciled have 1. They may have no factor, and 1 is far quicker than a long fraction.
    """
    zone_year_of_row = row_numbers(zone_years.frame, rows, ZONE_YEAR)
    factors = Exact.of(zone_years["reconciliation_factor"]).reduced()
    return factors.take(np.where(is_reconciled, zone_year_of_row, -1), allow_fill=True, fill_value=1).shared()


def row_numbers(table: pd.DataFrame, rows: pd.DataFrame, keys: list[str]) -> NDArray[np.intp]:
    """For each of `rows`, the position in `table` of the row with the same `keys`, or -1 if there is none."""
    return pd.MultiIndex.from_frame(table[keys]).get_indexer(pd.MultiIndex.from_frame(rows[keys]))


def waterfall(levels: pd.DataFrame) -> pd.DataFrame:
    """Replace the `LEVELS` between requested and accepted by the `CHANGES` that each step made. They add up exactly."""
    changes = {}
    for change, (before, after) in zip(CHANGES, pairwise(LEVELS), strict=True):
        changes[change] = levels[after] - levels[before]
    return levels.drop(columns=LEVELS[1:]).assign(**changes, accepted_mw=levels["accepted_mw"])
