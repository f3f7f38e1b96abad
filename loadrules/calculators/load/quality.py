"""Screens hourly load for gaps, repeats, stuck values and spikes, and repairs what it can."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.load import AREA
from loadrules.calculators.load.wording import describe_hours
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock

_REPAIRED = ["missing", "conflict", "empty", "spike"]


class Screened(NamedTuple):
    load: pd.DataFrame
    """`zone`, `hour`, `read_mw`, `metered_mw` and `fault`, for every hour from each zone's first to its last."""
    repairs: pd.DataFrame
    adverse: bool


def screen(rules: Rules, rows: pd.DataFrame) -> Screened:
    """`rows` has `zone`, `area`, `hour` and `mw`. A zone's areas are added."""
    zones, facts = [], []
    for zone, own in rows.groupby("zone"):
        series, faults = _screen_one(rules, own)
        names = np.select(
            [mask for name, mask in faults.items() if name != "fine"], [n for n in faults if n != "fine"], ""
        )
        zones.append(series.assign(zone=str(zone), fault=names))
        facts.append(
            {"subject": zone} | {f"{name}_hours": describe_hours(series["hour"][mask]) for name, mask in faults.items()}
        )
    load = pd.concat(zones, ignore_index=True)
    adverse = rules.breaches("series", rules.facts(facts), ["subject"]) > 0
    changed = load[
        load["fault"].isin(_REPAIRED)
        & (load["read_mw"].notna() | load["metered_mw"].notna() | (load["fault"] != "missing"))
    ]
    repairs = changed.assign(interval_end=clock.ends(changed["hour"])).rename(columns={"metered_mw": "used_mw"})
    return Screened(load, repairs[["zone", "interval_end", "fault", "read_mw", "used_mw"]], adverse)


def load_for_fitting(context: RuleContext, rows: pd.DataFrame) -> "pd.Series[float]":
    """One zone's MW by hour for a statistical fit, with NaN for faults, which then need no finding each."""
    if (rows := rows.dropna(subset="mw")).empty:
        return pd.Series(np.zeros(0), np.zeros(0, dtype=np.int64))
    quiet = RuleContext(context.book)
    series, faults = _screen_one(quiet.rules(AREA, max(context.book.revisions(AREA))), rows)
    context.applied |= quiet.applied
    faulty = np.any([faults[name] for name in (*_REPAIRED, "partial")], axis=0)
    return pd.Series(Exact.of(series["read_mw"]).floats(), series["hour"]).mask(faulty)


def _screen_one(rules: Rules, rows: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Mask]]:
    hours = pd.RangeIndex(rows["hour"].min(), rows["hour"].max() + 1)
    lives = rows.groupby("area")["hour"].agg(["min", "max"])
    rows = rows.dropna(subset="mw")
    parts = (
        rows.groupby(["hour", "area"]).agg(mw=("mw", "min"), high=("mw", "max"), copies=("mw", "size")).reset_index()
    )
    conflict, repeated = (
        hours.isin(parts["hour"][test]) for test in (is_true(parts["mw"] != parts["high"]), parts["copies"] > 1)
    )
    expected = sum(((hours >= first) & (hours <= last) for first, last in lives.to_numpy()), np.zeros(len(hours)))
    totals = parts.groupby("hour").agg(mw=("mw", "sum"), areas=("mw", "size")).reindex(hours)
    read = totals["mw"].where((totals["areas"] == expected) & ~conflict).reset_index(drop=True)
    floats = pd.Series(Exact.of(read).floats())
    usual = floats.where(floats > 0).rolling(24 * rules.count("usual_days"), center=True, min_periods=1).median()
    series = pd.DataFrame({"hour": hours, "read_mw": read, "usual_mw": Exact.from_floats(usual, 3)})
    series["same_hours"] = floats.groupby((floats.diff() != 0).cumsum()).transform("size")
    tested = rules.apply(series, "is_empty", "is_absurd", "is_stuck", "is_too_fine")
    empty, absurd = is_true(tested["is_empty"]), is_true(tested["is_absurd"])
    spike, odd = _jumps(rules, floats.mask(empty | absurd))
    spike |= absurd
    good = read.mask(empty | (spike if rules.value("repair_spikes") else False))
    faults = {
        "conflict": conflict,
        "missing": read.isna().to_numpy() & ~conflict,
        "empty": empty,
        "spike": spike,
        "partial": (expected < len(lives)) & read.notna().to_numpy(),
        "stuck": is_true(tested["is_stuck"]) & ~empty,
        "odd": odd & ~spike,
        "repeated": repeated & ~conflict,
        "fine": is_true(tested["is_too_fine"]),
    }
    return series[["hour", "read_mw"]].assign(metered_mw=_bridged(good, rules.count("longest_run_hours"))), faults


def _jumps(rules: Rules, load: "pd.Series[float]") -> tuple[Mask, Mask]:
    """Which hours are in a spike, and which merely stand out. Shorter runs are tested first, and then set aside."""
    spike, odd = np.zeros(len(load), dtype=bool), np.zeros(len(load), dtype=bool)
    for length in range(1, rules.count("longest_run_hours") + 1):
        kept = load.mask(spike).interpolate(limit_area="inside").where(load.notna())
        window = kept.rolling(length)
        runs = pd.DataFrame(
            {
                "run_mw": window.min(),
                "run_high_mw": window.max(),
                "before_mw": kept.shift(length),
                "after_mw": kept.shift(-1),
            }
        )
        beside = runs[["before_mw", "after_mw"]]
        runs = runs[(runs["run_mw"] > beside.max(axis=1)) | (runs["run_high_mw"] < beside.min(axis=1))]
        facts = pd.DataFrame({name: Exact.from_floats(values, 3) for name, values in runs.items()})
        tested = rules.apply(facts.assign(run_hours=length), "is_spike", "is_odd")
        odd[runs.index[is_true(tested["is_odd"])]] = True
        spike[runs.index.to_numpy()[is_true(tested["is_spike"]), None] - np.arange(length)] = True
    return spike, odd


def _bridged(good: "pd.Series[float]", longest: int) -> Exact:
    values, position = Exact.of(good), np.arange(len(good))
    known = pd.Series(position).where(~values.missing)
    before, after = known.ffill().to_numpy(), known.bfill().to_numpy()
    gaps = np.flatnonzero(values.missing & (after - before - 1 <= longest))
    left, right = before[gaps].astype(np.int64), after[gaps].astype(np.int64)
    bridged = values.copy()
    bridged[gaps] = (values[left] + (values[right] - values[left]) * (gaps - left) / (right - left)).rounded(3)
    return bridged
