"""The result tables that sum up the review or repeat its inputs. docs/large-loads.md lists them all."""

import pandas as pd

from loadrules.calculators.large_load.amounts import LEVELS, PORTION, PORTION_YEAR_LABELS, ZONE_YEAR, waterfall
from loadrules.calculators.large_load.assumptions import CHECKLIST_POINTS, PastSubmission
from loadrules.calculators.large_load.scope import StaffRecord
from loadrules.calculators.large_load.totals import AREA_YEAR, SUBMITTED_ZONE
from loadrules.core.frames import is_true, table_of
from loadrules.engine.rules import Rules


def levels_by_area(portions: pd.DataFrame) -> pd.DataFrame:
    """The MW left after each step, summed: `AREA_YEAR` and the `LEVELS`. The zone may be blank."""
    levels = portions.groupby(AREA_YEAR, as_index=False, dropna=False)[LEVELS].sum()
    return levels.astype({"zone": "str", "area": "str"}).fillna({"area": ""})


def levels_by_submission(area_levels: pd.DataFrame, submitters: list[str]) -> pd.DataFrame:
    """As `levels_by_area`, with the areas added up: `submission`, `submitter`, `zone`, `year` and the `LEVELS`."""
    levels = area_levels.groupby(["submission", *ZONE_YEAR], as_index=False, dropna=False)[LEVELS].sum()
    levels.insert(1, "submitter", pd.Index(submitters)[levels["submission"].to_numpy()])
    return levels


def project_summary(portions: pd.DataFrame) -> pd.DataFrame:
    """Each portion's waterfall in the year of its largest request. Of equal years, the last."""
    size_mw = portions["requested_mw"].abs()
    largest_mw = size_mw.groupby([portions[column] for column in PORTION]).transform("max")
    largest_years = portions[is_true(size_mw == largest_mw)]
    last_largest_year = largest_years.drop_duplicates(PORTION, keep="last").sort_values(PORTION)
    return waterfall(last_largest_year[[*PORTION_YEAR_LABELS, "stage", "duplicate", *LEVELS]])


def verification(staff: StaffRecord) -> pd.DataFrame:
    """Each checklist as staff recorded it."""
    rows = [vars(checklist.entry) | {"subject": checklist.subject} for checklist in staff.checklists]
    checklists = table_of(rows, {"subject": "str"} | dict.fromkeys(CHECKLIST_POINTS, "boolean") | {"by": "str"})
    # These columns are newer than `by`, and a released column keeps its position.
    newer_points = ["substantiation_accepted", "contribution_confirmed"]
    return checklists[[*checklists.columns.drop(newer_points), *newer_points]]


def accepted_by_area(area_levels: pd.DataFrame, reconciled_areas: pd.DataFrame) -> pd.DataFrame:
    """The subject `reconciled_area`, with `projects_accepted_mw`, and with `accepted_mw` for projects and totals.

    Both are blank in a zone and year that the submission's totals reach and its results do not.
    """
    areas = reconciled_areas.merge(area_levels[[*AREA_YEAR, "accepted_mw"]], on=AREA_YEAR, how="left")
    zones = areas.assign(is_in_results=areas["accepted_mw"].notna() | areas["has_admission"])
    is_in_results = zones.groupby([*SUBMITTED_ZONE, "year"])["is_in_results"].transform("any").astype(bool)
    projects_mw = areas["accepted_mw"].fillna(0).where(is_in_results)
    return areas.assign(projects_accepted_mw=projects_mw, accepted_mw=projects_mw + areas["beyond_accepted_mw"])


def areas(accepted: pd.DataFrame) -> pd.DataFrame:
    """Each area's subtotals, in the zones that a submission divides. `accepted` is what `accepted_by_area` gives."""
    has_name = accepted.assign(has_name=accepted["area"] != "")
    divided = accepted[has_name.groupby(SUBMITTED_ZONE)["has_name"].transform("any").astype(bool)]
    names = {"capacity_mw": "total_capacity_mw", "demand_mw": "total_demand_mw", "listed_mw": "projects_demand_mw"}
    figures = [*names, "beyond_mw", "projects_accepted_mw", "beyond_accepted_mw", "accepted_mw"]
    return divided[["submitter", "zone", "area", "year", *figures]].rename(columns=names)


def totals(total_facts: pd.DataFrame, accepted: pd.DataFrame) -> pd.DataFrame:
    """The totals and scenarios as submitted, beside the projects' sums and the MW accepted.

    `accepted` is what `accepted_by_area` gives.
    """
    figures = [
        "total_capacity_mw",
        "total_demand_mw",
        "projects_capacity_mw",
        "projects_demand_mw",
        "low_mw",
        "high_mw",
    ]
    stated = total_facts[is_true(total_facts["has_totals"])]
    # The two tables hold `year` and `zone` in different types, and a merge needs them alike.
    years = stated["year"].to_numpy().astype("int64")
    stated = stated[["submission", "submitter", "zone", *figures]].assign(year=years)
    by_zone = accepted.groupby(["submission", *ZONE_YEAR], as_index=False)[["accepted_mw", "beyond_mw"]].sum(
        min_count=1
    )
    return stated.merge(by_zone, how="left")[["submitter", *ZONE_YEAR, *figures, "accepted_mw", "beyond_mw"]]


def rerra(states: pd.DataFrame) -> pd.DataFrame:
    """Each state's RERRA review. Its feedback is confidential, and is in no table."""
    return states[["submitter", "state", "rerra_review", "provided_on", "meeting_held", "verified"]]


def accuracy(rules: Rules, past_submissions: list[PastSubmission]) -> pd.DataFrame:
    """How past submissions compare with the load that came. A large miss is a finding, and changes no figure."""
    history = rules.table_from_rows("history", [vars(past) for past in past_submissions])
    history = rules.evaluate(history, "error_mw", "realized_share")
    rules.run_checks(history)
    figures = ["forecast_year", "submitted_mw", "actual_mw", "error_mw", "realized_share"]
    return history.frame[["submitter", *ZONE_YEAR, *figures]]
