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

_YAML_BESIDE_FORM = {("large-load review", "assumptions"): "large-load/assumptions.yaml"}
"""By job and input, the example that is written as well as the workbook, because users' scripts may expect it."""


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
    alternatives = [_yaml_alternative(job_name, declared) for declared in inputs]
    write_blanks(out, {file.name: file.content for file in (*blanks, *alternatives) if file})

    for declared, blank, alternative in zip(inputs, blanks, alternatives, strict=True):
        as_typed = declared.name.upper() if declared.positional else option_flag(declared.name)
        where = str(out / blank.name) if blank else "no template"
        if alternative:
            where += f", or edit the made-up example {out / alternative.name}"
        click.echo(f"{as_typed}: {where}\n    {declared.help}")


def _yaml_alternative(job_name: str, declared: Input) -> _BlankFile | None:
    example = _YAML_BESIDE_FORM.get((job_name, declared.name))
    return _copy_of_example(declared, example) if example else None


def _copy_of_example(declared: Input, example: str) -> _BlankFile:
    return _BlankFile(f"{declared.name}.yaml", (examples.FOLDER / example).read_bytes())


def _blank_file(declared: Input) -> _BlankFile | None:
    """None for an input that another command writes."""
    shape = declared.shape
    if shape is None or declared.is_result:
        return None
    if isinstance(shape, str):  # A YAML document has no blank form, so the user edits a copy of the example.
        return _copy_of_example(declared, shape)
    if isinstance(shape, Form):
        return _BlankFile(f"{declared.name}.xlsx", form_bytes(shape))
    return _BlankFile(f"{declared.name}.xlsx", table_bytes(declared.name, shape))
