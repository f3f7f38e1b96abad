"""What may leave the reviewer's hands: the public summary, and warnings for staff. See docs/confidentiality.md."""

from typing import NamedTuple

import pandas as pd

from loadrules.calculators.large_load import letter_leaks
from loadrules.calculators.large_load.beyond_projects import admitted_load
from loadrules.calculators.large_load.letter_leaks import LetterWarning
from loadrules.calculators.large_load.public_summary import PublicSummary, public_summary, thin_zones
from loadrules.calculators.large_load.scope import StaffRecord
from loadrules.calculators.large_load.steps import Demand
from loadrules.calculators.large_load.submission import Submission
from loadrules.calculators.large_load.thin_figures import customer_loads
from loadrules.core.frames import is_true
from loadrules.core.models import Document
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


class Disclosure(NamedTuple):
    summary: PublicSummary
    letter_warnings: list[LetterWarning]
    """These are among the review's findings too."""


def assess_disclosure(
    rules: Rules,
    *,
    documents: list[Document[Submission]],
    projects: FactTable,
    demand: Demand,
    zone_years: FactTable,
    adjustments: pd.DataFrame,
    states: pd.DataFrame,
    staff: StaffRecord,
) -> Disclosure:
    """Decide what is published, and warn staff of each zone that is pooled and each letter that reveals a rival.

    `demand` is as accepted, and `states` is `CheckedTables.states`.
    """
    portions = demand.portions
    admitted = admitted_load(demand.areas)
    loads = customer_loads(rules, projects.frame, portions.frame, admitted)
    pooled_zones = thin_zones(rules, loads)
    _check_zones(rules, [*projects["zone"].dropna(), *admitted["zone"]], portions.frame, pooled_zones)

    pool = loads.in_zones(pooled_zones)
    in_letters = letter_leaks.zones_with_factors(portions.frame, admitted)
    factors = letter_leaks.telling_factors(rules, in_letters, zone_years.frame)
    summary = public_summary(rules, pool, factors, adjustments, states)

    warnings = letter_leaks.check_factors(rules, pool, factors, summary)
    warnings += letter_leaks.check_reasons(rules, projects.frame, staff)
    warnings += letter_leaks.check_addressees(rules, documents)
    return Disclosure(summary, warnings)


def _check_zones(rules: Rules, zone_names: list[str], portions: pd.DataFrame, pooled_zones: list[str]) -> None:
    zones = pd.DataFrame({"zone": sorted(set(zone_names))}, dtype="str")
    customers = _fewest_owners(portions).reindex(zones["zone"], fill_value=0)
    zones = zones.assign(customers=customers.to_numpy(), has_thin_figure=zones["zone"].isin(pooled_zones))
    rules.run_checks(rules.table("zone", zones))


def _fewest_owners(portions: pd.DataFrame) -> "pd.Series[int]":
    """By zone, the fewest owners behind one year's Firm or Non-Firm MW. The rules in 0.1.0's letters read this."""
    counted = portions.loc[is_true(portions["accepted_mw"] != 0), ["zone", "year", "category", "owner_key"]]
    # As codes, all the projects with no owner count as one customer. As blanks they would not be counted at all.
    owners = pd.Series(pd.Categorical(counted["owner_key"]).codes, counted.index)
    owners_by_figure = owners.groupby([counted["zone"], counted["year"], counted["category"]]).nunique()
    return owners_by_figure.groupby(level="zone").min()
