"""Finds the drops that rest on doubtful meter data, for the warnings in `rules/drop/doubtful_data.yaml`.

No figure changes: a doubtful reading is used like any other. Clean data is the usual case, so each search first rules
itself out cheaply.
"""

import numpy as np
import pandas as pd

from loadrules.calculators.drop import winter_peak
from loadrules.calculators.drop.comparison.history import hours_touched
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.schedule import EVENT_LOCATION
from loadrules.calculators.drop.suspect_readings import HoursUsed, doubts_at, is_zero, suspect_readings
from loadrules.core.frames import list_by_group
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.clock import Hours
from loadrules.grid.series import Doubt, HourlySeries

_DOUBT_IN_WORDS = {
    Doubt.ESTIMATED: "estimated",
    Doubt.QUESTIONABLE: "questionable",
    Doubt.ESTIMATED | Doubt.QUESTIONABLE: "estimated or questionable",
}


def check_doubtful_data(
    rules: Rules, calls: pd.DataFrame, hours: pd.DataFrame, comparison_readings: pd.DataFrame, portfolio: Portfolio
) -> None:
    """Make the findings on doubtful readings and on zeros.

    `calls` is the subject `classified_call`, and `hours` the subject `netted_hour` with `drop_kw`.
    `comparison_readings` is `ComparisonLoads.suspect_readings`.
    """
    series_by_use = {"load": portfolio.meter, "output": portfolio.generation, "supplied": portfolio.comparison}
    for use, series in series_by_use.items():
        if series.doubts is not None:
            doubts = doubts_at(series, hours["location_id"], hours["hour"])
            doubtful_hours = hours[doubts > 0].assign(doubt=doubts[doubts > 0], is_zero_day=False)
            _check_readings(rules, calls, use, doubtful_hours, resting_hours=doubtful_hours)

    if len(comparison_readings):
        compared_hours = hours[hours["comparison_kw"].notna()]
        _check_readings(rules, calls, "comparison", comparison_readings, resting_hours=compared_hours)
    if "wpl_kw_basis" in hours:  # which it is only if some WPL was computed
        _check_winter_peak_days(rules, calls, hours, portfolio)
    _check_zero_runs(rules, calls, hours, portfolio.meter)


def _check_winter_peak_days(rules: Rules, calls: pd.DataFrame, hours: pd.DataFrame, portfolio: Portfolio) -> None:
    """Every peak day counts, even one left out for low use: its true load might have kept it in."""
    capped_hours = hours[hours["wpl_kw_basis"].notna() & hours["wpl_kw"].notna()]
    for year in capped_hours["delivery_year"].unique().tolist():
        hours_of_year = capped_hours[capped_hours["delivery_year"] == year]
        peak_hours = winter_peak.hours_by_peak_day(rules, portfolio.winter_peaks, year)
        sites = hours_of_year[EVENT_LOCATION].drop_duplicates()
        readings = suspect_readings(portfolio.meter, sites, HoursUsed(peak_hours))
        _check_readings(rules, calls, "wpl", readings, resting_hours=hours_of_year)


def _check_readings(
    rules: Rules, calls: pd.DataFrame, use: str, readings: pd.DataFrame, resting_hours: pd.DataFrame
) -> None:
    """Run the checks on `doubtful_use` for one use of the data, which is a choice of the fact `data_use`.

    `readings` is as `suspect_readings` gives it. `resting_hours` are the event hours whose `drop_kw` depends on them.
    """
    if readings.empty:
        return
    doubts_by_call = readings.groupby(EVENT_LOCATION, as_index=False, sort=False)["doubt"].agg(np.bitwise_or.reduce)
    uses = calls.merge(doubts_by_call, on=EVENT_LOCATION).merge(_mean_drops(resting_hours), on=EVENT_LOCATION)

    # Many sites share their hours, and wording an hour is slow, so each distinct one is worded once.
    distinct_hours, hour_of_reading = np.unique(readings["hour"], return_inverse=True)
    readings = readings[[*EVENT_LOCATION, "doubt", "is_zero_day"]].assign(
        label=np.array(clock.labels(distinct_hours))[hour_of_reading],
        date=clock.days(distinct_hours).strftime("%Y-%m-%d")[hour_of_reading],
    )
    doubtful = readings[readings["doubt"] > 0]
    zero_days = readings[readings["is_zero_day"]].drop_duplicates([*EVENT_LOCATION, "date"])
    uses = uses.merge(list_by_group(doubtful, EVENT_LOCATION, doubtful["label"], "doubtful_hours"), how="left")
    uses = uses.merge(list_by_group(zero_days, EVENT_LOCATION, zero_days["date"], "zero_days"), how="left")

    marked_as = uses["doubt"].map(_DOUBT_IN_WORDS).astype("str")
    rules.run_checks(rules.table("doubtful_use", uses.assign(data_use=use, marked_as=marked_as)))


