"""`loadrules explain`."""

from pathlib import Path

import click

from loadrules.commands.options import PATH
from loadrules.commands.terminal import paragraph
from loadrules.engine.entries import Fact
from loadrules.engine.syntax import name_of
from loadrules.engine.trace import TraceStep
from loadrules.outputs.explain import explain, working_files


@click.command("explain")
@click.argument("folder", type=PATH)
@click.argument("subject", nargs=-1, required=True)
@click.option("--most", type=click.IntRange(1), default=4, show_default=True, help="How many rows to explain.")
@click.option("--all", "show_all", is_flag=True, help="Show every condition and fact, not the arithmetic alone.")
def command(folder: Path, subject: tuple[str, ...], most: int, show_all: bool) -> None:
    """Print the working behind a figure in FOLDER, which a command wrote with --out.

    SUBJECT is any of a row's ids, its date or hour, and a figure's name, as in summer/B/HE15/drop_kw.
    """
    explanation = explain(working_files(folder), str(folder), list(subject), most, show_all)
    for row in explanation.rows:
        click.secho(paragraph(row.subject), bold=True)
        for step in row.steps:
            _print_step(step)
        click.echo()
    if explanation.total > most:
        click.echo(f"{explanation.total - most:,} more rows fit. Narrow the subject, or raise --most.")


def _print_step(step: TraceStep) -> None:
    """A line with the value, the title and the citation, and under it how the value was reached."""
    entry = step.entry
    name = name_of(step.id)
    value = step.value if step.value == "blank" else f"{step.value} {entry.unit}".strip()
    heading = f"{name} = {value}: {entry.title}"
    if not isinstance(entry, Fact):
        heading += f" [{entry.cite}; unconfirmed]" if entry.unconfirmed else f" [{entry.cite}]"
    indent = 2 + 2 * step.depth
    click.echo(paragraph(heading, indent))

    if step.basis:
        click.echo(paragraph(step.basis, indent + 4))
    # The formula, and then the formula with its numbers put in, unless either only repeats what has been shown.
    for expression in dict.fromkeys([step.formula, step.filled]):
        if expression not in ("", step.value):
            click.echo(paragraph(f"= {expression}", indent + 4))
