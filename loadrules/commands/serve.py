"""`loadrules serve`, and the commands that look after its database.

The service's libraries are an optional extra, so they are imported only once `_open_store` has found them.
"""

import socket
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from loadrules.commands.options import PATH
from loadrules.commands.terminal import signing_key
from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.figures import count
from loadrules.runner.settings import load_settings

if TYPE_CHECKING:
    from loadrules.service.store import Store

_SERVICE_LIBRARIES = ("fastapi", "uvicorn", "sqlalchemy", "alembic", "argon2", "python_multipart")

_database_option: Callable[[Any], Any] = click.option(
    "--database",
    envvar="LOADRULES_DATABASE",
    show_envvar=True,
    help="An SQLite file, or postgresql://USER@HOST/NAME. Default: service.db beside your settings.",
)


def _open_store(database: str | None) -> "Store":
    if not all(find_spec(library) for library in _SERVICE_LIBRARIES):
        raise InputError.at("loadrules", "The service's libraries are not installed.", 'Run: pip install ".[service]"')
    from loadrules.service.store import Store

    return Store(database)


@click.command(context_settings={"show_default": True})
@_database_option
@click.option("--host", default="127.0.0.1", help="The address to listen on. Put a TLS proxy before any other.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, help="0 takes any that is free.")
@click.option("--workers", type=click.IntRange(0, 64), default=2, help="How many runs go on at once.")
@click.option(
    "--time-limit", type=click.FloatRange(0, min_open=True), default=1800, help="The seconds that a run may take."
)
@click.option("--upload-mb", type=click.IntRange(1, 900), default=256, help="The size of a request.")
@click.option("--rate", type=click.IntRange(1), default=1200, help="The requests that a user may make in a minute.")
@click.option("--proxy", default="127.0.0.1", help="The address whose X-Forwarded headers are believed.")
@click.option("--settings", type=PATH, metavar="FILE", help="The letterhead, signatory and key of issued letters.")
def serve(
    database: str | None,
    host: str,
    port: int,
    workers: int,
    time_limit: float,
    upload_mb: int,
    rate: int,
    proxy: str,
    settings: Path | None,
) -> None:
    """Start the review desk and the HTTP API."""
    store = _open_store(database)
    desk_settings = load_settings(settings)
    key = signing_key(desk_settings.signing_key) if desk_settings.signing_key else None

    import uvicorn

    from loadrules.service import accounts
    from loadrules.service.web.app import create_app
    from loadrules.service.web.context import Service
    from loadrules.service.workers import Workers

    app = create_app(Service(store, upload_bytes=upload_mb * limits.MIB, requests_a_minute=rate))
    listener = _listen(host, port)
    url = _url_of(host, listener)
    with store.upgraded().session(writes=True) as session:
        link_secret = accounts.invite_first_administrator(session)
    click.echo(f"loadrules is at {url}, on {store}. Ctrl+C stops it.")
    if link_secret:
        click.echo(f"To sign in as the first administrator, {accounts.FIRST_ADMINISTRATOR}, choose a password at")
        click.echo(f"  {url}/welcome?code={link_secret}")

    # An access log would record the secret in each such link.
    config = uvicorn.Config(app, access_log=False, log_level="warning", server_header=False, forwarded_allow_ips=proxy)
    with Workers(store, settings=desk_settings, time_limit=time_limit, signing_key=key).running(workers):
        uvicorn.Server(config).run([listener])


def _is_ipv6(host: str) -> bool:
    return ":" in host


def _listen(host: str, port: int) -> socket.socket:
    """Open the port before the server starts, so that a busy one is refused plainly and a free one can be printed."""
    family = socket.AF_INET6 if _is_ipv6(host) else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = f"{host}:{port} cannot be used: {error.strerror}."
        raise InputError.at("--port", cause, "Choose another port.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # short answers are sent without delay
    return listener


def _url_of(host: str, listener: socket.socket) -> str:
    port = listener.getsockname()[1]
    return f"http://[{host}]:{port}" if _is_ipv6(host) else f"http://{host}:{port}"


@click.command()
@click.argument("file", type=PATH)
@_database_option
def backup(file: Path, database: str | None) -> None:
    """Write the service's whole database to FILE. The service may be running."""
    store = _open_store(database)
    from loadrules.service.backup import back_up

    row_counts = back_up(store, file)
    click.echo(f"{count(row_counts['cases'], 'case')} written to {file}")


@click.command()
@click.argument("file", type=PATH)
@_database_option
def restore(file: Path, database: str | None) -> None:
    """Fill an empty database from a backup FILE."""
    store = _open_store(database)
    from loadrules.service.backup import restore

    row_counts = restore(store, file)
    click.echo(f"{count(row_counts['cases'], 'case')} restored to {store}")


@click.command()
@click.argument("name")
@click.option("--token", is_flag=True, help="Print a new API token, and leave the password alone.")
@_database_option
def access(name: str, token: bool, database: str | None) -> None:
    """Revoke the password and tokens of the service's user NAME, and print a link to choose a new password."""
    store = _open_store(database).upgraded()
    from loadrules.service import accounts

    with store.session(writes=True) as session:
        user = accounts.find_user(session, name)
        if not user:
            raise InputError.at(name, f"There is no such user in {store}.", "Check the name, and --database.")
        if token:
            message = accounts.new_token(session, user, "command line")
        else:
            link_secret = accounts.change_user(session, user, accounts.UserChange(reset=True), by="the command line")
            message = f"Open this at the service's address: /welcome?code={link_secret}"
    click.echo(message)  # only now, when the secret is stored
