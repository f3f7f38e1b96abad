"""`loadrules verify`."""

import click

from loadrules.commands.running import gather
from loadrules.commands.terminal import paragraph
from loadrules.core.figures import count, listing
from loadrules.jobs.verify import verify

_MOST_SHOWN = 30


@click.command("verify")
@click.argument("letter", type=click.Path(dir_okay=False))
@click.argument("files", nargs=-1)
@click.option("--strict", is_flag=True, help="Also exit 1 if the letter's rules are not the shipped ones.")
def command(letter: str, files: tuple[str, ...], strict: bool) -> None:
    """Recompute LETTER from the inputs and rules that it carries. Exit 0 if all matches, and 1 if not.

    FILES are the inputs of a letter too large to carry them, or your own copies, to check them against it.
    """
    sources = gather({"letter": [letter], "files": files})
    verdict = verify(sources["letter"][0], sources["files"])
    if verdict.differences:
        click.secho(f"Does not match: {count(len(verdict.differences), 'difference')}.", fg="red", bold=True)
        for difference in verdict.differences[:_MOST_SHOWN]:
            click.echo(paragraph(difference, 2))
    else:
        click.secho("Matches: the recomputed result is the letter's.", fg="green", bold=True)
    if verdict.altered_rules:
        click.secho(
            paragraph(f"Its rules are NOT the shipped ones. These differ: {listing(verdict.altered_rules, 30)}."),
            fg="yellow",
        )
    else:
        click.echo("Its rules are the shipped ones.")
    for note in verdict.notes:
        click.echo(paragraph(note))
    if verdict.differences or (strict and verdict.altered_rules):
        raise click.exceptions.Exit(1)
