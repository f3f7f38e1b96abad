"""The part of a submitter's totals that goes beyond its listed projects. The rules are in `beyond_projects.yaml`.

The tables here have one row for each area of each submission in each year, in that order.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.large_load import staff
from loadrules.calculators.large_load.amounts import zone_factors
from loadrules.calculators.large_load.areas import area_key
from loadrules.calculators.large_load.assumptions import StaffDecision
from loadrules.calculators.large_load.gaps import GapLog
from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.scope import ScopedEntry, StaffRecord
from loadrules.calculators.large_load.totals import AREA_YEAR, SUBMITTED_AREA, SUBMITTED_ZONE, project_sums
from loadrules.calculators.large_load.whereabouts import unlisted_states
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

STEPS = {
    "admitted_mw": "admitted_mw",
    "beyond_utilized_mw": "after_utilization_mw",
    "beyond_after_auction_mw": "after_auction_mw",
    "beyond_after_probability_mw": "after_probability_mw",
    "beyond_after_staff_mw": "after_staff_mw",
}
"""The rule for the MW left after each step before reconciliation, with its column in the result."""


def last_admitted_year(intake: Intake, staff_record: StaffRecord, last_rpm_year: int | None) -> int:
    """How far the results must run once staff admit any totals: to their last year, and past the auctions."""
    if not staff_record.admissions:
        return 0
    return max([*intake.years_of_totals, (last_rpm_year or 0) + 1])


def preliminary(
    rules: Rules,
    intake: Intake,
    *,
    totals: pd.DataFrame,
    portions: FactTable,
    staff_record: StaffRecord,
    industry_by_zone: pd.DataFrame,
) -> FactTable:
    """Take every step before reconciliation. The result is the subject `admitted_area`, with all its results.

    `totals` is what `held_totals` gives, `portions` what `amounts.preliminary` does, and `industry_by_zone` what
    `industry_figures` does. The result also has the column `has_admission`: whether a decision to admit covers the
    row's area in any year.
    """
    areas = rules.table("area_year", _beside_projects(rules, intake, totals, portions))
    differences = ("difference_mw", "excess_mw", "capacity_difference_mw")
    areas = rules.evaluate(areas, "stated_mw", *differences)

    by_zone = areas.frame.groupby([*SUBMITTED_ZONE, "year"])
    zone_sums = {f"zone_{name}": by_zone[name].transform("sum") for name in differences}
    rows = rules.evaluate(rules.table("area_in_zone", areas.frame.assign(**zone_sums)), "beyond_mw").frame

    rows = rows.merge(industry_by_zone, on="zone", how="left")
    rows_covered = partial(_rows_covered, rows)
    assessed = rows.assign(
        has_unsized_row=rows["submission"].isin(_submissions_with_unsized_row(intake, portions)),
        is_in_two_files=rows.groupby(["submitter", "zone"])["submission"].transform("nunique") > 1,
        **_admission_columns(rows, staff_record),
        **staff.probability_columns(rows, staff_record, rows_covered),
        **staff.staff_share_columns(len(rows), staff_record, rows_covered),
    )
    return rules.evaluate(rules.table("admitted_area", assessed), "is_beyond_untestable", *STEPS)


def _beside_projects(rules: Rules, intake: Intake, totals: pd.DataFrame, portions: FactTable) -> pd.DataFrame:
    """The subject `area_year`, for every area that has totals or projects, in every year of either."""
    figures = ["portion_listed_mw", "portion_listed_capacity_mw"]
    listed = rules.evaluate(rules.table("listed_portion", portions.frame), *figures)
    sums = project_sums(intake.projects.frame, listed.frame, figures)
    area_years = pd.concat([totals[AREA_YEAR], sums[AREA_YEAR]])
    every_area = area_years[SUBMITTED_AREA].drop_duplicates().sort_values(SUBMITTED_AREA)
    every_year = area_years[["year"]].drop_duplicates().sort_values("year")
    rows = every_area.merge(every_year, how="cross").merge(totals, on=AREA_YEAR, how="left")

    def sum_in(years: "pd.Series[Any]", figure: str) -> "pd.Series[Any]":
        # The totals may run on after the schedules, whose last figures then hold.
        keys = rows[SUBMITTED_AREA].assign(year=years.clip(upper=sums["year"].max()).astype("int64"))
        return keys.merge(sums, on=AREA_YEAR, how="left")[figure].fillna(0)

    return rows.assign(
        submitter=pd.Index(intake.submitters)[rows["submission"].to_numpy()],
        has_explanation=is_true(rows["has_explanation"]),
        listed_mw=sum_in(rows["year"], "portion_listed_mw"),
        listed_capacity_mw=sum_in(rows["year"], "portion_listed_capacity_mw"),
        listed_then_mw=sum_in(rows["stated_year"].fillna(rows["year"]), "portion_listed_mw"),
    )


def _submissions_with_unsized_row(intake: Intake, portions: FactTable) -> set[int]:
    """Those with a project that lacks its zone, a year or a demand, or with a total that lacks its year."""
    projects = intake.projects.frame
    lacks_demand = portions["demand_mw"].isna().to_numpy() & is_true(portions["stated_mw"] == 0)
    is_unsized = projects.index.isin(portions["project"][lacks_demand])
    is_unsized |= ~projects.index.isin(intake.schedules["project"])
    is_unsized |= is_true(projects["has_undated_row"] | ~projects["has_zone"])

    submissions = set(projects["submission"][is_unsized])
    for submission, document in enumerate(intake.documents):
        if not all(total.year for total in document.content.totals):
            submissions.add(submission)
    return submissions


def _rows_covered(rows: pd.DataFrame, scoped: ScopedEntry[StaffDecision]) -> Mask:
    """The rows that a decision is about. One on a project is about none."""
    decision = scoped.entry
    if decision.project_id:
        return np.zeros(len(rows), dtype=bool)
    is_covered = rows["submitter"] == scoped.submitter
    if decision.zone:
        is_covered &= rows["zone"] == decision.zone
    if decision.area:
        is_covered &= rows["area"].map(area_key) == area_key(decision.area)
    if decision.year:
        is_covered &= rows["year"] == decision.year
    return is_covered.to_numpy()


def _admission_columns(rows: pd.DataFrame, staff_record: StaffRecord) -> dict[str, Any]:
    """The facts of the decision to admit that governs each row. Of several, that is the most particular."""
    admissions = staff_record.admissions
    no_decision = -1
    governing = np.full(len(rows), no_decision)
    for number, scoped in enumerate(admissions):  # `StaffRecord` lists the most particular last
        governing[_rows_covered(rows, scoped)] = number

    def figure(name: str) -> Exact:
        return Exact.of(getattr(scoped.entry, name) for scoped in admissions).take(governing, allow_fill=True)

    descriptions = pd.array([scoped.entry.description for scoped in admissions], dtype="str")
    basis = descriptions.take(governing, allow_fill=True)
    governed = rows.assign(governing=governing, is_governed=governing != no_decision)
    return {
        "admitted_share": figure("keep_share"),
        "admitted_share_basis": basis,
        "admission_mw": figure("mw"),
        "admission_mw_basis": basis,
        "under_admission_mw": governed.groupby(["governing", "year"])["beyond_mw"].transform("sum"),
        "has_admission": governed.groupby(SUBMITTED_AREA)["is_governed"].transform("any").astype(bool),
    }


def accept(rules: Rules, areas: FactTable, zone_years: FactTable) -> FactTable:
    """Apply each zone's reconciliation factor. The result is the subject `reconciled_area`, with its results."""
    factor = zone_factors(areas.frame, zone_years, is_reconciled=areas["has_admission"].to_numpy())
    reconciled = rules.table("reconciled_area", areas.frame.assign(factor=factor))
    return rules.evaluate(reconciled, "beyond_accepted_mw", "is_beyond_cut", allow_blank=False)


