"""A zone's weather, and the variables that are made from it."""

import numpy as np
import pandas as pd
import pytest

from loadrules.forecast.climate import AreaStationWeight, Climate
from tests.forecast.direct import forecast_rules, messages, refused, table, weather_table
from tests.forecast.world import hours

JULY_10 = pd.DatetimeIndex(["2018-07-10"])


def steady(temp_f, first_year=2018, **other_measures):
    return pd.DataFrame({"temp_f": float(temp_f), **other_measures}, hours(first_year, 2018))


def climate_of(frames, weights=None, revision=39):
    stations = [{"zone": "BGE", "station": station, "weight": weight} for station, weight in (weights or {}).items()]
    return Climate(forecast_rules(revision), ["BGE"], weather_table(**frames), table(AreaStationWeight, stations))


def test_a_short_gap_is_bridged_and_a_long_one_goes_to_the_other_stations():
    cool = steady(60)
    cool.loc["2018-07-10 00:00":"2018-07-10 05:00"] = np.nan
    cool.loc["2018-07-10 12:00":"2018-07-10 18:00"] = np.nan
    climate = climate_of({"AAA": cool, "BBB": steady(80)}, {"AAA": 3, "BBB": 1, "CCC": 1})
    temp_f = climate.variables("BGE", []).on("temp_f", JULY_10)[:, 0]
    assert temp_f.tolist() == [65] * 12 + [80] * 7 + [65] * 5
    assert "no weather for CCC" in messages(climate.rules.context, "station_lacking")[0]


def test_a_measure_is_usable_only_if_it_covers_every_year():
    frame = steady(60, first_year=2017, rh_pct=50.0, wind_mph=5.0)
    frame.loc["2017-01":"2017-02", "wind_mph"] = np.nan
    weather = climate_of({"BWI": frame}).weather["BGE"]
    assert weather.usable_measures([2018]) == ["rh_pct", "wind_mph"]
    assert weather.usable_measures([2017, 2018]) == ["rh_pct"]
    assert weather.usable_measures([2000]) == []


@pytest.fixture(scope="module")
def one_hot_hour():
    """It is 60 degrees and saturated, but for 90 in hour ending 13 of 10 July."""
    frame = steady(60, rh_pct=100)
    frame.loc["2018-07-10 12:00", "temp_f"] = 90
    return climate_of({"BWI": frame}).variables("BGE", ["rh_pct"])


@pytest.mark.parametrize(
    ("name", "hour_ending", "expected"),
    [
        ("thi", 13, 90),
        ("high_f", 1, 90),
        ("low_f", 13, 60),
        ("range_f", 24, 30),
        ("cd1", 13, 20),
        ("lag6_cd", 13, 0),
        ("lag6_cd", 19, 20 / 6),
        ("lag6_cd", 20, 0),
        ("temp_f>70", 13, 20),
        ("temp_f<65", 1, 5),
        ("temp_f<65", 13, 0),
        ("temp_f+3", 10, 90),
        ("temp_f~1", 13, 75),
        ("temp_f~1>62", 14, 5.5),
    ],
)
def test_a_variables_name_says_how_it_is_made(one_hot_hour, name, hour_ending, expected):
    assert one_hot_hour.on(name, JULY_10)[hour_ending - 1, 0] == pytest.approx(expected)


def test_a_variable_of_a_lacking_measure_is_blank(one_hot_hour):
    assert np.isnan(one_hot_hour.on("wind_cd", JULY_10)).all()


@pytest.mark.parametrize("name", ["nothing", "peak_mw"])
def test_a_name_that_is_no_weather_variable_is_refused(one_hot_hour, name):
    assert f"There is no variable {name}." in refused(one_hot_hour.on, name, JULY_10)


def test_humidity_is_estimated_from_the_nights_low():
    # Water's vapor pressure is 2.338 kPa at 68 F and 2.594 kPa at 71 F.
    variables = climate_of({"BWI": steady(71)}).variables("BGE", [])
    assert variables.on("rh_pct", JULY_10) == pytest.approx(100 * 2.338 / 2.594, abs=0.2)


def test_humidity_as_a_fraction_is_refused():
    climate = climate_of({"BWI": steady(70, rh_pct=0.6)})
    assert "looks like a fraction" in refused(climate.variables, "BGE", ["rh_pct"])


def test_the_daily_model_takes_quarters_of_the_day_and_earlier_days():
    frame = steady(65, rh_pct=100)
    frame.loc["2018-07-10 12:00":"2018-07-10 17:00", "temp_f"] = 89
    variables = climate_of({"BWI": frame}, revision=22).variables("BGE", ["rh_pct"])
    days = pd.date_range("2018-07-10", periods=4)
    assert variables.on("afternoon_cdd", days).tolist() == [[17, 0, 0, 0]]
    assert variables.on("cdd", days).tolist() == [[6, 0, 0, 0]]
    assert variables.on("lag_cdd", days).tolist() == [[0, 4.5, 1.5, 0]]


def test_wind_is_a_centered_mean_of_three_hours():
    frame = steady(60, wind_mph=0.0)
    frame.loc["2018-07-10 12:00", "wind_mph"] = 9
    wind_mph = climate_of({"BWI": frame}).variables("BGE", ["wind_mph"]).on("wind_mph", JULY_10)[:, 0]
    assert wind_mph[10:15].tolist() == [0, 3, 3, 3, 0]
