"""Reads a publisher's table, whatever its layout: station by station, into our columns."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import count, listing
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.weather import clocks, stations, units
from loadrules.formats.weather.layouts import WeatherLayout
from loadrules.formats.weather.observation import MEASURES
from loadrules.formats.weather.table import StationTable, StationWeather

_DECIMALS = 3
_MOST_COLUMNS_NAMED = 12
_DESCRIBES_THE_REPORT = (
    "lat(itude)?|lon(gitude)?|elevation|(station_)?name|report_type|source|year|month|day|hour|minute"
)


def read_published(sheet: Sheet, layout: WeatherLayout, header_row: int, reader: ReadContext) -> pd.DataFrame:
    """The columns of `Observation`, and `place`, from a sheet that `layouts.recognize` knew."""
    if layout.find_table:
        header_row, sheet = layout.find_table(sheet, header_row, reader)
    whole_table = _table_under(sheet, layout, header_row, reader)
    frames = []
    faults = Faults()
    for table in _by_station(whole_table, layout):
        with faults.gathering():
            frames.append(_read_station(table, layout))
    faults.raise_any()
    _name_unused_columns(whole_table, layout)
    return pd.concat(frames, ignore_index=True)


def to_observations(
    instants: clocks.Seconds, weather: StationWeather, station: str, place: str, reader: ReadContext
) -> pd.DataFrame:
    """One station's weather as a frame, without impossible values and rows that hold nothing."""
    measures = {}
    impossible_count = 0
    for name, (lowest, highest) in units.RANGES.items():
        numbers = getattr(weather, name)
        is_impossible = (numbers < lowest) | (numbers > highest)
        impossible_count += int(is_impossible.sum())
        measures[name] = np.where(is_impossible, np.nan, numbers)
    if impossible_count:
        message = f"Values out of range were left blank: {impossible_count}."
        reader.tell("weather_range", place, message, "Check the source.")

    derived_pct = units.humidity_from_dew_point(measures["temp_f"], measures["dew_point_f"])
    measures["rh_pct"] = np.where(np.isnan(weather.rh_pct), derived_pct, measures["rh_pct"])
    has_value = ~np.isnan([measures[name] for name in MEASURES]).all(axis=0)
    columns = {name: Exact.from_floats(measures[name][has_value], _DECIMALS) for name in MEASURES}
    time = pd.DatetimeIndex(instants[has_value].astype("datetime64[s]"), tz="UTC")
    return pd.DataFrame({"station": station, "time": time, **columns, "place": place})


def _table_under(sheet: Sheet, layout: WeatherLayout, header_row: int, reader: ReadContext) -> StationTable:
    """The rows under a header, without the comments and repeated headers of downloads that were joined."""
    header = list(layout.unwritten_header) or sheet.row(header_row)
    is_comment = sheet.matches(0, "#.*")
    is_below = np.asarray(sheet.cells.index > header_row)
    preamble = sheet.rows(is_comment | np.asarray(sheet.cells.index < header_row))
    body = sheet.rows(is_below & ~is_comment)
    table = StationTable(body, header, list(preamble.by_row().values()), reader, subject=sheet.name)

    time_headings = table.matching(layout.time) or table.matching("year")
    if not time_headings:
        cause = f"It is {layout.name}, but has no column of times."
        raise InputError.at(sheet.name, cause, "Use the file as it was downloaded.")
    time_column = table.headings.index(time_headings[0])
    is_repeated_header = np.asarray(body.column(time_column) == header[time_column])
    for row, cells in body.rows(is_repeated_header).by_row().items():
        if cells != header:
            cause = "A second header starts here, with other columns."
            raise InputError.at(sheet.place(row), cause, "Give each download as a file of its own.")
    table.body = body.rows(~is_repeated_header)
    if not len(table):
        raise InputError.at(sheet.name, "It has no rows.", "Download it again.")
    if not layout.unwritten_header:
        table.body.check_widths(header_row)
    return table


def _by_station(table: StationTable, layout: WeatherLayout) -> list[StationTable]:
    """A table for each station in a file, with the station's name."""
    source = table.body.source
    station_ids = table.codes(next(iter(table.matching(layout.station)), "station"))
    has_several = len(station_ids.categories) > 1
    if has_several and "" in station_ids.categories:
        row = table.body.cells.index[station_ids == ""][0]
        raise InputError.at(table.body.place(row), "It names no station.", "Fill it in, or delete the row.")
    stations_meant = {stations.pjm_airport(station_id) or station_id for station_id in station_ids.categories}
    if source.label and len(stations_meant) > 1:
        cause = f"It holds several stations ({listing(sorted(stations_meant))}), so not all are {source.label}."
        raise InputError.at(table.subject, cause, f"Give the file without {source.label}=, or split it by station.")

    tables = []
    for code, station_id in enumerate(station_ids.categories):
        name = _station_name(table, layout, station_id, is_alone=len(stations_meant) == 1)
        station_table = replace(
            table,
            body=table.body.rows(station_ids.codes == code),
            station_id=station_id,
            station=name,
            subject=f"{table.subject}, station {name}" if has_several else table.subject,
            blanked=Counter(),
            edited=Counter(),
        )
        _check_station_name(station_table)
        tables.append(station_table)
    return tables


