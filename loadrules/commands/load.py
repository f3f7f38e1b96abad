"""`loadrules load`."""

from typing import Any

import click

from loadrules.commands import options, terminal
from loadrules.commands.running import job_command, open_files
from loadrules.formats.output import csv_bytes
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.weather import Observation, read_weather
from loadrules.jobs.load import CALCULATE, CHECK, FIVE_PEAKS, PLC, UNRESTRICTED
from loadrules.runner.options import read_options

command = click.Group(
    "load",
    [job_command(job) for job in (CALCULATE, CHECK, UNRESTRICTED, FIVE_PEAKS, PLC)],
    help="Calculate and check hourly load, and find the 5CP and PLCs.",
)


@command.command("weather", params=options.options_of(FileOptions))
@click.argument("files", nargs=-1, required=True)
def weather(files: tuple[str, ...], **arguments: Any) -> None:
    """Print weather FILES as CSV in our units. STATION=FILE names a file's station."""
    reader = ReadContext(read_options(FileOptions, options.given(FileOptions, arguments)))
    observations = read_weather(open_files(files), reader)
    reader.tell_unused_timezone_names()
    click.echo(csv_bytes(observations[list(Observation.model_fields)]), nl=False)
    terminal.print_layouts(reader.understood, err=True)
    terminal.print_findings(reader.findings, err=True)
