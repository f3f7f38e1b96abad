import pytest

from loadrules.core.errors import BadValueError
from loadrules.grid import zones


def test_a_zone_goes_by_several_names():
    assert [zones.read_zone(name) for name in ("vepco", "PSE&G", "Met-Ed", "DUQ")] == ["DOM", "PS", "METED", "DLCO"]


def test_an_unknown_zone_is_refused_with_a_suggestion():
    with pytest.raises(BadValueError, match="Did you mean COMED"):
        zones.read_zone("comedd")


def test_an_area_is_a_zone_the_rto_or_a_name_of_the_users_own():
    assert [zones.read_area(name) for name in ("ppl", "PJM RTO", "Total", "North")] == ["PL", "RTO", "RTO", "North"]


def test_a_state_goes_by_its_code_or_its_name():
    assert [zones.read_state(name) for name in ("va", "West Virginia")] == ["VA", "WV"]
    with pytest.raises(BadValueError, match="not a state that PJM serves"):
        zones.read_state("Texas")
