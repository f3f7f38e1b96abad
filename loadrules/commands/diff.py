"""`loadrules rules diff`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import click

from loadrules.commands import options, terminal
from loadrules.commands.running import gather, job_command, request_of
from loadrules.commands.terminal import paragraph
from loadrules.core.errors import InputError, quote
from loadrules.core.figures import count, listing
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.formats.folder import write_folder
from loadrules.formats.output import csv_bytes, json_bytes
from loadrules.jobs import catalog
from loadrules.outputs.impact import Impact, impact
from loadrules.outputs.packs import packed
from loadrules.reports.rulebook import redline
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.verification.inputs import request_in

_MOST_SHOWN = 20


class Side(NamedTuple):
    book: Rulebook
    revision: int | None


def _side(text: str) -> Side:
    name, _, revision = text.rpartition("@") if "@" in text and not Path(text).exists() else (text, "", "")
    name, revision = ("shipped", name) if name.isdecimal() else (name, revision)
    if name == "shipped":
        book = shipped()
    elif Path(name).is_dir():
        book = rulebook(Path(name), [])
    elif Path(name).is_file():
        book = packed(gather({"": [name]})[""][0])
    elif "=" in name:
        book = rulebook(None, [name])
    else:
        fix = "Give a revision, `shipped`, a folder of rule files, NAME=VALUE, or a letter."
        raise InputError.at(quote(text), "It names no rules.", fix)
    if revision and revision not in map(str, book.revisions()):
        raise InputError.at(text, f"There is no revision {revision}.", f"Use one of: {listing(book.revisions())}.")
    return Side(book, int(revision) if revision else None)


def _request(words: list[str]) -> Request:
    """From a letter and any of its inputs; or from a job's own command line, whose name may be left out."""
    if words[0].lower().endswith(".pdf"):
        sources = gather({"letter": words[:1], "files": words[1:]})
        return request_in(sources["letter"][0], sources["files"])
    named = [name for name in catalog.NAMES if words[: len(name.split())] == name.split()]
    for name in named or catalog.NAMES[: len(catalog.NAMES) * words[0].startswith("--")]:
        job = catalog.job_named(name)
        try:
            values = job_command(job).make_context(name, words[len(name.split()) * bool(named) :]).params
        except click.UsageError:
            if named:
                raise
            continue
        if values["rules"] or values["changes"] or values["revision"]:
            raise InputError.at("rules diff", "The job has rules or a revision of its own.", "Give those as A and B.")
        return request_of(job, values)
    raise InputError.at(
        quote(" ".join(words)), "It is no letter, and no job's command.", "Write it as: drop --registrations ..."
    )


@click.command("diff", context_settings={"ignore_unknown_options": True})
@click.argument("a")
@click.argument("b")
@click.argument("words", nargs=-1, type=click.UNPROCESSED, metavar="[LETTER | JOB ...]")
@click.option("--out", type=options.PATH, metavar="DIR", help="Write rules.csv, changes.csv and diff.json there.")
@click.option("--json", "as_json", is_flag=True, help="Print diff.json in place of the summary.")
def command(a: str, b: str, words: tuple[str, ...], out: Path | None, as_json: bool) -> None:
    """Compare rules A and B in words. With a letter, or a job's command line, run both and show what changes.

    Each of A and B is a revision, `shipped`, a folder of rule files, NAME=VALUE, or a letter or its rules.json. Add
    @22 to take one of those under a revision.
    """
    sides, found = [_side(a), _side(b)], None
    if words:
        request = _request(list(words))
        found = impact(
            *(
                replace(
                    request, book=s.book.only(request.job.areas), revision=s.revision or request.revision
                ).determine()
                for s in sides
            )
        )
        sides = [Side(own.request.book, own.result.revision) for own in (found.before, found.after)]
    rules = redline(*sides)
    rules = rules[rules["rule"].isin(found.rules)] if found else rules
    whole: dict[str, Any] = {"format_version": 1, "a": a, "b": b, "rules": rules}
    if found:
        whole |= {"outcomes": found.found.outcomes, "totals": found.totals(), "changes": found.changes}
        whole |= {"findings_gone": found.found.gone, "findings_new": found.found.new}
    if out:
        tables = {f"{name}.csv": csv_bytes(whole[name]) for name in ("rules", "changes") if name in whole}
        write_folder(out, tables | {"diff.json": json_bytes(whole)})
    if as_json:
        click.echo(json_bytes(whole), nl=False)
        return
    for line in _impact_lines(found, a, b) if found else ():
        click.echo(line)
    click.secho(
        f"{count(rules['rule'].nunique(), 'rule differs', 'rules differ')}{', of those applied' * bool(found)}.",
        bold=True,
    )
    for id, rows in rules.groupby("rule", sort=False):
        click.echo(paragraph(f"{id}: {rows['title'].iloc[0]}"))
        for change in rows["change"]:
            click.echo(paragraph(change, 4))


def _impact_lines(found: Impact, a: str, b: str) -> Iterator[str]:
    for name, own in ((a, found.before), (b, found.after)):
        yield paragraph(f"Under {name} (revision {own.result.revision}): {own.result.outcome}. {own.result.headline}")
    if found.changes.empty:
        yield "\nNo figure changes."
    is_outcome = found.changes["column"].isin(["outcome", "required", "category", "accepted"])
    is_figure = found.changes["column"].str.contains(r"(?:^|_)[km]w$")
    for heading, rows in (
        ("Outcomes", found.changes[is_outcome]),
        ("In all", found.totals()),
        ("Figures", found.changes[is_figure]),
    ):
        if len(rows):
            yield f"\n{heading}\n{terminal.table(rows, _MOST_SHOWN)}"
    for word, findings in (("gone", found.found.gone), ("new", found.found.new)):
        yield from (paragraph(f"Finding {word}: {f['subject']}: {f['message']}") for f in findings[:_MOST_SHOWN])
    yield ""
