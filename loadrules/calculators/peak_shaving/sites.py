"""Finds claims to the same site, by account or by an address however it is typed."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any, NamedTuple

from loadrules.calculators.blanks import is_blank
from loadrules.core.values import word
from loadrules.grid.zones import STATES

Claim = dict[str, Any]
_STATE_WORDS = {part for code, name in STATES.items() for part in (code.lower(), *name.split("_"))} | {"us", "usa"}


class Address(NamedTuple):
    street: tuple[str, ...]
    details: tuple[frozenset[str], ...]
    """Its unit, ZIP code and town, each empty if not given."""

    def agrees(self, other: "Address") -> bool:
        return all(a == b or not a or not b for a, b in zip(self.details, other.details, strict=True))


def read_address(text: str, spellings: Mapping[str, Mapping[str, str]]) -> Address:
    same = {long: short for kind in spellings.values() for long, short in kind.items()}
    text = re.sub(r"^[^\d#]*,\s*(?=\d+\w?\s+\S)", "", text)  # a name before the street line
    plain = re.sub(r"(?<=\d{5})-\d{4}\b|[.']", "", text).replace("#", " unit ").replace(",", " comma ")
    words = " ".join(same.get(part, part) for part in word(plain).split("_"))
    unit = re.compile(r"\b(?:unit )+(\w+)")
    units, parts = unit.findall(words), unit.sub("", words).split()
    ends = (
        n + (part != "comma")
        for n, part in enumerate(parts)
        if n > 1 and part in (*spellings["street"].values(), "comma")
    )
    end = next(ends, len(parts))
    rest = set(parts[end:]) - _STATE_WORDS - {"comma"}
    codes = {part for part in rest if re.fullmatch(r"\d{5}", part)}
    street = tuple(part for part in parts[:end] if part != "comma")
    return Address(street, (frozenset(units), frozenset(codes), frozenset(rest - codes)))


def same_site(claims: list[Claim], spellings: Mapping[str, Mapping[str, str]]) -> Iterator[tuple[Claim, Claim]]:
    """Each pair of claims to one site. An entity's own claims with different accounts are different sites."""
    accounts = [re.sub(r"_|^\D*$", "", word(claim["account"] or "")).lstrip("0") for claim in claims]  # needs a digit
    addresses = [read_address("" if is_blank(claim["address"]) else claim["address"], spellings) for claim in claims]
    buckets = defaultdict(list)
    for number, claim in enumerate(claims):
        for key in filter(None, (accounts[number], addresses[number].street)):
            buckets[claim["zone"], key].append(number)
    for a, b in sorted({pair for bucket in buckets.values() for pair in combinations(bucket, 2)}):
        both = bool(accounts[a] and accounts[b])
        told_apart = both and word(claims[a]["entity"]) == word(claims[b]["entity"])
        if (both and accounts[a] == accounts[b]) or (not told_apart and addresses[a].agrees(addresses[b])):
            yield claims[a], claims[b]


def mark_rivals(claims: list[Claim], spellings: Mapping[str, Mapping[str, str]]) -> None:
    """Gives each claim its `rivals`, their earliest letter, and whether its own entity has listed it before."""
    rivals: dict[int, list[Claim]] = defaultdict(list)
    for first, second in same_site(claims, spellings):
        if word(first["entity"]) == word(second["entity"]):
            (second if "plan" in second else first)["listed_twice"] = True
        else:
            rivals[id(first)].append(second)
            rivals[id(second)].append(first)
    for claim in claims:
        names = sorted({rival["entity"] for rival in rivals[id(claim)]})
        letters = filter(None, (rival["letter_on"] for rival in rivals[id(claim)]))
        claim |= {
            "rivals": len(names),
            "also_claimed_by": ", ".join(names),
            "rival_letter_on": min(letters, default=None),
        }
