"""Meteostat: its bulk files, and the tables that its Python library and its website export."""

import re

import numpy as np

from loadrules.core.exact import Floats
from loadrules.core.figures import count
from loadrules.formats.weather import units
from loadrules.formats.weather.table import StationTable, StationWeather

BULK_HEADER = ("date", "hour", "temp", "dwpt", "rhum", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun", "coco")
"""The columns of the older bulk files, which have no header."""
_FORECAST_SOURCE = re.compile("forecast|mosmix|model", re.IGNORECASE)
"""Matches the providers that Meteostat grades as forecasts: metno_forecast and dwd_mosmix."""
_HOTTEST_C = 50
_HOTTEST_DEW_POINT_C = 35


def read_meteostat(table: StationTable) -> StationWeather:
    """Meteostat fills gaps, and the days to come, from forecasts. Those are left blank if the file says which."""
    forecast_counts = []

    def observed(heading: str) -> Floats:
        numbers = table.numbers(heading)
        is_forecast = table.parsed(f"{heading}_source", lambda source: bool(_FORECAST_SOURCE.search(source)))
        forecast_counts.append(int((is_forecast & ~np.isnan(numbers)).sum()))
        return np.where(is_forecast, np.nan, numbers)

    temperature = observed("temp")
    dew_point = observed("dwpt")
    rh_pct = observed("rhum")
    wind_speed = observed("wspd")
    oktas = observed("cldc")
    _tell_of_forecasts(table, sum(forecast_counts))

    degrees = units.CELSIUS
    speed = units.KM_PER_HOUR
    if _is_fahrenheit(temperature, dew_point, rh_pct):
        degrees = units.FAHRENHEIT
        speed = units.MPH
        message = "Its temperatures cannot be in °C, so it was read in Meteostat's imperial units, °F and mph."
        table.tell("weather_units", message, "If the wind is not in mph, export it again in metric units.")
    return StationWeather(
        units=f"from {degrees.name}, {speed.name} and oktas",
        temp_f=degrees.convert(temperature),
        dew_point_f=degrees.convert(dew_point),
        rh_pct=rh_pct,
        wind_mph=speed.convert(wind_speed),
        cloud_frac=units.OKTAS.convert(oktas),
    )


def _tell_of_forecasts(table: StationTable, forecast_count: int) -> None:
    if forecast_count:
        message = f"Forecasts stand in for {count(forecast_count, 'observed value')}, and were left blank."
        table.tell("weather_forecast", message, "To use them, delete the columns that end in _source.")
    if not table.matching("temp_source"):
        message = "Meteostat fills gaps and future hours from forecasts, and this file does not say which values."
        cure = "For observations alone, use a bulk file with _source columns, or NOAA's file for the station."
        table.tell("weather_forecast", message, cure)


def _is_fahrenheit(temperature: Floats, dew_point: Floats, rh_pct: Floats) -> bool:
    """Whether an export was converted to imperial units, which leaves its headings as they were."""

    def humidity_error(unit: units.WeatherUnit) -> float:
        implied_pct = units.humidity_from_dew_point(unit.convert(temperature[is_dry]), unit.convert(dew_point[is_dry]))
        return float(np.median(np.abs(implied_pct - rh_pct[is_dry])))

    # The humidity fits the temperature and dew point in only one unit, unless the air is saturated.
    is_dry = (temperature - dew_point > 2) & (rh_pct > 0) & (dew_point > -100)
    if is_dry.any() and humidity_error(units.FAHRENHEIT) < 2 < humidity_error(units.CELSIUS) / 2:
        return True
    # A few wild values do not make a file imperial.
    is_too_hot = (temperature > _HOTTEST_C) | (dew_point > _HOTTEST_DEW_POINT_C)
    return bool(is_too_hot.sum() > max(0.05 * len(temperature), min(1, len(temperature) - 1)))
