"""Checks a residential registration's measurement and verification (M&V) plan, churn and record-keeping.

This follows three sections of Manual 19, Attachment C: Measurement and Verification Plan, Churn and Customer
Documentation, and Switch Operability.
"""

from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA
from loadrules.calculators.sample.registration import MvPlanTopics, ResidentialRegistration
from loadrules.core.errors import Faults
from loadrules.core.figures import count, listing
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid.calendar import business_days_from


@dataclass(frozen=True)
class ConductInputs:
    registration: ResidentialRegistration
    customers: pd.DataFrame
    """The list that went to PJM: a row for each customer, with the columns of `Home`. It may be empty."""


def check_conduct(context: RuleContext, inputs: ConductInputs) -> Calculation:
    """Check the registration itself, and each change, request, offer and switch failure that it records.

    The result's one table, `checks`, says for each `subject` how many were `checked` and how many `breaches` they had.
    """
    registration = inputs.registration
    Faults(consistency.repeated_rows(inputs.customers, ["location_id"])).raise_any()
    rules = current_rules(context, AREA, registration.as_of)

    tables_by_subject = {
        "registration": _registration_table(rules, registration, inputs.customers),
        "topic": _missing_topics_table(rules, registration),
        "change": _changes_table(rules, registration),
        "request": _requests_table(rules, registration),
        "offer": _offers_table(rules, registration),
        "failure": _switch_failures_table(rules, registration),
    }
    summary_rows = []
    for subject, table in tables_by_subject.items():
        # Every topic was looked for, though only those that are missing have rows.
        checked = len(MvPlanTopics.model_fields) if subject == "topic" else len(table)
        summary_rows.append({"subject": subject, "checked": checked, "breaches": rules.count_adverse(table)})
    summary = pd.DataFrame(summary_rows)

    breaches = int(summary["breaches"].sum())
    if breaches:
        verdict = f"has {count(breaches, 'breach', 'breaches')} of Attachment C"
    else:
        verdict = "meets Attachment C in all that was checked"
    return Calculation(
        outcome="deficient" if breaches else "compliant",
        headline=f"Registration {registration.registration_id} {verdict}.",
        revision=rules.revision,
        adverse=breaches > 0,
        tables={"checks": summary},
    )


def _registration_table(rules: Rules, registration: ResidentialRegistration, customers: pd.DataFrame) -> FactTable:
    lacks_a_detail = customers[["account", "plc_kw", "zip_code"]].isna().any(axis="columns")
    facts = {
        **_terms(registration),
        **dict(registration.mv_plan),
        **dict(registration.records),
        "listed_customers": len(customers),
        "incomplete_customers": listing(customers["location_id"][lacks_a_detail]) or None,
    }
    return rules.table_from_rows("registration", [facts])


def _missing_topics_table(rules: Rules, registration: ResidentialRegistration) -> FactTable:
    missing_topics = [topic for topic in MvPlanTopics.model_fields if not getattr(registration.mv_plan, topic)]
    return rules.table_from_rows("topic", [_terms(registration) | {"topic": topic} for topic in missing_topics])


def _changes_table(rules: Rules, registration: ResidentialRegistration) -> FactTable:
    rows = [
        dict(change) | _dated_facts(rules, registration, change.date, done_on=change.reported_on)
        for change in registration.changes
    ]
    return rules.table_from_rows("change", rows)


def _requests_table(rules: Rules, registration: ResidentialRegistration) -> FactTable:
    rows = [
        dict(request) | _dated_facts(rules, registration, request.date, done_on=request.furnished_on)
        for request in registration.requests
    ]
    return rules.table_from_rows("request", rows)


def _offers_table(rules: Rules, registration: ResidentialRegistration) -> FactTable:
    rows = [dict(offer) | _dated_facts(rules, registration, offer.date, done_on=None) for offer in registration.offers]
    return rules.table_from_rows("offer", rows)


def _switch_failures_table(rules: Rules, registration: ResidentialRegistration) -> FactTable:
    rows = [
        dict(failure) | _dated_facts(rules, registration, failure.date, done_on=failure.reported_on)
        for failure in registration.switch_failures
    ]
    return rules.table_from_rows("failure", rows)


def _terms(registration: ResidentialRegistration) -> dict[str, Any]:
    """The columns of the subject `registration_terms`, which every other subject here includes.

    Like the other models' fields, the registration's are passed by name, and the rules see those that they declare.
    """
    return {
        **dict(registration),
        "subject": registration.registration_id,
        # In the rules, `interval_metered` is the name of a check.
        "interval_metered_homes": registration.interval_metered,
    }


def _dated_facts(
    rules: Rules, registration: ResidentialRegistration, day: date, done_on: date | None
) -> dict[str, Any]:
    """The columns of the subject `dated_entry`, for what happened on `day` and was reported or answered `done_on`."""
    return {
        **_terms(registration),
        "subject": f"{registration.registration_id}/{day}",
        "day": day,
        "due": business_days_from(day, rules.as_int("answer_business_days")),
        "done_on": done_on,
        "customers_after": _customers_at_end_of(day, registration),
    }


def _customers_at_end_of(day: date, registration: ResidentialRegistration) -> int:
    """How many customers the registration has once all the changes up to and on `day` are made."""
    changes_so_far = [change for change in registration.changes if change.date <= day]
    added = sum(change.customers for change in changes_so_far if change.change == "addition")
    removed = sum(change.customers for change in changes_so_far if change.change == "removal")
    return registration.registered_customers + added - removed
