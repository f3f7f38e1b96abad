from datetime import date

import pytest

from loadrules.grid import calendar, clock, zones


def test_holidays_move_from_sunday_but_not_from_saturday():
    found = [str(day) for day in calendar.nerc_holidays() if str(day).startswith("2021")]
    assert found == ["2021-01-01", "2021-05-31", "2021-07-05", "2021-09-06", "2021-11-25", "2021-12-25"]


def test_business_days_skip_weekends_and_holidays():
    assert calendar.business_days_from(date(2026, 9, 30), -10) == date(2026, 9, 16)
    assert calendar.business_days_from(date(2028, 9, 30), -10) == date(2028, 9, 18)  # from a Saturday
    assert calendar.business_days_from(date(2026, 9, 4), 2) == date(2026, 9, 9)


def test_the_delivery_year_turns_on_1_june():
    assert calendar.delivery_years(["2027-05-31", "2027-06-01"]).tolist() == [2026, 2027]


@pytest.mark.parametrize(("day", "first_hours"), [("2026-11-01", [1, 2, 2, 3]), ("2026-03-08", [1, 2, 4, 5])])
def test_hours_ending_on_clock_change_days(day, first_hours):
    assert clock.hour_ending(clock.of_days(day))[:4].tolist() == first_hours


def test_a_zone_goes_by_several_names():
    assert [zones.zone(name) for name in ("vepco", "PSE&G", "Met-Ed", "DUQ")] == ["DOM", "PS", "METED", "DLCO"]
