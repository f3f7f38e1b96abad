"""A zone's THI from its stations."""

import pytest

from loadrules.calculators.weather import StationWeight, plain_station_name, station_weights, zonal_thi
from loadrules.core.errors import InputError
from loadrules.formats.weather import Observation
from tests.calculators.load.builders import findings, numbers
from tests.calculators.peak_shaving.builders import new_context, observed
from tests.input_tables import input_table

DAY = "2024-07-01"
DRY_DULLES = observed(DAY, 100, 20, "KIAD")  # THI 81.52
HUMID_PITTSBURGH = observed(DAY, 80, 90, "PIT")  # THI 78.79


def aps_thi(observations, stations=(), settings=None):
    """The supplement weights APS 30% on IAD and 70% on PIT."""
    context = new_context(settings)
    rules = context.rules("weather", 38)
    return zonal_thi(
        rules, "APS", input_table(Observation, observations), input_table(StationWeight, stations)
    ), context


@pytest.mark.parametrize(("typed", "plain"), [("KORD", "ORD"), ("kord", "ORD"), ("KEY", "KEY"), ("CYYZ", "CYYZ")])
def test_station_names(typed, plain):
    assert plain_station_name(typed) == plain


def test_the_zones_thi_follows_from_its_mean_temperature_and_humidity():
    thi, context = aps_thi([DRY_DULLES, HUMID_PITTSBURGH, observed(DAY, 120)])
    assert numbers(thi["zonal_thi"]) == [81.226]  # 86 degrees at 69%
    assert numbers(thi["other_thi"]) == [79.609]  # 0.3 x 81.52 + 0.7 x 78.79
    [unused] = findings(context, "stations_unused")
    assert "ORD" in unused


def test_or_it_is_the_mean_of_the_stations_thi():
    thi, _ = aps_thi([DRY_DULLES, HUMID_PITTSBURGH], settings={"weather.thi_by_station": "true"})
    assert numbers(thi["zonal_thi"]) == [79.609]


def test_a_users_weights_replace_the_supplements():
    thi, _ = aps_thi([DRY_DULLES, observed(DAY, 120)], [{"zone": "APS", "station": "ORD", "weight": 1}])
    assert numbers(thi["zonal_thi"]) == [120]


def test_a_station_of_no_weight_is_left_out():
    stations = [{"zone": "APS", "station": "KORD", "weight": 2}, {"zone": "APS", "station": "PIT", "weight": 0}]
    rules = new_context().rules("weather", 38)
    assert station_weights(rules, "APS", input_table(StationWeight, stations), ["ORD", "PIT"]) == {"ORD": 2}


def test_observations_within_an_hour_are_averaged():
    earlier = observed(DAY, 80, station="PIT") | {"time": f"{DAY}T14:20-04:00"}
    thi, _ = aps_thi([earlier, observed(DAY, 90, station="PIT")])
    assert numbers(thi["zonal_thi"]) == [85]


def test_in_an_hour_that_lacks_a_station_the_others_take_its_weight():
    thi, context = aps_thi([DRY_DULLES, HUMID_PITTSBURGH, observed(DAY, 84, station="IAD", hour_ending=16)])
    assert numbers(thi["zonal_thi"]) == [81.226, 84]
    assert findings(context, "stations_partial")


def test_a_station_that_never_has_humidity_is_absent_even_in_cold_hours():
    thi, context = aps_thi([observed(DAY, 40, None, "IAD"), observed(DAY, 50, 90, "PIT")])
    assert numbers(thi["zonal_thi"]) == [50]
    [absent] = findings(context, "stations_absent")
    assert "for IAD" in absent


@pytest.mark.parametrize(
    ("observation", "said"),
    [
        (observed(DAY, rh_pct=None, station="PIT"), "PIT has no humidity"),
        (observed(DAY, rh_pct=0.6, station="PIT"), "looks like a fraction"),
        (observed(DAY, station="LEX"), r"none of the stations of APS \(IAD, PIT\), only LEX"),
    ],
)
def test_unusable_weather_is_refused(observation, said):
    with pytest.raises(InputError, match=said):
        aps_thi([observation])
