"""Regression: each clock hour's load fitted on temperature, by least squares in floating point."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.drop.comparison.history import Estimate, History
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.grid import calendar, clock


@dataclass(frozen=True)
class Fit:
    """One fit for each location and hour."""

    coefficients: Floats
    """Load at the balance point, its slope, and the further slope above the balance point."""
    days: Floats
    r_squared: Floats
    standard_error: Floats

    def predict(self, degrees: Floats) -> Floats:
        predicted: Floats = (_terms(degrees) * self.coefficients).sum(axis=-1)
        return predicted


def regression(history: History, depth: int) -> Iterator[Estimate]:
    rules = history.rules
    window, balance = rules.count("regression_window_days"), float(rules.value("regression_balance_f"))
    loads = history.cube(history.hours, depth + window).floats().swapaxes(1, 2)
    hours = clock.on_earlier_days(history.hours, depth + window)
    temperature = history.records.temperature.across(history.sites["station"], hours.T).floats().reshape(loads.shape)
    degrees, workday = temperature - balance, calendar.is_workday(history.days(depth + window))
    usable = ~np.isnan(loads + degrees) & ~history.event_days(depth + window)[:, None]
    for back in range(depth + 1):
        like = back + 1 + np.flatnonzero(workday[back + 1 : back + window + 1] == workday[back])
        fit = _fit(degrees[..., like], loads[..., like], usable[..., like], rules.count("regression_days_each_side"))
        enough = fit.days >= rules.count("regression_fewest_days", least=4)
        kw = Exact.from_floats(np.where(enough, fit.predict(degrees[..., back]), np.nan).ravel(), 3)
        if back:
            yield Estimate(kw)
            continue
        offsets = degrees[..., like] - degrees[..., :1]
        nearest = [(sign * offsets).min(axis=2, where=usable[..., like], initial=np.inf) for sign in (1, -1)]
        facts = {
            "estimate_kw_basis": [
                f"a regression on temperature at {station}, over {days:g} like days"
                for station, days in zip(
                    history.sites["station"].fillna("no station"), fit.days.min(axis=1), strict=True
                )
            ],
            "beyond_fit_f": Exact.from_floats(np.maximum(*nearest).max(axis=1), 1),
        }
        yield Estimate(kw, facts, _statistics(history, fit, temperature[..., 0], enough))


def _terms(degrees: Floats) -> Floats:
    return np.stack([np.ones_like(degrees), degrees, np.maximum(degrees, 0)], axis=-1)


def _fit(degrees: Floats, loads: Floats, usable: Mask, each_side: int) -> Fit:
    terms, loads = np.where(usable[..., None], _terms(degrees), 0), np.where(usable, loads, 0)
    days = usable.sum(axis=-1)
    two_slopes = np.minimum((usable & (degrees > 0)).sum(axis=-1), (usable & (degrees < 0)).sum(axis=-1)) >= each_side
    terms[..., 2] *= two_slopes[..., None]
    # Centered, so that a temperature that never varies gives the mean load and no slope.
    count = np.maximum(days, 1)[..., None]
    mean_terms, mean_load = terms.sum(axis=-2) / count, loads.sum(axis=-1, keepdims=True) / count
    x, y = np.round((terms - mean_terms[..., None, :]) * usable[..., None], 9), (loads - mean_load) * usable
    coefficients = (np.linalg.pinv(x) @ y[..., None])[..., 0]
    unexplained = ((y - (x @ coefficients[..., None])[..., 0]) ** 2).sum(axis=-1)
    coefficients[..., 0] = mean_load[..., 0] - (coefficients * mean_terms).sum(axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return Fit(
            coefficients, days, 1 - unexplained / (y**2).sum(axis=-1), np.sqrt(unexplained / (days - 2 - two_slopes))
        )


def _statistics(history: History, fit: Fit, temperature: Floats, enough: Mask) -> pd.DataFrame:
    at_balance, slope, further = np.moveaxis(fit.coefficients, -1, 0)
    figures = {
        "temp_f": temperature,
        "load_at_balance_kw": at_balance,
        "kw_per_degree_below": slope,
        "kw_per_degree_above": slope + further,
        "r_squared": fit.r_squared,
        "standard_error_kw": fit.standard_error,
    }
    rows = history.sites[["event_id", "location_id", "station"]]
    rows = rows.merge(pd.DataFrame({"interval_end": clock.ends(history.hours)}), how="cross")
    exact = {name: Exact.from_floats(np.where(enough, values, np.nan).ravel(), 4) for name, values in figures.items()}
    return rows.assign(days=fit.days.ravel(), **exact)
