"""Who was called, and for which hours. From here on, an event's `start` and `end` are seconds from 1970 UTC."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import first_rows, list_by_group
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock
from loadrules.grid.clock import SECONDS_PER_HOUR
from loadrules.grid.zones import RTO

EVENT_LOCATION = ["event_id", "location_id"]
"""The columns that identify a call."""
EVENT_REGISTRATION = ["event_id", "registration_id"]
EVENT_REGISTRATION_HOUR = ["event_id", "registration_id", "hour"]

_CALL_ORDER = ["event_order", "registration_order", "location_order"]


def event_facts(events: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """Complete the events as the subject `event`, with `start` and `end` turned into seconds."""
    start = clock.epoch_seconds(events["start"])
    end = clock.epoch_seconds(events["end"])
    has_no_notice = events["notified_at"].isna().to_numpy()
    notified_at = clock.epoch_seconds(events["notified_at"].fillna(events["start"]))
    registrations_by_zone = locations.groupby("zone")["registration_id"].nunique()
    registrations_by_zone[RTO] = registrations_by_zone.sum()
    registrations_called = pd.Series(registrations_by_zone.reindex(events["zone"], fill_value=0).to_numpy())
    if events["place"].duplicated().any():
        # A row that lists several zones calls the registrations in all of them.
        row_in_file = [events["event_id"].to_numpy(), events["place"].to_numpy()]
        registrations_called = registrations_called.groupby(row_in_file, dropna=False).transform("sum")
    return events.assign(
        names_registration=events["registration_id"].notna(),
        start=start,
        end=end,
        event_minutes=Exact(end - start, 60),
        notice_minutes=Exact(start - notified_at, 60, missing=has_no_notice),
        registrations_called=registrations_called.to_numpy(),
    )


def list_calls(events: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """Make a row for each event and each location that it calls, with the columns of both.

    This is for locations that have one row each, and no dates. `choice.chosen_calls` takes any.
    """
    return in_input_order(possible_calls(events, locations))


def possible_calls(events: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """Pair each event with each row of the registrations that it applies to, whatever that row's dates.

    An event's row that names a registration overrides the row for that registration's zone, and a row for a zone
    overrides one for the RTO. `place` is the location's.
    """
    events = events.drop(columns="place").assign(event_order=pd.factorize(events["event_id"])[0])
    locations = locations.assign(
        registration_order=pd.factorize(locations["registration_id"])[0],
        location_order=np.arange(len(locations)),
    )
    is_for_rto = events["zone"] == RTO
    if is_for_rto.any():
        # These rows come last, since the first row for a location is the one that is kept.
        in_every_zone = events[is_for_rto].drop(columns="zone").merge(locations["zone"].drop_duplicates(), how="cross")
        events = pd.concat([events[~is_for_rto], in_every_zone[events.columns]], ignore_index=True)
    names_registration = events["registration_id"].notna()
    calls = events[~names_registration].drop(columns="registration_id").merge(locations, on="zone")
    if names_registration.any():
        called_by_name = events[names_registration].merge(locations, on=["zone", "registration_id"])
        calls = pd.concat([called_by_name, calls], ignore_index=True)
    else:  # the usual case, which needs only the same order of columns
        calls = calls[events.columns.union(calls.columns, sort=False)]
    return first_rows(calls, ["event_order", "location_order"])


def in_input_order(calls: pd.DataFrame) -> pd.DataFrame:
    """Sort rows of `possible_calls` so that events, registrations and locations keep the order of the input files."""
    return calls.sort_values(_CALL_ORDER, ignore_index=True).drop(columns=_CALL_ORDER)


def with_comparable_days(calls: pd.DataFrame, comparable_days: pd.DataFrame) -> pd.DataFrame:
    """Complete the calls as the subject `call`. A day named for the event overrides the one in the registrations."""
    if comparable_days.empty:  # the usual case, and much quicker than a merge
        return calls.assign(day_approved=pd.Series(None, index=calls.index, dtype="boolean"))
    named = calls[EVENT_LOCATION].merge(comparable_days, on=EVENT_LOCATION, how="left")
    return calls.assign(
        comparable_day=named["comparable_day"].fillna(calls["comparable_day"]),
        day_approved=named["approved"],
    )


def calls_with_same_timing(rules: Rules, calls: pd.DataFrame, *also_same: str) -> Iterator[pd.DataFrame]:
    """Split the calls into groups that share `start`, `end`, `lead_minutes` and the columns in `also_same`."""
    calls = rules.evaluate(rules.table("classified_call", calls), "lead_minutes").frame
    lead_minutes = Exact.of(calls["lead_minutes"]).floats()  # far quicker to group by than fractions
    for _, group in calls.groupby(["start", "end", lead_minutes, *also_same], sort=False):
        yield group.reset_index(drop=True)


def by_hour(calls: pd.DataFrame) -> pd.DataFrame:
    """Repeat each call for every clock hour that it touches.

    The new columns are `hour`, `interval_end`, `dispatched_minutes`, and the hour's `month`, `hour_ending`, `workday`
    and `delivery_year`.
    """
    starts = calls["start"].to_numpy()
    ends = calls["end"].to_numpy()
    first_hours = starts // SECONDS_PER_HOUR
    last_hours = (ends - 1) // SECONDS_PER_HOUR
    hour_counts = last_hours - first_hours + 1

    # The arrays below have one value for each new row. With hour counts of 2 and 3, `call_of_row` is 0, 0, 1, 1, 1
    # and `hours_into_call` is 0, 1, 0, 1, 2.
    call_of_row = np.repeat(np.arange(len(calls)), hour_counts)
    first_row_of_call = np.cumsum(hour_counts) - hour_counts
    hours_into_call = np.arange(len(call_of_row)) - first_row_of_call[call_of_row]
    hours = first_hours[call_of_row] + hours_into_call
    dispatched_from = np.maximum(starts[call_of_row], hours * SECONDS_PER_HOUR)
    dispatched_until = np.minimum(ends[call_of_row], (hours + 1) * SECONDS_PER_HOUR)
    days = clock.days(hours)

    repeated_calls = calls.iloc[call_of_row].reset_index(drop=True)
    return repeated_calls.assign(
        hour=hours,
        interval_end=clock.ends(hours),
        dispatched_minutes=Exact(dispatched_until - dispatched_from, 60).reduced(),
        month=days.month,
        hour_ending=clock.hour_ending(hours),
        workday=calendar.is_workday(days),
        delivery_year=calendar.delivery_years(days),
    )


def with_hour_lists(
    table: pd.DataFrame, keys: list[str], hours: pd.DataFrame, hours_to_list: dict[str, Mask]
) -> pd.DataFrame:
    """Add text columns to `table` that name some of each row's hours, such as "2026-07-15 HE15, 2026-07-15 HE16".

    `hours` has the columns `keys` and `hour`. `hours_to_list` gives each new column's name, and marks the rows of
    `hours` that go in it. A row with no marked hour is blank.
    """
    lists = dict.fromkeys(hours_to_list, pd.Series(None, index=table.index, dtype="str").array)
    for name, is_listed in hours_to_list.items():
        if is_listed.any():
            marked = hours.loc[is_listed, [*keys, "hour"]]
            listed = list_by_group(marked, keys, clock.labels(marked["hour"]), name)
            lists[name] = table[keys].merge(listed, on=keys, how="left")[name].array
    return table.assign(**lists)
