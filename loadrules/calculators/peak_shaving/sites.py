"""Finds customer sites that are claimed more than once, by account number or by address.

Manual 19, Attachment D, withholds such a site unless the customer supports one claim. The rules decide that.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import combinations
from typing import NamedTuple

from loadrules.calculators.blanks import is_unanswered
from loadrules.calculators.peak_shaving.addresses import Spellings, read_address
from loadrules.core.values import normalize_word


class SiteClaim(NamedTuple):
    """An entity's claim to a site, in a peak shaving plan or in a DR Sell Offer Plan."""

    entity: str
    zone: str | None
    account: str | None
    address: str | None
    letter_on: date | None
    """When the customer's letter of support for this claim was submitted."""


class Rivalry(NamedTuple):
    """Who else claims the site of one claim."""

    rivals: tuple[str, ...] = ()
    """The other entities, in alphabetical order."""
    rival_letter_on: date | None = None
    """The earliest letter of support that any of them has."""
    listed_twice: bool = False
    """Whether the same entity also claims the site earlier in its plans, or in a DR Sell Offer Plan."""


def find_rivals(
    plan_claims: Sequence[SiteClaim], offer_claims: Sequence[SiteClaim], spellings: Spellings
) -> list[Rivalry]:
    """For each of `plan_claims`, the other claims to its site, whether in a plan or in a sell offer."""
    claims = [*plan_claims, *offer_claims]
    rival_claims: dict[int, list[SiteClaim]] = defaultdict(list)
    listed_twice = set[int]()
    for earlier, later in same_site_pairs(claims, spellings):
        if is_same_entity(claims[earlier].entity, claims[later].entity):
            # Sell offers are not under review, so a repeat in one is held against the claim in the plan.
            later_is_in_a_plan = later < len(plan_claims)
            listed_twice.add(later if later_is_in_a_plan else earlier)
        else:
            rival_claims[earlier].append(claims[later])
            rival_claims[later].append(claims[earlier])

    rivalries = []
    for number in range(len(plan_claims)):
        entities = {rival.entity for rival in rival_claims[number]}
        letters = [rival.letter_on for rival in rival_claims[number] if rival.letter_on]
        rivalries.append(
            Rivalry(
                rivals=tuple(sorted(entities)),
                rival_letter_on=min(letters, default=None),
                listed_twice=number in listed_twice,
            )
        )
    return rivalries


def is_same_entity(name: str, other_name: str) -> bool:
    """Whether two names are the same but for case and punctuation."""
    return normalize_word(name) == normalize_word(other_name)


def same_site_pairs(claims: Sequence[SiteClaim], spellings: Spellings) -> list[tuple[int, int]]:
    """The positions of each two claims that are to one site, the earlier first."""
    accounts = [_plain_account(claim.account) for claim in claims]
    addresses = [
        read_address("" if is_unanswered(claim.address) else str(claim.address), spellings) for claim in claims
    ]

    # Only claims in one zone that share an account or a street line are compared, which spares comparing all pairs.
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for number, claim in enumerate(claims):
        if accounts[number]:
            groups[claim.zone, accounts[number]].append(number)
        if addresses[number].street:
            groups[claim.zone, addresses[number].street].append(number)
    candidates = set[tuple[int, int]]()
    for group in groups.values():
        candidates.update(combinations(group, 2))

    def is_one_site(earlier: int, later: int) -> bool:
        if accounts[earlier] and accounts[later]:
            if accounts[earlier] == accounts[later]:
                return True
            # One address can have several accounts, and an entity is trusted to tell its own apart. Between
            # entities, a different account may be only a slip, so the address still decides.
            if is_same_entity(claims[earlier].entity, claims[later].entity):
                return False
        return addresses[earlier].details_agree(addresses[later])

    return [pair for pair in sorted(candidates) if is_one_site(*pair)]


def _plain_account(account: str | None) -> str:
    """An account number without punctuation or leading zeros. Text with no digit, such as TBD, is no account."""
    characters = normalize_word(account or "").replace("_", "")
    if not re.search(r"\d", characters):
        return ""
    return characters.lstrip("0")
