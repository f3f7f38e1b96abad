"""Rewrites a model as a few terms, each a calendar side times a weather side, so that it is quick to simulate."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from loadrules.core.exact import Floats
from loadrules.forecast.model import Factors, Lookup, ZoneModel, multiply_factors


class WeightedProduct(NamedTuple):
    weights: Floats
    """Shape (rows,), or (1,) if the weight is the same for all."""
    factors: Factors


class SeparableTerm(NamedTuple):
    """A part of a model: a sum of calendar products, times a sum of weather products."""

    calendar: Sequence[WeightedProduct]
    weather: Sequence[WeightedProduct]


class SeparatedModel(NamedTuple):
    """A model's load is the sum of `calendar_only` and of all the `terms`."""

    calendar_only: Sequence[WeightedProduct]
    terms: list[SeparableTerm]


class _SplitRegressor(NamedTuple):
    coefficients: Floats
    calendar: Factors
    weather: Factors


def separate(model: ZoneModel, calendar_names: Container[str]) -> SeparatedModel:
    """Gather a model's regressors into as few terms as is easy. A factor that is not of the calendar is weather.

    Many regressors share their calendar side, such as the cool index, so their weather can be added up first. The
    others are grouped by their weather side: WkEndCD, SpringCD and FallCD all multiply CD1.
    """
    regressors = []
    for regressor in model.variables.values():
        calendar = tuple(name for name in regressor.factors if name in calendar_names)
        weather = tuple(name for name in regressor.factors if name not in calendar_names)
        regressors.append(_SplitRegressor(np.array(regressor.coefficients), calendar, weather))
    uses_of_calendar_side = Counter(regressor.calendar for regressor in regressors if regressor.weather)

    calendar_only = []
    by_calendar_side: dict[Factors, list[WeightedProduct]] = defaultdict(list)
    by_weather_side: dict[Factors, list[WeightedProduct]] = defaultdict(list)
    for coefficients, calendar, weather in regressors:
        if not weather:
            calendar_only.append(WeightedProduct(coefficients, calendar))
        elif uses_of_calendar_side[calendar] > 1:
            by_calendar_side[calendar].append(WeightedProduct(coefficients, weather))
        else:
            by_weather_side[weather].append(WeightedProduct(coefficients, calendar))

    terms = []
    for calendar, weather_products in by_calendar_side.items():
        terms.append(SeparableTerm(calendar=[WeightedProduct(np.ones(1), calendar)], weather=weather_products))
    for weather, calendar_products in by_weather_side.items():
        terms.append(SeparableTerm(calendar=calendar_products, weather=[WeightedProduct(np.ones(1), weather)]))
    return SeparatedModel(calendar_only, terms)


def weighted_sum(products: Sequence[WeightedProduct], lookup: Lookup) -> Floats:
    """The value of one side of a term, in a shape that broadcasts to (rows, days)."""
    total: Floats = np.zeros((1, 1))
    for weights, factors in products:
        total = total + weights[:, None] * multiply_factors(factors, lookup)
    return total
