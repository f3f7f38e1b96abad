"""The five coincident peaks of a summer, and each zone's share of them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.load import AREA
from loadrules.calculators.load.quality import screen
from loadrules.calculators.load.unrestricted import LAYERS, Layered, with_layers
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import InputError
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import calendar, clock
from loadrules.grid.zones import RTO

_FIGURES = ["metered_mw", "addback_mw", "unrestricted_mw"]


@dataclass(frozen=True)
class Summer:
    load: Layered
    year: int


def five_peaks(context: RuleContext, summer: Summer) -> Calculation:
    rules = current_rules(context, AREA, None)
    year = clock.of_days(f"{summer.year}-01-01", pd.Timestamp(summer.year, 12, 31).day_of_year)
    season = year[clock.days(year).month.isin([int(month) for month in rules.value("peak_months")])]
    given = summer.load.load[summer.load.load["hour"].isin(season)]
    if given.empty:
        years = listing(np.unique(clock.days(summer.load.load["hour"]).year), 30)
        raise InputError.at(
            "--load", f"It has no hours in the summer of {summer.year}, only in {years}.", "Check --year."
        )
    load, repairs, _ = screen(rules, given)
    zones = with_layers(
        rules, load, {name: rows[rows["hour"].isin(season)] for name, rows in summer.load.layers.items()}
    )
    rto = _rto(rules, zones, season)
    eligible = rto[is_true(rules.apply(rto, "is_eligible")["is_eligible"]) & rto["unrestricted_mw"].notna()]
    daily = eligible.sort_values("unrestricted_mw", key=lambda mw: -mw, kind="stable").drop_duplicates("date")
    if len(daily) < (wanted := rules.count("peak_days")):
        raise InputError.at(
            "--load",
            f"It has only {len(daily)} eligible days in the summer of {summer.year}.",
            "Supply the whole summer.",
        )
    peaks = daily.head(wanted).assign(rank=range(1, wanted + 1))
    peaks = peaks.assign(hour_ending=clock.hour_ending(peaks["hour"]), interval_end=clock.ends(peaks["hour"]))
    rules.check("peak", peaks, ["date"])
    at_peaks = peaks[["rank", "date", "hour", "interval_end"]].assign(rto_mw=peaks["unrestricted_mw"])
    shares = rules.apply(at_peaks.merge(zones[zones["zone"] != RTO], on="hour"), "share")
    means = shares.groupby("zone", as_index=False).agg(
        peaks=("share", "count"), zone_mean_mw=("unrestricted_mw", "mean"), mean_share=("share", "mean")
    )
    tables = {
        "peaks": peaks[["rank", "date", "hour_ending", *_FIGURES, "interval_end"]],
        "shares": shares[["rank", "date", "zone", *_FIGURES, "share"]],
        "zones": means,
        "repairs": repairs,
    }
    top = peaks.iloc[0]
    when = f"{show(top['date'])} in the hour ending {top['hour_ending']}"
    return Calculation(
        "incomplete" if any(finding.rule == f"{AREA}.summer_incomplete" for finding in context.findings) else "found",
        f"The highest of the {wanted} peaks of {summer.year} is {show(top['unrestricted_mw'], 'mw')} MW, on {when}.",
        rules.revision,
        tables=tables,
        fields={"peaks": tables["peaks"]},
        workings=[
            Working.of(rules, peaks, ["date"], ["unrestricted_mw"]),
            Working.of(rules, shares, ["date", "zone"], ["share"]),
        ],
        exhibits={"daily": rto.groupby("date")["unrestricted_mw"].max()},
    )


def _rto(rules: Rules, zones: pd.DataFrame, season: clock.Hours) -> pd.DataFrame:
    """Every hour of the season: the RTO's own load if it is given, or else the sum of the zones where all have load."""
    has_rto = RTO in set(zones["zone"])
    parts = zones[zones["zone"] == RTO] if has_rto else zones
    number = parts["zone"].nunique()
    sums = parts.groupby("hour")[["metered_mw", *LAYERS]].sum(min_count=number).reindex(season)
    doubts = parts[~parts["fault"].isin(["", "repeated"])]
    faults = (doubts["zone"] + " " + doubts["fault"]).groupby(doubts["hour"]).agg(listing).reindex(season)
    lacking = season[parts.groupby("hour")["read_mw"].count().reindex(season, fill_value=0) < number]
    facts = {
        "summer_hours_missing": len(lacking),
        "first_missing": listing(clock.labels(lacking[:1])),
        "zones_summed": number * (not has_rto),
    }
    rules.check("summer", rules.facts([facts | {"subject": RTO}]), ["subject"])
    days = clock.days(season)
    rows = sums.reset_index().assign(
        date=days, month=days.month, workday=calendar.is_workday(days), peak_faults=faults.to_numpy()
    )
    return rules.apply(rows, "unrestricted_mw")
