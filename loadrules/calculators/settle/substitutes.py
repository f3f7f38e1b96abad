"""Puts substitutes' drops in place of those of registrations that could not respond. Manual 18, section 8.6.

A *substitution* is some registrations that did not perform on one day, with all those that stand in for any of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import pandas as pd

from loadrules.calculators.drop.extract import one_registration
from loadrules.calculators.drop.intake import location_facts
from loadrules.calculators.drop.measurement import MeasuredEvents, Measurement, measure
from loadrules.calculators.drop.nominated import with_nominated_values
from loadrules.calculators.drop.winter_peak import winter_peak_days
from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.called_hours import CalledHours, location_drops, one_row_an_hour
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.zone_lists import one_row_a_zone
from loadrules.grid.zones import RTO

_AS_SUBSTITUTE = " (as substitute)"
"""Added to an event's id where a substitute is measured in it. It may also have been called in that event itself."""


@dataclass(frozen=True)
class _Pairing:
    """One substitution."""

    day: pd.Timestamp
    covered_ids: list[str]
    substitute_ids: list[str]
    last_named_at: Any
    """The latest time that any row gives for the naming of a substitute. Blank if none does."""
    lacks_a_time: bool
    """Whether some row does not give that time."""


def with_substitutes(
    rules: Rules, book: Book, measurement: Measurement, assessed: CalledHours, substitutes: pd.DataFrame
) -> CalledHours:
    """Apply each substitution that counts to the hours in which registrations are assessed in PAIs.

    The locations that did not perform keep their commitments, and are credited with nothing. The substitutes'
    locations are added to their registrations, with no commitment.
    """
    substituted = assessed
    # A row can lack one of these only if its registration was set aside for that.
    for pairing in _pairings(substitutes.dropna(subset=["date", "substitute_id"])):
        nominated_kw = _nominated_kw(book, measurement, pairing)
        facts = _facts(book, measurement, assessed, pairing, nominated_kw)
        table = rules.table_from_rows("substitution", [facts])
        rules.run_checks(table)
        if is_true(rules.evaluate(table, "substitution_is_allowed")["substitution_is_allowed"])[0]:
            substituted = _substituted(rules.context, measurement, substituted, pairing, nominated_kw)
    return substituted


def _pairings(substitutes: pd.DataFrame) -> Iterator[_Pairing]:
    """Join each day's rows that share a registration, directly or through other rows."""
    for _, rows in substitutes.reset_index(drop=True).groupby("date"):
        while len(rows):
            joined = _joined_to_the_first(rows)
            yield _Pairing(
                day=joined["date"].iloc[0],
                covered_ids=list(joined["registration_id"].unique()),
                substitute_ids=list(joined["substitute_id"].unique()),
                last_named_at=joined["named_at"].max(),
                lacks_a_time=bool(joined["named_at"].isna().any()),
            )
            rows = rows.drop(joined.index)


def _joined_to_the_first(rows: pd.DataFrame) -> pd.DataFrame:
    """Start from the first row, and take in those that share a registration until no more do."""
    joined = rows.head(1)
    while True:
        ids = [*joined["registration_id"], *joined["substitute_id"]]
        sharing = rows[rows["registration_id"].isin(ids) | rows["substitute_id"].isin(ids)]
        if len(sharing) == len(joined):
            return joined
        joined = sharing


def _registered_rows(book: Book, pairing: _Pairing) -> pd.DataFrame:
    """The rows of the book that the substitution's registrations have on its day."""
    day = (pairing.day - book.year.days[0]).days
    rows = book.locations[book.locations["registration_id"].isin([*pairing.covered_ids, *pairing.substitute_ids])]
    return rows[(rows["first_day"] <= day) & (day < rows["stop_day"])]


