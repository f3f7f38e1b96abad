"""NOAA's Local Climatological Data (LCD), which names neither its units nor its time zone."""

import re
from datetime import datetime, timedelta, timezone, tzinfo

import numpy as np

from loadrules.core.errors import InputError
from loadrules.core.exact import Floats
from loadrules.formats.weather import stations, units
from loadrules.formats.weather.clocks import Seconds, StationClock, zone_cure, zone_given_for
from loadrules.formats.weather.table import StationTable, StationWeather

_SUFFIXES = "sSvV*"
"""After a number, s marks a suspect value. V marks a variable one and * an extreme, and both of those are sound."""
_SUSPECT_NUMBER = re.compile(r"\d[v*]*s", re.IGNORECASE)
_SUSPECT_COVER = re.compile(r"[A-Z]{2,3}(:\d\d)?s")
"""In `BKN:07s 250`, the cover is suspect. In `BKN:07 250s`, only its height is."""
_PRESSURES = ("hourlystationpressure", "hourlyaltimetersetting", "hourlysealevelpressure")
_LEAST_HECTOPASCALS = 100
"""Pressure is about 30 in inches of mercury, and about 1,000 in hectopascals."""
_ZONE_NAMES = {stations.EASTERN_STANDARD: "Eastern", stations.CENTRAL_STANDARD: "Central"}


def read_lcd(table: StationTable) -> StationWeather:
    def checked(measure: str, heading: str) -> Floats:
        is_suspect = table.parsed(heading, lambda text: bool(_SUSPECT_NUMBER.search(text)))
        return table.blank_flagged(measure, table.numbers(heading, _SUFFIXES), is_suspect)

    is_metric = _is_metric(table)
    degrees = units.CELSIUS if is_metric else units.FAHRENHEIT
    speed = units.METERS_PER_SECOND if is_metric else units.MPH
    oktas = table.parsed("hourlyskyconditions", units.oktas_of_layers).astype(float)
    is_sky_suspect = table.parsed("hourlyskyconditions", lambda text: bool(_SUSPECT_COVER.search(text)))
    return StationWeather(
        units="from °C and m/s" if is_metric else "°F and mph",
        temp_f=degrees.convert(checked("temperature", "hourlydrybulbtemperature")),
        dew_point_f=degrees.convert(checked("dew point", "hourlydewpointtemperature")),
        rh_pct=checked("humidity", "hourlyrelativehumidity"),
        wind_mph=speed.convert(checked("wind", "hourlywindspeed")),
        cloud_frac=units.OKTAS.convert(table.blank_flagged("cloud", oktas, is_sky_suspect)),
    )


def _is_metric(table: StationTable) -> bool:
    """Whether the file is in metric units, as its pressures show. A stray value does not decide it."""
    pressures = table.largest([table.numbers(heading, _SUFFIXES) for heading in _PRESSURES])
    pressures = pressures[~np.isnan(pressures)]
    if pressures.size:
        return bool(np.median(pressures) > _LEAST_HECTOPASCALS)
    if table.station_id.isdigit():  # only version 1 has ids of digits alone, and it is in US units
        return False
    cause = "It could be in metric or in US units, and has no pressure to tell by."
    raise InputError.at(table.subject, cause, "Download it with HourlyStationPressure.")


def lcd_clock(table: StationTable, _wall: Seconds, _temp_f: Floats) -> StationClock:
    """LCD keeps each station's own standard time all year. Where the station is tells which that is."""
    given_zone = zone_given_for(table)
    if given_zone:
        return StationClock(_standard_time(given_zone), "standard time, as given")

    zone_of_run = table.reader.options.timezone
    longitude = _coordinate(table, "longitude")
    inferred = _inferred_zone(table, longitude)
    if inferred:
        zone, evidence = inferred
        message = f"LCD keeps the station's standard time, which was taken to be {_ZONE_NAMES[zone]} from {evidence}."
        if zone_of_run and _standard_time(table.reader.timezone) != zone:
            message += f" --timezone {zone_of_run} was not applied."
        table.tell("lcd_zone", message, zone_cure(table, "ZONE"), "note")
        return StationClock(zone, f"standard time, from {evidence}")

    zone = _standard_time(table.reader.timezone)
    if np.isnan(longitude):
        doubt = "The file does not say where the station is."
    else:
        doubt = f"Its longitude, {longitude:g}, does not settle which zone it is in."
    message = f"LCD keeps the station's standard time, which was taken to be {_ZONE_NAMES.get(zone, zone)}. {doubt}"
    table.tell("lcd_zone", message, zone_cure(table, "eastern" if zone == stations.CENTRAL_STANDARD else "central"))
    return StationClock(zone, "standard time, as given" if zone_of_run else "standard time, assumed")


def _inferred_zone(table: StationTable, longitude: float) -> tuple[timezone, str] | None:
    """The station's standard time and what shows it, or `None` if nothing does beyond doubt."""
    airport = stations.pjm_airport(table.station_id)
    if airport:
        return stations.standard_time_of_airport(airport), "its station number"
    zone = stations.standard_time_at(_coordinate(table, "latitude"), longitude)
    if zone:
        return zone, "its longitude"
    # A name is the weakest evidence, so it yields to --timezone, and to a longitude that is in doubt.
    airport = stations.pjm_airport(table.station)
    if airport and np.isnan(longitude) and not table.reader.options.timezone:
        return stations.standard_time_of_airport(airport), "its name"
    return None


def _coordinate(table: StationTable, heading: str) -> float:
    degrees = table.numbers(heading)
    return np.nan if np.isnan(degrees).all() else float(np.nanmedian(degrees))


def _standard_time(zone: tzinfo) -> timezone:
    in_winter = datetime(2001, 1, 1)
    return timezone(zone.utcoffset(in_winter) or timedelta())
