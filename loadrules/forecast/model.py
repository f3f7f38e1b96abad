"""A fitted model: for each hour, a weighted sum of products of calendar and weather variables.

The classes here are also the format of model.json, version 1, so their fields keep their names and order.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, FiniteFloat, model_validator

from loadrules.core.errors import BadValueError
from loadrules.core.exact import Floats
from loadrules.core.models import Model, Whole
from loadrules.engine.choices import OneOf
from loadrules.forecast.days import HOURS, years_since

ModelName = Annotated[str, OneOf("forecast.default_model")]

DAILY_ROWS = ("peak", "coincident_peak", "energy")
"""The daily model's regressions, which it has in place of hours. The peaks are in MW, and energy is in MWh."""
PEAK_ROW, COINCIDENT_PEAK_ROW, ENERGY_ROW = range(len(DAILY_ROWS))

Factors = tuple[str, ...]
"""The names of the variables that are multiplied to make one regressor, such as ("cool", "weekend", "cd1")."""
Lookup = Callable[[str], Floats]
"""Gives a variable's values by its name, in a shape that broadcasts to (rows, days)."""


class TimeCurve(Model):
    """A variable that runs straight between dated points. After the last point it grows ever more slowly."""

    points: Annotated[dict[date, FiniteFloat], Field(min_length=1)]
    growth: FiniteFloat = 0
    """The growth in a year, at the last point."""
    damping: Annotated[float, Field(gt=0, lt=1)] = 0.5
    """The share of one year's growth that carries into the next."""

    @classmethod
    def constant(cls, value: float, day: date) -> Self:
        """A flat curve. Its one point needs a date, but any will do."""
        return cls(points={day: value})

    def on(self, days: pd.DatetimeIndex) -> Floats:
        """The curve's values. Shape (days,). Before its first point it is flat."""
        dates = sorted(self.points)
        years = years_since(dates[-1], days)
        point_years = years_since(dates[-1], pd.DatetimeIndex(dates))
        # The integral of damping ** t, from the last point to each day.
        years_of_growth = (1 - self.damping ** np.maximum(years, 0)) / -math.log(self.damping)
        return np.interp(years, point_years, [self.points[day] for day in dates]) + self.growth * years_of_growth


class Regressor(Model):
    """A product of variables, and the load that one unit of it adds."""

    factors: Factors
    coefficients: list[FiniteFloat]
    """One for each hour ending, or for each of `DAILY_ROWS`."""


class ZoneModel(Model):
    """One zone's fitted model, with what it was fitted on."""

    weather: list[Literal["rh_pct", "wind_mph", "cloud_frac"]]
    """The measures that it uses beside temperature."""
    stations: dict[str, Annotated[float, Field(gt=0, lt=1e9)]]
    """The weight of each weather station."""
    first_day: date
    last_day: date
    indexes_end: date | None = None
    """The last day that its sector indexes or economic drivers cover, if it has any."""
    without: list[str] = []
    """The layers that were taken out of its history, and so must be laid over it again."""
    curves: dict[str, TimeCurve]
    """The variables that follow from the date but are the zone's own, such as its indexes and trends."""
    variables: Annotated[dict[str, Regressor], Field(min_length=1)]

    @model_validator(mode="after")
    def _has_every_row(self) -> Self:
        row_counts = {len(regressor.coefficients) for regressor in self.variables.values()}
        if row_counts not in ({HOURS}, {len(DAILY_ROWS)}):
            raise BadValueError("A variable lacks some coefficients.", "Get an unaltered copy, or fit it again.")
        return self

    @property
    def row_count(self) -> int:
        """24 for an hourly model, and 3 for the daily one."""
        any_regressor = next(iter(self.variables.values()))
        return len(any_regressor.coefficients)

    def with_curves(self, calendar: Mapping[str, Floats], days: pd.DatetimeIndex) -> dict[str, Floats]:
        """The calendar variables of `days`, and the model's curves on those days. Each has shape (days,)."""
        curves = {name: curve.on(days) for name, curve in self.curves.items()}
        return {**calendar, **curves}

    def predict(self, lookup: Lookup) -> Floats:
        """Load, of shape (rows, days). This is the plain way; `rotation` has a faster one for many scenarios."""
        regressors = self.variables.values()
        matrix = design_matrix([regressor.factors for regressor in regressors], lookup, self.row_count)
        coefficients = np.array([regressor.coefficients for regressor in regressors]).T
        return modelled_load(matrix, coefficients)


class SavedModels(Model):
    """The content of model.json."""

    format_version: Annotated[Whole, Field(ge=1, le=1)]
    model: ModelName
    rules: dict[str, str]
    """A digest of each rule that gives the variables their meaning."""
    zones: Annotated[dict[str, ZoneModel], Field(min_length=1)]


def multiply_factors(factors: Iterable[str], lookup: Lookup) -> Floats:
    """The product of some variables, in a shape that broadcasts to (rows, days). With none, it is 1."""
    product = np.ones(1)
    for name in factors:
        product = product * lookup(name)
    return product


def design_matrix(regressors: Sequence[Factors], lookup: Lookup, row_count: int) -> Floats:
    """The value of each regressor. Shape (rows, regressors, days)."""
    products = [multiply_factors(factors, lookup) for factors in regressors]
    every_row = np.ones((row_count, 1))
    _, *columns = np.broadcast_arrays(every_row, *products)
    return np.stack(columns, axis=1)


def modelled_load(matrix: Floats, coefficients: Floats) -> Floats:
    """Load of shape (rows, days), from a design matrix and coefficients of shape (rows, regressors)."""
    return (coefficients[:, None, :] @ matrix)[:, 0]
