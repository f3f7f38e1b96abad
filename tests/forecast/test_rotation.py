"""The weather rotation, and the peaks and energy that are taken from it."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from loadrules.forecast.days import cell_durations, simulated_days
from loadrules.forecast.fitting import ZoneFitter
from loadrules.forecast.monthly import monthly_figures
from loadrules.forecast.normalize import Normalization, normalize_peaks
from loadrules.forecast.peaks import BANDS, zones_by_area
from loadrules.forecast.rotation import Simulation, rotated_days
from loadrules.forecast.scenarios import simulate_delivery_year
from tests.forecast.direct import (
    IN_TURN,
    Calculated,
    base_forecast,
    forecast_rules,
    inputs,
    layers,
    messages,
    refused,
    rule_context,
    run,
)
from tests.forecast.plain import plain_loads
from tests.forecast.world import SUMMER, in_months, scenarios, true_load, weather

PEPCO = {"base": 2000, "cooling": 20, "heating": 25}


def two_stations():
    return {"BWI": weather(), "DCA": weather(seed=1)}


@cache
def two_zone_forecast():
    loads = {"BGE": true_load(weather().loc["2018":]), "PEPCO": true_load(weather(seed=1).loc["2018":], **PEPCO)}
    return run(inputs(loads, two_stations()))


@cache
def true_scenarios(zone):
    """A zone's hourly MW in each scenario of 2019, worked out with none of the forecast's code."""
    if zone == "BGE":
        return list(scenarios(weather(), 2019))
    if zone == "PEPCO":
        return list(scenarios(weather(seed=1), 2019, **PEPCO))
    return [bge + pepco for bge, pepco in zip(true_scenarios("BGE"), true_scenarios("PEPCO"), strict=True)]


@cache
def true_summers(zone):
    return [in_months(mw, SUMMER) for mw in true_scenarios(zone)]


def true_bands(zone):
    return np.percentile([mw.max() for mw in true_summers(zone)], [10, 50, 90])


def test_the_weather_wraps_round_within_its_own_year():
    assert rotated_days(1)[[0, -1]].tolist() == [1, 0]
    assert rotated_days(-6)[[0, -1]].tolist() == [359, 358]
    assert rotated_days(0)[58:61].tolist() == [58, 58, 59]


def test_a_scenario_is_reduced_to_each_months_peaks_and_energy():
    loads = np.ones((2, 1, 24, 366))
    loads[0, 0, 8, 10] = 9  # The first zone peaks alone.
    loads[:, 0, 17, 20] = [4, 7]
    figures = monthly_figures(loads, cell_durations(simulated_days(2019))[None], {"RTO": [0, 1]})
    rto = figures.areas["RTO"]
    assert figures.zone_peak_mw[:, 0, 0].tolist() == [9, 7]
    assert figures.zone_mwh[0, 0, :3].tolist() == [744 + 8 + 3, 672, 743]
    assert (rto.peak_mw[0, 0], rto.peak_row[0, 0], rto.peak_column[0, 0]) == (11, 17, 20)
    assert rto.zone_mw_at_peak[:, 0, 0].tolist() == [4, 7]
    assert rto.zone_highest_mw_at_daily_peaks[:, 0, 0].tolist() == [9, 7]


def test_only_ldas_with_a_zone_are_forecast_and_a_partial_one_gets_a_finding():
    rules = forecast_rules()
    zones = ["BGE", "DOM", "PEPCO"]
    assert zones_by_area(rules, zones) == {"RTO": zones, "SWMAAC": ["BGE", "PEPCO"], "MAAC": ["BGE", "PEPCO"]}
    [finding] = messages(rules.context, "lda_partial")
    assert finding.startswith("MAAC: Its figures leave out AE")


def test_the_scenarios_are_those_of_an_independent_rotation():
    forecast = two_zone_forecast()
    assert forecast.fields["scenarios"] == 65
    assert forecast.column("scenarios", "scenario", year=2019)[6:8] == ["G2014", "H2014"]
    expected = [mw.max() for mw in true_summers("RTO")]
    assert forecast.numbers("scenarios", "summer_mw", year=2019) == pytest.approx(expected, abs=0.1)


def test_peaks_are_percentiles_of_the_scenarios():
    forecast = two_zone_forecast()
    assert [forecast.peak("BGE", 2019, band=band) for band in BANDS] == pytest.approx(true_bands("BGE"), abs=0.1)
    assert forecast.peak("RTO", 2019) == forecast.peak("SWMAAC", 2019) == pytest.approx(true_bands("RTO")[1], abs=0.1)


def test_the_highest_month_is_scaled_to_its_season():
    medians = np.median([mw.groupby(mw.index.month).max() for mw in true_summers("BGE")], axis=0)
    expected = medians * true_bands("BGE")[1] / medians.max()
    assert [two_zone_forecast().peak("BGE", 2019, month) for month in SUMMER] == pytest.approx(expected, abs=0.1)


def test_energy_is_each_months_median():
    forecast = two_zone_forecast()
    gwh = np.median([mw.groupby(mw.index.month).sum() for mw in true_scenarios("BGE")], axis=0) / 1000
    assert forecast.numbers("energy", "gwh", area="BGE", year=2019) == pytest.approx(gwh, abs=0.03)
    common_february, leap_february = forecast.numbers("energy", "gwh", area="RTO", month=2)
    assert leap_february / common_february == pytest.approx(29 / 28, abs=0.005)


def assert_zones_add_up_to_the_rto(forecast):
    for period in ("winter", 4):
        zones_mw = sum(forecast.peak(zone, 2020, period, "cp") for zone in ("BGE", "PEPCO"))
        assert zones_mw == pytest.approx(forecast.peak("RTO", 2020, period, "cp"), abs=0.002)


def test_a_zone_takes_its_mean_share_of_the_rtos_peak():
    forecast = two_zone_forecast()
    bge_at_peak = [bge[rto.idxmax()] for bge, rto in zip(true_summers("BGE"), true_summers("RTO"), strict=True)]
    share = np.mean(bge_at_peak) / np.mean([rto.max() for rto in true_summers("RTO")])
    coincident_mw = [forecast.peak("BGE", 2019, basis="cp", band=band) for band in BANDS]
    assert coincident_mw == pytest.approx(share * true_bands("RTO"), abs=0.1)
    assert_zones_add_up_to_the_rto(forecast)


def test_a_zone_takes_its_median_share_if_that_is_chosen():
    saved = inputs(weathers=two_stations(), saved=two_zone_forecast().saved)
    forecast = run(saved, context=rule_context(apportion_by="median"))
    daily_peak_hours = [rto.groupby(rto.index.day_of_year).idxmax() for rto in true_summers("RTO")]
    medians = {}
    for zone in ("BGE", "PEPCO"):
        pairs = zip(true_summers(zone), daily_peak_hours, strict=True)
        medians[zone] = np.median([mw[hours].max() for mw, hours in pairs])
    expected = true_bands("RTO")[1] * medians["BGE"] / sum(medians.values())
    assert forecast.peak("BGE", 2019, basis="cp") == pytest.approx(expected, abs=0.1)
    assert_zones_add_up_to_the_rto(forecast)


@pytest.mark.parametrize("model_name", ["pjm", "best"])
def test_the_fast_path_equals_the_plain_one(model_name):
    mw = true_load(weather().loc["2017":])
    mw = mw * np.linspace(1, 1.1, len(mw)) + np.random.default_rng(0).normal(0, 9, len(mw))
    rules = forecast_rules()
    fitter = ZoneFitter(rules, model_name, inputs({"BGE": mw}, {"BWI": weather()}), end=pd.Timestamp("2019"))
    history = fitter.hourly_history("BGE", weather_years=[])
    model = fitter.to_model(fitter.fit(history))
    simulation = Simulation.of_calendar_years(rules, [2019, 2020], [2015, 2016])
    simulation.add_zone("BGE", model, history.weather)
    for scenario, weather_year, shift in [(0, 2015, 0), (6, 2015, 6), (20, 2016, -1), (25, 2016, -6)]:
        [fast_by_year] = simulation.loads(scenario)
        for year, fast in zip([2019, 2020], fast_by_year, strict=True):
            plain = plain_loads(rules, model, history.weather, year, weather_year, shift)
            np.testing.assert_allclose(fast, plain, rtol=1e-11)


def test_a_weather_year_with_long_gaps_is_not_used():
    frame = weather()
    nine_days = frame.loc["2015-03-01":"2015-03-09"].index
    five_days = frame.loc["2016-03-01":"2016-03-05"].index
    forecast = run(inputs(weathers={"BWI": frame.drop(nine_days).drop(five_days)}, saved=base_forecast().saved))
    assert forecast.fields["weather_years"] == [2014, 2016, 2017, 2018]
    assert "2015" in forecast.findings("weather_years_unused")[0]


@pytest.mark.parametrize(("season", "months", "tolerance"), [("summer", SUMMER, 0.001), ("winter", [1, 2, 12], 0.02)])
def test_a_normalized_peak_is_the_median_of_the_rotation(season, months, tolerance):
    mw = true_load(weather().loc["2017":])
    normalized = Calculated(normalize_peaks, Normalization(inputs({"BGE": mw}, {"BWI": weather()}), 2018, season))
    median_mw = np.median([in_months(scenario, months).max() for scenario in scenarios(weather(), 2018)])
    actual_mw = in_months(mw.loc["2017-12":"2018-08"], months).max()
    assert normalized.fields["scenarios"] == 65
    assert normalized.numbers("normalized", "ncp_mw", area="BGE") == pytest.approx([median_mw], rel=tolerance)
    assert normalized.numbers("normalized", "actual_mw", area="RTO") == pytest.approx([actual_mw])


def test_a_delivery_year_has_each_scenarios_daily_peaks():
    saved = inputs(weathers=two_stations(), saved=two_zone_forecast().saved)
    delivery_year = simulate_delivery_year(rule_context(), saved, layers(), "BGE", 2019, IN_TURN)
    days, peaks, ncp_mw, cp_mw = delivery_year
    assert days.equals(pd.date_range("2019-06-01", "2020-05-31"))
    assert peaks[:, :92].max(axis=1) == pytest.approx([mw.max() for mw in true_summers("BGE")], abs=0.1)
    assert float(ncp_mw) == two_zone_forecast().peak("BGE", 2019)
    assert float(cp_mw) == two_zone_forecast().peak("BGE", 2019, basis="cp")
    assert "no load for DOM" in refused(simulate_delivery_year, rule_context(), saved, layers(), "DOM", 2019, IN_TURN)
