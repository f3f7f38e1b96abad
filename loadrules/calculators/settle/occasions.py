"""Each registration's result in each test, and in each event that could stand for its test. Manual 18, section 8.7.

An *occasion* is one unbroken run of hours for one registration, however many events it is given as. The hours of one
event are one occasion even where some between them are not measured, as in a dispatch that lasts through a night.

A site that was in its registration's first test, and has no part in another occasion, keeps its first result there.
`rosters.py` says which sites may count at all, and what a roster day is.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.settle import intervals
from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.called_hours import CalledHours
from loadrules.calculators.settle.inputs import FiveMinuteReadings
from loadrules.calculators.settle.spans import Spans, measure_spans
from loadrules.core.exact import Exact
from loadrules.engine.rules import Rules
from loadrules.grid import clock

_AS_REGISTERED = ["product", "method", "committed_kw", "nominated_kw", "firm_level_kw", "guaranteed_drop_kw"]
_NAMES_IN_RULES = {
    "method": "drop.method",
    "nominated_kw": "registered_nominated_kw",
    "firm_level_kw": "drop.firm_level_kw",
    "guaranteed_drop_kw": "drop.guaranteed_drop_kw",
}


class Occasions(NamedTuple):
    results: pd.DataFrame
    """The subject `occasion`, in order of registration and time. `_with_positions` adds its results.

    The index is `occasion`. It also has `registration`, `zone`, `product`, `lead_time_minutes`, `first_hour`,
    `last_hour` and `minutes`.
    """
    events: pd.DataFrame
    """`occasion` and `event_id`, for each event that has a part in one."""
    locations: pd.DataFrame
    """The subject `tested_location` with its results, and `occasion` and `book_row`.

    `first_hour` and `last_hour` say when the location was measured, and `assessed_in` is `test` or `election`.
    """
    spans: Spans


def tests(
    rules: Rules, book: Book, called: CalledHours, roster_days: "pd.Series[Any]", readings: FiveMinuteReadings
) -> Occasions:
    """The tests among `called`, which are measured as PAIs are."""
    measured = _measured(rules, book, called.assessed("test"), readings, "test")
    return _with_positions(rules, book, measured, roster_days, held_tests=measured)


def electable_events(
    rules: Rules, book: Book, called: CalledHours, roster_days: "pd.Series[Any]", held_tests: Occasions
) -> Occasions:
    """The dispatches among `called`. Each hour that is measured counts whole, with its drop as it stands."""
    hours = called.registrations
    dispatches = called.only((hours["duty"] == "dispatch") & hours["hour_is_measured"])
    whole_hours = dispatches.registrations.assign(intervals=intervals.WHOLE_HOUR, profiled_intervals=intervals.IN_HOUR)
    measured = _measured(rules, book, replace(dispatches, registrations=whole_hours), FiveMinuteReadings(), "election")
    return _with_positions(rules, book, measured, roster_days, held_tests)


def _measured(rules: Rules, book: Book, called: CalledHours, readings: FiveMinuteReadings, kind: str) -> Occasions:
    """The occasions with what was delivered in each, but not yet what was owed."""
    hours = called.registrations
    occasion_of_hour = _occasion_of_each_hour(called)
    by_occasion = hours.groupby(occasion_of_hour)
    results = by_occasion[
        ["registration", "registration_id", "resource", "zone", "product", "lead_time_minutes"]
    ].first()
    results = results.assign(
        first_hour=by_occasion["hour"].min(),
        last_hour=by_occasion["hour"].max(),
        minutes=by_occasion["minutes_called"].sum(),
    )

    spans = measure_spans(rules, called, readings)
    return Occasions(
        results=results.assign(
            date=clock.days(results["first_hour"]),
            mean_reduction_kw=_mean_performance_kw(spans.registrations, occasion_of_hour),
        ),
        events=called.events.join(occasion_of_hour, on="called_hour")[["occasion", "event_id"]].drop_duplicates(),
        locations=_tested_locations(rules, book, spans, occasion_of_hour).assign(assessed_in=kind),
        spans=spans,
    )


def _with_positions(
    rules: Rules, book: Book, measured: Occasions, roster_days: "pd.Series[Any]", held_tests: Occasions
) -> Occasions:
    """Work out what each occasion owed, and how far it fell short."""
    results = measured.results
    locations = measured.locations
    # A site whose row changes at midnight, within an occasion, has two rows. Only the first gives its figures.
    began_with = locations[locations["first_hour"] == results["first_hour"][locations["occasion"]].to_numpy()]
    carried = _carried_from_first_tests(book, measured, held_tests)
    sums = pd.concat([began_with, carried]).groupby("occasion")[["location_nominated_kw", "season_committed_kw"]].sum()
    carried_kw = carried.groupby("occasion")["location_mean_kw"].sum().reindex(results.index).fillna(0)

    allotted_on = results.join(roster_days, on="registration")["roster_day"].fillna(results["date"])
    average_by_resource_kw = book.locations.groupby("resource")["summer_average_kw"].sum()
    facts = results.assign(
        nominated_kw=sums["location_nominated_kw"],
        day_commitment_kw=sums["season_committed_kw"],
        registration_day_kw=book.summer_commitments_kw("registration", results["registration"], allotted_on),
        resource_day_kw=book.summer_commitments_kw("resource", results["resource"], allotted_on),
        resource_average_kw=average_by_resource_kw[results["resource"]].array,
        mean_reduction_kw=results["mean_reduction_kw"] + carried_kw,
    )
    figures = ["allotted_average_kw", "test_duty_kw", "position_kw", "failed_test"]
    return measured._replace(
        results=rules.evaluate(rules.table("occasion", facts), *figures, allow_blank=False).frame,
        locations=pd.concat([locations, carried], ignore_index=True),
    )


def _carried_from_first_tests(book: Book, measured: Occasions, held_tests: Occasions) -> pd.DataFrame:
    """For each occasion, the rows of `locations` from its registration's first test whose sites it lacks."""
    registration_of_first_test = held_tests.results["registration"].drop_duplicates()  # by occasion
    first_sites = held_tests.locations.join(registration_of_first_test, on="occasion", how="inner").drop(
        columns="occasion"
    )
    expected = measured.results["registration"].rename_axis("occasion").reset_index()
    expected = expected.merge(first_sites, on="registration")

    def occasions_and_sites(rows: pd.DataFrame) -> pd.MultiIndex:
        return pd.MultiIndex.from_arrays([rows["occasion"], book.locations["location_id"][rows["book_row"]]])

    is_present = occasions_and_sites(expected).isin(occasions_and_sites(measured.locations))
    return expected[~is_present].drop(columns="registration")


