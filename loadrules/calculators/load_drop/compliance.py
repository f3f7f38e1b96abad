"""From locations' hours to registrations' outcomes and zones' addbacks."""

import pandas as pd

from loadrules.calculators.load_drop.estimate import REGISTRATION_HOUR
from loadrules.calculators.load_drop.inputs import Portfolio
from loadrules.core.exact import Exact
from loadrules.core.figures import decimals
from loadrules.core.frames import listed, stack, true
from loadrules.engine.rules import Rules
from loadrules.grid import clock

RESULT = ["event_id", "registration_id"]
_SHARED = ["zone", "program", "reason"]
_PARTS = ["load_drop_mw", "voltage_reduction_mw", "loss_of_load_mw"]


def registration_hours(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> pd.DataFrame:
    rows = hours.groupby(REGISTRATION_HOUR, as_index=False, sort=False).agg(
        hour_committed_kw=("share_kw", "sum"),
        hour_delivered_kw=("drop_kw", "sum"),
        **{name: (name, "first") for name in [*_SHARED, "interval_end", "counts_for_compliance", "net_kw", "gross_kw"]},
    )
    rates = {name: Exact.full(getattr(portfolio, name), len(rows)) for name in ("charge_rate", "net_cone")}
    rows = rules.apply(rows.assign(**rates), "assessed", "hour_shortfall_kw")
    if portfolio.charge_rate is None and portfolio.net_cone is None:
        return rows.assign(exposure_usd=rates["net_cone"])
    return rules.apply(rows, "exposure_usd")


def outcomes(rules: Rules, rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each event and registration. Its means are over the assessed hours, or all if none is assessed."""
    assessed = pd.Series(true(rows["assessed"]), index=rows.index)
    counted = rows[assessed | ~assessed.groupby([rows[key] for key in RESULT]).transform("any")]
    grouped = counted.groupby(RESULT, sort=False)
    results = grouped.agg(
        mean_committed_kw=("hour_committed_kw", "mean"),
        delivered_kw=("hour_delivered_kw", "mean"),
        assessed_hours=("assessed", "sum"),
        **{name: (name, "first") for name in _SHARED},
    )
    results = results.assign(exposure_usd=grouped["exposure_usd"].sum(min_count=1)).reset_index()
    short = rows[true(rows["hour_shortfall_kw"] > 0)]
    amounts = decimals(Exact.of(short["hour_shortfall_kw"]), 3, grouped=True)
    words = (f"{label} by {kw} kW" for label, kw in zip(clock.labels(short["hour"]), amounts, strict=True))
    offset = rows[true((rows["net_kw"] < rows["gross_kw"]) & (rows["gross_kw"] > 0))]
    results = results.merge(listed(short, RESULT, words, "short_hours"), how="left")
    results = results.merge(listed(offset, RESULT, clock.labels(offset["hour"]), "offset_hours"), how="left")
    results = rules.apply(results, "shortfall_kw", "outcome")
    rules.check("result", results, RESULT)
    return results


def addbacks(rules: Rules, hours: pd.DataFrame, reports: pd.DataFrame) -> pd.DataFrame:
    """Each zone's hourly MW: the required drops, each location and hour once, and the EDCs' reports."""
    required = hours.loc[true(hours["required"]), ["zone", "hour", "location_id", "drop_kw"]]
    largest = required.groupby(["zone", "hour", "location_id"], as_index=False)[["drop_kw"]].max()
    parts = [rules.apply(largest, "addback_mw").rename(columns={"addback_mw": "load_drop_mw"})]
    parts += [own.rename(columns={"impact_mw": f"{kind}_mw"}) for kind, own in reports.groupby("kind")]
    rows = stack(parts, {"zone": "str", "hour": "int64"} | dict.fromkeys(_PARTS, "exact"))
    table = rows.groupby(["zone", "hour"], as_index=False)[_PARTS].sum()
    table = table.assign(interval_end=clock.ends(table["hour"]), mw=sum(table[part] for part in _PARTS))
    return table[["zone", "interval_end", "mw", *(_PARTS if len(reports) else [])]]
