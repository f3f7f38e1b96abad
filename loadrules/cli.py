"""The `loadrules` command. A subcommand is imported only when it is called, so that help is quick."""

import gc
import io
import sys
from importlib import import_module
from itertools import groupby
from typing import Any

import click

from loadrules import InputError, __version__

_COMMANDS = {
    "demo": "Run every kind of job on made-up examples.",
    "template": "Write a file to fill in for each of a job's inputs.",
    "drop": "Work out load drops, compliance and addbacks.",
    "large-load": "Review requests to add large loads to the forecast.",
    "peak-shaving": "Review, certify, trigger and rate peak shaving programs.",
    "sample": "Size, draw and use a sample of homes that have no interval meters.",
    "load": "Calculate and check hourly load, and find the 5CP and PLCs.",
    "forecast": "Forecast peaks and energy, test the models, and normalize past peaks.",
    "adequacy": "Work out loss of load, reserve margins, import needs and DR targets.",
    "meter": "Show how a meter file is read, or convert it for DR Hub.",
    "explain": "Print a figure's formula with its numbers put in.",
    "verify": "Check that a letter is intact, and whose rules and signature it has.",
    "rules": "List, show, check, test, compare and export the rulebook.",
    "settings": "Show or set the letterhead, the signatory and the signing key.",
    "serve": "Start the review desk and the HTTP API.",
    "backup": "Write the service's database to a file.",
    "restore": "Fill an empty database from a backup.",
    "access": "Give a user of the service a new way in.",
}
_OF_THE_SERVICE = ("serve", "backup", "restore", "access")
_MOST_ALIKE = 20


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = ("serve", cmd_name) if cmd_name in _OF_THE_SERVICE else (cmd_name.replace("-", "_"), "command")
        command: click.Command = getattr(import_module(f"loadrules.commands.{module}"), name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            _report(error)
            ctx.exit(2)


def _report(error: InputError) -> None:
    click.echo(f"Refused, and nothing was written. {len(error.faults):,} to put right:", err=True)
    for _, group in groupby(error.faults, key=lambda fault: fault.fix):
        alike = list(group)
        for fault in alike[:_MOST_ALIKE]:
            click.echo(f"\n{fault.place}\n  {fault.cause}\n  {fault.fix}", err=True)
        if rest := alike[_MOST_ALIKE:]:
            click.echo(f"\n{len(rest):,} more with the same fix, the last at {rest[-1].place}", err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="loadrules")
def main() -> None:
    """PJM's load rules, computed exactly, with letters that show their working. Independent of PJM.

    Exit status: 0, a determination was made; 1, it is adverse (with --strict) or a check failed; 2, input was refused;
    3, a letter is intact but an erratum corrects it.
    """
    gc.set_threshold(500_000)  # inputs make millions of objects and no cycles, so frequent collection only costs time
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
