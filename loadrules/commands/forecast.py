"""`loadrules forecast`."""

import click

from loadrules.commands.running import job_command
from loadrules.jobs.forecast import BACKTEST, NORMALIZE, RUN, SECTORS

command = click.Group(
    "forecast",
    [job_command(job) for job in (RUN, BACKTEST, NORMALIZE, SECTORS)],
    help="Forecast peaks and energy, test the models, and normalize past peaks.",
)
