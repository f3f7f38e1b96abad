"""The load drop of each location in each hour of an event. Manual 19, Attachment A, Contractually Interruptible.

The table of hours grows in steps, and each step is a subject in `rules/drop`:

| Subject | What Python adds | What the rules then give |
|---|---|---|
| `called_hour` | the calendar, and the comparison method's estimate | the season, and whether a WPL is lacking |
| `shared_hour` | the minutes of the location's other events in the hour | |
| `hour` | the computed WPL, and the meter readings | load, comparison load, cap, and whether a drop is required |
| `remedied_hour` | the reduction under a remedy | the formula's value, and the credit |
| `netted_hour` | the registration's total credit | the recognized drop, and what the event is credited and owed |
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.drop import doubts, nominated, proportion, remedies, schedule, shared_hours, winter_peak
from loadrules.calculators.drop.comparison import loads
from loadrules.calculators.drop.comparison.loads import ComparisonLoads
from loadrules.calculators.drop.five_minute_hours import has_reading
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.schedule import EVENT_LOCATION, EVENT_REGISTRATION_HOUR
from loadrules.core.exact import Mask
from loadrules.core.frames import is_true
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


class MeasuredDrops(NamedTuple):
    hours: pd.DataFrame
    """The subject `netted_hour`, with `drop_kw`, `share_kw`, `credited_kw`, `owed_kw` and `complying_load_kw`.

    `drop_kw` is the whole clock hour's drop, in every event that touches the hour. `credited_kw` is the event's part.
    """
    winter_peak_days: pd.DataFrame
    """The rows of `winter_peak_load.csv`: the days behind any WPL that had to be computed."""


class _HoursWithWpl(NamedTuple):
    hours: pd.DataFrame
    winter_peak_days: pd.DataFrame


def with_basis(rules: Rules, calls: pd.DataFrame) -> pd.DataFrame:
    """Add `basis`, which says which formula measures each call."""
    return rules.evaluate(rules.table("call", calls), "basis").frame


def with_comparison_facts(calls: pd.DataFrame, comparisons: ComparisonLoads) -> pd.DataFrame:
    """Add how each call's comparison load was formed. The new columns are blank for a call that is not GLD."""
    return calls.merge(comparisons.facts, on=EVENT_LOCATION, how="left")


def measure_drops(
    rules: Rules, calls: pd.DataFrame, comparisons: ComparisonLoads, portfolio: Portfolio
) -> MeasuredDrops:
    """Work out every hour's drop, and make the findings about it.

    `calls` has been through `with_basis` and `with_comparison_facts`.
    """
    hours = _called_hours(rules, calls, comparisons)
    hours, winter_peak_days = _with_computed_wpl(rules, hours, portfolio)
    hours = _with_loads_and_cap(rules, hours, portfolio)
    hours = _with_credit(rules, hours, portfolio)
    hours = _with_recognized_drop(rules, hours)
    _check_responses(rules, calls, hours, portfolio)
    nominated.check_winter_commitments(rules, hours)
    proportion.check_registered_figures(rules, hours, portfolio.meter)
    doubts.check_doubtful_data(rules, calls, hours, comparisons.suspect_readings, portfolio)
    return MeasuredDrops(hours, winter_peak_days)


def check_hours_without_comparison_loads(rules: Rules, calls: pd.DataFrame, portfolio: Portfolio) -> None:
    """Run just the checks on `hour`, on the subject `call`, for inputs too faulty to give comparison loads."""
    no_comparisons = loads.joined(rules, [])
    calls = with_comparison_facts(with_basis(rules, calls), no_comparisons)
    _with_loads_and_cap(rules, _called_hours(rules, calls, no_comparisons), portfolio)


def _called_hours(rules: Rules, calls: pd.DataFrame, comparisons: ComparisonLoads) -> pd.DataFrame:
    hours = schedule.by_hour(calls).merge(comparisons.hours, on=[*EVENT_LOCATION, "hour"], how="left")
    hours = rules.evaluate(rules.table("called_hour", hours), "season").frame
    return shared_hours.with_minutes(rules, hours)


