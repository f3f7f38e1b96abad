"""The commands that write a form's workbook and its JSON Schema."""

from pathlib import Path

import click

from loadrules.commands.options import PATH
from loadrules.formats.folder import write_blanks
from loadrules.formats.forms import Form
from loadrules.formats.output import json_bytes
from loadrules.reports.form_workbook import form_bytes


def form_commands(form: Form) -> list[click.Command]:
    """The `template` and `schema` commands, for the group of the job that reads the form."""

    @click.command("template", help=f"Write a blank workbook for a {form.title.lower()}.")
    @click.option("--out", type=PATH, required=True, metavar="FILE", help="The .xlsx file to write.")
    def template(out: Path) -> None:
        write_blanks(out.parent, {out.name: form_bytes(form)})
        click.echo(f"Written to {out}")

    @click.command("schema", help=f"Print the JSON Schema of a {form.title.lower()}.")
    def schema() -> None:
        dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
        click.echo(json_bytes(dialect | form.model.model_json_schema()), nl=False)

    return [template, schema]
