import os
import secrets
import shutil

import pytest
from sqlalchemy import create_engine, make_url

from loadrules.jobs import catalog
from loadrules.service import work
from loadrules.service.store import Store
from tests.service.site import Site, add_users, lacking


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def new_database(request, tmp_path):
    """A function that makes an empty database. The test is run with each kind."""
    if request.param == "sqlite":
        yield lambda: str(tmp_path / f"{secrets.token_hex(4)}.db")
        return

    if not os.environ.get("LOADRULES_TEST_POSTGRES"):
        lacking("no PostgreSQL: set LOADRULES_TEST_POSTGRES to the URL of a server for tests")
    server_url = make_url(os.environ["LOADRULES_TEST_POSTGRES"])
    server = create_engine(server_url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    names = []
    with server.connect() as connection:

        def create():
            name = f"loadrules_{secrets.token_hex(4)}"
            connection.exec_driver_sql(f"CREATE DATABASE {name}")
            names.append(name)
            return server_url.set(database=name).render_as_string(hide_password=False)

        yield create
        for name in names:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def database_with_users(tmp_path_factory):
    """An SQLite file to copy, which is quicker than migrating a new one for each test."""
    path = tmp_path_factory.mktemp("service") / "template.db"
    store = Store(str(path)).upgraded()
    add_users(store)
    store.engine.dispose()  # closing it moves everything from its write-ahead log into the file
    return path


@pytest.fixture
def site(database_with_users, tmp_path):
    site = Site(str(shutil.copy(database_with_users, tmp_path / "service.db")))
    yield site
    site.store.engine.dispose()


@pytest.fixture
def site_on_each_database(new_database):
    return Site(new_database())


@pytest.fixture
def quick_letters(monkeypatch):
    """Letters are HTML, as on a machine that cannot print PDFs, and each chart is only its name."""
    monkeypatch.setattr(work, "missing_library", lambda: "no PDF library")
    for job in map(catalog.job_named, catalog.NAMES):
        for name in job.charts:
            monkeypatch.setitem(job.charts, name, lambda *_, name=name: f"data:,{name}")
