"""A program's performance rating, and the adjustment to the forecast that it earns: Manual 19, Attachment D.

Each hour has a shortfall, each event (a triggered day) a rating, and each year the mean of its events' ratings. The
rolling rating is the mean of the latest years'.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.peak_shaving import performance
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.calculators.peak_shaving.triggers import DAY_COLUMNS, ProgramWeather, required_operation
from loadrules.core.exact import Exact
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries


@dataclass(frozen=True)
class RatingInputs:
    """A program and its weather, with either its participants' totals or their meter data."""

    program_weather: ProgramWeather
    totals: pd.DataFrame
    """The columns of `PerformanceHour`, and `place`."""
    meter: HourlySeries
    """kW by participant and hour. If it has any participants, `totals` is not used."""


def rate_program(context: RuleContext, inputs: RatingInputs) -> Calculation:
    """Rate a program on every day that it had to run, from its first summer on."""
    program = inputs.program_weather.program.content
    rules, days, triggered_hours = required_operation(context, inputs.program_weather, "line_losses")
    rated_hours = triggered_hours[triggered_hours["date"].dt.year >= (program.first_summer or 0)]

    if len(inputs.meter.keys):
        drop_rules = context.rules("drop", rules.revision)
        measured = performance.from_meters(drop_rules, inputs.meter, rated_hours, triggered_hours)
        days_with_data = clock.days(inputs.meter.hours)
        unused_days = pd.DatetimeIndex([])  # The days with no event are what the baselines are made from.
    else:
        measured = performance.from_totals(inputs.totals)
        days_with_data = clock.days(measured["hour"])
        unused_days = pd.DatetimeIndex(days_with_data.difference(pd.Index(rated_hours["date"])))

    # Only the program's months count, so that a few hours of January do not start a new year of the rolling rating.
    years_with_data = days_with_data.year[days_with_data.month.isin(program.operating_months)]
    last_year = max([*days["date"].dt.year, *years_with_data], default=0)

    hours = _hourly_shortfalls(rules, program, rated_hours, measured)
    events = _rate_events(rules, hours)
    years = _rate_years(rules, events, last_year)
    overall = _rate_overall(rules, program, years, years_with_data, unused_days)
    [rating] = records(overall)

    return Calculation(
        outcome=rating["outcome_of_rating"],
        headline=_headline(rating),
        revision=rules.revision,
        adverse=rating["outcome_of_rating"] == "reduced",
        tables={
            "years": years[["year", "events", "annual_rating", "counts"]],
            "events": events[["date", "max_thi", "mean_shortfall_mw", "hours_without_data", "rating"]],
            "hours": hours[["interval_end", "metered_mw", "cbl_mw", "shortfall_mw"]],
            "days": days[DAY_COLUMNS],
        },
        fields={
            "program": program.name,
            "events": events[["date", "rating"]],
            "annual": dict(zip(years["year"], years["annual_rating"], strict=True)),
            "rolling_rating": rating["rolling_rating"],
            "adjustment_mw": rating["adjustment_mw"],
        },
        workings=[
            Working.of(rules, overall, ["subject"], ["adjustment_mw"]),
            Working.of(rules, events, ["date"], ["rating"]),
            Working.of(rules, hours, ["interval_end"], ["shortfall_mw"]),
        ],
    )


def _hourly_shortfalls(
    rules: Rules, program: ShavingProgram, rated_hours: pd.DataFrame, measured: pd.DataFrame
) -> pd.DataFrame:
    """A row for each rated hour: the subject `event_hour`, with `shortfall_mw` and `has_data`."""
    hours = rated_hours.merge(measured, on="hour", how="left")
    hours = hours.assign(line_losses=Exact.full(program.line_losses, len(hours)))
    return rules.evaluate(rules.table("event_hour", hours), "shortfall_mw", "has_data", allow_blank=False).frame


def _rate_events(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    """A row for each event: the subject `event`, with `rating`."""
    hours = hours.assign(lacks_data=~is_true(hours["has_data"]))
    events = hours.groupby("date", as_index=False).agg(
        mean_shortfall_mw=("shortfall_mw", "mean"),
        hours_without_data=("lacks_data", "sum"),
        # These three are the same in all of a day's hours.
        max_thi=("max_thi", "max"),
        participating_mw=("participating_mw", "max"),
        left_out=("left_out", "first"),
    )
    rated = rules.evaluate(rules.table("event", events), "rating", allow_blank=False)
    rules.run_checks(rated)
    return rated.frame


def _rate_years(rules: Rules, events: pd.DataFrame, last_year: int) -> pd.DataFrame:
    """A row for each year that had an event: `year`, `events`, `annual_rating`, and whether it `counts`."""
    year_of_event = events["date"].dt.year.rename("year")
    years = events.groupby(year_of_event).agg(events=("rating", "size"), annual_rating=("rating", "mean"))
    years = years.reset_index().assign(last_year=last_year)
    return rules.evaluate(rules.table("rated_year", years), "counts").frame


def _rate_overall(
    rules: Rules,
    program: ShavingProgram,
    years: pd.DataFrame,
    years_with_data: pd.Index,
    unused_days: pd.DatetimeIndex,
) -> pd.DataFrame:
    """One row: the subject `rating`, with `rolling_rating`, `adjustment_mw` and `outcome_of_rating`."""
    counted = years[is_true(years["counts"])]
    terms = [f"{show(year['annual_rating'])} in {year['year']}" for year in records(counted)]

    # Without a first summer, the weather may reach back to years in which the program did not yet exist.
    early_events = 0
    if not program.first_summer:
        early_events = int(counted["events"][counted["year"] < years_with_data.min()].sum())

    facts = {
        "subject": program.name or "program",
        "participating_mw": program.participating_mw,
        "annual_sum": counted["annual_rating"].sum(),
        "annual_sum_basis": " + ".join(terms),
        "years_rated": len(counted),
        "early_events": early_events,
        "unused_days": listing(map(show, unused_days)) or None,
    }
    overall = rules.table_from_rows("rating", [facts])
    overall = rules.evaluate(overall, "rolling_rating", "adjustment_mw", "outcome_of_rating")
    rules.run_checks(overall)
    return overall.frame


def _headline(rating: dict[str, Any]) -> str:
    if not rating["years_rated"]:
        return "The program had no event in the years that count, so it has no rating."
    return (
        f"The rolling rating is {show(rating['rolling_rating'])}, so the adjustment is "
        f"{show(rating['adjustment_mw'], 'mw')} MW of {show(rating['participating_mw'], 'mw')} MW participating."
    )