def _nominated_kw(book: Book, measurement: Measurement, pairing: _Pairing) -> "pd.Series[Any]":
    """Each registration's nominated value on the day, by id. It is blank if it is not registered then.

    In winter a location needs its WPL and ZWWAF. Without them a substitute's value is blank, and a covered
    registration's is its commitment.
    """
    rows = _registered_rows(book, pairing)
    values = rows["nominated_kw"]
    if len(rows) and pairing.day not in book.year.days[book.year.is_summer]:
        values = _winter_nominated_kw(measurement, rows.index, book.year.first_year)
        stand_in_kw = rows["winter_kw"].where(rows["registration_id"].isin(pairing.covered_ids))
        values = values.where(values.notna(), stand_in_kw)
    ids = dict.fromkeys([*pairing.covered_ids, *pairing.substitute_ids])
    return values.groupby(rows["registration_id"]).sum(skipna=False).reindex(list(ids))


def _winter_nominated_kw(measurement: Measurement, book_rows: "pd.Index[int]", year: int) -> "pd.Series[Any]":
    """The winter value of some rows of the book. A blank WPL is computed from the winter peak days, as in `drop`."""
    rules = measurement.checked.latest_rules
    portfolio = measurement.portfolio
    locations = location_facts(portfolio).set_index("book_row").loc[book_rows]
    lacking = locations.loc[locations["wpl_kw"].isna(), ["location_id"]].assign(delivery_year=year)
    if len(lacking) and len(portfolio.winter_peaks):
        days = winter_peak_days(rules, lacking, portfolio.winter_peaks, portfolio.meter)
        computed_kw = lacking.join(days.groupby("location_id")["wpl_kw"].first(), on="location_id")["wpl_kw"]
        locations = locations.assign(wpl_kw=locations["wpl_kw"].fillna(computed_kw))
    # Summer-Period nominates nothing in winter, but as a substitute it is valued by the winter data that it gave.
    return with_nominated_values(rules, locations.assign(product="capacity_performance"))["winter_nominated_kw"]


def _hours_on_the_day(called: CalledHours, registration_ids: list[str], day: pd.Timestamp) -> pd.DataFrame:
    hours = called.registrations[called.registrations["registration_id"].isin(registration_ids)]
    return hours[clock.days(hours["hour"]) == day]


def _event_ids(called: CalledHours, hours: pd.DataFrame) -> "pd.Series[str]":
    return called.events.loc[called.events["called_hour"].isin(hours.index), "event_id"].drop_duplicates()


def _facts(
    book: Book, measurement: Measurement, assessed: CalledHours, pairing: _Pairing, nominated_kw: "pd.Series[Any]"
) -> dict[str, Any]:
    """The subject `substitution`."""
    registrations = book.registrations.set_index("registration_id")
    covered = registrations[registrations.index.isin(pairing.covered_ids)]
    substitutes = registrations[registrations.index.isin(pairing.substitute_ids)]
    both = pd.concat([covered, substitutes])

    covered_hours = _hours_on_the_day(assessed, pairing.covered_ids, pairing.day)
    substitute_hours = _hours_on_the_day(assessed, pairing.substitute_ids, pairing.day)
    events = measurement.portfolio.events
    called_zones = set(one_row_a_zone(events[events["event_id"].isin(_event_ids(assessed, covered_hours))])["zone"])

    registered_ids = set(_registered_rows(book, pairing)["registration_id"])
    unvalued_ids = nominated_kw.index[nominated_kw.isna()]

    days_to_name = None
    if pd.notna(pairing.last_named_at):
        [named_on] = clock.dates([pairing.last_named_at.tz_convert(clock.EASTERN)])
        days_to_name = (named_on - pairing.day).days
    who = f"{listing(pairing.substitute_ids)} for {listing(pairing.covered_ids)}"
    return {
        "substitution": f"{who} on {show(pairing.day.date())}",
        "involves_set_aside": bool(measurement.set_aside["registration_id"].isin(nominated_kw.index).any()),
        "involves_prd": bool((both["product"] == "prd").any()),
        "shares_product": bool(substitutes["product"].isin(covered["product"]).any()),
        "same_area": RTO in called_zones or set(substitutes["zone"]) <= called_zones,
        "same_lead_time": both["lead_time_minutes"].nunique() <= 1,
        "was_assessed": set(covered_hours["registration_id"]) == set(pairing.covered_ids),
        "substitute_assessed": bool(substitute_hours["hour"].isin(covered_hours["hour"]).any()),
        "substitutes_registered": set(pairing.substitute_ids) <= registered_ids,
        "lacking_winter_data": listing(name for name in unvalued_ids if name in registered_ids) or None,
        "covered_value_kw": nominated_kw[pairing.covered_ids].sum(),
        "substitute_value_kw": nominated_kw[pairing.substitute_ids].sum(),
        "days_to_name": days_to_name,
        "lacks_a_time": pairing.lacks_a_time,
    }


