"""Our own model: a ridge regression for each hour on smoothed temperatures, weighted to recent days and to peaks.

Its weather variables are hinges, such as the excess of temperature over 70 °F. So in weather hotter than any that it
has seen, it carries on along its last slope.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.days import DAYS_PER_YEAR, years_since
from loadrules.forecast.indexes import INDEXES
from loadrules.forecast.model import Factors, TimeCurve, modelled_load
from loadrules.forecast.regression import ZoneFit, ZoneHistory, least_squares

_PARAMETER_OF_INDEX = {"other": "best_calendar", "cool": "best_cooling", "heat": "best_heating"}
"""The parameter that lists the regressors which each index multiplies."""
_YEARS_FOR_A_TREND = 1.9
"""With less history than this, a trend cannot be told from the seasons."""
_LEVEL = -1
"""The position of the regressor `level`, which is a constant that is set after the others are fitted."""


def fit(history: ZoneHistory) -> ZoneFit:
    """Fit a zone's hourly load in three steps.

    1. A first fit, weighted to recent days and to peak days.
    2. A second, with the first one's slow drift taken out of the load, and its outliers weighted down.
    3. Each hour's mean recent error becomes a constant, so that the forecast starts from the present level.
    """
    rules = history.rules
    history = history.latest(rules.as_int("best_history_years"))
    load = history.load
    age_years = -years_since(history.days[-1].date(), history.days)
    regressors = _regressors(rules)
    curves = _curves(history, span_years=age_years[0])
    matrix = history.design_matrix(regressors, curves)
    matrix[:, _LEVEL] = 0
    ridge = _ridge_penalties(history, regressors, curves)

    weights = _day_weights(rules, load, age_years)
    first_coefficients = least_squares(matrix, load, weights, ridge).coefficients
    first_errors = load - modelled_load(matrix, first_coefficients)

    drift = _slow_drift(rules, first_errors)
    weights = _weigh_down_outliers(rules, weights, first_errors - drift)
    coefficients = least_squares(matrix, load - drift, weights, ridge).coefficients

    errors = load - modelled_load(matrix, coefficients)
    coefficients[:, _LEVEL] = _mean_recent_error(rules, load, errors, age_years)
    return ZoneFit(
        history=history,
        regressors=regressors,
        curves=curves,
        coefficients=coefficients,
        standard_errors=np.full_like(coefficients, np.nan),
        residuals=errors,
    )


def _regressors(rules: Rules) -> dict[str, Factors]:
    regressors: dict[str, Factors] = {}
    for index, parameter in _PARAMETER_OF_INDEX.items():
        for factors in rules.as_shape(parameter, list[list[str]]):
            regressors["*".join(factors)] = (index, *factors)
    regressors["level"] = ()
    return regressors


def _curves(history: ZoneHistory, span_years: float) -> dict[str, TimeCurve]:
    """`trend`, which counts years up to 0 on the last day, and the three indexes, which are 1 if none is supplied."""
    first_day = history.days[0].date()
    last_day = history.days[-1].date()
    slope = 1 if span_years > _YEARS_FOR_A_TREND else 0
    trend = TimeCurve(
        points={first_day: -span_years * slope, last_day: 0},
        growth=0 if history.indexes else slope,  # sector indexes carry the growth themselves
        damping=history.rules.as_float("trend_damping"),
    )
    indexes = history.indexes or dict.fromkeys(INDEXES, TimeCurve.constant(1, first_day))
    return {"trend": trend, **indexes}


def _ridge_penalties(
    history: ZoneHistory, regressors: Mapping[str, Factors], curves: Mapping[str, TimeCurve]
) -> Floats:
    """Shape (regressors,). Only those that use the weather are penalized, since they overlap so much."""
    calendar_names = {*calendar_variables(history.rules, history.days[:1]), *curves}
    uses_weather = np.array([not set(factors) <= calendar_names for factors in regressors.values()])
    return np.where(uses_weather, history.rules.as_float("best_ridge"), 0.0)


def _day_weights(rules: Rules, load: Floats, age_years: Floats) -> Floats:
    """Shape (days,). A day's weight halves with age, and is raised if its peak is among the highest."""
    daily_peaks = np.nanmax(load, axis=0)
    is_peak_day = daily_peaks > np.quantile(daily_peaks, 1 - rules.as_float("best_peak_share"))
    recency = 0.5 ** (age_years / rules.as_float("best_half_life_years"))
    return recency * np.where(is_peak_day, rules.as_float("best_peak_weight"), 1)


def _slow_drift(rules: Rules, errors: Floats) -> Floats:
    """The centered moving mean of each day's mean error, in MW. Shape (days,)."""
    daily_errors = pd.Series(np.nanmean(errors, axis=0))
    return daily_errors.rolling(rules.as_int("best_drift_days"), center=True, min_periods=1).mean().to_numpy()


def _weigh_down_outliers(rules: Rules, weights: Floats, errors: Floats) -> Floats:
    """Huber's weights: beyond a limit, an hour's weight falls as its error grows. Shape (hours, days)."""
    # The small addition keeps a perfect fit from dividing zero by zero.
    limit_mw = rules.as_float("best_outlier_sigmas") * np.nanstd(errors) + 1e-9
    reduced: Floats = weights * limit_mw / np.fmax(np.abs(errors), limit_mw)
    return reduced


def _mean_recent_error(rules: Rules, load: Floats, errors: Floats, age_years: Floats) -> Floats:
    """Each hour's mean error in MW, with weights that halve every `best_level_days`. Shape (hours,)."""
    weights = 0.5 ** (age_years * DAYS_PER_YEAR / rules.as_float("best_level_days")) * np.isfinite(load)
    # An hour that has no recent load has no weight at all, and gets 0.
    means: Floats = np.nansum(errors * weights, axis=1) / np.maximum(weights.sum(axis=1), 1e-300)
    return means
