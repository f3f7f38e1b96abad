"""`loadrules template`."""

from pathlib import Path
from typing import NamedTuple

import click

from loadrules.commands.options import PATH
from loadrules.core.errors import InputError, quote, suggest
from loadrules.formats.folder import write_blanks
from loadrules.formats.forms import Form
from loadrules.jobs import catalog, examples
from loadrules.reports.form_workbook import form_bytes, table_bytes
from loadrules.runner.job import Input
from loadrules.runner.options import option_flag


class _BlankFile(NamedTuple):
    name: str
    content: bytes


@click.command("template")
@click.argument("job", nargs=-1, required=True)
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder for the templates.")
def command(job: tuple[str, ...], out: Path) -> None:
    """Write a file to fill in for each input of JOB, such as `drop` or `forecast run`."""
    job_name = " ".join(job)
    if job_name not in catalog.NAMES:
        raise InputError.at("JOB", f"There is no job {quote(job_name)}.", suggest(job_name, catalog.NAMES))
    inputs = catalog.job_named(job_name).inputs
    blanks = [_blank_file(declared) for declared in inputs]
    write_blanks(out, {blank.name: blank.content for blank in blanks if blank})

    for declared, blank in zip(inputs, blanks, strict=True):
        as_typed = declared.name.upper() if declared.positional else option_flag(declared.name)
        where = out / blank.name if blank else "no template"
        click.echo(f"{as_typed}: {where}\n    {declared.help}")


def _blank_file(declared: Input) -> _BlankFile | None:
    """None for an input that another command writes."""
    shape = declared.shape
    if shape is None or declared.is_result:
        return None
    if isinstance(shape, str):  # A YAML document has no blank form, so the user edits a copy of the example.
        return _BlankFile(f"{declared.name}.yaml", (examples.FOLDER / shape).read_bytes())
    if isinstance(shape, Form):
        return _BlankFile(f"{declared.name}.xlsx", form_bytes(shape))
    return _BlankFile(f"{declared.name}.xlsx", table_bytes(declared.name, shape))
