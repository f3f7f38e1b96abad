"""Verifies a letter, by answering three separate questions.

1. Is it intact? See `integrity.py`.
2. Whose rules are they? See `provenance.py`.
3. Would it come out the same today, under today's rules?

It also checks any signatures, and any files of the user's own. `answers.py` puts the verdict into words.

Throughout this package, the *stated* result is the one that the letter carries, and the *recomputed* one is what its
inputs give now.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from loadrules.core.errors import Fault, InputError
from loadrules.core.figures import listing
from loadrules.engine.rulebook import shipped
from loadrules.formats.source import Source
from loadrules.outputs.files import statement_of
from loadrules.outputs.proof import CarriedLetter, open_letter
from loadrules.reports.statement import Statement
from loadrules.runner.determination import Determination
from loadrules.verification.carried_statement import carried_statement
from loadrules.verification.comparison import REFUSAL, Allowances, Difference, compare_figures
from loadrules.verification.errata import Correction, errata_for, sort_by_erratum
from loadrules.verification.evidence import (
    evidence_of_changed_rules,
    evidence_of_inputs,
    evidence_of_reading,
    evidence_of_refusal,
)
from loadrules.verification.findings import compare_findings, findings_made_or_dropped
from loadrules.verification.inputs import rebuild_request
from loadrules.verification.integrity import Integrity
from loadrules.verification.own_files import OwnFiles, check_own_files
from loadrules.verification.page_checks import check_headline, check_pages
from loadrules.verification.provenance import Provenance, provenance
from loadrules.verification.releases import known_figures
from loadrules.verification.result_checks import check_against_errata, check_attachments, check_result
from loadrules.verification.signatures import Signature, check_signatures, read_certificates

# The exit statuses. 2 is for a file that is refused, as with every command.
INTACT = 0
ALTERED = 1
CORRECTED = 3


@dataclass
class Today:
    """The letter's result against the one that today's rules and code give for its inputs."""

    headline: str | None
    """None if the inputs are refused today."""
    corrections: list[Correction]
    differences: list[Difference]
    """The differences that no erratum explains."""
    additions: list[str] = field(default_factory=list)


@dataclass
class Verdict:
    letter: CarriedLetter
    determination: Determination | None
    """Recomputed under the letter's own rules. None if its inputs are now refused."""
    integrity: Integrity
    rules: Provenance
    today: Today
    signatures: list[Signature]
    own_files: OwnFiles | None
    """None unless the user supplied files other than exact copies of the inputs."""

    def exit_status(self, *, strict: bool = False) -> int:
        """With `strict`, custom rules fail a letter too."""
        files_disagree = self.own_files is not None and bool(self.own_files.disagreements)
        if self.integrity.differences or files_disagree or (strict and self.rules.changes):
            return ALTERED
        return CORRECTED if self.integrity.corrections else INTACT


def verify(
    source: Source,
    supplied: Sequence[Source] = (),
    trusted: Sequence[Source] = (),
    meter_options: Mapping[str, Any] | None = None,
) -> Verdict:
    """Raises `InputError` only if a file cannot be used at all. Whatever is wrong with a letter is in the verdict.

    `supplied` are the user's copies of its inputs, or meter files of their own, which are read with `meter_options`.
    `trusted` are files of certificates.
    """
    signatures = check_signatures(source.data, read_certificates(trusted))
    try:
        letter = open_letter(source)
    except InputError as error:
        # A notice or a summary cannot be recomputed, but its reader can still be told who signed it.
        advice = "Its signature is all that could be checked."
        told = [Fault(source.name, " ".join(signature.in_words()), advice) for signature in signatures]
        raise InputError([*error.faults, *told]) from None
    rebuilt = rebuild_request(letter, supplied)

    integrity = Integrity()
    check_attachments(letter, rebuilt, integrity)
    if rebuilt.passed_over:
        names = listing(source.name for source in rebuilt.passed_over)
        integrity.notes.append(f"Passed over, as PDFs or as files in a folder of results: {names}.")
    if any(signature.is_violated for signature in signatures):
        integrity.differences.append("The PDF has been changed since it was signed.")
    determination = None
    try:
        determination = rebuilt.request.determine()
    except InputError as error:
        check_against_errata(letter, _refusals(error), evidence_of_refusal(error), integrity)
        check_pages(letter, None, integrity)
        today = _refused_today(letter, error)
    else:
        stated = _check_result_and_pages(letter, determination, integrity)
        today = _under_todays_rules(letter, stated, determination)

    revisions = determination.revisions if determination else [letter.result_json["revision"]]
    rules = provenance(letter, rebuilt.request.book, revisions)
    own_files = check_own_files(letter, determination, rebuilt.other_files, meter_options or {})
    return Verdict(letter, determination, integrity, rules, today, signatures, own_files)


def _check_result_and_pages(letter: CarriedLetter, determination: Determination, integrity: Integrity) -> Statement:
    """Gives back the letter's own statement."""
    recomputed = statement_of(determination)
    stated = carried_statement(letter, determination, recomputed, integrity)
    comparison = compare_figures(stated, recomputed, _allowances(letter, determination))
    compare_findings(stated.result["findings"], recomputed.result["findings"], determination.request.book, comparison)

    check_against_errata(letter, comparison.differences, evidence_of_reading(determination), integrity)
    check_result(letter, stated, recomputed, comparison, integrity)
    check_headline(letter, stated, recomputed, comparison, integrity)
    check_pages(letter, stated, integrity)
    integrity.notes += determination.result.exhibits.get("attested", [])
    return stated


def _allowances(letter: CarriedLetter, determination: Determination) -> Allowances:
    job = letter.job
    return Allowances(job.fitted(determination.result), job.worded_columns, known_figures(letter.release, job.name))


def _refusals(error: InputError) -> list[Difference]:
    return [Difference(REFUSAL, "", None, str(fault)) for fault in error.faults]


def _under_todays_rules(letter: CarriedLetter, stated: Statement, determination: Determination) -> Today:
    letters_rules = determination.request.book
    todays_rules = shipped(*letter.job.areas)
    if letters_rules.digest() != todays_rules.digest():
        try:
            determination = replace(determination.request, book=todays_rules).determine()
        except InputError as error:
            return _refused_today(letter, error)
    todays = statement_of(determination)
    comparison = compare_figures(stated, todays, _allowances(letter, determination))
    findings_made_or_dropped(stated.result["findings"], todays.result["findings"], letters_rules, comparison)
    evidence = evidence_of_reading(determination)
    evidence |= evidence_of_changed_rules(letter, determination, comparison.differences)
    today = _explained_by_errata(letter, determination.result.headline, comparison.differences, evidence)
    return replace(today, additions=list(dict.fromkeys(comparison.additions)))


def _refused_today(letter: CarriedLetter, error: InputError) -> Today:
    return _explained_by_errata(letter, None, _refusals(error), evidence_of_refusal(error))


def _explained_by_errata(
    letter: CarriedLetter, headline: str | None, differences: list[Difference], evidence: Collection[str]
) -> Today:
    errata = errata_for(letter.release, letter.job.name)
    if differences and errata:
        evidence = {*evidence, *evidence_of_inputs(letter)}
    corrections, unexplained = sort_by_erratum(differences, errata, evidence)
    return Today(headline, corrections, unexplained)