def _substituted(
    context: RuleContext,
    measurement: Measurement,
    called: CalledHours,
    pairing: _Pairing,
    nominated_kw: "pd.Series[Any]",
) -> CalledHours:
    covered_hours = _hours_on_the_day(called, pairing.covered_ids, pairing.day)
    shares = _shares(covered_hours, nominated_kw)

    locations = called.locations
    is_covered = locations["called_hour"].isin(covered_hours.index)
    parts = [locations.assign(credited_share=locations["credited_share"].where(~is_covered, 0))]

    calls = measurement.checked.calls
    is_their_call = calls["registration_id"].isin(pairing.covered_ids)
    dispatches = calls[is_their_call & calls["event_id"].isin(_event_ids(called, covered_hours))]
    sources = list(called.sources)
    for substitute_id in pairing.substitute_ids:
        for measured in _measured_as_substitute(context, measurement, substitute_id, dispatches):
            drops = location_drops(measured, source=len(sources))
            sources.append(measured)
            drops = drops[drops["event_id"].str.endswith(_AS_SUBSTITUTE)]
            drops = one_row_an_hour(drops.merge(shares, on="hour"))
            parts.append(drops.assign(season_committed_kw=Exact.full(0, len(drops))))
    return replace(called, locations=pd.concat(parts, join="inner", ignore_index=True), sources=sources)


def _shares(covered_hours: pd.DataFrame, nominated_kw: "pd.Series[Any]") -> pd.DataFrame:
    """`called_hour`, `hour` and `credited_share`: how the substitutes' drop in each hour is shared."""
    values = pd.Series(nominated_kw[covered_hours["registration_id"]].array, index=covered_hours.index)
    if not is_true(values > 0).all():
        values = pd.Series(Exact.full(Fraction(1), len(values)), index=values.index)
    shares = values / values.groupby(covered_hours["hour"]).transform("sum")
    return covered_hours[["hour"]].assign(credited_share=shares).reset_index(names="called_hour")


def _measured_as_substitute(
    context: RuleContext, measurement: Measurement, substitute_id: str, dispatches: pd.DataFrame
) -> list[MeasuredEvents]:
    """Measure a registration as if it had been called at the same times as some calls of other registrations."""
    extract = one_registration(context.book, measurement.portfolio, substitute_id)
    own_rows = extract.registrations[extract.registrations["registration_id"] == substitute_id]
    added_events = []
    # One event may call the covered registrations at different times, and the substitute is measured in them all.
    over_the_calls = {"start": "min", "end": "max", "notified_at": "min", "reason": "first"}
    for call in records(dispatches.groupby("event_id", as_index=False).agg(over_the_calls)):
        added_events.append(
            {
                "event_id": call["event_id"] + _AS_SUBSTITUTE,
                "zone": own_rows["zone"].iloc[0],
                "registration_id": substitute_id,
                "reason": call["reason"],
                "start": pd.Timestamp(call["start"], unit="s", tz="UTC"),
                "end": pd.Timestamp(call["end"], unit="s", tz="UTC"),
                "notified_at": call["notified_at"],
                "place": own_rows["place"].iloc[0],
            }
        )
    added = pd.DataFrame(added_events, columns=extract.events.columns, dtype=object).astype(extract.events.dtypes)
    extract = replace(extract, events=pd.concat([extract.events, added], ignore_index=True))

    # In a context of its own, since all but the findings about the added events have been made already.
    own_context = RuleContext(context.book, context.revision, context.matcher)
    measured = measure(own_context, extract, Execution())
    context.findings.add(*(finding for finding in own_context.findings if _AS_SUBSTITUTE in finding.subject))
    context.applied |= own_context.applied
    return measured.by_revision
