"""`loadrules rules`."""

from pathlib import Path

import click
import pandas as pd

from loadrules.commands import diff, options, terminal
from loadrules.commands.terminal import paragraph
from loadrules.core.errors import Fault, InputError
from loadrules.core.figures import count, listing
from loadrules.engine.audit import audit
from loadrules.engine.cases import CaseRunner
from loadrules.engine.entries import Entry
from loadrules.engine.rulebook import SHIPPED, shipped
from loadrules.engine.slips import likely_slips
from loadrules.formats.folder import write_files
from loadrules.reports.coverage import coverage
from loadrules.reports.pages import render
from loadrules.reports.rulebook import describe, searched
from loadrules.reports.subjects import find_subject, subject_columns, subject_list
from loadrules.runner.request import ENGINES
from loadrules.runner.rulebooks import rulebook

command = click.Group("rules", [diff.command], help="List, show, check, test, compare and export the rulebook.")
_revision = click.option("--revision", type=int, help="The revision of Manual 19. Default: the latest.")


@command.command("list", params=[*options.RULEBOOK])
@click.argument("word", default="")
@_revision
def list_rules(word: str, revision: int | None, rules: Path | None, changes: list[str]) -> None:
    """List the rules, or those with WORD in their id or title."""
    book = rulebook(rules, changes)
    if revision and revision not in book.revisions():
        raise InputError.at(
            "--revision", f"There is no revision {revision}.", f"Use one of: {listing(book.revisions())}."
        )
    entries = searched(book.at(revision) if revision else book.entries, word)
    rows = [(id, entry.section.removesuffix("s"), _marked_title(entry)) for id, entry in entries.items()]
    click.echo(terminal.table(pd.DataFrame(rows, columns=["id", "kind", "title"]), len(rows)) or "No rule fits.")


def _marked_title(entry: Entry) -> str:
    title = entry.title
    if entry.unconfirmed:
        title += " (unconfirmed)"
    if entry.reading:
        title += " (interpretation)"
    return title


@command.command("show", params=[*options.RULEBOOK])
@click.argument("name", metavar="ID")
@_revision
def show_rule(name: str, revision: int | None, rules: Path | None, changes: list[str]) -> None:
    """Show one rule, with its citation, interpretation and cases."""
    book = rulebook(rules, changes)
    rule_name = name.partition(":")[0]  # Results cite a table's row as ID:ROW.
    id = book.find(rule_name, "rules show")
    lines = describe(book, id, revision)
    click.secho(paragraph(f"{id}: {lines.pop('Title')}"), bold=True)
    for label, text in lines.items():
        click.echo(paragraph(f"{label}: {text}", 2))


@command.command("subjects")
@click.argument("name", metavar="[SUBJECT]", default="")
def list_subjects(name: str) -> None:
    """List the tables that rules can be written for, or the columns of one, such as drop.location."""
    book = shipped()
    if name:
        subject_id = find_subject(book, name)
        click.secho(paragraph(f"{subject_id}: {book.subjects[subject_id].title}"), bold=True)
        rows = subject_columns(book, subject_id)
    else:
        rows = subject_list(book)
    click.echo(terminal.table(rows, len(rows)))


@command.command("readings", params=[*options.RULEBOOK])
def list_readings(rules: Path | None, changes: list[str]) -> None:
    """Print every interpretation and unconfirmed rule, as Markdown."""
    click.echo(render("readings.md", {"entries": rulebook(rules, changes).entries}))


@command.command("coverage", params=[*options.RULEBOOK])
def list_coverage(rules: Path | None, changes: list[str]) -> None:
    """Print each section of the manuals with the rules that carry it, as Markdown."""
    click.echo(render("coverage.md", {"manuals": coverage(rulebook(rules, changes))}))


@command.command("check", params=[*options.RULEBOOK])
def check_rules(rules: Path | None, changes: list[str]) -> None:
    """Look for gaps, overlaps, unknown names, missing citations, and facts that a rule cannot have."""
    book = rulebook(rules, changes, audited=False)
    faults = audit(book)
    slips = [] if faults else likely_slips(book)
    if book.custom_ids:  # A user's folder that passed in release 0.1.0 must still pass.
        for slip in slips:
            click.echo(paragraph(f"Warning: {slip}"))
    else:
        faults += slips
    _finish(faults, f"{count(len(book.entries), 'entry', 'entries')} checked, {count(len(faults), 'fault')}.")


@command.command("test", params=[*options.RULEBOOK, options.ENGINE])
def test_rules(rules: Path | None, changes: list[str], engine: str) -> None:
    """Run the cases that stand beside the rules."""
    book = rulebook(rules, changes)
    runner = CaseRunner(book, ENGINES[engine])
    failures = [runner.failures(case) for case in book.cases.values()]
    failed = sum(map(bool, failures))
    _finish([fault for faults in failures for fault in faults], f"{len(failures) - failed} passed, {failed} failed")


def _finish(faults: list[Fault], summary: str) -> None:
    """Print the faults and the summary, and exit 1 if there are any faults."""
    for fault in dict.fromkeys(faults):
        click.echo(paragraph(str(fault)))
    click.echo(summary)
    if faults:
        raise click.exceptions.Exit(1)


@command.command("export")
@click.argument("folder", type=options.PATH)
def export_rules(folder: Path) -> None:
    """Copy the shipped rule files to FOLDER, to edit and use with --rules."""
    files = {path.relative_to(SHIPPED).as_posix(): path.read_bytes() for path in sorted(SHIPPED.rglob("*.yaml"))}
    for name, data in files.items():
        if (folder / name).is_file() and (folder / name).read_bytes() != data:
            raise InputError.at(
                str(folder / name), "It has changes that would be overwritten.", "Export to a new folder."
            )
    write_files(folder, files)
    click.echo(f"{count(len(files), 'rule file')} written to {folder}")
