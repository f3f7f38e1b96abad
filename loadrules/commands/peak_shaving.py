"""`loadrules peak-shaving`."""

import click

from loadrules.commands.forms import form_commands
from loadrules.commands.running import job_command
from loadrules.formats.peak_shaving import FORM
from loadrules.jobs.peak_shaving import CERTIFY, RATE, REVIEW, TRIGGERS

command = click.Group(
    "peak-shaving",
    [*map(job_command, (REVIEW, CERTIFY, TRIGGERS, RATE)), *form_commands(FORM)],
    help="Review, certify, trigger and rate peak shaving programs.",
)
