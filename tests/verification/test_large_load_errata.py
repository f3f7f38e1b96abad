"""Real letters of release 0.1.0 that rest on large-load rules which have since been corrected."""

import pytest

from loadrules.formats.source import collect
from loadrules.verification.verify import INTACT, verify
from tests.support import CASES


@pytest.mark.slow
def test_the_letter_is_intact_and_errata_explain_all_that_differs_today():
    # The worked submission under the preset, with `substantiated`, the feedback "None received" and the
    # justification "See above".
    checked = verify(collect(str(CASES / "errata/large-load-claims.pdf"))[0])
    assert checked.exit_status() == INTACT
    assert checked.today.differences == []
    assert {correction.erratum.id for correction in checked.today.corrections} == {
        "ramp-not-by-phase",
        "substantiated-on-own-word",
        "contradiction-was-no-gap",
        "duplicate-kept-on-no-answer",
    }


@pytest.mark.slow
def test_a_letter_that_accepted_a_request_in_full_and_dropped_its_totals_is_intact_and_corrected():
    # A made-up project of 140 MW, under explained totals of 1,400 MW.
    checked = verify(collect(str(CASES / "errata/large-load-trend.pdf"))[0])
    assert checked.exit_status() == INTACT
    assert checked.today.differences == []
    assert [correction.erratum.id for correction in checked.today.corrections] == ["totals-beyond-projects-ignored"]
