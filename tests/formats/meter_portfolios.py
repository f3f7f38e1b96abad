"""Small made-up portfolios of meters, drawn at random: their readings, their hourly load, and their files."""

import io
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

import pyarrow as pa
from pyarrow import parquet

from loadrules.formats.source import Source
from tests.formats.meter_samples import FALL, PLAIN, SPRING, ends, lines
from tests.support import EASTERN, hours

CLOCKS_GO_BACK = int(datetime(2026, 11, 1, 6, tzinfo=UTC).timestamp())
"""The instant on the `FALL` day at which 02:00 becomes 01:00."""

TIME_CELLS = {
    "starts with offsets": lambda start, end: {"interval_start": start.isoformat()},
    "ends in UTC": lambda start, end: {"Interval End (UTC)": f"{end.astimezone(UTC):%Y-%m-%d %H:%M}"},
    "starts on the clock": lambda start, end: {"interval_start": f"{start:%Y-%m-%d %H:%M}"},
    "ends on the clock": lambda start, end: {"interval_end": f"{end:%Y-%m-%d %H:%M}"},
    "date, start and end on the clock": lambda start, end: {
        "Date": f"{start:%Y-%m-%d}",
        "Start Time": f"{start:%H:%M}",
        "End Time": f"{end:%H:%M}",
    },
}
"""For each long layout, the cells that say when an interval is."""
WIDE = "a row for each day"


class Reading(NamedTuple):
    location: str
    meter: str
    channel: str
    start: int
    """In seconds from 1970 UTC."""
    minutes: int
    kwh: float | None
    """A multiple of a quarter, which a float holds exactly. None is a blank cell."""
    quality: str

    @property
    def series(self):
        return self.location, self.meter, self.channel

    @property
    def is_metered(self):
        return self.kwh is not None and self.quality != "Forecast"

    @property
    def is_near_repeated_hour(self):
        return abs(self.start - CLOCKS_GO_BACK) <= 2 * 3600


class Row(NamedTuple):
    """A row of a file, and what a test needs in order to move it."""

    first: Reading
    """Its earliest reading. In a long layout that is the only one."""
    cells: dict


