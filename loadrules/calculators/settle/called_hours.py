"""The clock hours in which each registration was dispatched or tested, and the intervals of each that are assessed.

`drop` has a row for each event and hour. Here an hour stands once however many events share it, so that splitting an
event changes nothing. Manual 18, sections 8.6 and 3A.6.2A.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.drop.measurement import MeasuredEvents
from loadrules.calculators.drop.schedule import with_hour_lists
from loadrules.calculators.settle import idle_pais, intervals
from loadrules.calculators.settle.book import Book
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock
from loadrules.grid.series import HourlySeries

_FROM_DROP = ["book_row", "event_id", "reason", "location_id", "hour", "plc_kw", "wpl_kw", "zwwaf"]


@dataclass(frozen=True)
class CalledHours:
    """Some hours of some registrations, with their locations' drops."""

    registrations: pd.DataFrame
    """The subject `dispatch_hour` with its results. The index is the row's number, `called_hour`.

    It also has the columns of `Book.registrations`, `registration`, `duty`, `hour`, `day_is_incomplete`, and
    `intervals`: the set of those that are assessed, if the hour is measured.
    """
    locations: pd.DataFrame
    """The columns of `location_drops`, `called_hour`, `season_committed_kw` and `credited_share`.

    Until substitutes are put in, it also has `lacks_part_of_day`.
    """
    events: pd.DataFrame
    """`event_id` and `called_hour`, for each event that has a part in an hour."""
    sources: Sequence[MeasuredEvents]
    """Where the drops were measured. A location's `source` is a place in this list."""

    def only(self, is_kept: "pd.Series[bool] | Mask") -> "CalledHours":
        """Keep the rows of `registrations` that are marked, and what belongs to them."""
        kept = self.registrations[np.asarray(is_kept)]
        return replace(
            self,
            registrations=kept,
            locations=self.locations[self.locations["called_hour"].isin(kept.index)],
            events=self.events[self.events["called_hour"].isin(kept.index)],
        )

    def assessed(self, duty: str) -> "CalledHours":
        """The hours of dispatches, or of tests, in which some interval is assessed."""
        hours = self.registrations
        return self.only((hours["duty"] == duty) & hours["hour_is_measured"] & (hours["intervals"] > 0))


def location_drops(measured: MeasuredEvents, source: int) -> pd.DataFrame:
    """What settlement needs of each location's hour in each event, with `source_row`: where the rest can be found."""
    hours = measured.location_hours
    return hours[_FROM_DROP].assign(
        source=source,
        source_row=np.arange(len(hours)),
        is_summer=(hours["season"] == "summer").to_numpy(dtype=bool),
        hour_drop_kw=hours["drop_kw"],
        minutes=intervals.minutes_between(hours["start"], hours["end"], hours["hour"]),
    )


def called_hours(
    rules: Rules, book: Book, sources: Sequence[MeasuredEvents], pais: pd.DataFrame, meter: HourlySeries
) -> CalledHours:
    """Gather the year's dispatches and tests by registration and hour. `pais` is from `pais_by_hour`."""
    drops = pd.concat([location_drops(measured, number) for number, measured in enumerate(sources)], ignore_index=True)
    drops = _with_duty(rules, book, drops)

    by_hour = drops.groupby(["duty", "registration", "hour"], observed=True)
    drops = drops.assign(called_hour=by_hour.ngroup())
    hours = by_hour.size().index.to_frame(index=False).join(book.registrations, on="registration")
    minutes = intervals.union_by_group(drops["minutes"], drops["called_hour"], len(hours))
    hours = _with_assessed_intervals(rules, hours, minutes, pais)

    locations = one_row_an_hour(drops)
    commitments = book.locations.loc[locations["book_row"], ["committed_kw", "winter_kw"]]
    locations = locations.assign(
        season_committed_kw=commitments["committed_kw"]
        .where(locations["is_summer"].array, commitments["winter_kw"])
        .array,
        credited_share=Exact.full(1, len(locations)),
    )
    lacks_part_of_day = _prd_days_with_gaps(hours, locations, meter)
    locations = locations.assign(lacks_part_of_day=lacks_part_of_day)
    hours = hours.assign(day_is_incomplete=hours.index.isin(locations["called_hour"][lacks_part_of_day]))
    _check_registrations(rules, hours)
    idle_pais.check_runs(rules, book, pais, hours)
    return CalledHours(hours, locations, drops[["event_id", "called_hour"]], sources)


def _with_duty(rules: Rules, book: Book, drops: pd.DataFrame) -> pd.DataFrame:
    """Keep the book's hours that are in a dispatch or a test of the year, and add `registration` and `duty`."""
    drops = drops[book.year.holds(drops["hour"]) & drops["book_row"].isin(book.locations.index)]
    drops = drops.join(book.locations[["registration", "product"]], on="book_row")

    # There are few kinds of call and very many hours, so the rule is asked once for each kind.
    by_kind = drops.groupby(["product", "reason"])
    kinds = by_kind.size().index.to_frame(index=False).rename(columns={"reason": "drop.reason"})
    duties = pd.Categorical(rules.evaluate(rules.table("duty_of_call", kinds), "duty", allow_blank=False)["duty"])
    drops = drops.drop(columns=["product", "reason"]).assign(duty=duties.take(by_kind.ngroup().to_numpy()))
    return drops[drops["duty"] != "none"]


