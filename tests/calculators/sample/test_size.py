from fractions import Fraction

import pytest

from loadrules.calculators.sample.size import VarianceStudy, size_sample
from loadrules.core.errors import InputError
from tests.calculators.sample.building import determine, meter, one_or_three_kw

M_OF_ONE_OR_THREE_KW = Fraction("67.650625")


def size(reading=one_or_three_kw, homes=76, intervals=672):
    return determine(size_sample, VarianceStudy(meter(reading, homes, intervals), "load_management"))


def is_sixth_hour(start):
    return (start.month, start.day, start.hour) == (7, 15, 5)


def all_zero_in_sixth_hour(home, start):
    return 0 if is_sixth_hour(start) else one_or_three_kw(home, start)


def two_missing_in_sixth_hour(home, start):
    return None if is_sixth_hour(start) and home < 2 else one_or_three_kw(home, start)


def test_a_sufficient_study():
    sized = size()
    assert sized.result.fields == {"m": M_OF_ONE_OR_THREE_KW, "sample_size": 68, "homes": 76, "intervals": 672}
    assert sized.result.outcome == "sufficient"
    assert sized.findings == []


def test_m_is_the_mean_of_each_intervals_size():
    # In the second hour the homes agree, so it needs no sample at all.
    sized = size(lambda home, start: 2 if start.hour else one_or_three_kw(home, start), homes=2, intervals=2)
    assert sized.column("intervals", "m_t") == [M_OF_ONE_OR_THREE_KW, 0]
    assert sized.result.fields["m"] == M_OF_ONE_OR_THREE_KW / 2


@pytest.mark.parametrize(
    ("changes", "checks", "outcome"),
    [
        ({"homes": 74}, ["too_few_homes"], "insufficient"),
        ({"intervals": 671}, ["too_short"], "insufficient"),
        ({"reading": all_zero_in_sixth_hour}, ["zero_mean"], "sufficient"),
        ({"reading": two_missing_in_sixth_hour}, ["readings_missing", "thinned"], "sufficient"),
    ],
)
def test_the_minimums_and_gaps(changes, checks, outcome):
    sized = size(**changes)
    assert sized.result.fields["m"] == M_OF_ONE_OR_THREE_KW
    assert sized.result.outcome == outcome
    assert sized.checks_fired() == checks


def test_an_interval_with_no_readings_breaks_the_run():
    sized = size(lambda home, start: None if start.hour in (2, 6) else 1 + home, homes=2, intervals=8)
    assert sized.column("intervals", "interval") == [1, 2, 4, 5, 6, 8]
    assert "run is 180 minutes" in sized.message("too_short")


def test_a_study_of_zeros_is_refused():
    with pytest.raises(InputError, match="Every interval's mean is zero"):
        size(lambda home, start: 0, homes=2, intervals=2)
