"""Reconciliation against the views of the RERRAs and the third party, for zones and for the RTO."""

from fractions import Fraction

import pytest

from loadrules.core.errors import InputError
from tests.calculators.large_load.docket import FIRM, NON_FIRM, Review, flat, submission

IN_AEP = [FIRM | flat(500), NON_FIRM | flat(400)]
IN_DOM = NON_FIRM | flat(200) | {"zone": "DOM"}


def view(mw, zone="AEP", year=2031, **band):
    return {"zone": zone, "year": year, "mw": mw} | band


@pytest.mark.parametrize(
    ("rerra_mw", "third_party", "total_mw"),
    [(600, view(700, high_mw=900), 700), (900, view(700, high_mw=900), 900), (1000, view(700), 900)],
)
def test_the_total_stands_only_within_both_views_and_falls_to_the_greater(rerra_mw, third_party, total_mw):
    review = Review(submission(*IN_AEP), rerra_totals=[view(rerra_mw)], third_party=[third_party])
    assert review.column("adjustments", "total_mw") == [total_mw]


def test_a_view_for_the_rto_applies_after_the_zonal_ones():
    review = Review(submission(*IN_AEP, IN_DOM), rerra_totals=[view(700)], third_party=[view(600, "PJM")])
    # AEP's own view leaves it 200 MW of Non-Firm. With DOM's 200 MW, that must fit in the 100 MW beside the Firm.
    assert review.accepted() == [500, 50, 50]
    assert review.column("reconciliation", "reconciliation_factor") == [Fraction(1, 8), Fraction(1, 4)]
    assert review.column("rto_reconciliation", "preliminary_mw") == [900]
    assert not review.findings("not_reconciled")


def test_years_with_no_view_are_not_cut_and_are_named():
    projects = [project | flat(400, year=2030) for project in IN_AEP]
    review = Review(submission(*projects), third_party=[view(700)], rerra_totals=[view(900, "RTO", 2034)])
    assert review.column("adjustments", "total_mw") == [800, 700, 800, 800, 800]
    assert "for 2030, 2032 to 2033, since" in review.finding("not_reconciled")


def test_a_view_is_of_a_whole_zone_and_is_given_once():
    with pytest.raises(InputError, match="only a part of the zone"):
        Review(submission(FIRM), third_party=[view(700, "NOVEC")])
    with pytest.raises(InputError, match=r"third_party\[2\]"):
        Review(submission(FIRM), third_party=[view(700, "RTO"), view(800, "PJM")])
