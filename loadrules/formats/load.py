"""Hourly MW by zone: the tidy form, Data Miner 2, EIA-930, Kaggle, Power Meter XML, or any meter layout."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd

from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import listing
from loadrules.core.frames import stack
from loadrules.core.values import normalize_word
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter.files import read_sheet
from loadrules.formats.power_meter import read_power_meter
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.xml import is_xml
from loadrules.grid.clock import SECONDS_PER_HOUR
from loadrules.grid.zones import RTO, ZONES, find_zone, read_area

_COLUMNS = {"zone": "str", "area": "str", "hour": "int64", "mw": "exact"}


class Layout(NamedTuple):
    name: str
    headings: list[str]
    """Patterns that each fit one of its headings."""
    columns: list[str]
    options: dict[str, Any] = {}


_PUBLISHED = (
    Layout("Data Miner 2", [r"datetime_beginning\w*", "load_area"], ["location=zone", "meter=load_area", "value=mw"]),
    Layout("EIA-930", ["date_time", "demand_mw"], [], {"stamp": "end", "meter_timezone": "UTC"}),
    Layout(
        "EIA-930",
        ["utc_time_at_end_of_hour"],
        ["end=utc_time_at_end_of_hour", "location=sub_region", "value=demand_mw"],
        {"meter_timezone": "UTC"},
    ),
    Layout("Kaggle", ["datetime", r"\w+_mw"], [], {"stamp": "end", "meter_timezone": "eastern"}),
)
_TIDY = Layout("hourly load", [], ["location=zone", "value=mw"])
_TITLE_ROWS = 30


def read_load(sources: Sequence[Source], reader: ReadContext, *, may_be_empty: bool = False) -> pd.DataFrame:
    """`zone`, `area`, `hour` and `mw`, as given: nothing is merged, summed or checked."""
    faults, frames = Faults(), list[pd.DataFrame]()
    for file in (file for source in sources for file in unpack(source)):
        with faults.gathering(file.name):
            if is_xml(file):
                frames.append(read_power_meter(file).assign(zone=_zone_of(file, file.stem)))
                reader.understood.append((file.name, "Power Meter XML; MW; a time with no offset is UTC"))
                continue
            sheets = read_sheets(file, reader)
            found = [frame for sheet in sheets for frame in _read(sheet, reader)]
            has_load = any(frame["mw"].notna().any() for frame in found)
            if not has_load and not (may_be_empty and all(len(sheet.cells) == 1 for sheet in sheets)):
                raise InputError.at(
                    file.name, "No hourly load was found in it.", "Head its columns zone, interval_end and mw."
                )
            frames += found
    faults.raise_any()
    rows = stack(frames, _COLUMNS)
    if others := sorted(set(rows["zone"].unique()) - {*ZONES, RTO}):
        cure = "If one is a total of the others, leave it out. Name a file's zone as ZONE=FILE."
        reader.tell(
            "unknown_zone",
            listing(others),
            "This is no PJM zone that we know, and is taken as a zone of its own.",
            cure,
        )
    return rows


def _zone_of(source: Source, name: str) -> str:
    """What the user said, or a zone in a name such as eia930_PJM-DOM_2021."""
    parts = [read_area(part) for part in re.split(r"[\W_]+", name) if part]
    return read_area(source.label or next((part for part in parts if find_zone(part)), RTO if RTO in parts else name))


def _recognize(sheet: Sheet) -> tuple[Layout, list[str], Sheet]:
    """The layout, its header's words, and the sheet from that header down."""
    for row in sheet.cells.index[:_TITLE_ROWS]:
        header = [normalize_word(cell) for cell in sheet.row(row)]
        for layout in _PUBLISHED:
            fits = all(any(re.fullmatch(pattern, name) for name in header) for pattern in layout.headings)
            if fits and (layout.columns or len([*filter(None, header)]) == len(layout.headings)):
                return layout, header, sheet.between(row - 1)
    return _TIDY, [], sheet


def _read(sheet: Sheet, reader: ReadContext) -> Iterator[pd.DataFrame]:
    layout, header, sheet = _recognize(sheet)
    if "balancing_authority" in header:
        sheet = sheet.rows(sheet.matches(header.index("balancing_authority"), "PJM|balancing.*"))
    said = reader.options.model_dump(include=set(MeterOptions.model_fields), exclude_none=True)
    options = layout.options | said | {"column": layout.columns + said.get("column", []), "interval": 60}
    own = ReadContext(MeterOptions.model_validate(options), reader.findings)
    unnamed = RTO if "balancing_authority" in header else sheet.source.stem
    if layout.name == "Kaggle":
        unnamed = next(name for name in header if name.endswith("_mw"))
    for part in read_sheet(sheet, own):
        frame = part.frame
        if (frame["seconds"] != SECONDS_PER_HOUR).any():
            raise InputError.at(part.name, "Its intervals are not hours.", "Give hourly load.")
        names = {
            n: _zone_of(sheet.source, unnamed) if n == sheet.source.stem else read_area(n)
            for n in frame["location"].unique()
        }
        mw = Exact.of(frame["value"]) * (part.unit.kilo / 1000)
        yield pd.DataFrame(
            {
                "zone": frame["location"].astype("str").map(names),
                "area": frame["meter"],
                "hour": frame["start"] // SECONDS_PER_HOUR,
                "mw": mw,
            }
        )
        reader.understood.append((part.name, f"{layout.name}; {part.unit.name}; {part.layout}"))
