"""Finds the faulty hours in one zone's load, and bridges the short runs of them.

The manual sets no tests of data quality. The thresholds are ours, in `rules/load/quality.yaml`.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid.load_areas import WHOLE_ZONE

_MW_DECIMALS = 3


class FaultMasks(NamedTuple):
    """For each kind of fault, which hours have it. The names are those in the tables, the gravest first."""

    conflict: Mask
    """Given twice, with different values."""
    missing: Mask
    """No value, for the zone or for one of its load areas."""
    empty: Mask
    """Zero or less."""
    spike: Mask
    partial: Mask
    """Before one of the zone's load areas begins, or after it ends."""
    stuck: Mask
    odd: Mask
    """Stands out from the hours beside it, but not enough to be a spike."""
    repeated: Mask
    """Given twice, with the same value."""
    fine: Mask
    """Has more decimals than Power Meter accepts."""


class ScreenedZone(NamedTuple):
    hours: pd.DataFrame
    """Every hour from the first to the last: `hour`, `read_mw` (as given) and `metered_mw` (after repairs)."""
    faults: FaultMasks
    """Each mask has one value for each row of `hours`."""


class _AreaTotals(NamedTuple):
    """The sum of a zone's load areas. Each field has one value for each hour."""

    read_mw: "pd.Series[float]"
    """Exact MW. It is blank if an area is missing, or has two different values."""
    is_conflict: Mask
    is_repeated: Mask
    is_partial: Mask


def screen_zone(rules: Rules, readings: pd.DataFrame) -> ScreenedZone:
    """Add up one zone's load areas, test each hour, and repair what can be repaired.

    `readings` has `area`, `hour` and `mw`, in any order. No finding is made here.
    """
    hours = pd.RangeIndex(readings["hour"].min(), readings["hour"].max() + 1)
    totals = _add_areas(readings, hours)
    read_mw = totals.read_mw
    approximate_mw = pd.Series(Exact.of(read_mw).floats())  # pandas' rolling windows need floats

    facts = pd.DataFrame(
        {
            "hour": hours,
            "read_mw": read_mw,
            "usual_mw": _usual_load(approximate_mw, rules.as_int("usual_days")),
            "same_hours": _hours_at_same_value(approximate_mw),
        }
    )
    tested = rules.evaluate(rules.table("hour_as_read", facts), "is_empty", "is_absurd", "is_stuck", "is_too_fine")
    is_empty = is_true(tested["is_empty"])
    is_absurd = is_true(tested["is_absurd"])

    # Hours already known to be wrong are blanked, so that the hours beside them are not judged against them.
    is_jump, is_odd = _find_jumps(rules, approximate_mw.mask(is_empty | is_absurd))
    is_spike = is_jump | is_absurd

    is_discarded = (is_empty | is_spike) if rules.value("repair_spikes") else is_empty
    metered_mw = bridge_gaps(Exact.of(read_mw.mask(is_discarded)), rules.as_int("longest_run_hours"))

    has_value = read_mw.notna().to_numpy()
    faults = FaultMasks(
        conflict=totals.is_conflict,
        missing=~has_value & ~totals.is_conflict,
        empty=is_empty,
        spike=is_spike,
        partial=totals.is_partial & has_value,
        stuck=is_true(tested["is_stuck"]) & ~is_empty,
        odd=is_odd & ~is_spike,
        repeated=totals.is_repeated & ~totals.is_conflict,
        fine=is_true(tested["is_too_fine"]),
    )
    return ScreenedZone(facts[["hour", "read_mw"]].assign(metered_mw=metered_mw), faults)


def _add_areas(readings: pd.DataFrame, hours: pd.RangeIndex) -> _AreaTotals:
    # Load areas join and leave zones, so an area is expected only from its first row to its last.
    is_whole_zone = readings["area"] == WHOLE_ZONE
    area_periods = readings[~is_whole_zone].groupby("area")["hour"].agg(["min", "max"])
    areas_expected = np.zeros(len(hours))
    for first_hour, last_hour in area_periods.to_numpy():
        areas_expected += (hours >= first_hour) & (hours <= last_hour)
    # A history may give the whole zone until it was split into areas. Those hours lack nothing.
    has_whole_zone = hours.isin(readings["hour"][is_whole_zone & readings["mw"].notna()])
    is_partial = (areas_expected < len(area_periods)) & ~has_whole_zone
    areas_expected[has_whole_zone] = 1

    by_hour_and_area = readings.dropna(subset="mw").groupby(["hour", "area"])
    area_hours = by_hour_and_area.agg(mw=("mw", "min"), highest_mw=("mw", "max"), copies=("mw", "size")).reset_index()
    is_conflict = hours.isin(area_hours["hour"][is_true(area_hours["mw"] != area_hours["highest_mw"])])
    is_repeated = hours.isin(area_hours["hour"][area_hours["copies"] > 1])

    totals = area_hours.groupby("hour").agg(mw=("mw", "sum"), areas=("mw", "size")).reindex(hours)
    is_usable = (totals["areas"] == areas_expected) & ~is_conflict
    return _AreaTotals(
        read_mw=totals["mw"].where(is_usable).reset_index(drop=True),
        is_conflict=is_conflict,
        is_repeated=is_repeated,
        is_partial=is_partial,
    )


