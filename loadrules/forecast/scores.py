"""Predicts load from the weather that really came, and scores the prediction."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Floats
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.days import HOURS
from loadrules.forecast.fitting import ZoneFitter
from loadrules.forecast.model import ZoneModel
from loadrules.forecast.regression import ZoneHistory, actual_weather_lookup
from loadrules.forecast.weather_variables import WeatherVariables

SCORES = ("mape_pct", "peak_mape_pct", "daily_mape_pct", "bias_pct")


def predict_load(rules: Rules, model: ZoneModel, weather: WeatherVariables, days: pd.DatetimeIndex) -> Floats:
    """The load on `days`, in the weather that they had. Shape (rows, days)."""
    calendar = model.with_curves(calendar_variables(rules, days), days)
    return model.predict(actual_weather_lookup(calendar, weather, days))


def score_prediction(rules: Rules, actual_mw: Floats, predicted_mw: Floats, dates: Any) -> dict[str, Any]:
    """Compare two flat arrays, where `dates` gives the day of each value. A pair that has a NaN is left out.

    hours: how many pairs were scored.
    mape_pct: the mean absolute percentage error (MAPE) of all the values.
    peak_mape_pct: the MAPE of the daily peak, on the `scored_peaks` days whose actual peak was highest.
    daily_mape_pct: the MAPE of the daily peak, on all days.
    bias_pct: the mean error, which is positive if the prediction is too high.
    """
    pairs = pd.DataFrame({"actual": actual_mw, "predicted": predicted_mw, "day": dates}).dropna()
    daily_peaks = pairs.groupby("day").max()
    highest_peaks = daily_peaks.nlargest(rules.as_int("scored_peaks"), "actual")
    scores = {
        "mape_pct": _errors_pct(pairs).abs().mean(),
        "peak_mape_pct": _errors_pct(highest_peaks).abs().mean(),
        "daily_mape_pct": _errors_pct(daily_peaks).abs().mean(),
        "bias_pct": _errors_pct(pairs).mean(),
    }
    rounded = Exact.from_floats(list(scores.values()), 3)
    return {"hours": len(pairs), **dict(zip(scores, rounded, strict=True))}


def _errors_pct(pairs: pd.DataFrame) -> "pd.Series[float]":
    return 100 * (pairs["predicted"] / pairs["actual"] - 1)


def score_last_year(fitter: ZoneFitter, history: ZoneHistory) -> dict[str, Any] | None:
    """Score a history's last twelve months by a model fitted without them. None if too little would be left to fit.

    The result has `zone`, `first_day`, `last_day`, and what `score_prediction` gives.
    """
    rules = history.rules
    split_day = history.end - pd.DateOffset(years=1)
    earlier = history.between(history.days[0], split_day)
    last_year = history.between(split_day, history.end)
    if len(earlier.days) < rules.value("least_history_days"):
        return None

    # The findings of this trial fit are not about the forecast, so they go to a separate context.
    unrecorded = RuleContext(rules.context.book).rules(rules.area, rules.revision)
    model = fitter.to_model(fitter.fit(replace(earlier, rules=unrecorded)))
    predicted = predict_load(unrecorded, model, history.weather, last_year.days)
    # The daily model is scored on its first row alone, which is the peak.
    row_count = HOURS if model.row_count == HOURS else 1
    scores = score_prediction(
        rules,
        actual_mw=last_year.load[:row_count].ravel(),
        predicted_mw=predicted[:row_count].ravel(),
        dates=np.tile(last_year.days, row_count),
    )
    return {"zone": history.zone, "first_day": last_year.days[0], "last_day": last_year.days[-1], **scores}
