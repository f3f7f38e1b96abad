"""A program's performance rating, and the adjustment to the forecast that it earns: Manual 19, Attachment D.

Each hour has a shortfall, each event (a triggered day) a rating, and each year the mean of its events' ratings. The
rolling rating is the mean of the latest years'.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.peak_shaving import performance
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.calculators.peak_shaving.rolling_years import LastYear, find_last_year
from loadrules.calculators.peak_shaving.triggers import DAY_COLUMNS, ProgramWeather, required_operation
from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries

_EVENT_COLUMNS = ["date", "max_thi", "mean_shortfall_mw", "hours_without_data", "rating", "participating_mw"]


@dataclass(frozen=True)
class RatingInputs:
    """A program and its weather, with either its participants' totals or their meter data."""

    program_weather: ProgramWeather
    totals: pd.DataFrame
    """The columns of `PerformanceHour`, and `place`."""
    meter: HourlySeries
    """kW by participant and hour. If it has any participants, `totals` is not used."""


class _Coverage(NamedTuple):
    """How the performance data lines up with the events."""

    years_with_data: pd.Index
    unused_days: pd.Index
    """Days with performance data that are not rated, for want of a trigger."""
    excused_days: pd.Index
    """Triggered days that are not rated on the program's own word, although it seems to have been running."""


def rate_program(context: RuleContext, inputs: RatingInputs) -> Calculation:
    """Rate a program on every day that it had to run, from its first summer on."""
    program_weather = _with_participating_mw(inputs)
    program = program_weather.program.content
    operation = required_operation(context, program_weather, "line_losses")
    rules = operation.rules
    # Release 0.1.0 had one MW for all events, and let any day of data end the rolling years.
    is_first_release = rules.is_newer_than_letter("may_end_rolling_years")

    totals = performance.from_totals(inputs.totals)
    reported_mw = totals[["hour", "reported_mw", "place"]]
    triggered_hours = _with_mw_at_the_time(operation.hours, reported_mw.head(0) if is_first_release else reported_mw)
    has_begun = triggered_hours["date"].dt.year >= (program.first_summer or 0)
    has_participants = is_true(triggered_hours.groupby("date")["participating_mw"].transform("max") > 0)
    rated_hours = triggered_hours[has_begun & has_participants]

    if len(inputs.meter.keys):
        drop_rules = context.rules("drop", rules.revision)
        measured = performance.from_meters(drop_rules, inputs.meter, rated_hours, triggered_hours)
        if is_first_release:  # which named nobody for an event with no data at all
            measured = measured[measured["metered_mw"].notna()]
    else:
        measured = totals
    coverage = _coverage(program, inputs.meter, totals, triggered_hours, rated_hours)

    if is_first_release:
        last_year = LastYear(max([*operation.days["date"].dt.year, *coverage.years_with_data], default=0), [])
        coverage = coverage._replace(unused_days=coverage.unused_days.union(coverage.excused_days))
    else:
        last_year = find_last_year(program, operation, rated_hours["date"])

    hours = _hourly_shortfalls(rules, program, rated_hours, measured)
    events = _rate_events(rules, inputs.program_weather.program.content, hours)
    years = _rate_years(rules, events, last_year.year)
    overall = _rate_overall(rules, program, events, years, last_year, coverage)
    [rating] = records(overall)

    return Calculation(
        outcome=rating["outcome_of_rating"],
        headline=_headline(rating),
        revision=rules.revision,
        adverse=rating["outcome_of_rating"] == "reduced",
        tables={
            "years": years[["year", "events", "annual_rating", "counts"]],
            "events": events[_EVENT_COLUMNS],
            "hours": hours[["interval_end", "metered_mw", "cbl_mw", "shortfall_mw"]],
            "days": operation.days[DAY_COLUMNS],
        },
        fields={
            "program": program.name,
            "events": events[["date", "rating"]],
            "annual": dict(zip(years["year"], years["annual_rating"], strict=True)),
            "rolling_rating": rating["rolling_rating"],
            "adjustment_mw": rating["adjustment_mw"],
            "participating_mw": rating["participating_mw"],
            "line_losses": program.line_losses,
        },
        workings=[
            Working.of(rules, overall, ["subject"], ["adjustment_mw"]),
            Working.of(rules, events, ["date"], ["rating"]),
            Working.of(rules, hours, ["interval_end"], ["shortfall_mw"]),
        ],
    )


def _with_participating_mw(inputs: RatingInputs) -> ProgramWeather:
    """A program that leaves its MW to the performance file takes the latest figure there as its own."""
    document = inputs.program_weather.program
    reported = inputs.totals.dropna(subset="participating_mw").sort_values("interval_end")
    if document.content.participating_mw is not None or document.content.mw_by_year or reported.empty:
        return inputs.program_weather
    [latest] = records(reported.tail(1))
    if not latest["participating_mw"]:
        cause = "participating_mw is 0. It is the latest figure, and so stands for the program, which gives none."
        raise InputError.at(latest["place"], cause, "Leave it blank, or give participating_mw in the program.")
    program = document.content.model_copy(update={"participating_mw": latest["participating_mw"]})
    return replace(inputs.program_weather, program=replace(document, content=program))


