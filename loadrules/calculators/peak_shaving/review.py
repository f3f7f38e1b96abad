"""Reviews Peak Shaving Adjustment Plans under Manual 19, Attachment D.

It lists each plan's gaps, finds the sites that are claimed twice, and gives the MW approved in each zone. It also lists
what it had to take on the plan's word.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.answers import AnswerTest
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.peak_shaving import AREA
from loadrules.calculators.peak_shaving.plan import Plan, company_of
from loadrules.calculators.peak_shaving.sections import PlanSections
from loadrules.calculators.peak_shaving.sites import Rivalry, SiteClaim, find_rivals
from loadrules.calculators.peak_shaving.unverified import unverified_claims
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import Faults
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import records, table_of
from loadrules.core.models import Document
from loadrules.core.values import normalize_word
from loadrules.engine.rules import RuleContext, Rules

_ZONE_COLUMNS = [
    "company",
    "zone",
    "existing_mw",
    "planned_mw",
    "total_mw",
    "withheld_mw",
    "supported_mw",
    "approved_mw",
]
_PLAN_COLUMNS = ["company", "outcome", "gaps", "submitted_on", "deadline", "plan_digest", "for_summer"]
_SITE_COLUMNS = [
    "company",
    "zone",
    "name",
    "account",
    "address",
    "also_claimed_by",
    "value_mw",
    "site_status",
    "letter_on",
    "rival_letter_on",
    "site_withheld_mw",
    "nearly_claimed_by",
]
_MOST_ZONES_LISTED = 22


@dataclass(frozen=True)
class FiledPlans:
    """The plans to review together."""

    plans: list[Document[Plan]]
    sell_offers: list[SiteClaim]
    """The sites in DR Sell Offer Plans. They are not reviewed, but they can contest a plan's site."""
    filled_in_later: tuple[str, ...] = ()
    """The fields of a plan that may still be blank, because it has not yet been signed and filed."""


class ContestedSite(NamedTuple):
    """A site in a plan that another entity claims too, or may claim."""

    claim: SiteClaim
    rivalry: Rivalry


class _ReviewedPlan(NamedTuple):
    plan: pd.DataFrame
    """One row: the subject `reviewed_plan`, with `outcome`, `plan_digest` and `for_summer`."""
    zones: pd.DataFrame
    """The subject `reviewed_zone`, with its results."""
    sites: pd.DataFrame
    """The subject `claim`."""
    unverified: pd.DataFrame


class _FiledPlan(NamedTuple):
    document: Document[Plan]
    """With its placeholders made blank."""
    digest: str
    """Of the plan as it was typed."""


def review_plans(context: RuleContext, filed: FiledPlans) -> Calculation:
    """Review the plans together. The outcome is that of the plan that fares worst."""
    submission_dates = [document.content.submitted_on for document in filed.plans if document.content.submitted_on]
    rules = current_rules(context, AREA, max(submission_dates, default=None))
    # Release 0.1.0 took some placeholders for answers, and matched only addresses that were written alike.
    is_first_release = rules.is_newer_than_letter("address_variants")

    answered = filed.plans if is_first_release else list(map(AnswerTest(rules).without_placeholders, filed.plans))
    # The digest covers the text as it was typed.
    filed_plans = [_FiledPlan(plan, typed.content.digest) for plan, typed in zip(answered, filed.plans, strict=True)]
    # Sorted, so that the order in which the files were named makes no difference.
    filed_plans.sort(key=lambda each: (company_of(each.document), each.document.name))
    documents = [each.document for each in filed_plans]
    _refuse_repeated_zones(documents)

    claims = list(chain.from_iterable(_site_claims(document) for document in documents))
    rivalries = []
    if claims:
        variants = None if is_first_release else rules.value("address_variants")
        rivalries = find_rivals(claims, filed.sell_offers, rules.value("address_words"), variants)

    reviewed = []
    remaining_rivalries = iter(rivalries)
    for filed_plan in filed_plans:
        plan_rivalries = list(islice(remaining_rivalries, len(filed_plan.document.content.sites)))
        reviewed.append(_review_plan(rules, filed_plan, plan_rivalries, filed.filled_in_later))
    plans = pd.concat([each.plan for each in reviewed], ignore_index=True)
    zones = pd.concat([each.zones for each in reviewed], ignore_index=True)
    sites = pd.concat([each.sites for each in reviewed], ignore_index=True)

    approved_mw = zones.groupby("zone")["approved_mw"].sum().to_dict()
    best_to_worst = rules.choices("outcome")
    outcome = max(plans["outcome"], key=best_to_worst.index)
    contested_sites = [
        ContestedSite(claim, rivalry)
        for claim, rivalry in zip(claims, rivalries, strict=True)
        if rivalry.rivals or rivalry.near_rivals
    ]
    return Calculation(
        outcome=outcome,
        headline=_headline(plans, approved_mw),
        revision=rules.revision,
        adverse=outcome in ("incomplete", "rejected"),
        tables={
            "zones": zones[_ZONE_COLUMNS],
            "plans": plans[_PLAN_COLUMNS],
            "sites": sites[_SITE_COLUMNS],
            "unverified": pd.concat([each.unverified for each in reviewed], ignore_index=True),
        },
        fields={"deadline": plans["deadline"].max(), "approved_mw": approved_mw, "plans": plans[_PLAN_COLUMNS]},
        workings=[
            Working.of(rules, plans, ["company"], ["outcome"]),
            Working.of(rules, zones, ["company", "zone"], ["approved_mw"]),
            Working.of(rules, sites, ["company", "name"], ["site_withheld_mw"]),
        ],
        exhibits={"contested_sites": contested_sites, "companies": list(map(company_of, answered))},
    )


