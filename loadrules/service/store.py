"""The database: SQLite or PostgreSQL, brought up to date when it is opened."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection, Engine, create_engine, event, make_url, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session

from loadrules.core.errors import InputError
from loadrules.service.records import Blob, Case, Event

_CONNECTIONS = 50


class Store:
    def __init__(self, where: str | None = None) -> None:
        """`where` is a URL or an SQLite file. Nothing is opened until it is used."""
        where = where or str(Path(click.get_app_dir("loadrules"), "service.db"))
        try:
            self.engine = _postgresql(where) if "://" in where and not where.startswith("sqlite") else _sqlite(where)
        except (ArgumentError, ValueError, OSError) as error:
            cause = (
                f"It cannot be opened: {error.strerror}." if isinstance(error, OSError) else "It is not a usable URL."
            )
            raise InputError.at("--database", cause, "Give an SQLite file, or postgresql://USER@HOST/NAME.") from None
        self.writer = self.engine.execution_options(writes=True)

    def __str__(self) -> str:
        return str(self.engine.url)  # without any password

    @contextmanager
    def connected(self, *, writes: bool = True) -> Iterator[Connection]:
        """One transaction, for work on the whole database."""
        options = {} if writes or self.engine.name == "sqlite" else {"isolation_level": "REPEATABLE READ"}
        try:
            with self.engine.execution_options(writes=writes, **options).begin() as connection:
                yield connection
        except DBAPIError as error:
            cause = f"The database could not be used: {str(error.orig).splitlines()[0]}."
            raise InputError.at(str(self), cause, "Check --database, and that its server is running.") from None

    def upgraded(self) -> "Store":
        with self.connected() as connection:
            migrate(connection)
        return self

    @contextmanager
    def session(self, *, writes: bool = False) -> Iterator[Session]:
        """A transaction, which is on disk once this ends."""
        with Session(self.writer if writes else self.engine, expire_on_commit=False) as session, session.begin():
            yield session


def migrate(connection: Connection, revision: str = "head") -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "loadrules.service:migrations")
    try:
        command.upgrade(config, revision)
    except CommandError:
        raise InputError.at("the database", "A later release made it.", "Use an up-to-date loadrules.") from None


def _postgresql(where: str) -> Engine:
    url = make_url(where)
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise ValueError(where)
    try:
        return create_engine(
            url.set(drivername="postgresql+psycopg"), pool_pre_ping=True, pool_size=20, max_overflow=30
        )
    except ImportError:
        raise InputError.at(
            "--database", "The PostgreSQL driver is not installed.", 'Run: pip install ".[postgres]"'
        ) from None


def _sqlite(where: str) -> Engine:
    path = Path(make_url(where).database or "" if "://" in where else where).resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        os.close(os.open(path, os.O_CREAT, 0o600))  # it holds confidential files
    engine = create_engine(
        make_url("sqlite://").set(database=str(path)), connect_args={"timeout": 60}, pool_size=_CONNECTIONS
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: Any) -> None:
        connection.isolation_level = None  # we begin transactions ourselves
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")

    return engine


def keep(session: Session, data: bytes) -> str:
    """Stores some bytes once, however many runs have them, and gives their digest."""
    digest = hashlib.sha256(data).hexdigest()
    if not session.scalar(select(Blob.digest).where(Blob.digest == digest)):
        insert = sqlite.insert if session.get_bind().dialect.name == "sqlite" else postgresql.insert
        session.execute(insert(Blob).values(digest=digest, data=data).on_conflict_do_nothing())
    return digest


def content(session: Session, digest: str) -> bytes:
    return session.scalars(select(Blob.data).where(Blob.digest == digest)).one()


def log(session: Session, who: str, action: str, case: Case | None = None, detail: str = "") -> None:
    session.add(Event(who=who, action=action, case_id=case.id if case else None, detail=detail))
