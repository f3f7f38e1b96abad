"""The past peak days behind Limited DR's six-hour requirement (Manual 20, sections 5.2.1 and 5.2.2).

An interruption covers a day's six highest hours. DR beyond the fall from the peak to the seventh highest hour is of no
use, since that hour becomes the new peak.
"""

from typing import NamedTuple

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.adequacy.history import hours_of_complete_days
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules


class DurationDays(NamedTuple):
    days: pd.DataFrame
    """The days that qualify: the columns of the subject `past_day`, with `summer_peak_mw` and `day_share`."""
    years_without_peaks: list[int]
    """The years examined that have no weather-normalized peak."""


def find_duration_days(
    rules: Rules,
    hourly_mw: "pd.Series[float]",
    summers: pd.DataFrame,
    called_days: pd.DataFrame,
    delivery_year: int | None,
) -> DurationDays:
    """The past days on which DR would likely have been called.

    `summers` has rows of `PastSummer`, and `called_days` rows of `CalledDay`.
    """
    Faults(consistency.repeated_rows(summers, ["year"])).raise_any()
    highest_first = hours_of_complete_days(hourly_mw).sort_values("mw", ascending=False)
    mw_by_day = highest_first.groupby("day")["mw"]
    is_next_after_interruption = mw_by_day.cumcount() == rules.as_int("interruption_hours")  # it counts from 0
    after_hours_mw = highest_first[is_next_after_interruption].set_index("day")["mw"].sort_index()

    dates = pd.DatetimeIndex(after_hours_mw.index)
    days = pd.DataFrame(
        {
            "date": dates,
            "year": dates.year,
            "was_called": dates.isin(called_days["date"]),
            "day_peak_mw": Exact.from_floats(mw_by_day.max(), 3),
            "after_hours_mw": Exact.from_floats(after_hours_mw, 3),
        }
    )
    days = days[dates.year.isin(_years_examined(rules, dates, delivery_year))]

    year_peaks = days.groupby("year", as_index=False).agg(year_peak_mw=("day_peak_mw", "max"))
    summer_peaks = summers.rename(columns={"forecast_mw": "summer_forecast_mw"}).astype({"year": "int32"})
    days = days.merge(year_peaks, on="year").merge(summer_peaks, on="year", how="left")
    years_without_peaks = days["year"][days["normalized_mw"].isna()].unique().tolist()

    past_days = rules.evaluate(rules.table("past_day", days), "qualifies", "summer_peak_mw", "day_share")
    return DurationDays(past_days.frame[is_true(past_days["qualifies"])], years_without_peaks)


def _years_examined(rules: Rules, dates: pd.DatetimeIndex, delivery_year: int | None) -> list[int]:
    """The latest calendar years before the delivery year that have load in every month of Limited DR."""
    limited_months = set(rules.as_shape("limited_months", list[int]))
    years = []
    for year in dates.year.unique():
        has_whole_summer = limited_months <= set(dates[dates.year == year].month)
        is_past = not delivery_year or year < delivery_year
        if has_whole_summer and is_past:
            years.append(year)
    return years[-rules.as_int("duration_years") :]
