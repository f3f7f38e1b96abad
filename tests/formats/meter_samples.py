"""One made-up day of load, and the pieces from which tests write it in each utility's layout.

The first hour of the day has 4 kW, the second 8 kW, and so on, so an hour that lands in the wrong place is noticed.
"""

import io
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import openpyxl

from loadrules.formats.cells import delimited, parquet
from loadrules.formats.meter import file_sets, spool
from tests.support import EASTERN, hours, loadrules, write

PLAIN = "2026-07-15"
FALL = "2026-11-01"
"""A day of 25 hours."""
SPRING = "2026-03-08"
"""A day of 23 hours."""
EXCEL_DAY_ZERO = datetime(1899, 12, 30)


def treat_files_as_large(monkeypatch, chunk_bytes=3000, readings_at_once=1000):
    """Shrink every batch and buffer, so that a small file is cut up, sorted and set aside as a very large one is."""
    monkeypatch.setattr(delimited, "FIRST_CHUNK_BYTES", chunk_bytes)
    monkeypatch.setattr(delimited, "CHUNK_BYTES", chunk_bytes)
    monkeypatch.setattr(parquet, "CELLS_AT_ONCE", chunk_bytes // 10)
    monkeypatch.setattr(spool, "MEMORY_BYTES", chunk_bytes)
    monkeypatch.setattr(spool, "UNSORTED_BYTES", 3 * chunk_bytes)
    monkeypatch.setattr(spool, "PAGE_ROWS", max(readings_at_once // 7, 1))
    monkeypatch.setattr(spool, "READINGS_AT_ONCE", readings_at_once)
    monkeypatch.setattr(file_sets, "BYTES_FOR_A_WORKER", 1)


def later(time, minutes):
    """Adds in UTC, so that a change of the clocks is allowed for."""
    return (time.astimezone(UTC) + timedelta(minutes=minutes)).astimezone(EASTERN)


class Interval(NamedTuple):
    start: datetime
    end: datetime
    kwh: float
    minutes: int

    @property
    def kw(self):
        return self.kwh * 60 / self.minutes

    @property
    def clock_end(self):
        """The start plus the length on the clock's face, as (hour, minute), up to 24:00."""
        return divmod(self.start.hour * 60 + self.start.minute + self.minutes, 60)


def tidy(day=PLAIN, location="A", scale=1):
    """What every layout must be read as: (location, interval_end, kW) for each hour."""
    return [
        (location, later(start, 60).isoformat(timespec="minutes"), 4.0 * number * scale)
        for number, start in enumerate(hours(day), start=1)
    ]


def intervals(day=PLAIN, minutes=60):
    """The same load in intervals of so many minutes."""
    rows = []
    for number, hour_start in enumerate(hours(day), start=1):
        kwh = 4 * number * minutes / 60
        for offset in range(0, 60, minutes):
            rows.append(Interval(later(hour_start, offset), later(hour_start, offset + minutes), kwh, minutes))
    return rows


def local(day=PLAIN, minutes=60):
    """The same load as (start, kWh), with no offset in the time."""
    return [(f"{interval.start:%Y-%m-%d %H:%M}", interval.kwh) for interval in intervals(day, minutes)]


def lines(header, rows):
    """The text of a CSV file, with no quoting."""
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def long(header, cells_of, day=PLAIN, minutes=60):
    """A file with a row for each interval. `cells_of` takes an `Interval`."""
    return lines(header, map(cells_of, intervals(day, minutes)))


def wide(day, minutes, filler=""):
    """A day's kWh in one row: an ordinary day's columns by the clock, and then the repeated hour's."""
    cells = [filler] * (24 * 60 // minutes)
    repeated_hour = []
    for interval in intervals(day, minutes):
        if interval.start.fold:
            repeated_hour.append(interval.kwh)
        else:
            cells[(interval.start.hour * 60 + interval.start.minute) // minutes] = interval.kwh
    return cells + (repeated_hour or [""] * (60 // minutes))


def ends(minutes):
    """The headings 0015, 0030 and so on to 2400."""
    return [f"{minute // 60:02}{minute % 60:02}" for minute in range(minutes, 24 * 60 + 1, minutes)]


LONG = {
    "hour beginning": ("Hour Beginning,kWh", lambda i: (f"{i.start:%m/%d/%Y %I:%M %p}", i.kwh)),
    "ends on the clock": ("interval_end,kwh", lambda i: (f"{i.end:%Y-%m-%d %H:%M}", i.kwh)),
    "ends to 24:00": (
        "Date,Time,Usage (kWh)",
        lambda i: (f"{i.start:%b %d %Y}", "{}:{:02}".format(*i.clock_end), i.kwh),
    ),
    "midnight closes its date": (
        "RdgDate,EndTime,Kwh",
        lambda i: (f"{i.start:%m/%d/%y}", f"{i.clock_end[0] % 24}{i.clock_end[1]:02}", i.kwh),
    ),
    "BGE inclusive": (
        "ReadDate,EndTime,Kwh",
        lambda i: (f"{i.start:%m/%d/%Y}", i.start.hour * 100 + i.start.minute + i.minutes - 1, i.kwh),
    ),
    "start and inclusive end": (
        "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
        lambda i: (
            "Electric usage",
            i.start.date(),
            f"{i.start:%H:%M}",
            f"{later(i.end, -1):%H:%M}",
            i.kwh * 1000,
            "Wh",
            "$0.01",
        ),
    ),
    "start and end": (
        "Start,End,MWh",
        lambda i: (f"{i.start:%Y-%m-%d %H:%M}", f"{i.end:%Y-%m-%d %H:%M}", i.kwh / 1000),
    ),
    "kW is averaged": ("interval_start,kW", lambda i: (i.start.isoformat(), i.kw)),
    "MW in UTC": ("Interval Ending (UTC),Load MW", lambda i: (f"{i.end.astimezone(UTC):%Y-%m-%d %H:%M}", i.kw / 1000)),
    "EST and EDT by row": (
        "interval_start,Time Zone,kwh",
        lambda i: (f"{i.start:%Y-%m-%d %H:%M}", i.start.tzname(), i.kwh),
    ),
    "Unix milliseconds": ("interval_end,kwh", lambda i: (int(i.end.timestamp()) * 1000, i.kwh)),
    "Excel serial": (
        "interval_start,kwh",
        lambda i: ((i.start.replace(tzinfo=None) - EXCEL_DAY_ZERO) / timedelta(days=1), i.kwh),
    ),
    "import less export": ("interval_start,IMPORT (kWh),EXPORT (kWh)", lambda i: (i.start.isoformat(), i.kwh + 2, 2)),
    "energy beside demand": ("interval_start,Demand kW,kVARh,kWh", lambda i: (i.start.isoformat(), 999, 5, i.kwh)),
}
"""Layouts with a row for each interval: the header, and the cells for an `Interval`."""


def workbook(sheets):
    """An .xlsx file, from the rows of each sheet by its title."""
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def green_button(*series):
    """The fall day as Green Button XML. Each series is (the fields of its ReadingType, what to multiply kWh by)."""
    entries = []
    for number, (reading_type, scale) in enumerate(series):
        fields = "".join(f"<{name}>{value}</{name}>" for name, value in reading_type.items())
        readings = "".join(
            f"<IntervalReading><timePeriod><duration>900</duration><start>{interval.start.timestamp():.0f}</start>"
            f"</timePeriod><value>{interval.kwh * scale:.0f}</value></IntervalReading>"
            for interval in intervals(FALL, 15)
        )
        type_url = f"/ReadingType/{number}"
        meter_url = f"/UsagePoint/1/MeterReading/{number}"
        entries += [
            f'<link rel="self" href="{type_url}"/><content><ReadingType>{fields}</ReadingType></content>',
            f'<link rel="self" href="{meter_url}"/><link rel="related" href="{type_url}"/>'
            "<content><MeterReading/></content>",
            f'<link rel="self" href="{meter_url}/IntervalBlock/1"/>'
            f"<content><IntervalBlock>{readings}</IntervalBlock></content>",
        ]
    body = "".join(f"<entry>{entry}</entry>" for entry in entries)
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{body}</feed>'


def dr_hub(day):
    """The day as `meter dr-hub` writes it, to hub.xml, for DR Hub's location 77."""
    write("A.csv", lines("interval_start,kwh", local(day)))
    write("ids.csv", "location_id,dr_hub_location_id,dr_hub_registration_id,edc_account_number\nA,77,88,0012<&")
    loadrules("meter", "dr-hub", "A.csv", "--locations", "ids.csv", "--csp", "EX", "--out", "hub.xml")
    return Path("hub.xml").read_bytes()
