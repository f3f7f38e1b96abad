"""`loadrules verify`."""

from pathlib import Path
from typing import Any

import click

from loadrules.commands import options
from loadrules.commands.running import open_inputs
from loadrules.commands.terminal import paragraph, text_table
from loadrules.core.figures import count
from loadrules.formats.output import json_bytes
from loadrules.formats.read_context import MeterOptions
from loadrules.runner.options import read_options
from loadrules.runner.settings import load_settings
from loadrules.verification.answers import Report, report
from loadrules.verification.verify import verify

_TONE_COLORS = {"good": "green", "caution": "yellow", "bad": "red", "plain": None}


@click.command("verify")
@click.argument("letter", type=click.Path(dir_okay=False))
@click.argument("files", nargs=-1)
@click.option("--strict", is_flag=True, help="Also exit 1 if the letter's rules are not those of any release.")
@click.option("--trust", multiple=True, metavar="FILE", help="The certificate of a signer whom you trust, or a folder.")
@click.option("--json", "as_json", is_flag=True, help="Print the answers as JSON.")
@click.option("--settings", type=options.PATH, metavar="FILE", help="A settings file in place of the usual one.")
def command(
    letter: str,
    files: tuple[str, ...],
    strict: bool,
    trust: tuple[str, ...],
    as_json: bool,
    settings: Path | None,
    **meter_arguments: Any,
) -> None:
    """Say whether LETTER is intact, whose rules it used, and whether it would come out the same today.

    FILES are the inputs of a letter that was too large to carry them, or your own copies of its inputs. With a
    load-drop letter they may be your own meter files, in any layout, to compare with its load hour by hour. Write
    LOCATION=FILE to say which site a file is for. The options from --unit on say how to read those files.

    Exit status: 0, it is intact; 1, it has been altered, or your files disagree with it; 2, a file was refused; 3, an
    earlier release made it, and an erratum covers every figure that differs.
    """
    always_trusted = load_settings(settings).trusted_certificates
    certificates = [*trust, always_trusted] if always_trusted else trust
    sources = open_inputs({"letter": [letter], "files": files, "trusted": certificates})
    meter_options = options.given(MeterOptions, meter_arguments)
    read_options(MeterOptions, meter_options)  # refuses a bad option now, before the letter is recomputed

    verdict = verify(sources["letter"][0], sources["files"], sources["trusted"], meter_options)
    status = verdict.exit_status(strict=strict)
    if as_json:
        click.echo(json_bytes({"format_version": 1, "exit_status": status, **report(verdict).model_dump()}), nl=False)
    else:
        _print_report(report(verdict))
        if status != verdict.exit_status():
            click.secho("\nIt fails --strict, because its rules are not those of any release.", fg="red")
    raise click.exceptions.Exit(status)


# These are added last, so that the help lists them after the command's own options.
command.params += options.options_of(MeterOptions)


def _print_report(letter_report: Report) -> None:
    if letter_report.headline is None:
        click.secho("Recomputed outcome: none, because the letter's inputs are now refused.", bold=True)
    else:
        click.secho(f"Recomputed outcome: {letter_report.outcome}", bold=True)
        click.echo(paragraph(letter_report.headline))
    if letter_report.key_figures:
        click.echo(f"\n{text_table(letter_report.key_figures)}")
    if letter_report.more_rows:
        click.echo(f"and {count(letter_report.more_rows, 'more row')}")
    click.echo(f"\n{paragraph(letter_report.about)}")
    for answer in letter_report.answers:
        click.secho(f"\n{answer.question}", bold=True)
        click.secho(paragraph(answer.answer, 2), fg=_TONE_COLORS[answer.tone])
        for detail in answer.details:
            click.echo(paragraph(f"- {detail}", 2))
