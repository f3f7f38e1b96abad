"""The forecast's grid of hours by days, and the calendar variables of each day.

An array's last two axes are hour ending and day, by the prevailing clock. The hour that spring skips has a cell that
counts for no time, and the hour that autumn repeats has one that counts twice.
"""

import calendar
from datetime import date
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from dateutil.easter import easter
from pydantic import BaseModel, Field

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.calendar import nerc_holidays

AREA = "forecast"
HOURS = 24
LEAP_YEAR = pd.date_range("2000-01-01", "2000-12-31")
MONTH_STARTS = np.flatnonzero(LEAP_YEAR.day == 1)
LEAP_DAY = 59
"""Every simulated year has 366 columns. In a common year this one repeats 28 February, and counts for no time."""
_LATITUDE = np.radians(40)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MonthDay = Annotated[str, Field(pattern=r"^\d\d-\d\d$")]
_Month = Annotated[int, Field(ge=1, le=12)]
Season = Literal["summer", "fall", "winter", "spring"]


class _Moving(BaseModel):
    month: _Month | None = None
    weekday: Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"] = "Mon"
    nth: Literal["1", "2", "3", "4", "-1"] = "1"
    values: dict[int, float]

    def day_in(self, year: int) -> date:
        if not self.month:
            return easter(year)
        days = (date(year, self.month, day + 1) for day in range(calendar.monthrange(year, self.month)[1]))
        alike = [day for day in days if _WEEKDAYS[day.weekday()].startswith(self.weekday)]
        return alike[-1 if self.nth == "-1" else int(self.nth) - 1]


def seasons(rules: Rules) -> dict[str, list[int]]:
    months = Annotated[list[_Month], Field(min_length=1)]
    return dict(rules.typed("seasons", Annotated[dict[Season, months], Field(min_length=4)]))


def year_of(year: int) -> pd.DatetimeIndex:
    """The date of each of a simulated year's columns."""
    days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    return days if len(days) == len(LEAP_YEAR) else days.insert(LEAP_DAY, days[LEAP_DAY - 1])


def hours_of(days: pd.DatetimeIndex) -> clock.Hours:
    """The hour that each cell stands for. The skipped hour borrows the one before it."""
    walls = days.to_numpy() + np.arange(HOURS)[:, None] * np.timedelta64(1, "h")
    hours = clock.at(walls.ravel()).reshape(walls.shape)
    return np.where(hours == clock.NO_HOUR, np.roll(hours, 1, axis=0), hours)


def cells_of(hours: clock.Hours, days: pd.DatetimeIndex) -> tuple[clock.Hours, clock.Hours]:
    """The row and column of each hour, in a grid of consecutive days."""
    return clock.hour_ending(hours) - 1, (clock.days(hours) - days[0]).days.to_numpy(dtype=np.int64)


def durations(days: pd.DatetimeIndex) -> Floats:
    """How many hours each cell counts for."""
    hours = hours_of(days)
    following = np.vstack([hours[1:], clock.at(days + pd.Timedelta(days=1))])
    lengths: Floats = (following - hours) * ~days.duplicated() * 1.0
    skipped = np.roll(lengths == 0, 1, axis=0) & ~days.duplicated()
    return np.where(skipped, 0, np.where(np.roll(skipped, -1, axis=0), 1, lengths))


def years_from(origin: date, days: pd.DatetimeIndex) -> Floats:
    return (days - pd.Timestamp(origin)).days.to_numpy(dtype=np.float64) / 365.25


def declination(days: pd.DatetimeIndex) -> Floats:
    """Of the sun, in radians, by Cooper's formula."""
    return np.asarray(np.radians(23.45) * np.sin(2 * np.pi * (284 + days.day_of_year.to_numpy()) / 365))


def calendar_variables(rules: Rules, days: pd.DatetimeIndex) -> dict[str, Floats]:
    """Every variable that follows from the date alone."""
    weekday, month = days.day_of_week.to_numpy(), days.month.to_numpy()
    is_weekday, month_day = weekday < 5, days.strftime("%m-%d").to_numpy()
    is_daylight = clock.starts(clock.at(days + pd.Timedelta(hours=12))).strftime("%Z") == "EDT"
    angle = 2 * np.pi * days.day_of_year.to_numpy() / 365.25
    one_day = pd.Timedelta(days=1)
    found = {
        "Intercept": np.ones(len(days)),
        "weekend": ~is_weekday,
        "off": ~is_weekday | days.isin(nerc_holidays()),
        "MarDST": is_daylight & (month == 3),
        "NovDST": is_daylight & (month == 11),
        "daylight_time": is_daylight,
        "WkDayBeforeHol": is_weekday & (days + one_day).isin(nerc_holidays()),
        "WkDayAfterHol": is_weekday & (days - one_day).isin(nerc_holidays()),
    }
    found |= {name: weekday == number for number, name in enumerate(_WEEKDAYS)}
    found |= {name: np.isin(month, months) for name, months in seasons(rules).items()}
    for number, name in enumerate(_MONTHS, 1):
        found |= {name: month == number, f"{name}Walk": (month == number) * days.day.to_numpy()}
    for number in range(1, 7):
        found |= {f"sin{number}": np.sin(number * angle), f"cos{number}": np.cos(number * angle)}
    for name, holiday in rules.typed("moving_holidays", dict[str, _Moving]).items():
        own = pd.DatetimeIndex([holiday.day_in(year) for year in days.year.unique()])
        found[name] = sum(value * days.isin(own + step * one_day) for step, value in holiday.values.items())
    week = Annotated[list[float], Field(min_length=7, max_length=7)]
    for name, dates in rules.typed("fixed_holidays", dict[str, dict[_MonthDay, week]]).items():
        found[name] = sum((month_day == day) * np.array(values)[weekday] for day, values in dates.items())
    for name, dates in rules.typed("holiday_weeks", dict[str, dict[_MonthDay, float]]).items():
        found[name] = sum((month_day == day) * is_weekday * value for day, value in dates.items())
    for name, (first, last) in rules.typed("covid_phases", dict[str, tuple[date, date]]).items():
        found[name] = (days >= pd.Timestamp(first)) & (days <= pd.Timestamp(last))
    if rules.has("month_groups"):
        found |= {name: np.isin(month, own) for name, own in rules.typed("month_groups", dict[str, list[int]]).items()}
        for name, points in rules.typed("christmas", dict[str, dict[int, float]]).items():
            common = days.day_of_year.to_numpy() - (days.is_leap_year & (month > 2))
            found[name] = np.interp(common, sorted(points), [points[day] for day in sorted(points)])
        found["MinutesDaylight"] = 1440 / np.pi * np.arccos(-np.tan(_LATITUDE) * np.tan(declination(days)))
    return {name: np.broadcast_to(np.asarray(values, dtype=np.float64), len(days)) for name, values in found.items()}
