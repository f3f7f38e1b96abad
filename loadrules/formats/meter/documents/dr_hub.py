"""PJM's DR Hub meter XML, in and out.

The schema does not say how a day's hours are numbered. We write them from 1, in order of time, so the day the clocks
go back runs to 25 and the day they go forward to 23.
"""

from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import decimals, listing
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter.blocks import Block
from loadrules.formats.meter.headings import Header
from loadrules.formats.meter.long import read_long
from loadrules.formats.meter.readings import Readings, unit_in
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.xml import parse_xml, root_tag, text_of
from loadrules.grid import clock

TYPES = {
    "load": ("HOURLY_LOAD", "FIVE_MINUTE_LOAD", "MINUTE_LOAD"),
    "generation": ("HOURLY_GEN", "GLD_GENERATION"),
    "comparison": ("MANUAL_CBL", "GLD_COMPARE_DAY", "GLD_PROFILE", "GLD_REGRESSION", "GLD_SAME_DAY", "GLD_SIMILAR_DAY"),
}
SUMMARY = ("locationId", "registrationId", "CSPShortName", "EDCAccountNumber")


def recognizes(source: Source) -> bool:
    return root_tag(source) in ("dailyDataList", "intervalDataList")


def read(source: Source, reader: ReadContext, holds: str) -> Iterator[Readings]:
    """The measurements of the types that `holds` (a key of `TYPES`) calls for, read as a long layout."""
    root = parse_xml(source)
    rows, others = [], set()
    for data in root:
        location = text_of(data, "summaryInfo/locationId") or text_of(data, "summaryInfo/EDCAccountNumber")
        for info in data.findall("measurementInfo"):
            if (kind := text_of(info, "type")) not in ("", *TYPES[holds]) or text_of(info, "latest") == "false":
                others.add(kind)
                continue
            if not unit_in(unit := text_of(info, "UOM") or "KW") == "kw":
                raise InputError.at(source.name, f"Its UOM is {unit[:20]}, and DR Hub has only KW.", "Export it again.")
            cells = [(text_of(h, "hour"), text_of(h, "value")) for h in info.findall("hourValueMeasurement")]
            if root.tag == "intervalDataList":
                cells = [(text_of(info, "timestamp"), text_of(info, "value"))]
            rows += [(location or source.stem, text_of(info, "readingDate")[:10], *cell) for cell in cells]
    if not rows:
        raise InputError.at(source.name, f"It has no measurement of type {listing(TYPES[holds])}.", "Export those.")
    if others:
        message = f"Measurements of another type, or superseded, were left out: {listing(sorted(others))}."
        reader.tell("other_rows", source.name, message, "None needed.", "note")
    hourly = root.tag == "dailyDataList"
    from_one = hourly and all(row[2] != "0" for row in rows)
    roles = {"location": 0, "end" if from_one else "time": 2} | ({"date": 1} if hourly else {})
    grid = pd.DataFrame(rows, index=range(1, len(rows) + 1), dtype="str").astype("category")
    header = Header(0, ["locationId", "readingDate", "hour" if hourly else "timestamp", "value"], roles, [3])
    options = reader.meter_options.model_copy(update={"interval": 60} if hourly else {})
    for part in read_long(Block(header, Sheet(source, "", grid), {}), "kw", ReadContext(options, reader.findings)):
        yield Readings(
            part.name, part.frame, part.unit, f"DR Hub XML; {part.layout.split('; ', 2)[2]}", part.assumed_zone
        )


def write_dr_hub(hourly: pd.DataFrame, summaries: Mapping[str, Mapping[str, str]], kind: str) -> bytes:
    """`hourly` has `key`, `hour` and `value` in kW. `summaries` gives each key's `SUMMARY` fields."""
    days = clock.days(hourly["hour"])
    rows = hourly.assign(
        day=days, number=hourly["hour"] - clock.hours_at(days) + 1, text=decimals(Exact.of(hourly["value"]), 3)
    )
    root = Element("drhub:dailyDataList", {"xmlns:drhub": "http://drhub.pjm.com/"})
    for key, own in rows.groupby("key"):
        data = SubElement(root, "dailyData")
        _children(SubElement(data, "summaryInfo"), {name: summaries[str(key)].get(name, "") for name in SUMMARY})
        for _, day in own.groupby("day"):
            info = SubElement(data, "measurementInfo")
            midnight = day["day"].iloc[0].tz_localize(clock.EASTERN).isoformat()
            _children(info, {"readingDate": midnight, "type": kind, "UOM": "KW"})
            for number, text in zip(day["number"], day["text"], strict=True):
                _children(SubElement(info, "hourValueMeasurement"), {"hour": str(number), "value": text})
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"


def _children(parent: Element, texts: Mapping[str, str]) -> None:
    for tag, text in texts.items():
        if text:
            SubElement(parent, tag).text = text