def _with_computed_wpl(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> _HoursWithWpl:
    """Fill in each blank WPL that a non-summer cap needs, if the winter peak days are given."""
    is_uncapped = rules.evaluate(rules.table("called_hour", hours), "is_uncapped")["is_uncapped"]
    lacks_wpl = is_true(is_uncapped) & hours["wpl_kw"].isna() & (hours["season"] != "summer")
    revision_has_wpl = rules.has("wpl_days")
    if portfolio.winter_peaks.empty or not lacks_wpl.any() or not revision_has_wpl:
        return _HoursWithWpl(hours, winter_peak_days=pd.DataFrame())

    days = winter_peak.winter_peak_days(rules, hours[lacks_wpl], portfolio.winter_peaks, portfolio.meter)
    wpl_by_location = days.drop_duplicates(winter_peak.LOCATION_YEAR)
    computed_wpl_kw = hours[winter_peak.LOCATION_YEAR].merge(wpl_by_location, how="left")["wpl_kw"]
    hours = hours.assign(
        wpl_kw=hours["wpl_kw"].where(~lacks_wpl, computed_wpl_kw),
        wpl_kw_basis=pd.Series("computed from the winter peak days", index=hours.index).where(lacks_wpl),
    )
    return _HoursWithWpl(hours, winter_peak_days=days)


def _with_loads_and_cap(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> pd.DataFrame:
    """Add the meter readings and what follows from them alone. An hour that lacks a cap it needs is refused."""
    hours = hours.assign(
        metered_kw=portfolio.meter.at(hours["location_id"], hours["hour"]),
        output_kw=portfolio.generation.at(hours["location_id"], hours["hour"]),
    )
    table = rules.evaluate(
        rules.table("hour", hours),
        "required",
        "counts_for_compliance",
        "load_kw",
        "comparison_kw",
        "cap_kw",
        "open_to_remedy",
    )
    rules.run_checks(table)
    return table.frame


def _with_credit(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> pd.DataFrame:
    hours = hours.assign(remedy_kw=remedies.reduction_by_hour(rules, hours, portfolio.remedies))
    return rules.evaluate(rules.table("remedied_hour", hours), "formula_kw", "credit_kw").frame


def _with_recognized_drop(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    """Total the credits of each registration's hour, so that the rules can net them where they should."""
    registration_hour = [hours[key] for key in EVENT_REGISTRATION_HOUR]
    credit_kw = hours["credit_kw"]
    positive_credit_kw = credit_kw.where(credit_kw > 0, 0)
    hours = hours.assign(
        net_kw=credit_kw.groupby(registration_hour).transform("sum"),
        gross_kw=positive_credit_kw.groupby(registration_hour).transform("sum"),
    )
    # These are summed or filtered on later, where a blank would pass for 0 or for false.
    table = rules.evaluate(rules.table("netted_hour", hours), "drop_kw", "required", "share_kw", allow_blank=False)
    table = rules.evaluate(table, "credited_kw", "owed_kw", allow_blank=False)
    return rules.evaluate(table, "complying_load_kw").frame


def lacks_data(rules: Rules, hours: pd.DataFrame) -> Mask:
    """Mark the rows of the subject `netted_hour` whose meter data is missing, and has no remedy."""
    return _is_unremedied(rules.evaluate(rules.table("netted_hour", hours), "data_missing", "is_remedied"))


def _is_unremedied(flags: FactTable) -> Mask:
    return is_true(flags["data_missing"]) & ~is_true(flags["is_remedied"])


def _check_responses(rules: Rules, calls: pd.DataFrame, hours: pd.DataFrame, portfolio: Portfolio) -> None:
    """Make the findings about each call. One finding lists all the hours concerned."""
    table = rules.table("netted_hour", hours)
    flags = rules.evaluate(table, "data_missing", "is_remedied", "is_uncompared", "is_export", "is_uncapped")
    is_missing = _is_unremedied(flags)
    is_idle = np.zeros(len(hours), dtype=bool)
    # The release that issued an old letter found against every missing hour alike.
    if is_missing.any() and not rules.is_newer_than_letter("plays_no_part"):
        is_idle = is_true(rules.evaluate(table, "plays_no_part")["plays_no_part"])
    hours_to_list = {
        "missing_hours": is_missing & ~is_idle,
        "idle_missing_hours": is_missing & is_idle,
        "partly_read_hours": _partly_read(hours, is_missing & ~is_idle, portfolio),
        "remedied_hours": is_true(flags["is_remedied"]),
        "uncompared_hours": is_true(flags["is_uncompared"]),
        "export_hours": is_true(flags["is_export"]),
        "uncapped_hours": is_true(flags["is_uncapped"]),
        "backward_hours": is_true(hours["output_kw"] < 0),
    }
    responses = schedule.with_hour_lists(calls, EVENT_LOCATION, hours, hours_to_list)
    rules.run_checks(rules.table("response", responses))


def _partly_read(hours: pd.DataFrame, is_missing: Mask, portfolio: Portfolio) -> Mask:
    """Mark the missing hours in which the meter that lacks the hour has five-minute readings. `settle` keeps those."""
    if not is_missing.any():  # the usual case, for speed
        return is_missing
    has_some_load = hours["metered_kw"].isna().to_numpy() & has_reading(portfolio.meter.five_minutes, hours)
    has_some_output = hours["output_kw"].isna().to_numpy() & has_reading(portfolio.generation.five_minutes, hours)
    is_partly_read: Mask = is_missing & (has_some_load | has_some_output)
    return is_partly_read
