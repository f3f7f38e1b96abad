"""Large loads, peak shaving, solar, batteries and vehicles, as layers over the modelled load."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.forecast.climate import Climate
from loadrules.forecast.days import simulated_days
from loadrules.forecast.large_loads import embedded_mw
from loadrules.forecast.peak_shaving import RatedProgram
from tests.forecast.direct import (
    base_forecast,
    forecast_rules,
    inputs,
    layers,
    load_table,
    messages,
    refused,
    rule_context,
    run,
)
from tests.forecast.world import SUMMER, hours, in_months, scenarios, true_load, weather


def with_layers(years=2, context=None, **layer_inputs):
    """The base forecast's model under some layers."""
    return run(inputs(saved=base_forecast().saved), layers(**layer_inputs), years=years, context=context)


def peak_gained_mw(forecast, years):
    return [forecast.peak("BGE", year) - base_forecast().peak("BGE", year) for year in years]


def energy_gained_gwh(forecast, **where):
    base_gwh = base_forecast().numbers("energy", "gwh", area="BGE", **where)
    return forecast.numbers("energy", "gwh", area="BGE", **where) - base_gwh


def resources(**totals):
    return [{"zone": "BGE", "year": 2019, **totals}]


def test_adjustments_hold_from_their_first_year_with_their_months_and_hours():
    half_at_night = {f"he_{hour}_mw": 150 for hour in range(1, 7)}
    adjustments = [
        {"zone": "BC", "year": 2020, "total_mw": 100, "month_1_mw": 40},
        {"zone": "BGE", "year": 2022, "total_mw": 300, **half_at_night},
        {"zone": "PS", "year": 2022, "total_mw": 1},
    ]
    forecast = with_layers(years=5, adjustments=adjustments)
    total_mw = [0, 100, 100, 300, 300]
    assert peak_gained_mw(forecast, range(2019, 2024)) == pytest.approx(total_mw, abs=0.002)
    mean_january_mw = np.array([0, 40, 100, 262.5, 262.5])
    assert energy_gained_gwh(forecast, month=1) == pytest.approx(mean_january_mw * 744 / 1000, abs=0.002)
    assert forecast.column("layers", "large_load_mw", period="summer") == total_mw
    assert forecast.column("large_loads", "above_embedded_mw") == total_mw
    assert "PS" in forecast.findings("layer_unmatched")[0]


def test_layers_that_contradict_themselves_are_refused_together():
    hour = hours(2018, 2018)[:1]
    contradictory = layers(
        adjustments=[{"zone": "BGE", "year": 2020, "total_mw": mw} for mw in (1, 2)],
        large_load_history={"BGE": pd.Series([1, 2], hour.repeat(2))},
        solar_output={"BGE": pd.Series([1.5], hour)},
    )
    message = refused(run, inputs(), contradictory)
    for cause in ("also at row 2", "given twice", "values above 1"):
        assert cause in message


def test_large_load_history_is_taken_out_and_the_amount_above_embedded_is_given():
    mw = true_load(weather().loc["2018":])
    layer_inputs = layers(
        large_load_history={"BGE": pd.Series(200, mw.index)},
        adjustments=[{"zone": "BGE", "year": 2019, "total_mw": 500}],
    )
    forecast = run(inputs({"BGE": mw + 200}), layer_inputs)
    assert peak_gained_mw(forecast, [2019]) == pytest.approx([500], abs=0.1)
    assert forecast.numbers("large_loads", "above_embedded_mw") == pytest.approx([300, 300], abs=0.1)
    assert not forecast.findings("embedded_not_replaced")


def test_an_embedded_large_load_is_zero_at_first_and_holds_through_gaps():
    rules = forecast_rules()
    sites = load_table(BGE=pd.Series([10, 30], hours(2018, 2018)[[2, 20]]))
    mw = embedded_mw(rules, "BGE", sites, pd.DatetimeIndex(["2018-01-01"]), has_adjustment=False)
    assert mw[:, 0].tolist() == [0] * 2 + [10] * 18 + [30] * 4
    assert messages(rules.context, "embedded_not_replaced")
    assert messages(rules.context, "embedded_gaps")[0].endswith(": 20.")


