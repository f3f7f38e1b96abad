"""The population's meter values, from the sample's.

This follows three sections of Manual 19, Attachment C: Data Validation and Estimation, Switch Operability, and
Converting sample data to meter data. A *grid* is as in `validation`: intervals by homes.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA
from loadrules.calculators.sample.random_order import shuffled
from loadrules.calculators.sample.survey import Survey, refuse_contradictions
from loadrules.calculators.sample.validation import ValidatedReadings, exact_kw, validate_readings
from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import count, listing
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock


class _MetersInEvent(NamedTuple):
    """How the sample's meters are used for one event. Each mask has an item for each sampled home."""

    event_id: str
    days: pd.DatetimeIndex
    """The local days that the event touches."""
    is_barred: Mask
    """Whether the meter has too much bad data for its readings to be used."""
    is_at_plc: Mask
    """Whether it is barred, and reported at its peak load contribution (PLC) rather than left out."""


def estimate_population_load(context: RuleContext, survey: Survey) -> Calculation:
    """Validate the sample's readings, deal with its faulty meters, and scale its mean up to the population.

    The result's tables are:

    - `event_samples`: for each event, the meters that could be used and the scale.
    - `meter`: the population's kW in each interval, in a layout that `loadrules drop` reads.
    - `faulty_meters`: each meter that was barred from an event.
    - `edits`: each reading that was rejected or estimated.
    """
    listed_events = survey.events.sort_values("start", kind="stable", ignore_index=True)
    rules = current_rules(context, AREA, listed_events["start"].max().date())
    refuse_contradictions(rules, survey)

    days_by_event = _days_of_each_event(listed_events)
    event_days = pd.DatetimeIndex(np.concatenate(days_by_event))
    readings = validate_readings(rules, survey.meter, survey.sample, event_days)
    homes = readings.kw.columns

    barred_by_event = [_find_barred_meters(rules, survey, readings, event) for event in records(listed_events)]
    events = _evaluate_events(rules, survey, listed_events, barred_by_event)
    is_insufficient = rules.count_adverse(events) > 0

    meters_by_event = []
    for event, days, is_barred in zip(records(events.frame), days_by_event, barred_by_event, strict=True):
        is_at_plc = _pick_meters_for_plc(homes, is_barred, event, survey.seed)
        meters_by_event.append(_MetersInEvent(event["event_id"], days, is_barred, is_at_plc))

    reported_kw = _replace_barred_meters(readings.kw, survey.sample, meters_by_event)
    intervals = _scale_to_population(rules, survey, reported_kw, events, days_by_event).frame
    edits = _withdraw_unused_estimates(readings.edits, homes, meters_by_event)
    rules.run_checks(_describe_data(rules, survey, readings.kw, edits, events, event_days))

    caveat = ", but the sample is below its minimum size" if is_insufficient else ""
    extent = count(len(intervals), "interval")
    is_on_first_event_day = clock.dates(intervals["interval_start"]) == event_days[0]
    event_columns = ["event_id", "usable", "faulty", "at_plc", "minimum_size", "operability", "scale"]
    return Calculation(
        outcome="insufficient" if is_insufficient else "estimated",
        headline=f"{count(len(homes), 'sampled home')} give the load of {survey.location} in {extent}{caveat}.",
        revision=rules.revision,
        adverse=is_insufficient,
        tables={
            "event_samples": events.frame[event_columns],
            "meter": intervals[["location_id", "interval_start", "interval_end", "kw"]],
            "faulty_meters": _list_barred_meters(homes, meters_by_event),
            "edits": edits,
        },
        fields={"seed": survey.seed},
        workings=[
            Working.of(rules, events.frame, ["event_id"], ["at_plc", "scale"]),
            Working.of(rules, intervals, ["interval_end"], ["kw"]),
        ],
        exhibits={"first_day": intervals[is_on_first_event_day], "first_event": records(events.frame)[0]},
    )


def _days_of_each_event(events: pd.DataFrame) -> list[pd.DatetimeIndex]:
    """For each event, the local days that it touches. One that ends at midnight does not touch the next day."""
    first_hours = clock.epoch_seconds(events["start"]) // clock.SECONDS_PER_HOUR
    last_hours = clock.hours_ending_at(events["end"])
    return [
        clock.days(np.arange(first_hour, last_hour + 1)).unique()
        for first_hour, last_hour in zip(first_hours, last_hours, strict=True)
    ]


def _find_barred_meters(rules: Rules, survey: Survey, readings: ValidatedReadings, event: dict[str, Any]) -> Mask:
    """For each sampled home, whether its meter has too much bad data during the event to be used."""
    starts = pd.DatetimeIndex(readings.kw.index)
    ends = starts + pd.Timedelta(seconds=survey.meter.seconds)
    is_in_event = (starts < event["end"]) & (ends > event["start"])

    bad_intervals = readings.is_bad[is_in_event].sum().to_numpy()
    facts = {
        "market": survey.market,
        "bad_minutes": bad_intervals * survey.meter.seconds // 60,
        "unestimated": readings.kw[is_in_event].isna().any().to_numpy(),
    }
    meters = rules.evaluate(rules.table("meter_in_event", pd.DataFrame(facts)), "is_barred")
    return is_true(meters["is_barred"])


