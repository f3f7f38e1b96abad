"""From locations' hours to registrations' outcomes and zones' addbacks."""

import pandas as pd

from loadrules.calculators.drop.estimate import REGISTRATION_HOUR, with_hours
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.core.exact import Exact
from loadrules.core.figures import count, decimals
from loadrules.core.frames import is_true, listed, stack
from loadrules.engine.rules import Rules
from loadrules.grid import clock

RESULT = ["event_id", "registration_id"]
_SHARED = ["zone", "program", "reason", "max_emergency", "five_cp"]
_PARTS = ["load_drop_mw", "voltage_reduction_mw", "loss_of_load_mw"]


def registration_hours(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> pd.DataFrame:
    rows = hours.groupby(REGISTRATION_HOUR, as_index=False, sort=False).agg(
        hour_committed_kw=("share_kw", "sum"),
        hour_delivered_kw=("drop_kw", "sum"),
        **{name: (name, "first") for name in [*_SHARED, "interval_end", "counts_for_compliance", "net_kw", "gross_kw"]},
    )
    rates = {name: Exact.full(getattr(portfolio, name), len(rows)) for name in ("charge_rate", "net_cone")}
    rows = rules.apply(rows.assign(**rates), "assessed", "hour_shortfall_kw")
    same_hour = ["registration_id", "hour"]
    rows["overlaps"] = (
        rows[is_true(rows["assessed"])].duplicated(same_hour, keep=False).reindex(rows.index, fill_value=False)
    )
    worst_first = rows.sort_values("hour_shortfall_kw", key=lambda kw: -kw, kind="stable")
    rows["charged_elsewhere"] = worst_first.duplicated(same_hour)
    if portfolio.charge_rate is None and portfolio.net_cone is None:
        return rows.assign(exposure_usd=rates["net_cone"])
    return rules.apply(rows, "exposure_usd")


def outcomes(rules: Rules, rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each event and registration. Its means are over the assessed hours, or all if none is assessed."""
    assessed = pd.Series(is_true(rows["assessed"]), index=rows.index)
    counted = rows[assessed | ~assessed.groupby([rows[key] for key in RESULT]).transform("any")]
    grouped = counted.groupby(RESULT, sort=False)
    results = grouped.agg(
        mean_committed_kw=("hour_committed_kw", "mean"),
        delivered_kw=("hour_delivered_kw", "mean"),
        assessed_hours=("assessed", "sum"),
        **{name: (name, "first") for name in _SHARED},
    )
    results = results.assign(exposure_usd=grouped["exposure_usd"].sum(min_count=1)).reset_index()
    short = rows[is_true(rows["hour_shortfall_kw"] > 0)]
    amounts = decimals(Exact.of(short["hour_shortfall_kw"]), 3, grouped=True)
    words = (f"{label} by {kw} kW" for label, kw in zip(clock.labels(short["hour"]), amounts, strict=True))
    results = results.merge(listed(short, RESULT, words, "short_hours"), how="left")
    flags = rules.apply(rows, "could_offset", "is_passed_over")
    lists = {"offset_hours": "could_offset", "passed_hours": "is_passed_over", "overlap_hours": "overlaps"}
    results = with_hours(results, RESULT, flags, {name: is_true(flags[flag]) for name, flag in lists.items()})
    results = rules.decide(results, "shortfall_kw", "outcome")
    rules.check("result", results, RESULT)
    return results


def zonal_drops(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    """The required drops by zone and hour, each location and hour once."""
    required = hours.loc[is_true(hours["required"]), ["zone", "hour", "location_id", "drop_kw"]]
    largest = required.groupby(["zone", "hour", "location_id"], as_index=False)[["drop_kw"]].max()
    drops = largest.groupby(["zone", "hour"], as_index=False).agg(
        zone_drop_kw=("drop_kw", "sum"), sites=("drop_kw", "size")
    )
    basis = [f"the sum over {count(sites, 'location')} where required is true" for sites in drops["sites"]]
    return rules.apply(drops.assign(interval_end=clock.ends(drops["hour"]), zone_drop_kw_basis=basis), "addback_mw")


def addbacks(drops: pd.DataFrame, reports: pd.DataFrame) -> pd.DataFrame:
    """Each zone's hourly MW: the load drops and the EDCs' reports."""
    parts = [drops.rename(columns={"addback_mw": "load_drop_mw"})]
    parts += [own.rename(columns={"impact_mw": f"{kind}_mw"}) for kind, own in reports.groupby("kind")]
    rows = stack(parts, {"zone": "str", "hour": "int64"} | dict.fromkeys(_PARTS, "exact"))
    table = rows.groupby(["zone", "hour"], as_index=False)[_PARTS].sum()
    table = table.assign(interval_end=clock.ends(table["hour"]), mw=sum(table[part] for part in _PARTS))
    return table[["zone", "interval_end", "mw", *(_PARTS if len(reports) else [])]]
