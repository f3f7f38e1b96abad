"""What passes to the forecast: each zone's yearly MW, with its months and hourly shape where they are known.

Manual 19, Attachment B, Adjustment Estimation.
"""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.amounts import ZONE_YEAR, row_numbers
from loadrules.calculators.large_load.gaps import GapLog
from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.ramp import Ramps
from loadrules.calculators.large_load.stated_months import MONTHS, stated_months
from loadrules.calculators.large_load.submission import Project
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

_HOURS_ENDING = range(1, 25)
_PROJECT_YEAR = ["project", "year"]


def zone_adjustments(
    rules: Rules, portions: FactTable, zone_years: FactTable, intake: Intake, gaps: GapLog | None = None
) -> pd.DataFrame:
    """The table `adjustments`: `zone`, `year`, `firm_mw`, `non_firm_mw` and `total_mw`.

    It also has `month_1_mw` to `month_12_mw` if any project varies by month, and `he_1_mw` to `he_24_mw` if any has an
    hourly shape. `portions` is the subject `reconciled_portion`. Admitted totals are flat over the months and
    the hours. With `gaps`, each stated month is checked on the way.
    """
    projects = [filed.content for filed in intake.filed_projects]
    firm_mw = zone_years["firm_sum_mw"]
    factor = Exact.of(zone_years["reconciliation_factor"])
    non_firm_mw = zone_years["non_firm_sum_mw"] * factor
    yearly = zone_years.frame[ZONE_YEAR].assign(
        firm_mw=firm_mw, non_firm_mw=non_firm_mw, total_mw=firm_mw + non_firm_mw
    )
    return yearly.assign(
        **_month_columns(rules, portions.frame, yearly, factor, projects, gaps),
        **_hour_columns(portions.frame, yearly, projects),
    )


def _month_columns(
    rules: Rules,
    portions: pd.DataFrame,
    yearly: pd.DataFrame,
    factor: Exact,
    projects: list[Project],
    gaps: GapLog | None,
) -> dict[str, Any]:
    """Each zone's MW in each month: its yearly total, plus how far its varying portions are from their own year.

    `factor` is the reconciliation factor of each row of `yearly`.
    """
    months = stated_months(projects)
    has_stated_months = _keys(portions, _PROJECT_YEAR).isin(_keys(months, _PROJECT_YEAR))
    built_in_january_mw = Ramps(rules, portions, np.arange(len(portions))).built_mw(month=1)
    from_january = rules.table("year_from_january", portions.assign(built_in_january_mw=built_in_january_mw))
    is_ramping = is_true(rules.evaluate(from_january, "varies_by_month")["varies_by_month"])
    varying_rows = np.flatnonzero((has_stated_months | is_ramping) & portions["zone"].notna())
    if not len(varying_rows):
        return {}

    # A reconciliation factor is a long fraction, so it is applied to each zone's sum and not to each portion.
    varying = portions.iloc[varying_rows].assign(factor=1)
    yearly_row = row_numbers(yearly, varying, ZONE_YEAR)
    is_firm = is_true(varying["category"] == "firm")

    def reconciled_sum(mw: "pd.Series[Any]") -> Exact:
        # The first half of the sums is each zone and year's Firm MW, and the second half its Non-Firm.
        sums_mw = Exact.of(mw).by_group("sum", np.where(is_firm, yearly_row, yearly_row + len(yearly)), 2 * len(yearly))
        total_mw: Exact = sums_mw[: len(yearly)] + sums_mw[len(yearly) :] * factor
        return total_mw

    steady_mw = yearly["total_mw"] - reconciled_sum(varying["after_staff_mw"])
    varying_keys = _keys(varying, _PROJECT_YEAR)
    ramps = Ramps(rules, portions, varying_rows)
    columns = {}
    for month in MONTHS:
        stated = months[months["month"] == month].set_index(_PROJECT_YEAR).reindex(varying_keys)
        portions_in_month = varying.assign(
            month=month,
            # Blank for a portion that varies only because of its online date or its ramp.
            month_demand_mw=stated["month_demand_mw"].array,
            last_year_demand_mw=stated["last_year_demand_mw"].array,
            next_year_demand_mw=stated["next_year_demand_mw"].array,
            month_built_mw=ramps.built_mw(month),
        )
        columns[f"month_{month}_mw"] = steady_mw + reconciled_sum(_accepted_in_month(rules, portions_in_month, gaps))
    return columns


def _accepted_in_month(rules: Rules, portions_in_month: pd.DataFrame, gaps: GapLog | None) -> "pd.Series[Any]":
    """Check one month's stated figures, and give each portion's accepted MW in that month."""
    month = rules.evaluate(rules.table("month", portions_in_month), "month_after_ramp_mw")

    if gaps:
        # A project's two portions share one stated figure, which needs only one finding.
        is_stated = month["month_demand_mw"].notna() & ~month["is_remainder"]
        gaps.check_as_reviewed(month.rows(is_stated.to_numpy()))

    # The month's figure takes the place of the year's, and goes through the steps that follow the ramp.
    ramped = rules.table("ramped_month", month.frame.assign(after_ramp_mw=month["month_after_ramp_mw"]))
    return rules.evaluate(ramped, "accepted_mw")["accepted_mw"]


def _hour_columns(portions: pd.DataFrame, yearly: pd.DataFrame, projects: list[Project]) -> dict[str, Any]:
    """Each zone's MW in each hour of the day. A project with no hourly shape is flat."""
    shapes = {number: project.hourly_shape for number, project in enumerate(projects) if project.hourly_shape}
    if not shapes:
        return {}
    shaped = portions[portions["project"].isin(shapes) & portions["zone"].notna()]
    shape_of_row = pd.Index(shapes).get_indexer(pd.Index(shaped["project"]))

    columns = {}
    for hour_ending in _HOURS_ENDING:
        share_of_peak = Exact.of(shape[hour_ending - 1] for shape in shapes.values())[shape_of_row]
        difference_mw = _sum_by_zone_year(shaped["accepted_mw"] * (share_of_peak - 1), shaped, yearly)
        columns[f"he_{hour_ending}_mw"] = yearly["total_mw"] + difference_mw
    return columns


def _sum_by_zone_year(mw: "pd.Series[Any]", portions: pd.DataFrame, yearly: pd.DataFrame) -> Exact:
    """Add up `mw`, which has a value for each row of `portions`, into one for each row of `yearly`."""
    yearly_row = row_numbers(yearly, portions, ZONE_YEAR)
    return Exact.of(mw).by_group("sum", yearly_row, len(yearly))


def _keys(table: pd.DataFrame, columns: list[str]) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(table[columns])
