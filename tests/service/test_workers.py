"""Leases, retries, and the processes that runs are done in."""

import os
import signal
from contextlib import suppress
from pathlib import Path

import httpx
import pytest
from sqlalchemy import text

from loadrules.service.store import Store
from loadrules.service.work import WorkerOutput
from tests.service.site import DROP, ApiClient, add_users, cause_of, serving, until


def expire_leases(site):
    with site.store.connection() as connection:
        connection.execute(text("UPDATE runs SET leased_until = created_at"))


def test_a_worker_that_lost_its_lease_cannot_store_anything(site_on_each_database):
    site = site_on_each_database
    case = site.river.post("/jobs/drop", **DROP)
    first_claim = site.workers.claim()
    assert site.workers.claim() is None
    for attempt in (2, 3):
        expire_leases(site)
        assert site.workers.claim().attempt == attempt

    site.workers.finish(first_claim, WorkerOutput("done"))
    assert site.river.latest_run(case)["status"] == "running"

    expire_leases(site)
    site.workers.do_next_run()
    assert "stopped 3 times" in cause_of(site.river.latest_run(case))


def test_a_run_whose_worker_died_goes_back_in_the_queue(site, monkeypatch):
    case = site.river.post("/jobs/drop", **DROP)
    monkeypatch.setattr(site.workers, "perform", lambda claimed: None)
    assert site.workers.do_next_run()
    assert site.river.latest_run(case)["status"] == "queued"


def test_a_cancelled_run_stays_cancelled_though_its_worker_finishes(site):
    case = site.river.post("/jobs/drop", **DROP)
    claimed = site.workers.claim()
    site.river.post(f"/cases/{case['id']}/cancel")
    site.workers.finish(claimed, WorkerOutput("done"))
    assert site.river.latest_run(case)["status"] == "cancelled"
    assert not site.workers.do_next_run()


@pytest.mark.slow
def test_a_process_is_stopped_by_cancelling_by_the_time_limit_or_with_the_server(site):
    case = site.river.post("/jobs/drop", **DROP)
    claimed = site.workers.claim()
    site.river.post(f"/cases/{case['id']}/cancel")
    assert site.workers.perform(claimed) is None
    assert site.river.latest_run(case)["status"] == "cancelled"

    site.workers.time_limit = 1e-9
    site.river.step(case, "resubmit", **DROP)
    site.work_in_processes()
    assert "longer than" in cause_of(site.river.latest_run(case))

    site.river.step(case, "resubmit", **DROP)
    site.workers.stopping.set()
    site.workers.do_next_run()
    assert site.workers.claim().attempt == 1  # the interrupted attempt did not count


def descendants(pid):
    pids = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        for child in map(int, listing.read_text().split()):
            pids += [child, *descendants(child)]
    return pids


def worker_pids(server):
    """The workers are the server's processes that have lowered their priority."""
    with suppress(OSError):  # one may end while we look
        servers_niceness = os.getpriority(os.PRIO_PROCESS, server.process.pid)
        candidates = descendants(server.process.pid)
        return [pid for pid in candidates if os.getpriority(os.PRIO_PROCESS, pid) > servers_niceness]
    return []


@pytest.mark.slow
@pytest.mark.skipif(not Path(f"/proc/self/task/{os.getpid()}/children").exists(), reason="it finds workers in /proc")
def test_killing_the_worker_and_the_server_in_mid_job_loses_nothing(new_database):
    database = new_database()
    token = add_users(Store(database).upgraded())["river"]

    with serving(database, "--workers=1") as server:
        river = ApiClient(httpx.Client(base_url=server.url, timeout=60), token)
        cases = [river.submit_drop() for _ in range(3)]
        first_worker = until(lambda: worker_pids(server))[0]
        os.kill(first_worker, signal.SIGKILL)
        until(lambda: set(worker_pids(server)) - {first_worker})
        cases.append(river.submit_drop())

    with serving(database) as server:
        river = ApiClient(httpx.Client(base_url=server.url, timeout=60), token)
        until(lambda: all(case["runs"][0]["status"] == "done" for case in river.get("/cases")))
        assert len(river.get("/cases")) == 4
        assert len({river.file(case, "letter.pdf") for case in cases}) == 1
        for case in cases:
            for name, path in DROP.items():
                assert river.file(case, f"inputs/{name}/{name}.csv") == path.read_bytes()
