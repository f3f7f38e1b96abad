"""The model's year: 52 weeks, of which the first begins on 1 June."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Mask
from loadrules.engine.rules import Rules
from loadrules.grid.calendar import delivery_years

WEEKS = 52

_MIDDLE_DAYS = pd.date_range("2001-06-04", periods=WEEKS, freq="7D")  # any year with no leap day would do
MONTH_OF_WEEK = _MIDDLE_DAYS.month.to_numpy()
"""Each week's month, from 1 to 12. It is the month of the week's middle day."""


def week_numbers(days: pd.DatetimeIndex) -> NDArray[np.int64]:
    """Each day's week, from 0. The last day or two of a delivery year join its last week."""
    year_starts = pd.to_datetime(pd.DataFrame({"year": delivery_years(days), "month": 6, "day": 1}))
    days_into_year = (days - pd.DatetimeIndex(year_starts)).days.to_numpy(dtype=np.int64)
    return np.minimum(days_into_year // 7, WEEKS - 1)


def weeks_in_months(rules: Rules, parameter: str) -> Mask:
    """Which of the weeks fall in the months that a parameter lists."""
    return np.isin(MONTH_OF_WEEK, rules.as_shape(parameter, list[int]))
