"""The lines above a header, which often say whose readings follow, and in what unit and time zone."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from loadrules.core.values import normalize_word

CUSTOMER_LABEL = r"customer ?(identifier|identity):?"
"""Opens each customer's part of a utility's report to a supplier."""

_LABEL_OF_FACT = {
    "account": "(account|acct)(no|nbr|number|id)?",
    "service": "service|service(agreement|point)(id|no|number)?",
    "meter": "meter(id|no|nbr|number)?",
    "unit": "units?|uom|unitofmeasure",
    "zone": "timezone",
    "commodity": "servicetype|commodity",
    "multiplier": "(meter)?(multiplier|constant)",
}


@dataclass(frozen=True)
class Preamble:
    """What has been said so far in a file. A fact is empty if it has not been given."""

    customer: str = ""
    """The location, in a report that has many."""
    account: str = ""
    service: str = ""
    meter: str = ""
    unit: str = ""
    zone: str = ""
    commodity: str = ""
    multiplier: str = ""

    def after(self, lines: Iterable[list[str]], header_row: int) -> "Preamble":
        """These facts, with what the `lines` just above one more header add or change."""
        # A report to a supplier gives each of a customer's meters a header of its own, and may not name them.
        unnamed_meter = f"at row {header_row}"
        facts = replace(self, meter=unnamed_meter) if self.customer else self
        for cells in lines:
            label, value = label_and_value(cells)
            if names_customer(cells):
                facts = Preamble(customer=value, meter=unnamed_meter)
                continue
            for fact, pattern in _LABEL_OF_FACT.items():
                if value and re.fullmatch(pattern, label):
                    facts = replace(facts, **{fact: value})
        return facts


def names_customer(cells: list[str]) -> bool:
    return bool(re.fullmatch(CUSTOMER_LABEL, cells[0], re.IGNORECASE))


def label_and_value(cells: list[str]) -> tuple[str, str]:
    """From `Time Zone, Central` in two cells, or `Time Zone: Central` in one. The label is squeezed to `timezone`."""
    filled = [cell for cell in cells if cell] or [""]
    if len(filled) > 1:
        label, value = filled[:2]
    else:
        label, _, value = filled[0].partition(":")
    return normalize_word(label).replace("_", ""), value.strip()
