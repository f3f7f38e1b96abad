"""The grid of hours by days, and the calendar variables."""

import pandas as pd
import pytest

from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.days import LEAP_DAY, cell_durations, grid_cells, grid_hours, simulated_days
from tests.forecast.direct import forecast_rules


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ("2026-01-18", {"MLK": 0.2}),
        ("2026-01-19", {"MLK": 1, "Monday": 1, "JanWalk": 19}),
        ("2026-02-16", {"PresDay": 1}),
        ("2026-04-03", {"GoodFri": 1}),
        ("2026-05-25", {"MemDay": 1}),
        ("2026-05-26", {"WkDayAfterHol": 1, "MemDay": 0}),
        ("2026-07-03", {"July4th": 0.8, "WkDayBeforeHol": 1}),
        ("2029-07-04", {"July4th": 0.8}),
        ("2026-09-07", {"LaborDay": 1}),
        ("2026-11-26", {"Thanks": 1, "FriAThanks": 0}),
        ("2026-11-28", {"FriAThanks": 0.2}),
        ("2026-12-19", {"WkBeforeXMas": 0}),
        ("2026-12-24", {"WkBeforeXMas": 1, "XMasEve": 0.67}),
        ("2027-01-01", {"NYDay": 1, "WkAfterNewYear": 1.14}),
        ("2026-03-07", {"MarDST": 0}),
        ("2026-03-08", {"MarDST": 1}),
        ("2025-11-01", {"NovDST": 1}),
        ("2021-04-30", {"Phase3": 1}),
        ("2021-05-01", {"Phase3": 0}),
    ],
)
def test_calendar_values_are_the_supplements(day, expected):
    variables = calendar_variables(forecast_rules(), pd.DatetimeIndex([day]))
    assert {name: variables[name][0] for name in expected} == expected


def test_the_daily_model_has_further_calendar_variables():
    days = pd.DatetimeIndex(["2026-03-22", "2026-06-21", "2026-09-15", "2026-12-24", "2028-12-24"])
    variables = calendar_variables(forecast_rules(22), days)
    assert variables["cooling_months"].tolist() == [0, 1, 1, 0, 0]
    assert variables["XMasLights"][-2:].tolist() == [1, 1]
    # At 40 degrees north the sun's center is up for 12 hours at the equinox, and 14 hours 51 minutes at midsummer.
    assert variables["MinutesDaylight"][:2] == pytest.approx([720, 891], abs=1)


@pytest.mark.parametrize(("year", "hours"), [(2026, 8760), (2028, 8784)])
def test_a_simulated_year_has_all_its_hours(year, hours):
    durations = cell_durations(simulated_days(year))
    assert durations.shape == (24, 366)
    assert durations.sum() == hours
    assert durations.max() == 2


def test_a_common_year_repeats_28_february_for_no_time():
    days = simulated_days(2026)
    assert days[LEAP_DAY] == pd.Timestamp("2026-02-28")
    assert not cell_durations(days)[:, LEAP_DAY].any()


def test_the_clock_changes_skip_hour_ending_3_and_repeat_hour_ending_2():
    durations = cell_durations(pd.DatetimeIndex(["2026-03-08", "2026-11-01"]))
    assert durations[:4, 0].tolist() == [1, 1, 0, 1]
    assert durations[:4, 1].tolist() == [1, 2, 1, 1]


def test_an_hour_is_found_in_its_own_cell():
    days = pd.date_range("2026-07-01", periods=3)
    cells = grid_cells(grid_hours(days)[[0, 23], [1, 2]], days)
    assert cells.rows.tolist() == [0, 23]
    assert cells.columns.tolist() == [1, 2]
