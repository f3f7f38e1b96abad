"""Finds the rows of a finished run that a subject names, and traces their figures."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from loadrules.calculators.calculation import Working
from loadrules.core.errors import InputError, quote
from loadrules.core.figures import listing
from loadrules.engine.edition import Edition
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.trace import TraceStep, trace
from loadrules.formats.output import texts
from loadrules.formats.workings import read_working
from loadrules.grid import clock
from loadrules.outputs import proof
from loadrules.outputs.files import WORKING

_Match = tuple[Working, list[list[str]], int, list[str]]
"""A working, its labels, one of its rows, and the figures to trace."""


class Explained(NamedTuple):
    subject: str
    steps: list[TraceStep]


def explain(
    files: Mapping[str, bytes], place: str, words: list[str], most: int, whole: bool = False
) -> tuple[list[Explained], int]:
    """The working of the first `most` rows that every word fits, and how many fit in all.

    A word is an id, an hour (`HE15`), a date or time, or the name of a figure.
    """
    book, workings = _load(files, place)
    labels = [_labels(working) for working in workings]
    every = {text for columns in labels for column in columns for text in column}
    words = [part for word in words for part in ([word] if word in every else word.split("/"))]
    names = {id.partition(".")[2]: id for id in book.entries} | {id: id for id in book.entries}
    figures = [names[word] for word in words if word in names and word not in every]
    keys = [word for word in words if word in every or word not in names]
    found = list(_matches(workings, labels, keys, figures))
    if not found:
        examples = listing(_subject(w, columns, 0) for w, columns in zip(workings, labels, strict=True))
        raise InputError.at(
            place, f"No figure there fits {quote('/'.join(words))}.", f"Use some or all parts of: {examples}."
        )
    return _traced(book, found[:most], whole), len(found)


def explain_cell(
    files: Mapping[str, bytes], row: Mapping[str, str], column: str, most: int
) -> tuple[list[Explained], int]:
    """The working of a table's cell: that of its own row if there is one, or else of the rows that went into it."""
    book, workings = _load(files, "the run")
    cells, fitting = {"band": column, **row}, []
    for working in workings:
        labels, shared = _labels(working), [key for key in working.keys if cells.get(key)]
        fits = np.ones(len(working.facts), dtype=bool)
        for key in shared:
            fits &= np.isin(labels[working.keys.index(key)], [cells[key], cells[key].removeprefix("'")])
        has_it = column in working.facts.columns and f"{working.area}.{column}" in book.entries
        if fits.any() and (shared or has_it):
            found = [
                (working, labels, number, [column] if has_it else working.figures)
                for number in np.flatnonzero(fits).tolist()
            ]
            fitting.append(((has_it, len(shared), -len(working.keys)), found))
    best = max(fitting, key=lambda pair: pair[0])[1] if fitting else []
    return _traced(book, best[:most], whole=False), len(best)


def _traced(book: Rulebook, found: list[_Match], whole: bool) -> list[Explained]:
    return [
        Explained(
            _subject(w, columns, row),
            trace(Edition(book, w.revision), w.area, w.facts.iloc[[row]], wanted, whole=whole),
        )
        for w, columns, row, wanted in found
    ]


def working_files(out: Path) -> dict[str, bytes]:
    return {f"{WORKING}/{path.name}": path.read_bytes() for path in (out / WORKING).glob("*") if path.is_file()}


def _load(files: Mapping[str, bytes], place: str) -> tuple[Rulebook, list[Working]]:
    try:
        book = Rulebook().unpacked(files[f"{WORKING}/{proof.RULES}"], place)
        workings = [read_working(files[name]) for name in sorted(files) if name.endswith(".parquet")]
    except (KeyError, pa.ArrowException):
        raise InputError.at(place, "It holds no working.", "Name the folder that a command wrote with --out.") from None
    return book, sorted(workings, key=lambda working: len(working.keys))


def _labels(working: Working) -> list[list[str]]:
    """The text of each key column, then other ways to name a row's hour."""
    columns = [texts(working.facts[key]) for key in working.keys]
    if "interval_end" in working.keys:
        hours = clock.ending_at(working.facts["interval_end"])
        columns += [
            [f"HE{ending}" for ending in clock.hour_ending(hours)],
            list(clock.days(hours).strftime("%Y-%m-%d")),
        ]
        columns.append([text[:16] for text in texts(working.facts["interval_end"])])
    return columns


def _subject(working: Working, columns: list[list[str]], row: int) -> str:
    return "/".join(column[row] for column in columns[: len(working.keys)])


def _matches(
    workings: list[Working], labels: list[list[list[str]]], keys: list[str], figures: list[str]
) -> Iterator[_Match]:
    for working, columns in zip(workings, labels, strict=True):
        grid, rows = np.array(columns, dtype=object), np.ones(len(working.facts), dtype=bool)
        for key in keys:
            rows &= (grid == key).any(axis=0)
        own = [figure for figure in figures if figure.partition(".")[2] in working.facts.columns]
        if own or not figures:
            yield from ((working, columns, row, own or working.figures) for row in np.flatnonzero(rows).tolist())
