"""`loadrules template`."""

from pathlib import Path

import click

from loadrules.commands.options import PATH, flag_of
from loadrules.core.errors import InputError, quote, suggest
from loadrules.formats.folder import write_blanks
from loadrules.formats.forms import Form
from loadrules.jobs import catalog, examples
from loadrules.reports.form_workbook import form_bytes, table_bytes
from loadrules.runner.job import Input


@click.command("template")
@click.argument("job", nargs=-1, required=True)
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder for the templates.")
def command(job: tuple[str, ...], out: Path) -> None:
    """Write a file to fill in for each input of JOB, such as `drop` or `forecast run`."""
    if (name := " ".join(job)) not in catalog.NAMES:
        raise InputError.at("JOB", f"There is no job {quote(name)}.", suggest(name, catalog.NAMES))
    inputs = catalog.job_named(name).inputs
    files = {own.name: file for own in inputs if (file := _blank(own))}
    write_blanks(out, dict(files.values()))
    for own in inputs:
        where = out / files[own.name][0] if own.name in files else "no template"
        click.echo(f"{own.name.upper() if own.positional else flag_of(own.name)}: {where}\n    {own.help}")


def _blank(own: Input) -> tuple[str, bytes] | None:
    if isinstance(own.shape, str):
        return f"{own.name}.yaml", (examples.FOLDER / own.shape).read_bytes()
    if isinstance(own.shape, Form):
        return f"{own.name}.xlsx", form_bytes(own.shape)
    return (f"{own.name}.xlsx", table_bytes(own.name, own.shape)) if own.shape else None
