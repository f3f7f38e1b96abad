"""Delivery years, NERC holidays and business days."""

import re
from datetime import date
from functools import cache
from typing import Annotated, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.errors import BadValueError, quote
from loadrules.core.exact import Mask
from loadrules.core.models import typed


@cache
def nerc_holidays() -> NDArray[np.datetime64]:
    """The six holidays. One on a Sunday moves to Monday; one on a Saturday does not move."""

    def each_year(month_day: str) -> NDArray[np.datetime64]:
        return np.array([f"{year}-{month_day}" for year in range(1950, 2200)], dtype="datetime64[D]")

    fixed = [np.busday_offset(each_year(d), 0, roll="forward", weekmask="1111110") for d in ("01-01", "07-04", "12-25")]
    memorial = np.busday_offset(each_year("05-31"), 0, roll="backward", weekmask="Mon")
    labor = np.busday_offset(each_year("09-01"), 0, roll="forward", weekmask="Mon")
    thanksgiving = np.busday_offset(each_year("11-01"), 3, roll="forward", weekmask="Thu")
    return np.sort(np.concatenate([*fixed, memorial, labor, thanksgiving]))


def _days(days: Any) -> NDArray[np.datetime64]:
    return pd.DatetimeIndex(days).to_numpy().astype("datetime64[D]")


def is_workday(days: Any) -> Mask:
    """Monday to Friday, unless a NERC holiday."""
    return np.is_busday(_days(days), holidays=nerc_holidays())


def day_types(days: Any) -> NDArray[np.str_]:
    """`weekday`, `saturday`, or `sunday`, which takes in the holidays."""
    saturday = np.is_busday(_days(days), weekmask="Sat", holidays=nerc_holidays())
    return np.where(is_workday(days), "weekday", np.where(saturday, "saturday", "sunday"))


def business_days_from(day: date, count: int) -> date:
    """`count` business days after `day`, or before it if negative. `day` itself is not counted."""
    found = np.busday_offset(day, count, roll="forward" if count < 0 else "backward", holidays=nerc_holidays())
    return pd.Timestamp(found).date()


def delivery_years(days: Any) -> NDArray[np.int64]:
    """The year in which each day's delivery year (1 June to 31 May) begins."""
    index = pd.DatetimeIndex(days)
    return index.year.to_numpy(dtype=np.int64) - (index.month < 6)


def _delivery_year(text: str) -> int:
    match = re.fullmatch(r"((?:19|20|21)\d\d)(?:[/-](\d\d|\d{4}))?", text, re.ASCII)
    if not match or (match[2] and int(match[2]) % 100 != (int(match[1]) + 1) % 100):
        raise BadValueError(f"{quote(text)} is not a delivery year.", "Write it as 2026/27.")
    return int(match[1])


DeliveryYear = Annotated[int, typed(lambda text, _: _delivery_year(text))]
