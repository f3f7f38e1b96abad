"""The variables that follow from the date alone (the supplement's "Calendar Variables", and revision 22's Exhibit 1).

Their names are the supplement's, such as `JanWalk`. The rule files list which of them each model uses.
"""

import calendar
from datetime import date
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from dateutil.easter import easter
from pydantic import BaseModel, Field

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.days import DAYS_PER_YEAR, MONTHS, ONE_DAY, solar_declination
from loadrules.grid import clock
from loadrules.grid.calendar import nerc_holidays

_WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SATURDAY = 5
_HARMONICS = 6
_DAYLIGHT_LATITUDE = np.radians(40)
_MINUTES_PER_DAY = 1440

# The forms of the parameters that this module reads.
_Season = Literal["summer", "fall", "winter", "spring"]
_Seasons = Annotated[dict[_Season, Annotated[list[int], Field(min_length=1)]], Field(min_length=4)]
_MonthAndDay = Annotated[str, Field(pattern=r"^\d\d-\d\d$")]
_MondayToSunday = Annotated[list[float], Field(min_length=7, max_length=7)]


class _MovingHoliday(BaseModel):
    """One entry of the parameter `moving_holidays`: the nth weekday of a month, or Easter if no month is named."""

    month: Annotated[int, Field(ge=1, le=MONTHS)] | None = None
    weekday: Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"] = "Mon"
    nth: Literal["1", "2", "3", "4", "-1"] = "1"
    values: dict[int, float]
    """The variable's value by days from the holiday."""

    def date_in(self, year: int) -> date:
        if not self.month:
            return easter(year)
        _, month_length = calendar.monthrange(year, self.month)
        days = [date(year, self.month, day) for day in range(1, month_length + 1)]
        candidates = [day for day in days if _WEEKDAY_NAMES[day.weekday()].startswith(self.weekday)]
        if self.nth == "-1":
            return candidates[-1]
        return candidates[int(self.nth) - 1]


def season_months(rules: Rules) -> dict[str, list[int]]:
    """The months of each season, with January as 1."""
    return dict(rules.as_shape("seasons", _Seasons))


def calendar_variables(rules: Rules, days: pd.DatetimeIndex) -> dict[str, Floats]:
    """Every calendar variable by name, each of shape (days,). A condition is 1 where it holds, and otherwise 0."""
    variables = _days_of_the_week(days) | _daylight_time(days) | _times_of_the_year(rules, days)
    variables |= _holidays(rules, days) | _covid_phases(rules, days)
    if rules.has("month_groups"):
        variables |= _daily_model_variables(rules, days)
    # A holiday that has no dates is a plain 0, so it needs broadcasting.
    return {
        name: np.broadcast_to(np.asarray(values, dtype=np.float64), len(days)) for name, values in variables.items()
    }


def _days_of_the_week(days: pd.DatetimeIndex) -> dict[str, Any]:
    weekday = days.day_of_week.to_numpy()
    is_weekday = weekday < _SATURDAY
    variables = {
        "Intercept": np.ones(len(days)),
        "weekend": ~is_weekday,
        "off": ~is_weekday | days.isin(nerc_holidays()),
        "WkDayBeforeHol": is_weekday & (days + ONE_DAY).isin(nerc_holidays()),
        "WkDayAfterHol": is_weekday & (days - ONE_DAY).isin(nerc_holidays()),
    }
    for number, name in enumerate(_WEEKDAY_NAMES):
        variables[name] = weekday == number
    return variables


def _daylight_time(days: pd.DatetimeIndex) -> dict[str, Any]:
    noons = clock.starts(clock.hours_at(days + pd.Timedelta(hours=12)))
    is_daylight_time = noons.strftime("%Z") == "EDT"
    return {
        "daylight_time": is_daylight_time,
        "MarDST": is_daylight_time & (days.month == 3),
        "NovDST": is_daylight_time & (days.month == 11),
    }


