"""A portfolio that is sifted, cut up or spread over a cluster gives the tables of one that is read whole."""

import os
import signal
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest

from loadrules.core import parallel
from loadrules.formats.meter import portfolio, sifting
from tests.calculators.drop.portfolio import command
from tests.forecast import world
from tests.support import Output, refusal

NAMES = [f"L{number}" for number in range(9)]
METHODS = [{}, {"method": "gld", "comparison": "same_day"}, {"method": "gld", "comparison": "cbl"}]


def readings(first="2026-06-10"):
    ends = pd.date_range(f"{first} 01:00", periods=40 * 24, freq="h", tz="America/New_York")
    rows = pd.DataFrame({"location_id": np.repeat(NAMES, len(ends)), "interval_end": np.tile(ends, len(NAMES))})
    return rows.assign(kw=np.random.default_rng(0).integers(500_000, 900_000, len(rows)) / 1000)


def drop(day="2026-07-15"):
    locations = [
        {"registration_id": f"R{n // 2}", "location_id": name, "wpl_kw": 2000, "zwwaf": 1} | METHODS[n % 3]
        for n, name in enumerate(NAMES)
    ]
    event = {"start": f"{day} 14:00", "end": f"{day} 17:00", "notified_at": f"{day} 12:00"}
    return [*command(locations=locations, events=[event], meter=None), "--meter", "meters"]


def save(*parts, kind="csv"):
    Path("meters").mkdir()
    for number, part in enumerate(parts):
        getattr(part, f"to_{kind}")(f"meters/{number}.{kind}", index=False)


def as_if_large(monkeypatch):
    monkeypatch.setattr(portfolio, "LARGE_BYTES", 4)
    monkeypatch.setattr(portfolio, "_WORTH_SIFTING", 0)
    monkeypatch.setattr(sifting, "ROWS_AT_ONCE", 1000)


def tables(output):
    return {path.name: path.read_bytes() for path in output.folder.glob("*.csv")}


def quarters(rows):
    early = (
        rows.assign(interval_end=rows["interval_end"] - pd.Timedelta(minutes=m), kw=rows["kw"] + m)
        for m in (45, 30, 15, 0)
    )
    return pd.concat(early).round({"kw": 3}).sort_values(["location_id", "interval_end"])


LAYOUTS = {
    "by location": lambda rows: [rows],
    "by time": lambda rows: [rows.sort_values("interval_end")],
    "with gaps": lambda rows: [rows.sample(frac=0.98, random_state=0).sort_index()],
    "files that overlap": lambda rows: [rows[:5000], rows[4000:]],
    "quarter hours": lambda rows: [quarters(rows)],
    "blanks": lambda rows: [rows.assign(kw=rows["kw"].where(rows.index % 37 > 0))],
    "long decimals": lambda rows: [rows.assign(kw=rows["kw"] / 7)],
    "starts": lambda rows: [rows.rename(columns={"interval_end": "interval_start"})],
}


@pytest.mark.parametrize(("layout", "kind"), [*((name, "csv") for name in LAYOUTS), ("by time", "parquet")])
def test_sifting_changes_no_figure(monkeypatch, layout, kind):
    save(*LAYOUTS[layout](readings()), kind=kind)
    whole = Output(*drop(), out="whole")
    as_if_large(monkeypatch)
    sifted = Output(*drop())
    assert "only the hours needed" in " ".join(sifted.summary.split())
    assert {**tables(sifted), "findings.csv": 0} == {**tables(whole), "findings.csv": 0}


def test_local_times_across_a_clock_change(monkeypatch):
    rows = readings("2026-10-01")
    save(rows.assign(interval_start=(rows.pop("interval_end") - pd.Timedelta(hours=1)).dt.tz_localize(None)))
    whole = Output(*drop("2026-11-03"), out="whole")
    as_if_large(monkeypatch)
    assert tables(Output(*drop("2026-11-03"))) == tables(whole)


def test_a_bad_cell_in_a_needed_hour_is_named_by_its_row(monkeypatch):
    rows = readings().astype({"kw": object})
    rows.loc[35 * 24 + 14, "kw"] = "much"
    save(rows)
    as_if_large(monkeypatch)
    assert f"row {35 * 24 + 16}" in refusal(*drop())


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    # Starting a cluster sets the number of BLAS threads in the environment, which later tests would inherit.
    with mock.patch.dict(os.environ), distributed.LocalCluster(**options, silence_logs=50) as own:
        yield own


def kill_a_worker_in_mid_run(cluster):
    """The first worker to be given a task of ours, other than the shared input, dies with it. Returns the marker."""
    from distributed import Client, WorkerPlugin

    marker = Path("killed").resolve()

    class Killer(WorkerPlugin):
        def transition(self, key, start, finish, **_):
            if finish == "executing" and not key.startswith(parallel._first.__name__.strip("_")):
                try:
                    marker.touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    with Client(cluster, set_as_default=False) as client:
        client.register_plugin(Killer())
    return marker


@pytest.mark.parametrize("job", ["drop", "forecast"])
def test_a_cluster_gives_the_same_files_though_a_worker_is_killed(monkeypatch, cluster, job):
    save(*(rows for _, rows in readings().groupby("location_id")), kind="parquet")
    words = drop() if job == "drop" else ["forecast", "run", *world.two_zones(), "--start-year", 2019, "--years", 2]
    as_if_large(monkeypatch)
    alone = Output(*words, out="alone")
    assert tables(Output(*words, "--scheduler", cluster.scheduler_address, out="spread")) == tables(alone)
    marker = kill_a_worker_in_mid_run(cluster)
    assert tables(Output(*words, "--scheduler", cluster.scheduler_address)) == tables(alone)
    assert marker.exists()


def test_letters_printed_in_other_processes_are_the_same(monkeypatch):
    words = [*command(), "--letter-per-registration", "--date", "2026-08-01"]
    Output(*words, out="here", pdf=True)
    monkeypatch.setattr("loadrules.outputs.files._LETTERS_PRINTED_IN_TURN", 1)
    Output(*words, pdf=True)
    assert Path("out/letters/R.pdf").read_bytes() == Path("here/letters/R.pdf").read_bytes()
