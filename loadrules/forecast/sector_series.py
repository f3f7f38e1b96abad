"""Turns one zone's sector inputs into monthly series. Each function gives a frame of floats, indexed by `months`."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.exact import Floats
from loadrules.core.frames import records
from loadrules.core.values import normalize_word
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import month_of_each_row, to_exact, to_floats
from loadrules.forecast.days import MONTHS, years_since
from loadrules.forecast.model import TimeCurve
from loadrules.forecast.sector_inputs import DRIVERS
from loadrules.forecast.weather import ZoneWeather

FACT_PLACES = 9
"""The decimals to which the sector models' floats are rounded for the rules."""
_MIDYEAR_MONTH = 7
_BUCKETS = (
    "residential_heat",
    "residential_cool",
    "residential_other",
    "structural_heating",
    "structural_cooling",
    "commercial_heat",
    "commercial_cool",
    "commercial_other",
)
"""The facts that are sums of end-use intensities. The parameter `end_uses` says which end uses go in each."""


def evaluate_as_floats(rules: Rules, facts: FactTable, names: list[str], index: "pd.Index[Any]") -> pd.DataFrame:
    """Some formulas' values as floats, with `index` for the rows of `facts`."""
    evaluated = rules.evaluate(facts, *names)
    return pd.DataFrame({name: to_floats(evaluated[name]) for name in names}, index)


def monthly_sales(sales: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """Columns such as `residential sales_mwh` and `residential customers`. A month that any state lacks is NaN."""
    state_count = sales["state"].nunique()
    columns = {}
    for sector, rows in sales.groupby("sector"):
        for name in ("sales_mwh", "customers"):
            values = pd.Series(to_floats(rows[name]), month_of_each_row(rows))
            columns[f"{sector} {name}"] = values.groupby(level=0).sum(min_count=state_count)
    return pd.DataFrame(columns).reindex(months)


def monthly_degree_days(rules: Rules, weather: ZoneWeather, months: pd.PeriodIndex) -> pd.DataFrame:
    """`hdd` and `cdd`. A month that lacks a few days is scaled up to its length, and one that lacks more is NaN."""
    mean_temp_f = weather.means["temp_f"].to_numpy()[weather.positions].mean(axis=0)
    temperatures = pd.DataFrame({"mean_temp_f": mean_temp_f}).round(3)
    facts = rules.table("day_temperature", to_exact(temperatures, FACT_PLACES))
    by_month = evaluate_as_floats(rules, facts, ["hdd", "cdd"], weather.days).groupby(weather.days.to_period("M"))
    days_in_month = by_month.size()
    has_enough_days = by_month.count() >= rules.as_float("least_coverage") * days_in_month.to_numpy()[:, None]
    return by_month.mean().mul(days_in_month, axis=0).where(has_enough_days).reindex(months)


def monthly_drivers(rules: Rules, economy: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """Each of `DRIVERS`, summed over the states. One that was not supplied is NaN."""
    columns = {}
    for driver in DRIVERS:
        if economy[driver].isna().all():
            columns[driver] = np.full(len(months), np.nan)
        else:
            by_state = [_extended_driver(rules, rows, driver, months) for _, rows in economy.groupby("state")]
            columns[driver] = np.sum(by_state, axis=0)
    return pd.DataFrame(columns, months)


def _extended_driver(rules: Rules, state_rows: pd.DataFrame, driver: str, months: pd.PeriodIndex) -> Floats:
    """One state's driver in each month: interpolated between its values, and on a damped trend after the last."""
    rows = state_rows.dropna(subset=driver)
    if rows.empty:
        cause = f"Some states have {driver} and others do not."
        raise InputError.at("--economy", cause, "Give it for all, or for none.")
    days = month_of_each_row(rows.assign(month=rows["month"].fillna(_MIDYEAR_MONTH))).start_time
    values = to_floats(rows[driver])
    times = years_since(days.max().date(), days)
    is_recent = times >= -rules.as_int("trend_years")
    slope = np.polyfit(times[is_recent], values[is_recent], 1)[0] if is_recent.sum() > 1 else 0
    points = dict(zip(days.date, values, strict=True))
    return TimeCurve(points=points, growth=slope, damping=rules.as_float("trend_damping")).on(months.start_time)


def monthly_intensities(rules: Rules, end_uses: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """The sum of each bucket's end uses (the supplement's tables 1 and 2), or 1 for a bucket that has none."""
    uses_by_bucket = rules.as_shape("end_uses", dict[str, list[str]])
    bucket_of_use: dict[tuple[str, str], str] = {}
    for bucket, uses in uses_by_bucket.items():
        # The structural buckets, of building size and shell, are residential too.
        sector = "commercial" if bucket.startswith("commercial") else "residential"
        for use in uses:
            bucket_of_use[sector, normalize_word(use)] = bucket
    rows = end_uses.assign(use=end_uses["end_use"].map(normalize_word))
    _refuse_unknown_uses(rows, list(bucket_of_use))

    sums: dict[str, Any] = {}
    for (row_sector, row_use), use_rows in rows.groupby(["sector", "use"]):
        bucket = bucket_of_use[str(row_sector), str(row_use)]
        sums[bucket] = sums.get(bucket, 0) + _intensity_of_one_use(use_rows, months)
    return pd.DataFrame({bucket: sums.get(bucket, 1.0) for bucket in (*_BUCKETS, *uses_by_bucket)}, months)


def _refuse_unknown_uses(rows: pd.DataFrame, known: list[tuple[str, str]]) -> None:
    """`known` has pairs of a sector and an end use."""
    faults = Faults()
    for row in records(rows):
        if (row["sector"], row["use"]) not in known:
            uses_of_sector = [use for sector, use in known if sector == row["sector"]]
            cause = f"{quote(row['end_use'])} is no {row['sector']} end use."
            faults.append(Fault(f"{row['place']}, column end_use", cause, suggest(row["use"], uses_of_sector)))
    faults.raise_any()


def _intensity_of_one_use(rows: pd.DataFrame, months: pd.PeriodIndex) -> Floats:
    """Each calendar month is interpolated between the years supplied, and holds beyond them. States are averaged."""
    intensities = np.full(len(months), np.nan)
    for month in range(1, MONTHS + 1):
        by_year = rows[rows["month"].fillna(month) == month].groupby("year")["intensity"].mean()
        if by_year.empty:
            cause = f"The end use has no value for month {month}."
            raise InputError.at(rows["place"].iloc[0], cause, "Give every month, or none.")
        is_this_month = months.month == month
        years = months.year[is_this_month]
        intensities[is_this_month] = np.interp(years, by_year.index.astype(int), to_floats(by_year))
    return intensities


def monthly_industry(rules: Rules, industries: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """`industrial_output` and its mean `intensity` (equations 10 and 11). Both are flat within a year."""
    rows = rules.evaluate(rules.table("metro_industry", industries), "metro_output", allow_blank=False).frame
    rows = rows.assign(energy=rows["metro_output"] * rows["intensity"])
    by_year = rows.groupby("year")[["metro_output", "energy"]].sum()
    years = by_year.index.astype(int)
    output = np.interp(months.year, years, to_floats(by_year["metro_output"]))
    energy = np.interp(months.year, years, to_floats(by_year["energy"]))
    return pd.DataFrame({"industrial_output": output, "intensity": energy / output}, months)