def admitted_load(areas: FactTable) -> pd.DataFrame:
    """The rows that take part in their zones' totals, with their figures named as a project's portions' are."""
    names = {"beyond_after_staff_mw": "after_staff_mw", "beyond_accepted_mw": "accepted_mw"}
    admitted = areas.frame[areas["has_admission"]].rename(columns=names)
    return admitted.assign(category="non_firm")


def check_zones(rules: Rules, intake: Intake, areas: FactTable, gaps: GapLog) -> None:
    """Make the findings on each submission's zones, which are the subject `zone_beyond`."""
    rows = areas.frame.assign(untestable_mw=areas["admitted_mw"].where(is_true(areas["is_beyond_untestable"]), 0))
    sums = dict.fromkeys(["beyond_mw", "admitted_mw", "beyond_accepted_mw", "untestable_mw"], "sum")
    flags = dict.fromkeys(["has_explanation", "has_admission"], "any")
    years = rows.groupby([*SUBMITTED_ZONE, "submitter", "year"], as_index=False).agg(sums | flags)

    by_zone = years.groupby(SUBMITTED_ZONE)
    years = years.assign(most_untestable_mw=by_zone["untestable_mw"].transform("max"))
    is_furthest = is_true(years["beyond_mw"] == by_zone["beyond_mw"].transform("max"))
    furthest = years[is_furthest].drop_duplicates(SUBMITTED_ZONE, keep="last")

    states_of_zone = rules.as_shape("states_of_zone", dict[str, list[str]])
    zones = []
    for zone in records(furthest):
        document = intake.documents[zone["submission"]]
        facts = {
            "subject": f"{zone['submitter']}/{zone['zone']}",
            "place": document.place("rerra"),
            "unlisted_states": unlisted_states(states_of_zone.get(zone["zone"], ()), document.content),
        }
        zones.append(zone | facts)
    gaps.check_as_reviewed(rules.table_from_rows("zone_beyond", zones))


def result_table(areas: FactTable) -> pd.DataFrame:
    """The table `beyond_projects`: every year of each area whose totals go beyond its projects in any."""
    most_beyond_mw = areas.frame.groupby(SUBMITTED_AREA)["beyond_mw"].transform("max")
    names = {"stated_mw": "total_demand_mw", "listed_mw": "projects_demand_mw", "beyond_mw": "beyond_mw"}
    names |= STEPS | {"beyond_accepted_mw": "accepted_mw"}
    rows = areas.frame[is_true(most_beyond_mw > 0)]
    return rows[["submitter", "zone", "area", "year", *names]].rename(columns=names)
