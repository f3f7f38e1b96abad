"""What is forecast from the summer peaks: DR, PRD, and the peak with non-zone load."""

from collections.abc import Iterator

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Working
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact
from loadrules.core.figures import listing
from loadrules.core.models import Amount, Model, Positive, Text
from loadrules.core.values import word
from loadrules.engine.rules import Rules
from loadrules.forecast.layers import ZoneYear, held
from loadrules.grid.calendar import DeliveryYear
from loadrules.grid.zones import Area


class Commitment(Model):
    zone: Area
    delivery_year: DeliveryYear
    product: Text
    """`prd`, or the name of a DR product; for revisions 20 and 22, `efficiency` too."""
    committed_mw: Amount
    forecast_peak_mw: Positive | None = None
    winter_mw: Amount | None = None
    """For revisions 20 and 22, the part that does not depend on the weather."""
    switched_mw: Amount | None = None


class NonZoneLoad(ZoneYear):
    name: Text | None = None
    mw: Amount


def programs(
    rules: Rules, peaks: pd.DataFrame, commitments: pd.DataFrame, non_zone: pd.DataFrame
) -> Iterator[tuple[str, pd.DataFrame, Working]]:
    """Each table that its input calls for, with its name and working. `peaks` has the zones alone."""
    commitments = commitments.assign(product=commitments["product"].map(word), year=commitments["delivery_year"])
    non_zone = non_zone.assign(name=non_zone["name"].fillna(""))
    repeats = consistency.repeats(commitments, ["zone", "delivery_year", "product"])
    Faults([*repeats, *consistency.repeats(non_zone, ["zone", "year", "name"])]).raise_any()
    facts = (
        {"subject": name, "unmatched_zones": listing(sorted(set(table["zone"]) - set(peaks["area"])), 30) or None}
        for name, table in (("commitments", commitments), ("non-zone", non_zone))
    )
    rules.check("layer", rules.facts(facts), ["subject"])
    summer = peaks[peaks["period"] == "summer"].rename(columns={"area": "zone"})
    own, shared = (summer[summer["basis"] == basis][["zone", "year", "p50_mw"]] for basis in ("ncp", "cp"))
    if len(commitments):
        rules.check("commitment", commitments, ["zone"])
        rows = (_by_share if rules.has("share_years") else _as_cleared)(
            rules, own.rename(columns={"p50_mw": "summer_peak_mw"}), commitments
        )
        rows = rules.apply(rows, "program_mw")
        table = rows.filter(["zone", "year", "product", "summer_peak_mw", "mean_share", "winter_mw"]).assign(
            mw=rows["program_mw"]
        )
        yield "demand_response", table, Working.of(rules, rows, ["zone", "year", "product"], ["program_mw"])
    if len(non_zone):
        loads = (
            held(rows, "mw", shared["year"]) * (shared["zone"] == zone)
            for (zone, _), rows in non_zone.groupby(["zone", "name"])
        )
        rows = shared.rename(columns={"p50_mw": "coincident_peak_mw"}).assign(
            non_zone_mw=Exact.from_floats(sum(loads), 3)
        )
        rows = rules.apply(rows, "rpm_peak_mw")
        yield "rpm_peaks", rows, Working.of(rules, rows, ["zone", "year"], ["rpm_peak_mw"])


def _by_share(rules: Rules, peaks: pd.DataFrame, commitments: pd.DataFrame) -> pd.DataFrame:
    """The latest delivery years are the zone's, for DR and for PRD, so a product that has ended drops out."""
    keys, ordered = ["zone", "product"], rules.apply(commitments, "committed_share").sort_values("year")
    newest = ordered["year"].groupby([ordered["zone"], ordered["product"] == "prd"]).transform("max")
    latest = ordered[ordered["year"] > newest - rules.count("share_years")]
    means = latest.groupby(keys, as_index=False).agg(mean_share=("committed_share", "mean"))
    switched = ordered.dropna(subset="switched_mw").groupby(keys).tail(1)[[*keys, "switched_mw"]]
    rows = peaks.merge(means).merge(switched, how="left").merge(ordered[[*keys, "year", "committed_mw"]], how="left")
    return rows.assign(is_prd=rows["product"] == "prd")


def _as_cleared(rules: Rules, peaks: pd.DataFrame, commitments: pd.DataFrame) -> pd.DataFrame:
    cleared = commitments[["zone", "product", "delivery_year", "committed_mw", "winter_mw"]].sort_values(
        "delivery_year"
    )
    pairs, keys = peaks.merge(cleared), ["zone", "year", "product"]
    latest = pairs[pairs["delivery_year"] <= pairs["year"]].drop_duplicates(keys, keep="last")
    return pairs[keys].drop_duplicates().merge(latest.rename(columns={"committed_mw": "held_mw"}), how="left")
