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
from loadrules.calculators.peak_shaving.near_addresses import (
    Likeness,
    PremisesReader,
    compare_premises,
    differ_in_locality,
    share_a_locality,
)
from loadrules.core.blanks import is_blank
from loadrules.core.values import normalize_word, squeeze


class SiteClaim(NamedTuple):
    """An entity's claim to a site, in a peak shaving plan or in a DR Sell Offer Plan."""

    entity: str
    zone: str | None
    account: str | None
    address: str | None
    letter_on: date | None
    """When the customer's letter of support for this claim was submitted."""
    is_uncertain: bool = False
    """Whether the claim is only thought to be to this site, so that it can be no more than a near match."""


class Rivalry(NamedTuple):
    """Who else claims the site of one claim."""

    rivals: tuple[str, ...] = ()
    """The other entities, in alphabetical order."""
    rival_letter_on: date | None = None
    """The earliest letter of support that any of them has."""
    listed_twice: bool = False
    """Whether the same entity also claims the site earlier in its plans, or in a DR Sell Offer Plan."""
    near_rivals: tuple[str, ...] = ()
    """The other entities that claim a site which may be this one, in alphabetical order."""
    nearly_listed_twice: bool = False
    """As `listed_twice`, for a site that may be this one."""


def find_rivals(
    plan_claims: Sequence[SiteClaim],
    offer_claims: Sequence[SiteClaim],
    spellings: Spellings,
    variants: Spellings | None = None,
) -> list[Rivalry]:
    """For each of `plan_claims`, the other claims to its site, whether in a plan or in a sell offer.

    `variants` is the rule `address_variants`. Without it, addresses match only if they are written alike.
    """
    claims = [*plan_claims, *offer_claims]
    reader = None if variants is None else PremisesReader(spellings, variants)
    matches = similar_site_pairs(claims, reader) if reader else {}
    matches |= dict.fromkeys(same_site_pairs(claims, spellings, reader), Likeness.SAME)

    # Both are keyed by a claim's position and by how like it the other claim is.
    rival_claims: dict[tuple[int, Likeness], list[SiteClaim]] = defaultdict(list)
    repeats = set[tuple[int, Likeness]]()
    for (earlier, later), likeness_of_sites in matches.items():
        is_uncertain = claims[earlier].is_uncertain or claims[later].is_uncertain
        likeness = Likeness.NEAR if is_uncertain else likeness_of_sites
        if is_same_entity(claims[earlier].entity, claims[later].entity):
            # Sell offers are not under review, so a repeat in one is held against the claim in the plan.
            later_is_in_a_plan = later < len(plan_claims)
            repeats.add((later if later_is_in_a_plan else earlier, likeness))
        else:
            rival_claims[earlier, likeness].append(claims[later])
            rival_claims[later, likeness].append(claims[earlier])

    rivalries = []
    for number in range(len(plan_claims)):
        entities = {rival.entity for rival in rival_claims[number, Likeness.SAME]}
        letters = [rival.letter_on for rival in rival_claims[number, Likeness.SAME] if rival.letter_on]
        near_entities = {rival.entity for rival in rival_claims[number, Likeness.NEAR]}
        rivalries.append(
            Rivalry(
                rivals=tuple(sorted(entities)),
                rival_letter_on=min(letters, default=None),
                listed_twice=(number, Likeness.SAME) in repeats,
                near_rivals=tuple(sorted(near_entities)),
                nearly_listed_twice=(number, Likeness.NEAR) in repeats,
            )
        )
    return rivalries


def is_same_entity(name: str, other_name: str) -> bool:
    """Whether two names are the same but for case and punctuation."""
    return normalize_word(name) == normalize_word(other_name)


def same_site_pairs(
    claims: Sequence[SiteClaim], spellings: Spellings, reader: PremisesReader | None = None
) -> list[tuple[int, int]]:
    """The positions of each two claims that are to one site, the earlier first.

    With a `reader`, like addresses must also agree on the state, and on a town that is named like one.
    """
    accounts = [plain_account(claim.account) for claim in claims]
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
        if reader:
            ours = reader.read(claims[earlier].address or "")
            theirs = reader.read(claims[later].address or "")
            if differ_in_locality(ours, theirs):
                return False
        return addresses[earlier].details_agree(addresses[later])

    return [pair for pair in sorted(candidates) if is_one_site(*pair)]


def similar_site_pairs(claims: Sequence[SiteClaim], reader: PremisesReader) -> dict[tuple[int, int], Likeness]:
    """The positions of each two claims whose addresses are the same or near, however they are written."""
    premises = [reader.read("" if is_blank(claim.address) else str(claim.address)) for claim in claims]

    # Only addresses with one house number and the same start to their street are compared, to spare comparing all.
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, address in enumerate(premises):
        if address.street.name:
            groups[address.house, address.street.name[:2]].append(number)

    def likeness_of(earlier: int, later: int) -> Likeness:
        ours = premises[earlier]
        theirs = premises[later]
        likeness = compare_premises(ours, theirs)
        if claims[earlier].zone != claims[later].zone:
            # A wrong zone would hide a site, but the same street line turns up in many towns.
            likeness = min(likeness, Likeness.NEAR if share_a_locality(ours, theirs) else Likeness.DIFFERENT)
        if is_same_entity(claims[earlier].entity, claims[later].entity):
            if ours.units and theirs.units and ours.units != theirs.units:
                return Likeness.DIFFERENT
            if plain_account(claims[earlier].account) and plain_account(claims[later].account):
                return min(likeness, Likeness.NEAR)  # `same_site_pairs` finds those whose accounts are the same
        return likeness

    matches: dict[tuple[int, int], Likeness] = {}
    for group in groups.values():
        for pair in combinations(group, 2):
            likeness = likeness_of(*pair)
            if likeness != Likeness.DIFFERENT:
                matches[pair] = likeness
    return matches


def plain_account(account: str | None) -> str:
    """An account number without punctuation or leading zeros. Text with no digit, such as TBD, is no account."""
    characters = squeeze(account or "")
    if not re.search(r"\d", characters):
        return ""
    return characters.lstrip("0")
