"""Least squares, curves, indexes and scores, on figures small enough to check by hand."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from loadrules.forecast.indexes import MonthlyUse, sector_indexes
from loadrules.forecast.model import TimeCurve
from loadrules.forecast.regression import least_squares
from loadrules.forecast.scores import score_prediction
from tests.forecast.direct import forecast_rules, refused, table


def one_row(*regressors):
    return np.array([regressors], dtype=float)


def test_a_line_is_fitted_with_its_standard_errors():
    solution = least_squares(one_row([1, 1, 1, 1, 1], [0, 1, 2, 3, 9]), np.array([[1, 3, 2, 6, np.nan]]))
    # The residuals' squares add up to 4.2 on 2 degrees of freedom, and x's squared deviations to 5.
    assert solution.coefficients[0] == pytest.approx([0.9, 1.4])
    assert solution.standard_errors[0] == pytest.approx(np.sqrt([2.1 * (1 / 4 + 1.5**2 / 5), 2.1 / 5]))


def test_twin_regressors_share_their_effect_and_an_empty_one_has_none():
    solution = least_squares(one_row([1, 2], [1, 2], [0, 0]), np.array([[4.0, 8.0]]))
    assert solution.coefficients[0].tolist() == [pytest.approx(2), pytest.approx(2), 0]


def test_weights_and_the_ridge_pull_a_mean():
    matrix = one_row([1, 1])
    load = np.array([[10.0, 20.0]])
    assert least_squares(matrix, load, weights=np.array([3, 1])).coefficients == pytest.approx(12.5)
    assert least_squares(matrix, load, ridge=np.array([0.5])).coefficients == pytest.approx(10)


def test_a_curve_is_flat_then_straight_then_damped():
    curve = TimeCurve(points={date(2020, 1, 1): 1, date(2020, 1, 11): 2}, growth=1, damping=0.5)
    days = pd.DatetimeIndex(["2019-01-01", "2020-01-06", "2024-01-11"])
    assert curve.on(days) == pytest.approx([1, 1.5, 2 + (1 - 0.5**4) / np.log(2)])


def monthly_use(months):
    """Heating is absent, and the other two uses double in 2019."""
    rows = []
    for month in months:
        mwh = 10 if month.year == 2019 else 5
        rows.append(
            {"zone": "BGE", "year": month.year, "month": month.month, "heat_mwh": 0, "cool_mwh": mwh, "other_mwh": mwh}
        )
    return table(MonthlyUse, rows)


def test_other_steps_by_month_while_cool_is_a_mean_of_the_past_year():
    use = monthly_use(pd.period_range("2018-01", "2019-12", freq="M"))
    indexes = sector_indexes(use, "BGE", pd.date_range("2018-01-01", "2018-12-31"))
    days = pd.DatetimeIndex(["2018-12-31", "2019-01-01", "2019-01-31", "2019-12-31"])
    assert indexes["other"].on(days).tolist() == [1, 2, 2, 2]
    assert indexes["cool"].on(days) == pytest.approx([1, 1 + 1 / 365, 1 + 31 / 365, 2])
    assert indexes["heat"].on(days).tolist() == [1, 1, 1, 1]


def test_indexes_that_miss_a_month_of_the_history_are_refused():
    use = monthly_use(pd.period_range("2018-02", "2019-12", freq="M"))
    assert "none for BGE in 2018-01" in refused(sector_indexes, use, "BGE", pd.date_range("2018-01-01", "2018-12-31"))


def test_a_prediction_is_scored_on_all_values_and_on_daily_peaks():
    actual_mw = np.array([50, 100, 100, 200, np.nan])
    predicted_mw = np.array([40, 110, 100, 196, 500])
    scores = score_prediction(forecast_rules(scored_peaks="1"), actual_mw, predicted_mw, dates=[1, 1, 2, 2, 2])
    assert scores == {"hours": 4, "mape_pct": 8, "peak_mape_pct": 2, "daily_mape_pct": 6, "bias_pct": -3}
