"""What the three models share: a zone's history, least squares for all the hours at once, and the load's trend."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from loadrules.core.exact import Floats, Mask
from loadrules.engine.rules import Rules
from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.days import ONE_DAY, years_since
from loadrules.forecast.model import Factors, Lookup, TimeCurve, design_matrix, modelled_load
from loadrules.forecast.weather_variables import WeatherVariables

_TREND_ROUNDS = 4
_HALF_YEAR_DAYS = 180
_COLLINEARITY_TOLERANCE = 1e-11


@dataclass(frozen=True)
class ZoneHistory:
    """What one zone's model is fitted on."""

    rules: Rules
    zone: str
    days: pd.DatetimeIndex
    """The days that have any load. They need not be consecutive."""
    load: Floats
    """Shape (rows, days). It is NaN where load is missing or faulty, or has no weather."""
    weather: WeatherVariables
    indexes: Mapping[str, TimeCurve]
    """`heat`, `cool` and `other` from the sector models, or the daily model's `economy`. Empty if none is supplied."""
    shifts: pd.DataFrame
    """The zone's rows of `daily.LoadShift`."""

    @property
    def end(self) -> pd.Timestamp:
        """The day after the last day of the history."""
        return self.days[-1] + ONE_DAY

    def between(self, first_day: pd.Timestamp, end: pd.Timestamp) -> Self:
        """The days that have any load, from `first_day` up to but not including `end`."""
        is_kept = (self.days >= first_day) & (self.days < end) & np.isfinite(self.load).any(axis=0)
        return replace(self, days=self.days[is_kept], load=self.load[:, is_kept])

    def latest(self, years: int) -> Self:
        return self.between(self.end - pd.DateOffset(years=years), self.end)

    def design_matrix(self, regressors: Mapping[str, Factors], curves: Mapping[str, TimeCurve]) -> Floats:
        """The value of each regressor. Shape (rows, regressors, days).

        A weather regressor is left out of a row, by setting it to zero, if the weather lacks its measure or if it
        counts on fewer than `fewest_days`.
        """
        calendar = calendar_variables(self.rules, self.days)
        calendar |= {name: curve.on(self.days) for name, curve in curves.items()}
        lookup = actual_weather_lookup(calendar, self.weather, self.days)
        matrix = np.nan_to_num(design_matrix(list(regressors.values()), lookup, len(self.load)))

        uses_weather = np.array([not set(factors) <= calendar.keys() for factors in regressors.values()])
        days_counted = ((matrix != 0) & np.isfinite(self.load)[:, None]).sum(axis=2)
        matrix[uses_weather & (days_counted < self.rules.as_int("fewest_days"))] = 0
        return matrix


class ZoneFit(NamedTuple):
    """What fitting a zone's history gives."""

    history: ZoneHistory
    """The part that was fitted."""
    regressors: Mapping[str, Factors]
    curves: Mapping[str, TimeCurve]
    coefficients: Floats
    """Shape (rows, regressors). A regressor that was left out has 0."""
    standard_errors: Floats
    """Of the coefficients, in the same shape. NaN for a model in which they have no meaning."""
    residuals: Floats
    """Actual less modelled load. Shape (rows, days)."""
    tables: Mapping[str, pd.DataFrame] = {}
    """Further tables for the result, by name."""


class LeastSquaresSolution(NamedTuple):
    """Both have shape (rows, regressors)."""

    coefficients: Floats
    standard_errors: Floats


def actual_weather_lookup(calendar: Mapping[str, Floats], weather: WeatherVariables, days: pd.DatetimeIndex) -> Lookup:
    """Looks a variable up in the calendar of `days`, or else in the weather that those days really had."""
    return lambda name: calendar[name] if name in calendar else weather.on(name, days)


