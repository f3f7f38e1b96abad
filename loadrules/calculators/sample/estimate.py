"""The population's meter values, from the sample's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA, shuffled
from loadrules.calculators.sample.validation import PLACES, Validated, validate
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.core.figures import count, listing
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.series import IntervalSeries


@dataclass(frozen=True)
class Survey:
    sample: pd.DataFrame
    events: pd.DataFrame
    meter: IntervalSeries
    location: str
    population: int
    minimum_size: int
    communication: str
    market: str
    seed: int


def estimate(context: RuleContext, survey: Survey) -> Calculation:
    events = survey.events.sort_values("start", kind="stable", ignore_index=True)
    rules = current_rules(context, AREA, events["start"].max().date())
    _refuse_contradictions(rules, survey)
    spans = [
        clock.days(np.arange(a // clock.HOUR, (b - 1) // clock.HOUR + 1)).unique()
        for a, b in zip(*(clock.seconds(events[n]) for n in ("start", "end")), strict=True)
    ]
    validated = validate(rules, survey.meter, survey.sample, pd.DatetimeIndex(np.concatenate(spans)))
    barred = [_barred(rules, survey, validated, event) for event in records(events)]
    shared = {name: getattr(survey, name) for name in ("population", "minimum_size", "communication")}
    faulty = [int(own.sum()) for own in barred]
    events = rules.apply(
        events.assign(**shared, faulty=faulty, usable=len(survey.sample) - np.array(faulty)),
        "at_plc",
        "operability",
        "scale",
    )
    adverse = rules.breaches("event", events, ["event_id"]) > 0
    starts = pd.DatetimeIndex(validated.kw.index)
    days, grid, listed = clock.dates(starts), validated.kw.to_numpy(copy=True), []
    edits = validated.edits
    edited_days = clock.dates(edits["interval_start"])
    homes, plc = validated.kw.columns, Exact.of(survey.sample["plc_kw"]).floats()
    for event, span, own in zip(records(events), spans, barred, strict=True):
        at_plc = homes.isin(shuffled(homes[own], f"{survey.seed}:{event['event_id']}")[: int(event["at_plc"])])
        grid[np.ix_(days.isin(span), own)] = np.where(at_plc, plc, np.nan)[own]
        unused = edits["location_id"].isin(homes[own]) & edited_days.isin(span)
        edits = edits.assign(
            method=edits["method"].mask(unused, "meter_barred"), estimate_kw=edits["estimate_kw"].mask(unused)
        )
        listed.append(
            pd.DataFrame({"event_id": event["event_id"], "location_id": homes[own], "reported_at_plc": at_plc[own]})
        )
    rows = _values(rules, grid, starts, events, spans)
    rows = rows.assign(
        location_id=survey.location, interval_end=rows["interval_start"] + pd.Timedelta(seconds=survey.meter.seconds)
    )
    facts = {
        "subject": survey.location,
        "estimated": edits["estimate_kw"].count(),
        "strangers": listing(sorted(set(survey.meter.frame["location"].unique()) - set(homes))) or None,
        "dead_meters": listing(homes[(validated.kw == 0).groupby(days).all().loc[np.concatenate(spans)].any()]) or None,
        "scales": len(set(events["scale"])),
    }
    rules.check("data", rules.facts([facts]), ["subject"])
    tables = {
        "event_samples": events[["event_id", "usable", "faulty", "at_plc", "minimum_size", "operability", "scale"]],
        "meter": rows[["location_id", "interval_start", "interval_end", "kw"]],
        "faulty_meters": pd.concat(listed, ignore_index=True),
        "edits": edits,
    }
    caveat = ", but the sample is below its minimum size" if adverse else ""
    extent = count(len(rows), "interval")
    headline = f"{count(len(homes), 'sampled home')} give the load of {survey.location} in {extent}{caveat}."
    workings = [
        Working.of(rules, events, ["event_id"], ["at_plc", "scale"]),
        Working.of(rules, rows, ["interval_end"], ["kw"]),
    ]
    exhibits = {"first_day": rows[days[rows.index] == spans[0][0]], "first_event": records(events)[0]}
    return Calculation(
        "insufficient" if adverse else "estimated",
        headline,
        rules.revision,
        adverse,
        tables,
        {"seed": survey.seed},
        workings,
        exhibits,
    )


def _refuse_contradictions(rules: Rules, survey: Survey) -> None:
    sample, events = survey.sample, survey.events
    faults = Faults([*consistency.repeats(sample, ["location_id"]), *consistency.repeats(events, ["event_id"])])

    length = events["end"] - events["start"]
    for place in events["place"][(length <= pd.Timedelta(0)) | (length > pd.Timedelta(days=31))]:
        faults.append(Fault(f"{place}, column end", "It is not shortly after the start.", "Correct the times."))
    overlapping = events.sort_values("start")
    overlapping = overlapping[
        (overlapping["start"].dt.floor("h") < overlapping["end"].cummax().shift())
        & (events["instructed"].nunique() > 1)
    ]
    for place in overlapping["place"]:
        faults.append(Fault(place, "It shares an hour with an event for other homes.", "Estimate each on its own."))
    if len(sample) > survey.population:
        faults.append(Fault("--population", f"It is smaller than the sample of {len(sample):,}.", "Correct it."))
    if events["zone"].nunique() > 1:
        faults.append(Fault("--events", "They are in several zones.", "Keep those that called this population."))
    if not survey.meter.frame["location"].isin(sample["location_id"]).any():
        faults.append(
            Fault("--meter", "It has no data for any home in the sample.", "Use the same location ids in both.")
        )
    if survey.meter.seconds > 60 * (period := rules.one("period_minutes", market=survey.market)):
        faults.append(
            Fault("--meter", f"This market needs {period}-minute intervals.", "Use that data, or another --market.")
        )
    faults.raise_any()


def _barred(rules: Rules, survey: Survey, validated: Validated, event: dict[str, pd.Timestamp]) -> Mask:
    starts, length = pd.DatetimeIndex(validated.kw.index), pd.Timedelta(seconds=survey.meter.seconds)
    during = (starts < event["end"]) & (starts + length > event["start"])
    facts = {
        "bad_minutes": validated.bad[during].sum().to_numpy() * survey.meter.seconds // 60,
        "unestimated": validated.kw[during].isna().any().to_numpy(),
        "market": survey.market,
    }
    return is_true(rules.apply(pd.DataFrame(facts), "is_barred")["is_barred"])


def _values(
    rules: Rules, grid: Floats, starts: pd.DatetimeIndex, events: pd.DataFrame, spans: list[pd.DatetimeIndex]
) -> pd.DataFrame:
    """Each interval that some meter reports, scaled as the event under way, or else the next or its day's last."""
    interval = np.repeat(np.arange(len(grid)), grid.shape[1])
    sums = Exact.from_floats(grid.ravel(), PLACES).by_group("sum", interval, len(grid))
    days = clock.dates(starts)
    event = np.full(len(starts), len(events) - 1)
    for number in reversed(range(len(events))):
        event[days <= spans[number][-1]] = number
    for number in range(1, len(events)):
        event[days.isin(spans[number]) & (starts >= events["end"].iloc[number - 1].ceil("h"))] = number
    rows = events[["communication", "population", "instructed", "cycled"]].iloc[event].reset_index(drop=True)
    rows = rows.assign(interval_start=starts, reported_kw=sums, reported=(~np.isnan(grid)).sum(axis=1))
    return rules.apply(rows[rows["reported"] > 0], "kw")
