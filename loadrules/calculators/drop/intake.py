"""Turns the input tables into calls: picks each event's revision, checks the inputs, and refuses bad ones.

A refusal names every fault that can be found at once, so checking carries on past the first.
"""

from dataclasses import dataclass

import pandas as pd

from loadrules.calculators.drop import AREA, choice, estimate, location_rows, nominated, prd, schedule
from loadrules.calculators.drop.contradictions import contradictions
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.revision import revisions_on
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.frames import first_rows, is_true
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import calendar, clock


@dataclass(frozen=True)
class CheckedCalls:
    calls: pd.DataFrame
    """The subject `call`, with the `revision` that governs each."""
    latest_rules: Rules
    """The rules of the latest revision that applies. They decide whatever does not belong to one event."""
    prd_dispatches: pd.DataFrame | None
    """The events that were derived from prices, with the columns of `DropEvent`. None if there are no prices."""


def checked_calls(context: RuleContext, portfolio: Portfolio) -> CheckedCalls:
    """Check the inputs, and list who was called in each event. Raises `InputError` if they are refused."""
    # A cell that could not be read is blank, and blanks would seem to contradict one another.
    faults = Faults(portfolio.read_faults) or contradictions(portfolio)
    default_revision = _default_revision(context)
    locations = location_facts(portfolio)
    takes_dates = not context.rules(AREA, default_revision).is_newer_than_letter("call_rank")
    if not takes_dates:  # the release that issued the letter passed over such columns
        locations = location_rows.without_dates(locations)

    events = portfolio.events.dropna(subset=["start", "end"])  # only an unreadable time can be blank
    prd_dispatches = None
    if len(portfolio.lmp) and not faults:
        prd_dispatches = prd.dispatches(context.rules(AREA, default_revision), locations, portfolio)
        events = pd.concat([events, prd_dispatches], ignore_index=True)
    events = schedule.event_facts(events, portfolio.registrations)
    event_days = clock.days(events["start"] // clock.SECONDS_PER_HOUR)

    # The EDCs' reports have a say in the latest revision too, since they may be the only input.
    reports = portfolio.reductions.dropna(subset="interval_end")
    days = pd.DatetimeIndex(event_days.append(clock.days(clock.hours_ending_at(reports["interval_end"]))))
    revisions = [default_revision] * len(days)  # they stand if a date is refused, so that checking can go on
    with faults.gathering():
        revisions = revisions_on(context, AREA, days, pd.concat([events["place"], reports["place"]]))
    events = events.assign(revision=revisions[: len(events)])
    latest_rules = context.rules(AREA, max(revisions, default=default_revision))

    for revision in revisions_in(events, latest_rules):
        rules = context.rules(AREA, revision)
        with faults.gathering():
            rules.run_checks(rules.table("location", locations))
        with faults.gathering():
            rules.run_checks(rules.table("event", events[events["revision"] == revision]))
    if faults:
        with faults.gathering():
            _check_hours_early(latest_rules, events, locations, portfolio)
        raise InputError(_without_echoes(faults, portfolio))

    is_background = locations["registration_id"].isin(portfolio.background_registrations)
    for rows_of_period in location_rows.periods(locations[~is_background]):
        nominated.check_commitments(latest_rules, rows_of_period)
    calls = choice.chosen_calls(latest_rules, events, locations)
    for revision in revisions_in(calls, latest_rules):
        rules = context.rules(AREA, revision)
        called_rows = first_rows(calls[calls["revision"] == revision], ["location_id", "place"])
        rules.run_checks(rules.table("called_location", called_rows))

    delivery_years = len(set(calendar.delivery_years(event_days)))
    if delivery_years > 1 and takes_dates:
        delivery_years = _most_delivery_years_of_a_row(
            calls[~calls["registration_id"].isin(portfolio.background_registrations)]
        )
    _check_portfolio(latest_rules, locations, portfolio, delivery_years)
    calls = schedule.with_comparable_days(calls, portfolio.comparable_days)
    return CheckedCalls(calls=calls, latest_rules=latest_rules, prd_dispatches=prd_dispatches)


def revisions_in(table: pd.DataFrame, latest_rules: Rules) -> list[int]:
    """List the revisions in a table of events or calls. An empty table is taken through the latest all the same."""
    return sorted(set(table["revision"])) or [latest_rules.revision]


def _default_revision(context: RuleContext) -> int:
    """The revision for work that has no date yet: the one that the user named, or else the newest."""
    revisions = context.book.revisions(AREA)
    if context.revision is not None and context.revision in revisions:
        return context.revision
    return max(revisions)


def location_facts(portfolio: Portfolio) -> pd.DataFrame:
    """Complete the registrations as the subject `location`, with what the other inputs hold for each."""
    locations = portfolio.registrations
    location_ids = locations["location_id"]

    stations = portfolio.temperature.keys
    station = locations["station"].fillna(stations[0]) if len(stations) == 1 else locations["station"]

    is_non_interval = locations["method"] == "non_interval"
    non_interval_locations = is_non_interval.groupby(locations["registration_id"]).transform("sum")
    return locations.assign(
        has_load_data=portfolio.meter.has(location_ids),
        has_output_data=portfolio.generation.has(location_ids),
        has_supplied_data=portfolio.comparison.has(location_ids),
        has_named_day=location_ids.isin(portfolio.comparable_days["location_id"]),
        zone_assumed=location_ids.isin(portfolio.meter.assumed_zone),
        central_by_run_option=location_ids.isin(portfolio.central_by_run_option),
        station=station,
        stations=listing(stations) or "none",
        has_weather=portfolio.temperature.has(station),
        # A row whose registration_id could not be read is in no group, and counts as alone.
        registration_locations=non_interval_locations.fillna(1).astype("int64"),
    )


def _check_hours_early(rules: Rules, events: pd.DataFrame, locations: pd.DataFrame, portfolio: Portfolio) -> None:
    """Raise what the events' hours would be refused for, such as a blank WPL, in a run that is refused already."""
    if not portfolio.winter_peaks.empty:
        return  # a blank WPL may yet be computed
    checked = rules.evaluate(rules.table("event", events), "backward_event", "endless_event")
    has_bad_times = is_true(checked["backward_event"] | checked["endless_event"])
    sound_events = events[~has_bad_times & events["reason"].notna() & (events["revision"] == rules.revision)]
    calls = choice.chosen_calls(rules, sound_events, locations.dropna(subset=["program", "location_id"]))
    # The comparable days may be among what is refused, so none is taken from them.
    calls = schedule.with_comparable_days(calls, portfolio.comparable_days.head(0))
    estimate.check_hours_without_comparison_loads(rules, calls, portfolio)


def _without_echoes(faults: Faults, portfolio: Portfolio) -> Faults:
    """Drop what the rules say of a cell that could not be read. They saw it as blank, which it is not."""
    unread_places = {fault.place for fault in portfolio.read_faults}
    return Faults(fault for fault in faults if fault in portfolio.read_faults or fault.place not in unread_places)


def _most_delivery_years_of_a_row(calls: pd.DataFrame) -> int:
    """The number of delivery years in which one row of the registrations is called, for the row that has most."""
    years = pd.Series(calendar.delivery_years(clock.days(calls["start"] // clock.SECONDS_PER_HOUR)), index=calls.index)
    years_by_row = years.groupby([calls["location_id"], calls["place"]]).nunique()
    return int(years_by_row.max()) if len(calls) else 0


def _check_portfolio(rules: Rules, locations: pd.DataFrame, portfolio: Portfolio, delivery_years: int) -> None:
    ids_with_data = portfolio.meter.keys.union(portfolio.generation.keys).union(portfolio.comparison.keys)
    unregistered_ids = ids_with_data.difference(pd.Index(locations["location_id"]))
    has_prices = len(portfolio.lmp) > 0
    facts = {
        "subject": "portfolio",
        "unregistered": listing(unregistered_ids) or None,
        "prices_unused": has_prices and prd.prd_locations(rules, locations).empty,
        "delivery_years": delivery_years,
    }
    rules.run_checks(rules.table_from_rows("portfolio", [facts]))
