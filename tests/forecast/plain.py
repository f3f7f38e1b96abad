"""One scenario worked out the slow and obvious way, which the tests hold the rotation against."""

import pandas as pd

from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.days import simulated_days


def plain_loads(rules, model, weather, year, weather_year, shift):
    """MW of shape (hours, 366), from a design matrix that is built for this scenario alone."""
    days = simulated_days(year)
    weather_days = pd.date_range(f"{weather_year}-01-01", f"{weather_year}-12-31")
    weather_days = weather_days[(weather_days.month != 2) | (weather_days.day != 29)]
    day_of_common_year = days.day_of_year - 1 - (days.is_leap_year & (days.day_of_year > 59))
    moved_days = weather_days[(day_of_common_year + shift) % len(weather_days)]
    calendar = model.with_curves(calendar_variables(rules, days), days)
    return model.predict(lambda name: calendar[name] if name in calendar else weather.on(name, moved_days))
