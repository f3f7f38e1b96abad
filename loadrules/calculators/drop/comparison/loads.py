"""Forms the comparison load of each GLD location in each event, by the method that it registered."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.drop.comparison import scoring
from loadrules.calculators.drop.comparison.batches import site_batches
from loadrules.calculators.drop.comparison.history import LoadHistory, SiteRecords
from loadrules.calculators.drop.comparison.method import ComparisonEstimate
from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.comparison.settings import Variant
from loadrules.calculators.drop.comparison.variants import VariantCatalog, choice_faults
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.schedule import EVENT_LOCATION
from loadrules.calculators.drop.suspect_readings import SUSPECT_COLUMNS, suspect_readings
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.frames import stack
from loadrules.engine.entries import Entry
from loadrules.engine.errors import WiringError
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.rules import RuleContext, Rules
from loadrules.engine.tables import Matcher
from loadrules.grid.series import HourlySeries

_SITES_AT_ONCE = 4000
"""The most sites in one batch. It bounds the memory of a method's (site, day, hour) arrays."""
_HOUR_COLUMNS = {"event_id": "str", "location_id": "str", "hour": "int64", "estimate_kw": "exact"}


@dataclass(frozen=True)
class ComparisonLoads:
    """The comparison loads of some calls."""

    hours: pd.DataFrame
    """`event_id`, `location_id`, `hour` and `estimate_kw`."""
    facts: pd.DataFrame
    """One row for each event and location: the subject `comparison_load`, and `days_scored`."""
    statistics: dict[str, list[pd.DataFrame]]
    """The rows of the methods' own result tables, such as `baseline_days`, by the table's name."""
    suspect_readings: pd.DataFrame
    """The doubtful readings and days of zeros that the loads depend on, with `SUSPECT_COLUMNS`."""


class _SiteBatch(NamedTuple):
    """Calls that share their timing, variant and basis, with those locations' data alone."""

    sites: pd.DataFrame
    variant: Variant | None
    """None where nothing is estimated."""
    records: SiteRecords
    supplied: HourlySeries
    generation: HourlySeries


class _RulesForWorker(NamedTuple):
    """What a worker needs to make its own `Rules`. Ours record what is applied, so they cannot be shared."""

    book: Rulebook
    matcher: Matcher
    area: str
    revision: int


class _BatchOutput(NamedTuple):
    loads: ComparisonLoads
    rules_applied: dict[str, Entry]


def comparison_loads(
    rules: Rules, records: SiteRecords, calls: pd.DataFrame, portfolio: Portfolio, execution: Execution
) -> ComparisonLoads:
    """Form the comparison loads of the calls that are measured as GLD. Other calls get no row.

    `calls` has the columns of the subject `call`, and `basis`.
    """
    catalog = VariantCatalog(rules)
    choice_faults(catalog, portfolio.registrations).raise_any()
    gld_calls = calls[calls["basis"].isin(["gld", "generation_only"])]
    site_groups = list(site_batches(catalog, gld_calls, _SITES_AT_ONCE))
    # A generator, so that only the batches being worked on have their copy of the meter data in memory.
    batches = (_batch(sites, variant, records, portfolio) for sites, variant in site_groups)

    if len(gld_calls) <= _SITES_AT_ONCE:
        return joined(rules, [_loads_of_batch(rules, batch) for batch in batches])

    context = rules.context
    rules_for_worker = _RulesForWorker(context.book, context.matcher, rules.area, rules.revision)
    outputs = execution.parallel_map(_work_on_batch, rules_for_worker, batches)
    parts = []
    for _, output in zip(execution.progress(site_groups, "Comparison loads"), outputs, strict=True):
        context.applied.update(output.rules_applied)
        parts.append(output.loads)
    return joined(rules, parts)


