"""Our own table of weather: `[station], time`, and a column for each measure with its unit in the heading."""

import re
from dataclasses import replace
from datetime import tzinfo
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pydantic import create_model

from loadrules.core import times
from loadrules.core.errors import BadValueError, Fault, Faults
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.core.models import Model, Number, Percent
from loadrules.core.values import normalize_word
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table
from loadrules.formats.weather import stations, units
from loadrules.formats.weather.layouts import LAYOUTS, first_rows
from loadrules.formats.weather.observation import MEASURES, Observation
from loadrules.formats.weather.units import WeatherUnit

_MEASURE_WORDS = {
    "temp_f": "(air_?|dry_?bulb_?)?temp(erature)?|dry_?bulb",
    "dew_point_f": "dew(_?point)?(_?temp(erature)?)?",
    "rh_pct": "rh|(relative_?)?humidity",
    "wind_mph": "wind(_?speed)?",
    "cloud_frac": "(cloud|sky)(_?cover)?",
}
"""How a heading may start. Its unit comes next."""
_DECIMALS = 3
_MOST_FAULTS = 10
_SUMMER_MONTHS = [6, 7, 8]
_HOTTEST_IN_CELSIUS = 45
"""No summer day in PJM stays this cold in °F, and none gets this hot in °C."""


class OtherUnit(NamedTuple):
    """A column that gives a measure under another heading than ours."""

    measure: str
    heading: str
    """As `normalize_word` writes it."""
    unit: WeatherUnit


def read_tidy(file: Source, first_sheets: list[Sheet], reader: ReadContext) -> pd.DataFrame:
    """The columns of `Observation`, and `place`. `first_sheets` need hold only the first rows of the file."""
    headings, sample_rows = _header_and_sample(first_sheets)
    other_units = _other_units(headings)
    _require_temperature(file, headings, other_units)
    model = _model_with(tuple(other_units))

    default_station = file.label or file.stem
    first_station = next((row.get("station") for row in sample_rows), None) or default_station
    first_zone = _zone_of(first_station, file, reader)
    table = read_table([file], model, _in_zone(reader, first_zone), "weather")
    table["station"] = table["station"].fillna(default_station)

    has_clock_times = any(_lacks_offset(row.get("time", "")) for row in sample_rows)
    tables_by_zone = {first_zone: table}
    for station in table["station"].unique():
        zone = _zone_of(station, file, reader)
        if zone not in tables_by_zone:
            quiet_reader = replace(reader, findings=[], understood=[])  # the first reading has told everything
            tables_by_zone[zone] = read_table([file], model, _in_zone(quiet_reader, zone), "weather")
        if zone != first_zone:
            table["time"] = table["time"].mask(table["station"] == station, tables_by_zone[zone]["time"])
        if has_clock_times:
            _check_zone(station, zone, file, reader)

    if other_units:
        table = _in_our_units(table, other_units)
        conversions = listing(f"{column.heading} in {column.unit.name}" for column in other_units)
        reader.understood.append((file.name, f"tidy weather; {conversions}"))
    _check_units(table, file, reader)
    _check_for_forecasts(file, first_sheets, reader)
    return table


def _header_and_sample(sheets: list[Sheet]) -> tuple[list[str], list[dict[str, str]]]:
    """The headings of the row that looks most like the header, and the first rows under it, by heading."""
    named_sheets = [sheet for sheet in sheets if normalize_word(sheet.title) == "weather"]
    measure_heading = re.compile("|".join(["station$", "time$", *_MEASURE_WORDS.values()]))
    candidates = []
    for sheet in named_sheets or sheets:
        rows = list(first_rows(sheet).values())
        for position, cells in enumerate(rows):
            headings = [normalize_word(cell) for cell in cells]
            score = ("time" in headings, sum(1 for heading in headings if measure_heading.match(heading)))
            candidates.append((score, headings, rows[position + 1 :]))
    _, headings, rows_below = max(candidates, key=lambda candidate: candidate[0])
    return headings, [dict(zip(headings, row, strict=True)) for row in rows_below]


def _other_units(headings: list[str]) -> list[OtherUnit]:
    """A column for each measure that the file gives, but not under our own heading."""
    squeezed = {heading.replace("_", "") for heading in headings}
    columns = []
    for measure, words in _MEASURE_WORDS.items():
        our_heading = "rh_pct" if measure == "dew_point_f" else measure  # the dew point only stands in for humidity
        if our_heading.replace("_", "") in squeezed:
            continue
        for heading in headings:
            start = re.match(f"({words})(_(2|10)_?m(?=_))?", heading)  # with or without the height it was measured at
            if not start:
                continue
            ending = heading[start.end() :]
            unit = units.unit_named(measure, ending)
            if unit and re.fullmatch("[a-z_]*", ending):
                columns.append(OtherUnit(measure, heading, unit))
                break
    return columns


def _require_temperature(file: Source, headings: list[str], other_units: list[OtherUnit]) -> None:
    has_ours = any(heading.replace("_", "") == "tempf" for heading in headings)
    if has_ours or any(column.measure == "temp_f" for column in other_units):
        return
    faults = Faults()
    if "time" not in headings:
        faults.append(Fault(file.name, "There is no column time.", "Add it to the header row."))
    without_unit = [heading for heading in headings if re.fullmatch(_MEASURE_WORDS["temp_f"], heading)]
    if without_unit:
        cause = f"The column {without_unit[0]} does not say whether it is in °F or °C."
        faults.append(Fault(file.name, cause, "Head it temp_f or temp_c."))
    else:
        publishers = ", ".join(["NOAA ISD-Lite", *(layout.name for layout in LAYOUTS)])
        fix = f"Give them in a column headed temp_f or temp_c, or give an hourly download from: {publishers}."
        faults.append(Fault(file.name, "It has no temperatures under a heading that is known.", fix))
    faults.raise_any()


