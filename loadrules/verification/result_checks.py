"""Checks a letter's attachments: that they belong together, and that the result among them recomputes."""

import hashlib
from collections.abc import Collection, Sequence

from loadrules.core.errors import quote
from loadrules.core.figures import count
from loadrules.core.findings import Finding
from loadrules.outputs import proof
from loadrules.outputs.proof import CarriedLetter
from loadrules.reports.statement import Statement
from loadrules.verification import tolerance
from loadrules.verification.comparison import Difference, ResultComparison
from loadrules.verification.errata import errata_for, sort_by_erratum
from loadrules.verification.evidence import evidence_of_inputs
from loadrules.verification.inputs import RebuiltRequest
from loadrules.verification.integrity import Integrity

_DESCRIPTIONS = {
    "rules_applied": "the list of rules applied",
    "readings": "the list of interpretations applied",
    "unconfirmed": "the list of unconfirmed values",
    "read_as": "the account of how each file was read",
}
"""The fields of result.json that describe how a release went about its work, which changes from one to the next."""


def check_attachments(letter: CarriedLetter, rebuilt: RebuiltRequest, integrity: Integrity) -> None:
    result = letter.result_json
    differences = integrity.differences
    if hashlib.sha256(letter.attachments[proof.RULES]).hexdigest() != result["rules_sha256"]:
        differences.append("The embedded rules are not those that the result was made with.")
    for name in rebuilt.changed:
        differences.append(f"The input {name} is not the one that the letter was made from.")
    for name, digest in result["tables"].items():
        if name in letter.attachments and hashlib.sha256(letter.attachments[name]).hexdigest() != digest:
            differences.append(f"The attached {name} is not the one that the result was made with.")

    issued = {proof.REQUEST, proof.RULES, proof.RESULT, *result["tables"]}
    issued |= {file.attachment for file in letter.request_json.files}
    differences += [f"The attachment {quote(name)} was added." for name in letter.attachments if name not in issued]
    differences += [f"Several attachments are called {quote(name)}." for name in letter.pdf.repeated_attachments]

    due_reference = rebuilt.request.reference(letter.release, result["rules_sha256"])
    is_wrong_reference = result.get("reference", due_reference) != due_reference and not rebuilt.changed
    if is_wrong_reference or result.get("release", proof.FIRST_RELEASE) != letter.release:
        differences.append("The reference does not belong to the letter's release, inputs and options.")


def check_against_errata(
    letter: CarriedLetter, differences: Sequence[Difference], evidence: Collection[str], integrity: Integrity
) -> None:
    """Sorts the figures that do not recompute into those that an erratum covers and those that none does."""
    errata = [] if letter.is_from_this_build else errata_for(letter.release, letter.job.name)
    in_code = [erratum for erratum in errata if erratum.corrected_in == "code"]
    if differences and in_code:
        evidence = {*evidence, *evidence_of_inputs(letter)}
    corrections, uncovered = sort_by_erratum(differences, in_code, evidence)
    integrity.corrections += corrections
    integrity.differences += [difference.in_words() for difference in uncovered]
    if uncovered:
        integrity.untested_errata += [
            erratum.id for erratum in in_code if not erratum.figures or any(map(erratum.covers, uncovered))
        ]


def check_result(
    letter: CarriedLetter, stated: Statement, recomputed: Statement, comparison: ResultComparison, integrity: Integrity
) -> None:
    """All but the figures that differ. `comparison` is that of the two statements."""
    if comparison.drifted:
        figures = count(comparison.drifted, "fitted figure differs", "fitted figures differ")
        integrity.notes.append(
            f"{figures} in the last digits, as they do between machines. The tolerance is {tolerance.IN_WORDS}."
        )
    in_table = [{name: row.get(name) for name in Finding._fields} for row in stated.tables.get("findings", [])]
    if proof.FINDINGS in letter.attachments and in_table != stated.result["findings"]:
        integrity.differences.append(f"{proof.FINDINGS} does not hold the findings of {proof.RESULT}.")

    described = [words for name, words in _DESCRIPTIONS.items() if stated.result.get(name) != recomputed.result[name]]
    if letter.is_from_this_build:
        integrity.differences += [f"The letter has changed {place}." for place in comparison.reworded + described]
        integrity.differences += [f"The letter lacks {what}." for what in dict.fromkeys(comparison.additions)]
    else:
        integrity.reworded += comparison.reworded
        integrity.not_compared += [f"{what}, which this release gives differently" for what in described]
