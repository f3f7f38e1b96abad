"""`loadrules compare`."""

import textwrap
from datetime import date
from functools import partial
from pathlib import Path

import click

from loadrules.commands import options, terminal
from loadrules.commands.terminal import paragraph
from loadrules.core.errors import run_all
from loadrules.core.figures import show
from loadrules.core.models import Day, Model, Year
from loadrules.formats.folder import write_folder
from loadrules.outputs import proof
from loadrules.outputs.compare import files
from loadrules.outputs.compare.comparison import STAFF_ONLY, Comparison, compare_results
from loadrules.outputs.compare.excerpts import Excerpt, excerpts, steps_shown
from loadrules.outputs.compare.large_load import LargeLoadChanges
from loadrules.outputs.compare.opening import check_out_folder, open_result
from loadrules.reports.pdf import missing_library
from loadrules.runner.options import read_options
from loadrules.runner.settings import load_settings

_MOST_ROWS = 10
_MOST_SENTENCES = 4
_LONGEST_CELL = 60
_LONGEST_LINE = 300


class CompareOptions(Model):
    year: Year | None = None
    date: Day | None = None


@click.command("compare")
@click.argument("a", type=options.PATH)
@click.argument("b", type=options.PATH)
@click.option("--year", metavar="YEAR", help="The year of the large-load waterfall. Default: the one of most change.")
@click.option("--out", type=options.PATH, metavar="DIR", help="The folder for the tables, workbook and report.")
@click.option("--no-pdf", is_flag=True, help="Skip the report and the workbook.")
@click.option("--json", "as_json", is_flag=True, help="Print result.json in place of the summary.")
@click.option("--date", metavar="VALUE", help="The report's date, as YYYY-MM-DD. Default: today.")
@click.option("--settings", type=options.PATH, metavar="FILE", help="A settings file in place of the usual one.")
def command(
    a: Path, b: Path, out: Path | None, no_pdf: bool, as_json: bool, settings: Path | None, **typed: str | None
) -> None:
    """Show what changed from A to B. Each is an output folder, its result.json, or a letter, and both are of one job.

    Nothing is recomputed. For large loads, it lists the projects added, dropped, delayed and resized, with a waterfall
    from one total to the other.
    """
    opened_a, opened_b, chosen, user_settings = run_all(
        partial(open_result, a),
        partial(open_result, b),
        partial(read_options, CompareOptions, options.given(CompareOptions, typed)),
        partial(load_settings, settings),
    )
    if out:
        check_out_folder(out, [opened_a, opened_b])
    comparison = compare_results(opened_a.written, opened_b.written, chosen.year)
    day = chosen.date or date.today()

    written = files.data_files(comparison, day) if out or as_json else {}
    if out:
        if not no_pdf:
            written |= _documents(comparison, day, user_settings.letterhead)
        write_folder(out, written, [*opened_a.paths, *opened_b.paths])
    if as_json:
        click.echo(written[proof.RESULT], nl=False)
    else:
        _print_summary(comparison, out)


def _documents(comparison: Comparison, day: date, letterhead: dict[str, str | None]) -> dict[str, bytes]:
    """The workbook and the report, which is HTML on a machine that cannot print PDFs."""
    documents = {"results.xlsx": files.workbook(comparison, day, terminal.warn)}
    html = files.report_html(comparison, day, letterhead)
    advice = missing_library()
    if advice:
        click.echo(advice, err=True)
        return documents | {"letter.html": html.encode()}
    return documents | {"letter.pdf": files.report_pdf(html, day, terminal.warn)}


def _print_summary(comparison: Comparison, out: Path | None) -> None:
    click.secho(paragraph(comparison.headline), bold=True)
    if comparison.for_staff_only:
        click.secho(STAFF_ONLY, fg="yellow")
    for side, written in (("A", comparison.a), ("B", comparison.b)):
        click.echo(paragraph(f"{side}, {written.name}: {written.result['outcome']}. {written.result['headline']}"))

    shown = excerpts(comparison, _MOST_ROWS)
    if comparison.large_loads:
        _print_waterfall(comparison.large_loads)
        _print_table("Projects", shown["project_changes"])
    _print_table("Going in", shown["going_in"])
    sentences = excerpts(comparison, _MOST_SENTENCES)
    _print_lines("Rules", sentences["rule_changes"], "{Rule}: {Change}")
    _print_lines("Findings", sentences["finding_changes"], "{Change}, {Severity}: {Subject}: {Finding}")
    _print_table("Tables", shown["tables"])
    if not comparison.large_loads:  # There, the waterfall and the projects tell the same more briefly.
        _print_table("Fields of result.json", shown["field_changes"])
        _print_table("Cells", shown["cell_changes"])

    if comparison.caveats:
        click.echo()
    for caveat in comparison.caveats:
        terminal.print_findings([caveat])  # One at a time, so that none is left out.
    click.echo(f"\nWritten to {out}" if out else "\nNothing was written. Add --out DIR for the tables and the report.")


def _print_waterfall(changes: LargeLoadChanges) -> None:
    titles = {"a_total_mw": "Total of A", **steps_shown(changes), "b_total_mw": "Total of B"}
    rows = [{"Step": title, "MW": show(changes.in_year[column], column)} for column, title in titles.items()]
    why = "" if changes.year_was_given else ", the year of most change (--year picks another)"
    click.secho(f"\nAccepted for {changes.year}{why}", bold=True)
    click.echo(terminal.text_table(rows))


def _print_table(heading: str, excerpt: Excerpt) -> None:
    rows = [{name: _shortened(cell) for name, cell in row.items()} for row in excerpt.rows]
    if rows:
        _print_section(heading, terminal.text_table(rows), excerpt)


def _print_lines(heading: str, excerpt: Excerpt, pattern: str) -> None:
    """For rows that are sentences. `pattern` names the excerpt's headings in braces."""
    lines = [
        paragraph(textwrap.shorten(pattern.format(**row), _LONGEST_LINE, placeholder="...")) for row in excerpt.rows
    ]
    if lines:
        _print_section(heading, "\n".join(lines), excerpt)


def _print_section(heading: str, text: str, excerpt: Excerpt) -> None:
    click.secho(f"\n{heading}", bold=True)
    click.echo(text)
    if excerpt.cut_short:
        click.echo(excerpt.cut_short)


def _shortened(cell: str) -> str:
    """The middle is what goes, since the label of a row ends with its hour or year."""
    kept = _LONGEST_CELL // 2
    return cell if len(cell) <= _LONGEST_CELL + len("...") else f"{cell[:kept]}...{cell[-kept:]}"
