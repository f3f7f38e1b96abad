from datetime import date

import pytest
from pydantic import TypeAdapter, ValidationError

from loadrules.grid import calendar


def test_holidays_move_from_sunday_but_not_from_saturday():
    # In 2021, 4 July was a Sunday and 25 December a Saturday.
    holidays = [str(day) for day in calendar.nerc_holidays() if str(day).startswith("2021")]
    assert holidays == ["2021-01-01", "2021-05-31", "2021-07-05", "2021-09-06", "2021-11-25", "2021-12-25"]


@pytest.mark.parametrize(
    ("day", "day_type"),
    [
        ("2026-07-03", "weekday"),  # the Friday before a holiday on a Saturday
        ("2026-07-04", "sunday"),  # that holiday
        ("2026-07-11", "saturday"),
        ("2026-07-12", "sunday"),
        ("2026-09-07", "sunday"),  # Labor Day
    ],
)
def test_a_holiday_counts_as_a_sunday(day, day_type):
    assert calendar.day_types([day]).tolist() == [day_type]
    assert calendar.is_workday([day]).tolist() == [day_type == "weekday"]


@pytest.mark.parametrize(
    ("day", "count", "expected"),
    [
        (date(2026, 9, 30), -10, date(2026, 9, 16)),
        (date(2028, 9, 30), -10, date(2028, 9, 18)),  # back from a Saturday
        (date(2026, 7, 11), 1, date(2026, 7, 13)),  # on from a Saturday
        (date(2026, 9, 4), 2, date(2026, 9, 9)),  # over Labor Day
    ],
)
def test_business_days_skip_weekends_and_holidays(day, count, expected):
    assert calendar.business_days_from(day, count) == expected


def test_the_delivery_year_turns_on_1_june():
    assert calendar.delivery_years(["2027-05-31", "2027-06-01"]).tolist() == [2026, 2027]


@pytest.mark.parametrize(("text", "year"), [("2026", 2026), ("2026/27", 2026), ("2026-2027", 2026), ("1999/00", 1999)])
def test_a_delivery_year_is_read_as_its_first_year(text, year):
    assert TypeAdapter(calendar.DeliveryYear).validate_python(text) == year


@pytest.mark.parametrize("text", ["2026/28", "26/27", "summer"])
def test_what_is_no_delivery_year_is_refused(text):
    with pytest.raises(ValidationError, match="is not a delivery year"):
        TypeAdapter(calendar.DeliveryYear).validate_python(text)
