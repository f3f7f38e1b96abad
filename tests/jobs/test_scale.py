"""A portfolio that is cut up or spread over a cluster gives the tables of one that is read in one piece."""

import os
import signal
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.drop.needed_hours import needed_hours
from loadrules.core import parallel
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from tests.calculators.drop.portfolio import command, gld, portfolio, rulebook
from tests.forecast import world
from tests.formats.meter_samples import treat_files_as_large
from tests.support import Output, refusal

LOCATION_IDS = [f"L{number}" for number in range(6)]
MEASUREMENTS = [{}, gld("same_day"), gld("cbl")]
DAYS_OF_DATA = 20


def readings(first_day="2026-06-28"):
    """A long table of random hourly kW, by location and then by time."""
    ends = pd.date_range(f"{first_day} 01:00", periods=DAYS_OF_DATA * 24, freq="h", tz="America/New_York")
    location_ids = np.repeat(LOCATION_IDS, len(ends))
    kw = np.random.default_rng(0).integers(500_000, 900_000, len(location_ids)) / 1000
    return pd.DataFrame({"location_id": location_ids, "interval_end": np.tile(ends, len(LOCATION_IDS)), "kw": kw})


def inputs(day="2026-07-15"):
    """Two locations to a registration, measured in each of the ways by turns, and one event."""
    locations = []
    for number, location_id in enumerate(LOCATION_IDS):
        location = {"registration_id": f"R{number // 2}", "location_id": location_id, "wpl_kw": 2000, "zwwaf": 1}
        locations.append(location | MEASUREMENTS[number % len(MEASUREMENTS)])
    event = {"start": f"{day} 14:00", "end": f"{day} 17:00", "notified_at": f"{day} 12:00"}
    return {"locations": locations, "events": [event], "meter": None}


def drop_command(day="2026-07-15"):
    return [*command(**inputs(day)), "--meter", "meters"]


def as_text(times):
    """pandas is slow to write a time with a zone, so each distinct one is written just once."""
    return times.astype("category").cat.rename_categories(str)


def save(*tables, file_type="csv"):
    Path("meters").mkdir()
    for number, table in enumerate(tables):
        path = f"meters/{number}.{file_type}"
        if file_type == "parquet":
            table.to_parquet(path, index=False)
        else:
            times = table.select_dtypes("datetimetz")
            table.assign(**{name: as_text(times[name]) for name in times}).to_csv(path, index=False)


def csv_files(output):
    return {path.name: path.read_bytes() for path in output.folder.glob("*.csv")}


def as_quarter_hours(rows):
    quarters = []
    for minutes_early in (45, 30, 15, 0):
        ends = rows["interval_end"] - pd.Timedelta(minutes=minutes_early)
        quarters.append(rows.assign(interval_end=ends, kw=rows["kw"] + minutes_early))
    return pd.concat(quarters).round({"kw": 3}).sort_values(["location_id", "interval_end"])


LAYOUTS = {
    "by location": lambda rows: [rows],
    "by time": lambda rows: [rows.sort_values("interval_end")],
    "with gaps": lambda rows: [rows.sample(frac=0.98, random_state=0).sort_index()],
    "files that overlap": lambda rows: [rows[:1500], rows[1200:]],
    "quarter hours": lambda rows: [as_quarter_hours(rows)],
    "blanks": lambda rows: [rows.assign(kw=rows["kw"].where(rows.index % 37 > 0))],
    "long decimals": lambda rows: [rows.assign(kw=rows["kw"] / 7)],
    "starts": lambda rows: [rows.rename(columns={"interval_end": "interval_start"})],
}
"""Each turns the readings into the tables of one or more files."""


