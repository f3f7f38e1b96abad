"""Green Button (NAESB ESPI) XML."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.values import Dialect
from loadrules.formats.meter import intervals
from loadrules.formats.meter.readings import Readings, numbers, same, unit_of
from loadrules.formats.meter.stamps import stamps
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.xml import is_xml, parse_xml, text_of

_UNITS = {"72": "wh", "38": "w"}
_REVERSE, _NET = "19", "4"
_REGISTERS = ("1", "2", "3", "9")
"""Values of accumulationBehaviour that are running totals, not use in the interval."""


class Series(NamedTuple):
    """The blocks of one MeterReading."""

    point: str
    kind: Element | None
    """Its ReadingType."""
    blocks: list[Element]


def recognizes(source: Source) -> bool:
    return is_xml(source)


def read(source: Source, reader: ReadContext, holds: str) -> Iterator[Readings]:
    root = parse_xml(source)
    if root.find(".//IntervalReading") is None:
        cause = "It is XML with no Green Button or DR Hub readings."
        raise InputError.at(source.name, cause, "Use the interval download.")
    everything = _series(root, source.name)
    wanted = [series for series in everything if _is_load(series)]
    if not wanted:
        cause = "It holds no electric interval load: its readings are of gas, water, cost or running totals."
        raise InputError.at(source.name, cause, "Download the electric meter's interval usage.")
    if len(wanted) < len(everything):
        reader.tell("other_rows", source.name, "Readings that are not electric load were left out.", "None needed.")
    points = list(dict.fromkeys(series.point for series in wanted))
    netted = {series.point for series in wanted if text_of(series.kind, "flowDirection") == _NET}
    for series in wanted:
        if series.point not in netted or text_of(series.kind, "flowDirection") == _NET:
            point = series.point if len(points) > 1 else ""
            yield _read(source, series, source.label or point or source.stem, point * bool(source.label), reader)


def _links(entry: Element, relation: str) -> list[str]:
    return [link.get("href", "").rstrip("/") for link in entry.findall("link") if link.get("rel") == relation]


def _series(root: Element, name: str) -> list[Series]:
    entries = list(root.iter("entry")) or [root]
    kinds = {(_links(e, "self") or [""])[0]: kind for e in entries if (kind := e.find(".//ReadingType")) is not None}
    kind_of = {
        (_links(entry, "self") or [""])[0]: kinds[link]
        for entry in entries
        for link in _links(entry, "related")
        if link in kinds and entry.find(".//MeterReading") is not None
    }
    found: dict[str, Series] = {}
    for entry in entries:
        if blocks := list(entry.iter("IntervalBlock")):
            reading = ([*_links(entry, "up"), *_links(entry, "self"), ""])[0].partition("/IntervalBlock")[0]
            if reading not in kind_of and len(kinds) > 1:
                raise InputError.at(
                    name, "Its links do not say which unit each block is in.", "Download one meter at a time."
                )
            kind = kind_of.get(reading, next(iter(kinds.values()), None))
            point = reading.partition("/MeterReading")[0].rpartition("/")[2]
            found.setdefault(reading, Series(point, kind, [])).blocks.extend(blocks)
    return list(found.values())


def _is_load(series: Series) -> bool:
    unit, behaviour = text_of(series.kind, "uom"), text_of(series.kind, "accumulationBehaviour")
    electric = text_of(series.kind, "commodity") in ("", "0", "1", "2")
    has_readings = any(block.find("IntervalReading") is not None for block in series.blocks)
    return has_readings and electric and unit in ("", *_UNITS) and behaviour not in _REGISTERS


def _read(source: Source, series: Series, location: str, meter: str, reader: ReadContext) -> Readings:
    readings = [reading for block in series.blocks for reading in block.iter("IntervalReading")]

    def place(position: int) -> str:
        return f"{source.name}, reading {position + 1}"

    def column(path: str, otherwise: str = "") -> pd.Categorical:
        return pd.Categorical(pd.array([text_of(reading, path) or otherwise for reading in readings], dtype="str"))

    start = stamps(column("timePeriod/start"), Dialect(), place).plain
    stated = numbers(column("timePeriod/duration", text_of(series.kind, "intervalLength")), Dialect(), place)
    seconds = stated.scaled(0).astype(np.int64)
    if stated.missing.any():
        seconds = intervals.lengths(start, np.zeros(len(start), dtype=np.int64), False, place, reader)
    intervals.check(start, seconds, place)
    power = text_of(series.kind, "powerOfTenMultiplier") or "0"
    if power not in map(str, range(-12, 13)):
        raise InputError.at(source.name, f"Its powerOfTenMultiplier is {power[:20]}.", "Download it again.")
    value = numbers(column("value"), Dialect(), place) * Fraction(10) ** int(power)
    if text_of(series.kind, "flowDirection") == _REVERSE:
        value, meter = -abs(value), f"{meter} received".strip()
    header_unit = next((text_of(block, "interval/unitOfMeasure").lower() for block in series.blocks), "")
    named = _UNITS.get(text_of(series.kind, "uom"), header_unit if header_unit in ("kwh", "wh", "kw") else None)
    rows = len(start)
    frame = {"location": same(location, rows), "meter": same(meter, rows), "start": start, "seconds": seconds}
    layout = "Green Button XML" + (f", values times 10^{power}" if power != "0" else "") + "; times mark the start; UTC"
    table = pd.DataFrame(frame | {"value": value, "row": np.arange(1, rows + 1)})
    return Readings(source.name, table, unit_of(named, source.name, reader), layout)
