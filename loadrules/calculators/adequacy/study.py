"""The reserve requirement study: the IRM, the FPR, the DR Factor and the winter target (Manual 20, section 1)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import pandas as pd

from loadrules.calculators.adequacy.area_model import AreaInputs, AreaModel, SolvedSystem
from loadrules.calculators.adequacy.fleet import refuse_unknown_derates
from loadrules.calculators.adequacy.load_model import LoadModel
from loadrules.calculators.adequacy.manual import manual_20_rules
from loadrules.calculators.adequacy.numerics import highest_where, to_exact, to_significant
from loadrules.calculators.adequacy.reserves import only_row, reserve_facts, reserve_margins, risk_curve
from loadrules.calculators.adequacy.system import System, World
from loadrules.calculators.adequacy.weeks import weeks_in_months
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.figures import percent
from loadrules.core.frames import records, table_of
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules

_RESERVES_COLUMNS = [
    "irm",
    "fpr",
    "dr_factor",
    "peak_mw",
    "installed_mw",
    "pool_eford",
    "forecast_mw",
    "requirement_mw",
    "dr_mw",
    "dr_unforced_mw",
    "ee_unforced_mw",
]
_LEVELLING_NAMES = {"reserves": "Levelized reserves", "risk": "Levelized risk", "none": "No maintenance"}
_TIE_MULTIPLES = {"No tie": 0, "Half the tie": 0.5, "Twice the tie": 2}


@dataclass(frozen=True)
class ReserveStudyInputs:
    area: AreaInputs
    world: AreaInputs | None = None
    """A second area. With no `peak_mw`, it is at the peak where it just meets the standard alone."""
    tie_mw: Fraction | None = None
    dr_mw: Fraction | None = None
    """Load management. Default: the rules' usual share of the peak."""
    ee_mw: Fraction | None = None
    """Energy efficiency."""


class Sensitivity(NamedTuple):
    """The study with one assumption changed."""

    name: str
    model: AreaModel
    world: World | None


def reserve_study(context: RuleContext, inputs: ReserveStudyInputs, execution: Execution) -> Calculation:
    """Find the peak that the area's units can carry at the LOLE standard, and all that follows from it."""
    rules = manual_20_rules(context)
    refuse_unknown_derates(inputs.area.fleet_tables, inputs.world.fleet_tables.units if inputs.world else None)
    model = AreaModel.of(rules, inputs.area).with_ambient_derate()
    solved = model.solve(_build_world(rules, inputs))
    system, peak_mw = solved

    study = _evaluate_study(model, solved, inputs)
    winter_target = winter_reserve_target(model, solved)
    reserves = study.frame[_RESERVES_COLUMNS].assign(winter_reserve_target=Exact.of([winter_target]))
    [figures] = records(reserves)
    irm = figures["irm"]
    sensitivities = _sensitivities_table(model, solved, irm, inputs.area, execution)

    standard = rules.as_float("lole_standard")
    fpr = float(figures["fpr"])
    return Calculation(
        outcome="calculated",
        headline=f"An LOLE of {standard:g} days a year needs an IRM of {percent(irm)} (FPR {fpr:.4f}).",
        revision=rules.revision,
        tables={
            "reserves": reserves,
            "weeks": model.weeks_table(system, peak_mw),
            "risk_curve": risk_curve(system, model.fleet, float(irm)),
            "sensitivities": sensitivities,
            "units": model.fleet.units_table(),
        },
        fields={
            **figures,
            "lole_days": to_significant(system.lole(peak_mw)),
            "lole_days_at_forecast": to_significant(system.lole(float(model.forecast_mw))),
            "load_years": model.load_model.years,
            "tie_mw": inputs.tie_mw,
        },
        workings=[
            Working.of(rules, study.frame, keys=["subject"], figures=["dr_unforced_mw", "requirement_mw"]),
            *model.workings(),
        ],
    )


def _build_world(rules: Rules, inputs: ReserveStudyInputs) -> World | None:
    if not inputs.world:
        return None
    model = AreaModel.of(rules, replace(inputs.world, delivery_year=inputs.area.study_year), is_world=True)
    peak_mw = float(inputs.world.peak_mw or model.solve().peak_mw)
    return World(model.system(peak_mw), peak_mw, tie_mw=float(inputs.tie_mw or 0))


