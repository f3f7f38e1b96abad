"""Turns the periods that PJM declared into each zone's Performance Assessment Intervals (PAIs). Section 8.4A."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.drop import schedule
from loadrules.calculators.settle import intervals
from loadrules.calculators.settle.year import SettledYear
from loadrules.core.exact import Exact
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.clock import SECONDS_PER_INTERVAL
from loadrules.grid.zone_lists import one_row_a_zone
from loadrules.grid.zones import RTO, ZONES


def check_periods(rules: Rules, periods: pd.DataFrame) -> None:
    """Refuse a period whose times cannot be meant, and warn of one that is not made of whole intervals."""
    starts = clock.epoch_seconds(periods["start"])
    ends = clock.epoch_seconds(periods["end"])
    first_intervals = -(-starts // SECONDS_PER_INTERVAL)  # rounded up
    whole_intervals = np.maximum(ends // SECONDS_PER_INTERVAL - first_intervals, 0)
    facts = periods.assign(
        period_minutes=Exact(ends - starts, 60), whole_minutes=whole_intervals * intervals.MINUTES_EACH
    )
    rules.run_checks(rules.table("pai_period", facts))


def pais_by_hour(rules: Rules, periods: pd.DataFrame, year: SettledYear) -> pd.DataFrame:
    """One row for each zone and clock hour of the year that has any PAI: `zone`, `hour` and `intervals`.

    Periods may overlap or repeat. An interval is a PAI, once, if they cover all of it between them.
    """
    periods = one_row_a_zone(periods.assign(zone=periods["zone"].fillna(RTO)))
    timed = periods[["zone"]].assign(
        start=clock.epoch_seconds(periods["start"]), end=clock.epoch_seconds(periods["end"])
    )
    hours = schedule.by_hour(timed)
    hours = hours[year.holds(hours["hour"])]
    hours = hours[["zone", "hour"]].assign(
        minutes=intervals.minutes_between(hours["start"], hours["end"], hours["hour"])
    )

    is_for_rto = hours["zone"] == RTO
    in_every_zone = hours[is_for_rto].drop(columns="zone").merge(pd.DataFrame({"zone": ZONES}), how="cross")
    hours = pd.concat([hours[~is_for_rto], in_every_zone], ignore_index=True)

    by_zone_hour = hours.groupby(["hour", "zone"])
    minutes = intervals.union_by_group(hours["minutes"], by_zone_hour.ngroup(), by_zone_hour.ngroups)
    pais = by_zone_hour.size().index.to_frame(index=False).assign(intervals=intervals.covered_by(minutes))
    pais = pais[pais["intervals"] > 0]
    rules.run_checks(rules.table("pai_month", months_of(pais["hour"])))
    return pais


def month_ends(hours: Any) -> pd.DatetimeIndex:
    """The last day of each hour's month."""
    return clock.days(hours) + pd.offsets.MonthEnd(0)


def month_names(days: pd.DatetimeIndex) -> "pd.Index[str]":
    """Each day's month, as in July 2026."""
    return days.strftime("%B %Y")


def months_of(hours: Any) -> pd.DataFrame:
    """The subject `pai_month`, for each month that has any of these hours."""
    last_days = month_ends(np.unique(hours)).unique()
    return pd.DataFrame({"month_name": month_names(last_days), "month_end": last_days})