def _times_of_the_year(rules: Rules, days: pd.DatetimeIndex) -> dict[str, Any]:
    """Seasons, months, each month's walk (the day of the month), and waves of one to six cycles a year."""
    month = days.month.to_numpy()
    variables: dict[str, Any] = {season: np.isin(month, months) for season, months in season_months(rules).items()}
    for number, name in enumerate(_MONTH_NAMES, start=1):
        variables[name] = month == number
        variables[f"{name}Walk"] = (month == number) * days.day.to_numpy()

    angle = 2 * np.pi * days.day_of_year.to_numpy() / DAYS_PER_YEAR
    for cycles in range(1, _HARMONICS + 1):
        variables[f"sin{cycles}"] = np.sin(cycles * angle)
        variables[f"cos{cycles}"] = np.cos(cycles * angle)
    return variables


def _holidays(rules: Rules, days: pd.DatetimeIndex) -> dict[str, Any]:
    """Each holiday's variable, which may have fractional values on the days around it."""
    weekday = days.day_of_week.to_numpy()
    is_weekday = weekday < _SATURDAY
    month_and_day = days.strftime("%m-%d").to_numpy()
    variables: dict[str, Any] = {}

    for name, holiday in rules.as_shape("moving_holidays", dict[str, _MovingHoliday]).items():
        dates = pd.DatetimeIndex([holiday.date_in(year) for year in days.year.unique()])
        variables[name] = np.zeros(len(days))
        for days_from_holiday, value in holiday.values.items():
            is_that_day = days.isin(dates + days_from_holiday * ONE_DAY)
            variables[name][is_that_day] += value

    # A fixed holiday's value depends on the day of the week on which its date falls.
    fixed_holidays = rules.as_shape("fixed_holidays", dict[str, dict[_MonthAndDay, _MondayToSunday]])
    for name, values_by_date in fixed_holidays.items():
        variables[name] = np.zeros(len(days))
        for holiday_date, monday_to_sunday in values_by_date.items():
            is_that_day = month_and_day == holiday_date
            value_on_each_day = np.array(monday_to_sunday)[weekday]
            variables[name][is_that_day] += value_on_each_day[is_that_day]

    holiday_weeks = rules.as_shape("holiday_weeks", dict[str, dict[_MonthAndDay, float]])
    for name, value_by_date in holiday_weeks.items():
        variables[name] = np.zeros(len(days))
        for holiday_date, value in value_by_date.items():
            is_that_day = month_and_day == holiday_date
            variables[name][is_that_day & is_weekday] += value
    return variables


def _covid_phases(rules: Rules, days: pd.DatetimeIndex) -> dict[str, Any]:
    variables = {}
    for name, (first_day, last_day) in rules.as_shape("covid_phases", dict[str, tuple[date, date]]).items():
        variables[name] = (days >= pd.Timestamp(first_day)) & (days <= pd.Timestamp(last_day))
    return variables


def _daily_model_variables(rules: Rules, days: pd.DatetimeIndex) -> dict[str, Any]:
    """The variables that only revisions 20 and 22 have: groups of months, Christmas, and minutes of daylight."""
    month = days.month.to_numpy()
    variables: dict[str, Any] = {}
    for name, months in rules.as_shape("month_groups", dict[str, list[int]]).items():
        variables[name] = np.isin(month, months)

    # Days are numbered as in a common year, so that Christmas is always day 359.
    day_of_common_year = days.day_of_year.to_numpy() - (days.is_leap_year & (month > 2))
    for name, points in rules.as_shape("christmas", dict[str, dict[int, float]]).items():
        point_days = sorted(points)
        variables[name] = np.interp(day_of_common_year, point_days, [points[day] for day in point_days])

    sunset_angle = np.arccos(-np.tan(_DAYLIGHT_LATITUDE) * np.tan(solar_declination(days)))
    variables["MinutesDaylight"] = _MINUTES_PER_DAY / np.pi * sunset_angle
    return variables
