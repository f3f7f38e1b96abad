"""`loadrules large-load`."""

import click

from loadrules.commands.forms import form_commands
from loadrules.commands.running import job_command
from loadrules.formats.large_load import FORM
from loadrules.jobs.large_load import REVIEW

command = click.Group(
    "large-load",
    [job_command(REVIEW), *form_commands(FORM)],
    help="Review requests to add large loads to the forecast.",
)
