"""What is forecast from the zones' summer peaks: demand response (DR), price responsive demand (PRD), and RPM's peak.

DR and PRD are in Manual 19, section 3.2, and non-zone load is in section 3.3.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Working
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact
from loadrules.core.models import Amount, Model, Positive, Text
from loadrules.core.values import normalize_word
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import ZoneYear, value_in_each_year
from loadrules.forecast.layer_checks import check_layers, unmatched_zones
from loadrules.grid.calendar import DeliveryYear
from loadrules.grid.zones import Area

_PRD = "prd"
_PRODUCT_KEYS = ["zone", "product"]
_YEAR_KEYS = ["zone", "year", "product"]


class ProgramCommitment(Model):
    """What one product committed, or cleared, in a zone for a delivery year."""

    zone: Area
    delivery_year: DeliveryYear
    product: Text
    """`prd`, or the name of a DR product. Revisions 20 and 22 also take `efficiency`."""
    committed_mw: Amount
    forecast_peak_mw: Positive | None = None
    """The zone's 50/50 summer peak as it was forecast for that year. Required from revision 38 on."""
    winter_mw: Amount | None = None
    """For revisions 20 and 22, the part that does not depend on the weather."""
    switched_mw: Amount | None = None
    """MW that used to commit as this DR product and now commit as PRD."""


class NonZoneLoad(ZoneYear):
    """Load outside the zones that is added to one zone's peak for RPM."""

    name: Text | None = None
    mw: Amount
    """It holds until the next year that has a row with the same zone and name."""


class ProgramTable(NamedTuple):
    name: str
    table: pd.DataFrame
    working: Working


def program_tables(
    rules: Rules, zone_peaks: pd.DataFrame, commitments: pd.DataFrame, non_zone: pd.DataFrame
) -> list[ProgramTable]:
    """`demand_response` if there are commitments, and `rpm_peaks` if there is non-zone load.

    `zone_peaks` has the rows of `PeakTables.peaks` that are for zones.
    """
    commitments = commitments.assign(
        product=commitments["product"].map(normalize_word), year=commitments["delivery_year"]
    )
    non_zone = non_zone.assign(name=non_zone["name"].fillna(""))
    faults = Faults(consistency.repeated_rows(commitments, ["zone", "delivery_year", "product"]))
    faults += consistency.repeated_rows(non_zone, ["zone", "year", "name"])
    faults.raise_any()
    zones = zone_peaks["area"].unique()
    check_layers(
        rules,
        [
            unmatched_zones("commitments", commitments["zone"], zones),
            unmatched_zones("non-zone", non_zone["zone"], zones),
        ],
    )

    tables = []
    if len(commitments):
        tables.append(_demand_response(rules, _summer_peaks(zone_peaks, "ncp", "summer_peak_mw"), commitments))
    if len(non_zone):
        tables.append(_rpm_peaks(rules, _summer_peaks(zone_peaks, "cp", "coincident_peak_mw"), non_zone))
    return tables


def _summer_peaks(zone_peaks: pd.DataFrame, basis: str, fact: str) -> pd.DataFrame:
    """`zone`, `year`, and the 50/50 summer peak under the name `fact`."""
    rows = zone_peaks[(zone_peaks["period"] == "summer") & (zone_peaks["basis"] == basis)]
    return rows[["area", "year", "p50_mw"]].rename(columns={"area": "zone", "p50_mw": fact})


def _demand_response(rules: Rules, peaks: pd.DataFrame, commitment_rows: pd.DataFrame) -> ProgramTable:
    rules.run_checks(rules.table("commitment", commitment_rows))
    commitments = rules.table("commitment", commitment_rows.sort_values("year"))
    if rules.has("share_years"):
        facts = _facts_by_share(rules, peaks, commitments)
        reported_fact = "mean_share"
    else:
        facts = _facts_as_cleared(peaks, commitments.frame)
        reported_fact = "winter_mw"

    latest_switched = commitments.frame.dropna(subset="switched_mw").groupby(_PRODUCT_KEYS).tail(1)
    facts = facts.merge(latest_switched[[*_PRODUCT_KEYS, "switched_mw"]], on=_PRODUCT_KEYS, how="left")
    facts = facts.merge(commitments.frame[[*_YEAR_KEYS, "committed_mw"]], on=_YEAR_KEYS, how="left")
    facts["is_prd"] = facts["product"] == _PRD
    rows = rules.evaluate(rules.table("program_year", facts), "program_mw").frame
    table = rows[[*_YEAR_KEYS, "summer_peak_mw", reported_fact]].assign(mw=rows["program_mw"])
    return ProgramTable("demand_response", table, Working.of(rules, rows, _YEAR_KEYS, ["program_mw"]))


def _facts_by_share(rules: Rules, peaks: pd.DataFrame, commitments: FactTable) -> pd.DataFrame:
    """From revision 38 on, a product keeps the `mean_share` of the peak that it had in the latest delivery years."""
    rows = rules.evaluate(commitments, "committed_share").frame
    # The latest years are the zone's and not the product's, so that a product which has ended drops out.
    # DR and PRD are counted apart, since their commitments may be known for different years.
    newest_year = rows["year"].groupby([rows["zone"], rows["product"] == _PRD]).transform("max")
    latest_rows = rows[rows["year"] > newest_year - rules.as_int("share_years")]
    mean_shares = latest_rows.groupby(_PRODUCT_KEYS, as_index=False).agg(mean_share=("committed_share", "mean"))
    return peaks.merge(mean_shares, on="zone").merge(rows[[*_YEAR_KEYS, "winter_mw"]], on=_YEAR_KEYS, how="left")


def _facts_as_cleared(peaks: pd.DataFrame, commitments: pd.DataFrame) -> pd.DataFrame:
    """In revisions 20 and 22, a product's `held_mw` is what cleared for the year, or else in the last auction before.

    `commitments` must be in order of year.
    """
    auctions = commitments[[*_PRODUCT_KEYS, "delivery_year", "committed_mw", "winter_mw"]]
    pairs = peaks.merge(auctions.rename(columns={"committed_mw": "held_mw"}), on="zone")
    latest_auctions = pairs[pairs["delivery_year"] <= pairs["year"]].drop_duplicates(_YEAR_KEYS, keep="last")
    # A year before a product's first auction keeps its row, with blanks.
    facts = pairs[_YEAR_KEYS].drop_duplicates().merge(latest_auctions, on=_YEAR_KEYS, how="left")
    return facts.assign(mean_share=Exact.full(None, len(facts)))


def _rpm_peaks(rules: Rules, peaks: pd.DataFrame, non_zone: pd.DataFrame) -> ProgramTable:
    non_zone_mw = np.zeros(len(peaks))
    for (zone, _), one_load in non_zone.groupby(["zone", "name"]):
        non_zone_mw += np.where(peaks["zone"] == zone, value_in_each_year(one_load, "mw", peaks["year"]), 0)
    facts = rules.table("rpm_peak", peaks.assign(non_zone_mw=Exact.from_floats(non_zone_mw, 3)))
    rows = rules.evaluate(facts, "rpm_peak_mw").frame
    return ProgramTable("rpm_peaks", rows, Working.of(rules, rows, ["zone", "year"], ["rpm_peak_mw"]))
