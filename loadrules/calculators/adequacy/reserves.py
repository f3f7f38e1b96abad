"""The Installed Reserve Margin (IRM) and the Forecast Pool Requirement (FPR), by Manual 20, sections 1.4 and 1.5."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import Fleet
from loadrules.calculators.adequacy.numerics import each_to_significant, to_exact
from loadrules.calculators.adequacy.system import System
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.engine.fact_tables import FactTable

_CURVE_POINTS_EACH_SIDE = 8
_LOWEST_CURVE_MARGIN = -0.9
"""Towards a margin of -100%, the peak has no limit."""


def reserve_facts(fleet: Fleet, peak_mw: float) -> dict[str, Any]:
    """A row of the subject `reserves`. `peak_mw` is the peak at which the fleet just meets the standard."""
    return {
        "subject": "reserves",
        "installed_mw": fleet.installed_mw,
        "peak_mw": to_exact(peak_mw),
        "pool_eford": fleet.pool_eford,
    }


def reserve_margins(fleet: Fleet, peak_mw: float) -> FactTable:
    """The fleet's Installed Reserve Margin and Forecast Pool Requirement, as the columns `irm` and `fpr` of one row.

    `peak_mw` is the peak at which the fleet just meets the LOLE standard.
    """
    reserves = fleet.rules.table_from_rows("reserves", [reserve_facts(fleet, peak_mw)])
    return fleet.rules.evaluate(reserves, "irm", "fpr")


def only_row(table: FactTable) -> dict[str, Any]:
    """The values of a table that has one row, with `None` for a blank."""
    [row] = records(table.frame)
    return row


def risk_curve(system: System, fleet: Fleet, irm: float) -> pd.DataFrame:
    """risk_curve.csv: the LOLE at each whole percentage of reserve margin, on either side of the IRM."""
    offsets = np.arange(-_CURVE_POINTS_EACH_SIDE, _CURVE_POINTS_EACH_SIDE + 1) / 100
    margins = np.round(irm, 2) + offsets
    margins = margins[margins > _LOWEST_CURVE_MARGIN]
    peaks_mw = float(fleet.installed_mw) / (1 + margins)
    return pd.DataFrame(
        {
            "reserve_margin": Exact.from_floats(margins, 2),
            "peak_mw": Exact.from_floats(peaks_mw, 3),
            "lole_days": each_to_significant([system.lole(peak_mw) for peak_mw in peaks_mw]),
        }
    )
