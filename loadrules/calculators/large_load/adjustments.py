"""What passes to the forecast: each zone's yearly MW, with its months and hourly shape where they are known."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from loadrules.calculators.large_load.amounts import LEVELS, ZONE_YEAR
from loadrules.calculators.large_load.submission import Project
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true, table_of
from loadrules.engine.rules import Rules

_MONTHS = range(1, 13)


def adjustments(rules: Rules, rows: pd.DataFrame, zones: pd.DataFrame, models: list[Project]) -> pd.DataFrame:
    non_firm = zones["non_firm_sum_mw"] * zones["reconciliation_factor"]
    table = zones[ZONE_YEAR].assign(
        firm_mw=zones["firm_sum_mw"], non_firm_mw=non_firm, total_mw=zones["firm_sum_mw"] + non_firm
    )
    rows = rows[rows["zone"].notna()]
    return table.assign(**_months(rules, rows, table, models), **_hours(rows, table, models))


def _summed(values: "pd.Series[Any]", rows: pd.DataFrame, table: pd.DataFrame) -> Exact:
    """`values` added up for each of the table's zones and years."""
    position = pd.MultiIndex.from_frame(table[ZONE_YEAR]).get_indexer(pd.MultiIndex.from_frame(rows[ZONE_YEAR]))
    return Exact.of(values).by_group("sum", position, len(table))


def _monthly_steps(number: int, project: Project) -> Iterator[dict[str, Any]]:
    given = {(step.year, step.month): step.demand_mw for step in project.monthly}
    yearly = {(step.year, 0): step.demand_mw for step in project.schedule if step.year}
    for year in sorted({year for year, _ in given}):
        earlier = {key: mw for key, mw in (yearly | given).items() if key[0] < year}
        held = earlier[max(earlier)] if earlier else 0
        for month in _MONTHS:
            held = given.get((year, month), held)
            yield {"project": number, "year": year, "month": month, "month_demand_mw": held}


def _months(rules: Rules, rows: pd.DataFrame, table: pd.DataFrame, models: list[Project]) -> dict[str, Any]:
    steps = (step for number, project in enumerate(models) for step in _monthly_steps(number, project))
    given = table_of(steps, dict.fromkeys(["project", "year", "month"], "int64") | {"month_demand_mw": "exact"})
    keys = ["project", "year"]
    has_months = pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(given[keys]))
    varying = rows[has_months | is_true(rules.apply(rows, "varies_by_month")["varies_by_month"])]
    if varying.empty:
        return {}
    columns, positions = {}, pd.MultiIndex.from_frame(varying[keys])
    for month in _MONTHS:
        demand = given[given["month"] == month].set_index(keys)["month_demand_mw"].reindex(positions)
        own = rules.apply(varying.assign(month=month, month_demand_mw=demand.array), "month_after_ramp_mw")
        rules.check("month", own[own["month_demand_mw"].notna() & ~own["is_remainder"]], ["subject", "year"])
        later_steps = LEVELS[LEVELS.index("after_ramp_mw") :]
        own = rules.apply(own.drop(columns=later_steps).assign(after_ramp_mw=own["month_after_ramp_mw"]), "accepted_mw")
        columns[f"month_{month}_mw"] = table["total_mw"] + _summed(
            own["accepted_mw"] - varying["accepted_mw"], own, table
        )
    return columns


def _hours(rows: pd.DataFrame, table: pd.DataFrame, models: list[Project]) -> dict[str, Any]:
    """The zone's MW in each hour of the day. A project with no shape is flat."""
    shapes = {number: project.hourly_shape for number, project in enumerate(models) if project.hourly_shape}
    shaped = rows[rows["project"].isin(shapes)]
    which = pd.Index(shapes).get_indexer(pd.Index(shaped["project"]))
    columns = {}
    for hour in range(24) if shapes else ():
        share = Exact.of(shape[hour] for shape in shapes.values())[which]
        below_flat = _summed(shaped["accepted_mw"] * (share - 1), shaped, table)
        columns[f"he_{hour + 1}_mw"] = table["total_mw"] + below_flat
    return columns
