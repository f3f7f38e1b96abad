"""The files that a determination is written to: the data files, the workbook and the letters."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from loadrules.core.figures import listing
from loadrules.core.parallel import ParallelMap, in_turn
from loadrules.formats.output import json_bytes
from loadrules.formats.workings import working_bytes
from loadrules.outputs import proof
from loadrules.reports.pdf import PdfDraft, print_draft, unprintable_characters, with_placeholders
from loadrules.reports.rulebook import changed_rule_ids
from loadrules.reports.signing import SigningKey
from loadrules.reports.statement import Statement, WrittenTable
from loadrules.runner.determination import Determination
from loadrules.runner.letters import Letter

if TYPE_CHECKING:
    from loadrules.reports.pages import LetterChart

WORKING = "working"
"""The output folder's subfolder for what `explain` needs."""
OPTIONS = f"{WORKING}/options.json"
"""The job's options as they were typed, which `compare` reads. A letter has them in its request.json."""
_LETTERS_PRINTED_IN_TURN = 8
"""The first so many letters are printed in this process, since starting other processes would take longer."""


def data_files(determination: Determination) -> dict[str, bytes]:
    """The files that are written even with `--no-pdf`, by name: the result, its tables, and what `explain` needs."""
    request = determination.request
    workings = [working for working in determination.result.workings if len(working.facts)]
    # Arrow writes Parquet without holding Python's lock, so the workings are written while the rest is.
    with ThreadPoolExecutor(1) as background:
        parquet_files = background.map(working_bytes, workings)
        files = {proof.RESULT: determination.result_json, **determination.csv_files}
        files |= request.job.uploads(determination)
        files[f"{WORKING}/{proof.RULES}"] = determination.rule_pack
        files[OPTIONS] = json_bytes({"reference": determination.reference, "options": typed_options(request.options)})
        for number, content in enumerate(parquet_files, start=1):
            files[f"{WORKING}/{number:02}.parquet"] = content
    return files


def typed_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """In order of name. A flag is True on the command line and "true" from Python or the service, and "true" here."""
    return {name: "true" if value is True else value for name, value in sorted(options.items())}


def documents(
    determination: Determination,
    *,
    warn: Callable[[str], None],
    as_pdf: bool = True,
    parallel_map: ParallelMap = in_turn,
    key: SigningKey | None = None,
) -> Iterator[tuple[str, bytes]]:
    """The workbook and the letters, each with its file name. They are made one by one, as they are asked for.

    `parallel_map` prints any letters after the first few, and `key` signs them all. `warn` is told of anything that
    could not be done as asked.
    """
    from loadrules.outputs.results_workbook import results_workbook  # Its imports are not needed with --no-pdf.

    yield "results.xlsx", results_workbook(determination)

    letters = _letters_of(determination)
    if not as_pdf:
        if key:
            warn("The letters are not signed, because only a PDF can be.")
        for letter in letters:
            yield f"{letter.name}.html", letter_html(letter).encode()
        return

    day = determination.request.date
    drafts = _drafts(letters, warn)
    # Both draw on the same iterator, so the second starts where the first stops.
    first_pdfs = in_turn(print_draft, day, islice(drafts, _LETTERS_PRINTED_IN_TURN))
    later_pdfs = parallel_map(print_draft, day, drafts)
    for file_name, pdf in chain(first_pdfs, later_pdfs):
        yield file_name, key.sign(pdf) if key else pdf


def _letters_of(determination: Determination) -> Iterable[Letter]:
    job = determination.request.job
    if job.letters:
        return job.letters(determination)
    return [Letter("letter", determination, job.template, is_form=job.is_form)]


def _drafts(letters: Iterable[Letter], warn: Callable[[str], None]) -> Iterator[PdfDraft]:
    """Each letter's HTML and attachments. A character that no font has is warned of once, and replaced."""
    warned_of: set[str] = set()
    for letter in letters:
        html = letter_html(letter)
        unprintable = unprintable_characters(html)
        newly_unprintable = unprintable - warned_of
        if newly_unprintable:
            codes = listing(f"U+{ord(character):04X}" for character in sorted(newly_unprintable))
            warn(
                f"No font on this machine has {codes}, so {letter.name}.pdf shows ? instead. Pasting from Word can "
                "leave such characters in the settings or in names. Retype them, or install a font that has them."
            )
            warned_of |= newly_unprintable
        attachments = proof.attachments(letter, unprintable) if letter.carries_proof else None
        yield PdfDraft(letter.name, with_placeholders(html, unprintable), attachments, letter.is_form)


def statement_of(determination: Determination) -> Statement:
    """What a determination's letter is written from: its result, read back from the bytes that the letter carries."""
    request = determination.request
    tables = {}
    for file_name, content in determination.csv_files.items():
        tables[file_name.removesuffix(".csv")] = WrittenTable.from_csv(content)
    return Statement(
        result=json.loads(determination.result_json),
        tables=tables,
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
    """A letter as one HTML page, with its charts inside it."""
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
