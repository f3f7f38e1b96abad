"""The files that a determination is written to."""

from collections.abc import Iterator

import pandas as pd

from loadrules.engine.rulebook import shipped
from loadrules.formats.workings import working_bytes
from loadrules.jobs import proof
from loadrules.jobs.job import Determination, Letter

WORKING = "working"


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


def documents(determination: Determination, *, as_pdf: bool = True) -> Iterator[tuple[str, bytes]]:
    """The workbook and the letters."""
    from loadrules.reports.pdf import to_pdf

    job = determination.request.job
    yield "results.xlsx", _workbook(determination)
    for letter in job.letters(determination) if job.letters else [Letter("letter", determination, job.template)]:
        html = letter_html(letter)
        if as_pdf:
            carried = proof.attachments(letter) if letter.proves else None
            yield f"{letter.name}.pdf", to_pdf(html, determination.request.date, carried, form=letter.form)
        else:
            yield f"{letter.name}.html", html.encode()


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
