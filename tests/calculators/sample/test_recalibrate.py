from collections import Counter
from functools import cache

import pytest

from loadrules.calculators.sample.inputs import Home
from loadrules.calculators.sample.recalibrate import RecalibrationInputs, recalibrate_sample
from loadrules.core.errors import InputError
from tests.calculators.sample.building import determine, meter, one_or_three_kw, qualified_homes
from tests.input_tables import input_table

SAMPLE_SIZE = 76


@cache
def four_weeks_of_readings():
    """They call for a sample of 68."""
    return meter(one_or_three_kw, SAMPLE_SIZE, 672)


def recalibrate(population, sample):
    inputs = RecalibrationInputs(
        input_table(Home, population), input_table(Home, sample), four_weeks_of_readings(), "load_management", seed=1
    )
    return determine(recalibrate_sample, inputs)


def population_of(small, large, small_in_sample):
    """Homes with small and large devices, of which the first 76 are the sample."""
    large_in_sample = SAMPLE_SIZE - small_in_sample
    in_sample = ["small"] * small_in_sample + ["large"] * large_in_sample
    others = ["small"] * (small - small_in_sample) + ["large"] * (large - large_in_sample)
    return qualified_homes([(device_size, "north") for device_size in in_sample + others])


def test_a_sample_that_is_within_one_home_of_proportional_is_kept():
    population = population_of(small=200, large=200, small_in_sample=37)
    recalibrated = recalibrate(population, population[:SAMPLE_SIZE])
    assert recalibrated.result.outcome == "unchanged"
    assert recalibrated.result.fields["sample_size"] == 68
    assert recalibrated.rows("changes") == []


def test_the_sample_follows_a_population_that_grew_unevenly():
    population = population_of(small=300, large=100, small_in_sample=38)
    recalibrated = recalibrate(population, population[:SAMPLE_SIZE])
    assert recalibrated.result.outcome == "changed"
    assert Counter(recalibrated.column("sample", "device_size")) == {"small": 57, "large": 19}
    assert Counter(recalibrated.column("changes", "change")) == {"add": 19, "remove": 19}


def test_homes_that_left_are_replaced_up_to_the_required_size():
    population = population_of(small=200, large=200, small_in_sample=38)
    recalibrated = recalibrate(population[20:56] + population[SAMPLE_SIZE:], population[:SAMPLE_SIZE])
    assert Counter(recalibrated.column("changes", "change")) == {"left_population": 40, "add": 32}
    assert recalibrated.result.headline == "The sample needs 68 homes and will have 68: add 32 and remove 40."


def test_only_the_samples_own_readings_count():
    population = population_of(small=200, large=200, small_in_sample=38)
    recalibrated = recalibrate(population, population[:74])
    assert recalibrated.result.outcome == "not_qualified"
    assert recalibrated.checks_fired("adverse") == ["too_few_homes"]


def test_a_sample_with_no_readings_is_refused():
    with pytest.raises(InputError, match="no data for any home in the sample"):
        recalibrate([{"location_id": "X"}], [{"location_id": "X"}])
