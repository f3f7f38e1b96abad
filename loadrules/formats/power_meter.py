"""PJM's Power Meter XML, in and out."""

from datetime import UTC
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import pandas as pd

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, Faults, InputError
from loadrules.core.frames import table_of
from loadrules.core.values import Dialect
from loadrules.formats.output import texts
from loadrules.formats.source import Source
from loadrules.formats.xml import parse_xml, text_of
from loadrules.grid import clock

_IN_UTC = Dialect(timezone=UTC)


def read_power_meter(source: Source) -> pd.DataFrame:
    """`area` (each meter account, if there are any), `hour` and `mw`. A time with no offset is UTC."""
    root, rows, faults = parse_xml(source), [], Faults()
    lists = [("", root.find("loadValues"))] + [
        (text_of(a, "meterAccountID"), a.find("meterValues")) for a in root.findall("meterAccount")
    ]
    for account, found in lists:
        for number, interval in enumerate(() if found is None else found.findall("intervalValue"), 1):
            with faults.gathering(f"{source.name}, intervalValue {number}"):
                start, end = (
                    times.moment(text_of(interval, tag), _IN_UTC).timestamp() for tag in ("startDate", "endDate")
                )
                if start % clock.SECONDS_PER_HOUR or end - start != clock.SECONDS_PER_HOUR:
                    raise BadValueError("It is not one clock hour.", "Correct startDate and endDate.")
                rows.append(
                    {
                        "area": account,
                        "hour": int(start) // clock.SECONDS_PER_HOUR,
                        "mw": values.number(text_of(interval, "mw")),
                    }
                )
    faults.raise_any()
    if not rows:
        raise InputError.at(source.name, "It is XML with no Power Meter load values.", "Use HourlyLoadValues.")
    return table_of(rows, {"area": "str", "hour": "int64", "mw": "exact"})


def write_power_meter(zone_id: int, load: pd.DataFrame) -> bytes:
    """`load` has `interval_end` and `mw`. Every time carries its offset, so clock-change days need nothing special."""
    root = Element("pm:HourlyLoadValues", {"xmlns:pm": "http://www.pjm.com/soa/schemas/external/pm/v1"})
    SubElement(root, "zoneID").text = str(zone_id)
    parent, hours = SubElement(root, "loadValues"), clock.hours_ending_at(load["interval_end"])
    for start, end, mw in zip(clock.starts(hours), clock.ends(hours), texts(load["mw"]), strict=True):
        interval = SubElement(parent, "intervalValue")
        for tag, text in {"startDate": start.isoformat(), "endDate": end.isoformat(), "mw": mw}.items():
            SubElement(interval, tag).text = text
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
