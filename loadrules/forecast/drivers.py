"""The sector models' tables, and each zone's monthly sales, economy and intensities from them."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import create_model

from loadrules.calculators import consistency
from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.core.models import Amount, Code, Model, Month, Text, Year
from loadrules.core.values import word
from loadrules.engine.rules import Rules
from loadrules.forecast.days import years_from
from loadrules.forecast.indexes import months_of
from loadrules.forecast.model import Curve
from loadrules.grid.zones import Area

PJM_DRIVERS = (
    "households",
    "population",
    "income",
    "services_employment",
    "services_output",
    "working_age_population",
    "industrial_output",
)
_DRIVERS = (*PJM_DRIVERS, "population_16plus", "employment")


class _Placed(Model):
    zone: Area | None = None
    state: Text | None = None
    year: Year


class Sales(_Placed):
    month: Month
    sector: Annotated[Literal["residential", "commercial", "industrial", "transportation", "other", "total"], Code]
    sales_mwh: Amount | None = None
    customers: Amount | None = None


_amounts: dict[str, Any] = dict.fromkeys(_DRIVERS, (Amount | None, None))
Economy = create_model("Economy", __base__=_Placed, month=(Month | None, None), **_amounts)


class EndUse(_Placed):
    month: Month | None = None
    sector: Annotated[Literal["residential", "commercial"], Code]
    end_use: Text
    intensity: Amount


class Industry(_Placed):
    metro: Text | None = None
    industry: Text
    employment: Amount
    state_output: Amount
    state_employment: Amount
    intensity: Amount


@dataclass(frozen=True)
class SectorTables:
    sales: pd.DataFrame
    economy: pd.DataFrame
    end_uses: pd.DataFrame
    industries: pd.DataFrame

    def check(self) -> None:
        faults = Faults()
        keys = (["month", "sector"], ["month"], ["month", "sector", "end_use"], ["metro", "industry"])
        for table, own in zip(vars(self).values(), keys, strict=True):
            unplaced = table["place"][table["zone"].isna() & table["state"].isna()]
            faults += (Fault(place, "It has neither a zone nor a state.", "Give one.") for place in unplaced)
            faults += consistency.repeats(table, ["zone", "state", "year", *own])
        faults.raise_any()


def rows_for(rules: Rules, table: pd.DataFrame, zone: str) -> pd.DataFrame:
    """The zone's own rows, or else those of the states that stand for it."""
    if len(own := table[table["zone"] == zone]):
        return own.assign(state="")
    states = rules.typed("zone_states", dict[str, list[str]]).get(zone, [])
    return table[table["zone"].isna() & table["state"].str.upper().isin(states)]


def floats(column: Any) -> np.ndarray:
    return Exact.of(column).floats()


def sales_of(rows: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """Columns such as `residential customers`. A month that any of the states lacks is NaN."""
    columns = {}
    for sector, own in rows.groupby("sector"):
        for name in ("sales_mwh", "customers"):
            by_month = pd.Series(floats(own[name]), months_of(own)).groupby(level=0)
            columns[f"{sector} {name}"] = by_month.sum(min_count=rows["state"].nunique())
    return pd.DataFrame(columns).reindex(months)


def economy_of(rules: Rules, rows: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """Each driver by month: interpolated, summed over states, and on a damped trend after its last value."""
    columns = dict.fromkeys(_DRIVERS, np.full(len(months), np.nan))
    for name in (name for name in _DRIVERS if rows[name].notna().any()):
        states = (own.dropna(subset=name) for _, own in rows.groupby("state"))
        columns[name] = np.sum([_extended(rules, own, name, months) for own in states], axis=0)
    return pd.DataFrame(columns, months)


def _extended(rules: Rules, rows: pd.DataFrame, name: str, months: pd.PeriodIndex) -> np.ndarray:
    if rows.empty:
        raise InputError.at("--economy", f"Some states have {name} and others do not.", "Give it for all, or for none.")
    days = months_of(rows.assign(month=rows["month"].fillna(7))).start_time
    times, values = years_from(days.max().date(), days), floats(rows[name])
    recent = times >= -rules.count("trend_years")
    growth = np.polyfit(times[recent], values[recent], 1)[0] if recent.sum() > 1 else 0
    points = dict(zip(days.date, values, strict=True))
    return Curve(points=points, growth=growth, damping=rules.number("trend_damping", 0.01, 0.99)).on(months.start_time)


def intensities_of(rules: Rules, rows: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """Each bucket's sum by month, or 1 if it has no end uses. Values are interpolated between years, then hold."""
    listed = rules.typed("end_uses", dict[str, list[str]])
    buckets = {
        ("commercial" if bucket.startswith("commercial") else "residential", word(use)): bucket
        for bucket, uses in listed.items()
        for use in uses
    }
    rows = rows.assign(use=rows["end_use"].map(word))
    Faults(
        Fault(
            f"{row['place']}, column end_use",
            f"{quote(row['end_use'])} is no {row['sector']} end use.",
            suggest(row["use"], [use for sector, use in buckets if sector == row["sector"]]),
        )
        for row in records(rows)
        if (row["sector"], row["use"]) not in buckets
    ).raise_any()
    sums: dict[str, Any] = {}
    for key, own in rows.groupby(["sector", "use"]):
        values = np.full(len(months), np.nan)
        for month in range(1, 13):
            given = own[own["month"].fillna(month) == month].groupby("year")["intensity"].mean()
            if given.empty:
                raise InputError.at(
                    own["place"].iloc[0], f"The end use has no value for month {month}.", "Give every month, or none."
                )
            values[months.month == month] = np.interp(
                months.year[months.month == month], given.index.astype(int), floats(given)
            )
        bucket = buckets[str(key[0]), str(key[1])]
        sums[bucket] = sums.get(bucket, 0) + values
    return pd.DataFrame({bucket: sums.get(bucket, 1.0) for bucket in listed}, months)


def industry_of(rules: Rules, rows: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """`industrial_output` and `intensity` by month: equations 10 and 11."""
    rows = rules.decide(rows, "metro_output")
    years = rows.assign(use=rows["metro_output"] * rows["intensity"]).groupby("year")[["metro_output", "use"]].sum()
    output, use = (np.interp(months.year, years.index.astype(int), floats(years[name])) for name in years)
    return pd.DataFrame({"industrial_output": output, "intensity": use / output}, months)
