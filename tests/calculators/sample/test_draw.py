import hashlib
from collections import Counter

import pytest

from loadrules.calculators.sample.draw import DrawInputs, draw_sample
from loadrules.calculators.sample.inputs import Home
from loadrules.core.errors import InputError
from tests.calculators.sample.building import determine, qualified_homes
from tests.input_tables import input_table

HUNDRED_HOMES = qualified_homes([("small", "north")] * 55 + [("small", "south")] * 27 + [("large", "north")] * 18)


def draw(homes, sample_size, seed=1):
    return determine(draw_sample, DrawInputs(input_table(Home, homes), "load_management", seed, sample_size))


def test_strata_get_whole_homes_by_largest_remainder():
    drawn = draw(HUNDRED_HOMES, 10, seed=7)
    # The quotas are 5.5, 2.7 and 1.8.
    assert Counter((home["device_size"], home["region"]) for home in drawn.rows("sample")) == {
        ("small", "north"): 5,
        ("small", "south"): 3,
        ("large", "north"): 2,
    }
    assert drawn.result.fields == {"seed": 7, "drawn": 10}
    assert drawn.result.outcome == "drawn"


def test_the_draw_follows_the_seed_and_can_be_repeated_by_hand():
    def digest(location_id):
        return hashlib.sha256(f"7:{location_id}".encode()).hexdigest()

    large_homes = sorted((f"H{number}" for number in range(82, 100)), key=digest)
    drawn = draw(HUNDRED_HOMES, 10, seed=7)
    assert set(drawn.column("sample", "location_id", device_size="large")) == set(large_homes[:2])
    assert draw(HUNDRED_HOMES, 10, seed=8).rows("sample") != drawn.rows("sample")


@pytest.mark.parametrize(
    ("change_to_last_home", "check"),
    [
        ({"residential": False}, "not_all_residential"),
        ({"direct_load_control": False}, "not_all_controlled"),
        ({"meter_minutes": 60}, "interval_metered"),
        ({"device": "water heater"}, "several_groups"),
        ({"device_size": "small"}, "unstratified"),
        ({"region": None}, "unstratified"),
    ],
)
def test_one_home_can_disqualify_the_population(change_to_last_home, check):
    homes = qualified_homes([("small", "north")] * 9 + [("large", "north")])
    homes = [home | {"device": "air conditioner"} for home in homes]
    homes[-1] |= change_to_last_home
    drawn = draw(homes, 5)
    assert drawn.result.outcome == "not_qualified"
    assert drawn.checks_fired("adverse") == [check]


def test_names_that_differ_only_in_case_are_one_stratum_and_zero_minutes_is_no_meter():
    homes = qualified_homes([("small", "North"), ("SMALL", "north"), ("large", "north")])
    homes[0]["meter_minutes"] = 0
    drawn = draw(homes, 3)
    assert drawn.column("strata", "stratum") == ["large, north", "small, north"]
    assert drawn.findings == []


def test_homes_with_only_ids_are_one_stratum_and_a_small_population_is_taken_whole():
    drawn = draw([{"location_id": "A"}, {"location_id": "B"}], 5)
    assert drawn.column("strata", "stratum") == ["all"]
    assert drawn.column("sample", "location_id") == ["A", "B"]
    assert drawn.checks_fired() == ["population_too_small", "qualification_unstated", "unstratified"]


def test_a_stratum_too_small_to_be_sampled_is_named():
    drawn = draw(qualified_homes([("small", "north")] * 9 + [("large", "north")]), 2)
    assert drawn.message("strata_unsampled") == "These strata get no home: large, north."


@pytest.mark.parametrize(("homes", "cause"), [([{"location_id": "A"}] * 2, "is also at"), ([], "It has no rows")])
def test_a_home_listed_twice_or_no_home_at_all_is_refused(homes, cause):
    with pytest.raises(InputError, match=cause):
        draw(homes, 1)
