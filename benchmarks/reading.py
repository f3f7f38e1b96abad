"""Shows that ten times the input costs each reader about ten times, in one process."""

import io
import time

import numpy as np
import pandas as pd

from loadrules.calculators.drop.inputs import Location
from loadrules.core.tree import parse_yaml
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table

DAYS = pd.date_range("2026-06-01", periods=40)


def loads(*shape):
    return np.random.default_rng(0).integers(0, 10**6, shape) / 1000


def long_frame(sites):
    ends = pd.date_range(DAYS[0], periods=24 * len(DAYS), freq="h").strftime("%Y-%m-%d %H:%M")
    index = pd.MultiIndex.from_product([range(sites), ends], names=["location_id", "interval_end"])
    return pd.DataFrame({"kwh": loads(len(index))}, index).reset_index()


def wide(sites):
    index = pd.MultiIndex.from_product([range(sites), DAYS], names=["account", "date"])
    return "Unit,kWh\n" + pd.DataFrame(loads(len(index), 24), index, range(1, 25)).to_csv()


def workbook(sites):
    long_frame(sites).to_excel(buffer := io.BytesIO(), index=False)
    return buffer.getvalue()


def green_button(readings):
    one = "<IntervalReading><timePeriod><start>{}</start></timePeriod><value>{}</value></IntervalReading>"
    body = "".join(one.format(1_700_000_100 + 900 * n, n % 997) for n in range(readings))
    return f"<feed><ReadingType><uom>72</uom></ReadingType><IntervalBlock>{body}</IntervalBlock></feed>"


def registrations(rows):
    header = "registration_id,location_id,zone,program,method,plc_kw,loss_factor,committed_kw\n"
    return header + "".join(f"R{n},L{n},PECO,emergency_full,fsl,{n}.5,1.07,{n % 500}\n" for n in range(rows))


def meter(source):
    return read_meter([source], ReadContext())


READERS = {
    "long CSV, 96,000 rows": (lambda n: long_frame(100 * n).to_csv(index=False), meter),
    "wide CSV, 4,000 rows": (lambda n: wide(100 * n), meter),
    "workbook, 9,600 rows": (lambda n: workbook(10 * n), meter),
    "Green Button, 10,000 readings": (lambda n: green_button(10_000 * n), meter),
    "registrations, 5,000 rows": (
        lambda n: registrations(5000 * n),
        lambda s: read_table([s], Location, ReadContext()),
    ),
    "YAML, 10,000 items": (lambda n: "- {year: 2030, mw: 5}\n" * 10_000 * n, lambda s: parse_yaml(s.data.decode(), "")),
}


def seconds(read, content):
    source, times = Source("file", content.encode() if isinstance(content, str) else content), []
    for _ in range(3):
        start = time.perf_counter()
        read(source)
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    for name, (make, read) in READERS.items():
        small, large = (seconds(read, make(scale)) for scale in (1, 10))
        print(f"{name}: ten times as much takes {large / small:.1f} x as long ({large:.2f} s)")
