"""Is a letter intact? The checks form a chain from its inputs to its pages.

1. The attachments have the digests that the result records.
2. The stated result is the one that the inputs and the letter's own rules give, or differs as an erratum says.
3. The headline and the pages are those that the letter's release writes for the stated result.

Step 3 looks at the stated result and not the recomputed one. So it holds to the last digit, whatever has been corrected
or reworded since, and on whichever machine.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from loadrules import __version__
from loadrules.core.errors import quote
from loadrules.core.figures import count, listing
from loadrules.core.findings import Finding
from loadrules.formats.pdf_pages import PrintedPage, read_pages
from loadrules.jobs import proof
from loadrules.jobs.job import Request
from loadrules.jobs.proof import CarriedLetter
from loadrules.reports.pages import TEMPLATES, render_letter
from loadrules.reports.pdf import with_placeholders
from loadrules.reports.statement import Statement
from loadrules.verification import page_marks, page_text
from loadrules.verification.comparison import Comparison, Difference
from loadrules.verification.errata import Correction, errata_for, sort_by_erratum
from loadrules.verification.expected_text import ExpectedText, expected_text, is_right_to_left
from loadrules.verification.releases import HEADLINE_TEMPLATE, releases
from loadrules.verification.tolerance import figures_in, have_same_figures, without_figures

_DESCRIPTIONS = {
    "rules_applied": "the list of rules applied",
    "readings": "the list of interpretations applied",
    "unconfirmed": "the list of unconfirmed values",
    "read_as": "the account of how each file was read",
}
"""The fields of result.json that describe how a release went about its work, which changes from one to the next."""
_DAMAGED_RESULT = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


@dataclass
class Integrity:
    differences: list[str] = field(default_factory=list)
    """Each way in which the letter has been altered. Any one fails it."""
    corrections: list[Correction] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class IntegrityCheck:
    """Gathers in `found` what each check finds in one letter."""

    def __init__(self, letter: CarriedLetter) -> None:
        self.letter = letter
        self.found = Integrity()
        self.release = releases().get(letter.asked.release)
        # A listed release words its letters in one known way. While a version is being built, its wording changes
        # from day to day, so a version that is being built allows for that in other unlisted versions' letters.
        self.may_be_reworded = not (self.release or letter.is_from_this_build or __version__ in releases())

    def attachments(self) -> None:
        letter = self.letter
        differences = self.found.differences
        if hashlib.sha256(letter.attachments[proof.RULES]).hexdigest() != letter.stated["rules_sha256"]:
            differences.append("The embedded rules are not those that the result was made with.")
        for name, digest in letter.stated["tables"].items():
            if name in letter.attachments and hashlib.sha256(letter.attachments[name]).hexdigest() != digest:
                differences.append(f"The attached {name} is not the one that the result was made with.")
        issued = {proof.REQUEST, proof.RULES, proof.RESULT, *letter.stated["tables"]}
        issued |= {file.attachment for file in letter.asked.files}
        differences += [f"The attachment {quote(name)} was added." for name in letter.attachments if name not in issued]
        differences += [f"Several attachments are called {quote(name)}." for name in letter.pdf.repeated_attachments]

    def figures(self, differences: Iterable[Difference]) -> None:
        """Sorts the figures that do not recompute into those that an erratum covers and those that none does."""
        errata = [] if self.letter.is_from_this_build else errata_for(self.letter.asked.release, self.letter.job.name)
        corrections, uncovered = sort_by_erratum(differences, (one for one in errata if one.corrected_in == "code"))
        self.found.corrections += corrections
        self.found.differences += [difference.in_words() for difference in uncovered]

    def result(self, stated: Statement, recomputed: Statement, comparison: Comparison) -> None:
        self.figures(comparison.differences)
        if comparison.drifted:
            figures = count(comparison.drifted, "fitted figure differs", "fitted figures differ")
            self.found.notes.append(
                f"{figures} in the last digits, as they do between machines. The tolerance is one unit in the last "
                "decimal or one part in a million, whichever is more. For a t statistic it is 0.01 or 0.1%."
            )
        written = [{name: row.get(name) for name in Finding._fields} for row in stated.tables.get("findings", [])]
        if proof.FINDINGS in self.letter.attachments and written != stated.result["findings"]:
            self.found.differences.append(f"{proof.FINDINGS} does not hold the findings of {proof.RESULT}.")

        described = [
            words for name, words in _DESCRIPTIONS.items() if stated.result.get(name) != recomputed.result[name]
        ]
        if self.letter.is_from_this_build:
            self.found.differences += [f"The letter has changed {place}." for place in comparison.reworded + described]
            self.found.differences += [f"The letter lacks {what}." for what in dict.fromkeys(comparison.additions)]
        else:
            self.found.not_compared += [f"the wording of {place}" for place in comparison.reworded]
            self.found.not_compared += [f"{what}, which this release gives differently" for what in described]

    def reference(self, request: Request) -> None:
        stated = self.letter.stated
        due = request.reference(self.letter.asked.release, stated["rules_sha256"])
        if (
            stated.get("reference", due) != due
            or stated.get("release", proof.FIRST_RELEASE) != self.letter.asked.release
        ):
            self.found.differences.append("The reference does not belong to the letter's release, inputs and options.")

    def headline(self, stated: Statement, recomputed: Statement, comparison: Comparison) -> None:
        """A headline is right if it is today's, or the one that a release wrote for the stated result."""
        headline = stated.result["headline"]
        todays = recomputed.result["headline"]
        if headline == todays and not comparison.differences:
            return
        for release in [self.release] if self.release else releases().values():
            html = self._render(HEADLINE_TEMPLATE, stated, release.templates)
            if html is not None and page_text.says_the_same(headline, expected_text(html)):
                return
        if not self.release:
            has_same_words = without_figures(headline) == without_figures(todays)
            has_same_figures = have_same_figures(headline, todays, fitted=comparison.drifted > 0)
            if has_same_words and has_same_figures:
                return
            if self.may_be_reworded and has_same_figures and figures_in(headline):
                self.found.not_compared.append(f"the wording of the headline, {quote(headline, 300)}")
                return
        self.found.differences.append(f"The headline, {quote(headline, 300)}, is not the one that the result gives.")

    def pages(self, stated: Statement | None) -> None:
        """Without a statement, only what has been laid over the pages can be checked."""
        pages = read_pages(self.letter.source)
        self.found.differences += page_text.footer_differences(pages, self.letter.reference)
        expected = self._expected_text(stated) if stated else None
        if expected:
            self._words(pages, expected)
        else:
            self.found.not_compared.append("the words and figures on the pages")
        form_fields = expected.form_fields if expected else []
        self.found.differences += page_marks.added_marks(self.letter.pdf, pages, form_fields)
        if filled_in := page_marks.filled_in_fields(self.letter.pdf, form_fields):
            self.found.not_compared.append(f"what has been filled in on the form ({listing(filled_in)})")

    def _expected_text(self, stated: Statement) -> ExpectedText | None:
        folder = self.release.templates if self.release else TEMPLATES
        html = self._render(self.letter.job.template, stated, folder)
        if html is None:
            self.found.differences.append("The attached result is incomplete: no letter can be written from it.")
            return None
        if unprintable := [character for character in self.letter.asked.unprintable if not character.isascii()]:
            self.found.not_compared.append(
                f"the characters {listing(map(quote, unprintable))}, which no font had, and which are printed as ?"
            )
            html = with_placeholders(html, unprintable)
        if any(map(is_right_to_left, set(html))):
            self.found.not_compared.append("text in a script that is written from right to left")
        return expected_text(html)

    def _words(self, pages: list[PrintedPage], expected: ExpectedText) -> None:
        compared = page_text.compare_text(pages, expected, may_be_reworded=self.may_be_reworded)
        self.found.differences += compared.differences
        self.found.not_compared += [f"the wording of {place}" for place in compared.reworded]
        if expected.charts:
            self.found.not_compared.append(f"what is drawn in the letter's {count(expected.charts, 'chart')}")

    @staticmethod
    def _render(template: str, statement: Statement, folder: Path) -> str | None:
        """None if the stated result has been so altered that the template cannot be filled in."""
        from jinja2 import TemplateError

        try:
            return render_letter(template, statement, folder=folder)
        except (TemplateError, *_DAMAGED_RESULT):
            return None
