"""The lines above a header, which often say whose readings follow, and in what unit and time zone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

from loadrules.core.values import squeeze
from loadrules.formats.meter.titles import is_telling

CUSTOMER_LABEL = r"customer ?(identifier|identity):?"
"""Opens each customer's part of a utility's report to a supplier."""

_LABEL_OF_FACT = {
    "holder": "customer(name|id|no|number)?",
    "site": "(site|location|facility|premises?)(name|id|no|number)?",
    "account": "(account|acct)(no|nbr|number|id)?",
    "service": "service|service(agreement|point)(id|no|number)?",
    "meter": "meter(id|no|nbr|number)?",
    "channel": "channel(no|nbr|number|name)?|(flow)?direction|flow",
    "unit": "units?|uom|units?ofmeasure(ment)?|(measurement|usage|energy)units?",
    "zone": "timezone(name|id)?|tz",
    "commodity": "servicetype|commodity",
    "multiplier": "(meter|billing)?(multiplier|constant)",
    "titles": "(data|report|reading)type|series|title|report",
}
_LABEL = re.compile("|".join(f"(?P<{fact}>{pattern})" for fact, pattern in _LABEL_OF_FACT.items()))
NAMING_FACTS = ("holder", "site", "account", "service", "meter")
"""The facts that say whose readings follow."""
_OF_ONE_METER = {"channel", "multiplier", "commodity", "titles"}
"""What is said of one meter and not of the next. The meters of an account do share a unit and a time zone."""

_NAME_AND_NUMBER = re.compile(r"(?i)(meter|account|site) +(?:#|no\.?|number)? *(\S*\d\S*)")
_REGION = r"(?:eastern|central|mountain|pacific)"
_SPELLED_OUT = rf"{_REGION}(?: standard| daylight| prevailing)? time"
_ZONE = rf"(?:utc|gmt)(?:[+-][\d:]+)?|[ecmp][sdp]?t|(?:america|us)/\w+|{_SPELLED_OUT}|{_REGION}(?=\W*$)"
_LINKS = "are|is|in|all|local|shown|given|reported|expressed|displayed|listed|recorded"
_ZONE_IN_SENTENCE = re.compile(
    # Office hours are no statement about the readings, and "data in CT ratio" names no zone.
    rf"(?i)(?:(?:\b(?:times?|time ?stamps?|intervals|zone)|^\W*(?:all )?(?:hours|data))(?: (?:{_LINKS}))+ "
    rf"|\b(?:times|time ?stamps|time ?zone)(?: ?[:=-] ?| )(?=(?:{_ZONE})\W*$))"
    rf"({_ZONE})\b(?!(?<= \w\w)\W+\w)"
)
_ZONE_IN_TITLE = re.compile(rf"(?i)(?!.*\bhours\b)\D{{0,40}}\b({_SPELLED_OUT})\W*")
"""A line with a figure in it is more likely to give the time at which the report was made."""
_ZONE_AFTER_TITLE = re.compile(r"(?!.*(?i:\d:\d\d|\d ?[ap]m\b|\bhours\b)).*\((UTC|GMT|[ECMP][SDP]T)\)")
"""As in `Hourly usage (CDT)`. Two letters are not enough, since CT and MT are states too."""
_UNIT_IN_SENTENCE = re.compile(
    r"(?i)\W*(?:note\W+)?(?:all )?(?:values|figures|readings|data|usage|load|demand)"
    rf"(?: (?:{_LINKS}))+ ([km]wh?)\W*"
)
_WINDOWS_ZONE = re.compile(rf"(?i)\((?:utc|gmt)[^)]*\) *({_SPELLED_OUT})(?: \(US (?:&|and) Canada\))?")


class StatedFact(NamedTuple):
    """One thing that a line says."""

    fact: str
    """A field of `Preamble`."""
    value: str
    label: str = ""
    """Squeezed, as `timezone` is. Empty for a title or a sentence."""


@dataclass(frozen=True)
class Preamble:
    """What has been said so far in a file. A fact is empty if it has not been given."""

    customer: str = ""
    """The location, in a utility's report to a supplier."""
    holder: str = ""
    """The customer's name, in any other download."""
    site: str = ""
    account: str = ""
    service: str = ""
    meter: str = ""
    channel: str = ""
    unit: str = ""
    zone: str = ""
    commodity: str = ""
    multiplier: str = ""
    titles: tuple[str, ...] = ()
    """Those that say what kind of readings follow, such as `Forecast` or `Received`."""
    order: tuple[str, ...] = field(default=(), compare=False)
    """The facts that have been given, earliest first."""

    @property
    def names(self) -> frozenset[tuple[str, str]]:
        """Each fact that says whose readings follow, with its value."""
        return frozenset((fact, getattr(self, fact)) for fact in ("customer", *NAMING_FACTS) if getattr(self, fact))

    def after(self, lines: list[list[str]], header_row: int) -> "Preamble":
        """These facts, with what the `lines` just above one more header add or change."""
        # A report to a supplier gives each of a customer's meters a header of its own, and may not name them.
        unnamed_meter = f"at row {header_row}"
        facts = replace(self, meter=unnamed_meter) if self.customer else self
        statements: list[StatedFact] = []
        for cells in _with_values_beside_labels(lines):
            if names_customer(cells):
                facts = Preamble(customer=label_and_value(cells)[1], meter=unnamed_meter)
                statements = []
            else:
                statements += statements_in(cells)
        return facts.updated(statements)

    def updated(self, statements: list[StatedFact]) -> "Preamble":
        """These facts, with what one run of lines says. What was said of one account is not true of the next."""
        if not statements:
            return self
        stated: dict[str, Any] = {statement.fact: statement.value for statement in statements}
        if "titles" in stated:
            stated["titles"] = tuple(statement.value for statement in statements if statement.fact == "titles")

        lapsed: set[str] = set()
        for fact in NAMING_FACTS:
            if fact in stated and fact in self.order and stated[fact] != getattr(self, fact):
                said_of_it = set(self.order[self.order.index(fact) + 1 :])
                lapsed |= said_of_it & _OF_ONE_METER if fact in ("service", "meter") else said_of_it
        blanks = {fact: getattr(Preamble, fact) for fact in lapsed}
        kept = [fact for fact in self.order if fact not in lapsed]
        return replace(self, **(blanks | stated), order=tuple(dict.fromkeys([*kept, *stated])))


