import numpy as np
import pandas as pd

from loadrules.calculators.sample.gaps import fill_from_like_days, interpolate_short_gaps
from loadrules.grid.clock import EASTERN, SECONDS_PER_HOUR

GAP = np.nan


def one_home(starts, kw):
    return pd.DataFrame({"H0": kw}, index=pd.DatetimeIndex(starts, tz=EASTERN), dtype=float)


def values(grid):
    return [None if np.isnan(kw) else kw for kw in grid["H0"]]


def test_only_short_gaps_between_two_readings_are_interpolated():
    kw = [GAP, 1, GAP, GAP, 2, GAP, GAP, GAP, 6]
    good_kw = one_home(pd.date_range("2026-07-15", periods=len(kw), freq="h"), kw)
    interpolated = interpolate_short_gaps(good_kw, SECONDS_PER_HOUR, longest_gap=2)
    assert values(interpolated) == [None, 1, 1.333333, 1.666667, 2, None, None, None, 6]


def test_no_line_is_drawn_across_a_day_that_the_grid_leaves_out():
    good_kw = one_home(["2026-07-13 22:00", "2026-07-13 23:00", "2026-07-15 00:00"], [1, GAP, 3])
    assert values(interpolate_short_gaps(good_kw, SECONDS_PER_HOUR, longest_gap=2)) == [1, None, 3]


def test_like_days_are_the_nearest_of_the_same_type_with_a_reading_and_no_event():
    kw_at_noon = {
        "2026-07-08": 90,  # a third like day, which is one too many
        "2026-07-09": 4,
        "2026-07-10": 2,
        "2026-07-11": GAP,  # the only Saturday
        "2026-07-12": 90,  # a Sunday
        "2026-07-13": 90,  # an event day
        "2026-07-14": GAP,
        "2026-07-15": GAP,
    }
    good_kw = one_home([f"{day} 12:00" for day in kw_at_noon], list(kw_at_noon.values()))
    filled = fill_from_like_days(good_kw, good_kw, pd.DatetimeIndex(["2026-07-13"]), like_days=2)
    assert values(filled) == [90, 4, 2, None, 90, 90, 3, 3]
