"""The registry of publishers' tables. To add one, write a function that reads its measures, and declare it here."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from loadrules.core.exact import Floats
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.weather import asos, clocks, ghcnh, isd, lcd, meteostat, open_meteo
from loadrules.formats.weather.table import StationTable, StationWeather, plain_heading

HEADER_WITHIN = 50


@dataclass(frozen=True)
class WeatherLayout:
    """One publisher's table. Its patterns are for whole headings, as `plain_heading` writes them."""

    name: str
    marks: Sequence[str]
    """A row is this layout's header if each of these matches one of its headings, in any order."""
    read: Callable[[StationTable], StationWeather]
    clock: Callable[[StationTable, clocks.Seconds, Floats], clocks.StationClock]
    """Finds the zone of times that carry no offset. It is given those times, and the temperatures in °F."""
    time: str = "date"
    """The column of times. A file without it may give the year, month, day, hour and minute."""
    station: str = "station|station_id"
    names_its_station: bool = False
    """Whether the station column holds the names that users know. If not, a file of one station goes by its own."""
    files_are_numbered: bool = False
    """Whether a file that still has the station's number in its name is to go by the station's airport or number."""
    other_columns: str = ""
    """The publisher's columns that we have no use for."""
    unwritten_header: Sequence[str] = ()
    """The headings of a file that has no header row. Its `marks` are then for its first cells, in order."""
    find_table: Callable[[Sheet, int, ReadContext], tuple[int, Sheet]] | None = None
    """For a file of several tables: gives the header row of the one to read, and the sheet without the others."""

    def header_row(self, first_rows: dict[int, list[str]]) -> int | None:
        """The number of the header's row, or `None` if the sheet is not in this layout."""
        for number, cells in first_rows.items():
            if self.unwritten_header:
                has_width = len(cells) == len(self.unwritten_header)
                return number - 1 if has_width and all(map(re.fullmatch, self.marks, cells)) else None
            headings = [plain_heading(cell) for cell in cells]
            if all(any(re.fullmatch(mark, heading) for heading in headings) for mark in self.marks):
                return number
        return None


LAYOUTS = [
    WeatherLayout(
        name="NOAA LCD",
        marks=["hourlydrybulbtemperature"],
        read=lcd.read_lcd,
        clock=lcd.lcd_clock,
        other_columns="(hourly|daily|monthly|backup|shortduration|normals).*|sun(rise|set)|[a-z]{4}",
    ),
    WeatherLayout(
        name="NOAA GHCNh",
        marks=[
            "temperature",
            "temperature_quality_code|dew_point_temperature",
            "temperature_quality_code|station(_id|_name)?|minute",
        ],
        read=ghcnh.read_ghcnh,
        files_are_numbered=True,
        clock=clocks.always_utc,
        other_columns="(pres|precip|sky|wind|snow|wet_bulb|visib|altim|remarks).*|.*_(pressure|code|type|station_id)",
    ),
    WeatherLayout(
        name="NOAA global-hourly",
        marks=["date", "tmp", "wnd|dew|station|report_type"],
        read=isd.read_global_hourly,
        files_are_numbered=True,
        clock=clocks.always_utc,
        other_columns=r"[a-z]{2}\d|cig|vis|slp|rem|eqd",
    ),
    WeatherLayout(
        name="Iowa Mesonet ASOS",
        marks=[asos.TIME_HEADING, "tmp[fc]"],
        read=asos.read_asos,
        clock=asos.asos_clock,
        time=asos.TIME_HEADING,
        names_its_station=True,
        other_columns="(skyl|ice_|peak_|p01|gust).*|drct|alti|mslp|vsby|wxcodes|feel|metar|snowdepth",
    ),
    WeatherLayout(
        name="Open-Meteo",
        marks=["time|date", "temperature_2m.*"],
        read=open_meteo.read_open_meteo,
        clock=open_meteo.open_meteo_clock,
        time="time|date",
        station="location_id",
        find_table=open_meteo.find_hourly_table,
    ),
    WeatherLayout(
        name="Meteostat",
        marks=["time|date|year", "temp", "dwpt|rhum|wspd|coco|temp_source"],
        read=meteostat.read_meteostat,
        clock=clocks.usually_utc,
        time="time|date",
        names_its_station=True,
        files_are_numbered=True,
        other_columns="(prcp|snow|snwd|wdir|wpgt|pres|tsun|coco)(_source)?",
    ),
    WeatherLayout(
        name="Meteostat bulk",
        marks=[r"\d{4}-\d\d-\d\d", r"[012]?\d", r"(-?\d+(\.\d)?)?"],
        read=meteostat.read_meteostat,
        clock=clocks.always_utc,
        files_are_numbered=True,
        unwritten_header=meteostat.BULK_HEADER,
    ),
]


def first_rows(sheet: Sheet) -> dict[int, list[str]]:
    """The rows among which a header is sought, by number."""
    top = sheet.cells.head(HEADER_WITHIN)
    return dict(zip(top.index, top.to_numpy().tolist(), strict=True))


def recognize(sheet: Sheet) -> tuple[WeatherLayout, int] | None:
    """A sheet's layout and the number of its header row, or `None` if it is no publisher's table."""
    rows = first_rows(sheet)
    for layout in LAYOUTS:
        header_row = layout.header_row(rows)
        if header_row is not None:
            return layout, header_row
    return None
