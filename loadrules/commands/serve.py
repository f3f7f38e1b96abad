"""`loadrules serve`, and the commands that look after its database."""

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

_database: Callable[[Any], Any] = click.option(
    "--database",
    envvar="LOADRULES_DATABASE",
    show_envvar=True,
    help="An SQLite file, or postgresql://USER@HOST/NAME. Default: service.db beside your settings.",
)


def _store(database: str | None) -> "Store":
    if not all(map(find_spec, ("fastapi", "uvicorn", "sqlalchemy", "alembic", "argon2", "python_multipart"))):
        raise InputError.at("loadrules", "The service's libraries are not installed.", 'Run: pip install ".[service]"')
    from loadrules.service.store import Store

    return Store(database)


@click.command(context_settings={"show_default": True})
@_database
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
    database: str | None, host: str, port: int, workers: int, proxy: str, settings: Path | None, **most: Any
) -> None:
    """Start the review desk and the HTTP API."""
    store, letterhead = _store(database), load_settings(settings)
    key = signing_key(letterhead.signing_key) if letterhead.signing_key else None
    import uvicorn

    from loadrules.service import accounts
    from loadrules.service.app import create_app
    from loadrules.service.guards import Service
    from loadrules.service.workers import Workers

    app = create_app(Service(store, most["upload_mb"] * limits.MIB, most["rate"]))
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError.at(
            "--port", f"{host}:{port} cannot be used: {error.strerror}.", "Choose another port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    with store.upgraded().session(writes=True) as session:
        secret = accounts.first_link(session)
    click.echo(f"loadrules is at {url}, on {store}. Ctrl+C stops it.")
    if secret:
        click.echo(f"To sign in as the first administrator, {accounts.FIRST_ADMINISTRATOR}, choose a password at")
        click.echo(f"  {url}/welcome?code={secret}")
    config = uvicorn.Config(app, access_log=False, log_level="warning", server_header=False, forwarded_allow_ips=proxy)
    with Workers(store, letterhead, most["time_limit"], key).running(workers):
        uvicorn.Server(config).run([listener])


@click.command()
@click.argument("file", type=PATH)
@_database
def backup(file: Path, database: str | None) -> None:
    """Write the service's whole database to FILE. The service may be running."""
    store = _store(database)
    from loadrules.service.backup import back_up

    click.echo(f"{count(back_up(store, file)['cases'], 'case')} written to {file}")


@click.command()
@click.argument("file", type=PATH)
@_database
def restore(file: Path, database: str | None) -> None:
    """Fill an empty database from a backup FILE."""
    store = _store(database)
    from loadrules.service.backup import restore

    click.echo(f"{count(restore(store, file)['cases'], 'case')} restored to {store}")


@click.command()
@click.argument("name")
@click.option("--token", is_flag=True, help="Print a new API token, and leave the password alone.")
@_database
def access(name: str, token: bool, database: str | None) -> None:
    """Revoke the password and tokens of the service's user NAME, and print a link to choose a new password."""
    store = _store(database).upgraded()
    from loadrules.service import accounts

    with store.session(writes=True) as session:
        if not (user := accounts.named(session, name)):
            raise InputError.at(name, f"There is no such user in {store}.", "Check the name, and --database.")
        if token:
            printed = accounts.new_token(session, user, "command line")
        else:
            secret = accounts.change_user(session, "the command line", user, accounts.UserChange(reset=True))
            printed = f"Open this at the service's address: /welcome?code={secret}"
    click.echo(printed)