def _evaluate_study(model: AreaModel, solved: SolvedSystem, inputs: ReserveStudyInputs) -> FactTable:
    """The one row of the subject `study`, with all its results."""
    rules = model.rules
    dr_mw = inputs.dr_mw or to_exact(rules.as_float("usual_dr_share") * solved.peak_mw)
    row = reserve_facts(model.fleet, solved.peak_mw) | {
        "dr_mw": dr_mw,
        "ee_mw": inputs.ee_mw,
        "carried_mw": to_exact(_peak_carried_by(float(dr_mw), solved.system, rules.as_float("lole_standard"))),
        "forecast_mw": model.forecast_mw,
    }
    study = rules.table_from_rows("study", [row])
    return rules.evaluate(study, "irm", "fpr", "dr_factor", "dr_unforced_mw", "ee_unforced_mw", "requirement_mw")


def _peak_carried_by(dr_mw: float, system: System, standard: float) -> float:
    """The MW of peak that load management lets the area add at the same LOLE. Section 1.6 takes the area alone."""
    alone = system.with_world(None)
    return alone.with_firm(dr_mw).peak_at(standard) - alone.peak_at(standard)


def winter_reserve_target(model: AreaModel, solved: SolvedSystem) -> Fraction:
    """The lowest reserve, held in every winter week, that keeps winter to its share of the risk (section 1.7)."""
    rules = model.rules
    system, peak_mw = solved
    is_winter = weeks_in_months(rules, "winter_months")
    allowed_lole = rules.as_float("lole_standard") * rules.as_float("winter_risk_share")
    maxima_mw = model.load_model.weekly_maxima() * peak_mw
    capacity_mw = system.capacity_mw

    def is_too_low(reserve: float) -> bool:
        # Firm capacity is added or taken away, so that each week has just this reserve over its expected maximum.
        at_reserve = replace(system, firm_mw=maxima_mw * (1 + reserve) - capacity_mw)
        weekly_losses = zip(at_reserve.expected_losses(peak_mw), is_winter, strict=True)
        winter_lole = sum(losses.sum() for losses, is_winter_week in weekly_losses if is_winter_week)
        return bool(winter_lole > allowed_lole)

    return to_exact(highest_where(is_too_low, low=-1, high=10), places=4)


def _sensitivities_table(
    model: AreaModel, solved: SolvedSystem, irm: Fraction, area: AreaInputs, execution: Execution
) -> pd.DataFrame:
    """sensitivities.csv: the IRM and FPR with each assumption changed in turn (section 1.4)."""
    standard = model.rules.as_float("lole_standard")
    sensitivities = _list_sensitivities(model, solved.system.world, area)
    rows = []
    for sensitivity in execution.progress(sensitivities, "Sensitivities"):
        # A change of tie leaves the area itself as it was solved.
        system = solved.system if sensitivity.model is model else sensitivity.model.system(solved.peak_mw)
        peak_mw = system.with_world(sensitivity.world).peak_at(standard)
        margins = only_row(reserve_margins(sensitivity.model.fleet, peak_mw))
        change = margins["irm"] - irm
        rows.append({"case": sensitivity.name, "irm": margins["irm"], "change": change, "fpr": margins["fpr"]})
    return table_of(rows, {"case": "str", "irm": "exact", "change": "exact", "fpr": "exact"})


def _list_sensitivities(model: AreaModel, world: World | None, area: AreaInputs) -> list[Sensitivity]:
    rules = model.rules
    step = rules.value("sensitivity_step")
    sensitivities = []

    def add(name: str, changed_model: AreaModel) -> None:
        sensitivities.append(Sensitivity(name, changed_model, world))

    add(f"EFORd up {percent(step, 1)}", replace(model, fleet=model.fleet.with_eford_shift(step)))
    add(f"EFORd down {percent(step, 1)}", replace(model, fleet=model.fleet.with_eford_shift(-step)))

    for error_factor in (model.load_model.error_factor + step, Fraction(0)):
        load_model = model.load_model.with_error_factor(error_factor)
        add(f"Forecast error of {percent(error_factor, 1)}", replace(model, load_model=load_model))

    other_ordering = "trend" if area.ordering == "plots" else "plots"
    load_model = LoadModel.of(rules, model.hourly_mw, other_ordering, area.area)
    load_model = load_model.with_monthly_shape(model.load_model.monthly_shape)
    add(f"The {other_ordering.upper()} load model", replace(model, load_model=load_model))

    if model.levelling != "none":
        for levelling, name in _LEVELLING_NAMES.items():
            if levelling != model.levelling:
                add(name, replace(model, levelling=levelling))
    if model.derate_mw:
        add("No ambient derate", replace(model, derate_mw=0))
    if world:
        for name, multiple in _TIE_MULTIPLES.items():
            sensitivities.append(Sensitivity(name, model, world._replace(tie_mw=multiple * world.tie_mw)))
    return sensitivities
