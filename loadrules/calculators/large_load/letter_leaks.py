"""Warns staff of what a submitter's letter would reveal of other submitters.

A letter is recomputed from its submitter's own files, so only two things in it can tell of anyone else: the reasons
that staff typed, and the reconciliation factors.

A factor between 0 and 1 is (target - Firm) / Non-Firm, over all submitters. The target may be public, and a letter
carries the factor as an exact fraction. So its reader is taken to know both sums in that zone and year.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.customers import CustomerNames
from loadrules.calculators.large_load.lookalikes import owner_keys
from loadrules.calculators.large_load.public_summary import PublicSummary
from loadrules.calculators.large_load.scope import ScopedEntry, StaffRecord
from loadrules.calculators.large_load.thin_figures import CATEGORIES, CustomerLoads, thin_figures
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules


class LetterWarning(NamedTuple):
    submitter: str
    """Whose letter it is about."""
    finding: Finding


def zones_with_factors(portions: pd.DataFrame) -> pd.DataFrame:
    """The `submitter` and `zone` of each factor that a letter needs: only Non-Firm load is ever cut."""
    has_factor = (portions["category"] != "firm") & portions["zone"].notna()
    return portions.loc[has_factor, ["submitter", "zone"]].drop_duplicates().astype("str")


def telling_factors(rules: Rules, portions: pd.DataFrame, zone_years: pd.DataFrame) -> pd.DataFrame:
    """The factors that tell a submitter a zone's sums: `submitter`, `company`, `zone` and `year`.

    A factor of 0 or 1 says only that a sum is above or below the target.
    """
    factor = zone_years["reconciliation_factor"]
    partly_cut = zone_years.loc[is_true(factor > 0) & is_true(factor < 1), ["zone", "year"]]
    factors = zones_with_factors(portions).merge(partly_cut)
    return factors.assign(company=owner_keys(rules, factors["submitter"]))


def check_factors(
    rules: Rules, loads: CustomerLoads, factors: pd.DataFrame, summary: PublicSummary
) -> list[LetterWarning]:
    """Warn of each letter whose `telling_factors` give its reader a thin figure.

    The summary's pool may be little more than one zone, so a reader can also set the years that are shown there beside
    those that its letter tells.
    """
    rows = []
    for (submitter, company, zone), told in factors.groupby(["submitter", "company", "zone"]):
        rivals = loads.in_zones([str(zone)]).without_company(str(company))
        is_told = np.isin(loads.years, told["year"])
        is_revealing = np.zeros_like(is_told)
        for category in CATEGORIES:
            is_known = is_told | np.isin(loads.years, summary.pool_years(category))
            is_thin = thin_figures(rules, [rivals.of_category(category)])
            is_revealing |= is_told & is_thin[:, is_known].any(axis=1)
        revealing_years = listing(np.compress(is_revealing, loads.years)) or None
        rows.append({"submitter": submitter, "zone": zone, "revealing_years": revealing_years})
    return _run_checks(rules, "factor_in_letter", rows)


def check_reasons(rules: Rules, projects: pd.DataFrame, staff: StaffRecord) -> list[LetterWarning]:
    """Warn of each reason that a letter quotes and that names another submitter, or a customer of only another's."""
    # The reason for a constraint on everyone is in nobody's letter.
    entries: list[ScopedEntry[Any]] = [*staff.decisions, *staff.constraints]
    quoted_entries = [scoped for scoped in entries if scoped.submitter]
    if not quoted_entries:
        return []

    names = CustomerNames(rules)
    keys = pd.concat([names.keys(projects["submitter"]), names.keys(projects["owner_name"])])
    keys_by_submitter = keys.groupby(projects["submitter"]).agg(set)
    every_key = set(keys)

    rows = []
    for scoped in quoted_entries:
        named = names.keys_in(scoped.entry.reason) & every_key
        rivals_named = named - keys_by_submitter.get(scoped.submitter, set())
        rows.append({"submitter": scoped.submitter, "subject": scoped.subject, "names_rival": bool(rivals_named)})
    return _run_checks(rules, "quoted_reason", rows)


def _run_checks(rules: Rules, subject: str, rows: list[dict[str, Any]]) -> list[LetterWarning]:
    findings = rules.run_checks(rules.table_from_rows(subject, rows))
    return [LetterWarning(rows[row]["submitter"], finding) for row, finding in findings]
