"""The participants' total load and customer baseline (CBL) in the hours that a program had to run.

They are either supplied as totals, or built from each participant's meter data. Both ways give the same table:
`hour`, `metered_mw`, `cbl_mw`, `reported_mw`, which is the participating MW if the totals give it, and `left_out`,
which names the participants that the day's totals lack. Supplied totals also have their `place`.
"""

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.drop.comparison.history import LoadHistory, SiteRecords
from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.comparison.settings import Variant
from loadrules.calculators.drop.comparison.variants import VariantCatalog
from loadrules.core.errors import Faults
from loadrules.core.figures import listing
from loadrules.core.frames import stack
from loadrules.core.models import Amount, Model, Moment, Number
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries

_COLUMNS = {
    "hour": "int64",
    "metered_mw": "exact",
    "cbl_mw": "exact",
    "reported_mw": "exact",
    "left_out": "str",
    "place": "str",
}
_KW_PER_MW = 1000


class PerformanceHour(Model):
    """The totals of all a program's participants in one hour."""

    interval_end: Moment
    metered_mw: Number | None = None
    """Their metered load, before line losses."""
    cbl_mw: Number | None = None
    """Their customer baseline (CBL), before line losses."""
    participating_mw: Amount | None = None
    """The MW that participated at the time. Leave blank for the program's own figure."""


def from_totals(totals: pd.DataFrame) -> pd.DataFrame:
    """Take the totals as supplied. `totals` has the columns of `PerformanceHour`, and `place`."""
    faults = Faults()
    faults += consistency.repeated_rows(totals, ["interval_end"])
    faults += consistency.off_the_hour(totals)
    faults.raise_any()
    hours = clock.hours_ending_at(totals["interval_end"])
    return stack([totals.assign(hour=hours, reported_mw=totals["participating_mw"])], _COLUMNS)


def from_meters(
    drop_rules: Rules, meter: HourlySeries, rated_hours: pd.DataFrame, triggered_hours: pd.DataFrame
) -> pd.DataFrame:
    """Work out each participant's CBL as for a load drop, and add up the participants.

    `meter` is kW by participant and hour. Both tables have `date` and `hour`. Totals are made for `rated_hours`, and no
    day in `triggered_hours` is used in a baseline, whether it is rated or not.
    """
    participants = pd.DataFrame({"location_id": meter.keys})
    event_hours = participants.merge(triggered_hours[["hour"]], how="cross")
    records = SiteRecords.of(meter, HourlySeries.empty(), event_hours)
    variant = VariantCatalog(drop_rules).standard("cbl")

    totals_by_event = []
    for _, event in rated_hours.groupby("date"):
        loads = _participant_loads(drop_rules, variant, records, participants, event["hour"])
        # A load without its baseline, or the reverse, would pass for a shortfall or a reduction.
        has_both = loads["metered_mw"].notna() & loads["cbl_mw"].notna()
        totals = loads[has_both].groupby("hour", as_index=False)[["metered_mw", "cbl_mw"]].sum()
        # An hour in which nobody has both keeps its row, or an event with no data at all would name nobody.
        totals = event[["hour"]].merge(totals, on="hour", how="left")
        left_out = loads["location_id"][~has_both].unique()
        totals_by_event.append(totals.assign(left_out=listing(left_out) or None))
    return stack(totals_by_event, _COLUMNS)


def _participant_loads(
    drop_rules: Rules, variant: Variant, records: SiteRecords, participants: pd.DataFrame, event_hours: "pd.Series[int]"
) -> pd.DataFrame:
    """A row for each participant and hour of one event: `location_id`, `hour`, `metered_mw` and `cbl_mw`."""
    start_seconds = event_hours.min() * clock.SECONDS_PER_HOUR
    end_seconds = (event_hours.max() + 1) * clock.SECONDS_PER_HOUR
    # A participant has no registration, and so no PLC or weather station.
    sites = participants.assign(event_id="", start=start_seconds, end=end_seconds, plc_kw=None, station=None)
    history = LoadHistory(drop_rules, records, sites, variant)

    load_kw = history.as_load(records.meter.across(participants["location_id"], history.hours))
    cbl_kw = next(METHODS[variant.method].estimates(history, 0)).kw
    loads = participants.merge(pd.DataFrame({"hour": history.hours}), how="cross")
    loads = loads.assign(metered_mw=load_kw / _KW_PER_MW, cbl_mw=cbl_kw / _KW_PER_MW)
    # The baseline runs from the event's first hour to its last, but a program may skip hours in between.
    return loads[loads["hour"].isin(event_hours)]
