"""Lists what a review takes on a plan's word, with the MW that rest on each claim.

The rules can find a gap or a contradiction, but not a false entry that agrees with the rest. Staff must check those.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.sections import PlanSections
from loadrules.calculators.peak_shaving.sites import plain_account
from loadrules.core.figures import show
from loadrules.core.frames import records, table_of

_COLUMNS = {"company": "str", "claim": "str", "about": "str", "stated": "str", "mw": "exact"}
_KW_PER_MW = 1000


class UnverifiedClaim(NamedTuple):
    claim: str
    """Its kind, as listed in docs/peak-shaving.md."""
    about: str | None
    """The zone, segment, site or program. None for the whole plan."""
    stated: str
    mw: Fraction | None


def unverified_claims(sections: PlanSections, customers: pd.DataFrame, zones: pd.DataFrame) -> pd.DataFrame:
    """One plan's rows of unverified.csv, the largest first. One MW can rest on several claims, so they do not add up.

    `customers` is the subject `customer` with its results, and `zones` the subject `reviewed_zone` with its own.
    """
    plan = sections.plan
    customer_rows = records(customers)
    claims = [
        *_of_whole_plan(plan, zones["total_mw"].sum()),
        *_of_programs(plan, sections.first_summer),
        *_of_segments(customer_rows[len(plan.sites) :]),
        *_of_sites(plan, customer_rows[: len(plan.sites)]),
    ]
    with_mw = [claim for claim in claims if claim.stated and claim.mw]
    with_mw.sort(key=lambda claim: claim.mw or 0, reverse=True)
    return table_of([{"company": sections.company, **claim._asdict()} for claim in with_mw], _COLUMNS)


def _of_whole_plan(plan: Plan, total_mw: Fraction) -> Iterator[UnverifiedClaim]:
    certification = plan.certification
    legacy = plan.legacy_dlc
    yield UnverifiedClaim("filing_date", None, _joined(plan.submitted_on), total_mw)
    yield UnverifiedClaim("tariff_or_order", None, _joined(plan.tariff_or_order), total_mw)
    if certification.signed:
        signature = _joined(certification.officer, certification.title, certification.signed_on)
        yield UnverifiedClaim("certification", None, signature, total_mw)
    if legacy.offered:
        deemed_savings = "deemed savings" if legacy.uses_deemed_savings else None
        yield UnverifiedClaim("legacy_control", None, _joined(*legacy.studies, deemed_savings), total_mw)
    for value in plan.zones:
        yield UnverifiedClaim("existing_mw", value.zone, "under contract and registered", value.existing_mw)


def _of_programs(plan: Plan, first_summer: int) -> Iterator[UnverifiedClaim]:
    for program in plan.programs:
        mw = program.mw_in(first_summer)
        if program.impacts:
            impacts = f"up to {show(program.highest_impact_pct)}%, from a THI of {show(program.thi_trigger)}"
            yield UnverifiedClaim("impacts", program.name, impacts, mw)
        yield UnverifiedClaim("history_file", program.name, _joined(program.history_file), mw)


def _of_segments(segments: list[dict[str, Any]]) -> Iterator[UnverifiedClaim]:
    for segment in segments:
        if segment["is_itemized"]:
            stated = f"{show(segment['customers'])} customers at {show(segment['shaving_kw'])} kW"
            about = _joined(segment["zone"], segment["segment"])
            yield UnverifiedClaim("unnamed_customers", about, stated, segment["value_mw"])


def _of_sites(plan: Plan, rows: list[dict[str, Any]]) -> Iterator[UnverifiedClaim]:
    for site, row in zip(plan.sites, rows, strict=True):
        about = site.name or site.account
        mw = row["value_mw"]
        if not mw or row["site_withheld_mw"]:
            continue
        yield UnverifiedClaim("site_value", about, f"{show(site.shaving_kw)} of {show(row['size_kw'])} kW", mw)
        if row["site_status"] == "supported":
            yield UnverifiedClaim("letter_of_support", about, _joined(site.letter_on), mw)
        if not plain_account(site.account):
            yield UnverifiedClaim("no_account", about, _joined(site.address), mw)
        if site.plc_kw is not None and row["size_kw"] > site.plc_kw:
            growth = f"PLC from {show(site.plc_kw)} to {show(row['size_kw'])} kW"
            beyond_todays_load_mw = max(mw - site.plc_kw / _KW_PER_MW, Fraction(0))
            yield UnverifiedClaim("load_growth", about, growth, beyond_todays_load_mw)


def _joined(*parts: object) -> str:
    return ", ".join(show(part) for part in parts if part is not None)
