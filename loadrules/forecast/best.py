"""Our own model: a ridge regression for each hour on smoothed temperatures, weighted to recent days and to peaks.

It is linear in hinges of temperature, so it carries on along its last slope in weather hotter than any it has seen.
"""

import numpy as np
import pandas as pd

from loadrules.forecast.days import calendar_variables, years_from
from loadrules.forecast.model import Curve, fitted
from loadrules.forecast.regression import INDEXES, Fit, History, solve

_LISTS = {"other": "best_calendar", "cool": "best_cooling", "heat": "best_heating"}
_TREND_NEEDS_YEARS = 1.9


def fit(history: History) -> Fit:
    rules = history.rules
    history = history.latest(rules.count("best_history_years"))
    days, load = history.days, history.load
    first, last = days[0].date(), days[-1].date()
    age = -years_from(last, days)
    products = {
        "*".join(factors): (index, *factors)
        for index, rule in _LISTS.items()
        for factors in rules.typed(rule, list[list[str]])
    }
    # With one year, a trend cannot be told from the seasons. With sector indexes, they carry the growth.
    has_trend = age[0] > _TREND_NEEDS_YEARS
    trend = Curve(
        points={first: -age[0] * has_trend, last: 0},
        growth=has_trend and not history.indexes,
        damping=rules.number("trend_damping", 0.01, 0.99),
    )
    curves = {"trend": trend} | (dict(history.indexes) or dict.fromkeys(INDEXES, Curve(points={first: 1})))
    products["level"] = ()
    matrix = history.design(products, curves)
    matrix[:, -1] = 0
    calendar = calendar_variables(rules, days[:1]) | curves
    ridge = rules.number("best_ridge") * np.array(
        [not set(factors) <= calendar.keys() for factors in products.values()]
    )

    peaks = np.nanmax(load, axis=0)
    is_peak = peaks > np.quantile(peaks, 1 - rules.number("best_peak_share", 0, 1))
    weights = 0.5 ** (age / rules.number("best_half_life_years", 0.1))
    weights = weights * np.where(is_peak, rules.number("best_peak_weight"), 1)
    errors = load - fitted(matrix, solve(matrix, load, weights, ridge)[0])

    window = pd.Series(np.nanmean(errors, axis=0)).rolling(rules.count("best_drift_days"), center=True, min_periods=1)
    drift = window.mean().to_numpy()
    limit = rules.number("best_outlier_sigmas", 0.1) * np.nanstd(errors - drift) + 1e-9
    weights = weights * limit / np.fmax(np.abs(errors - drift), limit)
    coefficients, _ = solve(matrix, load - drift, weights, ridge)

    errors = load - fitted(matrix, coefficients)
    recent = 0.5 ** (age * 365.25 / rules.number("best_level_days", 1)) * np.isfinite(load)
    coefficients[:, -1] = np.nansum(errors * recent, axis=1) / np.maximum(recent.sum(axis=1), 1e-300)
    return Fit(products, curves, history, coefficients, np.full_like(coefficients, np.nan), errors)
