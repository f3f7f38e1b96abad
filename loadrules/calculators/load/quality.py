"""Screens hourly load before it is used: reports gaps, repeats, stuck values and spikes, and lists the repairs."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators.load import AREA
from loadrules.calculators.load.faults import FaultMasks, screen_zone
from loadrules.calculators.load.wording import describe_hours
from loadrules.core.exact import Exact
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock

NO_FAULT = ""
"""The value of the column `fault` in a sound hour."""


class ScreenedLoad(NamedTuple):
    load: pd.DataFrame
    """Every hour from each zone's first to its last: `zone`, `hour`, `read_mw` (as given), `metered_mw` (after
    repairs) and `fault` (a field's name from `FaultMasks`, or `NO_FAULT`)."""
    repairs: pd.DataFrame
    """The table repairs.csv: `zone`, `interval_end`, `fault`, `read_mw` and `used_mw`."""
    adverse: bool
    """Whether any finding about the data is adverse."""


def screen(rules: Rules, readings: pd.DataFrame) -> ScreenedLoad:
    """Screen each zone's load, and make a finding for each kind of fault in it.

    `readings` has `zone`, `area`, `hour` and `mw`. The load areas of a zone are added together.
    """
    zone_loads = []
    fault_summaries = []
    for zone, zone_readings in readings.groupby("zone"):
        hours, faults = screen_zone(rules, zone_readings)
        zone_loads.append(hours.assign(zone=str(zone), fault=_gravest_fault(faults)))

        summary: dict[str, object] = {"subject": zone}
        for fault, has_fault in faults._asdict().items():
            summary[f"{fault}_hours"] = describe_hours(hours["hour"][has_fault])
        fault_summaries.append(summary)

    load = pd.concat(zone_loads, ignore_index=True)
    adverse_findings = rules.count_adverse(rules.table_from_rows("series", fault_summaries))
    return ScreenedLoad(load=load, repairs=_list_repairs(load), adverse=adverse_findings > 0)


def load_for_fitting(context: RuleContext, readings: pd.DataFrame) -> "pd.Series[float]":
    """One zone's MW as floats, indexed by hour, with NaN in each hour that a statistical fit should not use.

    `readings` has `area`, `hour` and `mw`. A fit can do without some hours, so none is repaired and no finding is made.
    """
    readings = readings.dropna(subset="mw")
    if readings.empty:
        return pd.Series(np.zeros(0), index=np.zeros(0, dtype=np.int64))

    # The latest tests apply whatever revision the job is under. A context of their own keeps that revision out of
    # those that the job is recorded as having consulted.
    screening_context = RuleContext(context.book)
    latest_revision = max(context.book.revisions(AREA))
    hours, faults = screen_zone(screening_context.rules(AREA, latest_revision), readings)
    context.applied |= screening_context.applied

    is_unusable = faults.missing | faults.conflict | faults.empty | faults.spike | faults.partial
    return pd.Series(Exact.of(hours["read_mw"]).floats(), index=hours["hour"]).mask(is_unusable)


def _gravest_fault(faults: FaultMasks) -> NDArray[np.str_]:
    """The name of each hour's gravest fault."""
    masks = faults._asdict()
    del masks["fine"]  # Extra decimals matter to Power Meter, but do not put the value in doubt.
    return np.select(list(masks.values()), list(masks), NO_FAULT)


def _list_repairs(load: pd.DataFrame) -> pd.DataFrame:
    """The hours with a spike, a conflict or no load, and the missing hours that were filled."""
    is_bad_value = load["fault"].isin(["conflict", "empty", "spike"])
    is_filled_gap = (load["fault"] == "missing") & load["metered_mw"].notna()
    repairs = load[is_bad_value | is_filled_gap]
    repairs = repairs.assign(interval_end=clock.ends(repairs["hour"]), used_mw=repairs["metered_mw"])
    return repairs[["zone", "interval_end", "fault", "read_mw", "used_mw"]]
