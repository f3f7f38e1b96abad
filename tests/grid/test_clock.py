from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from loadrules.core.errors import BadValueError
from loadrules.grid import clock

SPRING_CHANGE = "2026-03-08"
AUTUMN_CHANGE = "2026-11-01"


def test_an_hour_number_counts_from_1970_in_utc():
    assert clock.hours_at(["1970-01-01 00:00"]).tolist() == [5]
    assert clock.starts([5])[0].isoformat() == "1970-01-01T00:00:00-05:00"
    assert clock.ends([5])[0].isoformat() == "1970-01-01T01:00:00-05:00"


@pytest.mark.parametrize(
    ("day", "length", "first_hours"), [(AUTUMN_CHANGE, 25, [1, 2, 2, 3]), (SPRING_CHANGE, 23, [1, 2, 4, 5])]
)
def test_hours_ending_on_clock_change_days(day, length, first_hours):
    hours = clock.hours_of_days(day)
    assert len(hours) == length
    assert clock.hour_ending(hours)[:4].tolist() == first_hours


def test_an_interval_belongs_to_the_hour_in_which_it_ends():
    ends = pd.to_datetime(["2026-07-15 14:51-04:00", "2026-07-15 15:00-04:00", "2026-07-16 00:00-04:00"])
    assert clock.labels(clock.hours_ending_at(ends)) == ["2026-07-15 HE15", "2026-07-15 HE15", "2026-07-15 HE24"]


def test_a_repeated_clock_time_is_its_first_hour_and_a_skipped_one_is_none():
    repeated, skipped = clock.hours_at([f"{AUTUMN_CHANGE} 01:00", f"{SPRING_CHANGE} 02:00"])
    assert repeated == clock.hours_of_days(AUTUMN_CHANGE)[1]
    assert skipped == clock.NO_HOUR


def test_earlier_days_keep_the_clock_time_across_a_change():
    [noon] = clock.hours_at(["2026-03-09 12:00"])
    assert clock.on_earlier_days(np.array([noon]), 2).tolist() == [[noon], [noon - 24], [noon - 47]]


def test_the_second_hour_ending_2_stays_itself_on_its_own_day():
    second = clock.hours_of_days(AUTUMN_CHANGE)[2]
    assert clock.on_earlier_days(np.array([second]), 1).tolist() == [[second], [second - 25]]


def test_runs_split_at_each_gap():
    assert [run.tolist() for run in clock.consecutive_runs([1, 2, 3, 7, 9, 10])] == [[1, 2, 3], [7], [9, 10]]
    assert clock.consecutive_runs([]) == []


@pytest.mark.parametrize(
    ("name", "july_offset_hours"),
    [("EPT", -4), (" central ", -5), ("America/Denver", -6), ("EST", -5), ("UTC", 0), ("-05:00", -5)],
)
def test_time_zones_by_name(name, july_offset_hours):
    assert clock.time_zone(name).utcoffset(datetime(2026, 7, 15)) == timedelta(hours=july_offset_hours)


def test_an_unknown_time_zone_is_refused():
    with pytest.raises(BadValueError, match="is not a time zone"):
        clock.time_zone("Atlantis")
