"""The variance study, which gives the sample size."""

import math
from dataclasses import dataclass

import numpy as np

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import count, show
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid.series import IntervalSeries


@dataclass(frozen=True)
class Study:
    meter: IntervalSeries
    market: str


def size(context: RuleContext, study: Study) -> Calculation:
    return sized(current_rules(context, AREA, None), study)


def sized(rules: Rules, study: Study) -> Calculation:
    readings, seconds = study.meter.frame, study.meter.seconds
    kw = Exact.of(readings["kw"]).shared(math.inf)
    grouped = readings.assign(square=kw * kw).groupby("start")
    intervals = grouped.agg(homes=("kw", "size"), sum_kw=("kw", "sum"), sum_of_squares=("square", "sum"))
    starts = intervals.index.to_numpy()
    intervals = intervals.reset_index(drop=True).assign(interval=(starts - starts[0]) // seconds + 1)
    intervals = rules.apply(intervals, "mean_kw", "variance", "m_t", "is_thin")
    if intervals["m_t"].isna().all():
        raise InputError.at("the meter data", "Every interval's mean is zero.", "Check that it is the right file.")
    homes, breaks = readings["location"].nunique(), np.flatnonzero(np.diff(starts, prepend=-1, append=-1) != seconds)
    facts = {
        "subject": "study",
        "market": study.market,
        "homes": homes,
        "m": intervals["m_t"].mean(),
        "m_basis": f"the mean of m_t over {count(intervals['m_t'].count(), 'interval')}",
        "interval_minutes": seconds // 60,
        "continuous_minutes": np.diff(breaks).max() * seconds // 60,
        "zero_intervals": intervals["m_t"].isna().sum(),
        "missing_readings": homes * len(intervals) - len(readings),
        "thin_intervals": is_true(intervals["is_thin"]).sum(),
    }
    overall = rules.decide(rules.facts([facts]), "sample_size")
    adverse = rules.breaches("study", overall, ["subject"]) > 0
    [row] = records(overall)
    fields = {"m": row["m"], "sample_size": int(row["sample_size"]), "homes": homes, "intervals": len(intervals)}
    caveat = ", but the study does not meet its minimums" if adverse else ""
    return Calculation(
        "insufficient" if adverse else "sufficient",
        f"The sample needs {count(int(row['sample_size']), 'home')} (M = {show(row['m'])}){caveat}.",
        rules.revision,
        adverse,
        {
            "study": overall[["homes", "interval_minutes", "m", "sample_size"]],
            "intervals": intervals[["interval", "homes", "mean_kw", "variance", "m_t"]],
        },
        fields,
        [Working.of(rules, overall, ["subject"], ["sample_size"]), Working.of(rules, intervals, ["interval"], ["m_t"])],
    )
