"""The model of revisions 20 and 22."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from loadrules.forecast.daily import daily_load
from loadrules.forecast.indexes import EconomicDrivers, economic_index
from loadrules.forecast.inputs import choose_model
from loadrules.forecast.normalize import Normalization, normalize_peaks
from tests.forecast.direct import (
    Calculated,
    backtest,
    forecast_rules,
    inputs,
    layers,
    refused,
    rule_context,
    run,
    table,
)
from tests.forecast.world import SUMMER, in_months, weather

WEATHER = {"BWI": weather().loc["2016":]}
STATIONS = [{"zone": zone, "station": "BWI", "weight": 1} for zone in ("BGE", "PEPCO")]
YEARLY_GROWTH = {
    "households": 1.02,
    "population": 1.01,
    "income": 1.03,
    "non_manufacturing_employment": 1,
    "gdp": 1.04,
    "gmp": 1.05,
}


@cache
def flat_days():
    """Load that is flat within each day, and is linear in Exhibit 1's afternoon variables."""
    frame = WEATHER["BWI"]
    days = frame.index.tz_localize(None).normalize()
    afternoon_f = frame["temp_f"].where(frame.index.hour.isin(range(12, 18))).groupby(days).transform("mean")
    return 1000 + 20 * (afternoon_f - 72).clip(lower=0) + 5 * (62 - afternoon_f).clip(lower=0)


def median_summer_peak():
    summers = in_months(flat_days(), SUMMER)
    return summers.groupby(summers.index.year).max().median()


def two_zones(**options):
    """BGE peaks 20 MW higher in the morning, and PEPCO 50 MW higher in the evening, which sets the RTO's peak."""
    mw = flat_days()
    loads = {"BGE": mw + 20 * (mw.index.hour == 9), "PEPCO": mw + 50 * (mw.index.hour == 17)}
    return inputs(loads, WEATHER, stations=STATIONS, **options)


def economy(first_year=2016):
    rows = []
    for year in range(first_year, 2021):
        drivers = {name: round(50 * growth ** (year - 2016), 6) for name, growth in YEARLY_GROWTH.items()}
        shares = {"residential_share": 0.5, "commercial_share": 0.3, "industrial_share": 0.2}
        rows.append({"zone": "BGE", "year": year, **drivers, **shares})
    return rows


def test_a_day_has_a_peak_a_coincident_peak_and_energy():
    days = pd.date_range("2018-07-01", periods=3)
    hourly_mw = np.tile(np.arange(1.0, 25)[:, None], 3)
    hourly_mw[0, 2] = np.nan
    rto_peak_rows = pd.Series([16, 16], days[[0, 2]])
    expected = [[24, 24, np.nan], [17, np.nan, 17], [300, 300, np.nan]]
    np.testing.assert_array_equal(daily_load(hourly_mw, days, rto_peak_rows), expected)


def test_peak_coincident_peak_and_energy_each_have_their_model():
    large_load = layers(adjustments=[{"zone": "BGE", "year": 2021, "total_mw": 100}])
    forecast = run(two_zones(), large_load, years=None, context=rule_context(22))
    assert forecast.column("fit", "model", zone="BGE") == ["peak", "coincident_peak", "energy"]
    slopes = forecast.numbers("coefficients", "coefficient", zone="BGE", variable="AfterCDD")
    assert slopes == pytest.approx([20, 20, 480], rel=0.01)

    median_mw = median_summer_peak()
    assert forecast.peak("BGE", 2019) == pytest.approx(median_mw + 20, abs=1)
    assert forecast.peak("BGE", 2019, basis="cp") == pytest.approx(median_mw, abs=1)
    assert forecast.peak("RTO", 2019) == pytest.approx(2 * median_mw + 50, abs=1)
    assert forecast.peak("BGE", 2021) - forecast.peak("BGE", 2019) == pytest.approx(100, abs=0.5)
    july_gwh = in_months(flat_days(), [7]).sum() / 3 / 1000 + 100 * 744 / 1000
    assert forecast.numbers("energy", "gwh", area="BGE", year=2021, month=7) == pytest.approx([july_gwh], rel=0.02)
    assert forecast.fields["model"] == "daily"
    assert forecast.column("rto", "year")[-1] == 2033

    again = run(inputs(weathers=WEATHER, stations=STATIONS, saved=forecast.saved))
    assert again.result.revision == 22
    assert again.peak("BGE", 2019) == forecast.peak("BGE", 2019)


def test_the_daily_model_normalizes_a_peak():
    normalized = Calculated(normalize_peaks, Normalization(two_zones(model="daily"), 2018, "summer"))
    assert normalized.numbers("normalized", "ncp_mw", area="BGE") == pytest.approx([median_summer_peak() + 20], abs=1)


def test_the_economic_index_carries_the_growth():
    residential = 1.02**0.47 * 1.01**0.26 * 1.03**0.27
    commercial = 1.04**0.2 * 1.05**0.16 * 1.01**0.17
    industrial = 1.04**0.47 * 1.05**0.53
    mw = flat_days()
    years = np.maximum((mw.index.tz_localize(None) - pd.Timestamp("2016-07-01")).days.to_numpy() / 365.25, 0)
    index = 0.5 * residential**years + 0.3 * commercial**years + 0.2 * industrial**years
    tested = backtest(inputs({"BGE": mw + 2000 * index}, WEATHER, economy=economy(), model="daily"))
    coefficient = tested.numbers("coefficients", "coefficient", variable="DailyEconIndex", model="peak")
    assert coefficient == pytest.approx([2000], rel=0.01)
    assert len(tested.tables["daily"]) == 365
    assert tested.fields["mape_pct"] <= 0.03


def test_drivers_that_begin_after_the_load_are_refused():
    drivers = table(EconomicDrivers, economy(first_year=2017))
    days = pd.date_range("2016-01-01", "2017-12-31")
    assert "begin in 2017, after its load does" in refused(economic_index, forecast_rules(22), drivers, "BGE", days)


def test_a_model_is_refused_with_the_inputs_or_the_revision_of_another():
    assert "does not take it" in refused(choose_model, rule_context(), inputs(economy=economy()))
    assert "not in that revision" in refused(choose_model, rule_context(22), inputs(model="best"))
    solar = layers(resources=[{"zone": "BGE", "year": 2019, "solar_mw": 1}])
    assert "has no hours" in refused(run, inputs(model="daily"), solar)


def test_only_a_shift_that_passes_all_five_tests_is_kept():
    shifts = [
        {"zone": "BGE", "first_day": "2016-10-15", "direction": "down", "explanation": "A mill closed"},
        {"zone": "BGE", "first_day": "2017-09-01", "direction": "up", "explanation": "A rumor"},
    ]
    mw = flat_days()
    mw = mw - 80 * (mw.index >= "2016-10-15") + np.random.default_rng(0).normal(0, 3, len(mw))
    tested = backtest(inputs({"BGE": mw}, WEATHER, shifts=shifts, model="daily"))
    assert tested.column("shifts", "shift_kept") == [True, False]
    assert tested.numbers("shifts", "shift_mw")[0] == pytest.approx(-80, abs=2)
    [finding] = tested.findings("shift_refused")
    assert "LA_2017-09-01" in finding
