"""Checks that a letter's headline and pages say what its stated result says, and nothing more."""

from pathlib import Path

from jinja2 import TemplateError

from loadrules import __version__
from loadrules.core.errors import quote
from loadrules.core.figures import count, listing
from loadrules.formats.pdf_pages import PrintedPage, read_pages
from loadrules.outputs import proof
from loadrules.outputs.proof import CarriedLetter
from loadrules.reports.pages import TEMPLATES, render_letter
from loadrules.reports.pdf import with_placeholders
from loadrules.reports.statement import Statement
from loadrules.verification import page_marks, page_text
from loadrules.verification.comparison import ResultComparison
from loadrules.verification.expected_text import ExpectedText, expected_text
from loadrules.verification.integrity import Integrity
from loadrules.verification.releases import HEADLINE_TEMPLATE, releases
from loadrules.verification.sentences import differ_only_in_last_digits

_DAMAGED_RESULT = (TemplateError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
"""What a template may raise on a result that has been edited."""


def check_headline(
    letter: CarriedLetter, stated: Statement, recomputed: Statement, comparison: ResultComparison, integrity: Integrity
) -> None:
    """A headline is right if it is today's, or the one that a release wrote for the stated result."""
    headline = stated.result["headline"]
    todays = recomputed.result["headline"]
    if headline == todays and not comparison.differences:
        return
    # No template records an unreleased version's headlines, so today's has to stand in, with its own last digits.
    has_only_drifted = comparison.drifted and not comparison.differences
    if letter.release not in releases() and has_only_drifted and differ_only_in_last_digits(headline, todays):
        return
    for version in [letter.release] if letter.release in releases() else releases():
        html = _render(HEADLINE_TEMPLATE, stated, releases()[version].templates)
        if html is not None and page_text.says_the_same(headline, expected_text(html)):
            return
    integrity.differences.append(f"The headline, {quote(headline, 300)}, is not the one that the result gives.")


def check_pages(letter: CarriedLetter, stated: Statement | None, integrity: Integrity) -> None:
    """Without a statement, only the headline, the order of the pages and what lies over them can be checked."""
    pages = read_pages(letter.source)
    integrity.differences += page_text.footer_differences(pages, letter.reference)
    expected = _expected_text(letter, stated, integrity) if stated else None
    if expected is None:
        form_fields = page_marks.form_fields_in(letter.pdf) if letter.job.is_form else []
        if not letter.job.is_form and not page_text.is_on_page(letter.result_json["headline"], pages[0]):
            integrity.differences.append("Page 1 does not give the headline of the attached result.")
        integrity.not_compared.append("the other words and the figures on the pages")
    else:
        form_fields = expected.form_fields
        _check_words(letter, pages, expected, integrity)
    integrity.differences += page_marks.added_marks(letter.pdf, pages, form_fields)
    filled_in = page_marks.filled_in_fields(letter.pdf, form_fields)
    if filled_in:
        integrity.not_compared.append(f"what has been filled in on the form ({listing(filled_in)})")


def _expected_text(letter: CarriedLetter, stated: Statement, integrity: Integrity) -> ExpectedText | None:
    folder = releases()[letter.release].templates if letter.release in releases() else TEMPLATES
    html = _render(letter.job.template, stated, folder)
    if html is None:
        integrity.differences.append("The attached result is incomplete: no letter can be written from it.")
        return None
    unprintable = [character for character in letter.request_json.unprintable if not character.isascii()]
    if unprintable:
        characters = listing(map(quote, unprintable))
        integrity.not_compared.append(f"the characters {characters}, which no font had, and which are printed as ?")
    return expected_text(with_placeholders(html, unprintable))


def _check_words(letter: CarriedLetter, pages: list[PrintedPage], expected: ExpectedText, integrity: Integrity) -> None:
    compared = page_text.compare_text(pages, expected, may_be_reworded=_has_unrecorded_wording(letter))
    integrity.differences += compared.differences
    integrity.reworded += compared.reworded
    if not compared.differences:  # otherwise we may not know which pages have the charts
        integrity.differences += page_marks.added_drawings(pages, compared.pages_with_charts)
    if expected.has_right_to_left:
        integrity.not_compared.append("text that is written from right to left, and the order of the words around it")
    charts = f", and what is drawn in the letter's {count(expected.charts, 'chart')}" if expected.charts else ""
    integrity.not_compared.append(f"the colours and ruled lines{charts}")


def _has_unrecorded_wording(letter: CarriedLetter) -> bool:
    """Whether the letter says that it was written from templates of which we have no copy.

    That happens only between releases, while the templates are being edited. A released loadrules never allows for it.
    """
    both_are_unreleased = letter.release not in releases() and __version__ not in releases()
    return both_are_unreleased and letter.request_json.templates not in ("", proof.templates_digest())


def _render(template: str, statement: Statement, folder: Path) -> str | None:
    """None if the stated result has been so altered that the template cannot be filled in."""
    try:
        return render_letter(template, statement, folder=folder)
    except _DAMAGED_RESULT:
        return None
