"""Checks a settlement's inputs, has the drops measured, and opens the book. A refusal names every fault at once."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.drop import nominated, set_aside
from loadrules.calculators.drop.inputs import Location, Portfolio
from loadrules.calculators.drop.intake import location_facts
from loadrules.calculators.drop.measurement import Measurement, measure_all, with_set_aside
from loadrules.calculators.settle import AREA, pais
from loadrules.calculators.settle.book import Book, open_book
from loadrules.calculators.settle.contract_shares import SHARE_COLUMNS, customer_ids
from loadrules.calculators.settle.inputs import Season
from loadrules.calculators.settle.year import settled_year
from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.figures import listing
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock


@dataclass(frozen=True)
class CheckedSeason:
    rules: Rules
    measurement: Measurement
    """Its registrations, calls and hours have the column `book_row`: the row's place among the registrations."""
    book: Book
    """Its locations have `nominated_kw` too."""


def checked_season(context: RuleContext, season: Season, execution: Execution) -> CheckedSeason:
    """Raises `InputError` if the inputs are refused. With `skip_faulty`, faulty registrations are set aside first."""
    registrations = season.portfolio.registrations.reset_index(drop=True)
    season = replace(season, portfolio=replace(season.portfolio, registrations=registrations))
    if season.portfolio.skip_faulty:
        return _check_sound_registrations(context, season, execution)
    try:
        return _check_all_but(frozenset(), context, season, execution)
    except InputError as error:
        raise set_aside.with_offer_to_skip(error, season.portfolio, [season.reserves, season.substitutes]) from None


def _check_sound_registrations(context: RuleContext, season: Season, execution: Execution) -> CheckedSeason:
    """Set aside each refusal's registrations and try again, as `drop` does, for the settlement's own faults too."""
    attempt = partial(_check_all_but, context=context, season=season, execution=execution)
    checked, table = set_aside.until_accepted(context, season.portfolio, attempt, partial(_owners_of, season=season))
    return replace(checked, measurement=with_set_aside(checked.measurement, table))


def _owners_of(faults: list[Fault], skipped_ids: frozenset[str], season: Season) -> set_aside.Owners:
    """A share that cannot be read is also the fault of the customer's rows that would have taken it."""
    remaining = set_aside.without(season.portfolio, skipped_ids)
    owners = dict(set_aside.owners_of(faults, remaining, [season.reserves, season.substitutes]))
    rows = season.portfolio.registrations
    for fault in faults:
        place, _, column = fault.place.rpartition(", column ")
        if column in SHARE_COLUMNS and owners[fault]:
            customers = customer_ids(rows)
            would_take_it = customers.isin(customers[rows["place"] == place]) & rows[column].isna()
            owners[fault] |= set(rows.loc[would_take_it, "registration_id"].dropna())
    return owners


def _check_all_but(
    skipped_ids: frozenset[str], context: RuleContext, season: Season, execution: Execution
) -> CheckedSeason:
    def rows_left(table: pd.DataFrame) -> pd.DataFrame:
        return table[~table["registration_id"].isin(skipped_ids)]

    portfolio = set_aside.without(_as_for_drop(season.portfolio), skipped_ids)
    registrations = rows_left(season.portfolio.registrations)
    season = replace(season, reserves=rows_left(season.reserves), substitutes=rows_left(season.substitutes))
    try:
        measurement = measure_all(context, portfolio, execution)
    except InputError as error:
        faults = Faults(error.faults)
        if not portfolio.read_faults:  # A cell that could not be read is blank, and would mislead the checks.
            with faults.gathering():
                latest_rules = context.rules(AREA, max(context.book.revisions(AREA)))
                _checked_book(latest_rules, season, registrations, portfolio.events)
        raise InputError(faults) from None

    drop_rules = measurement.checked.latest_rules
    rules = _settlement_rules(context, drop_rules.revision)
    values = nominated.with_nominated_values(drop_rules, location_facts(measurement.portfolio)).set_index("book_row")
    registrations = registrations.join(values["nominated_kw"], how="inner")
    events = pd.concat([measurement.portfolio.events, measurement.checked.prd_dispatches])
    return CheckedSeason(rules, measurement, _checked_book(rules, season, registrations, events))


def _as_for_drop(portfolio: Portfolio) -> Portfolio:
    """Leave out the columns that only settlement reads, since each would be copied to every hour of every event."""
    registrations = portfolio.registrations[[*Location.model_fields, "place"]]
    numbered = registrations.assign(book_row=np.arange(len(registrations)))
    return replace(portfolio, registrations=numbered)


def _settlement_rules(context: RuleContext, revision: int) -> Rules:
    revisions_held = context.book.revisions(AREA)
    if revision not in revisions_held:
        cause = f"The events fall under revision {revision} of Manual 19, which is older than these settlement rules."
        fix = (
            f"To settle them by today's rules all the same, name a revision with --revision: {listing(revisions_held)}."
        )
        raise InputError.at("--revision" if context.revision else "--events", cause, fix)
    return context.rules(AREA, revision)


def _checked_book(rules: Rules, season: Season, registrations: pd.DataFrame, events: pd.DataFrame) -> Book:
    faults = Faults(_contradictions(season))
    with faults.gathering():
        pais.check_periods(rules, season.pai)
    with faults.gathering():
        _check_reserves(rules, season)
    for table in (registrations, season.elections):
        with faults.gathering():
            _check_lead_times(rules, table)
    with faults.gathering():
        book = open_book(rules, season, settled_year(rules, season, events), registrations)
    faults.raise_any()
    return book


def _contradictions(season: Season) -> Iterator[Fault]:
    """Repeated rows, and references to things that are not there."""
    registration_ids = season.portfolio.registrations["registration_id"]
    yield from consistency.unknown_references(season.reserves, "registration_id", registration_ids, "the registrations")
    yield from consistency.repeated_rows(
        season.reserves,
        ["registration_id", "start", "end", "assigned_kw"],
        "Keep one of them. If they are two assignments of the same size, give their sum in one row.",
    )
    for column in ("registration_id", "substitute_id"):
        yield from consistency.unknown_references(season.substitutes, column, registration_ids, "the registrations")
    yield from consistency.repeated_rows(season.substitutes, ["date", "registration_id", "substitute_id"])
    yield from consistency.unknown_references(
        season.elections, "event_id", season.portfolio.events["event_id"], "the events"
    )


def _check_lead_times(rules: Rules, table: pd.DataFrame) -> None:
    stated = table[["place", "lead_time_minutes"]].dropna()
    if len(stated):
        places = stated["place"] + ", column lead_time_minutes"
        facts = pd.DataFrame({"place": places, "stated_lead_minutes": stated["lead_time_minutes"]})
        rules.run_checks(rules.table("stated_lead_time", facts))


def _check_reserves(rules: Rules, season: Season) -> None:
    reserves = season.reserves
    registrations = season.portfolio.registrations
    seconds = clock.epoch_seconds(reserves["end"]) - clock.epoch_seconds(reserves["start"])
    prd_ids = registrations.loc[registrations["program"] == "prd", "registration_id"]
    facts = reserves.assign(period_minutes=Exact(seconds, 60), is_for_prd=reserves["registration_id"].isin(prd_ids))
    rules.run_checks(rules.table("reserve_row", facts))
