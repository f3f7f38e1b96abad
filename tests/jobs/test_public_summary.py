"""The public summary as it is written, and what a submitter's letter takes from the review of everyone."""

import json
import re

import pytest

from loadrules.jobs.large_load import REVIEW
from loadrules.outputs.files import letter_html
from loadrules.reports import large_load
from tests.calculators.large_load.rivals import determine, firm, non_firm, submissions, target, three


def letter_named(review, name):
    return next(letter for letter in REVIEW.letters(review) if letter.name == name)


def summary_words(review):
    html = letter_html(letter_named(review, "public-summary")).partition("<body>")[2]
    return " ".join(re.sub("<[^>]*>", " ", html).split())


@pytest.mark.slow
def test_one_customers_zone_and_mw_are_nowhere_in_the_summary():
    words = summary_words(determine(submissions(Alpha=[firm("a", 140)])))
    assert "All figures are withheld." in words
    assert "140" not in words
    assert "DOM" not in words


@pytest.mark.slow
def test_a_thin_zone_cannot_be_had_from_a_total_or_a_chart():
    words = summary_words(determine(submissions(Alpha=[*three("a"), firm("b", 77, "AEP")])))
    assert "DOM Year Firm MW Non-Firm MW Total MW 2030 330.000 0.000 330.000 Other zones Their figures" in words
    assert [text for text in ("77", "407", "AEP", "in all zones, by year") if text in words] == []


def test_the_chart_has_no_bar_for_a_withheld_year(monkeypatch):
    review = determine(submissions(Alpha=[*three("a"), firm("b", 70, year=2031)]))
    monkeypatch.setattr(large_load.charts, "bars", lambda years, stacks, unit: (years, stacks))
    years, stacks = large_load.public_by_year(review.result)
    assert years == [2031]
    assert list(stacks["Firm"].values) == [400]


def test_a_letter_carries_no_factor_for_a_zone_where_its_submitter_is_all_firm():
    review = determine(submissions(Alpha=three("a"), Beta=[non_firm("b", 200)]), third_party=[target(380)])
    factors = {}
    for submitter, request in REVIEW.parties(review).items():
        [attested] = json.loads(request.files["assumptions"][0].data)["attested_factors"]
        factors[submitter] = attested["factor"]
    assert factors == {"Alpha": "1/1", "Beta": "1/4"}


@pytest.mark.slow
def test_the_warning_is_in_the_staff_report_and_in_no_submitters_letter():
    review = determine(submissions(Alpha=[non_firm("a")], Beta=[non_firm("b")]), third_party=[target(150)])
    for letter in REVIEW.letters(review):
        if letter.carries_proof:
            written = letter_html(letter) + letter.determination.result_json.decode()
            assert ("letter_reveals_rival" in written) == (letter.name == "letter")
            assert ("few_customers" in written) == (letter.name == "letter")