def _evaluate_events(rules: Rules, survey: Survey, events: pd.DataFrame, barred_by_event: list[Mask]) -> FactTable:
    """The events, each with how many barred meters are reported `at_plc`, its `operability` and its `scale`."""
    barred_counts = np.array([is_barred.sum() for is_barred in barred_by_event])
    facts = events.assign(
        population=survey.population,
        minimum_size=survey.minimum_size,
        communication=survey.communication,
        faulty=barred_counts,
        usable=len(survey.sample) - barred_counts,
    )
    return rules.evaluate(rules.table("event", facts), "at_plc", "operability", "scale")


def _pick_meters_for_plc(homes: pd.Index, is_barred: Mask, event: dict[str, Any], seed: int) -> Mask:
    """Pick at random as many barred meters as the event must report at their PLC. Each event has its own order."""
    barred_in_random_order = shuffled(homes[is_barred], f"{seed}:{event['event_id']}")
    return homes.isin(barred_in_random_order[: int(event["at_plc"])])


def _replace_barred_meters(
    validated_kw: pd.DataFrame, sample: pd.DataFrame, meters_by_event: list[_MetersInEvent]
) -> pd.DataFrame:
    """The grid to report. Throughout an event's days, a barred meter is at its PLC or else is left out as NaN."""
    kw = validated_kw.to_numpy(copy=True)
    days = clock.dates(validated_kw.index)
    plc_kw = Exact.of(sample["plc_kw"]).floats()
    for meters in meters_by_event:
        replacement_kw = np.where(meters.is_at_plc, plc_kw, np.nan)
        kw[np.ix_(days.isin(meters.days), meters.is_barred)] = replacement_kw[meters.is_barred]
    return pd.DataFrame(kw, validated_kw.index, validated_kw.columns, copy=False)


def _scale_to_population(
    rules: Rules, survey: Survey, reported_kw: pd.DataFrame, events: FactTable, days_by_event: list[pd.DatetimeIndex]
) -> FactTable:
    """A row for each interval in which some meter is reported, with the population's `kw`."""
    interval_count, home_count = reported_kw.shape
    interval_of_reading = np.repeat(np.arange(interval_count), home_count)
    starts = pd.DatetimeIndex(reported_kw.index)

    scaling_events = events.frame.iloc[_event_that_scales_each_interval(starts, events, days_by_event)]
    intervals = scaling_events[["communication", "population", "instructed", "cycled"]].reset_index(drop=True)
    intervals = intervals.assign(
        location_id=survey.location,
        interval_start=starts,
        interval_end=starts + pd.Timedelta(seconds=survey.meter.seconds),
        reported_kw=exact_kw(reported_kw).by_group("sum", interval_of_reading, interval_count),
        reported=reported_kw.count(axis="columns").to_numpy(),
    )
    return rules.evaluate(rules.table("population_interval", intervals[intervals["reported"] > 0]), "kw")


def _event_that_scales_each_interval(
    starts: pd.DatetimeIndex, events: FactTable, days_by_event: list[pd.DatetimeIndex]
) -> NDArray[np.intp]:
    """For each interval, the row of the event whose counts of switches apply to it. The events are in order.

    That is the event under way, or else the next one. After the last event of a day, that event holds until midnight.
    """
    days = clock.dates(starts)
    event_rows = np.full(len(starts), len(events) - 1)
    # Each day goes to the first event that has not ended on an earlier day. Going backwards lets that one win.
    for row in reversed(range(len(events))):
        last_day = days_by_event[row][-1]
        event_rows[days <= last_day] = row

    # On a day with several events, each takes over at the end of the hour in which the one before it ended.
    for row in range(1, len(events)):
        handover = events["end"].iloc[row - 1].ceil("h")
        event_rows[days.isin(days_by_event[row]) & (starts >= handover)] = row
    return event_rows


def _withdraw_unused_estimates(
    edits: pd.DataFrame, homes: pd.Index, meters_by_event: list[_MetersInEvent]
) -> pd.DataFrame:
    """The edits, with no estimate for a meter on a day when it was barred, since none was reported."""
    days = clock.dates(edits["interval_start"])
    is_unused = np.zeros(len(edits), dtype=bool)
    for meters in meters_by_event:
        is_unused |= edits["location_id"].isin(homes[meters.is_barred]).to_numpy() & days.isin(meters.days)
    return edits.assign(
        method=edits["method"].mask(is_unused, "meter_barred"),
        estimate_kw=edits["estimate_kw"].mask(is_unused),
    )


def _list_barred_meters(homes: pd.Index, meters_by_event: list[_MetersInEvent]) -> pd.DataFrame:
    """A row for each event and barred meter: `event_id`, `location_id` and `reported_at_plc`."""
    tables = []
    for meters in meters_by_event:
        columns = {
            "event_id": meters.event_id,
            "location_id": homes[meters.is_barred],
            "reported_at_plc": meters.is_at_plc[meters.is_barred],
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def _describe_data(
    rules: Rules,
    survey: Survey,
    validated_kw: pd.DataFrame,
    edits: pd.DataFrame,
    events: FactTable,
    event_days: pd.DatetimeIndex,
) -> FactTable:
    """The one row of facts about the sample's data as a whole."""
    homes = validated_kw.columns
    outside_sample = set(survey.meter.frame["location"].unique()) - set(homes)
    is_zero_all_day = (validated_kw == 0).groupby(clock.dates(validated_kw.index)).all()
    is_zero_on_an_event_day = is_zero_all_day.loc[event_days].any()
    facts = {
        "subject": survey.location,
        "estimated": edits["estimate_kw"].count(),
        "strangers": listing(sorted(outside_sample)) or None,
        "dead_meters": listing(homes[is_zero_on_an_event_day]) or None,
        "scales": len(set(events["scale"])),
    }
    return rules.table_from_rows("data", [facts])
