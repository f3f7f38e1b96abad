"""The load drop of each location in each hour, and the findings about it."""

import pandas as pd

from loadrules.calculators.drop import winter_peak
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.schedule import RESPONSE
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true, listed
from loadrules.engine.rules import Rules
from loadrules.grid import clock

REGISTRATION_HOUR = ["event_id", "registration_id", "hour"]


def with_winter_peaks(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The hours with each blank WPL computed where it is needed and can be, and the days that gave it."""
    hours = rules.apply(hours, "season", "is_uncapped")
    lacking = is_true(hours.pop("is_uncapped")) & hours["wpl_kw"].isna() & (hours["season"] != "summer")
    if portfolio.winter_peaks.empty or not lacking.any() or not rules.has("wpl_days"):
        return hours, pd.DataFrame()
    days = winter_peak.winter_peak_days(rules, hours[lacking], portfolio.winter_peaks, portfolio.meter)
    found = hours[winter_peak.KEYS].merge(days.drop_duplicates(winter_peak.KEYS), how="left")["wpl_kw"]
    basis = pd.Series("computed from the winter peak days", index=hours.index).where(lacking)
    return hours.assign(wpl_kw=hours["wpl_kw"].where(~lacking, found), wpl_kw_basis=basis), days


def measure(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> pd.DataFrame:
    """The hours with their loads, requirement, cap and recognized drop."""
    hours = hours.assign(
        metered_kw=portfolio.meter.at(hours["location_id"], hours["hour"]),
        output_kw=portfolio.generation.at(hours["location_id"], hours["hour"]),
    )
    hours = rules.apply(
        hours, "required", "counts_for_compliance", "load_kw", "comparison_kw", "cap_kw", "open_to_remedy"
    )
    rules.check("hour", hours, RESPONSE)
    hours = rules.apply(hours.assign(remedy_kw=_remedies(rules, hours, portfolio.remedies)), "formula_kw", "credit_kw")
    credit, together = hours["credit_kw"], [hours[key] for key in REGISTRATION_HOUR]
    hours = hours.assign(
        net_kw=credit.groupby(together).transform("sum"),
        gross_kw=credit.where(credit > 0, 0).groupby(together).transform("sum"),
    )
    return rules.apply(rules.decide(hours, "drop_kw", "required", "share_kw"), "complying_load_kw")


def _remedies(rules: Rules, hours: pd.DataFrame, remedies: pd.DataFrame) -> Exact:
    """Each hour's reduction under a remedy that meets its conditions. One for the hour wins over one for the event."""
    remedies = remedies[remedies["event_id"].isin(hours["event_id"].unique())]
    if remedies.empty:
        return Exact.full(None, len(hours))
    remedies = rules.apply(remedies, "remedy_allowed").sort_values("interval_end", kind="stable", ignore_index=True)
    pairs = remedies.reset_index().merge(
        hours[[*RESPONSE, "interval_end", "open_to_remedy"]].reset_index(), on=RESPONSE
    )
    covers = pairs["interval_end_x"].isna() | (pairs["interval_end_x"] == pairs["interval_end_y"])
    pairs = pairs[covers & is_true(pairs["open_to_remedy"])]
    lacking = pairs["index_x"].value_counts().reindex(remedies.index, fill_value=0)
    rules.check("remedy", remedies.assign(hours_lacking=lacking), RESPONSE)
    allowed = pairs[is_true(pairs["remedy_allowed"])].drop_duplicates("index_y")
    return Exact.of(allowed.set_index("index_y")["reduction_kw"].reindex(hours.index))


def check_responses(rules: Rules, responses: pd.DataFrame, hours: pd.DataFrame) -> None:
    flags = rules.apply(hours, "data_missing", "is_remedied", "is_uncompared", "is_export", "is_uncapped")
    remedied = is_true(flags["is_remedied"])
    lists = {
        "missing_hours": is_true(flags["data_missing"]) & ~remedied,
        "remedied_hours": remedied,
        "uncompared_hours": is_true(flags["is_uncompared"]),
        "export_hours": is_true(flags["is_export"]),
        "uncapped_hours": is_true(flags["is_uncapped"]),
    }
    lists["backward_hours"] = is_true(hours["output_kw"] < 0)
    rules.check("response", with_hours(responses, RESPONSE, hours, lists), RESPONSE)


def with_hours(table: pd.DataFrame, keys: list[str], hours: pd.DataFrame, lists: dict[str, Mask]) -> pd.DataFrame:
    """`table` with a column for each list, which names that row's chosen `hours`."""
    for name, chosen in lists.items():
        hits = hours.loc[chosen, [*keys, "hour"]]
        table = table.merge(listed(hits, keys, clock.labels(hits["hour"]), name), how="left")
    return table
