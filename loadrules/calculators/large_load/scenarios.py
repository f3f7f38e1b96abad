"""Takes the submitters' low and high scenarios through the steps of the base case. See `scenarios.yaml`."""

import pandas as pd

from loadrules.calculators.large_load import amounts, beyond_projects
from loadrules.calculators.large_load.adjustments import zone_adjustments
from loadrules.calculators.large_load.amounts import CHANGES, LEVELS, ZONE_YEAR
from loadrules.calculators.large_load.steps import Demand, ReviewSteps
from loadrules.calculators.large_load.totals import AREA_YEAR, SUBMITTED_AREA, SUBMITTED_ZONE, held_totals, project_sums
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true, stack
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

_SUBMITTED_ZONE_YEAR = [*SUBMITTED_ZONE, "year"]
_SUMS = ["base_total_mw", "scenario_total_mw", "additions_mw", "closures_mw"]
_SCALES = ["addition_scale", "reduction_scale"]


def scenario_tables(
    steps: ReviewSteps, base_totals: pd.DataFrame, base: Demand, base_adjustments: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """The result tables `scenarios`, `adjustments_low` and `adjustments_high`, for the scenarios that anyone gives.

    `base_totals` is what `held_totals` gives. One submitter's letter cannot be reconciled again without its rivals'
    data, so there the scenarios stop before that step.
    """
    rules = steps.rules
    given = [scenario for scenario in rules.choices("scenario") if base_totals[f"{scenario}_mw"].notna().any()]
    if not given:
        return {}
    last_year = _last_year(steps, base_totals)
    totals = held_totals(steps.intake, last_year)
    schedules = steps.intake.every_year(at_least_to=last_year)
    can_reconcile = not steps.assumptions.content.attested_factors

    tables = {}
    waterfalls = []
    for scenario in given:
        demand = steps.preliminary(*_as_requested(steps, scenario, schedules, totals))
        demand = demand._replace(areas=_areas_held_to_base(steps, scenario, demand.areas, base.areas))
        if can_reconcile:
            zone_years = _factors_held_to_base(steps, scenario, steps.reconcile(demand).zone_years, base_adjustments)
            demand = steps.accept(demand, zone_years)
            tables[f"adjustments_{scenario}"] = zone_adjustments(rules, demand.portions, zone_years, steps.intake)
        waterfalls.append(_waterfall(scenario, demand))
    return {"scenarios": pd.concat(waterfalls, ignore_index=True)} | tables


def _last_year(steps: ReviewSteps, totals: pd.DataFrame) -> int:
    """The scenarios run as far as the base case, and on until their own changes have settled."""
    last_stated = totals.groupby("zone", as_index=False).agg(year=("stated_year", "max"))
    zones = steps.rules.table("last_scenario_year", last_stated.merge(steps.industry_by_zone, on="zone"))
    end_years = steps.rules.evaluate(zones, "scenario_end_year")["scenario_end_year"]
    return int(max(end_years.max(), totals["year"].max()))


def _as_requested(
    steps: ReviewSteps, scenario: str, schedules: pd.DataFrame, totals: pd.DataFrame
) -> tuple[FactTable, pd.DataFrame]:
    """The scenario as a request of its own: the subject `scheduled_year`, and its totals."""
    rules = steps.rules
    areas = rules.table("scenario_area", totals.assign(scenario=scenario))
    areas = rules.evaluate(areas, "stated_mw", "scenario_total_mw", "scenario_total_capacity_mw")
    scenario_totals = totals.assign(
        capacity_mw=areas["scenario_total_capacity_mw"], demand_mw=areas["scenario_total_mw"]
    )

    project_years = schedules.join(steps.projects.frame[[*SUBMITTED_AREA, "is_reduction"]], on="project")
    figures = _beside_projects(steps, areas.frame, project_years)
    # A project follows its own area's scenario. If that has no totals, it follows the whole zone's.
    by_area = _scales(rules, figures.dropna(subset="base_total_mw"), AREA_YEAR, project_years)
    by_zone = _scales(rules, figures, _SUBMITTED_ZONE_YEAR, project_years)
    scales = {name: by_area[name].fillna(by_zone[name]) for name in _SCALES}
    scaled = rules.table("scenario_project_year", project_years.assign(**scales))
    scaled = rules.evaluate(scaled, "project_scale", "scenario_capacity_mw", "scenario_demand_mw")
    scenario_schedules = schedules.assign(
        capacity_mw=scaled["scenario_capacity_mw"],
        demand_mw=scaled["scenario_demand_mw"],
        scenario_scale=scaled["project_scale"],
    )
    return rules.evaluate(rules.table("scheduled_year", scenario_schedules), "stated_mw"), scenario_totals


def _beside_projects(steps: ReviewSteps, areas: pd.DataFrame, project_years: pd.DataFrame) -> pd.DataFrame:
    """The `_SUMS` by `AREA_YEAR`, blank where an area has no totals or no projects. `areas` is `scenario_area`."""
    stated_mw = steps.rules.evaluate(steps.rules.table("scheduled_year", project_years), "stated_mw")["stated_mw"]
    is_reduction = is_true(project_years["is_reduction"])
    by_sign = {"additions_mw": stated_mw.where(~is_reduction, 0), "closures_mw": stated_mw.where(is_reduction, 0)}
    listed = project_sums(steps.projects.frame, project_years.assign(**by_sign), list(by_sign))
    totals = areas.rename(columns={"stated_mw": "base_total_mw"})
    return totals.merge(listed, on=AREA_YEAR, how="outer")[[*AREA_YEAR, *_SUMS]]


def _scales(rules: Rules, figures: pd.DataFrame, keys: list[str], project_years: pd.DataFrame) -> pd.DataFrame:
    """The `_SCALES` of each row of `project_years`, from `figures` summed by `keys`. Blank where it has no row."""
    sums = figures.groupby(keys, as_index=False)[_SUMS].sum()
    scales = rules.evaluate(rules.table("scenario_zone", sums), *_SCALES).frame
    return project_years[keys].fillna({"area": ""}).merge(scales, on=keys, how="left")[_SCALES]


def _in_base_case(steps: ReviewSteps, rows: FactTable, base: pd.DataFrame, keys: list[str], figure: str) -> Exact:
    """A figure of the base case for each of a scenario's rows: zero before its first year, and held after its last."""
    wanted = rows.frame[keys].assign(year=rows["year"].clip(upper=steps.last_year))
    return Exact.of(wanted.merge(base[[*keys, figure]], how="left")[figure].fillna(0))


def _areas_held_to_base(steps: ReviewSteps, scenario: str, areas: FactTable, base: FactTable) -> FactTable:
    """`areas`, with the admitted demand stopped where it would pass the base case's."""
    rules = steps.rules
    base_mw = _in_base_case(steps, areas, base.frame, AREA_YEAR, "beyond_after_staff_mw")
    beside_base = rules.table("scenario_admitted_area", areas.frame.assign(scenario=scenario, base_beyond_mw=base_mw))
    held_mw = rules.evaluate(beside_base, "scenario_beyond_mw")["scenario_beyond_mw"]
    return rules.table("admitted_area", areas.frame.assign(beyond_after_staff_mw=held_mw))


def _factors_held_to_base(steps: ReviewSteps, scenario: str, zone_years: FactTable, base: pd.DataFrame) -> FactTable:
    """`zone_years`, with each reconciliation factor stopped where it would take the scenario past the base case."""
    rules = steps.rules
    base_mw = _in_base_case(steps, zone_years, base, ZONE_YEAR, "total_mw")
    beside_base = rules.table(
        "scenario_zone_year", zone_years.frame.assign(scenario=scenario, base_accepted_mw=base_mw)
    )
    factor = rules.evaluate(beside_base, "scenario_factor")["scenario_factor"]
    return rules.table("zone_year", zone_years.frame.assign(reconciliation_factor=factor))


def _waterfall(scenario: str, demand: Demand) -> pd.DataFrame:
    """The scenario's rows of the table `scenarios`: what each step changed, by submitter, zone and year.

    Admitted totals join as `beyond_counted_mw`, which is what is left of them before reconciliation.
    """
    keys = ["submitter", *ZONE_YEAR]
    types = {"submitter": "str", "zone": "str", "year": "int64"} | dict.fromkeys(
        [*LEVELS, "beyond_counted_mw"], "exact"
    )
    admitted = beyond_projects.admitted_load(demand.areas).filter([*keys, "after_staff_mw", "accepted_mw"])
    parts = [demand.portions.frame, admitted.rename(columns={"after_staff_mw": "beyond_counted_mw"})]
    levels = stack(parts, types).groupby(keys, as_index=False).sum()

    preliminary_mw = levels["after_staff_mw"] + levels["beyond_counted_mw"]
    is_reconciled = "accepted_mw" in demand.portions.frame
    changes = amounts.waterfall(levels)[[*keys, "requested_mw", *CHANGES, "beyond_counted_mw"]]
    changes = changes.drop(columns="reconciliation_mw")
    changes.insert(0, "scenario", scenario)
    changes = changes.assign(preliminary_mw=preliminary_mw)
    return changes.assign(accepted_mw=levels["accepted_mw"]) if is_reconciled else changes
