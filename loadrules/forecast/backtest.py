"""Fits on the years before one, and predicts that one from its weather alone."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import count, show
from loadrules.core.frames import table_of
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast.days import calendar_variables, cells_of
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.model import ZoneModel
from loadrules.forecast.peaks import BANDS, percentiles, periods
from loadrules.forecast.regression import describe, fit_tables, lookup_of
from loadrules.forecast.rotation import Simulation, simulate
from loadrules.forecast.study import (
    FITS,
    Climate,
    as_modelled,
    check_reach,
    history_of,
    model_of,
    screened,
    settled,
    zones_of,
)
from loadrules.forecast.weather import Variables
from loadrules.grid import clock

SCORES = ("mape_pct", "peak_mape_pct", "daily_mape_pct", "bias_pct")


@dataclass(frozen=True)
class Backtest:
    evidence: ForecastInputs
    year: int


def predict(rules: Rules, model: ZoneModel, weather: Variables, days: pd.DatetimeIndex) -> Floats:
    """Load on days with the weather that they had."""
    return model.predict(lookup_of(model.calendar(calendar_variables(rules, days), days), weather, days))


def score(rules: Rules, actual: Floats, predicted: Floats, days: Any) -> dict[str, Any]:
    """Mean absolute error over all values, the highest days' peaks and every day's; and mean error. In percent."""
    rows = pd.DataFrame({"actual": actual, "predicted": predicted, "day": days}).dropna()
    daily = rows.groupby("day").max()
    errors = [
        100 * (own["predicted"] / own["actual"] - 1)
        for own in (rows, daily.nlargest(rules.count("scored_peaks"), "actual"), daily)
    ]
    figures = Exact.from_floats([*(own.abs().mean() for own in errors), errors[0].mean()], 3)
    return {"hours": len(rows), **dict(zip(SCORES, figures, strict=True))}


def backtest(context: RuleContext, asked: Backtest) -> Calculation:
    (rules, evidence, kind), year = settled(context, asked.evidence), asked.year
    zones, days = zones_of(evidence), pd.date_range(f"{year}-01-01", f"{year}-12-31")
    climate = Climate(rules, zones, evidence.weather, evidence.stations)
    hours = clock.of_days(days[0], len(days))
    earlier = climate.complete_years(y for y in evidence.weather_years or climate.years if y < year)
    is_whole, summer = bool(climate.complete_years([year])), periods(rules)["summer"]
    fits, scores, tables = [], [], []
    for zone in context.track(zones, "Fitting"):
        if not (weather := climate.weather[zone]).coverage(days):
            raise InputError.at(
                "--weather", f"It has nothing for {zone} in {year}.", "Supply it, or choose another --test-year."
            )
        history = as_modelled(history_of(climate, evidence, zone, days[0], [year]), climate, evidence, days[0])
        fits.append(describe(fit := FITS[kind](history)))
        check_reach(model := model_of(fit, climate), zone, year)
        own = hours[weather.known[cells_of(hours, weather.days)] | is_whole]
        grid = predict(rules, model, history.weather, days)
        actual = screened(rules, evidence.load, zone, days[0], days[-1] + pd.Timedelta(days=1)).reindex(own)
        if kind == "daily":
            peaks = actual.groupby(clock.days(own)).max(skipna=False)
            when, pair = {"date": pd.DatetimeIndex(peaks.index)}, (np.asarray(peaks), grid[0, days.isin(peaks.index)])
        else:
            when, pair = {"interval_end": clock.ends(own)}, (np.asarray(actual), grid[cells_of(own, days)])
        figures = {"actual_mw": Exact.from_floats(pair[0], 3), "predicted_mw": Exact.from_floats(pair[1], 3)}
        tables.append(pd.DataFrame({"zone": zone, **when, **figures}))
        row = {"zone": zone} | score(rules, *pair, when.get("date", clock.days(own)))
        if years := [y for y in earlier if set(model.weather) <= set(weather.usable([y]))]:
            simulation = Simulation.of(rules, [year], years)
            simulation.add(zone, model, fit.history.weather)
            low, _, high = bands = percentiles(rules, simulate(simulation, {})["peak"][:, 0, 0, summer].max(axis=-1))
            peak = actual[(clock.days(own).month - 1).isin(summer)].max()
            row |= dict(zip(["summer_peak_mw", *BANDS], Exact.from_floats([peak, *bands], 3), strict=True))
            row["inside_band"] = None if np.isnan(peak) else low <= peak <= high
        scores.append(row)
    facts = (
        {"subject": row["zone"], "scored_hours": row["hours"], "uses_indexes": len(evidence.indexes) > 0}
        for row in scores
    )
    rules.check("backtest", rules.facts(facts), ["subject"])
    columns = {"zone": "str", "hours": "int64"} | dict.fromkeys([*SCORES, "summer_peak_mw", *BANDS], "exact")
    table = table_of(scores, columns | {"inside_band": "boolean"})
    means = {name: Exact.of([table[name].mean()]).rounded(2)[0] for name in SCORES}
    headline = f"The {kind} model's prediction of {year} has no load to be scored against."
    if table["hours"].any():
        headline = (
            f"For {count(len(zones), 'zone')} in {year}, the {kind} model is off by "
            f"{show(means['mape_pct'])}% on average, and by {show(means['peak_mape_pct'])}% at the highest peaks."
        )
    return Calculation(
        "tested",
        headline,
        rules.revision,
        tables={
            "scores": table,
            "daily" if kind == "daily" else "hourly": pd.concat(tables, ignore_index=True),
            **fit_tables(fits),
        },
        fields={"model": kind, "test_year": year, **means},
    )