def _usual_load(load_mw: "pd.Series[float]", days: int) -> Exact:
    """The median of the positive loads in a window of `days` that is centered on each hour."""
    window = load_mw.where(load_mw > 0).rolling(24 * days, center=True, min_periods=1)
    return Exact.from_floats(window.median(), _MW_DECIMALS)


def _hours_at_same_value(load_mw: "pd.Series[float]") -> "pd.Series[int]":
    """For each hour, the length of the unbroken run of equal values that it is in."""
    run_number = (load_mw.diff() != 0).cumsum()
    return load_mw.groupby(run_number).transform("size")


def _find_jumps(rules: Rules, load_mw: "pd.Series[float]") -> tuple[Mask, Mask]:
    """Which hours are in a spike, and which only stand out.

    Runs of one hour are tested first, then runs of two, and so on. The spikes found so far are smoothed over before
    each round, so that one bad hour does not condemn a longer run around it.
    """
    is_spike = np.zeros(len(load_mw), dtype=bool)
    is_odd = np.zeros(len(load_mw), dtype=bool)
    for run_hours in range(1, rules.as_int("longest_run_hours") + 1):
        smoothed_mw = load_mw.mask(is_spike).interpolate(limit_area="inside").where(load_mw.notna())
        runs = _runs_that_stand_apart(smoothed_mw, run_hours)
        facts = pd.DataFrame({name: Exact.from_floats(mw, _MW_DECIMALS) for name, mw in runs.items()})
        tested = rules.evaluate(rules.table("run", facts.assign(run_hours=run_hours)), "is_spike", "is_odd")

        last_hours = runs.index.to_numpy()
        is_odd[last_hours[is_true(tested["is_odd"])]] = True
        spike_ends = last_hours[is_true(tested["is_spike"])]
        for hours_before_end in range(run_hours):
            is_spike[spike_ends - hours_before_end] = True
    return is_spike, is_odd


def _runs_that_stand_apart(load_mw: "pd.Series[float]", run_hours: int) -> pd.DataFrame:
    """The runs of one length that lie wholly above, or wholly below, the hours on either side of them.

    The index is the position of each run's last hour. Only these few runs go to the rules, which keeps decades of
    load quick to screen.
    """
    window = load_mw.rolling(run_hours)
    runs = pd.DataFrame(
        {
            "run_mw": window.min(),
            "run_high_mw": window.max(),
            "before_mw": load_mw.shift(run_hours),
            "after_mw": load_mw.shift(-1),
        }
    )
    neighbors = runs[["before_mw", "after_mw"]]
    is_above = runs["run_mw"] > neighbors.max(axis=1)
    is_below = runs["run_high_mw"] < neighbors.min(axis=1)
    return runs[is_above | is_below]


def bridge_gaps(load_mw: Exact, longest_hours: int) -> Exact:
    """Fill each run of blanks of at most `longest_hours` with a straight line between the values beside it.

    A longer run stays blank, as does one at the start or the end.
    """
    known_positions = pd.Series(np.arange(len(load_mw))).where(~load_mw.missing)
    last_known = known_positions.ffill().to_numpy()
    next_known = known_positions.bfill().to_numpy()
    gap_hours = next_known - last_known - 1  # NaN at the start and the end, which fails the comparison below

    to_fill = np.flatnonzero(load_mw.missing & (gap_hours <= longest_hours))
    before = last_known[to_fill].astype(np.int64)
    after = next_known[to_fill].astype(np.int64)
    rise_mw = load_mw[after] - load_mw[before]
    line_mw = load_mw[before] + rise_mw * (to_fill - before) / (after - before)

    bridged = load_mw.copy()
    bridged[to_fill] = line_mw.rounded(_MW_DECIMALS)
    return bridged
