"""The load model: its weeks, the days and years that it uses, and its two orderings."""

import pandas as pd
import pytest

from loadrules.calculators.adequacy.history import area_load, is_ordinary_weekday
from loadrules.calculators.adequacy.inputs import ForecastPeak
from loadrules.calculators.adequacy.load_model import Distribution, LoadModel, forecast_shape
from loadrules.calculators.adequacy.weeks import week_numbers
from tests.calculators.adequacy.builders import (
    adequacy_rules,
    by_hour_number,
    days_of,
    floats,
    hour_starts,
    load_rows,
    refused,
    seasonal_load,
    table,
)


def test_weeks_count_from_1_june_and_the_last_takes_the_days_left_over():
    days = pd.DatetimeIndex(["2023-06-01", "2023-06-07", "2023-06-08", "2024-05-22", "2024-05-23", "2024-05-31"])
    assert week_numbers(days).tolist() == [0, 0, 1, 50, 51, 51]


def test_good_friday_and_the_day_after_thanksgiving_are_left_out_with_the_holidays():
    weekdays = pd.bdate_range("2025-01-01", "2025-12-31")
    left_out = weekdays[~is_ordinary_weekday(adequacy_rules(), weekdays)]
    expected = ["01-01", "04-18", "05-26", "07-04", "09-01", "11-27", "11-28", "12-25"]
    assert left_out.strftime("%m-%d").tolist() == expected


def test_plots_pools_weeks_by_rank_and_trend_by_date_without_holidays():
    starts = hour_starts("2021-06-01", "2023-06-01")
    daily_peaks = pd.Series(1000.0, days_of(starts).unique())
    daily_peaks["2021-07-13":"2021-07-19"] = 1100  # week 7 of the first year
    daily_peaks["2022-08-03":"2022-08-09"] = 1100  # week 10 of the second
    daily_peaks[["2021-09-06", "2021-11-25", "2021-11-26", "2022-04-15", "2022-04-16"]] = 950  # none is a working day
    mw = pd.Series(daily_peaks[days_of(starts)].to_numpy() - 2 * abs(starts.hour - 16), starts)

    def unusual_weeks(ordering):
        weeks = LoadModel.of(adequacy_rules(), by_hour_number(mw), ordering, "BGE").weeks
        means = zip(weeks["week"], floats(weeks["mean"]), strict=True)
        return {week: mean for week, mean in means if mean != round(1000 / 1100, 6)}

    assert unusual_weeks("trend") == {7: 0.954545, 10: 0.954545}
    assert unusual_weeks("plots") == {7: 1}


def test_only_the_latest_complete_delivery_years_are_used():
    history = by_hour_number(seasonal_load())
    assert LoadModel.of(adequacy_rules(), history, "plots", "BGE").years == [2016, 2017]
    latest = LoadModel.of(adequacy_rules(most_load_years=1), history, "plots", "BGE")
    assert latest.years == [2017]
    assert latest.latest_peak_mw == seasonal_load()["2017-06":].max()
    with refused("BGE: It has no complete delivery year"):
        LoadModel.of(adequacy_rules(), history.iloc[:8760], "plots", "BGE")


def test_an_area_has_its_own_load_or_else_its_zones_summed_in_the_hours_they_share():
    mw = seasonal_load().iloc[:72]
    load = pd.concat([load_rows(mw, "BGE"), load_rows(2 * mw.iloc[24:], "PEPCO"), load_rows(4 * mw, "PS")])
    rules = adequacy_rules()
    assert area_load(rules, load, "BGE", ["BGE"]).tolist() == pytest.approx(mw.tolist())
    assert area_load(rules, load, "SWMAAC", ["BGE", "PEPCO"]).tolist() == pytest.approx((3 * mw.iloc[24:]).tolist())
    assert area_load(rules, load, "RTO", []).tolist() == pytest.approx((7 * mw.iloc[24:]).tolist())
    with refused("no load for DOM, only BGE, PEPCO, PS"):
        area_load(rules, load, "DOM", ["DOM"])


def test_a_distribution_is_mirrored_about_its_mean():
    steps = Distribution.from_parameter(adequacy_rules(), "uncertainty_points")
    assert steps.sigmas.tolist() == [-3, -2, -1, 0, 1, 2, 3]
    assert steps.probabilities.tolist() == [0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006]


def test_january_to_may_come_from_the_next_year_of_the_forecast_if_it_has_them():
    def peak(year, period, mw):
        return {"area": "BGE", "year": year, "period": period, "basis": "ncp", "p50_mw": mw}

    rows = [peak(2027, "summer", 1000), peak(2028, 1, 900), peak(2028, 6, 990)]
    rows += [peak(2027, month, 800) for month in range(1, 13)]
    assert forecast_shape(table(ForecastPeak, rows), "BGE", 2027) == (1000, [0.9, *[0.8] * 11])
    assert forecast_shape(table(ForecastPeak, rows[:-1]), "BGE", 2027) == (1000, [])
