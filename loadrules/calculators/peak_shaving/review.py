"""The review of plans: their gaps, the sites claimed twice, and the MW approved by zone."""

from dataclasses import dataclass

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.peak_shaving import AREA, sections
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.sections import Row, company_of
from loadrules.calculators.peak_shaving.sites import mark_rivals
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import Faults
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import records, table_of
from loadrules.core.models import Document
from loadrules.core.values import word
from loadrules.engine.rules import RuleContext, Rules

_LABELS = ("company", "zone", "name", "account", "address", "also_claimed_by")


@dataclass(frozen=True)
class Filing:
    plans: list[Document[Plan]]
    offers: list[Row]
    """The sites in DR Sell Offer Plans."""


def review(context: RuleContext, filing: Filing) -> Calculation:
    documents = sorted(filing.plans, key=lambda document: (company_of(document), document.name))
    rules = current_rules(context, AREA, max(filter(None, (d.content.submitted_on for d in documents)), default=None))
    stated = [
        {"company": word(company_of(document)), "zone": value.zone, "place": document.place("zones", number)}
        for document in documents
        for number, value in enumerate(document.content.zones)
    ]
    listed = table_of(stated, dict.fromkeys(["company", "zone", "place"], "str"))
    Faults(
        consistency.repeats(listed, ["company", "zone"], "Give an entity's zone once, in its latest plan.")
    ).raise_any()
    claims = [row | {"plan": number} for number, document in enumerate(documents) for row in sections.sites(document)]
    if claims:
        mark_rivals(claims + [dict(offer) for offer in filing.offers], rules.value("address_words"))
    reviewed = [_one(rules, d, [claim for claim in claims if claim["plan"] == n]) for n, d in enumerate(documents)]
    plans, zones, sites = (pd.concat(tables, ignore_index=True) for tables in zip(*reviewed, strict=True))
    approved = zones.groupby("zone")["approved_mw"].sum().to_dict()
    outcome = max(plans["outcome"], key=rules.choices("outcome").index)
    figures = ["existing_mw", "planned_mw", "total_mw", "withheld_mw", "supported_mw", "approved_mw"]
    tables = {
        "zones": zones[["company", "zone", *figures]],
        "plans": plans[["company", "outcome", "gaps", "submitted_on", "deadline", "plan_digest"]],
        "sites": sites[[*_LABELS, "value_mw", "site_status", "letter_on", "rival_letter_on", "site_withheld_mw"]],
    }
    workings = [
        Working.of(rules, plans, ["company"], ["outcome"]),
        Working.of(rules, zones, ["company", "zone"], ["approved_mw"]),
        Working.of(rules, sites, ["company", "name"], ["site_withheld_mw"]),
    ]
    fields = {"deadline": plans["deadline"].max(), "approved_mw": approved, "plans": tables["plans"]}
    adverse = outcome in ("incomplete", "rejected")
    return Calculation(
        outcome, _headline(plans, approved), rules.revision, adverse, tables, fields, workings, {"claims": claims}
    )


def _one(rules: Rules, document: Document[Plan], claims: list[Row]) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    whose = dict.fromkeys(["subject", "company"], company_of(document))

    def table(rows: list[Row]) -> pd.DataFrame:
        return rules.facts((whose | row for row in rows), *_LABELS)

    customers = [*claims, *sections.segments(rules, document)]
    valued = rules.apply(
        table([{"rivals": 0} | row for row in customers]), "value_mw", "site_status", "site_withheld_mw"
    )
    values = [own | row for own, row in zip(customers, records(valued[["value_mw", "site_withheld_mw"]]), strict=True)]
    sites, zones = valued[: len(claims)], table(list(sections.zones(rules, document, values)))
    plan = table([sections.overall(rules, document.content)])
    subjects = {
        "plan": plan,
        "blank": table(list(sections.blanks(rules, document))),
        "customer": valued,
        "zone": zones,
        "program": table(list(sections.programs(document))),
        "milestone": table(list(sections.milestones(rules, document, values))),
    }
    gaps = sum(rules.breaches(each, rows, ["subject"]) for each, rows in subjects.items())
    rules.check("claim", sites, ["subject"])
    plan = plan.assign(
        gaps=gaps, has_withheld=bool(sites["site_withheld_mw"].sum()), plan_digest=document.content.digest
    )
    zones = rules.apply(zones.assign(plan_stands=not gaps), "total_mw", "supported_mw", "approved_mw")
    return rules.decide(plan, "outcome"), zones, sites


def _headline(plans: pd.DataFrame, approved: dict[object, object]) -> str:
    by_zone = listing((f"{show(mw, 'mw')} MW in {zone}" for zone, mw in approved.items() if mw), 22) or "nothing"
    if len(plans) > 1:
        counts = ", ".join(f"{n} {outcome}" for outcome, n in plans["outcome"].value_counts(sort=False).items() if n)
        return f"Of {len(plans)} plans: {counts}. Approved: {by_zone}."
    [plan] = records(plans)
    return {
        "accepted": f"The plan is approved: {by_zone}.",
        "adjusted": f"The plan is approved without the sites that another entity claims: {by_zone}.",
        "incomplete": f"The plan is incomplete, with {count(plan['gaps'], 'gap')}, so nothing is approved yet.",
        "rejected": f"The plan missed the deadline of {show(plan['deadline'])}, so nothing is approved.",
    }[plan["outcome"]]
