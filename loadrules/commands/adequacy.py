"""`loadrules adequacy`."""

import click

from loadrules.commands.running import job_command
from loadrules.jobs.adequacy import CETO, IRM, LOLE, STUDY, TARGETS

command = click.Group(
    "adequacy",
    [job_command(job) for job in (LOLE, IRM, STUDY, CETO, TARGETS)],
    help="Work out loss of load, reserve margins, import needs and DR targets, by Manual 20 of 2011.",
)
