"""PJM's hourly model: 24 regressions on the variables of the supplement's equation 17."""

from datetime import date, timedelta
from typing import Literal

import numpy as np
import pandas as pd

from loadrules.forecast.days import years_from
from loadrules.forecast.model import Curve, Product, fitted
from loadrules.forecast.regression import INDEXES, Fit, History, solve

_TUNING = ("binary1", "binary2", "trend1", "trend2")
_Tuning = dict[str, dict[Literal["binary1", "binary2", "trend1", "trend2"], tuple[date, date]]]
_ROUNDS = 4
_HALF_YEAR_DAYS = 180


def fit(history: History) -> Fit:
    rules = history.rules
    history = history.latest(rules.count("history_years"))
    products: dict[str, Product] = {name: ("other", name) for name in rules.typed("calendar_variables", list[str])}
    for index, rule in (("heat", "heating_variables"), ("cool", "cooling_variables")):
        products |= {name: (index, *factors) for name, factors in rules.typed(rule, dict[str, list[str]]).items()}
    flat = Curve(points={history.days[0].date(): 1})
    curves = _tuning(history) | (dict(history.indexes) or dict.fromkeys(INDEXES, flat))
    matrix = history.design(products, curves)
    if not history.indexes:
        trend = _trend(history, matrix)
        curves, matrix = curves | dict.fromkeys(INDEXES, trend), matrix * trend.on(history.days)
    coefficients, errors = solve(matrix, history.load)
    return Fit(products, curves, history, coefficients, errors, history.load - fitted(matrix, coefficients))


def _tuning(history: History) -> dict[str, Curve]:
    start, end, day = history.days[0].date(), history.days[-1].date(), timedelta(days=1)
    spans = {"trend1": (start, end)} if history.indexes else {}
    spans = history.rules.typed("tuning", _Tuning).get(history.zone, spans)
    curves = dict.fromkeys(_TUNING, Curve(points={start: 0}))
    for name, (first, last) in spans.items():
        rise = {first: 0, min(last, end): max((min(last, end) - first).days, 0) / 365.25}
        curves[name] = Curve(points=rise if "trend" in name else {first - day: 0, first: 1, last: 1, last + day: 0})
    return curves


def _trend(history: History, matrix: np.ndarray) -> Curve:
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
