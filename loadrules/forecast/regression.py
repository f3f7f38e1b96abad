"""Least squares for all the hours at once, and what the models' fits have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Floats
from loadrules.engine.rules import Rules
from loadrules.forecast.days import calendar_variables, years_from
from loadrules.forecast.model import DAILY_MODELS, Curve, Lookup, Product, design, fitted
from loadrules.forecast.weather import Variables

INDEXES = ("heat", "cool", "other")
_ROUNDS = 4
_HALF_YEAR_DAYS = 180


@dataclass(frozen=True)
class History:
    """What one zone's model is fitted on."""

    rules: Rules
    zone: str
    days: pd.DatetimeIndex
    load: Floats
    """NaN where it is missing or faulty, or has no weather."""
    weather: Variables
    indexes: Mapping[str, Curve]
    """From the sector models or the economic drivers, if there are any."""
    shifts: pd.DataFrame

    def between(self, first: pd.Timestamp, end: pd.Timestamp) -> Self:
        kept = (self.days >= first) & (self.days < end) & np.isfinite(self.load).any(axis=0)
        return replace(self, days=self.days[kept], load=self.load[:, kept])

    def latest(self, years: int) -> Self:
        end = self.days[-1] + pd.Timedelta(days=1)
        return self.between(end - pd.DateOffset(years=years), end)

    def design(self, products: Mapping[str, Product], curves: Mapping[str, Curve]) -> Floats:
        """A variable is zero in an hour's matrix if its weather is lacking, or counts on too few days."""
        calendar = calendar_variables(self.rules, self.days) | {name: c.on(self.days) for name, c in curves.items()}
        matrix = np.nan_to_num(
            design(list(products.values()), lookup_of(calendar, self.weather, self.days), len(self.load))
        )
        is_weather = np.array([any(factor not in calendar for factor in factors) for factors in products.values()])
        days = ((matrix != 0) & np.isfinite(self.load)[:, None]).sum(axis=2)
        matrix[is_weather & (days < self.rules.count("fewest_days"))] = 0
        return matrix


def lookup_of(calendar: Mapping[str, Floats], weather: Variables, days: pd.DatetimeIndex) -> Lookup:
    """The calendar, and the weather that those days really had."""
    return lambda name: calendar[name] if name in calendar else weather.on(name, days)


class Fit(NamedTuple):
    products: Mapping[str, Product]
    curves: Mapping[str, Curve]
    history: History
    coefficients: Floats
    """Hours by variables."""
    errors: Floats
    """Their standard errors, where those have a meaning."""
    residuals: Floats
    tables: Mapping[str, pd.DataFrame] = {}


def solve(
    matrix: Floats, load: Floats, weights: Floats | float = 1, ridge: Floats | float = 0
) -> tuple[Floats, Floats]:
    """Each hour's coefficients and their standard errors. Variables that cannot be told apart share their effect."""
    weights = weights * np.isfinite(load)
    weighted = matrix * weights[:, None]
    normal = weighted @ matrix.transpose(0, 2, 1) + np.eye(matrix.shape[1]) * ridge * weights.sum(axis=1)[:, None, None]
    sizes = np.sqrt(np.einsum("hii->hi", normal)) * weighted.any(axis=2)
    scale = np.divide(1, sizes, out=np.zeros_like(sizes), where=sizes > 0)
    scales = scale[:, :, None] * scale[:, None, :]
    inverse = np.linalg.pinv(normal * scales, rtol=1e-11, hermitian=True) * scales
    coefficients = (inverse @ (weighted @ np.nan_to_num(load)[..., None]))[..., 0]
    freedom = np.maximum(np.isfinite(load).sum(axis=1) - (sizes > 0).sum(axis=1), 1)
    variance = np.nansum((load - fitted(matrix, coefficients)) ** 2, axis=1) / freedom
    return coefficients, np.sqrt(np.abs(np.einsum("hii->hi", inverse)) * variance[:, None])


def trend(history: History, matrix: Floats) -> Curve:
    """Each year's load over what the model gives for it, fitted by turns with the model. The last year is 1."""
    days, rules = history.days, history.rules
    age = np.ceil(-years_from(days[-1].date(), days) + 1e-6)
    years = [age == number for number in np.unique(age)[::-1] if (age == number).sum() > _HALF_YEAR_DAYS] or [age > 0]
    middles = pd.DatetimeIndex([days[year].to_series().mean() for year in years]).normalize()
    recent = -rules.count("trend_years")
    curve = Curve(points={days[0].date(): 1})
    for _ in range(_ROUNDS):
        coefficients, _ = solve(matrix * curve.on(days), history.load)
        modelled = np.where(np.isfinite(history.load), fitted(matrix, coefficients), 0)
        levels = np.array([np.nansum(history.load[:, year]) / modelled[:, year].sum() for year in years])
        levels, times = levels / levels[-1], years_from(days[-1].date(), middles)
        growth = np.polyfit(times[recent:], levels[recent:], 1)[0] if len(times[recent:]) > 1 else 0
        points = dict(zip(middles.date, levels.round(9), strict=True))
        curve = Curve(points=points, growth=round(growth, 9), damping=rules.number("trend_damping", 0.01, 0.99))
    return curve


def describe(fit: Fit) -> dict[str, pd.DataFrame]:
    """Each hour's statistics, and its coefficients. Those of a variable that was left out are blank."""
    load, days, names = fit.history.load, fit.history.days, list(fit.products)
    row, hours = (
        ("model", np.array(DAILY_MODELS))
        if len(load) == len(DAILY_MODELS)
        else ("hour_ending", np.arange(len(load)) + 1)
    )
    used = np.where(fit.coefficients == 0, np.nan, fit.coefficients)
    with np.errstate(all="ignore"):
        figures = {"coefficient": used, "standard_error": fit.errors + 0 * used, "t": used / fit.errors}
        statistics = {
            "r_squared": 1 - np.nanmean(fit.residuals**2, axis=1) / np.nanvar(load, axis=1),
            "rmse_mw": np.sqrt(np.nanmean(fit.residuals**2, axis=1)),
            "mape_pct": 100 * np.nanmean(np.abs(fit.residuals / load), axis=1),
        }
    span = {row: hours, "days": np.isfinite(load).sum(axis=1), "first_day": days[0], "last_day": days[-1]}
    keys = {row: hours.repeat(len(names)), "variable": names * len(hours)}
    return {
        name: pd.DataFrame(
            {"zone": fit.history.zone, **own, **{n: Exact.from_floats(v.ravel(), places) for n, v in values.items()}}
        )
        for name, own, values, places in (("fit", span, statistics, 4), ("coefficients", keys, figures, 6))
    } | dict(fit.tables)


def fit_tables(described: Sequence[Mapping[str, pd.DataFrame]]) -> dict[str, pd.DataFrame]:
    names = dict.fromkeys(name for own in described for name in own)
    return {name: pd.concat([own[name] for own in described if name in own], ignore_index=True) for name in names}
