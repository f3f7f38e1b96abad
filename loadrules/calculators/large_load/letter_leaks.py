"""Warns staff of what a submitter's letter would reveal of other submitters.

A letter is recomputed from its submitter's own files, so three things can put anyone else in it: the reconciliation
factors, the reasons that staff typed, and a file that is taken for that submitter's by mistake.

A factor between 0 and 1 is (target - Firm) / Non-Firm, over all submitters. The target may be public, and a letter
carries the factor as an exact fraction. So its reader is taken to know both sums in that zone, or the RTO, and year.
"""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.amounts import ZONE_YEAR
from loadrules.calculators.large_load.customers import CustomerNames
from loadrules.calculators.large_load.intake import submitter_of
from loadrules.calculators.large_load.lookalikes import owner_keys
from loadrules.calculators.large_load.public_summary import PublicSummary
from loadrules.calculators.large_load.scope import ScopedEntry, StaffRecord
from loadrules.calculators.large_load.submission import Submission
from loadrules.calculators.large_load.thin_figures import CATEGORIES, CustomerLoads, thin_figures
from loadrules.core.blanks import is_blank
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true
from loadrules.core.models import Document
from loadrules.engine.rules import Rules
from loadrules.grid.zones import RTO


class LetterWarning(NamedTuple):
    submitter: str
    """Whose letter it is about."""
    finding: Finding


def zones_with_factors(*loads: pd.DataFrame) -> pd.DataFrame:
    """The `submitter` and `zone` of each factor that a letter needs: only Non-Firm load is ever cut.

    Each table in `loads` has `submitter`, `zone` and `category`.
    """
    zones = []
    for load in loads:
        has_factor = (load["category"] != "firm") & load["zone"].notna()
        zones.append(load.loc[has_factor, ["submitter", "zone"]].drop_duplicates().astype("str"))
    return pd.concat(zones).drop_duplicates()


def telling_factors(rules: Rules, in_letters: pd.DataFrame, zone_years: pd.DataFrame) -> pd.DataFrame:
    """The sums that each letter tells: `submitter`, `company`, `zone` and `year`. The zone may be `RTO`.

    `in_letters` is what `zones_with_factors` gives. A letter's factor is the zone's own times the RTO's, and is taken
    to tell both. A factor of 0 or 1 says only that a sum is above or below its target.
    """
    factor = zone_years["reconciliation_factor"]
    rto_factor = zone_years["rto_factor"]
    keeps_some = is_true(factor > 0)
    cut_by_own_view = zone_years.loc[keeps_some & is_true(factor < rto_factor), ZONE_YEAR]
    cut_by_rto_view = zone_years.loc[keeps_some & is_true(rto_factor < 1), ZONE_YEAR]

    told = pd.concat([in_letters.merge(cut_by_own_view), in_letters.merge(cut_by_rto_view).assign(zone=RTO)])
    told = told.drop_duplicates(ignore_index=True)
    return told.assign(company=owner_keys(rules, told["submitter"]))


def check_factors(
    rules: Rules, pool: CustomerLoads, factors: pd.DataFrame, summary: PublicSummary
) -> list[LetterWarning]:
    """Warn of each letter whose `telling_factors` give its reader a thin figure.

    Only the pool's zones can be revealed, since every figure of the others is published. For the same reason, the
    RTO's sums are as good as the pool's.
    """
    factors = factors[factors["zone"].isin([RTO, *pool.rows["zone"].unique()])]
    rows = []
    for (submitter, company), in_letter in factors.groupby(["submitter", "company"]):
        is_rto = in_letter["zone"] == RTO
        # The pool may be little more than one zone, so a year in which it is known can be set beside one that is told.
        known_years = {category: [*summary.pool_years(category), *in_letter["year"][is_rto]] for category in CATEGORIES}
        for zone, told in in_letter.groupby("zone"):
            if zone == RTO:
                views = pool.as_a_submitter_sees_them(str(company), told_zones=set(in_letter["zone"][~is_rto]))
            else:
                views = [pool.in_zones([str(zone)]).without_company(str(company))]
            years = _revealing_years(rules, views, told["year"].tolist(), known_years)
            rows.append({"submitter": submitter, "zone": zone, "revealing_years": listing(years) or None})
    return _run_checks(rules, "factor_in_letter", rows)


def _revealing_years(
    rules: Rules, views: list[CustomerLoads], told_years: list[int], known_years: dict[str, list[int]]
) -> list[int]:
    """The told years that are thin, or that differ thinly from another told year or a category's `known_years`."""
    years = np.array(views[0].years)
    is_revealing = np.zeros(len(years), dtype=bool)
    for category in CATEGORIES:
        is_thin = thin_figures(rules, [view.of_category(category) for view in views])
        is_revealing |= is_thin[:, np.isin(years, told_years + known_years[category])].any(axis=1)
    return [int(year) for year in years[is_revealing] if year in told_years]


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


def check_addressees(rules: Rules, documents: list[Document[Submission]]) -> list[LetterWarning]:
    """Warn of a letter that covers several submissions only because they share a placeholder or a file name."""
    unnamed = Counter(submitter_of(document) for document in documents if is_blank(document.content.submitter.name))
    rows = [{"submitter": submitter, "unnamed_submissions": count} for submitter, count in unnamed.items()]
    return _run_checks(rules, "addressee", rows)


def _run_checks(rules: Rules, subject: str, rows: list[dict[str, Any]]) -> list[LetterWarning]:
    findings = rules.run_checks(rules.table_from_rows(subject, rows))
    return [LetterWarning(rows[row]["submitter"], finding) for row, finding in findings]
