"""The sample size that a variance study calls for (Manual 19, Attachment C, Sample Size Determination)."""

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
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid.series import IntervalSeries


@dataclass(frozen=True)
class VarianceStudy:
    meter: IntervalSeries
    """The readings of the homes in the study."""
    market: str


def size_sample(context: RuleContext, study: VarianceStudy) -> Calculation:
    """Work out the sample size, and check that the study is large, long and fine enough.

    Each interval needs its own size, M_t, which grows with the spread of the homes' readings. M is their mean.

    The result's tables are `study`, with one row, and `intervals`. Its fields are `m`, `sample_size`, and the numbers
    of `homes` and `intervals`.
    """
    rules = current_rules(context, AREA, None)
    intervals = _size_each_interval(rules, study.meter)
    if intervals["m_t"].isna().all():
        raise InputError.at("the meter data", "Every interval's mean is zero.", "Check that it is the right file.")

    summary = rules.evaluate(_summarize_study(rules, study, intervals), "sample_size", allow_blank=False)
    is_insufficient = rules.count_adverse(summary) > 0

    [figures] = records(summary.frame)
    sample_size = int(figures["sample_size"])
    caveat = ", but the study does not meet its minimums" if is_insufficient else ""
    return Calculation(
        outcome="insufficient" if is_insufficient else "sufficient",
        headline=f"The sample needs {count(sample_size, 'home')} (M = {show(figures['m'])}){caveat}.",
        revision=rules.revision,
        adverse=is_insufficient,
        tables={
            "study": summary.frame[["homes", "interval_minutes", "m", "sample_size"]],
            "intervals": intervals.frame[["interval", "homes", "mean_kw", "variance", "m_t"]],
        },
        fields={
            "m": figures["m"],
            "sample_size": sample_size,
            "homes": int(figures["homes"]),
            "intervals": len(intervals),
        },
        workings=[
            Working.of(rules, summary.frame, ["subject"], ["sample_size"]),
            Working.of(rules, intervals.frame, ["interval"], ["m_t"]),
        ],
    )


def _size_each_interval(rules: Rules, meter: IntervalSeries) -> FactTable:
    """A row for each interval that has any reading, in order, with its mean, its variance and its M_t."""
    # Over one shared denominator, however large, the squares are summed as plain integers.
    kw = Exact.of(meter.frame["kw"]).shared(math.inf)
    by_start = meter.frame.assign(kw_squared=kw * kw).groupby("start")
    sums = by_start.agg(homes=("kw", "size"), sum_kw=("kw", "sum"), sum_of_squares=("kw_squared", "sum"))

    # Intervals are numbered from 1 by the clock, so a gap in the data leaves a gap in the numbers.
    starts = sums.index.to_numpy()
    interval_numbers = (starts - starts[0]) // meter.seconds + 1
    intervals = rules.table("study_interval", sums.reset_index(drop=True).assign(interval=interval_numbers))
    return rules.evaluate(intervals, "mean_kw", "variance", "m_t", "is_thin")


def _summarize_study(rules: Rules, study: VarianceStudy, intervals: FactTable) -> FactTable:
    """The one row of facts about the study as a whole."""
    readings = study.meter.frame
    homes = readings["location"].nunique()
    m_t = intervals["m_t"]
    facts = {
        "subject": "study",
        "market": study.market,
        "homes": homes,
        "m": m_t.mean(),
        "m_basis": f"the mean of m_t over {count(m_t.count(), 'interval')}",
        "interval_minutes": study.meter.seconds // 60,
        "continuous_minutes": _longest_unbroken_run(intervals) * study.meter.seconds // 60,
        # M_t divides by the mean, so it is blank exactly where that is zero.
        "zero_intervals": m_t.isna().sum(),
        "missing_readings": homes * len(intervals) - len(readings),
        "thin_intervals": is_true(intervals["is_thin"]).sum(),
    }
    return rules.table_from_rows("study", [facts])


def _longest_unbroken_run(intervals: FactTable) -> int:
    """The greatest number of intervals that follow one another with no gap."""
    rows_after_a_gap = np.flatnonzero(np.diff(intervals["interval"]) != 1) + 1
    run_lengths = np.diff(rows_after_a_gap, prepend=0, append=len(intervals))
    return int(run_lengths.max())