def _occasion_of_each_hour(called: CalledHours) -> "pd.Series[int]":
    """Number the occasions. The hours are in order of registration and time."""
    hours = called.registrations
    follows_on = (hours["registration"].diff() == 0) & (hours["hour"].diff() == 1)

    events = called.events.join(hours[["registration", "hour"]], on="called_hour")
    began_earlier = events["hour"] > events.groupby(["registration", "event_id"])["hour"].transform("min")
    resumes_an_event = hours.index.isin(events["called_hour"][began_earlier])

    is_first_hour = ~(follows_on | resumes_an_event)
    return is_first_hour.cumsum().rename("occasion") - 1


def _tested_locations(rules: Rules, book: Book, spans: Spans, occasion_of_hour: "pd.Series[int]") -> pd.DataFrame:
    """One row for each location on each occasion, with its mean over the intervals in which it was registered."""
    rows = spans.locations.join(occasion_of_hour, on="called_hour")
    rows = rows.assign(summed_kw=rows["location_kw"] * Exact.of(rows["interval_count"]))
    by_location = rows.groupby(["occasion", "book_row"])
    means = by_location[["season_committed_kw"]].first()
    means = means.assign(
        first_hour=by_location["hour"].min(),
        last_hour=by_location["hour"].max(),
        location_mean_kw=by_location["summed_kw"].sum() / Exact.of(by_location["interval_count"].sum()),
    )
    registered = book.locations[_AS_REGISTERED].rename(columns=_NAMES_IN_RULES)
    facts = means.reset_index().join(registered, on="book_row")
    results = ["tested_commitment_kw", "location_nominated_kw", "location_test_short_kw"]
    return rules.evaluate(rules.table("tested_location", facts), *results).frame


def _mean_performance_kw(spans: pd.DataFrame, occasion_of_hour: "pd.Series[int]") -> "pd.Series[Any]":
    """The mean over the intervals of each occasion."""
    occasions = occasion_of_hour[spans["called_hour"]].to_numpy(dtype=np.int64)
    counts = pd.Series(Exact.of(spans["interval_count"]), index=spans.index)
    return (spans["performance_kw"] * counts).groupby(occasions).sum() / counts.groupby(occasions).sum()
