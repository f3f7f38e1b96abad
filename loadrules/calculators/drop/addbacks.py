"""What is added back to each zone's metered load: required load drops, voltage reductions and losses of load.

Manual 19, Attachment A: General, Voltage Reduction, and Loss of Load.
"""

import pandas as pd

from loadrules.core.figures import count
from loadrules.core.frames import is_true, stack
from loadrules.engine.rules import Rules
from loadrules.grid import clock

_SOURCES = ["load_drop_mw", "voltage_reduction_mw", "loss_of_load_mw"]
"""The parts of an addback. The last two are the choices of the fact `kind`."""


def assess_reports(rules: Rules, reductions: pd.DataFrame) -> pd.DataFrame:
    """Add `hour` and `impact_mw` to the EDCs' reports, and make the findings about them."""
    hours = clock.hours_ending_at(reductions["interval_end"])
    reports = reductions.assign(hour=hours, interval_end=clock.ends(hours))
    table = rules.evaluate(rules.table("report", reports), "impact_mw")
    rules.run_checks(table)
    return table.frame


def zonal_drops(rules: Rules, location_hours: pd.DataFrame) -> pd.DataFrame:
    """Sum the required drops by zone and hour. The frame is the subject `zone_hour`, with `addback_mw`.

    `location_hours` has `zone`, `hour`, `location_id`, `required` and `drop_kw`. A location that is in two events in
    the same hour counts once, with its larger drop.
    """
    required = location_hours.loc[is_true(location_hours["required"]), ["zone", "hour", "location_id", "drop_kw"]]
    largest = required.groupby(["zone", "hour", "location_id"], as_index=False)[["drop_kw"]].max()
    by_zone_hour = largest.groupby(["zone", "hour"])["drop_kw"]
    drops = by_zone_hour.sum().reset_index(name="zone_drop_kw")
    descriptions = [f"the sum over {count(size, 'location')} where required is true" for size in by_zone_hour.size()]
    drops = drops.assign(interval_end=clock.ends(drops["hour"]), zone_drop_kw_basis=descriptions)
    return rules.evaluate(rules.table("zone_hour", drops), "addback_mw").frame


def addback_table(drops: pd.DataFrame, reports: pd.DataFrame) -> pd.DataFrame:
    """Build `addbacks.csv` from `zonal_drops` and `assess_reports`: `zone`, `interval_end` and `mw`.

    If there are any reports, each source of the MW has a column too.
    """
    contributions = [drops.rename(columns={"addback_mw": "load_drop_mw"})]
    for kind, reports_of_kind in reports.groupby("kind"):
        contributions.append(reports_of_kind.rename(columns={"impact_mw": f"{kind}_mw"}))
    stacked = stack(contributions, {"zone": "str", "hour": "int64"} | dict.fromkeys(_SOURCES, "exact"))

    totals = stacked.groupby(["zone", "hour"], as_index=False)[_SOURCES].sum()
    totals = totals.assign(interval_end=clock.ends(totals["hour"]), mw=sum(totals[source] for source in _SOURCES))
    source_columns = _SOURCES if len(reports) else []
    return totals[["zone", "interval_end", "mw", *source_columns]]
