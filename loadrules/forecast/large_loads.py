"""Large loads: the adjustment that is added to the forecast, and the existing sites that are embedded in the history.

This is the supplement's "Exogenous Factors".
"""

from typing import Any

import numpy as np
import pandas as pd
from pydantic import create_model

from loadrules.core.exact import Floats
from loadrules.core.models import Number
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import ZoneYear, mw_by_hour, value_in_each_year
from loadrules.forecast.days import HOURS, MONTHS, grid_hours

_MONTH_COLUMNS = [f"month_{month}_mw" for month in range(1, MONTHS + 1)]
_HOUR_COLUMNS = [f"he_{hour}_mw" for hour in range(1, HOURS + 1)]
_OPTIONAL_FIELDS: dict[str, Any] = dict.fromkeys(
    ["firm_mw", "non_firm_mw", *_MONTH_COLUMNS, *_HOUR_COLUMNS], (Number | None, None)
)
Adjustment = create_model("Adjustment", __base__=ZoneYear, total_mw=(Number, ...), **_OPTIONAL_FIELDS)
"""A row of the adjustments.csv that a large-load review writes. Firm and Non-Firm MW are accepted, but not used."""


def adjustment_mw(adjustments: pd.DataFrame, days: pd.DatetimeIndex) -> Floats:
    """The MW that one zone's rows of `Adjustment` add. Shape (hours, days).

    It is the month's MW, times the hour's share of the year's total. A blank month or hour takes the total. A year
    that has no row keeps the last total in every month, since a ramp through the months is over by then.
    """
    years = days.year
    filled = {column: adjustments[column].fillna(adjustments["total_mw"]) for column in _MONTH_COLUMNS + _HOUR_COLUMNS}
    rows = adjustments.assign(**filled)
    total_mw = value_in_each_year(rows, "total_mw", years)
    month_mw = np.choose(days.month - 1, [value_in_each_year(rows, column, years) for column in _MONTH_COLUMNS])
    day_mw = np.where(years.isin(rows["year"]), month_mw, total_mw)

    hour_mw = np.stack([value_in_each_year(rows, column, years) for column in _HOUR_COLUMNS])
    hour_shares = np.divide(hour_mw, total_mw, out=np.ones_like(hour_mw), where=total_mw != 0)
    return day_mw * hour_shares


def embedded_mw(
    rules: Rules, zone: str, site_load: pd.DataFrame, days: pd.DatetimeIndex, *, has_adjustment: bool
) -> Floats | None:
    """The MW of existing large loads in a zone's history. Shape (hours, days), or None if it has none.

    `site_load` has the zone's `hour` and `mw`. Before its first value the load is zero, and after that each value
    holds until the next.
    """
    by_hour = mw_by_hour(site_load)
    if by_hour.empty:
        return None
    hours = grid_hours(days)
    is_held = (hours > by_hour.index[0]) & ~np.isin(hours, by_hour.index)
    facts = {"subject": zone, "held_hours": int(is_held.sum()), "has_adjustment": has_adjustment}
    rules.run_checks(rules.table_from_rows("embedded", [facts]))
    values_so_far = np.searchsorted(by_hour.index, hours, side="right")
    return np.append(0.0, by_hour).take(values_so_far)