def _mean_drops(hours: pd.DataFrame) -> pd.DataFrame:
    """Each call's mean `drop_kw` over these hours, as `resting_drop_kw`."""
    return hours.groupby(EVENT_LOCATION, as_index=False, sort=False).agg(resting_drop_kw=("drop_kw", "mean"))


def hours_searched_for_zeros(rules: Rules, event_hours: Hours) -> Hours:
    """The event's whole first day, and enough hours on each side of the event to show that a run of zeros is long."""
    reach = max(rules.as_int("long_zero_run_hours"), rules.as_int("early_zero_hours"))
    day_hours = clock.hours_of_days(clock.days(event_hours)[0])
    first_hour = min(day_hours[0], event_hours[0] - reach)
    last_hour = max(day_hours[-1], event_hours[-1] + reach)
    return np.arange(first_hour, last_hour + 1)


def _check_zero_runs(rules: Rules, calls: pd.DataFrame, hours: pd.DataFrame, meter: HourlySeries) -> None:
    """Run the checks on `zero_run`. A run that begins before an event and reaches it takes in its first hour."""
    reads_zero = is_zero(hours["metered_kw"])
    # The rules in an earlier release's letter have no such check, and its result must not come to cite the thresholds.
    if not reads_zero.any() or not rules.checks("zero_run"):
        return
    zero_hours = hours.loc[reads_zero, [*EVENT_LOCATION, "start", "end", "hour", "drop_kw"]]
    first_hours = zero_hours[zero_hours["hour"] == zero_hours["start"] // clock.SECONDS_PER_HOUR]
    if first_hours.empty:
        return

    runs = pd.concat([_zero_runs(rules, sites, meter) for _, sites in first_hours.groupby(["start", "end"])])
    zero_hours = zero_hours.merge(runs[[*EVENT_LOCATION, "hour_after_run"]])
    drops = _mean_drops(zero_hours[zero_hours["hour"] < zero_hours["hour_after_run"]])
    rules.run_checks(rules.table("zero_run", calls.merge(runs, on=EVENT_LOCATION).merge(drops, on=EVENT_LOCATION)))


def _zero_runs(rules: Rules, sites: pd.DataFrame, meter: HourlySeries) -> pd.DataFrame:
    """Measure the run of zeros round the first hour of an event, for sites that share its `start` and `end`."""
    event_hours = hours_touched(int(sites["start"].iloc[0]), int(sites["end"].iloc[0]))
    searched_hours = hours_searched_for_zeros(rules, event_hours)
    reads_zero = is_zero(meter.across(sites["location_id"], searched_hours)).reshape(len(sites), -1)  # (site, hour)

    # A running product stays at 1 until the first hour that is not zero, so its sum is the length of the run.
    is_before_event = searched_hours < event_hours[0]
    hours_before = reads_zero[:, is_before_event][:, ::-1].cumprod(axis=1).sum(axis=1)
    hours_from_start = reads_zero[:, ~is_before_event].cumprod(axis=1).sum(axis=1)
    is_on_event_day = clock.days(searched_hours) == clock.days(event_hours)[0]
    return sites[EVENT_LOCATION].assign(
        zeros_from=clock.labels(event_hours[0] - hours_before),
        zero_hours=hours_before + hours_from_start,
        zero_hours_before=hours_before,
        zero_hours_during=np.minimum(hours_from_start, len(event_hours)),
        is_zero_all_day=np.asarray(reads_zero[:, is_on_event_day].all(axis=1)),
        hour_after_run=event_hours[0] + hours_from_start,
    )
