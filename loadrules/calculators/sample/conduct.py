"""Checks a residential registration's M&V plan, churn and record-keeping."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA, Communication, Market
from loadrules.core.errors import Faults
from loadrules.core.figures import count, listing
from loadrules.core.models import Amount, Code, Count, Day, Flag, Model, Text
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid.calendar import business_days_from

Row = dict[str, Any]


class Topics(Model):
    variance_study: Text | None = None
    sample_selection: Text | None = None
    meter_quality: Text | None = None
    data_validation: Text | None = None
    conversion: Text | None = None


class MvPlan(Topics):
    approved_on: Day | None = None
    updated_on: Day | None = None


class Records(Model):
    retention_years: Amount | None = None
    keeps_replacements: Flag = False
    keeps_cycled: Flag = False
    keeps_customers: Flag = False


class Change(Model):
    date: Day
    change: Annotated[Literal["replacement", "addition", "removal"], Code]
    customers: Count = 1
    reason: Annotated[Literal["moved", "terminated", "other"], Code] | None = None
    random: Flag = False
    same_stratum: Flag = False
    old_plc_kw: Amount | None = None
    new_plc_kw: Amount | None = None
    old_drop_kw: Amount | None = None
    new_drop_kw: Amount | None = None
    representative: Flag = False
    documented: Flag = False
    reported_on: Day | None = None


class Request(Model):
    date: Day
    furnished_on: Day | None = None


class Offer(Model):
    date: Day
    offered: Count
    on_location: Count
    finalized: Flag = False
    random: Flag = False


class Failure(Model):
    date: Day
    reported_on: Day | None = None
    repaired: Flag = False
    population_repaired: Flag = False


class Registration(Model):
    registration_id: Text
    market: Market
    interval_metered: Flag
    communication: Communication | None = None
    registered_on: Day
    registered_customers: Count
    as_of: Day
    recalibrated_on: Day | None = None
    mv_plan: MvPlan = MvPlan()
    records: Records = Records()
    changes: list[Change] = []
    requests: list[Request] = []
    offers: list[Offer] = []
    switch_failures: list[Failure] = []


@dataclass(frozen=True)
class Conduct:
    registration: Registration
    customers: pd.DataFrame


def check(context: RuleContext, conduct: Conduct) -> Calculation:
    own, customers = conduct.registration, conduct.customers
    Faults(consistency.repeats(customers, ["location_id"])).raise_any()
    rules = current_rules(context, AREA, own.as_of)
    shared = vars(own) | {"subject": own.registration_id, "interval_metered_homes": own.interval_metered}
    incomplete = customers["location_id"][customers[["account", "plc_kw", "zip_code"]].isna().any(axis=1)]
    listed = {"listed_customers": len(customers), "incomplete_customers": listing(incomplete) or None}
    subjects: dict[str, Iterable[Row]] = {
        "registration": [vars(own.mv_plan) | vars(own.records) | listed],
        "topic": [{"topic": name} for name in Topics.model_fields if not getattr(own.mv_plan, name)],
        "change": _dated(rules, own, own.changes),
        "request": _dated(rules, own, own.requests),
        "offer": _dated(rules, own, own.offers),
        "failure": _dated(rules, own, own.switch_failures),
    }
    summary = []
    for each, rows in subjects.items():
        facts = rules.facts(shared | row for row in rows)
        breaches = rules.breaches(each, facts, ["subject"])
        summary.append((each, len(Topics.model_fields) if each == "topic" else len(facts), breaches))
    table = pd.DataFrame(summary, columns=["subject", "checked", "breaches"])
    total = int(table["breaches"].sum())
    verdict = (
        f"has {count(total, 'breach', 'breaches')} of Attachment C"
        if total
        else "meets Attachment C in all that was checked"
    )
    return Calculation(
        "deficient" if total else "compliant",
        f"Registration {own.registration_id} {verdict}.",
        rules.revision,
        bool(total),
        {"checks": table},
    )


def _dated(rules: Rules, own: Registration, entries: list[Any]) -> Iterator[Row]:
    def customers_on(day: date) -> int:
        signs = {"addition": 1, "removal": -1, "replacement": 0}
        return own.registered_customers + sum(signs[c.change] * c.customers for c in own.changes if c.date <= day)

    for entry in entries:
        yield vars(entry) | {
            "subject": f"{own.registration_id}/{entry.date}",
            "due": business_days_from(entry.date, rules.count("answer_business_days")),
            "done_on": getattr(entry, "reported_on", None) or getattr(entry, "furnished_on", None),
            "day": entry.date,
            "customers_after": customers_on(entry.date),
        }