def _station_name(table: StationTable, layout: WeatherLayout, station_id: str, *, is_alone: bool) -> str:
    source = table.body.source
    if source.label:
        return source.label
    if layout.names_its_station and station_id:
        return (station_id.isdigit() and stations.pjm_airport(station_id)) or station_id
    if is_alone and layout.files_are_numbered and station_id in source.stem:
        number = station_id or source.stem
        return stations.pjm_airport(number) or number
    if is_alone:
        return source.stem
    if layout.station == "location_id":  # Open-Meteo numbers its points from 0 in every file
        return f"{source.stem}-{station_id}"
    return stations.pjm_airport(station_id) or station_id


def _check_station_name(table: StationTable) -> None:
    """Point out one of PJM's stations that is going by another name, since no zone would then find it."""
    airport = stations.pjm_airport(table.station_id)
    if not airport or table.station.upper() in (airport, f"K{airport}"):
        return
    is_another_airport = stations.pjm_airport(table.station) not in (None, airport)
    message = f"Its station, {table.station_id}, is PJM's {airport}, but it is being read as {table.station}."
    cure = f"To read it as {airport}, give it as {airport}=FILE."
    table.tell("weather_station", message, cure, "warning" if is_another_airport else "note")


def _read_station(table: StationTable, layout: WeatherLayout) -> pd.DataFrame:
    time_heading = next(iter(table.matching(layout.time)), "time")
    time_texts = clocks.time_texts(table, time_heading)
    is_too_early = clocks.is_before_1950(time_texts)
    if is_too_early.any():
        message = f"Weather from before 1950 was left out: {count(int(is_too_early.sum()), 'row')}."
        table.tell("weather_too_early", message, "None needed.", "note")
        table.body = table.body.rows(~is_too_early)
        time_texts = time_texts[~is_too_early].remove_unused_categories()
    if not len(table):
        nothing = np.empty(0)
        weather = StationWeather("", nothing, nothing, nothing, nothing, nothing)
        return to_observations(nothing.astype(np.int64), weather, table.station, table.subject, table.reader)

    weather = layout.read(table)
    _tell_of_flags(table)
    written = clocks.written_times(table, time_texts, time_heading)
    if np.isnan(written.offset).any():
        clock = layout.clock(table, written.wall, weather.temp_f)
        instants = clocks.to_instants(table, written, clock.zone)
        zone_in_words = str(clock)
    else:
        instants = written.wall - written.offset.astype(np.int64)
        zone_in_words = "times carry their own offset"
    table.reader.understood.append((table.subject, f"{layout.name}; {zone_in_words}; {weather.units}"))
    return to_observations(instants, weather, table.station, table.subject, table.reader)


def _tell_of_flags(table: StationTable) -> None:
    def by_measure(counts: Counter[str]) -> str:
        return ", ".join(f"{measure} {number:,}" for measure, number in counts.most_common() if number)

    if table.blanked.total():
        message = f"Values that NOAA flagged as suspect or wrong were left blank ({by_measure(table.blanked)})."
        table.tell("weather_flagged", message, "None needed, unless those hours matter to the result.")
    if table.edited.total():
        message = f"Values that NOAA marked, but did not reject, were used ({by_measure(table.edited)})."
        table.tell("weather_edited", message, "None needed.", "note")


def _name_unused_columns(table: StationTable, layout: WeatherLayout) -> None:
    """A publisher's file may have hundreds, so any that someone has added are named first."""
    unused = [heading for heading in dict.fromkeys(table.headings) if heading and heading not in table.used_headings]
    if not unused:
        return
    publishers_own = re.compile(f"{layout.other_columns}|{_DESCRIBES_THE_REPORT}")
    unused.sort(key=lambda heading: bool(publishers_own.fullmatch(heading)))
    message = f"These columns were not used: {listing(map(table.as_written, unused), _MOST_COLUMNS_NAMED)}."
    table.tell("weather_unused", message, "None needed.", "note")
