"""The XML of Power Meter, the system in which EDCs report their hourly load to PJM: in and out."""

from datetime import UTC
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import pandas as pd

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.frames import table_of
from loadrules.core.values import Dialect
from loadrules.formats.output import texts
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.xml import parse_xml, text_of
from loadrules.grid import clock
from loadrules.grid.load_areas import WHOLE_ZONE

_NAMESPACE = "http://www.pjm.com/soa/schemas/external/pm/v1"
_IN_UTC = Dialect(timezone=UTC)


def read_power_meter(source: Source, reader: ReadContext) -> pd.DataFrame:
    """`area` (each meter account, if there are any), `start`, `seconds` and `mw`. A time with no offset is UTC."""
    root = parse_xml(source)
    series = [(WHOLE_ZONE, root.findall("loadValues/intervalValue"))]
    accounts = []
    for account in root.findall("meterAccount"):
        accounts.append(text_of(account, "meterAccountID"))
        series.append((accounts[-1], account.findall("meterValues/intervalValue")))

    faults = Faults()
    rows = []
    for area, intervals in series:
        for number, interval in enumerate(intervals, start=1):
            with faults.gathering(f"{source.name}, intervalValue {number}"):
                rows.append({"area": area, **_read_interval(interval)})
    faults.raise_any()
    if not rows:
        raise InputError.at(source.name, "It is XML with no Power Meter load values.", "Use HourlyLoadValues.")

    reader.understood.append((source.name, "Power Meter XML; MW; a time with no offset is UTC"))
    if accounts:
        message = f"It holds meter accounts, which may be ties or generators. Taken as load: {listing(accounts)}."
        reader.tell("meter_accounts", source.name, message, "For the zone's own load, use HourlyLoadValues.")
    if root.find("loadWithoutLossesOverrideValues") is not None:
        message = "The load without losses, in loadWithoutLossesOverrideValues, was not used."
        reader.tell("unused_series", source.name, message, "None needed.", "note")
    return table_of(rows, {"area": "str", "start": "int64", "seconds": "int64", "mw": "exact"})


def _read_interval(interval: Element) -> dict[str, Any]:
    start = times.moment(text_of(interval, "startDate"), _IN_UTC).timestamp()
    end = times.moment(text_of(interval, "endDate"), _IN_UTC).timestamp()
    if start % clock.SECONDS_PER_HOUR or end - start != clock.SECONDS_PER_HOUR:
        raise BadValueError("It is not one clock hour.", "Correct startDate and endDate.")
    return {"start": int(start), "seconds": clock.SECONDS_PER_HOUR, "mw": values.number(text_of(interval, "mw"))}


def write_power_meter(zone_id: int, load: pd.DataFrame) -> bytes:
    """`load` has `interval_end` and `mw`. Every time carries its offset, so clock-change days need nothing special."""
    root = Element("pm:HourlyLoadValues", {"xmlns:pm": _NAMESPACE})
    SubElement(root, "zoneID").text = str(zone_id)
    load_values = SubElement(root, "loadValues")
    hours = clock.hours_ending_at(load["interval_end"])
    for start, end, mw in zip(clock.starts(hours), clock.ends(hours), texts(load["mw"]), strict=True):
        interval = SubElement(load_values, "intervalValue")
        SubElement(interval, "startDate").text = start.isoformat()
        SubElement(interval, "endDate").text = end.isoformat()
        SubElement(interval, "mw").text = mw
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