def _is_label(cell: str) -> bool:
    return bool(_LABEL.fullmatch(squeeze(cell)))


def _with_values_beside_labels(lines: list[list[str]]) -> Iterator[list[str]]:
    """A line of labels with their values in the line below becomes one line, of each label and then its value."""
    remaining = iter(lines)
    for cells in remaining:
        has_only_words = not re.search(r"\d|: *\w", "|".join(cells))
        if has_only_words and any(_is_label(left) and _is_label(right) for left, right in pairwise(cells)):
            pairs = zip(cells, next(remaining, []), strict=False)
            yield [cell for pair in pairs if all(pair) for cell in pair] or [""]
        else:
            yield cells


def statements_in(cells: list[str]) -> list[StatedFact]:
    """What a line says: by labels and their values, of which it may have several, or else in a title."""
    filled = [cell for cell in cells if cell]
    statements = []
    for label, value in _labels_and_values(filled):
        match = _LABEL.fullmatch(label)
        says_no_zone = match and match.lastgroup == "zone" and squeeze(value) in ("local", "localtime")
        if (
            match
            and value
            and not says_no_zone
            and not _is_label(value)
            and (match.lastgroup != "titles" or is_telling(value))
        ):
            fact = str(match.lastgroup)
            statements.append(StatedFact(fact, _plain_zone(value) if fact == "zone" else value, label))

    title = filled[0] if len(filled) == 1 else ""
    zone = (
        _ZONE_IN_SENTENCE.search(" ".join(filled))
        or _ZONE_IN_TITLE.fullmatch(title)
        or _ZONE_AFTER_TITLE.fullmatch(title)
    )
    if zone and all(statement.fact != "zone" for statement in statements):
        statements.append(StatedFact("zone", zone[1]))
    # A zone in brackets leaves the rest of a title to say what it would have said.
    if _ZONE_AFTER_TITLE.fullmatch(title):
        title = title.rpartition("(")[0].strip()
    elif statements:
        title = ""
    if title and is_telling(title):
        statements.append(StatedFact("titles", title))
    unit = _UNIT_IN_SENTENCE.fullmatch(" ".join(filled))
    if unit:
        statements.append(StatedFact("unit", unit[1]))
    return statements


def _labels_and_values(filled: list[str]) -> Iterator[tuple[str, str]]:
    name_and_number = len(filled) == 1 and _NAME_AND_NUMBER.fullmatch(filled[0])
    if name_and_number:
        yield squeeze(name_and_number[1]), name_and_number[2]
        return
    cells = iter(filled)
    for cell in cells:
        label, _, value = cell.partition(":")
        yield squeeze(label), value.strip() or next(cells, "")


def _plain_zone(text: str) -> str:
    """Windows lists a zone by its winter offset, as `(UTC-05:00) Eastern Time (US & Canada)`. Its clocks do change."""
    match = _WINDOWS_ZONE.fullmatch(text)
    return match[1] if match else text


def names_customer(cells: list[str]) -> bool:
    return bool(re.fullmatch(CUSTOMER_LABEL, cells[0], re.IGNORECASE))


def label_and_value(cells: list[str]) -> tuple[str, str]:
    """From `Time Zone, Central` in two cells, or `Time Zone: Central` in one. The label is squeezed to `timezone`."""
    return next(_labels_and_values([cell for cell in cells if cell]), ("", ""))
