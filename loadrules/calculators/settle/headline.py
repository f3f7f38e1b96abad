"""The totals of a settlement, and the sentences that state them."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import pandas as pd

from loadrules.core.figures import count, show


class Totals(NamedTuple):
    """Sums over the whole book, in dollars. Each is a column of `statement.csv`, and a field of `result.json`."""

    revenue_usd: Fraction
    bonus_usd: Fraction
    performance_charge_usd: Fraction
    test_charge_usd: Fraction
    net_usd: Fraction

    @classmethod
    def of(cls, statement: pd.DataFrame) -> "Totals":
        return cls(*(statement[name].sum() for name in cls._fields))

    @property
    def is_charged(self) -> bool:
        return self.performance_charge_usd + self.test_charge_usd > 0


def headline(year_name: str, totals: Totals, untested_registrations: int, registrations_lacking_data: int) -> str:
    """Say what the year earns, what it is charged and what is left, and whether data or a test is still to come."""
    earned = f"{year_name} earns {_dollars(totals.revenue_usd)}"
    if totals.bonus_usd:
        earned += f" and a bonus of {_dollars(totals.bonus_usd)}"

    charges = []
    if totals.performance_charge_usd:
        charges.append(f"{_dollars(totals.performance_charge_usd)} for shortfalls in emergencies")
    if totals.test_charge_usd:
        charges.append(f"{_dollars(totals.test_charge_usd)} for failed tests")
    if charges:
        result = "leave" if totals.net_usd >= 0 else "make a loss of"
        sentences = f"{earned}. Charges of {' and '.join(charges)} {result} {_dollars(abs(totals.net_usd))}."
    else:
        sentences = f"{earned}, with no charge."

    if registrations_lacking_data:
        who = count(registrations_lacking_data, "registration")
        sentences += f" The charges rest on hours with missing meter data, for {who}, and may fall once it is given."
    if untested_registrations:
        who = count(untested_registrations, "registration still needs", "registrations still need")
        sentences += f" {who} a test, which could add a charge."
    return sentences


def customer_headline(
    year_name: str, account: Mapping[str, Any], sites_lacking_data: int, charged_on_gaps: bool
) -> str:
    """Say what a customer receives or owes, given its row of `customer_accounts.csv`, and whether data is missing."""
    charges_usd = account["performance_charge_usd"] + account["test_charge_usd"]
    earned = f"your sites earn {_dollars(account['net_usd'] + charges_usd)}"
    charged = f" and are charged {_dollars(charges_usd)}" if charges_usd else ", with no charge"
    sentences = f"For {year_name}, {earned}{charged}."
    if account["customer_usd"] is not None:
        verb = "receive" if account["customer_usd"] >= 0 else "owe"
        sentences += f" You {verb} {_dollars(abs(account['customer_usd']))}."
    if sites_lacking_data:
        sentences += (
            f" Meter data is missing for {count(sites_lacking_data, 'site')} of yours, and earns no credit,"
            " so these figures may change once it is given."
        )
    elif charged_on_gaps:
        sentences += " The charges rest on meter data that is missing for other sites, and may fall once it is given."
    return sentences


def _dollars(amount: Fraction) -> str:
    return f"${show(amount, 'usd')}"
