"""The model of revisions 20 and 22: three daily regressions, for the peak, the coincident peak and energy."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import records
from loadrules.core.models import Code, Day, Model, Month, Positive, Share, Text, Year
from loadrules.engine.rules import Rules
from loadrules.forecast.days import durations
from loadrules.forecast.indexes import months_of
from loadrules.forecast.model import Curve, Product, fitted
from loadrules.forecast.regression import Fit, History, solve, trend
from loadrules.forecast.weather import Variables
from loadrules.grid.zones import Area

_PARTS = ("night", "morning", "afternoon", "evening")
_TESTS = ("is_explained", "is_significant", "has_its_sign", "is_discernible", "improves_fit", "shift_kept")


class Drivers(Model):
    zone: Area
    year: Year
    month: Month = 7
    households: Positive
    population: Positive
    income: Positive
    non_manufacturing_employment: Positive
    gdp: Positive
    gmp: Positive
    residential_share: Share
    commercial_share: Share
    industrial_share: Share


class Shift(Model):
    zone: Area
    first_day: Day
    direction: Annotated[Literal["up", "down"], Code]
    explanation: Text | None = None


class DailyVariables(Variables):
    """Here a name is one of the day's facts, or a formula of them."""

    @cached_property
    def _daily(self) -> pd.DataFrame:
        hourly = {name: Variables.on(self, name, self.days) for name in ("temp_f", "rh_pct", "wind_mph", "thi", "wwp")}
        facts = {f"mean_{name}": hourly[name].mean(axis=0) for name in ("temp_f", "rh_pct", "wind_mph")}
        facts |= {"max_thi": hourly["thi"].max(axis=0), "min_wwp": hourly["wwp"].min(axis=0)}
        for name in ("thi", "wwp"):
            facts |= {
                f"{part}_{name}": own.mean(axis=0) for part, own in zip(_PARTS, np.split(hourly[name], 4), strict=True)
            }
        rows = self.rules.apply(
            pd.DataFrame({name: Exact.from_floats(v, 3) for name, v in facts.items()}), "hdd", "cdd"
        )
        earlier = {lag: np.maximum(np.arange(len(rows)) - lag, 0) for lag in (1, 2)}
        return rows.assign(
            **{f"{name}_{lag}": rows[name].array[own] for name in ("hdd", "cdd") for lag, own in earlier.items()}
        )

    def on(self, name: str, days: pd.DatetimeIndex) -> Floats:
        values = self._daily[name] if name in self._daily else self.rules.apply(self._daily, name)[name]
        return Exact.of(values).floats()[None, self.days.get_indexer(days)]


def by_day(load: Floats, days: pd.DatetimeIndex, peak_hours: "pd.Series[int]") -> Floats:
    """Each day's peak, load in the RTO's peak hour, and energy. A day that lacks an hour has none."""
    hours = peak_hours.reindex(days).to_numpy(dtype=np.int64, na_value=-1)
    coincident = np.where(hours < 0, np.nan, load[hours, np.arange(len(days))])
    return np.stack([load.max(axis=0), coincident, (load * durations(days)).sum(axis=0)])


def economic_index(rules: Rules, table: pd.DataFrame, zone: str, days: pd.DatetimeIndex) -> dict[str, Curve]:
    if table.empty:
        return {}
    rows = table[table["zone"] == zone].sort_values(["year", "month"])
    Faults(consistency.repeats(rows, ["zone", "year", "month"])).raise_any()
    exponents = rules.typed(
        "economic_exponents", dict[Literal["residential", "commercial", "industrial"], dict[str, float]]
    )
    values = pd.DataFrame({name: Exact.of(rows[name]).floats() for name in list(Drivers.model_fields)[3:]})
    shares = values.filter(like="_share").sum(axis=1)
    if rows.empty or not shares.between(0.95, 1.01).all():
        raise InputError.at(
            "--economy", f"{zone} has no rows, or its sectors' shares do not add up to 1.", "Correct them."
        )
    if (first := rows["year"].min()) > days[0].year:
        cause = f"The rows of {zone} begin in {first}, after its load does, on {days[0]:%Y-%m-%d}."
        raise InputError.at("--economy", cause, "Give the drivers from the start of the load, or use --history-from.")
    relative = values / values[(rows["year"] == rows["year"].min()).to_numpy()].mean()
    index = sum(
        values[f"{sector}_share"] * (relative ** pd.Series(own)).prod(axis=1) for sector, own in exponents.items()
    )
    points = dict(zip(months_of(rows).start_time.date, np.round(index, 9), strict=True))
    last = max(points)
    return {"economy": Curve(points=points | {last.replace(month=12, day=31): points[last]})}


def fit(history: History) -> Fit:
    rules = history.rules
    history = history.latest(rules.count("daily_history_years"))
    shifts = {f"LA_{row['first_day']:%Y-%m-%d}": row for row in records(history.shifts)}
    whole = _fit(history, shifts)
    if not shifts:
        return whole
    facts = []
    for name, row in shifts.items():
        column = list(whole.products).index(name)
        without = _fit(history, {other: own for other, own in shifts.items() if other != name})
        mw, error = whole.coefficients[0, column], whole.errors[0, column]
        figures = {
            "shift_mw": mw,
            "shift_t": mw / error if error else np.nan,
            "metered_peak_mw": np.nanmax(history.load[0]),
        }
        figures |= {
            f"error_{n}_mw": np.sqrt(np.nanmean(own.residuals[0] ** 2))
            for n, own in (("with", whole), ("without", without))
        }
        exact = dict(zip(figures, Exact.from_floats(list(figures.values()), 3), strict=True))
        facts.append(
            {
                "zone": history.zone,
                "variable": name,
                "explanation": row["explanation"],
                "expects_rise": row["direction"] == "up",
            }
            | exact
        )
    tested = rules.apply(rules.facts(facts, "zone", "variable"), *_TESTS)
    rules.check("shift", tested, ["zone", "variable"])
    kept = _fit(history, {name: shifts[name] for name in tested["variable"][tested["shift_kept"]]})
    return kept._replace(tables={"shifts": tested[["zone", "variable", "shift_mw", "shift_t", *_TESTS]]})


def _fit(history: History, shifts: Mapping[str, Any]) -> Fit:
    rules = history.rules
    products: dict[str, Product] = {name: (name,) for name in [*rules.typed("daily_calendar", list[str]), *shifts]}
    products |= {name: tuple(own) for name, own in rules.typed("daily_weather", dict[str, list[str]]).items()}
    firsts = {name: row["first_day"].date() for name, row in shifts.items()}
    curves = {name: Curve(points={day - timedelta(days=1): 0, day: 1}) for name, day in firsts.items()}
    curves |= dict(history.indexes) or {"economy": Curve(points={history.days[0].date(): 1})}
    if not history.indexes:
        curves["economy"] = trend(replace(history, load=history.load[-1:]), history.design(products, curves)[-1:])
    matrix = history.design(products, curves)
    coefficients, errors = solve(matrix, history.load)
    return Fit(products, curves, history, coefficients, errors, history.load - fitted(matrix, coefficients))
