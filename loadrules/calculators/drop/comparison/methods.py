"""Applies each location's comparison method, and scores the methods on days without an event."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.drop.comparison.baseline import baseline
from loadrules.calculators.drop.comparison.comparable_day import comparable_day
from loadrules.calculators.drop.comparison.history import Estimate, History, Records
from loadrules.calculators.drop.comparison.regression import regression
from loadrules.calculators.drop.comparison.same_day import same_day
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.schedule import RESPONSE
from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import stack
from loadrules.engine.entries import Entry
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.rules import RuleContext, Rules
from loadrules.engine.tables import Matcher
from loadrules.grid.series import HourlySeries

Method = Callable[[History, int], Iterator[Estimate]]
"""Gives the estimate for the event, then for the same clock hours on each of so many days before it."""
METHODS: dict[str, Method] = {
    "comparable_day": comparable_day,
    "same_day": same_day,
    "cbl": baseline,
    "regression": regression,
}
_ALWAYS_SCORED = ("cbl", "regression")
_SITES_AT_ONCE = 4000
_FACTS = {
    "event_id": "str",
    "location_id": "str",
    "estimate_kw_basis": "str",
    "chosen_day": "datetime64[s]",
    **dict.fromkeys(["event_day_whole", "touches_event", "day_suggested"], "boolean"),
    **dict.fromkeys(["days_before", "prior_days_whole", "days_short", "rrmse", "days_scored", "beyond_fit_f"], "exact"),
}
_HOURS = {"event_id": "str", "location_id": "str", "hour": "int64", "estimate_kw": "exact"}


@dataclass
class Comparisons:
    hours: pd.DataFrame
    facts: pd.DataFrame
    statistics: list[pd.DataFrame] = field(default_factory=list)


def _histories(rules: Rules, records: Records, responses: pd.DataFrame, *by: str) -> Iterator[History]:
    rows = rules.apply(responses, "lead_minutes")
    for _, sites in rows.groupby(["start", "end", Exact.of(rows["lead_minutes"]).floats(), *by], sort=False):
        yield History(rules, records, sites.reset_index(drop=True))


class _Batch(NamedTuple):
    """Some responses that share a method, with their own data alone."""

    sites: pd.DataFrame
    records: Records
    supplied: HourlySeries
    generation: HourlySeries


def compare(rules: Rules, records: Records, responses: pd.DataFrame, portfolio: Portfolio) -> Comparisons:
    """The comparison load of each GLD response, by hour, and the facts about how it was formed."""
    measured, run = responses[responses["basis"].isin(["gld", "generation_only"])], rules.context
    groups = (history.sites for history in _histories(rules, records, measured, "comparison", "basis"))
    parts = [own.iloc[first : first + _SITES_AT_ONCE] for own in groups for first in range(0, len(own), _SITES_AT_ONCE)]

    def batch(sites: pd.DataFrame) -> _Batch:
        own = (series.only(sites["location_id"]) for series in (portfolio.comparison, portfolio.generation))
        return _Batch(sites.reset_index(drop=True), records.only(sites["location_id"]), *own)

    if len(measured) > _SITES_AT_ONCE:
        spread = run.spread(_apart, (run.book, rules.revision, run.matcher, rules.area), map(batch, parts))
        pairs = [pair for _, pair in zip(run.track(parts, "Comparison loads"), spread, strict=True)]
        run.applied |= {id: entry for _, applied in pairs for id, entry in applied.items()}
        found = [own for own, _ in pairs]
    else:
        found = [_compare(rules, batch(sites)) for sites in parts]
    hours, facts = stack((own.hours for own in found), _HOURS), stack((own.facts for own in found), _FACTS)
    return Comparisons(hours, facts, [table for own in found for table in own.statistics])


def _apart(shared: tuple[Rulebook, int, Matcher, str], batch: _Batch) -> tuple[Comparisons, dict[str, Entry]]:
    book, revision, matcher, area = shared
    run = RuleContext(book, matcher=matcher)
    return _compare(run.rules(area, revision), batch), run.applied


def _compare(rules: Rules, batch: _Batch) -> Comparisons:
    history = History(rules, batch.records, batch.sites)
    name, sites = history.sites["comparison"].iloc[0], history.sites[RESPONSE]
    if name in METHODS:
        depth = rules.count("scoring_days") if name in _ALWAYS_SCORED else 0
        estimate, *earlier = METHODS[name](history, depth)
        sites = sites.assign(**_score(history, _errors(history, earlier))) if earlier else sites
    elif name == "supplied":
        basis = {"estimate_kw_basis": "the hours that the CSP supplies with --comparison"}
        estimate = Estimate(batch.supplied.across(history.locations, history.hours), basis)
    else:
        basis = {"estimate_kw_basis": "metered load plus generator output"}
        estimate = Estimate(Exact.full(None, len(sites) * len(history.hours)), basis)
    whole = history.whole_days(0, None if history.sites["basis"].iloc[0] == "gld" else batch.generation)
    each_hour = sites[RESPONSE].merge(pd.DataFrame({"hour": history.hours}), how="cross")
    return Comparisons(
        each_hour.assign(estimate_kw=estimate.kw),
        sites.assign(event_day_whole=whole[:, 0], **estimate.facts),
        [] if estimate.statistics is None else [estimate.statistics],
    )


def score_methods(rules: Rules, records: Records, responses: pd.DataFrame) -> pd.DataFrame:
    """Every method's error for every response, best first. A site's methods are scored on the same days."""
    scores = []
    for history in _histories(rules, records, responses):
        depth = rules.count("scoring_days")
        errors = {name: _errors(history, list(method(history, depth))[1:]) for name, method in METHODS.items()}
        lacking = np.isnan(np.stack(list(errors.values())).sum(axis=3))
        uneven = (lacking & ~lacking.all(axis=2, keepdims=True)).any(axis=0)
        for name, own in errors.items():
            score = _score(history, np.where(uneven[:, :, None], np.nan, own))
            registered = history.sites["comparison"] == name
            scores.append(history.sites[RESPONSE].assign(comparison=name, registered=registered, **score))
    kinds = {"comparison": "str", "registered": "boolean", "rrmse": "exact", "bias": "exact", "days_scored": "exact"}
    table = rules.apply(stack(scores, dict.fromkeys(RESPONSE, "str") | kinds), "is_accurate")
    table = table.sort_values("rrmse", kind="stable")
    table["best"] = ~table.duplicated(RESPONSE) & table["rrmse"].notna()
    return responses[RESPONSE].merge(table, on=RESPONSE)


def _errors(history: History, earlier: list[Estimate]) -> Floats:
    """Estimate less actual load, by location, earlier day and hour. It is blank on a day with an event."""
    estimates = np.stack([estimate.kw.floats().reshape(len(history.sites), -1) for estimate in earlier], axis=1)
    actual = history.cube(history.hours, len(earlier)).floats()[:, 1:]
    return np.where(history.event_days(len(earlier))[:, 1:, None], np.nan, estimates - actual)


def _score(history: History, errors: Floats) -> dict[str, Exact]:
    """RRMSE is the root mean square error over the mean actual load. Bias is the mean error over the same."""
    actual = history.cube(history.hours, errors.shape[1]).floats()[:, 1:]
    scored = ~np.isnan(errors).any(axis=2)
    with np.errstate(divide="ignore", invalid="ignore"):
        square, error, load = (
            np.where(scored, values.mean(axis=2), 0).sum(axis=1) / scored.sum(axis=1)
            for values in (errors**2, errors, actual)
        )
        rrmse, bias = np.sqrt(square) / np.abs(load), error / np.abs(load)
    return {
        "rrmse": Exact.from_floats(rrmse, 4),
        "bias": Exact.from_floats(bias, 4),
        "days_scored": Exact(scored.sum(axis=1)),
    }
