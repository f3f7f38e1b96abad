"""What a command shows in the terminal."""

import re
import sys
import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TypeVar

import click
import pandas as pd

from loadrules.core.figures import count
from loadrules.core.findings import Finding, by_rule
from loadrules.formats.output import is_number, texts
from loadrules.reports.signing import SigningKey, open_key
from loadrules.runner.determination import Determination

T = TypeVar("T")
_COLORS = {"adverse": "red", "warning": "yellow", "note": "blue"}
_MOST_ROWS, _MOST_ALIKE = 12, 3
_FIGURE = re.compile(r"[-\d,.]*")


def clean(text: str) -> str:
    """Users' text, without the control characters that a terminal would act on."""
    return "".join(c if c.isprintable() else " " for c in text)


def paragraph(text: str, indent: int = 0) -> str:
    return textwrap.fill(
        clean(text), 110, initial_indent=" " * indent, subsequent_indent=" " * (indent + 2), break_on_hyphens=False
    )


def table(frame: pd.DataFrame, most: int = _MOST_ROWS) -> str:
    shown = frame.head(most).items()
    lines = _lines([(str(name), texts(column), is_number(column)) for name, column in shown])
    return "\n".join(lines + [f"and {count(len(frame) - most, 'more row')}"] * (len(frame) > most))


def aligned(rows: list[dict[str, str]]) -> str:
    """As `table`, for cells that are text already."""
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    return "\n".join(_lines([(name, cells, all(map(_FIGURE.fullmatch, cells))) for name, cells in columns.items()]))


def _lines(columns: list[tuple[str, list[str], bool]]) -> list[str]:
    """From each column's heading, its cells, and whether they are figures. An empty column is left out."""
    padded = []
    for heading, values, are_figures in columns:
        cells = [heading, *map(clean, values)]
        width = max(map(len, cells))
        if any(values):
            padded.append([cell.rjust(width) if are_figures else cell.ljust(width) for cell in cells])
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def tell(findings: Iterable[Finding], understood: list[tuple[str, str]], *, err: bool = False) -> None:
    for reading, group in groupby(sorted(understood, key=lambda pair: pair[1]), key=lambda pair: pair[1]):
        first, *others = (name for name, _ in group)
        more = f" and {count(len(others), 'other file')}" if others else ""
        click.echo(paragraph(f"Read {first}{more} as: {reading}."), err=err)
    for alike in by_rule(findings):
        severity = alike[0].severity
        for finding in alike[:_MOST_ALIKE]:
            cure = "" if finding.cure == "None needed." else f" Cure: {finding.cure}"
            text = paragraph(f"{severity}: {finding.subject}: {finding.message}{cure}")
            click.echo(click.style(severity, fg=_COLORS[severity]) + text.removeprefix(severity), err=err)
        if len(alike) > _MOST_ALIKE:
            click.echo(f"  and {len(alike) - _MOST_ALIKE:,} more like these", err=err)


def summarize(determination: Determination, out: Path | None) -> None:
    result = determination.result
    click.secho(paragraph(result.headline), bold=True)
    click.echo(
        f"Outcome: {result.outcome}, under Manual {determination.request.job.manual} revision {result.revision}.\n"
    )
    if len(first := next(iter(result.tables.values()), pd.DataFrame())):
        click.echo(table(first.iloc[:, :8]) + "\n")
    tell(determination.findings, determination.understood)
    click.echo(f"\nWritten to {out}" if out else "\nNothing was written. Add --out DIR for the tables and the letter.")


def warn(message: str) -> None:
    click.secho(paragraph(f"warning: {message}"), fg="yellow", err=True)


def signing_key(path: str | Path) -> SigningKey:
    """Opens a key. If it needs a passphrase that the environment lacks, whoever is at the terminal is asked."""

    def ask() -> str:
        return str(click.prompt(f"Passphrase of {path}", hide_input=True, err=True))

    return open_key(path, ask if sys.stdin.isatty() else None)


def progress(items: Iterable[T], doing: str) -> Iterator[T]:
    """Counts the items off, if somebody is watching."""
    if not sys.stderr.isatty():
        yield from items
        return
    with click.progressbar(items, label=doing, show_pos=True, file=sys.stderr) as shown:
        yield from shown
