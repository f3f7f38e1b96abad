"""Reads files of zones' load, or of amounts that are added to it, into one frame of hours."""

from collections.abc import Sequence

import pandas as pd

from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.frames import stack
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.meter.sections import tell_of_doubtful_file_name
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.xml import is_xml
from loadrules.formats.zone_load.areas import settle_areas
from loadrules.formats.zone_load.intervals import INTERVAL_COLUMNS, to_hours
from loadrules.formats.zone_load.power_meter import read_power_meter
from loadrules.formats.zone_load.sheets import NotLoadError, read_load_sheet
from loadrules.formats.zone_load.zone_names import under_label, zone_of_file
from loadrules.grid.load_areas import MID_ATLANTIC, ZONE_OF_AREA
from loadrules.grid.zones import RTO, ZONES


def read_load(sources: Sequence[Source], reader: ReadContext) -> pd.DataFrame:
    """Hourly load: `zone`, `area`, `hour` (see `grid.clock`) and exact `mw`.

    `area` is `WHOLE_ZONE`, or names a part that is to be added to the zone's others. Gaps, repeats and spikes are left
    for the screening to find.
    """
    return _read_hours(sources, reader, is_load=True, may_be_empty=False)


def read_amounts(sources: Sequence[Source], reader: ReadContext, *, may_be_empty: bool = False) -> pd.DataFrame:
    """As `read_load`, for hourly MW that are not a zone's load, such as addbacks or solar generation.

    With `may_be_empty`, a file that is only a header is accepted.
    """
    return _read_hours(sources, reader, is_load=False, may_be_empty=may_be_empty)


def _read_hours(sources: Sequence[Source], reader: ReadContext, is_load: bool, may_be_empty: bool) -> pd.DataFrame:
    faults = Faults()
    frames = []
    for source in sources:
        for file in unpack(source):
            with faults.gathering(file.name):
                frames.append(_read_file(file, reader, is_load, may_be_empty))
    faults.raise_any()

    hours = to_hours(stack(frames, INTERVAL_COLUMNS), reader)
    hours = settle_areas(hours, reader, is_load=is_load)
    _tell_of_unknown_zones(set(hours["zone"].unique()), reader)
    return hours.drop(columns="is_final").reset_index(drop=True)


def _read_file(file: Source, reader: ReadContext, is_load: bool, may_be_empty: bool) -> pd.DataFrame:
    """One unpacked file's rows, with `INTERVAL_COLUMNS`."""
    if is_xml(file):
        return read_power_meter(file, reader).assign(zone=zone_of_file(file, reader), is_final=True)

    sheets = read_sheets(file, reader)
    frames = []
    unused_sheets = []
    not_load = Faults()
    for sheet in sheets:
        try:
            rows = read_load_sheet(sheet, reader, is_load=is_load)
        except NotLoadError as error:
            not_load += error.faults
            unused_sheets.append(sheet)
            continue
        frames.append(rows)
        if rows.empty:
            unused_sheets.append(sheet)

    rows = stack(frames, INTERVAL_COLUMNS)
    if rows["mw"].isna().all():
        not_load.raise_any()
        if may_be_empty and all(len(sheet.cells) == 1 for sheet in sheets):
            return rows
        raise InputError.at(file.name, "No hourly load was found in it.", "Head its columns zone, interval_end and mw.")
    for sheet in unused_sheets:
        reader.tell("unused_sheet", sheet.name, "It has no hourly load, and was not used.", "None needed.", "note")
    if is_load:
        tell_of_doubtful_file_name(file, reader)
    return under_label(rows, file, reader)


def _tell_of_unknown_zones(zones: set[str], reader: ReadContext) -> None:
    unknown = sorted(zones - {*ZONES, RTO})
    if MID_ATLANTIC in unknown:
        unknown.remove(MID_ATLANTIC)
        message = "This is the total of the Mid-Atlantic zones, and is taken as a zone of its own."
        cure = "Do not give those zones as well: a sum that stands in for the RTO would count them twice."
        reader.tell("unknown_zone", MID_ATLANTIC, message, cure)
    lone_areas = [name for name in unknown if name in ZONE_OF_AREA]
    for area in lone_areas:
        unknown.remove(area)
        message = f"This is only one load area of {ZONE_OF_AREA[area]}, and is taken as a zone of its own."
        reader.tell("unknown_zone", area, message, "To add up a zone's areas, name them in a column load_area.")
    if unknown:
        message = "This is no PJM zone that we know, and is taken as a zone of its own."
        cure = "If one is a total of the others, leave it out. Name a file's zone as ZONE=FILE."
        reader.tell("unknown_zone", listing(unknown), message, cure)
