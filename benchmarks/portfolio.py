"""`drop` on made-up portfolios, beside pandas and beside itself. Usage: portfolio.py [FOLDER to keep the files in]."""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv, parquet
from timing import LOADRULES, measured

WORKED = Path(__file__).parents[1] / "tests" / "cases" / "load-drop"
ENDS = pd.date_range("2026-06-15 01:00", periods=45 * 24, freq="h", tz="America/New_York")
DAYS = ["2026-07-15", "2026-07-22", "2026-07-28"]


def make(folder, count, kinds):
    """A third each FSL, Same Day and baseline, five locations to a registration, with a value to the watt."""
    folder.mkdir(exist_ok=True)
    random, number = np.random.default_rng(0), np.arange(count)
    names, size = np.char.add("L", np.char.zfill(number.astype(str), 6)), random.integers(50, 2000, count)
    same = {"zone": "PECO", "program": "emergency_full", "loss_factor": 1.07}
    pd.DataFrame({"registration_id": [f"R{n // 5:05}" for n in number], "location_id": names} | same).assign(
        method=np.where(number % 3, "gld", "fsl"),
        comparison=np.array(["", "same_day", "cbl"])[number % 3],
        plc_kw=size * 1.2,
        committed_kw=size * 0.4,
    ).round(1).to_csv(folder / "registrations.csv", index=False)
    events = [
        {
            "event_id": d,
            "zone": "PECO",
            "reason": "emergency",
            "start": f"{d} 14:00",
            "end": f"{d} 18:00",
            "notified_at": f"{d} 12:00",
        }
        for d in DAYS
    ]
    pd.DataFrame(events).to_csv(folder / "events.csv", index=False)
    shape = np.where(ENDS.strftime("%F").isin(DAYS) & ENDS.hour.isin(range(15, 19)), 0.5, 1)
    times = {"csv": pa.array([end.isoformat() for end in ENDS]), "parquet": pa.array(ENDS)}
    for kind in kinds:
        schema = pa.schema({"location_id": pa.string(), "interval_end": times[kind].type, "kw": pa.float64()})
        path, plain = folder / f"meter.{kind}", csv.WriteOptions(quoting_style="none")
        with (
            csv.CSVWriter(path, schema, write_options=plain)
            if kind == "csv"
            else parquet.ParquetWriter(path, schema) as writer
        ):
            for own in np.array_split(number, max(count // 1000, 1)):
                kw = size[own, None] * shape * np.random.default_rng(own[0]).normal(1, 0.05, (len(own), len(ENDS)))
                columns = [
                    pa.array(names).take(own.repeat(len(ENDS))),
                    times[kind].take(np.tile(np.arange(len(ENDS)), len(own))),
                    kw.round(3).ravel(),
                ]
                writer.write_table(pa.table(columns, schema=schema))


def drop(folder, meter, out, *more):
    files = [f"--{name}={folder / name}.csv" for name in ("registrations", "events")]
    return [*LOADRULES, "drop", *files, f"--meter={folder / meter}", f"--out={out}", *more]


def main(folder):
    small, large, letters, out = (Path(folder, name) for name in ("10k", "100k", "letters", "out"))
    with ProcessPoolExecutor(1) as pool:  # a process's peak memory counts that of its parent
        for own, count, kinds in (
            (small, 10_000, ["csv", "parquet"]),
            (large, 100_000, ["parquet"]),
            (letters, 1000, ["csv"]),
        ):
            if not own.exists():
                pool.submit(make, own, count, kinds).result()

    script = f"import pandas as pd; pd.to_datetime(pd.read_csv({str(small / 'meter.csv')!r})['interval_end'])"
    turns = [
        (measured([sys.executable, "-c", script]), measured(drop(small, "meter.csv", out, "--no-pdf")))
        for _ in range(3)
    ]
    (theirs, _), (ours, gib) = map(min, zip(*turns, strict=True))
    print(
        f"10,000 locations from CSV: {ours:.1f} s, {ours / theirs:.2f} x pandas ({theirs:.1f} s), {gib:.2f} GiB",
        flush=True,
    )
    expected = (out / "hourly.csv").read_bytes()
    once, _ = measured(drop(small, "meter.parquet", out, "--no-pdf"), 3)
    assert (out / "hourly.csv").read_bytes() == expected
    tenfold, gib = measured(drop(large, "meter.parquet", out, "--no-pdf"))
    print(
        f"100,000 from Parquet: {tenfold:.0f} s, {tenfold / once:.1f} x 10,000 ({once:.1f} s), {gib:.2f} GiB",
        flush=True,
    )

    bare, _ = measured([sys.executable, "-c", "import pandas"], 10)
    worked, _ = measured(drop(WORKED, "meter.csv", out, "--no-pdf"), 10)
    print(f"the worked case: {worked:.2f} s, {worked / bare:.1f} x importing pandas ({bare:.2f} s)", flush=True)
    one, _ = measured(drop(WORKED, "meter.csv", out), 3)
    many, _ = measured(drop(letters, "meter.csv", out, "--letter-per-registration"))
    print(f"200 letters: {many:.0f} s, {many / one / 200:.2f} x 200 times one letter ({one:.1f} s)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1] if sys.argv[1:] else scratch)
