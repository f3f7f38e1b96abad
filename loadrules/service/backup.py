"""The whole store as one zip file, which restores into either kind of database."""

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

_ABOUT, _VERSIONS = "backup.json", "alembic_version"
_DAMAGE = (OSError, LookupError, ValueError, TypeError, zipfile.BadZipFile, zlib.error, StatementError)


def _tables(connection: Connection) -> list[Table]:
    """As the database has them, each after those it refers to."""
    found = MetaData()
    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name != _VERSIONS]


def back_up(store: Store, path: Path) -> dict[str, int]:
    """Writes what the store held at one instant, even while it is in use. Gives each table's rows."""
    if path.exists():
        raise InputError.at(str(path), "It exists already.", "Choose a new name.")
    counts = {}
    try:
        with store.connected(writes=False) as connection, tempfile.TemporaryDirectory(dir=path.parent) as folder:
            if not (tables := _tables(connection)):
                raise InputError.at(str(store), "It holds nothing.", "Name the service's database with --database.")
            with zipfile.ZipFile(draft := Path(folder, "backup"), "w", zipfile.ZIP_DEFLATED) as archive:
                for table in tables:
                    columns = [column for column in table.c if column.name != "data"]
                    rows = [dict(row) for row in connection.execute(select(*columns)).mappings()]
                    archive.writestr(f"{table.name}.json", json.dumps(rows, default=lambda value: value.isoformat()))
                    for row in rows if "data" in table.c else ():
                        data = connection.scalars(select(table.c.data).where(table.c.digest == row["digest"])).one()
                        archive.writestr(f"blobs/{row['digest']}", data)
                    counts[table.name] = len(rows)
                schema = connection.scalar(text(f"SELECT version_num FROM {_VERSIONS}"))
                archive.writestr(_ABOUT, json.dumps({"format_version": 1, "schema": schema}))
            draft.chmod(0o600)
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError.at(str(path), f"It cannot be written: {error.strerror}.", "Choose another place.") from None
    return counts


def restore(store: Store, path: Path) -> dict[str, int]:
    """Into an empty database, wholly or not at all."""
    counts = {}
    with store.connected() as connection:
        if _tables(connection):
            raise InputError.at(
                str(store), "It is in use, and nothing is overwritten.", "Name a new, empty database with --database."
            )
        try:
            with zipfile.ZipFile(path) as archive:
                migrate(connection, json.loads(archive.read(_ABOUT))["schema"])
                for table in _tables(connection):
                    rows = json.loads(archive.read(f"{table.name}.json"))
                    for row in rows:
                        connection.execute(table.insert(), _row(table, row, archive))
                    counts[table.name] = len(rows)
        except _DAMAGE:
            raise InputError.at(
                str(path), "It is not a whole backup.", "Name a file that `loadrules backup` wrote."
            ) from None
        if connection.dialect.name == "postgresql":
            latest = text("(SELECT coalesce(max(id), 0) + 1 FROM events)")
            connection.execute(select(func.setval(func.pg_get_serial_sequence("events", "id"), latest, False)))
        migrate(connection)
    return counts


def _row(table: Table, row: dict[str, Any], archive: zipfile.ZipFile) -> dict[str, Any]:
    for column in table.c:
        if row.get(column.name) and isinstance(column.type, Date | DateTime):
            row[column.name] = (date if isinstance(column.type, Date) else datetime).fromisoformat(row[column.name])
    if "data" in table.c:
        row["data"] = archive.read(f"blobs/{row['digest']}")
        if hashlib.sha256(row["data"]).hexdigest() != row["digest"]:
            raise ValueError(row["digest"])
    return row
