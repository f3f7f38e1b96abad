"""What a recomputation shows about a letter's inputs, as the lines of text that an erratum's `signs` are matched to."""

from collections.abc import Iterable

from loadrules.core.errors import InputError
from loadrules.core.findings import is_about_input
from loadrules.formats.source import Source
from loadrules.outputs.proof import CarriedLetter
from loadrules.runner.determination import Determination
from loadrules.verification.cell_evidence import evidence_of_cells
from loadrules.verification.comparison import Difference


def evidence_of_refusal(error: InputError) -> set[str]:
    return {f"refusal: {fault.cause}" for fault in error.faults}


def evidence_of_inputs(letter: CarriedLetter) -> set[str]:
    """The letter's options, and what stands in the files that it carries. It reads them all again."""
    lines = {f"option: {name}={value}" for name, value in letter.request_json.options.items() if value}
    for file in letter.request_json.files:
        if file.attachment in letter.attachments:
            lines |= evidence_of_cells(file.input, Source(file.name, letter.attachments[file.attachment]))
    return lines


def evidence_of_reading(determination: Determination) -> set[str]:
    """How the files were read, and which zones they held.

    Nothing here comes from the stated result, which a forger can edit. Nor does the finding of a rule's check count:
    taking one out of a letter is just what a forger would do.
    """
    lines = {f"{finding.rule}: {finding.message}" for finding in determination.findings if is_about_input(finding)}
    lines |= {f"read_as: {description}" for _, description in determination.understood}
    for table in determination.result.tables.values():
        if "zone" in table:
            lines |= {f"zone: {zone}" for zone in table["zone"].unique()}
    return lines


def evidence_of_changed_rules(
    letter: CarriedLetter, todays: Determination, differences: Iterable[Difference]
) -> set[str]:
    """For the third answer: the findings that today's rules make and no longer make, and the figures they change."""
    made_today = {(finding.rule, finding.subject, finding.message) for finding in todays.findings}
    dropped = {
        f"dropped: {finding['rule']}"
        for finding in letter.result_json["findings"]
        if (finding["rule"], finding["subject"], finding["message"]) not in made_today
    }
    made = {f"made: {rule}: {message}" for rule, _, message in made_today}
    return dropped | made | {f"differs: {difference.figure}" for difference in differences}
