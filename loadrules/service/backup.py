"""The whole database as one zip file, which restores into either SQLite or PostgreSQL.

The file holds `TABLE.json` with each table's rows, `blobs/DIGEST` with each file's content, and `backup.json`, which
names the revision of the schema. Tables are taken from the database and not from `records`, so a backup can be made
before an upgrade and restored after it.
"""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from datetime import date, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Date, DateTime, MetaData, Table, func, select, text
from sqlalchemy.exc import StatementError

from loadrules.core.errors import InputError
from loadrules.service.store import Store, migrate

RowCounts = dict[str, int]
"""The number of rows in each table, by the table's name."""

_MANIFEST = "backup.json"
_SCHEMA_TABLE = "alembic_version"
_CONTENT_COLUMN = "data"
"""The column of `blobs` that holds a file's bytes."""
_SIGNS_OF_DAMAGE = (OSError, LookupError, ValueError, TypeError, zipfile.BadZipFile, zlib.error, StatementError)


def back_up(store: Store, path: Path) -> RowCounts:
    """Write what the database held at one instant, even while it is in use."""
    if path.exists():
        raise InputError.at(str(path), "It exists already.", "Choose a new name.")
    try:
        with store.connection(writes=False) as connection, tempfile.TemporaryDirectory(dir=path.parent) as folder:
            tables = _tables_in(connection)
            if not tables:
                raise InputError.at(str(store), "It holds nothing.", "Name the service's database with --database.")
            # The file gets its real name only once it is complete and on disk.
            draft = Path(folder, "backup")
            row_counts = _write_archive(connection, tables, draft)
            draft.chmod(0o600)
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError.at(str(path), f"It cannot be written: {error.strerror}.", "Choose another place.") from None
    return row_counts


def restore(store: Store, path: Path) -> RowCounts:
    """Fill an empty database from a backup, wholly or not at all, and bring it up to date."""
    with store.connection() as connection:
        if _tables_in(connection):
            cause = "It is in use, and nothing is overwritten."
            raise InputError.at(str(store), cause, "Name a new, empty database with --database.")
        try:
            row_counts = _read_archive(connection, path)
        except _SIGNS_OF_DAMAGE:
            fix = "Name a file that `loadrules backup` wrote."
            raise InputError.at(str(path), "It is not a whole backup.", fix) from None
        if connection.dialect.name == "postgresql":
            _resume_audit_numbering(connection)
        migrate(connection)
    return row_counts


def _tables_in(connection: Connection) -> list[Table]:
    """The database's tables, each after those that it refers to."""
    schema = MetaData()
    schema.reflect(connection)
    return [table for table in schema.sorted_tables if table.name != _SCHEMA_TABLE]


def _write_archive(connection: Connection, tables: list[Table], path: Path) -> RowCounts:
    row_counts = {}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for table in tables:
            row_counts[table.name] = _write_table(connection, table, archive)
        schema_revision = connection.scalar(text(f"SELECT version_num FROM {_SCHEMA_TABLE}"))
        archive.writestr(_MANIFEST, json.dumps({"format_version": 1, "schema": schema_revision}))
    return row_counts


def _write_table(connection: Connection, table: Table, archive: zipfile.ZipFile) -> int:
    """Add a table to the archive, and return its number of rows."""
    columns = [column for column in table.columns if column.name != _CONTENT_COLUMN]
    rows = [dict(row) for row in connection.execute(select(*columns)).mappings()]
    archive.writestr(f"{table.name}.json", json.dumps(rows, default=lambda day_or_time: day_or_time.isoformat()))

    if _CONTENT_COLUMN in table.columns:
        # One file at a time, since together they may not fit in memory.
        for row in rows:
            query = select(table.columns[_CONTENT_COLUMN]).where(table.columns.digest == row["digest"])
            archive.writestr(f"blobs/{row['digest']}", connection.scalars(query).one())
    return len(rows)


def _read_archive(connection: Connection, path: Path) -> RowCounts:
    """Create the tables as they were when the backup was made, and fill them."""
    row_counts = {}
    with zipfile.ZipFile(path) as archive:
        manifest = json.loads(archive.read(_MANIFEST))
        migrate(connection, manifest["schema"])
        for table in _tables_in(connection):
            rows = json.loads(archive.read(f"{table.name}.json"))
            for row in rows:
                connection.execute(table.insert(), _restored_row(table, row, archive))
            row_counts[table.name] = len(rows)
    return row_counts


def _restored_row(table: Table, archived_row: dict[str, Any], archive: zipfile.ZipFile) -> dict[str, Any]:
    """A row with its dates parsed, and with its file's content if it is a blob."""
    row = dict(archived_row)
    for column in table.columns:
        value = row.get(column.name)
        if value and isinstance(column.type, Date):
            row[column.name] = date.fromisoformat(value)
        elif value and isinstance(column.type, DateTime):
            row[column.name] = datetime.fromisoformat(value)

    if _CONTENT_COLUMN in table.columns:
        content = archive.read(f"blobs/{row['digest']}")
        if hashlib.sha256(content).hexdigest() != row["digest"]:
            raise ValueError(row["digest"])
        row[_CONTENT_COLUMN] = content
    return row


def _resume_audit_numbering(connection: Connection) -> None:
    """Rows that are inserted with their ids do not advance PostgreSQL's counter, which would then repeat them."""
    counter = func.pg_get_serial_sequence("events", "id")
    next_id = text("(SELECT coalesce(max(id), 0) + 1 FROM events)")
    connection.execute(select(func.setval(counter, next_id, False)))
