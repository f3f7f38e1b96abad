"""The Limited and Extended Summer DR Reliability Targets (Manual 20, section 5).

Demand response (DR) takes the place of generation that would be there all year. Limited DR can be called only ten times
a summer, for six hours each, and Extended Summer DR only from May to October. A target is the largest share of the peak
that can be left to such DR.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.area_model import AreaInputs, AreaModel
from loadrules.calculators.adequacy.dr_limits import DrBaseCase, ExtendedSummerLimit, InterruptionLimit
from loadrules.calculators.adequacy.duration import DurationDays, find_duration_days
from loadrules.calculators.adequacy.fleet import refuse_unknown_derates
from loadrules.calculators.adequacy.numerics import each_to_significant
from loadrules.calculators.adequacy.reserves import only_row, reserve_margins
from loadrules.calculators.calculation import Calculation, Working
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing, percent
from loadrules.core.frames import records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules
from loadrules.grid.zones import RTO

_TARGETS = ["limited_target", "limited_mw", "extended_target", "extended_mw", "interruption_target", "duration_target"]
_SHARE_PLACES = 6

# penetration.csv goes up in these steps, to a tenth of the peak or to half as far again as the larger target.
_PENETRATION_STEP = 0.005
_LEAST_PENETRATION_SHOWN = 0.1
_PENETRATION_HEADROOM = 1.5


class Scenarios(NamedTuple):
    """What the forecast gives for an area in a delivery year."""

    days: pd.DatetimeIndex
    peaks: Floats
    """Daily peaks in MW, as weather scenarios by days."""
    ncp_mw: Fraction
    """The area's own 50/50 summer peak: its non-coincident peak."""
    cp_mw: Fraction
    """Its 50/50 load at the RTO's summer peak: its coincident peak."""


@dataclass(frozen=True)
class DrTargetInputs:
    area: AreaInputs
    summers: pd.DataFrame
    """Rows of `PastSummer`."""
    called_days: pd.DataFrame
    """Rows of `CalledDay`."""
    approved_irm: Fraction | None = None
    """For the RTO. Default: the IRM at which its units meet the standard with no tie."""
    cetl_mw: Fraction | None = None
    """For an LDA: its import capability."""
    btm_mw: Fraction | None = None
    """For an LDA: the load that is served by units behind the meter."""


def dr_targets(rules: Rules, inputs: DrTargetInputs, scenarios: Scenarios) -> Calculation:
    """Find both targets for the RTO or an LDA."""
    area = inputs.area.area
    model = _build_model(rules, inputs.area, scenarios)
    duration = find_duration_days(rules, model.hourly_mw, inputs.summers, inputs.called_days, inputs.area.delivery_year)
    area_facts = _area_facts(model, inputs, scenarios, duration)
    rules.run_checks(area_facts)

    base_case = _build_base_case(model, area_facts, scenarios)
    interruption_limit = InterruptionLimit(rules, base_case)
    extended_limit = ExtendedSummerLimit(rules, base_case)
    interruption_share = interruption_limit.largest_share()
    extended_share = extended_limit.largest_share()
    shares = area_facts.frame.assign(
        interruption_share=Exact.from_floats([interruption_share], _SHARE_PLACES),
        extended_share=Exact.from_floats([extended_share], _SHARE_PLACES),
        duration_share=Exact.of([duration.days["day_share"].mean()]),
    )
    targets = rules.evaluate(rules.table("target_shares", shares), *_TARGETS)

    summary = targets.frame[[*_TARGETS, "ncp_mw", "cp_mw", "approved_irm"]]
    [figures] = records(summary)
    headline = (
        f"{area} can rely on Limited DR for {percent(figures['limited_target'])} of its peak, "
        f"and on Extended Summer DR for {percent(figures['extended_target'])}."
    )
    largest_share = max(interruption_share, extended_share)
    return Calculation(
        outcome="calculated",
        headline=headline,
        revision=rules.revision,
        tables={
            "targets": summary,
            "penetration": _penetration_table(interruption_limit, extended_limit, largest_share),
            "peak_days": duration.days[["date", "day_peak_mw", "after_hours_mw", "summer_peak_mw", "day_share"]],
            "units": model.fleet.units_table(),
        },
        fields=figures | {"area": area, "scenarios": len(scenarios.peaks), "delivery_year": inputs.area.delivery_year},
        workings=[
            Working.of(rules, targets.frame, keys=["subject"], figures=["limited_mw", "extended_mw"]),
            Working.of(rules, duration.days, keys=["date"], figures=["day_share"]),
        ],
    )


def _build_model(rules: Rules, area: AreaInputs, scenarios: Scenarios) -> AreaModel:
    """The RTO as in the reserve requirement study, or an LDA as in its CETO."""
    refuse_unknown_derates(area.fleet_tables)
    area = replace(area, peak_mw=scenarios.ncp_mw)
    if area.area == RTO:
        return AreaModel.of(rules, area).with_ambient_derate()
    # Section 5.2.2 counts an LDA's energy-only units and those behind the meter, as if that had been agreed.
    fleet_tables = replace(area.fleet_tables, units=area.fleet_tables.units.assign(agreed=True))
    return AreaModel.of(rules, replace(area, fleet_tables=fleet_tables))


def _area_facts(model: AreaModel, inputs: DrTargetInputs, scenarios: Scenarios, duration: DurationDays) -> FactTable:
    """The one row of the subject `targets`."""
    is_rto = inputs.area.area == RTO
    approved_irm = inputs.approved_irm
    if is_rto and approved_irm is None:
        approved_irm = only_row(reserve_margins(model.fleet, model.solve().peak_mw))["irm"]
    row = {
        "subject": inputs.area.area,
        "place": "--area",
        "is_rto": is_rto,
        "installed_mw": model.fleet.installed_mw,
        "approved_irm": approved_irm,
        "cetl_mw": inputs.cetl_mw,
        "btm_mw": inputs.btm_mw,
        "ncp_mw": scenarios.ncp_mw,
        "cp_mw": scenarios.cp_mw,
        "years_without_peaks": listing(duration.years_without_peaks) or None,
        "duration_days": len(duration.days),
    }
    return model.rules.table_from_rows("targets", [row])


def _build_base_case(model: AreaModel, area_facts: FactTable, scenarios: Scenarios) -> DrBaseCase:
    figures = only_row(model.rules.evaluate(area_facts, "base_peak_mw", "import_mw", "operating_reserve_mw"))
    peak_mw = float(figures["base_peak_mw"])
    return DrBaseCase(
        system=model.system(peak_mw).with_firm(float(figures["import_mw"])),
        peak_mw=peak_mw,
        peak_week=int(np.argmax(model.load_model.weekly_maxima())),
        operating_reserve_mw=float(figures["operating_reserve_mw"]),
        days=scenarios.days,
        loads=scenarios.peaks / float(scenarios.ncp_mw),
    )


def _penetration_table(
    interruption_limit: InterruptionLimit, extended_limit: ExtendedSummerLimit, largest_share: float
) -> pd.DataFrame:
    """penetration.csv: the interruptions and the risk at each share of DR."""
    last_share = min(1, max(_LEAST_PENETRATION_SHOWN, _PENETRATION_HEADROOM * largest_share))
    dr_shares = np.arange(0, last_share, _PENETRATION_STEP)
    return pd.DataFrame(
        {
            "dr_share": Exact.from_floats(dr_shares, 3),
            "scenarios_within": each_to_significant(
                [interruption_limit.scenarios_within(share) for share in dr_shares]
            ),
            "lole_days": each_to_significant([extended_limit.lole(share) for share in dr_shares]),
        }
    )
