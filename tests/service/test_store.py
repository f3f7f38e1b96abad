"""The database: its schema, simultaneous requests, and backups. Each test runs on SQLite and on PostgreSQL."""

import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from loadrules.service.records import BaseRecord
from tests.service.site import DROP, ApiClient, Site
from tests.support import CASES, loadrules, refusal, write

FORBIDDEN_CHANGES = [
    "DELETE FROM events",
    "UPDATE events SET who = ''",
    "DELETE FROM decisions",
    "DELETE FROM files",
    "UPDATE determinations SET reason = 'x'",
    "UPDATE runs SET outcome = ''",
    "UPDATE blobs SET data = data",
]


@pytest.fixture
def site(site_on_each_database):
    return site_on_each_database


def test_the_migrations_make_the_tables_that_the_code_expects(site):
    with site.store.connection() as connection:
        assert compare_metadata(MigrationContext.configure(connection), BaseRecord.metadata) == []


def test_two_staff_deciding_at_once_cannot_overwrite_each_other(site):
    case = site.river.submit_drop()

    def decide(number):
        reviewer = site.colleague if number % 2 else site.staff
        return reviewer.post(f"/cases/{case['id']}/decide", status=range(500), version=1, reason=f"Reason {number}")

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(decide, range(6)))
    [winner] = [answer for answer in answers if "faults" not in answer]
    assert site.staff.case(case)["decisions"] == winner["decisions"]
    assert sum("Someone has changed the case" in str(answer) for answer in answers) == 5


def test_a_repeated_request_makes_no_second_case(site):
    def send(_):
        return site.river.post("/jobs/drop", key="one", **DROP)["id"]

    with ThreadPoolExecutor(4) as pool:
        [case_id] = set(pool.map(send, range(4)))
    assert [case["id"] for case in site.river.get("/cases")] == [case_id]
    site.river.post("/jobs/drop", status=409, key="one", net_cone=1, **DROP)
    assert site.ridge.post("/jobs/drop", key="one", **DROP)["id"] != case_id


def copy_with_damaged_files(backup, copy):
    with zipfile.ZipFile(backup) as original, zipfile.ZipFile(copy, "w") as damaged:
        for name in original.namelist():
            content = original.read(name)
            damaged.writestr(name, content[:-1] if name.startswith("blobs/") else content)


def test_what_is_issued_or_logged_never_changes_and_a_backup_restores_it(site, new_database):
    case = site.river.submit_drop()
    site.staff.step(case, "decide", reason="The rate.", charge_rate=10)
    site.pretend_to_work()
    site.staff.step(case, "issue")
    site.pretend_to_work()

    loadrules("backup", "all.zip", "--database", site.database)
    assert "exists already" in refusal("backup", "all.zip", "--database", site.database)
    assert "nothing is overwritten" in loadrules("restore", "all.zip", "--database", site.database, status=2).stderr
    copy_with_damaged_files("all.zip", "damaged.zip")

    for database in (new_database(), "sqlite.db"):
        assert "not a whole backup" in loadrules("restore", "damaged.zip", "--database", database, status=2).stderr
        loadrules("restore", "all.zip", "--database", database)
        restored = Site(database)
        with_the_old_token = ApiClient(restored.client, site.tokens["staff"])
        assert with_the_old_token.case(case) == site.staff.case(case)
        assert restored.river.file(case, "letter.pdf") == site.river.file(case, "letter.pdf")
        for statement in FORBIDDEN_CHANGES:
            with pytest.raises(DBAPIError, match="never changes"), restored.store.session(writes=True) as session:
                session.execute(text(statement))


def site_of_the_first_schema(database):
    loadrules("restore", CASES / "stored" / "service-1.zip", "--database", database)
    return Site(database)


def test_a_store_of_the_first_schema_opens_whole(new_database):
    site = site_of_the_first_schema(new_database())
    [case] = site.river.get("/cases")
    assert case["state"] == "determined"
    assert site.staff.case(case)["decisions"][0]["reason"] == "The rate."
    page = site.browser("staff").get(f"/cases/{case['id']}")
    assert page.status_code == 200
    assert '<img src="data:image/svg+xml' in page.text


@pytest.mark.slow
def test_its_letter_still_verifies(new_database):
    site = site_of_the_first_schema(new_database())
    [case] = site.river.get("/cases")
    loadrules("verify", write("letter.pdf", site.river.file(case, "letter.pdf")))