@pytest.mark.parametrize(("layout", "file_type"), [*((name, "csv") for name in LAYOUTS), ("by time", "parquet")])
def test_every_needed_reading_is_kept(monkeypatch, layout, file_type):
    save(*LAYOUTS[layout](readings()), file_type=file_type)
    sources = [Source(path.name, path.read_bytes()) for path in sorted(Path("meters").iterdir())]
    tables = portfolio(**inputs())
    needed = needed_hours(rulebook(), tables.registrations, tables.events, tables.winter_peaks)
    read_whole = read_meter(sources, ReadContext(MeterOptions()))

    treat_files_as_large(monkeypatch)
    in_pieces = read_meter(sources, ReadContext(MeterOptions()), needed=needed)
    assert 0 < len(in_pieces.values) < len(read_whole.values)
    assert in_pieces.frame().to_csv() == needed.select_from(read_whole).frame().to_csv()


def test_cutting_up_local_times_across_a_clock_change_changes_no_figure(monkeypatch):
    rows = readings("2026-10-18")
    local_starts = (rows["interval_end"] - pd.Timedelta(hours=1)).dt.tz_localize(None)
    save(rows.drop(columns="interval_end").assign(interval_start=local_starts))
    read_whole = Output(*drop_command("2026-11-03"), out="whole")
    treat_files_as_large(monkeypatch)
    in_pieces = Output(*drop_command("2026-11-03"))
    assert csv_files(in_pieces) == csv_files(read_whole)


def test_a_bad_cell_is_named_by_its_row_though_its_hour_is_not_needed(monkeypatch):
    position = 3 * DAYS_OF_DATA * 24 + 5  # 28 June, at a location that is measured against its firm level
    rows = readings().astype({"kw": object})
    rows.loc[position, "kw"] = "much"
    save(rows)
    treat_files_as_large(monkeypatch)
    assert f"row {position + 2}" in refusal(*drop_command())  # a file's rows count from 1, with the header


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    # Starting a cluster sets the number of BLAS threads in the environment, which later tests would inherit.
    with mock.patch.dict(os.environ), distributed.LocalCluster(**options, silence_logs=50) as local_cluster:
        yield local_cluster


def kill_a_worker_in_mid_run(cluster):
    """Have the first worker that is given a task of ours, other than the shared input, die with it.

    Returns the path of a file that exists once that has happened.
    """
    from distributed import Client, WorkerPlugin

    marker = Path("killed").resolve()

    class Killer(WorkerPlugin):
        def transition(self, key, start, finish, **_):
            if finish == "executing" and not key.startswith(parallel._share_with_workers.__name__.strip("_")):
                try:
                    marker.touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    with Client(cluster, set_as_default=False) as client:
        client.register_plugin(Killer())
    return marker


@pytest.mark.slow
@pytest.mark.parametrize("job", ["drop", "forecast"])
def test_a_cluster_gives_the_same_files_though_a_worker_is_killed(monkeypatch, cluster, job):
    if job == "drop":
        save(*(rows for _, rows in readings().groupby("location_id")), file_type="parquet")
        words = drop_command()
    else:
        words = ["forecast", "run", *world.two_zones(), "--start-year", 2019, "--years", 2]
    treat_files_as_large(monkeypatch)
    monkeypatch.setattr("loadrules.calculators.drop.comparison.loads._SITES_AT_ONCE", 1)
    on_cluster = [*words, "--scheduler", cluster.scheduler_address]

    expected = csv_files(Output(*words, out="alone"))
    assert csv_files(Output(*on_cluster, out="spread")) == expected
    marker = kill_a_worker_in_mid_run(cluster)
    assert csv_files(Output(*on_cluster)) == expected
    assert marker.exists()


@pytest.mark.slow
def test_letters_printed_in_other_processes_are_the_same(monkeypatch):
    words = [*command(), "--letter-per-registration", "--date", "2026-08-01"]
    Output(*words, out="here", pdf=True)
    monkeypatch.setattr("loadrules.outputs.files._LETTERS_PRINTED_IN_TURN", 1)
    Output(*words, pdf=True)
    assert Path("out/letters/R.pdf").read_bytes() == Path("here/letters/R.pdf").read_bytes()
