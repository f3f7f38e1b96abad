"""The table `claims`: what each project's MW rest on that only its submitter vouches for. See `claims.yaml`."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.stated_months import stated_months
from loadrules.calculators.large_load.submission import Project
from loadrules.core.exact import Exact
from loadrules.core.figures import show
from loadrules.core.frames import is_true
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


def _stage(project: Project) -> str:
    """An ESO, or a CC with what is said of the customer's contribution in aid of construction."""
    construction = project.construction
    if project.stage != "cc":
        return str(project.stage).upper()
    if construction.contribution_usd:
        return f"CC, with a contribution of ${show(construction.contribution_usd, 'usd')}"
    return "CC, with a contribution" if construction.contribution_made == "yes" else "CC, with no contribution stated"


def _duplicate_details(project: Project) -> str:
    duplicate = project.duplicate
    return f"{show(duplicate.sites)} sites, {show(duplicate.mw)} MW duplicative"


def _what_is_stated(intake: Intake) -> dict[str, Callable[[int], str | None]]:
    """For each claim, what the project of a given number says. The rule `<claim>_claim_mw` gives the MW at stake."""
    projects = [filed.content for filed in intake.filed_projects]
    capacities_mw = Exact.of(intake.schedules["capacity_mw"])
    largest_mw = list(capacities_mw.by_group("max", intake.schedules["project"].to_numpy(), len(projects)))

    def capacity(number: int) -> str:
        return "Not given" if pd.isna(largest_mw[number]) else f"Up to {show(largest_mw[number])} MW"

    return {
        "stage": lambda number: _stage(projects[number]),
        "commitments": lambda _: "Supply and financial",
        "no_duplicate": lambda _: "Not requested elsewhere",
        "duplicate_details": lambda number: _duplicate_details(projects[number]),
        "justification": lambda number: projects[number].duplicate.justification,
        "substantiation": lambda _: "Own figures, which staff have not accepted",
        "accepted_substantiation": lambda _: "Own figures, which staff accept",
        "online_date": lambda number: show(projects[number].online_date),
        "capacity": capacity,
        "load_type": lambda number: projects[number].load_type,
        "state_law": lambda number: projects[number].withheld_under,
        "monthly": lambda _: "A month above the year's demand",
        "submission_date": lambda number: show(intake.filed_projects[number].document.content.submitted_on),
    }


def claims_table(rules: Rules, projects: FactTable, portions: pd.DataFrame, intake: Intake) -> pd.DataFrame:
    """One row for each claim of each project, with the most MW at stake first.

    Its columns are `submitter`, `project_id`, `zone`, `claim`, `stated`, `requested_mw` and `at_stake_mw`.
    `projects` is the subject `classified_project`.
    """
    statements = _what_is_stated(intake)
    figures_by_project = _project_figures(portions, len(projects)) | {"most_month_excess_mw": _month_excess(intake)}
    claiming = rules.table("claiming_project", projects.frame.assign(**figures_by_project))
    claiming = rules.evaluate(claiming, *(f"{claim}_claim_mw" for claim in statements))
    labels = projects.frame[["submitter", "project_id", "zone"]]

    tables = []
    for claim, what_is_stated in statements.items():
        at_stake_mw = claiming[f"{claim}_claim_mw"]
        claimants = np.flatnonzero(at_stake_mw.notna())
        stated = pd.array([what_is_stated(project) for project in claimants.tolist()], dtype="str")
        figures = {"requested_mw": projects["largest_mw"].iloc[claimants], "at_stake_mw": at_stake_mw.iloc[claimants]}
        tables.append(labels.iloc[claimants].assign(claim=claim, stated=stated, **figures))

    by_project = pd.concat(tables).sort_index(kind="stable")
    most_first = np.argsort(-Exact.of(by_project["at_stake_mw"]).floats(), kind="stable")
    return by_project.iloc[most_first].reset_index(drop=True)


def _month_excess(intake: Intake) -> Exact:
    """For each project, the most by which a month is above its year. Blank for one that gives no months."""
    months = stated_months([filed.content for filed in intake.filed_projects])
    excess_mw = Exact.of(months["month_demand_mw"] - months["year_demand_mw"])
    return excess_mw.by_group("max", months["project"].to_numpy(), len(intake.filed_projects))


def _project_figures(portions: pd.DataFrame, project_count: int) -> dict[str, Exact]:
    """The facts of the subject `claiming_project`. A year's figure is the sum of the project's portions."""
    # A remainder's row comes just after that of its covered portion, which starts the project's year.
    starts_year = ~is_true(portions["is_remainder"])
    project_year = np.cumsum(starts_year) - 1
    project_of_year = portions["project"].to_numpy()[starts_year]

    def most_in_a_year(mw: "pd.Series[Any]", is_included: Any = True) -> Exact:
        yearly_mw = Exact.of(mw).by_group("sum", np.where(is_included, project_year, -1), len(project_of_year))
        return yearly_mw.by_group("max", project_of_year, project_count)

    counted_mw = portions["after_staff_mw"]
    return {
        "most_counted_mw": most_in_a_year(counted_mw),
        "most_firm_mw": most_in_a_year(counted_mw, is_true(portions["category"] == "firm")),
        "first_year_counted_mw": most_in_a_year(counted_mw, is_true(portions["first_demand_year"] == portions["year"])),
        "most_industry_cut_mw": most_in_a_year(portions["after_duplicates_mw"] - portions["after_ramp_mw"]),
    }
