"""One scenario worked out the slow and obvious way, which the tests and the benchmark hold the rotation against."""

import pandas as pd

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.days import calendar_variables, year_of
from loadrules.forecast.model import ZoneModel
from loadrules.forecast.weather import Variables


def plain_loads(rules: Rules, model: ZoneModel, weather: Variables, year: int, weather_year: int, shift: int) -> Floats:
    days = year_of(year)
    past = pd.date_range(f"{weather_year}-01-01", f"{weather_year}-12-31")
    past = past[(past.month != 2) | (past.day != 29)]
    numbers = days.day_of_year - 1 - (days.is_leap_year & (days.day_of_year > 59))
    calendar, moved = model.calendar(calendar_variables(rules, days), days), past[(numbers + shift) % len(past)]
    return model.predict(lambda name: calendar[name] if name in calendar else weather.on(name, moved))
