"""Peak shaving letters that release 0.1.0 got wrong stay intact, and are shown their errata."""

import pytest

from loadrules.formats.source import collect
from loadrules.verification.verify import INTACT, verify
from tests.support import CASES


@pytest.mark.slow
@pytest.mark.parametrize(
    ("letter", "erratum", "figure", "corrected"),
    [
        ("rating-lost-a-year", "rolling-rating-dropped-a-year", "adjustment_mw", "7.333"),  # (0.2 + 1 + 1) / 3 x 10
        ("rating-of-growing-program", "rated-against-todays-mw", "outcome", "sustained"),
        ("plan-without-officer", "certification-without-officer", "zones.approved_mw", "0.000"),
        ("plans-sharing-a-site", "site-overlap-missed", "zones.approved_mw", "2.000"),  # 3 MW, less the site's 1
        ("form-with-gaps", "form-ready-despite-gaps", "outcome", "not_ready"),
    ],
)
def test_an_old_letter_is_intact_and_every_figure_that_changes_has_an_erratum(letter, erratum, figure, corrected):
    checked = verify(collect(str(CASES / f"errata/{letter}.pdf"))[0])
    assert checked.exit_status(strict=True) == INTACT
    assert checked.today.differences == []
    [changes] = [each.differences for each in checked.today.corrections if each.erratum.id == erratum]
    assert (figure, corrected) in {(change.figure, change.recomputed) for change in changes}
