"""A fitted model: for each hour, a sum of products of calendar and weather variables. It is saved as JSON."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import reduce
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import Field, FiniteFloat, model_validator

from loadrules.core.errors import BadValueError
from loadrules.core.exact import Floats
from loadrules.core.models import Code, Model, Whole
from loadrules.forecast.days import HOURS, years_from

Kind = Annotated[Literal["pjm", "best", "daily"], Code]
DAILY_MODELS = ("peak", "coincident_peak", "energy")
"""What the daily model has in place of hours."""
Lookup = Callable[[str], Floats]
"""A variable's values by its name: for each day, or for each hour and day."""
Product = tuple[str, ...]
Sum = Sequence[tuple[Floats, Product]]
"""Products, each with a weight for each hour."""


class Curve(Model):
    """A variable that runs straight between its points, and after the last grows ever more slowly."""

    points: Annotated[dict[date, FiniteFloat], Field(min_length=1)]
    growth: FiniteFloat = 0
    """In a year, at first."""
    damping: Annotated[float, Field(gt=0, lt=1)] = 0.5

    def on(self, days: pd.DatetimeIndex) -> Floats:
        dates = sorted(self.points)
        years, known = years_from(dates[-1], days), years_from(dates[-1], pd.DatetimeIndex(dates))
        ahead = (1 - self.damping ** np.maximum(years, 0)) / -math.log(self.damping)
        return np.interp(years, known, [self.points[day] for day in dates]) + self.growth * ahead


class Variable(Model):
    factors: Product
    coefficients: list[FiniteFloat]
    """One for each hour ending, or for each of `DAILY_MODELS`."""


class ZoneModel(Model):
    weather: list[Literal["rh_pct", "wind_mph", "cloud_frac"]]
    """What it uses beside temperature."""
    stations: dict[str, Annotated[float, Field(gt=0, lt=1e9)]]
    first_day: date
    last_day: date
    indexes_end: date | None = None
    """The last day that its sector indexes cover, if it has any."""
    without: list[str] = []
    """The layers that were taken out of its history, and so must be laid over it again."""
    curves: dict[str, Curve]
    variables: Annotated[dict[str, Variable], Field(min_length=1)]

    @model_validator(mode="after")
    def _has_every_hour(self) -> Self:
        if {len(variable.coefficients) for variable in self.variables.values()} not in ({HOURS}, {len(DAILY_MODELS)}):
            raise BadValueError("A variable lacks some coefficients.", "Get an unaltered copy, or fit it again.")
        return self

    @property
    def rows(self) -> int:
        return len(next(iter(self.variables.values())).coefficients)

    def calendar(self, shared: Mapping[str, Floats], days: pd.DatetimeIndex) -> dict[str, Floats]:
        return {**shared, **{name: curve.on(days) for name, curve in self.curves.items()}}

    def predict(self, lookup: Lookup) -> Floats:
        """The plain way: build each hour's design matrix, and multiply."""
        matrix = design([variable.factors for variable in self.variables.values()], lookup, self.rows)
        return fitted(matrix, np.array([variable.coefficients for variable in self.variables.values()]).T)


class SavedModels(Model):
    """model.json."""

    format_version: Annotated[Whole, Field(ge=1, le=1)]
    model: Kind
    rules: dict[str, str]
    """A digest of each rule that gives the variables their meaning."""
    zones: Annotated[dict[str, ZoneModel], Field(min_length=1)]


def product(factors: Iterable[str], lookup: Lookup) -> Floats:
    return reduce(np.multiply, map(lookup, factors), np.ones(1))


def design(products: Sequence[Product], lookup: Lookup, rows: int) -> Floats:
    """Hours by variables by days."""
    columns = np.broadcast_arrays(np.ones((rows, 1)), *(product(factors, lookup) for factors in products))
    return np.stack(columns[1:], axis=1)


def fitted(matrix: Floats, coefficients: Floats) -> Floats:
    return (coefficients[:, None, :] @ matrix)[:, 0]


class Term(NamedTuple):
    """A part of a model that is a sum over the calendar times a sum over the weather."""

    calendar: Sum
    weather: Sum


def separate(model: ZoneModel, is_calendar: Callable[[str], bool]) -> tuple[Sum, list[Term]]:
    """The part that needs no weather, and the rest in as few terms as is easy.

    Many variables share a calendar side, such as the cool index, and their weather can be added up first. The others
    share a weather side, such as CD1.
    """
    by_calendar: dict[Product, list[tuple[Floats, Product]]] = defaultdict(list)
    by_weather: dict[Product, list[tuple[Floats, Product]]] = defaultdict(list)
    split = [
        (
            np.array(v.coefficients),
            tuple(filter(is_calendar, v.factors)),
            tuple(f for f in v.factors if not is_calendar(f)),
        )
        for v in model.variables.values()
    ]
    sharing = [calendar for _, calendar, weather in split if weather]
    for weights, calendar, weather in split:
        if weather and sharing.count(calendar) > 1:
            by_calendar[calendar].append((weights, weather))
        else:
            by_weather[weather].append((weights, calendar))
    base, one = by_weather.pop((), []), np.ones(1)
    terms = [Term([(one, calendar)], parts) for calendar, parts in by_calendar.items()]
    return base, terms + [Term(parts, [(one, weather)]) for weather, parts in by_weather.items()]


def total(parts: Sum, lookup: Lookup) -> Floats:
    return reduce(np.add, (weights[:, None] * product(factors, lookup) for weights, factors in parts), np.zeros((1, 1)))