def _with_mw_at_the_time(hours: pd.DataFrame, reported: pd.DataFrame) -> pd.DataFrame:
    """Put the performance file's `reported_mw` in place of the program's `participating_mw`, wherever it gives one.

    An hour with no figure of its own takes the highest of its event.
    """
    hours = hours.merge(reported, on="hour", how="left")

    # An event with no MW is not rated, so a zero would be a way to strike out a bad day.
    is_struck_out = is_true(hours["reported_mw"] == 0) & is_true(hours["participating_mw"] > 0)
    cause = "participating_mw is 0 in an hour in which the program had to run."
    fix = "Give the MW that were committed. If the program had none that year, say so in its participating_mw, by year."
    Faults(Fault(place, cause, fix) for place in hours["place"][is_struck_out]).raise_any()

    reported_mw = hours["reported_mw"].fillna(hours.groupby("date")["reported_mw"].transform("max"))
    participating_mw = reported_mw.fillna(hours["participating_mw"])
    return hours.drop(columns=["reported_mw", "place"]).assign(participating_mw=participating_mw)


def _coverage(
    program: ShavingProgram,
    meter: HourlySeries,
    totals: pd.DataFrame,
    triggered_hours: pd.DataFrame,
    rated_hours: pd.DataFrame,
) -> _Coverage:
    triggered_days = pd.DatetimeIndex(triggered_hours["date"].unique())
    rated_days = pd.DatetimeIndex(rated_hours["date"].unique())
    # Meter data does not show that a program ran, since days with no event are what the baselines are made from.
    days_with_totals = clock.days(totals["hour"])
    days_with_data = clock.days(meter.hours) if len(meter.keys) else days_with_totals

    unrated_days = triggered_days.difference(rated_days)
    seems_to_have_run = unrated_days.isin(days_with_totals) | (unrated_days > rated_days.min())
    return _Coverage(
        years_with_data=days_with_data.year[days_with_data.month.isin(program.operating_months)],
        unused_days=days_with_totals.difference(triggered_days),
        excused_days=unrated_days[seems_to_have_run],
    )


def _hourly_shortfalls(
    rules: Rules, program: ShavingProgram, rated_hours: pd.DataFrame, measured: pd.DataFrame
) -> pd.DataFrame:
    """A row for each rated hour: the subject `event_hour`, with `shortfall_mw` and `has_data`."""
    hours = rated_hours.merge(measured, on="hour", how="left")
    hours = hours.assign(line_losses=Exact.full(program.line_losses, len(hours)))
    return rules.evaluate(rules.table("event_hour", hours), "shortfall_mw", "has_data", allow_blank=False).frame


def _rate_events(rules: Rules, program: ShavingProgram, hours: pd.DataFrame) -> pd.DataFrame:
    """A row for each event: the subject `event`, with `rating`. `program` has only the MW that its own file gives."""
    hours = hours.assign(lacks_data=~is_true(hours["has_data"]))
    events = hours.groupby("date", as_index=False).agg(
        mean_shortfall_mw=("shortfall_mw", "mean"),
        hours_without_data=("lacks_data", "sum"),
        participating_mw=("participating_mw", "mean"),
        # These two are the same in all of a day's hours.
        max_thi=("max_thi", "max"),
        left_out=("left_out", "first"),
    )
    events = events.assign(listed_mw=Exact.of(program.mw_in(year) for year in events["date"].dt.year))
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
    events: pd.DataFrame,
    years: pd.DataFrame,
    last_year: LastYear,
    coverage: _Coverage,
) -> pd.DataFrame:
    """One row: the subject `rating`, with `rolling_rating`, `adjustment_mw` and `outcome_of_rating`."""
    counted = years[is_true(years["counts"])]
    terms = [f"{show(year['annual_rating'])} in {year['year']}" for year in records(counted)]

    # Without a first summer, the weather may reach back to years in which the program did not yet exist.
    early_events = 0
    if not program.first_summer:
        early_events = int(counted["events"][counted["year"] < coverage.years_with_data.min()].sum())

    counted_events = events[events["date"].dt.year.isin([int(year) for year in counted["year"]])]
    # The adjustment is for the summer after the last that counts. With no such summer, it is for the weather's.
    next_summer = last_year.year + 1 if last_year.year else max(last_year.passed_over, default=0)

    facts = {
        "subject": program.name or "program",
        "participating_mw": program.mw_in(next_summer),
        "largest_rated_mw": max(counted_events["participating_mw"], default=None),
        "years_passed_over": listing(map(str, last_year.passed_over)) or None,
        "annual_sum": counted["annual_rating"].sum(),
        "annual_sum_basis": " + ".join(terms),
        "years_rated": len(counted),
        "early_events": early_events,
        "unused_days": listing(map(show, coverage.unused_days)) or None,
        "excused_days": listing(map(show, coverage.excused_days)) or None,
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
