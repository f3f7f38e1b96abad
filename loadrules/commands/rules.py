"""`loadrules rules`."""

from pathlib import Path

import click
import pandas as pd

from loadrules.commands import options, terminal
from loadrules.commands.terminal import paragraph
from loadrules.core.errors import Fault, refuse
from loadrules.core.figures import count, listing, show
from loadrules.engine import cases
from loadrules.engine.audit import audit
from loadrules.engine.entries import Check, Entry, Fact, Formula, Parameter, Table, literal
from loadrules.engine.rulebook import SHIPPED
from loadrules.formats.folder import write_files
from loadrules.jobs.job import ENGINES
from loadrules.reports.pages import render

command = click.Group("rules", help="List, show, check, test and export the rulebook.")
_revision = click.option("--revision", type=int, help="The revision of Manual 19. Default: the latest.")


@command.command("list", params=[*options.RULEBOOK])
@click.argument("word", default="")
@_revision
def list_rules(word: str, revision: int | None, rules: Path | None, changes: list[str]) -> None:
    """List the rules, or those with WORD in their id or title."""
    book = options.rulebook(rules, changes)
    if revision and revision not in book.revisions():
        raise refuse("--revision", f"There is no revision {revision}.", f"Use one of: {listing(book.revisions())}.")
    rows = [
        (
            id,
            entry.section[:-1],
            entry.title + " (unconfirmed)" * entry.unconfirmed + " (reading)" * bool(entry.reading),
        )
        for id, entry in sorted((book.at(revision) if revision else book.entries).items())
        if not isinstance(entry, Fact) and word.lower() in f"{id} {entry.title}".lower()
    ]
    click.echo(terminal.table(pd.DataFrame(rows, columns=["id", "kind", "title"]), len(rows)) or "No rule fits.")


@command.command("show", params=[*options.RULEBOOK])
@click.argument("name", metavar="ID")
@_revision
def show_rule(name: str, revision: int | None, rules: Path | None, changes: list[str]) -> None:
    """Show one rule, with its citation, reading and cases."""
    book = options.rulebook(rules, changes)
    id = book.find(name.partition(":")[0], "rules show")
    held = book.entries[id].revisions
    if (revision := revision or max(held, default=0)) not in held:
        raise refuse("--revision", f"{id} does not hold under revision {revision}.", f"Use one of: {listing(held)}.")
    entry = book.at(revision)[id]
    click.secho(paragraph(f"{id}: {entry.title}"), bold=True)
    lines = {
        **_body(entry),
        "Unit": entry.unit,
        "Source": entry.cite,
        "Revisions": listing(held)
        + (f"; reads otherwise under {listing(entry.by_revision)}" if entry.by_revision else ""),
        "Status": "unconfirmed: taken from a document that we do not hold" if entry.unconfirmed else "",
        "Reading": entry.reading,
        "Defined at": book.places[id],
    }
    for label, text in lines.items():
        if text:
            click.echo(paragraph(f"{label}: {text}", 2))
    for placed in book.cases.values():
        if id in (f"{placed.area}.{expected}" for expected in placed.case.expect):
            click.echo(paragraph(f"Case: {placed.case.name}", 2))


def _body(entry: Entry) -> dict[str, str]:
    match entry:
        case Parameter():
            return {"Value": show(literal(entry.value)), "Switch": "change it with --set" if entry.switch else ""}
        case Formula():
            return {"Formula": entry.value}
        case Table():
            conditions = ("; ".join(f"{k} is {' or '.join(v)}" for k, v in row.when.items()) for row in entry.rows)
            rows = {
                f"Row {r.id}": f"{c or 'otherwise'} -> {r.then}" for r, c in zip(entry.rows, conditions, strict=True)
            }
            return {"Hit policy": entry.hit, **rows}
        case Check():
            return {
                f"For each {entry.each}, when": entry.when,
                entry.severity.title(): entry.message,
                "Cure": entry.cure,
            }
    return {"Fact": listing(getattr(entry, "choices", []), 30) or getattr(entry, "kind", "")}


@command.command("readings", params=[*options.RULEBOOK])
def list_readings(rules: Path | None, changes: list[str]) -> None:
    """Print every reading and unconfirmed rule, as Markdown."""
    click.echo(render("readings.md", {"entries": options.rulebook(rules, changes).entries}))


@command.command("check", params=[*options.RULEBOOK])
def check_rules(rules: Path | None, changes: list[str]) -> None:
    """Look for gaps, overlaps, unknown names and missing citations."""
    book = options.rulebook(rules, changes, audited=False)
    faults = audit(book)
    _finish(faults, f"{count(len(book.entries), 'entry', 'entries')} checked, {count(len(faults), 'fault')}.")


@command.command("test", params=[*options.RULEBOOK, options.ENGINE])
def test_rules(rules: Path | None, changes: list[str], engine: str) -> None:
    """Run the cases that stand beside the rules."""
    book = options.rulebook(rules, changes)
    failures = [cases.failures(book, case, ENGINES[engine]) for case in book.cases.values()]
    failed = sum(map(bool, failures))
    _finish([fault for own in failures for fault in own], f"{len(failures) - failed} passed, {failed} failed")


def _finish(faults: list[Fault], summary: str) -> None:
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
            raise refuse(str(folder / name), "It has changes that would be overwritten.", "Export to a new folder.")
    write_files(folder, files)
    click.echo(f"{count(len(files), 'rule file')} written to {folder}")
