"""Who was called, and for which hours."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.grid import calendar, clock
from loadrules.grid.clock import HOUR

RESPONSE = ["event_id", "location_id"]


def contradictions(portfolio: Portfolio) -> Faults:
    locations, events = portfolio.registrations, portfolio.events
    faults = Faults(consistency.repeats(locations, ["location_id"], "Give each location one row."))
    for column in ("zone", "program", "product", "offer_price", "pnode"):
        faults += consistency.disagreements(locations, "registration_id", column)
    faults += consistency.repeats(events, ["event_id", "zone", "registration_id"], "Give each event its own event_id.")
    faults += consistency.strangers(events, "registration_id", locations["registration_id"], "the registrations")
    zones = locations.drop_duplicates("registration_id").set_index("registration_id")["zone"]
    for row in records(events[events["registration_id"].map(zones).fillna(events["zone"]) != events["zone"]]):
        cause = f"{row['registration_id']} is in {zones[row['registration_id']]}, not {row['zone']}."
        faults.append(Fault(f"{row['place']}, column zone", cause, "Correct the zone or the registration."))
    for table, keys in ((portfolio.comparable_days, RESPONSE), (portfolio.remedies, [*RESPONSE, "interval_end"])):
        faults += consistency.repeats(table, keys)
        faults += consistency.strangers(table, "location_id", locations["location_id"], "the registrations")
        faults += consistency.strangers(table, "event_id", events["event_id"], "the events")
    faults += consistency.repeats(portfolio.lmp, ["zone", "pnode", "interval_end"])
    faults += consistency.repeats(
        portfolio.reductions, ["zone", "area", "kind", "interval_end"], "Name each one's area."
    )
    for table in (portfolio.remedies, portfolio.reductions):
        faults += consistency.off_the_hour(table)
    return faults


def timed(events: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """The events with their times in seconds, and the facts that their checks need."""
    start, end = clock.seconds(events["start"]), clock.seconds(events["end"])
    notified = clock.seconds(events["notified_at"].fillna(events["start"]))
    in_zone = locations.groupby("zone")["registration_id"].nunique()
    return events.assign(
        names_registration=events["registration_id"].notna(),
        start=start,
        end=end,
        event_minutes=Exact(end - start, 60),
        notice_minutes=Exact(start - notified, 60, events["notified_at"].isna().to_numpy()),
        registrations_called=in_zone.reindex(events["zone"], fill_value=0).to_numpy(),
    )


def responses(events: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """A row for each event and location called. A row that names a registration overrides its zone's."""
    events = events.drop(columns="place").assign(event_order=pd.factorize(events["event_id"])[0])
    order: dict[str, Any] = {
        "registration_order": pd.factorize(locations["registration_id"])[0],
        "location_order": range(len(locations)),
    }
    named = events["registration_id"].notna()
    called = [
        events[named].merge(locations.assign(**order), on=["zone", "registration_id"]),
        events[~named].drop(columns="registration_id").merge(locations.assign(**order), on="zone"),
    ]
    rows = pd.concat(called).drop_duplicates(RESPONSE).sort_values(["event_order", *order], ignore_index=True)
    return rows.drop(columns=["event_order", *order])


def by_hour(called: pd.DataFrame) -> pd.DataFrame:
    """A row for each clock hour that a response touches, with that hour's place in the calendar."""
    start, end = called["start"].to_numpy(), called["end"].to_numpy()
    count = -(-end // HOUR) - start // HOUR
    row = np.repeat(np.arange(len(called)), count)
    hour = start[row] // HOUR + np.arange(len(row)) - np.repeat(np.cumsum(count) - count, count)
    covered = np.minimum(end[row], (hour + 1) * HOUR) - np.maximum(start[row], hour * HOUR)
    days = clock.days(hour)
    return (
        called.iloc[row]
        .reset_index(drop=True)
        .assign(
            hour=hour,
            interval_end=clock.ends(hour),
            dispatched_minutes=Exact(covered, 60).reduced(),
            month=days.month,
            hour_ending=clock.hour_ending(hour),
            workday=calendar.is_workday(days),
            delivery_year=calendar.delivery_years(days),
        )
    )
