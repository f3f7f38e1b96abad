"""`loadrules large-load`."""

from pathlib import Path
from typing import Any

import click

from loadrules.commands import options, terminal
from loadrules.commands.forms import form_commands
from loadrules.commands.running import job_command, open_inputs
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import count
from loadrules.formats.folder import write_blanks
from loadrules.formats.large_load import read_submission
from loadrules.formats.large_load_form import FORM
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.jobs.large_load import REVIEW
from loadrules.reports.assumptions_workbook import assumptions_workbook
from loadrules.runner.options import read_options

_LEFT_BEHIND = ("input.unused_", "input.hidden_sheet", "input.skipped_rows")
"""How the findings begin that tell of something which was not read."""
_FILE_OPTIONS = [
    option for option in options.options_of(FileOptions) if option.name in ("decimal", "date_order", "encoding")
]


@click.command("assumptions", params=list(_FILE_OPTIONS))
@click.argument("submissions", nargs=-1)
@click.option(
    "--from", "earlier", multiple=True, metavar="FILE", help="Assumptions to carry over: a workbook, YAML or JSON."
)
@click.option("--out", type=options.PATH, required=True, metavar="FILE", help="The .xlsx file to write.")
def assumptions(submissions: tuple[str, ...], earlier: tuple[str, ...], out: Path, **arguments: Any) -> None:
    """Write the reviewer's workbook, with a row of the checklist for each project in SUBMISSIONS."""
    if out.suffix.lower() != ".xlsx":
        raise InputError.at("--out", "A workbook's name must end in .xlsx.", "Give one such as assumptions.xlsx.")
    files = open_inputs({"submissions": submissions, "earlier": earlier})
    if len(files["earlier"]) > 1:
        raise InputError.at("--from", "It takes one file.", "Name the one to carry over.")
    file_options = read_options(FileOptions, options.given(FileOptions, arguments))

    faults = Faults()
    documents = []
    for source in files["submissions"]:
        with faults.gathering():
            documents.append(read_submission(source, ReadContext(file_options)))
    faults.raise_any()

    # Only the findings on the earlier file are shown, since they say what is left behind. The review gives the rest.
    reader = ReadContext(file_options)
    workbook = assumptions_workbook(documents, next(iter(files["earlier"]), None), reader)
    write_blanks(out.parent, {out.name: workbook.data})
    click.echo(f"Written to {out}")
    if submissions:
        click.echo(f"The checklist has a new row for {count(workbook.rows_added, 'project')}.")
    if any(finding.rule.startswith(_LEFT_BEHIND) for finding in reader.findings):
        click.echo("What was not read was not carried over.")
    terminal.print_findings(reader.findings)


command = click.Group(
    "large-load",
    [job_command(REVIEW), assumptions, *form_commands(FORM)],
    help="Review requests to add large loads to the forecast.",
)
