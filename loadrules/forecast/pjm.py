"""PJM's hourly model: 24 regressions on the variables of the supplement's equation 17."""

from datetime import date, timedelta
from typing import Literal

from loadrules.forecast.model import Curve, Product, fitted
from loadrules.forecast.regression import INDEXES, Fit, History, solve, trend

_TUNING = ("binary1", "binary2", "trend1", "trend2")
_Tuning = dict[str, dict[Literal["binary1", "binary2", "trend1", "trend2"], tuple[date, date]]]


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
        level = trend(history, matrix)
        curves, matrix = curves | dict.fromkeys(INDEXES, level), matrix * level.on(history.days)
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
