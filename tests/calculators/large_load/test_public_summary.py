"""What the public summary shows."""

import pytest

from tests.calculators.large_load.docket import FIRM, Review, flat, submission


@pytest.mark.parametrize(("first_year_of_one", "is_flagged"), [(2031, False), (2028, True)])
def test_a_zone_is_flagged_if_any_one_figure_has_too_few_customers(first_year_of_one, is_flagged):
    first_years = {"A": first_year_of_one, "B": 2031, "C": 2031}
    projects = [FIRM | flat(100, year=year) | {"owner": owner} for owner, year in first_years.items()]
    review = Review(submission(*projects))
    assert bool(review.findings("few_customers")) == is_flagged
    assert review.result.exhibits["public"]["is_identifiable"].tolist() == [is_flagged]
