"""The files that a determination is written to."""

from collections.abc import Iterator
from itertools import islice

import pandas as pd

from loadrules.core.spreading import Spreader, in_turn
from loadrules.engine.rulebook import shipped
from loadrules.formats.workings import working_bytes
from loadrules.jobs import proof
from loadrules.jobs.job import Determination, Letter
from loadrules.reports.pdf import Draft, printed

WORKING = "working"
_FEW = 8


def data_files(determination: Determination) -> dict[str, bytes]:
    """The result, its tables, and what `explain` needs."""
    request = determination.request
    workings = [working for working in determination.result.workings if len(working.facts)]
    return {
        proof.RESULT: determination.result_json,
        **determination.csv_files,
        **request.job.uploads(determination),
        f"{WORKING}/{proof.RULES}": request.book.pack(),
        **{f"{WORKING}/{number:02}.parquet": working_bytes(working) for number, working in enumerate(workings, 1)},
    }


def documents(
    determination: Determination, *, as_pdf: bool = True, spread: Spreader = in_turn
) -> Iterator[tuple[str, bytes]]:
    """The workbook and the letters. `spread` prints any after the first few."""
    job, day = determination.request.job, determination.request.date
    yield "results.xlsx", _workbook(determination)
    letters = job.letters(determination) if job.letters else [Letter("letter", determination, job.template)]
    if not as_pdf:
        yield from ((f"{letter.name}.html", letter_html(letter).encode()) for letter in letters)
        return
    drafts = (
        Draft(own.name, letter_html(own), proof.attachments(own) if own.proves else None, own.form) for own in letters
    )
    yield from in_turn(printed, day, islice(drafts, _FEW))
    yield from spread(printed, day, drafts)


def altered_rules(determination: Determination) -> list[str]:
    return determination.request.book.differences(shipped(*determination.request.job.areas), determination.revisions)


def letter_html(letter: Letter) -> str:
    from loadrules.reports.pages import render

    determination, request = letter.determination, letter.determination.request
    shared = ("result", "findings", "rules", "inputs", "understood", "reference", "options", "case")
    context = {name: getattr(determination, name) for name in shared} | {
        "job": request.job.name,
        "manual": request.job.manual,
        "date": request.date,
        "settings": request.settings,
        "rules_digest": request.book.digest(),
        "altered": altered_rules(determination),
        "embeds_inputs": proof.embeds_inputs(determination),
    }
    return render(letter.template, context | request.job.illustrate(determination.result))


def _workbook(determination: Determination) -> bytes:
    from loadrules.reports.pages import value_of
    from loadrules.reports.workbook import workbook_bytes

    result, request = determination.result, determination.request
    summary = [
        ("Outcome", result.headline),
        ("Job", f"loadrules {request.job.name}"),
        (f"Manual {request.job.manual} revision", str(result.revision)),
        ("Date", str(request.date)),
        ("Reference", determination.reference),
        *((f"Input: {file['name']}", f"SHA-256 {file['sha256']}") for file in determination.inputs),
        *((f"Read: {name}", reading) for name, reading in determination.understood),
    ]
    rules = [
        (
            id,
            rule.title,
            value_of(rule, None) or str(getattr(rule, "value", "")).strip(),
            rule.cite,
            rule.reading,
            rule.unconfirmed,
        )
        for id, rule in sorted(determination.rules.items())
    ]
    sheets = {
        "summary": pd.DataFrame(summary, columns=["item", "value"]),
        **determination.tables,
        "rules": pd.DataFrame(rules, columns=["rule", "title", "value", "cite", "reading", "unconfirmed"]),
    }
    return workbook_bytes(sheets, request.date)
