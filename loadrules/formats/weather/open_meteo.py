"""Open-Meteo: modeled weather for any point, as CSV or JSON.

A CSV file starts with a table of its locations. Tables of current, hourly and daily values may follow.
"""

import csv
import io
import re
from dataclasses import replace
from datetime import timedelta, timezone
from itertools import repeat, zip_longest
from typing import Any

import numpy as np

from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.exact import Floats
from loadrules.core.figures import count, listing
from loadrules.core.tree import parse_json
from loadrules.core.values import normalize_word
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.weather import units
from loadrules.formats.weather.clocks import Seconds, StationClock, stated_clock, usually_utc
from loadrules.formats.weather.table import StationTable, StationWeather

JSON_START = re.compile(rb'[\s\[]*\{.*"utc_offset_seconds"', re.DOTALL)
_VARIABLES = {
    "temp_f": "temperature_2m",
    "dew_point_f": "dew_?point_2m",
    "rh_pct": "relative_?humidity_2m",
    "wind_mph": "wind_?speed_10m",
    "cloud_frac": "cloud_?cover",
}
"""Each measure's name. Older files have fewer underscores."""
_HOURLY_TEMPERATURE = re.compile(r"temperature_2m(\s*\(.*\))?", re.IGNORECASE)


def find_hourly_table(sheet: Sheet, first_header: int, reader: ReadContext) -> tuple[int, Sheet]:
    """The row of the hourly table's header, and the sheet without its other tables of weather."""
    is_header = np.zeros(len(sheet.cells), dtype=bool)
    for number in range(sheet.cells.shape[1]):
        is_header |= sheet.matches(number, "(current_weather_)?time|utc_offset_seconds")
    header_rows = sheet.cells.index[is_header].tolist()
    if sum("utc_offset_seconds" in sheet.row(row) for row in header_rows) > 1:
        cause = "It holds several downloads, whose time zones may differ."
        raise InputError.at(sheet.name, cause, "Give each as a file of its own.")

    table_numbers = np.cumsum(is_header)  # 0 for any title, then 1 for the first table
    row_counts = np.bincount(table_numbers) - 1
    headers = dict(enumerate(map(sheet.row, header_rows), start=1))
    with_temperature = [number for number, header in headers.items() if any(map(_HOURLY_TEMPERATURE.fullmatch, header))]
    if not with_temperature:
        return first_header, sheet

    # Current weather may have the same headings as the hourly table, but has only one row for each location.
    location_tables = [number for number, header in headers.items() if "utc_offset_seconds" in header]
    location_count = sum(row_counts[number] for number in location_tables)
    longest = max(with_temperature, key=lambda number: (row_counts[number], number))
    hourly_tables = [number for number in with_temperature if headers[number] == headers[longest]]
    if hourly_tables[0] != longest and row_counts[hourly_tables[0]] == location_count:
        del hourly_tables[0]

    used_tables = [0, *location_tables, *hourly_tables]
    unused_rows = [header_rows[number - 1] for number in headers if number not in used_tables]
    if unused_rows:
        message = f"Only its hourly table was read, and not what starts at row {listing(unused_rows)}."
        reader.tell("weather_unused", sheet.name, message, "None needed.", "note")
    return header_rows[hourly_tables[0] - 1], sheet.rows(np.isin(table_numbers, used_tables))


def read_open_meteo(table: StationTable) -> StationWeather:
    """Each heading names its unit, as in `wind_speed_10m (km/h)`."""
    faults = Faults()
    measures = {}
    unit_names = []
    for measure, variable in _VARIABLES.items():
        measures[measure] = np.full(len(table), np.nan)
        for heading in table.header:
            match = re.fullmatch(rf"{variable}\s*(?:\((.*)\))?", heading, re.IGNORECASE)
            if not match:
                continue
            unit = units.unit_named(measure, normalize_word(match[1] or ""))
            if not unit:
                example = {"wind_mph": "km/h", "cloud_frac": "%", "rh_pct": "%"}.get(measure, "°C")
                fix = f"Put it in the heading, as in {heading.partition('(')[0].strip()} ({example})."
                faults.append(Fault(table.subject, f"Open-Meteo's column {heading} names no unit that is known.", fix))
                continue
            measures[measure] = unit.convert(table.numbers(normalize_word(heading)))
            unit_names.append(unit.name)
    faults.raise_any()
    if not any(map(_HOURLY_TEMPERATURE.fullmatch, table.header)):
        others = listing(map(table.as_written, table.matching("temperature_2m.*")))
        cause = f"It is from Open-Meteo, but has no hourly temperature_2m, only {others}."
        raise InputError.at(table.subject, cause, "Download the hourly temperature_2m, from one weather model.")

    message = (
        f"Open-Meteo's values come from a weather model, not from a station. Any of its {count(len(table), 'row')} "
        "may be a forecast, and the file does not say which."
    )
    table.tell("weather_forecast", message, "For observations, use NOAA's file for the station.")
    return StationWeather(units=f"from {listing(dict.fromkeys(unit_names))}", **measures)


def open_meteo_clock(table: StationTable, wall: Seconds, temp_f: Floats) -> StationClock:
    """The file's one offset from UTC, which holds for all of it.

    Open-Meteo makes no clock changes: a download made in July for America/Chicago has January at UTC-5 too.
    """
    rows = [[normalize_word(cell) for cell in row] for row in table.preamble]
    for position, headings in enumerate(rows):
        if "utc_offset_seconds" not in headings:
            continue
        for row in table.preamble[position + 1 :]:
            location = dict(zip(headings, row, strict=True))
            offset = location["utc_offset_seconds"].removesuffix(".0")
            if location.get("location_id", "") == table.station_id and re.fullmatch(r"-?[0-7]?\d{1,4}", offset):
                return stated_clock(table, timezone(timedelta(seconds=int(offset))))
        cause = "Its table of locations gives no utc_offset_seconds for these rows."
        raise InputError.at(table.subject, cause, "Use the file as it was downloaded.")
    return usually_utc(table, wall, temp_f)


def json_as_csv(source: Source, reader: ReadContext) -> Source:
    """The hourly values of a JSON download, as the CSV download would have them."""
    document = parse_json(reader.text(source), source.name)
    locations = document if isinstance(document, list) else [document]
    text = io.StringIO()
    try:
        _write_tables(locations, csv.writer(text))
    except (KeyError, TypeError, AttributeError):
        cause = "It is Open-Meteo's JSON, but has no hourly values with their times and units."
        raise InputError.at(source.name, cause, "Download the hourly temperature_2m.") from None
    unused = [name for name in ("current", "current_weather", "minutely_15", "daily") if name in locations[0]]
    if unused:
        message = f"Only its hourly values were read, and not {listing(unused)}."
        reader.tell("weather_unused", source.name, message, "None needed.", "note")
    return replace(source, content=text.getvalue().encode())


def _write_tables(locations: list[Any], writer: Any) -> None:
    writer.writerow(["location_id", "utc_offset_seconds"])
    writer.writerows([number, location["utc_offset_seconds"]] for number, location in enumerate(locations))
    unit_by_variable = locations[0]["hourly_units"]
    variables = [name for name in locations[0]["hourly"] if name != "time"]
    writer.writerow(["location_id", "time", *(f"{name} ({unit_by_variable.get(name, '')})" for name in variables)])
    for number, location in enumerate(locations):
        hourly = location["hourly"]
        location_ids = repeat(number, len(hourly["time"]))
        writer.writerows(zip_longest(location_ids, hourly["time"], *(hourly[name] for name in variables)))