@cache
def _model_with(other_units: tuple[OtherUnit, ...]) -> type[Model]:
    """`Observation`, with a field for each column that is in another unit."""
    if not other_units:
        return Observation
    fields: dict[str, Any] = {}
    for column in other_units:
        is_percent = column.unit in (units.HUMIDITY_PERCENT, units.SKY_PERCENT)
        fields[column.heading] = ((Percent if is_percent else Number) | None, None)
    return create_model("ObservationInOtherUnits", __base__=Observation, **fields)


def _in_our_units(table: pd.DataFrame, other_units: list[OtherUnit]) -> pd.DataFrame:
    converted = {}
    faults = Faults()
    for measure, heading, unit in other_units:
        converted[measure] = unit.convert(_floats(table[heading]))
        lowest, highest = units.RANGES[measure]
        is_impossible = (converted[measure] < lowest) | (converted[measure] > highest)
        for place in table["place"][is_impossible].head(_MOST_FAULTS):
            fix = "Correct it, or the unit in its heading. Leave a missing value blank."
            faults.append(Fault(f"{place}, column {heading}", f"It is out of range for {unit.name}.", fix))
    faults.raise_any()

    if "dew_point_f" in converted:
        temp_f = converted.get("temp_f", _floats(table["temp_f"]))
        derived_pct = units.humidity_from_dew_point(temp_f, converted.pop("dew_point_f"))
        stated_pct = converted.get("rh_pct", derived_pct)
        converted["rh_pct"] = np.where(np.isnan(stated_pct), derived_pct, stated_pct)
    columns = {measure: Exact.from_floats(numbers, _DECIMALS) for measure, numbers in converted.items()}
    return table.assign(**columns)[["station", "time", *MEASURES, "place"]]


def _floats(column: "pd.Series[Any]") -> Floats:
    return Exact.of(column).floats()


def _zone_of(station: str, file: Source, reader: ReadContext) -> tzinfo:
    return reader.timezone_named_for(file, station) or reader.timezone


def _in_zone(reader: ReadContext, zone: tzinfo) -> ReadContext:
    """A reader that shares this one's findings, but takes times with no offset to be in `zone`."""
    return replace(reader, options=reader.options.model_copy(update={"timezone": str(zone)}))


def _lacks_offset(text: str) -> bool:
    try:
        return times.stamp(text).offset is None
    except BadValueError:
        return False


def _check_zone(station: str, zone: tzinfo, file: Source, reader: ReadContext) -> None:
    """Warn if the run's time zone is being applied to a station that lies in the other of PJM's two."""
    airport = stations.pjm_airport(station)
    if not airport or reader.timezone_named_for(file, station):
        return
    is_central = stations.standard_time_of_airport(airport) == stations.CENTRAL_STANDARD
    wrong_zone = "America/New_York" if is_central else "America/Chicago"
    if str(zone) == wrong_zone and not (is_central and reader.options.timezone):
        local_zone = "central" if is_central else "eastern"
        message = f"{station} is on {local_zone.title()} time, but its times carry no offset and were read in {zone}."
        cure = f"If they are the station's own, say --timezone-of {station}={local_zone}."
        reader.tell("weather_zone", file.name, message, cure)


def _check_units(table: pd.DataFrame, file: Source, reader: ReadContext) -> None:
    """Warn of values that cannot well be in the unit that their heading names."""
    temp_f = _floats(table["temp_f"])
    is_summer = table["time"].dt.month.isin(_SUMMER_MONTHS).to_numpy() & ~np.isnan(temp_f)
    rh_pct = _floats(table["rh_pct"])
    station_numbers, names = pd.factorize(table["station"])
    for number, station in enumerate(names):
        is_station = station_numbers == number
        summer_f = temp_f[is_station & is_summer]
        if summer_f.size and summer_f.max() <= _HOTTEST_IN_CELSIUS:
            message = f"No summer temperature at {station} is above {summer_f.max():g} °F, so they look like Celsius."
            reader.tell("weather_units", file.name, message, "If they are, head the column temp_c.")
        humidities = rh_pct[is_station & ~np.isnan(rh_pct)]
        if humidities.size and humidities.max() <= 1:
            message = f"No humidity at {station} is above 1%, so they look like fractions."
            reader.tell("weather_units", file.name, message, "If they are, head the column rh_frac.")


def _check_for_forecasts(file: Source, first_sheets: list[Sheet], reader: ReadContext) -> None:
    """Warn if a title, a heading or a cell speaks of forecasts, because every row is used alike."""
    in_sheets = any(
        sheet.matches(number, ".*(forecast|fcst).*").any()
        for sheet in first_sheets
        for number in range(sheet.cells.shape[1])
    )
    # Forecasts usually come last, beyond the first rows. The first letter is left off to find either case of it.
    if in_sheets or b"orecast" in file.data or b"ORECAST" in file.data:
        message = "It mentions forecasts, and every row was used as an observation."
        reader.tell("weather_forecast", file.name, message, "Delete any rows that should not count as observed.")
