"""`loadrules rules diff`."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import click
import pandas as pd

from loadrules.commands import options, terminal
from loadrules.commands.options import Arguments
from loadrules.commands.running import job_command, open_files, open_inputs, request_of
from loadrules.commands.terminal import paragraph
from loadrules.core.errors import InputError, quote
from loadrules.core.figures import count, listing
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.formats.folder import write_folder
from loadrules.formats.output import csv_bytes, json_bytes
from loadrules.jobs import catalog
from loadrules.outputs.impact import RuleImpact, impact
from loadrules.outputs.packs import rulebook_in
from loadrules.reports.rulebook import redline
from loadrules.runner.determination import Determination
from loadrules.runner.job import Job
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.verification.inputs import request_in

_MOST_SHOWN = 20
"""Rows of each table, and findings, in the terminal. `--out` and `--json` give them all."""
_OUTCOME_COLUMNS = ["outcome", "required", "category", "accepted"]
"""The columns of jobs' tables that hold a decision. Changes to them are shown first."""
_KW_OR_MW_COLUMN = r"(?:^|_)[km]w$"


class DiffSide(NamedTuple):
    """The rules on one side of the comparison: A or B."""

    book: Rulebook
    revision: int | None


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
    side_a = _parse_side(a)
    side_b = _parse_side(b)
    if words:
        request = _parse_request(list(words))
        rule_impact = impact(_determine_under(request, side_a), _determine_under(request, side_b))
        rule_changes = redline(_side_of(rule_impact.before), _side_of(rule_impact.after))
        rule_changes = rule_changes[rule_changes["rule"].isin(rule_impact.changed_rule_ids)]
    else:
        rule_impact = None
        rule_changes = redline(side_a, side_b)

    document = _diff_document(a, b, rule_changes, rule_impact)
    if out:
        files = {"rules.csv": csv_bytes(rule_changes)}
        if rule_impact:
            files["changes.csv"] = csv_bytes(rule_impact.changes)
        write_folder(out, files | {"diff.json": json_bytes(document)})
    if as_json:
        click.echo(json_bytes(document), nl=False)
        return
    if rule_impact:
        _print_impact(rule_impact, a, b)
    _print_rule_changes(rule_changes, only_applied=rule_impact is not None)


def _parse_side(text: str) -> DiffSide:
    """Read A or B: `RULES`, `RULES@REVISION`, or a bare revision of the shipped rules."""
    name = text
    revision = ""
    if "@" in text and not Path(text).exists():  # A folder may have an @ in its name.
        name, _, revision = text.rpartition("@")
    if name.isdecimal():
        revision = name
        name = "shipped"

    if name == "shipped":
        book = shipped()
    elif Path(name).is_dir():
        book = rulebook(Path(name), [])
    elif Path(name).is_file():
        book = rulebook_in(open_files([name])[0])
    elif "=" in name:
        book = rulebook(None, [name])
    else:
        fix = "Give a revision, `shipped`, a folder of rule files, NAME=VALUE, or a letter."
        raise InputError.at(quote(text), "It names no rules.", fix)

    if revision and revision not in map(str, book.revisions()):
        raise InputError.at(text, f"There is no revision {revision}.", f"Use one of: {listing(book.revisions())}.")
    return DiffSide(book, int(revision) if revision else None)


def _parse_request(words: list[str]) -> Request:
    """The request to run under both sets of rules: from a letter and any of its inputs, or from a job's command."""
    if words[0].lower().endswith(".pdf"):
        sources = open_inputs({"letter": words[:1], "inputs": words[1:]})
        return request_in(sources["letter"][0], sources["inputs"])

    job, arguments = _parse_job_command(words)
    if arguments["rules"] or arguments["changes"] or arguments["revision"]:
        raise InputError.at("rules diff", "The job has rules or a revision of its own.", "Give those as A and B.")
    return request_of(job, arguments)


def _parse_job_command(words: list[str]) -> tuple[Job, Arguments]:
    """The job's name may be left out, and then the first job that accepts the options is taken."""
    for name in catalog.NAMES:
        name_words = name.split()
        if words[: len(name_words)] == name_words:
            job = catalog.job_named(name)
            return job, job_command(job).make_context(name, words[len(name_words) :]).params

    if words[0].startswith("--"):
        for name in catalog.NAMES:
            job = catalog.job_named(name)
            try:
                return job, job_command(job).make_context(name, list(words)).params  # Click consumes the list.
            except click.UsageError:
                continue
    cause = "It is no letter, and no job's command."
    raise InputError.at(quote(" ".join(words)), cause, "Write it as: drop --registrations ...")


def _determine_under(request: Request, side: DiffSide) -> Determination:
    book = side.book.only(request.job.areas)
    return replace(request, book=book, revision=side.revision or request.revision).determine()


def _side_of(determination: Determination) -> DiffSide:
    """The rules of a run, with the revision that its calculator settled on."""
    return DiffSide(determination.request.book, determination.result.revision)


def _diff_document(a: str, b: str, rule_changes: pd.DataFrame, rule_impact: RuleImpact | None) -> dict[str, Any]:
    """The content of diff.json."""
    document: dict[str, Any] = {"format_version": 1, "a": a, "b": b, "rules": rule_changes}
    if rule_impact:
        document |= {
            "outcomes": rule_impact.run_differences.outcomes,
            "totals": rule_impact.totals(),
            "changes": rule_impact.changes,
            "findings_gone": rule_impact.run_differences.gone,
            "findings_new": rule_impact.run_differences.new,
        }
    return document


def _print_impact(rule_impact: RuleImpact, a: str, b: str) -> None:
    for side, result in ((a, rule_impact.before.result), (b, rule_impact.after.result)):
        click.echo(paragraph(f"Under {side} (revision {result.revision}): {result.outcome}. {result.headline}"))

    changes = rule_impact.changes
    if changes.empty:
        click.echo("\nNo figure changes.")
    tables = {
        "Outcomes": changes[changes["column"].isin(_OUTCOME_COLUMNS)],
        "In all": rule_impact.totals(),
        "Figures": changes[changes["column"].str.contains(_KW_OR_MW_COLUMN)],
    }
    for heading, rows in tables.items():
        if len(rows):
            click.echo(f"\n{heading}\n{terminal.table(rows, _MOST_SHOWN)}")

    for status, findings in (("gone", rule_impact.run_differences.gone), ("new", rule_impact.run_differences.new)):
        for finding in findings[:_MOST_SHOWN]:
            click.echo(paragraph(f"Finding {status}: {finding['subject']}: {finding['message']}"))
    click.echo()


def _print_rule_changes(rule_changes: pd.DataFrame, *, only_applied: bool) -> None:
    """`rule_changes` is as `redline` gives it, with a row for each changed part of a rule."""
    how_many = count(rule_changes["rule"].nunique(), "rule differs", "rules differ")
    click.secho(f"{how_many}, of those applied." if only_applied else f"{how_many}.", bold=True)
    for rule_id, parts in rule_changes.groupby("rule", sort=False):
        click.echo(paragraph(f"{rule_id}: {parts['title'].iloc[0]}"))
        for change in parts["change"]:
            click.echo(paragraph(change, indent=4))