@dataclass(frozen=True)
class Portfolio:
    layout: str
    is_parquet: bool
    readings: list[Reading]
    """In order of location, meter, channel and time."""

    def rows(self):
        if self.layout != WIDE:
            return [Row(reading, _long_cells(reading, self.layout)) for reading in self.readings]
        readings_by_row = defaultdict(list)
        for reading in self.readings:
            readings_by_row[reading.series, _local(reading.start).date()].append(reading)
        return [Row(readings[0], _wide_cells(readings)) for readings in readings_by_row.values()]

    def file(self, rows, name="meter", headings=None):
        headings = headings or list(rows[0].cells)
        if self.is_parquet:
            buffer = io.BytesIO()
            columns = {heading: [row.cells[heading] for row in rows] for heading in headings}
            parquet.write_table(pa.table(columns), buffer)
            return Source(f"{name}.parquet", buffer.getvalue())
        cells = [["" if row.cells[heading] is None else row.cells[heading] for heading in headings] for row in rows]
        return Source(f"{name}.csv", lines(",".join(headings), cells).encode())

    def hourly_kw(self):
        """By location and hour number, added up one reading at a time. An hour needs every meter and channel whole."""
        metered = [reading for reading in self.readings if reading.is_metered]
        kwh = defaultdict(Fraction)
        minutes = defaultdict(int)
        first_starts = {}
        for reading in metered:
            sign = -1 if reading.channel == "Received" else 1
            kwh[reading.location, reading.start // 3600] += sign * Fraction(reading.kwh)
            minutes[reading.series, reading.start // 3600] += reading.minutes
            first_starts.setdefault(reading.series, reading.start)

        def is_covered(series, hour):
            # Until a received channel begins, nothing is taken to have been exported.
            is_received = series[2] == "Received"
            minutes_before = min(max(first_starts[series] // 60 - hour * 60, 0), 60) if is_received else 0
            return minutes[series, hour] + minutes_before == 60

        return {
            (location, hour): total
            for (location, hour), total in kwh.items()
            if all(is_covered(series, hour) for series in first_starts if series[0] == location)
        }

    def estimated_hours(self):
        """The keys of `hourly_kw` that rest on an estimated reading."""
        estimated = [reading for reading in self.readings if reading.is_metered and reading.quality == "Estimated"]
        return {(reading.location, reading.start // 3600) for reading in estimated} & self.hourly_kw().keys()

    def with_other_customers(self, names):
        """Each has a plain copy of the first meter's rows."""
        first_meter = [reading for reading in self.readings if reading.series == self.readings[0].series]
        others = [
            reading._replace(location=name, kwh=500.0, quality="Actual") for name in names for reading in first_meter
        ]
        return replace(self, readings=sorted([*self.readings, *others], key=lambda reading: reading.series))


def random_portfolio(rng, day=None, layout=None):
    """Two or three locations, each with one or two meters, over one or two days that end with `day`."""
    day = day or rng.choice([PLAIN, FALL, FALL, SPRING])
    layout = layout or rng.choice([*TIME_CELLS, WIDE, WIDE])
    # A meter that starts at midnight could be cut into a file that has nothing but 01:00, once or twice. With no
    # offset, that cannot say which hour is meant or which way its rows run, so such meters have the day before too.
    day_count = 2 if day == FALL and is_on_the_clock(layout) else rng.choice([1, 1, 2])
    first_day = date.fromisoformat(day) - timedelta(days=day_count - 1)
    hour_starts = [int(hour.timestamp()) for hour in hours(str(first_day), day_count)]
    minutes_of_columns = rng.choice([15, 60])

    readings = []
    for location in ["A", "B", "C"][: rng.randint(2, 3)]:
        is_off = rng.random() < 0.15
        for meter in ["M1", "M2"][: rng.randint(1, 2)]:
            minutes = minutes_of_columns if layout == WIDE else rng.choice([15, 60, 60])
            starts = [start + offset for start in hour_starts for offset in range(0, 3600, 60 * minutes)]
            for channel in ["Delivered", "Received"][: rng.choice([1, 1, 2])]:
                begins_late = channel == "Received" and rng.random() < 0.5
                series = [
                    Reading(location, meter, channel, start, minutes, rng.randrange(4000) / 4, "Actual")
                    for start in starts[len(starts) // 3 if begins_late else 0 :]
                ]
                if is_off:
                    readings += [reading._replace(kwh=0.0) for reading in series]
                else:
                    readings += _with_flaws(rng, series, layout)
    return Portfolio(layout, rng.random() < 0.3, readings)


def _with_flaws(rng, series, layout):
    """A few blanks, estimates, forecasts and missing rows."""
    for change in ({"kwh": None}, {"quality": "Estimated"}, {"quality": "Forecast"}):
        for position in rng.sample(range(len(series)), rng.randint(0, 2)):
            series[position] = series[position]._replace(**change)
    missing = set()
    for first in rng.sample(range(len(series)), rng.randint(0, 2)):
        missing.update(series[first : first + rng.randint(1, 5)])
    if is_on_the_clock(layout):
        # With no offset, a time that is given once cannot say which of the two autumn hours it is in.
        missing = {reading for reading in missing if not reading.is_near_repeated_hour}
    return [reading for reading in series if reading not in missing]


def is_on_the_clock(layout):
    """Whether only the order of the rows tells the two autumn hours apart."""
    return layout.endswith("on the clock")


def _local(seconds):
    return datetime.fromtimestamp(seconds, EASTERN)


def _naming_cells(reading):
    """The tariff is of no use, and so there is a finding about it."""
    return {"location_id": reading.location, "meter": reading.meter, "channel": reading.channel, "tariff": "GS"}


def _long_cells(reading, layout):
    times = TIME_CELLS[layout](_local(reading.start), _local(reading.start + 60 * reading.minutes))
    return _naming_cells(reading) | times | {"kwh": reading.kwh, "quality": reading.quality}


def _wide_cells(readings):
    """A column of values and one of codes for each interval by the clock, and then for each of the repeated hour."""
    first = readings[0]
    per_hour = 60 // first.minutes
    labels = ends(first.minutes)
    cells = _naming_cells(first) | {"date": f"{_local(first.start):%Y-%m-%d}", "uom": "kWh"}
    for label in [*labels, *(f"{label} DST" for label in labels[per_hour : 2 * per_hour])]:
        cells |= {label: None, f"{label} QTY": None}
    for reading in readings:
        start = _local(reading.start)
        label = labels[(start.hour * 60 + start.minute) // first.minutes] + (" DST" if start.fold else "")
        cells |= {label: reading.kwh, f"{label} QTY": reading.quality}
    return cells
