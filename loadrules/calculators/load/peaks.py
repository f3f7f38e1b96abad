"""The five coincident peaks (5CP) of a summer, and each zone's share of them: Manual 19, section 4.3."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.load import AREA
from loadrules.calculators.load.quality import NO_FAULT, screen
from loadrules.calculators.load.unrestricted import LAYERS, LayeredLoad, add_layers
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import InputError
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import calendar, clock
from loadrules.grid.zones import RTO

_LOAD_COLUMNS = ["metered_mw", "addback_mw", "unrestricted_mw"]
_MOST_YEARS_LISTED = 30


@dataclass(frozen=True)
class FivePeaksInputs:
    layered: LayeredLoad
    """The load of the RTO, of zones, or of both. Hours outside the summer are ignored."""
    year: int


def five_peaks(context: RuleContext, inputs: FivePeaksInputs) -> Calculation:
    """Find the RTO's highest daily peaks of unrestricted load, and each zone's load in those hours."""
    rules = current_rules(context, AREA, None)
    summer_hours = _summer_hours(rules, inputs.year)
    summer = _only_summer(inputs, summer_hours)

    screened = screen(rules, summer.load)
    zone_hours = add_layers(rules, screened.load, summer.layers)
    rto_hours = _rto_load(rules, zone_hours, summer_hours)
    peaks = _highest_days(rules, rto_hours, inputs.year)
    rules.run_checks(rules.table("peak", peaks))

    shares = _zone_shares(rules, peaks, zone_hours)
    zones = shares.groupby("zone", as_index=False).agg(
        peaks=("share", "count"),
        zone_mean_mw=("unrestricted_mw", "mean"),
        mean_share=("share", "mean"),
    )

    peaks_table = peaks[["rank", "date", "hour_ending", *_LOAD_COLUMNS, "interval_end"]]
    highest = peaks.iloc[0]
    headline = (
        f"The highest of the {len(peaks)} peaks of {inputs.year} is {show(highest['unrestricted_mw'], 'mw')} MW, "
        f"on {show(highest['date'])} in the hour ending {highest['hour_ending']}."
    )
    return Calculation(
        outcome="incomplete" if context.findings.has_rule(f"{AREA}.summer_incomplete") else "found",
        headline=headline,
        revision=rules.revision,
        tables={
            "peaks": peaks_table,
            "shares": shares[["rank", "date", "zone", *_LOAD_COLUMNS, "share"]],
            "zones": zones,
            "repairs": screened.repairs,
        },
        fields={"peaks": peaks_table},
        workings=[
            Working.of(rules, peaks, ["date"], ["unrestricted_mw"]),
            Working.of(rules, shares, ["date", "zone"], ["share"]),
        ],
        exhibits={"daily_peak_mw": rto_hours.groupby("date")["unrestricted_mw"].max()},
    )


def _summer_hours(rules: Rules, year: int) -> clock.Hours:
    """Every hour of the months in which a peak can fall."""
    days_in_year = pd.Timestamp(year, 12, 31).day_of_year
    hours = clock.hours_of_days(f"{year}-01-01", days_in_year)
    months = [int(month) for month in rules.value("peak_months")]
    return hours[clock.days(hours).month.isin(months)]


def _only_summer(inputs: FivePeaksInputs, summer_hours: clock.Hours) -> LayeredLoad:
    all_load = inputs.layered.load
    summer_load = all_load[all_load["hour"].isin(summer_hours)]
    if summer_load.empty:
        years = listing(np.unique(clock.days(all_load["hour"]).year), _MOST_YEARS_LISTED)
        cause = f"It has no hours in the summer of {inputs.year}, only in {years}."
        raise InputError.at("--load", cause, "Check --year.")
    layers = {name: layer[layer["hour"].isin(summer_hours)] for name, layer in inputs.layered.layers.items()}
    return LayeredLoad(summer_load, layers)


def _rto_load(rules: Rules, zone_hours: pd.DataFrame, summer_hours: clock.Hours) -> pd.DataFrame:
    """The RTO in every hour of the summer: the subject `rto_hour`, with `unrestricted_mw` and `is_eligible`.

    It is the RTO's own load if that was supplied. If not, it is the sum of the zones, and blank where one is missing.
    """
    is_rto = zone_hours["zone"] == RTO
    has_rto = bool(is_rto.any())
    parts = zone_hours[is_rto] if has_rto else zone_hours
    part_count = parts["zone"].nunique()

    # An hour that was filled in counts as missing, since the true peak may have been in it.
    parts_read = parts.groupby("hour")["read_mw"].count().reindex(summer_hours, fill_value=0)
    missing_hours = summer_hours[parts_read < part_count]
    coverage = {
        "subject": RTO,
        "summer_hours_missing": len(missing_hours),
        "first_missing": listing(clock.labels(missing_hours[:1])),
        "zones_summed": 0 if has_rto else part_count,
    }
    rules.run_checks(rules.table_from_rows("summer", [coverage]))

    totals = parts.groupby("hour")[["metered_mw", *LAYERS]].sum(min_count=part_count).reindex(summer_hours)
    days = clock.days(summer_hours)
    hours = totals.reset_index().assign(
        date=days,
        month=days.month,
        workday=calendar.is_workday(days),
        peak_faults=_faults_by_hour(parts).reindex(summer_hours).to_numpy(),
    )
    return rules.evaluate(rules.table("rto_hour", hours), "unrestricted_mw", "is_eligible").frame


def _faults_by_hour(zone_hours: pd.DataFrame) -> "pd.Series[str]":
    """What is wrong in each doubtful hour, as in "BGE spike, PECO stuck". A repeat of one value raises no doubt."""
    doubtful = zone_hours[~zone_hours["fault"].isin([NO_FAULT, "repeated"])]
    descriptions = doubtful["zone"] + " " + doubtful["fault"]
    return descriptions.groupby(doubtful["hour"]).agg(listing)


def _highest_days(rules: Rules, rto_hours: pd.DataFrame, year: int) -> pd.DataFrame:
    """The peak hour of each of the highest days, highest first, with `rank`, `hour_ending` and `interval_end`."""
    candidates = rto_hours[is_true(rto_hours["is_eligible"]) & rto_hours["unrestricted_mw"].notna()]
    # A stable sort on the negated load keeps equal hours in order of time, so that the earlier one wins.
    highest_first = candidates.sort_values("unrestricted_mw", key=lambda mw: -mw, kind="stable")
    daily_peaks = highest_first.drop_duplicates("date")

    peak_days = rules.as_int("peak_days")
    if len(daily_peaks) < peak_days:
        cause = f"It has only {len(daily_peaks)} eligible days in the summer of {year}."
        raise InputError.at("--load", cause, "Supply the whole summer.")
    peaks = daily_peaks.head(peak_days)
    return peaks.assign(
        rank=range(1, peak_days + 1),
        hour_ending=clock.hour_ending(peaks["hour"]),
        interval_end=clock.ends(peaks["hour"]),
    )


def _zone_shares(rules: Rules, peaks: pd.DataFrame, zone_hours: pd.DataFrame) -> pd.DataFrame:
    """A row for each peak and zone, with the zone's `share` of the RTO's load."""
    rto_at_peaks = peaks[["rank", "date", "hour", "interval_end"]].assign(rto_mw=peaks["unrestricted_mw"])
    zones_at_peaks = rto_at_peaks.merge(zone_hours[zone_hours["zone"] != RTO], on="hour")
    return rules.evaluate(rules.table("zone_at_peak", zones_at_peaks), "share").frame
