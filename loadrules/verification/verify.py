"""Verifies a letter, by answering three separate questions.

1. Is it intact? See `intact.py`.
2. Whose rules are they? See `provenance.py`.
3. Would it come out the same today, under today's rules?

It also checks any signatures, and any meter files of the customer's own. `answers.py` puts the verdict into words.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from loadrules.core.errors import InputError
from loadrules.engine.rulebook import shipped
from loadrules.formats.reader import MeterOptions
from loadrules.formats.source import Source
from loadrules.jobs.job import Determination
from loadrules.jobs.outputs import statement_of
from loadrules.jobs.proof import CarriedLetter, open_letter
from loadrules.reports.statement import Statement
from loadrules.verification.comparison import REFUSAL, Allowances, Difference, compare_figures
from loadrules.verification.errata import Correction, errata_for, sort_by_erratum
from loadrules.verification.findings import compare_findings, findings_made_or_dropped
from loadrules.verification.inputs import rebuild_request
from loadrules.verification.intact import Integrity, IntegrityCheck
from loadrules.verification.own_meter import MeterCheck, check_meter
from loadrules.verification.provenance import Provenance, provenance
from loadrules.verification.signatures import Signature, check_signatures, read_certificates
from loadrules.verification.stated import stated_statement

INTACT, ALTERED, CORRECTED = 0, 1, 3
"""The exit statuses. 2 is for a file that is refused, as with every command."""


@dataclass
class Today:
    """The letter's result against the one that today's rules and code give for its inputs."""

    headline: str | None
    """None if the inputs are refused today."""
    corrections: list[Correction] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    """Those that no erratum explains."""
    additions: list[str] = field(default_factory=list)


@dataclass
class Verdict:
    letter: CarriedLetter
    recomputed: Determination | None
    """Under the letter's own rules. None if its inputs are now refused."""
    integrity: Integrity
    rules: Provenance
    today: Today
    signatures: list[Signature]
    own_meter: MeterCheck | None

    def exit_status(self, *, strict: bool = False) -> int:
        """With `strict`, custom rules fail a letter too."""
        meter_disagrees = self.own_meter is not None and bool(self.own_meter.disagreements)
        if self.integrity.differences or meter_disagrees or (strict and self.rules.changes):
            return ALTERED
        return CORRECTED if self.integrity.corrections else INTACT


def verify(
    source: Source,
    supplied: Sequence[Source] = (),
    trusted: Sequence[Source] = (),
    meter_options: MeterOptions | None = None,
) -> Verdict:
    """Raises `InputError` only if a file cannot be used at all. Whatever is wrong with a letter is in the verdict.

    `supplied` are the user's copies of its inputs, or meter files of their own, which are read with `meter_options`.
    `trusted` are files of certificates.
    """
    letter = open_letter(source)
    rebuilt = rebuild_request(letter, supplied)
    request = rebuilt.request
    signatures = check_signatures(source.data, read_certificates(trusted))

    check = IntegrityCheck(letter)
    check.attachments()
    check.found.differences += [
        f"The input {name} is not the one that the letter was made from." for name in rebuilt.changed
    ]
    if any(signature.since in ("changed", "broken") for signature in signatures):
        check.found.differences.append("The PDF has been changed since it was signed.")
    try:
        recomputed = request.determine()
    except InputError as error:
        refusals = _refusals(error)
        check.figures(refusals)
        check.pages(None)
        check.found.not_compared += [f"{file.name}, which you supplied" for file in rebuilt.other_files]
        rules = provenance(letter, request.book, [letter.stated["revision"]])
        return Verdict(letter, None, check.found, rules, _today_of(letter, None, refusals), signatures, None)

    stated = _check_result_and_pages(check, recomputed)
    own_meter = _check_other_files(check, recomputed, rebuilt.other_files, meter_options or MeterOptions())
    rules = provenance(letter, request.book, recomputed.revisions)
    return Verdict(letter, recomputed, check.found, rules, _today(letter, stated, recomputed), signatures, own_meter)


def _check_result_and_pages(check: IntegrityCheck, recomputed: Determination) -> Statement:
    """Gives back the letter's own statement."""
    letter = check.letter
    request = recomputed.request
    found = statement_of(recomputed)
    stated = stated_statement(letter, recomputed, found, check.found)

    comparison = compare_figures(stated, found, _allowances(recomputed))
    compare_findings(stated.result["findings"], found.result["findings"], request.book, into=comparison)
    check.result(stated, found, comparison)
    check.reference(request)
    check.headline(stated, found, comparison)
    check.pages(stated)
    check.found.notes += recomputed.result.exhibits.get("attested", [])
    return stated


def _allowances(determination: Determination) -> Allowances:
    job = determination.request.job
    return Allowances(job.fitted(determination.result), job.worded_columns)


def _refusals(error: InputError) -> list[Difference]:
    return [Difference(REFUSAL, "", None, str(fault)) for fault in error.faults]


def _check_other_files(
    check: IntegrityCheck, recomputed: Determination, files: list[Source], options: MeterOptions
) -> MeterCheck | None:
    """Files that are none of the letter's inputs may be the customer's own meter data."""
    metered_load = check.letter.job.metered_load
    reason = ""
    if files and metered_load:
        try:
            return check_meter(metered_load(recomputed), files, options)
        except InputError as error:
            if check.letter.asked.is_extract:
                raise  # nobody holds a copy of an extract, so the files were meant as meter data
            reason = f" Nor could it be compared as meter data: {error.faults[0]}"
    check.found.differences += [f"{file.name} is none of the letter's inputs.{reason}" for file in files]
    return None


def _today(letter: CarriedLetter, stated: Statement, recomputed: Determination) -> Today:
    request = recomputed.request
    todays_rules = shipped(*request.job.areas)
    today = recomputed
    if request.book.digest() != todays_rules.digest():
        try:
            today = replace(request, book=todays_rules).determine()
        except InputError as error:
            return _today_of(letter, None, _refusals(error))
    found = statement_of(today)
    comparison = compare_figures(stated, found, _allowances(today))
    findings_made_or_dropped(stated.result["findings"], found.result["findings"], request.book, into=comparison)
    outcome = _today_of(letter, today.result.headline, comparison.differences)
    outcome.additions = list(dict.fromkeys(comparison.additions))
    return outcome


def _today_of(letter: CarriedLetter, headline: str | None, differences: list[Difference]) -> Today:
    corrections, unexplained = sort_by_erratum(differences, errata_for(letter.asked.release, letter.job.name))
    return Today(headline, corrections, unexplained)
