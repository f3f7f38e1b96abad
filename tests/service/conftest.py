import os
import secrets

import pytest
from sqlalchemy import create_engine, make_url

from tests.service.site import Site, lacking


@pytest.fixture(params=["sqlite", "postgresql"])
def new_database(request, tmp_path):
    """Makes empty databases of each kind."""
    if request.param == "sqlite":
        yield lambda: str(tmp_path / f"{secrets.token_hex(4)}.db")
        return
    if not (url := os.environ.get("LOADRULES_TEST_POSTGRES")):
        lacking("no PostgreSQL: set LOADRULES_TEST_POSTGRES to the URL of a server for tests")
    server, names = create_engine(make_url(url).set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT"), []
    with server.connect() as connection:

        def create():
            names.append(f"loadrules_{secrets.token_hex(4)}")
            connection.exec_driver_sql(f"CREATE DATABASE {names[-1]}")
            return make_url(url).set(database=names[-1]).render_as_string(hide_password=False)

        yield create
        for name in names:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def site(tmp_path):
    return Site(str(tmp_path / "service.db"))


@pytest.fixture
def stored_site(new_database):
    """On each kind of database."""
    return Site(new_database())