def _with_assessed_intervals(
    rules: Rules, hours: pd.DataFrame, minutes: intervals.Sets, pais: pd.DataFrame
) -> pd.DataFrame:
    """Make the subject `dispatch_hour`, given the minutes of each hour for which its registration was called."""
    dispatched = intervals.covered_by(minutes)
    pai_sets = hours[["zone", "hour"]].merge(pais, how="left")["intervals"].fillna(0).to_numpy(dtype=np.int64)
    in_pais = _after_any_allowance(rules, hours, dispatched) & pai_sets
    assessed = np.where(hours["duty"] == "test", dispatched, in_pais)

    days = clock.days(hours["hour"])
    for_the_window: dict[str, Any] = {
        # Annual is settled as Capacity Performance, so it has that window. That of PRD is never read.
        "drop.product": hours["product"].where(hours["product"] != "prd", "capacity_performance"),
        "drop.month": days.month,
        "drop.hour_ending": clock.hour_ending(hours["hour"]),
        "drop.workday": calendar.is_workday(days),
        "drop.delivery_year": calendar.delivery_years(days),
    }
    hours = hours.assign(
        **for_the_window,
        minutes_called=intervals.sizes(minutes),
        dispatched_intervals=intervals.sizes(dispatched),
        assessed_intervals=intervals.sizes(assessed),
        intervals=assessed,
    )
    hours = rules.evaluate(rules.table("dispatch_hour", hours), "hour_is_measured", "profiled_intervals").frame
    return hours.assign(hour_is_measured=is_true(hours["hour_is_measured"]))


def _after_any_allowance(rules: Rules, hours: pd.DataFrame, dispatched: intervals.Sets) -> intervals.Sets:
    """The intervals dispatched, less the time to respond that PRD has if it is excepted from automation."""
    has_allowance = is_true(hours["automation_exception"]) & (hours["product"] == "prd").to_numpy()
    if not has_allowance.any():
        return dispatched
    # The rows are in order of duty, registration and hour, so a run's hour before is the row before.
    before = hours[["duty", "registration", "hour"]].shift()
    is_same_call = (before["duty"] == hours["duty"]) & (before["registration"] == hours["registration"])
    continues = is_same_call & (before["hour"] == hours["hour"] - 1)
    dispatched_before = np.where(continues, np.roll(dispatched, 1), 0)
    allowed_intervals = rules.as_int("prd_allowance_minutes") // intervals.MINUTES_EACH
    return np.where(
        has_allowance, intervals.after_the_first(allowed_intervals, dispatched, dispatched_before), dispatched
    )


def one_row_an_hour(drops: pd.DataFrame) -> pd.DataFrame:
    """Where events share an hour, keep a location's largest drop, as the addback does."""
    location_hour = ["called_hour", "book_row"]
    if not drops.duplicated(location_hour).any():  # the usual case, for speed
        return drops
    largest_first = drops.sort_values("hour_drop_kw", key=lambda kw: -kw, kind="stable")
    return largest_first.drop_duplicates(location_hour).sort_index()


def _prd_days_with_gaps(hours: pd.DataFrame, locations: pd.DataFrame, meter: HourlySeries) -> Mask:
    """Mark the rows of `locations` in which PRD is assessed in a PAI, and the meter lacks an hour of that day."""
    is_prd_in_pai = (hours["product"] == "prd") & (hours["duty"] == "dispatch") & (hours["intervals"] > 0)
    has_gap = np.zeros(len(locations), dtype=bool)
    prd_locations = locations.reset_index(drop=True)[is_prd_in_pai.to_numpy()[locations["called_hour"]]]
    for day, rows in prd_locations.groupby(clock.days(prd_locations["hour"])):
        loads = meter.across(rows["location_id"], clock.hours_of_days(day))
        has_gap[rows.index] = loads.missing.reshape(len(rows), -1).any(axis=1)
    return has_gap


def _check_registrations(rules: Rules, hours: pd.DataFrame) -> None:
    is_in_pai = ((hours["duty"] == "dispatch") & (hours["intervals"] > 0)).to_numpy()
    hours_to_list = {
        "unmeasured_hours": is_in_pai & ~hours["hour_is_measured"].to_numpy(),
        "incomplete_hours": hours["day_is_incomplete"].to_numpy(),
    }
    registrations = hours.loc[is_in_pai, ["registration_id"]].drop_duplicates()
    registrations = with_hour_lists(registrations, ["registration_id"], hours, hours_to_list)
    rules.run_checks(rules.table("assessed_registration", registrations))