def _refuse_repeated_zones(documents: Sequence[Document[Plan]]) -> None:
    """Refuse an entity's zone that is given twice, as when a plan and its revision are both supplied."""
    rows = []
    for document in documents:
        company = normalize_word(company_of(document))
        for number, value in enumerate(document.content.zones):
            rows.append({"company": company, "zone": value.zone, "place": document.place("zones", number)})
    zones = table_of(rows, {"company": "str", "zone": "str", "place": "str"})
    repeats = consistency.repeated_rows(zones, ["company", "zone"], "Give an entity's zone once, in its latest plan.")
    Faults(repeats).raise_any()


def _site_claims(document: Document[Plan]) -> list[SiteClaim]:
    company = company_of(document)
    return [
        SiteClaim(entity=company, zone=site.zone, account=site.account, address=site.address, letter_on=site.letter_on)
        for site in document.content.sites
    ]


def _review_plan(
    rules: Rules, filed: _FiledPlan, rivalries: Sequence[Rivalry], filled_in_later: Sequence[str]
) -> _ReviewedPlan:
    """Review one plan. `rivalries` has an item for each of its sites."""
    sections = PlanSections(rules, filed.document, filed.digest)
    customers = rules.evaluate(sections.customers(rivalries), "value_mw", "site_status", "site_withheld_mw")
    zones = sections.zones(customers)
    plan = sections.whole_plan()

    # Each adverse finding on any of these tables is a gap, and one gap makes the plan incomplete.
    blanks = sections.blanks(filled_in_later)
    tables = [plan, blanks, customers, zones, sections.programs(), sections.milestones(customers)]
    gaps = sum(rules.count_adverse(table) for table in tables)

    # A contested site is no gap: the plan loses that site's MW, and the rest stands.
    sites = rules.table("claim", customers.frame.head(len(rivalries)))
    rules.run_checks(sites)

    reviewed_zones = rules.table("reviewed_zone", zones.frame.assign(plan_stands=gaps == 0))
    reviewed_zones = rules.evaluate(reviewed_zones, "total_mw", "supported_mw", "approved_mw")

    has_withheld = bool(sites["site_withheld_mw"].sum())
    reviewed_plan = rules.table("reviewed_plan", plan.frame.assign(gaps=gaps, has_withheld=has_withheld))
    reviewed_plan = rules.evaluate(reviewed_plan, "outcome", allow_blank=False)
    return _ReviewedPlan(
        plan=reviewed_plan.frame.assign(
            plan_digest=filed.digest, for_summer=pd.array([sections.first_summer or None], dtype="Int64")
        ),
        zones=reviewed_zones.frame,
        sites=sites.frame,
        unverified=unverified_claims(sections, customers.frame, reviewed_zones.frame),
    )


def _headline(plans: pd.DataFrame, approved_mw: Mapping[Hashable, Fraction]) -> str:
    amounts = [f"{show(mw, 'mw')} MW in {zone}" for zone, mw in approved_mw.items() if mw]
    approved = listing(amounts, _MOST_ZONES_LISTED) or "nothing"
    if len(plans) > 1:
        tally = ", ".join(f"{number} {outcome}" for outcome, number in Counter(plans["outcome"]).items())
        return f"Of {len(plans)} plans: {tally}. Approved: {approved}."

    [plan] = records(plans)
    headlines = {
        "accepted": f"The plan is approved: {approved}.",
        "adjusted": f"The plan is approved without the sites that another entity claims: {approved}.",
        "incomplete": f"The plan is incomplete, with {count(plan['gaps'], 'gap')}, so nothing is approved yet.",
        "rejected": f"The plan missed the deadline of {show(plan['deadline'])}, so nothing is approved.",
    }
    return headlines[plan["outcome"]]
