"""Screening and repairing hourly load, and the reporting schedule."""

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.load.check import PowerMeterEntry, ReportedLoad, check_load
from loadrules.calculators.load.faults import bridge_gaps
from loadrules.calculators.load.quality import load_for_fitting
from loadrules.calculators.load.wording import describe_hours
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from tests.calculators.load.builders import findings, hour_number, joined, new_context, numbers, readings, smooth_load
from tests.input_tables import input_table

SECOND_PEAK = 41
"""The position of the second day's highest hour: 1,000 MW, between two of 993 MW."""


def check(load, entries=(), **settings):
    context = new_context(**settings)
    return check_load(context, ReportedLoad(load, input_table(PowerMeterEntry, entries))), context


def test_a_smooth_series_passes():
    result, context = check(smooth_load())
    assert result.outcome == "passed"
    assert result.headline == "0 of 72 hours are missing, faulty or in doubt; the reporting schedule was not checked."
    assert list(context.findings) == []


@pytest.mark.parametrize(
    ("changes", "fault", "used_mw", "outcome"),
    [
        pytest.param({41: 1242}, "spike", [993], "failed", id="a quarter above its neighbors"),
        pytest.param({40: 10**9, 41: 2 * 10**9, 42: 4 * 10**8}, "spike", [973] * 3, "failed", id="absurd"),
        pytest.param({40: 1300, 41: 1400}, "spike", [979.667, 986.333], "failed", id="two hours"),
        pytest.param({71: 2000}, "spike", [None], "failed", id="the last hour"),
        pytest.param({41: 0}, "empty", [993], "failed", id="zero"),
        pytest.param({41: None}, "missing", [993], "flagged", id="missing"),
    ],
)
def test_every_repair_is_listed(changes, fault, used_mw, outcome):
    result, _ = check(smooth_load(changes))
    repairs = result.tables["repairs"]
    assert list(repairs["fault"]) == [fault] * len(used_mw)
    assert numbers(repairs["used_mw"]) == used_mw
    assert numbers(result.tables["zones"]["peak_mw"]) == [1000]
    assert result.outcome == outcome


def test_a_spike_can_be_kept():
    result, _ = check(smooth_load({SECOND_PEAK: 1300}), repair_spikes="false")
    assert numbers(result.tables["zones"]["peak_mw"]) == [1300]


def test_an_hour_that_only_stands_out_is_flagged_and_kept():
    result, _ = check(smooth_load({SECOND_PEAK: 1120}))  # 13% above its neighbors
    assert list(result.tables["flagged"]["fault"]) == ["odd"]
    assert numbers(result.tables["zones"]["peak_mw"]) == [1120]


def test_a_long_gap_is_left_blank():
    result, context = check(smooth_load(dict.fromkeys(range(30, 37))))
    assert result.tables["repairs"].empty
    assert len(result.tables["cleaned"]) == 72 - 7
    assert findings(context, "gaps") == ["PECO: There is no load for 7 hours from 2026-07-02 HE7."]


def test_stuck_values_are_reported():
    _, context = check(smooth_load(dict.fromkeys(range(3, 9), 620)))
    [stuck] = findings(context, "stuck")
    assert "6 hours from 2026-07-01 HE4" in stuck


def test_extra_decimals_are_reported_but_are_no_fault():
    result, context = check(smooth_load({5: 600.0001}))
    assert findings(context, "too_fine")
    assert result.outcome == "passed"


def test_a_repeat_counts_once_and_a_conflict_is_repaired():
    load = smooth_load()
    conflict = readings([(load["hour"][SECOND_PEAK], 5)])
    result, context = check(joined(load, load[3:4], conflict))
    assert len(findings(context, "repeats")) == 1
    assert list(result.tables["repairs"]["fault"]) == ["conflict"]
    assert numbers(result.tables["cleaned"]["mw"]) == numbers(smooth_load({SECOND_PEAK: 993})["mw"])


def test_load_areas_are_added_and_one_that_joins_later_is_reported():
    joins_on_day_two = smooth_load(first_day="2026-07-02", days=2, area="south")
    result, context = check(joined(smooth_load(area="north"), joins_on_day_two))
    assert numbers(result.tables["zones"]["peak_mw"]) == [2000]
    [areas_change] = findings(context, "areas_change")
    assert "24 hours from 2026-07-01 HE1" in areas_change


def test_an_hour_that_lacks_one_area_is_missing():
    result, _ = check(joined(smooth_load(area="north"), smooth_load({SECOND_PEAK: None}, area="south")))
    assert list(result.tables["repairs"]["fault"]) == ["missing"]
    assert numbers(result.tables["repairs"]["used_mw"]) == [2 * 993]


def test_only_short_inner_gaps_are_bridged():
    load_mw = Exact.of([None, 10, None, None, 20, None, None, None, 30, None])
    assert numbers(bridge_gaps(load_mw, 2)) == [None, 10, 13.333, 16.667, 20, None, None, None, 30, None]


def test_a_fit_gets_faulty_hours_as_nan_and_no_findings():
    context = new_context()
    load_mw = load_for_fitting(context, smooth_load({10: None, 20: 0, SECOND_PEAK: 1300}))
    assert list(np.flatnonzero(load_mw.isna())) == [10, 20, SECOND_PEAK]
    assert load_mw[hour_number("2026-07-01", 18)] == 1000
    assert list(context.findings) == []
    assert "load.is_spike" in context.applied


def test_a_fit_on_no_load_gets_no_hours():
    assert load_for_fitting(new_context(), readings([(1, None)])).empty


@pytest.mark.parametrize(
    ("hours_ending", "words"),
    [
        ([], None),
        ([3, 7, 8], "2026-07-01 HE3, 2 hours from 2026-07-01 HE7"),
        ([1, 3, 5, 7, 9], "2026-07-01 HE1, 2026-07-01 HE3, 2026-07-01 HE5, 2026-07-01 HE7 and 1 more"),
    ],
)
def test_hours_are_described_by_their_runs(hours_ending, words):
    hours = pd.Series([hour_number("2026-07-01", ending) for ending in hours_ending], dtype="int64")
    assert describe_hours(hours) == words


def test_the_earliest_row_for_a_day_is_its_entry_and_later_ones_are_edits():
    entries = [
        {"zone": "PECO", "day": "2026-07-01", "submitted_on": "2026-08-10"},
        {"zone": "PECO", "day": "2026-07-01", "submitted_on": "2026-07-11"},
        {"zone": "PECO", "day": "2026-07-02", "submitted_on": "2026-07-04", "peak_period": "yes"},
        {"zone": "PECO", "day": "2026-07-02", "submitted_on": "2026-11-01", "peak_period": "yes"},
    ]
    result, context = check(smooth_load(), entries)
    assert [(finding.rule, finding.subject) for finding in context.findings] == [
        ("load.edited_late", "PECO/2026-07-02"),
        ("load.entered_late", "PECO/2026-07-02"),
        ("load.outside_window", "PECO/2026-07-02"),
    ]
    assert result.outcome == "failed"
    assert result.headline.endswith("3 breaches of the reporting schedule.")


def test_an_entry_before_its_day_is_refused_at_its_place():
    with pytest.raises(InputError, match="row 1, column submitted_on"):
        check(smooth_load(), [{"zone": "PECO", "day": "2026-07-02", "submitted_on": "2026-07-01"}])
