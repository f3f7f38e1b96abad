"""Measures how well a comparison method predicts a site's load on recent days without an event."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.drop.comparison.history import LoadHistory, SiteRecords
from loadrules.calculators.drop.comparison.method import ComparisonEstimate
from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.schedule import EVENT_LOCATION, calls_with_same_timing
from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import stack
from loadrules.engine.rules import Rules

_SCORE_COLUMNS = {
    "event_id": "str",
    "location_id": "str",
    "comparison": "str",
    "registered": "boolean",
    "rrmse": "exact",
    "bias": "exact",
    "days_scored": "exact",
}


class MethodScore(NamedTuple):
    """One method's accuracy, with a value for each site."""

    rrmse: Exact
    """Relative root mean square error: the root mean square error over the mean actual load."""
    bias: Exact
    """The mean error over the mean actual load. It is positive if the method estimates too high."""
    days_scored: Exact


def errors_on_earlier_days(history: LoadHistory, estimates: Sequence[ComparisonEstimate]) -> Floats:
    """Subtract the actual load from the estimates for day 1, day 2 and so on.

    The errors are in kW, shaped (site, earlier day, hour). They are NaN on a day with an event, and where either
    figure is missing.
    """
    estimates_by_day = [estimate.kw.floats().reshape(len(history.sites), -1) for estimate in estimates]
    errors_kw = np.stack(estimates_by_day, axis=1) - history.actual_kw(len(estimates))
    had_event = history.had_event(len(estimates))[:, 1:]
    return np.where(had_event[:, :, None], np.nan, errors_kw)


def score(history: LoadHistory, errors_kw: Floats) -> MethodScore:
    """Sum up the errors from `errors_on_earlier_days`, over the days that have an error for every hour."""
    is_scored = ~np.isnan(errors_kw).any(axis=2)
    days_scored = is_scored.sum(axis=1)

    def mean_on_scored_days(values: Floats) -> Floats:
        means: Floats = np.where(is_scored, values.mean(axis=2), 0).sum(axis=1) / days_scored
        return means

    actual_kw = history.actual_kw(errors_kw.shape[1])
    with np.errstate(divide="ignore", invalid="ignore"):  # no scored day, or no load, gives a blank score
        mean_load_kw = np.abs(mean_on_scored_days(actual_kw))
        rrmse = np.sqrt(mean_on_scored_days(errors_kw**2)) / mean_load_kw
        bias = mean_on_scored_days(errors_kw) / mean_load_kw
    return MethodScore(
        rrmse=Exact.from_floats(rrmse, 4), bias=Exact.from_floats(bias, 4), days_scored=Exact(days_scored)
    )


def score_all_methods(rules: Rules, records: SiteRecords, calls: pd.DataFrame) -> pd.DataFrame:
    """Build `methods.csv`: every method's score for every event and location in `calls`, the best method first."""
    scores = []
    for sites in calls_with_same_timing(rules, calls):
        history = LoadHistory(rules, records, sites)
        for code, errors_kw in _errors_on_shared_days(history).items():
            method_rows = sites[EVENT_LOCATION].assign(comparison=code, registered=sites["comparison"] == code)
            scores.append(method_rows.assign(**score(history, errors_kw)._asdict()))

    table = rules.table("method_score", stack(scores, _SCORE_COLUMNS))
    best_first = rules.evaluate(table, "is_accurate").frame.sort_values("rrmse", kind="stable")
    best_first["best"] = ~best_first.duplicated(EVENT_LOCATION) & best_first["rrmse"].notna()
    # The merge puts the rows back in the order of the calls, and keeps each call's methods best first.
    return calls[EVENT_LOCATION].merge(best_first, on=EVENT_LOCATION)


def _errors_on_shared_days(history: LoadHistory) -> dict[str, Floats]:
    """Each method's errors, by its code, on just the days that all of a site's methods can estimate."""
    scoring_days = history.rules.as_int("scoring_days")
    errors_by_method = {}
    for code, method in METHODS.items():
        # An old letter is recomputed with its own rules, and must not gain a method that was added since.
        if code in history.rules.choices("comparison"):
            _, *earlier_estimates = method.estimates(history, scoring_days)
            errors_by_method[code] = errors_on_earlier_days(history, earlier_estimates)

    lacks_day = np.stack([np.isnan(errors).any(axis=2) for errors in errors_by_method.values()])  # (method, site, day)
    # A method with no day at all, such as a regression without weather, must not cost the others theirs.
    has_some_day = ~lacks_day.all(axis=2, keepdims=True)
    is_left_out = np.asarray((lacks_day & has_some_day).any(axis=0))  # (site, day)
    return {code: np.where(is_left_out[:, :, None], np.nan, errors) for code, errors in errors_by_method.items()}
