"""The `loadrules` command. A subcommand is imported only when it is called, so that help is quick."""

import atexit
import gc
import io
import os
import sys
from functools import cache
from importlib import import_module
from itertools import groupby
from typing import Any

import click

from loadrules import InputError, __version__
from loadrules.core.parallel import collect_rarely

_COMMAND_SUMMARIES = {
    "demo": "Run every kind of job on made-up examples.",
    "template": "Write a file to fill in for each of a job's inputs.",
    "drop": "Work out load drops, compliance and addbacks.",
    "settle": "Work out what a delivery year earns and costs, for each resource and customer.",
    "large-load": "Review requests to add large loads to the forecast.",
    "peak-shaving": "Review, certify, trigger and rate peak shaving programs.",
    "sample": "Size, draw and use a sample of homes that have no interval meters.",
    "load": "Calculate and check hourly load, and find the 5CP and PLCs.",
    "forecast": "Forecast peaks and energy, test the models, and normalize past peaks.",
    "adequacy": "Work out loss of load, reserve margins, import needs and DR targets.",
    "meter": "Show how a meter file is read, or convert it for DR Hub.",
    "explain": "Print a figure's formula with its numbers put in.",
    "compare": "Show what differs between two results or letters.",
    "verify": "Check that a letter is intact, and whose rules and signature it has.",
    "rules": "List, show, check, test, compare and export the rulebook.",
    "settings": "Show or set the letterhead, the signatory and the signing key.",
    "serve": "Start the review desk and the HTTP API.",
    "backup": "Write the service's database to a file.",
    "restore": "Fill an empty database from a backup.",
    "access": "Give a user of the service a new way in.",
}
"""Every command, in the order of `--help`. Each is the `command` of the module of its name in `commands/`."""
_SERVICE_COMMANDS = ("serve", "backup", "restore", "access")
"""The exceptions: these are all in `commands/serve.py`, each under its own name."""
_MOST_FAULTS_WITH_ONE_FIX = 20


class _LazyCommands(click.Group):
    """Imports a command only when it is called, and turns an `InputError` from any command into exit status 2."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMAND_SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMAND_SUMMARIES:
            return None
        if cmd_name in _SERVICE_COMMANDS:
            module_name = "serve"
            attribute = cmd_name
        else:
            module_name = cmd_name.replace("-", "_")
            attribute = "command"
        _tune_process()
        command: click.Command = getattr(import_module(f"loadrules.commands.{module_name}"), attribute)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMAND_SUMMARIES.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            _print_faults(error)
            ctx.exit(2)


@cache
def _tune_process() -> None:
    """Spare the process work that it does not need. This comes before a command's imports, which gain the most."""
    collect_rarely()
    # On its way out Python would search every object for cycles, to free memory that is about to be freed anyway.
    atexit.register(gc.freeze)
    # pydantic would read the metadata of every installed package to look for plugins, and we use none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")


def _print_faults(error: InputError) -> None:
    """A long run of faults with the same fix, such as one for each row of a file, is cut short."""
    click.echo(f"Refused, and nothing was written. {len(error.faults):,} to put right:", err=True)
    for _, group in groupby(error.faults, key=lambda fault: fault.fix):
        faults = list(group)
        for fault in faults[:_MOST_FAULTS_WITH_ONE_FIX]:
            click.echo(f"\n{fault.place}\n  {fault.cause}\n  {fault.fix}", err=True)
        left_out = faults[_MOST_FAULTS_WITH_ONE_FIX:]
        if left_out:
            click.echo(f"\n{len(left_out):,} more with the same fix, the last at {left_out[-1].place}", err=True)


@click.group(cls=_LazyCommands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="loadrules")
def main() -> None:
    """PJM's load rules, computed exactly, with letters that show their working. Independent of PJM.

    Exit status: 0, a determination was made; 1, it is adverse (with --strict) or a check failed; 2, input was refused;
    3, a letter is intact but an erratum corrects it.
    """
    # A name that the terminal's encoding lacks is printed with a ?, and does not stop the command.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
