"""`loadrules sample`."""

import click

from loadrules.commands.running import job_command
from loadrules.jobs.sample import CHECK, DLC, DRAW, ESTIMATE, RECALIBRATE, SIZE

command = click.Group(
    "sample",
    [job_command(job) for job in (SIZE, DRAW, RECALIBRATE, ESTIMATE, CHECK, DLC)],
    help="Size, draw and use a sample of homes that have no interval meters.",
)
