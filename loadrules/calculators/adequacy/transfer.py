"""An area's Capacity Emergency Transfer Objective (CETO): the imports that it needs (Manual 20, section 4).

The area passes the load deliverability test if its Capacity Emergency Transfer Limit (CETL) is at least that.
"""

from dataclasses import dataclass
from fractions import Fraction

import pandas as pd

from loadrules.calculators.adequacy.area_model import AreaInputs, AreaModel
from loadrules.calculators.adequacy.fleet import refuse_unknown_derates
from loadrules.calculators.adequacy.manual import manual_20_rules
from loadrules.calculators.adequacy.numerics import highest_where
from loadrules.calculators.adequacy.system import System
from loadrules.calculators.adequacy.weeks import WEEKS
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import show
from loadrules.core.frames import records
from loadrules.engine.rules import RuleContext


@dataclass(frozen=True)
class CetoInputs:
    area: AreaInputs
    cetl_mw: Fraction | None = None
    dr_mw: Fraction | None = None
    """Load management."""
    ee_mw: Fraction | None = None
    """Energy efficiency."""
    btm_mw: Fraction | None = None
    """Load that is served by modelled units behind the meter."""


def calculate_ceto(context: RuleContext, inputs: CetoInputs) -> Calculation:
    """Find an area's CETO and, if its CETL is given, test the one against the other."""
    rules = manual_20_rules(context)
    area = inputs.area.area
    refuse_unknown_derates(inputs.area.fleet_tables)
    model = AreaModel.of(rules, inputs.area)

    row = {
        "subject": area,
        "forecast_mw": model.forecast_mw,
        "dr_mw": inputs.dr_mw,
        "ee_mw": inputs.ee_mw,
        "btm_mw": inputs.btm_mw,
        "cetl_mw": inputs.cetl_mw,
    }
    importing_area = rules.evaluate(rules.table_from_rows("importing_area", [row]), "net_peak_mw")
    peak_mw = float(importing_area["net_peak_mw"].iloc[0])
    if peak_mw <= 0:
        raise InputError.at("--dr-mw", "It leaves no load.", "Give load management and efficiency in MW.")

    system = model.system(peak_mw)
    installed_mw = model.fleet.installed_mw
    imports_mw = imports_needed(system, peak_mw, float(installed_mw), rules.as_float("transfer_lole"))
    facts = importing_area.frame.assign(
        ceto_mw=Exact.from_floats([imports_mw], 3), installed_mw=Exact.of([installed_mw])
    )
    transfer = rules.evaluate(rules.table("transfer", facts), "deliverable")
    is_adverse = rules.count_adverse(transfer) > 0

    summary = transfer.frame[["forecast_mw", "net_peak_mw", "installed_mw", "ceto_mw", "cetl_mw", "deliverable"]]
    [figures] = records(summary)
    outcome = "calculated"
    headline = f"The CETO of {area} is {show(figures['ceto_mw'], 'mw')} MW"
    if inputs.cetl_mw is not None:
        outcome = "fails" if is_adverse else "passes"
        headline += f", so its CETL of {show(inputs.cetl_mw, 'mw')} MW {outcome} the deliverability test"
    weeks = _count_imports_in_reserve(model.weeks_table(system.with_firm(imports_mw), peak_mw), figures["ceto_mw"])
    return Calculation(
        outcome=outcome,
        headline=f"{headline}.",
        revision=rules.revision,
        adverse=is_adverse,
        tables={"transfer": summary, "weeks": weeks, "units": model.fleet.units_table()},
        fields=figures | {"area": area},
        workings=[
            Working.of(rules, transfer.frame, keys=["subject"], figures=["net_peak_mw", "deliverable"]),
            *model.workings(),
        ],
    )


def imports_needed(system: System, peak_mw: float, installed_mw: float, allowed_lole: float) -> float:
    """The fewest MW of firm imports at which the LOLE is no more than allowed. It is negative if there is a surplus."""

    def meets_risk(exports_mw: float) -> bool:
        return system.with_firm(-exports_mw).lole(peak_mw) <= allowed_lole

    # The fewest imports are the most exports. The range is far wider than any answer.
    return -highest_where(meets_risk, low=-10 * peak_mw, high=10 * installed_mw)


def _count_imports_in_reserve(weeks: pd.DataFrame, ceto_mw: Fraction) -> pd.DataFrame:
    """weeks.csv with the CETO in each week's reserve. A negative CETO is not shown as a derate."""
    reserves = (Exact.of(weeks["capacity_mw"]) + ceto_mw) / Exact.of(weeks["ewm_mw"]) - 1
    return weeks.assign(derate_mw=Exact.full(0, WEEKS), reserve=reserves.rounded(4))
