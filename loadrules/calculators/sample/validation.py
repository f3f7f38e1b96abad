"""Validation and estimation of a sample's readings, as a grid of intervals by homes."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock
from loadrules.grid.series import IntervalSeries

PLACES = 9
_ESTIMATE_PLACES = 6


class Validated(NamedTuple):
    """Each frame is indexed by the intervals' local starts, with a column for each home."""

    kw: pd.DataFrame
    """With estimates in place of what is missing or faulty, where one can be made."""
    bad: pd.DataFrame
    edits: pd.DataFrame


def validate(rules: Rules, meter: IntervalSeries, sample: pd.DataFrame, event_days: pd.DatetimeIndex) -> Validated:
    """Covers every interval of each day that has data or an event."""
    readings = meter.frame[meter.frame["location"].isin(sample["location_id"])]
    days = clock.days(np.unique(readings["start"] // clock.HOUR)).union(event_days).unique()
    hours = np.concatenate([clock.of_days(day) for day in days.sort_values()])
    starts = (hours[:, None] * clock.HOUR + np.arange(0, clock.HOUR, meter.seconds)).ravel()
    grid = np.full((len(starts), len(sample)), np.nan)
    homes = pd.Index(sample["location_id"])
    grid[np.searchsorted(starts, readings["start"]), homes.get_indexer(readings["location"])] = Exact.of(
        readings["kw"]
    ).floats()
    raw = pd.DataFrame(grid, pd.to_datetime(starts, unit="s", utc=True).tz_convert(clock.EASTERN), homes)
    faults = _faults(rules, raw, sample, meter.seconds)
    bad = np.logical_or.reduce(list(faults.values()))
    good = raw.mask(bad)
    interpolated = (
        _interpolated(good, meter.seconds, rules.count("interpolated_intervals", least=0)) if bad.any() else good
    )
    filled = _from_like_days(rules, good, interpolated, event_days) if bad.any() else good
    rows, columns = np.nonzero(bad & filled.notna().to_numpy() | bad & raw.notna().to_numpy())
    edits = pd.DataFrame(
        {
            "location_id": homes[columns],
            "interval_start": raw.index[rows],
            "fault": np.select([mask[rows, columns] for mask in faults.values()], list(faults), ""),
            "read_kw": Exact.from_floats(grid[rows, columns], PLACES),
            "method": np.select(
                [frame.notna().to_numpy()[rows, columns] for frame in (interpolated, filled)],
                ["interpolated", "like_days"],
                "none",
            ),
            "estimate_kw": Exact.from_floats(filled.to_numpy()[rows, columns], PLACES),
        }
    )
    return Validated(filled, pd.DataFrame(bad, raw.index, homes), edits)


def _faults(rules: Rules, raw: pd.DataFrame, sample: pd.DataFrame, seconds: int) -> dict[str, Mask]:
    def test(rule: str, **facts: object) -> Mask:
        frame = pd.DataFrame({name: Exact.from_floats(np.ravel(np.asarray(v)), PLACES) for name, v in facts.items()})
        return is_true(rules.apply(frame, rule)[rule]).reshape(np.shape(np.asarray(next(iter(facts.values())))))

    totals = Exact.from_floats(raw.sum() * seconds / clock.HOUR, _ESTIMATE_PLACES)
    meters = rules.apply(sample.assign(total_kwh=totals), "fails_time", "fails_sum")
    days = clock.dates(raw.index)
    rank = raw.groupby(days).rank(method="first", ascending=False)
    highest, third = (raw.where(rank == place).groupby(days).max() for place in (1, 3))
    spiked = test("is_spike", highest_kw=highest, third_highest_kw=third)[highest.index.get_indexer(days)]
    return {
        "missing": raw.isna().to_numpy(),
        "time": np.broadcast_to(is_true(meters["fails_time"]), raw.shape),
        "sum": np.broadcast_to(is_true(meters["fails_sum"]), raw.shape),
        "high_low": test("out_of_range", reading_kw=raw),
        "spike": spiked & (rank == 1).to_numpy(),
    }


def _interpolated(good: pd.DataFrame, seconds: int, longest: int) -> pd.DataFrame:
    """A straight line across each gap of up to `longest` intervals."""
    steps = np.broadcast_to((clock.seconds(good.index) // seconds)[:, None], good.shape)
    known = pd.DataFrame(steps, good.index, good.columns).where(good.notna())
    before, after = known.ffill(), known.bfill()
    line = good.ffill() + (good.bfill() - good.ffill()) * (steps - before) / (after - before)
    return good.fillna(line.round(_ESTIMATE_PLACES).where(after - before - 1 <= longest))


def _from_like_days(
    rules: Rules, good: pd.DataFrame, partly: pd.DataFrame, event_days: pd.DatetimeIndex
) -> pd.DataFrame:
    days, values, filled = clock.dates(good.index), good.to_numpy(), partly.to_numpy(copy=True)
    times = pd.DatetimeIndex(good.index).tz_localize(None) - days
    like = pd.MultiIndex.from_arrays([times, calendar.day_types(days)]).factorize()[0]
    wanted, ordinary = rules.count("like_days"), ~days.isin(event_days)
    for row in np.flatnonzero(np.isnan(filled).any(axis=1)).tolist():
        others = np.flatnonzero((like == like[row]) & ordinary)
        nearest = values[others[np.argsort(np.abs(others - row), kind="stable")]]
        used = ~np.isnan(nearest) & ((~np.isnan(nearest)).cumsum(axis=0) <= wanted)
        with np.errstate(invalid="ignore"):
            means = np.where(used, nearest, 0).sum(axis=0) / used.sum(axis=0)
        filled[row] = np.where(np.isnan(filled[row]), means.round(_ESTIMATE_PLACES), filled[row])
    return pd.DataFrame(filled, good.index, good.columns)
