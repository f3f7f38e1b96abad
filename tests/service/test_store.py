import os
import signal
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import httpx
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from loadrules.service.records import Record
from loadrules.service.store import Store
from loadrules.service.work import WorkerOutput
from tests.service.site import DROP, Caller, Site, add_users, serving, until
from tests.support import CASES, loadrules, refusal, write


def determined(site):
    case = site.river.post("/jobs/drop", official="yes", **DROP)
    site.staff.step(case, "decide", reason="The rate.", charge_rate=10)
    site.work()
    site.staff.step(case, "issue")
    site.work()
    return case


def test_the_migrations_make_the_tables_that_the_code_expects(stored_site):
    with stored_site.store.connected() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Record.metadata) == []


def test_two_staff_deciding_at_once_cannot_overwrite_each_other(stored_site):
    site = stored_site
    case = site.river.post("/jobs/drop", official="yes", **DROP)

    def decide(number):
        caller = (site.staff, site.colleague)[number % 2]
        return caller.post(f"/cases/{case['id']}/decide", status=range(500), version=1, reason=f"Reason {number}")

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(decide, range(6)))
    [winner] = [answer for answer in answers if "faults" not in answer]
    assert site.staff.case(case)["decisions"] == winner["decisions"]
    assert sum("Someone has changed the case" in str(answer) for answer in answers) == 5


def test_a_repeated_request_makes_no_second_case(stored_site):
    site = stored_site
    with ThreadPoolExecutor(4) as pool:
        ids = set(pool.map(lambda _: site.river.post("/jobs/drop", key="one", **DROP)["id"], range(4)))
    assert [case["id"] for case in site.river.get("/cases")] == list(ids)
    site.river.post("/jobs/drop", status=409, key="one", net_cone=1, **DROP)
    assert site.ridge.post("/jobs/drop", key="one", **DROP)["id"] not in ids


def test_a_worker_that_lost_its_lease_cannot_store_anything(stored_site):
    site = stored_site
    case = site.river.post("/jobs/drop", **DROP)
    id, attempt, _ = site.workers.claim()
    assert site.workers.claim() is None
    for _ in range(2):
        with site.store.connected() as connection:
            connection.execute(text("UPDATE runs SET leased_until = created_at"))
        site.workers.claim()
    site.workers.finish(id, attempt, WorkerOutput("done"))
    assert site.river.case(case)["runs"][0]["status"] == "running"
    with site.store.connected() as connection:
        connection.execute(text("UPDATE runs SET leased_until = created_at"))
    site.work()
    assert "stopped 3 times" in site.river.case(case)["runs"][0]["faults"][0]["cause"]


def test_what_is_issued_or_logged_never_changes_and_a_backup_restores_it(new_database):
    site = Site(new_database())
    case = determined(site)
    loadrules("backup", "all.zip", "--database", site.database)
    assert "exists already" in refusal("backup", "all.zip", "--database", site.database)
    assert "nothing is overwritten" in loadrules("restore", "all.zip", "--database", site.database, status=2).stderr
    with zipfile.ZipFile("all.zip") as whole, zipfile.ZipFile("damaged.zip", "w") as damaged:
        for name in whole.namelist():
            damaged.writestr(name, whole.read(name)[: -1 if name.startswith("blobs") else None])
    for database in (new_database(), "other.db"):
        assert "not a whole backup" in loadrules("restore", "damaged.zip", "--database", database, status=2).stderr
        loadrules("restore", "all.zip", "--database", database)
        again = Site(database)
        assert Caller(again.client, site.tokens["staff"]).case(case) == site.staff.case(case)
        assert again.river.file(case, "letter.pdf") == site.river.file(case, "letter.pdf")
        changes = ["DELETE FROM events", "UPDATE events SET who = ''", "DELETE FROM decisions", "DELETE FROM files"]
        for change in [
            *changes,
            "UPDATE determinations SET reason = 'x'",
            "UPDATE runs SET outcome = ''",
            "UPDATE blobs SET data = data",
        ]:
            with pytest.raises(DBAPIError, match="never changes"), again.store.session(writes=True) as session:
                session.execute(text(change))


def test_a_store_of_the_first_schema_opens_whole(new_database):
    loadrules("restore", CASES / "stored" / "service-1.zip", "--database", database := new_database())
    site = Site(database)
    [case] = site.river.get("/cases")
    assert (case["state"], site.staff.case(case)["decisions"][0]["reason"]) == ("determined", "The rate.")
    loadrules("verify", write("letter.pdf", site.river.file(case, "letter.pdf")))
    assert site.browser("staff")[0].get(f"/cases/{case['id']}").status_code == 200


def descendants(pid):
    children = [
        int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
    ]
    return children + [pid for child in children for pid in descendants(child)]


@pytest.mark.skipif(
    not Path(f"/proc/self/task/{os.getpid()}/children").exists(), reason="it finds the workers in /proc"
)
def test_killing_the_worker_and_the_server_in_mid_job_loses_nothing(new_database):
    database = new_database()
    token = add_users(Store(database).upgraded())["river"]

    def workers(server):
        """They are the processes that have lowered their priority."""
        with suppress(OSError):
            own = os.getpriority(os.PRIO_PROCESS, server.pid)
            return [pid for pid in descendants(server.pid) if os.getpriority(os.PRIO_PROCESS, pid) > own]
        return []

    with serving(database, "--workers=1") as (server, url, _):
        river = Caller(httpx.Client(base_url=url, timeout=60), token)
        cases = [river.post("/jobs/drop", official="yes", **DROP) for _ in range(3)]
        first = until(lambda: workers(server))[0]
        os.kill(first, signal.SIGKILL)
        until(lambda: set(workers(server)) - {first})
        cases.append(river.post("/jobs/drop", official="yes", **DROP))
    with serving(database) as (_, url, _):
        river = Caller(httpx.Client(base_url=url, timeout=60), token)
        until(lambda: all(case["runs"][0]["status"] == "done" for case in river.get("/cases")))
        assert len(river.get("/cases")) == 4
        assert len({river.file(case, "letter.pdf") for case in cases}) == 1
        assert all(
            river.file(case, f"inputs/{n}/{n}.csv") == path.read_bytes() for case in cases for n, path in DROP.items()
        )
