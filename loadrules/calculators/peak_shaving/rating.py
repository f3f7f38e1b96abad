"""The performance rating: by hour, event and year, and over three years."""

from dataclasses import dataclass

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.drop.comparison.baseline import baseline
from loadrules.calculators.drop.comparison.history import History, Records
from loadrules.calculators.peak_shaving.triggers import Operation, calls
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records, stack
from loadrules.core.models import Model, Moment, Number
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries

_MEASURED = {"hour": "int64", "metered_mw": "exact", "cbl_mw": "exact", "left_out": "str"}


class Performance(Model):
    interval_end: Moment
    metered_mw: Number | None = None
    cbl_mw: Number | None = None


@dataclass(frozen=True)
class Record:
    """A program's weather, and either its aggregate `performance` or its participants' meters."""

    operation: Operation
    performance: pd.DataFrame
    meter: HourlySeries


def rate(context: RuleContext, record: Record) -> Calculation:
    program = record.operation.program.content
    rules, days, called = calls(context, record.operation, "line_losses")
    hours = called[called["date"].dt.year >= (program.first_summer or 0)]
    if len(record.meter.keys):
        measured = _from_meters(context.rules("drop", rules.revision), record.meter, hours, called)
        data_days = clock.days(record.meter.hours)
    else:
        measured = _aggregate(record.performance)
        data_days = clock.days(measured["hour"])
    hours = hours.merge(measured, on="hour", how="left").assign(line_losses=Exact.full(program.line_losses, len(hours)))
    hours = rules.decide(hours, "shortfall_mw", "has_data")
    events = _events(rules, hours)
    data_years = data_days.year[data_days.month.isin(program.months or range(1, 13))]
    years = events.groupby(events["date"].dt.year.rename("year")).agg(
        events=("rating", "size"), annual_rating=("rating", "mean")
    )
    years = rules.apply(
        years.reset_index().assign(last_year=max([*days["date"].dt.year, *data_years], default=0)), "counts"
    )
    counted = years[is_true(years["counts"])]
    facts = {
        "subject": program.name or "program",
        "participating_mw": program.participating_mw,
        "annual_sum": counted["annual_rating"].sum(),
        "annual_sum_basis": " + ".join(f"{show(row['annual_rating'])} in {row['year']}" for row in records(counted)),
        "years_rated": len(counted),
        "early_events": 0 if program.first_summer else int(counted["events"][counted["year"] < data_years.min()].sum()),
        "unused_days": None
        if len(record.meter.keys)
        else listing(map(show, data_days.difference(pd.Index(events["date"])))) or None,
    }
    overall = rules.apply(rules.facts([facts]), "rolling_rating", "adjustment_mw", "outcome_of_rating")
    rules.check("rating", overall, ["subject"])
    [row] = records(overall)
    tables = {
        "years": years[["year", "events", "annual_rating", "counts"]],
        "events": events[["date", "max_thi", "mean_shortfall_mw", "hours_without_data", "rating"]],
        "hours": hours[["interval_end", "metered_mw", "cbl_mw", "shortfall_mw"]],
        "days": days[["date", "max_thi", "hours_with_thi", "triggered"]],
    }
    fields = {
        "program": program.name,
        "events": events[["date", "rating"]],
        "annual": dict(zip(years["year"], years["annual_rating"], strict=True)),
        **{name: row[name] for name in ("rolling_rating", "adjustment_mw")},
    }
    workings = [
        Working.of(rules, overall, ["subject"], ["adjustment_mw"]),
        Working.of(rules, events, ["date"], ["rating"]),
        Working.of(rules, hours, ["interval_end"], ["shortfall_mw"]),
    ]
    headline = (
        f"The rolling rating is {show(row['rolling_rating'])}, so the adjustment is "
        f"{show(row['adjustment_mw'], 'mw')} MW of {show(program.participating_mw, 'mw')} MW participating."
        if len(counted)
        else "The program had no event in the years that count, so it has no rating."
    )
    outcome = row["outcome_of_rating"]
    return Calculation(outcome, headline, rules.revision, outcome == "reduced", tables, fields, workings)


def _aggregate(performance: pd.DataFrame) -> pd.DataFrame:
    faults = Faults(consistency.repeats(performance, ["interval_end"]))
    faults += consistency.off_the_hour(performance)
    faults.raise_any()
    return stack([performance.assign(hour=clock.ending_at(performance["interval_end"]))], _MEASURED)


def _from_meters(rules: Rules, meter: HourlySeries, hours: pd.DataFrame, called: pd.DataFrame) -> pd.DataFrame:
    """Load and customer baseline, summed over the participants that have both. Triggered days are event days."""
    participants = pd.DataFrame({"location_id": meter.keys})
    known = Records.of(meter, HourlySeries.empty(), participants.merge(called[["hour"]], how="cross"))
    sums = []
    for _, own in hours.groupby("date"):
        history = History(
            rules,
            known,
            participants.assign(start=own["hour"].min() * clock.HOUR, end=(own["hour"].max() + 1) * clock.HOUR),
        )
        rows = participants.merge(pd.DataFrame({"hour": history.hours}), how="cross")
        load = history.as_load(meter.across(meter.keys, history.hours))
        rows = rows.assign(metered_mw=load / 1000, cbl_mw=next(baseline(history, 0)).kw / 1000)
        rows = rows[rows["hour"].isin(own["hour"])]
        whole = rows["metered_mw"].notna() & rows["cbl_mw"].notna()
        summed = rows[whole].groupby("hour", as_index=False)[["metered_mw", "cbl_mw"]].sum()
        sums.append(summed.assign(left_out=listing(rows["location_id"][~whole].unique()) or None))
    return stack(sums, _MEASURED)


def _events(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    grouped = hours.assign(lacking=~is_true(hours["has_data"])).groupby("date", as_index=False)
    events = grouped.agg(
        mean_shortfall_mw=("shortfall_mw", "mean"),
        hours_without_data=("lacking", "sum"),
        **{name: (name, "max") for name in ("max_thi", "participating_mw")},
        left_out=("left_out", "first"),
    )
    events = rules.decide(events, "rating")
    rules.check("event", events, ["date"])
    return events
