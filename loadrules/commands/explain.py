"""`loadrules explain`."""

from pathlib import Path

import click

from loadrules.commands.options import PATH
from loadrules.commands.terminal import paragraph
from loadrules.engine.entries import Fact
from loadrules.engine.trace import TraceStep
from loadrules.outputs.explain import explain, working_files


@click.command("explain")
@click.argument("folder", type=PATH)
@click.argument("subject", nargs=-1, required=True)
@click.option("--most", type=click.IntRange(1), default=4, show_default=True, help="How many rows to explain.")
@click.option("--all", "whole", is_flag=True, help="Show every condition and fact, not the arithmetic alone.")
def command(folder: Path, subject: tuple[str, ...], most: int, whole: bool) -> None:
    """Print the working behind a figure in FOLDER, which a command wrote with --out.

    SUBJECT is any of a row's ids, its date or hour, and a figure's name, as in summer/B/HE15/drop_kw.
    """
    explained, total = explain(working_files(folder), str(folder), list(subject), most, whole)
    for row in explained:
        click.secho(paragraph(row.subject), bold=True)
        for step in row.steps:
            _print(step)
        click.echo()
    if total > most:
        click.echo(f"{total - most:,} more rows fit. Narrow the subject, or raise --most.")


def _print(step: TraceStep) -> None:
    entry, value = step.entry, step.value if step.value == "blank" else f"{step.value} {step.entry.unit}".strip()
    source = "" if isinstance(entry, Fact) else f" [{entry.cite}{'; unconfirmed' if entry.unconfirmed else ''}]"
    click.echo(paragraph(f"{step.id.partition('.')[2]} = {value}: {entry.title}{source}", 2 + 2 * step.depth))
    shown = [f"= {text}" for text in dict.fromkeys([step.formula, step.filled]) if text not in ("", step.value)]
    for line in filter(None, [step.basis, *shown]):
        click.echo(paragraph(line, 6 + 2 * step.depth))
