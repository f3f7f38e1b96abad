"""PJM's hourly model: 24 regressions on the variables of the supplement's equation 17."""

from datetime import date, timedelta
from typing import Literal, get_args

from loadrules.engine.rules import Rules
from loadrules.forecast.days import DAYS_PER_YEAR
from loadrules.forecast.indexes import INDEXES
from loadrules.forecast.model import Factors, TimeCurve
from loadrules.forecast.regression import ZoneFit, ZoneHistory, fit_load_trend, ordinary_fit

_TuningVariable = Literal["binary1", "binary2", "trend1", "trend2"]


def fit(history: ZoneHistory) -> ZoneFit:
    """Fit a zone's hourly load. Without sector indexes, the load's own trend serves as all three."""
    history = history.latest(history.rules.as_int("history_years"))
    regressors = _regressors(history.rules)
    curves = _tuning_curves(history)
    if history.indexes:
        curves |= history.indexes
        return ordinary_fit(history, regressors, curves, history.design_matrix(regressors, curves))

    flat_indexes = dict.fromkeys(INDEXES, TimeCurve.constant(1, history.days[0].date()))
    matrix = history.design_matrix(regressors, curves | flat_indexes)
    trend = fit_load_trend(history, matrix)
    # Every regressor has exactly one index as a factor, so the trend scales the whole matrix.
    matrix = matrix * trend.on(history.days)
    return ordinary_fit(history, regressors, curves | dict.fromkeys(INDEXES, trend), matrix)


def _regressors(rules: Rules) -> dict[str, Factors]:
    """Each calendar variable times the other index, and each weather variable times the heat or the cool index."""
    regressors: dict[str, Factors] = {}
    for name in rules.as_shape("calendar_variables", list[str]):
        regressors[name] = ("other", name)
    for name, factors in rules.as_shape("heating_variables", dict[str, list[str]]).items():
        regressors[name] = ("heat", *factors)
    for name, factors in rules.as_shape("cooling_variables", dict[str, list[str]]).items():
        regressors[name] = ("cool", *factors)
    return regressors


def _tuning_curves(history: ZoneHistory) -> dict[str, TimeCurve]:
    """The supplement's "Binary and Trend Variables". One for which the zone has no dates is zero throughout."""
    history_start = history.days[0].date()
    history_end = history.days[-1].date()
    spans_by_zone = history.rules.as_shape("tuning", dict[str, dict[_TuningVariable, tuple[date, date]]])
    default_spans = {"trend1": (history_start, history_end)} if history.indexes else {}

    curves = dict.fromkeys(get_args(_TuningVariable), TimeCurve.constant(0, history_start))
    for name, (first_day, last_day) in spans_by_zone.get(history.zone, default_spans).items():
        if name.startswith("trend"):
            curves[name] = _ramp(first_day, min(last_day, history_end))
        else:
            curves[name] = _binary(first_day, last_day)
    return curves


def _ramp(first_day: date, last_day: date) -> TimeCurve:
    """Rises by 1 a year between two days, and holds from then on."""
    years = max((last_day - first_day).days, 0) / DAYS_PER_YEAR
    return TimeCurve(points={first_day: 0, last_day: years})


def _binary(first_day: date, last_day: date) -> TimeCurve:
    """1 from one day to another, and otherwise 0."""
    one_day = timedelta(days=1)
    return TimeCurve(points={first_day - one_day: 0, first_day: 1, last_day: 1, last_day + one_day: 0})
