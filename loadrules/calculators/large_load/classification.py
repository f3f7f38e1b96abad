"""What kind of project each is: large enough or not, Firm or Non-Firm, and duplicate or not.

Manual 19, Attachment B, Issue Identification and Issue Verification.
"""

from typing import Any

import pandas as pd

from loadrules.calculators.large_load.gaps import GapLog
from loadrules.calculators.large_load.lookalikes import owner_keys
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


def classify(rules: Rules, assessed_projects: FactTable, scheduled_years: FactTable) -> FactTable:
    """Measure each project, and have the rules classify it. The result is the subject `classified_project`.

    `scheduled_years` has each project's `stated_mw` in every year. A reduction is measured by its absolute size.
    """
    projects = assessed_projects.frame
    size_mw = pd.Series(abs(Exact.of(scheduled_years["stated_mw"])))
    largest_mw = _largest_by_project(size_mw, scheduled_years["project"], projects)

    # The threshold is tested on a group: one submission's projects of one zone and load type, summed year by year.
    group_of_project = projects.groupby(["submission", "zone", "load_type"], dropna=False).ngroup().to_numpy()
    group_of_row = group_of_project[scheduled_years["project"]]
    group_mw_by_year = size_mw.groupby([group_of_row, scheduled_years["year"]]).sum()
    group_mw = group_mw_by_year.groupby(level=0).max().reindex(group_of_project, fill_value=0)

    sized = rules.table("sized_project", projects.assign(largest_mw=largest_mw, group_mw=group_mw.array))
    classified = rules.evaluate(
        sized, "is_firm", "duplicate", "kept_share", "meets_threshold", "overlaps_model", "checklist_open"
    )
    owner_key = owner_keys(rules, projects["owner_name"])
    return rules.table("classified_project", classified.frame.assign(owner_key=owner_key))


def check_projects(rules: Rules, classified_projects: FactTable, portions: FactTable, gaps: GapLog) -> None:
    """Make the findings on how each project was treated, with the MW that each cure would make Firm.

    `portions` is the subject `reconciled_portion`.
    """
    projects = classified_projects.frame
    non_firm = rules.evaluate(portions.rows((portions["category"] != "firm").to_numpy()), "committed_share")

    untestable = portions.frame[is_true(rules.evaluate(portions, "is_untestable")["is_untestable"])]
    untestable_mw = untestable.groupby(["project", "year"], as_index=False)["requested_mw"].sum()

    def largest(mw: "pd.Series[Any]") -> "pd.Series[Any]":
        return _largest_by_project(mw, non_firm["project"], projects)

    projects_lacking_capacity = portions["project"][portions["capacity_mw"].isna()]
    with_figures = projects.assign(
        # An ESO or CC also ends the question of duplicates, so its figure is the one before that cut.
        if_contracted_mw=largest(non_firm["utilized_mw"] * non_firm["committed_share"]),
        if_committed_mw=largest(non_firm["after_ramp_mw"] * non_firm["committed_share"]),
        uncovered_mw=largest(non_firm["requested_mw"].where(non_firm["is_remainder"], 0)),
        untestable_mw=_largest_by_project(untestable_mw["requested_mw"], untestable_mw["project"], projects),
        lacks_capacity=projects.index.isin(projects_lacking_capacity),
    )
    gaps.check_as_reviewed(rules.table("project", with_figures))


def _largest_by_project(mw: "pd.Series[Any]", project: "pd.Series[int]", projects: pd.DataFrame) -> "pd.Series[Any]":
    """The largest of `mw` for each row of `projects`, or zero for a project that has none."""
    return mw.groupby(project).max().reindex(projects.index, fill_value=0)
