"""The tables that describe the zones' fits: fit.csv and coefficients.csv."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact
from loadrules.forecast.model import DAILY_ROWS
from loadrules.forecast.regression import ZoneFit


def describe_fit(fit: ZoneFit) -> dict[str, pd.DataFrame]:
    """One zone's rows of each table, by the table's name."""
    # A row that has no load, or a regressor that was left out, gives NaN, which is written as a blank.
    with np.errstate(all="ignore"):
        return {"fit": _statistics(fit), "coefficients": _coefficients(fit), **fit.tables}


def join_fit_tables(zones: Sequence[Mapping[str, pd.DataFrame]]) -> dict[str, pd.DataFrame]:
    """Join what `describe_fit` gave for each zone. A table that only some zones have, such as `shifts`, is kept."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for tables in zones:
        for name, table in tables.items():
            parts.setdefault(name, []).append(table)
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def _row_labels(fit: ZoneFit) -> tuple[str, Any]:
    """The heading of the column that names a regression, and each regression's name."""
    row_count = len(fit.history.load)
    if row_count == len(DAILY_ROWS):
        return "model", np.array(DAILY_ROWS)
    return "hour_ending", np.arange(row_count) + 1


def _statistics(fit: ZoneFit) -> pd.DataFrame:
    """A row for each regression."""
    history = fit.history
    heading, labels = _row_labels(fit)
    mean_square_error = np.nanmean(fit.residuals**2, axis=1)
    return pd.DataFrame(
        {
            "zone": history.zone,
            heading: labels,
            "days": np.isfinite(history.load).sum(axis=1),
            "first_day": history.days[0],
            "last_day": history.days[-1],
            "r_squared": Exact.from_floats(1 - mean_square_error / np.nanvar(history.load, axis=1), 4),
            "rmse_mw": Exact.from_floats(np.sqrt(mean_square_error), 4),
            "mape_pct": Exact.from_floats(100 * np.nanmean(np.abs(fit.residuals / history.load), axis=1), 4),
        }
    )


def _coefficients(fit: ZoneFit) -> pd.DataFrame:
    """A row for each regressor of each regression. The figures of one that was left out are blank."""
    heading, labels = _row_labels(fit)
    names = list(fit.regressors)
    is_left_out = fit.coefficients == 0
    coefficients = np.where(is_left_out, np.nan, fit.coefficients).ravel()
    standard_errors = np.where(np.isfinite(coefficients), fit.standard_errors.ravel(), np.nan)
    return pd.DataFrame(
        {
            "zone": fit.history.zone,
            heading: labels.repeat(len(names)),
            "variable": names * len(labels),
            "coefficient": Exact.from_floats(coefficients, 6),
            "standard_error": Exact.from_floats(standard_errors, 6),
            "t": Exact.from_floats(coefficients / standard_errors, 6),
        }
    )