def least_squares(
    matrix: Floats, load: Floats, weights: Floats | float = 1, ridge: Floats | float = 0
) -> LeastSquaresSolution:
    """Fit one regression for each row. Regressors that cannot be told apart share their effect.

    matrix: shape (rows, regressors, days).
    load: shape (rows, days). A NaN is left out of its row's regression.
    weights: shape (days,) or (rows, days).
    ridge: the penalty on each squared coefficient, for each unit of weight. Shape (regressors,).
    """
    has_load = np.isfinite(load)
    weights = weights * has_load
    weighted = matrix * weights[:, None]
    penalty = np.eye(matrix.shape[1]) * ridge * weights.sum(axis=1)[:, None, None]
    normal_matrix = weighted @ matrix.transpose(0, 2, 1) + penalty  # (rows, regressors, regressors)

    # Regressors are scaled to one size for the inversion, so that its tolerance does not depend on their units.
    # One that is zero throughout gets a scale of zero, and so a coefficient of exactly zero.
    sizes = np.sqrt(_diagonals(normal_matrix)) * weighted.any(axis=2)
    is_used = sizes > 0
    scales = np.divide(1, sizes, out=np.zeros_like(sizes), where=is_used)
    pair_scales = scales[:, :, None] * scales[:, None, :]
    inverse = np.linalg.pinv(normal_matrix * pair_scales, rtol=_COLLINEARITY_TOLERANCE, hermitian=True) * pair_scales
    coefficients = (inverse @ (weighted @ np.nan_to_num(load)[..., None]))[..., 0]

    degrees_of_freedom = np.maximum(has_load.sum(axis=1) - is_used.sum(axis=1), 1)
    variance = np.nansum((load - modelled_load(matrix, coefficients)) ** 2, axis=1) / degrees_of_freedom
    standard_errors = np.sqrt(np.abs(_diagonals(inverse)) * variance[:, None])
    return LeastSquaresSolution(coefficients, standard_errors)


def _diagonals(matrices: Floats) -> Floats:
    diagonals: Floats = np.einsum("hii->hi", matrices)
    return diagonals


def ordinary_fit(
    history: ZoneHistory, regressors: Mapping[str, Factors], curves: Mapping[str, TimeCurve], matrix: Floats
) -> ZoneFit:
    """Fit the history by ordinary least squares. `matrix` is the design matrix of `regressors`."""
    solution = least_squares(matrix, history.load)
    return ZoneFit(
        history=history,
        regressors=regressors,
        curves=curves,
        coefficients=solution.coefficients,
        standard_errors=solution.standard_errors,
        residuals=history.load - modelled_load(matrix, solution.coefficients),
    )


def fit_load_trend(history: ZoneHistory, matrix: Floats) -> TimeCurve:
    """The level of the load after weather and calendar, which stands in for indexes where there are none.

    The curve has a point in the middle of each year of the history: that year's load over what the model gives for
    it, scaled so that the last year is 1. It then goes on at the slope of the latest years, damped. The model depends
    on the curve and the curve on the model, so they are fitted by turns.
    """
    rules = history.rules
    days = history.days
    years = _years_counted_back(days)
    middles = pd.DatetimeIndex([days[in_year].to_series().mean() for in_year in years]).normalize()
    recent = slice(-rules.as_int("trend_years"), None)
    recent_times = years_since(days[-1].date(), middles)[recent]

    curve = TimeCurve.constant(1, days[0].date())
    for _ in range(_TREND_ROUNDS):
        coefficients = least_squares(matrix * curve.on(days), history.load).coefficients
        modelled = np.where(np.isfinite(history.load), modelled_load(matrix, coefficients), 0)
        actual_by_year = np.array([np.nansum(history.load[:, in_year]) for in_year in years])
        modelled_by_year = np.array([modelled[:, in_year].sum() for in_year in years])
        levels = actual_by_year / modelled_by_year
        levels = levels / levels[-1]
        slope = np.polyfit(recent_times, levels[recent], 1)[0] if len(recent_times) > 1 else 0
        curve = TimeCurve(
            points=dict(zip(middles.date, levels.round(9), strict=True)),
            growth=round(slope, 9),
            damping=rules.as_float("trend_damping"),
        )
    return curve


def _years_counted_back(days: pd.DatetimeIndex) -> list[Mask]:
    """Which days fall in each twelve months, counted back from the last day and listed oldest first.

    Half a year or less would show its season rather than its level, so it is left out. If that leaves nothing, all
    the days are one year.
    """
    # The small addition puts the last day itself in year 1.
    years_back = np.ceil(-years_since(days[-1].date(), days) + 1e-6)
    years = [years_back == number for number in np.unique(years_back)[::-1]]
    long_enough = [in_year for in_year in years if in_year.sum() > _HALF_YEAR_DAYS]
    return long_enough or [np.full(len(days), True)]
