"""The files that a determination is written to."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING

import pandas as pd

from loadrules.core.figures import listing
from loadrules.core.parallel import ParallelMap, in_turn
from loadrules.formats.workings import working_bytes
from loadrules.outputs import proof
from loadrules.reports.pdf import Draft, printed, unprintable_characters, with_placeholders
from loadrules.reports.rulebook import changed_rule_ids
from loadrules.reports.signing import SigningKey
from loadrules.reports.statement import Statement, WrittenTable
from loadrules.runner.determination import Determination
from loadrules.runner.letters import Letter

if TYPE_CHECKING:
    from loadrules.reports.pages import LetterChart

WORKING = "working"
_FEW = 8
"""So many letters are printed here, since starting other processes takes longer."""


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
    determination: Determination,
    *,
    warn: Callable[[str], None],
    as_pdf: bool = True,
    spread: ParallelMap = in_turn,
    key: SigningKey | None = None,
) -> Iterator[tuple[str, bytes]]:
    """The workbook and the letters, each with its file name.

    `spread` prints any letters after the first few, and `key` signs them all. `warn` is told of anything that could
    not be done as asked.
    """
    job, day = determination.request.job, determination.request.date
    yield "results.xlsx", _workbook(determination)
    letters = (
        job.letters(determination)
        if job.letters
        else [Letter("letter", determination, job.template, is_form=job.is_form)]
    )
    if not as_pdf:
        if key:
            warn("The letters are not signed, because only a PDF can be.")
        yield from ((f"{letter.name}.html", letter_html(letter).encode()) for letter in letters)
        return
    drafts = _drafts(letters, warn)
    for name, pdf in chain(in_turn(printed, day, islice(drafts, _FEW)), spread(printed, day, drafts)):
        yield name, key.sign(pdf) if key else pdf


def _drafts(letters: Iterable[Letter], warn: Callable[[str], None]) -> Iterator[Draft]:
    warned_of: set[str] = set()
    for letter in letters:
        html = letter_html(letter)
        unprintable = unprintable_characters(html)
        if unprintable - warned_of:
            codes = listing(f"U+{ord(character):04X}" for character in sorted(unprintable - warned_of))
            warn(
                f"No font on this machine has {codes}, so {letter.name}.pdf shows ? instead. Pasting from Word can "
                "leave such characters in the settings or in names. Retype them, or install a font that has them."
            )
            warned_of |= unprintable
        attachments = proof.attachments(letter, unprintable) if letter.carries_proof else None
        yield Draft(letter.name, with_placeholders(html, unprintable), attachments, letter.is_form)


def statement_of(determination: Determination) -> Statement:
    """What a determination's letter is written from."""
    request = determination.request
    return Statement(
        result=json.loads(determination.result_json),
        tables={
            name.removesuffix(".csv"): WrittenTable.from_csv(data) for name, data in determination.csv_files.items()
        },
        reference=determination.reference,
        manual=request.job.manual,
        rules=determination.rules,
        custom_rule_ids=changed_rule_ids(determination.custom_rules),
        settings=request.settings.letterhead,
        particulars=request.job.particulars(determination),
        embeds_inputs=proof.embeds_inputs(determination),
        adverse=determination.result.adverse,
    )


def letter_html(letter: Letter) -> str:
    from loadrules.reports.pages import render_letter  # Jinja is not needed with --no-pdf

    determination = letter.determination
    return render_letter(letter.template, statement_of(determination), partial(_draw_chart, determination))


def charts_of(determination: Determination) -> list["LetterChart"]:
    """The charts of a determination's main letter, each with its caption."""
    from loadrules.reports.pages import letter_charts  # Jinja is not needed with --no-pdf

    template = determination.request.job.template
    return letter_charts(template, statement_of(determination), partial(_draw_chart, determination))


def _draw_chart(determination: Determination, name: str, *subject: object) -> str:
    """The URL of one of the job's charts. `subject` says what it is of, such as a zone."""
    draw = determination.request.job.charts[name]
    return draw(determination.result, *subject)


def _workbook(determination: Determination) -> bytes:
    from loadrules.reports.filters import value_of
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
