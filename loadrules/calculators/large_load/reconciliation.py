"""Compares the preliminary totals with the RERRAs' sum and the third party's figure: each zone's, then the RTO's.

Manual 19, Attachment B, final determination. Each of those two figures is called a view.
"""

from typing import NamedTuple

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.large_load.amounts import ZONE_YEAR
from loadrules.calculators.large_load.assumptions import Assumptions
from loadrules.core.errors import Faults
from loadrules.core.frames import is_true, table_of
from loadrules.core.models import Document
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules
from loadrules.grid.clock import consecutive_runs
from loadrules.grid.zones import RTO

_FIGURES = {
    "rerra_totals": {"mw": "rerra_mw"},
    "third_party": {"mw": "third_party_mw", "low_mw": "third_party_low_mw", "high_mw": "third_party_high_mw"},
    "attested_factors": {"factor": "attested_factor"},
}
"""For each list in the assumptions that is by zone and year, the column that each of its fields becomes."""
_RESULTS = ["preliminary_mw", "target_mw", "reconciliation_factor"]


class Reconciled(NamedTuple):
    """Two tables of the subject `zone_year`, each with `preliminary_mw`, `target_mw` and `reconciliation_factor`."""

    zone_years: FactTable
    """Each zone in each year. Its factor takes in the RTO's."""
    rto_years: FactTable
    """All zones together, after their own views, in each year that has a view for the RTO."""


def reconcile(
    rules: Rules, loads: list[pd.DataFrame], assumptions: Document[Assumptions], last_year: int
) -> Reconciled:
    """Find the share of its Non-Firm demand that each zone keeps in each year, over all submissions.

    Each table in `loads` has `zone`, `year`, `category` and `after_staff_mw`. `last_year` is that of the base case,
    whose figures the forecast holds from there on. A scenario that runs on after it keeps that year's views.
    """
    figures = _figures(assumptions)

    def against_views(sums: pd.DataFrame) -> FactTable:
        with_views = sums.assign(year=sums["year"].clip(upper=last_year))
        for table in figures:
            with_views = with_views.merge(table, on=ZONE_YEAR, how="left")
        return rules.evaluate(rules.table("zone_year", with_views.assign(year=sums["year"], rto_factor=1)), *_RESULTS)

    zone_sums = pd.concat(map(_zone_sums, loads)).groupby(ZONE_YEAR, as_index=False).sum()
    by_own_views = against_views(zone_sums)
    rto_years = against_views(_rto_sums(by_own_views))
    rto_years = rto_years.rows(rto_years["target_mw"].notna().to_numpy())

    factor_by_year = rto_years.frame.set_index("year")["reconciliation_factor"]
    rto_factor = factor_by_year.reindex(zone_sums["year"], fill_value=1)
    with_rto = by_own_views.frame.drop(columns=_RESULTS).assign(rto_factor=rto_factor.array)
    zone_years = rules.evaluate(rules.table("zone_year", with_rto), *_RESULTS)
    return Reconciled(zone_years, rto_years)


def check(rules: Rules, reconciled: Reconciled) -> None:
    """Make a finding of each cut, and of the years that have no view."""
    rules.run_checks(reconciled.zone_years)
    rules.run_checks(reconciled.rto_years)
    _name_years_without_a_view(rules, *reconciled)


def result_table(years: FactTable) -> pd.DataFrame:
    """One of the tables in `Reconciled`, as the user gets it."""
    columns = [column for column in years.frame if column not in ("attested_factor", "rto_factor")]
    return years.frame[columns]


def _zone_sums(load: pd.DataFrame) -> pd.DataFrame:
    """`zone`, `year`, `firm_sum_mw` and `non_firm_sum_mw`."""
    is_firm = load["category"] == "firm"
    mw = load["after_staff_mw"]
    by_category = pd.DataFrame({"firm_sum_mw": mw.where(is_firm, 0), "non_firm_sum_mw": mw.where(~is_firm, 0)})
    return by_category.groupby([load["zone"], load["year"]]).sum().reset_index().astype({"zone": "str"})


def _rto_sums(zone_years: FactTable) -> pd.DataFrame:
    """As `_zone_sums`, for all zones together, of what their own views leave."""
    kept_mw = zone_years["non_firm_sum_mw"] * zone_years["reconciliation_factor"]
    kept = zone_years.frame[["year", "firm_sum_mw"]].assign(zone=RTO, non_firm_sum_mw=kept_mw)
    return kept.groupby(ZONE_YEAR, as_index=False).sum()


def _figures(assumptions: Document[Assumptions]) -> list[pd.DataFrame]:
    """Each list of `_FIGURES` as a table, by `zone` and `year`. A zone and year that a list repeats is refused."""
    faults = Faults()
    tables = []
    for section, column_of_field in _FIGURES.items():
        rows = []
        for position, entry in enumerate(getattr(assumptions.content, section)):
            rows.append(vars(entry) | {"place": assumptions.place(section, position)})
        table = table_of(
            rows, {"zone": "str", "year": "int64", "place": "str"} | dict.fromkeys(column_of_field, "exact")
        )
        faults += consistency.repeated_rows(table, ZONE_YEAR)
        tables.append(table.drop(columns="place").rename(columns=column_of_field))
    faults.raise_any()
    return tables


def _name_years_without_a_view(rules: Rules, zone_years: FactTable, rto_years: FactTable) -> None:
    """Tell of each zone's years that have load, and no view of their own or of the RTO."""
    # One submitter's letter has attested factors in place of the views, and so cannot tell which years had one.
    has_view = zone_years["target_mw"].notna() | zone_years["attested_factor"].notna()
    has_view |= zone_years["year"].isin(rto_years["year"])
    without_view = zone_years.frame[~has_view & is_true(zone_years["preliminary_mw"] != 0)]
    rows = []
    for zone, years in without_view.groupby("zone")["year"]:
        rows.append({"zone": zone, "years_without_view": _in_runs(years)})
    rules.run_checks(rules.table_from_rows("unreconciled_zone", rows))


def _in_runs(years: "pd.Series[int]") -> str:
    """Rising years in words, as in "2028, 2031 to 2033"."""
    runs = consecutive_runs(years)
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
