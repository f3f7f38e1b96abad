"""The commands that write a form's workbook and its JSON Schema."""

from pathlib import Path

import click

from loadrules.commands.options import PATH
from loadrules.core.errors import refuse
from loadrules.formats.folder import write_file
from loadrules.formats.forms import Form
from loadrules.formats.output import json_bytes
from loadrules.reports.form_workbook import form_bytes


def form_commands(form: Form) -> list[click.Command]:
    @click.command("template", help=f"Write a blank workbook for a {form.title.lower()}.")
    @click.option("--out", type=PATH, required=True, metavar="FILE", help="The .xlsx file to write.")
    def template(out: Path) -> None:
        blank = form_bytes(form)
        if out.is_file() and out.read_bytes() != blank:
            raise refuse(str(out), "It exists, and may have been filled in.", "Choose another name, or delete it.")
        write_file(out, blank)
        click.echo(f"Written to {out}")

    @click.command("schema", help=f"Print the JSON Schema of a {form.title.lower()}.")
    def schema() -> None:
        about = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
        click.echo(json_bytes(about | form.model.model_json_schema()), nl=False)

    return [template, schema]
