"""The facts of one plan, section by section, as rows for the rules."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any

from loadrules.calculators.blanks import blank_fields, is_blank, is_named
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.core.figures import listing
from loadrules.core.models import Document
from loadrules.engine.rules import Rules
from loadrules.grid.calendar import business_days_from

Row = dict[str, Any]
_SHORTEST_DIGEST = 12


def company_of(document: Document[Plan]) -> str:
    return document.content.company or document.name


def blanks(rules: Rules, document: Document[Plan]) -> Iterator[Row]:
    for path in blank_fields(document.content, rules.choices("field")):
        yield {"field": path[-1], "place": document.place(*path), "is_legacy_dlc": document.content.legacy_dlc.offered}


def overall(rules: Rules, plan: Plan) -> Row:
    dates = {"submitted_on": plan.submitted_on, "first_summer": plan.first_summer}
    due, named = rules.apply(rules.facts([dates]), "notice_due")["notice_due"].dropna(), plan.certification.plan_digest
    return dates | {
        "deadline": business_days_from(due.iloc[0].date(), -rules.count("deadline_business_days", least=0))
        if len(due)
        else None,
        "tariff_denied": not is_blank(plan.tariff_or_order) and not is_named(plan.tariff_or_order),
        "signed": plan.certification.signed,
        "signed_on": plan.certification.signed_on,
        "digest_matches": len(named) >= _SHORTEST_DIGEST and plan.digest.startswith(named.lower()) if named else None,
        "is_legacy_dlc": plan.legacy_dlc.offered,
        "has_studies": bool(plan.legacy_dlc.studies),
        **{
            name: getattr(plan.legacy_dlc, name) for name in ("studies_provided", "radio_signal", "uses_deemed_savings")
        },
    }


def first_summer(rules: Rules, plan: Plan) -> int | None:
    scheduled = min(filter(None, (milestone.summer for milestone in plan.schedule)), default=None)
    dates = rules.facts([{"submitted_on": plan.submitted_on, "first_summer": plan.first_summer}])
    return next((int(year) + 1 for year in rules.apply(dates, "cycle_year")["cycle_year"].dropna()), scheduled)


def segments(rules: Rules, document: Document[Plan]) -> Iterator[Row]:
    for number, segment in enumerate(document.content.segments):
        yield vars(segment) | {
            "place": document.place("segments", number),
            "size_kw": segment.average_plc_kw,
            "shaving_kw": segment.average_shaving_kw,
            "is_itemized": segment.for_summer in (None, first_summer(rules, document.content)),
        }


def sites(document: Document[Plan]) -> Iterator[Row]:
    plan, company = document.content, company_of(document)
    for number, site in enumerate(plan.sites):
        yield vars(site) | {
            "subject": f"{company}/{site.name or site.account or f'site {number + 1}'}",
            "entity": company,
            "place": document.place("sites", number),
            "size_kw": site.plc_kw if site.expected_plc_kw is None else site.expected_plc_kw,
            "customers": 1,
            "is_itemized": True,
            "submitted_on": plan.submitted_on,
            "first_summer": plan.first_summer,
        }


def programs(document: Document[Plan]) -> Iterator[Row]:
    for number, program in enumerate(document.content.programs, 1):
        covered = {
            impact.hour_ending for impact in program.impacts if impact.thi <= (program.thi_trigger or impact.thi)
        }
        yield vars(program) | {
            "subject": f"{company_of(document)}/{program.name or f'program {number}'}",
            "uncovered_hours": listing(sorted(set(program.hours_ending) - covered), 24) or None
            if program.impacts
            else None,
            "place": document.place("programs", number - 1),
            "has_history": bool(program.history) or is_named(program.history_file),
            "history_unseen": not program.history and is_named(program.history_file),
            "highest_impact_pct": max((impact.pct for impact in program.impacts), default=None),
            "history_peak_mw": max((past.mw for past in program.history), default=None),
        }


def milestones(rules: Rules, document: Document[Plan], customers: list[Row]) -> Iterator[Row]:
    plan, summer = document.content, first_summer(rules, document.content) or 0
    used = {(row.zone, row.segment) for rows in (plan.segments, plan.sites, plan.schedule) for row in rows}
    for zone, segment in sorted(key for key in used if all(key)):
        own = sorted(
            (m.summer, m.customers or 0, m.mw or 0)
            for m in plan.schedule
            if m.summer and (m.zone, m.segment) == (zone, segment)
        )
        yield {
            "subject": f"{company_of(document)}/{zone}/{segment}",
            "itemized_mw": _total(
                row["value_mw"]
                for row in customers
                if row["is_itemized"] and (row["zone"], row["segment"]) == (zone, segment)
            ),
            "scheduled_mw": next((mw for year, _, mw in reversed(own) if year <= summer), 0),
            "summers": len({summer for summer, _, _ in own}),
            "falls": any(later[1] < earlier[1] or later[2] < earlier[2] for earlier, later in pairwise(own)),
        }


def zones(rules: Rules, document: Document[Plan], customers: list[Row]) -> Iterator[Row]:
    """`customers` are the plan's segments and sites, with their `value_mw` and `site_withheld_mw`."""
    plan, summer = document.content, first_summer(rules, document.content) or 0
    lists = (plan.zones, plan.segments, plan.sites, plan.programs, plan.schedule)
    for zone in sorted({row.zone for rows in lists for row in rows if row.zone}):
        own = [row for row in customers if row["zone"] == zone and row["is_itemized"]]
        begun = sorted(
            (m for m in plan.schedule if m.zone == zone and (m.summer or 9999) <= summer), key=lambda m: m.summer or 0
        )
        yield {
            "subject": f"{company_of(document)}/{zone}",
            "zone": zone,
            **{
                n: _total(getattr(value, n) for value in plan.zones if value.zone == zone)
                for n in ("existing_mw", "planned_mw")
            },
            "itemized_mw": _total(row["value_mw"] for row in own),
            "withheld_mw": _total(row["site_withheld_mw"] for row in own),
            "programs_mw": _total(program.participating_mw for program in plan.programs if program.zone == zone),
            "scheduled_mw": _total({milestone.segment: milestone.mw for milestone in begun}.values()),
        }


def _total(values: Iterable[Fraction | None]) -> Fraction:
    return sum(filter(None, values), Fraction(0))
