"""Winter Peak Load, from a location's meter data on the five winter peak days."""

import numpy as np
import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock
from loadrules.grid.series import HourlySeries

KEYS = ["location_id", "delivery_year"]


def winter_peak_days(rules: Rules, wanted: pd.DataFrame, peaks: pd.DataFrame, meter: HourlySeries) -> pd.DataFrame:
    """For each location and delivery year in `wanted`: every day's peak and use, and the WPL that they give.

    A location that lacks any of the hours gets no WPL.
    """
    years = [
        _one_year(rules, wanted["location_id"][wanted["delivery_year"] == year].unique(), year, peaks, meter)
        for year in wanted["delivery_year"].unique().tolist()
    ]
    return pd.concat(years, ignore_index=True)


def _one_year(rules: Rules, locations: object, year: int, peaks: pd.DataFrame, meter: HourlySeries) -> pd.DataFrame:
    days = peaks[peaks["delivery_year"].fillna(year) == year]
    place, needed = peaks["place"].iloc[0], rules.count("wpl_days")
    if len(days) != needed or days["date"].nunique() != needed:
        cause = f"There are {days['date'].nunique()} winter peak days in {len(days)} rows for delivery year {year}."
        raise InputError.at(place, cause, f"Give each of PJM's {needed} days once.")
    when = {"month": days["date"].dt.month, "years_before": year - calendar.delivery_years(days["date"])}
    rules.check("peak_day", days.assign(**when), ["date"])
    if not rules.one("wpl_from_one_hour", delivery_year=year):
        days = days[["date"]].merge(pd.DataFrame({"hour_ending": map(int, rules.value("wpl_hours"))}), how="cross")
    elif days["hour_ending"].isna().any():
        raise InputError.at(place, f"For delivery year {year}, one stated hour gives the WPL.", "Fill in hour_ending.")
    hours = clock.at(days["date"] + pd.to_timedelta(days["hour_ending"].to_numpy(dtype=np.int64) - 1, unit="h"))
    rows = pd.DataFrame({"location_id": locations}).merge(days[["date"]], how="cross")
    rows = rules.apply(rows.assign(metered_kw=meter.across(locations, hours)), "load_kw")
    grouped = rows.assign(lacking=rows["load_kw"].isna()).groupby(["location_id", "date"], as_index=False, sort=False)
    daily = grouped.agg(peak_kw=("load_kw", "max"), day_use_kw=("load_kw", "mean"), hours_missing=("lacking", "sum"))
    owner = daily["location_id"]
    daily = daily.assign(
        delivery_year=year,
        mean_use_kw=daily["day_use_kw"].groupby(owner).transform("mean"),
        low_use_rank=daily.sort_values("day_use_kw", kind="stable").groupby("location_id").cumcount() + 1,
    )
    daily = rules.apply(daily, "wpl_day_left_out")
    kept = daily["peak_kw"].where(~is_true(daily["wpl_day_left_out"]))
    whole = daily["hours_missing"].groupby(owner).transform("sum") == 0
    daily["wpl_kw"] = Exact.of(kept.groupby(owner).transform("mean").where(whole))
    return daily[[*KEYS, "date", "peak_kw", "day_use_kw", "hours_missing", "wpl_day_left_out", "wpl_kw"]]
