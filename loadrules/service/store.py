"""The database: SQLite or PostgreSQL, its transactions and its migrations."""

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
from loadrules.service.records import AuditRecord, Blob, CaseRecord

_SQLITE_CONNECTIONS = 50
_SQLITE_LOCK_WAIT_SECONDS = 60
_SQLITE_PRAGMAS = (
    "journal_mode=WAL",  # readers do not wait for a writer
    "synchronous=FULL",  # a commit survives a power cut
    "foreign_keys=ON",
)


class Store:
    """The service's database. No connection is made until it is used."""

    def __init__(self, database: str | None = None) -> None:
        """`database` is a URL or the path of an SQLite file. The default is service.db beside the user's settings."""
        database = database or str(Path(click.get_app_dir("loadrules"), "service.db"))
        is_server = "://" in database and not database.startswith("sqlite")
        fix = "Give an SQLite file, or postgresql://USER@HOST/NAME."
        try:
            self.engine = _postgresql_engine(database) if is_server else _sqlite_engine(database)
        except OSError as error:
            raise InputError.at("--database", f"It cannot be opened: {error.strerror}.", fix) from None
        except (ArgumentError, ValueError):
            raise InputError.at("--database", "It is not a usable URL.", fix) from None
        self._writing_engine = self.engine.execution_options(writes=True)

    def __str__(self) -> str:
        """The database's URL, with any password hidden."""
        return str(self.engine.url)

    def upgraded(self) -> "Store":
        """Create the tables, or bring them up to date, and return the store."""
        with self.connection() as connection:
            migrate(connection)
        return self

    @contextmanager
    def session(self, *, writes: bool = False) -> Iterator[Session]:
        """One transaction on records. It is on disk once the block ends, or undone if the block raises."""
        engine = self._writing_engine if writes else self.engine
        with Session(engine, expire_on_commit=False) as session, session.begin():
            yield session

    @contextmanager
    def connection(self, *, writes: bool = True) -> Iterator[Connection]:
        """One transaction on the whole database, as for a migration or a backup."""
        options: dict[str, Any] = {"writes": writes}
        if not writes and self.engine.name != "sqlite":
            # So that every query sees the same instant, as it does in SQLite anyway.
            options["isolation_level"] = "REPEATABLE READ"
        try:
            with self.engine.execution_options(**options).begin() as connection:
                yield connection
        except DBAPIError as error:
            first_line = str(error.orig).splitlines()[0]
            cause = f"The database could not be used: {first_line}."
            raise InputError.at(str(self), cause, "Check --database, and that its server is running.") from None


def migrate(connection: Connection, revision: str = "head") -> None:
    """Bring the tables up to a revision of the schema. `head` is the latest."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "loadrules.service:migrations")
    try:
        command.upgrade(config, revision)
    except CommandError:
        raise InputError.at("the database", "A later release made it.", "Use an up-to-date loadrules.") from None


def _postgresql_engine(database: str) -> Engine:
    url = make_url(database)
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise ValueError(database)
    url = url.set(drivername="postgresql+psycopg")
    try:
        return create_engine(url, pool_pre_ping=True, pool_size=20, max_overflow=30)
    except ImportError:
        cause = "The PostgreSQL driver is not installed."
        raise InputError.at("--database", cause, 'Run: pip install ".[postgres]"') from None


def _sqlite_engine(database: str) -> Engine:
    if "://" in database:
        database = make_url(database).database or ""
    path = Path(database).resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        # It will hold confidential files, so only its owner may read it.
        os.close(os.open(path, os.O_CREAT, 0o600))

    url = make_url("sqlite://").set(database=str(path))
    engine = create_engine(url, connect_args={"timeout": _SQLITE_LOCK_WAIT_SECONDS}, pool_size=_SQLITE_CONNECTIONS)
    event.listen(engine, "connect", _configure_sqlite)
    event.listen(engine, "begin", _begin_sqlite_transaction)
    return engine


def _configure_sqlite(driver_connection: Any, _: Any) -> None:
    driver_connection.isolation_level = None  # leaves BEGIN to `_begin_sqlite_transaction`
    for pragma in _SQLITE_PRAGMAS:
        driver_connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite_transaction(connection: Connection) -> None:
    """SQLite cannot lock a row, so a transaction that will write takes the whole database's lock before it reads."""
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")


def save_blob(session: Session, data: bytes) -> str:
    """Store a file's content, unless it is there already, and return its digest."""
    digest = hashlib.sha256(data).hexdigest()
    is_stored = session.scalar(select(Blob.digest).where(Blob.digest == digest))
    if not is_stored:
        insert = sqlite.insert if session.get_bind().dialect.name == "sqlite" else postgresql.insert
        # Another request may be storing the same content at this moment.
        session.execute(insert(Blob).values(digest=digest, data=data).on_conflict_do_nothing())
    return digest


def read_blob(session: Session, digest: str) -> bytes:
    return session.scalars(select(Blob.data).where(Blob.digest == digest)).one()


def audit(session: Session, who: str, action: str, case: CaseRecord | None = None, detail: str = "") -> None:
    """Add a line to the audit log. It is kept only if the rest of the transaction is."""
    case_id = case.id if case else None
    session.add(AuditRecord(who=who, action=action, case_id=case_id, detail=detail))