def test_peak_shaving_runs_by_its_trigger_and_counts_by_its_rating():
    program = ShavingProgram(zone="BGE", thi_trigger=92, months=[7], hours_ending=[15, 16, 17], participating_mw=50)
    frame = weather().loc["2014":"2015"]
    shaving = layers(programs=[RatedProgram(program, rating=Fraction("0.8"))])
    forecast = run(inputs(weathers={"BWI": frame}, saved=base_forecast().saved), shaving)
    shaved_peaks = []
    # With a cooling slope of 1 MW more, the difference in load is CD1: in the afternoon, the THI less 70.
    for mw, steeper_mw in zip(scenarios(frame, 2019), scenarios(frame, 2019, cooling=31), strict=True):
        starts = mw.index
        afternoon_thi = (70 + steeper_mw - mw).where(starts.hour.isin(range(11, 20)))
        is_triggered = afternoon_thi.groupby(starts.day_of_year).transform("max") >= 92 - 1e-9
        is_running = is_triggered & (starts.month == 7) & starts.hour.isin([14, 15, 16])
        shaved_peaks.append(in_months(mw - 40 * is_running, SUMMER).max())
    assert forecast.numbers("scenarios", "summer_mw", year=2019) == pytest.approx(shaved_peaks, abs=0.1)
    assert forecast.numbers("layers", "peak_shaving_mw").min() < 0


def test_a_growing_program_shaves_each_years_own_mw():
    all_day = list(range(1, 25))
    program = ShavingProgram(zone="BGE", thi_trigger=40, hours_ending=all_day, participating_mw={2019: 20, 2020: 50})
    forecast = with_layers(programs=[RatedProgram(program, rating=Fraction("0.8"))])
    assert peak_gained_mw(forecast, [2019, 2020]) == pytest.approx([-16, -40], abs=0.01)


def test_vehicles_add_their_daily_charge():
    vehicles = layers(resources=resources(light_vehicles=1000, heavy_vehicles=10))
    days = pd.DatetimeIndex(["2018-12-31", "2019-01-01"])
    light, heavy = vehicles.forecast_layers(forecast_rules(), "BGE", weather=None, days=days)
    assert light.calendar.sum(axis=0) == pytest.approx([0, 10])
    assert heavy.calendar.sum(axis=0) == pytest.approx([0, 1])
    assert light.calendar[18, 1] == pytest.approx(0.7)  # hour ending 19 has 7 of the 100 weights


def test_the_vehicles_charge_reaches_the_forecast():
    forecast = with_layers(years=1, resources=resources(light_vehicles=1000, heavy_vehicles=10))
    assert energy_gained_gwh(forecast, year=2019, month=1) == pytest.approx([31 * (10 + 1) / 1000], abs=0.002)


def test_batteries_run_by_their_shape_in_summer_only():
    all_day = rule_context(battery_shape={str(hour_ending): "1" for hour_ending in range(9, 22)})
    forecast = with_layers(resources=resources(battery_mw=10), context=all_day)
    january_and_july = energy_gained_gwh(forecast, year=2019)[[0, 6]]
    assert january_and_july == pytest.approx([0, -31 * 13 * 0.01], abs=0.002)
    assert forecast.column("layers", "battery_mw", period="summer") == [-10, -10]


def test_solar_follows_the_output_supplied():
    starts = hours(2017, 2018)
    half_at_noon = {"BGE": pd.Series(0.5 * (starts.hour == 12), starts)}
    forecast = with_layers(resources=resources(solar_mw=100), solar_output=half_at_noon)
    assert energy_gained_gwh(forecast, year=2019, month=1) == pytest.approx([-31 * 0.05], abs=0.002)


def test_solar_otherwise_follows_the_sun():
    rules = forecast_rules()
    supplied = inputs()
    variables = Climate(rules, ["BGE"], supplied.weather, supplied.stations).variables("BGE", [])
    [solar] = layers(resources=resources(solar_mw=1000)).forecast_layers(rules, "BGE", variables, simulated_days(2019))
    assert (solar.calendar == -1000).all()
    assert 0.13 < solar.weather.mean() < 0.19  # the capacity factor of rooftops in the region
    month = variables.days.month
    assert solar.weather[:, month == 6].sum() > 2 * solar.weather[:, month == 12].sum()


def test_resources_of_past_years_are_not_counted_twice():
    solar = layers(
        resources=[{"zone": "BGE", "year": 2017, "solar_mw": 100}, {"zone": "BGE", "year": 2020, "solar_mw": 300}],
        solar_output={"BGE": pd.Series(0.5, hours(2017, 2018))},
    )
    forecast = run(inputs({"BGE": true_load(weather().loc["2018":]) - 50}), solar)
    assert peak_gained_mw(forecast, [2019, 2020]) == pytest.approx([-50, -150], abs=0.1)
    assert "taken out of its load: solar" in refused(run, inputs(saved=forecast.saved))