def joined(rules: Rules, parts: list[ComparisonLoads]) -> ComparisonLoads:
    """Put batches together. A fact that a method does not give is blank. With no parts, there are no rows."""
    fact_types = _fact_types(rules)
    statistics: dict[str, list[pd.DataFrame]] = {}
    for part in parts:
        undeclared = part.facts.columns.difference(list(fact_types))
        if len(undeclared):
            name = undeclared[0]
            declared = ", ".join(rules.edition.book.subjects["drop.comparison_load"].facts)
            raise WiringError(
                f"A method gives {name}, which is not a fact of the subject comparison_load. If it is misspelled, "
                f"use one of: {declared}. If it is new, declare it there."
            )
        for table_name, tables in part.statistics.items():
            statistics.setdefault(table_name, []).extend(tables)
    return ComparisonLoads(
        hours=stack([part.hours for part in parts], _HOUR_COLUMNS),
        facts=stack([part.facts for part in parts], fact_types),
        statistics=statistics,
        suspect_readings=stack(
            [part.suspect_readings for part in parts if len(part.suspect_readings)], SUSPECT_COLUMNS
        ),
    )


def _fact_types(rules: Rules) -> dict[str, Any]:
    """The type of each column of `ComparisonLoads.facts`."""
    declared = rules.table_from_rows("comparison_load", []).frame
    return {**declared.dtypes, "days_scored": "exact"}


def _batch(sites: pd.DataFrame, variant: Variant | None, records: SiteRecords, portfolio: Portfolio) -> _SiteBatch:
    location_ids = sites["location_id"]
    return _SiteBatch(
        sites=sites,
        variant=variant,
        records=records.only(location_ids),
        supplied=portfolio.comparison.only(location_ids),
        generation=portfolio.generation.only(location_ids),
    )


def _work_on_batch(shared: _RulesForWorker, batch: _SiteBatch) -> _BatchOutput:
    """Run one batch on another thread or machine."""
    context = RuleContext(shared.book, matcher=shared.matcher)
    loads = _loads_of_batch(context.rules(shared.area, shared.revision), batch)
    return _BatchOutput(loads, context.applied)


def _loads_of_batch(rules: Rules, batch: _SiteBatch) -> ComparisonLoads:
    history = LoadHistory(rules, batch.records, batch.sites, batch.variant or Variant())
    code = batch.sites["comparison"].iloc[0]
    facts = batch.sites[EVENT_LOCATION]

    if batch.variant:
        method = METHODS[batch.variant.method]
        scoring_days = history.days_to_score if method.is_always_scored else 0
        estimate, *earlier_estimates = method.estimates(history, scoring_days)
        if earlier_estimates:
            score = scoring.score(history, scoring.errors_on_earlier_days(history, earlier_estimates))
            facts = facts.assign(rrmse=score.rrmse, days_scored=score.days_scored)
    else:
        estimate = _without_a_method(code, history, batch.supplied)

    # A generator that has no load data is measured by its output, so that is what must cover the event day.
    measured_series = batch.records.meter if batch.sites["basis"].iloc[0] == "gld" else batch.generation
    is_event_day_whole = history.has_whole_day(measured_series, earlier_days=0)[:, 0]
    facts = facts.assign(event_day_whole=is_event_day_whole, **estimate.facts)
    if batch.variant and batch.variant.name != METHODS[code].standard_variant:
        facts["estimate_kw_basis"] += f" ({batch.variant.title})"

    site_hours = batch.sites[EVENT_LOCATION].merge(pd.DataFrame({"hour": history.hours}), how="cross")
    return ComparisonLoads(
        hours=site_hours.assign(estimate_kw=estimate.kw),
        facts=facts,
        statistics={name: [rows] for name, rows in estimate.tables.items()},
        suspect_readings=suspect_readings(batch.records.meter, batch.sites, estimate.hours_used),
    )


def _without_a_method(code: str, history: LoadHistory, supplied: HourlySeries) -> ComparisonEstimate:
    """The comparison load where nothing is estimated, because the CSP or the rules give it."""
    if code == "supplied":
        supplied_kw = supplied.across(history.location_ids, history.hours)
        basis = "the hours that the CSP supplies with --comparison"
        return ComparisonEstimate(supplied_kw, {"estimate_kw_basis": basis})
    if code in ("generation", "none"):
        # The rule generation_comparison_kw forms a generator's comparison load, hour by hour.
        blank_kw = Exact.full(None, len(history.sites) * len(history.hours))
        return ComparisonEstimate(blank_kw, {"estimate_kw_basis": "metered load plus generator output"})
    raise WiringError(f"The comparison {code} has no method. List it in calculators/drop/comparison/registry.py.")
